"""What is known about one agent's maximin share."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import chain, pairwise
from typing import Any, NamedTuple

import numpy as np

from certify.checker import limits
from certify.model.exact import Number
from certify.model.instance import Indices, Instance, Integers, listed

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


class Witness(NamedTuple):
    """Permitted bundles of real goods, counted from 0.

    Bundle `b` is taken `times[b]` times, and holds the next `sizes[b]` entries of `goods`. With
    entitlements, it belongs to part `buyers[b]` of the split.
    """

    times: Indices
    sizes: Indices
    goods: Indices
    buyers: Indices | None = None

    def stocks(self, first: int = 0) -> Iterator[tuple[int, list[int]]]:
        """How often each bundle is taken, and its goods, counted from `first`."""
        goods, ends = listed(self.goods + first), [0, *self.sizes.cumsum().tolist()]
        return zip(self.times.tolist(), (goods[start:end] for start, end in pairwise(ends)), strict=True)

    def parts(self) -> list[list[int]]:
        """Every bundle, as often as it is taken."""
        return [list(goods) for times, goods in self.stocks() for _ in range(times)]

    def json(self) -> list[dict[str, Any]]:
        entries = [{"times": times, "goods": goods} for times, goods in self.stocks(1)]
        if self.buyers is None:
            return entries
        return [entry | {"buyer": b + 1} for entry, b in zip(entries, self.buyers.tolist(), strict=True)]

    def worth(self, values: Integers) -> Integers:
        """The value of each entry."""
        worth, filled = np.zeros(len(self.sizes), dtype=values.dtype), self.sizes > 0
        worth[filled] = np.add.reduceat(values[self.goods], (self.sizes.cumsum() - self.sizes)[filled])
        return worth


def witness_of(parts: Sequence[Iterable[tuple[int, Iterable[int]]]]) -> Witness:
    """From each part's bundles: how often each is taken, and its goods. Equal bundles become one entry."""
    times: dict[tuple[int, tuple[int, ...]], int] = {}
    for part, stocks in enumerate(parts):
        for count, goods in stocks:
            entry = part, tuple(sorted(goods))
            times[entry] = times.get(entry, 0) + count
    buyers, bundles = zip(*times, strict=True)
    sides = times.values(), map(len, bundles), chain.from_iterable(bundles), buyers
    return Witness(*(np.fromiter(side, dtype=np.int32) for side in sides[: 3 + (len(parts) > 1)]))


@dataclass(frozen=True, eq=False)
class RuledShare:
    """`lower <= share <= upper` where a rule binds the share. Only entitlements make these fractions.

    For goods the `witness` shows `lower`, and the `proof` shows `upper`. For chores they change places.
    """

    lower: Number
    upper: Number
    witness: Witness
    proof: dict[str, Any]
    relaxed: Share | None = None
    """If no good has a second copy: her share without her load, caps and clashes, which is no less."""

    @property
    def exact(self) -> bool:
        return self.lower == self.upper


AnyShare = Share | RuledShare
Shares = Sequence[AnyShare]


def merged(first: AnyShare, second: AnyShare) -> AnyShare:
    """Of two shares of goods, the better lower bound and the better upper bound, each with its evidence."""
    best, proved = max(first, second, key=lambda s: s.lower), min(first, second, key=lambda s: s.upper)
    if isinstance(best, Share):
        return replace(best, upper=int(proved.upper), proof=proved.proof)
    relaxed = first.relaxed if isinstance(first, RuledShare) else best.relaxed
    return replace(best, upper=proved.upper, proof=proved.proof, relaxed=relaxed)


def proof_allowance(proofs: int) -> int:
    """The checker's work for each of so many proofs, so that together they stay within half its limit."""
    return limits.WORK // (2 * proofs)


def owners_of(instance: Instance, agent: int, share: Share) -> Indices:
    """Her partition, as the bundle of each good in input order."""
    owners = np.empty_like(share.partition)
    owners[instance.order[agent]] = share.partition
    return owners


def ratio_to(worth: Sequence[int], bounds: Sequence[Number]) -> Fraction | None:
    """The worst value over its bound, or None if every bound is zero."""
    return min((Fraction(v, bound) for v, bound in zip(worth, bounds, strict=True) if bound), default=None)


def floors_at(worth: Sequence[int], bounds: Sequence[Number], at_most: Fraction | None = None) -> list[int]:
    """What each agent must keep for the worst value over bound to stand, up to `at_most`."""
    ratio = ratio_to(worth, bounds) or Fraction(0)
    return [math.ceil((ratio if at_most is None else min(ratio, at_most)) * bound) for bound in bounds]
