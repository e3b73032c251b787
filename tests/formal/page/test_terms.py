"""Entitlements, chores, quotas and settlements, as the page tells them."""

import json

import pytest

from tests.checker.forging import DELETE, changed
from tests.checker.terms import CHORES, CREDITS, ENTITLED, NO_SENIOR, SETTLED, quota
from tests.formal.page.test_comparison import PARTLY
from tests.formal.page.test_details import MARKUP, OVERFLOW
from tests.opinion.test_terms import PAID_CHORES

NO_RATIO = {"kind": "broken", "ratio": None}
BARE = {"limit": DELETE, "properties": DELETE}
ENVIED = changed(SETTLED, {"payments": {"Ada": -20, "Bo": 20}, "claim.ratio": "6/7", "properties": DELETE})
RENT = changed(
    SETTLED,
    {
        "instance.values": [[700, 300, -1000], [500, 500, -1000]],
        "rules.money": {"budgets": [None, None], "received": [0, 0], "cash": ["r"]},
        "allocation": {"Ada": ["p", "r"], "Bo": ["q"]},
        "payments": {"Ada": 400, "Bo": -400},
        "claim.ratio": None,
    },
)


def violation(agent, ratio):
    return {"claim": {"kind": "violation", "ratio": ratio, "agent": agent}}


@pytest.mark.parametrize(
    ("certificate", "tone", "heading", "words"),
    [
        (CHORES, "good", "Proved: everyone's cost is at most 75% of their maximin share", "has a lower one"),
        (changed(CHORES, {"claim.ratio": "7/9"}), "good", "at most 77.8%", "keeps everyone's cost below 75%"),
        (changed(CHORES, {"claim.ratio": "6/5"}), "caution", "Proved only", "well above a full share"),
        (changed(CHORES, BARE | violation("Bo", "1/2")), "caution", "Bo has a cost above 1/2", "at most 4"),
        (ENTITLED, "good", "125% of their weighted maximin share", "to be 2/3 for Ada and 1/3 for Bo"),
        (NO_SENIOR, "bad", "Impossible", "must be loosened"),
        (
            SETTLED,
            "good",
            "at least 112.5% of their share",
            "Ada pays about 9.38 and Bo receives about 29.38",
        ),
        (SETTLED, "good", "Proved", "It counts an advance of 10 to Bo."),
        (ENVIED, "caution", "Proved only", "Bo would rather have the goods and money of Ada."),
        (
            changed(ENVIED, violation("Bo", 1)),
            "bad",
            "Bo has less than 100%",
            "have 30, and their share is 35",
        ),
        (
            changed(ENVIED, {"payments": {"Ada": 20, "Bo": -20}, "claim.ratio": "-2/7"}),
            "caution",
            "Proved only: everyone has at least -28.6%",
            "Ada receives 40 and Bo pays 20",
        ),
        (PAID_CHORES, "good", "cost is at most 60% of their share", "Ada receives 3 and Bo pays 3"),
        (RENT, "good", "Proved: nobody would swap", "with r shared out: Ada pays 600 and Bo pays 400"),
        (
            changed(RENT, {"properties": DELETE}),
            "caution",
            "Nothing is shown",
            "comes to zero for Ada and Bo",
        ),
        (
            changed(ENVIED, {"instance.values": [[70, 10, 20], [40, 40, 20]], "claim.ratio": 0}),
            "caution",
            "Proved only",
            "they look like points",
        ),
    ],
    ids=range(15),
)
def test_it_leads_with_what_was_proved(page, certificate, tone, heading, words):
    verdict = page.show(certificate)
    assert verdict.tone == tone and heading in verdict.heading and words in verdict.text, verdict


def test_no_word_of_goods_is_left_for_chores(page):
    for certificate in (CHORES, PAID_CHORES):
        page.show(certificate)
        page.pick("Bo")
        (text,) = page.texts("main")
        assert [word for word in ("good", "worth", "value", "at least", "gets") if word in text.lower()] == []
    page.show(CHORES)
    assert page.texts(".card")[1] == (
        "Bo Does p, r Cost to them 3, or 42.8% of all the chores "
        "Their maximin share 4, of which they bear 75%"
    )


