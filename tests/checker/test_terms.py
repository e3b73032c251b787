"""Version 3 on certificates small enough to follow: each term, each claim, and their forgeries."""

from dataclasses import replace
from fractions import Fraction

import pytest

from certify import checker
from certify.checker import limits
from certify.checker.__main__ import _claims
from certify.checker.instance import read_instance
from certify.checker.market import Buyer, Market, after_promises, given_to, own_split
from certify.checker.quotas import Quota
from certify.checker.rules import no_rules
from certify.checker.shares import worst_permitted_bundles
from tests.checker.forging import DELETE, changed, rejection
from tests.checker.terms import CHORES, CREDITS, ENTITLED, NO_SENIOR, SETTLED, prices, quota
from tests.checker.test_rules import BROKEN, INFEASIBLE, PIGEONHOLE, SEATS
from tests.oracle_rules import require_true

ADA, BO, QUOTA, MONEY = "shares.Ada.", "shares.Bo.", "rules.quotas.0.", "rules.money."
BARE = {"limit": DELETE, "properties": DELETE}


def claim(kind, ratio=None, **agent):
    return {"claim": {"kind": kind, "ratio": ratio, **agent}}


def paying(amount):
    """Ada pays Bo."""
    return {"payments": {"Ada": -amount, "Bo": amount}}


OVERWORKED = changed(
    CHORES, BARE | claim("violation", 1, agent="Ada") | {"allocation": {"Ada": ["p", "q"], "Bo": ["r"]}}
)
UNDONE = changed(CHORES, BARE | claim("broken") | {"shares": DELETE, "allocation.Ada": []})
PROMISED = changed(CHORES, {"rules.promised.Bo": ["p"], "limit.proof": prices([0, -1, -1], [-1, 0])})
SLIGHTED = changed(ENTITLED, BARE | claim("violation", "4/5", agent="Ada") | {"allocation.Ada": ["p"]})
TWO_SENIORS = changed(
    NO_SENIOR, claim("broken") | {"proof": DELETE, "allocation": {"Ada": ["p", "q"], "Bo": ["r"]}}
)
UNDERPAID = changed(SETTLED, claim("violation", 1, agent="Bo") | paying(24) | {"properties": DELETE})
OVERDRAWN = changed(SETTLED, claim("broken") | paying(31) | {"properties": DELETE})
# Bo does everything, and is paid for it. The whole costs Ada 7 and Bo 4, of which each bears a half.
PAID_CHORES = changed(
    SETTLED,
    claim("guarantee", "3/4")
    | {
        "instance.values": [[3, 2, 2], [1, 2, 1]],
        "rules.chores": True,
        "rules.money": {"budgets": [None, None], "received": [0, 0], "cash": []},
        "allocation": {"Ada": [], "Bo": ["p", "q", "r"]},
        "payments": {"Ada": "-5/2", "Bo": "5/2"},
    },
)
# Either Ada has p, which is one credit too many, or she has not and is one short.
EXACT_CREDITS = changed(
    NO_SENIOR,
    {
        "rules.quotas": [quota(None, ["Ada"], ["p"], [2], 1, 1)],
        "proof.steps": [
            {"buyer": 1, "good": 1},
            *prices([0] * 3, [0, 0], tolls=[1])["steps"],
            *prices([0] * 3, [0, 0], tolls=[-1])["steps"],
        ],
    },
)
VALID = {
    "chores": (
        CHORES,
        "every agent bears at most 3/4 of their maximin share under the rules|"
        "no allocation leaves every agent less than 3/4 of it to bear|up to one chore",
    ),
    "promised chore": (PROMISED, "under the rules|3/4 of it to bear|up to one chore"),
    "overworked": (OVERWORKED, "'Ada' bears more than 1 of their maximin share under the rules"),
    "undone": (UNDONE, "the allocation breaks a rule"),
    "entitled": (
        ENTITLED,
        "at least 5/4 of their maximin share under the rules|more than 5/4 of it|one good",
    ),
    "slighted": (SLIGHTED, "'Ada' has less than 4/5 of their maximin share under the rules"),
    "credits": (CREDITS, "at least 1 of their maximin share under the rules|up to one good"),
    "no senior": (NO_SENIOR, "no allocation obeys the rules"),
    "exact credits": (EXACT_CREDITS, "no allocation obeys the rules"),
    "quota broken": (TWO_SENIORS, "the allocation breaks a rule"),
    "settled": (SETTLED, "has at least 9/8 of their part of the whole|with the payments, nobody envies"),
    "underpaid": (UNDERPAID, "'Bo' has less than 1 of their part of the whole"),
    "overdrawn": (OVERDRAWN, "the allocation breaks a rule"),
    "paid chores": (PAID_CHORES, "bears at most 3/4 of their part of the whole|nobody envies"),
}

