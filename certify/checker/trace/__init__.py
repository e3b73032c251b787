"""The trace: the run was the algorithm that it names, and its ranks became the goods that it lists."""

from collections.abc import Callable, Collection
from typing import Protocol

from ..fields import Json, choice, number, record
from ..instance import read_allocation
from ..outcomes import compare, require, require_equal
from ..verdict import Checked
from . import seven_ninths, ten_thirteenths
from .board import Board, Ranks
from .picking import check_picking


class Algorithm(Protocol):
    """A module with the keys that its traces add, and a check that returns each served agent's ranks."""

    @property
    def KEYS(self) -> Collection[str]: ...

    @property
    def check_run(self) -> Callable[[Board, dict[str, Json]], dict[int, Ranks]]: ...


ALGORITHMS: dict[str, Algorithm] = {"10/13": ten_thirteenths, "7/9": seven_ninths}
_KEYS = ("algorithm", "alpha", "basis", "thresholds", "unserved", "allocation")


def check_trace(checked: Checked, given: Json) -> None:
    instance = checked.instance
    any_keys = [key for algorithm in ALGORITHMS.values() for key in algorithm.KEYS]
    name = choice(record(given, "trace", _KEYS, any_keys)["algorithm"], "trace.algorithm", ALGORITHMS)
    trace = record(given, "trace", (*_KEYS, *ALGORITHMS[name].KEYS))
    board = _board(checked, trace)
    bundles = ALGORITHMS[name].check_run(board, trace)
    unserved = [board.names[agent] for agent in board.agents if agent not in bundles]
    require_equal("trace.unserved", "unserved agents", unserved, trace["unserved"])
    check_picking(board, bundles, read_allocation(instance, trace["allocation"], "trace.allocation"))
    given_out = sum(map(len, checked.bundles))
    require(
        given_out == len(instance.goods), "allocation", "leftovers", "every good given", f"{given_out} goods"
    )


def _board(checked: Checked, trace: dict[str, Json]) -> Board:
    instance = checked.instance
    alpha = number(trace["alpha"], "trace.alpha")
    compare("trace.alpha", "range", alpha, ">", 0)
    basis = choice(trace["basis"], "trace.basis", ("witnessed", "unwitnessed"))
    given = record(trace["thresholds"], "trace.thresholds", instance.agents)
    thresholds, witnessed = [], []
    for name, agent in instance.agents.items():
        step, lower = f"threshold of {name!r}", checked.lowers[agent]
        threshold = number(given[name], step)
        compare(step, "positive threshold", threshold, ">" if checked.uppers[agent] else ">=", 0)
        if basis == "witnessed":
            compare(step, "witnessed threshold", threshold, "<=", lower)
        thresholds.append(threshold / instance.units[agent])
        witnessed.append(threshold <= lower)
    require(basis == "witnessed" or not all(witnessed), "trace.basis", "basis", "witnessed", basis)
    return Board(instance, alpha, thresholds, witnessed)
