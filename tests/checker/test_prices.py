"""The proof by prices, against exhaustive search on small markets."""

import random
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, product

import pytest

from certify.checker import prices as rule
from certify.checker.market import Buyer, Market, denied_to, given_to
from certify.checker.outcomes import Budget, Rejected, Undecided
from certify.checker.rules import Rules
from tests.oracle_rules import subsets


def random_market(draw, goods, buyers):
    def buyer():
        values = [draw.randint(0, 6) for _ in range(goods)]
        closed = frozenset(g for g in range(goods) if draw.random() < 0.15)
        sizes = draw.choice([(0, goods), (draw.randint(-1, 3), draw.randint(-1, 4))])
        return Buyer(draw.choice([1, 1, 2]), values, draw.randint(-2, 2 * goods), *sizes, closed)

    clashes = [pair for pair in combinations(range(goods), 2) if draw.random() < draw.choice([0, 0.4])]
    least = tuple(draw.choice([-1, 0, 0, 0, 1]) for _ in range(goods))
    most = tuple(draw.choice([0, 1, 1, 2, 2, 3]) for _ in range(goods))
    return Market(tuple(buyer() for _ in range(buyers)), least, most, Rules((), (), (), clashes, ()).rivals)


def bundles_that_do(market, buyer):
    return [
        goods
        for goods in subsets(g for g, most in enumerate(market.most) if most > 0 and g not in buyer.closed)
        if buyer.least <= len(goods) <= buyer.most
        and sum(buyer.values[good] for good in goods) >= buyer.need
        and not any(goods & market.rivals.get(good, set()) for good in goods)
    ]


def can_be_met(market):
    options = [bundles_that_do(market, buyer) for buyer in market.buyers for _ in range(buyer.count)]
    ranges = list(enumerate(zip(market.least, market.most, strict=True)))
    return any(
        all(least <= sum(good in goods for goods in choice) <= most for good, (least, most) in ranges)
        for choice in product(*options)
    )


def accepts(market, steps, work=10**9):
    try:
        rule.check_unmet(market, {"kind": "prices", "steps": steps}, "proof", Budget(work))
    except Rejected:
        return False
    return True


@pytest.mark.parametrize("seed", range(10))
def test_a_cost_passes_just_if_no_bundle_is_cheaper_whatever_the_weight(seed):
    draw = random.Random(seed)
    for _ in range(150):
        market = random_market(draw, draw.randint(0, 7), 1)
        (buyer,), prices = market.buyers, [draw.randint(draw.choice([0, -4]), 7) for _ in market.most]
        cheapest = min(
            (sum(prices[g] for g in goods) for goods in bundles_that_do(market, buyer)), default=None
        )
        for weight in (Fraction(0), Fraction(1), Fraction(draw.randint(1, 9), draw.randint(1, 4))):
            rule.check_cost(market, buyer, prices, 99 if cheapest is None else cheapest, weight, "", int)
            if cheapest is not None:
                with pytest.raises(
                    Rejected, match=f"cheapest bundle: expected >= {cheapest + 1}, found {cheapest}$"
                ):
                    rule.check_cost(market, buyer, prices, cheapest + 1, weight, "", int)


@pytest.mark.parametrize("seed", range(4))
def test_prices_close_a_case_just_if_the_bundles_cost_more_than_the_goods(seed):
    draw, outcomes = random.Random(seed), set()
    for _ in range(200):
        market = random_market(draw, 3, 2)
        prices = [draw.randint(-2, 3) for _ in market.most]
        costs = [
            min((sum(prices[g] for g in goods) for goods in bundles_that_do(market, buyer)), default=2)
            for buyer in market.buyers
        ]
        ends = zip(prices, market.least, market.most, strict=True)
        takings = sum(price * (max(0, least) if price < 0 else most) for price, least, most in ends)
        closed = sum(buyer.count * cost for buyer, cost in zip(market.buyers, costs, strict=True)) > takings
        assert accepts(market, [{"prices": prices, "costs": costs, "weights": [0, "1/2"]}]) == closed
        assert not (closed and can_be_met(market))
        outcomes.add(closed)
    assert outcomes == {True, False}


