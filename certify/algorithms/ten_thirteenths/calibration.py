"""The calibration functions f, h, w and z (def:F), on whole numbers."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from certify.model.exact import Number
from certify.model.instance import FAST_TOTAL, Integers


class Scale(NamedTuple):
    """An agent's threshold is `one`, and each of her units is `factor`.

    `one`, `alpha` and `factor` are multiples of 12, so every constant of the paper is a whole number.
    """

    one: int
    alpha: int
    factor: int

    @property
    def widest(self) -> int:
        """The largest lambda of f, 4 alpha / 3 - 1."""
        return 4 * self.alpha // 3 - self.one

    def of(self, values: Integers) -> Integers:
        """Values on this scale, capped at the threshold."""
        fits = values.dtype != object and (self.one + self.factor) * (len(values) + 8) < FAST_TOTAL
        capped = np.minimum(values if fits else values.astype(object), self.one // self.factor + 1)
        return _cap(capped * self.factor, self.one)

    def f(self, values: Integers, shift: int) -> Integers:
        third = self.alpha // 3
        return _steps(
            values,
            (third - shift, third - shift, shift),
            (self.one - 2 * third, self.one - 2 * third - shift, 3 * shift // 2),
            (self.one - third - shift // 2, self.one - third - 2 * shift, 3 * shift),
        )

    def h(self, values: Integers) -> Integers:
        low = 2 * self.one - 7 * self.alpha // 3
        return _steps(
            values,
            (low, low, self.widest),
            (2 * self.one - 13 * self.alpha // 6, 3 * self.one - 7 * self.alpha // 2, 2 * self.widest),
        )

    def w(self, values: Integers, shift: int) -> Integers:
        start = self.one // 2 - shift
        return _steps(values, (start, start, 2 * shift))

    def z(self, values: Integers, shift: int) -> Integers:
        start = 2 * (self.one - self.alpha) - shift
        return _steps(values, (start, start, 2 * shift))


def make_scale(threshold: Number, alpha: Fraction) -> Scale:
    twelve = 12 * threshold.numerator
    return Scale(
        twelve * alpha.denominator, twelve * alpha.numerator, 12 * alpha.denominator * threshold.denominator
    )


def _cap(values: Integers, most: int) -> Integers:
    capped: Integers = np.minimum(values, np.array(most, dtype=values.dtype))
    return capped


def _steps(values: Integers, *pieces: tuple[int, int, int]) -> Integers:
    """From each piece's `start` on, a value loses `loss` but stays at `floor` or above."""
    result = values.copy()
    for start, floor, loss in pieces:
        inside = values >= start
        result[inside] = np.maximum(values[inside] - loss, floor)
    return result
