"""`allocate` and `check` as a user meets them."""

import gzip
import json
import time
from fractions import Fraction

import pytest

import certify
from certify.algorithms import guarantee
from certify.cli import COMMANDS
from tests.checker.forging import FROZEN, sample
from tests.samples import ALPHA, EXAMPLES

ESTATE = EXAMPLES / "estate.csv"


@pytest.mark.parametrize("name", ["c.json", "c.json.gz"])
@pytest.mark.parametrize("source", [ESTATE, EXAMPLES / "paper_example_5x17.csv"], ids=lambda path: path.stem)
def test_allocate_then_check(cli, tmp_path, source, name):
    path = tmp_path / name
    made = cli("allocate", source, "-o", path, "--json", "--no-improve")
    assert made.code == 0
    assert Fraction(made.json["ratio"]) >= ALPHA
    assert {"allocation", "ratio", "optimal", "agents"} <= set(made.json)
    assert all(set(agent) == {"value", "lower", "upper"} for agent in made.json["agents"].values())
    checked = cli("check", path, "--against", source, "--alpha", "10/13", "--json")
    assert checked.code == 0
    assert checked.json == {
        "valid": True,
        "claim": {"kind": "guarantee", "ratio": made.json["ratio"]},
        "error": None,
        "ratio_at_most": None,
        "ratio_at_least": None,
        "payments": None,
        "cautions": [],
    }
    first = path.read_bytes()
    cli("allocate", source, "-o", path, "--no-improve")
    assert path.read_bytes() == first
    assert json.loads(gzip.decompress(first) if name.endswith("gz") else first)["version"] == 1


def test_the_table_keeps_names_as_text(cli, tmp_path):
    path = tmp_path / "v.json"
    path.write_text(
        json.dumps({"[red]x[/red]": {":smile:": 0.5, "\x1b[2J": 0.25}, "y": {":smile:": 1, "\x1b[2J": 2}})
    )
    done = cli("allocate", path)
    assert "\x1b" not in done.out
    assert done.out.splitlines()[4].split() == ['"[red]x[/red]"', '":smile:"', "0.5", "66.6%", "0.25", "200%"]
    assert "\\x1b[2J" in done.out
    page = certify.allocate({"<b>": {"<i>": 1}})._repr_html_()
    assert "&lt;b&gt;" in page
    assert "<i>" not in page


@pytest.mark.parametrize(("agents", "goods"), [(1, 2), (2, 90), (101, 101)])
def test_the_table_shows_every_agent_and_good(cli, tmp_path, agents, goods):
    path = tmp_path / "v.json"
    path.write_text(json.dumps([[1] * goods] * agents))
    out = cli("allocate", path).out.partition("\n\n")[2]
    assert set(out.splitlines()[1]) == {"-"}
    assert max(map(len, out.split("\n\n")[0].splitlines())) <= 120
    names = [f"a{k + 1}" for k in range(agents)] + [f"g{k + 1}" for k in range(goods)]
    assert set(names) <= set(out.replace(",", " ").split())


def test_a_time_limit_writes_the_weaker_ratio_and_exits_3(cli, tmp_path):
    source, path = tmp_path / "v.json", tmp_path / "c.json"
    source.write_text(json.dumps([[101, 100, 99]] * 2))
    done = cli("allocate", source, "--time-limit", "0", "-o", path, "--json")
    assert (done.code, done.json["reached"]) == (3, False)
    assert Fraction(done.json["ratio"]) < ALPHA
    assert (cli("check", path).code, cli("check", path, "--alpha", "10/13").code) == (0, 1)
    assert cli("allocate", source, "--json").json["ratio"] == 1


def test_an_alpha_out_of_reach_still_gives_the_guarantee(cli):
    done = cli("allocate", EXAMPLES / "feige_sapir_tauber_3x9.csv", "--alpha", "1", "--no-improve", "--json")
    assert done.code == 3
    assert ALPHA <= Fraction(done.json["ratio"]) < 1
    assert "runs at 10/13 instead" in done.err


def test_an_unserved_agent_at_witnessed_thresholds_is_an_internal_error(cli, monkeypatch):
    real = guarantee.divide
    monkeypatch.setattr(guarantee, "divide", lambda i, a, _, t, s: real(i, a, Fraction(3), t, s))
    done = cli("allocate", ESTATE)
    assert (done.code, done.out) == (4, "")
    assert "is unserved" in done.err


