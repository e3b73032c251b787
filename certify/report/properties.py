"""Envy and the other notions of fairness, in words."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from certify.checker.rules import Rules
from certify.report.names import Names
from certify.report.vocabulary import Vocabulary, shares_ruled, vocabulary
from certify.report.wording import amount, roughly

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
    promises = ", and promised goods are left out" * any(rules.promised)
    return [
        *[f"Envy compares {vocabulary(rules).value} per entitlement."] * bool(rules.entitlements),
        *[f"Each agent counts only the best part of a bundle that they may have{promises}."]
        * shares_ruled(rules),
    ]


def looks_at(words: Vocabulary, other: str, *, scaled: bool) -> str:
    """As in "values the goods of Ann at"."""
    return f"{words.values} the {words.good}s of {other}{', scaled to their own entitlement,' * scaled} at"


def _answer(names: Names, key: str, offence: "Offence | None", rules: Rules | None) -> str:
    if offence is None:
        return "yes"
    words, weighted = vocabulary(rules), bool(rules and rules.entitlements)
    agent = names.agents.index(str(offence.agent))
    has, needed = (
        f"no, {names.agent(agent)} {words.has} {amount(offence.value)}",
        roughly(offence.needed, offence.value),
    )
    if key == "proportional":
        part = "their entitlement's part" if weighted else "an equal part"
        return f"{has}, and {words.values} {part} of everything at {needed}"
    other = names.agents.index(str(offence.envies))
    scaled = rules is not None and rules.weights[agent] != rules.weights[other]
    looks = (
        f"{looks_at(words, names.agent(other), scaled=scaled)} {needed if scaled else amount(offence.needed)}"
    )
    if offence.without is None:
        return f"{has}, and {looks}"
    without = f" even without {names.part([names.goods.index(str(offence.without))])}"
    return f"{has}{without}, and {looks}" if rules and rules.chores else f"{has}, and {looks}{without}"
