"""An allocation that is being changed, and the terms that it must keep."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from certify.checker.rules import NO_GOODS, Goods
from certify.model.instance import Bundles, Floats, Indices, Instance, Integers

Flags = NDArray[np.bool_]

NOBODY = -1
"""The holder of a spare copy."""


@dataclass(frozen=True, eq=False)
class Terms:
    """An instance as arrays, once the promised goods are given. A closed good is worth 0 in `values`."""

    values: Integers
    units: tuple[Fraction, ...]
    open: Flags
    least_load: Indices
    most_load: Indices
    least_copies: Indices
    most_copies: Indices
    rivals: dict[int, Goods]

    @cached_property
    def tops(self) -> list[int]:
        """Each agent's highest value."""
        return list(self.values.max(axis=1, initial=0).tolist())

    @cached_property
    def scores(self) -> Floats:
        """Values as parts of their agent's highest. A positive value stays positive."""
        tops = np.array([top or 1 for top in self.tops], dtype=self.values.dtype)
        scores = np.asarray(self.values / tops[:, None], dtype=np.float64)
        return scores if self.values.dtype != object else np.maximum(scores, 1e-100 * (self.values > 0))

    @cached_property
    def demanding(self) -> bool:
        """Whether somebody may have to take a good that she does not value."""
        return bool((self.least_load > 0).any() or (self.least_copies > 0).any())

    def clash(self, goods: Indices, others: Indices) -> Flags:
        """A table of whether each of `goods` clashes with each of `others`."""
        table = np.zeros((len(goods), self.values.shape[1]), dtype=bool)
        for row, good in enumerate(goods.tolist()):
            table[row, list(self.rivals.get(good, NO_GOODS))] = True
        return table[:, others]


def terms_of(instance: Instance) -> Terms:
    count, size = instance.values.shape
    opened = np.ones((count, size), dtype=bool)
    if instance.rules is None:
        ranges: Sequence[Any] = ([0] * count, [size] * count, [0] * size, [1] * size)
        return Terms(instance.values, instance.units, opened, *_arrays(ranges), {})
    market = instance.market
    ranges = ([b.least for b in market.buyers], [b.most for b in market.buyers], market.least, market.most)
    for agent, buyer in enumerate(market.buyers):
        opened[agent, list(buyer.closed) if buyer.most > 0 else slice(None)] = False
    opened[:, [good for good, most in enumerate(market.most) if most <= 0]] = False
    values = np.where(opened, instance.values, 0)
    return Terms(values, instance.units, opened, *_arrays(ranges), dict(market.rivals))


def _arrays(ranges: Sequence[Any]) -> tuple[Indices, Indices, Indices, Indices]:
    first, second, third, fourth = (np.array(side, dtype=np.int64) for side in ranges)
    return first, second, third, fourth


class Holdings:
    """Who has what, without the promised goods. `worth` is exact, in each agent's units."""

    def __init__(self, terms: Terms, bundles: Iterable[Iterable[int]]) -> None:
        self.terms = terms
        count, size = terms.values.shape
        pairs = [(agent, good) for agent, goods in enumerate(bundles) for good in goods]
        self.holders, self.goods = np.array(pairs, dtype=np.intp).reshape(-1, 2).T.copy()
        """The holder and the good of each copy that is held."""
        self.has = np.zeros((count, size), dtype=bool)
        self.has[self.holders, self.goods] = True
        self.load = np.bincount(self.holders, minlength=count)
        self.used = np.bincount(self.goods, minlength=size)
        worth = np.zeros(count, dtype=terms.values.dtype)
        np.add.at(worth, self.holders, terms.values[self.holders, self.goods])
        self.worth: list[int] = worth.tolist()
        self.clashing = np.zeros((count, size), dtype=np.int32)
        """For each agent and good, how many of her goods clash with it."""
        for agent, good in pairs if terms.rivals else ():
            self.clashing[agent, list(terms.rivals.get(good, NO_GOODS))] += 1

    @property
    def bundles(self) -> Bundles:
        bundles: list[list[int]] = [[] for _ in self.worth]
        for good, agent in sorted(zip(self.goods.tolist(), self.holders.tolist(), strict=True)):
            bundles[agent].append(good)
        return tuple(map(tuple, bundles))

    def obey(self) -> bool:
        terms, held = self.terms, (self.holders, self.goods)
        return bool(
            (terms.open[held].all() and not self.clashing[held].any() and self.has.sum() == len(self.goods))
            and ((terms.least_load <= self.load) & (self.load <= terms.most_load)).all()
            and ((terms.least_copies <= self.used) & (self.used <= terms.most_copies)).all()
        )

    def takers(self, good: int) -> Flags:
        """Who may add this good to hers."""
        free = self.terms.open[:, good] & ~self.has[:, good] & (self.clashing[:, good] == 0)
        return np.asarray(free & (self.load < self.terms.most_load))

    def move(self, good: int, giver: int, taker: int) -> None:
        """One copy changes hands. Either may be NOBODY."""
        if giver == NOBODY:
            self.holders, self.goods = np.append(self.holders, taker), np.append(self.goods, good)
        else:
            place = np.flatnonzero((self.goods == good) & (self.holders == giver))[0]
            self.holders[place] = taker
            if taker == NOBODY:
                self.holders, self.goods = np.delete(self.holders, place), np.delete(self.goods, place)
        for agent, change in ((giver, -1), (taker, 1)):
            if agent != NOBODY:
                self.has[agent, good] = change > 0
                self.load[agent] += change
                self.used[good] += change
                self.worth[agent] += change * self.terms.values.item(agent, good)
                if good in self.terms.rivals:
                    self.clashing[agent, list(self.terms.rivals[good])] += change


def obeys(instance: Instance, bundles: Bundles) -> bool:
    """Whether these bundles, promised goods included, obey the instance's rules, if it has any."""
    if instance.rules is None:
        return True
    earned = without_promises(instance, bundles)
    whole = with_promises(instance, earned) == tuple(tuple(sorted(goods)) for goods in bundles)
    return whole and Holdings(terms_of(instance), earned).obey()


def without_promises(instance: Instance, bundles: Bundles) -> Bundles:
    if instance.rules is None:
        return bundles
    pairs = zip(bundles, instance.rules.promised, strict=True)
    return tuple(tuple(good for good in goods if good not in promised) for goods, promised in pairs)


def with_promises(instance: Instance, bundles: Bundles) -> Bundles:
    if instance.rules is None:
        return bundles
    pairs = zip(bundles, instance.rules.promised, strict=True)
    return tuple(tuple(sorted((*goods, *promised))) for goods, promised in pairs)
