"""How an agent sees the others' bundles, in exact arithmetic. Envy compares value per entitlement."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import chain
from typing import NamedTuple

import numpy as np

from certify.checker.market import after_promises
from certify.checker.rules import no_rules
from certify.model.instance import Instance, Integers
from certify.model.parts import Packer

WORK_ON_ALL_GOODS = 20_000
"""The steps allowed to find an agent's best bundle of all. More are slower, and exact more often."""


class Case(NamedTuple):
    """Her `own` bundle beside `theirs`, which is that of `other`. Both are in her units.

    The good `without` is already taken off `theirs`, or the chore off her `own`.
    """

    other: int
    own: int
    theirs: int
    without: int | None


class Comparison:
    """An allocation's bundles, with only the goods that count, laid end to end."""

    def __init__(self, instance: Instance, bundles: Sequence[Sequence[int]]) -> None:
        self.instance, self.count = instance, len(instance.agents)
        self.rules = instance.rules or no_rules(self.count, len(instance.goods))
        self.market = after_promises([()] * self.count, self.rules)
        self.copies = np.clip(np.array(self.market.most, dtype=np.int64), 0, self.count)
        self.worth = instance.worth(bundles)
        self.bundles = [
            sorted(set(goods) if self.rules.all_count else set(goods) - promised)
            for goods, promised in zip(bundles, self.rules.promised, strict=True)
        ]
        self.goods = np.fromiter(chain(*self.bundles), dtype=np.intp)
        self.lengths = np.array([len(goods) for goods in self.bundles])
        self.starts = self.lengths.cumsum() - self.lengths
        self.holders = np.repeat(np.arange(self.count), self.lengths)
        self.weights = np.array(self.rules.weights, dtype=object)

    def views(self) -> Iterator["View"]:
        return map(self.view, range(self.count))

    def view(self, agent: int) -> "View":
        return (_OfChores if self.rules.chores else _OfGoods)(self, agent)

    def by_bundle(self, operation: np.ufunc, values: Integers) -> Integers:
        """Reduce the values of `goods` to one for each bundle. An empty bundle has 0."""
        result, filled = np.zeros(self.count, dtype=values.dtype), self.lengths > 0
        if len(values):
            result[filled] = operation.reduceat(values, self.starts[filled])
        return result


class View(ABC):
    """One agent's. A `key` is "envy_free", "ef1" or "efx"."""

    def __init__(self, among: Comparison, agent: int) -> None:
        self.among, self.agent, self.own = among, agent, among.worth[agent]
        self.row: Integers = among.instance.values[agent]
        self.entitlement = Fraction(among.rules.weights[agent], sum(among.rules.weights))

    @abstractmethod
    def worth(self, other: int) -> int:
        """What the bundle of `other` is worth to her, or would cost her."""

    @abstractmethod
    def missed_part(self) -> Fraction | None:
        """Her proportional part, if her bundle is worse than that."""

    @abstractmethod
    def case(self, key: str, other: int) -> Case:
        """The two bundles as this property compares them."""

    @abstractmethod
    def _bounds(self, key: str) -> tuple[int, Integers]:
        """For `case`: her own value, and the most that each other's can be. Costs are negated."""

    def envies(self, case: Case) -> bool:
        return self.among.rules.sign * (self.scaled(case.theirs, case.other) - case.own) > 0

    def scaled(self, worth: int, other: int) -> Fraction:
        """What a bundle of this worth, held by `other`, comes to at her own entitlement."""
        weights = self.among.rules.weights
        return Fraction(worth * weights[self.agent], weights[other])

    def offences(self, key: str, *, worst_first: bool = False) -> Iterator[Case]:
        """The cases in which she envies, in input order unless the `worst_first` is asked for."""
        among, (own, bounds) = self.among, self._bounds(key)
        dues = own * among.weights // among.weights[self.agent] if among.rules.entitlements else own
        others = [other for other in np.flatnonzero(bounds > dues).tolist() if other != self.agent]
        if worst_first:
            others.sort(key=lambda other: self.scaled(int(bounds[other]), other), reverse=True)
        return filter(self.envies, (self.case(key, other) for other in others))


