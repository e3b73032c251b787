"""The JSON Schema, the bytes, and the self-check before anything is written."""

import json

import pytest
from jsonschema import Draft202012Validator
from referencing import Registry, Resource

import certify
from certify import checker
from certify.certificate.write import seal, serialise
from certify.checker import limits
from tests.checker.forging import DELETE, FROZEN, sample
from tests.checker.test_rules import VALID
from tests.samples import EXAMPLES, ROOT

SCHEMAS = {
    p.name: json.loads(p.read_text()) for p in (ROOT / "certify" / "certificate").glob("*.schema.json")
}
VALIDATOR = Draft202012Validator(
    SCHEMAS["certificate.schema.json"],
    registry=Registry().with_resources((name, Resource.from_contents(s)) for name, s in SCHEMAS.items()),
)


@pytest.mark.parametrize("path", sorted(FROZEN.glob("v*/*")), ids=lambda path: path.name)
def test_frozen_samples_fit_the_schema(path):
    assert [error.message for error in VALIDATOR.iter_errors(checker.load(path))] == []


@pytest.mark.parametrize("algorithm", ["10/13", "7/9"])
def test_new_certificates_fit_the_schema_and_repeat(algorithm):
    one, two = (certify.allocate(EXAMPLES / "estate.csv", algorithm=algorithm).certificate for _ in range(2))
    assert VALIDATOR.is_valid(one)
    assert serialise(one) == serialise(two)
    assert json.loads(serialise(one)) == one


@pytest.mark.parametrize(
    "changes",
    [
        {"claim": DELETE},
        {"claim.ratio": 0.9},
        {"shares.a1.proof": {}},
        {"trace.extra": 1},
        {"trace.green": DELETE},
        {"trace.primary.0.rule": "R5"},
    ],
)
def test_the_schema_can_fail(changes):
    assert not VALIDATOR.is_valid(sample("example-2", changes))


@pytest.mark.parametrize("name", VALID)
def test_the_schema_of_version_2(name):
    certificate = VALID[name][0]
    assert VALIDATOR.is_valid(certificate)
    assert not VALIDATOR.is_valid(certificate | {"version": 1})
    assert not VALIDATOR.is_valid(certificate | {"limit": {"ratio_at_most": 1}})
    assert not VALIDATOR.is_valid(certificate | {"extra": 1})


def test_a_false_certificate_is_never_sealed():
    with pytest.raises(certify.InternalError, match="guarantee: expected"):
        seal(sample("example-2", {"claim.ratio": 1}))


def test_a_certificate_past_the_checkers_limits_is_never_written(monkeypatch, tmp_path, cli):
    monkeypatch.setattr(limits, "JSON_CONTAINERS", 50)
    done = cli("allocate", EXAMPLES / "estate.csv", "-o", tmp_path / "c.json")
    assert (done.code, list(tmp_path.iterdir())) == (2, [])
    assert "the certificate would be past a limit" in done.err


@pytest.mark.parametrize("name", ["plain", "Müller \x7f 😀", 'a "quote"\\\n\x00\u2028'])
@pytest.mark.parametrize("top", [1000, 2**63, 2**64, 2**200])
def test_a_large_certificate_has_the_bytes_that_the_standard_library_writes(name, top):
    certificate = certify.allocate(
        {name: {name: top, "b": 1, "c": 3}, "other": {name: 1, "b": 2, "c": 1}}
    ).certificate
    written = serialise(certificate, large=True)
    assert written == serialise(certificate)
    assert written.isascii()
    assert json.loads(written) == certificate


@pytest.mark.parametrize("top", [2**16 - 1, 2**16])
def test_a_long_row_is_written_as_it_was_given(top):
    rows = [[top, *range(600)], [*range(600), top]]
    assert certify.allocate(rows, improve=False).certificate["instance"]["values"] == rows
