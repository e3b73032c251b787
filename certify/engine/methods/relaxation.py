"""Divide the goods as if they could be cut, by a linear program that ignores clashes; then round."""

from dataclasses import replace

import numpy as np

from certify.engine.methods.climbing import climb, climb_from_the_best, improve
from certify.engine.solvers.assignment import Assignment
from certify.engine.solvers.cycles import cancel_cycles
from certify.engine.solvers.tabu import repaired
from certify.engine.state.aims import Aim, Leximin, Nash, Total
from certify.engine.state.holdings import Holdings
from certify.engine.state.record import Record
from certify.model.effort import Effort
from certify.model.instance import Floats, Indices
from certify.model.problem import Flags, Problem
from certify.pricing.highs import Program

_CANDIDATES = 3
"""Each round of column generation adds so many pairs for each agent and each good; the first adds more.
More make fewer rounds, and slower ones."""
_ROUNDING_WORK = 300_000
"""For rounding under quotas. Few amounts are fractions, so HiGHS seldom needs it all."""
_TOLERANCE = 1e-7


def is_flow(aim: Aim) -> bool:
    """Whether the aim may be a sum over pairs, so that a flow solves it but for floors and clashes."""
    if (problem := aim.problem).tallies:
        return False
    scarce = not problem.demanding and aim.bonus is None and problem.valued_copies <= problem.count
    return isinstance(aim, Total) or (isinstance(aim, Nash) and (problem.one_each or scarce))


def by_flow(record: Record, effort: Effort) -> None:
    """The best allocation without the floors, exactly. If it keeps them and has no clash, nothing is better.

    With one good each the floors are kept too. Nash welfare gives one good each if every valued copy can
    serve another agent. This takes the work that it needs: only the clock stops it.
    """
    aim, problem, clock = record.aim, record.aim.problem, Effort(seconds=effort.seconds_left)
    scarce = isinstance(aim, Nash) and not problem.one_each
    if scarce and sum(map(bool, record.best.worth)) < problem.valued_copies:
        climb_from_the_best(record, effort)
        if sum(map(bool, record.best.worth)) < problem.valued_copies:
            return
    has = record.best.has[:-1] & (problem.values > 0 if scarce else True)
    if isinstance(aim, Nash) or problem.one_each:
        problem = problem.with_one_each(aim.floors)
    free = replace(aim, problem=problem, floors=problem.lowest)
    if (found := _solved(Holdings(free, *np.nonzero(has)), clock)) is not None:
        has = _rounded(problem, *found[:3])
    exact = cancel_cycles(free, has, clock)
    record.offer(holdings := Holdings(aim, *np.nonzero(has)))
    if exact and holdings.obey() and holdings.rank(aim)[0]:
        record.proved_best = aim


