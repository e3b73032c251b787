"""Local search in small steps: moves, swaps and chains, each of which makes the allocation better."""

from collections.abc import Iterator
from itertools import chain
from random import Random

import numpy as np

from certify.checker.rules import NO_GOODS
from certify.engine.methods.chains import chains
from certify.engine.methods.repacking import repackings
from certify.engine.state.aims import ROUNDING, Leximin
from certify.engine.state.holdings import NOBODY, Holdings, Transfers
from certify.engine.state.record import Record
from certify.model.effort import Effort
from certify.model.instance import Indices
from certify.model.problem import Flags

_MOST_OFFERED, _MOST_WANTED = 12, 256
"""A first look weighs so many of her own copies against so many others, so that it is quick at any size."""


def climb_from_the_best(record: Record, effort: Effort) -> None:
    climb(record, record.holdings(), effort)


def climb(record: Record, holdings: Holdings, effort: Effort) -> None:
    """Improve the holdings, and offer them to the record. For the ratio, only the worst counts."""
    improve(holdings, record.random, effort, everyone=record.objective is not None)
    record.offer(holdings)
    effort.spend(50 + 12 * len(holdings.worth))


def improve(
    holdings: Holdings, random: Random, effort: Effort, *, everyone: bool = False, until: float = np.inf
) -> None:
    """Raise the worst-off agent until she is stuck; with `everyone`, the next worst too, and so on.

    Those who were stuck get another turn once somebody else is raised. A score of `until` is enough.
    """
    stuck, stale = np.zeros(len(holdings.scores), dtype=bool), False
    while not effort.exhausted and (everyone or not stuck.any()):
        waiting = np.where(stuck, np.inf, holdings.scores)
        if waiting[needy := int(waiting.argmin())] >= until:
            if not stale:
                break
            stuck[:], stale = False, False
            continue
        steps = swaps(holdings, needy, random, effort)
        if holdings.problem.tallies.sized and not holdings.problem.chores:
            steps = chain(steps, repackings(holdings, needy, effort))
        if isinstance(holdings.aim, Leximin) or not holdings.worth[needy]:  # a sum seldom gains by a chain
            steps = chain(steps, chains(holdings, needy, random, effort))
        if any(map(holdings.improve, steps)):
            stale = bool(stuck.any())
        else:
            stuck[needy] = True


