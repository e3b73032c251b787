"""Local search in large steps: deal the goods of the worst-off agent and a few others afresh."""

from random import Random

import numpy as np

from certify.improve.climbing import climb
from certify.improve.dealing import deal
from certify.improve.holdings import Holdings
from certify.improve.record import Record
from certify.model.effort import Effort
from certify.model.instance import Floats

_WORK_FOR_AN_AGENT = 1_500
"""Many agents are near the worst ratio, so regrouping is in vain with less work than this for each."""
_SIZES = (3, 3, 4, 4, 4, 5, 6)
"""The size of a group is drawn from these."""
_MOST_GOODS = 24
"""Of a group's goods, so many may change hands."""
_WORK_FOR_A_MEMBER = 4_000
_LIKELY = 6
"""A new member is the owner of about one of the so many goods that would suit a present member best."""


def regroup(record: Record, effort: Effort) -> None:
    """Climb, and then try groups until most of them were tried in vain."""
    climb(record, holdings := record.holdings(), effort)
    count, ceiling = len(record.shares), record.ceiling(record.uppers)
    patience = tries = 2 * count**2 if (effort.work or 0) >= _WORK_FOR_AN_AGENT * count else 0
    while tries and (record.ratio or 0) < ceiling and not effort.exhausted:
        tries -= 1
        if try_a_group(holdings, record.weights, record.random, effort):
            climb(record, holdings, effort)
            tries = patience


def try_a_group(holdings: Holdings, weights: Floats, random: Random, effort: Effort) -> bool:
    """One try to raise the worst-off agent. The group and its work are bounded, whatever the size."""
    needy = int(holdings.ratios.argmin())
    group, goods = _group(holdings, needy, weights, random)
    effort.spend(len(group) * (50 + len(holdings.owner) // 20))
    values, chosen = holdings.aim.values, np.array(goods, dtype=np.intp)
    kept = [holdings.worth[a] - int(values[a, chosen[holdings.owner[chosen] == a]].sum()) for a in group]
    needs = [max(0, holdings.need(agent, needy) - own) for agent, own in zip(group, kept, strict=True)]
    prices = holdings.aim.prices(weights, needs, group)[chosen]
    found = deal(values[group][:, chosen], needs, prices, effort.part(_WORK_FOR_A_MEMBER * len(group)))
    return holdings.raises(needy, {goods[g]: group[a] for g, a in found.items()}) if found else False


def _group(holdings: Holdings, needy: int, weights: Floats, random: Random) -> tuple[list[int], list[int]]:
    """Some agents, and their goods that are nearest to being worth as much to another of them."""
    scores, owner = holdings.aim.scores, holdings.owner
    held, inside, group = holdings.held * weights[owner], owner == needy, [needy]
    for _ in range(random.choice(_SIZES) - 1):
        if len(outside := np.flatnonzero(~inside)):
            member = random.choice(group)
            waste = held[outside] - scores[member, outside] * weights[member]
            rank = min(len(outside) - 1, int(random.expovariate(1 / _LIKELY)))
            group.append(int(owner[outside[np.argsort(waste, kind="stable")[rank]]]))
            inside |= owner == group[-1]
    goods = np.flatnonzero(inside)
    bids = scores[group][:, goods] * weights[group, None]
    bids[np.array(group)[:, None] == owner[goods]] = 0
    doubts = ((held[goods] - bids.max(axis=0)) * [random.random() for _ in goods]).argsort(kind="stable")
    return group, goods[doubts[:_MOST_GOODS]].tolist()
