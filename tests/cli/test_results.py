"""What `allocate` and `audit` tell people and programs beside the ratio."""

import json
import sys
from dataclasses import replace
from fractions import Fraction

import pytest

import certify
from certify.api.results.allocation import allocation_result
from certify.certificate.write import seal
from certify.cli.example import EXAMPLES as TABLES
from certify.engine.allocator import allocate
from certify.engine.request import Audience, make_request
from tests.processes import python
from tests.report.cases import Parsed
from tests.samples import EXAMPLES

ESTATE, BY_HAND = EXAMPLES / "estate.csv", EXAMPLES / "estate_by_hand.json"


@pytest.fixture
def example(tmp_path):
    def written(name):
        (tmp_path / f"{name}.csv").write_text(TABLES[name])
        return tmp_path / f"{name}.csv"

    return written


def text_of(page):
    return Parsed(page.read_text(encoding="utf-8")).text


@pytest.mark.parametrize(
    ("options", "objective", "exact", "words"),
    [
        (["--objective", "ratio"], "ratio", None, "Objective: ratio."),
        (["--objective", "nash"], "nash", True, "(found exactly)"),
        (["--no-improve"], None, None, "Objective: none."),
    ],
)
def test_the_objective_is_named(cli, options, objective, exact, words):
    data = cli("allocate", ESTATE, "--json", *options).json
    assert (data["objective"], data["nash_exact"], data["feasible"]) == (objective, exact, True)
    assert data["properties"].keys() == {"proportional", "envy_free", "ef1", "efx"}
    out = cli("allocate", ESTATE, *options).out
    assert words in out and "(EF1): " in out and "of the whole" in out


def test_what_the_certificate_lacks_is_called_uncertified():
    instance = certify.read(ESTATE)
    sealed = seal(certify.allocate(instance, improve=False).certificate)
    found = allocate(
        instance, request := make_request(1, "10/13", None, improve=False), Audience(print, print, False)
    )
    result = allocation_result(
        instance, sealed, request, found._replace(objective="nash", optimal_because="a search")
    )
    assert (result.optimal, result.optimal_certified, result.ratio_at_most) == (True, False, None)
    for said in (result._repr_html_(), str(certify.explain(result))):
        assert "a search. This is uncertified." in said and "the best that a search found" in said
    assert "Objective" not in str(certify.explain(result.certificate))


@pytest.mark.parametrize(("ratio", "near"), [("9971/10000", "0.3%"), ("99999/100000", "0.01%")])
def test_the_distance_to_the_best_possible_is_rounded_up(ratio, near):
    result = certify.allocate(ESTATE, improve=False)
    result = replace(result, ratio=Fraction(ratio), ratio_at_most=Fraction(1), objective="ratio")
    assert f"within {near} of the best possible" in result._repr_html_()


def test_a_limit_is_certified_and_refutes_a_higher_alpha(cli, example, tmp_path):
    made = cli(
        "allocate",
        example("reviewers"),
        "--copies",
        "2-2",
        "--load",
        3,
        "--alpha",
        2,
        "--json",
        "-o",
        tmp_path / "c.json",
    )
    assert (made.code, made.json["ratio"], made.json["ratio_at_most"]) == (1, "5/3", "5/3")
    assert made.json["optimal"] and made.json["optimal_certified"]
    assert cli("check", tmp_path / "c.json", "--json").json["ratio_at_most"] == "5/3"


def test_rules_that_cannot_be_met(cli, example, tmp_path):
    certificate, table, page = tmp_path / "c.json", tmp_path / "a.csv", tmp_path / "p.html"
    command = ["allocate", example("reviewers"), "--copies", "3-3", "--load", 3]
    done = cli(*command, "--json", "-o", certificate, "--csv", table, "--html", page)
    assert done.code == 1 and not table.exists()
    keys = ("feasible", "reached", "optimal", "ratio", "allocation", "agents", "cautions")
    assert [done.json[key] for key in keys] == [False, False, False, None, {}, {}, []]
    assert not any(done.json["properties"].values())
    for said in (cli(*command).out, text_of(page), cli("check", certificate).out):
        assert done.json["infeasible_because"] in said and "have room for only 12" in said
    assert cli("explain", certificate, "--json").json["agents"] == {}
    assert cli("check", certificate, "--alpha", "1/2").code == 1


