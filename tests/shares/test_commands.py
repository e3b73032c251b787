"""`shares` and `audit` for entitlements, chores and payments."""

from fractions import Fraction
from random import Random

import pytest

import certify
from certify.api.auditing import conclude, rounds_for
from certify.model.effort import Effort
from tests import oracle_rules
from tests.shares.cases import mixed

TABLE = {"Ada": {"p": 3, "q": 2, "r": 2}, "Bo": {"p": 1, "q": 4, "r": 2}}


@pytest.fixture
def table(tmp_path):
    (path := tmp_path / "table.csv").write_text("name,p,q,r\nAda,3,2,2\nBo,1,4,2\n")
    return path


def test_a_weighted_share_is_a_fraction_with_a_bundle_for_each_agent(cli, table):
    weighted = "shares", table, "--entitlement", "Ada=3", "--entitlement", "Bo=2", "--witnesses"
    ada, bo = cli(*weighted, "--json").json["agents"].values()
    assert (ada["lower"], bo["lower"], bo["upper"]) == (4, "8/3", "8/3")
    assert bo["partition"] == [["q"], ["p", "r"]]
    assert "Bo: 60% {q} 40% {p, r}" in cli(*weighted).out
    refused = cli(*weighted, "--bundles", 3)
    assert refused.code == 2 and "--bundles cannot go with unequal entitlements" in refused.err


def test_a_share_of_chores_is_a_cost(cli, table):
    assert [one.upper for one in certify.shares(TABLE, chores=True).agents.values()] == [4, 4]
    assert certify.shares(TABLE, 3, chores=True).agents["Ada"].lower == 3
    assert "shares of the chores for 2 bundles" in cli("shares", table, "--chores").out
    refused = cli("shares", table, "--chores", "--copies", 2, "--bundles", 1)
    assert refused.code == 2 and "the chore 'p' must be done 2 times" in refused.err


def test_with_payments_a_share_is_a_part_of_the_whole():
    found = certify.shares(TABLE, payments=True, entitlement={"Ada": 3, "Bo": 1}, received={"Bo": 1})
    assert [(one.lower, one.upper) for one in found.agents.values()] == [(6, 6), (2, 2)]
    assert certify.shares(TABLE, 4, payments=True).agents["Bo"].lower == Fraction(7, 4)


def test_chores_are_audited_at_thirteen_elevenths():
    result = certify.audit(TABLE, given := {"Ada": ["p", "q"], "Bo": ["r"]}, chores=True)
    assert (result.verdict, result.alpha, result.violation.agent) == ("violated", Fraction(13, 11), "Ada")
    assert sorted(result.violation.values) == [3, 4]
    assert certify.audit(TABLE, given, "5/4", chores=True).verdict == "holds"
    undone = certify.audit(TABLE, {"Ada": ["p"], "Bo": ["r"]}, chores=True)
    assert undone.broken_rules and undone.agents["Ada"].ratio == Fraction(3, 4)


def test_verdicts_agree_with_exhaustive_search_at_the_true_ratio_and_just_past_it():
    verdicts = set()
    for seed in range(70):
        instance = mixed(seed, 3, 4)
        truth = oracle_rules.Problem(instance.values.tolist(), instance.rules)
        if not (allocations := truth.allocations()):
            continue
        bundles = tuple(tuple(sorted(goods)) for goods in Random(seed).choice(allocations))
        ratio = truth.ratio(truth.values(bundles), truth.shares())
        past = Fraction(10**40 + (-1 if instance.chores else 1), 10**40)
        for alpha, verdict in ((ratio, "holds"), (ratio * past, "violated")) if ratio else ():
            (rounds := rounds_for(instance, bundles, alpha)).run(Effort(10**7), jobs=1)
            result, sealed = conclude(instance, bundles, alpha, rounds.shares)
            assert result.verdict == verdict
            assert verdict != "holds" or sealed.checked.ef1 == truth.properties(bundles)["ef1"]
            verdicts.add((verdict, instance.chores, bool(instance.rules.entitlements)))
    assert len(verdicts) == 8
