"""Local search: split the goods of two bundles again, as evenly as possible."""

import heapq
from bisect import insort
from random import Random

import numpy as np

from certify.effort import Effort
from certify.instance import FAST_TOTAL

Parts = list[list[int]]
"""Bundles, as lists of 0-based positions in the descending row."""

_BITSET_CELLS = 1 << 22
"""Goods times total value, up to which all subset sums are listed as the bits of an integer."""


def balance(values: list[int], parts: Parts, goal: int, width: int, effort: Effort, random: Random) -> Parts:
    """Raise the poorest bundle at a richer one's cost, until it reaches `goal` or no partner helps.

    A split takes about `2 ** (width / 2)` steps. Partners are tried from the richest down.
    """
    parts = list(parts)
    ranking = sorted((sum(values[good] for good in part), number) for number, part in enumerate(parts))
    effort.spend(len(values) // 8)
    while ranking[0][0] < goal:
        poor, needy = ranking[0]
        for place in range(len(ranking) - 1, 0, -1):
            rich, partner = ranking[place]
            if rich <= poor + 1 or not effort.spend(1):
                return parts
            if len(parts[partner]) == 1:
                continue
            goods = parts[needy] + parts[partner]
            random.shuffle(goods)
            side = even_split([values[good] for good in goods], width, effort)
            worth = sum(values[goods[index]] for index in side)
            if poor < worth < rich:
                parts[needy] = [goods[index] for index in side]
                parts[partner] = [good for index, good in enumerate(goods) if index not in side]
                del ranking[place], ranking[0]
                insort(ranking, (worth, needy))
                insort(ranking, (poor + rich - worth, partner))
                break
        else:
            break
    return parts


def even_split(values: list[int], width: int, effort: Effort) -> set[int]:
    """One side of a split in two: the most even one, unless there are more than `width` large values."""
    total = sum(values)
    if len(values) <= 7:
        return _by_listing(values, total // 2, effort)
    if len(values) * total <= _BITSET_CELLS:
        return _by_bitset(values, total // 2, effort)
    # Karmarkar and Karp's differencing: the two largest go to opposite sides, and their difference stays.
    heap = [(-value, index) for index, value in enumerate(values)]
    heapq.heapify(heap)
    opposed = []
    while len(heap) > width:
        (first, kept), (second, gone) = heapq.heappop(heap), heapq.heappop(heap)
        heapq.heappush(heap, (first - second, kept))
        opposed.append((kept, gone))
    effort.spend(3 * len(values))
    side = {heap[index][1] for index in _by_halves([-value for value, _ in heap], effort)}
    for kept, gone in reversed(opposed):
        if kept not in side:
            side.add(gone)
    return side


def _by_listing(values: list[int], half: int, effort: Effort) -> set[int]:
    sums = [0]
    for value in values:
        sums += [worth + value for worth in sums]
    effort.spend(8 + len(sums) // 8)
    return _members(sums.index(max(worth for worth in sums if worth <= half)))


def _by_bitset(values: list[int], half: int, effort: Effort) -> set[int]:
    effort.spend(8 + len(values) * (1 + half // 10_000))
    mask = (2 << half) - 1
    reachable = [1]
    for value in values:
        reachable.append((reachable[-1] | reachable[-1] << value) & mask)
    worth = reachable.pop().bit_length() - 1
    side = set()
    for index in reversed(range(len(values))):
        if not reachable[index] >> worth & 1:
            side.add(index)
            worth -= values[index]
    return side


def _by_halves(values: list[int], effort: Effort) -> set[int]:
    """Meet in the middle: for each subset of the first half, the best subset of the second."""
    middle, half = len(values) // 2, sum(values) // 2
    fast = half < FAST_TOTAL // 2
    tables = []
    for part in (values[:middle], values[middle:]):
        sums = np.zeros(1, dtype=np.int64 if fast else object)
        for value in part:
            sums = np.concatenate((sums, sums + value))
        tables.append(sums)
    left, right = tables
    effort.spend(50 + len(right) // 5 * (1 if fast else 10))
    order = np.argsort(right, kind="stable")
    right = right[order]
    mates = np.searchsorted(right, half - left, side="right") - 1
    best = int(np.argmax(np.where(mates >= 0, left + right[mates], -1)))
    return _members(best | int(order[mates[best]]) << middle)


def _members(bits: int) -> set[int]:
    return {index for index in range(bits.bit_length()) if bits >> index & 1}
