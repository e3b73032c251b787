"""What a valid certificate proves, as sentences. Each begins with words of ours, and never with a name."""

from fractions import Fraction
from typing import Any

from certify.checker import Checked
from certify.model.exact import TEN_THIRTEENTHS, THIRTEEN_ELEVENTHS
from certify.report.names import names_in
from certify.report.obstacle import why_infeasible
from certify.report.properties import apart
from certify.report.rules import broken
from certify.report.vocabulary import ruled, share_name, shares_ruled, vocabulary
from certify.report.wording import count, portion, quoted, unmarked

MOST_REASONS = 20


def claim(checked: Checked, *, lay: bool = False) -> str:
    """A label, a colon and the claim. For a `lay` reader, a guarantee is in per cent alone."""
    if checked.kind == "infeasible":
        return "Impossible: no allocation obeys the rules."
    if checked.kind == "broken":
        return f"Violation proved: the {_subject(checked)} breaks the rules."
    if checked.wronged is not None:
        return f"Violation proved: {_shortfall(checked)}."
    if checked.ratio is None and checked.payments:
        return "Proved: every share is zero, and nobody falls short of that."
    if checked.ratio is None:
        return "No guarantee: every maximin share is zero, which shows nothing, as any allocation meets it."
    words, envy = vocabulary(checked.rules), ", and nobody envies another" * checked.envy_free
    ratio = words.percent(checked.ratio) if lay or checked.payments else words.with_percent(checked.ratio)
    who = "everyone" + " whose share is above zero" * (lay and words.sign > 0 and not all(checked.uppers))
    return f"Proved: {who} {words.has} {words.at_least} {ratio} of their {share_name(checked.rules)}{envy}."


def _subject(checked: Checked) -> str:
    return "settlement" if checked.payments else "allocation"


def _shortfall(checked: Checked) -> str:
    """The name is always quoted, whatever it is."""
    name = quoted(unmarked(names_in(checked).agent(checked.instance.agents[checked.wronged or ""])))
    words, ratio = vocabulary(checked.rules), portion(checked.ratio or Fraction(0))
    return f"the agent {name} {words.has} {words.less} than {ratio} of their {share_name(checked.rules)}"


def better_split(checked: Checked) -> list[str]:
    """What a wronged agent has, and what she can secure. With payments, her sum shows that."""
    if checked.wronged is None or checked.payments:
        return []
    words, noun = vocabulary(checked.rules), "permitted bundle" if shares_ruled(checked.rules) else "bundle"
    agent = checked.instance.agents[checked.wronged]
    has, bound = apart(
        words, checked.values[agent], words.witnessed(checked.lowers[agent], checked.uppers[agent])
    )
    scaled = ", allowing for entitlements" * bool(checked.terms.entitlements)
    return [
        f"They {words.have} {has}, but can make {count(len(checked.bundles), noun)} that "
        f"{words.are_each_worth} {words.at_least} {bound} to them{scaled}."
    ]


def ef1(checked: Checked) -> str:
    weighted = ", allowing for entitlements," * bool(checked.terms.entitlements)
    if checked.terms.chores:
        return f"nobody envies another's chores{weighted} once their own dearest is set aside"
    return f"nobody envies another's goods{weighted} once the best one of them is set aside"


def audited(checked: Checked, alpha: Fraction) -> str:
    """The same claim as the verdict of an audit at `alpha`."""
    words, names = vocabulary(checked.rules), names_in(checked)
    if checked.kind != "guarantee":
        said = f"Violated: {claim(checked).partition(': ')[2]}"
        return " ".join([said, *better_split(checked)])
    if checked.ratio is None and not checked.payments:
        return claim(checked)
    pending = [
        agent
        for agent, (value, *bounds) in enumerate(
            zip(checked.values, checked.lowers, checked.uppers, strict=True)
        )
        if words.worse(value, alpha * words.proved(*bounds))
    ]
    if pending:
        return f"Undecided at {words.asked(alpha)}, for {names.agent_list(pending, 5)}. {claim(checked)}"
    return f"Holds at {words.asked(alpha)}. {claim(checked)}"


def valid(checked: Checked) -> str:
    """The same claim as the verdict of `check`. Only good news begins with "Valid"."""
    said = claim(checked)
    return f"Valid. {said}" if checked.kind == "guarantee" else f"{said} The certificate is valid."


def missed(checked: Checked, alpha: Fraction, *, refuted: bool = False) -> str:
    """Of an `alpha` that the guarantee does not reach. It is `refuted` if none does."""
    asked = f"{vocabulary(checked.rules).asked(alpha)} was asked for"
    if refuted:
        return f"Refuted: {asked}, and no {_subject(checked)} reaches it."
    return f"Undecided: {asked}, and is not proved."


def reasons(checked: Checked, certificate: Any, most: int = MOST_REASONS) -> list[str]:
    """Why the rules cannot be met, or which of them the allocation breaks."""
    names = names_in(checked)
    if checked.kind == "infeasible":
        return [why_infeasible(checked, names, certificate["proof"])]
    if checked.kind != "broken" or checked.rules is None:
        return []
    found = broken(names, checked.rules, checked.bundles)
    hidden = len(found) - most
    return [f"Broken rule: {one}" for one in found[:most]] + [f"And {hidden:,} more."] * (hidden > 0)


def excessive(checked: Checked) -> bool:
    """Whether this is a violation of something better than a full share."""
    return checked.kind == "violation" and vocabulary(checked.rules).worse(1, checked.ratio or 0)


def assured(checked: Checked) -> Fraction | None:
    """The ratio that can always be had. There is one only without rules, entitlements and payments."""
    rules = checked.terms
    if ruled(checked.rules) or rules.entitlements or rules.money:
        return None
    return THIRTEEN_ELEVENTHS if rules.chores else TEN_THIRTEENTHS


def weakness(checked: Checked) -> list[str]:
    if checked.kind != "guarantee" or checked.ratio is None:
        return []
    words = vocabulary(checked.rules)
    if (always := assured(checked)) is None:
        return ["That promises nothing."] * (checked.ratio == 0 and not checked.terms.chores)
    reachable = f"That is {words.below} {words.with_percent(always)}, which some allocation always reaches."
    return [reachable] * words.worse(checked.ratio, always)


def limit_of(checked: Checked) -> Fraction | None:
    """No allocation has a better ratio."""
    return checked.ratio_at_least if checked.terms.chores else checked.ratio_at_most


def best_possible(checked: Checked) -> bool:
    return checked.ratio is not None and checked.ratio == limit_of(checked)


def limit(checked: Checked) -> list[str]:
    """How far the ratio can be from the best, if the certificate says."""
    words, best = vocabulary(checked.rules), limit_of(checked)
    if checked.ratio is None or best is None:
        return []
    if best_possible(checked):
        return [
            f"No allocation has a {words.higher} ratio: the certificate proves this to be the best possible."
        ]
    return [f"No allocation gives everyone {words.more} than {words.percent(best, hopeful=True)}."]
