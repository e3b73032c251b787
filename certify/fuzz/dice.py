"""Random choices that either a seeded generator or Hypothesis can make."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from random import Random
from typing import TypeVar

Item = TypeVar("Item")


@dataclass(frozen=True)
class Dice:
    """`below(k)` is one of 0 to k-1. Hypothesis shrinks towards 0, so 0 is always the plainest choice."""

    below: Callable[[int], int]

    def between(self, low: int, high: int) -> int:
        """Both ends included; `low` if there is nothing between them."""
        return low + self.below(high - low + 1) if high > low else low

    def pick(self, items: Sequence[Item]) -> Item:
        return items[self.between(0, len(items) - 1)]

    def one_in(self, odds: int) -> bool:
        return self.between(1, odds) == odds

    def small(self, most: int) -> int:
        """From 0 to `most`, with every number of digits about as likely."""
        return self.between(0, min(most, (1 << self.between(0, most.bit_length())) - 1))

    def shuffled(self, items: Sequence[Item]) -> list[Item]:
        return Random(self.below(1 << 16)).sample(items, len(items))
