"""Rules from options, JSON keys and tables; pieces; and allocations under both."""

import json
from dataclasses import replace
from fractions import Fraction as F

import pandas as pd
import pytest

from certify.checker import limits
from certify.checker.rules import Rules, no_rules
from certify.formats.allocations.export import allocation_csv
from certify.formats.allocations.sources import handed_bytes
from certify.formats.load import load_allocation, load_instance
from certify.formats.options import ReadOptions, ignore
from certify.model.errors import InputError
from tests.formats.support import read, refusal
from tests.formats.test_ordinary import FILES

VALUES = {"Ada": {"x": 5, "y": 3, "z": 1}, "Bo": {"x": 4, "y": 6, "z": 2}}
TABLE = (["Ada", "Bo"], ["x", "y", "z"], [[5, 3, 1], [4, 6, 2]])
PLAIN = "agent,x,y,z\nAda,5,3,1\nBo,4,6,2"
FREE = no_rules(2, 3)
ALL = Rules(((0, 2), (1, 2), (0, 1)), ((0, 2), (1, 3)), (set(), {2}), ((0, 1),), ({2}, set()))
KEYS = {
    "item_capacities": {"x": 2, "y": [1, 2]},
    "agent_capacities": {"Ada": 2, "Bo": "1-3"},
    "agent_conflicts": {"Bo": ["z"]},
    "item_conflicts": {"x": ["y", "x"], "y": ["x"]},
    "promised": {"Ada": ["z"]},
}
BY_ROW = (
    "Student,x,y,z,Load (min),Load (max),Conflicts\nAda,5,3,1,,2,\nBo,4,6,2,1,any,z\n"
    "Seats,2,1-2,,,,\nClashes with,y,,,,,\nPromised to,,,ADA,,,"
)
BY_COLUMN = (
    "Course,Max students,Promised to,Conflicts,Ada,Bo\n"
    "x,2,-,y,5,4\ny,1 to 2,,,3,6\nz,1,Ada,Bo,1,2\nLoad,,,,2,1+"
)


@pytest.mark.parametrize(
    ("source", "options"),
    [
        ({"valuations": VALUES, **KEYS}, {}),
        (VALUES | KEYS, {}),
        (json.dumps({"valuations": VALUES, **KEYS, "agent_entitlements": {"Ada": 2, "Bo": 2}}), {}),
        (PLAIN, {"rules": KEYS}),
        (BY_ROW, {}),
        (BY_COLUMN, {}),
        (BY_COLUMN, {"transpose": True}),
    ],
)
def test_every_source_gives_the_same_rules(source, options):
    result = read(source, **options)
    assert (result.table, result.rules, result.doubts) == (TABLE, ALL, [])


def test_a_file_of_rules_and_a_data_frame(tmp_path):
    (tmp_path / "r.json").write_text(json.dumps(KEYS))
    (tmp_path / "t.csv").write_text(BY_ROW)
    assert read(PLAIN, rules=tmp_path / "r.json").rules == ALL
    assert read(pd.read_csv(tmp_path / "t.csv")).rules == ALL
    assert read(pd.read_csv(tmp_path / "t.csv", index_col=0)).rules == ALL
    assert "--rules" in refusal(PLAIN, rules=tmp_path / "t.csv")


def test_fairpyx_counts_from_zero():
    rules = {"item_capacities": [2, [1, 2], 1], "agent_capacities": [2, "1-3"], "agent_conflicts": [[], [2]]}
    rules |= {"item_conflicts": {0: {1}}, "promised": {"0": [2]}}
    assert read({"valuations": TABLE[2], **rules}).rules == ALL


def test_rules_beside_a_long_table():
    text = "student,course,points,seats,capacity,conflict\nAda,x,5,2,1,no\nAda,y,3,1,1,no\nBo,x,4,2,2,yes"
    assert read(text).rules == Rules(((0, 2), (0, 1)), ((0, 1), (0, 2)), (set(), {0}), (), (set(), set()))
    assert "another number is already given" in refusal(text.replace("4,2", "4,3"))
    assert "--role capacity=load" in refusal("agent,good,value,capacity\na,x,1,2\na,y,1,2")


