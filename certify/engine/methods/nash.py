"""The greatest Nash welfare of a small instance, by branch and bound in whole numbers."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations
from operator import mul

import numpy as np

from certify.checker.rules import NO_GOODS
from certify.engine.methods.climbing import climb_from_the_best
from certify.engine.state.aims import Nash
from certify.engine.state.holdings import Holdings
from certify.engine.state.record import Record
from certify.model.effort import Effort

MOST_AGENTS, MOST_GOODS = 12, 40
"""Past these, no effort that anyone would wait for ends the search."""
_PRECISION = 1 << 20
"""Of the agents' weights."""


def greatest_product(record: Record, effort: Effort) -> None:
    """Try each set of agents who might be served, the largest first. If that ends, the best is proved."""
    if not isinstance(aim := record.aim, Nash):
        return
    problem = record.problem
    bound = [agent for agent, floor in enumerate(aim.floors) if floor]
    free = [agent for agent, floor in enumerate(aim.floors) if not floor and problem.tops[agent]]
    goods = np.flatnonzero(problem.values.any(axis=0) | problem.demanding).tolist()
    if len(goods) > MOST_GOODS:
        return
    climb_from_the_best(record, effort.half())  # a good allocation prunes the search
    for size in range(len(free), -1, -1):
        if len(bound) + size < sum(map(bool, record.best.worth)):
            break
        for chosen in combinations(free, size):
            if bound or chosen:
                record.offer(_Search(record.best, aim, sorted((*bound, *chosen)), goods, effort).run())
            if effort.exhausted:
                return
    record.proved_best = aim


class _Search:
    """Among the allocations that give each of `served` something of value, is one better than `best`?

    Weigh the agents' values so that they are about equal in the best so far. The goods left can add at most
    their highest weighted values, and for a given sum a product is greatest when its factors are level. An
    agent with an exponent of k counts as k factors.
    """

    def __init__(
        self, best: Holdings, aim: Nash, served: list[int], goods: list[int], effort: Effort
    ) -> None:
        problem = self.problem = aim.problem
        self.best, self.aim, self.served, self.effort = best, aim, served, effort
        rows = problem.values.tolist()
        usual = {agent: best.worth[agent] or problem.tops[agent] for agent in served}
        scale = _PRECISION * max(usual.values())
        self.weights = [scale // usual[agent] if agent in usual else 0 for agent in range(len(rows))]
        columns = {g: [w * row[g] for w, row in zip(self.weights, rows, strict=True)] for g in goods}
        self.goods = sorted(goods, key=lambda good: (-max(columns[good]), columns[good]))
        self.columns = [columns[good] for good in self.goods]
        self.least, self.most = problem.least_copies.tolist(), problem.most_copies.tolist()
        self.least_load, self.most_load = problem.least_load.tolist(), problem.most_load.tolist()
        self.keen = [self._keen(good, columns[good]) for good in self.goods]
        self.floors = [w * max(1, floor) for w, floor in zip(self.weights, aim.floors, strict=True)]
        self.to_each, self.to_all = [[0] * len(rows)], [0]
        for good, column in zip(self.goods[::-1], self.columns[::-1], strict=True):
            self.to_each.insert(0, [a + b for a, b in zip(self.to_each[0], column, strict=True)])
            counted = sorted(map(mul, column, aim.exponents), reverse=True)
            self.to_all.insert(0, self.to_all[0] + sum(counted[: self.most[good]]))
        self.worth, self.factors = [0] * len(rows), sum(aim.exponents[agent] for agent in served)
        self.bundles: list[list[int]] = [[] for _ in rows]
        self.to_beat = self._to_beat()
        effort.spend(50 + 2 * len(rows) * len(goods))

    def run(self) -> Holdings:
        self._give(0)
        return self.best

    def _keen(self, good: int, column: Sequence[int]) -> list[int]:
        """Who may come to have this good, the keenest first."""
        agents = [
            a for a, v in enumerate(column) if v or (self.problem.demanding and self.problem.open[a, good])
        ]
        return sorted(agents, key=lambda agent: -column[agent])

    def _to_beat(self) -> int:
        """The product of weighted values that must be beaten."""
        count, product = self.aim.rank(enumerate(self.best.worth))
        if count < len(self.served):
            return 0
        units, powers = self.problem.instance.units, self.aim.exponents
        return int(product * math.prod((self.weights[a] / units[a]) ** powers[a] for a in self.served))

    def _give(self, place: int) -> None:
        if not self.effort.spend(6 + len(self.served) + self.factors // 8) or not self._hopeful(place):
            return
        if place == len(self.goods):
            if (found := Holdings.of(self.aim, self.bundles)).obey():  # the search knows nothing of quotas
                self.best = found
                self.to_beat = self._to_beat()
            self.effort.spend(100)
            return
        good, column = self.goods[place], self.columns[place]
        for takers in self._takers(place):
            for agent in takers:
                self.worth[agent] += column[agent]
                self.bundles[agent].append(good)
            self._give(place + 1)
            for agent in takers:
                self.worth[agent] -= column[agent]
                self.bundles[agent].pop()
            if self.effort.exhausted:
                return

    def _takers(self, place: int) -> Iterator[tuple[int, ...]]:
        """Where no load or clash can make a good a hindrance, as many copies as possible are given."""
        good, keen = self.goods[place], self.keen[place]
        if not self.problem.unhindered:
            rivals = self.problem.rivals.get(good, NO_GOODS)
            keen = [
                a
                for a in keen
                if len(self.bundles[a]) < self.most_load[a] and rivals.isdisjoint(self.bundles[a])
            ]
        most = min(self.most[good], len(keen))
        for size in range(most, max(self.least[good], most if self.problem.unhindered else 0) - 1, -1):
            yield from combinations(keen, size)

    def _hopeful(self, place: int) -> bool:
        worth, floors, rest = self.worth, self.floors, self.to_each[place]
        if self.problem.demanding:
            left = len(self.goods) - place
            if any(len(goods) + left < n for goods, n in zip(self.bundles, self.least_load, strict=True)):
                return False
        lows, product, powers = [], 1, self.aim.exponents
        for agent in self.served:
            if worth[agent] + rest[agent] < floors[agent]:
                return False
            product *= (worth[agent] + rest[agent]) ** powers[agent]
            lows.append((max(worth[agent], floors[agent]), powers[agent]))
        total, factors = sum(map(mul, worth, powers)) + self.to_all[place], self.factors
        if product <= self.to_beat or sum(low * power for low, power in lows) > total:
            return False
        lows.sort()
        product = 1
        while lows[-1][0] * factors > total:
            low, power = lows.pop()
            product, total, factors = product * low**power, total - low * power, factors - power
        return bool(product * total**factors > self.to_beat * factors**factors)
