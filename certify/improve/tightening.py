"""Tightening the shares, whose widths are part of the gap between the ratio and its limit."""

from fractions import Fraction

from certify.improve.record import Record
from certify.improve.starts import from_a_witness
from certify.model.effort import Effort
from certify.shares.interval import Share
from certify.shares.solver import tighten

_LEAST_WORK = 20_000
_LEAST_WORK_PER_GOOD = 20
"""A share gets these together or more, since a search that is broken off must start afresh."""
_PARTS = 4
"""The worst-off agent goes first, with one of so many parts of the work."""
_STEP = 6
"""Each pass aims at so many times less than the greatest width."""
_NEGLIGIBLE = 20
"""A width so many times less than the rest of the gap is left alone."""
_WIDE = Fraction(1, 100)
"""Where work is scarce, so is a width below both this and half of the rest."""
_NEARLY_EXACT = Fraction(1, 5000)
"""Rather than at less than this, a pass aims at the exact share."""


def narrow_the_shares(record: Record, effort: Effort) -> None:
    """The widest, after that of the worst-off agent, until they are little beside the rest of the gap."""
    if record.polynomial:
        return
    record.weigh()
    instance, shares, ratios = record.instance, record.shares, record.holdings().ratios
    rest = Fraction(0 if record.alike else record.ceiling(record.uppers) / (record.ratio or 1) - 1)
    holder: dict[Share, int] = {}  # equal rows are solved once
    for agent in ratios.argsort(kind="stable").tolist():
        holder.setdefault(shares[agent], agent)
    best = {share: share for share in holder}
    least, negligible = _LEAST_WORK + _LEAST_WORK_PER_GOOD * len(instance.goods), rest / _NEGLIGIBLE
    if least * len(holder) > _STEP * (effort.work or 0):  # too little for most of them
        negligible = max(negligible, min(rest / 2, _WIDE))

    def narrow(first: Share, within: Fraction, parts: int) -> None:
        portion = effort.part(max(least, (effort.work or 0) // parts))
        within = within if within > _NEARLY_EXACT else Fraction(0)
        best[first] = tighten(
            instance.descending[holder[first]], len(shares), best[first], portion, within=within
        )

    if _width(worst := next(iter(holder))) > negligible:
        narrow(worst, negligible, min(len(holder), _PARTS))
    within = Fraction(1)
    while within > max(negligible, _NEARLY_EXACT) and not effort.exhausted:
        within = max(negligible, min(within, max(map(_width, best.values()))) / _STEP)
        enough = within if within > _NEARLY_EXACT else negligible
        loose = [first for first in holder if _width(best[first]) > enough]
        for place, first in enumerate(loose):
            narrow(first, within, len(loose) - place)
    if any(share is not first for first, share in best.items()):
        record.keep(record.bundles, [best[share] for share in shares])
        from_a_witness(record, effort)


def _width(share: Share) -> Fraction:
    return Fraction(share.upper - share.lower, share.lower or 1)
