"""A mixed-integer program for the goods of some agents, while the others keep theirs. HiGHS only suggests."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import highspy
import numpy as np

from certify.checker.rules import Goods
from certify.model.effort import Effort
from certify.model.instance import Bundles, Floats, Indices
from certify.pricing.highs import quiet_solver, work_left
from certify.welfare.aims import Nash, WorstRatio
from certify.welfare.holdings import Flags, Holdings

_GAP = 1e-3
"""HiGHS stops so near its bound: in the ratio, or in the geometric mean."""
_OPTIONS = {
    "mip_max_nodes": 100,
    "mip_allow_restart": False,
    "mip_pscost_minreliable": 0,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
}
"""No strong branching, restart or search within the search: their work could not be counted or stopped."""
_PIVOT_WORK = 40
_CHOICES_IN_A_UNIT = 50
_START_PIVOTS = 200
_ROUND_PIVOTS = 50
"""Work is counted in pivots, which cost more in a larger program. A start and a round count as so many."""
_STEP = 1.12
_STEPS = 6
"""The logarithm is followed closely for so many such steps each way from her value, then roughly."""


class Program:
    """`pairs` says which agents may get which goods. Whoever has none keeps her bundle."""

    def __init__(self, holdings: Holdings, group: Indices, pairs: Flags) -> None:
        terms = holdings.terms
        self.holdings, self.group = holdings, group
        self.highs = quiet_solver(**_OPTIONS)
        others = holdings.used - holdings.has[group].sum(axis=0)
        self.members, self.goods = np.nonzero(pairs & (others < terms.most_copies))
        self.scores = terms.scores[group[self.members], self.goods]
        self.start: list[Floats] = []
        self.choices = self._columns(holdings.has[group[self.members], self.goods], 0, 1, whole=True)
        self._rows(self.members, self.choices, 1, terms.least_load[group], terms.most_load[group])
        self._rows(self.goods, self.choices, 1, terms.least_copies - others, terms.most_copies - others)
        for clique in _cliques(terms.rivals):
            among = np.isin(self.goods, clique)
            self._rows(self.members[among], self.choices[among], 1, 0, np.ones(len(group)))

    def feasible(self, effort: Effort) -> Bundles | None:
        self.start = []
        return self._solve(effort)

    def worst_ratio(self, aim: WorstRatio, effort: Effort) -> Bundles | None:
        stretch = aim.stretch[self.group]
        counted = stretch > 0
        worst = self._columns([(self._now() * stretch)[counted].min()], 0, np.inf, cost=1)
        self._per_agent(
            self.scores * stretch[self.members],
            np.arange(len(counted)),
            worst.repeat(len(counted)),
            -counted.astype(float),
        )
        self.highs.setOptionValue("mip_rel_gap", _GAP)
        return self._solve(effort)

    def most_served(self, aim: Nash, effort: Effort) -> Bundles | None:
        """As many agents as possible have something of value."""
        self._served(aim, 0, np.ones(len(self.group)))
        self.highs.setOptionValue("mip_rel_gap", 0.0)
        return self._solve(effort)

    def nash(self, aim: Nash, effort: Effort) -> Bundles | None:
        """As many as now have something of value, with the greatest sum of logarithms, followed by chords."""
        now = self._now()
        corners = [self._corners(member, score) for member, score in enumerate(now.tolist())]
        lowest = np.array([points[0] for points in corners])
        served = self._served(aim, int((now > 0).sum()), np.log(lowest) + aim.log_tops[self.group])
        owners = np.repeat(np.arange(len(now)), [len(points) - 1 for points in corners])
        lows, highs = (np.concatenate([p[side] for p in corners]) for side in (slice(-1), slice(1, None)))
        slopes = np.log(highs / lows) / (highs - lows)
        chords = self._columns(np.clip(now[owners], lows, highs) - lows, 0, highs - lows, cost=slopes)
        self._per_agent(
            self.scores,
            np.concatenate([np.arange(len(now)), owners]),
            np.concatenate([served, chords]),
            -np.concatenate([lowest, np.ones(len(chords))]),
        )
        self.highs.setOptionValue("mip_rel_gap", 0.0)
        self.highs.setOptionValue("mip_abs_gap", _GAP * len(now))
        return self._solve(effort)

    def _served(self, aim: Nash, least: int, cost: Floats) -> Indices:
        """Floors, and a column for each agent that is 1 only if she has something of value."""
        count, tops = len(self.group), self.holdings.terms.tops
        floors = [max(0, 2 * aim.floors[a] - 1) / (2 * tops[a] or 1) for a in self.group.tolist()]
        self._rows(self.members, self.choices, self.scores, np.array(floors), np.inf)
        served = self._columns(self._now() > 0, 0, 1, cost=cost, whole=True)
        self._per_agent(np.sign(self.scores), np.arange(count), served, -np.ones(count))
        self._rows(np.zeros(count, dtype=np.intp), served, 1, np.array([least]), np.inf)
        return served

    def _corners(self, member: int, now: float) -> Floats:
        """Scores at which the chords meet the logarithm. Each is that of a whole number of units."""
        terms, agent = self.holdings.terms, int(self.group[member])
        scores = np.sort(self.scores[(self.members == member) & (self.scores > 0)])
        if not len(scores):
            return np.ones(1)
        low, high = max(scores[0], 1e-6), scores[-terms.most_load[agent] :].sum()
        near = now * _STEP ** np.arange(-_STEPS, _STEPS + 1.0)
        points = np.concatenate([near, low * 2 ** np.arange(1 + math.log2(max(high / low, 1))), [high]])
        unit = max(1 / terms.tops[agent], 1e-9)
        return np.unique(np.round(np.clip(points, low, max(low, high)) / unit) * unit)

    def _now(self) -> Floats:
        tops, worth = self.holdings.terms.tops, self.holdings.worth
        return np.array([worth[agent] / (tops[agent] or 1) for agent in self.group.tolist()])

    def _per_agent(self, of_choices: Floats, members: Indices, columns: Indices, factors: Floats) -> None:
        """For each agent: her choices and these further columns, times their factors, add up to 0 or more."""
        self._rows(
            np.concatenate([self.members, members]),
            np.concatenate([self.choices, columns]),
            np.concatenate([of_choices, factors]),
            np.zeros(len(self.group)),
            np.inf,
        )

    def _columns(self, start: Any, low: Any, high: Any, cost: Any = 0, whole: bool = False) -> Indices:
        self.start.append(np.asarray(start, dtype=float))
        count, first = len(start), self.highs.getNumCol()
        columns = np.arange(first, first + count, dtype=np.int32)
        low, high, cost = (np.broadcast_to(side, count).astype(float) for side in (low, high, cost))
        self.highs.addVars(count, low, high)
        self.highs.changeColsCost(count, columns, -cost)
        self.highs.changeColsIntegrality(count, columns, np.full(count, whole, dtype=np.uint8))
        return columns

    def _rows(self, rows: Indices, columns: Indices, factors: Any, low: Any, high: Any) -> None:
        low, high = (side.astype(float) for side in np.broadcast_arrays(low, high))
        order = np.argsort(rows, kind="stable")
        starts = np.searchsorted(rows[order], np.arange(len(low))).astype(np.int32)
        factors = np.broadcast_to(factors, len(rows)).astype(float)[order]
        self.highs.addRows(len(low), low, high, len(rows), starts, columns[order].astype(np.int32), factors)

    def _solve(self, effort: Effort) -> Bundles | None:
        """Everyone's bundles, which the caller has yet to confirm."""
        highs, pivot = self.highs, _PIVOT_WORK + len(self.choices) // _CHOICES_IN_A_UNIT
        if effort.seconds_left is not None:
            highs.setOptionValue("time_limit", effort.seconds_left)
        if self.start:
            start = np.concatenate(self.start)
            highs.setSolution(len(start), np.arange(len(start), dtype=np.int32), start)
        effort.spend(_START_PIVOTS * pivot)
        left, asked = work_left(effort), 0

        def poll(event: Any) -> None:
            """HiGHS asks between its rounds, at the same points in every run, whether to go on."""
            nonlocal asked
            asked += 1
            if left is not None and asked * _ROUND_PIVOTS * pivot > left:
                event.interrupt()

        highs.cbMipInterrupt.subscribe(poll)
        highs.run()
        info = highs.getInfo()
        effort.spend(max(info.simplex_iteration_count, asked * _ROUND_PIVOTS) * pivot)
        if info.primal_solution_status != highspy.kSolutionStatusFeasible:
            return None
        chosen = np.array(highs.getSolution().col_value)[self.choices] > 0.5
        bundles = list(self.holdings.bundles)
        for member, agent in enumerate(self.group.tolist()):
            bundles[agent] = tuple(self.goods[chosen & (self.members == member)].tolist())
        return tuple(bundles)


def _cliques(rivals: Mapping[int, Goods]) -> Iterator[list[int]]:
    """Sets of goods that all clash with each other, like the courses of one hour. They cover all clashes."""
    uncovered = {good: set(others) for good, others in rivals.items()}
    for good in sorted(rivals):
        while uncovered[good]:
            clique = [good, min(uncovered[good])]
            common = rivals[good] & rivals[clique[1]]
            while common:
                clique.append(min(common))
                common &= rivals[clique[-1]]
            for member in clique:
                uncovered[member].difference_update(clique)
            yield clique
