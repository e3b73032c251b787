"""z3's opinion on entitlements, chores, quotas and payments."""

import copy
import json
import random
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, product

import pytest

from certify.checker import check_certificate
from certify.cli import opinion
from certify.model.errors import InternalError
from certify.model.instance import make_instance
from certify.opinion.division import Division, Quota, Rules, division_of
from certify.opinion.validate import validate
from tests.checker.terms import CHORES, CREDITS, ENTITLED, NO_SENIOR, SETTLED
from tests.opinion.test_validate import BILLIONTH, answers_of_cvc5


def random_division(seed):
    """Each good is promised to its first holder or to nobody, and the cap is one that all bundles meet."""
    rng, chores = random.Random(seed), seed % 2 == 1
    agents, goods = range(rng.randint(2, 3)), range(rng.randint(3, 4))
    holders = [rng.sample(agents, rng.choice([1, 1, 2])) for _ in goods]
    bundles = [[g for g in goods if a in holders[g]] for a in agents]
    sizes = {g: rng.randint(0, 3) for g in goods}
    rules = Rules(
        [(len(some), len(some)) for some in holders],
        [(0, len(goods))] * len(agents),
        [set()] * len(agents),
        [],
        [{g for g in goods if holders[g][0] == a and rng.random() < 0.15} for a in agents],
        [Quota("agent", agents, sizes, 0, max(sum(sizes[g] for g in bundle) for bundle in bundles))],
    )
    values = [[Fraction(rng.randint(0, 9), rng.choice([1, 2])) for _ in goods] for _ in agents]
    weights = [rng.choice([1, 1, 2, 3]) for _ in agents]
    return Division([*map(str, agents)], [*map(str, goods)], values, bundles, rules, weights, chores)


def share_by_search(case, agent):
    rules, row, weights, agents = case.rules, case.values[agent], case.weights, range(len(case.agents))
    (cap,), own, choices = rules.quotas, rules.promised[agent], []
    for good, (_, most) in enumerate(rules.copies):
        left = 0 if good in own else most - sum(good in some for some in rules.promised)
        choices.append(
            [c for k in ([most] if case.chores else range(left + 1)) for c in combinations(agents, k)]
        )
    found = []
    for homes in product(*choices):
        split = [[good for good, home in enumerate(homes) if j in home] for j in agents]
        scaled = [Fraction(sum(row[g] for g in split[j]) * weights[agent], weights[j]) for j in agents]
        if case.chores:
            found.append(max(scaled))
        elif all(sum(cap.sizes[g] for g in [*part, *own]) <= cap.most for part in split):
            found.append(min(scaled))
    return min(found) if case.chores else max(found)


@pytest.mark.parametrize("seed", range(30))
def test_the_true_ratio_holds_and_a_billionth_better_does_not(seed):
    case = random_division(seed)
    share, left_out = share_by_search(case, 1), () if case.chores else case.rules.promised[1]
    assert validate(case, None, agents=[1]).verdict == ("violated" if share else "holds")
    if share:
        ratio = sum(case.values[1][g] for g in case.bundles[1] if g not in left_out) / share
        assert validate(case, ratio, agents=[1]).verdict == "holds"
        if ratio or not case.chores:
            better = ratio - BILLIONTH if case.chores else ratio + BILLIONTH
            assert validate(case, better, agents=[1]).verdict == "violated"


def changed(certificate, **parts):
    """A copy, with these parts of `rules`, or of the certificate itself, replaced."""
    new = copy.deepcopy(certificate)
    for key, part in parts.items():
        (new if key in new else new["rules"])[key] = part
    return new


def guarantee(ratio):
    return {"kind": "guarantee", "ratio": ratio}


def quota(certificate, **ends):
    return [certificate["rules"]["quotas"][0] | ends]


def money(**terms):
    return SETTLED["rules"]["money"] | terms


# Ada does both chores, at a cost of 4 where Bo's would be 10. Bo pays her 3.
PAID_CHORES = changed(
    SETTLED,
    instance={"agents": ["Ada", "Bo"], "goods": ["p", "q"], "values": [[1, 3], [5, 5]]},
    claim=guarantee("3/5"),
    copies=[[1, 1], [1, 1]],
    chores=True,
    money={"budgets": [None, None], "received": [0, 0], "cash": []},
    allocation={"Ada": ["p", "q"], "Bo": []},
    payments={"Ada": 3, "Bo": -3},
)


@pytest.mark.parametrize(
    ("certificate", "said"),
    [
        (CHORES, "every agent has a cost of at most 3/4 of their share"),
        (ENTITLED, "every agent has at least 5/4 of their share"),
        (CREDITS, "every agent has at least 1 of their share"),
        (NO_SENIOR, "no allocation obeys the rules"),
        (SETTLED, "keep to any budgets, nobody envies, and every agent has at least 9/8"),
        (PAID_CHORES, "nobody envies, and every agent has a cost of at most 3/5"),
    ],
)
def test_true_certificates_are_confirmed(certificate, said, tmp_path):
    check_certificate(certificate)
    found = opinion.on_certificate(certificate, export=tmp_path / "q.smt2")
    assert found.decided
    assert said in found.line
    assert set(answers_of_cvc5((tmp_path / "q.smt2").read_text().split("(reset)\n"))) == {"unsat"}


