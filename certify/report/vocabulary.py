"""The words and comparisons that turn round for chores, and what the terms of a problem are called."""

from dataclasses import dataclass
from fractions import Fraction

from certify.checker.rules import Range, Rules
from certify.model.exact import Number
from certify.report import wording


@dataclass(frozen=True)
class Vocabulary:
    """Each field is named for what it says of goods, so a sentence is written once, as if about goods."""

    sign: int = 1
    good: str = "good"
    value: str = "value"
    values: str = "values"
    """The verb."""
    valued: str = "valued"
    has: str = "has"
    have: str = "have"
    worth: str = "worth"
    is_worth: str = "is worth"
    are_each_worth: str = "are each worth"
    be_worth: str = "be worth"
    at_least: str = "at least"
    at_most: str = "at most"
    more: str = "more"
    less: str = "less"
    higher: str = "higher"
    lower: str = "lower"
    below: str = "below"
    greatest: str = "greatest"
    poorest: str = "poorest"
    poorer: str = "poorer"
    falls_short: str = "falls short"
    gain: str = "gain"

    def worse(self, one: Number, other: Number) -> bool:
        return self.sign * one < self.sign * other

    def witnessed(self, lower: Fraction, upper: Fraction) -> Fraction:
        """The bound on a share that a split shows. A violation rests on it."""
        return lower if self.sign > 0 else upper

    def proved(self, lower: Fraction, upper: Fraction) -> Fraction:
        """The bound on a share that no split beats. A guarantee rests on it."""
        return upper if self.sign > 0 else lower

    def part(self, value: Fraction, lower: Fraction, upper: Fraction) -> Fraction | None:
        """The ratio that an agent is proved to have, unless that takes a division by zero."""
        return value / bound if (bound := self.proved(lower, upper)) else None

    def percent(self, ratio: Fraction, *, hopeful: bool = False) -> str:
        """Rounded to the worse side, as a guarantee must be. A limit or a violation is `hopeful`."""
        return wording.percent(ratio, up=hopeful == (self.sign > 0))

    def with_percent(self, ratio: Fraction) -> str:
        return wording.with_percent(ratio, up=self.sign < 0)

    def asked(self, alpha: Fraction) -> str:
        """Exactly, and in per cent."""
        exact = wording.portion(alpha)
        return exact if exact.endswith("%") else f"{exact} ({self.percent(alpha)})"

    def held(self, value: Number, *, complete: bool = False) -> str:
        """What a bundle is worth, rounded to the worse side."""
        return wording.number(value, up=self.sign < 0, complete=complete)

    def share(self, value: Fraction, lower: Fraction, upper: Fraction, *, complete: bool = False) -> str:
        """Rounded so that the `value` beside it never looks a better part of it than it is."""
        if lower != upper:
            return wording.interval(lower, upper, complete=complete)
        if value == lower:
            return self.held(value, complete=complete)
        return wording.cell(lower, up=self.sign > 0, complete=complete)


GOODS = Vocabulary()
CHORES = Vocabulary(
    sign=-1,
    good="chore",
    value="cost",
    values="puts",
    valued="costly",
    has="bears",
    have="bear",
    worth="costing",
    is_worth="costs",
    are_each_worth="each cost",
    be_worth="cost",
    at_least="at most",
    at_most="at least",
    more="less",
    less="more",
    higher="lower",
    lower="higher",
    below="above",
    greatest="least",
    poorest="dearest",
    poorer="dearer",
    falls_short="bears too much",
    gain="saving",
)


def vocabulary(rules: Rules | None) -> Vocabulary:
    return CHORES if rules is not None and rules.chores else GOODS


def usual_copies(rules: Rules) -> Range:
    """The copies of a good that are no rule to speak of."""
    return int(rules.all_count), 1


def ruled(rules: Rules | None) -> bool:
    """Whether there is what people call a rule. Entitlements, chores and payments are none."""
    return rules is not None and bool(
        rules.quotas
        or rules.clashes
        or any(rules.forbidden)
        or any(rules.promised)
        or {*rules.copies} - {usual_copies(rules)}
        or any(least or most < len(rules.copies) for least, most in rules.loads)
    )


def limited(rules: Rules) -> bool:
    """Whether a load or a quota may keep an agent from her part of everything."""
    return bool(rules.quotas) or any(most < len(rules.copies) for _, most in rules.loads)


def shares_ruled(rules: Rules | None) -> bool:
    """Whether rules have a say in the shares. For chores they bind only the allocation."""
    return ruled(rules) and vocabulary(rules) is GOODS


def share_name(rules: Rules | None, plural: str = "") -> str:
    if rules and rules.money:
        return f"share{plural}"
    weighted = "weighted " * bool(rules and rules.entitlements)
    return f"{weighted}maximin share{plural}{' under the rules' * shares_ruled(rules)}"


def entitlements(rules: Rules | None) -> list[Fraction]:
    """Each agent's part of 1. There are none if all are equal."""
    weights = rules.entitlements if rules else ()
    total = sum(weights)
    return [Fraction(weight, total) for weight in weights]
