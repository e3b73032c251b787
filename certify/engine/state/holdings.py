"""An allocation that is being changed. Floats suggest each change, and whole numbers decide on it."""

from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import chain
from operator import ge
from typing import Any

import numpy as np

from certify.checker.rules import NO_GOODS
from certify.engine.state.aims import Aim, Total
from certify.model.instance import Bundles, Indices
from certify.model.problem import Flags, Problem

NOBODY = -1
"""The owner of a spare copy. Tables with a row for each agent have a last one for nobody."""

Transfers = Mapping[int, int]
"""Copies, and their new owners."""


class Holdings:
    """Who has which copy, without the promised goods. Copy `c` is of `goods[c]`, and belongs to `owner[c]`.

    Each good that has a copy to spare is listed with a spare one. If no good has a second copy, copy `g` is
    good `g`. `worth` is exact; each agent's score, and the score of each copy to its owner, are floats.
    """

    def __init__(self, aim: Aim, agents: Indices, goods: Indices) -> None:
        """Each of these agents has the good beside her. No good may pass its most copies."""
        self.aim, self.problem = aim, (problem := aim.problem)
        self.load = np.bincount(agents, minlength=problem.count + 1)
        self.used = np.bincount(goods, minlength=problem.size)
        spare = np.flatnonzero(self.used < np.maximum(problem.most_copies, 1))
        listed = np.concatenate([goods, spare])
        order = listed.argsort(kind="stable")
        self.goods: Indices = listed[order]
        self.owner: Indices = np.concatenate([agents, np.full(len(spare), NOBODY)])[order]
        self.has = np.zeros((problem.count + 1, problem.size), dtype=bool)
        self.has[agents, goods] = True
        self.clashing = np.zeros(self.has.shape, dtype=np.int32) if problem.rivals else None
        """For each agent and good, how many of her goods clash with it."""
        for agent, good in zip(agents.tolist(), goods.tolist(), strict=True) if problem.rivals else ():
            self._count_clashes(agent, good, 1)
        self.sums = problem.tallies.sums(agents, goods)
        worth = np.array(problem.base, dtype=problem.values.dtype)
        np.add.at(worth, agents, problem.values[agents, goods])
        self.worth: list[int] = worth.tolist()
        self.scores = np.array([aim.score(agent, value) for agent, value in enumerate(self.worth)] + [np.inf])
        self.held = aim.scores[self.owner, self.goods]

    @classmethod
    def of(cls, aim: Aim, bundles: Iterable[Iterable[int]]) -> "Holdings":
        lists = [list(goods) for goods in bundles]
        agents = np.arange(len(lists)).repeat([len(goods) for goods in lists])
        return cls(aim, agents, np.fromiter(chain.from_iterable(lists), dtype=np.intp))

    def copy(self, aim: Aim | None = None) -> "Holdings":
        return Holdings(aim or self.aim, *self.pairs)

    @property
    def pairs(self) -> tuple[Indices, Indices]:
        """The owner and the good of each copy that is held."""
        held = self.owner != NOBODY
        return self.owner[held], self.goods[held]

    @property
    def bundles(self) -> Bundles:
        return tuple(tuple(np.flatnonzero(row).tolist()) for row in self.has[:-1])

    def rank(self, aim: Aim) -> Any:
        """Of two allocations, the one with the greater rank is better."""
        bonus = 0 if aim.bonus is None else int(aim.bonus[self.pairs].sum())
        return all(map(ge, self.worth, aim.floors)), bonus, aim.rank(enumerate(self.worth))

    def obey(self) -> bool:
        problem, held, load = self.problem, self.pairs, self.load[:-1]
        return bool(
            (problem.open[held].all() and self.has.sum() == len(held[0]))
            and (self.clashing is None or not self.clashing[held].any())
            and ((problem.least_load <= load) & (load <= problem.most_load)).all()
            and ((problem.least_copies <= self.used) & (self.used <= problem.most_copies)).all()
            and problem.tallies.hold(self.sums)
        )

    def by_copy(self, row: Any) -> Any:
        """From an entry for each good to one for each copy."""
        return row if self.problem.single else row.take(self.goods)

    def may_add(self, agents: Any, goods: Any = slice(None), instead_of: int | None = None) -> Flags:
        """Whether these agents could add these goods, if their loads had room.

        For quotas, the copy that they come `instead_of` is not counted.
        """
        free = self.problem.open[agents, goods] & ~self.has[agents, goods]
        if tallies := self.problem.tallies:
            sums = (
                self.sums
                if instead_of is None
                else self.sums - tallies.sums(self.owner[[instead_of]], self.goods[[instead_of]])
            )
            free &= tallies.have_room(sums, agents, goods)
        return np.asarray(free if self.clashing is None else free & (self.clashing[agents, goods] == 0))

    def spare_copy(self, good: int) -> int:
        """There must be one."""
        return good if self.problem.single else int(((self.goods == good) & (self.owner == NOBODY)).argmax())

    def improve(self, transfers: Transfers) -> bool:
        """Make the transfers if they obey the rules and exact arithmetic shows the result to be better."""
        aim, after, bonus = self.aim, self._after(transfers), 0
        if aim.bonus is not None:
            goods = self.goods[copies := list(transfers)]
            bonus = (aim.bonus[list(transfers.values()), goods] - aim.bonus[self.owner[copies], goods]).sum()
        if (
            all(value >= min(aim.floors[agent], self.worth[agent]) for agent, value in after.items())
            and (bonus, aim.rank(after.items())) > (0, aim.rank((a, self.worth[a]) for a in after))
            and (self.problem.plain or self.permit(transfers))
        ):
            self.transfer(transfers)
            return True
        return False

    def transfer(self, transfers: Transfers) -> None:
        for agent, value in self._after(transfers).items():
            self.worth[agent], self.scores[agent] = value, self.aim.score(agent, value)
        moves = [(copy, self.owner.item(copy), self.goods.item(copy)) for copy in transfers]
        for _, giver, good in moves:
            self._register(giver, good, -1)
        for copy, _, good in moves:
            self._register(taker := transfers[copy], good, 1)
            self.owner[copy], self.held[copy] = taker, self.aim.scores[taker, good]
        for _, giver, good in moves:
            spare = giver == NOBODY and self.used[good] < self.problem.most_copies[good]
            if spare and np.count_nonzero(self.goods == good) == self.used[good]:
                self.goods, self.owner = np.append(self.goods, good), np.append(self.owner, NOBODY)
                self.held = np.append(self.held, 0.0)

    def _register(self, agent: int, good: int, change: int) -> None:
        if agent != NOBODY:
            self.has[agent, good] = change > 0
            self.load[agent] += change
            self.used[good] += change
            self._count_clashes(agent, good, change)
            if tallies := self.problem.tallies:
                self.sums[tallies.index[:, agent, good]] += change * tallies.size[:, agent, good]

    def _count_clashes(self, agent: int, good: int, change: int) -> None:
        if self.clashing is not None and good in self.problem.rivals:
            self.clashing[agent, list(self.problem.rivals[good])] += change

    def _changes(self, transfers: Transfers) -> list[tuple[int, int, int]]:
        """Each agent who gives (-1) or takes (1), with the good."""
        return [
            (agent, self.goods.item(copy), sign)
            for copy, taker in transfers.items()
            for agent, sign in ((self.owner.item(copy), -1), (taker, 1))
            if agent != NOBODY
        ]

    def _after(self, transfers: Transfers) -> dict[int, int]:
        """The new worth of each agent who gives or takes."""
        after: dict[int, int] = {}
        for agent, good, sign in self._changes(transfers):
            after[agent] = after.get(agent, self.worth[agent]) + sign * self.problem.values.item(agent, good)
        return after

    def permit(self, transfers: Transfers) -> bool:
        """Whether holdings that obey the rules would still do so after the transfers."""
        problem, used, moves = self.problem, Counter[int](), self._changes(transfers)
        changes: dict[int, Counter[int]] = {}
        for agent, good, sign in moves:
            changes.setdefault(agent, Counter())[good] += sign
            used[good] += sign
        if (tallies := problem.tallies) and moves:
            agents, goods, signs = np.array(moves).T
            made, undone = (tallies.sums(agents[signs == s], goods[signs == s]) for s in (1, -1))
            if not tallies.hold(self.sums + made - undone):
                return False
        for agent, change in changes.items():
            if not problem.least_load[agent] <= self.load[agent] + change.total() <= problem.most_load[agent]:
                return False
            for good in +change:
                rivals = problem.rivals.get(good, NO_GOODS)
                clashes = 0 if self.clashing is None else self.clashing[agent, good]
                clashes += sum(change[other] for other in rivals.intersection(change))
                if clashes or change[good] + self.has[agent, good] > 1 or not problem.open[agent, good]:
                    return False
        return all(self.used[good] + change >= problem.least_copies[good] for good, change in used.items())


def obeys(problem: Problem, bundles: Bundles) -> bool:
    """Whether these bundles, promised goods included, obey the rules, if there are any."""
    if problem.instance.rules is None:
        return True
    earned = problem.without_promises(bundles)
    whole = problem.with_promises(earned) == tuple(tuple(sorted(goods)) for goods in bundles)
    return whole and Holdings.of(Total(problem, problem.lowest), earned).obey()
