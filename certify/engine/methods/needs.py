"""Can every agent get what she needs? Whatever the exact searches refute goes into the record.

Dealing is quick with few agents. Branch and price is quick with small bundles, and writes proofs.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import islice
from operator import sub

import numpy as np

from certify.checker import limits
from certify.checker.beyond import needs_to_beat
from certify.checker.market import Market, with_needs
from certify.engine.methods.climbing import climb
from certify.engine.solvers.dealing import deal
from certify.engine.solvers.subgradient import ascend, proof_by
from certify.engine.state.aims import Leximin
from certify.engine.state.holdings import Holdings
from certify.engine.state.limits import searched
from certify.engine.state.record import Record
from certify.model.effort import Effort
from certify.model.instance import Floats
from certify.pricing.meeting import Met, confirmed, meet, refute_by_prices
from certify.pricing.steps import Limit
from certify.shares.interval import ratio_to

ALLOWANCE = limits.WORK // 20
"""Of the checker's work, for a proof. It then takes some seconds at most."""
_WORK_FOR_A_VALUE = 30
"""With less work than this for each value in the table or in a quota, neither search gets past its start."""
_SMALL = 600
"""Dealing is for tables of up to so many values, and so are prices however large the bundles."""
_LARGEST_BUNDLE = 16
"""On a larger table with more goods than this for each agent, prices add little to the weighted sum."""
_CLOSE_ENOUGH = 8
"""The limit by prices is sought to within one part in so many of its distance from the ratio."""
_NEAR_ENOUGH, _STAGES = Fraction(1, 100), 48
"""For chores, a gap wider than this part is narrowed by subgradient ascent, in so many stages."""
_RETREATS = 1, 3, 7, 14
"""Rounding can spoil the last stage, so its prices are also tried on earlier ones, counted from the end."""


def deals(record: Record) -> bool:
    problem = record.problem
    return not (record.polynomial or problem.chores) and problem.loose and problem.values.size <= _SMALL


def affords(record: Record, effort: Effort) -> bool:
    """Whether an exact search suits the problem, and has enough work."""
    problem, kinds = record.problem, record.problem.instance.kinds
    suited = problem.count * kinds <= _SMALL or len(record.best.pairs[0]) <= _LARGEST_BUNDLE * problem.count
    values = problem.values.size + problem.tallies.index.size
    enough = not effort.exhausted and (effort.work or 0) >= _WORK_FOR_A_VALUE * values
    return suited and enough and not record.polynomial


def beat_the_ratio(record: Record, effort: Effort) -> None:
    """Ask for a higher proved ratio until there is none; then whether the shares' widths could hide one."""
    while affords(record, effort) and not record.optimal_because:
        ratio = record.ratio or Fraction(0)
        bounds = record.strict if ratio < record.limit(record.strict) else record.lax
        if found := ask(record, record.fairness, needs := needs_to_beat(ratio, bounds), effort):
            climb(record, found, effort)
        if record.ratio == ratio and not record.refutation_of(needs):
            return


