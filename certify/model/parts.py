"""The best part of some goods that an agent may have: a knapsack under her load, caps and the clashes."""

from bisect import bisect_right
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from heapq import nlargest
from itertools import accumulate
from operator import itemgetter, sub

from certify.checker.market import Buyer
from certify.checker.prices import MOST_PARTS
from certify.checker.quotas import Sizes
from certify.checker.rules import NO_GOODS, Goods
from certify.model.instance import Integers

State = tuple[int, int, tuple[int, ...]]
"""What a part leaves: room in her load, the later goods that it rules out (as bits), room under each cap."""


class Packer:
    """Lists of goods are `ranked`: those that she values, from best to worst."""

    def __init__(self, row: Integers, buyer: Buyer, rivals: Mapping[int, Goods]) -> None:
        self.row, self.rivals = row, rivals
        self.caps = sorted(buyer.caps, key=lambda cap: len(cap[0]))
        fitting = (
            len(row) - len(sizes) + bisect_right([*accumulate(sorted(sizes.values()))], room)
            for sizes, room in self.caps
        )
        self.room = max(0, min([buyer.most, *fitting]))
        """No bundle of hers has more goods."""

    @cached_property
    def values(self) -> list[int]:
        return list(self.row.tolist())

    def ranked(self, goods: Iterable[int]) -> list[int]:
        return sorted(filter(self.values.__getitem__, goods), key=self.values.__getitem__, reverse=True)

    def hindered(self, ranked: Sequence[int]) -> bool:
        """Whether anything but their number keeps her from having all of these."""
        return bool(self._binding(ranked)) or self._clash(ranked)

    def greedy(self, ranked: Sequence[int]) -> int:
        """What she gets by taking each good that still fits."""
        taken, rooms = list[int](), [room for _, room in self.caps]
        for good in ranked:
            if len(taken) == self.room:
                break
            left = [room - sizes.get(good, 0) for room, (sizes, _) in zip(rooms, self.caps, strict=True)]
            if min(left, default=0) >= 0 and not (good in self.rivals and self.rivals[good] & {*taken}):
                rooms = left
                taken.append(good)
        return sum(map(self.values.__getitem__, taken))

    def best(self, ranked: Sequence[int], most_states: int = MOST_PARTS) -> int:
        """Exact while the table needs at most `most_states` entries; beyond that, the best that is found."""
        top = ranked[: self.room]
        if not self.hindered(top):
            return sum(map(self.values.__getitem__, top))
        caps, best = self._binding(ranked), self.greedy(ranked)
        # The goods of a narrow cap come together, so that its room soon stops telling states apart.
        goods = sorted(ranked, key=lambda good: [good not in sizes for sizes, _ in caps])
        places, values = {good: place for place, good in enumerate(goods)}, [self.values[g] for g in goods]
        ends = [max(places.get(good, 0) for good in sizes) for sizes, _ in caps]
        rest, tops = ([*accumulate(reversed(values), how)][::-1] for how in (int.__add__, max))
        counted = int(self.room < len(goods))
        states: dict[State, int] = {(self.room, 0, tuple(room for _, room in caps)): 0}
        for place, good in enumerate(goods):
            sizes, later = [sizes.get(good, 0) for sizes, _ in caps], dict[State, int]()
            rivals = (places.get(rival, 0) - place for rival in self.rivals.get(good, NO_GOODS))
            bars = sum(1 << distance for distance in rivals if distance > 0)
            for (room, barred, rooms), value in states.items():
                if value + min(rest[place], room * tops[place]) <= best:
                    continue
                options, left = [(room, barred, rooms, value)], tuple(map(sub, rooms, sizes))
                if not barred & 1 and min(left, default=0) >= 0:
                    options.append((room - counted, barred | bars, left, value + values[place]))
                for free, bits, spare, worth in options:
                    state = free, bits >> 1, tuple(r * (e > place) for r, e in zip(spare, ends, strict=True))
                    later[state] = max(worth, later.get(state, 0))
            best = max([best, *later.values()])
            states = dict(nlargest(most_states, later.items(), key=itemgetter(1)))
            if not states:
                break
        return best

    def _binding(self, goods: Sequence[int]) -> list[tuple[Sizes, int]]:
        return [(sizes, room) for sizes, room in self.caps if sum(filter(None, map(sizes.get, goods))) > room]

    def _clash(self, goods: Sequence[int]) -> bool:
        held = set(goods) if self.rivals else NO_GOODS
        return any(not self.rivals[good].isdisjoint(held) for good in held if good in self.rivals)
