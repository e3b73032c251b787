"""HiGHS, held to an effort. It works in floats, so whatever it returns is only a suggestion."""

from collections.abc import Sequence
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from certify.model.effort import Effort
from certify.model.instance import Floats

_START_WORK = 300
_CALL_WORK = 200
_ENTRIES_IN_A_UNIT = 150
"""A pivot costs one unit of work for so many entries of the matrix, and one for so many rows."""
_ROWS_IN_A_UNIT = 12
_MOST_STEPS = 2**31 - 1
_LARGE = 15_000
"""A program with more entries than this."""


def quiet_solver(**options: object) -> Any:
    import highspy  # on first use, which keeps the start of a small run quick

    solver: Any = highspy.Highs()
    for option, setting in {"output_flag": False, **options}.items():
        solver.setOptionValue(option, setting)
    return solver


def is_optimal(solver: Any) -> bool:
    return bool(solver.getModelStatus().name == "kOptimal")


class Program:
    """A linear program to minimise. Its rows are fixed, and its columns are 0 or more."""

    def __init__(self, least: ArrayLike, most: ArrayLike, effort: Effort) -> None:
        self.solver = quiet_solver(presolve="off", solver="simplex")
        lower, upper = np.asarray(least, dtype=np.float64), np.asarray(most, dtype=np.float64)
        self.rows, self.entries = len(lower), 0
        nothing = np.zeros(0, dtype=np.int32)
        self.solver.addRows(self.rows, lower, upper, 0, nothing, nothing, np.zeros(0))
        effort.spend(_START_WORK + self.rows)

    def configure(self, **options: object) -> None:
        for option, setting in options.items():
            self.solver.setOptionValue(option, setting)

    def add(
        self,
        rows: Sequence[Sequence[int]],
        entries: ArrayLike | None = None,
        cost: float = 0.0,
        most: float = np.inf,
    ) -> None:
        """Add a column for each list of rows. `entries` runs through all the lists, and defaults to ones."""
        if count := len(rows):
            starts = np.cumsum([0, *map(len, rows[:-1])], dtype=np.int32)
            places = np.fromiter(chain.from_iterable(rows), dtype=np.int32)
            numbers = np.ones(len(places)) if entries is None else np.asarray(entries, dtype=np.float64)
            bounds = np.zeros(count), np.full(count, most)
            self.solver.addCols(count, np.full(count, cost), *bounds, len(places), starts, places, numbers)
            self.entries += len(places)

    def solve(self, effort: Effort) -> bool:
        """Whether the simplex method reached the optimum. Only a time limit lets the clock stop it."""
        pivot = 3 + self.rows // _ROWS_IN_A_UNIT + self.entries // _ENTRIES_IN_A_UNIT
        return self._run("simplex", pivot, effort)

    def approach(self, effort: Effort) -> None:
        """Get near the optimum. On a large program the interior point method does that much sooner."""
        if self.entries <= _LARGE:
            self.solve(effort)
        else:
            self.configure(solver="ipm", run_crossover="off", ipm_optimality_tolerance=1e-5)
            self._run("ipm", self.entries // 3, effort)

    def _run(self, method: str, step: int, effort: Effort) -> bool:
        work, seconds = work_left(effort), effort.seconds_left
        steps = _MOST_STEPS if work is None else min(_MOST_STEPS, 1 + work // step)
        self.configure(**{f"{method}_iteration_limit": steps})
        self.configure(time_limit=np.inf if seconds is None else self.solver.getRunTime() + seconds)
        self.solver.run()
        taken = max(0, getattr(self.solver.getInfo(), f"{method}_iteration_count"))
        effort.spend(_CALL_WORK + self.entries // 4 + taken * step)
        return is_optimal(self.solver)

    def solution(self) -> tuple[Floats, Floats]:
        """The columns' amounts and the rows' duals. A dual is positive where its row's least binds."""
        found = self.solver.getSolution()
        duals = np.array(found.row_dual) if len(found.row_dual) == self.rows else np.zeros(self.rows)
        return np.array(found.col_value), np.where(np.isfinite(duals), duals, 0.0)


def work_left(effort: Effort) -> int | None:
    """The least work that this effort or one above it has left."""
    above = None if effort.parent is None else work_left(effort.parent)
    return min((max(0, work) for work in (effort.work, above) if work is not None), default=None)
