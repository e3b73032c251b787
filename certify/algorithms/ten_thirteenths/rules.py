"""The seven reduction rules, with their dynamic indices (def:red)."""

from bisect import bisect_left
from collections.abc import Sequence
from typing import NamedTuple

from certify.algorithms.board import Agents, Board, Ranks

PRIMARY = ("R0", "R1", "R2", "R~1")
SECONDARY = ("R1", "R2", "R3", "R4", "R~2")


class Bundle(NamedTuple):
    rule: str
    ranks: Ranks


class Choice(NamedTuple):
    """The best bundle that a `free` agent accepts, if any, and the better ones that all of them refuse.

    Values fall along the ranks, so refusing these few bundles means refusing every better one.
    """

    taken: Bundle | None
    refused: tuple[Bundle, ...]
    free: Agents


def pattern(rule: str, agents: int) -> tuple[range, int]:
    """A rule's static positions and its first dynamic one, counted from 0 among the remaining goods."""
    if rule == "R~1":
        return range(1), 2 * agents
    if rule == "R~2":
        return range(1), 1
    k = int(rule[1])
    return range(k * (agents - 1), k * agents), k * agents


def widest(board: Board, rule: str, goods: Sequence[int], agents: int, free: Agents) -> Choice:
    """The rule's bundle with the largest dynamic index that some free agent accepts."""
    positions, start = pattern(rule, agents)
    static = tuple(goods[position] for position in positions)
    base = board.worth(static)

    def refused(index: int) -> bool:
        return not board.satisfied(base + board.columns[min(goods[index], board.goods)], free).any()

    stop = start if refused(start) else bisect_left(range(len(goods)), True, lo=start + 1, key=refused)
    taken = Bundle(rule, (*static, goods[stop - 1])) if stop > start else None
    return Choice(taken, (Bundle(rule, (*static, goods[stop])),) if stop < len(goods) else (), free)


def choose(board: Board, rules: Sequence[str], goods: Sequence[int], agents: int, free: Agents) -> Choice:
    """The applicable rule of highest priority, at its largest index."""
    refused: tuple[Bundle, ...] = ()
    for rule in rules if agents else ():
        choice = widest(board, rule, goods, agents, free)
        refused += choice.refused
        if choice.taken:
            return Choice(choice.taken, refused, free)
    return Choice(None, refused, free)
