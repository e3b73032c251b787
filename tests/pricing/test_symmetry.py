"""Like goods as one good with a count, against exhaustive search and the checker."""

from dataclasses import replace
from random import Random

import pytest

from certify.checker.market import Buyer, Market
from certify.checker.outcomes import Budget
from certify.checker.prices import check_unmet
from certify.model.effort import Effort
from certify.pricing import symmetry
from certify.pricing.meeting import Met, meet
from certify.pricing.steps import priced
from tests.pricing.markets import assert_met, can_be_met


def cut_market(source):
    """Two goods of three pieces each and a whole one, which may clash."""
    kinds, least = [0, 0, 0, 1, 1, 1, 2], source.choice([0, 0, 1])
    pairs = {pair for pair in ((0, 1), (1, 2)) if source.random() < 0.5}
    rivals = {
        g: frozenset(h for h in range(7) if (min(k, kinds[h]), max(k, kinds[h])) in pairs)
        for g, k in enumerate(kinds)
    }
    buyers = []
    for count in source.choice([(1, 1), (2,), (3,), (1, 2)]):
        worth = [source.randint(1, 6) for _ in range(3)]
        need, closed = source.randint(3, 10), frozenset(source.sample(range(7), source.randint(0, 1)))
        buyers.append(
            Buyer(
                count, [worth[k] for k in kinds], need, source.randint(0, 1), source.choice([2, 3, 7]), closed
            )
        )
    return Market(
        tuple(buyers), (least,) * 7, (1,) * 7, {g: others for g, others in rivals.items() if others}
    )


def cut_under_quotas(source):
    """The same as chores, half of the time, and with a cap and a tally that may tell pieces apart."""
    market, sign = cut_market(source), source.choice([1, -1])
    cap, use = (
        dict(enumerate(source.choices([[1] * 7, [2, 2, 2, 0, 0, 0, 3], [1, 1, 2, 2, 2, 1, 1]])[0]))
        for _ in "ab"
    )
    buyers = (
        replace(
            b,
            values=[sign * v for v in b.values],
            need=b.need if sign > 0 else -b.need - 5,
            caps=((cap, 5),),
            uses=((0, use),),
        )
        for b in market.buyers
    )
    return replace(market, buyers=tuple(buyers), tallies=((source.randint(0, 5), source.randint(5, 10)),))


@pytest.mark.parametrize("draw", [cut_market, cut_under_quotas])
def test_merged_goods_give_true_answers_and_whole_proofs(monkeypatch, draw):
    monkeypatch.setattr(symmetry, "_MANY", 2)
    source, met = Random(0), 0
    for _ in range(120):
        found = meet(market := draw(source), Effort(3_000_000), allowance=10**8)
        assert isinstance(found, Met) == can_be_met(market)
        if isinstance(found, Met):
            assert_met(market, found.bundles)
            met += 1
        else:
            check_unmet(market, found.proof, "proof", Budget())
    assert 20 < met < 100


def test_goods_are_alike_only_under_the_same_rules():
    market = Market((Buyer(1, [1] * 20, 3, 0, 20, frozenset()),), (0,) * 20, (1,) * 20, {})
    assert len(symmetry.like_goods(market)) == 20
    for other in (
        replace(market, least=(1,) + (0,) * 19),
        replace(market, most=(2,) + (1,) * 19),
        replace(market, buyers=(replace(market.buyers[0], closed=frozenset([0])),)),
        replace(market, buyers=(replace(market.buyers[0], caps=(({0: 1}, 1),)),)),
        replace(market, buyers=(replace(market.buyers[0], uses=((0, {0: 1}),)),)),
        replace(market, rivals={0: frozenset([19]), 19: frozenset([0])}),
    ):
        assert 0 not in symmetry.like_goods(other)


def test_a_proof_that_would_be_too_long_is_not_written():
    tree = [symmetry.Split(0, [0, 1, 2]), priced([5, 0, 0], [1], [0]), priced([1, 1, 1], [1], [0])]
    assert [step.get("prices") for step in symmetry.written(tree, 7)][1::2] == [
        [5, 0, 0],
        [0, 5, 0],
        [0, 0, 5],
    ]
    assert symmetry.written(tree, 6) is None


@pytest.mark.parametrize("pieces", [8, 10, 12])
@pytest.mark.parametrize("counts", [(3,), (1, 2), (1, 1, 1)])
def test_a_split_on_like_goods_is_written_for_each_of_them(pieces, counts):
    """Two goods clash, and three agents each need over half of one. With less, two could share a good."""
    first, second = frozenset(range(pieces)), frozenset(range(pieces, 2 * pieces))
    rivals = dict.fromkeys(first, second) | dict.fromkeys(second, first)

    def market(need):
        buyers = (Buyer(count, [1] * 2 * pieces, need, 0, 2 * pieces, frozenset()) for count in counts)
        return Market(tuple(buyers), (0,) * 2 * pieces, (1,) * 2 * pieces, rivals)

    assert_met(half := market(pieces // 2), meet(half, Effort(3_000_000)).bundles)
    proof = meet(more := market(pieces // 2 + 1), Effort(3_000_000), allowance=10**8).proof
    check_unmet(more, proof, "proof", Budget())
    assert len(proof["steps"]) > pieces