def test_a_failure_of_the_second_algorithm_loses_nothing(cli, monkeypatch):
    monkeypatch.setattr("certify.engine.stages.ratio.default_work", lambda *_: 0)
    monkeypatch.setattr("certify.engine.stages.ratio.short_of", lambda *_: True)
    monkeypatch.setattr("certify.algorithms.seven_ninths.ALPHA", Fraction(3))
    done = cli("allocate", ESTATE, "--json")
    assert (done.code, done.json["reached"]) == (0, True)
    assert "7/9 algorithm left an agent unserved" in done.err


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("agent,g2,g1,g3,g4\na2,1,1,1,1\na1,4,6,5,5\n", None),
        (
            "agent,g1,g2,g3,g4\na1,6,4,5,5\na2,1,1,1,2\n",
            "value of 'g4' to 'a2': same as the given file: expected 2",
        ),
        ("agent,g1,g2,g3,g4\na1,6,4,5,5\na2,2,2,2,2\n", "value of 'g1' to 'a2'"),
        ("agent,g1,g2,g3,g4\na1,6,4,5,5\n", "expected no agent 'a2'"),
        ("agent,g1,g2,g3,g4,g5\na1,6,4,5,5,0\na2,1,1,1,1,0\n", "expected the good 'g5'"),
    ],
)
def test_against(cli, tmp_path, text, message):
    path = tmp_path / "v.csv"
    path.write_text(text)
    done = cli("check", FROZEN / "v1" / "audit.json", "--against", path, "--json")
    assert (done.code, done.json["valid"]) == ((1, False) if message else (0, True))
    assert not message or message in done.json["error"]


def test_check_outcomes(cli, tmp_path):
    path = tmp_path / "c.json"
    path.write_text(json.dumps(sample("audit", {"claim.ratio": 1})))
    assert cli("check", path).code == 1
    assert cli("check", path).out.startswith("Rejected: claim for 'a2'")
    assert not certify.check(path)
    path.write_text("agent,g1")
    done = cli("check", path, "--json")
    assert (done.code, done.json["valid"], done.json["claim"]) == (2, False, None)
    with pytest.raises(certify.InputError, match="not JSON"):
        certify.check(path)
    assert cli("check", FROZEN / "v1" / "violation.json").out.startswith(
        'Violation proved: the agent "a1" has less than 10/13'
    )
    done = cli("check", FROZEN / "v1" / "audit.json", "--json", "--work", "1")
    assert (done.code, done.json["valid"]) == (3, False)


def test_a_time_limit_ends_a_check_as_undecided(cli, monkeypatch):
    monkeypatch.setattr("certify.cli.check.LEAST_SECONDS", 0.01)
    monkeypatch.setattr("certify.checker.shares.check_upper", lambda *_: time.sleep(200))
    done = cli("check", FROZEN / "v1" / "audit.json", "--time-limit", "0", "--json")
    assert (done.code, done.json["valid"], done.json["error"]) == (3, False, "the time limit ended the check")


def test_python_results(tmp_path):
    result = certify.allocate({1: {10: 0.1, 20: 0.2}, 2: {10: 3, 20: 1}})
    assert result.allocation == {1: [20], 2: [10]}
    assert result.agents[1] == certify.Standing(Fraction(1, 5), Fraction(1, 10), Fraction(1, 10))
    result.save(tmp_path / "c.json.gz")
    assert certify.check(tmp_path / "c.json.gz", alpha=2).claim == {"kind": "guarantee", "ratio": 2}
    assert certify.check(result)
    assert not certify.check(result.certificate, alpha="2.000000001")


def test_public_names():
    for name in certify.__all__:
        assert callable(getattr(certify, name))


@pytest.mark.parametrize(
    "arguments",
    [
        [],
        ["divide"],
        ["allocate"],
        ["allocate", "missing.csv"],
        ["allocate", ESTATE, "--bogus"],
        *(["allocate", ESTATE, "--alpha", alpha] for alpha in ["0", "-1", "1/0", "nan", "1e999999999", ""]),
        *(["allocate", ESTATE, "--time-limit", limit] for limit in ["-1", "nan", "soon"]),
        ["allocate", ESTATE, "--algorithm", "3/4"],
        ["allocate", ESTATE, "-o", EXAMPLES],
        ["allocate", ESTATE, "-o", EXAMPLES / "missing" / "c.json"],
        ["check", EXAMPLES],
        ["check", FROZEN / "v1" / "audit.json", "--transpose"],
    ],
    ids=lambda arguments: " ".join(getattr(part, "name", part) for part in arguments),
)
def test_bad_usage_exits_2(cli, arguments):
    done = cli(*arguments)
    assert done.code == 2
    assert done.err.startswith("error: ") if arguments else "Usage" in done.out


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help_and_json(cli, command):
    done = cli(command, "--help")
    assert done.code == 0
    assert "json" in done.out