MALFORMED = {
    "chores false": (CHORES, {"rules.chores": False}, "rules.chores: type: expected true"),
    "chores 1": (CHORES, {"rules.chores": 1}, "rules.chores: type: expected true"),
    "first chore optional": (CHORES, {"rules.copies.0": [0, 1]}, "exact copies: expected 1, found 0"),
    "last chore optional": (CHORES, {"rules.copies.2": [1, 2]}, "exact copies: expected 2, found 1"),
    "negative cost": (
        CHORES,
        {"instance.values.1.2": "-1/3"},
        "negative value: expected 0 or more, found -1/3",
    ),
    "debt without payments": (ENTITLED, {"instance.values.0.0": -1}, "'Ada': negative value"),
    "negative cost with payments": (PAID_CHORES, {"instance.values.0.0": -1}, "negative value"),
    "entitlement of 0": (ENTITLED, {"rules.entitlements.1": 0}, "entitlements: range: expected 1 to"),
    "entitlement too large": (ENTITLED, {"rules.entitlements.0": limits.ENTITLEMENT + 1}, "ments: range"),
    "entitlement not whole": (ENTITLED, {"rules.entitlements.1": "1/2"}, "entitlements: type"),
    "no entitlements": (ENTITLED, {"rules.entitlements": []}, "entitlements: length: expected 2, found 0"),
    "quotas not a list": (CREDITS, {"rules.quotas": {}}, "rules.quotas: type"),
    "quota without per": (CREDITS, {QUOTA + "per": DELETE}, "quota 1: missing key: expected 'per'"),
    "quota with more": (CREDITS, {QUOTA + "unless": []}, "quota 1: unknown key"),
    "name that is no text": (CREDITS, {QUOTA + "name": 7}, "quota 1: type: expected a string"),
    "each of what": (CREDITS, {QUOTA + "each": "pair"}, "quota 1: unknown name"),
    "each false": (CREDITS, {QUOTA + "each": False}, "quota 1: unknown name"),
    "agent twice": (NO_SENIOR, {QUOTA + "agents": ["Ada", "Ada"]}, "agents: repeated name"),
    "good twice": (NO_SENIOR, {QUOTA + "goods.2": "p"}, "goods: repeated name"),
    "unknown agent": (NO_SENIOR, {QUOTA + "agents": ["p"]}, "agents: unknown name"),
    "size left out": (CREDITS, {QUOTA + "sizes.3": DELETE}, "sizes: length: expected 4, found 3"),
    "negative size": (CREDITS, {QUOTA + "sizes.3": -1}, "sizes: range: expected 0 to"),
    "size too large": (CREDITS, {QUOTA + "sizes.3": limits.SIZE + 1}, "sizes: range"),
    "negative least": (CREDITS, {QUOTA + "least": -1}, "least: range: expected 0 to"),
    "no most": (CREDITS, {QUOTA + "most": None}, "most: type"),
    "per 0": (CREDITS, {QUOTA + "per": 0}, "per: range: expected 1 to"),
    "toll left out": (NO_SENIOR, {"proof.steps.0.tolls.2": DELETE}, "tolls: length: expected 3, found 2"),
    "toll not whole": (NO_SENIOR, {"proof.steps.0.tolls.2": "1/2"}, "tolls: type"),
    "tolls without tallies": (CHORES, {"limit.proof.steps.0.tolls": []}, "step 1: unknown key"),
    "witness without its buyer": (
        ENTITLED,
        {BO + "bundles.1.buyer": DELETE},
        "missing key: expected 'buyer'",
    ),
    "witness for buyer 0": (ENTITLED, {BO + "bundles.1.buyer": 0}, "range: expected 1 to 2, found 0"),
    "witness for buyer 3": (ENTITLED, {BO + "bundles.1.buyer": 3}, "range: expected 1 to 2, found 3"),
    "buyer among equals": (CHORES, {BO + "bundles.1.buyer": 1}, "bundles: unknown key"),
    "limit of goods for chores": (
        CHORES,
        {"limit.ratio_at_least": DELETE, "limit.ratio_at_most": 9},
        "missing key: expected 'ratio_at_least'",
    ),
    "limit of chores for goods": (ENTITLED, {"limit.ratio_at_least": 0}, "limit: unknown key"),
    "negative limit": (CHORES, {"limit.ratio_at_least": "-1/2"}, "limit.ratio_at_least: range"),
    "money without cash": (SETTLED, {MONEY + "cash": DELETE}, "rules.money: missing key: expected 'cash'"),
    "budget left out": (SETTLED, {MONEY + "budgets.1": DELETE}, "budgets: length: expected 2, found 1"),
    "budget false": (SETTLED, {MONEY + "budgets.1": False}, "budgets: type"),
    "advance left out": (SETTLED, {MONEY + "received.1": DELETE}, "received: length: expected 2, found 1"),
    "cash twice": (SETTLED, {MONEY + "cash": ["r", "r"]}, "cash: repeated name"),
    "a house as cash": (SETTLED, {MONEY + "cash": ["r", "p"]}, "equal cash"),
    "cash worth more to Bo": (SETTLED, {"instance.values.1.2": 21}, "equal cash"),
    "cash worth less to Bo": (SETTLED, {"instance.values.1.2": 19}, "equal cash"),
    "cash among chores": (PAID_CHORES, {MONEY + "cash": ["q"]}, "rules.money.cash: chores"),
    "debt that nobody need take": (SETTLED, {"rules.copies.1": [0, 1]}, "exact copies"),
    "no payments": (SETTLED, {"payments": DELETE}, "missing key: expected 'payments'"),
    "payment left out": (SETTLED, {"payments.Bo": DELETE}, "payments: missing key: expected 'Bo'"),
    "payments without money": (CHORES, paying(0), "certificate: unknown key"),
    "shares with money": (SETTLED, {"shares": CHORES["shares"]}, "certificate: unknown key"),
    "limit with money": (SETTLED, {"limit": ENTITLED["limit"]}, "certificate: unknown key"),
    "EF1 with money": (SETTLED, {"properties": ["ef1"]}, "known properties"),
    "no envy without money": (CHORES, {"properties": ["envy_free"]}, "known properties"),
    "no envy in a violation": (UNDERPAID, {"properties": ["envy_free"]}, "certificate: unknown key"),
}

