"""For every rule of the checker, a forged certificate that is rejected for that very reason.

Each case names its rule here. rejections.json holds the whole message, with step, expected and found.
"""

import json
from fractions import Fraction
from pathlib import Path

import pytest

from certify import checker
from tests.checker.forging import DELETE, rejection, sample

JUST = Fraction(1, 10**9)
P, S, B, CAL, INEQ = (
    "trace.primary",
    "trace.secondary",
    "trace.bags",
    "trace.calibration",
    "trace.inequalities",
)


def plus(amount):
    return lambda old: "{}/{}".format(*(Fraction(old) + amount).as_integer_ratio())


def compared(path, **fields):
    return {f"{path}.{key}": value for key, value in fields.items()}


VERDICT = {
    "other format": ("audit", {"format": "mms"}, "format name"),
    "later version": ("audit", {"version": 4}, "format version"),
    "earlier version": ("audit", {"version": 0}, "format version"),
    "version true": ("audit", {"version": True}, "format version"),
    "unknown key": ("audit", {"note": 1}, "unknown key"),
    "no final claim": ("audit", {"claim": DELETE}, "missing key"),
    "claim without ratio": ("audit", {"claim.ratio": DELETE}, "missing key"),
    "claim of unknown kind": ("audit", {"claim.kind": "optimal"}, "unknown name"),
    "guarantee naming an agent": ("audit", {"claim.agent": "a1"}, "unknown key"),
    "no agents": ("no-goods", {"instance.agents": []}, "length"),
    "repeated agent": ("audit", {"instance.agents.1": "a1"}, "repeated name"),
    "repeated good": ("audit", {"instance.goods.3": "g1"}, "repeated name"),
    "name that is a number": ("audit", {"instance.goods.3": 4}, "type"),
    "missing row": ("audit", {"instance.values.1": DELETE}, "length"),
    "ragged row": ("audit", {"instance.values.1.3": DELETE}, "length"),
    "negative value": ("audit", {"instance.values.1.3": -1}, "negative value"),
    "negative fraction": ("decimals", {"instance.values.0.3": "-1/7"}, "negative value"),
    "float value": ("audit", {"instance.values.1.3": 1.0}, "type"),
    "boolean value": ("audit", {"instance.values.1.3": True}, "type"),
    "decimal string": ("audit", {"instance.values.1.3": "1.0"}, "type"),
    "zero denominator": ("audit", {"claim.ratio": "1/0"}, "type"),
    "fraction with a tail": ("audit", {"claim.ratio": "1/2\n"}, "type"),
    "foreign digits": ("audit", {"claim.ratio": "\u0661/2"}, "type"),
    "long fraction": ("audit", {"claim.ratio": "1/1" + "0" * 4000}, "type"),
    "long integer": ("audit", {"claim.ratio": 10**4000}, "type"),
    "allocation as a list": ("audit", {"allocation": []}, "type"),
    "bundle as a string": ("audit", {"allocation.a1": "g1"}, "type"),
    "agent without a bundle": ("audit", {"allocation.a2": DELETE}, "missing key"),
    "stranger with a bundle": ("audit", {"allocation.a3": []}, "unknown key"),
    "unknown good": ("example-2", {"allocation.a2.0": "g18"}, "unknown name"),
    "good given to two": ("audit", {"allocation.a2": ["g2", "g1"]}, "disjoint bundles"),
    "good given twice to one": ("audit", {"allocation.a2": ["g2", "g2"]}, "disjoint bundles"),
    "last agent has no share": ("audit", {"shares.a2": DELETE}, "missing key"),
    "negative lower bound": ("audit", {"shares.a2.lower": "-1/2"}, "range"),
    "lower above upper": ("audit", {"shares.a1.upper": plus(-JUST)}, "interval"),
    "lower too high": ("audit", {"shares.a2.lower": plus(JUST), "shares.a2.upper": 3}, "lower bound"),
    "empty partition": ("audit", {"shares.a1.partition": []}, "length"),
    "empty first bundle": ("audit", {"shares.a1.partition": [2, 2, 2, 2]}, "lower bound"),
    "empty last bundle": ("audit", {"shares.a1.partition": [1, 1, 1, 1]}, "lower bound"),
    "bundle zero": ("audit", {"shares.a1.partition.0": 0}, "range"),
    "bundle too many": ("audit", {"shares.a1.partition.0": 3}, "range"),
    "empty justification": ("audit", {"shares.a2.proof": {}}, "missing key"),
    "null justification": ("audit", {"shares.a2.proof": None}, "type"),
    "upper too low": ("audit", {"shares.a2.lower": 0, "shares.a2.upper": plus(-JUST)}, "pigeonhole"),
    "upper too low in units": ("decimals", {"shares.a1.lower": 0, "shares.a1.upper": "29/100"}, "pigeonhole"),
    "zero upper bound unproved": ("audit", {"shares.a2.lower": 0, "shares.a2.upper": 0}, "pigeonhole"),
    "same as herself": ("decimals", {"shares.a3.proof.agent": "a3"}, "unknown name"),
    "same as a later agent": (
        "decimals",
        {"shares.a1.proof": {"kind": "same", "agent": "a3"}},
        "unknown name",
    ),
    "same as another row": ("decimals", {"shares.a3.proof.agent": "a2"}, "same values"),
    "same as a poorer row": ("two-of-three-green", {"instance.values.1.0": 4}, "same values"),
    "same with a lower bound": (
        "decimals",
        {"shares.a3.lower": 0, "shares.a3.upper": plus(-JUST)},
        "same bound",
    ),
    "ratio a billionth high": ("audit", {"claim.ratio": plus(JUST)}, "guarantee"),
    "ratio from lower bounds": ("audit", {"shares.a2.upper": 3}, "guarantee"),
    "first agent short": ("audit", {"allocation.a1": ["g4"], "claim.ratio": plus(JUST)}, "guarantee"),
    "negative ratio": ("audit", {"claim.ratio": "-1/2"}, "range"),
    "null ratio with one zero share": ("zero-share", {"claim.ratio": None}, "type"),
    "ratio with all shares zero": ("all-zero", {"claim.ratio": 1}, "all shares zero"),
    "violation at equality": ("violation", {"claim.ratio": "3/5"}, "violation"),
    "violation from the upper bound": ("violation", {"shares.a1.lower": 7}, "violation"),
    "violation of another agent": ("violation", {"claim.agent": "a2"}, "violation"),
    "violation of nobody": ("violation", {"claim.agent": DELETE}, "missing key"),
    "violation of a stranger": ("violation", {"claim.agent": "a3"}, "unknown name"),
    "violation with a null ratio": ("violation", {"claim.ratio": None}, "type"),
    "violation with a false bound": ("violation", {"shares.a2.lower": 0, "shares.a2.upper": 1}, "pigeonhole"),
}

