"""Every allocation that meets an aim, by branch and bound.

HiGHS suggests a multiplier for each row. Any multipliers give an upper bound (weak duality), which is worked
out in whole numbers. So floats can make the search long, and cannot make it miss an allocation.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from certify.model.effort import Effort
from certify.model.instance import Floats, Integers
from certify.model.problem import Flags
from certify.pricing.highs import Program
from certify.settlement.choices import Choices, Row
from certify.settlement.estate import Estate

_PRECISION = 2**36
"""Multipliers are rounded to multiples of one over this: fine for a bound, yet coarser than noise."""
_FLOAT_BITS = 10
"""Rows are scaled to about so many bits for HiGHS, whose tolerances are absolute."""
_NODE_WORK = 150
_WHOLE = 1e-6


class Aim(NamedTuple):
    """The agents' values for their own goods add up to `target` or more, each counted only up to her cap."""

    target: Fraction
    caps: Mapping[int, Fraction]


class Branching:
    """Its rows are the caps, which may be passed at a cost; then the copies; then the other rules."""

    def __init__(self, estate: Estate, choices: Choices, aim: Callable[[], Aim], effort: Effort) -> None:
        """`aim` is asked at every node. It may grow harder with time, and always caps the same agents."""
        self.choices, self.aim, self.effort, self.capped = choices, aim, effort, list(aim().caps)
        values = estate.values
        self.finished = False
        """Whether the search came to its end, so that no allocation was missed."""
        table, places = values.astype(object), np.arange(values.size).reshape(values.shape)
        ones = np.ones(len(values), dtype=object)
        rows = [Row(places[agent], table[agent], 0, 0) for agent in self.capped]
        rows += [Row(pairs, ones, k, k) for pairs, k in zip(places.T, choices.copies.tolist(), strict=True)]
        rows += choices.rows
        self.values = table.ravel()
        self.rows = np.repeat(np.arange(len(rows)), [len(row.pairs) for row in rows])
        self.pairs = np.concatenate([row.pairs for row in rows])
        self.sizes = np.concatenate([row.sizes for row in rows])
        self.least = np.array([row.least for row in rows], dtype=object)
        self.most = np.array([row.most for row in rows], dtype=object)
        self.unit = _unit(self.values)
        self.units = np.array([_unit(row.sizes) for row in rows], dtype=object)
        self.units[: len(self.capped)] = self.unit
        self.one = _PRECISION * self.units.max()
        """Exact multipliers and bounds are in units of one over this."""
        self.importance = (abs(self.values) / self.unit).astype(float) + _WHOLE
        self.program = self._program([estate.claims[agent] / sum(estate.claims) for agent in self.capped])

    def allocations(self) -> Iterator[Flags]:
        """All that meet the aim, and perhaps some that do not. All obey the rules, and some come twice."""
        waiting: list[tuple[Choices, Floats | None]] = [(self.choices, None)]
        while waiting:
            if not self.effort.spend(_NODE_WORK + len(self.pairs) // 4):
                return
            wide, amounts = waiting.pop()
            node = wide.narrowed
            if node is not None and amounts is None and (node.must != node.may).any():
                node, amounts = self._bounded(node)
                suggested = amounts.reshape(wide.must.shape) > 0.5
                if node is not None and self.choices.obeyed_by(suggested):
                    yield suggested
            if node is None:
                continue
            if amounts is not None and (node.must != node.may).any():
                waiting += self._branches(node, amounts)
            elif node.obeyed_by(node.must):
                yield node.must
        self.finished = True

    def _branches(self, node: Choices, amounts: Floats) -> list[tuple[Choices, Floats | None]]:
        """On the dearest pair that is held in part, or else in full. The nearer branch comes last.

        A branch that the `amounts` satisfy keeps them, and needs no new program.
        """
        free = (node.must != node.may).ravel()
        partly = free & (abs(amounts - 0.5) < 0.5 - _WHOLE)
        pair = int((self.importance * (partly if partly.any() else free * (amounts + _WHOLE))).argmax())
        must, may = node.must.copy(), node.may.copy()
        must.flat[pair], may.flat[pair] = True, False
        given = replace(node, must=must), amounts if amounts[pair] > 1 - _WHOLE else None
        denied = replace(node, may=may), None
        return [denied, given] if amounts[pair] > 0.5 else [given, denied]

    def _bounded(self, node: Choices) -> tuple[Choices | None, Floats]:
        """What is left of the node once its bound is known, and how much of each pair HiGHS would give."""
        aim, solver, count = self.aim(), self.program.solver, len(self.values)
        self.most[: len(self.capped)] = [aim.caps[agent] for agent in self.capped]
        ends = node.must.ravel().astype(float), node.may.ravel().astype(float)
        solver.changeColsBounds(count, np.arange(count, dtype=np.int32), *ends)
        solved = self.program.solve(self.effort)
        amounts, duals = self.program.solution()
        amounts = np.nan_to_num(amounts[:count]).clip(*ends) if len(amounts) else ends[0]
        if not solved and solver.getModelStatus().name == "kInfeasible":
            _, found, ray = solver.getDualRay()
            if found and self._bound(node, -ray[:-1] / (abs(ray).max() or 1), weight=0)[0] < 0:
                return None, amounts
        bound, gains = self._bound(node, -duals[:-1] / max(duals[-1], _WHOLE), weight=1)
        if (slack := (bound - aim.target * self.one) // 1) < 0:
            return None, amounts
        free, gains = node.must != node.may, gains.reshape(node.must.shape)
        must, may = node.must | free & (gains > slack), node.may & ~(free & (-gains > slack))
        return replace(node, must=must, may=may).narrowed, amounts

    def _bound(self, node: Choices, suggested: Floats, weight: int) -> tuple[Fraction, Integers]:
        """An upper bound on `weight` times the aim's sum, and what holding each pair adds to that bound."""
        rounded = np.array([*map(round, (np.nan_to_num(suggested) * _PRECISION).tolist())], dtype=object)
        prices = rounded * (self.one // _PRECISION * self.unit // self.units)
        prices[: len(self.capped)] = prices[: len(self.capped)].clip(0, weight * self.one)
        gains = self.values * (weight * self.one)
        np.subtract.at(gains, self.pairs, prices[self.rows] * self.sizes)
        taken = node.must.ravel() | node.may.ravel() & (gains > 0)
        ends = np.where(prices > 0, self.most, self.least)
        return gains[taken].sum() + (prices * ends)[
            ::-1
        ].sum(), gains  # the caps are fractions: last is faster

    def _program(self, parts: list[float]) -> Program:
        """It finds how far the target can be raised, if each cap rises by its agent's part of that.

        So it gives the highest level, whatever level is aimed at. The last row is the aim's sum. There is a
        column for each pair, for what each capped agent has beyond her cap, and for the rise and the fall.
        """
        aim, capped, last = self.aim(), range(len(parts)), len(self.units)
        self.most[capped] = [aim.caps[agent] for agent in self.capped]
        least, most = ([*map(_float, ends / self.units)] for ends in (self.least, self.most))
        least[: len(parts)] = [-np.inf] * len(parts)
        program = Program(
            [*least, _float(aim.target / self.unit)], [*most, np.inf], self.effort, network=True
        )
        pairs = np.append(self.pairs, np.arange(len(self.values)))
        rows, order = np.append(self.rows, [last] * len(self.values)), pairs.argsort(kind="stable")
        entries = np.append(self.sizes / self.units[self.rows], self.values / self.unit).astype(float)
        program.add_columns(np.bincount(pairs), rows[order], entries[order], 0, 1)
        program.add([[row, last] for row in capped], entries=-1)
        for sign in (-1, 1):
            program.add([[*capped, last]], entries=[sign * part for part in (*parts, 1)], cost=sign)
        return program


def _unit(sizes: Integers) -> int:
    return 1 << max(0, int(abs(sizes).max(initial=0)).bit_length() - _FLOAT_BITS)


def _float(number: Fraction | float) -> float:
    """Far beyond any scaled row, the exact size no longer matters."""
    return float(max(-(10**15), min(number, 10**15)))
