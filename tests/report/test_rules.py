"""Rules in words. The proofs are written by hand, and the checker accepts each before it is told."""

import itertools
import random
from fractions import Fraction

import pytest

import certify
from certify.checker.instance import read_instance
from certify.checker.rules import breaches, read_rules
from certify.report.names import Names
from certify.report.rules import broken, in_force
from certify.report.wording import plain
from tests.report.cases import Parsed, everywhere, explained, page, under_rules, words

ONES = {"Ann": [1, 1, 1], "Bea": [1, 1, 1]}


def priced(prices, costs):
    return {"prices": prices, "costs": costs, "weights": [0] * len(costs)}


def proof(*steps):
    return {"kind": "prices", "steps": list(steps)}


@pytest.mark.parametrize(
    ("rules", "steps", "reason"),
    [
        (
            {"copies": [[2, 2], [2, 2], [0, 1]], "loads": [[0, 1], [0, 2]]},
            [priced([-3, -3, 0], [-3, -6])],
            "These 2 goods (p and q) must be given out 4 times in all, but those who may take them "
            "(Ann and Bea) have room for only 3.",
        ),
        (
            {"copies": [[1, 1], [0, 1], [0, 1]], "forbidden": {"Ann": ["p"], "Bea": ["p"]}},
            [priced([-1, 0, 0], [0, 0])],
            "The good p must be given out 1 time, but nobody may take it.",
        ),
        (
            {"loads": [[2, 3], [2, 3]]},
            [priced([1, 1, 1], [2, 2])],
            "Ann and Bea must get 4 goods in all from these 3 goods (p, q and r), of which there are only 3",
        ),
        (
            {"loads": [[0, 3], [2, 3]], "forbidden": {"Bea": ["p", "q"]}},
            [priced([0, 0, 0], [0, 1])],
            "Bea must get at least 2 goods, but can have only r.",
        ),
        (
            {"loads": [[0, 3], [3, 3]], "clashes": [["p", "q"]]},
            [priced([0, 0, 0], [0, 1])],
            "Bea must get at least 3 goods, and cannot have that many without two that clash.",
        ),
        (
            {"promised": {"Ann": ["q"], "Bea": ["q"]}},
            [priced([0, 1, 0], [0, 0])],
            "q is promised to Ann and Bea, but must go to at most 1 agent.",
        ),
        (
            {"promised": {"Ann": ["q"]}, "forbidden": {"Ann": ["q"]}},
            [priced([0, 0, 0], [1, 0])],
            "q is both promised and forbidden to Ann.",
        ),
        (
            {"promised": {"Ann": ["p", "q"]}, "clashes": [["q", "p"]]},
            [priced([0, 0, 0], [1, 0])],
            "Ann is promised both p and q, which clash.",
        ),
        (
            {"promised": {"Ann": ["p", "q"]}, "loads": [[0, 1], [0, 1]]},
            [priced([0, 0, 0], [1, 0])],
            "Ann is promised 2 goods, but may get at most 1.",
        ),
        (
            {"loads": [[2, 3], [2, 3]]},
            [priced([4, 5, 5], [9, 9])],
            "cost at least 18 together, but what is given out can cost at most 14.",
        ),
        (
            {"loads": [[2, 3], [2, 3]]},
            [{"buyer": 1, "good": 3}, priced([1, 1, 1], [1, 2]), priced([1, 1, 1], [2, 2])],
            "The proof tries 2 cases, by whether or not Ann gets r,",
        ),
    ],
)
def test_why_the_rules_cannot_be_met(rules, steps, reason):
    certificate = under_rules(ONES, {"kind": "infeasible", "ratio": None}, rules, proof=proof(*steps))
    for said in everywhere(certificate):
        assert reason in said and "o allocation obeys the rules" in said
        assert "zero" not in said and "Proved" not in said
    assert certify.check(certificate).cautions == []