def by_relaxation(record: Record, effort: Effort) -> None:
    """Round the linear program, mend the rules and floors that this breaks, and climb.

    If the aim is the ratio, the duals stay in the record, for its limit and for the other methods.
    """
    aim, problem, count = record.aim, record.aim.problem, record.problem.count
    found = _solved(record.holdings(), effort.part((effort.work or 0) * 3 // 4))
    if found is None:
        return
    if isinstance(aim, Leximin) and (highest := found[3][:count].max()) > 0:
        aim.duals[:-1] = np.maximum(found[3][:count] / highest, 1e-9)
        record.prices = -found[3][3 * count :] / highest
    rounded = _rounded(problem, *found[:3])
    if (holdings := repaired(aim, rounded, record.random, effort)) is None:
        return
    if not holdings.rank(aim)[0]:
        floors = [floor * problem.sign for floor in aim.floors]
        mending = holdings.copy(Leximin(problem, problem.lowest, bounds=floors, duals=np.ones(count + 1)))
        improve(mending, record.random, effort.half(), until=problem.sign)
        holdings = mending.copy(aim)
    climb(record, holdings, effort)


def _solved(holdings: Holdings, effort: Effort) -> tuple[Indices, Indices, Floats, Floats] | None:
    """Agents, goods, how much each has of the good beside her, and the duals; by column generation.

    The first pairs are the present ones, which make the program feasible, and those that stand out from
    their row and column of the table. If the effort ends, the last solution is returned, if there is one.
    """
    problem, aim, count = holdings.problem, holdings.aim, holdings.problem.count
    assignment = Assignment(holdings, np.arange(count), effort)
    program, scores, own = assignment.relaxed(), aim.scores[:-1], assignment.gains(slice(None), slice(None))
    guess = own + scores * aim.weights(holdings.scores)[:-1, None] * (not assignment.linear)
    guess -= guess.mean(axis=0)
    guess -= guess.mean(axis=1, keepdims=True)
    unused, found = problem.open & ~holdings.has[:-1], None
    fresh = holdings.has[:-1] | _best_pairs(guess, unused, len(holdings.goods), -np.inf)
    while fresh.any() and effort.spend(scores.size // 25):
        assignment.add(*np.nonzero(fresh))
        unused &= ~fresh
        if not program.solve(effort):
            break
        amounts, duals = assignment.solution()
        found = assignment.members, assignment.goods, amounts, duals
        for_copies, for_tallies = np.split(duals[3 * count :], [problem.size])
        for_score, for_load, for_any = duals[: 3 * count].reshape(3, count, 1)
        guess = own + for_score * scores + (for_load + for_copies) + for_any * (scores > 0)
        guess += problem.tallies.charges(for_tallies).astype(float) if problem.tallies else 0
        fresh = _best_pairs(guess, unused, 0, _TOLERANCE)
    return found


def _best_pairs(gains: Floats, among: Flags, copies: int, above: float) -> Flags:
    """The best few pairs of each row and each column; and besides, about twice its part of so many copies."""
    gains = np.where(among, gains, -np.inf)
    gains += np.random.default_rng(0).random(gains.shape, dtype=np.float32) * (
        _TOLERANCE / 10
    )  # spreads ties
    chosen = np.zeros(gains.shape, dtype=bool)
    for table, marks in ((gains, chosen), (gains.T, chosen.T)):
        few = min(_CANDIDATES + 2 * copies // max(1, len(table)), table.shape[1])
        np.put_along_axis(marks, np.ascontiguousarray(table).argpartition(-few)[:, -few:], True, axis=1)
    return np.asarray(chosen & (gains > above))


def _rounded(problem: Problem, agents: Indices, goods: Indices, amounts: Floats) -> Flags:
    """Whole copies that keep the loads and copies, as near as may be to these amounts. That is a flow.

    With quotas it is an integer program. That may leave a load or a good short, or fail, and round all down.
    """
    has, tallies = np.zeros(problem.values.shape, dtype=bool), problem.tallies
    has[agents, goods] = amounts > 1 - _TOLERANCE
    if len(parts := np.flatnonzero((amounts > _TOLERANCE) & ~has[agents, goods])):
        agents, goods, amounts = agents[parts], goods[parts], amounts[parts]
        touched, index = np.unique(tallies.index[:, agents, goods], return_inverse=True)
        first, fixed = problem.count + problem.size, tallies.sums(*np.nonzero(has))
        rows = np.vstack([agents, problem.count + goods, first + index.reshape(-1, len(parts))]).T
        sizes = (
            tallies.size[:, agents, goods].astype(float) / tallies.largest[tallies.index[:, agents, goods]]
        )
        entries, (least, most) = (
            np.vstack([np.ones((2, len(parts))), sizes]).T,
            tallies.ranges(fixed, touched),
        )
        sums = np.bincount(rows[:, :2].ravel(), amounts.repeat(2), first)
        floors = np.floor(sums + 1e-5) * ((sizes % 1 == 0).all())
        program = Program(np.append(floors, least), np.append(np.ceil(sums - 1e-5), most), Effort())
        columns = program.add_columns(
            (entries > 0).sum(axis=1), rows[entries > 0], entries[entries > 0], -amounts - bool(tallies), 1
        )
        solved = (
            program.solve_whole(columns, None, 0.5, Effort(_ROUNDING_WORK))
            if tallies
            else program.solve(Effort())
        )
        has[agents, goods] = solved and program.solution()[0] > 0.5
    return has
