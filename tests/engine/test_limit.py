"""The limit in the certificate: always there, never below the truth, and near it."""

import random
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import certify
from certify.checker import prices
from certify.checker.market import with_needs
from certify.checker.outcomes import Budget
from certify.engine.methods import needs as exact
from certify.engine.stages import ratio
from certify.engine.state import limits
from certify.engine.state.record import Record
from certify.model.effort import Effort
from certify.model.instance import make_instance
from certify.model.problem import Problem
from tests import oracle
from tests.improve.cases import small_rows
from tests.oracle_rules import Problem as Oracle
from tests.ruled.cases import instances, rows_of, ruled
from tests.samples import EXAMPLES


@pytest.mark.parametrize(
    ("name", "best"), [("feige_sapir_tauber_3x9", "39/40"), ("ezra_garbuz_4x11", "20/21")]
)
def test_the_known_hard_instances_are_certified_as_best(name, best):
    result = certify.allocate(EXAMPLES / f"{name}.csv")
    assert result.optimal
    assert result.ratio == certify.check(result.certificate).ratio_at_most == Fraction(best)


@pytest.mark.parametrize("options", [{"time_limit": 0}, {"epsilon": "1/10"}])
def test_a_hurried_run_has_a_true_limit(options):
    source = random.Random(4)
    for _ in range(30):
        rows = small_rows(source)
        best, limit = oracle.best_ratio(rows), certify.allocate(rows, **options).ratio_at_most
        assert limit is None if best is None else limit >= best