FALSE = {
    "chore left undone": (CHORES, {"allocation.Ada": []}, "'q': copies: expected 1 to 1, found 0"),
    "cost above the ratio": (
        CHORES,
        {"claim.ratio": "74/100"},
        "'Bo': guarantee: expected <= 74/25, found 3",
    ),
    "cost against the upper bound": (CHORES, {BO + "lower": 3}, "'Bo': guarantee: expected <= 9/4, found 3"),
    "promised chore left out": (PROMISED, {"claim.ratio": "1/2"}, "'Bo': guarantee: expected <= 2, found 3"),
    "chores read as goods": (CHORES, {"rules.chores": DELETE}, "lower bound: expected >= 4, found 3"),
    "cost at the ratio": (OVERWORKED, {"claim.ratio": "5/4"}, "violation: expected > 5, found 5"),
    "violation against the lower bound": (OVERWORKED, {ADA + "upper": 5}, "violation: expected > 5, found 5"),
    "all chores done": (UNDONE, {"allocation.Ada": ["q"]}, "broken rule"),
    "witness too dear": (
        CHORES,
        {ADA + "bundles.0.goods": [1, 2], ADA + "bundles.1.goods": [3]},
        "<= 4, found 5",
    ),
    "chore share too high": (CHORES, {ADA + "lower": 5, ADA + "upper": 5}, "expected >= -3, found -4"),
    "chore share a little too high": (CHORES, {ADA + "lower": "41/10", ADA + "upper": 5}, "cheapest bundle"),
    "chore share bound by a load": (
        CHORES,
        {"rules.loads.0": [0, 1], ADA + "lower": 5, ADA + "upper": 5, ADA + "proof": prices([-1] * 3, [-1])},
        "expected >= -1, found -2",
    ),
    "plain proof for chores": (CHORES, {ADA + "proof": PIGEONHOLE}, "missing key: expected 'steps'"),
    "limit for chores too high": (CHORES, {"limit.ratio_at_least": "76/100"}, "buyer 2: cheapest bundle"),
    "limit for chores from a lower bound": (CHORES, {BO + "upper": 5}, "buyer 2: cheapest bundle"),
    "limit with a promised chore too high": (PROMISED, {"limit.ratio_at_least": "76/100"}, "cheapest bundle"),
    "alike with chores": (CHORES, {"limit.proof": {"kind": "alike"}}, "alike: expected no rules"),
    "envy among chores": (
        CHORES,
        {"claim.ratio": 2, "allocation": {"Ada": [], "Bo": ["p", "q", "r"]}},
        "envy of 'Bo' for 'Ada', in units: EF1",
    ),
    "weighted witness for the wrong buyers": (
        ENTITLED,
        {ADA + "bundles.0.buyer": 2, ADA + "bundles.1.buyer": 1},
        "lower bound: expected >= 4, found 2",
    ),
    "weighted witness for one buyer": (
        ENTITLED,
        {ADA + "bundles.1.buyer": 1},
        "bundles: expected 1, found 2",
    ),
    "last buyer left out": (ENTITLED, {ADA + "bundles.1": DELETE}, "number of bundles: expected 1, found 0"),
    "weighted share rounded up": (ENTITLED, {BO + "lower": "21/10", BO + "upper": "21/10"}, "lower bound"),
    "weighted share too low": (ENTITLED, {BO + "lower": 1, BO + "upper": "19/10"}, "cheapest bundle"),
    "entitlements the other way": (ENTITLED, {"rules.entitlements": [1, 2]}, "lower bound"),
    "plain proof for entitlements": (ENTITLED, {ADA + "proof": PIGEONHOLE}, "missing key: expected 'steps'"),
    "value at the weighted ratio": (SLIGHTED, {"claim.ratio": "3/4"}, "violation: expected < 3, found 3"),
    "envy per entitlement": (
        ENTITLED,
        {"claim.ratio": 0, "allocation": {"Ada": ["r"], "Bo": ["p", "q"]}},
        "envy of 'Ada' for 'Bo', in units: EF1: expected >= 2, found 1",
    ),
    "too many credits": (CREDITS, {"allocation.Ada": ["p", "s"], "allocation.Bo": []}, "0 to 2, found 4"),
    "too few credits": (
        CREDITS,
        {QUOTA + "least": 2, "allocation.Ada": []},
        "quota: expected 2 to 2, found 0",
    ),
    "witness past a cap": (CREDITS, {ADA + "bundles.1.goods": [2, 3]}, "quota: expected <= 2, found 4"),
    "share bound by a shared quota": (CREDITS, {QUOTA + "each": None}, "cheapest bundle"),
    "share bound by a quota for each good": (CREDITS, {QUOTA + "each": "good"}, "cheapest bundle"),
    "share bound by another's cap": (CREDITS, {QUOTA + "agents": []}, "cheapest bundle"),
    "share bound by a quota's least": (
        CREDITS,
        {QUOTA + "least": 2, ADA + "proof": prices([0] * 4, [0], tolls=[-1])},
        "total cost: expected > 0, found 0",
    ),
    "cap for one bundle, not for all": (
        CREDITS,
        {ADA + "lower": 2, ADA + "upper": 2, ADA + "proof": prices([0] * 4, [2], tolls=[1])},
        "total cost: expected > 4, found 4",
    ),
    "enough seniors": (NO_SENIOR, {"rules.loads.0": [0, 3]}, "buyer 1: cheapest bundle"),
    "another senior": (NO_SENIOR, {QUOTA + "agents": ["Ada", "Bo"]}, "buyer 2: cheapest bundle"),
    "no senior needed": (NO_SENIOR, {QUOTA + "least": 0}, "total cost: expected > 0, found -2"),
    "tolls left out": (NO_SENIOR, {"proof.steps.0.tolls": DELETE}, "total cost: expected > 0, found -2"),
    "a promise that a quota forgets": (
        NO_SENIOR,
        {"rules.loads.0": [0, 3], "rules.promised.Ada": ["p"]},
        "total cost: expected > -2, found -2",
    ),
    "every quota kept": (
        TWO_SENIORS,
        {"rules.loads.0": [0, 3], "allocation.Ada": list("pqr")},
        "broken rule",
    ),
    "money from nowhere": (SETTLED, {"payments.Bo": 30}, "payments: sum: expected 0, found 5/8"),
    "money lost": (SETTLED, {"payments.Bo": 29}, "payments: sum: expected 0, found -3/8"),
    "past her budget": (SETTLED, paying(31), "'Ada': budget: expected at most 10, found 11"),
    "a budget of nothing": (SETTLED, {MONEY + "budgets.0": 0}, "budget: expected at most 0"),
    "past the last budget": (SETTLED, {MONEY + "budgets.1": -30}, "'Bo': budget"),
    "another's cash": (SETTLED, {"allocation": {"Ada": ["p", "q"], "Bo": ["r"]}}, "'Ada': budget"),
    "at her budget": (OVERDRAWN, paying(30), "broken rule"),
    "settlement above its ratio": (SETTLED, {"claim.ratio": "113/100"}, "'Ada': guarantee"),
    "a value below zero at a ratio of zero": (SETTLED, paying(-11) | {"claim.ratio": 0}, ">= 0, found -1"),
    "a negative ratio for chores": (OVERWORKED, {"claim.ratio": "-1/2"}, "claim.ratio: range"),
    "advance forgotten": (SETTLED, {MONEY + "received": [0, 0]}, "'Bo': guarantee"),
    "paid in full": (UNDERPAID, paying(25), "violation: expected < 35, found 35"),
    "a whole below zero": (
        SETTLED,
        {"instance.values.1.1": -111},
        "'Bo': the whole: expected >= 0, found -1",
    ),
    "envy of the payer": (SETTLED, paying(24) | {"claim.ratio": 0}, "envy of 'Bo' for 'Ada': no envy"),
    "envy of the paid": (PAID_CHORES, paying(4) | {"claim.ratio": 2}, "envy of 'Ada' for 'Bo': no envy"),
    "envy of money per entitlement": (
        SETTLED,
        {"rules.entitlements": [2, 1], "claim.ratio": 0},
        "of 'Ada' for",
    ),
}

