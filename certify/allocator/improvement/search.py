"""The exact solver: is there an allocation in which every agent gets what she needs?

Give agent i any multiplier w_i > 0, and cap her values at her need. An allocation that meets all needs has

    sum over i of w_i * need_i  <=  sum over goods g of (the largest w_i * value_ig),

since each good has one owner. The search gives out one good at a time and tests this on what is left.
Floats choose the multipliers, which are whole numbers; a poor choice costs time and never a wrong answer.
"""

from collections.abc import Sequence
from enum import Enum, auto
from itertools import accumulate

import numpy as np

from certify.allocator.improvement.holdings import Floats, scores_of
from certify.allocator.improvement.prices import market
from certify.effort import Effort
from certify.instance import Integers

MOST_GOODS = 200
MOST_CELLS = 2_000
"""Past either size there is no branching, only the inequality for all the goods."""
_MEMORY = 500_000
"""How many dead ends are remembered at a time."""
_BATCH = 256


class Answer(Enum):
    """Why no allocation was found. Only `UNKNOWN` leaves open that there is one."""

    SHORT = auto()
    """Some agent needs more than all the goods."""
    WEIGHED = auto()
    SEARCHED = auto()
    UNKNOWN = auto()


def branches(values: Integers) -> bool:
    """Whether an instance is small enough for more than the first inequality."""
    return values.shape[1] <= MOST_GOODS and values.size <= MOST_CELLS


def meet(values: Integers, needs: Sequence[int], effort: Effort) -> dict[int, int] | Answer:
    """Owners for some of the goods, who then all have what they need; or why none were found."""
    agents = [agent for agent, need in enumerate(needs) if need > 0]
    if not agents:
        return {}
    if any(total < need for total, need in zip(values.sum(axis=1).tolist(), needs, strict=True)):
        return Answer.SHORT
    if not effort.spend(50 + values.size // 50):
        return Answer.UNKNOWN
    wants = [needs[agent] for agent in agents]
    capped = np.minimum(values[agents], np.array(wants, dtype=values.dtype)[:, None])
    scores = scores_of(capped, wants)
    weights = market(scores, effort).weights
    if not branches(values) and not _seems_outweighed(scores, weights):
        return Answer.UNKNOWN
    effort.spend(capped.size // 4)
    multipliers = _multipliers(weights, wants)
    lacking = [w * want for w, want in zip(multipliers, wants, strict=True)]
    bids = [[w * value for value in row] for w, row in zip(multipliers, capped.tolist(), strict=True)]
    if sum(map(max, zip(*bids, strict=True))) < sum(lacking):
        return Answer.WEIGHED
    if not branches(values):
        return Answer.UNKNOWN
    found = _Search(bids, effort).run(lacking)
    return found if isinstance(found, Answer) else {good: agents[taker] for good, taker in found.items()}


def _seems_outweighed(scores: Floats, weights: Floats) -> bool:
    return bool((scores * weights[:, None]).max(axis=0).sum() < weights.sum())


def _multipliers(weights: Floats, wants: Sequence[int]) -> list[int]:
    """Positive whole numbers, each about proportional to weight over want."""
    scale = max(wants)
    return [1 + round(w * 2**20) * scale // want for w, want in zip(weights.tolist(), wants, strict=True)]


class _Spent(Exception):
    """The effort ran out."""


class _Search:
    """Depth first, dearest good first. `bids` and what each agent still lacks are multiplied already."""

    def __init__(self, bids: list[list[int]], effort: Effort) -> None:
        columns = list(zip(*bids, strict=True))
        self.goods = sorted(range(len(columns)), key=lambda good: -max(columns[good]))
        self.columns = [columns[good] for good in self.goods]
        self.left = [_suffix_sums(row) for row in zip(*self.columns, strict=True)]
        """`left[i][depth]` is what the goods from `depth` on are worth to agent i."""
        rows = list(map(tuple, bids))
        self.kind = [rows.index(row) for row in rows]
        self.supplies: dict[tuple[int, ...], list[int]] = {}
        self.dead: set[tuple[int, ...]] = set()
        self.takers: dict[int, int] = {}
        self.effort, self.nodes = effort, 0

    def run(self, lacking: list[int]) -> dict[int, int] | Answer:
        try:
            return self.takers if self.visit(0, lacking, tuple(range(len(lacking)))) else Answer.SEARCHED
        except _Spent:
            return Answer.UNKNOWN

    def supply(self, waiting: tuple[int, ...]) -> list[int]:
        """For each depth, the sum of the highest bids of these agents for the goods from there on."""
        if waiting not in self.supplies:
            if len(self.supplies) * len(self.goods) > _MEMORY:
                self.supplies.clear()
            self.effort.spend(len(self.goods) * (2 + len(waiting)) // 8)
            highest = [max(map(column.__getitem__, waiting), default=0) for column in self.columns]
            self.supplies[waiting] = _suffix_sums(highest)
        return self.supplies[waiting]

    def visit(self, depth: int, lacking: list[int], waiting: tuple[int, ...]) -> bool:
        """Whether the goods from `depth` on can satisfy the agents who are `waiting`, who all lack some."""
        if not waiting:
            return True
        state = (depth, *lacking)
        if len(waiting) > len(self.goods) - depth or state in self.dead:
            return False
        self.nodes += 1
        if self.nodes % _BATCH == 0 and not self.effort.spend(_BATCH * (4 + len(lacking) // 4)):
            raise _Spent
        column, total, supply = self.columns[depth], sum(lacking), self.supply(waiting)[depth + 1]
        bidders = self.bidders(depth, lacking, waiting)
        if not any(column[agent] for agent in waiting) and self.visit(depth + 1, lacking, waiting):
            return True
        for gain, agent in bidders:
            if total - gain > supply:
                break
            lacking[agent] -= gain
            rest = waiting if lacking[agent] else tuple(other for other in waiting if other != agent)
            if (rest is waiting or total - gain <= self.supply(rest)[depth + 1]) and self.visit(
                depth + 1, lacking, rest
            ):
                self.takers[self.goods[depth]] = agent
                return True
            lacking[agent] += gain
        if len(self.dead) >= _MEMORY:
            self.dead.clear()
        self.dead.add(state)
        return False

    def bidders(self, depth: int, lacking: list[int], waiting: tuple[int, ...]) -> list[tuple[int, int]]:
        """Who must be tried for the good at `depth`, with what it gains her, the largest gain first.

        It never helps to withhold a good from all who wait and value it. An agent who cannot do without it
        must get it, and of two agents with the same bids and the same lack, one stands for both.
        """
        column, left = self.columns[depth], self.left
        options = {}
        for agent in waiting:
            bid, lack = column[agent], lacking[agent]
            if lack > left[agent][depth + 1]:
                return [(min(bid, lack), agent)] if lack <= left[agent][depth] else []
            if bid:
                options[self.kind[agent], lack] = (bid if bid < lack else lack, agent)
        return sorted(options.values(), reverse=True)


def _suffix_sums(numbers: Sequence[int]) -> list[int]:
    return list(accumulate(reversed(numbers), initial=0))[::-1]
