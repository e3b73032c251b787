"""Local search: each kind of step on an instance that needs it, and the exact test that guards them all."""

from random import Random
from types import SimpleNamespace

import numpy as np

from certify.improve.climbing import climb, swaps
from certify.improve.holdings import Aim, Holdings
from certify.improve.record import Record
from certify.improve.regrouping import try_a_group
from certify.improve.starts import from_divisible_goods
from certify.model.effort import Effort
from certify.model.instance import integer_matrix, make_instance
from certify.shares.quick import quick_shares


def holdings(rows, owner, floors=None):
    count = len(rows)
    return Holdings(Aim(integer_matrix(rows), (10,) * count, floors or (0,) * count), np.array(owner))


def climbed(start, **options):
    record = SimpleNamespace(weights=np.ones(len(start.worth)), random=Random(0), offer=lambda _: None)
    climb(record, start, Effort(100_000), **options)
    return start.worth


def no_swap(start):
    return not list(swaps(start, 0, np.ones(len(start.worth)), Random(0), Effort()))


def test_a_move():
    assert climbed(holdings([[5, 4, 1], [1, 1, 10]], [0, 1, 1])) == [9, 10]


def test_a_swap():
    assert climbed(holdings([[5, 9], [9, 6]], [0, 1])) == [9, 9]


def test_a_chain_that_ends_with_a_spare_good():
    rows = [[5, 4, 0, 0, 0, 0], [0, 9, 9, 0, 0, 0], [0, 0, 9, 9, 0, 0], [0, 0, 0, 9, 9, 0]]
    start = holdings(rows, [0, 1, 2, 3, 3, 3])
    assert no_swap(start)
    assert climbed(start) == [9, 9, 9, 9]


def test_a_chain_that_closes_with_her_own_good():
    start = holdings([[5, 9, 0], [0, 6, 9], [9, 0, 6]], [0, 1, 2])
    assert no_swap(start)
    assert climbed(start) == [9, 9, 9]


def test_the_next_worst_is_raised_when_the_worst_is_stuck():
    rows, owner = [[1, 0, 0, 0], [0, 3, 3, 0], [0, 0, 1, 9]], [0, 1, 2, 2]
    assert climbed(holdings(rows, owner)) == [1, 3, 10]
    assert climbed(holdings(rows, owner), everyone=True) == [1, 6, 9]
    assert climbed(holdings(rows, owner, (0, 0, 9)), everyone=True) == [1, 6, 9]
    assert climbed(holdings(rows, owner, (0, 0, 10)), everyone=True) == [1, 3, 10]


def test_whole_numbers_decide_where_floats_cannot_tell():
    big = 2**80
    for kept, fairer in ((big, False), (big + 1, True)):
        start = holdings([[big, 1, 0], [0, 1, kept]], [0, 1, 1])
        assert start.raises(0, {1: 0}) == fairer
        assert start.worth == ([big + 1, kept] if fairer else [big, kept + 1])


def test_regrouping_escapes_where_climbing_is_stuck():
    start = holdings([[8, 5, 5], [12, 5, 4]], [0, 1, 1])
    assert climbed(start) == [8, 9]
    assert try_a_group(start, np.ones(2), Random(0), Effort())
    assert start.worth == [10, 12]
    assert not try_a_group(start, np.ones(2), Random(0), Effort())


def test_divisible_goods_favour_whoever_gains_less_from_them():
    """The ratios are equal at 8/5, where the first has 16 of the goods that both value, and the second 4."""
    instance = make_instance([[1] * 20 + [0] * 20, [1] * 20 + [3] * 20])
    record = Record(instance, (tuple(range(15)), tuple(range(15, 40))), quick_shares(instance.descending, 2))
    from_divisible_goods(record, Effort())
    assert record.worth == [16, 64]
    assert 3.9 < record.weights[1] / record.weights[0] < 4.1
