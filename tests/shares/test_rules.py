"""Shares under entitlements and caps, and for chores, against exhaustive search and the checker."""

from dataclasses import replace
from fractions import Fraction
from importlib import import_module
from random import Random

import numpy as np
import pytest

from certify.api.results.shares import checked_shares
from certify.model.effort import Effort
from certify.model.errors import InternalError
from certify.model.problem import Problem
from certify.shares.first import first_shares, without_shares
from certify.shares.interval import RuledShare
from certify.shares.levels import Levels
from certify.shares.polishing import polished
from certify.shares.solver import Goal
from certify.shares.split import Split
from certify.workers.rounds import Rounds
from tests import oracle_rules
from tests.shares.cases import cap, mixed, under


def with_shares(seeds, *sizes):
    problems = (Problem(mixed(seed, *sizes)) for seed in seeds)
    return [problem for problem in problems if not without_shares(problem, problem.count)]


def confirmed(instance, shares=None):
    shares = shares or first_shares(Problem(instance), len(instance.agents))
    return list(checked_shares(instance, len(instance.agents), shares).agents.values())


def widest(bounds):
    return max((one.upper - one.lower) / one.upper for one in bounds)


@pytest.mark.parametrize("local_search", [False, True])
def test_first_bounds_hold_the_share_and_the_search_finds_it(local_search, monkeypatch):
    monkeypatch.setattr(import_module("certify.shares.narrowing"), "_FEW_GOODS", 0 if local_search else 10)
    kinds = set()
    for problem in with_shares(range(local_search, 150, 2), 3, 5):
        instance, rounds = problem.instance, Rounds(problem, problem.count)
        rows = [row * unit for row, unit in zip(instance.values.astype(object), instance.units, strict=True)]
        truth = oracle_rules.Problem(rows, instance.rules).shares()
        for first, share in zip(confirmed(instance, rounds.shares), truth, strict=True):
            assert first.lower <= share <= first.upper
            assert first.lower or not share or not instance.chores
        rounds.run(Effort(10**7), jobs=1)
        assert [(s.lower, s.upper) for s in confirmed(instance, rounds.shares)] == [(s, s) for s in truth]
        kinds.add((instance.chores, bool(instance.rules.entitlements), any(problem.caps)))
    assert len(kinds) == 8


def test_the_checker_confirms_larger_first_bounds_and_every_polished_witness():
    gains = 0
    for seed, problem in enumerate(with_shares(range(40), 7, 20)):
        shares, split = first_shares(problem, problem.count), Split.of(problem, 0, problem.count)
        confirmed(problem.instance, shares)
        known = split.signed(shares[0]) if problem.chores else shares[0]
        for witness in polished(split, split.witness(known), known.upper, Effort(5_000), seed):
            level = split.level(witness)
            assert level > known.lower
            known, gains = RuledShare(level, known.upper, witness, known.proof), gains + 1
            confirmed(problem.instance, [split.signed(known), *shares[1:]])
    assert gains >= 3


def test_a_bound_that_is_one_level_too_good_is_rejected():
    for chores in (False, True):
        instance = under([[9, 7, 4, 3, 3]] * 3, chores=chores, entitlements=(3, 2, 2))
        (rounds := Rounds(Problem(instance), 3)).run(Effort(10**7), jobs=1)
        share, levels = rounds.shares[0], Levels.of(instance.rules, 0, 3)
        for level in (levels.above(share.lower), levels.below(share.lower)):
            with pytest.raises(InternalError, match=r"bound|cost|cheapest"):
                confirmed(instance, [replace(share, lower=level, upper=level), *rounds.shares[1:]])


def test_levels_are_the_bundles_worth_over_their_entitlements():
    levels = Levels([(3, 1), (2, 2)], 2)
    listed = sorted({Fraction(2 * worth, weight) for worth in range(-20, 20) for weight in (3, 2)})
    for number in (Fraction(sixths, 6) for sixths in range(-30, 30)):
        assert levels.above(number) == min(level for level in listed if level > number)
        assert levels.at_most(number) == max(level for level in listed if level <= number)
    for total in range(-20, 20):
        fitting = (level for level in listed if np.dot(levels.needs(level), [1, 2]) <= total)
        assert levels.sharing(total, [1, 2]) == max(fitting)


@pytest.mark.parametrize(
    ("row", "rules", "share"),
    [
        ([9, 1, 1], {"chores": True}, 9),
        ([5, 5, 5, 5], {"chores": True}, 10),
        ([5, 5], {"chores": True, "copies": ((2, 2),) * 2}, 10),
        ([100, 4, 4, 2, 2], {"entitlements": (2, 1, 1)}, 12),
        ([100, 100, 3], {"entitlements": (2, 1, 1)}, 6),
        ([3] * 9, {"entitlements": (4, 1, 1), "loads": ((0, 3),) * 3}, 9),
        (
            [6, 6, 5, 5],
            {"copies": ((0, 3),) * 4, "quotas": (cap(range(3), {0: 2, 1: 2, 2: 1, 3: 1}, 2),)},
            10,
        ),
    ],
)
def test_each_first_proof_is_exact_on_its_own_kind_of_row(row, rules, share):
    first = confirmed(under([row] * 3, **rules))[0]
    assert (first.lower, first.upper) == (share, share)


def test_first_bounds_are_tight_on_the_four_jobs():
    random = np.random.default_rng(0)
    assert widest(confirmed(under(random.integers(1, 1001, (30, 300)), chores=True))) < 0.004

    shifts = tuple((int(copies),) * 2 for copies in random.integers(1, 5, 60))
    ward = under(
        random.integers(1, 11, (20, 60)), chores=True, copies=shifts, entitlements=(10, 8, 5, 10) * 5
    )
    assert widest(confirmed(ward)) < 0.01

    values = random.integers(50, 9000, (3, 40))
    values[:, 0] = 400_000
    estate = under(values, entitlements=(2, 1, 1))
    assert widest(confirmed(estate)) < 0.003
    (rounds := Rounds(Problem(estate), 3)).run(Effort(10**6), jobs=1)
    assert not widest(confirmed(estate, rounds.shares))

    students, credits = range(100), dict(enumerate(random.choice([5, 5, 10], 40).tolist()))
    departments = [cap(students, dict.fromkeys(range(first, first + 4), 1), 2) for first in range(0, 40, 4)]
    seats = tuple((0, int(most)) for most in random.integers(5, 25, 40))
    rows = random.integers(1, 101, (4, 40)).repeat(25, axis=0)
    assert (
        widest(confirmed(under(rows, copies=seats, quotas=(*departments, cap(students, credits, 30))))) < 0.05
    )


@pytest.mark.parametrize("chores", [False, True])
def test_a_goal_short_of_the_exact_share_is_met(chores):
    random = Random(2)
    rows = [[random.randrange(1, 10**4) for _ in range(9)] for _ in range(3)]
    rounds = Rounds(Problem(under(rows, chores=chores, entitlements=(5, 3, 2))), 3)
    rounds.goals = dict.fromkeys(rounds.goals, goal := Goal(within=Fraction(1, 200)))
    assert rounds.unfinished
    rounds.run(Effort(10**7), jobs=1)
    assert all(map(goal.met, rounds.shares)) and not rounds.stuck
