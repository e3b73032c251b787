"""The verdict: what each agent has, where her share lies, and the claim that follows."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import chain

from .beyond import check_limit
from .envy import check_ef1, check_no_envy
from .fields import Json, choice, number, record
from .instance import Instance, read_allocation, read_lists
from .market import after_promises, of_the_rules_alone
from .money import Money, payment_breaches, read_payments
from .outcomes import Budget, Rejected, compare, require, require_equal
from .prices import GOOD_WORK, check_unmet
from .rules import Rules, breaches, no_rules, read_pieces, read_rules
from .shares import check_shares

Keys = dict[str, tuple[Sequence[str], Sequence[str]]]
"""For each kind of claim, the further keys that a certificate must have, and may have."""

COMMON_KEYS = ("format", "version", "instance", "claim")
_FIRST_KEYS: Keys = {
    "guarantee": (("allocation", "shares"), ("trace",)),
    "violation": (("allocation", "shares"), ("trace",)),
}
_LATER_KEYS: Keys = {
    "guarantee": (("allocation", "shares"), ("trace", "rules", "pieces", "limit", "properties")),
    "violation": (("allocation", "shares"), ("trace", "rules", "pieces")),
    "broken": (("rules", "allocation"), ("pieces",)),
    "infeasible": (("rules", "proof"), ("pieces",)),
}
KEYS = {1: _FIRST_KEYS, 2: _LATER_KEYS, 3: _LATER_KEYS}
"""By version. What version 3 adds is inside `rules`."""
MONEY_KEYS: Keys = {
    "guarantee": (("rules", "allocation", "payments"), ("properties",)),
    "violation": (("rules", "allocation", "payments"), ()),
    "broken": (("rules", "allocation", "payments"), ()),
    "infeasible": (("rules", "proof"), ()),
}
"""In place of those, if the rules provide for money."""


@dataclass(frozen=True)
class Checked:
    """What a valid certificate proves. Lists follow the order of the agents; numbers are not in units.

    A guarantee says that every agent has at least `ratio` times her share; `ratio` is None if every
    share is zero. A violation says that the agent `wronged` has less than that. In both, `bundles` obey the
    rules and hold the promised goods, which `values` leave out unless there are chores or payments.

    For chores, `values` and shares are costs, and "at least" and "less" become "at most" and "more".
    `values` allow for `payments` and advances.

    The kind "broken" says only that `bundles` break a rule, and "infeasible" that every allocation does.
    """

    instance: Instance
    kind: str
    rules: Rules | None
    pieces: dict[str, list[int]]
    bundles: list[list[int]] = field(default_factory=list)
    values: list[Fraction] = field(default_factory=list)
    lowers: list[Fraction] = field(default_factory=list)
    uppers: list[Fraction] = field(default_factory=list)
    ratio: Fraction | None = None
    wronged: str | None = None
    ratio_at_most: Fraction | None = None
    ef1: bool = False
    """Whether the certificate claims EF1. If not, that is left open."""
    ratio_at_least: Fraction | None = None
    payments: tuple[Fraction, ...] = ()
    envy_free: bool = False
    """Whether the certificate claims that, with the payments, nobody envies."""

    @property
    def terms(self) -> Rules:
        """The rules, or what it means to have none."""
        return self.rules or no_rules(len(self.instance.agents), len(self.instance.goods))


def check_verdict(instance: Instance, certificate: dict[str, Json], budget: Budget) -> Checked:
    version = certificate["version"]
    claim = record(certificate["claim"], "claim", ("kind", "ratio"), optional=("agent",))
    kind = choice(claim["kind"], "claim.kind", KEYS[version])
    record(claim, "claim", ("kind", "ratio", "agent") if kind == "violation" else ("kind", "ratio"))
    ruled = version > 1 and "rules" in certificate
    rules = read_rules(instance, certificate["rules"], version) if ruled else None
    money = rules.money if rules else None
    must, may = (MONEY_KEYS if money else KEYS[version])[kind]
    record(certificate, "certificate", (*COMMON_KEYS, *must), optional=may)
    require(rules is None or "trace" not in certificate, "trace", "rules", "no trace under rules", "one")
    for name, row, unit in zip(instance.agents, instance.descending, instance.units, strict=True):
        if row and row[-1] < 0 and (not rules or not money or rules.chores):  # only payments allow for debts
            raise Rejected(f"instance.values of {name!r}", "negative value", "0 or more", row[-1] * unit)
    checked = Checked(instance, kind, rules, read_pieces(instance, certificate.get("pieces", {})))
    if rules is None:
        bundles = read_allocation(instance, certificate["allocation"], "allocation")
        return _check_ratio(replace(checked, bundles=bundles), certificate, budget)

    budget.spend(GOOD_WORK * sum(quota.cells for quota in rules.quotas), "rules.quotas")
    if kind in ("broken", "infeasible"):
        require(claim["ratio"] is None, "claim.ratio", "no ratio", "null", claim["ratio"])
    if kind == "infeasible":
        check_unmet(of_the_rules_alone(rules), certificate["proof"], "proof", budget)
        return checked
    bundles = read_lists(instance, certificate["allocation"], "allocation")
    payments = read_payments(instance, certificate["payments"]) if money else ()
    checked = replace(checked, bundles=bundles, payments=payments)
    unpaid = payment_breaches(instance, money, bundles, payments) if money else ()
    breach = next(chain(breaches(instance, rules, bundles), unpaid), None)
    if kind == "broken":
        require(breach is not None, "allocation", "broken rule", "one", "none")
        return checked
    if breach is not None:
        raise breach
    return (
        _check_settlement(checked, money, certificate, budget)
        if money
        else _check_ratio(checked, certificate, budget)
    )


def _check_ratio(checked: Checked, certificate: dict[str, Json], budget: Budget) -> Checked:
    """A guarantee or a violation, for bundles that obey the rules."""
    instance, rules, counted = checked.instance, checked.terms, checked.bundles
    if not rules.all_count:
        counted = [[g for g in own if g not in out] for own, out in zip(counted, rules.promised, strict=True)]
    lowers, uppers = check_shares(instance, checked.rules, certificate["shares"], budget)
    checked = replace(checked, values=_values(instance, counted), lowers=lowers, uppers=uppers)
    checked = _check_claim(checked, certificate["claim"])
    compare("claim.ratio", "range", checked.ratio or 0, ">=", 0)  # else the wrong bound was used
    if "limit" in certificate:
        limit = check_limit(instance, checked.rules, (lowers, uppers), certificate["limit"], budget)
        checked = (
            replace(checked, ratio_at_least=limit) if rules.chores else replace(checked, ratio_at_most=limit)
        )
    if "properties" in certificate:
        require_equal("properties", "known properties", ["ef1"], certificate["properties"])
        check_ef1(instance, rules, after_promises(instance.rows, rules), counted, budget)
        checked = replace(checked, ef1=True)
    return checked


def _check_settlement(
    checked: Checked, money: Money, certificate: dict[str, Json], budget: Budget
) -> Checked:
    """The same with payments. Money can be cut, so a share is her entitlement's part of the whole."""
    instance, rules = checked.instance, checked.terms
    amounts = [payment + advance for payment, advance in zip(checked.payments, money.received, strict=True)]
    values = [
        own + rules.sign * paid for own, paid in zip(_values(instance, checked.bundles), amounts, strict=True)
    ]
    shares, advances, parts = [], rules.sign * sum(money.received), sum(rules.weights)
    for name, row, unit, weight in zip(
        instance.agents, instance.rows, instance.units, rules.weights, strict=True
    ):
        whole = (
            sum(value * most for value, (_, most) in zip(row, rules.copies, strict=True)) * unit + advances
        )
        compare(f"share of {name!r}", "the whole", whole, ">=", 0)
        shares.append(whole * weight / parts)
    checked = _check_claim(
        replace(checked, values=values, lowers=shares, uppers=shares), certificate["claim"]
    )
    if "properties" in certificate:
        require_equal("properties", "known properties", ["envy_free"], certificate["properties"])
        check_no_envy(instance, rules, checked.bundles, amounts, budget)
        checked = replace(checked, envy_free=True)
    return checked


