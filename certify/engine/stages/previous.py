"""Keeping to an earlier allocation: as few new pairs of an agent and a good as alpha and the rules allow."""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from certify.engine.methods.leftovers import hand_out
from certify.engine.request import Objective
from certify.engine.stages.objectives import THOROUGH_WORK, pursue
from certify.engine.state.aims import Nash, Total
from certify.engine.state.record import Record
from certify.model.effort import Effort
from certify.model.instance import Bundles
from certify.shares.interval import floors_at


def keep_to(
    previous: Bundles, record: Record, objective: Objective | None, alpha: Fraction, effort: Effort
) -> None:
    """The fewest new pairs; then the most old ones; then the objective. If the best ratio found is below
    alpha, that ratio is kept.

    A good that nobody has any longer is still given out. Where no load or clash can prevent that, the search
    knows it, and so uses such goods before it takes one from somebody.
    """
    problem, old = record.problem, record.problem.without_promises(map(set, previous))
    _decide_shares(record, old, alpha, effort.part(THOROUGH_WORK // 6, effort.seconds_times(0.3)))
    floors = list(map(max, record.fairness.floors, floors_at(record.best.worth, record.strict, alpha)))
    bonus = np.full((problem.count + 1, problem.size), -1 - sum(map(len, old)), dtype=np.int32)
    for row, goods in zip(bonus, old, strict=False):
        row[list(goods)] = 1
    bonus[-1] = 0
    hand_out(record)
    problem = problem.wasting_nothing() if problem.unhindered else problem
    pursue(record, Total(problem, floors, bonus), effort, thorough=True)
    if objective == "nash":
        pursue(record, Nash(problem, floors, bonus), effort, thorough=True)
    elif objective != "total":
        pursue(record, replace(record.fairness, problem=problem, floors=floors, bonus=bonus), effort)


def _decide_shares(record: Record, old: Bundles, alpha: Fraction, effort: Effort) -> None:
    """Nobody should be given more only because the bound on her share is loose."""
    rounds, goals = record.rounds, dict(record.rounds.goals)
    kept = zip(record.problem.values, old, record.problem.base, strict=True)
    rounds.deciding([(base + int(row[list(goods)].sum())) / alpha for row, goods, base in kept])
    try:
        for row in rounds.best:
            rounds.round([row], rounds.goals, 4 * rounds.least_work(row), effort)
    finally:
        rounds.goals = goals
        record.read_shares()