@pytest.mark.parametrize(
    ("given", "span"), [(2, (0, 2)), ("2", (0, 2)), ("2-2", (2, 2)), ((1, 2), (1, 2)), ([0, 0], (0, 0))]
)
def test_natural_types(given, span):
    assert read(PLAIN, copies=given).rules == replace(FREE, copies=(span,) * 3)
    assert read(PLAIN, load={"Bo": given}).rules == replace(FREE, loads=((0, 3), span))


def test_what_binds_nothing_is_no_rule():
    assert (
        read(PLAIN, copies=1, load=3, forbid=["conflict", "unlisted"], rules={"promised": {}}).rules is None
    )
    assert read(PLAIN, load=2).rules is not None


def test_rules_that_cannot_be_met_are_read():
    assert read(PLAIN, copies="5-5", load="9+").rules == replace(
        FREE, copies=((5, 5),) * 3, loads=((9, 9),) * 2
    )


def test_options_beat_the_rules_file_which_beats_the_instance():
    rules = {"item_capacities": {"x": 7, "y": 8}, "agent_conflicts": {"Bo": ["y"]}}
    result = read(VALUES | KEYS, rules=rules, copies={"y": 9})
    assert result.rules == replace(ALL, copies=((0, 7), (0, 9), (0, 1)), forbidden=(set(), {1, 2}))
    assert result.told("--copies replaces") and result.told("--rules: item_capacities replaces")


def test_no_rules_drops_only_those_of_the_instance():
    assert read(VALUES | KEYS | {"item_weights": [9]}, no_rules=True).rules is None
    assert read(VALUES | KEYS, no_rules=True, load=1).rules == replace(FREE, loads=((0, 1),) * 2)
    result = read(PLAIN + "\nSeats,2,2,2", no_rules=True)
    assert result.rules is None and result.agents[-1] == "Seats" and result.doubted("not applied")
    assert read(FILES / "conflict_avoidable.csv", scores="yes=1,no=0,conflict=0", no_rules=True).rules is None


def test_a_rule_goes_with_a_line_that_is_left_out():
    assert read(VALUES | KEYS, ignore="z").rules.forbidden == (set(), set())
    assert read("agent,x,Notes\na,1,ok\nSeats,2,ask").rules.copies == ((0, 2),)
    assert read("agent,x,y,Total\na,1,2,3\nb,2,5,7\nSeats,2,2,4").rules.copies == ((0, 2),) * 2


CATEGORIES = (FILES / "conflict_unlisted.cat").read_text()


