"""The program in which some agents get goods under the rules, for any aim."""

import math
from collections.abc import Iterator, Mapping

import numpy as np
from numpy.typing import ArrayLike

from certify.checker.rules import Goods
from certify.engine.state.aims import SERVED, Leximin, Nash, Total, Welfare
from certify.engine.state.holdings import Holdings
from certify.model.effort import Effort
from certify.model.instance import Floats, Indices
from certify.model.problem import Flags
from certify.pricing.highs import Program

_GAP = 1e-3
"""HiGHS stops so near its bound: in the ratio, or in the geometric mean. The rest takes far longer."""
_CHORD = 1.12
"""Near her present value, a chord of the logarithm spans this factor. Further off, it spans a factor of 2."""
_MOST_CURVED = 1_000
"""For more agents and tallies, chords make the program ten times as slow as a flow, so tangents serve."""
_TRUSTED = 0.9
"""With tangents under quotas, nobody's value falls below this part, as climbing could seldom make it up."""
_MOST_ENTRIES = 40_000
"""Past this, HiGHS takes seconds between two looks at the clock, so it is not asked for whole numbers."""
_HIGHEST_SCORE = 1e6
"""A good counts as at most so many yardsticks, which keeps the floats in range."""


class Assignment:
    """There is a column for each pair that is added: how much of that good that member of the `group` gets.

    Each member has a row for her score, one for her load, and one for her goods of value. Each good has a row
    for its copies, and so has each tally that a member can add to. The other agents keep what they have.
    """

    def __init__(self, holdings: Holdings, group: Indices, effort: Effort) -> None:
        self.holdings, self.group, self.aim, self.effort = holdings, group, holdings.aim, effort
        self.members = self.goods = self.columns = np.zeros(0, dtype=np.intp)
        tallies = holdings.problem.tallies
        self.tallies = np.setdiff1d(tallies.index[:, group], [tallies.none])
        nash = isinstance(self.aim, Nash)
        exact = isinstance(self.aim, Total) or (nash and holdings.problem.one_each)
        self.tangent = (
            nash
            and not exact
            and len(group) + len(self.tallies) > _MOST_CURVED
            and bool(holdings.scores.all())
        )
        """Whether each logarithm is replaced by its tangent at her present value."""
        self.linear = exact or self.tangent
        """Whether the aim is a sum over pairs. With one good each, Nash welfare is."""
        self.logarithmic = nash and not self.linear
        self.bonus_weight = 4 * SERVED if nash else float(len(holdings.goods))

    def relaxed(self, kept: Flags | None = None, cliques: list[list[int]] | None = None) -> Program:
        """The rows, and the columns that make up the aim. The members' `kept` pairs stay as they are."""
        holdings, problem, group, count = self.holdings, self.holdings.problem, self.group, len(self.group)
        kept = np.zeros((count, 1), dtype=bool) if kept is None else kept
        self.cliques = cliques or []
        others = holdings.used - (holdings.has[group] & ~kept).sum(axis=0)
        self.base = (self.aim.scores[group] * kept).sum(axis=1) if kept.any() else np.zeros(count)
        self.base += [
            self.aim.score(a, problem.base[a]) if problem.base[a] and self.aim.yardsticks[a] else 0
            for a in group
        ]
        self.floors, loads = self._floors(), kept.sum(axis=1)
        room = [1 - kept[:, clique].sum(axis=1) if kept.any() else np.ones(count) for clique in self.cliques]
        least = [self.floors - self.base, problem.least_load[group] - loads, -1.0 * (self.base > 0)]
        most = [np.full(count, np.inf), problem.most_load[group] - loads, np.full(count, np.inf)]
        tallies, (members, goods) = problem.tallies, np.nonzero(holdings.has[group] & ~kept)
        low, high = tallies.ranges(holdings.sums - tallies.sums(group[members], goods), self.tallies)
        least += [problem.least_copies - others, low, np.zeros(count * len(room))]
        most += [problem.most_copies - others, high, *room]
        self.program = Program(np.concatenate(least), np.concatenate(most), self.effort, network=True)
        if isinstance(self.aim, Leximin):  # the worst score
            counted = np.flatnonzero(np.isfinite(holdings.scores[group]))
            self.program.add_columns(np.array([len(counted)]), counted, -1, -count, _HIGHEST_SCORE)
        elif isinstance(self.aim, Nash) and self.logarithmic:
            self._add_logarithms(self.aim)
        return self.program

    def _floors(self) -> Floats:
        """Each is half a unit too low, so that rounding cannot put it out of reach.

        For the ratio, the program raises all scores above their floors alike. So for chores, no floor may
        be lower than the worst score is now.
        """
        aim, chores = self.aim, self.holdings.problem.chores
        bound = [aim.yardsticks[a] and (chores or aim.floors[a]) for a in self.group]
        floors = np.array(
            [
                aim.score(a, 2 * aim.floors[a] - 1) / 2 if b else 0.0
                for a, b in zip(self.group, bound, strict=True)
            ]
        )
        if self.tangent and len(self.tallies):
            floors = np.maximum(floors, _TRUSTED * np.nan_to_num(self.holdings.scores[self.group], posinf=0))
        if chores and isinstance(aim, Leximin):
            floors = np.maximum(floors, min(0, self.holdings.scores[self.group].min()) * (1 + 1e-6))
        return floors

    def solution(self) -> tuple[Floats, Floats]:
        """The amounts of the pairs, and the duals, with one for every tally of the problem at the end."""
        (amounts, duals), tallies = self.program.solution(), self.holdings.problem.tallies
        first, tolls = 3 * len(self.group) + self.holdings.problem.size, np.zeros(tallies.none)
        tolls[self.tallies] = duals[first : first + len(self.tallies)] / tallies.largest[self.tallies]
        return amounts[self.columns], np.append(duals[:first], tolls)

    def gains(self, members: Indices | slice, goods: Indices | slice) -> Floats:
        """What these pairs add to the aim by themselves. The bonus is clipped, for precision."""
        aim, agents = self.aim, self.group[members]
        scores = aim.scores[agents, goods]
        gains = np.zeros_like(scores)
        if aim.bonus is not None:
            gains += self.bonus_weight * aim.bonus[agents, goods].clip(-8, 8)
        agents = agents[:, None] if scores.ndim > 1 else agents
        if self.tangent:
            gains += scores * aim.weights(self.holdings.scores)[agents]
        elif isinstance(aim, Welfare) and self.linear:
            gains += aim.utility(agents, scores)
        return np.asarray(gains)

    def add(self, members: Indices, goods: Indices) -> None:
        count, size = len(self.group), self.holdings.problem.size
        agents, tallies = self.group[members], self.holdings.problem.tallies
        scores = self.aim.scores[agents, goods].clip(-_HIGHEST_SCORE, _HIGHEST_SCORE)
        pairs, ones = np.arange(len(goods)), np.ones(len(goods))
        scored = scores * (self.floors[members] != 0) if self.linear else scores
        counted = np.sign(scores) * self.logarithmic
        parts = [(pairs, members + k * count, entries) for k, entries in enumerate((scored, ones, counted))]
        parts.append((pairs, 3 * count + goods, ones))
        for index, sizes in zip(tallies.index[:, agents, goods], tallies.size[:, agents, goods], strict=True):
            parts.append(
                (
                    pairs,
                    3 * count + size + self.tallies.searchsorted(index),
                    sizes.astype(float) / tallies.largest[index],
                )
            )
        size += len(self.tallies)
        for number, clique in enumerate(self.cliques):
            among = np.flatnonzero(np.isin(goods, clique))
            parts.append((among, (3 + number) * count + size + members[among], ones[among]))
        owners, rows, entries = (np.concatenate(side) for side in zip(*parts, strict=True))
        order = (held := np.flatnonzero(abs(entries) > 1e-9))[owners[held].argsort(kind="stable")]
        sizes = np.bincount(owners[order], minlength=len(goods))
        columns = self.program.add_columns(sizes, rows[order], entries[order], -self.gains(members, goods), 1)
        self.members, self.goods = np.append(self.members, members), np.append(self.goods, goods)
        self.columns = np.append(self.columns, columns)

    def whole(self, pairs: Flags, effort: Effort, *, feasible: bool = True) -> Holdings | None:
        """About the best allocation in which only these `pairs` change. The caller has yet to confirm it.

        If the present holdings are `feasible`, the search starts from them.
        """
        holdings, has = self.holdings, self.holdings.has[self.group]
        cliques, entries = [], 4 * int(pairs.sum())
        for clique in _cliques(holdings.problem.rivals, np.asarray((pairs | has).any(axis=0))):
            cliques.append(clique)
            if (entries := entries + len(clique) * len(self.group)) > _MOST_ENTRIES:
                effort.spend(entries)
                return None
        program = self.relaxed(has & ~pairs, cliques)
        self.add(*np.nonzero(pairs))
        start = has[self.members, self.goods].astype(float) if feasible else None
        gap = 1e-9 if isinstance(self.aim, Total) else _GAP * len(self.group)
        if holdings.problem.chores and isinstance(self.aim, Leximin):  # that ratio may be far nearer 0 than 1
            gap *= min(1, abs(holdings.scores.min()))
        if not len(self.goods) or not program.solve_whole(
            self.columns, start, gap if feasible else 1e9, effort
        ):
            return None
        result = holdings.has[:-1].copy()
        result[self.group[self.members], self.goods] = self.solution()[0] > 0.5
        return Holdings(self.aim, *np.nonzero(result))

    def _add_logarithms(self, aim: Nash) -> None:
        """For each member, a column that is 1 if she has something of value, and chords of her logarithm."""
        count, owners, slopes, widths, rewards = len(self.group), [], [], [], []
        for member, agent in enumerate(self.group.tolist()):
            corners = self._corners(agent, self.floors[member])
            rises = aim.slopes[agent] * np.diff(np.log(corners)) / np.diff(corners)
            if not self.floors[member]:  # the first chord is drawn on down to 0
                rewards.append((member, float(aim.utility(agent, corners[:1])[0]) - corners[0] * rises[0]))
                corners[0] = 0
            owners += [member] * len(rises)
            slopes += rises.tolist()
            widths += np.diff(corners).tolist()
        self._add_singles(owners, slopes, widths)
        self._add_singles([2 * count + member for member, _ in rewards], [reward for _, reward in rewards], 1)

    def _add_singles(self, rows: list[int], gains: list[float], most: ArrayLike) -> None:
        """Columns that each take from one row."""
        self.program.add_columns(
            np.ones(len(rows), dtype=np.intp), np.array(rows), -1, -np.array(gains), most
        )

    def _corners(self, agent: int, floor: float) -> Floats:
        """At least two scores at which chords meet her logarithm, from the least that she can have."""
        row, now = self.aim.scores[agent], self.holdings.scores[agent]
        low = floor or max(row.min(where=row > 0, initial=1), 1e-6)
        high = max(min(row.sum(), self.holdings.problem.most_load[agent]), 2 * low)
        near = min(now, high) * _CHORD ** np.arange(-4.0, 7.0)
        points = np.concatenate([near, low * 2 ** np.arange(1 + math.log2(high / low)), [high]])
        unit = max(float(1 / (self.aim.yardsticks[agent] or 1)), 1e-6)  # her value is a whole number of units
        points = np.unique(np.round(np.clip(points, low, high) / unit) * unit)
        return np.concatenate([[low], points[(points > low * 1.001) & (points < high * 0.999)], [high]])


def _cliques(rivals: Mapping[int, Goods], among: Flags) -> Iterator[list[int]]:
    """Sets of goods that all clash with each other, like the courses of one hour. They cover all clashes."""
    kept = {good for good in rivals if among[good]}
    uncovered = {good: kept & rivals[good] for good in kept}
    for good in sorted(kept):
        while uncovered[good]:
            clique = [good, min(uncovered[good])]
            common = kept & rivals[good] & rivals[clique[1]]
            while common:
                clique.append(min(common))
                common &= rivals[clique[-1]]
            for member in clique:
                uncovered[member].difference_update(clique)
            yield clique
