"""Can every agent get what she needs? Whatever the exact searches refute goes into the record.

Dealing is quick with few agents. Branch and price is quick with small bundles, and writes proofs.
"""

from collections.abc import Sequence
from fractions import Fraction

from certify.checker import limits
from certify.checker.beyond import needs_to_beat
from certify.checker.market import Market, with_needs
from certify.improve import refuting
from certify.improve.climbing import climb
from certify.improve.dealing import deal
from certify.improve.holdings import Holdings, Transfers
from certify.improve.record import Record
from certify.model.effort import Effort
from certify.pricing.meeting import Met, confirmed, meet, refute_by_prices
from certify.pricing.steps import Limit
from certify.shares.interval import ratio_to

ALLOWANCE = limits.WORK // 20
"""Of the checker's work, for a proof. It then takes some seconds at most."""
_WORK_FOR_A_VALUE = 30
"""With less work than this for each value in the table, neither search gets past its start."""
_MOST_DEALT = 600
"""Dealing is for tables of up to so many values."""
_LARGEST_BUNDLE = 16
"""Past those, with more goods than this for each agent, prices add little to the weighted sum."""
_FIRST_TURN = 10_000
_CLOSE_ENOUGH = 8
"""The limit by prices is sought to within one part in so many of its distance from the ratio."""


def deals(record: Record) -> bool:
    return not record.polynomial and record.instance.values.size <= _MOST_DEALT


def affords(record: Record, effort: Effort) -> bool:
    count, size = record.instance.values.shape
    suited = deals(record) or (not record.polynomial and size <= _LARGEST_BUNDLE * count)
    return suited and not effort.exhausted and (effort.work or 0) >= _WORK_FOR_A_VALUE * count * size


def beat_the_ratio(record: Record, effort: Effort) -> None:
    """Ask for a higher proved ratio until there is none; then whether the shares' widths could hide one."""
    while affords(record, effort) and not record.optimal_because:
        ratio, holdings = record.ratio or Fraction(0), record.holdings()
        bounds = record.uppers if ratio < record.ceiling(record.uppers) else record.lowers
        if ask(record, needs := needs_to_beat(ratio, bounds), holdings, effort):
            climb(record, holdings, effort)
        if record.ratio == ratio and not record.refutation_of(needs):
            return


def lower_the_limit(record: Record, effort: Effort) -> None:
    """Write a proof that the ratio is the best, if it is; else bisect for the least that prices refute."""
    if record.ratio is None or record.alike:
        return
    record.weigh()
    if record.optimal_because and affords(record, effort):
        _price(record, needs_to_beat(record.ratio, record.lowers), effort.half())
    low = reached = ratio_to(record.worth, record.lowers) or Fraction(0)  # no limit can be below this
    while affords(record, effort):
        high = Fraction(record.ceiling(record.lowers, written=True))
        if (high - low) * _CLOSE_ENOUGH <= high - reached:
            return
        needs = needs_to_beat(middle := (low + high) / 2, record.lowers)
        turn = effort.part((effort.work or 0) * 2 // 3)
        if proof := refute_by_prices(_market(record, needs), turn, ALLOWANCE, record.memory):
            record.refuted.append(refuting.searched(needs, proof))
        else:
            low = middle


def best_limit(record: Record) -> Limit | None:
    """A proof for lower needs than the checker will ask about still holds, but might take it longer."""
    record.weigh()
    written = record.refutations(written=True) if record.ratio is not None else []
    for found in sorted(written, key=lambda found: found.ratio(record.lowers)):
        needs = needs_to_beat(ratio := Fraction(found.ratio(record.lowers)), record.lowers)
        proof = found.proof or {}
        if needs == found.needs or confirmed(_market(record, needs), proof, ALLOWANCE, Effort()):
            return Limit(ratio, proof)
    return None


def ask(record: Record, needs: Sequence[int], holdings: Holdings, effort: Effort) -> bool:
    """Whether the holdings could be changed to meet the needs. The searches take ever longer turns."""
    values, prices = record.instance.values, holdings.aim.prices(record.weights, needs)
    found = None if deals(record) or record.refutation_of(needs) else _price(record, needs, effort)
    turn = _FIRST_TURN + _WORK_FOR_A_VALUE * values.size
    while deals(record) and not (found is not None or effort.exhausted or record.refutation_of(needs)):
        dealt = deal(values, needs, prices, effort.part(min(turn, effort.work or turn)))
        if dealt is False:
            record.refuted.append(refuting.searched(needs, None))
        else:
            found = _price(record, needs, effort.part(turn // 2)) if dealt is None else dealt
        prices, turn = prices if record.memory.prices is None else record.memory.prices, 4 * turn
    holdings.transfer(found or {})
    return found is not None


def _price(record: Record, needs: Sequence[int], effort: Effort) -> Transfers | None:
    """By branch and price alone, unless there is a written proof already."""
    if effort.exhausted or record.refutation_of(needs, written=True):
        return None
    hopeless = record.refutation_of(needs) is not None
    found = meet(_market(record, needs), effort, allowance=ALLOWANCE, memory=record.memory, hopeless=hopeless)
    if isinstance(found, Met):
        return {good: agent for agent, [(_, goods)] in enumerate(found.bundles) for good in goods}
    if found:
        record.refuted.append(refuting.searched(needs, found.proof))
    return None


def _market(record: Record, needs: Sequence[int]) -> Market:
    """The question for branch and price, which starts from the prices of divisible goods the first time."""
    if record.memory.prices is None:
        record.memory.prices = record.aim.prices(record.weights, needs)
    return with_needs(record.instance.market, needs)
