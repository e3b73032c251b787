"""The bag fillings of Case 1 (algo:1) and Case 2 (algo:N2)."""

from ..fields import Json, array, integer, integers, record
from ..outcomes import Rejected, require, require_equal
from .board import Board, Ranks
from .reductions import Gift, check_priority, serve


def check_bags(
    board: Board, given: Json, case: int, goods: Ranks, waiting: dict[int, None], prioritised: set[int]
) -> list[Gift]:
    """The bags that found an agent. A bag that found none, with every good added, ends the run."""
    n = len(waiting)
    turns = range(n, 0, -1) if case == 1 else range(1, n + 1)
    reserved = set(goods[3 * n : 4 * n] if case == 1 else ())
    tail = set(goods[(4 if case == 1 else 2) * n :])
    bags = array(given, "trace.bags")
    gifts: list[Gift] = []
    for k, entry in zip(turns, bags, strict=False):
        step = f"bag {k}"
        bag = record(entry, step, ("bag", "start", "added", "agent"))
        require_equal(step, "order of bags", k, integer(bag["bag"], step, 1, n))
        start = [goods[k - 1], goods[n + k - 1], *([goods[3 * n - k]] if case == 1 else [])]
        require_equal(step, "first goods", start, integers(bag["start"], f"{step}, start", 1, goods[-1]))
        added = integers(bag["added"], f"{step}, added", 1, goods[-1])
        for rank in added:
            _take(step, rank, goods[3 * n + k - 1], reserved, tail)
        refused = start + added if bag["agent"] is None else start + added[:-1] if added else []
        for agent in board.accepting(refused, waiting):
            raise Rejected(step, "filled too long", f"nobody to accept {refused}", repr(board.names[agent]))
        if bag["agent"] is None:
            require_equal(step, "goods left at a failure", 0, len(reserved) + len(tail))
            require_equal("trace.bags", "number of bags", len(gifts) + 1, len(bags))
            return gifts
        gifts.append(Gift("bag", start + added, serve(board, step, bag["agent"], start + added, waiting)))
        check_priority(board, step, gifts[-1], waiting, prioritised)
    require_equal("trace.bags", "number of bags", n, len(bags))
    return gifts


def _take(step: str, rank: int, own: int, reserved: set[int], tail: set[int]) -> None:
    """The bag's own good if it remains, else any good of the tail, else the best that remains.

    Case 2 reserves no goods, so there any remaining good will do.
    """
    if own in reserved:
        require_equal(step, "own good first", own, rank)
    elif tail:
        require(rank in tail, step, "tail good", "a remaining good of the tail", rank)
    else:
        require_equal(step, "best remaining good", min(reserved, default="none left"), rank)
    reserved.discard(rank)
    tail.discard(rank)
