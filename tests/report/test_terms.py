"""What people and programs are told about entitlements, chores and quotas."""

import random
import re
from copy import deepcopy
from dataclasses import replace
from fractions import Fraction

import pytest

import certify
from certify.checker.quotas import Quota
from certify.cli.example import EXAMPLES, OPTIONS
from certify.report.names import Names
from certify.report.rules import broken, in_force
from certify.report.wording import plain
from tests.checker.terms import CHORES, CREDITS, ENTITLED, NO_SENIOR, prices
from tests.model.terms import problem_of, random_allocation, random_instance
from tests.report.cases import HOSTILE, Parsed, everywhere, explained, page, words
from tests.shares.cases import under

OF_GOODS = re.compile(r"\b(goods?|worth|poorest|poorer)\b", re.IGNORECASE)
HARD = "6,15,22,26,10,7,12,19,12\n6,15,23,26,10,8,11,18,12\n6,16,22,27,10,7,11,18,12\n"


def test_chores_are_told_as_costs():
    for said in everywhere(CHORES):
        assert "bears at most" in said and "No allocation has a lower ratio" in said
        assert not OF_GOODS.search(said) and "under the rules" not in said and "Rule" not in said
    said = words(CHORES)
    assert "not higher: They can make 2 bundles of which the dearest costs 4 to them." in said
    assert "that comes to at most 6, but all the chores together come to 7." in said
    assert certify.check(CHORES).ratio_at_least == Fraction(3, 4)


def test_a_weighted_share_is_explained_as_such():
    for said in everywhere(ENTITLED):
        assert "of their weighted maximin share." in said and "The entitlements are 2/3 and 1/3." in said
        assert "under the rules" not in said and "permitted" not in said
    said = words(ENTITLED, "Ada")
    assert "Scaled to their own entitlement, the poorest is worth 4 to them.\n    worth 2, for 1/3: r" in said
    assert "worth at least 5 (for 2/3) and 3 (for 1/3)" in said
    assert "Ada entitlement 2/3" in Parsed(page(ENTITLED)).text
    looks = explained(ENTITLED).envy.table[1][1]
    assert [(look.worth, look.scaled) for look in looks] == [("3", "1.5"), ("4", "")]


def test_a_toll_in_the_proof_of_a_share_is_told():
    certificate = deepcopy(CREDITS)
    certificate["shares"]["Ada"]["proof"] = prices([0, 0, 0, 0], [3], tolls=[1])
    said = words(certificate)
    assert 'put a toll of 1 on each unit of the quota "a quota".' in said
    assert "that takes 6, but all the copies and all that the quotas allow together cost at most 4." in said


def test_a_violation_for_chores_rests_on_the_upper_bound():
    result = certify.audit([[3, 2, 2], [1, 4, 2]], [["g1", "g2"], ["g3"]], chores=True)
    assert result.alpha == Fraction(13, 11) and result.agents["a1"].ratio == Fraction(5, 4)
    assert str(result) == (
        'Violated: the agent "a1" bears more than 13/11 of their maximin share. '
        "They bear 5, but can make 2 bundles that each cost at most 4 to them."
    )
    told = certify.explain(result)
    assert "Agent a1 (bears too much)" in str(told) and 'class="verdict violation"' in told.html
    assert not OF_GOODS.search(Parsed(result._repr_html_()).text + Parsed(told.html).text)
    strict = certify.audit([[3, 2, 2], [1, 4, 2]], [["g1"], ["g2", "g3"]], "1/2", chores=True)
    assert "excessive-ratio" in [caution.kind for caution in strict.cautions]


@pytest.mark.parametrize(("alpha", "code"), [(None, 0), ("44/43", 0), ("1", 1)])
def test_alpha_is_an_upper_limit_for_chores(cli, tmp_path, alpha, code):
    (tmp_path / "c.csv").write_text(HARD)
    done = cli("allocate", tmp_path / "c.csv", "--chores", "--json", *(["--alpha", alpha] if alpha else []))
    assert (done.code, done.json["reached"], str(done.json["alpha"])) == (code, not code, alpha or "13/11")
    assert [done.json[key] for key in ("ratio", "ratio_at_least", "ratio_at_most")] == [
        "44/43",
        "44/43",
        None,
    ]


def test_alpha_between_the_limit_and_the_ratio_is_undecided():
    result = certify.allocate([[3, 2, 2], [1, 4, 2]], chores=True)
    loose = replace(result, alpha=Fraction(2, 3), ratio_at_least=Fraction(2, 3), optimal=False)
    assert not loose.reached and not loose._refuted()
    assert "Undecided: 2/3 (66.7%) was asked for" in loose._repr_html_()
    assert replace(loose, ratio_at_least=Fraction(7, 10))._refuted()


