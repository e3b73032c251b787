"""Certificates of every released format version still check, and no part of one goes unread."""

import json
from fractions import Fraction
from itertools import product

import pytest

from certify import checker
from tests.checker.forging import DELETE, FROZEN, NAMES, places, put, rejection, sample


@pytest.mark.parametrize("path", sorted(FROZEN.glob("v1/*")), ids=lambda path: path.name)
def test_frozen_certificate_checks(path):
    certificate = checker.load(path)
    checked, claim = checker.check_certificate(certificate), certificate["claim"]
    assert (checked.kind, checked.wronged) == (claim["kind"], claim.get("agent"))
    assert checked.ratio == (claim["ratio"] and Fraction(claim["ratio"]))
    assert checked.lowers == [Fraction(share["lower"]) for share in certificate["shares"].values()]
    assert checked.uppers == [Fraction(share["upper"]) for share in certificate["shares"].values()]
    instance = certificate["instance"]
    assert checked.values == [
        sum(Fraction(row[instance["goods"].index(good)]) for good in certificate["allocation"][agent])
        for agent, row in zip(instance["agents"], instance["values"], strict=True)
    ]
    assert checked.instance.agents.keys() == certificate["shares"].keys()
    assert list(map(len, checked.bundles)) == list(map(len, certificate["allocation"].values()))


@pytest.mark.parametrize("path", sorted(FROZEN.glob("v[23]/*")), ids=lambda p: f"{p.parent.name}/{p.name}")
def test_frozen_certificate_of_a_later_version_checks(path):
    certificate = checker.load(path)
    checked, claim = checker.check_certificate(certificate), certificate["claim"]
    assert f"v{certificate['version']}" == path.parent.name
    assert (checked.kind, checked.wronged) == (claim["kind"], claim.get("agent"))
    assert checked.ratio == (claim["ratio"] and Fraction(claim["ratio"]))
    for key in "ratio_at_most", "ratio_at_least":
        limit = certificate.get("limit", {}).get(key)
        assert getattr(checked, key) == (limit and Fraction(limit))
    assert [name for name in ("ef1", "envy_free") if getattr(checked, name)] == certificate.get(
        "properties", []
    )
    assert list(checked.payments) == list(map(Fraction, certificate.get("payments", {}).values()))
    assert (checked.rules is not None) == ("rules" in certificate)
    assert {whole: len(goods) for whole, goods in checked.pieces.items()} == certificate.get("pieces", {})


LATEST = {path.stem: checker.load(path) for path in sorted(FROZEN.glob("v3/*"))}


def test_the_samples_of_version_3_have_each_term_under_each_kind_of_claim():
    pairs = {(key, given["claim"]["kind"]) for given in LATEST.values() for key in given["rules"]}
    terms, kinds = (
        ("chores", "entitlements", "quotas", "money"),
        ("guarantee", "violation", "broken", "infeasible"),
    )
    assert pairs >= set(product(terms, kinds))
    keys = {path[-1] for given in LATEST.values() for path, _ in places(given)}
    assert keys >= {
        "tolls",
        "buyer",
        "good",
        "per",
        "ratio_at_least",
        "ratio_at_most",
        "properties",
        "payments",
    }


def test_units():
    assert checker.check_certificate(sample("decimals")).instance.units == [
        Fraction(1, 10),
        2,
        Fraction(1, 5),
    ]
    assert checker.check_certificate(sample("zero-share")).instance.units == [1, 1, 1]


SAMPLES = {name: sample(name) for name in NAMES} | {f"v3/{name}": given for name, given in LATEST.items()}


def kinds_of_place():
    """One place of each kind, in the first sample that has it. Agents and positions count as alike."""
    found = {}
    for name, certificate in SAMPLES.items():
        for path, value in places(certificate):
            alike = (type(part) is int or part in certificate["instance"]["agents"] for part in path)
            kind = ".".join("*" if wild else part for part, wild in zip(path, alike, strict=True))
            found.setdefault(f"{kind}={type(value).__name__}", (name, path, value))
    return found


KINDS = kinds_of_place()


def changed(name, path, new):
    certificate = json.loads(json.dumps(SAMPLES[name]))
    put(certificate, path, new)
    return certificate


@pytest.mark.parametrize("kind", KINDS)
def test_no_place_takes_a_float_a_boolean_or_the_wrong_container(kind):
    name, path, value = KINDS[kind]
    lookalikes = [float(value)] if type(value) is int else []
    for wrong in [*lookalikes, True, False, 0.5, [[True]], {"?": None}, "?" * 5]:
        named = path[:2] in (("instance", "agents"), ("instance", "goods")) or path[-1] == "name"
        if wrong is not value and not (named and type(wrong) is str):
            assert "None" not in rejection(changed(name, path, wrong)).step


@pytest.mark.parametrize("kind", [kind for kind, (_, _, value) in KINDS.items() if type(value) is dict])
def test_every_object_has_exactly_its_keys(kind):
    name, path, value = KINDS[kind]
    error = rejection(changed(name, path, {**value, "extra": 1}))
    assert error.rule in ("unknown key", "no secondary reductions in Case 2")
    for key in set(value) - {"weighing", "tolls", "chores", "entitlements", "quotas", "money"}:
        assert rejection(changed(name, (*path, key), DELETE)).rule == "missing key"


@pytest.mark.parametrize("name", [name for name in NAMES if sample(name).get("trace", {}).get("calibration")])
def test_every_calibration_number_and_inequality_is_recomputed(name):
    trace = sample(name)["trace"]
    for agent, entry in trace["calibration"].items():
        for key in ("s", "t", "y", "share"):
            if entry[key] is not None:
                wrong = "{}/{}".format(*(Fraction(entry[key]) + Fraction(1, 10**9)).as_integer_ratio())
                error = rejection(changed(name, ("trace", "calibration", agent, key), wrong))
                assert error.rule in ("calibrated share" if key == "share" else f"parameter {key}", "type")
    last = len(trace["inequalities"]) - 1
    for index in {0, last // 2, last}:
        assert rejection(changed(name, ("trace", "inequalities", index), DELETE)).rule == "missing inequality"
