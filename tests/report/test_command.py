"""`certify explain`: exit codes, files, JSON, and content that is wrong or hostile."""

import copy
import os
import random
import sys

import pytest

from certify.certificate.examine import examine
from certify.checker.outcomes import Budget
from certify.model.errors import InputError
from certify.model.text import printable
from certify.report import prose
from certify.report.explanation import explain
from tests.report.cases import HOSTILE, Parsed, estate, hostile, page, paper, saved, violated


def test_json_has_the_exact_numbers_and_the_text(cli, tmp_path):
    path = saved(tmp_path, violated())
    text, result = cli("explain", path), cli("explain", path, "--json")
    assert text.code == result.code == 0
    assert result.json["valid"] and result.json["claim"]["kind"] == "violation"
    youngest = {"goods": ["watch", "books"], "value": 130, "lower": 330, "upper": 330}
    assert result.json["agents"]["youngest"] == youngest
    assert result.json["text"] == text.out.splitlines()


def test_the_page_is_the_same_bytes_each_time(cli, tmp_path):
    result = cli("explain", saved(tmp_path, estate()), "--html", tmp_path / "page.html")
    assert result.code == 0 and result.out.startswith("Proved: ") and "page.html" in result.out
    assert (tmp_path / "page.html").read_bytes() == page(estate()).encode()


def test_agents_are_chosen_by_name(cli, tmp_path):
    path = saved(tmp_path, estate())
    result = cli("explain", path, "--agent", "youngest", "--agent", "eldest", "--json")
    assert list(result.json["agents"]) == ["youngest", "eldest"]
    assert "Agent middle" not in result.json["text"] and "Agent eldest" in result.json["text"]
    unknown = cli("explain", path, "--agent", "aunt")
    assert unknown.code == 2 and "no agent 'aunt'; it has 'eldest', 'middle' and 'youngest'" in unknown.err


def test_a_terminal_gets_wrapped_lines(cli, tmp_path, monkeypatch):
    path = saved(tmp_path, estate())
    piped = cli("explain", path).out
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.setattr("shutil.get_terminal_size", lambda **_: os.terminal_size((60, 24)))
    wrapped = cli("explain", path).out
    assert max(map(len, wrapped.splitlines())) <= 60 < max(map(len, piped.splitlines()))
    assert wrapped.split() == piped.split()


def test_no_file_is_lost_to_a_mistake(cli, tmp_path):
    path, out = saved(tmp_path, estate()), tmp_path / "page.html"
    before = path.read_bytes()
    assert cli("explain", path, "--html", path).code == 2
    assert path.read_bytes() == before
    path.write_text("{ not JSON")
    out.write_text("earlier")
    result = cli("explain", path, "--html", out)
    assert result.code == 2 and "not JSON" in result.err and out.read_text() == "earlier"


def unconfirmed(cli, tmp_path, certificate, code):
    """Everything that the command shows, none of which may repeat the certificate."""
    path, out = saved(tmp_path, certificate), tmp_path / "page.html"
    out.write_text("Proved, by an earlier run")
    text, result = cli("explain", path), cli("explain", path, "--json", "--html", out)
    assert text.code == result.code == code
    assert [result.json[key] for key in ("valid", "claim", "agents")] == [False, None, None]
    shown = [text.out, "\n".join(result.json["text"]), Parsed(out.read_text(encoding="utf-8")).text]
    for said in shown:
        assert printable(result.json["error"]) in said
        assert not any(word in said for word in ("Proved", "Everyone", "house", "%"))
    return shown


def test_a_false_claim_is_shown_as_rejected(cli, tmp_path):
    certificate = estate()
    certificate["claim"]["ratio"] = 2
    for said in unconfirmed(cli, tmp_path, certificate, 1):
        assert "Rejected" in said and "claim for 'eldest': guarantee" in said


def test_a_true_claim_with_a_false_trace_is_rejected_too(cli, tmp_path):
    certificate = estate()
    certificate["trace"]["case"] = 2
    assert all("trace.case" in said for said in unconfirmed(cli, tmp_path, certificate, 1))


@pytest.mark.parametrize("content", [None, [], 7, "text", {}, {"</samp><script>\ud800\x1b": 1}])
def test_any_json_is_rejected_without_a_crash(cli, tmp_path, content):
    certificate = {**estate(), **content} if content and isinstance(content, dict) else content
    assert all("Rejected" in said for said in unconfirmed(cli, tmp_path, certificate, 1))
    assert "script" not in Parsed((tmp_path / "page.html").read_text(encoding="utf-8")).tags


def test_a_check_that_runs_out_of_work_is_undecided(cli, tmp_path, monkeypatch):
    certificate = estate()
    monkeypatch.setattr(Budget.__init__, "__defaults__", (1,))
    for said in unconfirmed(cli, tmp_path, certificate, 3):
        assert "Undecided" in said and "Rejected" not in said


def places(node):
    keys = node if isinstance(node, dict) else range(len(node)) if isinstance(node, list) else ()
    for key in keys:
        yield node, key
        yield from places(node[key])


def test_whatever_the_checker_accepts_after_an_edit_is_explained():
    chance, original, outcomes = random.Random(3), paper(), set()
    for _ in range(300):
        certificate = copy.deepcopy(original)
        node, key = chance.choice(list(places(certificate)))
        old = node[key]
        respelt = f"0{2 * old}/2" if type(old) is int else old
        node[key] = chance.choice([respelt, respelt, None, 0, -1, 1.5, [], {}, "a1", True, 10**900])
        try:
            examined = examine(certificate)
        except InputError:
            continue
        outcomes.add(examined.checked is not None)
        assert prose.lines(explain(examined))[0].startswith("Proved") == (examined.checked is not None)
    assert outcomes == {True, False}


@pytest.mark.parametrize("agents", [HOSTILE, HOSTILE[:7], HOSTILE[7:]], ids=["many", "markup", "controls"])
def test_hostile_names_stay_text(cli, tmp_path, agents):
    certificate = hostile(agents)
    out, source = cli("explain", saved(tmp_path, certificate)).out, page(certificate)
    parsed = Parsed(source)
    for shown in (out, parsed.text):
        assert shown.replace("\n", "").isprintable()
        assert all(printable(name) in shown.replace('\\"', '"') for name in HOSTILE if len(name) <= 60)
        assert "W" * 1000 in shown
    assert '"Smith, Jo"' in out
    assert source.count("<bdi") == source.count("</bdi>")
    assert not parsed.tags & {"script", "img"}
    assert ("id", "injected") not in parsed.attributes
    links = {value for key, value in parsed.attributes if key in ("href", "src")}
    assert links <= {f"#{value}" for key, value in parsed.attributes if key == "id"}
