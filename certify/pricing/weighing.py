"""The cheap limit on the ratio: one step of prices, from the market in which goods can be cut.

Give each buyer a weight. A bundle that meets her need costs at least her weight times the need, plus the
lowest margins (price less weight times value) that her sizes allow. So the cost grows with the ratio.
"""

from bisect import bisect_left
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from certify.checker.market import Buyer, Market
from certify.model.effort import Effort
from certify.pricing.highs import Program
from certify.pricing.steps import Limit, priced, proof_of, takings

_WEIGHT_STEPS = 2**24
"""Weights are whole numbers, of about this size or more."""
_HALVINGS = 24
_LARGEST_ENTRY = 10**6
"""A good counts as at most so many shares in the linear program, which keeps its floats in range."""


def weighted_limit(market: Market, lowers: Sequence[int], effort: Effort) -> Limit:
    """The limit from the linear program, or, even with no effort, from the buyer who can get least.

    Some lower bound must be positive. The buyers' needs are ignored.
    """
    free = [0] * len(market.most)
    best = {
        b: Fraction(-_lowest_margins(market, market.buyers[b], 1, free), x) for b, x in enumerate(lowers) if x
    }
    poorest = min(best, key=best.__getitem__)
    limits = [_limit(market, lowers, [int(place == poorest) for place in range(len(lowers))], free)]
    if effort.spend(len(lowers) * len(free)):
        weights, prices = _suggested(market, lowers, effort)
        if any(weights):
            limits.append(_limit(market, lowers, weights, prices))
    return min(limits, key=lambda limit: limit.ratio)


def least_refuted(weights: Sequence[int], lowers: Sequence[int], total: int) -> tuple[Fraction, list[int]]:
    """About the least ratio at which the weighted needs add up to more than `total`, and those needs."""

    def needs(ratio: Fraction) -> list[int]:
        above, below = ratio.as_integer_ratio()
        return [lower and above * lower // below + 1 for lower in lowers]

    slope = sum(map(int.__mul__, weights, lowers))
    high = Fraction(max(0, total), slope)  # each need is above its part of this, by up to a unit
    low = Fraction(max(0, total - sum(weights)), slope)
    for trial in range(_HALVINGS):
        middle = (low + high) / 2 if trial else low
        if sum(map(int.__mul__, weights, needs(middle))) > total:
            high = middle
        else:
            low = middle
    found = needs(high)
    return max(Fraction(need - 1, x) for need, x in zip(found, lowers, strict=True) if x), found


def _limit(market: Market, lowers: Sequence[int], weights: list[int], prices: list[int]) -> Limit:
    counts = [buyer.count for buyer in market.buyers]
    margins = [_lowest_margins(market, b, w, prices) for b, w in zip(market.buyers, weights, strict=True)]
    total = takings(market, prices) - sum(map(int.__mul__, counts, margins))
    ratio, needs = least_refuted(list(map(int.__mul__, counts, weights)), lowers, total)
    costs = [weight * need + margin for weight, need, margin in zip(weights, needs, margins, strict=True)]
    return Limit(ratio, proof_of([priced(prices, costs, weights)]))


def _open_goods(market: Market, buyer: Buyer) -> list[int]:
    return [good for good, most in enumerate(market.most) if most > 0 and good not in buyer.closed]


def _lowest_margins(market: Market, buyer: Buyer, weight: int, prices: Sequence[int]) -> int:
    margins = sorted(prices[good] - weight * buyer.values[good] for good in _open_goods(market, buyer))
    return sum(margins[: max(0, min(max(bisect_left(margins, 0), buyer.least), buyer.most))])


def _suggested(market: Market, lowers: Sequence[int], effort: Effort) -> tuple[list[int], list[int]]:
    """Weights and prices from the duals. The rows are each buyer's value, her size, and each good."""
    buyers, count = market.buyers, len(market.buyers)
    least = [0] * count + [buyer.least for buyer in buyers] + list(market.least)
    most = [np.inf] * count + [buyer.most for buyer in buyers] + list(market.most)
    program = Program(least, most, effort)
    sharing = [place for place, lower in enumerate(lowers) if lower]
    program.add([sharing], [-1] * len(sharing), cost=-len(sharing), most=_LARGEST_ENTRY)
    rows, entries = [], []
    for place, (buyer, lower) in enumerate(zip(buyers, lowers, strict=True)):
        for good in _open_goods(market, buyer):
            rows.append((place, count + place, 2 * count + good))
            entries += [lower and min(buyer.values[good], _LARGEST_ENTRY * lower) / lower, 1, buyer.count]
    program.add(rows, entries, most=1)
    program.approach(effort)  # any duals give a limit, so they need not be the best
    duals, scale = program.solution()[1].tolist(), _WEIGHT_STEPS * max(lowers)
    weights = [
        lower and max(0, round(Fraction(dual) * scale / (lower * buyer.count)))
        for dual, lower, buyer in zip(duals, lowers, buyers, strict=False)
    ]
    return weights, [round(-Fraction(dual) * scale) for dual in duals[2 * count :]]
