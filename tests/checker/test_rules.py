"""Version 2 on certificates small enough to follow: each rule, each claim, and their forgeries."""

import copy
import random
from dataclasses import replace
from fractions import Fraction

import pytest

from certify import checker
from certify.checker import limits
from certify.checker.__main__ import _claims
from certify.checker.envy import check_ef1
from certify.checker.instance import read_instance
from certify.checker.market import after_promises, own_split
from certify.checker.outcomes import Budget
from certify.checker.rules import read_rules
from certify.checker.shares import worst_permitted_bundles
from tests.checker.forging import DELETE, changed, rejection
from tests.oracle_rules import problem_of, require_true, subsets


def prices(*steps):
    keys = ("prices", "costs", "weights")
    return {"kind": "prices", "steps": [dict(zip(keys, step, strict=True)) for step in steps]}


def bundles(*entries):
    return [{"times": times, "goods": list(goods)} for times, *goods in entries]


# Ada is promised the ring, and has room for two more. Bo may not have the desk. Art and bio clash.
SEATS = {
    "format": "mms-certificate",
    "version": 2,
    "instance": {
        "agents": ["Ada", "Bo"],
        "goods": ["art", "bio", "cash", "desk", "ring"],
        "values": [[5, 4, 3, 1, 9], [2, 6, 1, 7, 9]],
    },
    "rules": {
        "copies": [[0, 2], [1, 1], [0, 1], [0, 1], [0, 1]],
        "loads": [[2, 3], [0, 2]],
        "forbidden": {"Ada": [], "Bo": ["desk"]},
        "clashes": [["art", "bio"]],
        "promised": {"Ada": ["ring"], "Bo": []},
    },
    "claim": {"kind": "guarantee", "ratio": "4/3"},
    "allocation": {"Ada": ["art", "cash", "ring"], "Bo": ["bio"]},
    "shares": {
        "Ada": {
            "lower": 6,
            "upper": 6,
            "bundles": bundles((1, 1, 3), (1, 1, 4)),
            "proof": prices(([0, 0, 1, 0, 0], [1], [0])),
        },
        "Bo": {
            "lower": 3,
            "upper": 3,
            "bundles": bundles((1, 2), (1, 1, 3)),
            "proof": prices(([0, 1, 0, 0, 0], [1], [0])),
        },
    },
    "limit": {"ratio_at_most": "4/3", "proof": prices(([0] * 5, [1, 0], [1, 0]))},
    "properties": ["ef1"],
}
CORE = {key: SEATS[key] for key in ("format", "version", "instance", "rules")}
VIOLATION = CORE | {
    "claim": {"kind": "violation", "ratio": 1, "agent": "Ada"},
    "allocation": {"Ada": ["art", "ring"], "Bo": ["bio"]},
    "shares": SEATS["shares"],
}
BROKEN = CORE | {"claim": {"kind": "broken", "ratio": None}, "allocation": {"Ada": ["art", "ring"], "Bo": []}}
INFEASIBLE = changed(
    CORE
    | {"claim": {"kind": "infeasible", "ratio": None}, "proof": prices(([0, 0, 0, -1, 0], [-1, 0], [0, 0]))},
    {"rules.copies.3": [2, 2]},
)
PIGEONHOLE = {"kind": "pigeonhole", "drop": 0}
ALIKE = {
    "format": "mms-certificate",
    "version": 2,
    "instance": {
        "agents": ["Ada", "Bo"],
        "goods": ["cash#1", "cash#2", "car"],
        "values": [[1, 1, 3], [2, 2, 6]],
    },
    "pieces": {"cash": 2},
    "claim": {"kind": "guarantee", "ratio": 1},
    "allocation": {"Ada": ["cash#1", "cash#2"], "Bo": ["car"]},
    "shares": {
        "Ada": {"lower": 2, "upper": 2, "partition": [1, 1, 2], "proof": PIGEONHOLE},
        "Bo": {"lower": 4, "upper": 4, "partition": [1, 1, 2], "proof": PIGEONHOLE},
    },
    "limit": {"ratio_at_most": 1, "proof": {"kind": "alike"}},
    "properties": ["ef1"],
}
# One copy of each good, so that a proof of version 1 serves. The car is Bo's, and Ada may not have the dog.
SINGLE = {
    "format": "mms-certificate",
    "version": 2,
    "instance": {"agents": ["Ada", "Bo"], "goods": ["a", "b", "car", "dog"], "values": [[1, 1, 9, 9]] * 2},
    "rules": {
        "copies": [[0, 1]] * 4,
        "loads": [[0, 4]] * 2,
        "forbidden": {"Ada": ["dog"], "Bo": []},
        "clashes": [],
        "promised": {"Ada": [], "Bo": ["car"]},
    },
    "claim": {"kind": "guarantee", "ratio": 2},
    "allocation": {"Ada": ["a", "b"], "Bo": ["car", "dog"]},
    "shares": {
        "Ada": {"lower": 1, "upper": 1, "bundles": bundles((1, 1), (1, 2)), "proof": PIGEONHOLE},
        "Bo": {
            "lower": 2,
            "upper": 2,
            "bundles": bundles((1, 1, 2), (1, 4)),
            "proof": PIGEONHOLE | {"drop": 1},
        },
    },
    "properties": ["ef1"],
}
# Either one of Bo's two bundles has bio, and the other falls short; or neither has.
SPLIT = changed(
    SEATS,
    {
        "shares.Bo.proof.steps": [
            {"buyer": 1, "good": 2},
            *prices(([0] * 5, [1, 0], [0, 0]), ([0] * 5, [1], [0]))["steps"],
        ]
    },
)
VALID = {
    "split": (SPLIT, "under the rules|more than 4/3 of it|up to one good"),
    "seats": (
        SEATS,
        "at least 4/3 of their maximin share under the rules|more than 4/3 of it|up to one good",
    ),
    "violation": (VIOLATION, "violation: 'Ada' has less than 1 of their maximin share under the rules"),
    "broken": (BROKEN, "valid: the allocation breaks a rule"),
    "infeasible": (INFEASIBLE, "valid: no allocation obeys the rules"),
    "alike": (ALIKE, "at least 1 of their maximin share|more than 1 of it|up to one good"),
    "single": (SINGLE, "at least 2 of their maximin share under the rules|up to one good"),
}

