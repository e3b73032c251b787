"""Trades that help somebody at nobody's loss: gifts, swaps and cycles, of one good for at most one.

They are the cycles of a graph on the goods, with one more node for nothing. An edge from one node to another
means that somebody would give up the first for the second: an agent, or the stock of copies that nobody has.
Sets of nodes are integers, with a bit for each. A chore is a good of negative value.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import chain, islice, pairwise
from operator import or_
from random import Random
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from certify.checker.quotas import Quota
from certify.checker.rules import no_rules
from certify.model.instance import Bundles, Instance

MOST_GOODS = 10_000
"""The graph has a fixed random sample of this many goods, as its size grows with their square."""
MOST_PAIRS = 100_000_000
"""Of a good that is held and one that might replace it. Past this, each agent offers only her worst goods."""
MOST_CYCLES = 20
"""So many cycles are traced, to offer the shortest first."""

Mask = NDArray[np.bool_]


class Move(NamedTuple):
    """An agent's part in a trade. None is nothing."""

    agent: int
    gives: int | None
    takes: int | None


class _Offer(NamedTuple):
    """The nodes that would do in place of one, and those that are better. The stock is the agent None."""

    agent: int | None
    enough: int
    better: int


class _Tally:
    """A quota, and how far the allocation has filled it. The last of its `sizes` is that of nothing."""

    def __init__(self, quota: Quota, bundles: Bundles, size: int) -> None:
        self.quota, self.agents, self.bundles = quota, frozenset(quota.agents), bundles
        self.sizes = np.zeros(size + 1, dtype=np.int64)
        self.sizes[list(quota.sizes)] = list(quota.sizes.values())
        held = np.fromiter(chain(*(bundles[agent] for agent in quota.agents)), dtype=np.intp)
        self.by_good = np.bincount(held, minlength=size + 1) * self.sizes

    def allows(self, agent: int, gives: int) -> Mask:
        """What she could take in place of `gives`, if nobody else moved."""
        quota, sizes = self.quota, self.sizes
        if quota.each == "good":
            dispensable = not sizes[gives] or self.by_good[gives] - sizes[gives] >= quota.least
            return np.logical_and(self.by_good + sizes <= quota.most, dispensable)
        total = sizes[list(self.bundles[agent])].sum() if quota.each else self.by_good.sum()
        after = int(total - sizes[gives]) + sizes
        return np.logical_and(quota.least <= after, after <= quota.most)


