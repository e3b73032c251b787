"""Linear programs in which goods can be cut. They are weaker than one over bundles, and far quicker.

Their duals suggest what a quota is worth: to the whole market, or in one buyer's knapsack.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from certify.model.effort import Effort
from certify.model.instance import Floats, Indices
from certify.pricing.highs import Program

_NEGLIGIBLE = 1e-7
_WIDENING = 1e-5
"""Every row is so much wider than it should be. Of equally good duals, that picks those with most zeros."""
_PAIRS_FOR_A_ROW = 3
"""At most so many pairs of a buyer and a good join the program in a round, for each of its rows."""
_PENALTY = 1e6
"""The price of passing one of a buyer's own limits, in units of her dearest good."""


class Block(NamedTuple):
    """Rows, and what a whole good adds to each. There is a column for each of the `goods`."""

    least: list[float]
    most: list[float]
    entries: Floats
    goods: Sequence[int]


def _elastic(least: Floats, most: Floats, penalty: float, effort: Effort) -> Program:
    """A program whose rows may be passed, at a penalty."""
    program = Program(least, most, effort, network=True)
    for end, sign in (least, 1), (most, -1):
        program.add([[row] for row in np.flatnonzero(np.isfinite(end)).tolist()], sign, penalty)
    return program


class Knapsack:
    """One buyer's cheapest mixture of goods."""

    def __init__(self, block: Block, effort: Effort) -> None:
        self.goods = block.goods
        self.program = _elastic(np.array(block.least), np.array(block.most), _PENALTY, effort)
        owners, rows = np.nonzero(block.entries.T)
        sizes = np.bincount(owners, minlength=len(block.goods))
        self.columns = self.program.add_columns(sizes, rows, block.entries[rows, owners], 0, 1)

    def duals(self, prices: Sequence[float], effort: Effort) -> list[float]:
        """What her need, and then each cap, adds to the price of that mixture."""
        self.program.reprice(self.columns, [prices[good] for good in self.goods])
        self.program.solve(effort)
        return list(np.abs(self.program.solution()[1][1:]).tolist())


class Pairs(NamedTuple):
    """A sparse matrix with a column for each pair of a buyer and a good, sorted by column."""

    columns: Indices
    rows: Indices
    entries: Floats


def least_excess(
    least: Floats, most: Floats, pairs: Pairs, counts: Floats, effort: Effort
) -> tuple[Floats, Floats]:
    """The pairs' amounts, up to their `counts`, that pass the rows by least; and the duals.

    Few pairs are ever used, so they join the program only when the duals ask for them.
    """
    program = _elastic(least - _WIDENING, most + _WIDENING, 1, effort)
    places, sizes = np.full(len(counts), -1), np.bincount(pairs.columns, minlength=len(counts))
    jitter = 1 + np.random.default_rng(0).random(len(counts))  # spreads equally good pairs over the rows
    amounts, duals = np.zeros(len(counts)), np.zeros(len(least))
    while program.solve(effort):
        solved, duals = program.solution()
        amounts = np.where(places < 0, 0, solved[places])
        gains = np.bincount(pairs.columns, pairs.entries * duals[pairs.rows], len(counts)) * (places < 0)
        best = np.argsort(-gains * jitter)[: _PAIRS_FOR_A_ROW * len(least)]
        new = np.sort(best[gains[best] > _NEGLIGIBLE])
        if not effort.spend(len(pairs.rows) // 16) or not len(new):
            break
        taken = np.isin(pairs.columns, new)
        places[new] = program.add_columns(sizes[new], pairs.rows[taken], pairs.entries[taken], 0, counts[new])
        program.go_on()
    return amounts, np.where(abs(duals) > _NEGLIGIBLE, duals, 0)