ADA, BO = "shares.Ada.", "shares.Bo."
FORGED = {
    "good twice": (SEATS, {"allocation.Bo": ["art", "art"]}, "of 'Bo': one copy each"),
    "load too high": (SEATS, {"rules.loads.0": [0, 2]}, "of 'Ada': load: expected 0 to 2 goods, found 3"),
    "load too low": (SEATS, {"rules.loads.1": [2, 2]}, "of 'Bo': load: expected 2 to 2 goods, found 1"),
    "forbidden good": (SEATS, {"allocation.Bo": ["bio", "desk"]}, "forbidden: expected no 'desk'"),
    "promise not kept": (SEATS, {"allocation.Ada": ["art", "cash"]}, "promised: expected 'ring'"),
    "clash": (SEATS, {"allocation.Bo": ["bio", "art"]}, "clash: expected not both 'art' and 'bio'"),
    "too many copies": (
        SEATS,
        {"allocation.Bo": ["bio", "cash"]},
        "'cash': copies: expected 0 to 1, found 2",
    ),
    "too few copies": (SEATS, {"rules.copies.4": [2, 2]}, "'ring': copies: expected 2 to 2, found 1"),
    "violation that breaks a rule": (VIOLATION, {"allocation.Bo": []}, "copies"),
    "promised good counted": (SEATS, {"claim.ratio": "3/2"}, "'Ada': guarantee: expected >= 9, found 8"),
    "rules dropped": (SEATS, {"rules": DELETE}, "missing key: expected 'partition'"),
    "rules null": (SEATS, {"rules": None}, "rules: type"),
    "rules in version 1": (SEATS, {"version": 1}, "unknown key: expected only the keys of the format"),
    "limit in version 1": (ALIKE, {"version": 1, "pieces": DELETE, "properties": DELETE}, "found 'limit'"),
    "new claim in version 1": (BROKEN, {"version": 1}, "claim.kind: unknown name"),
    "trace under rules": (SEATS, {"trace": {}}, "no trace under rules"),
    "rule left out": (SEATS, {"rules.clashes": DELETE}, "missing key: expected 'clashes'"),
    "unknown rule": (SEATS, {"rules.weights": []}, "rules: unknown key"),
    "copies of a good left out": (SEATS, {"rules.copies.4": DELETE}, "copies: length: expected 5, found 4"),
    "load left out": (SEATS, {"rules.loads.1": DELETE}, "loads: length: expected 2, found 1"),
    "half a range": (SEATS, {"rules.loads.1": [2]}, "loads: length: expected 2, found 1"),
    "negative copies": (SEATS, {"rules.copies.0": [-1, 2]}, "range: expected 0 to 1000000, found -1"),
    "copies past the limit": (SEATS, {"rules.copies.0": [0, limits.COPIES + 1]}, "copies: range"),
    "clash with itself": (
        SEATS,
        {"rules.clashes": [["desk", "desk"]]},
        "expected two goods, found 'desk' twice",
    ),
    "clash of three": (SEATS, {"rules.clashes.0": ["art", "bio", "desk"]}, "clashes: length"),
    "clash with no good": (SEATS, {"rules.clashes.0.1": "zoo"}, "clashes: unknown name"),
    "clashes not a list": (SEATS, {"rules.clashes": {}}, "clashes: type"),
    "unknown good forbidden": (SEATS, {"rules.forbidden.Ada": ["zoo"]}, "forbidden of 'Ada': unknown name"),
    "agent left out of a rule": (SEATS, {"rules.promised.Bo": DELETE}, "promised: missing key"),
    "witness too poor": (SEATS, {ADA + "bundles.1.goods": [1]}, "lower bound: expected >= 6, found 5"),
    "no witness": (SEATS, {ADA + "bundles": []}, "number of bundles: expected 2, found 0"),
    "witness too short": (SEATS, {ADA + "bundles.1": DELETE}, "number of bundles: expected 2, found 1"),
    "witness too long": (SEATS, {BO + "bundles": lambda old: old + bundles((1, 1))}, "expected 2, found 3"),
    "witness taken no times": (SEATS, {ADA + "bundles.0.times": 0}, "range: expected 1 to 2, found 0"),
    "witness past the copies": (
        SEATS,
        {ADA + "bundles": bundles((2, 1, 3))},
        "copies: expected <= 1, found 2",
    ),
    "witness past the first good's copies": (
        SEATS,
        {"rules.copies.0": [0, 1]},
        "copies: expected <= 1, found 2",
    ),
    "copy in two entries": (SEATS, {ADA + "bundles.1.goods": [1, 3]}, "copies: expected <= 1, found 2"),
    "witness with a good twice": (SEATS, {ADA + "bundles.1.goods": [1, 1]}, "bundles: one copy each"),
    "witness past the load": (SEATS, {ADA + "bundles.0.goods": [1, 3, 4]}, "load: expected <= 2, found 3"),
    "witness with a clash": (SEATS, {ADA + "bundles.1.goods": [1, 2]}, "bundles: clash"),
    "witness with a clash beside a third good": (
        SEATS,
        {ADA + "bundles.0.goods": [1, 2, 3], "rules.loads.0": [0, 4]},
        "bundles: clash",
    ),
    "first entry with a further key": (SEATS, {ADA + "bundles.0.worth": 9}, "bundles: unknown key"),
    "last entry without its times": (SEATS, {ADA + "bundles.1.times": DELETE}, "bundles: missing key"),
    "entry that is a list": (SEATS, {ADA + "bundles.0": [1, 3]}, "bundles: type: expected an object"),
    "goods that are no list": (SEATS, {ADA + "bundles.0.goods": {}}, "bundles: type: expected an array"),
    "witness with a forbidden good": (SEATS, {BO + "bundles.0.goods": [4]}, "bundles: forbidden"),
    "witness with her promised good": (
        SEATS,
        {ADA + "bundles.0.goods": [5], "rules.copies.4": [0, 2]},
        "bundles: forbidden",
    ),
    "witness with another's promise": (
        SEATS,
        {BO + "bundles.0.goods": [5]},
        "copies: expected <= 0, found 1",
    ),
    "witness that clashes with a promise": (
        SEATS,
        {"rules.clashes": [["art", "bio"], ["ring", "desk"]]},
        "'Ada', bundles: forbidden",
    ),
    "witness with good 0": (SEATS, {ADA + "bundles.0.goods": [0]}, "range: expected 1 to 5, found 0"),
    "witness with good 6": (SEATS, {ADA + "bundles.0.goods": [6]}, "range: expected 1 to 5, found 6"),
    "partition under rules": (SEATS, {ADA + "partition": [1] * 5}, "unknown key"),
    "share too low": (SEATS, {BO + "lower": 2, BO + "upper": 2}, "cheapest bundle: expected >= 1, found 0"),
    "share bound by a least load": (
        SEATS,
        {
            "rules.loads.0": [3, 3],
            ADA + "lower": 0,
            ADA + "upper": 4,
            ADA + "proof": prices(([0, 0, 1, 1, 0], [1], [0])),
        },
        "total cost",
    ),
    "share bound by least copies": (
        SEATS,
        {BO + "proof": prices(([0, -1, 0, 0, 0], [0], [0]))},
        "total cost: expected > 0, found 0",
    ),
    "empty proof of a share": (SEATS, {BO + "proof.steps": []}, "missing case"),
    "plain proof with copies": (
        SEATS,
        {BO + "proof": PIGEONHOLE},
        "copies of a good: expected <= 1, found 2",
    ),
    "plain proof too low": (SINGLE, {ADA + "lower": 0, ADA + "upper": 0}, "pigeonhole"),
    "plain proof without the rule": (SINGLE, {"rules.forbidden.Ada": []}, "pigeonhole"),
    "plain proof without the promise": (SINGLE, {"rules.promised.Bo": []}, "pigeonhole"),
    "same under rules": (SINGLE, {BO + "proof": {"kind": "same", "agent": "Ada"}}, "unknown key"),
    "proof that is no object": (SINGLE, {BO + "proof": "prices"}, "type: expected an object"),
    "prices without rules": (ALIKE, {BO + "proof": prices()}, "unknown key"),
    "limit too low": (SEATS, {"limit.ratio_at_most": "133/100"}, "limit.proof, step 1, buyer 1: cheapest"),
    "limit from an upper bound": (SEATS, {ADA + "lower": 5}, "limit.proof, step 1, buyer 1: cheapest"),
    "limit from a share of zero": (
        SINGLE,
        {ADA + "lower": 0, "limit": {"ratio_at_most": 4, "proof": prices(([1, 1, 0, 0], [1, 0], [0, 0]))}},
        "total cost",
    ),
    "limit that serves a share of zero": (
        SINGLE,
        {ADA + "lower": 0, "limit": {"ratio_at_most": 5, "proof": prices(([1, 1, 0, 0], [1, 2], [0, 0]))}},
        "buyer 1: cheapest bundle",
    ),
    "limit without a proof": (SEATS, {"limit.proof": DELETE}, "missing key: expected 'proof'"),
    "limit with an empty proof": (SEATS, {"limit.proof.steps": []}, "limit.proof: missing case"),
    "limit with another kind": (SEATS, {"limit.proof.kind": "tree"}, "limit.proof: unknown name"),
    "limit with more": (SEATS, {"limit.proof.note": 1}, "limit.proof: unknown key"),
    "limit with a word": (SEATS, {"limit.proof": "alike"}, "limit.proof: type"),
    "limit null": (SEATS, {"limit.ratio_at_most": None}, "limit.ratio_at_most: type"),
    "limit of a violation": (VIOLATION, {"limit": SEATS["limit"]}, "unknown key"),
    "alike under rules": (SINGLE, {"limit": ALIKE["limit"]}, "alike: expected no rules"),
    "alike in another order": (
        ALIKE,
        {"pieces": DELETE, "instance.values.1": [6, 2, 2], BO + "partition": [2, 1, 1], "claim.ratio": 0},
        "alike: expected the same values",
    ),
    "alike but for the first": (
        ALIKE,
        {
            "pieces": DELETE,
            "instance.values.0": [3, 1, 1],
            ADA + "partition": [2, 1, 1],
            "claim.ratio": 0,
        },
        "alike: expected the same values",
    ),
    "alike below the share": (ALIKE, {"limit.ratio_at_most": "99/100"}, "least need: expected > 2, found 2"),
    "alike with one need too low": (ALIKE, {BO + "lower": 2}, "least need: expected > 2, found 2"),
    "alike with more": (ALIKE, {"limit.proof.steps": []}, "limit.proof: unknown key"),
    "envy": (
        ALIKE,
        {"claim.ratio": 0, "allocation.Ada": ["cash#1", "cash#2", "car"], "allocation.Bo": []},
        "envy of 'Bo' for 'Ada', in units: EF1: expected >= 2, found 0",
    ),
    "other property": (SEATS, {"properties": ["ef1", "efx"]}, "known properties"),
    "no property": (SEATS, {"properties": []}, "known properties"),
    "unequal pieces": (ALIKE, {"instance.values.1.1": 3}, "equal pieces: expected one value to 'Bo'"),
    "missing piece": (ALIKE, {"pieces.cash": 3}, "pieces of 'cash': unknown name"),
    "no pieces": (ALIKE, {"pieces.cash": 0}, "range: expected 1 to 10000, found 0"),
    "whole beside its pieces": (ALIKE, {"instance.goods.2": "cash"}, "cut good"),
    "pieces as a list": (ALIKE, {"pieces": []}, "pieces: type"),
    "nothing broken": (BROKEN, {"allocation.Bo": ["bio"]}, "broken rule: expected one, found none"),
    "broken without rules": (BROKEN, {"rules": DELETE}, "missing key: expected 'rules'"),
    "broken with a ratio": (BROKEN, {"claim.ratio": 1}, "no ratio"),
    "broken with shares": (BROKEN, {"shares": {}}, "unknown key"),
    "guarantee without shares": (BROKEN, {"claim.kind": "guarantee"}, "missing key: expected 'shares'"),
    "feasible after all": (INFEASIBLE, {"rules.forbidden.Bo": []}, "buyer 2: cheapest bundle"),
    "least copies that suffice": (
        INFEASIBLE,
        {"rules.copies.3": [1, 2]},
        "total cost: expected > -1, found -1",
    ),
    "a promise counted twice": (
        INFEASIBLE,
        {"rules.copies.4": [1, 1], "proof": prices(([0, 0, 0, 0, -1], [0, 0], [0, 0]))},
        "total cost",
    ),
    "a promise that fills the least load": (
        INFEASIBLE,
        {"rules.loads.0": [1, 1], "proof": prices(([0] * 5, [1, 0], [0, 0]))},
        "buyer 1: cheapest bundle",
    ),
    "infeasible with an empty proof": (INFEASIBLE, {"proof.steps": []}, "missing case"),
    "infeasible without a proof": (INFEASIBLE, {"proof": DELETE}, "missing key: expected 'proof'"),
    "infeasible with a ratio": (INFEASIBLE, {"claim.ratio": 0}, "no ratio"),
    "infeasible for an agent": (INFEASIBLE, {"claim.agent": "Ada"}, "claim: unknown key"),
    "infeasible with an allocation": (INFEASIBLE, {"allocation": SEATS["allocation"]}, "unknown key"),
}


