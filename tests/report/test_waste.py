"""The caution `wasteful`, against exhaustive search."""

import random
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import certify
from certify.model import trades
from certify.report.waste import improving_trade
from tests.model.terms import problem_of, random_instance
from tests.oracle_rules import Problem, dominates
from tests.ruled.cases import instances, rows_of, ruled
from tests.samples import ROOT

DATA = ROOT / "tests" / "data" / "audit"


def waste(*arguments, **options):
    cautions = certify.audit(*arguments, "1/1000", **options).cautions
    return next((caution.text for caution in cautions if caution.kind == "wasteful"), None)


def agrees_with_search(instance, problem, allocations, allocation):
    """Whatever is told is an improvement. One in which nobody moves two goods the same way is not missed.

    Under a quota that agents share, that is promised only for what one agent can do alone.
    """
    named = {
        a: [instance.goods[g] for g in goods] for a, goods in zip(instance.agents, allocation, strict=True)
    }

    def values(bundles):
        return [-value if problem.chores else value for value in problem.values(bundles)]

    result, before = certify.audit(instance, named, 1000 if problem.chores else "1/1000"), values(allocation)
    trade = improving_trade(instance, result._checked)
    assert (trade is not None) == ("wasteful" in [caution.kind for caution in result.cautions])
    if trade is not None:
        after = list(allocation)
        for agent, (gives, takes) in trade.items():
            assert set(gives) <= set(after[agent])
            after[agent] = [good for good in after[agent] if good not in gives] + takes
        assert problem.obeys(after)
        assert dominates(values(after), before)
        return len(trade)
    shared = any(quota.each != "agent" for quota in problem.quotas)
    for other in allocations:
        pairs = [(set(new), set(old)) for new, old in zip(other, allocation, strict=True)]
        alone = not shared or sum(new != old for new, old in pairs) == 1
        if alone and all(len(new - old) <= 1 >= len(old - new) for new, old in pairs):
            assert not dominates(values(other), before)
    return 0


@settings(max_examples=120)
@given(instances(), st.randoms(use_true_random=True))
def test_under_all_rules(instance, rng):
    problem = Problem(rows_of(instance), instance.rules)
    if allocations := problem.allocations():
        fullest = max(sum(map(len, one)) for one in allocations)
        for pool in (allocations, [one for one in allocations if sum(map(len, one)) == fullest]):
            agrees_with_search(instance, problem, allocations, rng.choice(pool))


def test_under_entitlements_chores_and_quotas():
    rng, seen = random.Random(3), set()
    for _ in range(120):
        instance = random_instance(rng, goods=4)
        problem = problem_of(instance)
        if allocations := problem.allocations():
            fullest = max(sum(map(len, one)) for one in allocations)
            pool = [one for one in allocations if sum(map(len, one)) == fullest]
            seen.add((instance.chores, agrees_with_search(instance, problem, allocations, rng.choice(pool))))
    assert seen >= {*product((False, True), (0, 2))}


def test_seniors_may_swap_though_neither_may_leave_alone():
    quotas = [{"name": "senior", "each": "good", "agents": ["a1", "a2"], "least": 1}]
    told = waste([[1, 2], [2, 1], [0, 0]], [["g1"], ["g2"], []], load=1, rules={"quotas": quotas})
    assert "a1 takes g2 in place of g1" in told


def test_a_chore_is_handed_to_whoever_does_not_mind():
    told = waste([[5, 9], [0, 0]], [["g1"], ["g2"]], chores=True)
    assert "a1 gives up g1 (a saving of 5)" in told and "a2 takes g1 (no loss)" in told


def test_matchings_have_cycles_of_every_length():
    rng, lengths = random.Random(1), set()
    for _ in range(150):
        rows = [[rng.choice([1, 1, 1, 2, 3]) + (g == a) for g in range(4)] for a in range(4)]
        instance = ruled(rows, (1, 1), (1, 1))
        problem = Problem(rows, instance.rules)
        lengths.add(agrees_with_search(instance, problem, problem.allocations(), [[0], [1], [2], [3]]))
    assert lengths >= {0, 2, 3}


def test_empty_seats(cli):
    done = cli("audit", DATA / "waste.csv", DATA / "waste_alloc.csv", "--copies", "2", "--load", "2")
    assert done.code == 0
    assert "Ada takes Art (a gain of 8). Copies that go to nobody: 4 of 8." in done.out
    assert waste(DATA / "waste.csv", DATA / "waste_alloc.csv", copies=2, load=1) is None


@pytest.mark.parametrize(
    ("values", "bundles", "options", "told"),
    [
        ([[0, 1], [1, 0]], [["g1", "g2"], []], {}, "a2 takes g1 (a gain of 1) and a1 gives up g1 (no loss)"),
        ([[1, 2], [3, 1]], [["g1"], ["g2"]], {}, "a2 takes g1 in place of g2 (a gain of 2) and a1 takes g2"),
        ([[1, 2], [3, 1]], [["g1"], ["g2"]], {"forbid": {"a1": ["g2"]}}, None),
        ([[1, 2], [3, 1]], [["g1"], ["g2"]], {"rules": {"promised": {"a1": ["g1"]}}}, None),
        ([[1, 2], [3, 1]], [["g1"], []], {"load": 0}, None),
        (
            [[10], [10]],
            [["30% of g1"], ["50% of g1"]],
            {"divisible": "g1"},
            "a1 takes 20% of g1 (a gain of 2)",
        ),
    ],
)
def test_what_is_told(values, bundles, options, told):
    text = waste(values, bundles, **options)
    assert text is None if told is None else told in text


@pytest.mark.parametrize("moves", [[(0, 0, 1), (1, 1, 0)], [(0, None, 1)], [(1, 1, 2)], [(0, 0, 2)]])
def test_a_proposal_that_hurts_or_breaks_a_rule_or_helps_nobody_is_not_told(monkeypatch, moves):
    monkeypatch.setattr(trades.Trades, "cycles", lambda _: [[trades.Move(*move) for move in moves]])
    assert waste([[1, 2, 1], [1, 2, 9]], [["g1"], ["g2"]], load=1, forbid={"a2": ["g3"]}) is None


def test_components_against_reachability():
    rng = np.random.default_rng(2)
    for size, density in product((1, 5, 12), (0.05, 0.15, 0.3)):
        graph = rng.random((size, size)) < density
        reach = np.linalg.matrix_power(graph | np.eye(size, dtype=bool), size)
        assert sorted(trades._components([*map(trades._bits, graph)])) == sorted(
            set(map(trades._bits, reach & reach.T))
        )


def test_a_table_past_the_limits_is_sampled(monkeypatch):
    monkeypatch.setattr(trades, "MOST_GOODS", 4)
    monkeypatch.setattr(trades, "MOST_PAIRS", 1)
    rows, goods = [[1] * 6 + [2] * 6, [2] * 6 + [1] * 6], [f"g{k}" for k in range(1, 13)]
    assert "in place of" in waste(rows, [goods[:6], goods[6:]])
    assert waste(rows, [goods[6:], goods[:6]]) is None
    assert "takes g12" in waste(rows, [goods[6:11], goods[:6]])
