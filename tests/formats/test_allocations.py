import csv
import io
import json
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from certify.formats.allocations.export import allocation_csv
from certify.formats.allocations.sources import handed_bytes
from certify.formats.load import load_allocation
from certify.formats.options import ReadOptions
from certify.model.errors import InputError
from certify.model.instance import make_instance
from tests.formats.support import ods, xlsx


def named(agents, goods):
    return make_instance([[1] * len(goods) for _ in agents], agents, goods)


ESTATE = named(["Ann", "Bob Lee", "Zoë"], ["house", "red car", "piano", "boat"])
NUMBERED = named([1, 2], [1, 2, 3])
BUNDLES = ((0, 2), (1,), ())
MAPPING = {"Ann": ["piano", "house"], "Bob Lee": ["red car"], "Zoë": []}
LONG = "agent,good\nAnn,house\nBob Lee,red car\nAnn,piano\nZoë,\n"
CELLS = [line.split(",") for line in LONG.splitlines()]
MATRIX = "agent,house,red car,piano,boat\nAnn,1,0,1,0\nBob Lee,0,1,0,0\nZoë,0,0,0,0\n"


def read(source, instance=ESTATE, notices=None, **options):
    tell = ([] if notices is None else notices).append
    if isinstance(source, str | bytes):
        data = source.encode() if isinstance(source, str) else source
        return handed_bytes(data, "", instance, ReadOptions(**options), tell).bundles
    return load_allocation(source, instance, ReadOptions(**options), tell)


FORMS = {
    "long": LONG,
    "no header": LONG.removeprefix("agent,good\n"),
    "other header": LONG.replace("agent,good", "Erbe,Gegenstand"),
    "title": "Who gets what, final\n\n" + LONG,
    "excel": ("sep=;\n" + LONG.replace(",", ";")).replace("\n", "\r\n").encode("utf-16"),
    "cp1252": LONG.encode("cp1252"),
    "decomposed and spaced": LONG.replace("ë", "e\u0308").replace("Bob Lee", " Bob  Lee "),
    "a row per agent": "Ann,house,piano\nBob Lee,red car\nZoë",
    "a row per agent, headed": "agent\tgood 1\tgood 2\nAnn\thouse\tpiano\nBob Lee\tred car\t",
    "lists in cells": "agent,goods,value\nAnn,house; piano,7\nBob Lee,red car,3\nTotal,,10",
    "lists with commas": 'Ann,"house, piano"\nBob Lee,red car',
    "python lists": "name,bundle\nAnn,\"['house', 'piano']\"\nBob Lee,['red car']\nZoë,[]",
    "colons": "Ann: house, piano\nBob Lee: red car\nZoë:",
    "by good": "house,Ann\nred car,Bob Lee\npiano,Ann\nboat,",
    "by good, headed": "item,owner\nhouse,Ann\nred car,Bob Lee\npiano,Ann\nboat,",
    "by column": "Ann,Bob Lee,Zoë\nhouse,red car,\npiano,,",
    "matrix": MATRIX,
    "matrix with totals": MATRIX + "Total,1,1,1,0",
    "matrix, names last": "house,red car,piano,agent,notes\n1.00,0,1E+00,Ann,ok\n0,1,0,Bob Lee,",
    "ticks, turned": ",Ann,Bob Lee,Zoë\nhouse,x,,\nred car,,X,\npiano,x,,",
    "json": json.dumps(MAPPING),
    "json output": json.dumps({"allocation": MAPPING, "ratio": 1}),
    "json by good": '{"house": "Ann", "piano": "Ann", "red car": "Bob Lee", "boat": null}',
    "json lists": json.dumps(list(MAPPING.values())),
    "json records": json.dumps([{"agent": agent, "goods": goods} for agent, goods in MAPPING.items()]),
    "xlsx": xlsx(Values=[["agent", "house"], ["Ann", 50]], Result=CELLS),
    "ods": ods(S=CELLS),
    "mapping": {"Ann": {"house", "piano"}, "Bob Lee": "red car"},
    "result": SimpleNamespace(allocation=MAPPING),
    "frame": pd.read_csv(io.StringIO(LONG)),
    "matrix frame": pd.read_csv(io.StringIO(MATRIX), index_col=0),
}


@pytest.mark.parametrize("form", FORMS)
def test_forms(form):
    assert read(FORMS[form]) == BUNDLES


@pytest.mark.parametrize(
    "source",
    [
        {1: [2], "2": np.array([1, 3])},
        '{"1": [2], "2": [1, 3]}',
        "1,2\n2,1,3",
        "good,agent\n2,1\n1,2\n3,2",
        "agent,1,2,3\n1,0,1,0\n2,1,0,1",
        "good,1,2\n1,0,1\n2,1,0\n3,0,1",
    ],
)
def test_agents_and_goods_with_the_same_numbers(source):
    assert read(source, NUMBERED) == ((1,), (0, 2))


