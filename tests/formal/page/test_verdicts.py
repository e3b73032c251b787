"""What the page says was proved, and its cautions."""

import json
import random
import re
from collections import Counter
from functools import cache

import pytest

import certify
from certify.checker import check_certificate
from certify.report.objections import objection_to
from certify.report.wording import plain
from tests.checker.forging import FROZEN, changed, sample
from tests.checker.test_rules import BROKEN, INFEASIBLE, SEATS, VIOLATION
from tests.formal.agreement import require_agreement
from tests.formal.generating import certificates, true_certificate
from tests.formal.page.estates import about, divided, lopsided

FROZEN_SAMPLES = [json.loads(path.read_text()) for path in sorted(FROZEN.glob("v*/*.json"))]
ONLY_IN_CHECK = "^This is not a result|which do not divide evenly"
"""The cautions that repeat the headline for programs, or that only tell which option to add."""
CAUTIONS = """
    return arguments[0].map((text) => {
        runWithoutWorker(text);
        const cautions = [...document.querySelectorAll("#verdict p:has(strong)")];
        const heading = verdict.querySelector("h2").textContent;
        return [verdict.classList[1], heading, cautions.map((one) => [one.className, one.textContent])];
    });
"""


def test_a_fair_result_is_green(page):
    verdict = page.check(divided())
    assert verdict.tone == "good" and "Caution" not in verdict.text
    assert re.fullmatch(r"Proved: everyone has at least 10\d(\.\d)?% of their maximin share", verdict.heading)


@pytest.mark.parametrize(
    ("certificate", "tone", "heading", "words"),
    [
        (sample("decimals"), "good", "Proved: everyone has at least 166.6%", "The exact ratio is 5/3."),
        (SEATS, "caution", "Proved: everyone has at least 133.3%", "the rules has a higher one. Also proved"),
        (sample("audit"), "caution", "Proved only: everyone has at least 50%", "That is below 10/13"),
        (about({"A": {"x": 1}}), "caution", "Proved only: everyone has at least 0%", "promises nothing"),
        (sample("all-zero"), "caution", "This is not a result to accept", "gives nobody anything"),
        (
            certify.allocate([[1, 0], [0, 1]]).certificate,
            "caution",
            "This result comes with no guarantee",
            "every maximin share",
        ),
        (sample("violation"), "bad", "Violation proved: a1 has less than 10/13", "at most 60% of it"),
        (VIOLATION, "bad", "Violation proved: Ada has less than 100%", "worth 5 to them"),
        (changed(VIOLATION, {"claim.ratio": 2}), "caution", "Violation proved", "more than anyone is owed"),
        (BROKEN, "bad", "Violation proved: the allocation breaks", "bio is given out 0 times"),
        (INFEASIBLE, "bad", "Impossible: no allocation obeys the rules", "must be loosened"),
    ],
    ids=range(11),
)
def test_it_leads_with_what_was_proved(page, certificate, tone, heading, words):
    verdict = page.show(certificate)
    assert (verdict.tone, verdict.heading[: len(heading)]) == (tone, heading) and words in verdict.text


def test_each_broken_rule_is_told(page):
    allocation = {"Ada": ["art", "bio", "cash", "desk"], "Bo": ["desk", "art", "art"]}
    page.show(changed(BROKEN, {"allocation": allocation}))
    assert page.texts("#verdict p")[:-1] == [
        "Ada has 4 goods, and must get between 2 and 3 goods.",
        "Ada lacks ring, which is promised to them.",
        "Ada has both art and bio, which clash.",
        "Bo has art 2 times.",
        "Bo has desk, which is forbidden to them.",
        "art is given out 3 times, and must go to at most 2 people.",
        "desk is given out 2 times, and must go to at most 1 person.",
    ]


def test_a_lopsided_estate_is_not_green(page):
    verdict = page.show(lopsided())
    assert verdict.tone == "caution" and verdict.heading.startswith("This is not a result to accept: with")
    assert "House outweighs a fair part, which is 1/3 of everything" in verdict.text


def test_a_promised_house_is_counted_in_a_caution(page):
    values = {name: {"House": 800, "Cash": 200} for name in ("Anna", "Ben")}
    kept = certify.allocate(values, divisible=["Cash:2"], rules={"promised": {"Anna": ["House"]}})
    verdict = page.show(kept.certificate)
    assert verdict.tone == "caution"
    assert "Anna is promised House, worth 800 to them, and so has 90% of everything" in verdict.text


def facts(caution, certificate):
    """The percentages of a caution and the names in it, in their order."""
    names = sorted([*certificate["instance"]["agents"], *certificate["instance"]["goods"]], key=len)[::-1]
    pattern = "|".join([r"[\d.,]+%", *(rf"(?<!\w){re.escape(name)}(?!\w)" for name in names if name != "a")])
    return re.findall(pattern, caution.partition("If it can be sold")[0])


@cache
def checked_in_python():
    draw = random.Random(3)
    given = [*FROZEN_SAMPLES, lopsided(), *(true_certificate(draw, 1 + k % 3) for k in range(150))]
    given += [about({"Anna": {"Car": 1, "\u0421ar": 1, "Car ": 1}, "\u0410nna": {"x": 1, "y": 1, "z": 1}})]
    for chores, weights in [(False, (9, 1, 1)), (True, (3, 1, 1)), (True, (1, 1, 1))] * 4:
        rows = [[draw.choice([0, 1, 2, 3, 20]) for _ in range(5)] for _ in range(3)]
        entitlement = dict(zip(("a1", "a2", "a3"), weights, strict=True))
        given += [certify.allocate(rows, chores=chores, entitlement=entitlement).certificate]
    return [(one, result) for one in given if "payments" not in one and (result := certify.check(one))]


def test_the_cautions_are_those_of_check(page):
    given, seen = checked_in_python(), Counter()
    shown = page.run(CAUTIONS, [json.dumps(one) for one, _ in given])
    for (certificate, result), (tone, heading, cautions) in zip(given, shown, strict=True):
        ours = [(kind, facts(text, certificate)) for kind, text in cautions]
        theirs = [one for one in result.cautions if not re.search(ONLY_IN_CHECK, one.text)]
        assert ours == [(one.kind, facts(one.text, certificate)) for one in theirs]
        objection = objection_to(check_certificate(certificate))
        assert heading.startswith("This ") == bool(objection)
        if objection:
            assert facts(heading, certificate) == facts(plain(objection.headline), certificate)
            assert (tone, heading[:20]) == ("caution", objection.headline[:20])
        assert tone != "good" or (str(result).startswith("Valid") and not cautions)
        seen.update(kind for kind, _ in cautions)
    assert seen.keys() == {
        "promised-goods",
        "zero-shares",
        "excessive-ratio",
        "dominant-good",
        "lopsided",
        "doubtful-input",
    }


def test_the_page_agrees_with_the_python_checker(page):
    """Its integers are JavaScript's, so it is compared in its own right."""
    given = [*FROZEN_SAMPLES, *certificates(random.Random(7), 240)]
    answers = page.run("return answers(arguments[0])", list(map(json.dumps, given)))
    for certificate, answer in zip(given, json.loads(answers), strict=True):
        require_agreement(certificate, answer)
