"""From parts of bundles to whole ones: hand out the bundles that the relaxation likes best, and ask again."""

from collections import Counter
from dataclasses import replace

from certify.checker.market import Market
from certify.checker.quotas import size_of
from certify.model.effort import Effort
from certify.pricing.bundles import Bundle, Column, will_do
from certify.pricing.relaxation import TOLERANCE, Memory, Relaxed, relax
from certify.pricing.symmetry import Kinds, like_goods, unused

Handout = Counter[Column]
"""How many agents of each buyer get each bundle."""

_STRIDES = 12
"""At first, one in so many of the bundles in use is rounded up at a time."""
_SETBACKS = 3
"""So many single bundles may be taken back before the dive is given up."""


class _Stock:
    """What is left of a market as bundles are handed out."""

    def __init__(self, market: Market, handout: Handout | None = None) -> None:
        self.market, self.handout = market, Counter[Column]()
        self.counts, self.most = [buyer.count for buyer in market.buyers], list(market.most)
        self.rooms = [most for _, most in market.tallies]
        for (place, goods), times in (handout or {}).items():
            self.take(place, goods, times)

    def take(self, place: int, goods: Bundle, times: int) -> None:
        self.handout[place, goods] += times
        self.counts[place] -= times
        for good in goods:
            self.most[good] -= times
        for tally, size in self._sizes(place, goods):
            self.rooms[tally] -= times * size

    def offer(self, place: int, wanted: Bundle, times: int, kinds: Kinds) -> bool:
        """Hand out up to so many of this bundle, and say whether any fitted.

        A good that has run out gives way to a like one, or is left out if the bundle will do without it.
        """
        before = self.counts[place]
        while (rest := min(self.counts[place], times - before + self.counts[place])) > 0:
            goods = unused(wanted, kinds, self.most)
            fitting = [self.rooms[tally] // size for tally, size in self._sizes(place, goods) if size]
            count = min([rest, *fitting, *(self.most[good] for good in goods)])
            if count <= 0 or not (goods == wanted or will_do(self.market, self.market.buyers[place], goods)):
                break
            self.take(place, goods, count)
        return self.counts[place] < before

    def _sizes(self, place: int, goods: Bundle) -> list[tuple[int, int]]:
        held = frozenset(goods)
        return [(tally, size_of(held, sizes)) for tally, sizes in self.market.buyers[place].uses]

    def left(self) -> Market:
        market = self.market
        buyers = (replace(b, count=count) for b, count in zip(market.buyers, self.counts, strict=True))
        least = (a - b + left for a, b, left in zip(market.least, market.most, self.most, strict=True))
        tallies = ((a - b + room, room) for (a, b), room in zip(market.tallies, self.rooms, strict=True))
        return Market(tuple(buyers), tuple(least), tuple(self.most), market.rivals, tuple(tallies))


def meets(market: Market, handout: Handout) -> bool:
    """Whether these bundles meet the market, in exact arithmetic."""
    left = _Stock(market, handout).left()
    return (
        not any(buyer.count for buyer in left.buyers)
        and all(will_do(market, market.buyers[place], goods) for place, goods in handout)
        and all(
            least <= 0 <= most for least, most in [*zip(left.least, left.most, strict=True), *left.tallies]
        )
    )


def rounded(market: Market, used: list[tuple[float, Column]], stride: int = 0) -> Handout:
    """The bundles that are used in whole, and up to `stride` more of which the greatest parts are used."""
    stock, kinds = _Stock(market), like_goods(market)
    for amount, (place, goods) in used:
        stock.offer(place, goods, int(amount + TOLERANCE), kinds)
    for _, (place, goods) in sorted(used, key=lambda entry: (entry[0] + TOLERANCE) % 1)[::-1]:
        stride -= stride > 0 and stock.offer(place, goods, 1, kinds)
    return stock.handout


def dive(market: Market, relaxed: Relaxed, effort: Effort) -> Handout | None:
    """Bundles that meet the market, if rounding happens to lead to some."""
    handout: Handout = Counter()
    used, memory, setbacks = relaxed.used, relaxed.memory, 0
    stride = len(used) // _STRIDES
    while relaxed.fits and used and setbacks <= _SETBACKS and not effort.exhausted:
        trial = handout + rounded(_Stock(market, handout).left(), used, max(1, stride))
        if trial == handout:
            break
        left = _Stock(market, trial).left()
        waiting = [place for place, buyer in enumerate(left.buyers) if buyer.count > 0]
        if not waiting:
            return trial if meets(market, trial) else None
        moved = {place: new for new, place in enumerate(waiting)}
        known = Memory([(moved[b], goods) for b, goods in memory.columns if b in moved], memory.prices)
        rest = relax(replace(left, buyers=tuple(left.buyers[place] for place in waiting)), known, effort)
        if rest.fits:
            handout, used = trial, [(amount, (waiting[b], goods)) for amount, (b, goods) in rest.used]
            memory = Memory([(waiting[b], goods) for b, goods in rest.memory.columns], rest.memory.prices)
            stride = min(stride, len(used) // _STRIDES)
        elif stride > 1:
            stride //= 2
        else:
            used, setbacks = sorted(used, key=lambda entry: (entry[0] + TOLERANCE) % 1)[:-1], setbacks + 1
    return None
