"""`allocate`, from an instance and options to a checked result."""

from dataclasses import dataclass
from fractions import Fraction

from certify.allocator import algorithms
from certify.allocator.guarantee import Division, guarantee, starting_shares
from certify.certificate import build
from certify.certificate.write import seal
from certify.effort import Effort
from certify.errors import InternalError
from certify.exact import NumberLike, positive_option, time_limit_option
from certify.formats.options import Notice
from certify.instance import Bundles, Instance
from certify.results import AllocationResult, labelled, standings


@dataclass(frozen=True)
class Request:
    """The options of `allocate`, validated."""

    algorithm: algorithms.Algorithm
    alpha: Fraction
    time_limit: float | None
    improve: bool = True


@dataclass(frozen=True, eq=False)
class Sealed:
    """A result, its bundles by position, and its certificate's checked bytes."""

    result: AllocationResult
    bundles: Bundles
    data: bytes


def make_request(
    alpha: NumberLike | None, algorithm: str, time_limit: float | None, improve: bool = True
) -> Request:
    chosen = algorithms.named(algorithm)
    wanted = chosen.ALPHA if alpha is None else positive_option("alpha", alpha)
    return Request(chosen, wanted, time_limit_option(time_limit), improve)


def allocate_instance(instance: Instance, request: Request, notice: Notice) -> Sealed:
    effort = Effort(seconds=request.time_limit)
    division = _guaranteed(instance, request, effort, notice)
    shares, bundles = division.shares, division.bundles
    trace = build.trace(instance, shares, division.run, division.picked)
    certificate = build.guarantee(instance, shares, bundles, trace)
    result = AllocationResult(
        allocation=labelled(instance, bundles),
        ratio=build.proved_ratio(instance.worth(bundles), shares),
        alpha=request.alpha,
        optimal=False,
        optimal_because=None,
        agents=standings(instance, shares, bundles),
        certificate=certificate,
    )
    return Sealed(result, bundles, seal(certificate))


def _guaranteed(instance: Instance, request: Request, effort: Effort, notice: Notice) -> Division:
    """A run in which everyone is served: at the alpha asked for, or else at the algorithm's own."""
    algorithm, floor = request.algorithm, request.algorithm.ALPHA
    shares = starting_shares(instance, effort)
    division = guarantee(instance, algorithm, request.alpha, shares, effort)
    if division.run.unserved and request.alpha > floor:
        notice(f"the algorithm leaves an agent unserved at {request.alpha}, so it runs at {floor} instead")
        division = guarantee(instance, algorithm, floor, division.shares, effort)
    if division.run.unserved:
        name = instance.agents[division.run.unserved[0]]
        raise InternalError(f"{name!r} is unserved although every threshold is witnessed: a counterexample?")
    return division
