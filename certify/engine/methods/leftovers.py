"""Copies that are spare, or that their owners can spare. These quick steps run whatever the effort."""

import numpy as np

from certify.engine.state.holdings import NOBODY
from certify.engine.state.record import Record


def hand_out(record: Record, *, further_copies: bool = True) -> None:
    """Nobody keeps a worthless copy that someone else could use. Each spare copy goes to whoever gains most
    beside what she has; and a good that nobody has or values, to whoever has the fewest.

    Without `further_copies`, nothing is taken away, and only goods that nobody has are given.
    """
    if (problem := record.problem).chores:  # every copy is always given out
        return
    holdings = record.holdings()
    agents, goods = holdings.pairs
    worthless = np.flatnonzero(holdings.owner != NOBODY)[problem.values[agents, goods] == 0]
    for copy in worthless.tolist() if further_copies else ():
        if not problem.demanding or holdings.permit({copy: NOBODY}):
            holdings.transfer({copy: NOBODY})
    wanted = problem.most_copies if further_copies else np.minimum(problem.most_copies, 1)
    for good in np.flatnonzero(holdings.used < wanted).tolist():
        roomy = np.flatnonzero(holdings.load[:-1] < problem.most_load)
        if not len(roomy):
            break
        able = roomy[holdings.may_add(roomy, good)]
        if len(keen := able[problem.values[able, good] > 0]):
            gains = holdings.aim.scores[keen, good] / (holdings.scores[keen] + 1e-100)
            takers = keen[np.argsort(-gains, kind="stable")][: wanted[good] - holdings.used[good]]
        else:
            takers = able[np.argsort(holdings.load[able], kind="stable")][: int(not holdings.used[good])]
        for agent in takers.tolist():
            # An earlier taker may have filled a quota.
            if not problem.tallies or holdings.may_add(agent, good):
                holdings.transfer({holdings.spare_copy(good): agent})
    record.keep(holdings)


def feed_the_empty_handed(record: Record) -> None:
    """Whoever has nothing of value takes her best copy among those that their owners can spare.

    An owner can spare a copy if she keeps her floor, and something of value. Owners only get poorer, and a
    taker has nothing to spare, so after one pass no copy can be spared for anyone who is still empty-handed.
    """
    problem, values = record.problem, record.problem.values
    empty = [agent for agent, value in enumerate(record.best.worth) if not value and problem.tops[agent]]
    if not empty or problem.chores:
        return
    holdings = record.holdings()
    pairs = zip(holdings.worth, record.floors(), strict=True)
    room = np.array([max(0, value - max(1, floor)) for value, floor in pairs] + [0], dtype=values.dtype)
    for agent in (agent for agent in empty if holdings.load[agent] < problem.most_load[agent]):
        owner = holdings.owner
        held = values[owner, holdings.goods] * (owner != NOBODY)
        sparable = (held <= room[owner]) & np.append(holdings.load[:-1] > problem.least_load, True)[owner]
        offers = holdings.by_copy(values[agent] * holdings.may_add(agent)) * sparable
        if problem.tallies:
            offers *= problem.tallies.survive(
                holdings.sums, [(agent, holdings.goods, 1), (owner, holdings.goods, -1)]
            )
        if offers.any():
            copy = int(offers.argmax())
            room[owner[copy]] -= held[copy]
            holdings.transfer({copy: agent})
    record.keep(holdings)
