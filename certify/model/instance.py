"""A division problem, held as whole numbers."""

import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache, cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from certify.checker import limits
from certify.checker.money import Money
from certify.checker.rules import Rules
from certify.model.cautions import Caution
from certify.model.errors import InputError
from certify.model.exact import Number

Integers = NDArray[Any]
"""Whole numbers: `int64` if every row's total is below `FAST_TOTAL`, else Python integers."""

Indices = NDArray[np.integer[Any]]
Floats = NDArray[np.float64]
Bundles = tuple[tuple[int, ...], ...]
"""Each agent's goods, as 0-based positions in `Instance.goods`."""

FAST_TOTAL = 2**62
"""Below this total, every sum of a row's values, and the sum of two such sums, fits in `int64`."""
_LONG_ROW, _SMALL = 500, 2**16


@dataclass(frozen=True, eq=False)
class Instance:
    """Agents, goods and additive values.

    Agent `i` values good `g` at `values[i, g] * units[i]`. Her unit is the largest number that
    divides all her values, so her share is a whole number of units. Inside the product every
    value, share and threshold is counted in the agent's units. For chores the values are costs. Only with
    payments may a value be negative.

    `agent_labels` and `good_labels` are the names as the caller gave them, integers perhaps;
    `agents` and `goods` are their text, as a certificate holds them.
    """

    agent_labels: tuple[Hashable, ...]
    good_labels: tuple[Hashable, ...]
    values: Integers
    units: tuple[Fraction, ...]
    rules: Rules | None = None
    """None if nothing binds: each good goes to at most one agent, any agent may have any goods, all
    have equal claims, and nobody pays."""
    pieces: Mapping[str, int] = field(default_factory=dict)
    """The goods that were cut, each into so many pieces. `goods` holds the pieces: Cash#1, Cash#2, ..."""
    cautions: tuple[Caution, ...] = ()
    """What was doubtful in the input."""

    @cached_property
    def agents(self) -> tuple[str, ...]:
        return tuple(map(str, self.agent_labels))

    @cached_property
    def goods(self) -> tuple[str, ...]:
        return tuple(map(str, self.good_labels))

    @cached_property
    def order(self) -> Indices:
        """Each agent's goods from best to worst, ties in input order."""
        size = len(self.goods)
        if self.values.dtype != object and int(self.values.max(initial=0)) * size < FAST_TOTAL:
            keys = np.arange(size, dtype=np.int64) - self.values * size  # faster than a stable argsort
            keys.sort(axis=1)
            order: Indices = (keys % max(size, 1)).astype(np.int32)
            return order
        return np.argsort(-self.values, axis=1, kind="stable").astype(np.int32)

    @cached_property
    def descending(self) -> Integers:
        """The ordered instance of Barman and Krishnamurthy: each row sorted from best to worst."""
        return np.take_along_axis(self.values, self.order, axis=1)

    @property
    def chores(self) -> bool:
        return self.rules is not None and self.rules.chores

    @property
    def money(self) -> Money | None:
        """The terms for payments, if there may be any."""
        return self.rules.money if self.rules else None

    @property
    def kinds(self) -> int:
        """How many goods there are, if the pieces of one count as one."""
        return len(self.goods) - sum(self.pieces.values()) + len(self.pieces)

    @property
    def tiny(self) -> bool:
        """Whether there are at most 10^8 allocations, so that a search through them is meant to end."""
        return len(self.goods) <= 64 and bool(len(self.agents) ** len(self.goods) <= 10**8)

    def worth(self, bundles: Sequence[Sequence[int]]) -> list[int]:
        """What each agent's own bundle is worth to her, or costs her, in her units.

        Promised goods count only among chores, or with payments.
        """
        if self.rules is not None and not self.rules.all_count:
            pairs = zip(bundles, self.rules.promised, strict=True)
            bundles = [[good for good in goods if good not in promised] for goods, promised in pairs]
        return [int(row[list(goods)].sum()) for row, goods in zip(self.values, bundles, strict=True)]


def make_instance(
    rows: Sequence[Sequence[Number]] | Integers,
    agents: Sequence[Hashable] | None = None,
    goods: Sequence[Hashable] | None = None,
) -> Instance:
    """Build an instance from exact numbers in rows of one length.

    The readers in `certify.formats` validate users' input first. Names default to a1.. and g1...
    """
    if isinstance(rows, np.ndarray) and rows.dtype.kind in "iu" and _fits(rows):
        values = rows.astype(np.int64, copy=False)
        divisors = np.array([_divisor(row) for row in values], dtype=np.int64)
        if (divisors > 1).any():
            values = values // divisors[:, None]
        units = [Fraction(int(divisor)) for divisor in divisors]
    else:
        plain = rows.tolist() if isinstance(rows, np.ndarray) else rows
        scaled = [_in_units(row, number) for number, row in enumerate(plain, 1)]
        values = integer_matrix([row for row, _ in scaled])
        units = [unit for _, unit in scaled]
    count, size = values.shape
    return Instance(
        tuple(agents if agents is not None else (f"a{i + 1}" for i in range(count))),
        tuple(goods if goods is not None else (f"g{g + 1}" for g in range(size))),
        values,
        tuple(units),
    )


def integer_matrix(rows: Sequence[Sequence[int]]) -> Integers:
    """Rows of whole numbers in the fastest type that provably holds their sums."""
    fast = all(sum(map(abs, row)) < FAST_TOTAL for row in rows)
    return np.array(rows, dtype=np.int64 if fast else object)


def listed(row: Integers) -> list[int]:
    """Small numbers share their objects. That saves memory, and the checker's time in fetching them."""
    shared = row.dtype != object and len(row) > _LONG_ROW and row.min() >= 0 and row.max() < _SMALL
    return list((_small_numbers()[row] if shared else row).tolist())


@cache
def _small_numbers() -> Integers:
    return np.arange(_SMALL).astype(object)


def _fits(rows: Integers) -> bool:
    return max(int(rows.max(initial=0)), -int(rows.min(initial=0))) * int(rows.shape[1]) < FAST_TOTAL


def _divisor(row: Integers) -> int:
    if np.gcd.reduce(row[:32], initial=0) == 1:
        return 1
    return int(np.gcd.reduce(row, initial=0)) or 1


def _in_units(row: Sequence[Number], number: int) -> tuple[list[int], Fraction]:
    common = 1
    for value in row:  # no set of denominators: a hostile file can make their hashes collide
        common = math.lcm(common, value.denominator)
        if common >= limits.VALUE_BOUND:
            raise InputError(
                f"agent {number}: the common denominator of her values has more than "
                f"{limits.VALUE_DIGITS:,} digits, which is the limit"
            )
    whole = [value.numerator * (common // value.denominator) for value in row]
    divisor = math.gcd(*whole) or 1
    return [value // divisor for value in whole] if divisor > 1 else whole, Fraction(divisor, common)
