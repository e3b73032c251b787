"""Narrowing all agents' shares: equal rows share the work, and rows take turns on all cores."""

import contextlib
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from certify.model.effort import Effort, Progress
from certify.model.exact import time_limit_option
from certify.model.instance import Integers
from certify.shares.interval import Share, proof_allowance
from certify.shares.quick import quick_shares
from certify.shares.solver import Goal, narrow
from certify.workers.parallel import cores, parallel_stream

DEFAULT_SECONDS = 60.0

_OWN_ROUND = 2_000_000
"""A round with no more work than this, for all rows together, runs without worker processes."""
_MOST_RIVALS = 4
"""When cores outnumber rows, so many searches with different seeds may race on one row."""
_FEWEST_PROOFS = 4
"""No proof gets more of the checker's limit than if there were so many, to keep checking quick."""


@dataclass(frozen=True, eq=False)
class _Turn:
    row: Integers
    bundles: int
    share: Share
    goal: Goal
    allowance: int
    seed: int
    work: int
    deadline: float | None
    """On the calendar clock, which processes have in common."""


def search_effort(time_limit: float | None) -> Effort:
    """The clock of `audit` and `shares`. It always ends, unless the limit is infinity."""
    return Effort(seconds=time_limit_option(DEFAULT_SECONDS if time_limit is None else time_limit))


class Rounds:
    """A search whose `shares` are proved at every moment, so it may be interrupted.

    Without `enough` it aims at exact shares. With it, it decides whether each share is at most the
    agent's entry, and stops after the round that finds one above. Then the outcome does not depend on
    the number of cores or on their speed, unless the clock runs out.
    """

    def __init__(self, descending: Integers, bundles: int, enough: Sequence[int] | None = None) -> None:
        self.descending, self.bundles = descending, bundles
        quick = quick_shares(descending, bundles)
        firsts: dict[Share, int] = {}
        self.twins = [firsts.setdefault(share, agent) for agent, share in enumerate(quick)]
        self.best = {agent: share for share, agent in firsts.items()}
        self.enough: dict[int, int] = {}
        for twin, bound in zip(self.twins, enough or (), strict=False):
            self.enough[twin] = min(bound, self.enough.get(twin, bound))
        self.stuck: set[int] = set()
        """Rows whose share is known, but has no proof within the checker's limit."""

    @property
    def shares(self) -> list[Share]:
        return [self.best[twin] for twin in self.twins]

    @property
    def exceeded(self) -> bool:
        return any(self.best[row].lower > bound for row, bound in self.enough.items())

    @property
    def unfinished(self) -> list[int]:
        """The rows on which more work could change the outcome."""
        return [] if self.exceeded else [row for row in self.best if self._open(row)]

    def run(self, effort: Effort, progress: Progress | None = None, jobs: int | None = None) -> None:
        jobs, work, number = jobs or cores(), 0, 0
        while (rows := self.unfinished) and not effort.exhausted:
            glance = number == 0 and len(rows) > 1  # so that even a short time limit reaches every row
            fair = 0 if glance else _OWN_ROUND // len(rows)
            work = max(4 * work, fair, 10_000 + 20 * self.descending.shape[1])
            workers = 1 if work * len(rows) <= _OWN_ROUND else jobs
            rivals = 1 if self.enough else max(1, min(_MOST_RIVALS, workers // len(rows)))
            self._round(rows * rivals, work, number, effort, progress, min(workers, len(rows) * rivals))
            number += 1

    def _round(
        self, rows: list[int], work: int, number: int, effort: Effort, progress: Progress | None, jobs: int
    ) -> None:
        allowance = proof_allowance(max(_FEWEST_PROOFS, len(self.best)))

        def turns() -> Iterator[_Turn]:
            for place, row in enumerate(rows):
                if effort.exhausted:
                    return
                deadline = None if (left := effort.seconds_left) is None else time.time() + left
                seed = number * len(rows) + place
                goal = self._goal(row)
                yield _Turn(
                    self.descending[row], self.bundles, self.best[row], goal, allowance, seed, work, deadline
                )

        unsettled = set(rows)
        with contextlib.closing(parallel_stream(_take_turn, turns(), jobs)) as news:
            for place, found in news:
                row = rows[place]
                if found is not None:
                    self.best[row] = _merged(self.best[row], found)
                elif self._open(row):
                    self.stuck.add(row)
                if not self._open(row):
                    unsettled.discard(row)
                if not unsettled:
                    return
                if progress:
                    done, share = len(self.best) - len(unsettled), self.best[row]
                    gap = f"{(share.upper - share.lower) / max(1, share.upper):.3%}"
                    progress(
                        done, len(self.best), f"{done} of {len(self.best)} shares settled; latest gap {gap}"
                    )

    def _goal(self, row: int) -> Goal:
        return Goal(self.enough[row], self.enough[row] + 1) if self.enough else Goal()

    def _open(self, row: int) -> bool:
        return row not in self.stuck and not self._goal(row).met(self.best[row])


def _take_turn(turn: _Turn) -> Iterator[Share | None]:
    """The interval at the start and each better one; then None, if more work would be of no use."""
    effort = Effort(turn.work, None if turn.deadline is None else turn.deadline - time.time())
    yield turn.share
    yield from narrow(turn.row, turn.bundles, turn.share, effort, turn.goal, turn.allowance, turn.seed)
    if not effort.exhausted:
        yield None


def _merged(old: Share, new: Share) -> Share:
    """The better lower bound and the better upper bound, each with its witness."""
    best = new if new.lower > old.lower else old
    proved = new if new.upper < old.upper else old
    return replace(best, upper=proved.upper, proof=proved.proof)
