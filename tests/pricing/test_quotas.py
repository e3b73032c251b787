"""Markets of real size with chores, entitlements and quotas: each is decided within a count of work."""

from dataclasses import replace
from random import Random

import pytest

from certify.checker.market import after_promises, of_the_rules_alone, own_split
from certify.checker.quotas import Quota
from certify.checker.rules import no_rules
from certify.model.effort import Effort
from certify.pricing.meeting import Met, meet
from tests.pricing.markets import assert_met


def met(market, work):
    found = meet(market, Effort(work))
    assert isinstance(found, Met)
    assert_met(market, found.bundles)


def only_step(market, work, allowance):
    """The checker has accepted it within the `allowance`."""
    (step,) = meet(market, Effort(work), allowance=allowance).proof["steps"]
    return step


def split(row, rules, *parts):
    return own_split(after_promises([row] * len(rules.loads), rules), rules, 0, parts)


def test_thirty_chores_in_ten_bundles():
    random = Random(1300)
    costs = [random.randint(1, 1000) for _ in range(30)]
    rules = replace(no_rules(10, 30), copies=((1, 1),) * 30, chores=True)
    assert sum(costs) <= 10 * 1362  # so the average does not show it
    met(split(costs, rules, (10, -1363)), 300_000)
    assert max(only_step(split(costs, rules, (10, -1362)), 300_000, 10**6)["prices"]) <= 0


def test_forty_goods_in_three_unequal_parts():
    random = Random(220)
    values, rules = [random.randint(1, 100) for _ in range(40)], no_rules(3, 40)
    assert sum(values) == 977 + 587 + 391
    met(split(values, rules, (1, 977), (1, 587), (1, 391)), 10**6)
    only_step(split(values, rules, (1, 978), (1, 587), (1, 391)), 50_000, 2_000)


def faculty(seats, credits=(0, 60)):
    """400 students, who may take so many credits, and two of the four courses of each department."""
    random, students = Random(0), tuple(range(400))
    quotas = [
        Quota("credits", "agent", students, {g: random.choice([10, 10, 15, 20]) for g in range(40)}, *credits)
    ]
    quotas += [Quota("", "agent", students, dict.fromkeys(range(d, 40, 10), 1), 0, 2) for d in range(10)]
    rules = replace(no_rules(400, 40), copies=((0, seats),) * 40, quotas=tuple(quotas))
    return [random.randint(0, 100) for _ in range(40)], rules


@pytest.mark.parametrize(("seats", "share"), [(80, 289), (400, 464)])
def test_a_students_share_has_a_proof_that_tolls_make_quick(seats, share):
    row, rules = faculty(seats)
    met(split(row, rules, (400, share)), 10**6)
    assert only_step(split(row, rules, (400, share + 1)), 10**6, 100_000)["tolls"][0] > 0


def test_credits_that_no_courses_add_up_to():
    step = only_step(of_the_rules_alone(faculty(400, (26, 29))[1]), 10**6, 10**7)
    assert step["tolls"] == [-1] + [0] * 4399


def conference(experts):
    """60 reviewers and 100 papers. Of the 25 seniors, only the `experts` may have the first 13 papers."""
    papers, seniors = dict.fromkeys(range(100), 1), tuple(range(25))
    barred = [frozenset(range(13) if experts <= agent < 25 else ()) for agent in range(60)]
    quotas = (
        Quota("students", "good", tuple(range(45, 60)), papers, 0, 1),
        Quota("senior", "good", seniors, papers, 1, 3),
    )
    rules = replace(no_rules(60, 100), copies=((3, 3),) * 100, loads=((0, 6),) * 60)
    return of_the_rules_alone(replace(rules, forbidden=tuple(barred), quotas=quotas))


def test_only_the_papers_that_are_short_of_seniors_get_a_toll():
    step = only_step(conference(2), 300_000, 10**6)
    assert (step["prices"], step["tolls"]) == ([0] * 100, [0] * 100 + [-1] * 13 + [0] * 87)


def test_one_more_senior_is_enough():
    met(conference(3), 300_000)