def test_an_interrupted_run_has_a_limit(cli, monkeypatch):
    def interrupt(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr(ratio, "apply", interrupt)
    outcome = cli("allocate", EXAMPLES / "paper_example_5x17.csv", "--json")
    assert Fraction(22, 21) <= Fraction(outcome.json["ratio_at_most"]) < Fraction(3, 2)


def test_a_ratio_stays_optimal_if_its_proof_is_too_large(monkeypatch):
    monkeypatch.setattr(exact, "ALLOWANCE", 0)
    result = certify.allocate(EXAMPLES / "feige_sapir_tauber_3x9.csv")
    assert result.optimal and result.ratio == Fraction(39, 40) < result.ratio_at_most


def test_the_weighted_sum_is_close_when_goods_are_many():
    result = certify.allocate(np.random.default_rng(1).integers(1, 1000, (6, 600)), epsilon="1/10")
    assert result.ratio_at_most / result.ratio < Fraction(1005, 1000)


def test_floats_cannot_make_the_weighted_sum_refute_a_tie():
    values = Problem(make_instance([[2**70 + 1, 2**70, 1, 0], [2**70 + 1, 2**70, 0, 1]]))
    *_, found = limits.by_weighted_sum(values, [2**70 + 1] * 2, np.ones(2), Fraction(2))
    assert list(found.needs) == [2**70 + 2] * 2


def test_planted_pairs_and_triples_are_nearly_found():
    source, row = random.Random(0), []
    for bundle in range(100):
        cuts = [0, *sorted(source.sample(range(1, 1000), 1 + bundle % 2)), 1000]
        row += [high - low for low, high in pairwise(cuts)]
    result = certify.allocate([row] * 100)
    assert Fraction(99, 100) <= result.ratio <= 1 <= result.ratio_at_most <= Fraction(100, 99)
    assert result.certificate["limit"]["proof"] == {"kind": "alike"}


def test_the_cheap_limits_are_true_and_the_checker_confirms_them_without_a_search(monkeypatch):
    monkeypatch.setattr(prices, "accumulate", None)  # which its knapsack would begin with
    source, paired = random.Random(5), 0
    for _ in range(150):
        instance = Problem(make_instance(rows := small_rows(source, 4, 6)))
        if any(shares := oracle.shares(instance.values.tolist())):
            best, pairing = oracle.best_ratio(rows), list(limits.by_pairing(instance, shares))
            weighed = limits.by_weighted_sum(instance, shares, np.ones(len(rows)), 2 * best)
            for found in (*limits.by_counting(instance, shares), *pairing, *weighed):
                prices.check_unmet(with_needs(instance.market, found.needs), found.proof, "limit", Budget())
                assert found.ratio(shares) >= best
            paired += len(pairing)
    assert paired > 30


def test_floats_cannot_make_pairing_refute_too_much():
    def refuted(row):
        return [
            found.needs for found in limits.by_pairing(Problem(make_instance([row] * 2)), [2**70 + 2] * 2)
        ]

    assert refuted([2**70 + 2, 2**70 + 1, 2**70]) == []
    assert refuted([2**70, 2**70 + 1, 2**70 + 2]) == [[2**70 + 3] * 2]


def test_pairing_is_near_with_few_goods_on_which_agents_agree():
    source = np.random.default_rng(1)
    rows = source.integers(100, 1000, 80) + source.integers(0, 50, (60, 80))
    result = certify.allocate(rows, objective="ratio", epsilon="1/10")
    assert set(result.certificate["limit"]["proof"]["steps"][0]["prices"]) == {1, 2}
    assert result.ratio_at_most / result.ratio < Fraction(11, 10)


def test_a_large_table_is_certified_as_best_by_counting():
    result = certify.allocate(np.random.default_rng([0, 100]).integers(1, 101, (100, 1000)))
    assert result.optimal_certified
    assert set(result.certificate["limit"]["proof"]["steps"][0]["prices"]) == {1}


def test_the_weights_settle_on_heavy_tailed_values():
    rows = (10 * (1 + np.random.default_rng([0, 20]).pareto(0.7, (20, 600)))).astype(np.int64)
    result = certify.allocate(rows, objective="ratio", epsilon="1/10")
    assert result.ratio_at_most / result.ratio < Fraction(102, 100)


def test_counting_is_tight_with_four_goods_each():
    values = np.random.default_rng(1).integers(1, 10**5, (30, 120))
    lowers = (values.sum(axis=1) // 30).tolist()
    *_, counted = limits.by_counting(problem := Problem(make_instance(values)), lowers)
    *_, weighed = limits.by_weighted_sum(problem, lowers, np.ones(30), Fraction(3))
    assert counted.ratio(lowers) < Fraction(95, 100) * weighed.ratio(lowers)


def test_what_is_refuted_for_an_agent_without_a_share_limits_nothing():
    instance = make_instance([[1, 1, 1], [1, 0, 0]])
    record = Record(Problem(instance), ((1, 2), (0,)))
    assert not exact.ask(record, record.fairness, [3, 1], Effort(100_000))
    assert record.refutation_of([3, 1])
    assert record.limit(record.lax) == exact.best_limit(record).ratio == 3


@settings(max_examples=150)
@given(instances(), st.randoms(use_true_random=False))
def test_any_duals_and_prices_give_a_true_limit_under_rules(instance, source):
    judge, problem = Oracle(rows_of(instance), instance.rules), Problem(instance)
    if not (allocations := judge.allocations()) or not any(shares := judge.shares()):
        return
    lowers = [int(share / unit) for share, unit in zip(shares, instance.units, strict=True)]
    best = max(oracle.ratio(judge.values(allocation), shares) for allocation in allocations)
    duals = np.array([0.01 + source.random() for _ in lowers])
    found = [*limits.by_counting(problem, lowers), *limits.by_pairing(problem, lowers)]
    for suggested in (None, np.array([source.uniform(-0.3, 1) for _ in instance.goods])):
        found += limits.by_weighted_sum(problem, lowers, duals, 3 * best + 9, suggested)
    for each in found:
        prices.check_unmet(with_needs(problem.market, each.needs), each.proof, "limit", Budget())
        assert each.ratio(lowers) >= best


def test_the_cheap_limits_heed_copies_and_loads():
    def limit(copies, load):
        problem = Problem(ruled([[6, 4, 1]] * 2, (0, copies), (0, load)))
        found = [
            *limits.by_counting(problem, [3, 3]),
            *limits.by_weighted_sum(problem, [3, 3], np.ones(2), Fraction(9)),
        ]
        return 3 * min(each.ratio([3, 3]) for each in found)

    assert [limit(1, 3), limit(2, 3), limit(1, 1), limit(2, 1)] == [5, 11, 5, 6]
