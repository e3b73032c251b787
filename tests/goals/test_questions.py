"""`search` and `fuzz` on other properties, on chores, and on classes of instances."""

import shlex
from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest

import certify
from certify.allocators import bag_filling, envy_cycles, round_robin, round_robin_chores, two_thirds
from certify.search.symbolic import own
from tests.goals.definitions import GOALS, holds, label, share

TINY = Fraction(1, 10**6)


@pytest.fixture(autouse=True)
def one_part(monkeypatch, tmp_path):
    """Saves a process for each search."""
    monkeypatch.setattr(own.FunctionSearch, "parts", lambda *_: [()])
    monkeypatch.chdir(tmp_path)


def search(function, agents, goods, **options):
    return certify.search(agents, goods, allocator=function, jobs=1, call_limit=600, **options)


def fuzz(function, **options):
    usual = {"seed": 0, "runs": 30, "max_agents": 2, "max_goods": 5, "jobs": 1, "call_limit": 600}
    return certify.fuzz(allocator=function, **usual | options)


def test_round_robin_is_ef1_and_not_efx():
    assert search(round_robin, 2, 4, property="ef1", unordered=True).verdict == "safe"
    assert search(round_robin, 2, 3, property="efx").counterexample == [[0, 0, 0], [2, 1, 1]]


def test_envy_cycles_is_efx_on_descending_rows_only():
    assert search(envy_cycles, 3, 4, property="efx").verdict == "safe"
    assert search(envy_cycles, 2, 3, property="efx", unordered=True).verdict == "violated"
    assert fuzz(envy_cycles, property="efx", ordered=True).verdict == "nothing found"
    assert "add --ordered" in str(fuzz(envy_cycles, property="efx"))


def test_round_robin_for_chores_is_three_halves():
    result = search(round_robin_chores, 2, 5, chores=True, tightest=True)
    shown = result.to_json()
    assert (result.verdict, shown["alpha"], result.tightest) == ("violated", "13/11", Fraction(3, 2))
    assert (shown["bracket"]["upper"], shown["bracket"]["upper_is_safe"]) == ("3/2", True)
    assert 0 < result.tightest - Fraction(shown["bracket"]["witness"]["alpha"]) <= Fraction(1, 1000)
    assert fuzz(round_robin_chores, chores=True, tightest=True).tightest == Fraction("1.4999")


def test_garg_mcglaughlin_and_taki_with_their_normalisation():
    result = search(two_thirds, 3, 7, tightest=True)
    assert (result.tightest, result.to_json()["bracket"]["lower_is_safe"]) == (Fraction(2, 3), True)


@pytest.mark.parametrize("goal", [GOALS[at] for at in (1, 2, 3, 5, 7, 10)], ids=label)
def test_the_tightest_factor_on_two_values_is_that_of_trying_every_instance(goal):
    function = round_robin_chores if goal["chores"] else round_robin
    grid = list(product([[3] * high + [1] * (4 - high) for high in range(5)], repeat=2))
    alpha = Fraction(1, 2) if goal["chores"] else Fraction(3, 2)
    result = search(function, 2, 4, values=[1, 3], alpha=alpha, tightest=True, **goal)
    harder = result.tightest + (-TINY if goal["chores"] else TINY)
    assert all(holds(rows, function(rows), result.tightest, **goal) for rows in grid)
    assert not all(holds(rows, function(rows), harder, **goal) for rows in grid)
    assert (result.verdict == "safe") == all(holds(rows, function(rows), alpha, **goal) for rows in grid)


def test_fuzz_pushes_another_property_to_its_limit():
    assert fuzz(round_robin, property="efx", tightest=True, runs=10).tightest == Fraction("0.0001")


def spoilt(ratio, chores):
    """Even and odd goods, but everything for the first agent where two of the values are in this ratio.

    It keeps to rows that are nearly flat, on which the rest is far from failing.
    """

    def function(rows):
        row = rows[0 if chores else -1]
        if any(4 * one[-1] < one[0] for one in rows):
            return NotImplemented
        goods = list(range(len(row)))
        return (
            [goods, []]
            if ratio.denominator * row[1] == ratio.numerator * row[2]
            else [goods[::2], goods[1::2]]
        )

    return function


@pytest.mark.parametrize("goal", GOALS, ids=label)
def test_a_fault_on_a_thin_slice_is_found(goal):
    chores = goal["chores"]
    alpha = Fraction(100 if goal["property"].startswith("ef") else "2.9" if goal["bundles"] else "1.9")
    alpha = alpha if chores else Fraction(1, 100)
    goods = 6 if goal["bundles"] else 4
    function = spoilt(Fraction(977, 976), chores)
    rows = search(function, 2, goods, alpha=alpha, **goal).counterexample
    assert rows[not chores][1] * 976 == rows[not chores][2] * 977
    assert not holds(rows, function(rows), alpha, **goal)


@pytest.mark.parametrize("goal", [GOALS[at] for at in (1, 8)], ids=label)
def test_what_fuzz_finds_is_a_failure_within_the_class(goal):
    def greedy(rows):
        goods = list(range(len(rows[0])))
        return [goods] if len(goods) > 2 and rows[0][1] == 5 * rows[0][2] else NotImplemented

    result = fuzz(greedy, values="1,5", ordered=True, runs=20, **goal | {"max_agents": 3})
    rows = result.counterexample
    assert all(set(row) <= {1, 5} and row == sorted(row, reverse=True) for row in rows)
    allocation = greedy(rows) + [[]] * (len(rows) - 1)
    assert not holds(rows, allocation, Fraction(result.to_json()["alpha"]), **goal)
    assert result.thresholds == [share(row, goal["bundles"] or len(rows), goal["chores"]) for row in rows]