# Each way in which a version 2 checker would have gone wrong on the new terms.
TRAPS = {
    "a split that leaves a chore undone": (
        CHORES,
        {ADA + "bundles.0.goods": []},
        "bundles: copies: expected 1 to 1, found 0",
    ),
    "a split that leaves the last chore undone": (CHORES, {ADA + "bundles.1.goods": [2]}, "1 to 1, found 0"),
    "both copies in one bundle": (CHORES, {ADA + "bundles.0.goods": [1, 1]}, "one copy each"),
    "a need below 0 taken as 0": (CHORES, {ADA + "proof": prices([-1] * 3, [0])}, "expected >= 0, found -1"),
    "a limit from a share that may be zero": (
        CHORES,
        {ADA + "lower": 0, "claim.ratio": 2, "allocation": {"Ada": [], "Bo": ["p", "q", "r"]}},
        "limit.proof, step 1, buyer 1: cheapest bundle: expected >= -1, found -2",
    ),
    "EF1 by her best goods, where lesser ones fit her cap": (
        CREDITS,
        {"instance.values.0": [1, 3, 2, 2], QUOTA + "sizes": [2, 2, 1, 1], "claim.ratio": 0}
        | {"shares.Ada": CREDITS["shares"]["Ada"] | {"lower": 0, "upper": 9}},
        "envy of 'Ada' for 'Bo', in units: EF1",
    ),
    "entitlements called weights": (SEATS, {"version": 3, "rules.weights": [1, 2]}, "rules: unknown key"),
}

