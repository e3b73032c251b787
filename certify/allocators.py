"""Well-known allocators, written as `certify search --allocator` and `certify fuzz --allocator` take them.

Each gets a row of values for each agent, and returns each agent's goods, counted from 0. Try one with
`--allocator certify.allocators:round_robin`, or copy it to begin your own.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import combinations

Number = int | Fraction
Rows = Sequence[Sequence[Number]]


def worth(row: Sequence[Number], goods: Iterable[int]) -> Number:
    return sum(row[good] for good in goods)


def round_robin(rows: Rows) -> list[list[int]]:
    """The agents take turns, and each takes the best good that is left. That is 1/n of her share or more."""
    left = list(range(len(rows[0])))
    bundles: list[list[int]] = [[] for _ in rows]
    for turn in range(len(left)):
        agent = turn % len(rows)
        best = max(left, key=lambda good: rows[agent][good])
        bundles[agent].append(best)
        left.remove(best)
    return bundles


def envy_cycles(rows: Rows) -> list[list[int]]:
    """Envy-cycle elimination: each good in turn goes to an agent whom nobody envies.

    While there is none, some agents envy each other in a cycle, and each takes the bundle that she envies.
    """
    agents = range(len(rows))
    bundles: list[list[int]] = [[] for _ in rows]

    def envier(agent: int) -> int | None:
        theirs = bundles[agent]
        return next((i for i in agents if worth(rows[i], theirs) > worth(rows[i], bundles[i])), None)

    for good in range(len(rows[0])):
        chain = [0]  # each agent in it is envied by the next
        while (rival := envier(chain[-1])) is not None:
            if rival not in chain:
                chain.append(rival)
                continue
            cycle = chain[chain.index(rival) :]
            envied = [bundles[agent] for agent in cycle]
            for agent, bundle in zip([*cycle[1:], rival], envied, strict=True):
                bundles[agent] = bundle
            chain = [0]
        bundles[chain[-1]].append(good)
    return bundles


def bag_filling(rows: Rows, alpha: Fraction, thresholds: Sequence[Number]) -> list[list[int]]:
    """Whoever accepts a single good takes it. Then goods go into a bag until somebody accepts that.

    An agent accepts alpha times her threshold. Everyone is served if alpha is at most 1/2.
    """
    waiting = [agent for agent, threshold in enumerate(thresholds) if threshold > 0]
    bundles: list[list[int]] = [[] for _ in rows]

    def taken(goods: list[int]) -> bool:
        for agent in waiting:
            if worth(rows[agent], goods) >= alpha * thresholds[agent]:
                bundles[agent] = goods
                waiting.remove(agent)
                return True
        return False

    bag: list[int] = []
    for good in [good for good in range(len(rows[0])) if not taken([good])]:
        bag = [] if taken([*bag, good]) else [*bag, good]
    return bundles


def cut_and_choose(rows: Rows) -> list[list[int]]:
    """For two agents: the first cuts as evenly as she can, and the second chooses. Both get full shares."""
    if len(rows) != 2:
        raise ValueError(f"cut and choose is for 2 agents, not {len(rows)}")
    cutter, chooser = rows
    goods = range(len(cutter))
    pieces = (piece for size in range(len(goods) // 2 + 1) for piece in combinations(goods, size))
    cuts = ((list(piece), [good for good in goods if good not in piece]) for piece in pieces)
    one, other = max(cuts, key=lambda cut: min(worth(cutter, piece) for piece in cut))
    return [other, one] if worth(chooser, one) >= worth(chooser, other) else [one, other]


def round_robin_chores(rows: Rows) -> list[list[int]]:
    """For `--chores`: in turn, each takes the cheapest that is left. That is at most 2 - 1/n of her share."""
    return round_robin([[-cost for cost in row] for row in rows])


def hffd(rows: Rows, alpha: Fraction, thresholds: Sequence[Number]) -> list[list[int]]:
    """For `--chores`: heterogeneous first fit decreasing. It keeps to any alpha from 13/11 up.

    A bundle takes each rank, from the dearest down, with which some waiting agent still accepts it: she does
    up to alpha times her threshold. The last agent takes all that is left. Then, from the cheapest rank up,
    its holder picks her cheapest chore.
    """
    ordered, chores = [sorted(row, reverse=True) for row in rows], range(len(rows[0]))
    waiting, holders = list(range(len(rows))), dict[int, int]()
    while len(waiting) > 1:
        ranks, rooms = [], {agent: alpha * thresholds[agent] for agent in waiting}
        for rank in (rank for rank in chores if rank not in holders):
            if after := {i: room - ordered[i][rank] for i, room in rooms.items() if ordered[i][rank] <= room}:
                ranks.append(rank)
                rooms = after
        holders |= dict.fromkeys(ranks, min(rooms))
        waiting.remove(min(rooms))
    left, bundles = list(chores), list[list[int]]([] for _ in rows)
    for agent in (holders.get(rank, waiting[0]) for rank in reversed(chores)):
        bundles[agent].append(min(reversed(left), key=lambda chore: rows[agent][chore]))
        left.remove(bundles[agent][-1])
    return bundles


def two_thirds(rows: Rows) -> list[list[int]]:
    """Garg, McGlaughlin and Taki's algorithm for descending rows (SOSA 2019), which needs no shares.

    Each agent's values are scaled so that the goods left are worth 1 for each agent left. The best good, or
    else the goods n and n + 1, go to anyone to whom they are worth 2/3. When neither is, each bag starts
    with one of the best goods, and is filled with the least until somebody accepts it.
    """
    left, bundles = list(range(len(rows[0]))), list[list[int]]([] for _ in rows)
    waiting = list(range(len(rows)))

    def taken(goods: list[int]) -> bool:
        agent = next((i for i in waiting if worth(scaled[i], goods) >= Fraction(2, 3)), None)
        if agent is not None:
            bundles[agent], left[:] = goods, [good for good in left if good not in goods]
            waiting.remove(agent)
        return agent is not None

    while True:
        waiting = [i for i in waiting if worth(rows[i], left) > 0]
        n = len(waiting)
        scaled = {i: [Fraction(n * value, worth(rows[i], left)) for value in rows[i]] for i in waiting}
        if not waiting or not (taken(left[:1]) or taken(left[n - 1 : n + 1])):
            break
    while waiting and any(taken([*left[:1], *left[cut:]]) for cut in range(len(left), 0, -1)):
        pass
    return bundles
