"""The objectives under entitlements, for chores and with quotas, against exhaustive search."""

import math
from dataclasses import replace
from fractions import Fraction
from random import Random

import numpy as np
import pytest

import certify
from certify import checker
from certify.checker.quotas import Quota
from certify.engine.methods.climbing import improve
from certify.engine.stages.feasible import first_allocation
from certify.engine.state.record import Record
from certify.model.effort import Effort
from certify.model.problem import Problem
from certify.pricing.highs import quiet_solver
from tests import oracle_rules
from tests.ruled.cases import positions, rows_of
from tests.shares.cases import cap, mixed, under


def with_quotas(seed, most_agents=3, most_goods=5):
    instance, random = mixed(seed, most_agents, most_goods), Random(-seed)
    agents, goods = (range(side) for side in instance.values.shape)
    quotas = list(instance.rules.quotas)
    for _ in range(random.choice([0, 1, 1, 2])):
        sizes = {g: random.choice([1, 1, 1, 0, 3]) for g in goods if random.random() < 0.7}
        among = tuple(a for a in agents if random.random() < 0.7)
        least = random.choice([0, 0, 1])
        each = random.choice([None, "agent", "good"])
        quotas.append(Quota("quota", each, among, sizes, least, least + random.randint(0, len(goods))))
    return replace(instance, rules=replace(instance.rules, quotas=tuple(quotas)))


def against_search(seed):
    instance = with_quotas(seed)
    oracle = oracle_rules.Problem(rows_of(instance), instance.rules)
    result, allocations = certify.allocate(instance, objective="ratio"), oracle.allocations()
    assert result.feasible == bool(allocations)
    if not allocations:
        return
    assert result.ratio == oracle.best_ratio()
    assert result.optimal
    shares, best = oracle.shares(), min if instance.chores else max
    floor = 1 if result.ratio is None else (max if instance.chores else min)(result.ratio, 1)
    kept = [
        values
        for values in map(oracle.values, allocations)
        if all(oracle.reaches(value, floor * share) for value, share in zip(values, shares, strict=True))
    ]
    found = certify.allocate(instance, objective="total")
    total = sum(standing.value for standing in found.agents.values())
    assert float(total) == pytest.approx(float(best(map(sum, kept))))
    if not instance.chores:
        found = certify.allocate(instance, objective="nash")

        def nash(values):
            powers = zip(values, instance.rules.weights, strict=True)
            return sum(map(bool, values)), math.prod(value**power for value, power in powers if value)

        assert found.nash_exact
        assert nash(oracle.values(positions(instance, found.allocation))) == max(map(nash, kept))
    again = certify.allocate(instance, alpha=floor or None, previous=result.allocation)
    assert again.changes == 0


@pytest.mark.parametrize("seed", range(40))
def test_each_objective_is_the_best(seed):
    against_search(seed)


@pytest.mark.parametrize("seed", range(30))
def test_local_search_keeps_every_rule(seed):
    instance = with_quotas(seed, 6, 20)
    problem, oracle = Problem(instance), oracle_rules.Problem(rows_of(instance), instance.rules)
    if isinstance(bundles := first_allocation(problem, Effort()), tuple):
        holdings = Record(problem, bundles).holdings()
        improve(holdings, Random(0), Effort(20_000), everyone=True)
        assert oracle.obeys(problem.with_promises(holdings.bundles))
        assert holdings.worth == [
            problem.sign * v for v in instance.worth(problem.with_promises(holdings.bundles))
        ]


def test_no_allocation_of_the_hard_chores_beats_44_43():
    rows = [
        [6, 15, 22, 26, 10, 7, 12, 19, 12],
        [6, 15, 23, 26, 10, 8, 11, 18, 12],
        [6, 16, 22, 27, 10, 7, 11, 18, 12],
    ]
    result = certify.allocate(rows, chores=True)
    assert result.ratio == result.ratio_at_least == Fraction(44, 43)
    assert result.optimal_certified


def test_a_chain_passes_a_chore_on_where_no_swap_helps():
    """Only a2 can relieve a1, and only once a3 has relieved her."""
    instance = under([[9, 100, 100], [5, 5, 99], [99, 1, 1]], chores=True)
    holdings = Record(Problem(instance), ((0,), (1,), (2,))).holdings()
    holdings = holdings.copy(replace(holdings.aim, bounds=(9, 6, 9)))
    improve(holdings, Random(0), Effort(20_000))
    assert holdings.bundles == ((), (0,), (1, 2))


def test_two_small_courses_are_taken_for_a_large_one():
    instance = under([[5, 3, 3]], quotas=(cap([0], {0: 2, 1: 1, 2: 1}, 2),))
    holdings = Record(Problem(instance), ((0,),)).holdings()
    improve(holdings, Random(0), Effort(20_000))
    assert holdings.bundles == ((1, 2),)


@pytest.mark.parametrize("scale", [1, 10**20])
def test_whole_chores_raise_the_limit_above_that_of_chores_that_can_be_cut(scale):
    """The checker confirms the limit; HiGHS gives the best ratio if chores could be cut."""
    random = np.random.default_rng(1)
    costs = random.integers(1, 1000, (40, 200))
    result = certify.allocate(
        costs.astype(object) * scale + random.integers(0, 2, costs.shape) * (scale > 1), chores=True
    )
    solver = quiet_solver()
    parts, ratio = solver.addVariables(40, 200), solver.addVariable()
    solver.addConstrs(parts.sum(axis=0) == 1)
    for own, row, standing in zip(parts, costs, result.agents.values(), strict=True):
        solver.addConstr((own * row).sum() <= ratio * float(standing.lower / scale))
    solver.minimize(ratio)
    assert 1.04 * solver.val(ratio) < result.ratio_at_least <= result.ratio < 1.05 * result.ratio_at_least


@pytest.mark.parametrize("chores", [False, True])
def test_entitlements_may_be_twenty_digits_apart(chores):
    values = np.random.default_rng(0).integers(1, 1000, (12, 60))
    result = certify.allocate(
        values, chores=chores, entitlement={"a1": 10**20 + 1, "a2": 10**20}, time_limit=0.2
    )
    assert certify.check(result).valid


def test_ef1_is_not_claimed_where_the_checker_could_not_afford_it(monkeypatch):
    def too_long(*_):
        raise checker.Undecided("more work than the limit")

    assert certify.allocate([[3, 1], [1, 3]], chores=True).certificate["properties"] == ["ef1"]
    monkeypatch.setattr(checker.verdict, "check_ef1", too_long)
    result = certify.allocate([[3, 1], [1, 3]], chores=True)
    assert "properties" not in result.certificate
    assert certify.check(result).valid


def test_every_paper_gets_a_senior_when_they_have_just_enough_room():
    bids = np.random.default_rng(0).integers(0, 4, (30, 60))
    quota = {"each": "good", "agents": [f"a{a + 1}" for a in range(10)], "least": 1}
    result = certify.allocate(bids, copies="3-3", load=6, rules={"quotas": [quota]})
    assert {good for name in quota["agents"] for good in result.allocation[name]} == {
        f"g{g + 1}" for g in range(60)
    }
