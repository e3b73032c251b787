"""One question behind three claims: can every buyer get a permitted bundle that is worth her need?

A chore is a good of negative value here, and a limit on cost is a negative need.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from .quotas import Sizes, size_of
from .rules import NO_GOODS, Goods, Range, Rules


@dataclass(frozen=True)
class Buyer:
    """`count` agents alike. Each must get `least` to `most` goods that are not `closed`, worth `need`.

    Her `values` are all 0 or more, or all 0 or less.
    """

    count: int
    values: Sequence[int]
    need: int
    least: int
    most: int
    closed: Goods
    caps: tuple[tuple[Sizes, int], ...] = ()
    """Sizes, each with the most that they may add up to in one bundle."""
    uses: tuple[tuple[int, Sizes], ...] = ()
    """The market's tallies that her goods add to, and by how much."""


@dataclass(frozen=True)
class Market:
    """Good `g` must go to between `least[g]` and `most[g]` agents, and nobody may hold two `rivals`."""

    buyers: tuple[Buyer, ...]
    least: tuple[int, ...]
    most: tuple[int, ...]
    rivals: Mapping[int, Goods]
    tallies: tuple[Range, ...] = ()
    """The range of each sum that a quota limits."""


def after_promises(rows: Sequence[Sequence[int]], rules: Rules) -> Market:
    """What is left to divide once the promised goods are given. Any bundle meets a buyer's need as yet."""
    caps: list[list[tuple[Sizes, int]]] = [[] for _ in rows]
    uses: list[list[tuple[int, Sizes]]] = [[] for _ in rows]
    tallies: list[Range] = []
    for quota in rules.quotas:
        capping = quota.each == "agent" and quota.most < sum(quota.sizes.values())
        for agents, sizes in quota.tallies():
            use = len(tallies), sizes
            taken = sum(size_of(rules.promised[agent], sizes) for agent in agents if rules.promised[agent])
            tallies.append((quota.least - taken, quota.most - taken))
            for agent in agents:
                uses[agent].append(use)
                if capping:
                    caps[agent].append((sizes, quota.most - taken))
    buyers = []
    for agent, (row, (least, most), own) in enumerate(zip(rows, rules.loads, rules.promised, strict=True)):
        barred = rules.forbidden[agent].union(*(rules.rivals.get(good, NO_GOODS) for good in own))
        possible = own.isdisjoint(barred) and all(room >= 0 for _, room in caps[agent])
        load = least - len(own), most - len(own) if possible else -1  # with -1, no bundle at all will do
        values, need = ([-cost for cost in row], -sum(row)) if rules.chores else (row, 0)
        buyers.append(Buyer(1, values, need, *load, barred | own, tuple(caps[agent]), tuple(uses[agent])))
    used = Counter(good for own in rules.promised for good in own)
    return Market(
        tuple(buyers),
        tuple(least - used[good] for good, (least, _) in enumerate(rules.copies)),
        tuple(most - used[good] for good, (_, most) in enumerate(rules.copies)),
        rules.rivals,
        tuple(tallies),
    )


def of_the_rules_alone(rules: Rules) -> Market:
    """It can be met exactly if some allocation obeys the rules. Every value and need is 0."""
    return after_promises([[0] * len(rules.copies)] * len(rules.loads), rules)


def with_needs(market: Market, needs: Sequence[int]) -> Market:
    buyers = (replace(buyer, need=need) for buyer, need in zip(market.buyers, needs, strict=True))
    return replace(market, buyers=tuple(buyers))


def own_split(market: Market, rules: Rules, agent: int, parts: Sequence[tuple[int, int]]) -> Market:
    """Can she make the bundles of a split? Each part is a number of bundles, and the need of each.

    For goods, all that limits one bundle of hers binds, and no least does. For chores, only the copies bind.
    """
    her = market.buyers[agent]
    if rules.chores:
        copies = tuple(most for _, most in rules.copies)
        buyers = (Buyer(count, her.values, need, 0, len(copies), NO_GOODS) for count, need in parts)
        return Market(tuple(buyers), copies, copies, {})
    uses, bundles = tuple(enumerate(sizes for sizes, _ in her.caps)), sum(count for count, _ in parts)
    buyers = (replace(her, count=count, need=need, least=0, uses=uses) for count, need in parts)
    tallies = tuple((0, bundles * room) for _, room in her.caps)
    return Market(tuple(buyers), (0,) * len(market.least), market.most, market.rivals, tallies)


def given_to(market: Market, place: int, good: int) -> Market:
    """One agent of this buyer has the good. If there are more of them, she becomes a new, last buyer."""
    buyers, buyer = list(market.buyers), market.buyers[place]
    closed = buyer.closed | {good} | market.rivals.get(good, NO_GOODS)
    need, caps = buyer.need - buyer.values[good], tuple((s, room - s.get(good, 0)) for s, room in buyer.caps)
    owner = Buyer(1, buyer.values, need, buyer.least - 1, buyer.most - 1, closed, caps, buyer.uses)
    if buyer.count == 1:
        buyers[place] = owner
    else:
        buyers[place] = replace(buyer, count=buyer.count - 1)
        buyers.append(owner)
    least, most, tallies = list(market.least), list(market.most), list(market.tallies)
    least[good] -= 1
    most[good] -= 1
    for tally, sizes in buyer.uses:
        tallies[tally] = tallies[tally][0] - sizes.get(good, 0), tallies[tally][1] - sizes.get(good, 0)
    return Market(tuple(buyers), tuple(least), tuple(most), market.rivals, tuple(tallies))


def denied_to(market: Market, place: int, good: int) -> Market:
    """No agent of this buyer has the good."""
    buyers = list(market.buyers)
    buyers[place] = replace(buyers[place], closed=buyers[place].closed | {good})
    return replace(market, buyers=tuple(buyers))


def open_values(buyer: Buyer) -> Sequence[int]:
    """Her values, with 0 for the goods that are closed to her."""
    if not buyer.closed:
        return buyer.values
    return [0 if good in buyer.closed else value for good, value in enumerate(buyer.values)]
