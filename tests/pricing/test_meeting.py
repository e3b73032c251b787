"""Branch and price, against exhaustive search and the checker."""

from collections import Counter
from dataclasses import replace
from random import Random

import pytest

from certify.checker.market import Buyer, Market, with_needs
from certify.checker.outcomes import Budget
from certify.checker.prices import check_unmet
from certify.model.effort import Effort
from certify.pricing.diving import meets
from certify.pricing.meeting import Memory, Met, Unmet, meet
from tests.pricing.markets import assert_met, can_be_met, general_market, random_market

ALLOWANCE = 10**8


def decided(market: Market, memory: Memory | None = None) -> bool:
    """Whether the market is met, with the evidence confirmed either way."""
    found = meet(market, Effort(10**8), allowance=ALLOWANCE, memory=memory)
    if isinstance(found, Met):
        assert_met(market, found.bundles)
        return True
    assert isinstance(found, Unmet)
    check_unmet(market, found.proof, "proof", Budget(ALLOWANCE))
    return False


@pytest.mark.parametrize("draw", [random_market, general_market])
def test_small_markets_are_decided_as_by_exhaustive_search(draw):
    outcomes = Counter()
    for seed in range(300):
        market = draw(seed)
        outcomes[met := can_be_met(market)] += 1
        assert decided(market) == met, seed
    assert min(outcomes[True], outcomes[False]) > 70


def two_triangles(count: int) -> Market:
    """Any two goods of one triangle will do. Halves of bundles serve three agents, and whole ones two."""
    rivals = {good: frozenset(range(3, 6) if good < 3 else range(3)) for good in range(6)}
    return Market((Buyer(count, [1] * 6, 2, 0, 6, frozenset()),), (0,) * 6, (1,) * 6, rivals)


def test_splits_settle_what_prices_cannot():
    assert decided(two_triangles(2)) and not decided(two_triangles(3))
    assert meet(two_triangles(3), Effort(), split=False) is None


def test_a_proof_past_the_allowance_is_left_out():
    assert meet(two_triangles(3), Effort(), allowance=500) == Unmet(None)


def test_no_effort_decides_nothing():
    assert meet(two_triangles(3), Effort(0)) is None


@pytest.mark.parametrize(("least", "most"), [(0, -1), (2, 1), (1, 0), (4, 9)])
def test_impossible_ranges_are_refuted(least, most):
    assert not decided(Market((Buyer(3, [1, 1], 0, 0, 2, frozenset()),), (0, least), (1, most), {}))


def test_thousands_of_agents_alike_with_one_memory():
    random, memory = Random(0), Memory()
    values = [random.randint(1, 100) for _ in range(30)]
    market = Market((Buyer(2000, values, 0, 0, 5, frozenset()),), (0,) * 30, (260,) * 30, {})
    mean = sum(values) * 260 // 2000
    assert not decided(with_needs(market, [mean + 1]), memory)
    assert decided(with_needs(market, [mean - 3]), memory)


def test_wrong_bundles_do_not_meet():
    market = two_triangles(2)
    assert meets(market, right := Counter([(0, (0, 1)), (0, (3, 4))]))
    for wrong in [(0, 1)], [(0, 1), (1, 2)], [(0, 1), (3,)], [(0, 1), (2, 3)]:
        assert not meets(market, Counter((0, goods) for goods in wrong))
    assert not meets(replace(market, least=(1,) * 6), right)