@pytest.mark.parametrize("name", VALID)
def test_what_a_valid_certificate_proves(name):
    certificate, lines = VALID[name]
    require_true(certificate)
    said = list(_claims(checker.check_certificate(certificate)))
    assert all(line.endswith(end) for line, end in zip(said, lines.split("|"), strict=True))


def test_values_leave_out_the_promised_goods():
    checked = checker.check_certificate(SEATS)
    assert (checked.bundles, checked.values) == ([[0, 2, 4], [1]], [8, 6])
    assert (checked.ratio_at_most, checked.ef1) == (Fraction(4, 3), True)
    assert checker.check_certificate(ALIKE).pieces == {"cash": [0, 1]}


def test_one_tight_share_limits_all_who_are_alike():
    assert checker.check_certificate(changed(ALIKE, {BO + "upper": 6})).ratio_at_most == 1


def test_witnesses_and_envy_pay_for_their_work():
    checked, budget = checker.check_certificate(SEATS), Budget(100)
    market = after_promises(checked.instance.rows, checked.rules)
    check_ef1(checked.instance, checked.rules, market, [[0, 2, 3], [1]], budget)
    assert budget.left == 100 - 2 * (2 * 4 + 4 * 2)
    split, budget = (
        own_split(replace(market, buyers=(replace(market.buyers[0], most=3),)), checked.rules, 0, [(2, 1)]),
        Budget(100),
    )
    worst_permitted_bundles(split, bundles((1, 1, 3, 4), (1, 2)), "", budget)
    assert budget.left == 100 - (3 * 2 + 1 * 1)