@pytest.mark.parametrize("seed", range(4))
def test_a_split_neither_loses_nor_invents_an_allocation(seed):
    draw = random.Random(seed)
    for _ in range(150):
        market = random_market(draw, 3, draw.randint(1, 2))
        place, good = draw.randrange(len(market.buyers)), draw.randrange(3)
        given, denied = given_to(market, place, good), denied_to(market, place, good)
        assert sum(buyer.count for buyer in given.buyers) == sum(buyer.count for buyer in market.buyers)
        assert good in denied.buyers[place].closed
        if good not in market.buyers[place].closed:
            assert can_be_met(market) == (can_be_met(given) or can_be_met(denied))


def test_where_the_owner_stands_after_a_split():
    pair, single = Buyer(2, [5, 3], 6, 1, 2, frozenset()), Buyer(1, [1, 1], 1, 0, 2, frozenset())
    market = Market((pair, single), (1, 0), (2, 1), {0: frozenset({1}), 1: frozenset({0})})
    both = frozenset({0, 1})
    assert given_to(market, 0, 0) == Market(
        (Buyer(1, [5, 3], 6, 1, 2, frozenset()), single, Buyer(1, [5, 3], 1, 0, 1, both)),
        (0, 0),
        (1, 1),
        market.rivals,
    )
    assert given_to(market, 1, 1).buyers == (pair, Buyer(1, [1, 1], 0, -1, 1, both))


ONE_GOOD = Market((Buyer(1, [1], 1, 0, 1, frozenset()),) * 2, (0,), (1,), {})
SPLIT = {"buyer": 1, "good": 1}
SHE_HAS_IT = {"prices": [0], "costs": [0, 1], "weights": [0, 0]}
SHE_HAS_NOT = {"prices": [0], "costs": [1, 0], "weights": [0, 0]}


@pytest.mark.parametrize(
    ("steps", "message"),
    [
        ([], "proof: missing case: expected a step for every case, found 1 without one"),
        ([SPLIT], "missing case: expected a step for every case, found 2 without one"),
        ([SPLIT, SHE_HAS_IT], "missing case"),
        ([SPLIT, SHE_HAS_IT, SHE_HAS_IT], "step 3, buyer 2: cheapest bundle: expected >= 1, found 0"),
        ([SPLIT, SHE_HAS_NOT, SHE_HAS_NOT], "step 2, buyer 1: cheapest bundle: expected >= 1, found 0"),
        ([SPLIT, SHE_HAS_IT, SHE_HAS_NOT, SHE_HAS_NOT], "step 4: needless step"),
        ([SHE_HAS_IT], "step 1, buyer 2: cheapest bundle"),
        ([SPLIT | {"buyer": 0}], "buyer: range: expected 1 to 2, found 0"),
        ([SPLIT | {"buyer": 3}], "buyer: range: expected 1 to 2, found 3"),
        ([SPLIT | {"good": 0}], "good: range: expected 1 to 1, found 0"),
        ([SPLIT | {"good": 2}], "good: range: expected 1 to 1, found 2"),
        ([SPLIT | SHE_HAS_IT], "unknown key"),
        ([{"buyer": 1}], "missing key: expected 'good'"),
        ([{}], "missing key: expected 'prices'"),
        ([5], "type: expected an object"),
        (["buyer"], "type: expected an object"),
        ([SHE_HAS_IT | {"costs": [0, 0]}], "total cost: expected > 0, found 0"),
        ([SHE_HAS_IT | {"costs": [1]}], "costs: length: expected 2, found 1"),
        ([SHE_HAS_IT | {"prices": []}], "prices: length: expected 1, found 0"),
        ([SHE_HAS_IT | {"prices": ["1/2"]}], "prices: type"),
        ([SHE_HAS_IT | {"prices": [10**4000]}], "prices: range"),
        ([SHE_HAS_IT | {"costs": [-(10**4000), 1]}], "costs: range"),
        ([SHE_HAS_IT | {"weights": [0]}], "weights: length: expected 2, found 1"),
        ([SHE_HAS_IT | {"weights": [0, 0.5]}], "buyer 2, weight: type"),
        ([SHE_HAS_IT | {"weights": ["-1/2", 0]}], "buyer 1: weight: expected >= 0, found -1/2"),
    ],
)
def test_a_wrong_tree_is_rejected_for_its_reason(steps, message):
    assert accepts(ONE_GOOD, [SPLIT, SHE_HAS_IT, SHE_HAS_NOT])
    with pytest.raises(Rejected) as caught:
        rule.check_unmet(ONE_GOOD, {"kind": "prices", "steps": steps}, "proof", Budget())
    assert message in str(caught.value)