@pytest.mark.parametrize(
    ("certificate", "verdict", "agent"),
    [
        (changed(CHORES, claim=guarantee("74/100")), "violated", "Bo"),
        (changed(CHORES, claim=guarantee(0)), "violated", "Ada"),
        (changed(CHORES, claim=guarantee(None)), "violated", "Ada"),
        (changed(CHORES, allocation={"Ada": ["q"], "Bo": ["p"]}), "invalid", None),
        (changed(CHORES, entitlements=[2, 1]), "violated", "Bo"),
        (changed(ENTITLED, entitlements=[3, 1]), "violated", "Ada"),
        (changed(CREDITS, quotas=quota(CREDITS, most=4)), "violated", "Ada"),
        (changed(CREDITS, quotas=quota(CREDITS, most=1)), "invalid", None),
        (changed(CREDITS, quotas=quota(CREDITS, least=3, most=8)), "invalid", None),
        (changed(CREDITS, quotas=quota(CREDITS, each="good", least=1)), "invalid", None),
        (changed(CREDITS, quotas=quota(CREDITS, each=None, agents=["Ada", "Bo"], most=7)), "invalid", None),
        (changed(CREDITS, quotas=quota(CREDITS, each=None)), "violated", "Ada"),  # it is no cap
        (changed(NO_SENIOR, loads=[[0, 3], [0, 3]]), "holds", None),
        (changed(SETTLED, payments={"Ada": "-235/8", "Bo": "236/8"}), "invalid", None),
        (changed(SETTLED, money=money(budgets=[9, None])), "invalid", None),
        (changed(SETTLED, money=money(cash=[])), "invalid", None),
        (changed(SETTLED, claim=guarantee("1126/1000")), "violated", "Ada"),
        (changed(SETTLED, claim=guarantee(None)), "violated", "Ada"),
        (changed(SETTLED, claim=guarantee(0), payments={"Ada": -24, "Bo": 24}), "envious", "Bo"),
        (changed(SETTLED, claim=guarantee(0), entitlements=[2, 1]), "envious", "Ada"),
        (changed(SETTLED, claim=guarantee(0), money=money(received=[0, 22])), "envious", "Ada"),
        (
            changed(SETTLED, claim=guarantee(0), payments={"Ada": 11, "Bo": -11}, properties=[]),
            "violated",
            "Bo",
        ),
        (changed(SETTLED, claim={"kind": "violation", "ratio": "9/8", "agent": "Bo"}), "holds", None),
        (changed(SETTLED, claim={"kind": "broken", "ratio": None}), "holds", None),
        (changed(PAID_CHORES, claim=guarantee("59/100")), "violated", "Bo"),
        (changed(PAID_CHORES, claim=guarantee(9), payments={"Ada": 1, "Bo": -1}), "envious", "Ada"),
    ],
)
def test_each_query_fails_on_a_wrong_certificate(certificate, verdict, agent, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InternalError, match=f"z3 says {verdict};"):
        opinion.on_certificate(certificate)
    (saved,) = tmp_path.glob("*/z3.json")
    assert json.loads(saved.read_text())["agent"] == agent


def test_a_guarantee_for_chores_is_confirmed_at_the_greater_of_alpha_and_its_claim():
    assert opinion.on_certificate(CHORES, Fraction(13, 11)).json["alpha"] == "13/11"
    assert opinion.on_certificate(CHORES, Fraction(1, 2)).json["alpha"] == "3/4"


def test_a_violation_for_chores_comes_with_a_split_of_them_all():
    found = opinion.on_certificate(
        changed(CHORES, claim={"kind": "violation", "ratio": "7/10", "agent": "Bo"})
    )
    assert found.json["partition"] == [["q"], ["p", "r"]]
    assert found.line.startswith("z3: 'Bo' has a cost above 7/10 of their share.")


def test_a_repeated_promise_uses_one_copy():
    twice = changed(CREDITS, promised={"Ada": [], "Bo": ["s", "s"]}, claim=guarantee("101/100"))
    assert validate(division_of(twice), Fraction(101, 100)).verdict == "violated"


@pytest.mark.parametrize(
    ("certificate", "fair", "unfair"), [(CHORES, 1, "1/2"), (ENTITLED, "5/4", "3/2"), (CREDITS, 1, 2)]
)
def test_an_opinion_without_a_certificate_has_the_same_terms(certificate, fair, unfair):
    checked = check_certificate(certificate)
    instance = replace(make_instance(certificate["instance"]["values"]), rules=checked.rules)
    found = [opinion.on_undecided(instance, checked.bundles, Fraction(alpha)) for alpha in (fair, unfair)]
    assert [one.json["verdict"] for one in found] == ["holds", "violated"]
