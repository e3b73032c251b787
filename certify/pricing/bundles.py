"""The cheapest bundles that will do for one buyer, by a knapsack in exact arithmetic."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import NamedTuple

from certify.checker.market import Buyer, Market
from certify.checker.quotas import size_of
from certify.checker.rules import NO_GOODS
from certify.model.effort import Effort
from certify.pricing.demand import Demand
from certify.pricing.symmetry import Kinds

Bundle = tuple[int, ...]
"""Goods, ascending."""

Column = tuple[int, Bundle]
"""A buyer's place, and a bundle."""

_Part = tuple[int, int, int, int, int]
"""The start of a bundle: its size, its state, its price, what it lacks of the need, and its goods (as bits).

The *state* has a bit for each good that the part rules out. Above those it has a counter for each cap, which
carries into a bit of its own when the cap is passed. On top is the sum of its rents.
"""


def will_do(market: Market, buyer: Buyer, bundle: Bundle) -> bool:
    return (
        buyer.least <= len(bundle) <= buyer.most
        and sum(map(buyer.values.__getitem__, bundle)) >= buyer.need
        and buyer.closed.isdisjoint(bundle)
        and all(size_of(set(bundle), sizes) <= room for sizes, room in buyer.caps)
        and min(map(market.most.__getitem__, bundle), default=1) > 0
        and not (market.rivals and any(not market.rivals.get(g, NO_GOODS).isdisjoint(bundle) for g in bundle))
    )


class Cheapest(NamedTuple):
    """No bundle that will do costs less than `cost`. `bundles` get cheaper towards the end."""

    cost: int
    bundles: list[Bundle]
    exact: bool
    """Whether `cost` is the last bundle's price, or else the price that was to be beaten."""


class Shopper(Demand):
    """One buyer of one market, who is asked for bundles at many prices. The bound by margins prunes."""

    def __init__(self, market: Market, buyer: Buyer, kinds: Kinds) -> None:
        super().__init__(market, buyer)
        self.kinds, self.rivals = kinds, market.rivals
        self.start, self.carries, self.top = 0, 0, len(market.most)
        """The empty part's state, the bits that show a cap passed, and the place above all counters."""
        self.counts = Counter[int]()
        """What each good adds to the counters."""
        for sizes, room in buyer.caps if self.possible else ():
            self.counts.update({good: size << self.top for good, size in sizes.items()})
            self.start += ((1 << room.bit_length()) - 1 - room) << self.top
            self.carries += 1 << (self.top + room.bit_length())
            self.top += room.bit_length() + 1

    def cheapest(
        self,
        prices: Sequence[int],
        below: int | None,
        width: int,
        effort: Effort,
        without: Iterable[int] = (),
    ) -> Cheapest:
        """Search the bundles that cost less than `below`, or all, keeping at most `width` parts at a time."""
        below = 1 + sum(map(abs, prices)) if below is None else below
        least, most, values = self.buyer.least, self.buyer.most, self.values
        goods = sorted(set(self.goods).difference(without)) if without else self.goods
        if not self.possible or max(0, least) > min(most, len(goods)):
            return Cheapest(below, [], True)
        (rate, per, rented, rebate), top = self._bound(goods, prices, below, effort), self.top
        offers = sorted([(per * prices[good] - rate * values[good] + rented[good], good) for good in goods])
        sums, negative = [*accumulate((m for m, _ in offers), initial=0)], bisect_left(offers, (0, 0))
        counted = int(least > 0 or most < len(offers))
        parts: list[_Part] = [(0, self.start, 0, self.need, 0)]
        found, dropped = [], below
        effort.spend((15 + len(goods) // 2) * self.slowness)
        place = 0
        while True:
            for size, _, paid, lack, held in parts:
                if lack <= 0 and paid < below and size >= least:
                    below = paid
                    found.append(held)
            rest = {}  # for each size, the lowest margin that one or more further goods can add
            for size in range(min(place, most) * counted + 1):
                fewest, room = max(1, least - size), min(most - size, len(offers) - place)
                if fewest <= room:
                    rest[size] = sums[place + min(max(negative - place, fewest), room)] - sums[place] - rebate
            limit = per * below - per
            hopeful = [
                (bound, part)
                for part in parts
                if part[0] in rest
                and (bound := per * part[2] + rate * part[3] + (part[1] >> top) + rest[part[0]]) <= limit
            ]
            if not effort.spend((5 + len(rest) + len(parts) * 5 // 4) * self.slowness):
                width = 0
            if len(hopeful) > width:
                hopeful.sort()
                dropped = min(dropped, -(-hopeful[width][0] // per))
                del hopeful[width:]
            if not hopeful:
                break
            (margin, good), end = offers[place], place + 1
            while (kind := self.kinds.get(good)) and end < len(offers) and offers[end][0] == margin:
                if self.kinds.get(offers[end][1]) is not kind:
                    break
                end += 1
            like = [good for _, good in offers[place:end]]
            adds = self.counts[good] + (rented[good] << top)
            parts, place = self._grown([part for _, part in hopeful], like, prices[good], counted, adds), end
        bundles = [self._lean(_goods_in(held), prices) for held in found]
        return Cheapest(min(below, dropped), bundles, dropped >= below)

    def _bound(
        self, goods: list[int], prices: Sequence[int], below: int, effort: Effort
    ) -> tuple[int, int, list[int], int]:
        """The weight, `per`, the rent for each good and the rent for all the room. All are times `per`."""
        rented, rebate = [0] * len(prices), 0
        if not self.buyer.caps:
            return *self.weight(goods, prices, below, effort), rented, rebate
        rate, per, rents = self.rents(prices, effort)
        for (sizes, room), rent in zip(self.buyer.caps, rents, strict=True):
            rebate += rent * room
            for good, size in sizes.items() if rent else ():
                rented[good] += rent * size
        return rate, per, rented, rebate

    def _lean(self, bundle: Bundle, prices: Sequence[int]) -> Bundle:
        """The bundle without the goods that it can spare, free ones too: they would be missed elsewhere."""
        spare, kept = sum(map(self.values.__getitem__, bundle)) - self.need, list(bundle)
        for good in sorted(bundle, key=self.values.__getitem__):
            if self.values[good] <= spare and prices[good] >= 0 and len(kept) > self.buyer.least:
                spare -= self.values[good]
                kept.remove(good)
        return tuple(kept)

    def _grown(self, parts: list[_Part], like: list[int], price: int, counted: int, adds: int) -> list[_Part]:
        """The parts with any number of these like goods, less those that another dominates."""
        value, grown, least, most = self.values[like[0]], parts, self.buyer.least, self.buyer.most
        bars = sum(1 << rival for rival in self.rivals.get(like[0], NO_GOODS))
        lowest, fits = min(0, self.need), max(0, self.need) + value  # a part lacks between 0 and the need
        for good in like:
            bit = 1 << good
            stop = bit | self.carries
            grown = [
                (
                    size + counted,
                    state + adds | bars,
                    paid + price,
                    lack - value if lack - value > lowest else lowest,
                    held | bit,
                )
                for size, state, paid, lack, held in grown
                if (lack > 0 or size < least or price < 0)
                and size < most
                and lack <= fits
                and not (state + adds) & stop
            ]
            parts += grown
        parts.sort()
        kept = [last := parts[0]]
        for part in parts:
            if part[3] < last[3] or part[0] != last[0] or part[1] != last[1]:
                kept.append(last := part)
        return kept


def _goods_in(bits: int) -> Bundle:
    goods = []
    while bits:
        goods.append((bits & -bits).bit_length() - 1)
        bits &= bits - 1
    return tuple(goods)
