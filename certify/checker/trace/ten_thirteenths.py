"""A trace of the 10/13 algorithm (alg:main in arXiv:2510.10423)."""

from ..fields import Json, integer
from ..outcomes import require_equal
from .bags import check_bags
from .board import Board, Ranks
from .case_table import check_case_table, make_stage
from .reductions import check_matching, check_primary, check_secondary

KEYS = (
    "primary",
    "primary_end",
    "green",
    "case",
    "cover",
    "secondary",
    "secondary_end",
    "bags",
    "calibration",
    "inequalities",
)


def check_run(board: Board, trace: dict[str, Json]) -> dict[int, Ranks]:
    n = len(board.agents)
    goods = list(range(1, max(board.size, 5 * n) + 1))
    gifts, takers = check_primary(board, trace["primary"], trace["primary_end"], goods)
    after_primary = list(goods)

    left = n - len(gifts)
    green = [
        agent
        for agent in board.agents
        if board.worth(agent, [goods[2 * left]]) >= (1 - board.alpha) * board.thresholds[agent]
    ]
    require_equal("trace.green", "colours", [board.names[agent] for agent in green], trace["green"])
    case = 1 if 2 * len(green) ** 2 >= n**2 else 2
    require_equal("trace.case", "case", case, integer(trace["case"], "trace.case", 1, 2))
    prioritised = set(board.agents) - set(green) if case == 1 else set(green)
    check_matching(gifts, takers, trace["cover"], prioritised)

    served = {gift.agent for gift in gifts}
    waiting = dict.fromkeys(agent for agent in board.agents if agent not in served)
    if case == 1:
        gifts += check_secondary(
            board, trace["secondary"], trace["secondary_end"], goods, waiting, prioritised
        )
    else:
        found = [trace["secondary"], trace["secondary_end"]]
        require_equal("trace.secondary", "no secondary reductions in Case 2", [[], None], found)
    gifts += check_bags(board, trace["bags"], case, goods, waiting, prioritised)

    stage = make_stage(board, case, prioritised, gifts, after_primary, goods)
    check_case_table(board, stage, trace["calibration"], trace["inequalities"])
    return {gift.agent: gift.ranks for gift in gifts}
