"""With the ratio as a floor, raise the next worst ratio, and the next."""

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import islice

from certify.improve import exact, sparing
from certify.improve.climbing import climb
from certify.improve.holdings import Aim, Holdings, owners
from certify.improve.record import Record
from certify.model.effort import Effort

_MOST_CASTS = 24
_LISTING_WORK = 5_000
"""For one place in the ranking, so many ways to fill the lower places are sought, with this much work."""
_PLACE_WORK = 20
"""For filling one place, which also bounds the depth of the recursion."""


def raise_the_rest(record: Record, effort: Effort) -> None:
    """An agent whose share is 0 is measured against her proportional share, so the empty-handed go first."""
    sparing.feed_the_empty_handed(record)
    values, count = record.instance.values, len(record.shares)
    totals = values.sum(axis=1).tolist()
    yardsticks = tuple(u or -(-total // count) for u, total in zip(record.uppers, totals, strict=True))
    holdings = Holdings(Aim(values, yardsticks, record.floors()), owners(record.bundles))
    climb(record, holdings, effort, everyone=True)
    for place in range(sum(map(bool, yardsticks))):
        while exact.affords(record, effort) and any(
            exact.ask(record, needs, holdings, effort.half())
            for needs in _ways_to_raise(holdings, place, effort)
        ):
            climb(record, holdings, effort, everyone=True)


def _ways_to_raise(holdings: Holdings, place: int, effort: Effort) -> Iterator[list[int]]:
    """Any allocation that meets one of these lists of needs is fairer.

    The lower places may change hands, since one ratio can be within the reach of two agents.
    """
    yardsticks, floors = holdings.aim.yardsticks, holdings.aim.floors
    ranking = sorted((Fraction(holdings.worth[a], y), a) for a, y in enumerate(yardsticks) if y)
    level, needy = ranking[place]
    yield [holdings.need(agent, needy) for agent in range(len(yardsticks))]
    listing = effort.part(_LISTING_WORK)

    def casts(cast: dict[int, int], last: int) -> Iterator[dict[int, int]]:
        """Agents for the lower places, each with the value that her place stands for."""
        if len(cast) == place:
            yield cast
            return
        listing.spend(_PLACE_WORK)
        ratio = ranking[len(cast)][0]
        tied = bool(cast) and ratio == ranking[len(cast) - 1][0]  # equal places are filled in one order only
        for turn in range(last + 1 if tied else 0, len(ranking)):
            agent = ranking[turn][1]
            value, rest = divmod(ratio.numerator * yardsticks[agent], ratio.denominator)
            if listing.spend(1) and agent not in cast and not rest and value >= floors[agent]:
                yield from casts(cast | {agent: value}, turn)

    above = [y and max(floor, math.floor(level * y) + 1) for y, floor in zip(yardsticks, floors, strict=True)]
    for cast in islice(casts({}, -1), 1, _MOST_CASTS):  # the first is the present one
        yield [cast.get(agent, need) for agent, need in enumerate(above)]