# The mistakes that other checkers have made, for each new kind of step.
MISTAKES = {
    "empty proof of a chore share": (CHORES, {BO + "proof.steps": []}, "missing case"),
    "empty proof of a weighted share": (ENTITLED, {BO + "proof.steps": []}, "missing case"),
    "empty proof of a limit for chores": (CHORES, {"limit.proof.steps": []}, "missing case"),
    "empty proof against quotas": (NO_SENIOR, {"proof.steps": []}, "missing case"),
    "empty witness for chores": (CHORES, {BO + "bundles": []}, "number of bundles"),
    "no claim about chores": (CHORES, {"claim.ratio": None}, "claim.ratio: type"),
    "no claim about a settlement": (SETTLED, {"claim.ratio": None}, "claim.ratio: type"),
    "the last quota skipped": (
        CREDITS,
        {"rules.quotas": lambda old: [*old, quota(None, ["Ada", "Bo"], ["p", "s"], [1, 1], 0, 1)]},
        "quota: expected 0 to 1, found 2",
    ),
    "the last agent of a quota skipped": (CREDITS, {QUOTA + "agents": ["Ada", "Bo"]}, "0 to 2, found 6"),
    "the last good of a quota skipped": (
        CREDITS,
        {"rules.quotas": lambda old: [*old, quota("good", ["Bo"], ["s", "p"], [1, 1], 1, 1)]},
        "quota: expected 1 to 1, found 0",
    ),
    "the last cap skipped": (
        CREDITS,
        {"rules.quotas": lambda old: [*old, quota("agent", ["Ada"], ["q"], [1], 0, 0)]},
        "bundles: quota: expected <= 0, found 1",
    ),
    "a case's tally kept for the other": (
        EXACT_CREDITS,
        {"proof.steps.2.tolls": [1]},
        "step 3: total cost: expected > 1, found 0",
    ),
    "a case's good lost from its tally": (EXACT_CREDITS, {"proof.steps.1.tolls": [-1]}, "step 2: total cost"),
    "the last case unchecked": (EXACT_CREDITS, {"proof.steps.2": DELETE}, "missing case"),
    "a cap that binds by one taken as idle": (
        CREDITS,
        {QUOTA + "most": 7, ADA + "bundles.0.goods": [1, 2, 3, 4], ADA + "bundles.1.goods": []},
        "bundles: quota: expected <= 7, found 8",
    ),
    "a quota on nobody taken as kept": (
        CREDITS,
        {"rules.quotas.0": quota(None, [], [], [], 1, 1)},
        "found 0",
    ),
    "quotas unchecked in a settlement": (
        SETTLED,
        {"rules.quotas": [quota("agent", ["Bo"], ["p"], [1], 1, 1)]},
        "quota: expected 1 to 1, found 0",
    ),
    "budgets unchecked in a violation": (UNDERPAID, {MONEY + "budgets.0": 3}, "budget"),
    "caps unchecked beside a plain proof": (
        CREDITS,
        {ADA + "proof": PIGEONHOLE, ADA + "upper": 5, ADA + "bundles.1.goods": [2, 3]},
        "bundles: quota",
    ),
}
FORGED = MALFORMED | FALSE | TRAPS | MISTAKES


