"""HFFD: the fast run against the plain one, its guarantee, and `fuzz` on both it and a spoiled copy."""

import shlex
from fractions import Fraction
from random import Random

import certify
from certify import allocators
from certify.algorithms import hffd
from certify.goals.splits import best_split
from tests.shares.cases import under


def tables(count):
    random = Random(0)
    for _ in range(count):
        agents, size, top = random.randint(1, 4), random.randint(1, 10), random.choice([3, 9, 10**30])
        rows = [[random.randint(top // 4, top) for _ in range(size)] for _ in range(agents)]
        instance = under(rows[:1] * agents if random.random() < 0.5 else rows, chores=True)
        rows = instance.values.tolist()
        yield instance, rows, [best_split(row, agents, chores=True).bound for row in rows]


def test_it_is_the_plain_algorithm_and_succeeds_from_thirteen_elevenths_up():
    failures = 0
    for instance, rows, shares in tables(200):
        for alpha in (Fraction(1), hffd.ALPHA, Fraction(5, 4)):
            bundles = hffd.run(instance, [alpha * share for share in shares])
            if bundles is None:
                assert alpha < hffd.ALPHA
                failures += 1
                continue
            assert [*map(list, bundles)] == [*map(sorted, allocators.hffd(rows, alpha, shares))]
            assert all(cost <= alpha * s for cost, s in zip(instance.worth(bundles), shares, strict=True))
    assert failures


def test_success_is_not_monotone():
    """The instance is Coffman, Garey and Johnson's, for first fit decreasing."""
    instance = under([[44, 24, 24, 22, 21, 17, 8, 8, 6, 6]] * 3, chores=True)
    assert [hffd.run(instance, [limit] * 3) is not None for limit in (60, 61, 62)] == [True, False, True]


def test_thresholds_rise_from_weak_lower_bounds_and_stay_within_the_upper_ones():
    for instance, rows, shares in tables(60):
        bundles = hffd.within_alpha(instance, [share // 2 for share in shares], shares)
        assert sorted(chore for bundle in bundles for chore in bundle) == list(range(len(rows[0])))
        assert all(cost <= hffd.ALPHA * s for cost, s in zip(instance.worth(bundles), shares, strict=True))


def timid(rows, alpha, thresholds):
    """HFFD in which everyone accepts 5% too little, so that too much is left for the last agent."""
    return allocators.hffd(rows, alpha * Fraction(19, 20), thresholds)


def test_fuzz_finds_nothing_at_thirteen_elevenths():
    options = {"seed": 0, "runs": 250, "max_agents": 4, "max_goods": 14, "jobs": 1, "call_limit": 600}
    result = certify.fuzz(allocator=allocators.hffd, chores=True, **options).to_json()
    assert (result["verdict"], result["alpha"]) == ("nothing found", "13/11") and result["sources"]["snug"]


def test_fuzz_catches_a_spoiled_copy_and_audit_shows_the_failure(cli, tmp_path):
    options = "--seed", 0, "--runs", 250, "--max-agents", 3, "--max-goods", 10, "--jobs", 1
    found = cli("fuzz", "--chores", "--allocator", f"{__name__}:timid", *options, "-o", tmp_path / "bad.csv")
    assert found.code == 1
    again = shlex.split(found.out.split("To see it again: certify ")[1])
    assert again[-3:] == ["--chores", "--alpha", "13/11"]
    shown = cli(*again, "--json")
    assert (shown.code, shown.json["claim"]["kind"]) == (1, "violation")
