"""The first stage of every run: the highest worst ratio, its limit, and the next worst ratios."""

from dataclasses import replace
from fractions import Fraction

from certify.engine.methods.catalogue import apply
from certify.engine.methods.leftovers import feed_the_empty_handed
from certify.engine.methods.needs import deals, lower_the_limit
from certify.engine.state.record import Record
from certify.model.effort import Effort

LIMIT_WORK, REST_WORK = 300_000, 120_000
"""By default, the most work for the limit, and for the next worst ratios. With ties they could use any."""
DECENT, DECENT_CELLS = Fraction(1, 100), 400_000
"""A ratio worse than 1 by more than this earns up to eight times the work, up to so many values; past them
it would show."""
NEAR, NEAR_CELLS = Fraction(103, 100), 2_500
"""A limit more than this many times the ratio earns up to four times the work, up to so many values."""
TIMED_MULTIPLE = 64
"""With a time limit, the work of a round doubles up to this multiple. Longer rounds starve the limit."""


def default_work(record: Record) -> int:
    """Unnoticeable on a small instance, and below the cost of the run and its certificate on a large one.

    Where loads, copies or clashes are tight, linear programs do the work, and need more. Loose rules get
    half as much again, since some of the search breaks them and is lost.
    """
    cells = record.problem.values.size
    if (record.problem.instance.tiny or not record.problem.loose) and not record.polynomial:
        return 3_000_000 + cells // 2
    work = max(120_000 + min(4 * cells**2, 340_000), cells // 4)
    return work if record.problem.plain else work * 3 // 2


def improve(record: Record, multiple: int, effort: Effort, *, start: bool = False) -> None:
    """So many times the default work. Rounds of the methods go on while they gain anything."""
    work, before = default_work(record), None
    worst = effort.part(multiple * work * 4 // 5, effort.seconds_times(0.85))
    if start:
        apply(record, worst.half(), start=True)
    while before != (now := (record.ratio, record.shares, len(record.refuted))):
        before = now
        apply(record, worst, start=False)
    lower_the_limit(record, effort.part(multiple * min(work, LIMIT_WORK), effort.seconds_times(0.6)))
    spare = max(0, worst.work or 0) if deals(record) or not all(record.strict) else 0
    most = REST_WORK * (1 if record.problem.loose else 4) + work // 50
    _raise_the_rest(record, effort.part(multiple * min(work // 5 + spare, most)))


def go_on(record: Record, alpha: Fraction, enough: Fraction | None, effort: Effort) -> None:
    """More work: what a time limit buys, or a poor result deserves. A ratio of `enough` needs none."""
    timed, multiple = effort.seconds_left is not None, 1
    while not effort.exhausted and (enough is None or short_of(record, enough)):
        if not timed and multiple >= _deserved_multiple(record, alpha):
            return
        settled = record.optimal_because  # then only the limit's proof and the next worst ratios are left
        multiple = TIMED_MULTIPLE if settled else min(2 * multiple, TIMED_MULTIPLE)
        improve(record, multiple, effort, start=not record.problem.loose and record.prices is None)
        if settled:
            return


def short_of(record: Record, alpha: Fraction | float) -> bool:
    """Whether alpha is not proved, and the ratio not proved to be the best."""
    return not record.optimal_because and (record.ratio or 0) < alpha


def _deserved_multiple(record: Record, alpha: Fraction) -> int:
    cells, loose = record.problem.values.size, record.problem.loose
    if short_of(
        record, max(alpha, record.problem.sign - DECENT) if loose and cells <= DECENT_CELLS else alpha
    ):
        return 8 if loose else 4
    limit = record.limit(record.lax, written=True)
    far = loose and cells <= NEAR_CELLS and short_of(record, limit / NEAR**record.problem.sign)
    return 4 if far else 1


def _raise_the_rest(record: Record, effort: Effort) -> None:
    """An agent whose share is 0 is measured against her proportional share, so the empty-handed go first."""
    feed_the_empty_handed(record)
    totals, weights = record.problem.table.values.sum(axis=1).tolist(), record.problem.rules.weights
    whole = sum(weights)
    parts = (-(-total * weight // whole) for total, weight in zip(totals, weights, strict=True))
    bounds = tuple(bound or part for bound, part in zip(record.strict, parts, strict=True))
    with record.aiming_at(replace(record.fairness, floors=record.floors(), bounds=bounds)):
        apply(record, effort)