def test_the_objectives_for_chores():
    total = certify.allocate([[3, 2], [1, 4]], chores=True, objective="total")
    assert "then the least sum of everyone's costs" in total._objective()
    with pytest.raises(certify.InputError, match="ratio or total"):
        certify.allocate([[3, 2], [1, 4]], chores=True, objective="nash")


@pytest.mark.parametrize(
    ("quota", "expected"),
    [
        (("agent", (0, 1), {0: 1, 1: 1}, 0, 1), "each agent gets at most 1 of p and q"),
        (("agent", (1,), {0: 15, 2: 10}, 10, 25, 2), "Bo gets a total of at least 5 from p (7.5) and r (5)"),
        (("good", (0, 1), {0: 1, 1: 1}, 1, 1), "each of p and q goes to exactly 1 of the agents"),
        ((None, (0, 1), {0: 1, 1: 1, 2: 1}, 1, 4), "all agents together get between 1 and 4 of the goods"),
        ((None, (0,), {0: 1}, 0, 1), "every allocation meets it"),
    ],
)
def test_quotas_are_listed_in_the_numbers_given(quota, expected):
    rules = under([[1] * 3] * 2, copies=((0, 2),) * 3, quotas=(Quota("Q", *quota),)).rules
    assert plain(in_force(Names(["Ada", "Bo"], "pqr", {}), rules)[-1]) == f'Quota "Q": {expected}.'


def test_a_broken_quota_names_who_or_what_breaks_it():
    quotas = (
        Quota("credits", "agent", (0, 1), {0: 15, 1: 10}, 0, 20, 2),
        Quota("senior", "good", (1,), {0: 1, 2: 1}, 1, 1),
        Quota("Dr X", None, (0, 1), {1: 1, 2: 1}, 0, 1),
    )
    rules = under([[1] * 3] * 2, quotas=quotas).rules
    assert [*map(plain, broken(Names(["Ada", "Bo"], "pqr", {}), rules, [[0, 1], [2]]))] == [
        'The quota "credits" allows at most 10 for Ada, and the allocation has 12.5 (p and q).',
        'The quota "senior" needs at least 1 for p, and the allocation has 0.',
        'The quota "Dr X" allows at most 1, and the allocation has 2 (q to Ada and r to Bo).',
    ]


def test_too_few_seniors():
    reason = 'quota "a quota" there must be at least 3 in all (for p, q and r), but Ada has room for only 2.'
    assert all(reason in said for said in everywhere(NO_SENIOR))


ALL = {0: 1, 1: 1, 2: 1}


@pytest.mark.parametrize(
    ("quotas", "rules", "expected"),
    [
        (
            [("agent", (0,), ALL, 3, 3)],
            {"forbidden": ({0}, set())},
            "all that may count towards it comes to 2",
        ),
        ([(None, (0, 1), ALL, 0, 1)], {"promised": ({0}, {1})}, "the promises alone come to 2"),
        ([("agent", (0, 1), ALL, 2, 3)], {}, "needs 4 for all agents together, but all copies of its goods"),
        ([("agent", (0, 1), ALL, 0, 1)], {"chores": True}, "chores that must be given out come to 3"),
        ([(None, (0, 1), ALL, 0, 1)], {"loads": ((1, 3),) * 2}, "only 1 in all, but to reach the least load"),
        ([(None, (0, 1), ALL, 0, 1)], {"chores": True}, 'the most of the quota "Q"; the least copies of g1'),
        ([("agent", (0,), ALL, 0, 1)], {"loads": ((2, 3), (0, 3))}, "a1 must take 2"),
    ],
)
def test_impossible_quotas_are_named(quotas, rules, expected):
    rules |= {key: tuple(map(frozenset, rules[key])) for key in {"forbidden", "promised"} & rules.keys()}
    instance = under([[1, 2, 3]] * 2, quotas=tuple(Quota("Q", *quota) for quota in quotas), **rules)
    reason = certify.allocate(instance).infeasible_because
    assert expected in reason and '"Q"' in reason


def test_the_name_of_a_quota_stays_text():
    quotas = tuple(Quota(name, "agent", (0,), {0: 1, 1: 1}, 0, 1) for name in HOSTILE[:6])
    result = certify.audit(under([[1, 1]] * 2, quotas=quotas), [["g1", "g2"], []])
    told = certify.explain(result)
    assert len(result.broken_rules) == 6 and "\x1b" not in str(told)
    assert Parsed(told.html).tags.isdisjoint({"script", "img", "a"})


