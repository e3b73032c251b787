"""The order of the methods, and how much work they get. docs/spec/improvement.md describes them."""

from collections.abc import Callable, Sequence
from fractions import Fraction

from certify.algorithms import seven_ninths
from certify.algorithms.guarantee import Division, guarantee
from certify.improve import exact, leximin, regrouping, sparing, starts, tightening
from certify.improve.record import Record
from certify.model.effort import Effort
from certify.model.instance import Instance
from certify.pricing.steps import Limit
from certify.shares.interval import floors_at, ratio_to

Method = Callable[[Record, Effort], None]

START: list[Method] = [starts.from_a_witness, starts.from_divisible_goods]
ROUND: list[Method] = [tightening.narrow_the_shares, exact.beat_the_ratio, regrouping.regroup]
"""Shares come first, as all else is measured by them. Regrouping comes last, as it can use any amount."""

LIMIT_WORK, REST_WORK = 300_000, 120_000
"""By default, the most work for the limit, and for the next worst. With many ties they could use any."""
TIME_FOR_THE_WORST, TIME_FOR_THE_LIMIT = 0.85, 0.6
"""Each may take this part of the time that is left."""
DECENT, DECENT_CELLS, POOR_MULTIPLE = Fraction(99, 100), 400_000, 8
"""Below alpha, or below this ratio with up to so many values, the work doubles up to this multiple."""
NEAR, NEAR_CELLS, FAR_MULTIPLE = Fraction(103, 100), 2_500, 4
"""The same while the limit is more than this many times the ratio."""
TIMED_MULTIPLE = 64
_UNSERVED = "the 7/9 algorithm left an agent unserved, against its theorem: please report this input"


def default_work(record: Record) -> int:
    """Unnoticeable on a small instance, and below the cost of the run and its certificate on a large one."""
    if record.instance.tiny and not record.polynomial:
        return 3_000_000
    cells = record.instance.values.size
    return max(120_000 + min(4 * cells**2, 340_000), cells // 4)


def apply(methods: Sequence[Method], record: Record, effort: Effort) -> None:
    """Each method gets half of the work that is left, and the last all of it, until the ratio is the best."""
    for method in methods:
        if not (effort.exhausted or record.optimal_because):
            method(record, effort if method is methods[-1] else effort.half())


def raise_the_worst(record: Record, effort: Effort) -> None:
    """Rounds, while they gain anything. For agents alike, the share's witness is the best allocation."""
    before = None
    while before != (now := (record.ratio, record.shares, len(record.refuted))):
        before = now
        apply(ROUND[:1] if record.alike else ROUND, record, effort)


class Improver:
    """The improvement of one run. It may be broken off at any moment, and then finished.

    `ceilings` are the descent's. With them it takes polynomial time, and keeps the ratio to them too.
    """

    def __init__(self, instance: Instance, division: Division, ceilings: Sequence[int] | None = None) -> None:
        floors = floors_at(instance.worth(division.bundles), ceilings) if ceilings else ()
        self.division, self.record = division, Record(instance, division.bundles, division.shares, floors)

    def run(self, alpha: Fraction, effort: Effort, notice: Callable[[str], None]) -> None:
        """The default work; then 7/9 if that is more; then what a time limit buys, or a poor result needs."""
        record, timed, multiple = self.record, effort.seconds_left is not None, 1
        self._improve(1, effort, START)
        if record.polynomial or effort.exhausted:
            return
        if self._short_of(seven_ninths.ALPHA) and self.division.run.algorithm != "7/9":
            self._try_seven_ninths(effort, notice)
        while not timed and multiple < self._deserved_multiple(alpha):
            self._improve(multiple := 2 * multiple, effort)
        while timed and not effort.exhausted:
            settled = record.optimal_because  # then only the limit's proof and the next worst are left
            multiple = TIMED_MULTIPLE if settled else min(2 * multiple, TIMED_MULTIPLE)
            self._improve(multiple, effort)
            timed = not settled

    def finish(self) -> Limit | None:
        """The last word on goods that can be spared, and the lowest limit that has a proof."""
        sparing.waste_nothing(self.record)
        sparing.feed_the_empty_handed(self.record)
        return exact.best_limit(self.record)

    def _improve(self, multiple: int, effort: Effort, start: Sequence[Method] = ()) -> None:
        """The worst ratio, its limit, and the next worst, which may inherit work that was not needed."""
        record, work = self.record, default_work(self.record)
        worst = effort.part(multiple * work * 4 // 5, effort.seconds_times(TIME_FOR_THE_WORST))
        apply(start, record, worst.half())
        raise_the_worst(record, worst)
        limit = effort.part(multiple * min(work, LIMIT_WORK), effort.seconds_times(TIME_FOR_THE_LIMIT))
        exact.lower_the_limit(record, limit)
        spare = max(0, worst.work or 0) if exact.deals(record) or not all(record.uppers) else 0
        leximin.raise_the_rest(record, effort.part(multiple * min(work // 5 + spare, REST_WORK + work // 50)))

    def _try_seven_ninths(self, effort: Effort, notice: Callable[[str], None]) -> None:
        record, instance = self.record, self.record.instance
        second = guarantee(instance, seven_ninths, seven_ninths.ALPHA, record.shares, effort)
        if second.run.unserved:  # our account of 7/9 is second-hand; the first result stands without it
            notice(_UNSERVED)
            return
        record.keep(record.bundles, second.shares)
        if (ratio_to(instance.worth(second.bundles), record.uppers) or 0) > (record.ratio or 0):
            self.division = second
            record.keep(second.bundles)
            self._improve(1, effort)

    def _deserved_multiple(self, alpha: Fraction) -> int:
        record, cells = self.record, self.record.instance.values.size
        if self._short_of(max(alpha, DECENT) if cells <= DECENT_CELLS else alpha):
            return POOR_MULTIPLE
        far = cells <= NEAR_CELLS and self._short_of(record.ceiling(record.lowers, written=True) / NEAR)
        return FAR_MULTIPLE if far else 1

    def _short_of(self, alpha: Fraction | float) -> bool:
        """Whether alpha is neither proved nor proved to be out of reach."""
        return not self.record.optimal_because and (self.record.ratio or 0) < alpha
