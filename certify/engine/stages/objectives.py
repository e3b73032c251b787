"""The second stage: which allocation people get, among those that keep a floor on the ratio.

The ratio cannot see an agent whose share is zero, and what is above a full share is owed to nobody.
"""

from collections.abc import Sequence
from dataclasses import replace

from certify.engine.methods.catalogue import apply
from certify.engine.methods.leftovers import hand_out
from certify.engine.request import Objective
from certify.engine.state.aims import Aim, Nash, Total
from certify.engine.state.record import Record
from certify.model.effort import Effort

THOROUGH_WORK, BRIEF_WORK = 6_000_000, 150_000
"""For an objective that was asked for, and for one that must cost only a part of a quick run."""
_QUOTA_WORK = 1_100_000
"""For the default's Nash welfare under quotas, where climbing would use any work on tiny gains."""


def choose(record: Record, objective: Objective | None, floors: Sequence[int], effort: Effort) -> Objective:
    """Make the record's best, which has the best ratio found, the answer. Returns what decided.

    By default the ratio stands if its allocation is EF1, and no allocation that keeps the `floors` gives more
    agents something that they value. Otherwise Nash welfare decides, above the floors.
    For chores the ratio stands.
    """
    problem = record.problem
    if objective in ("nash", "total"):
        pursue(record, (Nash if objective == "nash" else Total)(problem, floors), effort, thorough=True)
        return objective
    if problem.chores:
        return "ratio"
    if objective is None and record.ratio is None:
        pursue(record, Nash(problem, floors), effort, thorough=_more_might_be_served(record))
        return "nash"
    _improve_at_the_ratio(record, objective is None, effort.part(seconds=effort.seconds_times(0.6)))
    standing, found, unserved = record.best, record.offences, _more_might_be_served(record)
    if objective == "ratio" or ("ef1" not in found and not unserved):
        return "ratio"
    pursue(record, Nash(problem, floors), effort, thorough=unserved)
    if "ef1" not in found and sum(map(bool, record.best.worth)) == sum(map(bool, standing.worth)):
        record.keep(standing)
        return "ratio"
    return "nash"


def pursue(record: Record, aim: Aim, effort: Effort, *, thorough: bool = False) -> None:
    """All the methods that suit the aim; under a time limit, again with more work while that gains."""
    problem, before = record.problem, None
    thorough = thorough or not problem.loose or problem.instance.tiny
    work = THOROUGH_WORK + problem.values.size if thorough else BRIEF_WORK + problem.values.size // 4
    with record.aiming_at(aim):
        try:
            while before is not record.best and (before is None or effort.seconds_left):
                before = record.best
                apply(record, effort.part(work))
                work *= 4
        finally:
            hand_out(record, further_copies=aim.bonus is None)


def _improve_at_the_ratio(record: Record, by_default: bool, effort: Effort) -> None:
    """The next worst ratios say little where shares are zero or goods are seats, so Nash welfare takes over
    from them by default. Otherwise it only looks for a gain at nobody's loss, where that is cheap."""
    problem = record.problem
    unseen = any(top and not upper for top, upper in zip(problem.tops, record.strict, strict=True))
    aim = Nash(problem, record.floors())
    if by_default and (unseen or not problem.loose):
        pursue(
            record, aim, effort.part(_QUOTA_WORK + 10 * problem.values.size) if problem.tallies else effort
        )
    elif problem.instance.tiny and not record.alike:
        pursue(record, replace(aim, floors=record.best.worth), effort.part(BRIEF_WORK))


def _more_might_be_served(record: Record) -> bool:
    """Whether somebody who values a good has none, while there are more valued copies than agents served."""
    problem, served = record.problem, sum(map(bool, record.best.worth))
    return served < min(sum(map(bool, problem.tops)), problem.valued_copies)
