"""An allocation that is being changed. Floats suggest each change, and whole numbers decide on it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from certify.model.instance import Bundles, Floats, Indices, Integers

Transfers = Mapping[int, int]
"""Goods and their new owners."""

ROUNDING = 1e-13
"""Floats this close, relatively, are taken as equal."""


@dataclass(frozen=True, eq=False)
class Aim:
    """Raise the worst value over yardstick, then the next worst, while nobody falls below her floor.

    An agent whose yardstick is 0 does not count.
    """

    values: Integers
    yardsticks: tuple[int, ...]
    floors: tuple[int, ...]

    @cached_property
    def scores(self) -> Floats:
        """Each value over its yardstick, or 0 if that is 0. Both integer types give the same floats."""
        divisors = np.array(self.yardsticks, dtype=object)[:, None]
        if max(self.values.max(initial=0), *self.yardsticks) < 2**53:
            return np.asarray(self.values / np.where(divisors, divisors, np.inf).astype(float), dtype=float)
        return np.asarray(np.minimum(self.values, divisors << 64) / np.maximum(divisors, 1), dtype=float)

    @cached_property
    def floor_scores(self) -> Floats:
        return np.array([floor and self.score(agent, floor) for agent, floor in enumerate(self.floors)])

    def prices(self, weights: Floats, needs: Sequence[int], agents: Sequence[int] = ()) -> Floats:
        """Each good's greatest weighted score among these agents, or all. It counts up to their needs."""
        agents = list(agents or range(len(needs)))
        caps = np.array([self.score(agent, need) for agent, need in zip(agents, needs, strict=True)])
        return np.asarray((np.minimum(self.scores[agents].T, caps) * weights[agents]).max(axis=1))

    def score(self, agent: int, value: int) -> float:
        yardstick = self.yardsticks[agent]
        return min(value, yardstick << 64) / yardstick if yardstick else np.inf

    def ranking(self, worth: Sequence[int]) -> list[Fraction]:
        """The ratios from worst to best. Of two such lists, the greater is the fairer."""
        pairs = zip(worth, self.yardsticks, strict=True)
        ratios = [(self.score(a, v), Fraction(v, y)) for a, (v, y) in enumerate(pairs) if y]
        return [ratio for _, ratio in sorted(ratios)]


class Holdings:
    """Who owns each good. `worth` is exact; `ratios`, and each good's score to its owner, are floats."""

    def __init__(self, aim: Aim, owner: Indices) -> None:
        self.aim = aim
        self.owner = owner.copy()
        goods = np.arange(len(owner), dtype=np.intp)
        worth = np.zeros(len(aim.yardsticks), dtype=aim.values.dtype)
        np.add.at(worth, owner, aim.values[owner, goods])
        self.worth: list[int] = worth.tolist()
        self.ratios = np.array([aim.score(agent, value) for agent, value in enumerate(self.worth)])
        self.held = aim.scores[owner, goods]

    def need(self, agent: int, needy: int) -> int:
        """The least that `agent` may be left with when `needy` is raised, so that the result is fairer.

        Whoever is better off than `needy` stays so, and nobody else loses anything.
        """
        if agent == needy:
            return self.worth[agent] + 1
        yardstick = self.aim.yardsticks[agent]
        above = yardstick and self.worth[needy] * yardstick // self.aim.yardsticks[needy] + 1
        return min(self.worth[agent], max(above, self.aim.floors[agent]))

    def slack(self, needy: int) -> Floats:
        """About how much each agent's ratio may fall, as `need` has it."""
        over_her = self.ratios * (1 - ROUNDING) - self.ratios[needy]
        over_floor = self.ratios * (1 + ROUNDING) - self.aim.floor_scores
        room: Floats = np.maximum(np.minimum(over_her, over_floor), 0)
        return room

    def raises(self, needy: int, transfers: Transfers) -> bool:
        """Make the transfers if exact arithmetic confirms that they meet every need."""
        after = self._after(transfers)
        if needy in after and all(value >= self.need(agent, needy) for agent, value in after.items()):
            self.transfer(transfers)
            return True
        return False

    def transfer(self, transfers: Transfers) -> None:
        for agent, value in self._after(transfers).items():
            self.worth[agent] = value
            self.ratios[agent] = self.aim.score(agent, value)
        for good, agent in transfers.items():
            self.owner[good] = agent
            self.held[good] = self.aim.scores[agent, good]

    def _after(self, transfers: Transfers) -> dict[int, int]:
        after: dict[int, int] = {}
        value = self.aim.values.item
        for good, taker in transfers.items():
            giver = self.owner.item(good)
            after[giver] = after.get(giver, self.worth[giver]) - value(giver, good)
            after[taker] = after.get(taker, self.worth[taker]) + value(taker, good)
        return after


def owners(bundles: Bundles) -> Indices:
    """Each good's owner, for bundles that hold every good."""
    owner = np.zeros(sum(map(len, bundles)), dtype=np.intp)
    for agent, goods in enumerate(bundles):
        owner[list(goods)] = agent
    return owner


def bundles_of(owner: Indices, agents: int) -> Bundles:
    bundles: list[list[int]] = [[] for _ in range(agents)]
    for good, agent in enumerate(owner.tolist()):
        bundles[agent].append(good)
    return tuple(map(tuple, bundles))
