"""What comes first: whether the certificate is valid, what it proves, and what it does not."""

from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Literal

from certify.certificate.examine import Examined
from certify.model.cautions import Caution
from certify.model.text import printable
from certify.report import claims
from certify.report.accounts import status
from certify.report.scope import Scope
from certify.report.vocabulary import ruled, share_name, shares_ruled
from certify.report.wording import count

Tone = Literal["guarantee", "modest", "weak", "violation", "rejected", "undecided"]
"""Only "guarantee" is green. "modest" is worse than a full share where no theorem promises a ratio,
and "weak" is true but not to be taken at face value."""

NOTHING_SHOWN = "No guarantee"


@dataclass(frozen=True)
class Verdict:
    """`error` is the checker's. `instead` offers a command whose result would be accepted."""

    kind: Tone
    label: str
    headline: str
    details: list[str]
    error: str | None = None
    cautions: list[Caution] = field(default_factory=list)
    instead: str = ""


def unconfirmed(result: Examined) -> Verdict:
    """Made from the checker's answer alone, so that no claim of the certificate can get into it."""
    error = printable(result.error or "")
    if result.undecided:
        details = ["The checker reached its limit on work. Nothing is proved, so nothing is explained."]
        return Verdict("undecided", "Undecided", "This certificate could not be checked.", details, error)
    details = [
        "The checker found a fault, so none of its claims are shown. "
        "That says nothing either way about whether the allocation is fair."
    ]
    return Verdict("rejected", "Rejected", "This certificate is not valid.", details, error)


def proved(scope: Scope, cautions: list[Caution], asked: Fraction | None, source: claims.Source) -> Verdict:
    """`asked` is the alpha of the command that made the certificate, if that is known."""
    checked = scope.checked
    if checked.kind in ("infeasible", "broken"):
        label, _, headline = claims.claim(checked).partition(": ")
        reasons = claims.reasons(checked, scope.certificate, scope.most(claims.MOST_REASONS))
        verdict = Verdict("violation", label, headline.capitalize(), reasons)
    elif checked.wronged is not None:
        verdict = _violation(scope, scope.position(checked.wronged))
    elif checked.ratio is None:
        verdict = Verdict(
            "weak", NOTHING_SHOWN, "Every maximin share is zero, so this guarantees nothing.", []
        )
    else:
        verdict = _guarantee(scope, checked.ratio, asked)
    if objection := claims.objection(checked, source):
        details = [f"{verdict.label}: {verdict.headline}", *verdict.details]
        verdict = Verdict("weak", "Lopsided", objection[0], details, instead=objection[1])
    if cautions and verdict.label == "Proved":
        label = f"Proved, with {'a caution' if len(cautions) == 1 else 'cautions'}"
        verdict = replace(verdict, kind="weak", label=label)
    return replace(verdict, cautions=cautions)


def _guarantee(scope: Scope, ratio: Fraction, asked: Fraction | None) -> Verdict:
    checked, words, always = scope.checked, scope.words, claims.assured(scope.checked)
    who = "Everyone" if all(checked.uppers) or scope.rules.chores else "Everyone whose share is above zero"
    headline = (
        f"{who} {words.has} {words.at_least} {words.percent(ratio)} of their {share_name(checked.rules)}."
    )
    partial = words.worse(ratio, 1)
    said = [] if partial else [f"That is a full share or {words.more}, by each one's own {words.value}s."]
    said += [f"As a fraction it is {scope.fraction(ratio)}."] * (ratio.denominator > 1)
    said += [*claims.weakness(checked), *claims.limit(checked)]
    details = [" ".join(said)] if said else []
    if asked is not None and words.worse(ratio, asked):
        details.append(f"{words.with_percent(asked)} was asked for, and this certificate does not prove it.")
        return Verdict("weak", f"{words.less.capitalize()} than was asked for", headline, details)
    if claims.weakness(checked):
        return Verdict(
            "weak", f"Proved, but {f'{words.below} {always}' if always else 'weak'}", headline, details
        )
    return Verdict("modest" if partial and not always else "guarantee", "Proved", headline, details)


def _violation(scope: Scope, agent: int) -> Verdict:
    checked, words, everyone = scope.checked, scope.words, range(len(scope.agent_names))
    others = [other for other in everyone if other != agent and status(scope, other) == "short"]
    details = [
        f"They {words.have} {scope.amount(checked.values[agent])}, "
        f"yet can {claims.better_split(checked, agent)}.",
        *([f"Also proved to {words.have} {words.less}: {scope.agent_list(others)}."] if others else []),
    ]
    headline = f"T{claims.shortfall(checked, scope.names)[1:]}."
    if claims.excessive(checked):
        return Verdict("weak", "Violation of more than is owed", headline, details)
    return Verdict("violation", "Violation proved", headline, details)


def definition(scope: Scope) -> str:
    words, rules = scope.words, scope.rules
    sure = (
        "least cost that they can be sure not to pass"
        if rules.chores
        else "most that they can be sure to get"
    )
    said = [
        f"Suppose that one person splits the {words.good}s into {count(len(scope.agent_names), 'bundle')}, "
        "one for each person,"
    ]
    if rules.entitlements:
        said.append(
            f"as nearly in proportion to the entitlements as they can. Take the bundle that is "
            f"{words.poorest} for its entitlement, and scale it to their own: "
            "that is their weighted maximin share."
        )
    else:
        said.append(f"and then chooses last. The {sure} in this way is their maximin share.")
    said.append(
        f"It is measured in their own {words.value}s, so two people's numbers need not be comparable."
    )
    if shares_ruled(rules):
        said.append(
            "Under rules, each bundle must be one that the person may have, and a good can be in as many "
            "bundles as it has copies. Promised goods are given first, and count in no share or value."
        )
    elif ruled(rules):
        said.append(
            "Every copy of a chore is in the split, promised ones too, and no bundle has a chore twice. "
            "The other rules bind the allocation, and not the share."
        )
    return " ".join(said)
