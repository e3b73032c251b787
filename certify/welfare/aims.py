"""What makes one allocation better than another: exactly, and in floats that guide a search."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from certify.model.instance import Floats, Indices
from certify.shares.interval import ratio_to
from certify.welfare.holdings import Terms

_NOTHING = -1e5
"""In place of the logarithm of 0. It is below that of any value within the limits."""
_LOWEST_RATIO = 1e-6
"""Lower ratios count as this, so that their powers stay finite."""


@dataclass(frozen=True, eq=False)
class Nash:
    """As many agents as possible with a positive value, then the greatest product; nobody below her floor."""

    terms: Terms
    floors: Sequence[int]

    def rank(self, worth: Sequence[int]) -> tuple[int, Fraction]:
        """Of two allocations, the one with the greater rank is better."""
        if any(value < floor for value, floor in zip(worth, self.floors, strict=True)):
            return -1, Fraction(0)
        units = [unit for unit, value in zip(self.terms.units, worth, strict=True) if value]
        product = math.prod(filter(None, worth)) * math.prod(unit.numerator for unit in units)
        return len(units), Fraction(product, math.prod(unit.denominator for unit in units))

    def merit(self, agents: Indices | int, scores: Floats) -> Floats:
        """What these agents add to the aim if their goods have these scores."""
        logarithms = np.log(np.maximum(scores, 1e-300)) + self.log_tops[agents]
        return np.where(scores > 0, logarithms, _NOTHING)

    @cached_property
    def log_tops(self) -> Floats:
        """The logarithm of the real value of a score of 1."""
        pairs = zip(self.terms.tops, self.terms.units, strict=True)
        return np.array([math.log((top or 1) * u.numerator) - math.log(u.denominator) for top, u in pairs])


@dataclass(frozen=True, eq=False)
class WorstRatio:
    """The highest worst value over `bounds`. Whoever has a bound of 0 does not count.

    The guide is the sum of the ratios to the power of minus `sharpness`, which the worst ones dominate.
    """

    terms: Terms
    bounds: Sequence[int]
    sharpness: int = 32

    @cached_property
    def floors(self) -> Sequence[int]:
        return [0] * len(self.bounds)

    def rank(self, worth: Sequence[int]) -> tuple[int, Fraction]:
        return 0, ratio_to(worth, self.bounds) or Fraction(0)

    def merit(self, agents: Indices | int, scores: Floats) -> Floats:
        stretch = self.stretch[agents]
        return np.where(stretch > 0, -(np.maximum(scores * stretch, _LOWEST_RATIO) ** -self.sharpness), 0.0)

    @cached_property
    def stretch(self) -> Floats:
        """The ratio that a score of 1 gives."""
        pairs = zip(self.terms.tops, self.bounds, strict=True)
        return np.array([min(top, bound << 20) / bound if bound else 0.0 for top, bound in pairs])


Aim = Nash | WorstRatio
