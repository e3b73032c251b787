"""The best allocation so far, and what is known to be out of reach."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction
from operator import ge
from random import Random

import numpy as np

from certify.checker.beyond import needs_to_beat
from certify.engine.state import limits
from certify.engine.state.aims import Aim, Leximin
from certify.engine.state.holdings import Holdings
from certify.engine.state.limits import Refutation
from certify.model.exact import Number
from certify.model.instance import Bundles, Floats
from certify.model.problem import Problem
from certify.model.properties import Offence, offences
from certify.pricing.meeting import Memory
from certify.shares.interval import NO_SHARES, Share, Shares, floors_at, ratio_to
from certify.workers.rounds import Rounds


class Record:
    """What all the methods read and add to. It is whole at every moment, so they can be broken off at will.

    `best` obeys the rules, and is never changed in place. With `floors`, nobody falls below hers, and only
    methods that take polynomial time may be used.

    Each share lies between a `strict` bound, against which the ratio is proved, and a `lax` one, against
    which its limit is: for goods the upper and the lower, and for chores the reverse. A higher ratio is
    always better here, so for chores it is negative.
    """

    def __init__(
        self, problem: Problem, bundles: Bundles, shares: Shares | None = None, floors: Sequence[int] = ()
    ) -> None:
        self.problem, self.polynomial = problem, bool(floors)
        self.alike = problem.instance.rules is None and all(
            (r == problem.values[0]).all() for r in problem.values
        )
        """Whether all have the same values. A certificate can use that only if there are no rules."""
        self.rounds = Rounds(problem, problem.count, shares)
        self.refuted: list[Refutation] = []
        self.memory, self.random = Memory(), Random(0)
        self.prices: Floats | None = None
        """The goods' prices and the tallies' tolls that go with the `duals` of `fairness`, once a linear
        program has found them all."""
        self._weighed: object = None
        self._offences: dict[str, Offence] | None = None
        floors = floors or problem.lowest
        self.fairness = Leximin(problem, floors, bounds=(), duals=np.ones(problem.count + 1))
        """The aim of the highest proved ratio: its bounds are the strict ones."""
        self.objective: Aim | None = None
        """What to aim at instead, once the ratio is settled."""
        self.proved_best: Aim | None = None
        """An objective for which no allocation is better than `best`."""
        self.read_shares()
        self.keep(Holdings.of(self.fairness, bundles))
        if any(self.lax):
            self.refuted += limits.by_counting(problem, self.lax)

    @property
    def aim(self) -> Aim:
        return self.objective or self.fairness

    @contextmanager
    def aiming_at(self, objective: Aim) -> Iterator[None]:
        """What is proved of an earlier objective is forgotten, since the best may now change."""
        self.objective, self.proved_best = objective, None
        try:
            yield
        finally:
            self.objective = None

    def read_shares(self) -> None:
        """Take note of what `rounds` has found."""
        shares = self.rounds.shares
        lowers, uppers = tuple(s.lower for s in shares), tuple(s.upper for s in shares)
        lax, strict = (uppers, lowers) if self.problem.chores else (lowers, uppers)
        fairness = self.fairness if strict == self.fairness.bounds else replace(self.fairness, bounds=strict)
        self.shares, self.lax, self.strict, self.fairness = shares, lax, strict, fairness

    def keep(self, holdings: Holdings) -> None:
        """Take these holdings, which must obey the rules, as the best."""
        if self._offences is not None and not np.array_equal(holdings.has, self.best.has):
            self._offences = None
        self.best: Holdings = holdings.copy()
        if self.alike and min(holdings.worth) > self.lax[0] and isinstance(share := self.shares[0], Share):
            partition = np.maximum(holdings.owner, 0)[self.problem.table.order[0]].astype(np.int32)
            better = replace(share, lower=min(holdings.worth), partition=partition)  # a better witness
            self.rounds.best = dict.fromkeys(self.rounds.best, better)
            self.read_shares()

    def holdings(self) -> Holdings:
        """A copy of the best, to be changed towards the present aim."""
        return self.best.copy(self.aim)

    def offer(self, holdings: Holdings) -> bool:
        """Keep these holdings if they obey the rules and are better than the best, in exact arithmetic."""
        better = holdings.rank(self.aim) > self.best.rank(self.aim) and holdings.obey()
        if better:
            self.keep(holdings)
        return better

    @property
    def ratio(self) -> Fraction | None:
        return ratio_to(self.best.worth, self.strict)

    @property
    def bundles(self) -> Bundles:
        """The best allocation, with the promised goods."""
        return self.problem.with_promises(self.best.bundles)

    @property
    def offences(self) -> dict[str, Offence]:
        """The other notions of fairness that the best allocation fails."""
        if self._offences is None:
            self._offences = offences(self.problem.instance, self.bundles)
        return self._offences

    def floors(self) -> list[int]:
        """What each agent must keep for the proved ratio to stand."""
        return list(map(max, self.fairness.floors, floors_at(self.best.worth, self.strict)))

    def weigh(self) -> None:
        """Add the limits that take no search, once for each set of duals and lax bounds."""
        problem, lax, duals = self.problem, self.lax, self.fairness.duals[:-1]
        reached = ratio_to(self.best.worth, lax) or Fraction(0) if problem.chores else Fraction(0)
        if any(lax) and not self.alike and self._weighed != (now := (lax, duals.tolist(), reached)):
            self.refuted += limits.by_counting(problem, lax)
            self.refuted += limits.by_pairing(problem, lax)
            for prices in [None] if self.prices is None else [self.prices, None]:
                known = Fraction(self.limit(lax, written=True))
                self.refuted += limits.by_weighted_sum(problem, lax, duals, known, prices, reached)
            self._weighed = now

    def refutations(self, *, written: bool = False) -> list[Refutation]:
        """All that are known; or, if `written`, those that have a proof."""
        evident = [limits.alike(self.strict)] if self.alike else []
        return [found for found in evident + self.refuted[::-1] if found.proof or not written]

    def refutation_of(self, needs: Sequence[int], *, written: bool = False) -> Refutation | None:
        known = self.refutations(written=written)
        return next((found for found in known if all(map(ge, needs, found.needs))), None)

    def limit(self, bounds: Sequence[Number], *, written: bool = False) -> Fraction | float:
        """No allocation gives everyone more than this many times her bound."""
        return min((found.ratio(bounds) for found in self.refutations(written=written)), default=math.inf)

    @property
    def optimal_because(self) -> str | None:
        """Why no allocation has a higher ratio, if that is proved."""
        if (ratio := self.ratio) is None:
            return NO_SHARES
        found = self.refutation_of(needs_to_beat(ratio, self.lax))
        return found.because if found else None
