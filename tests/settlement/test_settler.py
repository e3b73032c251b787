"""The solver against the definitions."""

from random import Random

import numpy as np
import pytest

from certify.api.allocating import allocate_instance, make_request
from certify.formats.options import ignore
from certify.pricing.highs import Program
from certify.settlement import branching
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
        result = settled(*estate(random, random.randint(1, 5), random.randint(1, 6), 10**6))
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
    compare(Random(2), 25, budgets=0.6, promises=0.2, ruled=ruled, chores=chores)


def test_wrong_suggestions_from_highs_change_no_ratio(monkeypatch):
    noise = np.random.default_rng(0)

    class Noisy(Program):
        def solution(self):
            return [noise.normal(size=len(numbers)) for numbers in super().solution()]

    monkeypatch.setattr(branching, "Program", Noisy)
    compare(Random(3), 25, budgets=0.6, promises=0.2, ruled=True)