@pytest.mark.parametrize("name", FORGED)
def test_forgery_is_rejected_for_its_reason(name):
    certificate, changes, message = FORGED[name]
    assert message in str(rejection(changed(certificate, changes)))


@pytest.mark.parametrize("certificate", [VIOLATION, BROKEN, INFEASIBLE])
def test_only_a_guarantee_meets_an_alpha(certificate):
    assert rejection(certificate, Fraction(1, 100)).rule == "required alpha"


@pytest.mark.parametrize(
    "changes",
    [
        {"rules.forbidden.Ada": ["ring"]},
        {"rules.promised.Ada": ["art", "bio"]},
        {"rules.promised.Ada": ["art", "cash", "desk", "ring"]},
        {"rules.loads.0": [5, 5]},
    ],
)
def test_an_agent_for_whom_no_bundle_will_do(changes):
    certificate = changed(INFEASIBLE, {"proof": prices(([0] * 5, [1, 0], [0, 0]))})
    assert "cheapest bundle" in str(rejection(certificate))
    assert checker.check_certificate(changed(certificate, changes)).kind == "infeasible"


@pytest.mark.parametrize(("limit", "allowed"), [("CLASHES", 1), ("AGENT_CLASHES", 2)])
def test_the_limits_on_clashes(monkeypatch, limit, allowed):
    monkeypatch.setattr(limits, limit, allowed)
    checker.check_certificate(SEATS)
    monkeypatch.setattr(limits, limit, allowed - 1)
    with pytest.raises(checker.Unreadable, match="clashes"):
        checker.check_certificate(SEATS)


