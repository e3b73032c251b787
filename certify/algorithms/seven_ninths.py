"""The 7/9 algorithm of Huang and Zhou (arXiv:2511.13056), from a second-hand account.

docs/spec/seven-ninths.md states the algorithm as it is built here. Only a checked certificate is a guarantee.
"""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import filterfalse
from typing import Any, NamedTuple

from certify.algorithms.bags import fill as fill
from certify.algorithms.board import Agents, Board, Ranks, make_board, members, without
from certify.algorithms.run import Run
from certify.model.exact import Number
from certify.model.instance import Instance, Integers
from certify.shares.interval import Share

ALPHA = Fraction(7, 9)

BRANCHES = ("1:R0", "1:R1", "1:R2", "1:pair", "2:R2", "2:triple", "3:R3", "3:bag")
"""Every way in which a round can serve an agent, as `Round.branch` names it."""


class Round(NamedTuple):
    """Which of the three steps applied, its rule, the bundle, and who got it: None if the goods ran out."""

    step: int
    rule: str
    ranks: Ranks
    agent: int | None

    @property
    def branch(self) -> str:
        return "failure" if self.agent is None else f"{self.step}:{self.rule}"


@dataclass(frozen=True, eq=False)
class SevenNinthsRun(Run):
    rounds: tuple[Round, ...]

    def steps(self, instance: Instance, shares: Sequence[Share]) -> dict[str, Any]:
        return {
            "rounds": [
                {
                    "step": done.step,
                    "rule": done.rule,
                    "ranks": [rank + 1 for rank in done.ranks],
                    "agent": None if done.agent is None else instance.agents[done.agent],
                }
                for done in self.rounds
            ]
        }


def run(descending: Integers, thresholds: Sequence[Number], alpha: Fraction = ALPHA) -> SevenNinthsRun:
    """Serve one agent a round, until all are served or the goods run out.

    At 7/9 the theorem serves each agent whose own threshold is not above her share, so all who are left
    unserved are blamed. An agent whose threshold is 0 sits out.
    """
    board = make_board(descending, thresholds, alpha)
    goods, active = list(range(board.goods)), board.taking_part
    rounds = []
    while active.any():
        rounds.append(done := _Offers(board, goods, active).round())
        if done.agent is None:
            break
        active = without(active, [done.agent])
        goods = list(filterfalse(set(done.ranks).__contains__, goods))
    return SevenNinthsRun(
        algorithm="7/9",
        alpha=alpha,
        thresholds=tuple(thresholds),
        bundles={done.agent: done.ranks for done in rounds if done.agent is not None},
        unserved=members(active),
        blamed=members(active),
        rounds=tuple(rounds),
    )


class _Offers:
    """One round, with `k` active agents."""

    def __init__(self, board: Board, goods: Sequence[int], active: Agents) -> None:
        self.board, self.goods, self.active = board, goods, active
        self.k = int(active.sum())

    def round(self) -> Round:
        k, u = self.k, self.u
        if self.taker(u(1, k + 1)) is not None:
            return self.reduction(1, 0, 1, 2) or self.widest(1, "pair", lambda j: u(1, j))
        if self.taker(u(1, k + 1, 2 * k + 1)) is not None:
            return self.reduction(2, 2) or self.widest(2, "triple", lambda j: u(1, j, max(j + 1, 2 * k + 1)))
        return self.reduction(3, 3) or self.bag(u(1, k + 1, 2 * k + 1))

    def u(self, *places: int) -> Ranks:
        """The remaining goods at these places, counted from 1. Padding is worth nothing and is left out."""
        return tuple(self.goods[place - 1] for place in places if place <= len(self.goods))

    def taker(self, ranks: Ranks) -> int | None:
        """The first active agent who accepts the bundle."""
        accepting = self.board.accepting(ranks, self.active)
        agent = int(accepting.argmax())
        return agent if accepting[agent] else None

    def reduction(self, step: int, *numbers: int) -> Round | None:
        """The first accepted of these among R0 to R3."""
        for r in numbers:
            ranks = self.u(*range(r * (self.k - 1) + 1, r * self.k + 2))
            if (agent := self.taker(ranks)) is not None:
                return Round(step, f"R{r}", ranks, agent)
        return None

    def widest(self, step: int, rule: str, bundle: Callable[[int], Ranks]) -> Round:
        """The bundle at the largest accepted index. That of index k+1 is accepted, and values fall."""
        indices = range(len(self.goods) + 1)
        refused = bisect_left(indices, True, lo=self.k + 2, key=lambda j: self.taker(bundle(j)) is None)
        ranks = bundle(refused - 1)
        return Round(step, rule, ranks, self.taker(ranks))

    def bag(self, start: Ranks) -> Round:
        added, agent = fill(self.board, start, iter(self.goods[3 * self.k :]), self.active, self.active)
        return Round(3, "bag", start + added, agent)
