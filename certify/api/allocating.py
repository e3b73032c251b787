"""`allocate`, from an instance and options to a checked result."""

from typing import Any

from certify.api.results.allocation import AllocationResult, allocation_result
from certify.certificate import build
from certify.certificate.write import Sealed, seal
from certify.checker.rules import no_rules
from certify.engine.allocator import Outcome, allocate
from certify.engine.request import Audience, Request, make_request
from certify.formats.load import load_allocation
from certify.formats.options import Notice, ReadOptions, ignore
from certify.model.errors import InputError
from certify.model.instance import Instance
from certify.shares.interval import Share

__all__ = ["allocate_instance", "keeping_to", "make_request"]


def keeping_to(
    previous: Any, request: Request, instance: Instance, options: ReadOptions, notice: Notice
) -> Request:
    """The request with a previous allocation, if there is one. It need not obey the present rules."""
    if previous is None:
        return request
    if not request.improve:
        raise InputError("--previous is what improvement aims at, so it cannot go with --no-improve")
    from certify.formats.allocations.bundles import Later  # few runs read an allocation

    names, rules = (instance.agent_labels, instance.good_labels), no_rules(*instance.values.shape)
    later = Later(*names, instance.values, instance.units, rules, instance.pieces)
    return request._replace(previous=load_allocation(previous, later, options, notice))


def allocate_instance(
    instance: Instance,
    request: Request,
    notice: Notice,
    *,
    interruptible: bool = False,
    progress: Notice = ignore,
) -> tuple[AllocationResult, Sealed]:
    """If `interruptible`, Ctrl-C during improvement delivers the best result so far."""
    request, audience = request.for_instance(instance), Audience(notice, progress, interruptible)
    if instance.money:
        from certify.api.settling import settle_instance  # few runs have payments

        return settle_instance(instance, request, audience)
    found = allocate(instance, request, audience)
    progress("checking the certificate")
    if not isinstance(found, Outcome):
        sealed = seal(build.infeasible(instance, found))
        return allocation_result(instance, sealed, request, None), sealed
    run = found.division
    shares = [share for share in found.shares if isinstance(share, Share)]
    trace = build.trace(instance, shares, run.run, run.picked) if run else None
    # The algorithm's own result claims nothing that version 1 of the format could not.
    ef1 = "ef1" not in found.offences and (request.improve or trace is None)
    sealed = seal(build.guarantee(instance, found.shares, found.bundles, trace, limit=found.limit, ef1=ef1))
    return allocation_result(instance, sealed, request, found), sealed