def test_each_heir_can_add_up_her_sum(page):
    page.show(changed(ENVIED, {"payments": {"Ada": "-51/2", "Bo": "51/2"}, "rules.entitlements": [3, 2]}))
    assert page.texts(".card") == [
        "Ada Gets p, q Worth to them 60 Money pays 5.50 They have in all 54.50 "
        "Their share 54, which is 3/5 of 90 Of their share they have 100.9%",
        "Bo Gets no goods Worth to them 0 Money receives 25.50 Advance, already had 10 "
        "They have in all 35.50 "
        "Their share 28, which is 2/5 of 70 Of their share they have 126.7%",
    ]
    assert page.texts("#cash") == [
        "The money that each person receives or pays includes their part of r: 20 in all."
    ]
    assert page.rows("#personal-rules") == [
        ["Person", "Entitlement", "Advance", "Can pay at most"],
        ["Ada", "3/5 (60%)", "0", "10"],
        ["Bo", "2/5 (40%)", "10", "any amount"],
    ]


def test_each_quota_is_told_and_so_is_its_breach(page):
    quotas = [
        quota("agent", ["Ada"], ["p", "q"], [15, 4], 0, 10) | {"name": "credits", "per": 2},
        quota("good", ["Ada"], ["p", "q"], [1, 1], 1, 1) | {"name": "senior"},
        quota(None, ["Ada", "Bo"], [*"pqrs"], [1] * 4, 2, 3) | {"name": MARKUP},
    ]
    page.show(
        changed(CREDITS, {"rules.quotas": quotas, "claim": NO_RATIO, "shares": DELETE, "properties": DELETE})
    )
    assert page.texts("#quotas .card") == [
        "credits Rule Each of these people must get goods whose sizes add up to at most 5. "
        "People Ada Goods, with their sizes p (7.5), q (2)",
        "senior Rule Each of these goods must go to at least 1 of these people. People Ada Goods p, q",
        f"{MARKUP} Rule Between them, these people must get at least 2 and at most 3 of these goods. "
        "People everyone Goods all",
    ]
    assert page.texts("#verdict p")[:-1] == [
        "The quota credits comes to 7.5 for Ada, and must be at most 5.",
        "The quota senior comes to 0 for q, and must be at least 1.",
        f"The quota {MARKUP} comes to 4, and must be at least 2 and at most 3.",
    ]
    assert page.run("return [window.hit, document.images.length]") == [None, 0]
    assert page.run(OVERFLOW) == 0


def test_names_in_a_settlement_stay_text(page):
    text = json.dumps(ENVIED).replace('"Bo"', json.dumps(MARKUP)).replace('"r"', json.dumps(f"{MARKUP}!"))
    assert f"{MARKUP} would rather" in page.show(text).text
    assert f"10 for {MARKUP}" in page.compare_text("who,p,q\nAda,100,-40").text
    assert page.run("return [window.hit, document.images.length]") == [None, 0]