@pytest.mark.parametrize("name", VALID)
def test_what_a_valid_certificate_proves(name):
    certificate, lines = VALID[name]
    require_true(certificate)
    said = list(_claims(checker.check_certificate(certificate)))
    assert all(line.endswith(end) for line, end in zip(said, lines.split("|"), strict=True))


@pytest.mark.parametrize("name", FORGED)
def test_forgery_is_rejected_for_its_reason(name):
    certificate, changes, message = FORGED[name]
    assert message in str(rejection(changed(certificate, changes)))


@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.parametrize("name", VALID)
def test_an_older_version_refuses_the_new_terms(name, version):
    error = rejection(changed(VALID[name][0], {"version": version}))
    assert error.step in (["rules"] if version == 2 else ["certificate", "claim.kind"])


@pytest.mark.parametrize(
    ("certificate", "changes"),
    [
        (BROKEN, {"rules.quotas": []}),
        (BROKEN, {"rules.entitlements": [1, 1]}),
        (BROKEN, {"rules.chores": True}),
        (BROKEN, {"rules.money": SETTLED["rules"]["money"]}),
        (BROKEN, paying(0)),
        (INFEASIBLE, {"proof.steps.0.tolls": []}),
        (SEATS, {ADA + "bundles.0.buyer": 1}),
        (SEATS, {"limit.ratio_at_least": 0}),
    ],
)
def test_version_2_refuses_each_new_key(certificate, changes):
    assert rejection(changed(certificate, changes)).rule == "unknown key"


