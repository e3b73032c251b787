"""The slips of a first day are named, and a newcomer finds a way in."""

import threading

import pytest

from certify import checker
from certify.cli import common
from certify.cli.example import EXAMPLES as TABLES
from tests.checker.forging import FROZEN
from tests.samples import EXAMPLES

ESTATE, BY_HAND = EXAMPLES / "estate.csv", EXAMPLES / "estate_by_hand.json"


@pytest.mark.parametrize(("name", "advice"), [("o.csv", "--csv"), ("o.XLSX", "--csv"), ("o.html", "--html")])
@pytest.mark.parametrize(
    "command", [["allocate", ESTATE], ["audit", ESTATE, BY_HAND]], ids=["allocate", "audit"]
)
def test_a_certificate_is_not_written_under_the_name_of_a_table(cli, tmp_path, command, name, advice):
    done = cli(*command, "-o", tmp_path / name)
    assert done.code == 2 and advice in done.err and not list(tmp_path.iterdir())


@pytest.mark.parametrize("command", ["check", "explain"])
def test_what_is_given_for_a_certificate_is_named(cli, tmp_path, command):
    done = cli(command, ESTATE)
    assert done.code == 2 and "this is a table" in done.err
    assert "looks like values or an allocation" in cli(command, BY_HAND).out
    for maker in (["allocate", ESTATE], ["audit", ESTATE, BY_HAND], ["shares", ESTATE]):
        (tmp_path / "out.json").write_text(cli(*maker, "--json").out)
        done = cli(command, tmp_path / "out.json")
        assert done.code == 1 and "the output of --json, not a certificate" in done.out


@pytest.mark.parametrize(
    "command", [["allocate", ESTATE], ["check", FROZEN / "v1" / "audit.json"]], ids=["allocate", "check"]
)
def test_a_long_run_says_what_it_is_doing(cli, monkeypatch, command):
    lines, told, check = [], threading.Event(), checker.check_certificate

    def slow(*arguments):
        told.clear()
        assert told.wait(60)
        return check(*arguments)

    monkeypatch.setattr(common, "QUIET_SECONDS", 0.005)
    monkeypatch.setattr(
        common, "notice", lambda line: (lines.append(line), "checking" in line and told.set())
    )
    monkeypatch.setattr(checker, "check_certificate", slow)
    assert cli(*command, "--json").json
    assert any(line.endswith(" s: checking the certificate") for line in lines)


def test_swapped_arguments_to_audit_are_named(cli):
    done = cli("audit", BY_HAND, ESTATE)
    assert done.code == 2 and "looks like an allocation" in done.err


def test_a_platform_without_a_timer_says_so(cli, monkeypatch):
    monkeypatch.delattr("signal.setitimer", raising=False)
    done = cli("check", FROZEN / "v1" / "audit.json", "--time-limit", 5)
    assert done.code == 0 and "--time-limit cannot end the check" in done.err
    assert cli("check", FROZEN / "v1" / "audit.json").err == ""


@pytest.mark.parametrize("name", TABLES)
def test_each_example_can_be_divided(cli, tmp_path, name):
    (tmp_path / "v.csv").write_text(cli("example", name).out)
    options = cli("example", name, "--json").json["options"]
    assert cli("example", name).err.split()[6:] == options
    done = cli("allocate", tmp_path / "v.csv", *options, "--json")
    assert done.code == 0 and (done.json["cautions"] == [] or name == "house")


def test_the_first_example_is_the_estate_of_the_manual(cli):
    assert cli("example").out == cli("example", "--json").json["csv"] == ESTATE.read_text()
    assert "there are estate, house" in cli("example", "castle").err


def test_the_shell_is_told_what_may_come_next(cli, monkeypatch):
    monkeypatch.setenv("_CERTIFY_COMPLETE", "source_bash")
    assert "complete -o default" in cli().out
    for variable, value in (("_CERTIFY_COMPLETE", "complete_bash"), ("COMP_CWORD", "2")):
        monkeypatch.setenv(variable, value)
    monkeypatch.setenv("COMP_WORDS", "certify allocate --obj")
    done = cli()
    assert (done.code, done.out.split()) == (0, ["--objective"])


@pytest.mark.parametrize("command", ["allocate", "audit", "check", "example", "explain", "shares"])
def test_help_has_an_example(cli, command):
    assert f"Example: certify {command}" in cli(command, "--help").out
