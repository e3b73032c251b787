"""`allocate`, from an instance and options to a checked result."""

from certify.api.request import Audience, Fairest, Request, make_request
from certify.api.results.allocation import AllocationResult, Made, allocation_result
from certify.api.without_rules import fairest_without_rules
from certify.certificate import build
from certify.certificate.write import Sealed, seal
from certify.formats.options import Notice, ignore
from certify.model.effort import Effort
from certify.model.instance import Instance
from certify.model.properties import offences
from certify.shares.interval import floors_at, ratio_to
from certify.welfare.default import Choice, choose

__all__ = ["allocate_instance", "make_request"]

_TIME_FOR_THE_RATIO = {"ratio": 0.98, None: 0.9, "nash": 0.4}
"""The part of a time limit that goes to the worst ratio, for each objective. Nash welfare has the rest."""
_LEAST_SECONDS = 0.25
"""However short the time limit, so that nobody is left with nothing for want of a moment."""


def allocate_instance(
    instance: Instance,
    request: Request,
    notice: Notice,
    *,
    interruptible: bool = False,
    progress: Notice = ignore,
) -> tuple[AllocationResult, Sealed]:
    """If `interruptible`, Ctrl-C during improvement delivers the best result so far."""
    audience, effort = Audience(notice, progress, interruptible), Effort(seconds=request.time_limit)
    part = _TIME_FOR_THE_RATIO[request.objective] if request.improve else 1
    first = effort.part(seconds=request.time_limit and request.time_limit * part)
    if instance.rules is None:
        fairest = fairest_without_rules(instance, request, first, audience)
    else:
        from certify.api.under_rules import fairest_under_rules  # HiGHS is slow to load

        found = fairest_under_rules(instance, request, first, audience)
        if not isinstance(found, Fairest):
            sealed = seal(build.infeasible(instance, found))
            return allocation_result(instance, sealed, Made(request.alpha, request.objective)), sealed
        fairest = found
    choice = None
    if request.improve:
        progress("looking at envy and Nash welfare")
        with audience.may_interrupt():
            choice = _chosen(instance, request, fairest, effort)
    progress("checking the certificate")
    return _sealed(instance, request, fairest, choice)


def _chosen(instance: Instance, request: Request, fairest: Fairest, effort: Effort) -> Choice:
    """Everyone keeps the best ratio found, up to a full share; with an epsilon, by the theorem too."""
    worth = instance.worth(fairest.bundles)
    floors = floors_at(worth, [share.upper for share in fairest.shares], request.floor)
    if fairest.ceilings is not None:
        floors = list(map(max, floors, floors_at(worth, fairest.ceilings, request.floor)))
    left = effort.seconds_left
    rest = Effort(seconds=None if left is None else max(left, _LEAST_SECONDS))
    polynomial = request.epsilon is not None
    return choose(instance, fairest.bundles, floors, request.objective, rest, polynomial=polynomial)


def _sealed(
    instance: Instance, request: Request, fairest: Fairest, choice: Choice | None
) -> tuple[AllocationResult, Sealed]:
    """Without improvement or rules, the certificate claims nothing that version 1 could not."""
    choice = choice or Choice(fairest.bundles, "ratio", False, offences(instance, fairest.bundles))
    ef1 = "ef1" not in choice.offences and (request.improve or instance.rules is not None)
    sealed = seal(
        build.guarantee(instance, fairest.shares, choice.bundles, fairest.trace, limit=fairest.limit, ef1=ef1)
    )
    ratio, best = sealed.checked.ratio, build.proved_ratio(instance.worth(fairest.bundles), fairest.shares)
    made = Made(
        alpha=request.alpha,
        objective=choice.objective if request.improve else None,
        optimal_because=fairest.optimal_because if ratio == best else None,
        ratio_by_theorem=ratio_to(instance.worth(choice.bundles), fairest.ceilings)
        if fairest.ceilings
        else None,
        nash_exact=choice.exact,
        offences=choice.offences,
    )
    return allocation_result(instance, sealed, made), sealed
