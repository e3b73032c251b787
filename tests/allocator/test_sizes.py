"""The boundary of 64 bits, and instances too large for exhaustive search."""

from fractions import Fraction

import numpy as np
import pytest

import certify
from benchmarks.values import FAMILIES
from certify import checker
from certify.allocator import guarantee, ten_thirteenths
from certify.effort import Effort
from certify.instance import FAST_TOTAL, Instance, make_instance
from certify.shares.quick import quick_shares
from tests import oracle
from tests.samples import ALPHA, DATA, raw_certificate


@pytest.mark.parametrize(
    "total", [2**53 + 1, FAST_TOTAL // 160, FAST_TOTAL - 1, FAST_TOTAL, 2**63, 2**64, 10**999]
)
def test_totals_on_the_overflow_boundary(total):
    base = [[489, 486, 329, 317, 308, 173, 166, 164, 161], [685, 675, 310, 309, 303, 293, 12, 3, 3]]
    rows = [[value * (total // 2600) + k * k for k, value in enumerate(row)] for row in base]
    rows = [[*row, total - sum(row)] for row in rows]
    assert (make_instance(rows).values.dtype == object) == (total >= FAST_TOTAL)
    result = certify.allocate(rows)
    assert result.reached
    oracle.require_true_verdict(result.certificate)


@pytest.mark.parametrize(
    "path", sorted([*DATA.glob("branches/*.csv"), *DATA.glob("rows/*.csv")]), ids=lambda p: p.stem
)
def test_the_exact_path_gives_the_same_certificate(path):
    fast = certify.read(path)
    slow = Instance(fast.agent_labels, fast.good_labels, fast.values.astype(object), fast.units)
    assert raw_certificate(slow) == raw_certificate(fast)


def test_a_threshold_beyond_64_bits_is_not_met():
    run = ten_thirteenths.run(np.array([[FAST_TOTAL - 1]]), [2**70])
    assert run.unserved == run.blamed == (0,)


@pytest.mark.parametrize("family", FAMILIES)
def test_larger_instances_are_certified(family):
    result = certify.allocate(FAMILIES[family](np.random.default_rng(1), 30, 300), improve=False)
    assert checker.check_certificate(result.certificate, ALPHA).ratio == result.ratio


LOOSE = [[6, 6, 4, 4, 4]] * 2
"""Greedy finds 10, and the share is 12."""


@pytest.mark.parametrize("alpha", [Fraction(1), Fraction(11, 12)])
def test_shares_are_tightened_until_alpha_is_proved(alpha):
    instance = make_instance([[3 * value + 1 for value in row] for row in LOOSE])
    start = quick_shares(instance.descending, 2)
    first = guarantee.guarantee(instance, ten_thirteenths, alpha, start, Effort(work=0))
    assert guarantee.short_of(instance, first, alpha)
    final = guarantee.guarantee(instance, ten_thirteenths, alpha, start, Effort())
    assert final.run.unserved or not guarantee.short_of(instance, final, alpha)
    assert final.shares[0].lower > start[0].lower


def test_leftovers_go_to_those_who_value_them():
    rows = [[9, 9, 9, 0, 0, 0, 0], [0, 0, 0, 9, 9, 9, 0], [0, 0, 1, 0, 0, 0, 0]]
    allocation = certify.allocate(rows, improve=False).certificate["allocation"]
    owners = {good: agent for agent, goods in allocation.items() for good in goods}
    assert [owners[f"g{g}"] for g in (4, 5, 6)] == ["a2"] * 3
    assert {owners["g1"], owners["g2"]} == {"a1"}
    assert "g7" in owners
