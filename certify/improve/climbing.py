"""Local search in small steps, each of which makes the allocation fairer."""

from collections.abc import Iterator
from itertools import chain
from random import Random

import numpy as np

from certify.improve.holdings import ROUNDING, Holdings, Transfers
from certify.improve.record import Record
from certify.model.effort import Effort
from certify.model.instance import Floats

_MOST_OFFERED = 12
_MOST_WANTED = 256
"""A first look takes in so many of her own goods and of the others', so that it is quick at any size."""
_CYCLES = 3


def climb(record: Record, holdings: Holdings, effort: Effort, *, everyone: bool = False) -> None:
    """Raise the worst-off agent until she is stuck; with `everyone`, the next worst too, and so on.

    Those who were stuck get another turn once somebody else is raised. The record is offered the result.
    """
    stuck, stale, random = np.zeros(len(holdings.worth), dtype=bool), False, record.random
    while not effort.exhausted and (everyone or not stuck.any()):
        waiting = np.where(stuck, np.inf, holdings.ratios)
        if waiting[needy := int(waiting.argmin())] == np.inf:
            if not stale:
                break
            stuck[:], stale = False, False
            continue
        steps = chain(
            swaps(holdings, needy, record.weights, random, effort), chains(holdings, needy, random, effort)
        )
        if any(holdings.raises(needy, transfers) for transfers in steps):
            stale = bool(stuck.any())
        else:
            stuck[needy] = True
    record.offer(holdings)
    effort.spend(50 + 12 * len(stuck))


def swaps(
    holdings: Holdings, needy: int, weights: Floats, random: Random, effort: Effort
) -> Iterator[Transfers]:
    """The best move or swap that raises her: among the goods that she wastes least, and then among all.

    A good one leaves the worse off of the two well off, and adds weighted value.
    """
    scores, slack, ratios, owner = holdings.aim.scores, holdings.slack(needy), holdings.ratios, holdings.owner
    offered, others = (owner == needy).nonzero()[0], ((owner != needy) & (scores[needy] > 0)).nonzero()[0]
    if len(offered) > _MOST_OFFERED:
        offered = offered[random.sample(range(len(offered)), _MOST_OFFERED)]
    given = np.zeros((len(offered) + 1, len(scores)))  # in the last row she returns nothing
    given[:-1] = scores[:, offered].T
    looks = [others]
    if len(others) > _MOST_WANTED:
        waste = (holdings.held * weights[owner] - scores[needy] * weights[needy])[others]
        likely = others[waste <= np.partition(waste, _MOST_WANTED)[_MOST_WANTED]]
        stride = 1 + len(likely) // (2 * _MOST_WANTED)  # above 1 only if many goods tie
        looks.insert(0, likely[random.randrange(stride) :: stride])
    for wanted in looks:
        partners = owner[wanted]
        hers = scores[needy, wanted] - given[:, needy, None]  # the change in her ratio, for each exchange
        theirs = given.take(partners, axis=1) - holdings.held[wanted]
        effort.spend(90 + hers.size // 90 + given.size // 150 + len(owner) // 100)
        fair = (hers > ratios[needy] * ROUNDING) & (theirs >= -slack[partners])
        if fair.any():
            worse = np.minimum(hers, theirs + (ratios[partners] - ratios[needy]))
            saved = hers + theirs * (weights[partners] / weights[needy])
            row, column = divmod(int(np.where(fair, worse + saved, -np.inf).argmax()), len(wanted))
            back = {int(good): int(partners[column]) for good in offered[row : row + 1]}
            yield {int(wanted[column]): needy, **back}


def chains(holdings: Holdings, needy: int, random: Random, effort: Effort) -> Iterator[Transfers]:
    """She takes a good, its owner takes another, and so on, until one can be spared or is hers."""
    own = (holdings.owner == needy).nonzero()[0].tolist()
    shortfall = holdings.held - holdings.slack(needy)[holdings.owner]
    for released in (None, *random.sample(own, min(_CYCLES, len(own)))):
        if found := _chain(holdings, needy, released, shortfall, effort):
            yield found


def _chain(
    holdings: Holdings, needy: int, released: int | None, shortfall: Floats, effort: Effort
) -> Transfers | None:
    """An augmenting path. `shortfall[g]` is what the owner of `g` must get in its place.

    Each agent is met once, through her good with the least shortfall, so this takes polynomial time.
    """
    owner, scores = holdings.owner, holdings.aim.scores
    unseen = owner != needy
    want = holdings.ratios[needy] * ROUNDING + ROUNDING**2
    if released is not None:
        want += holdings.held[released]
    frontier = np.full(len(owner), np.inf)
    taker = np.zeros(len(owner), dtype=np.intp)
    gives: dict[int, int] = {}
    agent = needy
    while effort.spend(14 + len(owner) // 400):
        if released is not None and agent != needy and scores[agent, released] >= want:
            good, taker[released] = released, agent
        else:
            reached = (unseen & (scores[agent] >= want)).nonzero()[0]
            unseen[reached], taker[reached], frontier[reached] = False, agent, shortfall[reached]
            good = int(frontier.argmin())
            if frontier[good] == np.inf:
                return None
        if good == released or frontier[good] <= 0:
            transfers = {good: int(taker[good])}
            while transfers[good] != needy:
                good = gives[transfers[good]]
                transfers[good] = int(taker[good])
            return transfers
        agent, want = int(owner[good]), shortfall[good]
        gives[agent] = good
        hers = (owner == agent).nonzero()[0]
        unseen[hers], frontier[hers] = False, np.inf
    return None