class Trades:
    """Of an allocation that obeys the rules."""

    def __init__(self, instance: Instance, bundles: Bundles) -> None:
        self.values, self.bundles = -instance.values if instance.chores else instance.values, bundles
        self.size = len(instance.goods)
        self.rules = instance.rules or no_rules(len(bundles), self.size)
        self.rivals = {good: np.array(list(others)) for good, others in self.rules.rivals.items()}
        used = np.bincount(np.fromiter(chain(*bundles), dtype=np.intp), minlength=self.size)
        least, most = np.array(self.rules.copies, dtype=np.intp).reshape(-1, 2).T
        self.spare: Mask = used < most
        self.returnable: Mask = used > least
        self.tallies = [_Tally(quota, bundles, self.size) for quota in self.rules.quotas]

    def gift(self) -> tuple[int, list[int]] | None:
        """The poorest agent who could be given a spare good of value, and such goods from best to worst."""
        if not self.spare.any():
            return None
        worth = [int(row[list(own)].sum()) / max(1, int(row.sum())) for row, own in self._rows()]
        for agent in sorted(filter(self.room, range(len(worth))), key=worth.__getitem__):
            row, (allowed, clashes) = self.values[agent], self._may_take(agent)
            allowed &= self._within(self.tallies, agent, -1)[:-1]
            if len(goods := np.flatnonzero(self.spare & allowed & (clashes == 0) & (row > 0))):
                return agent, goods[np.argsort(-row[goods], kind="stable")].tolist()
        return None

    def room(self, agent: int) -> int:
        return self.rules.loads[agent][1] - len(self.bundles[agent])

    def cycles(self) -> Iterator[list[Move]]:
        """Each step obeys the rules on one agent. The caller must test the steps together.

        One agent's step may make up for another's in a quota that they share. So such quotas are first left
        aside, and then every step must keep them by itself.
        """
        own = [tally for tally in self.tallies if tally.quota.each == "agent"]
        yield from self._cycles(own)
        if len(own) < len(self.tallies):
            yield from self._cycles(self.tallies)

    def _cycles(self, tallies: list[_Tally]) -> list[list[Move]]:
        """Shortest first."""
        sample = np.array(
            sorted(Random(0).sample(range(self.size), min(self.size, MOST_GOODS))), dtype=np.intp
        )
        offers, nodes = self._offers(sample, tallies), [*sample.tolist(), None]
        edges = [reduce(or_, (offer.enough for offer in own), 0) for own in offers]
        gains = (
            (node, offer, component)
            for component in _components(edges)
            for node in _members(component)
            for offer in offers[node]
            if offer.better & component
        )
        found = []
        for node, gain, component in islice(gains, MOST_CYCLES):
            path = _shortest_path(edges, gain.better & component, node)
            steps = [(gain.agent, node, path[0])]
            steps += [
                (next(o.agent for o in offers[a] if o.enough >> b & 1), a, b) for a, b in pairwise(path)
            ]
            found.append([Move(agent, nodes[a], nodes[b]) for agent, a, b in steps if agent is not None])
        return sorted(found, key=len)

    def _rows(self) -> Iterator[tuple[NDArray[np.int64], Sequence[int]]]:
        return zip(self.values, self.bundles, strict=True)

    def _may_take(self, agent: int) -> tuple[Mask, NDArray[np.intp]]:
        """The goods that she lacks and is not forbidden, and how many of hers each good clashes with."""
        allowed, clashes = np.ones(self.size, dtype=bool), np.zeros(self.size, dtype=np.intp)
        allowed[[*self.bundles[agent], *self.rules.forbidden[agent]]] = False
        for good in self.rivals.keys() & self.bundles[agent]:
            clashes[self.rivals[good]] += 1
        return allowed, clashes

    def _within(self, tallies: list[_Tally], agent: int, gives: int) -> Mask:
        """The goods that these quotas let her take in place of `gives`. Nothing is last, at -1."""
        masks = (tally.allows(agent, gives) for tally in tallies if agent in tally.agents)
        return reduce(np.logical_and, masks, np.ones(self.size + 1, dtype=bool))

    def _offers(self, sample: NDArray[np.intp], tallies: list[_Tally]) -> list[list[_Offer]]:
        """For each node, who would give it up. The last node is nothing."""
        nodes, nothing = {good: node for node, good in enumerate(sample.tolist())}, 1 << len(sample)
        offers = [[_Offer(None, nothing, 0)] if spare else [] for spare in self.spare[sample]]
        offers.append([_Offer(None, _bits(self.returnable[sample]), 0)])
        busiest = max(Counter(chain(*(tally.agents for tally in tallies))).values(), default=0)
        slowness = (20 if self.values.dtype == object else 1) + busiest
        affordable = MOST_PAIRS // (slowness * max(self.size, 2_000))
        most = None if sum(map(len, self.bundles)) <= affordable else max(1, affordable // len(self.bundles))
        for agent, (row, own) in enumerate(self._rows()):
            (allowed, clashes), values = self._may_take(agent), row[sample]
            free = (allowed & (clashes == 0))[sample]
            if self.room(agent):
                fits = free & self._within(tallies, agent, -1)[sample]
                offers[-1].append(_Offer(agent, _bits(fits & (values >= 0)), _bits(fits & (values > 0))))
            movable = (good for good in own if good in nodes and good not in self.rules.promised[agent])
            for good in sorted(movable, key=row.__getitem__)[:most]:
                fits = free
                if good in self.rivals:
                    others = clashes.copy()
                    others[self.rivals[good]] -= 1
                    fits = (allowed & (others == 0))[sample]
                within = self._within(tallies, agent, good)
                fits = fits & within[sample] if tallies else fits
                dropped = nothing if within[-1] and len(own) > self.rules.loads[agent][0] else 0
                enough = _bits(fits & (values >= row[good])) | (dropped if row[good] <= 0 else 0)
                better = _bits(fits & (values > row[good])) | (dropped if row[good] < 0 else 0)
                offers[nodes[good]].append(_Offer(agent, enough, better))
        return offers


def _bits(mask: Mask) -> int:
    return int.from_bytes(np.packbits(mask, bitorder="little").tobytes(), "little")


def _members(nodes: int) -> Iterator[int]:
    while nodes:
        yield (node := nodes.bit_length() - 1)
        nodes ^= 1 << node


def _components(edges: Sequence[int]) -> Iterator[int]:
    """The strongly connected components, by Gabow's path-based search."""
    unseen, unfinished = (1 << len(edges)) - 1, 0
    path: list[int] = []
    roots: list[tuple[int, int]] = []  # each with the unfinished nodes that were seen before it
    while unseen or path:
        if onward := edges[path[-1]] & unseen if path else unseen:
            path.append(node := onward.bit_length() - 1)
            roots.append((node, unfinished))
            unseen, unfinished = unseen ^ 1 << node, unfinished | 1 << node
            continue
        node = path.pop()
        while edges[node] & roots[-1][1]:
            roots.pop()
        if roots[-1][0] == node:
            yield unfinished ^ roots[-1][1]
            unfinished = roots.pop()[1]


def _shortest_path(edges: Sequence[int], starts: int, end: int) -> list[int]:
    """From one of `starts` to `end`, which they must reach."""
    layers, seen = [starts], starts
    while not seen >> end & 1:
        layers.append(reduce(or_, (edges[node] for node in _members(layers[-1]))) & ~seen)
        seen |= layers[-1]
    path = [end]
    for layer in reversed(layers[:-1]):
        path.append(next(node for node in _members(layer) if edges[node] >> path[-1] & 1))
    return path[::-1]
