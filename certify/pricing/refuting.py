"""From prices that refute a market to a step that is short, and quick to check.

The checker's knapsack knows no rents. But each cap has a tally, and a toll on that tally does the same work.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from certify.checker.market import Market
from certify.checker.prices import prices_to, takings
from certify.model.effort import Effort
from certify.pricing.bundles import Shopper
from certify.pricing.steps import CHECKER_STEPS, Step, priced

_FINE = 2**10
"""Where values stand in for prices, they are so many times as large, so that tolls can be rounded."""


class Tariff(NamedTuple):
    """A whole price for each good, and a toll for each tally."""

    prices: list[int]
    tolls: list[int]

    def to(self, shopper: Shopper, effort: Effort) -> Sequence[int]:
        """What each good costs this buyer."""
        work: list[int] = []
        own = prices_to(shopper.buyer, self.prices, self.tolls, work.append)
        effort.spend(sum(work) // CHECKER_STEPS)
        return own

    def surplus(self, market: Market, costs: Sequence[int]) -> int:
        """If each buyer's bundles cost this much and the surplus is above 0, the market is refuted."""
        spending = sum(buyer.count * cost for buyer, cost in zip(market.buyers, costs, strict=True))
        return spending - takings(market, self.prices, self.tolls)


def refutation(
    market: Market, shoppers: Sequence[Shopper], tariff: Tariff, costs: list[int], width: int, effort: Effort
) -> Step:
    """For `costs` with a surplus. The rents become tolls too, or half of them, if a surplus is left."""
    rents = [0] * len(market.tallies)
    for shopper in shoppers:
        if shopper.buyer.caps:
            _add_rents(rents, market, shopper, tariff.to(shopper, effort), effort)
    for part in (1, 2) if any(rents) else ():
        tolled = Tariff(
            tariff.prices, [t + rent // part for t, rent in zip(tariff.tolls, rents, strict=True)]
        )
        owns = [tolled.to(shopper, effort) for shopper in shoppers]
        lower = [s.cheapest(own, None, width, effort).cost for s, own in zip(shoppers, owns, strict=True)]
        if tolled.surplus(market, lower) > 0:
            tariff, costs = tolled, lower
            break
    common = math.gcd(*tariff.prices, *tariff.tolls) or 1
    tariff = Tariff(*([price // common for price in prices] for prices in tariff))
    costs = [-(-cost // common) for cost in costs]
    spare = (tariff.surplus(market, costs) - 1) // sum(buyer.count for buyer in market.buyers)
    costs = [cost - spare for cost in costs]  # lower costs are quicker to check
    weights = [
        Fraction(*shopper.weight(shopper.goods, tariff.to(shopper, effort), cost, effort))
        for shopper, cost in zip(shoppers, costs, strict=True)
    ]
    return priced(tariff.prices, costs, weights, tariff.tolls)


def refutation_by_one(market: Market, shopper: Shopper, place: int, effort: Effort) -> Step:
    """No bundle at all will do for this buyer, so hers cost any amount, even if the goods are free."""
    free, weight = Tariff([0] * len(market.most), [0] * len(market.tallies)), Fraction(1)
    if shopper.buyer.caps:
        more = _add_rents(free.tolls, market, shopper, [-_FINE * value for value in shopper.values], effort)
        weight = _FINE + more if any(free.tolls) else weight
    costs, weights = [0] * len(market.buyers), [Fraction(0)] * len(market.buyers)
    costs[place], weights[place] = -free.surplus(market, costs) // shopper.buyer.count + 1, weight
    return priced(free.prices, costs, weights, free.tolls)


def _add_rents(
    tolls: list[int], market: Market, shopper: Shopper, prices: Sequence[int], effort: Effort
) -> Fraction:
    """Add her rents to the tolls of the tallies that only repeat her caps. Returns the weight beside them."""
    buyer, (rate, per, rents) = shopper.buyer, shopper.rents(prices, effort)
    tallies = {id(sizes): tally for tally, sizes in buyer.uses}
    for (sizes, room), rent in zip(buyer.caps, rents, strict=True):
        if (tally := tallies.get(id(sizes))) is not None and market.tallies[tally][1] <= buyer.count * room:
            tolls[tally] += rent // per
    return Fraction(rate, per)