def test_a_broken_rule_is_a_violation(cli, example, tmp_path):
    given, page = tmp_path / "a.json", tmp_path / "p.html"
    given.write_text(json.dumps({"r1": ["paper 3"], "r2": [], "r3": [], "r4": []}))
    done = cli("audit", example("reviewers"), given, "--json", "--html", page)
    sentence = "r1 has paper 3, which is forbidden to them."
    assert (done.code, done.json["verdict"], done.json["broken_rules"]) == (1, "violated", [sentence])
    assert sentence in text_of(page) and sentence in cli("audit", example("reviewers"), given).out
    assert cli("audit", ESTATE, BY_HAND, "--json").json["broken_rules"] == []


def test_bundles_that_repeat_are_shown_once(cli, example, tmp_path):
    values, given = [example("reviewers"), "--copies", 4, "--load", 1], tmp_path / "a.json"
    given.write_text(json.dumps({"r1": [], "r2": ["paper 3"], "r3": ["paper 3"], "r4": ["paper 1"]}))
    assert "} x 4" in cli("shares", *values, "--witnesses").out
    assert "\n1 to 4  paper " in cli("audit", *values, given).out


def test_people_never_see_pieces(cli, example, tmp_path):
    certificate, page, given = tmp_path / "c.json", tmp_path / "p.html", tmp_path / "a.json"
    values = [example("house"), "--divisible", "House:20", "--divisible", "Cash:4"]
    given.write_text(json.dumps({"eldest": ["House#1"], "middle": ["House#2", "House#3"], "youngest": []}))
    for said in (
        cli("allocate", *values, "-o", certificate, "--html", page).out,
        text_of(page),
        cli("explain", certificate).out,
        cli("shares", *values, "--witnesses").out,
        cli("audit", *values, given).out,
    ):
        assert "% of House" in said and "#" not in said and "and 5 goods" in said
    assert "House#1" in cli("allocate", *values, "--json").out


def test_the_page_of_an_undecided_audit_is_not_green(cli, tmp_path):
    source, given, page = tmp_path / "v.json", tmp_path / "a.json", tmp_path / "p.html"
    source.write_text(json.dumps([[5, 5, 5, 1, 0]] * 2))
    given.write_text(json.dumps({"a1": ["g1", "g2"], "a2": ["g3", "g4"]}))
    assert cli("audit", source, given, "--alpha", "100%", "--time-limit", 0, "--html", page).code == 3
    assert "100% was asked for, and this certificate does not prove it" in text_of(page)
    assert 'class="verdict weak"' in page.read_text(encoding="utf-8")


def test_explain_in_python(tmp_path):
    result = certify.allocate({1: {"<b>": 3, "q": 1}, 2: {"<b>": 1, "q": 3}})
    told = certify.explain(result, agents=[2])
    assert told and "Agent 2" in str(told) and "Agent 1" not in str(told)
    assert "<b>" not in told._repr_html_() and "<iframe sandbox" in told._repr_html_()
    told.save(tmp_path / "p.html")
    assert (tmp_path / "p.html").read_text(encoding="utf-8") == told.html
    result.save(tmp_path / "c.json")
    with pytest.raises(certify.InputError, match="also uses that file"):
        certify.explain(tmp_path / "c.json").save(tmp_path / "c.json")
    result.certificate["claim"]["ratio"] = 9
    assert not certify.explain(result) and str(certify.explain(result)).startswith("Rejected")


def test_frames_are_exact(monkeypatch):
    values = {7: {"p": 0.3, "q": 0.1}, "y": {"p": 0, "q": 3}}
    result = certify.allocate(values)
    for frame in (result.to_frame(), certify.audit(values, result).to_frame()):
        assert frame.to_dict("index") == {
            7: {
                "goods": ["p"],
                "value": Fraction(3, 10),
                "lower": Fraction(1, 10),
                "upper": Fraction(1, 10),
                "ratio": 3,
            },
            "y": {"goods": ["q"], "value": 3, "lower": 0, "upper": 0, "ratio": None},
        }
    assert certify.shares([[3, 2, 2]] * 2).to_frame()["lower"].dtype == "int64"
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ImportError, match="pip install pandas"):
        result.to_frame()


def test_slow_libraries_load_only_when_they_are_needed(tmp_path):
    script = """import sys
from certify.cli import run
run(sys.argv[1:])
print(*{"numpy", "jinja2", "rich", "pandas"} & set(sys.modules))"""
    made = python("-c", script, "allocate", ESTATE, "-o", tmp_path / "c.json")
    assert made.stdout.splitlines()[-1] == "numpy"
    for command, loaded in (("check", ""), ("explain", "numpy")):
        assert python("-c", script, command, tmp_path / "c.json").stdout.splitlines()[-1] == loaded
