"""Tightening the shares that limit the proved ratio."""

from collections.abc import Sequence

from certify.effort import Effort
from certify.instance import Instance
from certify.shares.interval import Share
from certify.shares.solver import tighten

_LEAST_WORK = 5_000
_LEAST_WORK_PER_GOOD = 20
"""With less than these together, the solver gets nowhere."""
_NARROW = 1_000
"""An interval within one part in so many of its bound is left alone, unless there is work for all."""


def tighter(
    instance: Instance, shares: Sequence[Share], ratios: Sequence[float], work: int, effort: Effort
) -> tuple[Share, ...]:
    """Spend about `work` on the loose shares, worst-off agent first. Equal rows are solved once."""
    loose: dict[Share, int] = {}
    for agent in sorted(range(len(shares)), key=ratios.__getitem__):
        if not shares[agent].exact:
            loose.setdefault(shares[agent], agent)
    least = _LEAST_WORK + _LEAST_WORK_PER_GOOD * len(instance.goods)
    if least * len(loose) > work:
        loose = {s: agent for s, agent in loose.items() if (s.upper - s.lower) * _NARROW > s.upper}
    better = {}
    turn = effort.part(work)
    for place, (share, agent) in enumerate(loose.items()):
        if turn.exhausted:
            break
        portion = max(least, (turn.work or 0) // (len(loose) - place))
        better[share] = tighten(instance.descending[agent], len(shares), share, turn.part(portion))
    return tuple(better.get(share, share) for share in shares)