def subset_sums(goods, size=None, clashes=()):
    """A buyer for whom each of the many bundles of even worth is as good as any other."""
    values = [2 << good for good in range(goods)]
    need = sum(values) // 2 | 1
    buyer = Buyer(1, values, need, 0, size or goods, frozenset())
    market = Market((buyer,), (0,) * goods, (1,) * goods, Rules((), (), (), clashes, ()).rivals)
    return market, buyer, values, need + 1, Fraction(1)


def work_of(market, buyer, prices, cost, weight):
    paid = []
    rule.check_cost(market, buyer, prices, cost, weight, "", paid.append)
    return sum(paid)


def test_a_knapsack_cannot_fill_the_memory(monkeypatch):
    monkeypatch.setattr(rule, "MOST_PARTS", 128)
    work_of(*subset_sums(8))
    with pytest.raises(Undecided, match="more than the checker's 128 entries"):
        work_of(*subset_sums(9))


def test_the_work_of_a_proof_never_rises():
    """Or a certificate that one release accepts could be undecided in the next."""
    market, buyer, prices, cost, weight = subset_sums(8)
    assert work_of(market, buyer, prices, cost - 1, weight) == 216
    assert work_of(market, buyer, prices, cost, weight) == 6_464
    assert work_of(*subset_sums(8, 3, [(0, 1), (2, 7)])) == 3_131
    assert work_of(market, buyer, [1] * 8, 1, Fraction(0)) == 368
    steps = [SPLIT, SHE_HAS_IT | {"weights": [2**600, 0]}, SHE_HAS_NOT]
    assert accepts(ONE_GOOD, steps, 2_238)
    with pytest.raises(Undecided, match="more work than the checker's limit"):
        accepts(ONE_GOOD, steps, 2_238 - 1)


def test_long_prices_and_many_clashes_cost_more():
    clashes = [(good, good + 1) for good in range(0, 1100, 2)]
    buyer = Buyer(1, [1] * 1100, 1, 0, 1, frozenset())
    market = Market((buyer,), (0,) * 1100, (1,) * 1100, Rules((), (), (), clashes, ()).rivals)
    assert work_of(market, buyer, [1] * 1100, 1, Fraction(0)) == 20_048
    assert work_of(market, buyer, [1] * 1100, 1, Fraction(2)) == 2_400  # her load allows one bargain
    assert work_of(market, replace(buyer, most=2), [1] * 1100, 1, Fraction(2)) > 20_000
    assert work_of(market, replace(buyer, need=2, most=2), [5] + [9] * 1099, 14, Fraction(5)) == 20_147
    budget = Budget(10**6)
    step = {"prices": [0, 2**511], "costs": [1], "weights": [0]}
    closed = Market((Buyer(1, [0, 0], 1, 0, 2, frozenset()),), (0, 0), (1, 0), {})
    rule.check_unmet(closed, {"kind": "prices", "steps": [step]}, "", budget)
    assert 10**6 - budget.left == 1_288


def test_a_part_is_dropped_only_for_a_better_one_of_its_kind():
    kept = [(0, 0, (), 1, 2), (1, 0, (), 1, 9), (1, 0, (), 2, 5), (1, 0, (), 4, 4), (1, 1, (0,), 5, 6)]
    kept.append((1, 1, (1,), 6, 6))
    assert rule._undominated([(1, 0, (), 3, 5), (1, 1, (0,), 5, 7), *kept, (0, 0, (), 1, 2)]) == kept


def test_a_bound_is_rounded_up_to_a_whole_price():
    """No good is worth half of the need, so three are needed, and that takes no search."""
    buyer = Buyer(1, [4] * 50, 9, 0, 50, frozenset())
    market = Market((buyer,), (0,) * 50, (1,) * 50, {})
    assert work_of(market, buyer, [1] * 50, 3, Fraction(1, 4)) == rule.STEP_WORK + 100


def test_open_cases_cannot_fill_the_memory(monkeypatch):
    monkeypatch.setattr(rule.limits, "CELLS", 6)
    assert accepts(ONE_GOOD, [SPLIT, SHE_HAS_IT, SHE_HAS_NOT])
    with pytest.raises(Undecided, match="step 2: the open cases need more memory"):
        accepts(ONE_GOOD, [SPLIT, SPLIT])
