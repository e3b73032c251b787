"""The solver against the definitions."""

from random import Random

import numpy as np
import pytest

import certify
from certify.api.allocating import allocate_instance, make_request
from certify.formats.options import ignore
from certify.pricing.highs import Program
from certify.settlement import branching, settler
from tests.settlement.estates import estate, expected


def settled(instance, problem):
    """The result, once the oracle has confirmed all that it says of itself."""
    result = allocate_instance(instance, make_request(None, "10/13", None), ignore)[0]
    if result.feasible:
        bundles, payments = result._checked.bundles, [*result.payments.values()]
        assert problem.obeys(bundles)
        assert problem.affords(bundles, payments)
        assert result.ratio == problem.ratio(problem.values(bundles, payments), problem.shares())
        assert result.properties["envy_free"] == problem.envy_free_with(bundles, payments)
        assert result.properties["envy_free"] == ("properties" in result.certificate)
    return result


def test_without_budgets_or_rules_nobody_envies_and_all_have_a_full_share():
    random = Random(1)
    for _ in range(1000):
        result = settled(*estate(random, random.randint(1, 4), random.randint(1, 6), 10**6))
        assert result.ratio >= 1
        assert result.properties == {"proportional": True, "envy_free": True}


def compare(random, runs, **terms):
    kinds = set()
    for _ in range(runs):
        instance, problem = estate(
            random, random.randint(2, 3), random.randint(2, 4), random.choice([4, 999]), **terms
        )
        result = settled(instance, problem)
        assert result.feasible == bool(problem.allocations())
        if result.feasible:
            ratio, envy_free = expected(problem)
            assert result.ratio == ratio
            assert result.properties["envy_free"] if envy_free else result.optimal
            kinds.add(envy_free)
    assert kinds == {True, False}


@pytest.mark.parametrize("chores", [False, True])
@pytest.mark.parametrize("ruled", [False, True])
def test_the_ratio_is_that_of_an_exhaustive_search(ruled, chores):
    compare(Random(2), 20, budgets=0.6, promises=0.2, ruled=ruled, chores=chores)


def test_wrong_suggestions_from_highs_change_no_ratio(monkeypatch):
    noise = np.random.default_rng(0)

    class Noisy(Program):
        def solution(self):
            return [noise.normal(size=len(numbers)) for numbers in super().solution()]

    monkeypatch.setattr(branching, "Program", Noisy)
    compare(Random(3), 15, budgets=0.6, promises=0.2, ruled=True)


def test_equal_bids_go_to_whoever_can_pay():
    values = {"Ann": {"house": 90, "car": 10}, "Bo": {"house": 90, "car": 10}}
    for poor, rich in (("Ann", "Bo"), ("Bo", "Ann")):
        result = certify.allocate(values, payments=True, budget={poor: 0})
        assert (result.allocation[rich], result.payments[rich]) == (["house"], -40)


def test_of_two_settlements_with_one_ratio_that_with_less_envy_is_chosen():
    """Cy has nothing either way, and envies less if the house and the car are in different hands."""
    values = {name: {"house": 90, "car": 10 + (name == "Ann")} for name in ("Ann", "Bo", "Cy")}
    rules = {"promised": {"Ann": ["house"]}, "agent_conflicts": {"Cy": ["car"]}}
    result = certify.allocate(values, payments=True, budget=dict.fromkeys(values, 0), rules=rules)
    assert (result.ratio, result.allocation["Bo"]) == (0, ["car"])


def test_a_search_that_is_cut_off_claims_no_best(monkeypatch):
    rows = np.random.default_rng(1).integers(1, 1000, (3, 20))
    terms = {
        "payments": True,
        "budget": {"a1": 0, "a2": 0, "a3": 0},
        "entitlement": {"a1": 5, "a2": 1, "a3": 1},
    }
    monkeypatch.setattr(settler, "_TIE_WORK", 0)
    best = certify.allocate(rows, **terms)
    monkeypatch.setattr(settler, "_RATIO_WORK", 0)
    cut = certify.allocate(rows, **terms)
    assert (best.optimal, cut.optimal) == (True, False)
    assert cut.ratio < best.ratio
    assert "not proved to be the best" in cut._repr_html_()