REJECTIONS = [
    (
        CHORES,
        {"claim.ratio": "2/3"},
        "the chores of Bo cost 3 to them, which is 75% of a share of as little as 4",
    ),
    (
        CHORES,
        BARE | violation("Bo", 1),
        "Bo has a cost above 1 of their maximin share. But their chores cost 3",
    ),
    (
        CHORES,
        {"shares.Bo.lower": 3, "shares.Bo.upper": 3},
        "at most 3. But the split that should show this has a bundle that costs 4",
    ),
    (
        CHORES,
        {"shares.Bo.lower": 5, "shares.Bo.upper": 5},
        "at least 5, but its proof of that does not hold. The share may be lower",
    ),
    (CHORES, {"limit.ratio_at_least": 1}, "no allocation has a ratio below 1"),
    (CHORES, {"rules.copies.1": [0, 1]}, "But it lets q go to at most 1 person"),
    (
        CHORES,
        {"allocation": {"Ada": [*"pqr"], "Bo": []}, "claim.ratio": 2},
        "dearest of their own is set aside, but",
    ),
    (ENTITLED, {"shares.Ada.lower": 5, "shares.Ada.upper": 5}, "too poor for its owner's entitlement"),
    (CREDITS, {"allocation": {"Ada": ["p", "q"], "Bo": []}}, "comes to 4 for Ada, and must be at most 2"),
    (CREDITS, {"shares.Ada.bundles.0.goods": [1, 3]}, "is incomplete, or breaks a rule"),
    (SETTLED, {"payments.Bo": 30}, "The payments do not add up: 0.625 more is received than is paid"),
    (SETTLED, {"rules.money.budgets.0": 9}, "Ada pays 9.375, and has a budget of 9"),
    (
        SETTLED,
        {"claim.ratio": 2},
        "Ada, with the money, are worth 50.625 to them, which is only 112.5% of a share of 45",
    ),
    (ENVIED, violation("Ada", 1), "their goods, with the money, are worth 60 to them, and the share is 45"),
    (
        ENVIED,
        {"properties": ["envy_free"]},
        "nobody envies. But Bo would rather have the goods and money of Ada",
    ),
    (SETTLED, {"instance.values.1.1": -200}, "To Bo, everything together is worth -90"),
    (SETTLED, {"rules.money.cash": ["p"]}, "But it is worth 100 to Ada and 80 to Bo"),
    (PAID_CHORES, {"rules.money.cash": ["p"], "instance.values.1.0": 1}, "It treats a chore as money"),
    (RENT, {"payments": {"Ada": 200, "Bo": -200}}, "are worth -100 to them, against a share of 0"),
    (SETTLED, {"payments.Bo": DELETE}, "wrong form in the part about the payments"),
]


@pytest.mark.parametrize(("certificate", "changes", "words"), REJECTIONS, ids=range(len(REJECTIONS)))
def test_a_rejection_names_the_person_and_the_numbers(page, certificate, changes, words):
    verdict = page.show(changed(certificate, changes))
    assert verdict.heading.startswith("Rejected") and words in verdict.text, verdict


@pytest.mark.parametrize(
    ("certificate", "finding"),
    [
        (CHORES, "takes your numbers for the costs of chores"),
        (ENTITLED, "The entitlements were not compared. The certificate has 2/3 for Ada and 1/3 for Bo."),
        (CREDITS, "The quotas were not compared. The certificate has a quota."),
        (SETTLED, "not compared. Advances: 10 for Bo. Budgets: 10 for Ada. Shared out as money: r."),
    ],
    ids=range(4),
)
def test_equal_values_do_not_pass_terms_that_were_not_compared(page, certificate, finding):
    page.show(certificate)
    instance = certificate["instance"]
    rows = [[name, *row] for name, row in zip(instance["agents"], instance["values"], strict=True)]
    found = page.compare_text("\n".join(",".join(map(str, row)) for row in [["", *instance["goods"]], *rows]))
    assert (found.tone, found.heading) == ("caution", PARTLY)
    (only,) = page.texts("#comparison li")
    assert finding in only


def test_a_debt_that_her_table_lacks_is_a_difference(page):
    page.show(SETTLED)
    found = page.compare_text("Ada,p,100\nAda,q,-40\nAda,r,20\nBo,p,80\nBo,r,20")
    assert found.tone == "bad" and "q, for Bo: you have no value, and the certificate has -40" in found.text


def test_an_empty_or_forbidden_cell_costs_as_much_as_her_dearest_chore(page):
    broken = {
        "claim": NO_RATIO,
        "shares": DELETE,
        "instance.values.0": [3, 3, 2],
        "rules.forbidden.Ada": ["q"],
    }
    page.show(changed(CHORES, BARE | broken))
    for cells, tone in (("3,,2", "caution"), ("3,1,2", "caution"), ("3,3,", "bad"), ("3,3,1", "bad")):
        assert page.compare_text(f",p,q,r\nAda,{cells}\nBo,1,4,2").tone == tone