@pytest.mark.parametrize(
    ("source", "options", "forbidden"),
    [
        (PLAIN.replace("6", "Conflict"), {}, [[], [1]]),
        (PLAIN.replace("6", "-1"), {"forbid": "-1"}, [[], [1]]),
        (PLAIN.replace("6", "0"), {"forbid": 0}, [[], [1]]),
        (PLAIN.replace("6", ""), {"forbid": "unlisted"}, [[], [1]]),
        ("Ada,x,conflict\nAda,y,3\nBo,x,1", {}, [[0], []]),
        ("Item,Ada,Bo\nx,1,2\ny,3,conflict", {}, [[], [1]]),
        ("agent,good,rank\na,x,1\na,y,conflict\nb,y,1", {"forbid": "unlisted"}, [[1], [0]]),
        ({"a": {"x": 0, "y": 1}, "b": {"y": 0}}, {"forbid": "unlisted"}, [[], [0]]),
        (VALUES, {"forbid": {"Bo": ["y"]}}, [[], [1]]),
        (FILES / "conflict_avoidable.csv", {"scores": "yes=1,no=0"}, [[2], []]),
        (FILES / "conflict_avoidable.csv", {"scores": "yes=1", "forbid": "no"}, [[2], [2]]),
        (CATEGORIES, {"forbid": "unlisted"}, [[4], []]),
        (CATEGORIES, {"forbid": ["NO"], "scores": "yes=1"}, [[2, 3], [0, 1, 4]]),
        (CATEGORIES.replace(": No", ": Conflict"), {}, [[2, 3], [0, 1, 4]]),
        ("# DATA TYPE: soi\n# NUMBER ALTERNATIVES: 3\n2: 3,1", {"forbid": "unlisted"}, [[1], [1]]),
    ],
)
def test_forbidden_pairs(source, options, forbidden):
    assert [sorted(goods) for goods in read(source, **options).rules.forbidden] == forbidden


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (
            {"rules": {"agent_conflicts": {"Adda": []}}},
            "unknown agent 'Adda'; the nearest known name is 'Ada'",
        ),
        ({"rules": {"item_conflicts": {"x": ["w"]}}}, "item_conflicts, 'x': unknown good 'w'"),
        ({"rules": {"item_capacities": [1] * 4}}, "more entries than goods"),
        ({"rules": {"promised": "x"}}, "expected {agent: [goods]}"),
        ({"rules": {"item_capacity": 2}}, "the known rules are"),
        ({"rules": {"item_categories": {"x": "A"}}}, "expected {category: number}"),
        ({"rules": {"item_weights": {"x": 2}}}, "without agent_target_weights"),
        ({"rules": {"agent_entitlements": [1, 0]}}, "entry 2: '0' must be above 0"),
        ({"rules": [1]}, "expected an object"),
        ({"copies": "3-2"}, "the least, 3, is above the most, 2"),
        *(({"load": bad}, "neither a whole number nor a range") for bad in (-1, 1.5, True, "", (1, 2, 3))),
        ({"copies": limits.COPIES + 1}, "the limit is 1,000,000"),
        ({"copies": 10**5000}, "the limit is 1,000,000"),
        ({"forbid": "conflcit"}, "no cell or category says 'conflcit'; the nearest word is 'conflict'"),
        ({"divisible": "w"}, "--divisible: unknown good 'w'"),
        ({"divisible": "x:0"}, "only into 1 to 10,000"),
        ({"divisible": {"x": limits.PIECES + 1}}, "only into 1 to 10,000"),
        ({"divisible": "x:many"}, "not a whole number"),
        ({"divisible": ["x:2", "x:3"]}, "another number"),
        ({"divisible": ["x:2000", "y:2000"], "rules": {"item_conflicts": {"x": ["y"]}}}, "too many clashes"),
    ],
    ids=lambda given: given if isinstance(given, str) else "",
)
def test_a_rule_is_never_quietly_missed(options, words):
    assert words in refusal(PLAIN, **options)


def test_an_instance_with_a_rule_that_cannot_be_applied():
    assert "--no-rules" in refusal({"valuations": VALUES, "capacities": {"x": 2}})
    assert "known rules" in refusal(VALUES | {"agent_budgets": {"Ada": 9}})
    assert "the row 'Promised to', 'x': unknown agent 'Cy'" in refusal(PLAIN + "\nPromised to,Cy,,")
    assert read({"promised": {"x": 1}, "agent_7": {"x": 2}}).agents == ["promised", "agent_7"]


def test_options_cannot_reach_an_instance_that_is_read():
    instance = load_instance(VALUES)
    assert load_instance(instance) is instance
    assert "'load' cannot apply" in refusal(instance, load=1)


@pytest.mark.parametrize("big", [1, 2**61, F(10**30, 7)])
def test_pieces_are_exactly_equal(big):
    result = read({"a": {"x": big, "t:1": 1}, "b": {"x": 2, "t:1": 0.5}}, divisible=["x:3", "t:1"])
    assert result.goods[:5] == ["x#1", "x#2", "x#3", "t:1#1", "t:1#2"]
    assert result.rows == [[F(big, 3)] * 3 + [F(1, 100)] * 100, [F(2, 3)] * 3 + [F(1, 200)] * 100]
    assert (result.pieces, result.rules) == ({"x": 3, "t:1": 100}, None)


def test_pieces_inherit_the_rules_of_their_good():
    result = read(VALUES | KEYS, divisible={"x": 2, "z": 2})
    copies = ((0, 2), (0, 2), (1, 2), (0, 1), (0, 1))
    assert result.rules == Rules(copies, ALL.loads, (set(), {3, 4}), ((0, 2), (1, 2)), ({3, 4}, set()))
    assert result.doubted("a load counts each piece of 'x', 'z'")
    assert read(PLAIN, divisible="x", copies=2).doubts == []
    assert "there is a good 'x#2'" in refusal({"a": {"x": 1, "x#2": 1}}, divisible="x")


