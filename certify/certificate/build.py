"""Certificates as JSON objects."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from certify.algorithms.run import Run
from certify.checker.quotas import Quota
from certify.checker.rules import Rules
from certify.model.exact import encode, encode_optional
from certify.model.instance import FAST_TOTAL, Bundles, Instance, Integers, listed
from certify.model.problem import Problem
from certify.pricing.steps import Limit
from certify.shares.interval import Share, Shares, owners_of, ratio_to
from certify.shares.split import Split

Json = dict[str, Any]

FORMAT = "mms-certificate"
BROKEN = {"kind": "broken", "ratio": None}


def proved_ratio(instance: Instance, bundles: Bundles, shares: Shares) -> Fraction | None:
    """The lowest value over upper bound, or the highest cost over lower bound. None if all shares are 0."""
    worth = instance.worth(bundles)
    if not instance.chores:
        return ratio_to(worth, [share.upper for share in shares])
    pairs = zip(worth, shares, strict=True)
    return max((Fraction(cost, share.lower) for cost, share in pairs if share.lower), default=None)


def guarantee(
    instance: Instance,
    shares: Shares,
    bundles: Bundles,
    trace: Json | None = None,
    *,
    limit: Limit | None = None,
    ef1: bool = False,
) -> Json:
    """A certificate that everyone has at least the proved ratio of her share."""
    return _certificate(
        instance,
        guaranteed(proved_ratio(instance, bundles, shares)),
        bundles,
        shares=_shares(instance, shares),
        limit=limit
        and {
            "ratio_at_least" if instance.chores else "ratio_at_most": encode(limit.ratio),
            "proof": limit.proof,
        },
        properties=["ef1"] if ef1 else None,
        trace=trace,
    )


def violation(instance: Instance, shares: Shares, bundles: Bundles, agent: int, alpha: Fraction) -> Json:
    """A certificate that `agent` has less than `alpha` of her share."""
    return _certificate(instance, violated(instance, agent, alpha), bundles, shares=_shares(instance, shares))


def broken(instance: Instance, bundles: Bundles) -> Json:
    """A certificate that these bundles break a rule."""
    return _certificate(instance, BROKEN, bundles)


def settlement(
    instance: Instance, bundles: Bundles, payments: Sequence[Fraction], claim: Json, *, envy_free: bool
) -> Json:
    """A certificate of any of those three claims, with payments in place of shares."""
    amounts = dict(zip(instance.agents, map(encode, payments), strict=True))
    return _certificate(
        instance, claim, bundles, payments=amounts, properties=["envy_free"] if envy_free else None
    )


def guaranteed(ratio: Fraction | None) -> Json:
    return {"kind": "guarantee", "ratio": encode_optional(ratio)}


def violated(instance: Instance, agent: int, alpha: Fraction) -> Json:
    return {"kind": "violation", "ratio": encode(alpha), "agent": instance.agents[agent]}


def infeasible(instance: Instance, proof: Json) -> Json:
    """A certificate that no allocation obeys the rules."""
    return _certificate(instance, {"kind": "infeasible", "ratio": None}, None, proof=proof)


def trace(instance: Instance, shares: Sequence[Share], run: Run, picked: Bundles) -> Json:
    """The trace of a run that picked these real goods."""
    witnessed = all(threshold <= share.lower for threshold, share in zip(run.thresholds, shares, strict=True))
    return {
        "algorithm": run.algorithm,
        "alpha": encode(run.alpha),
        "basis": "witnessed" if witnessed else "unwitnessed",
        "thresholds": {
            name: encode(threshold * unit)
            for name, threshold, unit in zip(instance.agents, run.thresholds, instance.units, strict=True)
        },
        **run.steps(instance, shares),
        "unserved": [instance.agents[agent] for agent in run.unserved],
        "allocation": _allocation(instance, picked),
    }


def _certificate(instance: Instance, claim: Json, bundles: Bundles | None, **further: Any) -> Json:
    """Keys that are None are left out. The version is the lowest that has all the others."""
    parts = {
        "claim": dict(claim),
        "allocation": None if bundles is None else _allocation(instance, bundles),
        "instance": {
            "agents": list(instance.agents),
            "goods": list(instance.goods),
            "values": [_row(row, unit) for row, unit in zip(instance.values, instance.units, strict=True)],
        },
        "rules": instance.rules and encode_rules(instance, instance.rules),
        "pieces": dict(instance.pieces) or None,
        **further,
    }
    parts = {key: part for key, part in parts.items() if part is not None}
    version = 1 if parts.keys() <= {"claim", "allocation", "instance", "shares", "trace"} else 2
    if parts.get("rules", {}).keys() & {"quotas", "entitlements", "chores", "money"}:
        version = 3
    return {"format": FORMAT, "version": version, **parts}


def encode_rules(instance: Instance, rules: Rules) -> Json:
    further = {
        "quotas": [_quota(instance, quota) for quota in rules.quotas],
        "entitlements": list(rules.entitlements),
        "chores": rules.chores,
        "money": rules.money
        and {
            "budgets": list(map(encode_optional, rules.money.budgets)),
            "received": list(map(encode, rules.money.received)),
            "cash": [instance.goods[good] for good in sorted(rules.money.cash)],
        },
    }
    return {
        "copies": [list(copies) for copies in rules.copies],
        "loads": [list(load) for load in rules.loads],
        "forbidden": _allocation(instance, [sorted(goods) for goods in rules.forbidden]),
        "clashes": [[instance.goods[good] for good in pair] for pair in rules.clashes],
        "promised": _allocation(instance, [sorted(goods) for goods in rules.promised]),
        **{key: part for key, part in further.items() if part},
    }


def _quota(instance: Instance, quota: Quota) -> Json:
    return {
        "name": quota.name,
        "each": quota.each,
        "agents": [instance.agents[agent] for agent in quota.agents],
        "goods": [instance.goods[good] for good in quota.sizes],
        "sizes": list(quota.sizes.values()),
        "least": quota.least,
        "most": quota.most,
        "per": quota.per,
    }


def _allocation(instance: Instance, bundles: Sequence[Sequence[int]]) -> Json:
    goods = instance.goods
    return {name: [goods[g] for g in bundle] for name, bundle in zip(instance.agents, bundles, strict=True)}


def _row(row: Integers, unit: Fraction) -> list[Any]:
    if unit == 1:
        return listed(row)
    if (int(abs(row).max(initial=0)) + 1) * unit.numerator * unit.denominator >= FAST_TOTAL:
        row = row.astype(object)
    common = np.gcd(row, unit.denominator)
    parts = zip((row // common * unit.numerator).tolist(), (unit.denominator // common).tolist(), strict=True)
    return [p if q == 1 else f"{p}/{q}" for p, q in parts]


def _shares(instance: Instance, shares: Shares) -> Json:
    result: dict[str, Json] = {}
    proved_for: dict[int, int] = {}
    problem = Problem(instance)
    for agent, (name, unit) in enumerate(zip(instance.agents, instance.units, strict=True)):
        share = shares[agent]
        result[name] = {"lower": encode(share.lower * unit), "upper": encode(share.upper * unit)}
        if instance.rules is not None or not isinstance(share, Share):
            witness = Split.of(problem, agent, len(shares)).witness(share)
            result[name] |= {"proof": share.proof, "bundles": witness.json()}
            continue
        earlier = proved_for.setdefault(id(share.proof), agent)
        same = (
            earlier != agent
            and shares[earlier].upper <= share.upper
            and np.array_equal(instance.descending[earlier], instance.descending[agent])
        )
        result[name] |= {
            "proof": {"kind": "same", "agent": instance.agents[earlier]} if same else share.proof,
            "partition": listed(owners_of(instance, agent, share) + 1),
        }
    return result
