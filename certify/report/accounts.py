"""For each agent: what she got, what her share is, and how the two compare."""

from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Literal

from certify.model.exact import Number
from certify.report.ceiling import why_no_better
from certify.report.names import Names
from certify.report.scope import FEW_AGENTS, MOST_AGENTS, Scope
from certify.report.summary import of_the_whole, standing
from certify.report.vocabulary import Vocabulary
from certify.report.wording import count, listing, portion

Status = Literal["met", "short", "open"]
"""Proved to meet the claim's ratio of her share, proved to miss it, or neither."""

POOREST_BUNDLES = 3
"""How much of a partition is shown when there are many agents."""


@dataclass(frozen=True)
class Bundle:
    """Goods with one agent's values, best first. `hidden` more are not listed.

    The `promised` goods add nothing to its worth, unless they are chores. In a witness it may be taken
    several `times`, and be for an `entitlement`.
    """

    goods: list[tuple[str, str]]
    hidden: int
    worth: str
    poorest: bool = False
    times: int = 1
    promised: list[str] = field(default_factory=list)
    entitlement: str = ""

    def words(self) -> str:
        listed = [f"{good} (promised)" for good in self.promised]
        listed += [f"{good} ({value})" for good, value in self.goods]
        return listing([*listed, *[""] * self.hidden], len(listed))


@dataclass(frozen=True)
class Account:
    """`floor` introduces the `partition`, of which `hidden` richer bundles are not listed."""

    position: int
    name: str
    entitlement: str
    value: Fraction
    lower: Fraction
    upper: Fraction
    status: Status
    wronged: bool
    """She is short of the claim's ratio, and of what can be owed: a full share."""
    share: str
    standing: str
    of_the_whole: str
    received: Bundle
    summary: list[str]
    floor: str
    partition: list[Bundle]
    hidden: int
    ceiling: list[str]


def status(scope: Scope, agent: int) -> Status:
    checked, words = scope.checked, scope.words
    value, ratio = checked.values[agent], checked.ratio or 0
    bounds = checked.lowers[agent], checked.uppers[agent]
    if not words.worse(value, ratio * words.proved(*bounds)):
        return "met"
    return "short" if words.worse(value, ratio * words.witnessed(*bounds)) else "open"


def account(scope: Scope, agent: int) -> Account:
    checked = scope.checked
    value, lower, upper = checked.values[agent], checked.lowers[agent], checked.uppers[agent]
    state, words = status(scope, agent), scope.words
    partition, hidden, secured = _partition(scope, agent)
    part = None if scope.parts_of_the_whole is None else scope.parts_of_the_whole[agent]
    share = words.share(value, lower, upper, complete=scope.complete)
    return Account(
        position=agent,
        name=scope.whole_names.agent(agent),
        entitlement=scope.entitlements[agent] if scope.entitlements else "",
        value=value,
        lower=lower,
        upper=upper,
        status=state,
        wronged=state == "short" and words.worse(value, words.witnessed(lower, upper)),
        share=share,
        standing=_standing(words, value, lower, upper, state),
        of_the_whole="" if part is None else f"{words.percent(part)} {of_the_whole(scope.rules)}",
        received=received(scope, agent),
        summary=[_share(scope, lower, upper, share), *_comparison(scope, agent, state)],
        floor=_floor(scope, secured),
        partition=partition,
        hidden=hidden,
        ceiling=why_no_better(scope, agent),
    )


def received(scope: Scope, agent: int) -> Bundle:
    most, promised = scope.goods_each(len(scope.agents), 8), scope.promised(agent)
    names = scope.whole_names if len(scope.agents) <= FEW_AGENTS else scope.names
    bundle = _bundle(scope, names, agent, scope.earned(agent), most)
    given = scope.names.parts(good for good in scope.checked.bundles[agent] if good in promised)
    listed = [*map(names.part, given[:most])]
    if scope.rules.all_count:
        bundle = replace(bundle, worth=scope.held(scope.value(agent, scope.checked.bundles[agent])))
    return replace(bundle, promised=listed, hidden=bundle.hidden + len(given) - len(listed))


def _standing(words: Vocabulary, value: Fraction, lower: Fraction, upper: Fraction, state: Status) -> str:
    if state == "short" and lower != upper:
        return f"{words.at_most} {words.percent(value / words.witnessed(lower, upper), hopeful=True)}"
    return standing(words, value, lower, upper)


def _share(scope: Scope, lower: Fraction, upper: Fraction, shown: str) -> str:
    share = f"Their {'weighted ' * bool(scope.entitlements)}maximin share"
    if lower == upper:
        return f"{share} is {shown if '~' in shown else f'exactly {scope.amount(lower)}'}."
    return f"{share} is at least {scope.amount(lower, up=False)} and at most {scope.amount(upper, up=True)}."