def test_version_3_says_the_same_of_what_version_2_can_say():
    checked = checker.check_certificate(changed(SEATS, {"version": 3}))
    assert checked == checker.check_certificate(SEATS)
    equal = checker.check_certificate(changed(SEATS, {"version": 3, "rules.entitlements": [7, 7]}))
    assert list(_claims(equal)) == list(_claims(checked))


def test_what_counts_towards_values_and_shares():
    assert checker.check_certificate(PROMISED).values == [2, 3]
    checked = checker.check_certificate(SETTLED)
    assert checked.values == [Fraction(405, 8), Fraction(315, 8)]
    assert (checked.lowers, checked.uppers, checked.payments) == ([45, 35], [45, 35], (-29.375, 29.375))


def test_a_limit_of_zero_says_little_and_is_true():
    assert checker.check_certificate(changed(CHORES, {"limit.ratio_at_least": 0})).ratio_at_least == 0


def test_alpha_is_an_upper_limit_for_chores():
    assert checker.check_certificate(CHORES, Fraction(3, 4)).ratio == Fraction(3, 4)
    assert checker.check_certificate(CHORES, Fraction(13, 11)).ratio == Fraction(3, 4)
    assert rejection(CHORES, Fraction(74, 100)).rule == "required alpha"


@pytest.mark.parametrize(("limit", "allowed"), [("QUOTA_CELLS", 12), ("NAME_LENGTH", 7)])
def test_the_limits_on_quotas(monkeypatch, limit, allowed):
    twice = changed(CREDITS, {"rules.quotas": lambda old: [*old, quota(None, ["Bo"], [], [], 0, 0)]})
    monkeypatch.setattr(limits, limit, allowed)
    checker.check_certificate(twice)
    monkeypatch.setattr(limits, limit, allowed - 1)
    with pytest.raises(checker.Unreadable, match=f"past the limit of {allowed - 1} "):
        checker.check_certificate(twice)


@pytest.mark.parametrize("row", [[1, 1, -(10**1000)], [10**1000, 1, -1], ["1/2", 1, -(10**1000)]])
def test_a_debt_may_be_no_longer_than_a_value(row):
    with pytest.raises(checker.Unreadable, match="digits in a value"):
        checker.check_certificate(changed(SETTLED, {"instance.values.0": row}))


