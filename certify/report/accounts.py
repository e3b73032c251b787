"""For each agent: what she got, what her share is, and how the two compare."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from certify.report.ceiling import why_not_higher
from certify.report.scope import FEW_AGENTS, MOST_AGENTS, Scope
from certify.report.wording import count, listing, percent

Status = Literal["met", "short", "open"]
"""Proved to have the claim's ratio of her share, proved to have less, or neither."""

POOREST_BUNDLES = 3
"""How much of a partition is shown when there are many agents."""


@dataclass(frozen=True)
class Bundle:
    """Goods with one agent's values, best first. `hidden` more are not listed."""

    goods: list[tuple[str, str]]
    hidden: int
    worth: str
    poorest: bool = False

    def words(self) -> str:
        listed = [f"{good} ({value})" for good, value in self.goods]
        return listing([*listed, *[""] * self.hidden], len(listed))


@dataclass(frozen=True)
class Account:
    """`floor` introduces the `partition`, of which `hidden` richer bundles are not listed."""

    position: int
    name: str
    value: Fraction
    lower: Fraction
    upper: Fraction
    status: Status
    share: str
    standing: str
    received: Bundle
    summary: list[str]
    floor: str
    partition: list[Bundle]
    hidden: int
    ceiling: list[str]


def status(scope: Scope, agent: int) -> Status:
    checked = scope.checked
    value, ratio = checked.values[agent], checked.ratio or 0
    if value >= ratio * checked.uppers[agent]:
        return "met"
    return "short" if value < ratio * checked.lowers[agent] else "open"


def account(scope: Scope, agent: int) -> Account:
    checked = scope.checked
    value, lower, upper = checked.values[agent], checked.lowers[agent], checked.uppers[agent]
    state = status(scope, agent)
    partition, hidden = _partition(scope, agent)
    return Account(
        position=agent,
        name=scope.agent(agent),
        value=value,
        lower=lower,
        upper=upper,
        status=state,
        share=scope.number(lower) if lower == upper else f"{scope.number(lower)} to {scope.number(upper)}",
        standing=_standing(value, lower, upper, state),
        received=_bundle(scope, agent, checked.bundles[agent], scope.goods_each(len(scope.agents), 8)),
        summary=[_share(scope, lower, upper), *_comparison(scope, agent, state)],
        floor=f"She can split the goods into {count(len(scope.agent_names), 'bundle')} "
        f"so that the poorest is worth {partition[0].worth} to her.",
        partition=partition,
        hidden=hidden,
        ceiling=why_not_higher(scope, agent),
    )


def _standing(value: Fraction, lower: Fraction, upper: Fraction, state: Status) -> str:
    if upper == 0:
        return "share is 0"
    if state == "short":
        return "at most " * (lower != upper) + percent(value / lower, up=True)
    return "at least " * (lower != upper) + percent(value / upper)


def _share(scope: Scope, lower: Fraction, upper: Fraction) -> str:
    if lower == upper:
        return f"Her maximin share is exactly {scope.amount(lower)}."
    return f"Her maximin share is at least {scope.amount(lower)} and at most {scope.amount(upper)}."


def _comparison(scope: Scope, agent: int, state: Status) -> list[str]:
    checked = scope.checked
    value, lower, upper = checked.values[agent], checked.lowers[agent], checked.uppers[agent]
    if upper == 0 or checked.ratio is None:
        return ["Whatever she gets, she has that much."]
    asked = scope.fraction(checked.ratio)
    if state == "short":
        owed = checked.ratio * lower
        return [
            f"To have {asked} of it she needs at least {scope.amount(owed)}. "
            f"She has {scope.amount(value)}, so she is short by at least {scope.amount(owed - value)}."
        ]
    has = f"So she has at least {percent(value / upper)} of her share."
    if state == "open":
        return [has, f"These bounds do not settle whether she has {asked} of it."]
    return [has]


def _bundle(scope: Scope, agent: int, goods: list[int], most: int, poorest: bool = False) -> Bundle:
    shown = scope.best_first(agent, goods)[:most]
    listed = [(scope.good(good), scope.number(scope.value(agent, [good]))) for good in shown]
    return Bundle(listed, len(goods) - len(shown), scope.number(scope.value(agent, goods)), poorest)


def _partition(scope: Scope, agent: int) -> tuple[list[Bundle], int]:
    """Her witness from the poorest bundle up. A violation rests on it, so the wronged agent gets room."""
    name, row = scope.agent_names[agent], scope.checked.instance.rows[agent]
    bundles: list[list[int]] = [[] for _ in scope.agent_names]
    sums = [0] * len(bundles)
    for good, number in enumerate(scope.certificate["shares"][name]["partition"]):
        bundles[number - 1].append(good)
        sums[number - 1] += row[good]
    order = sorted(range(len(bundles)), key=sums.__getitem__)
    if name == scope.checked.wronged:
        shown = order[: scope.most(MOST_AGENTS)]
        most = scope.goods_each(len(shown), 8)
    else:
        shown = order[: scope.most(FEW_AGENTS if len(order) <= FEW_AGENTS else POOREST_BUNDLES)]
        most = scope.goods_each(len(shown) * len(scope.agents), 4)
    listed = [_bundle(scope, agent, bundles[k], most, sums[k] == sums[order[0]]) for k in shown]
    return listed, len(order) - len(shown)
