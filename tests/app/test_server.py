"""The server's guards, its readings and its runs, through ordinary requests."""

import io
import os
import shlex
import signal
import subprocess
import sys
from dataclasses import fields
from urllib.parse import unquote

import openpyxl
import psutil
import pytest

from certify.app.uploads import MOST_BYTES
from certify.formats.options import ReadOptions
from tests.app.serving import ENDLESS, ROOT, Server, until

SMALL = "agent,Clock,Desk,Ring\nAda,6,3,1\nBo,2,3,5\n"


def test_it_listens_on_loopback_only_and_prints_that_address(server):
    listening = [own for own in psutil.Process(server.process.pid).net_connections() if not own.raddr]
    assert [tuple(own.laddr) for own in listening] == [("127.0.0.1", server.port)]
    assert server.address == f"http://127.0.0.1:{server.port}/"


def test_a_port_in_use_is_a_clear_error(server, cli):
    done = cli("serve", "--no-browser", "--port", server.port)
    assert (done.code, done.out) == (2, "")
    assert f"cannot listen on port {server.port}: Address already in use" in done.err


def test_other_commands_do_not_load_the_server():
    code = "import sys, certify.cli; certify.cli.run(['--help']); sys.exit('tornado' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True).returncode == 0


@pytest.mark.parametrize(
    "asked", ["GET /", "GET /main.js", "GET /nothing", "POST /uploads", "DELETE /runs/a"]
)
def test_other_hosts_and_origins_are_refused(server, asked):
    own = f"localhost:{server.port}"
    assert server.ask(*asked.split(), Host=own, Origin=f"http://{own}").status != 403
    hosts = [f"site.example:{server.port}", f"localhost.example:{server.port}", "127.0.0.1", "localhost:1"]
    origins = ["http://site.example", "null", "http://127.0.0.1:1", f"https://127.0.0.1:{server.port}", ""]
    for headers in [{"Host": host} for host in hosts] + [{"Origin": origin} for origin in origins]:
        reply = server.ask(*asked.split(), **headers)
        assert (reply.status, reply.json) == (
            403,
            {"error": f"this app answers only its own page, {server.address}"},
        )


@pytest.mark.parametrize("path", ["/", "/main.js", "/setup", "/nothing"])
def test_every_reply_forbids_what_is_not_the_apps_own(server, path):
    headers = server.ask("GET", path).headers
    policy = dict(part.split(" ", 1) for part in headers["Content-Security-Policy"].split("; "))
    assert policy["default-src"] == policy["frame-ancestors"] == "'none'"
    assert {own for name, own in policy.items() if name.endswith("-src")} == {"'none'", "'self'"}
    assert headers["X-Content-Type-Options"] == "nosniff"
    assert "Access-Control-Allow-Origin" not in headers


@pytest.mark.parametrize("path", ["/../server.py", "/%2e%2e/server.py", "/server.py", "/absent.js"])
def test_only_the_apps_own_files_are_served(server, path):
    reply = server.ask("GET", path)
    assert (reply.status, reply.json) == (404, {"error": "there is no such page"})


@pytest.mark.parametrize("path", ["/reading/0/0", "/runs"])
def test_no_path_and_no_function_is_taken_from_the_browser(server, path, tmp_path):
    (file := tmp_path / "own.csv").write_text(SMALL)
    sheet = server.upload(SMALL)

    def refusal(**task):
        reply = server.ask("POST", path, {"sheet": sheet, **task})
        assert reply.status in (400, 410)
        return reply.json["error"]

    with_paths = [field.name for field in fields(ReadOptions) if "PathLike" in str(field.type)]
    assert {"rules", "also", "conflicts", "loads"} <= set(with_paths)
    for name in [*with_paths, "previous", "output", "html", "csv", "smtlib", "allocator", "load --also"]:
        assert refusal(options={name: str(file)}) == f"the app has no option '{name}'"
    assert "must be JSON objects" in refusal(rules=str(file))
    assert "no longer has this file" in refusal(sheet=str(file))
    assert "no longer has this file" in refusal(allocation=str(file))
    for value in (["1", "--also", str(file)], {"a": 1}, None, "1\0", "\ud800"):
        assert "the option 'load' cannot be" in refusal(options={"load": value})


def test_a_value_that_looks_like_an_option_stays_a_value(server):
    failed = server.outcome(server.start(SMALL, options={"ignore": ["--also=own.csv"]}))
    assert failed["state"] == "failed"
    assert "row or column '--also=own.csv'" in failed["error"]


def test_an_upload_is_never_imported(server, tmp_path):
    code = f"open({str(tmp_path / 'ran')!r}, 'w')"
    assert server.outcome(server.start(code, "typer.py"))["error"].startswith("typer.py: ")
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize("body", [b"{", b"[]", b"\xff", b"[" * 100_000], ids=range(4))
def test_a_request_that_is_no_task_is_refused(server, body):
    reply = server.ask("POST", "/runs", body)
    assert reply.status == 400
    assert "JSON" in reply.json["error"]


def test_the_limit_on_uploads_is_stated_and_kept(server):
    assert server.ask("GET", "/setup").json["limit"] == MOST_BYTES
    assert server.ask("POST", "/uploads", b"1" * MOST_BYTES).status == 200
    for body in (b"1" * (MOST_BYTES + 1), iter([b"1" * MOST_BYTES, b"1"])):  # the second states no length
        reply = server.ask("POST", "/uploads", body)
        assert reply.status == 413
        assert "more than the app's limit of 20 MB" in reply.json["error"]