def test_each_broken_rule_is_named():
    rules = {
        "copies": [[0, 1], [0, 1], [1, 1]],
        "loads": [[0, 1], [0, 3]],
        "forbidden": {"Ann": ["q"]},
        "promised": {"Bea": ["r"]},
        "clashes": [["p", "q"]],
    }
    allocation = {"Ann": ["p", "p", "q"], "Bea": []}
    certificate = under_rules(ONES, {"kind": "broken", "ratio": None}, rules, allocation=allocation)
    for said in everywhere(certificate):
        assert "zero" not in said
        for sentence in (
            "Ann has 2 copies of p, and may have only one.",
            "Ann has 2 goods, and must get at most 1 good.",
            "Ann has q, which is forbidden to them.",
            "Ann has both p and q, which clash.",
            "Bea lacks r, which is promised to them.",
            "p goes to 2 agents, and must go to at most 1 agent.",
            "r goes to 0 agents, and must go to exactly 1 agent.",
        ):
            assert f"Broken rule: {sentence}" in said


def random_rules(chance, rows, goods):
    def limits():
        return sorted([chance.choice([0, 0, 0, 0, 1]), chance.randint(1, 3)])

    def lists(odds):
        return {name: [good for good in goods if chance.random() < odds] for name in rows}

    return {
        "copies": [limits() for _ in goods],
        "loads": [limits() for _ in rows],
        "forbidden": lists(0.15),
        "promised": lists(0.08),
        "clashes": [list(pair) for pair in itertools.combinations(goods, 2) if chance.random() < 0.1],
    }


def test_words_are_found_exactly_when_the_checker_finds_a_breach():
    chance, outcomes = random.Random(1), set()
    for _ in range(400):
        given = under_rules(ONES, {}, random_rules(chance, ONES, "pqr"))
        instance = read_instance(given["instance"])
        rules = read_rules(instance, given["rules"])
        bundles = [chance.choices(range(3), k=chance.randrange(3)) for _ in ONES]
        said = broken(Names(list(ONES), "pqr", {}), rules, bundles)
        assert bool(said) == any(breaches(instance, rules, bundles))
        outcomes.add(bool(said))
    assert outcomes == {True, False}


def test_the_rules_in_force():
    rows = {name: [1] * 4 for name in ONES}
    rules = {"loads": [[1, 2], [0, 9]], "promised": {"Bea": ["p"]}, "clashes": [["r", "s"]]}

    def told(copies):
        given = under_rules(rows, {}, rules | {"copies": copies})
        parsed = read_rules(read_instance(given["instance"]), given["rules"])
        return [plain(sentence) for sentence in in_force(Names(list(rows), "pqrs", {}), parsed)]

    assert told([[0, 1]] * 4) == [
        "The agent Ann gets between 1 and 2 goods.",
        "Promised: p to Bea.",
        "Nobody gets both goods of a clash: r with s.",
    ]
    assert told([[2, 2]] * 4)[0] == "Each good goes to exactly 2 agents."
    assert told([[0, 1], [0, 5], [0, 1], [0, 5]])[0] == "Each of q and s goes to at most 5 agents."
    assert "from at most 2 agents (s) to at most 9 agents (q)" in told([[0, 3], [0, 9], [0, 4], [0, 2]])[0]


def test_many_pairs_are_counted():
    given = under_rules(ONES, {}, {"forbidden": {"Ann": ["q"], "Bea": ["p", "r"]}})
    rules = read_rules(read_instance(given["instance"]), given["rules"])
    short, full = (plain(*in_force(Names(list(ONES), "pqr", {}), rules, most)) for most in (1, 2))
    assert short == "Forbidden: 3 pairs of a good and an agent, such as q for Ann."
    assert full == "Forbidden: q for Ann; p and r for Bea."