def _values(instance: Instance, bundles: Sequence[Sequence[int]]) -> list[Fraction]:
    rows = zip(instance.rows, instance.units, bundles, strict=True)
    return [sum(row[good] for good in bundle) * unit for row, unit, bundle in rows]


def _check_claim(checked: Checked, claim: dict[str, Json]) -> Checked:
    """Each claim rests on the bound that makes it harder to meet."""
    chores, agents = checked.terms.chores, checked.instance.agents
    lax, strict = (checked.uppers, checked.lowers) if chores else (checked.lowers, checked.uppers)
    if checked.kind == "violation":
        ratio, name = number(claim["ratio"], "claim.ratio"), choice(claim["agent"], "claim.agent", agents)
        value, bound = checked.values[agents[name]], lax[agents[name]]
        compare(f"claim for {name!r}", "violation", value, ">" if chores else "<", ratio * bound)
        return replace(checked, ratio=ratio, wronged=name)
    if any(checked.uppers):
        checked = replace(checked, ratio=number(claim["ratio"], "claim.ratio"))
    else:
        require(claim["ratio"] is None, "claim.ratio", "all shares zero", "null", claim["ratio"])
    for name, value, bound in zip(agents, checked.values, strict, strict=True):
        compare(
            f"claim for {name!r}", "guarantee", value, "<=" if chores else ">=", (checked.ratio or 0) * bound
        )
    return checked


def check_guarantees(checked: Checked, alpha: Fraction) -> None:
    """The claim, which is true, must also be a guarantee of `alpha` or better."""
    require_equal("claim.kind", "required alpha", "guarantee", checked.kind)
    if checked.ratio is not None:
        compare("claim.ratio", "required alpha", checked.ratio, "<=" if checked.terms.chores else ">=", alpha)
