"""What is said about agents and shares. The expected numbers are worked out by hand."""

from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given, settings

from certify.report import wording
from tests.report.cases import Parsed, by_hand, explained, huge, page, violated, words
from tests.samples import raw_certificate, tables

AVERAGE = {"kind": "pigeonhole", "drop": 0}


def pair(row, lower, upper, partition, proof, factor=1):
    """Ann, with this proof, and Bea, whose values are a multiple of Ann's. Nobody gets anything."""
    bea = (lower * factor, upper * factor, partition, {"kind": "same", "agent": "Ann"})
    return by_hand(
        {"Ann": row, "Bea": [value * factor for value in row]},
        {"Ann": [], "Bea": []},
        {"Ann": (lower, upper, partition, proof), "Bea": bea},
        {"kind": "guarantee", "ratio": 0},
    )


def ceiling(certificate, agent="Ann"):
    return wording.plain(" ".join(explained(certificate, agent).accounts[0].ceiling))


def test_pigeonhole_names_the_goods_set_aside_in_real_units():
    assert ceiling(pair([50, 900, 100], 150, 150, [1, 2, 1], {"kind": "pigeonhole", "drop": 1})) == (
        "Each of their values is a multiple of 50, so to beat 150 every bundle would have to be worth at "
        "least 200. Their best good (q) can lie in at most 1 bundle, which leaves 1 bundle to be made from "
        "the other goods. For 1 bundle that takes 200, but those goods together are worth only 150 to them: "
        "50 too little."
    )


def test_weights_are_tokens_on_named_goods():
    weighing = {"weights": [4, 4, 4], "rate": 1, "per": 1, "least": 7}
    proof = {"kind": "weights", "drop": 0, "weighing": weighing}
    said = ceiling(pair([10, 50, 50, 50], 60, 70, [1, 1, 2, 2], proof))
    assert "4 on q, 4 on r and 4 on s; on each other good, one token for every 10 of its value" in said
    assert "any bundle worth 80 or more carries at least 7 tokens" in said
    assert "For 2 bundles that takes 14, but there are only 13." in said


def test_tokens_follow_the_rate_for_goods_without_a_listed_weight():
    proof = {"kind": "weights", "drop": 0, "weighing": {"weights": [], "rate": 3, "per": 2, "least": 6}}
    said = ceiling(pair([30, 20, 20], 30, 30, [1, 2, 2], proof))
    assert "on each good, one token for every 20/3 of its value" in said
    assert "that takes 12, but there are only 10.5." in said


def test_a_tree_lists_its_first_cases():
    proof = {"kind": "tree", "drop": 0, "cases": [{"parent": 0, "bundle": [1, 2]}]}
    rows = {name: [40, 40, 40, 40, 41] for name in ("Ann", "Bea", "Cat")}
    same = (41, 41, [1, 1, 2, 2, 3], {"kind": "same", "agent": "Ann"})
    shares = {"Ann": (*same[:3], proof), "Bea": same, "Cat": same}
    certificate = by_hand(rows, {name: [] for name in rows}, shares, {"kind": "guarantee", "ratio": 0})
    said = ceiling(certificate)
    assert "worth 201 to them, which leaves 75 to spare" in said
    assert "the bundle that holds t" in said
    assert "1 way to try: [t and p]" in said
    assert "followed 1 case in all" in said


@pytest.mark.parametrize(
    ("row", "share", "ending"),
    [
        ([5, 5, 5, 1], 6, "That leaves no way at all."),
        ([3, 2, 1, 1], 3, "worth only 7 to them: 1 too little."),
    ],
)
def test_a_tree_without_cases(row, share, ending):
    partition = [1, 2, 2, 1] if share == 6 else [1, 2, 2, 2]
    assert ceiling(pair(row, share, share, partition, {"kind": "tree", "drop": 0, "cases": []})).endswith(
        ending
    )


def test_a_borrowed_proof_is_told_in_the_borrowers_numbers():
    said = ceiling(pair([3, 2, 2], 3, 3, [1, 2, 2], AVERAGE, factor=7), "Bea")
    assert "those of Ann times 7" in said
    assert "to beat 21 every bundle would have to be worth at least 28" in said
    assert "that takes 56, but all the goods together are worth only 49" in said


def test_a_bound_between_two_multiples_of_the_unit_is_rounded_down():
    certificate = pair([30, 20, 20], 25, 39, [1, 2, 2], AVERAGE)
    assert "Their maximin share is at least 25 and at most 39." in words(certificate)
    assert "to beat 30 every bundle would have to be worth at least 40" in ceiling(certificate)


