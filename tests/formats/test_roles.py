"""`certify read`, --role and --negative; the same doubts in Python; and few false alarms."""

import shlex
from fractions import Fraction as F
from itertools import chain

import pandas as pd
import pytest

import certify
from benchmarks.reading import KINDS, alarm, honest_tables
from tests.formats.support import read, refusal, xlsx
from tests.formats.test_faults import advised

TABLE = (["Ada", "Bo"], ["x", "y"], [[5, 3], [4, 6]])


@pytest.mark.parametrize(
    ("text", "roles"),
    [
        ("x,y,Wer\n5,3,Ada\n4,6,Bo", ["Wer=name"]),
        ("k,x,y,k\n9,5,3,Ada\n9,4,6,Bo", ["column 1=ignore", "column 4=name"]),
        ("1,2,3\nwho,x,y\nAda,5,3\n7,7,7\nBo,4,6", ["row 2=name", "row 4=ignore"]),
        ("u,v,w,z\n5,x,1,Ada\n3,y,1,Ada\n4,x,1,Bo\n6,y,2,Bo", ["z=name", "v=good", "u=value"]),
        ("agent,good,value,mine\nAda,x,0,5\nAda,y,0,3\nBo,x,0,4\nBo,y,0,6", ["MINE=Value"]),
        ("w,Ada,Bo,n\nx,5,4,1\ny,3,6,1", ["n=copies"]),
    ],
)
def test_roles_read_a_table_without_editing_it(text, roles):
    result = read(text, role=roles)
    assert (result.table, result.doubts) == (TABLE, [])


def test_naming_the_column_of_goods_leaves_the_others_to_their_headings():
    text = "paper,title,email,preference\n1,Cats,a@x,3\n1,Cats,b@x,1\n2,Dogs,a@x,2\n2,Dogs,b@x,5\n"
    assert read(text, role="paper=good") == read(text)


def test_roles_of_choices_and_of_names_in_two_columns():
    result = read("p,q,r,s\nA,y,L,x\nA,x,M,z", role={"p": "name", "r": "name", "q": "choice", "s": "choice"})
    assert result.table == (["A L", "A M"], ["y", "x", "z"], [[2, 1, 0], [0, 2, 1]])


@pytest.mark.parametrize(
    "source",
    [
        "who,x,y,n\nAda,5,3,1\nBo,4,6,2",
        xlsx(S=[["who", "x", "y", "n"], ["Ada", 5, 3, 1], ["Bo", 4, 6, 2]]),
        "agent,good,value,n\nAda,x,5,1\nAda,y,3,1\nBo,x,4,2\nBo,y,6,2",
        {"Ada": {"x": 5, "y": 3, "n": 1}, "Bo": {"x": 4, "y": 6, "n": 2}},
        pd.DataFrame({"x": [5, 4], "y": [3, 6], "n": [1, 2]}, index=TABLE[0]),
        pd.DataFrame({"who": TABLE[0], "x": [5, 4], "y": [3, 6], "n": [1, 2]}),
    ],
    ids=range(6),
)
def test_a_role_works_in_every_source(source):
    assert read(source, role="n=load").table == TABLE
    assert read(source, role="n=load").rules.loads == ((0, 1), (0, 2))
    assert read(source, role="n=min-load").rules.loads == ((1, 2), (2, 2))
    assert read(source, role="n=entitlement").rules.entitlements == (1, 2)
    assert read(source, role="n=budget", payments=True).rules.money.budgets == (1, 2)
    assert read(source, role="n=received", payments=True).rules.money.received == (1, 2)
    assert [quota.agents for quota in read(source, quota="n:2=1+").rules.quotas] == [(1,)]
    unmet = {"budget": "--payments", "received": "--payments", "group": "--quota", "quota": "group or size"}
    for role, words in unmet.items():
        assert words in refusal(source, role=f"n={role}")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"role": "x"}, "expected LINE=ROLE"),
        ({"role": "x=lode"}, "the roles are name, good, value"),
        ({"role": "xx=load"}, "unknown row or column 'xx'; the nearest known name is 'x'"),
        ({"role": "column 9=ignore"}, "unknown row or column"),
        ({"role": "x=copies", "transpose": False}, "has a cell for each agent, so it cannot be"),
        ({"role": "Ada=choice"}, "cannot have the role"),
        ({"negative": "drop"}, "zero, forbid, shift"),
    ],
)
def test_a_wrong_role_is_refused(options, words):
    assert words in refusal("agent,x,y\nAda,5,3\nBo,4,6", **options)


