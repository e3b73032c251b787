"""What is known about one agent's maximin share."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from certify.checker import limits
from certify.model.instance import Indices, Instance

NO_SHARES = "every share is zero"


@dataclass(frozen=True, eq=False)
class Share:
    """`lower <= share <= upper`, in the agent's units, for her values sorted from best to worst.

    `partition[r]` is the bundle, counted from 0, of her `r`-th best good; the worst bundle is worth
    `lower`. `proof` is the JSON that shows that no partition reaches `upper + 1`.
    """

    lower: int
    upper: int
    partition: Indices
    proof: dict[str, Any]

    @property
    def exact(self) -> bool:
        return self.lower == self.upper


Stock = tuple[int, tuple[int, ...]]
"""So many times the bundle of these goods."""


@dataclass(frozen=True, eq=False)
class RuledShare:
    """The same under rules. The witness is permitted `bundles` of real goods, counted from 0."""

    lower: int
    upper: int
    bundles: tuple[Stock, ...]
    proof: dict[str, Any]

    @property
    def exact(self) -> bool:
        return self.lower == self.upper

    def parts(self) -> list[list[int]]:
        """Every bundle, as often as it is taken."""
        return [list(goods) for times, goods in self.bundles for _ in range(times)]

    @property
    def witness(self) -> list[dict[str, Any]]:
        """The bundles as a certificate holds them."""
        return [{"times": times, "goods": [good + 1 for good in goods]} for times, goods in self.bundles]


Shares = Sequence[Share] | Sequence[RuledShare]


def proof_allowance(proofs: int) -> int:
    """The checker's work for each of so many proofs, so that together they stay within half its limit."""
    return limits.WORK // (2 * proofs)


def owners_of(instance: Instance, agent: int, share: Share) -> Indices:
    """Her partition, as the bundle of each good in input order."""
    owners = np.empty_like(share.partition)
    owners[instance.order[agent]] = share.partition
    return owners


def ratio_to(worth: Sequence[int], bounds: Sequence[int]) -> Fraction | None:
    """The worst value over its bound, or None if every bound is zero."""
    return min((Fraction(v, bound) for v, bound in zip(worth, bounds, strict=True) if bound), default=None)


def floors_at(worth: Sequence[int], bounds: Sequence[int], at_most: Fraction | None = None) -> list[int]:
    """What each agent must keep for the worst value over bound to stand, up to `at_most`."""
    ratio = ratio_to(worth, bounds) or Fraction(0)
    return [math.ceil((ratio if at_most is None else min(ratio, at_most)) * bound) for bound in bounds]
