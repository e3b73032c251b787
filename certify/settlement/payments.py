"""The fairest payments for a given allocation.

Write y for an agent's money per entitlement. No envy says that y_i >= y_j + gap(i, j), and a budget or a
level is a lower bound on one y. Such a system has a least solution, by longest paths, and adding the same
amount to every y keeps it a solution. So a level can be reached if its least solution spends no more than
the pool. At the highest such level it spends the pool exactly, and is then the only solution: there is no
tie left to break between payments.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from certify.model.instance import FAST_TOTAL, Integers
from certify.model.problem import Flags
from certify.settlement.estate import Estate


class Holding:
    """An allocation, as the agents see it. Each y is kept whole: it is her money times her `scale`."""

    def __init__(self, estate: Estate, has: Flags) -> None:
        self.estate, self.has = estate, has
        common = math.lcm(*estate.weights)
        self.scales = np.array([common // weight for weight in estate.weights], dtype=object)
        self.weights, self.pool = np.array(estate.weights, dtype=object), common * estate.pool
        """The sum of each y times its weight must be this pool."""
        self.own = (estate.values * has).sum(axis=1).astype(object)

    @cached_property
    def gaps(self) -> Integers:
        """By how much, per entitlement, each agent prefers each bundle to her own."""
        seen = (self.estate.values @ self.has.T).astype(object) * self.scales
        return np.asarray(seen - seen.diagonal()[:, None])

    @cached_property
    def paths(self) -> Integers | None:
        """The longest paths of `gaps` (Floyd and Warshall), or None if a cycle of envy outlasts any money."""
        small = 2 * abs(self.gaps).max() * self.estate.count < FAST_TOTAL
        paths = self.gaps.astype(np.int64 if small else object)
        for via in range(self.estate.count):
            paths = np.maximum(paths, paths[:, via, None] + paths[via])
            if paths.diagonal().max() > 0:
                return None
        return paths.astype(object)

    @property
    def ceiling(self) -> Fraction:
        """The level if all are on the same one. No payments reach a higher."""
        return Fraction(self.own.sum() + self.estate.pool, sum(self.estate.claims))


@dataclass(frozen=True)
class Settlement:
    """Each y is a whole number over the denominator of `level`, the lowest level that anyone is on."""

    holding: Holding
    level: Fraction
    ys: Integers

    @property
    def money(self) -> list[Fraction]:
        pairs = zip(self.ys, self.holding.scales, strict=True)
        return [Fraction(y, scale * self.level.denominator) for y, scale in pairs]

    @cached_property
    def envy(self) -> Fraction:
        """The most money that anyone lacks to envy nobody, times a factor that is the same for all."""
        gaps, over = self.holding.gaps, self.level.denominator
        return Fraction((((gaps * over + self.ys).max(axis=1) - self.ys) * self.holding.weights).max(), over)

    @property
    def unevenness(self) -> Fraction:
        """A sum of squares that is least if nobody pays, and the cash is divided by entitlement."""
        holding, over = self.holding, self.level.denominator
        new = self.ys - np.array(holding.estate.received, dtype=object) * holding.scales * over
        return Fraction((new * new * holding.weights).sum(), over * over)


def fairest(holding: Holding, *, envy_free: bool) -> Settlement | None:
    """The payments with the highest level, by Newton's method from above: what a level costs is convex in it.

    None only if they are to be `envy_free`, and none within the budgets are.
    """
    estate, scales, everyone = holding.estate, holding.scales, np.arange(holding.estate.count)
    paths = holding.paths if envy_free else None
    if envy_free and paths is None:
        return None
    slopes, starts = np.array(estate.claims, dtype=object) * scales, -holding.own * scales
    limited = np.array([floor is not None for floor in estate.floors])
    floors = np.array([floor or 0 for floor in estate.floors], dtype=object) * scales
    level = holding.ceiling
    while True:
        above, over = level.numerator, level.denominator
        bound = limited & (floors * over > slopes * above + starts * over)
        slope, start = np.where(bound, 0, slopes), np.where(bound, floors, starts)
        if paths is not None:
            source = (paths * over + (slope * above + start * over)).argmax(axis=1)
            slope, start = slope[source], start[source] + paths[everyone, source]
        rise, left = (slope * holding.weights).sum(), holding.pool - (start * holding.weights).sum()
        if rise * above == left * over:
            return Settlement(holding, level, slope * above + start * over)
        if not rise:
            return None
        level = Fraction(left, rise)


def between(
    holding: Holding, lows: Sequence[Fraction], highs: Sequence[Fraction], *, envy_free: bool
) -> list[Fraction] | None:
    """Money for each agent, within these bounds, that adds up to the pool. None if there is no such thing."""
    low, high = (np.array(bounds, dtype=object) * holding.scales for bounds in (lows, highs))
    if envy_free:
        if holding.paths is None:
            return None
        low, high = (holding.paths + low).max(axis=1), (high - holding.paths.T).min(axis=1)
    least, most = ((ys * holding.weights).sum() for ys in (low, high))
    if (low > high).any() or not least <= holding.pool <= most:
        return None
    return list((low + (high - low) * Fraction(holding.pool - least, most - least or 1)) / holding.scales)
