"""The fairest allocation so far, and what is known to be out of reach."""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from random import Random

import numpy as np

from certify.checker.beyond import needs_to_beat
from certify.improve import refuting
from certify.improve.holdings import Aim, Holdings, bundles_of, owners
from certify.improve.refuting import Refutation
from certify.model.instance import Bundles, Instance
from certify.pricing.meeting import Memory
from certify.shares.interval import NO_SHARES, Share, floors_at, ratio_to


class Record:
    """What all the methods read and add to. It is whole at every moment, so they can be broken off at will.

    With `floors`, nobody falls below hers, and only methods that take polynomial time may be used.
    """

    def __init__(
        self, instance: Instance, bundles: Bundles, shares: Sequence[Share], floors: Sequence[int] = ()
    ) -> None:
        self.instance, self.polynomial = instance, bool(floors)
        self.alike = all((row == instance.values[0]).all() for row in instance.values)
        self.aim = Aim(instance.values, (), tuple(floors or [0] * len(shares)))
        self.refuted: list[Refutation] = []
        self.weights, self.memory, self.random = np.ones(len(shares)), Memory(), Random(0)
        """How much each agent's ratio counts if goods can be cut, and earlier prices. They only suggest."""
        self.weighed: tuple[tuple[int, ...], list[float]] | None = None
        self.keep(bundles, shares)
        if any(self.lowers):
            self.refuted.append(refuting.by_counting(instance.descending, self.lowers))

    def keep(self, bundles: Bundles, shares: Sequence[Share] | None = None) -> None:
        """Take these bundles as the best, and perhaps these narrower shares."""
        worth, shares = self.instance.worth(bundles), shares or self.shares
        if self.alike and min(worth) > shares[0].lower:  # the allocation is a better witness
            partition = owners(bundles)[self.instance.order[0]].astype(np.int32)
            shares = [replace(shares[0], lower=min(worth), partition=partition)] * len(shares)
        self.shares: tuple[Share, ...] = tuple(shares)
        self.lowers, self.uppers = tuple(s.lower for s in shares), tuple(s.upper for s in shares)
        self.bundles, self.worth, self.ratio = bundles, worth, ratio_to(worth, self.uppers)
        if self.uppers != self.aim.yardsticks:
            self.aim = Aim(self.instance.values, self.uppers, self.aim.floors)

    def holdings(self) -> Holdings:
        return Holdings(self.aim, owners(self.bundles))

    def offer(self, holdings: Holdings) -> None:
        """Keep these holdings if they are fairer than the best, by their own aim and in exact arithmetic."""
        aim, worth = holdings.aim, holdings.worth
        if all(map(int.__ge__, worth, aim.floors)) and aim.ranking(worth) > aim.ranking(self.worth):
            self.keep(bundles_of(holdings.owner, len(worth)))

    def floors(self) -> tuple[int, ...]:
        """What each agent must keep for the proved ratio to stand."""
        return tuple(map(max, self.aim.floors, floors_at(self.worth, self.uppers)))

    def weigh(self) -> None:
        """Add the limits that take no search, once for each set of weights and lower bounds."""
        values, lowers, now = self.instance.values, self.lowers, (self.lowers, self.weights.tolist())
        if any(lowers) and not self.alike and self.weighed != now:
            self.refuted.append(refuting.by_counting(self.instance.descending, lowers))
            self.refuted += refuting.by_pairing(values, lowers)
            known = Fraction(self.ceiling(lowers, written=True))
            self.refuted += refuting.by_weighted_sum(values, lowers, self.weights, known)
            self.weighed = now

    def refutations(self, *, written: bool = False) -> list[Refutation]:
        """All that are known; or, if `written`, those that have a proof."""
        evident = [refuting.alike(self.uppers)] if self.alike else []
        return [found for found in evident + self.refuted[::-1] if found.proof or not written]

    def refutation_of(self, needs: Sequence[int], *, written: bool = False) -> Refutation | None:
        known = self.refutations(written=written)
        return next((found for found in known if all(map(int.__ge__, needs, found.needs))), None)

    def ceiling(self, bounds: Sequence[int], *, written: bool = False) -> Fraction | float:
        """No allocation gives everyone more than this many times her bound."""
        return min((found.ratio(bounds) for found in self.refutations(written=written)), default=math.inf)

    @property
    def optimal_because(self) -> str | None:
        """Why no allocation has a higher ratio, if that is proved."""
        if self.ratio is None:
            return NO_SHARES
        found = self.refutation_of(needs_to_beat(self.ratio, self.lowers))
        return found.because if found else None
