"""Local search in large steps: divide the goods of a group of agents afresh."""

from bisect import bisect_right
from random import Random

import numpy as np

from certify.engine.methods.climbing import climb
from certify.engine.solvers.assignment import Assignment
from certify.engine.solvers.dealing import deal
from certify.engine.state.aims import Leximin
from certify.engine.state.holdings import NOBODY, Holdings
from certify.engine.state.record import Record
from certify.model.effort import Effort
from certify.model.instance import Indices
from certify.model.problem import Flags

_DEALING_WORK = 4_000
"""For each member of a group. Many agents are near the worst ratio, so each needs about one such try."""
_SIZES = (3, 3, 4, 4, 4, 5, 6)
"""Sizes of groups for dealing, drawn at random. Small groups are quick, and large ones reach further."""
_MOST_DEALT = 24
"""Of a group's goods, so many may change hands by dealing, whose work grows exponentially with them."""
_LIKELY = 6
"""A new member owns about one of the so many copies that would suit a present member best."""
_PAIRS = 600
"""A group for HiGHS has so many pairs of an agent and a good. More can take it minutes."""
_COARSE = 10
"""If no value is above so many units, as with bids, HiGHS manages twenty times as many pairs."""
_FILLERS = 6
"""Each agent and each good has about so many worthless pairs. More would only slow HiGHS down."""
_PATIENCE = 4
"""HiGHS is given up when so many groups running have brought nothing."""


def regroup_by_dealing(record: Record, effort: Effort) -> None:
    """Climb, and then try groups around the worst-off agent until most of them were tried in vain."""
    holdings, aim, count = record.holdings(), record.fairness, record.problem.count
    climb(record, holdings, effort)
    limit = record.limit(record.strict)
    patience = tries = 2 * count**2 if 3 * (effort.work or 0) >= _DEALING_WORK * count else 0
    while tries and not effort.exhausted:
        tries -= 1
        if deal_a_group(holdings, aim, record.random, effort):
            climb(record, holdings, effort)
            tries = patience if (record.ratio or 0) < limit else 0


def deal_a_group(holdings: Holdings, aim: Leximin, random: Random, effort: Effort) -> bool:
    """One try to raise the worst-off agent, where no good has a second copy. Loads are checked afterwards."""
    needy, owner = int(holdings.scores.argmin()), holdings.owner
    group = _neighbours(holdings, needy, random.choice(_SIZES), random)
    goods = np.flatnonzero(holdings.has[group].any(axis=0))
    bids = aim.scores[group][:, goods] * aim.duals[group, None] * ~holdings.has[group][:, goods]
    lead = holdings.held[goods] * aim.duals[owner[goods]] - bids.max(axis=0)
    goods = goods[(lead * [random.random() for _ in goods]).argsort(kind="stable")[:_MOST_DEALT]]
    effort.spend(len(group) * (50 + len(owner) // 20))
    values = holdings.problem.values[group][:, goods]
    kept = [
        holdings.worth[a] - int(row[owner[goods] == a].sum()) for a, row in zip(group, values, strict=True)
    ]
    needs = [max(0, aim.need(a, needy, holdings.worth) - own) for a, own in zip(group, kept, strict=True)]
    found = deal(values, needs, aim.prices(needs, group)[goods], effort.part(_DEALING_WORK * len(group)))
    return holdings.improve({int(goods[g]): group[a] for g, a in found.items()}) if found else False


def _neighbours(holdings: Holdings, first: int, size: int, random: Random) -> list[int]:
    """A group, each of whose members owns a copy that is nearly worth as much to an earlier one."""
    scores, owner, weights = holdings.aim.scores, holdings.owner, holdings.aim.weights(holdings.scores)
    held, inside, group = holdings.held * weights[owner], np.isin(owner, (first, NOBODY)), [first]
    while len(group) < size and len(outside := np.flatnonzero(~inside)):
        member = random.choice(group)
        waste = held[outside] - scores[member, holdings.goods[outside]] * weights[member]
        rank = min(len(outside) - 1, int(random.expovariate(1 / _LIKELY)))
        group.append(int(owner[outside[np.argsort(waste, kind="stable")[rank]]]))
        inside |= owner == group[-1]
    return group


def regroup_by_program(record: Record, effort: Effort) -> None:
    """HiGHS divides the goods of all agents, or of one group after another, under all the rules."""
    problem, failures = record.problem, 0
    holdings = record.holdings()
    most = _PAIRS * (20 if max(problem.tops) <= _COARSE and not problem.rivals else 1)
    while failures < _PATIENCE and not effort.exhausted:
        group, pairs = _group(holdings, most, record.random, record.objective is None)
        effort.spend(problem.values.size // 100)
        found = Assignment(holdings, group, effort).whole(pairs, effort)
        failures += 1
        if found is not None and record.offer(found):
            holdings, failures = found, 0
            if record.objective is None:  # the next worst is often easy to raise
                climb(record, holdings, effort)
        if len(group) == problem.count:
            break


def _group(holdings: Holdings, most: int, random: Random, worst_first: bool) -> tuple[Indices, Flags]:
    """As many agents as have at most so many pairs with the goods that the others leave; and the pairs.

    A pair is one that she has or values. If the rules can force worthless goods on her, so are a few of
    those. A chore is paired with the few who mind it least.
    """
    problem, order = holdings.problem, random.sample(range(len(holdings.worth)), len(holdings.worth))
    first = int(holdings.scores.argmin()) if worst_first else order[0]
    order = list(dict.fromkeys(_neighbours(holdings, first, 2 * _SIZES[-1], random) + order))[: most // 2]
    useful = problem.values[order] > 0
    if problem.chores:
        bids = np.where(
            problem.open, (holdings.aim.scores * holdings.aim.weights(holdings.scores)[:, None])[:-1], -np.inf
        )
        few = min(problem.count, _FILLERS + int(problem.most_copies.max(initial=0)))
        useful = (problem.open & (bids >= np.partition(bids, -few, axis=0)[-few]))[order]
    elif problem.demanding:
        lots = np.random.default_rng(random.getrandbits(32)).random(useful.shape) * min(useful.shape)
        useful |= problem.open[order] & ((lots < _FILLERS) | (useful.size <= _PAIRS))

    def pairs_of(count: int) -> Flags:
        left = problem.most_copies - holdings.used + holdings.has[order[:count]].sum(axis=0)
        return np.asarray(holdings.has[order[:count]] | (useful[:count] & (left > 0)))

    count = max(
        3, bisect_right(range(len(order) + 1), most, key=lambda count: int(pairs_of(count).sum())) - 1
    )
    pairs, group = pairs_of(count), np.array(order[:count])
    if (
        cut := np.flatnonzero(pairs)
    ).size > most:  # even three agents have too many: the rest stay as they are
        pairs.flat[cut[random.sample(range(len(cut)), len(cut) - most)]] = False
    return group, pairs