def lower_the_limit(record: Record, effort: Effort) -> None:
    """Write a proof that the ratio is the best, if it is; else bisect for the least that prices refute."""
    if (ratio := record.ratio) is None or record.alike or not any(record.lax):
        return
    record.weigh()
    if record.optimal_because and affords(record, effort):
        _price(record, record.fairness, needs_to_beat(ratio, record.lax), effort.half())
    low = reached = ratio_to(record.best.worth, record.lax) or Fraction(0)  # no limit can be below this
    if record.problem.chores and record.problem.values.size > _SMALL:
        _ascend(record, reached, effort.half() if affords(record, effort) else effort)
    while affords(record, effort):
        high = Fraction(record.limit(record.lax, written=True))
        if (high - low) * _CLOSE_ENOUGH <= high - reached:
            return
        needs = needs_to_beat(middle := (low + high) / 2, record.lax)
        turn = effort.part((effort.work or 0) * 2 // 3)
        if proof := refute_by_prices(_market(record, needs), turn, ALLOWANCE, record.memory):
            record.refuted.append(searched(needs, proof))
        else:
            low = middle


def _ascend(record: Record, reached: Fraction, effort: Effort) -> None:
    """Lower the limit for chores in small stages, by prices in floats. Then prove the last that holds."""
    problem, high = record.problem, Fraction(record.limit(record.lax, written=True))
    if high - reached <= -reached * _NEAR_ENOUGH:
        return
    units = [1 + abs(lowest) // 2**50 for lowest in problem.lowest]
    costs = (
        problem.table.values if max(units) == 1 else problem.table.values // np.array(units, object)[:, None]
    )
    costs = np.where(problem.open, costs.astype(float), np.inf)

    def needs(stage: int) -> list[int]:
        return needs_to_beat(max(reached, high + (reached - high) * (stage + 1) / _STAGES), record.lax)

    def rooms(stage: int) -> Floats:
        rows = zip(problem.base, needs(stage), problem.lowest, units, strict=True)
        return np.array(
            [(base - max(need, lowest)) // unit for base, need, lowest, unit in rows], dtype=float
        )

    suggested = ascend(costs, problem.most_copies, -record.fairness.prices(needs(0)), rooms, effort)
    found = [*islice(suggested, _STAGES)]
    for stage in (len(found) - back for back in _RETREATS if back <= len(found)):
        proof = proof_by(found[-1], costs, problem.most_copies, rooms(stage), units)
        if proof and confirmed(_market(record, needs(stage)), proof, ALLOWANCE, Effort()):
            record.refuted.append(searched(needs(stage), proof))
            return


def best_limit(record: Record) -> Limit | None:
    """A proof for lower needs than the checker will ask about still holds, but might take it longer."""
    record.weigh()
    written = record.refutations(written=True) if record.ratio is not None and any(record.lax) else []
    for found in sorted(written, key=lambda found: found.ratio(record.lax)):
        needs = needs_to_beat(ratio := Fraction(found.ratio(record.lax)), record.lax)
        proof = found.proof or {}
        if needs == found.needs or confirmed(_market(record, needs), proof, ALLOWANCE, Effort()):
            return Limit(ratio * record.problem.sign, proof)
    return None


def ask(record: Record, aim: Leximin, needs: Sequence[int], effort: Effort) -> Holdings | None:
    """An allocation that meets the needs, if one is found. The two searches take ever longer turns.

    Dealing ignores loads, so what it refutes is refuted, but what it finds may break one.
    """
    values, prices = record.problem.values, aim.prices(needs)
    turn, dealing = 10_000 + _WORK_FOR_A_VALUE * values.size, deals(record)
    while dealing and not (effort.exhausted or record.refutation_of(needs)):
        dealt = deal(values, needs, prices, effort.part(min(turn, effort.work or turn)))
        if dealt is False:
            record.refuted.append(searched(needs, None))
        elif dealt is not None:
            (found := record.best.copy(aim)).transfer(dealt)
            if found.obey():
                return found
            dealing = False
        elif priced := _price(record, aim, needs, effort.part(turn // 2)):
            return priced
        prices, turn = prices if record.memory.prices is None else record.memory.prices, 4 * turn
    return None if record.refutation_of(needs) else _price(record, aim, needs, effort)


def _price(record: Record, aim: Leximin, needs: Sequence[int], effort: Effort) -> Holdings | None:
    """By branch and price alone, unless there is a written proof already."""
    if effort.exhausted or record.refutation_of(needs, written=True):
        return None
    hopeless = record.refutation_of(needs) is not None
    found = meet(_market(record, needs), effort, allowance=ALLOWANCE, memory=record.memory, hopeless=hopeless)
    if isinstance(found, Met):
        return Holdings.of(aim, (goods for [(_, goods)] in found.bundles))
    if found:
        record.refuted.append(searched(needs, found.proof))
    return None


def _market(record: Record, needs: Sequence[int]) -> Market:
    """The question for branch and price, which starts from the prices of divisible goods the first time."""
    if record.memory.prices is None:
        record.memory.prices = (
            record.fairness.prices(needs) if record.prices is None else record.prices[: record.problem.size]
        )
    return with_needs(record.problem.market, list(map(sub, needs, record.problem.base)))
