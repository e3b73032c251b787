"""`allocate` and `audit` with payments."""

from fractions import Fraction

from certify.api.results.allocation import AllocationResult, allocation_result
from certify.api.results.audit import AuditResult, Verdict, Violation
from certify.api.results.settlement import AuditedSettlement, Settlement, common_fields
from certify.certificate import build
from certify.certificate.write import Sealed, seal
from certify.engine.request import Audience, Request
from certify.formats.allocations.amounts import Handed
from certify.model.effort import Effort
from certify.model.errors import InputError
from certify.model.exact import TEN_THIRTEENTHS
from certify.model.instance import Instance
from certify.report.vocabulary import ruled, vocabulary
from certify.report.wording import plain
from certify.settlement.estate import Estate
from certify.settlement.judging import judge, unrounded
from certify.settlement.settler import Settled, settle

_LEAST_SECONDS = 0.25
"""The search has this long whatever the time limit, since its first allocation ignores the budgets."""
_SEARCHED = "exact bounds rule out every other allocation"
_NET = "What counts is each agent's money in all. The transfers shown are one way to bring that about."
_ROUNDED = (
    "The amounts were taken as rounded to cents. What is judged are exact payments that differ from each by "
    "less than a cent."
)


def settle_instance(
    instance: Instance, request: Request, audience: Audience
) -> tuple[AllocationResult, Sealed]:
    _require_supported(request)
    seconds = None if request.time_limit is None else max(request.time_limit, _LEAST_SECONDS)
    estate, effort = Estate(instance), Effort(seconds=seconds)
    found = settle(estate, effort, audience)
    if not isinstance(found, Settled):
        for name, column in zip(instance.goods, estate.values.T, strict=True):
            if column.min() == column.max() < 0:
                audience.notice(f"if {name!r} is a bill that all share, such as rent, make it --divisible")
        sealed = seal(build.infeasible(instance, found))
        return allocation_result(instance, sealed, request, None), sealed
    judged = judge(estate, found.bundles, found.payments)
    claim = build.guaranteed(judged.ratio)
    sealed = seal(
        build.settlement(instance, found.bundles, found.payments, claim, envy_free=judged.envy_free)
    )
    result = Settlement(
        **common_fields(instance, sealed, request.alpha),
        ratio=sealed.checked.ratio,
        optimal=found.optimal,
        optimal_because=_SEARCHED if found.optimal else None,
        ratio_by_theorem=None,
        ratio_at_most=None,
        objective="ratio",
        nash_exact=None,
        infeasible_because=None,
        changes=None,
        cut_short=found.cut_short,
        _exact=False,
        _given_up=None,
        _notes=_method(estate, found),
    )
    return result, sealed


def _require_supported(request: Request) -> None:
    refused = {
        f"--objective {request.objective}": request.objective not in (None, "ratio"),
        "--previous": request.previous is not None,
        "--no-improve": not request.improve,
        "--epsilon": request.epsilon is not None,
        "--algorithm": request.algorithm.ALPHA != TEN_THIRTEENTHS,
    }
    for option in filter(refused.get, refused):
        raise InputError(
            f"{option} cannot go with --payments, where the bids decide who gets what; leave it out"
        )


def _method(estate: Estate, found: Settled) -> list[str]:
    good = vocabulary(estate.rules).good
    further = "a longer " * found.cut_short + "--time-limit searches further"
    bids = f"to whoever {'minds it least' if estate.rules.chores else 'values it most'}"
    bids += ", as far as the rules allow" * ruled(estate.rules)
    if found.by_bids:
        said = (
            f"Each {good} went {bids}. Of all payments that then leave no envy, these are the best for "
            "whoever is worst off."
        )
        return [said] + [f"The rules may allow a better total; {further}."] * (not found.total_proved)
    said = (
        f"With each {good} given {bids}, no payments were found that leave no envy"
        f"{' and keep the budgets' * any(floor is not None for floor in estate.floors)}. "
        f"So the {good}s and payments were chosen for whoever is worst off."
    )
    if found.optimal:
        return [said, f"No settlement has a better ratio: {_SEARCHED}. This is uncertified."]
    return [said, f"This ratio is not proved to be the best; {further}."]


def audit_settlement(instance: Instance, handed: Handed, alpha: Fraction) -> tuple[AuditResult, Sealed]:
    """Shares are exact, so the verdict is never undecided."""
    estate, bundles = Estate(instance), handed.bundles
    payments = unrounded(estate, bundles, handed.payments, alpha)
    judged = judge(estate, bundles, payments)
    verdict: Verdict = "violated"
    violation = None
    if not judged.lawful:
        claim = build.BROKEN
    elif vocabulary(instance.rules).worse(judged.ratio, alpha):
        claim = build.violated(instance, judged.worst_off, alpha)
        violation = Violation(instance.agent_labels[judged.worst_off], [], [])
    else:
        verdict, claim = "holds", build.guaranteed(judged.ratio)
    envy_free = verdict == "holds" and judged.envy_free
    sealed = seal(build.settlement(instance, bundles, payments, claim, envy_free=envy_free))
    notes = [_NET] * (estate.count > 2 and any(payments)) + [_ROUNDED] * (tuple(payments) != handed.payments)
    fields = common_fields(instance, sealed, alpha)
    result = AuditedSettlement(
        **fields,
        ratio=judged.ratio if judged.lawful else None,
        verdict=verdict,
        violation=violation,
        broken_rules=[*map(plain, fields["_told"].breaches)],
        _notes=notes,
    )
    return result, sealed
