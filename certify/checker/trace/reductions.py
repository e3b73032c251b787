"""The reductions of both phases: each is valid, of the highest priority and at the largest index."""

from bisect import bisect_left
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from ..fields import Json, array, choice, integers, number, record
from ..outcomes import Rejected, compare, require, require_equal
from .board import Board, Ranks

PRIMARY = ("R0", "R1", "R2", "R~1")
SECONDARY = ("R1", "R2", "R3", "R4", "R~2")

Offer = tuple[str, Ranks]
"""A rule and one of its bundles."""


@dataclass(frozen=True)
class Gift:
    """A bundle that an agent received: by a reduction rule, or as a "bag"."""

    rule: str
    ranks: Ranks
    agent: int


def check_primary(board: Board, steps: Json, end: Json, goods: Ranks) -> tuple[list[Gift], list[set[int]]]:
    """The perfect sequence, and who accepts each of its bundles. Removes its goods from `goods`.

    A step's tight set lists earlier bundles that are accepted by no more agents than there are bundles.
    Every matching needs those agents there (Hall), so only the others are free to take a better bundle.
    """
    gifts: list[Gift] = []
    takers: list[set[int]] = []
    waiting = dict.fromkeys(board.agents)

    def free_agents(given: Json, step: str) -> list[int]:
        tight = step_numbers(given, f"{step}, tight", len(gifts))
        board.budget.spend(sum(len(takers[earlier]) for earlier in tight) // 8, step)
        needed = set().union(*(takers[earlier] for earlier in tight))
        require(len(needed) == len(tight), step, "tight set", f"{len(tight)} accepting agents", len(needed))
        return [agent for agent in board.agents if agent not in needed]

    for count, given in enumerate(array(steps, "trace.primary"), 1):
        step = f"primary reduction {count}"
        entry = record(given, step, ("rule", "ranks", "agent", "tight", "comparisons"))
        gifts.append(_reduce(board, step, entry, PRIMARY, goods, waiting, free_agents(entry["tight"], step)))
        takers.append(set(board.accepting(gifts[-1].ranks, board.agents)))
    step = "end of the primary reductions"
    entry = record(end, step, ("tight", "comparisons"))
    _check_end(board, step, entry, PRIMARY, goods, len(waiting), free_agents(entry["tight"], step))
    return gifts, takers


def check_secondary(
    board: Board, steps: Json, end: Json, goods: Ranks, waiting: dict[int, None], prioritised: set[int]
) -> list[Gift]:
    """Case 1's further reductions. Removes their goods from `goods` and their agents from `waiting`."""
    gifts = []
    for count, given in enumerate(array(steps, "trace.secondary"), 1):
        step = f"secondary reduction {count}"
        entry = record(given, step, ("rule", "ranks", "agent", "comparisons"))
        gifts.append(_reduce(board, step, entry, SECONDARY, goods, waiting, list(waiting)))
        check_priority(board, step, gifts[-1], waiting, prioritised)
    step = "end of the secondary reductions"
    _check_end(
        board, step, record(end, step, ("comparisons",)), SECONDARY, goods, len(waiting), list(waiting)
    )
    return gifts


def check_matching(gifts: list[Gift], takers: list[set[int]], cover: Json, prioritised: set[int]) -> None:
    """König: a matched prioritised agent holds a bundle of the cover, or accepts one outside it."""
    inside = set(step_numbers(cover, "trace.cover", len(gifts)))
    outside = set().union(*(agents for index, agents in enumerate(takers) if index not in inside))
    matched = sum(gift.agent in prioritised for gift in gifts)
    require_equal("matching", "most prioritised agents", len(inside) + len(outside & prioritised), matched)


def check_priority(
    board: Board, step: str, gift: Gift, waiting: Collection[int], prioritised: set[int]
) -> None:
    """Another colour gets a bundle only if no waiting agent of the prioritised one accepts it."""
    if gift.agent not in prioritised:
        for passed_over in board.accepting(gift.ranks, [agent for agent in waiting if agent in prioritised]):
            raise Rejected(
                step, "colour priority", repr(board.names[passed_over]), repr(board.names[gift.agent])
            )


def serve(board: Board, step: str, given: Json, ranks: Ranks, waiting: dict[int, None]) -> int:
    """The agent named is still waiting and accepts the bundle. She leaves `waiting`."""
    agent = board.agent(given, f"{step}, agent")
    require(agent in waiting, step, "waiting agent", "an agent of the run without a bundle", repr(given))
    unit, worth = board.instance.units[agent], board.worth(agent, ranks)
    compare(
        f"{step}, value to {given!r}",
        "accepted",
        worth * unit,
        ">=",
        board.alpha * board.thresholds[agent] * unit,
    )
    del waiting[agent]
    return agent


def step_numbers(given: Json, step: str, count: int) -> list[int]:
    """Distinct primary steps, counted from 1 in the certificate and from 0 in the result."""
    numbers = integers(given, step, 1, count)
    require(numbers == sorted(set(numbers)), step, "ascending", "distinct steps in order", numbers)
    return [position - 1 for position in numbers]


def _pattern(rule: str, goods: Ranks, agents: int) -> tuple[Ranks, int]:
    """A rule's static goods, and the least position of its dynamic one, counted from 0."""
    if rule in ("R~1", "R~2"):
        return goods[:1], 2 * agents if rule == "R~1" else 1
    k = int(rule[1])
    return goods[k * (agents - 1) : k * agents], k * agents


def _first_offers(rules: Sequence[str], goods: Ranks, agents: int) -> list[Offer]:
    """Each rule's best bundle. Whoever refuses it refuses all the rule's bundles."""
    patterns = [(rule, *_pattern(rule, goods, agents)) for rule in rules]
    return [(rule, [*static, goods[start]]) for rule, static, start in patterns]


def _reduce(
    board: Board,
    step: str,
    entry: dict[str, Json],
    rules: Sequence[str],
    goods: Ranks,
    waiting: dict[int, None],
    free: list[int],
) -> Gift:
    agents = len(waiting)
    require(agents > 0, step, "waiting agent", "the end of the phase", "another reduction")
    rule = choice(entry["rule"], f"{step}, rule", rules)
    step = f"{step} ({rule})"
    static, start = _pattern(rule, goods, agents)
    ranks = integers(entry["ranks"], f"{step}, ranks", 1, goods[-1], len(static) + 1)
    require_equal(step, "static part", static, ranks[:-1])
    index = bisect_left(goods, ranks[-1])
    require(goods[index] == ranks[-1], step, "dynamic index", "a remaining good", ranks[-1])
    compare(step, "dynamic index", ranks[-1], ">=", goods[start])
    agent = serve(board, step, entry["agent"], ranks, waiting)

    better = _first_offers(rules[: rules.index(rule)], goods, agents)
    wider = [(rule, [*static, rank]) for rank in goods[index + 1 : index + 2]]
    _all_refuse(board, step, "highest priority", better, free)
    _all_refuse(board, step, "largest index", wider, free)
    accepted, *refusals = array(entry["comparisons"], f"{step}, comparisons", 1 + len(better + wider))
    _check_comparison(board, step, accepted, (rule, ranks), ">=", [agent])
    for given, offer in zip(refusals, better + wider, strict=True):
        _check_comparison(board, step, given, offer, "<", free)
    for rank in ranks:
        del goods[bisect_left(goods, rank)]
    return Gift(rule, ranks, agent)


def _check_end(
    board: Board,
    step: str,
    entry: dict[str, Json],
    rules: Sequence[str],
    goods: Ranks,
    agents: int,
    free: list[int],
) -> None:
    offers = _first_offers(rules if agents else (), goods, agents)
    _all_refuse(board, step, "irreducible", offers, free)
    for given, offer in zip(
        array(entry["comparisons"], f"{step}, comparisons", len(offers)), offers, strict=True
    ):
        _check_comparison(board, step, given, offer, "<", free)


def _all_refuse(board: Board, step: str, check: str, offers: list[Offer], free: list[int]) -> None:
    for rule, ranks in offers:
        for agent in board.accepting(ranks, free):
            raise Rejected(step, check, f"no free agent to accept {rule} {ranks}", repr(board.names[agent]))


def _check_comparison(
    board: Board, step: str, given: Json, offer: Offer, relation: str, agents: list[int]
) -> None:
    """A comparison shows one agent's numbers. That it holds for all concerned is checked elsewhere."""
    rule, ranks = offer
    step = f"{step}, comparison for {rule}"
    entry = record(given, step, ("rule", "ranks", "agent", "left", "relation", "right"))
    agent = board.agent(entry["agent"], step)
    require(agent in agents, step, "compared agent", "the receiver, or a free agent", repr(entry["agent"]))
    unit = board.instance.units[agent]
    require_equal(step, "compared rule", rule, entry["rule"])
    require_equal(step, "compared ranks", ranks, integers(entry["ranks"], step, 1, ranks[-1]))
    require_equal(step, "left side", board.worth(agent, ranks) * unit, number(entry["left"], step))
    require_equal(step, "relation", relation, entry["relation"])
    require_equal(
        step, "right side", board.alpha * board.thresholds[agent] * unit, number(entry["right"], step)
    )
