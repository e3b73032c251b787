"""With the ratio as a floor, raise the next worst ratio, and the next."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import islice

from certify.engine.methods.climbing import climb
from certify.engine.methods.needs import affords, ask
from certify.engine.state.aims import Leximin
from certify.engine.state.record import Record
from certify.model.effort import Effort

_MOST_CASTS, _LISTING_WORK = 24, 5_000
"""For one place in the ranking, so many ways to fill the lower places are sought, with so much work. With
many ties there are exponentially many, and each is a question for an exact search."""


def raise_the_rest(record: Record, effort: Effort) -> None:
    """Raise each place in the ranking in turn, by the exact searches. They know nothing of a bonus."""
    if not isinstance(aim := record.aim, Leximin) or aim.bonus is not None:
        return
    for place in range(sum(map(bool, aim.bounds))):
        while affords(record, effort):
            ways = _ways_to_raise(aim, record.best.worth, place, effort)
            if not (
                found := next(filter(None, (ask(record, aim, needs, effort.half()) for needs in ways)), None)
            ):
                break
            climb(record, found, effort)


def _ways_to_raise(aim: Leximin, worth: Sequence[int], place: int, effort: Effort) -> Iterator[list[int]]:
    """Any allocation that meets one of these lists of needs is fairer.

    The lower places may change hands, since one ratio can be within the reach of two agents.
    """
    yardsticks, floors = aim.bounds, aim.floors
    ranking = sorted((Fraction(worth[a], y), a) for a, y in enumerate(yardsticks) if y)
    level, needy = ranking[place]
    yield [aim.need(agent, needy, worth) for agent in range(len(yardsticks))]
    listing = effort.part(_LISTING_WORK)

    def casts(cast: dict[int, int], last: int) -> Iterator[dict[int, int]]:
        """Agents for the lower places, each with the value that her place stands for."""
        if len(cast) == place:
            yield cast
            return
        listing.spend(20)  # which also bounds the depth of the recursion
        ratio = ranking[len(cast)][0]
        tied = bool(cast) and ratio == ranking[len(cast) - 1][0]  # equal places are filled in one order only
        for turn in range(last + 1 if tied else 0, len(ranking)):
            agent = ranking[turn][1]
            value, rest = divmod(ratio.numerator * yardsticks[agent], ratio.denominator)
            if listing.spend(1) and agent not in cast and not rest and value >= floors[agent]:
                yield from casts(cast | {agent: value}, turn)

    above = [
        max(floor, math.floor(level * y) + 1) if y else 0 for y, floor in zip(yardsticks, floors, strict=True)
    ]
    for cast in islice(casts({}, -1), 1, _MOST_CASTS):  # the first is the present one
        yield [cast.get(agent, need) for agent, need in enumerate(above)]
