"""HiGHS, held to an effort. It works in floats, so whatever it returns is only a suggestion."""

import threading
from collections.abc import Callable, Collection, Sequence
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from certify.model.effort import Effort
from certify.model.instance import Floats, Indices

_START_WORK = 300
_CALL_WORK = 200
_ENTRIES_IN_A_UNIT = 150
"""A pivot costs one unit of work for so many entries of the matrix, and one for so many rows."""
_ROWS_IN_A_UNIT = 12
_ROUND_PIVOTS = 50
"""A round of cuts, or a node of branch and bound, counts as at least so many pivots."""
_MOST_STEPS = 2**31 - 1
_LARGE = 15_000
"""A program with more entries than this can take seconds, so Ctrl-C must be able to stop it."""
_BRANCHING = {
    "mip_max_nodes": 200,
    "mip_allow_restart": False,
    "mip_detect_symmetry": False,
    "mip_pscost_minreliable": 0,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
}
"""No strong branching, restart or search within the search: their work could not be counted or stopped."""


def quiet_solver(**options: object) -> Any:
    """A solver with one thread, since a pool of them makes a forked child hang. Presolve is off, since it
    heeds neither the clock nor Ctrl-C."""
    import highspy  # on first use, which keeps the start of a small run quick

    solver: Any = highspy.Highs()
    for option, setting in {"output_flag": False, "threads": 1, "presolve": "off", **options}.items():
        solver.setOptionValue(option, setting)
    if solver.run().name == "kError":  # the caller has started HiGHS's pool already, and it cannot shrink
        solver.setOptionValue("threads", 0)
    return solver


def is_optimal(solver: Any) -> bool:
    return bool(solver.getModelStatus().name == "kOptimal")


class Program:
    """A linear program to minimise. Its rows are fixed, and its columns are 0 or more."""

    def __init__(self, least: ArrayLike, most: ArrayLike, effort: Effort, *, network: bool = False) -> None:
        """A pivot is ten times as cheap in a program that is nearly a `network`."""
        self.thrift = 10 if network else 1
        self.solver = quiet_solver(solver="simplex")
        lower, upper = np.asarray(least, dtype=np.float64), np.asarray(most, dtype=np.float64)
        self.rows, self.entries = len(lower), 0
        nothing = np.zeros(0, dtype=np.int32)
        self.solver.addRows(self.rows, lower, upper, 0, nothing, nothing, np.zeros(0))
        effort.spend(_START_WORK + self.rows)

    def configure(self, **options: object) -> None:
        for option, setting in options.items():
            self.solver.setOptionValue(option, setting)

    def add(self, rows: Sequence[Collection[int]], entries: ArrayLike = 1, cost: float = 0.0) -> None:
        """Add a column for each list of rows. `entries` runs through all the lists."""
        places = np.fromiter(chain.from_iterable(rows), dtype=np.int32)
        self.add_columns(np.array([*map(len, rows)], dtype=np.int32), places, entries, cost, np.inf)

    def add_columns(
        self, sizes: Indices, places: Indices, entries: ArrayLike, cost: ArrayLike, most: ArrayLike
    ) -> Indices:
        """Each new column has the next `sizes` entries, in the rows at `places`. Returns the columns."""
        count, first = len(sizes), self.solver.getNumCol()
        if count:
            costs, mosts = (np.full(count, side, dtype=np.float64) for side in (cost, most))
            starts, numbers = sizes.cumsum() - sizes, np.full(len(places), entries, dtype=np.float64)
            matrix = starts.astype(np.int32), places.astype(np.int32), numbers
            self.solver.addCols(count, costs, np.zeros(count), mosts, len(places), *matrix)
            self.entries += len(places)
        return np.arange(first, first + count, dtype=np.int32)

    def go_on(self) -> None:
        """From now on use the primal simplex, which keeps the last basis as columns are added."""
        self.configure(simplex_strategy=4)

    def reprice(self, columns: Indices, costs: ArrayLike) -> None:
        self.solver.changeColsCost(len(columns), columns, np.asarray(costs, dtype=np.float64))

    def solve(self, effort: Effort) -> bool:
        """Whether the simplex method reached the optimum. Only a time limit lets the clock stop it."""
        step, work = (self._pivot - 3) // self.thrift + 3, effort.work_left
        steps = _MOST_STEPS if work is None else min(_MOST_STEPS, 1 + work // step)
        self.configure(simplex_iteration_limit=steps)
        self._run(effort, self.solver.cbSimplexInterrupt if self.entries > _LARGE else None)
        taken = max(0, self.solver.getInfo().simplex_iteration_count)
        effort.spend(_CALL_WORK + self.entries // 4 + taken * step)
        return is_optimal(self.solver)

    def solve_whole(self, columns: Indices, start: Floats | None, gap: float, effort: Effort) -> bool:
        """Whether a solution was found in which these columns are whole. It is sought to within `gap` of the
        best cost, beginning from their values in `start`."""
        solver, pivot, rounds = self.solver, 4 * self._pivot + 30, 0
        solver.changeColsIntegrality(len(columns), columns, np.ones(len(columns), dtype=np.uint8))
        self.configure(solver="choose", mip_rel_gap=0.0, mip_abs_gap=gap, **_BRANCHING)
        if start is not None:
            solver.setSolution(len(columns), columns, start)
        effort.spend(4 * _ROUND_PIVOTS * pivot)
        work = effort.work_left

        def spent() -> bool:
            """HiGHS asks between its rounds, at the same points in every run."""
            nonlocal rounds
            rounds += 1
            return work is not None and rounds * _ROUND_PIVOTS * pivot > work

        self._run(effort, solver.cbMipInterrupt, spent)
        info = solver.getInfo()
        effort.spend(max(info.simplex_iteration_count, rounds * _ROUND_PIVOTS) * pivot)
        return bool(info.primal_solution_status == 2)  # feasible

    def solution(self) -> tuple[Floats, Floats]:
        """The columns' amounts and the rows' duals. A dual is positive where its row's least binds."""
        found = self.solver.getSolution()
        duals = np.array(found.row_dual) if len(found.row_dual) == self.rows else np.zeros(self.rows)
        return np.array(found.col_value), np.where(np.isfinite(duals), duals, 0.0)

    @property
    def _pivot(self) -> int:
        return 3 + self.rows // _ROWS_IN_A_UNIT + self.entries // _ENTRIES_IN_A_UNIT

    def _run(self, effort: Effort, hook: Any, spent: Callable[[], bool] = bool) -> None:
        """With a `hook` through which HiGHS asks whether to go on, it runs in a thread while this one waits.

        Ctrl-C would otherwise be raised inside the hook, where HiGHS swallows it.
        """
        seconds = effort.seconds_left
        self.configure(time_limit=np.inf if seconds is None else self.solver.getRunTime() + seconds)
        if hook is None:
            self.solver.run()
            return
        stop, done = threading.Event(), threading.Event()

        def work() -> None:
            try:
                self.solver.run()
            finally:
                done.set()

        hook.subscribe(lambda event: event.interrupt(spent() or stop.is_set()))
        thread = threading.Thread(target=work)
        try:
            thread.start()
            while not done.wait(0.2):  # which wakes for Ctrl-C on every platform
                pass
        finally:
            stop.set()
            done.wait(None if thread.ident else 0)
            hook.clear()
