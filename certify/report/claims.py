"""What a valid certificate proves, as sentences. Each begins with words of ours, and never with a name."""

from fractions import Fraction
from typing import Any

from certify.certificate.options import Options
from certify.checker import Checked
from certify.model.exact import TEN_THIRTEENTHS, THIRTEEN_ELEVENTHS
from certify.report.money_cautions import far_apart, instead
from certify.report.names import Names, names_in
from certify.report.obstacle import why_infeasible
from certify.report.rules import broken
from certify.report.vocabulary import ruled, share_name, shares_ruled, vocabulary
from certify.report.wording import amount, count, portion, quoted, unmarked

MOST_REASONS = 20
ALL_ZERO = "Every maximin share is zero, so the guarantee shows nothing: any allocation meets it."
INSTEAD = "Run this instead: "

Source = tuple[object, Options] | tuple[()]
"""The file of values and the options that read it, if they are known."""


def claim(checked: Checked) -> str:
    if checked.kind == "infeasible":
        return "Impossible: no allocation obeys the rules."
    if checked.kind == "broken":
        return "Violation proved: the allocation breaks the rules."
    if checked.wronged is not None:
        return f"Violation proved: {shortfall(checked, names_in(checked))}."
    return guarantee(checked.ratio, checked)


def guarantee(ratio: Fraction | None, checked: Checked) -> str:
    """Only for a claim with shares, where no ratio means that all are zero."""
    if ratio is None:
        return ALL_ZERO
    words, share = vocabulary(checked.rules), share_name(checked.rules)
    return f"Proved: everyone {words.has} {words.at_least} {words.with_percent(ratio)} of their {share}."


def shortfall(checked: Checked, names: Names) -> str:
    """The name is always quoted, whatever it is."""
    name = quoted(unmarked(names.agent(checked.instance.agents[checked.wronged or ""])))
    words, ratio = vocabulary(checked.rules), portion(checked.ratio or Fraction(0))
    return f"the agent {name} {words.has} {words.less} than {ratio} of their {share_name(checked.rules)}"


def better_split(checked: Checked, agent: int) -> str:
    """What a wronged agent can do."""
    words, noun = vocabulary(checked.rules), "permitted bundle" if shares_ruled(checked.rules) else "bundle"
    bound = amount(words.witnessed(checked.lowers[agent], checked.uppers[agent]))
    scaled = ", once scaled to their own entitlement" * bool(checked.terms.entitlements)
    bundles = count(len(checked.bundles), noun)
    return f"make {bundles} that {words.are_each_worth} {words.at_least} {bound} to them{scaled}"


def ef1(checked: Checked) -> str:
    weighted = ", relative to entitlement," * bool(checked.terms.entitlements)
    if checked.terms.chores:
        return f"nobody envies another's chores{weighted} once their own dearest is set aside"
    return f"nobody envies another's goods{weighted} once the best one of them is set aside"


def objection(checked: Checked, source: Source) -> list[str]:
    """If nobody would accept a result, true as its claim is: why not, and the command that does better."""
    headline = far_apart(checked)
    return [] if headline is None else [headline, INSTEAD + instead(checked, *source)]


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


def hollow(checked: Checked) -> bool:
    """Whether this is a guarantee that holds only because every share is zero."""
    return checked.kind == "guarantee" and checked.ratio is None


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
