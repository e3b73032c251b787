"""From ranks back to real goods, and the goods that are left over."""

import heapq
from collections.abc import Mapping, Sequence
from fractions import Fraction

import numpy as np

from certify.algorithms.board import Ranks
from certify.model.instance import Bundles, Indices, Instance


class _Shelf:
    """The goods not yet taken, from which any agent can take her best."""

    def __init__(self, order: Indices, taken: Bundles = ()) -> None:
        self.order = order
        self.there = np.ones(order.shape[1], dtype=bool)
        self.there[[good for bundle in taken for good in bundle]] = False
        self.skipped = [0] * len(order)

    def best(self, agent: int) -> int:
        """Her best remaining good; there must be one. Her list is scanned in growing blocks."""
        order, place, block = self.order[agent], self.skipped[agent], 16
        while not self.there[order[place]]:
            flags = self.there[order[place : place + block]]
            step = int(flags.argmax())
            place += step if flags[step] else block
            block *= 4
        self.skipped[agent] = place
        return int(order[place])

    def take(self, good: int) -> None:
        self.there[good] = False


def pick(instance: Instance, bundles: Mapping[int, Ranks], *, chores: bool = False) -> Bundles:
    """The picking sequence of Barman and Krishnamurthy: rank by rank, its holder takes her best good.

    At rank r at most r goods are gone, so she gets one at least as good as her r-th best. The ranks of
    chores count from the dearest, so their sequence begins with the last.
    """
    shelf = _Shelf(instance.order[:, ::-1] if chores else instance.order)
    picked: list[list[int]] = [[] for _ in instance.agents]
    turns = ((rank, agent) for agent, ranks in bundles.items() for rank in ranks)
    for rank, agent in sorted(turns, reverse=chores):
        if rank < len(instance.goods):
            picked[agent].append(shelf.best(agent))
            shelf.take(picked[agent][-1])
    return tuple(tuple(sorted(goods)) for goods in picked)


def hand_out_leftovers(instance: Instance, bundles: Bundles, uppers: Sequence[int]) -> Bundles:
    """Give away every other good. Whoever is worst off takes her best, for as long as she values one.

    First come those below their share's upper bound, then those with nothing of value, then the rest;
    an agent whose share is 0 is measured against her proportional share. Goods that nobody values go to
    those with the fewest goods.
    """
    shelf = _Shelf(instance.order, bundles)
    result = [list(goods) for goods in bundles]
    worth = instance.worth(bundles)
    count = len(result)
    yardsticks = [
        upper or Fraction(int(row.sum()), count) for upper, row in zip(uppers, instance.values, strict=True)
    ]

    def place(agent: int) -> tuple[int, int, int]:
        group = 0 if worth[agent] < uppers[agent] else 1 if worth[agent] == 0 else 2
        return group, (worth[agent] << 64) // yardsticks[agent], agent

    queue = sorted(place(agent) for agent in range(count) if yardsticks[agent])
    left = int(shelf.there.sum())
    while queue and left:
        agent = heapq.heappop(queue)[-1]
        good = shelf.best(agent)
        if value := int(instance.values[agent, good]):
            shelf.take(good)
            result[agent].append(good)
            worth[agent] += value
            left -= 1
            heapq.heappush(queue, place(agent))
    sizes = sorted((len(goods), agent) for agent, goods in enumerate(result))
    for good in np.flatnonzero(shelf.there).tolist():
        size, agent = sizes[0]
        result[agent].append(good)
        heapq.heapreplace(sizes, (size + 1, agent))
    return tuple(tuple(sorted(goods)) for goods in result)