def swaps(holdings: Holdings, needy: int, random: Random, effort: Effort) -> Iterator[Transfers]:
    """She takes a copy, gives one, or both: first among the copies that others waste most, then all.

    In the tables, a row is a copy to give, and in the last she gives nothing. A column is a copy to take; for
    chores there is also one for each partner, from whom she takes nothing.
    """
    aim, problem, owner, scores = holdings.aim, holdings.problem, holdings.owner, holdings.scores
    liking, weights = holdings.by_copy(aim.scores[needy] * ~holdings.has[needy]), aim.weights(scores)
    takeable = holdings.by_copy(problem.open[needy] & ~holdings.has[needy]) if problem.chores else liking
    offered, others = (owner == needy).nonzero()[0], takeable.nonzero()[0]
    if len(offered) > _MOST_OFFERED:
        offered = offered[random.sample(range(len(offered)), _MOST_OFFERED)]
    given = np.zeros((len(offered) + 1, len(scores)))
    given[:-1] = aim.scores[:, holdings.goods[offered]].T
    looks, slowness = [others], 1 if problem.loose and isinstance(aim, Leximin) else 2
    if len(others) > _MOST_WANTED:
        waste = (holdings.held * weights[owner] - liking * weights[needy])[others]
        likely = others[waste <= np.partition(waste, _MOST_WANTED)[_MOST_WANTED]]
        stride = 1 + len(likely) // (2 * _MOST_WANTED)  # above 1 only if many copies tie
        looks.insert(0, likely[random.randrange(stride) :: stride])
    for wanted in looks:
        partners, takes = owner[wanted], np.ones(len(wanted), dtype=bool)
        if problem.chores:
            partners = np.append(partners, np.delete(np.arange(problem.count), needy))
            wanted, takes = (
                np.resize(np.append(wanted, 0), len(partners)),
                np.arange(len(partners)) < len(wanted),
            )
        hers, back = liking[wanted] * takes - given[:, needy, None], given.take(partners, axis=1)
        gaining = hers > abs(scores[needy]) * ROUNDING
        returned, allowed = _permitted(holdings, needy, offered, partners, holdings.goods[wanted], takes)
        effort.spend(slowness * (90 + hers.size // 90 + given.size // 150 + len(owner) // 100))
        theirs = back * returned - holdings.held[wanted] * takes
        gains = np.where(
            allowed & gaining, aim.gains(needy, partners, scores, np.maximum(hers, 0), theirs), -np.inf
        )
        returned = np.broadcast_to(returned, gains.shape)
        if problem.tallies and len((hopeful := np.nonzero(gains > -np.inf))[0]):
            rows, columns = hopeful
            out, taken, sign = (
                np.append(holdings.goods[offered], 0)[rows],
                holdings.goods[wanted[columns]],
                1 * takes[columns],
            )
            changes = [(needy, taken, sign), (needy, out, -1 * (rows < len(offered)))]
            changes += [(partners[columns], taken, -sign), (partners[columns], out, 1 * returned[hopeful])]
            gains[hopeful] = np.where(
                problem.tallies.survive(holdings.sums, changes), gains[hopeful], -np.inf
            )
            effort.spend(len(problem.tallies.index) * (60 + len(rows) // 10))
        if gains.max(initial=-np.inf) > -np.inf:
            row, column = divmod(int(gains.argmax()), len(wanted))
            taker = int(partners[column]) if returned[row, column] else NOBODY
            gained = {int(wanted[column]): needy} if takes[column] else {}
            yield gained | dict.fromkeys(offered[row : row + 1].tolist(), taker)


def _permitted(
    holdings: Holdings, needy: int, offered: Indices, partners: Indices, taken: Indices, takes: Flags
) -> tuple[Flags | bool, Flags | bool]:
    """For each swap: whether her partner takes her copy, which else becomes spare; and whether that may be,
    quotas apart."""
    problem, bonus, load = holdings.problem, holdings.aim.bonus, holdings.load
    if problem.plain and bonus is None:
        return True, True
    given, spare = np.append(holdings.goods[offered], 0)[:, None], partners == NOBODY
    gives = np.arange(len(given))[:, None] < len(offered)
    returned = (
        gives & ~spare & (problem.open[:, given[:, 0]] & ~holdings.has[:-1, given[:, 0]]).T[:, partners]
    )
    allowed = gives | (load[needy] < problem.most_load[needy])
    if problem.chores:
        returned &= takes | (load[partners] < problem.most_load[partners])
        allowed = allowed & (takes | (load[needy] > problem.least_load[needy]))
    if holdings.clashing is not None:
        rivals = np.zeros((len(given), problem.size), dtype=bool)
        for row, good in zip(rivals, holdings.goods[offered].tolist(), strict=False):
            row[list(problem.rivals.get(good, NO_GOODS))] = True
        returned &= holdings.clashing[partners, given] == rivals[:, taken] * takes
        allowed = allowed & (~takes | (holdings.clashing[needy, taken] == rivals[:, taken]))
    if problem.demanding:
        partner_can = spare | (load[partners] > problem.least_load[partners])
        good_can = ~gives | (holdings.used[given] > problem.least_copies[given])
        allowed = allowed & (returned | (partner_can & good_can))
    if bonus is not None:
        won = bonus[needy, taken] * takes + returned * bonus[partners, given]
        allowed = allowed & (won >= bonus[partners, taken] * takes + gives * bonus[needy, given])
    return returned, allowed
