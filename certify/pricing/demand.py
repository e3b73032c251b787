"""What one buyer asks of a bundle, and a lower bound on the price of those that will do.

A good's *margin* is its price less a weight times its value. Whatever the weight, a bundle that meets the
need costs at least its margins plus the weight times the need. A *rent* on each cap sharpens that bound: the
margins rise by the rent for their sizes, and the bound falls by the rent for the room.
"""

from bisect import bisect_left
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from certify.checker.market import Buyer, Market
from certify.model.effort import Effort
from certify.pricing.divisible import Block, Knapsack

_WEIGHT_TRIALS = 8
_FINE = 2**12
"""The duals for a need and for caps are rounded to so many parts of a price."""


class Demand:
    """A buyer, with the `goods` that she may hold, and `values` of which none is above her `need`."""

    def __init__(self, market: Market, buyer: Buyer) -> None:
        self.buyer, total, unfit = buyer, sum(buyer.values), set(buyer.closed)
        if buyer.need <= min(0, total):  # every bundle is worth enough
            self.need, self.values = 0, [0] * len(buyer.values)
        else:
            self.need, enough = buyer.need, max(0, buyer.need)
            self.values = [value if value < enough else enough for value in buyer.values]
        self.possible = self.need <= max(0, total) and all(room >= 0 for _, room in buyer.caps)
        for sizes, room in buyer.caps:
            unfit.update(good for good, size in sizes.items() if size > room)
        stock, lowest = enumerate(zip(market.most, self.values, strict=True)), min(0, self.need)
        self.goods = [g for g, (most, value) in stock if most > 0 and value >= lowest and g not in unfit]
        self.slowness = 1 + self.need.bit_length() // 256
        self.knapsack: Knapsack | None = None

    def block(self) -> Block:
        """A row for her load, one for her need and one for each cap. A need or a cap counts as 1."""
        buyer, goods, unit = self.buyer, self.goods, abs(self.need) or 1
        entries = [[1.0] * len(goods), [self.values[good] / unit for good in goods]]
        entries += [[sizes.get(good, 0) / (room or 1) for good in goods] for sizes, room in buyer.caps]
        least = [buyer.least, self.need / unit, *[-np.inf] * len(buyer.caps)]
        return Block(least, [buyer.most, np.inf, *[1] * len(buyer.caps)], np.array(entries), goods)

    def rents(self, prices: Sequence[int], effort: Effort) -> tuple[int, int, list[int]]:
        """About the weight and rents that make the bound highest: a numerator, `per`, and numerators."""
        if not (self.possible and self.goods):
            return 0, 1, [0] * len(self.buyer.caps)
        self.knapsack = self.knapsack or Knapsack(self.block(), effort)
        dearest, need = max(1, *map(abs, prices)), abs(self.need) or 1
        duals = self.knapsack.duals([price / dearest for price in prices], effort)
        rate, *rents = (round(Fraction(dual) * dearest * _FINE) for dual in duals)
        rooms = (room or 1 for _, room in self.buyer.caps)
        return rate, _FINE * need, [rent * need // room for rent, room in zip(rents, rooms, strict=True)]

    def weight(self, goods: list[int], prices: Sequence[int], below: int, effort: Effort) -> tuple[int, int]:
        """About the weight that makes the bound highest without rents: a numerator and a denominator."""
        if not self.need:
            return 0, 1
        values, taken = self.values, [good for good in goods if prices[good] < 0]
        rate, per, lack, size = 0, 1, self.need - sum(map(values.__getitem__, taken)), len(taken)
        # As the weight rises, she takes more goods or sheds chores. It stops at the last that she must.
        turns = [(prices[g] / v, g) for g in goods if (v := values[g]) and (v < 0) == (prices[g] < 0)]
        for _, good in sorted(turns):
            if lack <= 0:
                break
            rate, per = abs(prices[good]), abs(values[good])
            lack, size = lack - per, size + (1 if values[good] > 0 else -1)
        effort.spend(len(goods) // 2 * self.slowness)
        if self.buyer.least < size <= self.buyer.most and lack <= 0:
            return rate, per
        return self._weight_for_sizes(goods, prices, below, effort)

    def _weight_for_sizes(
        self, goods: list[int], prices: Sequence[int], below: int, effort: Effort
    ) -> tuple[int, int]:
        """Where her sizes bind: close in on the weight at which a rich and a poor bundle are as good."""

        def lowest_margins(rate: int, per: int) -> tuple[int, int]:
            effort.spend((5 + len(goods) // 3) * self.slowness)
            offers = sorted([(per * prices[good] - rate * self.values[good], good) for good in goods])
            size = min(max(bisect_left(offers, (0, 0)), self.buyer.least), self.buyer.most)
            return sum(prices[g] for _, g in offers[:size]), sum(self.values[g] for _, g in offers[:size])

        rate, per = 0, 1
        poor, rich = lowest_margins(0, 1), lowest_margins(1, 0)
        if rich[1] < self.need:  # nothing will do, and a weight this high shows it at once
            return abs(below) + sum(map(abs, prices)), 1
        for _ in range(_WEIGHT_TRIALS if poor[1] < self.need else 0):
            rate, per = max(0, rich[0] - poor[0]), rich[1] - poor[1]
            price, value = lowest_margins(rate, per)
            if per * price - rate * value >= per * poor[0] - rate * poor[1]:
                break
            poor, rich = (poor, (price, value)) if value >= self.need else ((price, value), rich)
        return rate, per
