"""The numbers that a share can be, and what each asks of the bundles of a split."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

from certify.checker.rules import Rules
from certify.checker.shares import parts_of
from certify.model.exact import Number

_MOST_HALVINGS = 64
"""A bisection stops here, so that values of a thousand digits cost no more steps than short ones."""


class Levels(NamedTuple):
    """A split reaches a *level* if each bundle is worth that, times its entitlement over her `own`.

    Bundles are worth whole numbers, so only some numbers are the level of a split: with equal entitlements,
    the integers. A level of chores is a negated cost.
    """

    parts: Sequence[tuple[int, int]]
    """Each distinct entitlement, and how many bundles have it."""
    own: int

    @classmethod
    def of(cls, rules: Rules, agent: int, bundles: int) -> "Levels":
        """With entitlements, there is a bundle for each agent."""
        weights = rules.entitlements
        return cls(parts_of(weights), weights[agent]) if weights else cls([(1, bundles)], 1)

    @property
    def counts(self) -> list[int]:
        return [count for _, count in self.parts]

    def needs(self, target: Number) -> list[int]:
        """What a bundle of each part must be worth, for the split to reach the target."""
        above, below = target.numerator, target.denominator * self.own
        return [-(-above * weight // below) for weight, _ in self.parts]

    def beyond(self, bound: Number) -> list[int]:
        """What a bundle of each part must be worth, for the split to pass the bound."""
        return [1 - need for need in self.needs(-bound)]

    def reached(self, worth: Sequence[int]) -> Number:
        """The level of a split in which the worst bundle of each part is worth so much."""
        least, per = worth[0], self.parts[0][0]
        for value, (weight, _) in zip(worth, self.parts, strict=True):
            if value * per < least * weight:
                least, per = value, weight
        whole, rest = divmod(least * self.own, per)
        return Fraction(least * self.own, per) if rest else whole

    def at_least(self, number: Number) -> Number:
        return self.reached(self.needs(number))

    def at_most(self, number: Number) -> Number:
        return -self.at_least(-number)

    def above(self, number: Number) -> Number:
        return self.reached(self.beyond(number))

    def below(self, number: Number) -> Number:
        return -self.above(-number)

    def between(self, low: Number, high: Number) -> Number:
        """The middle one of the levels that are above `low`, up to the level `high`."""
        return self.at_least(Fraction(low + high, 2))

    def highest(self, possible: Callable[[Number], bool], low: Number, high: Number) -> Number:
        """A level from `low` to `high` above which none is `possible`, by bisection. None above `high` is."""
        for _ in range(_MOST_HALVINGS):
            if low >= high:
                break
            target = self.between(low, high)
            low, high = (target, high) if possible(target) else (low, self.below(target))
        return high

    def sharing(self, total: int, counts: Sequence[int]) -> Number:
        """The highest level at which so many bundles of each part need no more than `total` together."""
        if len(self.parts) == 1:
            return self.reached([total // counts[0]])
        weight = sum(count * weight for count, (weight, _) in zip(counts, self.parts, strict=True))
        low, high = (self.at_most(Fraction(t * self.own, weight)) for t in (total - sum(counts), total))
        return self.highest(
            lambda level: sum(map(int.__mul__, counts, self.needs(level))) <= total, low, high
        )