def seats(ratio, allocation, **keys):
    """Two copies of each good and one good each, so that a share is the best good that is not promised."""
    rows = {"Ann": [5, 3, 9], "Bea": [1, 4, 2]}
    rules = {"copies": [[0, 2]] * 3, "loads": [[0, 2], [0, 1]], "promised": {"Ann": ["r"]}}
    shares = {
        name: {
            "lower": share,
            "upper": share,
            "bundles": [{"times": 2, "goods": [good]}],
            "proof": proof(step),
        }
        for name, share, good, step in (
            ("Ann", 5, 1, priced([0, 0, 0], [1])),
            ("Bea", 4, 2, priced([1, 0, 0], [3])),
        )
    }
    claim = {"kind": "guarantee", "ratio": ratio}
    return under_rules(rows, claim, rules, allocation=allocation, shares=shares, **keys)


def test_shares_promises_and_envy_under_rules():
    certificate = seats("3/5", {"Ann": ["q", "r"], "Bea": ["q"]})
    said = words(certificate)
    assert "They get r (promised) and q (3), worth 3 to them." in said
    assert "2 permitted bundles" in said and "worth 5, 2 times: p (5)" in said
    assert "at least 6. The checker confirmed that no permitted bundle is worth that much." in said
    assert "1 on p; the others are free" in said
    assert "that takes 6, but all the copies together cost at most 2." in said
    assert "Given to nobody: p." in said and "envy-free" in said
    assert "r promised" in Parsed(page(certificate)).text


def test_a_weak_ratio_under_rules_is_not_measured_against_ten_thirteenths():
    certificate = seats("3/5", {"Ann": ["q", "r"], "Bea": ["q"]})
    assert all("under the rules" in said and "10/13" not in said for said in everywhere(certificate))
    assert explained(certificate).verdict.label == "Proved, with a caution"
    unpromised = seats("3/5", {"Ann": ["q", "r"], "Bea": ["q"]})
    unpromised["instance"]["values"][0][2] = 0
    assert explained(unpromised).verdict.kind == "modest"
    assert explained(seats(0, {"Ann": ["r"], "Bea": []})).verdict.kind == "weak"


@pytest.mark.parametrize(
    ("ratio", "sentence"),
    [
        (1, "the certificate proves this to be the best possible"),
        ("9971/10000", "No allocation gives everyone more than 100%"),
    ],
)
def test_the_limit_is_told(ratio, sentence):
    limit = {"ratio_at_most": 1, "proof": proof(priced([0, 0, 0], [1, 0]))}
    certificate = seats(ratio, {"Ann": ["p", "r"], "Bea": ["q"]}, limit=limit)
    assert all(sentence in said for said in everywhere(certificate))
    assert certify.check(certificate).ratio_at_most == Fraction(1)


def test_whatever_is_certified_under_random_rules_is_told_and_its_envy_is_right():
    """The page adds up envy for itself; `properties` come from other code."""
    chance, seen = random.Random(2), set()
    for _ in range(20):
        rows = {name: {good: chance.randrange(6) for good in "pqrst"} for name in ("Ann", "Bea", "Cat")}
        rules = random_rules(chance, rows, "pqrst")
        values = {
            "valuations": rows,
            "item_capacities": dict(zip("pqrst", rules["copies"], strict=True)),
            "agent_capacities": dict(zip(rows, rules["loads"], strict=True)),
            "agent_conflicts": rules["forbidden"],
            "item_conflicts": {first: [second] for first, second in rules["clashes"]},
            "promised": rules["promised"],
        }
        result = certify.allocate(values, improve=False)
        told = certify.explain(result)
        assert told.valid and told.html and result._repr_html_()
        if result.feasible:
            envy = (not told._explanation.envy.cases, "not envy-free up to one" not in str(told))
            assert envy == (result.properties["envy_free"], result.properties["ef1"])
            seen.add(envy)
        else:
            assert result.infeasible_because in str(told)
            seen.add(None)
    assert seen >= {None, (True, True), (False, True)}