RUN = {
    "null trace": ("example-2", {"trace": None}, "type"),
    "empty trace": ("example-2", {"trace": {}}, "missing key"),
    "unknown algorithm": ("example-2", {"trace.algorithm": "3/4"}, "unknown name"),
    "key of the other algorithm": ("example-2", {"trace.algorithm": "7/9"}, "missing key"),
    "alpha zero": ("example-2", {"trace.alpha": 0}, "range"),
    "agent left out of the run": ("example-2", {"trace.thresholds.a5": 0}, "positive threshold"),
    "negative threshold": ("zero-share", {"trace.thresholds.a2": "-1/2"}, "positive threshold"),
    "threshold above its witness": ("example-2", {"trace.thresholds.a5": plus(JUST)}, "witnessed threshold"),
    "failure passed off as witnessed": ("failed-run", {"trace.basis": "witnessed"}, "witnessed threshold"),
    "needlessly unwitnessed": ("example-2", {"trace.basis": "unwitnessed"}, "basis"),
    "failure hidden": ("failed-run", {"trace.unserved": []}, "unserved agents"),
    "failure invented": ("example-2", {"trace.unserved": ["a1"]}, "unserved agents"),
    "leftover kept back": ("all-zero", {"allocation.a1": []}, "leftovers"),
    "secondary rule in the primary phase": ("example-2", {f"{P}.0.rule": "R3"}, "unknown name"),
    "primary rule in the secondary phase": ("example-2", {f"{S}.0.rule": "R~1"}, "unknown name"),
    "short bundle": ("example-2", {f"{P}.0.ranks": [9, 10]}, "length"),
    "wrong static part": ("example-2", {f"{P}.0.ranks": [8, 10, 13]}, "static part"),
    "rank past the dummies": ("example-2", {f"{P}.0.ranks": [9, 10, 26]}, "range"),
    "good taken before": ("example-2", {f"{P}.2.ranks": [1, 13]}, "dynamic index"),
    "index inside the static part": ("example-2", {f"{P}.0.ranks": [9, 10, 10]}, "dynamic index"),
    "index below its bound": ("example-2", {f"{P}.2.ranks": [1, 8]}, "dynamic index"),
    "pair of one good": ("secondary-r2-tilde2", {f"{S}.0.ranks": [1, 1]}, "dynamic index"),
    "bundle not accepted": ("example-2", {f"{P}.0.ranks": [9, 10, 14]}, "accepted"),
    "dummy counted as a good": ("example-2", {f"{S}.0.ranks": [7, 8, 11, 18]}, "accepted"),
    "agent served twice": ("example-2", {f"{P}.1.agent": "a1"}, "waiting agent"),
    "agent who sits out": ("zero-share", {f"{P}.0.agent": "a2"}, "waiting agent"),
    "step after the last agent": ("zero-share", {P: lambda steps: [*steps, steps[0]]}, "waiting agent"),
    "static index": ("example-2", {f"{P}.0.ranks": [9, 10, 11]}, "largest index"),
    "index one short": ("example-2", {f"{P}.2.ranks": [1, 15]}, "largest index"),
    "secondary index one short": ("secondary-r4", {f"{S}.0.ranks.4": 17}, "largest index"),
    "rule of lower priority": (
        "example-2",
        {f"{P}.0.rule": "R~1", f"{P}.0.ranks": [1, 17]},
        "highest priority",
    ),
    "secondary rule of lower priority": (
        "example-2",
        {f"{S}.0.rule": "R~2", f"{S}.0.ranks": [2, 6], f"{S}.0.agent": "a2"},
        "highest priority",
    ),
    "empty tight set": ("example-2", {f"{P}.1.tight": []}, "largest index"),
    "tight set that is not": ("example-2", {f"{P}.2.tight": [1, 2]}, "tight set"),
    "tight step repeated": ("example-2", {f"{P}.2.tight": [1, 1]}, "ascending"),
    "tight steps out of order": ("example-2", {"trace.primary_end.tight": [3, 1]}, "ascending"),
    "first tight step repeated": ("example-2", {"trace.primary_end.tight": [1, 1, 3]}, "ascending"),
    "last tight step repeated": ("example-2", {"trace.primary_end.tight": [1, 3, 3]}, "ascending"),
    "tight step from the future": ("example-2", {f"{P}.1.tight": [2]}, "range"),
    "tight step zero": ("example-2", {f"{P}.1.tight": [0]}, "range"),
    "last primary step skipped": (
        "example-2",
        {f"{P}.2": DELETE, "trace.primary_end.tight": [1]},
        "irreducible",
    ),
    "only primary step skipped": ("one-good", {P: [], "trace.primary_end.tight": []}, "irreducible"),
    "last secondary step skipped": ("example-2", {f"{S}.1": DELETE}, "irreducible"),
    "last secondary rule skipped": ("secondary-r2-tilde2", {S: []}, "irreducible"),
    "last comparison missing": ("example-2", {f"{P}.0.comparisons.-1": DELETE}, "length"),
    "last closing comparison missing": ("example-2", {"trace.primary_end.comparisons.-1": DELETE}, "length"),
    "comparison of another rule": ("example-2", {f"{P}.0.comparisons.1.rule": "R1"}, "compared rule"),
    "comparison of other ranks": ("example-2", {f"{P}.0.comparisons.2.ranks": [4, 6]}, "compared ranks"),
    "comparison for another receiver": ("example-2", {f"{P}.1.comparisons.0.agent": "a2"}, "compared agent"),
    "comparison for a bound agent": ("example-2", {f"{P}.1.comparisons.-1.agent": "a1"}, "compared agent"),
    "comparison with a false left": ("example-2", {f"{P}.0.comparisons.-1.left": plus(JUST)}, "left side"),
    "comparison with a false right": ("example-2", {f"{S}.0.comparisons.0.right": plus(-JUST)}, "right side"),
    "last closing comparison false": ("example-2", {"trace.primary_end.comparisons.-1.left": 0}, "left side"),
    "comparison turned round": ("example-2", {"trace.primary_end.comparisons.0.relation": ">="}, "relation"),
    "red agent called green": ("example-2", {"trace.green": ["a1", "a2", "a3", "a4", "a5"]}, "colours"),
    "served agents left uncoloured": ("example-2", {"trace.green": ["a2", "a4"]}, "colours"),
    "case 2 for case 1": ("example-2", {"trace.case": 2}, "case"),
    "case 1 for case 2": ("case2-filling", {"trace.case": 1}, "case"),
    "matching passes over red": (
        "example-2",
        {f"{P}.1.agent": "a2", **compared(f"{P}.1.comparisons.0", agent="a2", left=16, right="170/13")},
        "most prioritised agents",
    ),
    "cover too large": ("example-2", {"trace.cover": [1]}, "most prioritised agents"),
    "secondary passes over red": (
        "red-first",
        {f"{S}.1.agent": "a2", **compared(f"{S}.1.comparisons.0", agent="a2", right=10)},
        "colour priority",
    ),
    "secondary step in case 2": ("case2-filling", {S: [{}]}, "no secondary reductions in Case 2"),
    "secondary end in case 2": (
        "case2-filling",
        {"trace.secondary_end": {}},
        "no secondary reductions in Case 2",
    ),
    "bag passes over green": ("case2-filling", {f"{B}.0.agent": "a2"}, "colour priority"),
    "later bag passes over green": ("two-of-three-green", {f"{B}.1.agent": "a3"}, "colour priority"),
    "bags in the other order": ("case1-own-good", {B: lambda bags: bags[::-1]}, "order of bags"),
    "older pairing": ("case2-filling", {f"{B}.0.start": [1, 4]}, "first goods"),
    "triple paired straight": ("case1-own-good", {f"{B}.0.start": [2, 4, 6]}, "first goods"),
    "own good skipped": ("case1-tail-goods", {f"{B}.0.added": [9]}, "own good first"),
    "reserved good before the tail": ("case1-tail-goods", {f"{B}.0.added": [8, 7]}, "tail good"),
    "good added twice": ("case2-filling", {f"{B}.1.added": [5]}, "tail good"),
    "another bag's first good": ("case2-filling", {f"{B}.0.added": [4]}, "tail good"),
    "third priority not the best": ("third-priority", {f"{B}.0.added.-1": 11}, "best remaining good"),
    "good from an empty supply": ("failed-run", {f"{B}.1.added": [7, 8, 9, 10, 10]}, "best remaining good"),
    "accepted bag filled": ("case1-own-good", {f"{B}.0.added": [8]}, "filled too long"),
    "bag filled one too far": ("case2-filling", {f"{B}.0.added": [5, 6]}, "filled too long"),
    "accepted bag called a failure": ("case2-filling", {f"{B}.1.agent": None}, "filled too long"),
    "bag not filled enough": ("case2-filling", {f"{B}.1.added": []}, "accepted"),
    "bag for a served agent": ("case2-filling", {f"{B}.1.agent": "a1"}, "waiting agent"),
    "failure with a tail good left": ("failed-run", {f"{B}.1.added.-1": DELETE}, "goods left at a failure"),
    "failure with its own good left": ("third-priority", {f"{B}.1.added": []}, "goods left at a failure"),
    "bag after a failure": ("failed-run", {B: lambda bags: [*bags, bags[0]]}, "number of bags"),
    "last bag missing": ("case2-filling", {f"{B}.1": DELETE}, "number of bags"),
    "bag too many": ("case2-filling", {B: lambda bags: [*bags, bags[0]]}, "number of bags"),
    "pick missing": ("example-2", {"trace.allocation.a5.-1": DELETE}, "one good for each rank"),
    "pick of a taken good": ("example-2", {"trace.allocation.a5.0": "g2"}, "disjoint bundles"),
    "picks out of turn": (
        "example-2",
        {"trace.allocation.a5.0": "g2", "trace.allocation.a4": ["g1", "g6"], "trace.allocation.a2.0": "g3"},
        "picking sequence",
    ),
    "last pick not the best": ("zero-share", {"trace.allocation.a1": ["g2"]}, "picking sequence"),
    "worse of two goods picked": ("two-goods", {"trace.allocation.a1": ["g1"]}, "picking sequence"),
    "last good overlooked": ("zero-share", {"trace.allocation.a3": ["g3"]}, "picking sequence"),
}

