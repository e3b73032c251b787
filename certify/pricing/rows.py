"""The ranges of a market, as the rows of a linear program. The goods' copies come first, then the tallies."""

import math
from collections import Counter
from collections.abc import Sequence

import numpy as np

from certify.checker.market import Buyer, Market
from certify.checker.quotas import Sizes
from certify.model.instance import Floats
from certify.pricing.bundles import Column
from certify.pricing.refuting import Tariff
from certify.pricing.steps import Step, priced
from certify.pricing.symmetry import Kinds


class Rows:
    """Each buyer has a row, and then each end of a range that can bind.

    A tally is counted in its largest size, so that its float price compares with a good's. The first of like
    goods has the rows for all of them.
    """

    def __init__(self, market: Market, kinds: Kinds) -> None:
        self.market, self.goods = market, len(market.most)
        self.ranges = [*zip(market.least, market.most, strict=True), *market.tallies]
        self.firsts = [kinds.get(each, [each])[0] for each in range(len(self.ranges))]
        self.alike = Counter(self.firsts)
        self.reach = [sum(buyer.count for buyer in market.buyers)] * self.goods + [0] * len(market.tallies)
        """For each range, a sum that no bundles can pass."""
        units = [1] * len(self.ranges)
        for buyer in market.buyers:
            for tally, sizes in buyer.uses:
                self.reach[self.goods + tally] += buyer.count * _reach(market, buyer, sizes)
                units[self.goods + tally] = max([units[self.goods + tally], *sizes.values()])
        self.wanted = [each for each in self.alike if self.ranges[each][0] > 0]
        self.capped = [each for each in self.alike if self.ranges[each][1] < self.reach[each]]
        spare = all(b.least <= 0 and b.need <= 0 for b in market.buyers)
        if spare and max(self.wanted, default=-1) < self.goods:  # copies too many can be dropped afterwards
            self.capped = [each for each in self.capped if each >= self.goods]
        self.capped = [each for each in self.capped if each >= self.goods or market.most[each] > 0]
        self.priced = self.capped + self.wanted
        self.units = np.array(units, dtype=np.float64)
        self.rows_of: list[list[int]] = [[] for _ in self.ranges]
        for row, each in enumerate(self.priced, len(market.buyers)):
            self.rows_of[each].append(row)
        self.added = [self._added_by(buyer, units) for buyer in market.buyers]
        """For each buyer and good, the tallies with rows that it adds to, and how much."""

    def _added_by(self, buyer: Buyer, units: list[int]) -> dict[int, list[tuple[int, float]]]:
        added: dict[int, list[tuple[int, float]]] = {}
        for tally, sizes in buyer.uses:
            for good, size in sizes.items() if self.rows_of[each := self.goods + tally] else ():
                added.setdefault(good, []).append((each, size / units[each]))
        return added

    def refutation(self) -> Step | None:
        """The step for one range that no bundles can keep to, if there is one. Floats could miss it."""
        market, prices = self.market, [0] * len(self.ranges)
        costs = [0] * len(market.buyers)
        for each, (least, most) in enumerate(self.ranges):
            if most < 0:
                prices[each] = 1
            elif each >= self.goods and least > max(0, self.reach[each]):
                prices[each], tally = -1, each - self.goods
                costs = [-sum(_reach(market, b, s) for t, s in b.uses if t == tally) for b in market.buyers]
            if prices[each]:
                return priced(prices[: self.goods], costs, [0] * len(costs), prices[self.goods :])
        return None

    def ends(self) -> tuple[list[float], list[float]]:
        """The least and the most of each row."""
        counts: list[float] = [buyer.count for buyer in self.market.buyers]
        mosts = [self.ranges[each][1] * self.alike[each] / self.units[each] for each in self.capped]
        leasts = [self.ranges[each][0] * self.alike[each] / self.units[each] for each in self.wanted]
        return counts + [-np.inf] * len(mosts) + leasts, counts + mosts + [np.inf] * len(leasts)

    def entries(self, column: Column) -> dict[int, float]:
        """What a bundle adds to each row."""
        place, goods = column
        entries: dict[int, float] = {place: 1}
        for good in goods:
            for row in self.rows_of[self.firsts[good]]:
                entries[row] = entries.get(row, 0) + 1
            for each, size in self.added[place].get(good, ()):
                for row in self.rows_of[each]:
                    entries[row] = entries.get(row, 0) + size
        return entries

    def cost(self, column: Column, prices: Sequence[float]) -> float:
        place, goods = column
        cost, added = sum(map(prices.__getitem__, goods)), self.added[place]
        return cost + sum(prices[e] * size for g in goods for e, size in added.get(g, ())) if added else cost

    def prices(self, duals: Floats) -> Floats:
        """A price for each range, from a dual for each row."""
        prices = np.zeros(len(self.ranges))
        np.subtract.at(prices, self.priced, duals[len(self.market.buyers) :][: len(self.priced)])
        return prices[self.firsts]

    def whole(self, prices: Floats, scale: int) -> Tariff:
        """The same, `scale` times as large and rounded."""
        whole = list(map(round, (prices * (float(scale) / self.units)).tolist()))
        return Tariff(whole[: self.goods], whole[self.goods :])


def _reach(market: Market, buyer: Buyer, sizes: Sizes) -> int:
    """A sum of these sizes that no bundle of hers can pass."""
    room = min((room for own, room in buyer.caps if own is sizes), default=sum(sizes.values()))
    fitting = [s for g, s in sizes.items() if s <= room and market.most[g] > 0 and g not in buyer.closed]
    return min(sum(fitting), room - room % (math.gcd(*fitting) or 1))
