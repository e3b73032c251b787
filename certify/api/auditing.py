"""Is an allocation alpha-MMS? The search stops as soon as that is proved or refuted."""

from fractions import Fraction
from typing import Any

from certify.api.functions import read, warn
from certify.api.results.allocation import AllocationResult, Standing, standings
from certify.api.results.audit import AuditResult, Finding, Verdict, Violation, audit_result
from certify.api.results.shares import checked_shares
from certify.certificate import build
from certify.certificate.write import Sealed, seal
from certify.engine.state.holdings import obeys
from certify.formats.load import load_allocation, load_settlement
from certify.formats.options import ReadOptions
from certify.model.exact import TEN_THIRTEENTHS, THIRTEEN_ELEVENTHS, NumberLike, positive_option
from certify.model.instance import Bundles, Instance
from certify.model.problem import Problem
from certify.model.properties import offences
from certify.shares.first import without_shares
from certify.shares.interval import AnyShare, Shares
from certify.shares.split import Split
from certify.workers.rounds import Rounds, search_effort


def audit(
    instance: Any,
    allocation: Any,
    alpha: NumberLike | None = None,
    *,
    time_limit: float | None = None,
    **options: Any,
) -> AuditResult:
    """Decide whether everyone has `alpha` of her maximin share, with a certificate either way.

    `alpha` defaults to 10/13. For chores it is the most that each may bear, and defaults to 13/11.
    `allocation` is `{agent: [goods]}`, a path or the result of `allocate`. `time_limit` defaults to 60
    seconds; `math.inf` lifts it. `options` are those of `read`, rules included. Raises InputError on bad
    input.

    >>> audit({"x": {"p": 3, "q": 1}, "y": {"p": 1, "q": 3}}, {"x": ["p", "q"], "y": []}).verdict
    'violated'
    """
    loaded = read(instance, **options)
    wanted = alpha_for(loaded, alpha)
    if loaded.money:
        from certify.api.settling import audit_settlement  # few runs have payments

        handed = load_settlement(allocation, loaded, ReadOptions(**options), warn)
        return audit_settlement(loaded, handed, wanted)[0]
    given = allocation.allocation if isinstance(allocation, AllocationResult | AuditResult) else allocation
    bundles = load_allocation(given, loaded, ReadOptions(**options), warn)
    effort = search_effort(time_limit)
    rounds = rounds_for(loaded, bundles, wanted)
    rounds.run(effort)
    return conclude(loaded, bundles, wanted, rounds.shares)[0]


def alpha_for(instance: Instance, given: NumberLike | None) -> Fraction:
    if given is None:
        return THIRTEEN_ELEVENTHS if instance.chores else TEN_THIRTEENTHS
    return positive_option("alpha", given)


def rounds_for(instance: Instance, bundles: Bundles, alpha: Fraction) -> Rounds:
    """The search that decides on which side of `value / alpha` each share lies.

    A broken rule settles the verdict, and any bounds will do.
    """
    problem = Problem(instance)
    rounds = Rounds(problem, len(bundles), () if without_shares(problem, len(bundles)) else None)
    if obeys(problem, bundles):
        return rounds.deciding([value / alpha for value in instance.worth(bundles)])
    return rounds.deciding([share.lower if instance.chores else share.upper for share in rounds.shares])


def conclude(
    instance: Instance, bundles: Bundles, alpha: Fraction, shares: Shares
) -> tuple[AuditResult, Sealed]:
    """The verdict that these intervals support, and its certificate.

    A violation names the agent who is proved to be worst off. An undecided audit certifies a worse ratio.
    """
    worth, problem = instance.worth(bundles), Problem(instance)
    if not obeys(problem, bundles):
        return _broken(instance, bundles, alpha, shares)
    ratio = build.proved_ratio(instance, bundles, shares)
    sign, witnessed = problem.sign, [share.upper if problem.chores else share.lower for share in shares]
    wronged = [agent for agent, value in enumerate(worth) if sign * value < sign * alpha * witnessed[agent]]
    verdict: Verdict
    if wronged:
        agent = min(wronged, key=lambda agent: sign * Fraction(worth[agent], witnessed[agent]))
        verdict, violation = "violated", _violation(problem, agent, shares[agent])
        certificate = build.violation(instance, shares, bundles, agent, alpha)
    else:
        verdict, violation = "holds" if ratio is None or sign * ratio >= sign * alpha else "undecided", None
        ef1 = instance.rules is not None and "ef1" not in offences(instance, bundles)
        certificate = build.guarantee(instance, shares, bundles, ef1=ef1)
    sealed = seal(certificate)
    finding = Finding(verdict, alpha, ratio, bundles, standings(instance, sealed.checked), violation)
    return audit_result(instance, sealed, finding), sealed


def _broken(
    instance: Instance, bundles: Bundles, alpha: Fraction, shares: Shares
) -> tuple[AuditResult, Sealed]:
    """The certificate shows only the breach. The shares are confirmed apart, if there are any."""
    worth, agents = instance.worth(bundles), {}
    if shares:
        bounds = checked_shares(instance, len(bundles), shares).agents
        for name, value, unit in zip(instance.agent_labels, worth, instance.units, strict=True):
            agents[name] = Standing(value * unit, bounds[name].lower, bounds[name].upper, instance.chores)
    finding = Finding(
        "violated", alpha, build.proved_ratio(instance, bundles, shares) if shares else None, bundles, agents
    )
    sealed = seal(build.broken(instance, bundles))
    return audit_result(instance, sealed, finding), sealed


def _violation(problem: Problem, agent: int, share: AnyShare) -> Violation:
    instance, parts = problem.instance, Split.of(problem, agent, problem.count).parts(share)
    return Violation(
        instance.agent_labels[agent],
        [[instance.good_labels[good] for good in part] for part in parts],
        [int(instance.values[agent, part].sum()) * instance.units[agent] for part in parts],
    )