def test_read_shows_values_roles_and_rules(cli, tmp_path):
    path = tmp_path / "t.csv"
    path.write_text("Rota\nName,ID,x\x1b[2J,y,Load\nAda,71,5,1/3,1\nBo,72,conflict,6,2\n")
    done = cli("read", path)
    assert done.code == 0 and "\x1b" not in done.out
    lines = [" ".join(line.split()) for line in done.out.splitlines()]
    assert {"Ada 5 1/3", "Bo forbidden 6", "column 2 ID ignore only describes the agents"} <= set(lines)
    assert "row 1 Rota ignore stands above the table" in lines and "Rule: Forbidden" in done.out
    shown = cli("read", path, "--json").json
    assert (shown["agents"], shown["values"], shown["cautions"]) == (TABLE[0], [[5, "1/3"], [0, 6]], [])
    roles = {"Name": "name", "ID": "ignore", "y": "value", "Load": "load", "Bo": "value", "row 2": "name"}
    assert roles.items() <= shown["roles"].items()


def test_one_refusal_names_everything_and_its_command_works(cli, tmp_path):
    path = tmp_path / "it's.csv"
    path.write_text("Name;x;Ada's\x07 mood;x;y;Budget\nAda;1,234;calm;-1;2;2\nBo;4;glad;6;3;1\n")
    done = cli("allocate", "--json", "--", path)
    causes = " ".join(doubt["cause"] for doubt in done.json["doubts"])
    for words in ("holds no values", "is repeated", "ambiguous", "negative", "a settlement"):
        assert causes.count(words) == 1
    assert shlex.join(done.json["command"]) == done.err.splitlines()[-1].strip()
    assert sorted(chain(*advised(cli, done).json["allocation"].values())) == ["x", "x (2)", "y"]
    with pytest.raises(certify.InputError, match=r"\(5\) .* Together: --"):
        certify.read(path)


def test_no_command_is_given_if_it_would_not_work(cli, tmp_path):
    (tmp_path / "t.csv").write_text("Name,x,x,y\nAda,1,2,3\nBo,4,5,?")
    done = cli("read", tmp_path / "t.csv", "--json")
    assert done.json["command"] is None and "is repeated" in done.err and "'?' is not a number" in done.err


@pytest.mark.parametrize("big", [1, F(1, 4), 2**62, F(10**60, 10**51 + 1)])
def test_negative_values(big):
    text = f"agent,x,y,z\na,-{big},{big},0\nb,2,3,conflict\nc,-1,conflict,4"
    assert read(text, negative="zero").rows == [[0, big, 0], [2, 3, 0], [0, 0, 4]]
    assert read(text, negative="shift").rows == [[0, 2 * big, big], [2, 3, 0], [0, 0, 5]]
    assert read(text, negative="forbid").rules.forbidden == ({0}, {2}, {0, 1})
    assert read("Item,a,b\nx,-1,2\ny,1,3", negative="shift").rows == [[0, 2], [2, 3]]
    assert "as are 1 more" in refusal(text)


@pytest.mark.parametrize(
    ("name", "cells"), [("Top", [960, 1400, 85]), ("Total", [1860, 2500, 135]), ("Price", [9, 8, 7])]
)
def test_a_dictionary_is_doubted_and_never_changed(name, cells):
    rows = {"Ada": [900, 1400, 50], "Bo": [960, 1100, 85], name: cells}
    source = {agent: dict(zip(("Sled", "Urn", "Hat"), row, strict=True)) for agent, row in rows.items()}
    assert read(source).agents == list(rows) and read(source).doubted(f"--ignore '{name}'")
    frame, text = pd.DataFrame(source).T, pd.DataFrame(source).T.to_csv()
    assert (read(frame).table, read(frame).doubts) == (read(text).table, read(text).doubts)


@pytest.mark.parametrize("options", [{}, {"exact": False}, {"pairs": True}, {"pairs": True, "exact": False}])
@pytest.mark.filterwarnings("ignore:the allocation")
def test_a_frame_goes_back_into_audit(options):
    values = {1: {"x; y": 0.5, 7: 3, "z": 1}, "b": {"x; y": 4, 7: 1, "z": 2}, "c": {"x; y": 0, 7: 0, "z": 0}}
    result = certify.allocate(values, copies={7: 2}, load={"c": 0})
    frame = result.to_frame(**options)
    assert certify.audit(values, frame, copies={7: 2}, load={"c": 0}).allocation == result.allocation
    assert (frame["value"].dtype == float) == ("exact" in options)
    if "pairs" in options:
        assert frame.to_numpy().tolist() == [
            [agent, good, values[agent][good]] for agent, goods in result.allocation.items() for good in goods
        ]


def test_honest_tables_seldom_raise_an_alarm():
    alarms = [alarm(text) for kind in KINDS for text in honest_tables(kind, 60)]
    assert sum(map(bool, alarms)) < len(alarms) / 100
