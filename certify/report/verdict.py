"""What comes first: whether the certificate is valid, what it proves, and what it does not."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Literal, TypeVar

from certify.certificate.examine import Examined
from certify.checker import Checked
from certify.model.cautions import Caution
from certify.model.exact import TEN_THIRTEENTHS, THIRTEEN_ELEVENTHS
from certify.model.text import printable
from certify.report import claims
from certify.report.accounts import status
from certify.report.objections import Objection
from certify.report.scope import Scope
from certify.report.summary import Block, caution_lines, what_a_share_is
from certify.report.vocabulary import ruled, shares_ruled
from certify.report.wording import SHORT_FRACTION

Shown = TypeVar("Shown", bound=Block)
Tone = Literal["guarantee", "modest", "weak", "violation", "rejected", "undecided"]
"""Only "guarantee" is green. "modest" is worse than a full share where no theorem promises a ratio,
and "weak" is true but not to be taken at face value."""


@dataclass(frozen=True)
class Verdict:
    """`error` is the checker's, and `key` says what a share is. An `objection` comes before all else."""

    kind: Tone
    label: str
    headline: str
    details: list[str]
    error: str | None = None
    cautions: list[Caution] = field(default_factory=list)
    key: str = ""
    objection: Objection | None = None

    def lines(self) -> list[str]:
        said = [f"{self.label}: {self.headline}", *filter(None, [self.key]), *self.details]
        said += [] if self.error is None else [f"The checker says: {self.error}"]
        return in_order(self.objection, [], said, self.cautions)


def in_order(
    objection: Objection | None, result: Sequence[Shown], claim: Sequence[Shown], cautions: Sequence[Caution]
) -> list[Shown | str]:
    """The order on a terminal. No good news comes before an objection, or before the cautions behind it."""
    gap = [""] * bool(result)
    if objection is None:
        return [*result, *gap, *claim, *caution_lines(cautions)]
    return [*objection.lines(), *gap, *result, *gap, *caution_lines(cautions), *claim]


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


def proved(
    scope: Scope,
    cautions: list[Caution],
    asked: Fraction | None,
    findings: list[str],
    objection: Objection | None,
) -> Verdict:
    """`asked` is the alpha of the command that made the certificate, if that is known.

    The `findings` are the broken rules, why none can be met, or who envies in a settlement.
    """
    checked = scope.checked
    label, _, headline = claims.claim(checked, lay=True).partition(": ")
    verdict = Verdict("violation", label, headline[0].upper() + headline[1:], findings, cautions=cautions)
    if checked.uppers:
        verdict = replace(verdict, key=what_a_share_is(checked.rules), objection=objection)
    if checked.wronged is not None:
        verdict = replace(verdict, details=[*_violation(scope, scope.position(checked.wronged)), *findings])
    if claims.excessive(checked):
        return replace(verdict, kind="weak", label="Violation of more than is owed")
    if checked.kind != "guarantee":
        return verdict
    kind, label = _grade(scope, asked, cautions, envy=bool(findings))
    details = [*filter(None, [" ".join(_guarantee(scope))]), *findings]
    if asked is not None and _misses(scope, asked):
        details.append(f"{scope.words.asked(asked)} was asked for, and this certificate does not prove it.")
    return replace(verdict, kind="weak" if objection else kind, label=label or verdict.label, details=details)


def _misses(scope: Scope, alpha: Fraction | None) -> bool:
    ratio = scope.checked.ratio
    return alpha is not None and ratio is not None and scope.words.worse(ratio, alpha)


def _grade(scope: Scope, asked: Fraction | None, cautions: list[Caution], *, envy: bool) -> tuple[Tone, str]:
    """The tone of a guarantee, and its label if that is not the claim's own."""
    checked, words, always = scope.checked, scope.words, claims.assured(scope.checked)
    if _misses(scope, asked):
        return "weak", f"{words.less.capitalize()} than was asked for"
    usual = THIRTEEN_ELEVENTHS if scope.rules.chores else TEN_THIRTEENTHS
    if claims.weakness(checked) or (checked.payments and _misses(scope, usual)):
        return "weak", f"Proved, but {f'{words.below} {always}' if always else 'weak'}"
    if cautions and (checked.ratio is not None or checked.payments):
        return "weak", f"Proved, with {'a caution' if len(cautions) == 1 else 'cautions'}"
    if envy:
        return "modest", "Proved, with envy"
    return "modest" if _misses(scope, Fraction(1)) and not always else "guarantee", ""


def _guarantee(scope: Scope) -> list[str]:
    checked, words, ratio = scope.checked, scope.words, scope.checked.ratio
    if ratio is None:
        return []
    if checked.payments:
        return [
            f"All can do better than their share because they judge the {words.good}s differently."
        ] * words.worse(1, ratio)
    said = [f"That is a full share or {words.more}."] * (not words.worse(ratio, 1))
    if ratio.denominator > 1 and (scope.complete or max(ratio.as_integer_ratio()) < SHORT_FRACTION):
        said.append(f"Exactly, it is {scope.fraction(ratio)}.")
    return [*said, *claims.weakness(checked), *claims.limit(checked)]


def _violation(scope: Scope, agent: int) -> list[str]:
    words, everyone = scope.words, range(len(scope.agent_names))
    others = [other for other in everyone if other != agent and status(scope, other) == "short"]
    also = [f"Also proved to {words.have} {words.less}: {scope.agent_list(others)}."] if others else []
    return [*claims.better_split(scope.checked), *also]


def fine_print(checked: Checked) -> str:
    """What `what_a_share_is` leaves unsaid."""
    rules = checked.terms
    said = [
        "Each person has their own numbers, so two people's need not be comparable, nor add up to a whole."
    ]
    if rules.entitlements:
        said.append(
            "A split has a bundle for each entitlement. The one that is worst for its entitlement, scaled to "
            "the person's own, is their share."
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
