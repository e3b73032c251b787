"""The ordered instance of a run: who accepts which bundle of ranks."""

import math
from collections.abc import Collection, Sequence
from fractions import Fraction
from operator import itemgetter

from ..fields import Json, choice
from ..instance import Instance
from ..outcomes import Budget

Ranks = list[int]
"""Positions in the ordered instance, counted from 1. Those past the last good are dummies, worth 0."""


class Board:
    """Thresholds and values are in each agent's units. `agents` are those with a positive threshold."""

    def __init__(
        self, instance: Instance, alpha: Fraction, thresholds: list[Fraction], witnessed: list[bool]
    ) -> None:
        self.instance = instance
        self.names = list(instance.agents)
        self.size = len(instance.goods)
        self.alpha = alpha
        self.thresholds = thresholds
        self.witnessed = witnessed
        self.agents = [agent for agent, threshold in enumerate(thresholds) if threshold > 0]
        self.needs = [math.ceil(alpha * threshold) for threshold in thresholds]
        self.budget = Budget()

    def agent(self, given: Json, step: str) -> int:
        return self.instance.agents[choice(given, step, self.instance.agents)]

    def worth(self, agent: int, ranks: Sequence[int]) -> int:
        row = self.instance.descending[agent]
        return sum(row[rank - 1] for rank in ranks if rank <= self.size)

    def accepting(self, ranks: Sequence[int], among: Collection[int]) -> list[int]:
        """Those agents `among` who value the bundle at alpha times their threshold or more."""
        real = [rank - 1 for rank in ranks if rank <= self.size]
        self.budget.spend(len(among) * (len(real) + 1), "trace")
        rows, needs = self.instance.descending, self.needs
        if len(real) < 2:  # itemgetter gives a tuple only for two or more
            return [agent for agent in among if real and rows[agent][real[0]] >= needs[agent]]
        take = itemgetter(*real)
        return [agent for agent in among if sum(take(rows[agent])) >= needs[agent]]
