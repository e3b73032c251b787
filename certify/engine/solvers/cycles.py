"""Flows in exact arithmetic: an allocation is the best for a sum over pairs if no cycle of changes gains.

The graph has a node for each agent and each good, and a hub. An agent may take a good, and a good may leave
an agent. The hub gives an agent a further good, or takes one from her, and likewise with a good's copies, as
far as loads and copies allow. Bellman and Ford's search for longest paths then ends, or meets a cycle that
gains.

A gain is a *level*, which adds up, and for Nash welfare a *factor*, which multiplies and decides ties.
"""

import math
from collections import deque

import numpy as np

from certify.engine.state.aims import Aim, Nash, Total
from certify.model.effort import Effort
from certify.model.instance import FAST_TOTAL, Indices, Integers
from certify.model.problem import Flags


def cancel_cycles(aim: Aim, has: Flags, effort: Effort) -> bool:
    """Change `has` until no cycle gains, and say whether that was reached. Clashes and floors are ignored.

    The aim is the total, or Nash welfare where nobody may have two goods.
    """
    problem, levels = aim.problem, _levels(aim)
    load, used = has.sum(axis=1), has.sum(axis=0)
    if (load < problem.least_load).any() or (load > problem.most_load).any() or (has & ~problem.open).any():
        return False
    if (used < problem.least_copies).any() or (used > problem.most_copies).any():
        return False
    while cycle := _Paths(aim, levels, has).cycle(effort):
        for first, second in zip(cycle, cycle[1:] + cycle[:1], strict=True):
            agent, good = sorted((first, second))
            if good < problem.count + problem.size:
                has[agent, good - problem.count] ^= True
    return cycle is not None


def _levels(aim: Aim) -> Integers:
    """Each pair's bonus, scaled to outweigh all else, plus its value; for Nash welfare, plus 1 if valued."""
    problem = aim.problem
    factors = aim.factors if isinstance(aim, Total) else [1] * problem.count
    values = problem.values if isinstance(aim, Total) else (problem.values > 0).astype(np.int64)
    longest = 2 * (problem.count + problem.size + 1)
    scale = longest * max(1, *map(int.__mul__, problem.tops, factors)) if isinstance(aim, Total) else longest
    highest = scale * (1 if aim.bonus is None else 1 + int(np.abs(aim.bonus).max(initial=0)))
    kind = np.int64 if max(highest, *factors) * longest < FAST_TOTAL else object
    levels: Integers = values.astype(kind) * np.array(factors, dtype=kind)[:, None]
    if aim.bonus is not None:
        levels += aim.bonus[:-1].astype(kind) * scale
    return levels


class _Paths:
    """The longest path found so far to each node, from anywhere: agents, then goods, then the hub."""

    def __init__(self, aim: Aim, levels: Integers, has: Flags) -> None:
        self.problem, self.levels, self.has = aim.problem, levels, has
        self.count, self.hub = len(has), sum(has.shape)
        self.load, self.used = has.sum(axis=1), has.sum(axis=0)
        self.level: Integers = np.zeros(self.hub + 1, dtype=levels.dtype)
        self.parent = np.full(self.hub + 1, -1)
        self.factor = np.ones((2, self.hub + 1), dtype=object) if isinstance(aim, Nash) else None
        """Numerators and denominators."""
        units = [unit.as_integer_ratio() for unit in aim.problem.instance.units]
        self.units = np.array(units, dtype=object).T
        self.powers = np.array(aim.exponents if isinstance(aim, Nash) else (), dtype=object)

    def cycle(self, effort: Effort) -> list[int] | None:
        """A cycle that gains; an empty list if there is none; None if the effort ends first."""
        queue, queued, scans = deque(range(self.hub + 1)), np.ones(self.hub + 1, dtype=bool), 0
        while queue:
            if not effort.spend(20 + len(self.used) // 50):
                return None
            queued[node := queue.popleft()] = False
            reached = self._scan(node)
            queue += reached[~queued[reached]].tolist()
            queued[reached] = True
            if (scans := scans + 1) % self.hub == 0 and (cycle := self._cycle_of_parents()):
                return cycle
        return []

    def _scan(self, node: int) -> Indices:
        """Lengthen the paths that leave this node, and return where they lead."""
        problem, count = self.problem, self.count
        if node == self.hub:
            ends = np.flatnonzero(np.append(self.load < problem.most_load, self.used > problem.least_copies))
            return self._lengthen(node, ends, None, 1)
        if node < count:
            goods = np.flatnonzero(problem.open[node] & ~self.has[node])
            reached = self._lengthen(node, count + goods, (np.full(len(goods), node), goods), 1)
            to_hub = self.load[node] > problem.least_load[node]
        else:
            agents = np.flatnonzero(self.has[:, node - count])
            reached = self._lengthen(node, agents, (agents, np.full(len(agents), node - count)), -1)
            to_hub = self.used[node - count] < problem.most_copies[node - count]
        return np.append(reached, self._lengthen(node, np.array([self.hub]), None, 1)) if to_hub else reached

    def _lengthen(
        self, node: int, ends: Indices, pairs: tuple[Indices, Indices] | None, sign: int
    ) -> Indices:
        """Follow arcs that make (1) or undo (-1) these pairs, or that gain nothing."""
        level = self.level[node : node + 1] + (sign * self.levels[pairs] if pairs else 0 * ends)
        better = level > self.level[ends]
        if self.factor is not None:
            near = np.flatnonzero(level >= self.level[ends])
            factor = self.factor[:, [node] * len(near)]
            if pairs:
                values = self.problem.values[pairs][near].astype(object)
                units = self.units[:, pairs[0][near]]
                factor *= (
                    np.where(values > 0, [values * units[0], units[1]], 1)[::sign]
                    ** self.powers[pairs[0][near]]
                )
            known = self.factor[:, ends[near]]
            better[near] |= factor[0] * known[1] > known[0] * factor[1]
            for end, (above, below) in zip(ends[better], factor[:, better[near]].T, strict=True):
                common = math.gcd(above, below)
                self.factor[:, end] = above // common, below // common
        self.level[ends[better]], self.parent[ends[better]] = level[better], node
        return np.asarray(ends[better])

    def _cycle_of_parents(self) -> list[int]:
        """Any cycle among the last arcs of the paths gains."""
        parents, visitor = self.parent.tolist(), [-1] * (self.hub + 1)
        for start in range(self.hub + 1):
            node = start
            while node >= 0 and visitor[node] < 0:
                visitor[node], node = start, parents[node]
            if node >= 0 and visitor[node] == start:
                cycle = [node]
                while parents[cycle[-1]] != node:
                    cycle.append(parents[cycle[-1]])
                return cycle
        return []
