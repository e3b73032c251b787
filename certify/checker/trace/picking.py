"""The picking sequence of Barman and Krishnamurthy, which turns ranks into real goods."""

from ..outcomes import require_equal
from .board import Board, Ranks


def check_picking(board: Board, bundles: dict[int, Ranks], picked: list[list[int]]) -> None:
    """Rank by rank, its holder takes her best remaining good, and the first in input order on a tie."""
    remaining = [True] * board.size
    expected: list[list[int]] = [[] for _ in picked]
    goods = list(range(board.size))
    rows = board.instance.rows
    wishes = {agent: iter(sorted(goods, key=rows[agent].__getitem__, reverse=True)) for agent in bundles}
    for rank, agent in sorted((rank, agent) for agent, ranks in bundles.items() for rank in ranks):
        if rank <= board.size:
            good = next(filter(remaining.__getitem__, wishes[agent]))
            remaining[good] = False
            expected[agent].append(good)
    names = list(board.instance.goods)
    for name, should, found in zip(board.names, expected, picked, strict=True):
        require_equal(
            f"trace.allocation of {name!r}",
            "picking sequence",
            [names[good] for good in sorted(should)],
            [names[good] for good in sorted(found)],
        )
