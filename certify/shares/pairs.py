"""Local search: split the goods of two bundles again, as evenly as possible."""

import heapq
from bisect import bisect_left, insort
from itertools import takewhile
from random import Random

import numpy as np

from certify.model.effort import Effort
from certify.model.instance import FAST_TOTAL

Parts = list[list[int]]
"""Bundles, as lists of 0-based positions in the descending row."""

_BITSET_CELLS = 1 << 22
"""Goods times total value, up to which all subset sums are listed as the bits of an integer."""


class Halving:
    """How bundles are scored, and how two are split again, where any goods may go together."""

    def __init__(self, values: list[int], width: int, effort: Effort, random: Random) -> None:
        self.values, self.width, self.effort, self.random = values, width, effort, random

    def score(self, number: int, part: list[int]) -> int:
        return sum(map(self.values.__getitem__, part))

    def can_give(self, part: list[int]) -> bool:
        """Whether splitting this bundle again can help a poorer one."""
        return len(part) > 1

    def halves(self, parts: Parts, first: int, second: int) -> tuple[list[int], list[int]] | None:
        """New goods for these two bundles, or None if they would break a rule."""
        goods = parts[first] + parts[second]
        self.random.shuffle(goods)
        side = even_split([self.values[good] for good in goods], self.width, self.effort)
        return [goods[index] for index in side], [g for index, g in enumerate(goods) if index not in side]


def balance(halving: Halving, parts: Parts, goal: int, patience: int = 0) -> Parts:
    """Raise the poorest bundle at a richer one's cost, until it scores `goal` or no partner helps.

    Partners are tried from the richest down. When none helps, the poorest bundle mixes its goods with
    one that is at most a unit richer and tries again, at most `patience` times in a row.
    """
    parts, effort, random = list(parts), halving.effort, halving.random
    ranking = sorted((halving.score(number, part), number) for number, part in enumerate(parts))
    effort.spend(len(halving.values) // 8)

    def resplit(place: int, least: int) -> bool:
        """Split the poorest bundle and the one at `place` again, if both then reach `least`."""
        (poor, needy), (rich, partner) = ranking[0], ranking[place]
        if (halves := halving.halves(parts, needy, partner)) is None:
            return False
        worth = halving.score(needy, halves[0])
        if min(worth, poor + rich - worth) < least:
            return False
        parts[needy], parts[partner] = halves
        del ranking[place], ranking[0]
        insort(ranking, (worth, needy))
        insort(ranking, (poor + rich - worth, partner))
        return True

    mixes = 0
    while (poor := ranking[0][0]) < goal and effort.spend(2):
        peers = bisect_left(ranking, (poor + 2, 0))
        richer = takewhile(lambda _: effort.spend(1), reversed(range(peers, len(ranking))))
        if any(halving.can_give(parts[ranking[place][1]]) and resplit(place, poor + 1) for place in richer):
            mixes = 0
        elif mixes < patience and peers > 1:
            mixes += 1
            resplit(random.randrange(1, peers), poor)
        else:
            break
    return parts


def even_split(values: list[int], width: int, effort: Effort) -> set[int]:
    """One side of a split in two: the most even one, unless there are more than `width` large values.

    It then takes about `2 ** (width / 2)` steps.
    """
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
    effort.spend(len(values) * (1 + len(values).bit_length() // 2))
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
