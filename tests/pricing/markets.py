"""Small markets under random rules, and exhaustive search in them."""

from collections import Counter
from dataclasses import replace
from itertools import combinations
from operator import add, le
from random import Random

from certify.checker.market import Buyer, Market


def random_market(seed: int) -> Market:
    random = Random(seed)
    size, top = random.randint(1, 7), random.choice([3, 20, 10**40])
    ruled = random.random() < 0.7
    counts = random.choice([[1], [2], [3], [1, 1], [1, 1], [2, 1], [1, 1, 1], [1, 1, 1], [2, 2]])
    most = [random.choice([0, 1, 1, 1, 1, 2, 2, 3]) if ruled else 1 for _ in range(size)]
    least = [random.randint(-1, m) if ruled and random.random() < 0.4 else 0 for m in most]
    common = [random.randint(0, top) for _ in range(size)]
    buyers = []
    for count in counts:
        values = [v + random.randint(0, 1) if seed % 2 else random.randint(0, top) for v in common]
        need = sum(map(int.__mul__, values, most)) * random.randint(40, 110) // (100 * sum(counts))
        buyer = Buyer(count, values, need * (random.random() < 0.9), 0, size, frozenset())
        if ruled:
            closed = frozenset(good for good in range(size) if random.random() < 0.1)
            buyer = replace(buyer, least=random.randint(-2, 2), most=random.randint(2, 5), closed=closed)
        buyers.append(buyer)
    clashes = [pair for pair in combinations(range(size), 2) if ruled and random.random() < 0.1]
    rivals = {g: frozenset(a + b - g for a, b in clashes if g in (a, b)) for pair in clashes for g in pair}
    return Market(tuple(buyers), tuple(least), tuple(most), rivals)


def general_market(seed: int) -> Market:
    """The same with chores, caps and tallies."""
    market, random = random_market(seed), Random(f"general {seed}")
    goods, buyers, tallies = range(len(market.most)), list(market.buyers), []
    agents = sum(buyer.count for buyer in buyers)
    if random.random() < 0.5:
        most = tuple(min(most, agents) for most in market.most)
        market = replace(market, most=most, least=most if random.random() < 0.8 else market.least)
        for place, b in enumerate(buyers):
            need = -sum(map(int.__mul__, b.values, most)) * random.randint(90, 190) // (100 * agents)
            buyers[place] = replace(b, values=[-value for value in b.values], need=need)
    else:
        buyers = [replace(buyer, need=buyer.need * 2 // 3) for buyer in buyers]
    for _ in range(random.randint(0, 3)):
        top = random.choice([1, 4, 10**9])
        sizes = {good: max(0, top - random.randint(0, 3)) or 1 for good in goods if random.random() < 0.6}
        places = [place for place in range(len(buyers)) if random.random() < 0.7]
        room = sum(size for size in sizes.values() if random.random() < 0.7) - (random.random() < 0.1)
        capping, tallied = random.choice([(True, True), (True, False), (False, True), (False, True)])
        for place in places:
            b = buyers[place]
            caps, uses = ((sizes, room),) * capping, ((len(tallies), sizes),) * tallied
            buyers[place] = replace(b, caps=b.caps + caps, uses=b.uses + uses)
        most = room * random.randint(1, agents)
        tallies += [(random.choice([-1, 0, 0, min(most, top), most // 2, most]), most)] * tallied
    return replace(market, buyers=tuple(buyers), tallies=tuple(tallies))


def sums(market: Market, buyer: Buyer, goods: tuple[int, ...]) -> tuple[int, ...]:
    """What a bundle adds to the copies of each good, and to each tally."""
    uses = dict(buyer.uses)
    tallied = (
        sum(uses.get(tally, {}).get(good, 0) for good in goods) for tally in range(len(market.tallies))
    )
    return *(int(good in goods) for good in range(len(market.most))), *tallied


def ranges(market: Market) -> list[tuple[int, int]]:
    return [*zip(market.least, market.most, strict=True), *market.tallies]


def suits(market: Market, buyer: Buyer, goods: tuple[int, ...]) -> bool:
    return (
        buyer.least <= len(set(goods)) == len(goods) <= buyer.most
        and sum(buyer.values[good] for good in goods) >= buyer.need
        and all(sum(sizes.get(good, 0) for good in goods) <= room for sizes, room in buyer.caps)
        and not any(good in buyer.closed for good in goods)
        and not any(b in market.rivals.get(a, ()) for a, b in combinations(goods, 2))
    )


def can_be_met(market: Market) -> bool:
    size = len(market.most)
    subsets = [goods for k in range(size + 1) for goods in combinations(range(size), k)]
    leasts, mosts = zip(*ranges(market), strict=True)
    uses = {(0,) * len(mosts)}
    for buyer in market.buyers:
        bundles = [sums(market, buyer, goods) for goods in subsets if suits(market, buyer, goods)]
        for _ in range(buyer.count):
            grown = {tuple(map(add, use, bundle)) for use in uses for bundle in bundles}
            uses = {use for use in grown if all(map(le, use, mosts))}
    return any(all(map(le, leasts, use)) for use in uses)


def assert_met(market: Market, bundles: list[list[tuple[int, tuple[int, ...]]]]) -> None:
    use: Counter[int] = Counter()
    for buyer, own in zip(market.buyers, bundles, strict=True):
        assert sum(times for times, _ in own) == buyer.count
        for times, goods in own:
            assert times > 0 and suits(market, buyer, goods)
            use.update({each: times * size for each, size in enumerate(sums(market, buyer, goods))})
    assert all(least <= use[each] <= most for each, (least, most) in enumerate(ranges(market)))
