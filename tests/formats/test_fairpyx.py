"""The adapter against the real fairpyx. `.ci/fairpyx` installs it and runs these."""

import functools
import random

import numpy as np
import pytest

import certify
from certify.adapters import fairpyx_algorithm
from tests import oracle

fairpyx = pytest.importorskip("fairpyx")
divide = functools.partial(fairpyx.divide, fairpyx_algorithm)
VALUES = {"Ann": {"x": 9, "y": 8, "z": 0.1}, "Bob": {"x": 1, "y": 1, "z": 5}}

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


@pytest.mark.parametrize("seed", range(20))
def test_the_allocation_is_valid_for_fairpyx_and_fair_by_exhaustive_search(seed):
    draw = random.Random(seed)
    goods = draw.randint(2, 8)
    rows = [[draw.randint(0, 30) for _ in range(goods)] for _ in range(draw.randint(1, 4))]
    instance = fairpyx.Instance(valuations=np.array(rows) if seed % 2 else rows)
    allocation = divide(instance=instance)
    assert sorted(good for bundle in allocation.values() for good in bundle) == list(range(goods))
    fairpyx.validate_allocation(instance, allocation)
    for agent, share in enumerate(oracle.shares(rows)):
        assert 13 * instance.agent_bundle_value(agent, allocation[agent]) >= 10 * share


def test_the_certificate_is_for_the_allocation_returned():
    results = []
    allocation = divide(valuations=VALUES, alpha="3/4", on_result=results.append)
    assert allocation == results[0].certificate["allocation"]
    assert certify.check(results[0], "3/4", against=VALUES)


def test_the_logger_hears_the_ratio():
    logger = fairpyx.StringsExplanationLogger(list(VALUES))
    divide(valuations=VALUES, explanation_logger=logger)
    assert "Proved:" in logger.agent_string("Ann")


def test_an_unproved_ratio_is_no_result():
    with pytest.warns(UserWarning), pytest.raises(RuntimeError, match="undecided"):
        divide(valuations=[[1, 1], [1, 1]], alpha=2, time_limit=0)


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        ({"item_capacities": 2}, {"Ann": ["x", "y", "z"], "Bob": ["x", "y", "z"]}),
        ({"agent_capacities": 1}, {"Ann": ["x"], "Bob": ["z"]}),
        ({"agent_conflicts": {"Bob": ["z", "w"]}}, {"Ann": ["x", "z"], "Bob": ["y"]}),
        ({"item_capacities": 2, "item_conflicts": {"z": ["x", "y"]}}, {"Ann": ["x", "y"], "Bob": ["z"]}),
    ],
)
def test_capacities_and_conflicts_are_applied(rules, expected):
    assert divide(instance=fairpyx.Instance(valuations=VALUES, **rules)) == expected


def test_what_was_given_before_counts():
    alloc = fairpyx.AllocationBuilder(
        fairpyx.Instance(valuations=VALUES, agent_capacities=2, item_capacities=2)
    )
    alloc.give("Ann", "z")
    fairpyx_algorithm(alloc)
    assert alloc.sorted()["Ann"] == ["x", "z"]


def test_entitlements_are_applied():
    results = []
    instance = fairpyx.Instance(valuations=VALUES, agent_entitlements={"Ann": 1, "Bob": 2})
    divide(instance=instance, on_result=results.append, alpha="1/2")
    assert results[0].certificate["rules"]["entitlements"] == [1, 2]


@pytest.mark.parametrize(
    "rules",
    [
        {"item_categories": {"x": "A", "y": "A", "z": "B"}, "category_capacities": {"A": 1, "B": 1}},
        {"item_weights": {"x": 2, "y": 2, "z": 2}, "agent_target_weights": {"Ann": 2, "Bob": 4}},
    ],
)
def test_categories_and_weights_are_applied(rules):
    allocation = divide(instance=fairpyx.Instance(valuations=VALUES, **rules))
    assert (allocation["Ann"][0], allocation["Bob"][0]) == ("x", "y")


def test_no_item_is_taken_for_a_rule_or_a_total():
    values = {"Ann": {"Seats": 1, "ID": 2, "Total": 3}, "Bob": {"Seats": 2, "ID": 1, "Total": 3}}
    allocation = divide(valuations=values)
    assert sorted(allocation["Ann"] + allocation["Bob"]) == ["ID", "Seats", "Total"]


def test_a_bad_value_names_its_cell():
    with pytest.raises(certify.InputError, match=r"agent 'Ann', good 'x'.*negative"):
        divide(valuations={"Ann": {"x": -1}})