@pytest.mark.parametrize("row", [[1, 2, -100], [100, 2, -1]])
def test_debts_count_towards_the_digits_of_a_table(monkeypatch, row):
    given = {"agents": ["Ada"], "goods": list("pqr"), "values": [row]}
    monkeypatch.setattr(limits, "TABLE_DIGITS", 9)
    read_instance(given)
    monkeypatch.setattr(limits, "TABLE_DIGITS", 8)
    with pytest.raises(checker.Unreadable, match="digits in all values"):
        read_instance(given)


def test_a_promise_and_a_split_use_up_room_under_a_cap():
    sizes, none = {0: 2, 1: 3}, frozenset()
    quotas = Quota("", "agent", (0,), sizes, 1, 4), Quota("", "agent", (1,), sizes, 0, 5)
    rules = replace(no_rules(2, 3), quotas=quotas, promised=(frozenset([0]), none))
    market = after_promises([[1, 1, 1]] * 2, rules)
    assert [buyer.caps for buyer in market.buyers] == [((sizes, 2),), ()]  # Bo's quota cannot bind
    assert market.tallies == ((-1, 2), (0, 5))
    assert own_split(market, rules, 0, [(2, 1), (1, 2)]).tallies == ((0, 6),)
    for good, size in (1, 3), (2, 0):
        given = given_to(market, 0, good)
        assert (given.buyers[0].caps, given.tallies[0]) == (((sizes, 2 - size),), (-1 - size, 2 - size))
    too_much = replace(rules, promised=(frozenset([0, 1]), none))
    assert after_promises([[1, 1, 1]] * 2, too_much).buyers[0].most == -1


def test_a_split_of_chores_may_have_an_empty_bundle():
    rules = replace(no_rules(2, 1), copies=((1, 1),), chores=True)
    split = own_split(after_promises([[5]] * 2, rules), rules, 0, [(2, -5)])
    assert split == Market((Buyer(2, [-5], -5, 0, 1, frozenset()),), (1,), (1,), {})


def test_a_witness_may_repeat_a_bundle_and_fill_a_cap_that_leaves_out_a_good():
    pair = Buyer(2, [5, 1], 0, 0, 2, frozenset(), (({0: 2}, 2),))
    split = Market((replace(pair, count=1), pair), (0, 0), (3, 3), {})
    witness = [{"times": 1, "buyer": 1, "goods": [2]}, {"times": 2, "buyer": 2, "goods": [1, 2]}]
    assert worst_permitted_bundles(split, witness, "", checker.Budget()) == [1, 6]
    tight = tuple(replace(buyer, caps=(({0: 2}, 1),)) for buyer in split.buyers)
    with pytest.raises(checker.Rejected, match="quota: expected <= 1, found 2"):
        worst_permitted_bundles(replace(split, buyers=tight), witness, "", checker.Budget())


def work_of(certificate):
    budget = checker.Budget(10**9)
    checker.check_certificate(certificate, budget=lambda _: budget)
    return 10**9 - budget.left


FOUR_CAPS = changed(CREDITS, {"rules.quotas": lambda old: old * 4, ADA + "proof.steps.0.weights": [1]})
WORK = {
    "chores": 2380,
    "entitled": 3680,
    "credits": 2105,
    "no senior": 877,
    "exact credits": 1854,
    "settled": 806,
    "four caps": 2954,
}


@pytest.mark.parametrize("name", WORK)
def test_the_work_of_a_proof_never_rises(name):
    """Or a certificate that one release accepts could be undecided in the next."""
    assert work_of(FOUR_CAPS if name == "four caps" else VALID[name][0]) == WORK[name]


@pytest.mark.parametrize(("caps", "entries"), [(15, 2), (16, 4)])
def test_caps_count_towards_the_memory_of_a_knapsack(monkeypatch, caps, entries):
    certificate = changed(FOUR_CAPS, {"rules.quotas": lambda old: old[:1] * caps})
    monkeypatch.setattr(checker.prices, "MOST_PARTS", entries)
    checker.check_certificate(certificate)
    monkeypatch.setattr(checker.prices, "MOST_PARTS", entries - 1)
    with pytest.raises(checker.Undecided, match="a knapsack needs more"):
        checker.check_certificate(certificate)
