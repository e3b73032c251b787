"""What z3 is asked about, as docs/spec/certificate.md defines it, with 0-based positions for names."""

from collections.abc import Collection, Mapping, Sequence, Set
from dataclasses import dataclass
from fractions import Fraction
from typing import Any


@dataclass(frozen=True)
class Quota:
    each: str | None
    agents: Sequence[int]
    sizes: Mapping[int, int]
    least: int
    most: int


@dataclass(frozen=True)
class Money:
    """The terms of a settlement, and its payments. Lists follow the order of the agents."""

    budgets: Sequence[Fraction | None]
    advances: Sequence[Fraction]
    cash: Collection[int]
    payments: Sequence[Fraction]


@dataclass(frozen=True)
class Rules:
    copies: Sequence[Sequence[int]]
    loads: Sequence[Sequence[int]]
    forbidden: Sequence[Set[int]]
    clashes: Sequence[Sequence[int]]
    promised: Sequence[Set[int]]
    quotas: Sequence[Quota] = ()


@dataclass(frozen=True)
class Division:
    """An instance and an allocation. Without `money`, each row of `values` may be in a unit of its own."""

    agents: Sequence[str]
    goods: Sequence[str]
    values: Sequence[Sequence[int | Fraction]]
    bundles: Sequence[Sequence[int]]
    """Each agent's goods."""
    rules: Rules | None = None
    """There are rules wherever there are entitlements, chores or money."""
    entitlements: Sequence[int] = ()
    """None at all means equal ones."""
    chores: bool = False
    money: Money | None = None

    @property
    def weights(self) -> Sequence[int]:
        """Each agent's entitlement."""
        return self.entitlements or [1] * len(self.agents)


def division_of(certificate: Mapping[str, Any]) -> Division:
    """All that a well-formed certificate states, and none of its shares or proofs."""
    instance, given = certificate["instance"], certificate.get("rules", {})
    agents, goods = instance["agents"], instance["goods"]
    agent_at, good_at = ({name: place for place, name in enumerate(names)} for names in (agents, goods))

    def places(names: Sequence[str]) -> list[int]:
        return [good_at[name] for name in names]

    def quota(entry: Mapping[str, Any]) -> Quota:
        sizes = dict(zip(places(entry["goods"]), entry["sizes"], strict=True))
        return Quota(
            entry["each"], [agent_at[a] for a in entry["agents"]], sizes, entry["least"], entry["most"]
        )

    rules = money = None
    if given:
        rules = Rules(
            given["copies"],
            given["loads"],
            [set(places(given["forbidden"][agent])) for agent in agents],
            [places(pair) for pair in given["clashes"]],
            [set(places(given["promised"][agent])) for agent in agents],
            [quota(entry) for entry in given.get("quotas", ())],
        )
    if "payments" in certificate:
        money = Money(
            [None if budget is None else Fraction(budget) for budget in given["money"]["budgets"]],
            [Fraction(advance) for advance in given["money"]["received"]],
            set(places(given["money"]["cash"])),
            [Fraction(certificate["payments"][agent]) for agent in agents],
        )
    return Division(
        agents,
        goods,
        [[value if isinstance(value, int) else Fraction(value) for value in r] for r in instance["values"]],
        [places(certificate.get("allocation", {}).get(agent, ())) for agent in agents],
        rules,
        given.get("entitlements", ()),
        "chores" in given,
        money,
    )
