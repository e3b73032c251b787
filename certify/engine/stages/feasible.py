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
"""What the tabu search gets when clashes or quotas stand in the way. HiGHS then has ten times as much, and
prices sixty times, or whatever a time limit allows."""
_GLANCE, _GLANCE_FOR_A_VALUE = 20_000, 20
"""Before that, each search has a short turn of so much work, which settles most cases either way."""


def first_allocation(problem: Problem, effort: Effort) -> Bundles | Proof:
    """Raises TimeoutError if neither is found. Only clashes and quotas can make that hard."""
    has = _picked(problem)
    if (proof := complete(problem, has)) is not None:
        return proof
    aim, glance = Total(problem, problem.lowest), _GLANCE + _GLANCE_FOR_A_VALUE * has.size

    def by_tabu(work: int) -> Bundles | None:
        found = repaired(aim, has, Random(0), Effort(work, effort.seconds_times(0.5) or None))
        return None if found is None else found.bundles

    def by_program(work: int) -> Bundles | None:
        part, start = effort.part(work, effort.seconds_times(0.5)), Holdings(aim, *np.nonzero(has))
        assignment = Assignment(start, np.arange(problem.count), part)
        found = None if effort.exhausted else assignment.whole(problem.open, part, feasible=False)
        return found.bundles if found and found.obey() else None

    def by_prices(work: int | None) -> Bundles | Proof | None:
        answer = meet(of_the_rules_alone(problem.rules), effort.part(work), allowance=limits.WORK // 2)
        return (
            tuple(own[0][1] for own in answer.bundles) if isinstance(answer, Met) else answer and answer.proof
        )

    if found := (
        by_tabu(min(glance, _WORK // 10 if effort.exhausted else _WORK))
        or by_prices(glance)
        or by_tabu(_WORK // 10 if effort.exhausted else _WORK)
        or by_program(10 * _WORK)
        or by_prices(60 * _WORK if effort.seconds_left is None else None)
    ):
        return found
    raise TimeoutError(
        "no allocation that obeys the rules was found, and no proof that there is none; allow more "
        "time with --time-limit, or lower the least loads, copies or quotas"
    )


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
