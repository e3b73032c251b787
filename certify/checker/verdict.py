"""The verdict: what each agent has, where her share lies, and the claim that follows."""

import math
from dataclasses import dataclass
from fractions import Fraction

from .bounds import check_upper
from .fields import Json, choice, integers, number, record
from .instance import Instance, read_allocation
from .outcomes import Budget, compare, require, require_equal


@dataclass(frozen=True)
class Checked:
    """What a valid certificate proves. Lists follow the order of the agents; numbers are not in units.

    A guarantee says that every agent has at least `ratio` times her share; `ratio` is None if every
    share is zero. A violation says that the agent `wronged` has less than that.
    """

    instance: Instance
    bundles: list[list[int]]
    values: list[Fraction]
    lowers: list[Fraction]
    uppers: list[Fraction]
    kind: str
    ratio: Fraction | None
    wronged: str | None


def check_verdict(instance: Instance, certificate: dict[str, Json]) -> Checked:
    bundles = read_allocation(instance, certificate["allocation"], "allocation")
    values = [
        sum(row[good] for good in bundle) * unit
        for row, unit, bundle in zip(instance.rows, instance.units, bundles, strict=True)
    ]
    lowers, uppers = _check_shares(instance, certificate["shares"])
    claim = record(certificate["claim"], "claim", ("kind", "ratio"), optional=("agent",))
    kind = choice(claim["kind"], "claim.kind", ("guarantee", "violation"))
    if kind == "violation":
        record(claim, "claim", ("kind", "ratio", "agent"))
        ratio = number(claim["ratio"], "claim.ratio")
        name = choice(claim["agent"], "claim.agent", instance.agents)
        agent = instance.agents[name]
        compare(f"claim for {name!r}", "violation", values[agent], "<", ratio * lowers[agent])
        return Checked(instance, bundles, values, lowers, uppers, kind, ratio, name)
    record(claim, "claim", ("kind", "ratio"))
    if not any(uppers):
        require(claim["ratio"] is None, "claim.ratio", "all shares zero", "null", claim["ratio"])
        return Checked(instance, bundles, values, lowers, uppers, kind, None, None)
    ratio = number(claim["ratio"], "claim.ratio")
    compare("claim.ratio", "range", ratio, ">=", 0)
    for name, value, upper in zip(instance.agents, values, uppers, strict=True):
        compare(f"claim for {name!r}", "guarantee", value, ">=", ratio * upper)
    return Checked(instance, bundles, values, lowers, uppers, kind, ratio, None)


def check_guarantees(checked: Checked, alpha: Fraction) -> None:
    """The claim, which is true, must also be a guarantee of `alpha` or more."""
    require_equal("claim.kind", "required alpha", "guarantee", checked.kind)
    if checked.ratio is not None:
        compare("claim.ratio", "required alpha", checked.ratio, ">=", alpha)


def worst_bundle(values: list[int], partition: Json, bundles: int, step: str) -> int:
    """`partition` gives each good's bundle, counted from 1, so no good is in two."""
    sums = [0] * (bundles + 1)
    for value, bundle in zip(values, integers(partition, step, 1, bundles, len(values)), strict=True):
        sums[bundle] += value
    return min(sums[1:])


def _check_shares(instance: Instance, given: Json) -> tuple[list[Fraction], list[Fraction]]:
    """Each agent's proved lower and upper bound."""
    shares = record(given, "shares", instance.agents)
    count, budget = len(instance.agents), Budget()
    lowers, uppers = [], []
    proved: dict[str, int] = {}
    for name, agent in instance.agents.items():
        step, unit = f"share of {name!r}", instance.units[agent]
        share = record(shares[name], step, ("lower", "upper", "partition", "proof"))
        lower, upper = number(share["lower"], f"{step}, lower"), number(share["upper"], f"{step}, upper")
        compare(step, "range", lower, ">=", 0)
        compare(step, "interval", upper, ">=", lower)
        worst = worst_bundle(instance.rows[agent], share["partition"], count, f"{step}, partition")
        compare(f"{step}, worst bundle", "lower bound", worst * unit, ">=", lower)

        row, bound, proof = instance.descending[agent], math.floor(upper / unit), share["proof"]
        if type(proof) is dict and proof.get("kind") == "same":
            other = choice(record(proof, step, ("kind", "agent"))["agent"], f"{step}, earlier agent", proved)
            same = instance.descending[instance.agents[other]] == row
            require(same, step, "same values", f"those of {other!r}, in units", "others")
            compare(step, "same bound", bound, ">=", proved[other])
        else:
            check_upper(row, count, bound, proof, f"{step}, proof in units of {unit}", budget)
        proved[name] = bound
        lowers.append(lower)
        uppers.append(upper)
    return lowers, uppers