def test_the_command_repeats_the_result_and_names_stay_text(server, cli, tmp_path, monkeypatch):
    sheet = "agent,it's $(x),--Desk,Ring\n-Ada,6,3,1\nB=o,2,3,5\n"
    task = {"options": {"entitlement": ["-Ada=2"]}, "rules": {"agent_conflicts": {"B=o": ["Ring"]}}}
    name = "-../é'; $(x)\r\n<b>.csv"
    divided = server.start(sheet, name, **task)
    audited = server.start(sheet, name, allocation=server.upload("-Ada,Ring\nB=o,--Desk\n", name), **task)
    for run, verb in ((divided, "allocate"), (audited, "audit")):
        outcome, downloads = server.outcome(run), {}
        (tmp_path / verb).mkdir()
        monkeypatch.chdir(tmp_path / verb)
        assert outcome["files"]["sheet"] == "_.._é'; $(x)___b_.csv"
        for kind, own in outcome["files"].items():
            reply = server.ask("GET", f"{run}/{kind}")
            assert unquote(reply.headers["Content-Disposition"]) == f"attachment; filename*=UTF-8''{own}"
            downloads[own] = reply.body
            if kind in ("sheet", "rules", "allocation"):
                (tmp_path / verb / own).write_bytes(reply.body)
        echoed = subprocess.check_output(["sh", "-c", f"printf '%s\\n' {outcome['command']}"], text=True)
        assert echoed.splitlines() == shlex.split(outcome["command"])
        assert echoed.splitlines()[:2] == ["certify", verb]
        assert cli(*echoed.splitlines()[1:]).code in (0, 1)
        assert {file.name: file.read_bytes() for file in (tmp_path / verb).iterdir()} == downloads
    assert "attachment" in server.ask("GET", f"{divided}/sheet/shown").headers["Content-Disposition"]
    assert "sandbox" in server.ask("GET", f"{divided}/page/shown").headers["Content-Security-Policy"]


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGHUP, signal.SIGKILL])
def test_a_run_blocks_nothing_can_be_stopped_and_ends_with_the_server(tmp_path, ending):
    with Server(tmp_path) as own:
        runs = [own.start(ENDLESS, options={"time_limit": "600"}) for _ in range(2)]
        assert own.read(SMALL)["terms"]["agents"] == ["Ada", "Bo"]
        assert own.ask("DELETE", runs[0]).json == {"state": "stopped"}
        assert own.ask("GET", runs[1]).json["state"] == "running"
        (child,) = psutil.Process(own.process.pid).children()
        os.kill(own.process.pid, ending)
        until(lambda: not child.is_running() or child.status() == psutil.STATUS_ZOMBIE)
        if ending != signal.SIGKILL:
            assert own.process.wait() == 0
            assert list(tmp_path.iterdir()) == []


def test_the_reading_is_that_of_the_command_line(server, cli, tmp_path):
    text = "Staff list\nName,Badge,Clock,Desk,Load\nAda,20231,60,40,1\n\nBo,20248,30,70,2\n"
    (tmp_path / "staff.csv").write_text(text)
    expected, shown = cli("read", tmp_path / "staff.csv", "--json").json, server.read(text)
    lines = shown["table"]["columns"] + shown["table"]["rows"]
    assert [(own["place"], own["role"]) for own in lines] == [
        (own["place"], own["role"]) for own in expected["lines"]
    ]
    assert [own["cause"] for own in shown["doubts"]] == [own["cause"] for own in expected["doubts"]] != []
    assert shown["table"]["cells"][3] == ["Bo", "20248", "30", "70", "2"]


def test_a_question_is_not_answered_for_her(server):
    shown = server.read("Heir,Clock,Desk,Advance\nAda,600,400,250\nBo,300,700,\n")
    assert [question["line"] for question in shown["questions"]] == ["Advance"]
    assert shown["terms"]["payments"] is False


def test_a_table_that_cannot_be_read_is_still_shown(server):
    shown = server.read("agent,Clock,Desk\nAda,1,2\nBo,1,2,3\n")
    assert "ragged row" in shown["error"]
    assert shown["table"]["size"] == [3, 4]


def test_a_workbook_offers_its_sheets_and_json_shows_its_values(server):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for title in ("Spring", "Autumn"):
        sheet = book.create_sheet(title)
        for row in (["agent", title, "Desk"], ["Ada", 1.5, 2], ["Bo", 3, 1]):
            sheet.append(row)
    book.save(data)
    assert server.read(data.getvalue(), "a.xlsx")["sheets"] == ["Spring", "Autumn"]
    table = server.read(data.getvalue(), "a.xlsx", options={"sheet": "Autumn"})["table"]
    assert table["cells"][:2] == [["agent", "Autumn", "Desk"], ["Ada", "1.5", "2"]]
    assert (table["columns"][1]["place"], table["columns"][1]["role"]) == ("column B", "value")
    table = server.read('{"Ada": {"x": 0.5, "y": 2}, "Bo": {"x": 1, "y": 3}}', "a.json")["table"]
    assert table["cells"] == [["0.5", "2"], ["1", "3"]]


def test_a_large_table_comes_in_parts(server):
    table = server.read(ENDLESS, at="0/60")["table"]
    assert table["size"] == [21, 71]
    assert table["cells"][0] == [f"g{good}" for good in range(59, 70)]
