"""Objectives as data: what makes one allocation better than another, exactly, and in floats that guide."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from certify.model.exact import Number
from certify.model.instance import Floats, Indices, Integers
from certify.model.problem import Problem

ROUNDING = 1e-12
"""Floats this close, relatively, are taken as equal."""
SERVED = 1e3
"""What it adds to the sum of logarithms that one more agent has something of value. It must outweigh what
others lose for that, and yet leave a linear program its precision."""
_HIGHEST_POWER = 100
"""Entitlements in whole per cent are exact as exponents. Higher powers make each comparison slow."""

Standings = Iterable[tuple[int, int]]
"""Agents, each with the value of her goods."""


@dataclass(frozen=True, eq=False)
class Aim(ABC):
    """Nobody may fall below her floor. Subject to that, the greater sum of `bonus` over the pairs of an
    agent and her good is better, and then the greater `rank`."""

    problem: Problem
    floors: Sequence[int]
    bonus: Integers | None = None

    @abstractmethod
    def rank(self, standings: Standings) -> Any:
        """Greater is better. A change to some agents can be judged by their standings alone."""

    @abstractmethod
    def gains(self, agent: int, partners: Indices, scores: Floats, hers: Floats, theirs: Floats) -> Floats:
        """How much better each exchange seems, if her score and her partner's change by so much; or -inf."""

    @cached_property
    def yardsticks(self) -> Sequence[Number]:
        """An agent's *score* is her value over her yardstick. If that is 0, she does not count."""
        return self.problem.tops

    @cached_property
    def scores(self) -> Floats:
        """The score of each good to each agent. A last row of zeros stands for nobody."""
        values, table = self.problem.table.values, np.zeros((self.problem.count + 1, self.problem.size))
        divisors = np.array(self.yardsticks, dtype=object)[:, None]
        if max(*self.problem.tops, *self.yardsticks) < 2**53:  # both integer types then give the same floats
            np.divide(
                values.astype(float) if values.dtype == object else values,
                np.where(divisors, divisors, np.inf).astype(float),
                table[:-1],
            )
        else:
            for own, row, divisor in zip(table, values, divisors, strict=False):
                own[:] = np.minimum(row, divisor * 2**64) / np.where(divisor, divisor, 1)
                own[(own < 1e-100) & (row > 0) & (divisor > 0)] = 1e-100
        return -table if self.problem.chores else table

    @cached_property
    def floor_scores(self) -> Floats:
        pairs = enumerate(zip(self.floors, self.yardsticks, strict=True))
        return np.array(
            [self.score(agent, floor) if floor and yardstick else 0.0 for agent, (floor, yardstick) in pairs]
            + [0.0]
        )

    def score(self, agent: int, value: int) -> float:
        if not (yardstick := self.yardsticks[agent]):
            return np.inf
        return value and self.problem.sign * max(
            float(min(abs(value), yardstick * 2**64) / yardstick), 1e-100
        )

    def slack(self, agent: int, scores: Floats) -> Floats:
        """How far each score may fall so that this agent's can rise, along a chain of any length."""
        return np.zeros_like(scores)

    def weights(self, scores: Floats) -> Floats:
        """What a little more score is worth for each agent, beside the others."""
        return np.ones_like(scores)


@dataclass(frozen=True, eq=False, kw_only=True)
class Leximin(Aim):
    """The highest worst ratio of value to bound, then the next worst, and so on.

    `duals` say how much each agent's ratio counts if goods can be cut. They only suggest.
    """

    bounds: Sequence[Number]
    duals: Floats

    @cached_property
    def yardsticks(self) -> Sequence[Number]:
        return self.bounds

    def rank(self, standings: Standings) -> list[tuple[float, Fraction]]:
        """The ratios from worst to best. The floats keep their order, and make sorting quick."""
        return sorted((self.score(a, v), Fraction(v, self.bounds[a])) for a, v in standings if self.bounds[a])

    def gains(self, agent: int, partners: Indices, scores: Floats, hers: Floats, theirs: Floats) -> Floats:
        """A good exchange leaves the worse off of the two well off, and adds weighted value."""
        worse = np.minimum(hers, theirs + (scores[partners] - scores[agent]))
        saved = hers + theirs * (self.duals[partners] / self.duals[agent])
        return np.where(theirs >= -self.slack(agent, scores)[partners], worse + saved, -np.inf)

    def slack(self, agent: int, scores: Floats) -> Floats:
        rounding = ROUNDING * self.problem.sign
        over_floor = scores * (1 + rounding) - self.floor_scores
        return np.asarray(np.maximum(np.minimum(scores * (1 - rounding) - scores[agent], over_floor), 0))

    def weights(self, scores: Floats) -> Floats:
        return self.duals

    def need(self, agent: int, needy: int, worth: Sequence[int]) -> int:
        """The least that `agent` may be left with when `needy` is raised, so that the result is fairer.

        Whoever is better off than `needy` stays so, and nobody else loses anything.
        """
        if agent == needy:
            return worth[agent] + 1
        above = worth[needy] * self.bounds[agent] // self.bounds[needy] + 1 if self.bounds[agent] else 0
        return min(worth[agent], max(above, self.floors[agent]))

    def prices(self, needs: Sequence[int], agents: Sequence[int] = ()) -> Floats:
        """Each good's greatest weighted score among these agents, or all. A good counts up to their needs."""
        agents = list(agents or range(len(needs)))
        if self.problem.chores:
            bids = self.scores[agents].T * self.duals[agents]
            return np.asarray(
                bids.max(axis=1, where=self.problem.open[agents].T, initial=bids.min(initial=0))
            )
        caps = np.array([self.score(agent, need) for agent, need in zip(agents, needs, strict=True)])
        return np.asarray((np.minimum(self.scores[agents].T, caps) * self.duals[agents]).max(axis=1))


