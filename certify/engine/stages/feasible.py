"""An allocation that obeys the rules, or the proof that there is none."""

from random import Random

import numpy as np

from certify.checker import limits
from certify.checker.market import of_the_rules_alone
from certify.checker.rules import NO_GOODS
from certify.engine.solvers.assignment import Assignment
from certify.engine.solvers.matching import complete
from certify.engine.solvers.tabu import repaired
from certify.engine.state.aims import Total
from certify.engine.state.holdings import Holdings
from certify.model.effort import Effort
from certify.model.instance import Bundles
from certify.model.problem import Flags, Problem
from certify.pricing.meeting import Met, meet
from certify.pricing.steps import Proof

_WORK = 1_000_000
"""What the tabu search gets when clashes or quotas stand in the way. HiGHS then has
ten times as much, and prices sixty times, or whatever a time limit allows."""


def first_allocation(problem: Problem, effort: Effort) -> Bundles | Proof:
    """Raises TimeoutError if neither is found. Only clashes and quotas can make that hard."""
    has = _picked(problem)
    if (proof := complete(problem, has)) is not None:
        return proof
    aim = Total(problem, problem.lowest)
    holdings = Holdings(aim, *np.nonzero(has))
    found = repaired(
        aim,
        has,
        Random(0),
        Effort(_WORK // 10 if effort.exhausted else _WORK, effort.seconds_times(0.5) or None),
    )
    if found is None and not effort.exhausted:
        part = effort.part(10 * _WORK, effort.seconds_times(0.5))
        found = Assignment(holdings, np.arange(problem.count), part).whole(problem.open, part, feasible=False)
    if found is not None and found.obey():
        return found.bundles
    work = 60 * _WORK if effort.seconds_left is None else None
    answer = meet(of_the_rules_alone(problem.rules), effort.part(work), allowance=limits.WORK // 2)
    if isinstance(answer, Met):
        return tuple(bundles[0][1] for bundles in answer.bundles)
    if answer is None or answer.proof is None:
        raise TimeoutError(
            "no allocation that obeys the rules was found, and no proof that there is none; allow more "
            "time with --time-limit, or lower the least loads, copies or quotas"
        )
    return answer.proof


def _picked(problem: Problem) -> Flags:
    """Round robin, in turns that go there and back: each agent takes her best good that the rules allow."""
    has = np.zeros(problem.values.shape, dtype=bool)
    left, room = problem.most_copies.tolist(), problem.most_load.tolist()
    ranked = (order[:: problem.sign] for order in problem.table.order)
    wanted = problem.open if problem.chores else problem.values != 0
    wishes = [iter(memoryview(order[own[order]])) for order, own in zip(ranked, wanted, strict=True)]
    tallies, sums = problem.tallies, problem.tallies.sums(*np.nonzero(has))
    barred: list[set[int]] = [set() for _ in room]
    agents = [agent for agent in range(problem.count) if room[agent] > 0]
    while agents:
        for agent in agents:
            free = (g for g in wishes[agent] if left[g] > 0 and g not in barred[agent])
            good = next((g for g in free if not tallies or tallies.have_room(sums, agent, g)), None)
            room[agent] = 0 if good is None else room[agent] - 1
            if good is not None:
                has[agent, good], left[good] = True, left[good] - 1
                barred[agent] |= problem.rivals.get(good, NO_GOODS)
                if tallies:
                    sums[tallies.index[:, agent, good]] += tallies.size[:, agent, good]
        agents = [agent for agent in reversed(agents) if room[agent] > 0]
    return has