LEMMAS = {
    "calibration missing": ("case1-own-good", {f"{CAL}.a2": DELETE}, "missing key"),
    "calibration of a served agent": ("example-2", {f"{CAL}.a1": {}}, "unknown key"),
    "wrong group": ("case1-own-good", {f"{CAL}.a2.group": "plus-two"}, "group"),
    "wrong function": ("case1-own-good", {f"{CAL}.a2.function": "F"}, "function"),
    "needless s": ("case1-own-good", {f"{CAL}.a2.s": 0}, "parameter s"),
    "needless t": ("case1-own-good", {f"{CAL}.a2.t": 0}, "parameter t"),
    "needless x": ("case1-own-good", {f"{CAL}.a2.x": 0}, "parameter x"),
    "wrong y": ("case2-filling", {f"{CAL}.a2.y": 1}, "parameter y"),
    "x above y": ("case2-filling", {f"{CAL}.a2.x": 1}, "range"),
    "wrong calibrated share": ("case1-own-good", {f"{CAL}.a2.share": plus(JUST)}, "calibrated share"),
    "wrong denominator": ("case1-own-good", {f"{CAL}.a2.denominator": lambda old: old + 1}, "range"),
    "wrong calibrated value": (
        "case1-own-good",
        {f"{CAL}.a2.values.-1": lambda old: old - 1},
        "calibrated values",
    ),
    "calibrated value missing": ("case1-own-good", {f"{CAL}.a2.values.-1": DELETE}, "length"),
    "witness missing": ("case1-own-good", {f"{CAL}.a2.partition": None}, "type"),
    "witness too weak": (
        "case1-own-good",
        {f"{CAL}.a2.partition.-1": lambda old: 3 - old},
        "true inequality",
    ),
    "needless witness": ("case2-filling", {f"{CAL}.a1.partition": []}, "partition"),
    "no inequalities": ("case1-own-good", {INEQ: []}, "missing inequality"),
    "last inequality missing": ("case1-own-good", {f"{INEQ}.-1": DELETE}, "missing inequality"),
    "first inequality missing": ("case1-own-good", {f"{INEQ}.0": DELETE}, "missing inequality"),
    "inequality of another agent": ("case1-own-good", {f"{INEQ}.0.agent": "a2"}, "missing inequality"),
    "inequality too many": ("case1-own-good", {INEQ: lambda old: [*old, old[0]]}, "extra inequality"),
    "false left side": ("case1-own-good", {f"{INEQ}.-1.left": plus(-JUST)}, "left side"),
    "false right side": ("case1-own-good", {f"{INEQ}.-1.right": plus(JUST)}, "right side"),
    "false relation": ("case1-own-good", {f"{INEQ}.-1.relation": "<"}, "relation"),
}

