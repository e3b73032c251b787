"""Like goods, such as the pieces of one good, which branch and price treats as one good with a count.

Swapping two like goods changes nothing in a market. So they can share a price and a row of the linear
program, and a proof for the case that a buyer has one of them serves for each of the others.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from certify.checker.market import Market
from certify.checker.quotas import Sizes
from certify.pricing.steps import Step, split_step

Kinds = Mapping[int, Sequence[int]]
"""For each good that has like ones: all of them, ascending."""

_MANY = 8
"""Fewer like goods than this are left apart. That costs the search little, and keeps its proofs shorter."""


class Split(NamedTuple):
    """Either an agent of this buyer has one of these like goods, or none has any of them."""

    buyer: int
    goods: Sequence[int]


def like_goods(market: Market) -> Kinds:
    """Goods with one copy that have the same value to each buyer, and are under the same rules."""
    often, kinds = Counter(market.buyers[0].values), dict[object, list[int]]()
    many = [g for g, v in enumerate(market.buyers[0].values) if often[v] >= _MANY and market.most[g] == 1]
    sized: dict[int, list[tuple[int, int]]] = {good: [] for good in many}
    for key, sizes in _all_sizes(market).items() if many else ():
        for good in sized.keys() & sizes.keys():
            sized[good].append((key, sizes[good]))
    for good in many:
        seen = tuple((buyer.values[good], good in buyer.closed) for buyer in market.buyers)
        kinds.setdefault((seen, market.least[good], market.rivals.get(good), *sized[good]), []).append(good)
    return {good: goods for goods in kinds.values() if len(goods) >= _MANY for good in goods}


def _all_sizes(market: Market) -> dict[int, Sizes]:
    """The sizes of every cap and tally, by identity, since many buyers share them."""
    capped = {id(sizes): sizes for buyer in market.buyers for sizes, _ in buyer.caps}
    return capped | {id(sizes): sizes for buyer in market.buyers for _, sizes in buyer.uses}


def unused(goods: Sequence[int], kinds: Kinds, left: Sequence[int]) -> tuple[int, ...]:
    """The same bundle, of like goods that have a copy `left`, and without those of which there is none."""
    stocks = {kinds[g][0]: (other for other in kinds[g] if left[other] > 0) for g in goods if g in kinds}
    found = (next(stocks[kinds[good][0]], None) if good in kinds else good for good in goods)
    return tuple(sorted(good for good in found if good is not None and left[good] > 0))


def written(tree: Sequence[Step | Split], most: int) -> list[Step] | None:
    """The steps of a proof, unless like goods make them more than `most`. The `tree` is in preorder.

    A certificate splits on one good at a time. After each, that good is closed to the buyer, which only
    leaves her fewer bundles; so the proof for the first good, with the two swapped, holds for the next.
    """
    proofs: list[list[Step]] = []
    for node in reversed(tree):
        if not isinstance(node, Split):
            proofs.append([node])
            continue
        having, lacking, steps = proofs.pop(), proofs.pop(), []
        if len(node.goods) > 1 and len(node.goods) * (1 + len(having)) + len(lacking) > most:
            return None
        for good in node.goods:
            steps += [split_step(node.buyer, good), *(_swapped(step, node.goods[0], good) for step in having)]
        proofs.append(steps + lacking)
    return proofs.pop()


def _swapped(step: Step, first: int, second: int) -> Step:
    if first == second:
        return step
    if "good" in step:
        return {
            **step,
            "good": {first + 1: second + 1, second + 1: first + 1}.get(step["good"], step["good"]),
        }
    prices = list(step["prices"])
    prices[first], prices[second] = prices[second], prices[first]
    return {**step, "prices": prices}
