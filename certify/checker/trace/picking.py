"""The picking sequence of Barman and Krishnamurthy, which turns ranks into real goods."""

from operator import itemgetter

from ..outcomes import Rejected, require_equal
from .board import Board, Ranks


def check_picking(board: Board, bundles: dict[int, Ranks], picked: list[list[int]]) -> None:
    """Rank by rank, its holder takes a good, and none that remains is better for her.

    She takes her own goods from best to worst, so it is enough that each is the best of all those that
    go before her next turn, or after her last.
    """
    rows = board.instance.rows
    holders = sorted(
        (rank, agent) for agent, ranks in bundles.items() for rank in ranks if rank <= board.size
    )
    turns: list[list[int]] = [[] for _ in picked]
    for turn, (_, agent) in enumerate(holders):
        turns[agent].append(turn)
    sequence = [0] * len(holders)
    for name, row, own, goods in zip(board.names, rows, turns, picked, strict=True):
        require_equal(f"trace.allocation of {name!r}", "one good for each rank", len(own), len(goods))
        for turn, good in zip(own, sorted(sorted(goods), key=row.__getitem__, reverse=True), strict=True):
            sequence[turn] = good
    sequence += sorted(set(range(board.size)) - set(sequence))
    if len(sequence) < 2:  # there was no choice
        return
    in_sequence, goods_names = itemgetter(*sequence), list(board.instance.goods)
    for name, row, own in zip(board.names, rows, turns, strict=True):
        values = in_sequence(row)
        for turn, following in zip(own, [*own[1:], None], strict=False):
            if (best := max(values[turn:following])) > values[turn]:
                better, taken = (goods_names[sequence[at]] for at in (values.index(best, turn), turn))
                raise Rejected(
                    f"pick of {name!r} at rank {holders[turn][0]}", "picking sequence", better, taken
                )
