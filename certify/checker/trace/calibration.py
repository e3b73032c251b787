"""The calibration functions of def:F. The threshold is `one`; all their constants are whole numbers."""

from bisect import bisect_right
from collections.abc import Callable
from dataclasses import dataclass

Function = Callable[[int], int]


@dataclass(frozen=True)
class Functions:
    one: int
    alpha: int

    def f(self, lam: int) -> Function:
        one, third = self.one, self.alpha // 3

        def function(x: int) -> int:
            if x < third - lam:
                return x
            if x < one - 2 * third:
                return max(third - lam, x - lam)
            if x < one - third - lam // 2:
                return max(one - 2 * third - lam, x - 3 * lam // 2)
            return max(one - third - 2 * lam, x - 3 * lam)

        return function

    def h(self) -> Function:
        one, alpha = self.one, self.alpha
        low, high = 2 * one - 7 * alpha // 3, 2 * one - 13 * alpha // 6

        def function(x: int) -> int:
            if x < low:
                return x
            if x < high:
                return max(low, x - 4 * alpha // 3 + one)
            return max(3 * one - 7 * alpha // 2, x - 8 * alpha // 3 + 2 * one)

        return function

    def w(self, lam: int) -> Function:
        start = self.one // 2 - lam
        return lambda x: x if x < start else max(start, x - 2 * lam)

    def z(self, lam: int) -> Function:
        start = 2 * self.one - 2 * self.alpha - lam
        return lambda x: x if x < start else max(start, x - 2 * lam)


def calibrate(function: Function, descending: list[int]) -> list[int]:
    """The function's value at each good. Each function keeps all values below any that it keeps."""
    changed = bisect_right(descending, False, key=lambda x: function(x) == x)
    return [*map(function, descending[:changed]), *descending[changed:]]