def first_fit(rows, alpha, thresholds):
    """Each takes the dearest chores that fit under alpha times her threshold; the last takes the rest."""
    left, bundles = list(range(len(rows[0]))), []
    for row, threshold in zip(rows[:-1], thresholds, strict=False):
        bundles.append(mine := [])
        for chore in list(left):
            if sum(row[one] for one in [*mine, chore]) <= alpha * threshold:
                mine.append(chore)
                left.remove(chore)
    return [*bundles, left]


def test_a_function_for_chores_gets_alpha_and_thresholds():
    result = search(first_fit, 2, 4, chores=True, alpha=2, tightest=True)
    witness = result.to_json()["bracket"]["witness"]
    rows, alpha = witness["counterexample"], Fraction(witness["alpha"])
    assert (result.verdict, result.tightest) == ("safe", Fraction(4, 3))
    assert witness["thresholds"] == [share(row, 2, True) for row in rows]
    assert not holds(rows, first_fit(rows, alpha, witness["thresholds"]), alpha, "mms", True, None)
    assert search(first_fit, 2, 4, chores=True, alpha="4/3").verdict == "safe"


def test_thresholds_go_with_other_properties_and_with_values():
    assert search(bag_filling, 2, 4, property="ef1").verdict == "violated"
    assert search(bag_filling, 2, 4, values=[1, 2], tightest=True).tightest == Fraction(2, 3)


def test_a_chore_that_is_left_over_is_no_allocation():
    for result in (search(lambda rows: [[], []], 2, 2, chores=True), fuzz(lambda rows: [], chores=True)):
        assert result.to_json()["failure"]["message"].startswith("it gave chore 0 to nobody")


def test_what_the_function_skips_is_left_out_and_said():
    def when_flat(rows):
        return round_robin(rows) if all(row[0] == row[-1] for row in rows) else NotImplemented

    result = search(when_flat, 2, 3, alpha=1)
    assert (result.verdict, result.to_json()["skipped"], "NotImplemented" in str(result)) == (
        "safe",
        True,
        True,
    )


def only_zeros(rows):
    return NotImplemented if any(map(any, rows)) else []


@pytest.mark.parametrize(
    ("function", "options", "words"),
    [(only_zeros, {}, "NotImplemented"), (round_robin, {"values": []}, "--values")],
)
def test_with_nothing_at_stake_the_verdict_is_undecided(function, options, words):
    for result in (search(function, 2, 3, tightest=True, **options), fuzz(function, runs=5, **options)):
        assert (result.verdict, result.tightest, words in result.reason) == ("undecided", None, True)


def test_skipping_at_the_alpha_claimed_is_undecided_though_lower_ones_are_safe():
    def modest(rows, alpha):
        return NotImplemented if alpha > Fraction(1, 2) else round_robin(rows)

    assert search(modest, 2, 3, tightest=True).verdict == "undecided"


@pytest.mark.parametrize(
    "command", ["search --agents 2 --goods 3", "fuzz --seed 0 --max-agents 2 --max-goods 3"]
)
def test_the_audit_that_is_offered_shows_the_failure(command, cli):
    Path("x-allocation.csv").write_text("mine")
    arguments = (
        *command.split(),
        "--allocator",
        "certify.allocators:round_robin",
        "--jobs",
        1,
        "-o",
        "x.csv",
    )
    offer = cli(*arguments, "--property", "efx").out.splitlines()[-1].partition(": certify ")[2]
    assert "(EFX): no" in cli(*shlex.split(offer)).out
    assert Path("x-allocation.csv").read_text() == "mine"
    offer = cli(*arguments, "--chores", "--alpha", 1).out.splitlines()[-1].partition(": certify ")[2]
    assert cli(*shlex.split(offer), "--json").json["claim"]["kind"] == "violation"


def test_a_campaign_is_replayed_and_resumed_with_its_goal(cli):
    arguments = ("fuzz", "--allocator", "certify.allocators:round_robin_chores", "--chores", "--bundles", 2)
    arguments += (
        "--values",
        "1,2",
        "--ordered",
        "--max-agents",
        2,
        "--max-goods",
        5,
        "--runs",
        40,
        "--jobs",
        1,
        "--json",
    )
    first = cli(*arguments, "--seed", 0, "--resume", "run").json
    assert first["verdict"] == "failed" and cli(*arguments, "--resume", "run").json == first
    assert cli(*first["replay"], "--jobs", 1, "--json").json == first
    assert "another run" in cli(*arguments, "--values", "1,3", "--resume", "run").err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("search --property efx", "--property needs --allocator; the search of a built-in"),
        ("search --any-allocation --chores", "--chores needs --allocator; --any-allocation"),
        ("search --bundles 3", "--bundles needs --allocator"),
        ("search --values 1,2", "--values needs --allocator"),
        ("search --property pareto", "must be one of mms, ef1"),
        ("search --property ef --bundles 3", "--bundles is for the share"),
        ("search --bundles 0", "from 1 to 500"),
        ("search --values 1,-2", "not '-2'"),
        ("search --property ef1 --tightest --allocator certify.allocators:bag_filling", "parameter alpha"),
        ("fuzz --chores", "--chores needs --allocator"),
        ("fuzz --values 1/2,1", "give --values 1,2"),
    ],
)
def test_an_option_that_cannot_be_honoured_is_refused(arguments, cause, cli):
    result = cli(*arguments.split(), *["--agents", 2, "--goods", 3] * arguments.startswith("search"))
    assert (result.code, cause in result.err) == (2, True)
