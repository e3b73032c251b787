"""The allocations that obey the rules, as linear conditions on who has what."""

from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from certify.model.instance import Indices, Integers
from certify.model.problem import Flags
from certify.settlement.estate import Estate


@dataclass(frozen=True)
class Row:
    """The `sizes` of those `pairs` that are held add up to between `least` and `most`.

    A pair of an agent and a good is its place in the flattened table.
    """

    pairs: Indices
    sizes: Integers
    least: int
    most: int


@dataclass(frozen=True)
class Choices:
    """Each good goes to exactly `copies` agents. `rows` are the other rules that can bind."""

    must: Flags
    may: Flags
    copies: Indices
    rows: tuple[Row, ...]

    def obeyed_by(self, has: Flags) -> bool:
        return (
            bool((self.must <= has).all() and (has <= self.may).all())
            and bool((has.sum(axis=0) == self.copies).all())
            and all(row.least <= row.sizes[has.flat[row.pairs]].sum() <= row.most for row in self.rows)
        )

    def with_any_holder(self, goods: Set[int]) -> "Choices":
        """For goods whose holder makes no difference: unless a row counts one, the first who may has it."""
        must, size = self.must.copy(), len(self.copies)
        for good in goods - {int(pair) % size for row in self.rows for pair in row.pairs[row.sizes != 0]}:
            free = np.flatnonzero(self.may[:, good] & ~must[:, good])
            must[free[: max(0, self.copies[good] - must[:, good].sum())], good] = True
        return replace(self, must=must)

    @cached_property
    def narrowed(self) -> "Choices | None":
        """With all that follows from the copies alone. None if they cannot be met."""
        given, possible = self.must.sum(axis=0), self.may.sum(axis=0)
        if (self.must > self.may).any() or (given > self.copies).any() or (possible < self.copies).any():
            return None
        must = np.where(possible == self.copies, self.may, self.must)
        return replace(self, must=must, may=np.where(given == self.copies, self.must, self.may))


def choices_in(estate: Estate) -> Choices:
    rules = estate.rules
    must, may = estate.held([*map(list, rules.promised)]), ~estate.held([*map(list, rules.forbidden)])
    rows = tuple(
        row for row in _rows(estate) if row.least > 0 or row.sizes[may.flat[row.pairs]].sum() > row.most
    )
    copies = np.array([most for _, most in rules.copies], dtype=np.intp)
    return Choices(must, may, copies, rows)


def _rows(estate: Estate) -> Iterator[Row]:
    rules, size = estate.rules, estate.values.shape[1]

    def row(agents: Sequence[int], sizes: Mapping[int, int], least: int, most: int) -> Row:
        pairs = np.add.outer(np.array(agents, dtype=np.intp) * size, np.array([*sizes], dtype=np.intp))
        return Row(pairs.ravel(), np.array([*sizes.values()] * len(agents), dtype=object), least, most)

    for agent, (least, most) in enumerate(rules.loads):
        if least or most < size:
            yield row([agent], dict.fromkeys(range(size), 1), least, most)
        yield from (row([agent], dict.fromkeys(clash, 1), 0, 1) for clash in rules.clashes)
    for quota in rules.quotas:
        yield from (row(agents, sizes, quota.least, quota.most) for agents, sizes in quota.tallies())
