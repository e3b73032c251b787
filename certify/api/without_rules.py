"""The fairest allocation without rules: the algorithm's run, then improvement."""

from collections.abc import Sequence

from certify.algorithms.descent import descend
from certify.algorithms.guarantee import Division, guarantee, starting_shares
from certify.api.request import Audience, Fairest, Request
from certify.certificate import build
from certify.formats.options import Notice
from certify.improve.improver import Improver
from certify.model.effort import Effort
from certify.model.errors import InternalError
from certify.model.instance import Instance
from certify.shares.quick import quick_shares


def fairest_without_rules(
    instance: Instance, request: Request, effort: Effort, audience: Audience
) -> Fairest:
    audience.progress("bounding the shares and running the algorithm")
    division, ceilings = _first_run(instance, request, effort, audience.notice)
    improver, limit = Improver(instance, division, ceilings), None
    if request.improve:
        audience.progress("raising the worst ratio")
        with audience.may_interrupt():
            improver.run(request.alpha, effort, audience.notice)
        limit = improver.finish()
    best, division = improver.record, improver.division
    trace = build.trace(instance, best.shares, division.run, division.picked)
    return Fairest(best.bundles, best.shares, best.optimal_because, limit, trace, ceilings)


def _first_run(
    instance: Instance, request: Request, effort: Effort, notice: Notice
) -> tuple[Division, Sequence[int] | None]:
    """The algorithm's run and, with an epsilon, the descent's ceilings."""
    if request.epsilon is None:
        return _guaranteed(instance, request, effort, notice), None
    shares = quick_shares(instance.descending, len(instance.agents))
    descent = descend(instance, request.algorithm, request.alpha, shares, effort)
    return descent.division, descent.ceilings


def _guaranteed(instance: Instance, request: Request, effort: Effort, notice: Notice) -> Division:
    """A run in which everyone is served: at the alpha asked for, or else at the algorithm's own."""
    algorithm, floor = request.algorithm, request.algorithm.ALPHA
    shares = starting_shares(instance, effort)
    division = guarantee(instance, algorithm, request.alpha, shares, effort)
    if division.run.unserved and request.alpha > floor:
        notice(f"the algorithm leaves an agent unserved at {request.alpha}, so it runs at {floor} instead")
        division = guarantee(instance, algorithm, floor, division.shares, effort)
    return _served(instance, division)


def _served(instance: Instance, division: Division) -> Division:
    if division.run.unserved:
        name = instance.agents[division.run.unserved[0]]
        raise InternalError(f"{name!r} is unserved although every threshold is witnessed: a counterexample?")
    return division