def _floor(scope: Scope, secured: Fraction) -> str:
    words, bundles = scope.words, count(len(scope.agent_names), scope.bundle_noun)
    if not scope.entitlements:
        worth = f"{words.is_worth} {scope.held(secured)}"
        return f"They can make {bundles} of which the {words.poorest} {worth} to them."
    return (
        f"They can make {bundles}, one for each entitlement. Scaled to their own entitlement, "
        f"the {words.poorest} {words.is_worth} {scope.amount(secured, up=words.sign < 0)} to them."
    )


def _comparison(scope: Scope, agent: int, state: Status) -> list[str]:
    checked, words = scope.checked, scope.words
    value, lower, upper = checked.values[agent], checked.lowers[agent], checked.uppers[agent]
    if upper == 0 or checked.ratio is None:
        return ["Any bundle meets that" + ("." if scope.rules.chores else ", even an empty one.")]
    asked = portion(checked.ratio, complete=scope.complete)
    if state == "short":
        owed, bound = checked.ratio * words.witnessed(lower, upper), "at least " * (lower != upper)
        need = f"have {asked} of it they need {bound}"
        if scope.rules.chores:
            need = f"stay within {asked} of it they may bear at most "
        return [
            f"To {need}{scope.amount(owed, up=words.sign < 0, beside=value)}. They {words.have} "
            f"{scope.amount(value, up=words.sign < 0, beside=owed)}, which is {words.less} by "
            f"{bound}{scope.amount(abs(owed - value), up=False)}."
        ]
    part = words.part(value, lower, upper)
    said = (
        []
        if part is None
        else [f"So they {words.have} {words.at_least} {words.percent(part)} of their share."]
    )
    if state == "open":
        limit = f"{'at most ' * scope.rules.chores}{asked}"
        said.append(f"These bounds do not settle whether they {words.have} {limit} of it.")
    return said


def _bundle(scope: Scope, names: Names, agent: int, goods: list[int], most: int) -> Bundle:
    row = scope.checked.instance.rows[agent]
    parts = sorted(names.parts(goods), key=lambda part: row[part[0]] * len(part), reverse=True)
    listed = [(names.part(part), scope.held(scope.value(agent, part))) for part in parts[:most]]
    return Bundle(listed, len(parts) - len(listed), scope.held(scope.value(agent, goods)))


def _witness(scope: Scope, agent: int) -> list[tuple[int, int, list[int]]]:
    """Her witness: an agent whose entitlement a bundle is for, how often it is taken, and its goods."""
    share = scope.certificate["shares"][scope.agent_names[agent]]
    if "bundles" in share:
        return [
            (scope.parts[entry.get("buyer", 1) - 1][0], entry["times"], [good - 1 for good in entry["goods"]])
            for entry in share["bundles"]
        ]
    bundles: list[list[int]] = [[] for _ in scope.agent_names]
    for good, number in enumerate(share["partition"]):
        bundles[number - 1].append(good)
    return [(agent, 1, goods) for goods in bundles]


def _partition(scope: Scope, agent: int) -> tuple[list[Bundle], int, Fraction]:
    """Her witness from the poorest bundle up, how many bundles are not shown, and what it secures her.

    A violation rests on it, so the wronged agent gets room.
    """
    row, weights = scope.checked.instance.rows[agent], scope.rules.weights

    def per_entitlement(entry: tuple[int, int, list[int]]) -> Number:
        worth = scope.words.sign * sum(map(row.__getitem__, entry[2]))
        return Fraction(worth, weights[entry[0]]) if scope.entitlements else worth

    witness = sorted(_witness(scope, agent), key=per_entitlement)
    if scope.agent_names[agent] == scope.checked.wronged:
        shown = witness[: scope.most(MOST_AGENTS)]
        most = scope.goods_each(len(shown), 8)
    else:
        shown = witness[: scope.most(FEW_AGENTS if len(scope.agent_names) <= FEW_AGENTS else POOREST_BUNDLES)]
        most = scope.goods_each(len(shown) * len(scope.agents), 4)
    worst = per_entitlement(witness[0])
    listed = [
        replace(
            _bundle(scope, scope.names, agent, goods, most),
            poorest=per_entitlement((holder, times, goods)) == worst,
            times=times,
            entitlement=scope.entitlements[holder] if scope.entitlements else "",
        )
        for holder, times, goods in shown
    ]
    hidden = len(scope.agent_names) - sum(bundle.times for bundle in listed)
    return listed, hidden, scope.words.sign * worst * weights[agent] * scope.checked.instance.units[agent]
