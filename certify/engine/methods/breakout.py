"""Breakout local search for chores (Morris): aim at a better ratio, and penalise whoever is past it.

An agent who cannot shed her excess has her penalty doubled, until it pays to push others past the aim. Unlike
climbing, this passes through worse allocations.
"""

import numpy as np

from certify.engine.methods.climbing import climb
from certify.engine.state.holdings import Holdings
from certify.engine.state.record import Record
from certify.model.effort import Effort

_TAKERS = 5
"""A chore may go to so many agents: those who mind it least, by their duals. More make each step slower."""
_AIM = 0.001
"""Each aim is better than the last result by this part."""
_FADING = 0.8
"""Each time that a tenth of the agents have been stuck, this much of every penalty stays."""


def break_out(record: Record, effort: Effort) -> None:
    """For chores with one copy each. Loads are ignored, and checked afterwards."""
    holdings = record.holdings()
    search, best = _Search(holdings, record), holdings.owner.tolist()
    effort.spend(holdings.has.size // 30 + 4 * len(best))
    counted = [agent for agent, bound in enumerate(record.strict) if bound]
    limit = -float(record.limit(record.strict))
    while (worst := max(search.burden[agent] for agent in counted)) > limit * (1 + _AIM):
        if not search.reach(worst * (1 - _AIM), effort):
            break
        best = search.owner.copy()
    holdings.transfer({c: agent for c, agent in enumerate(best) if agent != holdings.owner[c]})
    if holdings.obey():
        climb(record, holdings, Effort(2_000, effort.seconds_left))


class _Search:
    """An agent's `burden` is her cost over her share. A move is judged by the penalised excess that it saves,
    and by the burden weighted by the duals, which is what the allocation wastes."""

    def __init__(self, holdings: Holdings, record: Record) -> None:
        problem, duals, self.random = record.problem, record.fairness.duals[:-1], record.random
        self.owner: list[int] = holdings.owner.tolist()
        self.burden = np.where(np.isinf(holdings.scores), 0, -holdings.scores)[:-1].tolist()
        self.penalty, self.stuck = [1.0] * problem.count, 0
        costs = -holdings.aim.scores[:-1]
        waste = np.where(problem.open, costs * (duals / duals.mean())[:, None], np.inf)
        few = min(_TAKERS, problem.count)
        chosen = np.vstack([np.argpartition(waste, few - 1, axis=0)[:few], holdings.owner])
        self.takers = [
            {a: (costs.item(a, chore), waste.item(a, chore)) for a in agents if problem.open[a, chore]}
            for chore, agents in enumerate(chosen.T.tolist())
        ]
        """For each chore, the agents who might take it, with its cost and its waste."""
        self.bundles: list[dict[int, tuple[float, float]]] = [{} for _ in range(problem.count)]
        for chore, agent in enumerate(self.owner):
            if agent in self.takers[chore]:
                self.bundles[agent][chore] = self.takers[chore][agent]

    def reach(self, aim: float, effort: Effort) -> bool:
        """Bring every burden down to the aim, unless the effort ends first."""
        while over := [agent for agent, burden in enumerate(self.burden) if burden > aim]:
            self.random.shuffle(over)
            for agent in over:
                if effort.exhausted:
                    return False
                if self.burden[agent] > aim:
                    self._relieve(agent, self._best_moves(agent, aim, effort))
        return True

    def _relieve(self, agent: int, moves: list[tuple[int, int]]) -> None:
        for chore, taker in moves:
            giver, self.owner[chore] = self.owner[chore], taker
            self.burden[giver] -= self.bundles[giver].pop(chore)[0]
            self.bundles[taker][chore] = self.takers[chore][taker]
            self.burden[taker] += self.takers[chore][taker][0]
        if not moves:
            self.penalty[agent], self.stuck = min(2 * self.penalty[agent], 1e12), self.stuck + 1
            if self.stuck % (1 + len(self.penalty) // 10) == 0:
                self.penalty = [1 + (penalty - 1) * _FADING for penalty in self.penalty]

    def _best_moves(self, first: int, aim: float, effort: Effort) -> list[tuple[int, int]]:
        """She gives a chore to a second agent, who may give one to a third, or to her."""
        burden, penalty, takers = self.burden, self.penalty, self.takers
        lowest, moves, work = -aim * 1e-9, [], 10.0
        for chore, (relief, saved) in self.bundles[first].items():
            shed = -penalty[first] * min(relief, burden[first] - aim) - saved
            for second, (cost, waste) in takers[chore].items():
                if second == first:
                    continue
                excess = burden[second] - aim + cost
                passed = shed + waste - penalty[second] * max(0, excess - cost)
                if (change := passed + penalty[second] * max(0, excess)) < lowest:
                    lowest, moves = change, [(chore, second)]
                work += 1
                for other, (freed, spared) in (
                    self.bundles[second].items() if excess > 0 and passed < lowest else ()
                ):
                    left = passed - spared + (penalty[second] * (excess - freed) if excess > freed else 0)
                    work += 0.2
                    for third, (added, wasted) in takers[other].items() if left < lowest else ():
                        if left + wasted < lowest and third != second:
                            over = burden[third] - aim + added - (relief if third == first else 0)
                            change = left + wasted + (penalty[third] * min(over, added) if over > 0 else 0)
                            if change < lowest:
                                lowest, moves = change, [(chore, second), (other, third)]
        effort.spend(int(work * 1.5))
        return moves
