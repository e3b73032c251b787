"""The market in which a buyer may take parts of several bundles, solved by generating columns.

The linear program finds the least *excess* by which the ranges of goods and tallies must widen. If that is
above 0, its duals suggest prices that refute the market. Otherwise its solution suggests bundles.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from certify.checker.market import Market
from certify.model.effort import Effort
from certify.model.instance import Floats
from certify.pricing.bundles import Bundle, Cheapest, Column, Shopper, will_do
from certify.pricing.highs import Program
from certify.pricing.opening import opening
from certify.pricing.refuting import refutation, refutation_by_one
from certify.pricing.rows import Rows
from certify.pricing.steps import Step
from certify.pricing.symmetry import like_goods

TOLERANCE = 1e-6
_LEANINGS = (0.6, 0.0)
"""How far trial prices lean towards the best ones so far (Wentges). The last try must be 0."""
_FIRST_WIDTH = 48
_WIDEST = _FIRST_WIDTH * 8**4
"""The knapsack starts narrow, and widens eightfold whenever it finds nothing and proves nothing."""
_OFFERS = 6
"""A buyer offers so many of her cheapest bundles in a round, and as many disjoint ones if she has agents."""
_STEEPEST = 4
"""No suggested price is above so many times the average, which keeps the prices from swinging."""
_KEPT_FOR_A_ROW = 5
"""So many columns for each row are handed on to the next program."""
_PRICE_STEPS = 10_000
"""Prices are whole numbers, about this large for each copy that there is of a good."""


@dataclass
class Memory:
    """Bundles and prices that served a similar market. They only save work."""

    columns: list[Column] = field(default_factory=list)
    prices: Floats | None = None

    def learn(self, later: "Memory") -> None:
        if later.columns:
            self.columns, self.prices = later.columns, later.prices


class Relaxed(NamedTuple):
    """A step that refutes the market, or else the amounts of the bundles that come closest to meeting it."""

    step: Step | None
    used: list[tuple[float, Column]]
    memory: Memory
    fits: bool = False


def relax(market: Market, memory: Memory, effort: Effort) -> Relaxed:
    return _Generation(market, memory, effort).run()


class _Generation:
    def __init__(self, market: Market, memory: Memory, effort: Effort) -> None:
        self.market, self.effort, self.width = market, effort, _FIRST_WIDTH
        kinds = like_goods(market)
        self.rows = rows = Rows(market, kinds)
        self.shoppers = [Shopper(market, buyer, kinds) for buyer in market.buyers]
        self.counts = [buyer.count for buyer in market.buyers]
        sized = sum(2 + len(sizes) // 3 for buyer in market.buyers for _, sizes in buyer.uses)
        effort.spend(len(self.counts) * (5 + len(market.most) // 4) + sized + 3 * len(memory.columns))
        copies = max(1, min(sum(self.counts), max(market.most, default=1)))
        unit = int(rows.units[rows.priced].max(initial=1))
        self.scale = _PRICE_STEPS * max(1, len(market.most), len(set(rows.priced))) * copies * unit
        self.columns: dict[Column, None] = {}
        self.step = rows.refutation()
        memory = memory if self.step else self._opened(memory)
        known = ((b, tuple(g for g in goods if market.most[g] > 0)) for b, goods in memory.columns)
        self.known = [(b, goods) for b, goods in known if will_do(market, market.buyers[b], goods)]
        self.centre = self._first_prices(memory.prices)
        self.centre_surplus = -np.inf

    def run(self) -> Relaxed:
        columns = [] if self.step else self._first_columns()
        used: list[tuple[float, Column]] = []
        if self.step or self.effort.exhausted:
            return Relaxed(self.step, used, Memory(columns, self.centre))
        program, fits = self._program(), False
        self._add(program, columns)
        while program.solve(self.effort):
            solved, duals = program.solution()
            excess, amounts = np.split(solved, [len(solved) - len(self.columns)])
            used = [(a, c) for a, c in zip(amounts.tolist(), self.columns, strict=True) if a > TOLERANCE]
            fits = excess.sum() < TOLERANCE
            if fits or not self._add(program, self._better_columns(duals)):
                break
            program.go_on()
        return Relaxed(self.step, used, self._memory(used, program.rows), bool(fits))

    def _opened(self, memory: Memory) -> Memory:
        """Under quotas, goods that can be cut are tried first, unless the memory is the cheaper guide."""
        rows, pairs = self.rows, sum(len(shopper.goods) for shopper in self.shoppers)
        quotas = max(rows.priced, default=0) >= rows.goods or any(b.caps for b in self.market.buyers)
        if not (quotas and pairs) or (memory.prices is not None and pairs > len(memory.columns)):
            return memory
        prices, columns = opening(rows, self.shoppers, self.effort)
        return Memory(memory.columns + columns, prices if prices.any() else memory.prices)

    def _program(self) -> Program:
        program = Program(*self.rows.ends(), self.effort)
        rows = range(len(self.counts), program.rows)
        signs = [-1] * len(self.rows.capped) + [1] * len(self.rows.wanted)
        sizes = [self.rows.alike[each] for each in self.rows.priced]
        # All the ranges widen together, or one by itself.
        program.add([rows], np.multiply(signs, sizes), cost=1)
        program.add([[row] for row in rows], signs, cost=_STEEPEST / max(_STEEPEST, len(rows)))
        return program

    def _add(self, program: Program, columns: list[Column]) -> bool:
        new = [column for column in dict.fromkeys(columns) if column not in self.columns]
        self.columns.update(dict.fromkeys(new))
        rows = [self.rows.entries(column) for column in new]
        program.add(rows, [entry for counts in rows for entry in counts.values()])
        self.effort.spend(30 + 3 * len(new))
        return bool(new)

    def _first_prices(self, remembered: Floats | None) -> Floats:
        """Those remembered, or else for each good the greatest part of a need that it meets. For a
        chore that is below 0."""
        rows = self.rows
        prices = np.zeros(len(rows.ranges))
        if remembered is not None and len(remembered) == len(prices):
            prices[rows.priced] = remembered[rows.priced]
        elif needy := [shopper for shopper in self.shoppers if shopper.need]:
            goods = [g for g in (rows.capped if needy[0].need > 0 else rows.wanted) if g < rows.goods]
            prices[goods] = [max(max(s.values[g], -abs(s.need)) / abs(s.need) for s in needy) for g in goods]
            self.effort.spend(len(needy) * len(goods) // 8)
        prices = prices[rows.firsts]
        return prices / (np.abs(prices).sum() or 1)

    def _first_columns(self) -> list[Column]:
        """Those remembered, and at least one for each buyer, unless the market is refuted on the way."""
        columns = self.known or self._in_turn()
        while not (self.step or self.effort.exhausted):
            columns += self._shop(self.centre)[0]
            if len({place for place, _ in columns}) == len(self.counts):
                break
            self.width *= 8
            if self.width > _WIDEST:
                self.effort = Effort(0)
        return columns

    def _in_turn(self) -> list[Column]:
        """A bundle for each buyer, while goods get dearer as they are taken. That spreads like buyers out."""
        market, columns = self.market, []
        unit = self.scale // max(1, len(market.most))
        prices = (tariff := self.rows.whole(self.centre, self.scale)).prices
        for good in self.rows.wanted:
            if good < len(prices):
                prices[good] -= unit * market.least[good] // max(1, market.most[good])
        for place, shopper in enumerate(self.shoppers):
            own = tariff.to(shopper, self.effort)
            for goods in shopper.cheapest(own, None, _FIRST_WIDTH, self.effort).bundles[-1:]:
                columns.append((place, goods))
                for good in goods:
                    prices[good] += unit * min(shopper.buyer.count, market.most[good]) // market.most[good]
        return columns

    def _better_columns(self, duals: Floats) -> list[Column]:
        """Bundles that would lower the excess. There are none once the market is refuted."""
        prices = self.rows.prices(duals)
        listed, worth = prices.tolist(), duals[: len(self.counts)].tolist()
        while self.width <= _WIDEST:
            for leaning in _LEANINGS:
                below = None if leaning else [round(w * self.scale) for w in worth]
                columns, exact = self._shop(leaning * self.centre + (1 - leaning) * prices, below)
                if self.step or self.effort.exhausted:
                    return []
                gains = [worth[column[0]] - self.rows.cost(column, listed) for column in columns]
                if max(gains, default=0) > TOLERANCE:
                    return [column for column, gain in zip(columns, gains, strict=True) if gain > TOLERANCE]
            if exact:
                break
            self.width *= 8
        return []

    def _shop(self, trial: Floats, below: list[int] | None = None) -> tuple[list[Column], bool]:
        """Each buyer's cheapest bundles, and whether they are exactly that. The prices may refute."""
        tariff, effort = self.rows.whole(trial, self.scale), self.effort
        columns: list[Column] = []
        answers = []
        for place, shopper in enumerate(self.shoppers):
            prices, beaten = tariff.to(shopper, effort), below[place] if below else None
            answers.append(answer := shopper.cheapest(prices, beaten, self.width, effort))
            if effort.exhausted:
                return columns, False
            if answer.exact and not answer.bundles and answer.cost > sum(map(abs, prices)):
                self.step = refutation_by_one(self.market, shopper, place, effort)
                return [], True
            columns += [(place, goods) for goods in self._offers(shopper, answer, prices, beaten)]
        costs = [answer.cost for answer in answers]
        if (surplus := tariff.surplus(self.market, costs)) > 0:
            self.step = refutation(self.market, self.shoppers, tariff, costs, self.width, effort)
        if surplus > self.centre_surplus:
            self.centre, self.centre_surplus = trial, surplus
        return columns, all(answer.exact for answer in answers)

    def _offers(
        self, shopper: Shopper, answer: Cheapest, prices: Sequence[int], below: int | None
    ) -> list[Bundle]:
        offers, taken = answer.bundles[-_OFFERS:], list[int]()
        for _ in range(min(shopper.buyer.count, _OFFERS) - 1):
            if answer.bundles and answer.bundles[-1]:
                taken += answer.bundles[-1]
                answer = shopper.cheapest(prices, below, _FIRST_WIDTH, self.effort, without=taken)
                offers += answer.bundles[-1:]
        return offers

    def _memory(self, used: list[tuple[float, Column]], rows: int) -> Memory:
        """The columns in use, and those that are nearest to their buyer's cheapest."""
        prices = self.centre.tolist()
        costs = {column: self.rows.cost(column, prices) for column in self.columns}
        lowest = [np.inf] * len(self.counts)
        for (place, _), cost in costs.items():
            lowest[place] = min(lowest[place], cost)
        near = sorted(costs, key=lambda column: costs[column] - lowest[column[0]])[: _KEPT_FOR_A_ROW * rows]
        self.effort.spend(2 * len(costs))
        return Memory(list(dict.fromkeys([column for _, column in used] + near)), self.centre)
