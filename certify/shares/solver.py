"""Narrowing one agent's share interval. docs/spec/shares.md describes the method.

Several searches take turns, each round with twice the work of the last, so an easy row costs little
and no search can starve the others. Only work is counted, never time, so results repeat.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from random import Random
from typing import Any, NamedTuple

import numpy as np

from certify.model.effort import Effort
from certify.model.exact import Number
from certify.model.instance import Integers
from certify.shares.covering import Covering
from certify.shares.fitting import fitted, tight_bundles
from certify.shares.interval import AnyShare, Share, proof_allowance
from certify.shares.pairs import Halving, Parts, balance
from certify.shares.rebuilding import Regrouping, complete, dive
from certify.shares.tree import DEEPEST, Dead, Refuted, Spent, decide, giants
from certify.shares.weighing import refuting_weighing

_FIRST_TURN = 4_000
_LP_TURN = 32_000
"""In a turn shorter than this, a small row does without the LP."""
_SMALL = 100
"""Up to this many goods, the LP has a row for each value from the start."""
_SHORT, _SHORT_TURN = 20, 20_000
"""Up to this many goods, the tree mostly ends in one such turn. So it writes its proof as it goes."""
_FEW = 4
"""Up to this many goods for each bundle, most bundles are pairs and triples."""
_MANY = 10
"""With more bundles than this, the tree alone is too slow for them."""
_TIGHTEST = 12
"""The LP then starts with so many triples for each value."""
_LEVELS = 4
"""For a longer row the LP starts coarse, and each level has four times the rows of the last."""


class Goal(NamedTuple):
    """When to stop short of the exact share: at either bound, or `within` this part of the lower one."""

    upper_at_most: Number | None = None
    lower_at_least: Number | None = None
    within: Fraction = Fraction(0)

    def met(self, share: AnyShare) -> bool:
        return (
            share.upper <= self._near(share)
            or (self.upper_at_most is not None and share.upper <= self.upper_at_most)
            or (self.lower_at_least is not None and share.lower >= self.lower_at_least)
        )

    def targets(self, share: AnyShare) -> list[int]:
        """The open questions "can every bundle reach this?" whose answer may meet the goal."""
        above = None if self.upper_at_most is None else math.floor(self.upper_at_most) + 1
        least = None if self.lower_at_least is None else math.ceil(self.lower_at_least)
        asked = above, least, math.floor(self._near(share)) + 1 if self.within else None
        return sorted({t for t in asked if t is not None and share.lower < t <= share.upper})

    def negated(self) -> "Goal":
        """The same goal for the negated share."""
        upper, lower = (None if end is None else -end for end in (self.lower_at_least, self.upper_at_most))
        return Goal(upper, lower, self.within / (1 + self.within))

    def _near(self, share: AnyShare) -> Number:
        return share.lower * (1 + self.within if share.lower > 0 else 1 - self.within)


def tighten(
    row: Integers,
    bundles: int,
    share: Share,
    effort: Effort,
    *,
    upper_at_most: int | None = None,
    lower_at_least: int | None = None,
    within: Fraction = Fraction(0),
) -> Share:
    """Narrow `share` until a goal is met, it is exact, or the effort is spent. The row descends.

    It also stops if the share is known but no proof of it fits in a certificate for `bundles` agents.
    """
    best = share
    for better in narrow(
        row, bundles, share, effort, Goal(upper_at_most, lower_at_least, within), proof_allowance(bundles)
    ):
        best = better
    return best


def narrow(
    row: Integers, bundles: int, share: Share, effort: Effort, goal: Goal, allowance: int, seed: int = 0
) -> Iterator[Share]:
    """Each better interval, as it is found. No proof costs the checker more than `allowance`."""
    if goal.met(share) or effort.exhausted:
        return
    solver = _Solver(row.tolist(), bundles, share, effort, goal, allowance, Random(seed))
    for _ in solver.run():
        if solver.share is not share:
            yield (share := solver.share)
        if goal.met(share) or effort.exhausted:
            return


class _Solver:
    """The state of one row's search. Each search is a generator that pauses whenever it may have helped."""

    def __init__(
        self,
        values: list[int],
        bundles: int,
        share: Share,
        effort: Effort,
        goal: Goal,
        allowance: int,
        random: Random,
    ) -> None:
        self.values, self.bundles, self.share = values, bundles, share
        self.effort, self.goal, self.allowance, self.random = effort, goal, allowance, random
        self.positive = [value for value in values if value]
        self.parts: Parts = [[] for _ in range(bundles)]
        for good, number in enumerate(share.partition[: len(self.positive)].tolist()):
            self.parts[number].append(good)
        self.ceiling = share.upper
        """The share is believed to be no higher, perhaps without a proof."""
        self.unproved = share.lower
        """Refuting this target or a lower one is beyond the allowance."""
        self.level = _LEVELS - 1 if len(self.positive) <= _SMALL else 0
        self.unrefuted = 0
        """The LP of this level refutes neither this target nor a lower one."""
        self.covering: Covering | None = None
        self.dead = Dead()
        self.regrouping = Regrouping(self.positive, random)
        self.width = 16
        self.few = len(self.positive) <= _FEW * bundles
        self.short = len(self.positive) <= _SHORT
        effort.spend(20 + len(values) // 4)

    def run(self) -> Iterator[None]:
        turn = (_SHORT_TURN if self.short else _FIRST_TURN) + 4 * len(self.values)
        earlier = None
        while self.share.lower < self.ceiling:
            # If a whole round found no better partition of a small row, a proof is probably what is missing.
            stale = self.share.lower == earlier and len(self.positive) <= _SMALL
            earlier = self.share.lower
            with_lp = turn >= _LP_TURN or len(self.positive) > _SMALL or (self.few and self.bundles > _MANY)
            searches = [self._balance, self._branch] + [self._regroup] * (not self.short)
            if with_lp:
                searches = [self._balance, self._weigh, self._dive, self._regroup, self._branch]
            if self.few:
                searches.insert(0, self._fit)
            for search in searches:
                if self.share.lower < self.ceiling:
                    proving = search in (self._weigh, self._branch)
                    yield from search(self.effort.part(turn // 4 if stale and not proving else turn))
                    yield
            turn *= 2
        yield from self._prove_what_fits()

    def _offer(self, parts: Parts, effort: Effort, patience: int = 0) -> None:
        """Polish a partition, and keep it unless it is worse."""
        enough = min(self.ceiling, math.ceil(self.goal.lower_at_least or self.ceiling))
        parts = balance(Halving(self.positive, self.width, effort, self.random), parts, enough, patience)
        lower = min(sum(self.values[good] for good in part) for part in parts)
        if lower >= self.share.lower:
            self.parts = parts
        if lower > self.share.lower:
            partition = [0] * len(self.values)
            for number, part in enumerate(parts):
                for good in part:
                    partition[good] = number
            self.share = replace(self.share, lower=lower, partition=np.array(partition, dtype=np.int32))

    def _refute(self, target: int, proof: dict[str, Any]) -> None:
        self.share = replace(self.share, upper=target - 1, proof=proof)
        self.ceiling = min(self.ceiling, target - 1)

    def _targets(self) -> list[int]:
        return self.goal.targets(replace(self.share, upper=self.ceiling))

    def _balance(self, turn: Effort) -> Iterator[None]:
        self._offer(self.parts, turn, patience=0 if self.short else (turn.work or 0) // 200)
        self.width = min(36, self.width + 2)
        yield

    def _fit(self, turn: Effort) -> Iterator[None]:
        """One try, which runs to its end: half a partition would be of no use."""
        waste = (self.ceiling - self.share.lower) * self.random.randrange(1, 8) // 16
        parts = fitted(self.positive, self.bundles, self.ceiling - waste, waste, self.effort)
        self._offer(complete(self.positive, parts, self.bundles), turn)
        yield

    def _regroup(self, turn: Effort) -> Iterator[None]:
        while self.bundles > 2 and self.share.lower < self.ceiling and not turn.exhausted:
            if parts := self.regrouping.step(self.parts, turn):
                self._offer(parts, turn)
                yield

    def _branch(self, turn: Effort) -> Iterator[None]:
        """Ask the tree about the goal, or else about one unit more than the best partition."""
        while self.share.lower < self.ceiling and not turn.exhausted:
            target = self.random.choice(self._targets() or [self.share.lower + 1])
            try:
                covering = self._tree_covering(target) if self.covering else None
                allowance = self.allowance if self.short and covering is None else 0
                found = decide(self.values, self.bundles, target, turn, allowance, covering, self.dead)
            except Spent:
                return
            if isinstance(found, Refuted) and found.proof:
                self._refute(target, found.proof)
            elif isinstance(found, Refuted):
                self.ceiling = target - 1
                self._prove(target)
            else:
                self._offer(self._completed(found), turn)
            yield

    def _completed(self, parts: Parts) -> Parts:
        valued = [[good for good in part if self.values[good]] for part in parts]
        return complete(self.positive, valued, self.bundles)

    def _prove(self, target: int) -> None:
        """Write the proof for a target that is believed to be out of reach."""
        found: Parts | Refuted = Refuted(None)
        with suppress(Spent):
            if self.covering is None:
                briefly = self.effort.part(4 * _LP_TURN)
                found = decide(self.values, self.bundles, target, briefly, self.allowance)
        with suppress(Spent):
            if found == Refuted(None):
                covering = self._tree_covering(target)
                found = decide(self.values, self.bundles, target, self.effort, self.allowance, covering)
        if not isinstance(found, Refuted):  # the LP's floats misled the search
            self.ceiling, self.dead = self.share.upper, Dead()
            self._offer(self._completed(found), self.effort)
        elif found.proof:
            self._refute(target, found.proof)
        else:
            self.unproved = target

    def _prove_what_fits(self) -> Iterator[None]:
        """The share is known, but its proof is too long. Find the lowest bound that has a short one."""
        while self.level < _LEVELS:
            yield from self._weigh(self.effort)
            yield
        while (floor := max(self.unproved, self.share.lower)) < self.share.upper:
            goals = [target for target in self.goal.targets(self.share) if target > floor]
            self._prove(goals[0] if goals else (floor + self.share.upper + 1) // 2)
            yield

    def _weigh(self, turn: Effort) -> Iterator[None]:
        """Bisect for the lowest target that the LP refutes, then go on to a finer LP."""
        while self.level < _LEVELS and not turn.exhausted:
            floor = max(self.unrefuted, self.share.lower)
            goals = self.goal.targets(self.share)
            if floor >= self.share.upper or (goals and floor >= goals[-1] and self.level < _LEVELS - 1):
                self.level, self.unrefuted = self.level + 1, 0
                continue
            goals = [target for target in goals if target > floor]
            # The partition is often optimal, so the finest LP first asks about one unit more.
            hopeful = floor == self.share.lower and self.level == _LEVELS - 1
            target = goals[-1] if goals else floor + 1 if hopeful else (floor + self.share.upper + 1) // 2
            drop = giants(self.positive, self.bundles, target)
            values, count = self.values[drop:], self.bundles - drop
            relaxation = self._covering(target).relax(values, count, turn)
            weighing = None
            if relaxation.refutes(count):
                weighing = refuting_weighing(values, count, target, relaxation, self.allowance, self.effort)
            elif turn.exhausted:
                return
            if weighing:
                self._refute(target, {"kind": "weights", "drop": drop, "weighing": weighing.json})
            else:
                self.unrefuted = target
            yield

    def _dive(self, turn: Effort) -> Iterator[None]:
        half = (turn.work or 0) // 2  # the other half is for polishing
        while self.share.lower < self.ceiling and not turn.exhausted and (turn.work or 0) >= half:
            gap = self.ceiling - self.share.lower
            guess = self.ceiling - gap * self.random.randrange(4) // 4
            target = self.random.choice(self._targets() or [guess])
            drop, covering = giants(self.positive, self.bundles, target), self._covering(target)
            rest = dive(self.positive[drop:], self.bundles - drop, covering, turn.part(half), self.random)
            parts = [[good] for good in range(drop)] + [[drop + good for good in part] for part in rest]
            self._offer(parts, turn)
            yield

    def _tree_covering(self, target: int) -> Covering | None:
        return self._covering(target) if self.bundles <= DEEPEST else None

    def _covering(self, target: int) -> Covering:
        """The LP of this level. It starts from the last one's bundles that are still of use."""
        level = min(self.level, _LEVELS - 1)
        rows = 16 * 4**level
        grain = 1 if len(self.positive) <= 2 * rows else max(1, target // rows)
        old = self.covering
        if old and (old.target, old.grain, old.rows) == (target, grain, rows):
            return old
        drop = giants(self.positive, self.bundles, target)
        self.covering = Covering(self.positive[drop:], target, grain, rows)
        if old:
            self.covering.inherit(old)
        if self.few and grain == 1:
            self.covering.add(tight_bundles(self.covering.classes, target, _TIGHTEST))
        self.effort.spend(500 + len(self.positive) + 8 * len(self.covering.patterns))
        return self.covering