class Welfare(Aim):
    """A sum over the agents of the `utility` of their scores."""

    @abstractmethod
    def utility(self, agents: Indices | int, scores: Floats) -> Floats: ...

    def gains(self, agent: int, partners: Indices, scores: Floats, hers: Floats, theirs: Floats) -> Floats:
        now = np.where(np.isinf(scores[partners]), 1, scores[partners])
        left = np.where(abs(now + theirs) > ROUNDING * abs(now), now + theirs, 0)
        her_gain = self.utility(agent, scores[agent] + hers) - self.utility(agent, scores[agent])
        gains = her_gain + self.utility(partners, left) - self.utility(partners, now)
        floors = self.floor_scores[partners] * (1 - ROUNDING * self.problem.sign)
        sound = (left >= floors) & (gains > 1e-9 * np.abs(her_gain))
        return np.where(sound, gains, -np.inf)

    @cached_property
    def log_tops(self) -> Floats:
        """The logarithm of what a score of 1 is really worth to each agent, and 0 for nobody."""
        pairs = zip(self.problem.tops, self.problem.instance.units, strict=True)
        return np.array(
            [math.log((top or 1) * u.numerator) - math.log(u.denominator) for top, u in pairs] + [0]
        )


class Nash(Welfare):
    """As many agents as possible have something of value; then the greatest product of their values, each to
    the power of her entitlement. This is for goods only."""

    @cached_property
    def exponents(self) -> tuple[int, ...]:
        """The entitlements, rounded if they are so fine that the powers would be very long."""
        weights = self.problem.rules.weights
        if (highest := max(weights)) <= _HIGHEST_POWER:
            return weights
        return tuple(max(1, round(Fraction(weight * _HIGHEST_POWER, highest))) for weight in weights)

    @cached_property
    def slopes(self) -> Floats:
        """The exponents as parts of the highest, and 1 for nobody."""
        return np.append(np.array(self.exponents) / max(self.exponents), 1)

    def rank(self, standings: Standings) -> tuple[int, Fraction]:
        units = self.problem.instance.units
        served = [(value, units[agent], self.exponents[agent]) for agent, value in standings if value]
        product = math.prod((value * unit.numerator) ** power for value, unit, power in served)
        return len(served), Fraction(product, math.prod(unit.denominator**power for _, unit, power in served))

    def utility(self, agents: Indices | int, scores: Floats) -> Floats:
        logarithms = np.log(np.maximum(scores, 1e-300)) + self.log_tops[agents]
        return np.where(scores > 0, logarithms * self.slopes[agents] + SERVED, 0)

    def slack(self, agent: int, scores: Floats) -> Floats:
        """To serve one more agent, the others may lose all but their floor and something of value."""
        kept = np.maximum(self.floor_scores * (1 - ROUNDING), ROUNDING)
        return np.asarray(np.maximum(scores - kept, 0)) if scores[agent] == 0 else np.zeros_like(scores)

    def weights(self, scores: Floats) -> Floats:
        return np.asarray(self.slopes / np.clip(scores, 1e-3, 1e30))


class Total(Welfare):
    """The greatest sum of values, which is the least sum of costs."""

    def rank(self, standings: Standings) -> int:
        return sum(value * self.factors[agent] for agent, value in standings)

    def utility(self, agents: Indices | int, scores: Floats) -> Floats:
        return np.asarray(scores * self.stretch[agents])

    def weights(self, scores: Floats) -> Floats:
        return self.stretch

    @cached_property
    def factors(self) -> list[int]:
        """The agents' units, times their common denominator."""
        units = self.problem.instance.units
        common = math.lcm(*(unit.denominator for unit in units))
        return [unit.numerator * (common // unit.denominator) for unit in units]

    @cached_property
    def stretch(self) -> Floats:
        """What a score of 1 is worth to each agent, as a part of the highest such value."""
        return np.asarray(np.exp(np.minimum(self.log_tops - self.log_tops[:-1].max(), 0)))
