"""From the LP's floats to a weighing in whole numbers that the checker has accepted."""

from fractions import Fraction
from math import ceil, inf
from typing import Any, NamedTuple

from certify.checker import bounds
from certify.checker.outcomes import Budget, CheckError
from certify.model.effort import Effort
from certify.shares.covering import Relaxation
from certify.shares.knapsack import lightest

CHECKER_STEPS = 16
"""Steps of the checker in one unit of `Effort`."""

_SCALES = (12, 60, 840, 27_720, 720_720 * 17)
"""Small weights are cheap to check, and duals are often fractions with small denominators."""


class Weighing(NamedTuple):
    """A weighing as JSON, the weights that the checker derives from it, and the checker's work."""

    json: dict[str, Any]
    weights: list[int]
    least: int
    work: int


def refuting_weighing(
    values: list[int], count: int, target: int, relaxation: Relaxation, allowance: int, effort: Effort
) -> Weighing | None:
    """The smallest rounding under which the goods weigh less than `count` bundles, if there is one."""
    scales = list(_SCALES)
    if any(values[len(relaxation.weights) :]) and _SCALES[-1] < 8 * target < bounds.HEAVIEST // 8:
        scales.append(8 * target)  # fine enough for the sand to tell the target from one unit less
    for scale in scales:
        if effort.exhausted:
            break
        given = _rounded(values, count, target, relaxation, scale)
        if _plausible(given, values, target, effort) and (
            found := _checked(given, values, target, allowance, effort)
        ):
            return found
    return None


def _rounded(
    values: list[int], count: int, target: int, relaxation: Relaxation, scale: int
) -> dict[str, Any]:
    """The LP's weights times `scale`, with the lowest `least` that refutes: the likeliest to hold."""
    sand = sum(values[len(relaxation.weights) :])
    weights = [round(min(1.0, weight) * scale) for weight in relaxation.weights]
    exact = Fraction(relaxation.rate) * scale / target
    per = max(1, min(target, sum(values), bounds.HEAVIEST // exact if exact else target)) if sand else 1
    rate = max(1, ceil(exact * per))
    least = (sum(weights) * per + rate * sand) // (count * per) + 1
    weights = [min(weight, least) for weight in weights]
    return {"weights": weights, "rate": rate if sand else least, "per": per, "least": least}


def pruning_weighing(
    values: list[int], target: int, relaxation: Relaxation, allowance: int, effort: Effort
) -> Weighing | None:
    """A weighing that refutes nothing by itself, but rules out the bundles that are too heavy.

    With no allowance no proof is wanted, and the LP is taken at its word.
    """
    if any(values[len(relaxation.weights) :]):
        return None
    scale = _SCALES[-1]
    weights = [min(scale, int(weight * scale) + 2) for weight in relaxation.weights]
    if not allowance:
        return Weighing({}, weights + [0] * (len(values) - len(weights)), scale, 0)
    given = {"weights": weights, "rate": scale, "per": 1, "least": scale}
    return _checked(given, values, target, allowance, effort)


def _checked(
    given: dict[str, Any], values: list[int], target: int, allowance: int, effort: Effort
) -> Weighing | None:
    """The weighing, if the checker accepts it within `allowance`."""
    budget = Budget(allowance)
    pay = bounds.payer(values, target, "", budget)

    def pay_both(work: int) -> None:
        pay(work)
        if not effort.spend(work // CHECKER_STEPS):
            raise CheckError

    try:
        weights, least = bounds.check_weighing(given, values, target, "", pay_both)
    except CheckError:
        return None
    return Weighing(given, weights, least, allowance - budget.left)


def _plausible(given: dict[str, Any], values: list[int], target: int, effort: Effort) -> bool:
    """A quick trial in floats, where the checker would be slow to say no."""
    weights, least = [*map(float, given["weights"])], int(given["least"])
    if least < 1000:
        return True
    rate = given["rate"] * target / given["per"] if any(values[len(weights) :]) else inf
    return lightest(values[: len(weights)], weights, rate, target, least, 0, effort).least > least - 1e-6
