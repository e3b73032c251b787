"""The whole of a run: a first allocation, the highest worst ratio, and then the objective."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from certify.algorithms import hffd, seven_ninths
from certify.algorithms.guarantee import SMALL_GOODS, SMALL_WORK, Division
from certify.engine.methods.climbing import climb_from_the_best
from certify.engine.methods.leftovers import feed_the_empty_handed, hand_out
from certify.engine.methods.needs import best_limit
from certify.engine.request import Audience, Objective, Request
from certify.engine.stages import objectives, ratio, theorem
from certify.engine.stages.feasible import first_allocation
from certify.engine.stages.previous import keep_to
from certify.engine.state.aims import Aim, Nash
from certify.engine.state.holdings import Holdings
from certify.engine.state.record import Record
from certify.model.effort import Effort
from certify.model.exact import TEN_THIRTEENTHS
from certify.model.instance import Bundles, Instance
from certify.model.problem import Problem
from certify.model.properties import Offence
from certify.pricing.steps import Limit, Proof
from certify.shares.interval import Shares, floors_at, ratio_to

_TIME_FOR_THE_RATIO = {"ratio": 0.98, None: 0.8, "nash": 0.4, "total": 0.4}
"""The part of a time limit that the first stage may use, for each objective."""
_LEAST_SECONDS = 0.25
"""The second stage has this long whatever the time limit, so that nobody has nothing for want of a moment."""
_SMALL_ROWS = 100
"""Shared among more open shares than this, the first work on them would settle few."""


class Outcome(NamedTuple):
    """`bundles` hold the promised goods. `division` is the algorithm's run, if there was one."""

    bundles: Bundles
    shares: Shares
    offences: dict[str, Offence]
    division: Division | None
    limit: Limit | None
    optimal_because: str | None
    objective: Objective | None
    """What decided; None without improvement."""
    exact: bool
    """Whether no allocation at the floor has a greater Nash welfare, or total. False means not proved."""
    best_ratio: Fraction | None
    """The best that was found. The objective may have given up some of it."""
    ratio_by_theorem: Fraction | None
    cut_short: bool


def allocate(instance: Instance, request: Request, audience: Audience) -> Outcome | Proof:
    """The allocation, or else the proof that none obeys the rules. The request is `for_instance` already."""
    effort, problem = Effort(seconds=request.time_limit), Problem(instance)
    part = _TIME_FOR_THE_RATIO[request.objective if request.previous is None else "total"]
    first = effort.part(seconds=effort.seconds_times(part if request.improve else 1))
    division, ceilings = None, None
    if instance.rules is None:
        audience.progress("bounding the shares and running the algorithm")
        division, ceilings = theorem.first_run(instance, request, first, audience.notice)
        floors = floors_at(instance.worth(division.bundles), ceilings) if ceilings else ()
        record = Record(problem, division.bundles, division.shares, floors)
    elif isinstance(started := _under_rules(problem, request, effort, audience), Record):
        record = started
    else:
        return started

    objective: Objective | None = None
    best_ratio, cut_short = None, first.seconds_left == 0
    if request.improve:
        objective = "ratio"
        with audience.may_interrupt():
            audience.progress("raising the worst ratio")
            division = _first_stage(record, division, request, first, audience)
            best_ratio, cut_short, left = record.ratio, first.seconds_left == 0, effort.seconds_left
            audience.progress("choosing among the allocations that keep the floor")
            second = Effort(seconds=None if left is None else max(left, _LEAST_SECONDS))
            objective = _second_stage(record, ceilings, request, second)
            cut_short |= second.ran_out
    limit = best_limit(record) if request.improve else None
    return Outcome(
        record.bundles,
        record.shares,
        record.offences,
        division,
        limit,
        record.optimal_because,
        objective,
        exact=_exact(record.proved_best) and objective != "ratio" and request.previous is None,
        best_ratio=best_ratio and best_ratio * problem.sign,
        ratio_by_theorem=ratio_to(record.best.worth, ceilings) if ceilings else None,
        cut_short=cut_short,
    )


def _exact(proved: Aim | None) -> bool:
    """Nash welfare with rounded exponents is not the one that was asked for."""
    return proved is not None and (
        not isinstance(proved, Nash) or proved.exponents == proved.problem.rules.weights
    )


def _under_rules(problem: Problem, request: Request, effort: Effort, audience: Audience) -> Record | Proof:
    """Any allocation that obeys the rules is the start; for plain chores, HFFD's."""
    if request.epsilon is not None or request.algorithm.ALPHA != TEN_THIRTEENTHS:
        audience.notice("neither algorithm runs on this problem, so --algorithm and --epsilon only set alpha")
    audience.progress("meeting the rules")
    bundles = first_allocation(problem, effort)
    if not isinstance(bundles, tuple):
        return bundles
    audience.progress("bounding the shares")
    record = Record(problem, bundles)
    if (
        problem.chores
        and problem.plain
        and not problem.rules.entitlements
        and not any(problem.rules.promised)
    ):
        found = hffd.within_alpha(problem.instance, record.strict, record.lax)
        record.offer(Holdings.of(record.aim, found))
    if not request.improve and problem.chores:
        climb_from_the_best(record, effort.part(objectives.BRIEF_WORK))
    elif not request.improve:
        with record.aiming_at(Nash(problem, record.floors())):
            climb_from_the_best(record, effort.part(objectives.BRIEF_WORK))
            hand_out(record)
    elif problem.instance.kinds <= SMALL_GOODS and len(rows := record.rounds.unfinished) <= _SMALL_ROWS:
        # Exact shares are cheap, and a loose bound would make a floor too high.
        rounds, work = record.rounds, SMALL_WORK * (1 if problem.loose else 20)
        rounds.round(rows, rounds.goals, work // max(1, len(rows)), effort.part(2 * work))
        record.read_shares()
    return record


def _first_stage(
    record: Record, division: Division | None, request: Request, effort: Effort, audience: Audience
) -> Division | None:
    """The default work; then the 7/9 algorithm if that promises more; then whatever further work is due.

    Returns the run that the allocation comes from.
    """
    try:
        ratio.improve(record, 1, effort, start=True)
        if not (record.polynomial or effort.exhausted):
            other = (
                division and division.run.algorithm != "7/9" and ratio.short_of(record, seven_ninths.ALPHA)
            )
            if other and (second := theorem.second_run(record, effort, audience.notice)):
                division = second
                ratio.improve(record, 1, effort)
            ratio.go_on(record, request.wanted, request.enough, effort)
    finally:
        hand_out(record)
        feed_the_empty_handed(record)
    return division


def _second_stage(
    record: Record, ceilings: Sequence[int] | None, request: Request, effort: Effort
) -> Objective:
    """Everyone keeps the best ratio found, up to a full share; with an epsilon, by the theorem too."""
    if request.previous is not None:
        keep_to(request.previous, record, request.objective, request.wanted, effort)
        return request.objective or "ratio"
    floors = floors_at(record.best.worth, record.strict, request.floor)
    if ceilings is not None:
        floors = list(map(max, floors, floors_at(record.best.worth, ceilings, request.floor)))
    return objectives.choose(record, request.objective, floors, effort)
