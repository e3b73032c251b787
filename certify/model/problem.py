"""An instance as the allocator sees it: arrays, with the promised goods already given."""

from collections.abc import Iterable, Sequence
from copy import copy
from dataclasses import replace
from functools import cached_property
from operator import add

import numpy as np

from certify.checker.market import Market, after_promises
from certify.checker.rules import no_rules
from certify.model.instance import Bundles, Instance
from certify.model.tallies import Flags, Tallies

__all__ = ["Flags", "Problem"]


class Problem:
    """What is left to divide. An instance without rules is the case in which nothing here binds.

    A good is *open* to an agent if she may get a copy of it, and is worth 0 to her in `values` if not.
    Rules that cannot bind are dropped: a load that no bundle could pass becomes the number of goods, and
    clashes go if nobody has room for two goods. A most load or most copies below 0 is a broken promise.

    More is always better in `values`: a chore is worth its cost times `sign`, which is then -1.
    """

    def __init__(self, instance: Instance) -> None:
        self.instance, self.count, self.size = instance, len(instance.agents), len(instance.goods)
        self.rules = instance.rules or no_rules(self.count, self.size)
        left = after_promises([()] * self.count, self.rules)
        self.least_copies = np.maximum(np.array(left.least, dtype=np.int64), 0)
        self.most_copies = np.array(left.most, dtype=np.int64)
        self.open: Flags = np.tile(self.most_copies > 0, (self.count, 1))
        for row, buyer in zip(self.open, left.buyers, strict=True):
            row[list(buyer.closed)] = False
        loads = np.array([(buyer.least, buyer.most) for buyer in left.buyers], dtype=np.int64)
        self.least_load = np.maximum(loads[:, 0], 0)
        self.most_load = np.where(loads[:, 1] < self.open.sum(axis=1), loads[:, 1], self.size)
        self.open[self.most_load <= 0] = False
        self.rivals = left.rivals if loads[:, 1].max() > 1 else {}

        self.tallies = Tallies(self.rules.quotas, left.tallies, self.open)
        self.caps = [buyer.caps for buyer in left.buyers]
        """For each agent, the quotas that limit one bundle of hers."""

        self.sign, self.chores = self.rules.sign, self.rules.chores
        self.table = instance if self.open.all() else replace(instance, values=instance.values * self.open)
        """The same pairs as the user states them, with their `order` and `descending`."""
        self.values = -self.table.values if self.chores else self.table.values
        self.base = (
            [-cost for cost in instance.worth(list(map(list, self.rules.promised)))]
            if self.chores
            else [0] * self.count
        )
        """What each agent is worth before she gets anything: promised chores count against her."""

        self.single = bool((self.most_copies <= 1).all())
        """Whether no good has a second copy."""
        self.one_each = bool((np.minimum(self.most_load, self.open.sum(axis=1)) <= 1).all())
        """Whether nobody can have a second good."""
        self.demanding = bool(
            self.least_load.any() or self.least_copies.any() or (self.tallies.least > 0).any()
        )
        """Whether somebody may have to take a good that she does not value."""
        self.entangled = bool(self.rivals or self.tallies or any(self.caps))
        """Whether there are clashes or quotas, so that meeting the rules is more than a flow."""
        self.unhindered = not self.entangled and bool((self.most_load == self.size).all())
        """Whether having one good never keeps an agent from taking another."""
        forced = self.least_load.any() or (self.least_copies.any() and not self.chores)
        self.plain = self.single and self.unhindered and not forced and bool(self.open.all())
        """Whether any agent may have any goods, or any chores, and each has one copy."""
        average = self.size / self.count
        roomy = (self.most_load >= min(self.size, 1.5 * average)) & (self.least_load <= average / 2)
        self.loose = self.single and not self.entangled and bool(roomy.all())
        """Whether loads are far from the average bundle, so that a search may ignore them and check later."""

    @cached_property
    def market(self) -> Market:
        """The same in the checker's terms, for proofs by prices. Its lists take far more memory."""
        return after_promises(self.instance.values.tolist(), self.rules)

    @cached_property
    def tops(self) -> list[int]:
        """Each agent's highest value, or cost."""
        return list(self.table.values.max(axis=1, initial=0).tolist())

    @cached_property
    def lowest(self) -> list[int]:
        """What each agent has at the very worst. As floors, these ask for nothing."""
        return list(map(add, self.base, self.values.sum(axis=1).tolist())) if self.chores else self.base

    @cached_property
    def valued_copies(self) -> int:
        """How many copies could each go to somebody who values it."""
        return int(np.minimum(np.count_nonzero(self.values, axis=0), self.most_copies).sum())

    @property
    def promises_hold(self) -> bool:
        """Whether the promised goods, by themselves, break no rule."""
        return bool(self.most_load.min() >= 0 and self.most_copies.min(initial=0) >= 0)

    def with_one_each(self, floors: Sequence[int]) -> "Problem":
        """The same, if nobody gets a second good. Each agent's floor then only rules pairs out."""
        other, least = copy(self), np.array(floors, dtype=self.values.dtype)
        other.open = self.open & (self.values >= least[:, None])
        other.least_load, other.most_load = (
            np.maximum(self.least_load, least > 0),
            np.minimum(self.most_load, 1),
        )
        other.one_each, other.demanding, other.unhindered, other.plain = True, True, False, False
        return other

    def wasting_nothing(self) -> "Problem":
        """The same, if each good that is open to somebody must be given out."""
        other = copy(self)
        other.least_copies = np.maximum(self.least_copies, self.open.any(axis=0))
        other.demanding, other.plain = True, False
        return other

    def without_promises(self, bundles: Iterable[Iterable[int]]) -> Bundles:
        pairs = zip(bundles, self.rules.promised, strict=True)
        return tuple(tuple(good for good in goods if good not in promised) for goods, promised in pairs)

    def with_promises(self, bundles: Iterable[Iterable[int]]) -> Bundles:
        pairs = zip(bundles, self.rules.promised, strict=True)
        return tuple(tuple(sorted((*goods, *promised))) for goods, promised in pairs)