@pytest.mark.parametrize("seed", range(8))
def test_obedience_and_ef1_against_their_definitions(seed):
    draw, goods = random.Random(seed), BROKEN["instance"]["goods"]
    for _ in range(25):
        certificate = copy.deepcopy(BROKEN)
        certificate["instance"]["values"] = [[draw.randint(0, 4) for _ in goods] for _ in range(2)]
        certificate["rules"]["loads"] = [[draw.choice([0, 0, 2]), draw.randint(1, 5)] for _ in range(2)]
        certificate["rules"]["copies"] = [[int(draw.random() < 0.1), draw.randint(1, 2)] for _ in goods]
        problem, _ = problem_of(certificate)
        sound = problem.allocations()
        for allocation in [
            [*map(sorted, draw.sample(subsets(range(5)), 2))],
            *draw.sample(sound, min(3, len(sound))),
        ]:
            certificate["allocation"] = {
                a: [goods[g] for g in own] for a, own in zip(("Ada", "Bo"), allocation, strict=True)
            }
            if not problem.obeys(allocation):
                checker.check_certificate(certificate)
                continue
            assert rejection(certificate).rule == "broken rule"
            instance = read_instance(certificate["instance"])
            rules = read_rules(instance, certificate["rules"])
            market = after_promises(instance.rows, rules)
            arguments = (
                instance,
                rules,
                market,
                [[g for g in allocation[0] if g != 4], allocation[1]],
                Budget(),
            )
            if problem.properties(allocation)["ef1"]:
                check_ef1(*arguments)
            else:
                with pytest.raises(checker.Rejected, match="EF1"):
                    check_ef1(*arguments)
