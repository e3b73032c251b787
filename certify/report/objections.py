"""Whether a true guarantee is unfit to use. If so, that is the headline wherever the result is shown.

A maximin share can be far from a fair part, which is an agent's entitlement times her value of everything.
So each objection compares what she has with that part.
"""

import shlex
from dataclasses import dataclass
from fractions import Fraction
from operator import mul

from certify.certificate.options import Options, implied, typed
from certify.checker import Checked
from certify.model.exact import TEN_THIRTEENTHS
from certify.report.names import names_in
from certify.report.summary import entitlement
from certify.report.vocabulary import entitlements, limited
from certify.report.wording import percent

Source = tuple[object, Options] | tuple[()]
"""The file of values and the options that read it, if they are known."""

INSTEAD = "Run this instead: "
_UNFIT = "This is not a result to accept"
_FAR = TEN_THIRTEENTHS
"""An agent is far behind with less than this much of a fair part of the goods."""


@dataclass(frozen=True)
class Objection:
    """In a lay reader's words. The `command` follows the `advice`, if one can."""

    headline: str
    advice: str
    command: str = ""

    def lines(self) -> list[str]:
        return [self.headline, self.advice, *[INSTEAD + self.command] * bool(self.command)]


def objection_to(checked: Checked, source: Source = ()) -> Objection | None:
    if checked.kind != "guarantee" or checked.payments:
        return None
    if checked.terms.chores:
        if burden := _overburdened(checked):
            advice = "Split large chores into smaller ones, take turns, or pay whoever does more."
            return Objection(f"{_UNFIT}: {burden}.", advice)
    elif gap := _far_behind(checked):
        advice = "Money can even this out: whoever keeps more pays the others."
        payable = all(map(any, checked.instance.rows))  # payments refuse an estate that is worth nothing
        return Objection(f"{_UNFIT}: {gap}.", advice, _settling(checked, *source) if payable else "")
    if checked.ratio is not None:
        return None
    why = "no chore costs anything" if checked.terms.chores else "too few goods are wanted to go round"
    return Objection(
        f"This result comes with no guarantee: {why}, so every share is zero.",
        "It may still be a good one. Judge it by who gets what, and by whether anyone would rather swap.",
    )


def is_cash(checked: Checked, whole: str) -> bool:
    """Whether a good that was cut is worth the same to all."""
    instance, piece = checked.instance, checked.pieces[whole][0]
    return len({row[piece] * unit for row, unit in zip(instance.rows, instance.units, strict=True)}) == 1


def fair_parts(checked: Checked) -> list[Fraction]:
    everyone = len(checked.bundles)
    return entitlements(checked.rules) or [Fraction(1, everyone)] * everyone


def parts_held(checked: Checked) -> dict[int, Fraction]:
    """Each agent's goods, promised or not, over all goods. Whoever values nothing is left out."""
    pairs = enumerate(zip(checked.instance.rows, checked.bundles, strict=True))
    return {a: Fraction(sum(row[good] for good in own), sum(row)) for a, (row, own) in pairs if any(row)}


def _far_behind(checked: Checked) -> str | None:
    """Someone is far behind because of a promise, a good that outweighs a fair part, or her entitlement.

    Parts of everything compare only if each good has one owner. Under loads and quotas they are meant to
    differ, and only what is worth more than all the rest together counts as a cause.
    """
    rules = checked.terms
    if any(most > 1 for _, most in rules.copies) or not (parts := parts_held(checked)):
        return None
    fair, names = fair_parts(checked), names_in(checked)
    over_fair = {agent: part / fair[agent] for agent, part in parts.items()}
    poorest = min(over_fair, key=over_fair.__getitem__)
    if over_fair[poorest] >= _FAR:
        return None
    row, has = checked.instance.rows[poorest], f"{names.agent(poorest)} has {percent(parts[poorest])}"
    entitled = f", but is entitled to {entitlement(fair[poorest])}" * (len(set(fair)) > 1)
    whole, promised = sum(row), sum(row[good] for own in rules.promised for good in own)
    by_promises = over_fair[poorest] * whole >= _FAR * (whole - promised)
    least = Fraction(whole, 2) if limited(rules) else 0
    for holder in sorted((a for a in parts if over_fair[a] > 1), key=lambda agent: -over_fair[agent]):
        goods = sorted(checked.bundles[holder], key=lambda good: -row[good])
        cause = [good for good in goods if by_promises and good in rules.promised[holder] and row[good]]
        if sum(row[good] for good in cause) <= least:
            heavy = max(fair[holder] * whole, least)
            cause = [good for good in goods if row[good] > heavy]
        if cause:
            rich = f"{names.agent(holder)} has {percent(parts[holder])} of everything"
            return f"with {names.good_list(cause, 2)}, {rich}, and {has}{entitled}"
    return f"{has} of everything{entitled}" if entitled and not limited(rules) else None


def _overburdened(checked: Checked) -> str | None:
    """Someone leaves the others less than half of their part, or bears more than twice her own.

    Twice her own is no fault under loads and quotas, or if there are fewer chores than agents.
    """
    copies, fair = [most for _, most in checked.terms.copies], fair_parts(checked)
    spreadable = sum(copies) >= len(fair) and not limited(checked.terms)
    parts = {}
    for agent, (costs, own) in enumerate(zip(checked.instance.rows, checked.bundles, strict=True)):
        row = costs if any(map(mul, costs, copies)) else [1] * len(copies)  # if all are free, count them
        part = Fraction(sum(row[chore] for chore in own), sum(map(mul, row, copies)) or 1)
        if 2 * (1 - part) < 1 - fair[agent] or (spreadable and part > 2 * fair[agent]):
            parts[agent] = part
    if not parts:
        return None
    worst = max(parts, key=lambda agent: parts[agent] / fair[agent])
    name = names_in(checked).agent(worst)
    if len(checked.bundles[worst]) == sum(copies):
        return f"{name} does all the chores"
    borne = percent(parts[worst], up=True)
    return f"{name} bears {borne} of all the work, where a fair part is {entitlement(fair[worst])}"


def _settling(checked: Checked, values: object = "FILE", options: Options | None = None) -> str:
    """The command that settles the same `values`, read with these `options`. Only cash stays divisible."""
    cash = [whole for whole in checked.pieces if is_cash(checked, whole)]
    words = typed({**(implied(checked) if options is None else options), "divisible": cash, "payments": True})
    return " ".join(["certify allocate", shlex.quote(str(values)), *words])
