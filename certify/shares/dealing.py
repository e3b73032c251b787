"""First witnesses under rules, each made in one pass over her goods."""

import heapq
from collections.abc import Iterable, Sequence

import numpy as np

from certify.checker.rules import NO_GOODS
from certify.model.instance import Indices, Integers
from certify.shares.interval import Witness, witness_of
from certify.shares.split import Split

_WITNESS_ENTRIES = 2_000_000
"""All witnesses together should list no more bundles than this. Fewer make a weaker lower bound."""
_REARRANGEMENTS = 3
"""Passes over the columns. Each costs as much as the first, and closes far less of the interval."""

Offer = tuple[int, int, int]
"""A good, so many copies of it, and how far each brings a bundle towards its need."""
_Group = tuple[int, int, int, list[int], int, int]
"""Equal bundles: how far they are past their need, their number, last good, goods, part and room."""


def dealt(split: Split, needs: Sequence[int], offers: Iterable[Offer] | None = None) -> Witness:
    """The copies of each good, by default from the best down, go to the bundles furthest from their need.

    Equal bundles are kept together. A good parts at most one such group, so many copies cost no more.
    """
    (sizes, room, guards), load, goods = split.packed, split.load, split.valued
    if offers is None:
        offers = zip(
            goods.tolist(), split.copies[goods].tolist(), abs(split.values[goods]).tolist(), strict=True
        )
    parts = enumerate(zip(needs, split.levels.counts, strict=True))
    neediest: list[_Group] = sorted((-abs(need), count, 0, [], part, room) for part, (need, count) in parts)
    full = []
    for good, left, value in offers:
        rivals, passed = split.rivals.get(good, NO_GOODS), []
        while left and neediest:
            worth, count, last, bundle, part, room = group = heapq.heappop(neediest)
            if len(bundle) >= load:
                full.append(group)
            elif (room - sizes[good]) & guards != guards or (rivals and not rivals.isdisjoint(bundle)):
                passed.append(group)
            else:
                takers = min(count, left)
                passed += [(worth, count - takers, last, bundle.copy(), part, room)] if takers < count else []
                bundle.append(good)
                passed.append((worth + value, takers, good, bundle, part, room - sizes[good]))
                left -= takers
        for group in passed:
            heapq.heappush(neediest, group)
    stocks: list[list[tuple[int, list[int]]]] = [[] for _ in needs]
    for _, count, _, bundle, part, _ in full + neediest:
        stocks[part].append((count, bundle))
    return witness_of(stocks)


def rearranged(split: Split) -> Witness:
    """Her best copies fill a table with a row for each bundle, column by column. Each column in turn is
    then sorted against the sum of the others (the rearrangement algorithm of Puccetti and Rüschendorf).

    A row stands for several equal bundles, as many as `_times` says. A good keeps to one column, so
    that no row has it twice.
    """
    goods, times = split.valued, _times(split)
    rows = -(-split.bundles // times)
    ranks = np.arange(len(goods)).repeat(np.minimum(split.copies[goods] // times, rows))
    table, start = np.full((split.load, rows), len(goods)), 0
    for column in table:
        if len(taken := ranks[start : start + rows]):
            column[: len(taken)] = taken
            start = int(ranks.searchsorted(taken[-1], side="right"))
    worth = np.append(split.descending[: len(goods)], 0)
    sums, arranged = np.zeros(rows, dtype=worth.dtype), np.full_like(table, len(goods))
    for column in [*range(split.load)] * _REARRANGEMENTS:
        sums -= worth[arranged[column]]
        arranged[column, _ascending(sums)] = table[column]
        sums += worth[arranged[column]]
    held, counts = len(goods) > arranged.T, np.full(rows, times)
    counts[-1] -= rows * times - split.bundles
    return Witness(counts, held.sum(axis=1), goods[arranged.T[held]])


def _times(split: Split) -> int:
    """How often to take each bundle: what divides all copies, or more if the witness is too long."""
    copies = np.minimum(split.copies[split.valued], split.bundles)
    least = min(-(-split.agents * split.bundles // _WITNESS_ENTRIES), int(copies.max()))
    if (common := int(np.gcd.reduce(copies))) >= least:
        return common
    return max(range(least, 2 * least), key=lambda times: int((copies - copies % times).sum()))


def _ascending(sums: Integers) -> Indices:
    """The order of these sums. Long integers are sorted by their leading bits, which is far quicker."""
    if sums.dtype == object:
        sums = (sums >> max(0, int(sums.max()).bit_length() - 62)).astype(np.int64)
    return sums.argsort(kind="stable")