def test_a_family_needs_no_json():
    result = read(
        "Item,Price,Promised to,Divisible,Qty\nCash,90,,3,\nRing,60,Bo,,\nChair,5,,no,2", between="Ada,Bo"
    )
    assert result.goods == ["Cash#1", "Cash#2", "Cash#3", "Ring", "Chair#1", "Chair#2"]
    assert (result.rows[0], result.pieces) == ([30, 30, 30, 60, 5, 5], {"Cash": 3})
    assert result.rules == replace(no_rules(2, 6), promised=(set(), {3}))


def test_a_certificate_brings_its_rules_and_pieces():
    instance = {"agents": ["a"], "goods": ["c#1", "c#2"], "values": [[1, 1]]}
    rules = {"copies": [[0, 1], [1, 2]], "loads": [[0, 1]], "clashes": [["c#1", "c#2"]]}
    rules |= {"forbidden": {"a": ["c#1"]}, "promised": {"a": ["c#2"]}}
    certificate = {"claim": {}, "instance": instance, "rules": rules, "pieces": {"c": 2}}
    result = read(certificate)
    assert (result.rules, result.pieces) == (
        Rules(((0, 1), (1, 2)), ((0, 1),), ({0},), ((0, 1),), ({1},)),
        {"c": 2},
    )
    assert read(certificate, no_rules=True).rules is None
    assert "cannot be read" in refusal(certificate | {"rules": {}})


def allocation(source, **options):
    instance = load_instance(VALUES, ReadOptions(**options))
    if isinstance(source, str):
        bundles = handed_bytes(source.encode(), "", instance, ReadOptions(), ignore).bundles
    else:
        bundles = load_allocation(source, instance)
    again = handed_bytes(allocation_csv(instance, bundles), "csv", instance, ReadOptions(), ignore).bundles
    assert again == bundles
    return [[instance.goods[good] for good in bundle] for bundle in bundles]


@pytest.mark.parametrize(
    "source",
    [
        {"Ada": ["x", "y", "x"], "Bo": ["x"]},
        {"x": ["Ada", "Bo", "Ada"], "y": ["Ada"], "z": []},
        "agent,good\nAda,x\nAda,x\nAda,y\nBo,x",
        "x,Ada,Bo,Ada\ny,Ada\nz",
    ],
)
def test_under_rules_the_audit_judges_a_repeated_good(source):
    assert allocation(source, load=1) == [["x", "x", "y"], ["x"]]
    with pytest.raises(InputError, match="given twice"):
        allocation(source)


@pytest.mark.parametrize(
    "source",
    [
        {"Ada": ["75% of x", "y"], "Bo": ["x#1"]},
        {"Bo": ["x (1/4)"], "Ada": ["x: 75%", "y"]},
        "Bo,25% of x\nAda,3/4 of x; y",
        "agent,x,y\nBo,0.25,0\nAda,75%,1",
    ],
)
def test_parts_of_a_cut_good(source):
    assert allocation(source, divisible="x:4") == [["x#2", "x#3", "x#4", "y"], ["x#1"]]


def test_wholes_rounded_parts_and_wrong_parts():
    assert allocation({"Ada": ["x"], "Bo": []}, divisible="x:2") == [["x#1", "x#2"], []]
    assert allocation({"Ada": ["33.3% of x"], "Bo": ["66.6% of x"]}, divisible="x:3") == [
        ["x#1"],
        ["x#2", "x#3"],
    ]
    assert allocation({"Ada": ["x"], "Bo": ["50% of x"]}, divisible="x:2", load=9, copies=2)[1] == ["x#1"]
    for part, words in [("37.5%", "a multiple of 8"), ("101%", "more than all"), ("51%", "given twice")]:
        with pytest.raises(InputError, match=words):
            allocation({"Ada": ["50% of x"], "Bo": [f"{part} of x"]}, divisible="x")


@pytest.mark.parametrize("source", [PLAIN, VALUES])
def test_values_in_place_of_an_allocation_are_named(source):
    with pytest.raises(InputError, match="audit takes the values first"):
        allocation(source)
