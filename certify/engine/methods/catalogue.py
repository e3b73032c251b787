"""The one list of methods, each with the problems and aims that it suits. See docs/spec/engine.md."""

from collections.abc import Callable
from typing import NamedTuple

from certify.engine.methods import nash
from certify.engine.methods.breakout import break_out
from certify.engine.methods.climbing import climb_from_the_best
from certify.engine.methods.fresh import from_a_witness, from_divisible_goods
from certify.engine.methods.leximin import raise_the_rest
from certify.engine.methods.needs import affords, beat_the_ratio
from certify.engine.methods.regrouping import regroup_by_dealing, regroup_by_program
from certify.engine.methods.relaxation import by_flow, by_relaxation, is_flow
from certify.engine.methods.tightening import narrow_the_shares
from certify.engine.state.aims import Leximin, Nash, Welfare
from certify.engine.state.record import Record
from certify.model.effort import Effort

_PROGRAM_WORK = 400_000
"""With less work than this, and one unit for every eight values, HiGHS gets nowhere."""
_QUOTA_WORK = 100
"""Regrouping needs so much work for each value in each layer of quotas."""


class Method(NamedTuple):
    """`run` improves the record. A `start` does not build on the best allocation, so once is enough."""

    run: Callable[[Record, Effort], None]
    suits: Callable[[Record, Effort], bool]
    start: bool = False


def _ratio(record: Record) -> bool:
    """Whether the aim is the worst ratio, and not only the share. For agents alike they are the same."""
    return record.objective is None and not record.alike


def _dealable(record: Record) -> bool:
    return record.problem.loose and not record.problem.chores


def _programmable(record: Record, effort: Effort) -> bool:
    """HiGHS serves the sums, and the ratio of chores, or where the rules are too tight for dealing."""
    suited = isinstance(record.aim, Welfare) or (_ratio(record) and not _dealable(record))
    enough = (effort.work or 0) >= _PROGRAM_WORK + record.problem.values.size // 8
    return suited and enough and not record.polynomial


def _regroupable(record: Record, effort: Effort) -> bool:
    """Under the quotas of a large table, groups are slow and gain little, so they wait for a time limit."""
    return (
        _programmable(record, effort)
        and (effort.work or 0) >= _QUOTA_WORK * record.problem.tallies.index.size
    )


def _small_nash(record: Record, _: Effort) -> bool:
    small = record.problem.count <= nash.MOST_AGENTS and not record.polynomial
    return small and isinstance(record.aim, Nash) and record.aim.bonus is None


METHODS = [
    Method(from_a_witness, lambda r, _: r.objective is None and r.problem.loose, start=True),
    Method(from_divisible_goods, lambda r, _: _ratio(r) and r.problem.loose, start=True),
    Method(nash.greatest_product, _small_nash, start=True),
    Method(by_flow, lambda r, _: is_flow(r.aim), start=True),
    Method(by_relaxation, _programmable, start=True),
    Method(climb_from_the_best, lambda r, _: r.objective is not None or not r.problem.loose, start=True),
    Method(narrow_the_shares, lambda r, _: r.objective is None and not r.polynomial),
    Method(beat_the_ratio, lambda r, e: _ratio(r) and affords(r, e)),
    Method(raise_the_rest, lambda r, e: isinstance(r.objective, Leximin) and affords(r, e)),
    Method(regroup_by_dealing, lambda r, _: _ratio(r) and _dealable(r)),
    Method(break_out, lambda r, _: _ratio(r) and r.problem.loose and r.problem.chores),
    Method(regroup_by_program, _regroupable),
]
"""Shares come before the searches, which they measure. Regrouping comes last, as it can use any work."""


def apply(record: Record, effort: Effort, *, start: bool | None = None) -> None:
    """Run the starts, the other methods, or all. Each gets half of the work that is left, and the last all of
    it, until the best is proved."""
    chosen = [method for method in METHODS if start in (None, method.start) and method.suits(record, effort)]
    for method in chosen:
        settled = (
            record.optimal_because if record.objective is None else record.proved_best is record.objective
        )
        if not (settled or effort.exhausted):
            method.run(record, effort if method is chosen[-1] else effort.half())