def test_a_low_guarantee_does_not_look_like_success():
    certificate = pair([3, 2, 2], 3, 3, [1, 2, 2], AVERAGE)
    assert explained(certificate).verdict.kind == "weak"
    assert words(certificate).startswith("Proved, but below 10/13: Everyone has at least 0% of")


def test_a_violation_leads_with_the_wronged_agent_and_her_partition():
    certificate = violated()
    said, first = words(certificate), explained(certificate).accounts[0]
    assert said.startswith('Violation proved: The agent "youngest" has less than 10/13 of their maximin')
    assert "They have 130, which is less by ~123.84." in said
    assert "Given to nobody: ring." in said
    assert "records no run" in said
    assert (wording.plain(first.name), first.status, first.standing) == ("youngest", "short", "39.3%")
    assert [bundle.worth for bundle in first.partition] == ["330", "330", "340"]
    listed = [wording.plain(good) for bundle in first.partition for good, _ in bundle.goods]
    assert sorted(listed) == sorted(certificate["instance"]["goods"])


def test_in_a_violation_loose_bounds_clear_nobody():
    certificate = pair([3, 2, 2], 1, 3, [1, 2, 2], AVERAGE)
    certificate["allocation"]["Bea"] = ["q"]
    certificate["claim"] = {"kind": "violation", "ratio": "10/13", "agent": "Ann"}
    accounts = explained(certificate).accounts
    assert [(a.status, a.standing) for a in accounts] == [("short", "at most 0%"), ("open", "at least 66.6%")]
    assert "not settled" in Parsed(page(certificate)).text


@pytest.mark.parametrize("rows", [[[], []], [[0, 0], [0, 0]], [[5], [7]]])
def test_zero_shares_and_no_goods(rows):
    certificate = raw_certificate(rows)
    for said in (words(certificate), Parsed(page(certificate)).text):
        assert "Every maximin share is zero" in said
        assert "in every split some bundle is worth nothing to them" in said


def test_huge_numbers_are_rounded_unless_the_agent_is_asked_for():
    certificate = huge()
    upper = certificate["shares"]["a1"]["upper"]
    assert f"~{Decimal(upper):.5e}" in words(certificate)
    assert "every bundle would have to be worth at least 1 more" in words(certificate)
    assert str(upper) not in page(certificate)
    assert str(upper) in page(certificate, "a1")


def test_numbers_longer_than_python_prints():
    """Products of a certificate's longest numbers have twice their digits."""
    long = 10**3999
    certificate = pair([3, 2, 2], 3, 3, [1, 2, 2], AVERAGE)
    certificate["shares"]["Ann"].update(lower=f"{long + 1}/{long - 1}", upper=long)
    certificate["shares"]["Bea"]["upper"] = long
    certificate["claim"] = {"kind": "violation", "ratio": f"{long - 3}/{long + 3}", "agent": "Ann"}
    assert "need at least ~0.999" in Parsed(page(certificate)).text
    assert max(map(len, words(certificate, "Ann").split())) > 15_000


def test_percentages_never_overstate():
    assert wording.percent(Fraction(99_999, 100_000)) == "99.9%"
    assert wording.percent(Fraction(1, 100_000), up=True) == "0.1%"


@settings(max_examples=40)
@given(tables())
def test_every_witness_is_a_partition_with_the_worths_shown(rows):
    certificate = raw_certificate(rows)
    goods = certificate["instance"]["goods"]
    for account, row in zip(explained(certificate).accounts, rows, strict=True):
        value = dict(zip(goods, row, strict=True))
        bundles = [[wording.plain(good) for good, _ in bundle.goods] for bundle in account.partition]
        assert sorted(good for bundle in bundles for good in bundle) == sorted(goods)
        worths = [sum(value[good] for good in bundle) for bundle in bundles]
        assert (
            [Fraction(bundle.worth.replace(",", "")) for bundle in account.partition]
            == worths
            == sorted(worths)
        )
        assert len(worths) == len(rows) and worths[0] >= account.lower


def test_envy_is_told_in_each_ones_own_values():
    certificate = pair([30, 20, 20], 30, 30, [1, 2, 2], AVERAGE, factor=100)
    certificate["allocation"] = {"Ann": ["p", "q"], "Bea": ["r"]}
    said, envy = words(certificate), explained(certificate).envy
    assert "Bea has 2,000, and values the goods of Ann at 5,000; without p, at 2,000." in said
    assert "worth 2,000 to them, which is 28.5% of the whole" in said and "is envy-free up to one" in said
    assert [[(look.worth, look.mark) for look in looks] for _, looks in envy.table] == [
        [("50", "own"), ("20", "")],
        [("5,000", "envied"), ("2,000", "own")],
    ]
    certificate["allocation"]["Bea"] = []
    assert "without p, still at 2,000." in words(certificate) and "not envy-free up to" in words(certificate)
