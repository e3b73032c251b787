"""A counterexample is believed only after code that knows nothing of z3 has confirmed it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from certify.allocator.run import Run
from certify.effort import Effort
from certify.errors import InternalError
from certify.instance import Integers, integer_matrix
from certify.shares.quick import quick_shares
from certify.shares.solver import tighten
from certify.smt.cell import Cell

Allocator = Callable[[Integers, Sequence[int], Fraction], Run]


@dataclass(frozen=True)
class Counterexample:
    """Descending rows, thresholds within the exact `shares`, and who the algorithm leaves `unserved`.

    `unserved` is None where no allocation at all gives everyone alpha times her threshold.
    """

    alpha: Fraction
    rows: list[list[int]]
    thresholds: list[int]
    shares: list[int]
    unserved: tuple[int, ...] | None

    def csv(self) -> bytes:
        header = ["agent", *(f"g{good + 1}" for good in range(len(self.rows[0])))]
        lines = [header, *([f"a{agent + 1}", *map(str, row)] for agent, row in enumerate(self.rows))]
        return "".join(",".join(line) + "\n" for line in lines).encode()


def confirm(cell: Cell, alpha: Fraction, agents: int, run: Allocator | None) -> Counterexample:
    """Take a small point of the cell, and replay it on `run`, or on all allocations if that is None."""
    rows, thresholds = cell.whole_numbers(alpha)
    sitting_out = agents - len(rows)
    rows += [[0] * cell.goods for _ in range(sitting_out)]
    thresholds += [0] * sitting_out
    descending = integer_matrix(rows)
    shares = [
        tighten(row, agents, share, Effort()).lower
        for row, share in zip(descending, quick_shares(descending, agents), strict=True)
    ]
    claim = f"z3's counterexample at alpha {alpha}, rows {rows} with thresholds {thresholds},"
    if any(threshold > share for threshold, share in zip(thresholds, shares, strict=True)):
        raise InternalError(f"{claim} has a threshold above its share; the shares are {shares}")
    unserved = None if run is None else run(descending, thresholds, alpha).unserved
    if unserved == ():
        raise InternalError(f"{claim} does not make the real allocator fail")
    if run is None and _all_can_be_served(rows, [alpha * threshold for threshold in thresholds]):
        raise InternalError(f"{claim} has an allocation that serves everyone")
    return Counterexample(alpha, rows, thresholds, shares, unserved)


def _all_can_be_served(rows: list[list[int]], needs: list[Fraction]) -> bool:
    """Follow what each agent still lacks, over every way of giving out each good."""
    lacks = {tuple(-(-need // 1) for need in needs)}
    for column in zip(*rows, strict=True):
        lacks = {
            (*lack[:i], max(0, lack[i] - value), *lack[i + 1 :])
            for lack in lacks
            for i, value in enumerate(column)
        }
    return (0,) * len(rows) in lacks
