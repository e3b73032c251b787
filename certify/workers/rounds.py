"""Narrowing all agents' shares in rounds: equal questions share the work, and take turns on all cores."""

import contextlib
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from certify.model.effort import Effort, Progress
from certify.model.exact import Number, time_limit_option
from certify.model.problem import Problem
from certify.shares.first import first_shares
from certify.shares.interval import AnyShare, RuledShare, Share, Shares, merged, proof_allowance
from certify.shares.levels import Levels
from certify.shares.narrowing import PRICING_WORK, narrow
from certify.shares.solver import Goal
from certify.shares.split import Split
from certify.workers.parallel import cores, parallel_stream

DEFAULT_SECONDS = 60.0

_OWN_ROUND = 2_000_000
"""A round with no more work than this, for all rows together, runs without worker processes."""
_MOST_RIVALS = 4
"""When cores outnumber rows, so many searches with different seeds may race on one row."""
_FEWEST_PROOFS = 4
"""No proof gets more of the checker's limit than if there were so many, to keep checking quick."""


class _Turn(NamedTuple):
    """The arguments of `narrow`."""

    split: Split
    share: AnyShare
    effort: Effort
    goal: Goal
    allowance: int
    seed: int


def search_effort(time_limit: float | None) -> Effort:
    """The clock of `audit` and `shares`. It always ends, unless the limit is infinity."""
    return Effort(seconds=time_limit_option(DEFAULT_SECONDS if time_limit is None else time_limit))


class Rounds:
    """The shares of `allocate`, `audit` and `shares`. They are proved at every moment, so the work on them
    may be interrupted. A *row* is the first of the agents who face the same question.

    Shares must exist: see `certify.shares.first.without_shares`.
    """

    def __init__(self, problem: Problem, bundles: int, shares: Shares | None = None) -> None:
        self.problem, self.bundles = problem, bundles
        firsts: dict[AnyShare, int] = {}
        known = first_shares(problem, bundles) if shares is None else shares
        self.rows = [firsts.setdefault(share, agent) for agent, share in enumerate(known)]
        """Each agent's row."""
        self.best = {agent: share for share, agent in firsts.items()}
        self.goals = dict.fromkeys(self.best, Goal())
        self.stuck: set[int] = set()
        """Rows whose share is known, but has no proof within the checker's limit."""

    @property
    def shares(self) -> list[AnyShare]:
        return [self.best[row] for row in self.rows]

    def deciding(self, enough: Sequence[Number]) -> "Rounds":
        """Aim not at exact shares, but to decide whether each is at most the agent's entry, or for chores
        at least.

        `run` then stops after the round that finds one that is not. Its outcome does not depend on the number
        of cores or on their speed, unless the clock runs out.
        """
        chores = self.problem.instance.chores
        for bound, row in sorted(zip(enough, self.rows, strict=False), reverse=not chores):
            levels = Levels.of(self.problem.rules, row, self.bundles)
            ends = (levels.below, levels.at_least) if chores else (levels.at_most, levels.above)
            self.goals[row] = Goal(ends[0](bound), ends[1](bound))
        return self

    @property
    def exceeded(self) -> bool:
        """Whether a witness has decided a share against its agent's entry."""
        pairs = ((self.best[row], goal) for row, goal in self.goals.items())
        if self.problem.instance.chores:
            return any(g.upper_at_most is not None and share.upper <= g.upper_at_most for share, g in pairs)
        return any(g.lower_at_least and share.lower >= g.lower_at_least for share, g in pairs)

    @property
    def unfinished(self) -> list[int]:
        """The rows on which more work could change the outcome."""
        return [] if self.exceeded else [row for row in self.best if self._open(row, self.goals[row])]

    def run(self, effort: Effort, progress: Progress | None = None, jobs: int | None = None) -> None:
        """Rounds with ever more work, until the goals are met."""
        jobs, work, number = jobs or cores(), 0, 0
        while (rows := self.unfinished) and not effort.exhausted:
            glance = number == 0 and len(rows) > 1  # so that even a short time limit reaches every row
            work = max(4 * work, 0 if glance else _OWN_ROUND // len(rows), self.least_work(rows[0]) // 2)
            workers = 1 if work * len(rows) <= _OWN_ROUND else jobs
            plain = self.problem.unhindered and isinstance(self.best[rows[0]], Share)
            racing = plain and self.goals[rows[0]] == Goal()
            rows *= max(1, min(_MOST_RIVALS, workers // len(rows))) if racing else 1
            self.round(rows, self.goals, work, effort, number, min(workers, len(rows)), progress)
            number += 1

    def least_work(self, row: int) -> int:
        """A turn with less work seldom helps, since a search that is broken off must start afresh."""
        least = PRICING_WORK if isinstance(self.best[row], RuledShare) else PRICING_WORK // 2
        return least + 20 * self.problem.size

    def round(
        self,
        rows: Sequence[int],
        goals: Mapping[int, Goal],
        work: int,
        effort: Effort,
        number: int = 0,
        jobs: int = 1,
        progress: Progress | None = None,
    ) -> None:
        """Give each of these rows a turn with so much work, in this order. `number` seeds the searches."""
        repeated = self.problem.instance.rules is not None  # the certificate has each agent's proof in full
        allowance = proof_allowance(max(_FEWEST_PROOFS, len(self.rows if repeated else self.best)))

        def turns() -> Iterator[_Turn]:
            for place, row in enumerate(rows):
                if effort.exhausted:
                    return
                split, seed = Split.of(self.problem, row, self.bundles), number * len(rows) + place
                yield _Turn(split, self.best[row], effort.part(work), goals[row], allowance, seed)

        unsettled = set(rows)
        with contextlib.closing(parallel_stream(_take_turn, turns(), jobs)) as news:
            for place, found in news:
                row = rows[place]
                if found is None:
                    self.stuck.update([row] * self._open(row, goals[row]))
                elif found is not self.best[row]:
                    self.best[row] = merged(found, self.best[row]) if len(set(rows)) < len(rows) else found
                if not self._open(row, goals[row]):
                    unsettled.discard(row)
                if not unsettled:
                    return
                if progress:
                    done, share = len(self.best) - len(unsettled), self.best[row]
                    gap = f"{float((share.upper - share.lower) / (share.upper or 1)):.3%}"
                    progress(
                        done, len(self.best), f"{done} of {len(self.best)} shares settled; latest gap {gap}"
                    )

    def _open(self, row: int, goal: Goal) -> bool:
        return row not in self.stuck and not goal.met(self.best[row])


def _take_turn(turn: _Turn) -> Iterator[AnyShare | None]:
    """The interval at the start and each better one; then None, if more work would be of no use."""
    yield turn.share
    yield from narrow(*turn)
    if not turn.effort.exhausted:
        yield None