@pytest.mark.parametrize(
    ("rows", "terms", "kinds", "expected"),
    [
        (
            [[9, 1, 1]] * 3,
            {"chores": True},
            ["lopsided"],
            "bears 81.9% of everything, where a fair part is 1/3",
        ),
        ([[3, 3, 4]] * 3, {"chores": True}, [], ""),
        ([[0, 0], [1, 1]], {"chores": True}, ["zero-shares"], "Every chore costs 0 to a1"),
        ([[1, 1, 1]] * 3, {"entitlements": (8, 1, 1)}, ["lopsided"], "a1 has 33.3% of everything"),
        ([[6, 2, 2]] * 3, {"entitlements": (3, 1, 1)}, [], ""),
        ([[8, 1, 1]] * 3, {"entitlements": (3, 1, 1)}, ["dominant-good"], "a fair part, which is 20%"),
    ],
)
def test_cautions(rows, terms, kinds, expected):
    cautions = certify.allocate(under(rows, **terms)).cautions
    assert [caution.kind for caution in cautions] == kinds
    assert all(expected in caution.text for caution in cautions)


def test_whatever_is_certified_is_told_and_agrees_with_the_definitions():
    source, seen = random.Random(4), set()
    for _ in range(40):
        instance = random_instance(source, goods=5)
        problem, bundles = problem_of(instance), random_allocation(source, instance, tries=5)
        made = certify.allocate(instance)
        audited = certify.audit(instance, [[instance.goods[good] for good in own] for own in bundles])
        assert bool(audited.broken_rules) != problem.obeys(bundles)
        for result in (made, audited):
            told = certify.explain(result)
            said = Parsed(told.html).text + Parsed(result._repr_html_()).text + str(told)
            assert not (instance.chores and OF_GOODS.search(said))
            seen.add((instance.chores, result.certificate["claim"]["kind"]))
        if not audited.broken_rules:
            holds, summary = problem.properties(bundles), told._explanation.envy.summary
            assert summary[0].startswith("Nobody") == holds["envy_free"]
            assert ("not envy-free up to" not in " ".join(summary)) == holds["ef1"]
    assert len(seen) == 8


def test_a_result_that_nobody_would_accept_says_so_and_offers_the_command(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "v.csv").write_text(EXAMPLES["house"])
    made = cli("allocate", "v.csv", "--divisible", "Cash", "-o", "c.json", "--html", "p.html")
    checked = cli("check", "c.json", "--against", "v.csv", "--divisible", "Cash")
    for said in (made.out, checked.out, Parsed((tmp_path / "p.html").read_text()).text):
        assert "This is not a result to accept" in said
        assert "Run this instead: certify allocate v.csv --divisible Cash --payments" in said


def job(cli, folder, name):
    (folder / "v.csv").write_text(EXAMPLES[name])
    options = OPTIONS[name].split()
    made = cli("allocate", folder / "v.csv", *options, "--json", "--csv", folder / "a.csv")
    assert cli("audit", folder / "v.csv", folder / "a.csv", *options, "--alpha", 1).code == made.code == 0
    assert made.json["properties"]["ef1"]
    return made.json


def test_the_will_gives_the_widow_her_half(cli, tmp_path):
    agents = job(cli, tmp_path, "will")["agents"]
    assert [agent["entitlement"] for agent in agents.values()] == ["1/2", "1/4", "1/4"]
    assert all(agent["value"] >= 1000 * Fraction(agent["entitlement"]) for agent in agents.values())


def test_the_ward_covers_each_night_and_spares_part_time_staff(cli, tmp_path):
    made = job(cli, tmp_path, "ward")
    nights = [night for own in made["allocation"].values() for night in own]
    assert len(nights) == 14 and {*map(nights.count, nights)} == {2}
    costs = [agent["value"] for agent in made["agents"].values()]
    assert max(costs[4:]) < min(costs[:4]) and "Thu" not in made["allocation"]["Eli"]


def test_each_paper_of_the_conference_has_a_senior(cli, tmp_path):
    papers = job(cli, tmp_path, "conference")["allocation"]
    assert len({*papers["r1"], *papers["r2"]}) == 6


def test_the_faculty_keeps_credits_and_departments(cli, tmp_path):
    credits = {"Logic": 10, "Poetry": 7.5}
    for courses, most in zip(
        job(cli, tmp_path, "faculty")["allocation"].values(), (25, 20, 20, 15), strict=True
    ):
        assert sum(credits.get(course, 5) for course in courses) <= most
        assert not {"Logic", "Algebra", "Sets"} <= {*courses} and not {"Poetry", "Drawing", "Music"} <= {
            *courses
        }
