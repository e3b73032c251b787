"""Tabu search for an allocation that obeys clashes and quotas, and meets the least loads and copies."""

from random import Random

import numpy as np

from certify.checker.rules import NO_GOODS
from certify.engine.state.aims import Aim
from certify.engine.state.holdings import NOBODY, Holdings
from certify.model.effort import Effort
from certify.model.instance import Indices
from certify.model.problem import Flags


def repaired(aim: Aim, has: Flags, random: Random, effort: Effort) -> Holdings | None:
    """From open pairs that pass no most load or copies, to holdings that obey all rules, if that is found.

    Of goods that clash, or that pass a quota together, the worst go. A tabu search then mends whatever is
    below its least: it makes the missing pair that displaces the fewest others, and does not soon make a
    displaced pair again.
    """
    problem, holdings = aim.problem, Holdings(aim, *np.nonzero(has))
    if holdings.obey():
        return holdings
    tallies, clashing = problem.tallies, holdings.clashing
    for copy in holdings.held.argsort(kind="stable").tolist():
        agent, good = holdings.owner.item(copy), holdings.goods.item(copy)
        index = tallies.index[:, agent, good][tallies.size[:, agent, good] > 0]
        if (clashing is not None and clashing[agent, good]) or (
            holdings.sums[index] > tallies.most[index]
        ).any():
            holdings.transfer({copy: NOBODY})
    tabu, step = dict[tuple[int, int], int](), 0
    while (missing := _missing(holdings, random)) is not None:
        if not effort.spend(150 + (problem.count + len(holdings.goods)) // 20 + tallies.index.size // 500):
            return None
        agents, goods = missing
        able = problem.open[agents, goods] & ~holdings.has[agents, goods]
        able &= tallies.have_room(0 * holdings.sums, agents, goods)
        agents, goods = agents[able], goods[able]
        full = (holdings.load[agents] >= problem.most_load[agents]) | ~tallies.have_room(
            holdings.sums, agents, goods
        )
        displaced = np.maximum(0 if clashing is None else clashing[agents, goods], full)
        displaced += holdings.used[goods] >= problem.most_copies[goods]
        noise = np.random.default_rng(step := step + 1).random(len(agents))
        options = ((int(agents[k]), int(goods[k])) for k in (displaced + noise).argsort())
        if pair := next((pair for pair in options if tabu.get(pair, 0) < step), None):
            tabu |= dict.fromkeys(_make_room(holdings, *pair, random), step + random.randrange(3, 12))
            holdings.transfer({holdings.spare_copy(pair[1]): pair[0]})
    return holdings if holdings.obey() else None


def _missing(holdings: Holdings, random: Random) -> tuple[Indices, Indices] | None:
    """The pairs that would add to some good, load or tally that is below its least."""
    problem, tallies = holdings.problem, holdings.problem.tallies
    short = [holdings.used < problem.least_copies, holdings.load[:-1] < problem.least_load]
    if not len(places := np.flatnonzero(np.concatenate([*short, holdings.sums < tallies.least]))):
        return None
    if (place := int(random.choice(places))) < problem.size:
        return np.arange(problem.count), np.full(problem.count, place)
    if (place := place - problem.size) < problem.count:
        return np.full(problem.size, place), np.arange(problem.size)
    cells = np.unravel_index(np.flatnonzero(tallies.index == place - problem.count), tallies.index.shape)
    adding = tallies.size[cells] > 0
    return cells[1][adding], cells[2][adding]


def _make_room(holdings: Holdings, agent: int, good: int, random: Random) -> list[tuple[int, int]]:
    """Make spare the copies that keep this agent from having this good, and return their pairs.

    Where there is a choice, the copy that goes is one that no quota needs, if possible.
    """
    problem, tallies, pairs = holdings.problem, holdings.problem.tallies, []

    def drop_one(among: Flags) -> None:
        copies = np.flatnonzero(among & (holdings.owner != NOBODY))
        spared = copies[
            np.broadcast_to(
                tallies.survive(holdings.sums, [(holdings.owner[copies], holdings.goods[copies], -1)]),
                len(copies),
            )
        ]
        copy = int(random.choice(spared if len(spared) else copies))
        pairs.append((holdings.owner.item(copy), holdings.goods.item(copy)))
        holdings.transfer({copy: NOBODY})

    for rival in sorted(
        problem.rivals.get(good, NO_GOODS).intersection(holdings.has[agent].nonzero()[0].tolist())
    ):
        drop_one((holdings.owner == agent) & (holdings.goods == rival))
    for index, size in zip(tallies.index, tallies.size, strict=True):
        while holdings.sums[tally := index[agent, good]] + size[agent, good] > tallies.most[tally]:
            held = holdings.owner, holdings.goods
            drop_one((index[held] == tally) & (size[held] > 0))
    if holdings.load[agent] >= problem.most_load[agent]:
        drop_one(holdings.owner == agent)
    if holdings.used[good] >= problem.most_copies[good]:
        drop_one(holdings.goods == good)
    return pairs
