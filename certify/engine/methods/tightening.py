"""Tightening the shares, whose widths are part of the gap between the ratio and its limit."""

from fractions import Fraction

from certify.engine.methods.fresh import from_a_witness
from certify.engine.state.record import Record
from certify.model.effort import Effort
from certify.shares.interval import AnyShare
from certify.shares.solver import Goal

_STEP = 6
"""Each round aims at intervals so many times narrower than the widest. A longer step serves fewer shares."""
_NEGLIGIBLE = 20
"""An interval so many times narrower than the rest of the gap is left alone."""
_NEARLY_EXACT = Fraction(1, 5000)
"""A round that would aim at a narrower interval than this aims at the exact share, which is little harder."""


def narrow_the_shares(record: Record, effort: Effort) -> None:
    """First the worst-off agent's share, then the widest, until they are a small part of the gap."""
    record.weigh()
    rounds, before = record.rounds, record.shares
    limit = min(record.limit(record.strict), 2**64)  # there is none while no share is known to be positive
    rest = abs(Fraction(0 if record.alike else limit / (record.ratio or 1) - 1))
    worst_first = record.holdings().scores[:-1].argsort(kind="stable").tolist()
    rows = list(dict.fromkeys(rounds.rows[agent] for agent in worst_first))
    negligible = rest / _NEGLIGIBLE
    if rounds.least_work(rows[0]) * len(rows) > _STEP * (effort.work or 0):
        # Most shares will get no turn. Leave those alone that are within 1%, and half of the rest of the gap.
        negligible = max(negligible, min(rest / 2, Fraction(1, 100)))

    def narrow(row: int, within: Fraction, parts: int) -> None:
        work = max(rounds.least_work(row), (effort.work or 0) // parts)
        rounds.stuck.discard(row)
        rounds.round([row], {row: Goal(within=within * (within > _NEARLY_EXACT))}, work, effort)

    try:
        if _width(rounds.best[rows[0]]) > negligible:
            narrow(rows[0], negligible, min(len(rows), 4))
        within = Fraction(1)
        while within > max(negligible, _NEARLY_EXACT) and not effort.exhausted:
            within = max(negligible, min(within, max(map(_width, rounds.best.values()))) / _STEP)
            enough = within if within > _NEARLY_EXACT else negligible
            wide = [row for row in rows if _width(rounds.best[row]) > enough]
            for place, row in enumerate(wide):
                narrow(row, within, len(wide) - place)
    finally:
        record.read_shares()
    if record.shares != before and record.problem.loose:
        from_a_witness(record, effort)


def _width(share: AnyShare) -> Fraction:
    return Fraction(share.upper - share.lower, share.lower or 1)