class _OfChores(View):
    """Every chore counts at its cost to her, whatever the rules."""

    @cached_property
    def costs(self) -> Integers:
        return self.among.by_bundle(np.add, self.row[self.among.goods])

    def worth(self, other: int) -> int:
        return int(self.costs[other])

    def missed_part(self) -> Fraction | None:
        pairs = zip(self.row.tolist(), self.among.rules.copies, strict=True)
        part: Fraction = self.entitlement * sum(cost * most for cost, (_, most) in pairs)
        return part if self.own > part else None

    def case(self, key: str, other: int) -> Case:
        hers = [chore for chore in self.among.bundles[self.agent] if self.row[chore]]
        if key == "envy_free" or not hers:
            return Case(other, self.own, self.worth(other), None)
        out = (max if key == "ef1" else min)(hers, key=self.row.__getitem__)
        return Case(other, self.own - int(self.row[out]), self.worth(other), out)

    def _bounds(self, key: str) -> tuple[int, Integers]:
        return -self.case(key, self.agent).own, -self.costs


class _OfGoods(View):
    """A bundle is worth as much as its best part that she may have."""

    def __init__(self, among: Comparison, agent: int) -> None:
        super().__init__(among, agent)
        buyer = among.market.buyers[agent]
        if among.instance.rules is not None:
            self.row = np.where((among.copies > 0) & (buyer.most > 0), self.row, 0)
            too_big = (good for sizes, room in buyer.caps for good, size in sizes.items() if size > room)
            self.row[[*buyer.closed, *too_big]] = 0
        self.load = max(0, buyer.most)
        self.packer = Packer(self.row, buyer, among.market.rivals)

    def worth(self, other: int) -> int:
        return self.packer.best(self.packer.ranked(self.among.bundles[other]))

    def missed_part(self) -> Fraction | None:
        """Her entitlement's part of the best copies that fit n times her load; at most her best bundle."""
        among = self.among
        if among.instance.rules is None:
            part = self.entitlement * int(self.row.sum())
            return part if self.own < part else None
        ranked = np.argsort(-self.row, kind="stable")[: np.count_nonzero(self.row)]
        held = np.diff(np.minimum(among.copies[ranked].cumsum(), among.count * self.load), prepend=0)
        part = self.entitlement * sum(map(int.__mul__, self.row[ranked].tolist(), held.tolist()))
        if self.own < part and self.packer.greedy(goods := ranked.tolist()) < part:
            part = min(part, Fraction(self.packer.best(goods, WORK_ON_ALL_GOODS // len(goods))))
        return part if self.own < part else None

    def case(self, key: str, other: int) -> Case:
        """For EF1, the first good whose removal ends her envy is as good as the best."""
        packer, ranked = self.packer, self.packer.ranked(self.among.bundles[other])

        def without(out: int | None) -> Case:
            return Case(other, self.own, packer.best([good for good in ranked if good != out]), out)

        if key == "envy_free" or not ranked:
            return without(None)
        if not packer.hindered(ranked):
            return without(ranked[0] if key == "ef1" else min(ranked, key=self.row.__getitem__))
        if key == "efx":
            return max(map(without, ranked)) if self.envies(whole := without(None)) else whole
        tried = []
        for case in map(without, ranked):
            if not self.envies(case):
                return case
            tried.append(case)
        return min(tried)

    def _bounds(self, key: str) -> tuple[int, Integers]:
        among, values, room = self.among, self.row[self.among.goods], self.packer.room
        if room < among.lengths.max():
            order = np.argsort(-values, kind="stable")
            values = values[order[np.argsort(among.holders[order], kind="stable")]]
            ranks = np.arange(len(values)) - among.starts[among.holders] - (key == "ef1")
            return self.own, among.by_bundle(np.add, np.where((ranks >= 0) & (ranks < room), values, 0))
        sums = among.by_bundle(np.add, values)
        if key == "envy_free":
            return self.own, sums
        removed = among.by_bundle(np.maximum, values)
        if key == "efx":
            removed = among.by_bundle(np.minimum, np.where(values > 0, values, removed[among.holders]))
        return self.own, sums - removed
