"""The cheapest bundles that will do for one buyer, in exact arithmetic.

A good's *margin* is its price less a weight times its value. Whatever the weight, a bundle that meets the
need costs at least its margins plus the weight times the need. That bound prunes the search. A *rent* on each
cap sharpens it: the margins rise by the rent for their sizes, and the bound falls by the rent for the room.
"""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple, cast

from certify.checker.market import Buyer, Market
from certify.checker.quotas import size_of
from certify.checker.rules import NO_GOODS
from certify.model.effort import Effort
from certify.pricing.divisible import Block, Knapsack, block_of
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

_WEIGHT_TRIALS = 8
_FINE = 2**12
"""The duals for a need and for caps are rounded to so many parts of a price."""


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


class Shopper:
    """One buyer of one market, who is asked for bundles at many prices."""

    def __init__(self, market: Market, buyer: Buyer, kinds: Kinds) -> None:
        self.kinds, self.buyer, self.rivals = kinds, buyer, market.rivals
        total = sum(buyer.values)
        if buyer.need <= min(0, total):  # every bundle is worth enough
            self.need, self.values = 0, [0] * len(buyer.values)
        else:
            self.need, enough = buyer.need, max(0, buyer.need)
            self.values = [min(value, enough) for value in buyer.values]
        self.possible = self.need <= max(0, total) and all(room >= 0 for _, room in buyer.caps)
        self.lowest, self.highest = sorted([0, self.need])
        """What a part lacks stays between these."""
        self.start, self.carries, self.counted = 0, 0, dict[int, int]()
        """The empty part's state, the bits that show a cap passed, and what each good adds to a state."""
        shift, unfit = len(market.most), set(buyer.closed)
        for sizes, room in buyer.caps if self.possible else ():
            self.start += ((1 << room.bit_length()) - 1 - room) << shift
            for good, size in sizes.items():
                self.counted[good] = self.counted.get(good, 0) + (size << shift)
                if size > room:
                    unfit.add(good)
            self.carries += 1 << (shift + room.bit_length())
            shift += room.bit_length() + 1
        self.goods = [
            good
            for good, (most, value) in enumerate(zip(market.most, self.values, strict=True))
            if most > 0 and value >= self.lowest and good not in unfit
        ]
        self.top, self.knapsack = shift, cast(Knapsack | None, None)
        self.slowness = 1 + self.need.bit_length() // 256

    def block(self) -> Block:
        return block_of(self.buyer, self.values, self.need, self.goods if self.possible else [])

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
        rate, per, rents = (
            self.rents(prices, effort) if self.carries else (*self.weight(goods, prices, below, effort), [])
        )
        rented, rebate, top = [0] * len(prices), 0, self.top
        for (sizes, cap), rent in zip(self.buyer.caps, rents, strict=True):
            rebate += rent * cap
            for good, size in sizes.items() if rent else ():
                rented[good] += rent * size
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
            adds = self.counted.get(good, 0) + (rented[good] << top)
            parts, place = self._grown([part for _, part in hopeful], like, prices[good], counted, adds), end
        bundles = [self._lean(_goods_in(held), prices) for held in found]
        return Cheapest(min(below, dropped), bundles, dropped >= below)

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
        lowest, fits = self.lowest, self.highest + value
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

    def weight(self, goods: list[int], prices: Sequence[int], below: int, effort: Effort) -> tuple[int, int]:
        """About the weight that makes the bound highest, as a numerator and a denominator."""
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


def _goods_in(bits: int) -> Bundle:
    goods = []
    while bits:
        goods.append((bits & -bits).bit_length() - 1)
        bits &= bits - 1
    return tuple(goods)