FORGERIES = VERDICT | RUN | LEMMAS
MESSAGES = json.loads(Path(__file__).with_name("rejections.json").read_text())


@pytest.mark.parametrize("name", FORGERIES)
def test_forgery_is_rejected_for_its_reason(name):
    base, changes, rule = FORGERIES[name]
    error = rejection(sample(base, changes))
    assert error.rule == rule
    assert str(error) == MESSAGES[name]
    assert str(error).startswith(f"{error.step}: {rule}: expected ")


@pytest.mark.parametrize(
    ("base", "changes"),
    [
        ("audit", {"claim.ratio": 0}),
        ("audit", {"claim.ratio": "2/4"}),
        ("audit", {"shares.a1.lower": 0, "shares.a1.partition": [1, 1, 1, 1]}),
        ("audit", {"shares.a2.upper": plus(JUST), "claim.ratio": "1/3"}),
        ("violation", {"claim.ratio": "600000001/1000000000"}),
        ("example-2", {"trace": DELETE}),
        ("case1-tail-goods", {f"{B}.1.added": [7, 10]}),
    ],
)
def test_weaker_claims_and_the_papers_free_choices_are_accepted(base, changes):
    certificate = sample(base, changes)
    assert checker.check_certificate(certificate).ratio == Fraction(certificate["claim"]["ratio"])


def test_required_alpha():
    half = Fraction(1, 2)
    assert checker.check_certificate(sample("audit"), half).ratio == half
    assert checker.check_certificate(sample("all-zero"), Fraction(2)).ratio is None
    assert str(rejection(sample("audit"), half + JUST)) == (
        "claim.ratio: required alpha: expected >= 500000001/1000000000, found 1/2"
    )
    assert str(rejection(sample("violation"), half)) == (
        "claim.kind: required alpha: expected guarantee, found violation"
    )
