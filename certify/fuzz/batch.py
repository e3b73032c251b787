"""One batch of runs: fresh cases, then Hypothesis, then mostly mutations of the most promising.

The runs depend on the plan and the batch's seed alone. Limits only say where the sequence is cut off.
"""

import contextlib
from dataclasses import dataclass
from random import Random

from certify.fuzz.case import Case
from certify.fuzz.dice import Dice
from certify.fuzz.generators import FOR_CHORES, GENERATORS, generate
from certify.fuzz.lowering import Lowering
from certify.fuzz.outcome import Outcome, Subject
from certify.fuzz.plan import Plan
from certify.fuzz.shrink import size
from certify.fuzz.steering import Corpus
from certify.fuzz.tally import Failure, Tally
from certify.model.effort import Effort
from certify.workers.calling.sandbox import OutOfTime

SOURCES = (*GENERATORS, "hypothesis", "mutation")

_ORDINARY_EVERY = 10

HYPOTHESIS_SHRINKS = 100
HYPOTHESIS_SECONDS = 5
"""Hypothesis may try so many simpler cases for so long. `shrink` goes on from there."""


@dataclass(frozen=True)
class Batch:
    """No run starts after `seconds`, and none goes on after `time_limit`."""

    plan: Plan
    seed: int
    runs: int
    seconds: float | None = None
    time_limit: float | None = None


def run_batch(batch: Batch) -> tuple[Batch, Tally]:
    """Run until the batch is done, a run fails, or time is up."""
    limit = Effort(seconds=batch.time_limit)
    with batch.plan.subject(limit) as subject:
        search = _Search(batch, subject, limit)
        with contextlib.suppress(OutOfTime):
            (search.lower if batch.plan.tightest else search.run)()
    return batch, search.tally


class _Search:
    def __init__(self, batch: Batch, subject: Subject, limit: Effort) -> None:
        self.plan, self.subject, self.limit = batch.plan, subject, limit
        self.effort = limit.part(batch.runs, batch.seconds)
        self.dice = Dice(Random(str(batch.seed)).randrange)
        self.tally, self.corpus = Tally(), Corpus()

    @property
    def over(self) -> bool:
        return self.tally.failure is not None or self.effort.exhausted

    def run(self) -> None:
        plan, dice = self.plan, self.dice
        while not self.over and self.tally.runs < plan.batch_runs // 4:
            self.attempt(*self.fresh())
        if not self.over:
            self.with_hypothesis(plan.batch_runs // 12)
        while not self.over:
            if self.corpus and not dice.one_in(6):
                self.attempt("mutation", self.corpus.offspring(dice, plan.alpha, plan.limits))
            else:
                self.attempt(*self.fresh())

    def fresh(self) -> tuple[str, Case]:
        plan, dice = self.plan, self.dice
        name = dice.pick(list(FOR_CHORES)) if plan.goal.chores and dice.one_in(2) else None
        return generate(dice, plan.alpha, plan.limits, name)

    def attempt(self, source: str, case: Case) -> None:
        outcome = self.subject.judge(case := self.plan.instances.fit(case))
        self.effort.spend(1)
        self.tally.count(source, outcome)
        self.tally.failure = Failure(case, outcome.fault, self.plan.alpha) if outcome.fault else None
        self.corpus.add(case, outcome)

    def lower(self) -> None:
        """One run in a few is an ordinary one. Only at the plan's own alpha does the ratio count."""
        plan, dice = self.plan, self.dice
        lowering = Lowering(self.subject, plan.alpha, plan.limits, dice)
        try:
            while not self.over:
                if self.tally.runs % _ORDINARY_EVERY:
                    source, case, alpha = lowering.suggest()
                    outcome = self.subject.at(alpha).probe(case := plan.instances.fit(case))
                else:
                    (source, case), alpha = self.fresh(), plan.alpha
                    outcome = self.subject.judge(case := plan.instances.fit(case))
                self.effort.spend(1)
                self.tally.count(source, outcome if alpha == plan.alpha else Outcome(skipped=outcome.skipped))
                lowering.take(case, alpha, outcome)
                if lowering.breakdown:
                    return
        finally:
            self.tally.failure, self.tally.lowest = lowering.breakdown, lowering.lowest

    def with_hypothesis(self, examples: int) -> None:
        from certify.fuzz.drawn import Enough, explore  # slow to import, and a quick failure never needs it

        shrinking: Effort | None = None

        def fails(case: Case) -> bool:
            nonlocal shrinking
            if (failure := self.tally.failure) is None:
                if self.over:
                    raise Enough
                self.attempt("hypothesis", case)
                return self.tally.failure is not None
            shrinking = shrinking or self.limit.part(HYPOTHESIS_SHRINKS, HYPOTHESIS_SECONDS)
            if failure.fault.kind == "hang" or not shrinking.spend(1):
                raise Enough
            fault = self.subject.shows(case := self.plan.instances.fit(case), failure.fault.kind)
            if fault and size(case) <= size(failure.case):
                self.tally.failure = Failure(case, fault, failure.alpha)
            return fault is not None

        explore(fails, self.plan.alpha, self.plan.limits, self.dice.below(1 << 64), examples)
