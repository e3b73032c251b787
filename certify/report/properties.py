"""Envy and the other notions of fairness, in words."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from certify.checker.rules import Rules
from certify.model.exact import Number
from certify.report.names import Names
from certify.report.summary import entitlement
from certify.report.vocabulary import Vocabulary, entitlements, shares_ruled, vocabulary
from certify.report.wording import amount

if TYPE_CHECKING:
    from certify.model.properties import Offence

TITLES = {
    "proportional": "Proportional",
    "envy_free": "Envy-free",
    "ef1": "Envy-free up to one {0.good} (EF1)",
    "efx": "Envy-free up to any {0.valued} {0.good} (EFX)",
}


def property_lines(names: Names, offences: Mapping[str, "Offence"], rules: Rules | None) -> list[str]:
    words = vocabulary(rules)
    return [
        f"{title.format(words)}: {_answer(names, key, offences.get(key), rules)}."
        for key, title in TITLES.items()
    ] + how_compared(rules)


def how_compared(rules: Rules | None) -> list[str]:
    if rules is None:
        return []
    have = vocabulary(rules).have
    promises = ", and promised goods are left out" * any(rules.promised)
    return [
        *[f"Envy allows for entitlements: whoever has twice the entitlement should {have} twice as much."]
        * bool(rules.entitlements),
        *[f"Each agent counts only the best part of a bundle that they may have{promises}."]
        * shares_ruled(rules),
    ]


def looks_at(words: Vocabulary, other: str, *, scaled: bool) -> str:
    """As in "and values the goods of Ann at"."""
    return f"and{', allowing for entitlements,' * scaled} {words.values} the {words.good}s of {other} at"


def apart(words: Vocabulary, own: Number, other: Number, *, complete: bool = False) -> tuple[str, str]:
    """Two amounts that a sentence compares, with the digits that tell them apart."""
    up = words.sign < 0
    return amount(own, up=up, beside=other, complete=complete), amount(
        other, up=up, beside=own, complete=complete
    )


def _answer(names: Names, key: str, offence: "Offence | None", rules: Rules | None) -> str:
    if offence is None:
        return "yes"
    words, agent = vocabulary(rules), names.agents.index(str(offence.agent))
    value, needed = apart(words, offence.value, offence.needed)
    has = f"no, {names.agent(agent)} {words.has} {value}"
    if key == "proportional":
        if parts := entitlements(rules):
            due = "should bear" if words.sign < 0 else "is entitled to"
            return f"{has}, and {due} {entitlement(parts[agent])} of everything, which to them is {needed}"
        return f"{has}, and {words.values} an equal part of everything at {needed}"
    other = names.agents.index(str(offence.envies))
    scaled = rules is not None and rules.weights[agent] != rules.weights[other]
    looks = f"{looks_at(words, names.agent(other), scaled=scaled)} {needed}"
    if offence.without is None:
        return f"{has}, {looks}"
    without = f" even without {names.part([names.goods.index(str(offence.without))])}"
    return f"{has}{without}, {looks}" if rules and rules.chores else f"{has}, {looks}{without}"
