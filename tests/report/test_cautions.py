"""What a proof does not say comes with it, wherever it is shown."""

import json
from dataclasses import replace

import pytest

import certify
from tests.report.cases import Parsed, explained
from tests.samples import EXAMPLES

SPARSE = {"Ada": [2, 1, 0, 0], "Bo": [2, 0, 1, 0], "Cy": [0, 2, 0, 1]}
ONE_ZERO = {"Ada": [1, 1, 1, 1], "Bo": [9, 0, 0, 0]}
HOUSE = {name: {"House": 80, "Car": 12, "Dog": 8} for name in ("Ada", "Bo")}


def kinds(result):
    return [caution.kind for caution in result.cautions]


@pytest.mark.parametrize(
    ("values", "kind", "words"),
    [
        (SPARSE, "zero-shares", "Every maximin share is zero (3 of 3)"),
        (ONE_ZERO, "zero-shares", "zero for 1 of 2 agents (Bo)"),
        (HOUSE, "dominant-good", "House outweighs a fair part, which is 1/2 of everything"),
    ],
)
def test_every_command_gives_the_caution_and_keeps_its_exit_code(cli, tmp_path, values, kind, words):
    source, certificate, table, page = (tmp_path / name for name in ("v.json", "c.json", "a.csv", "p.html"))
    source.write_text(json.dumps(values))
    for command in (
        ["allocate", source, "-o", certificate, "--csv", table, "--html", page],
        ["audit", source, table],
        ["shares", source],
        ["check", certificate],
        ["explain", certificate],
    ):
        text, data = cli(*command), cli(*command, "--json")
        (caution,) = data.json["cautions"]
        assert (text.code, data.code, caution["kind"]) == (0, 0, kind)
        assert words in caution["text"] and f"Caution: {caution['text']}" in text.out
        if values is SPARSE:
            assert "share is zero" in text.out.splitlines()[0]
            assert "Proved" not in text.out and "Holds" not in text.out
        elif values is ONE_ZERO and command[0] not in ("check", "explain"):
            assert text.out.startswith("Read 2 agents (Ada and Bo)")
    banner = page.read_text(encoding="utf-8").partition("</header>")[0]
    assert words in Parsed(banner).text and 'class="verdict weak"' in banner


def test_an_empty_allocation_is_not_praised():
    result = certify.audit(SPARSE, {name: [] for name in SPARSE})
    assert result.verdict == "holds" and "shows nothing" in str(result)
    assert "Left with nothing that they value: Ada, Bo and Cy." in result._repr_html_()
    assert explained(result.certificate).verdict.label == "No guarantee"


def test_an_ordinary_estate_has_no_caution_and_a_green_page():
    result = certify.allocate(EXAMPLES / "estate.csv")
    assert result.cautions == []
    assert 'class="verdict guarantee"' in certify.explain(result).html


@pytest.mark.parametrize(
    ("values", "options", "expected"),
    [
        ([[5, 3, 2]] * 2, {}, []),
        ([[6, 3, 2]] * 2, {}, ["dominant-good"]),
        ([[5, 3], [2, 4]], {}, []),
        ([[8, 6, 6, 0, 0], [8, 0, 0, 6, 6], [9, 1, 1, 1, 1]], {}, []),
        (HOUSE, {"divisible": ["House:10"]}, []),
        (HOUSE, {"copies": 2}, []),
        (HOUSE, {"load": 2}, ["dominant-good"]),
        ({"valuations": HOUSE, "promised": {"Ada": ["House"]}}, {}, ["dominant-good", "promised-goods"]),
    ],
    ids=["half", "more", "held", "made up for", "divided", "copied", "ruled", "promised"],
)
def test_a_good_dominates_only_if_it_leaves_someone_below_a_fair_part(values, options, expected):
    result = certify.allocate(values, **options)
    assert kinds(result) == expected
    assert "promised" not in values or result.cautions[0].text.startswith("Car outweighs")


def test_doubtful_input_is_passed_on():
    doubt = certify.Caution("doubtful-input", "The column <ID> may be no good.")
    instance = replace(certify.read([[1, 1], [1, 1]]), cautions=(doubt,))
    made = certify.allocate(instance)
    for result in (
        made,
        certify.audit(instance, made),
        certify.shares(instance),
        certify.check(made, against=instance),
        certify.explain(made),
    ):
        assert result.cautions == [doubt]
        assert "lt;ID&" in result._repr_html_()
    assert certify.check(made).cautions == []