def test_transpose_settles_only_a_table_that_reads_both_ways():
    square = named([1, 2, 3], [1, 2, 3])
    assert read("1,2\n2,3\n3,1", square) == ((1,), (2,), (0,))
    assert read("1,2\n2,3\n3,1", square, transpose=True) == ((2,), (0,), (1,))
    assert read(LONG, transpose=True, encoding="cp1250", delimiter=";", sheet="Values") == BUNDLES


def test_numbers_are_positions_only_where_there_are_no_names():
    unnamed = make_instance([[1, 1, 1], [1, 1, 1]])
    assert read({0: [2], 1: [1]}, unnamed) == read([[2], [1]], unnamed) == ((2,), (1,))
    assert read('{"0": [2], "1": [0]}', unnamed) == ((2,), (0,))
    with pytest.raises(InputError, match="unknown good '2'; the nearest known name is 'g2'"):
        read("[[2], [1]]", unnamed)
    with pytest.raises(InputError, match="unknown good '0'"):
        read({"Ann": [0]})


def test_an_agent_who_is_left_out_is_told():
    notices = []
    assert read({"Ann": ["boat"]}, notices=notices) == ((3,), (), ())
    assert notices == ["the allocation: agents who are not listed get nothing: 'Bob Lee', 'Zoë'"]


def test_sheet_chooses_between_two_allocations():
    data = xlsx(A=[["Ann", "boat"]], B=CELLS)
    assert read(data, sheet="B") == BUNDLES
    with pytest.raises(InputError, match="--sheet"):
        read(data)


@pytest.mark.parametrize(
    ("source", "words"),
    [
        (LONG + "Zoë,house", "row 6: the good 'house' is given twice: to 'Ann' (row 2) and to 'Zoë'"),
        ({"Ann": ["boat", "boat"]}, "'boat' is given twice"),
        (MATRIX.replace("Zoë,0", "Zoë,1"), "'house' is given twice"),
        (LONG.replace("piano", "paino"), "row 4: unknown good 'paino'; the nearest known name is 'piano'"),
        ("Anm,hous\nZoë,boat", "row 1: unknown agent 'Anm'; the nearest known name is 'Ann'"),
        ("Xavier,boat\nZoë,house", "row 1: unknown agent 'Xavier'"),
        ("Xavier,boat\nZoë,", "row 1: unknown agent 'Xavier'"),
        ("owner,boat\nZoë,house", "row 1: unknown agent 'owner'"),
        ("Ann,house; paino", "unknown good 'paino'"),
        ({"ann": []}, "unknown agent 'ann'; the nearest known name is 'Ann'"),
        ("agent,HOUSE,BOAT\nAnn,1,0", "unknown good 'HOUSE'; the nearest known name is 'house'"),
        (MATRIX.replace("boat", "baot"), "unknown good 'baot'"),
        (MATRIX.replace("Ann,1", "Ann,0.5"), "row 2, under 'house': '0.5' is neither 0 nor 1"),
        (MATRIX.replace("Ann,1,0,1,0", "Ann,1,1"), "row 2: ragged row"),
        ("agent,good\n,boat", "row 2: the agent has no name"),
        ('{"Ann": ["boat"], "Ann": []}', "'Ann' is repeated"),
        ('{"Ann": {"boat": 0.5}}', "not a mapping"),
        ('{"Ann": [["boat"]]}', "cannot be a name"),
        ('[["boat"]]', "each of the 3 agents"),
        ("", "empty"),
        (5, "an allocation is"),
    ],
)
def test_errors(source, words):
    with pytest.raises(InputError) as caught:
        read(source)
    assert words in str(caught.value)


def test_the_export_is_plain_for_plain_names():
    assert allocation_csv(ESTATE, BUNDLES).decode("utf-8-sig") == (
        "agent,good\nAnn,house\nAnn,piano\nBob Lee,red car\nZoë,\n"
    )


AWKWARD = [
    "=1+1",
    "'=1+1",
    "@a",
    "-",
    "[]",
    "<b>",
    "\x1b[2J",
    "\\x1b[2J",
    "a,b",
    "a",
    "b",
    '"',
    "agent",
    "good",
]
NAMES = st.sampled_from([*AWKWARD, "Total", "```", "a;=1", "1", "0"]) | st.text(
    "a'=\" ,;\n\r\t\\é\ufeff\0", min_size=1, max_size=4
)


@given(
    st.lists(NAMES, min_size=1, max_size=5, unique=True), st.lists(NAMES, max_size=9, unique=True), st.data()
)
def test_the_export_is_harmless_and_reads_back_exactly(agents, goods, data):
    owners = [data.draw(st.integers(-1, len(agents) - 1)) for _ in goods]
    bundles = tuple(tuple(g for g, owner in enumerate(owners) if owner == a) for a in range(len(agents)))
    instance, notices = named(agents, goods), []
    exported = allocation_csv(instance, bundles)
    assert (read(exported, instance, notices), notices) == (bundles, [])
    for delimiter in ",;":
        for line in exported.decode("utf-8-sig").split("\n")[:-1]:
            assert line.isprintable()
            assert not any(
                cell.strip().startswith(tuple("=+-@"))
                for cell in next(csv.reader([line], delimiter=delimiter))
            )
