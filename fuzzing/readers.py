"""Coverage-guided fuzzing of the readers of instances and allocations.

    python -m pip install atheris
    python -m fuzzing.readers CORPUS_FOLDER -max_total_time=300

The first three bytes of an input choose the reader and its options; the rest is the file. Any exception
but InputError is a finding, and so is a result that breaks what `exercise` requires of it.
tests/formats/test_fuzz.py runs the same function under seeded Hypothesis.
"""

import random
import re
import sys
from pathlib import Path

OPTIONS = (
    *[{}] * 5,
    {"transpose": True},
    {"scores": "5,3,1"},
    {"scores": "yes=2,no=0"},
    *({"layout": layout} for layout in ("wide", "long", "choices")),
    *({"names": names} for names in ("both", "agents", "goods", "none")),
    *({"totals": totals} for totals in ("drop", "keep")),
    *({"decimal": mark} for mark in ("point", "comma")),
    *({"delimiter": delimiter} for delimiter in ("space", "]")),
    {"encoding": "cp1251"},
    {"sheet": "1"},
    {"transpose": False},
    *({"ignore": name} for name in ("x", "a", "agent")),
    {"keep": "Seats"},
    {"between": "a,b"},
    {"copies": "1-2", "load": 2},
    {"forbid": "unlisted"},
    {"divisible": "x:3"},
    {"no_rules": True},
    *({"negative": way} for way in ("zero", "forbid", "shift")),
    *({"role": f"x={role}"} for role in ("name", "good", "choice", "load", "copies", "conflict", "group")),
    *({"role": role} for role in ("row 1=ignore", "row 2=name", "column 2=name", "column 3=value")),
    {"cells": "stored"},
    {"chores": True},
    {"payments": True},
    {"payments": True, "divisible": "x", "load": 1, "budget": "a=2", "received": "b=1"},
    {"entitlement": "a=2"},
    *({"quota": quota} for quota in ("x=1", "a=1-2.5", "x,y=1+ total", "x:1=1")),
    *({"role": f"y={role}"} for role in ("entitlement", "budget", "received", "size", "quota", "min-quota")),
)
KINDS = ("", "csv", "json", "soi", "instance", "xlsx", "ods", "allocation")
"""An extension. For xlsx and ods the input is the XML of the rows, since mutated zip data is just damaged."""

_CELL = '<table:table-cell office:value-type="float" office:value="1" table:number-columns-repeated="2"/>'
SEEDS = {
    "": [
        "agent,x,y,z\na,1,2.5,3\nb,4,5,6\nTotal,5,7.5,9\n",
        'sep=;\nTitle\n\nName;"x;";y;Notes\na;1.234,5 €;;ok\nb;1/3;5%;\n',
        "agent,good,value\na,x,yes\na,y,1e3\nb,x,no\nTotal,,3\n",
        "Student\titem\trank\na\tx\t1\na\ty\t2\n",
        "1 2 3\n4 5 6\n",
        "|who|x|\n|-|-|\n|a|1|\n",
        "2 2\n\n1 2\n3 4\n\n2 1\n",
        "p p_cmax 3 2\n5 4 3 0\n",
        "# DATA TYPE: cat\n# NUMBER ALTERNATIVES: 3\n# NUMBER CATEGORIES: 2\n2: {1,3},2\n",
        "# DATA TYPE: toi\n# NUMBER ALTERNATIVES: 3\n# NUMBER VOTERS: 1\n1: 2,{1,3}\n",
        '{"valuations": {"a": {"x": 0.1}, "b": {"y": "2"}}, "item_capacities": 1}',
        '{"values": {"a": {"x": 1, "y": 2}}, "quotas": [{"each": "agent", "sizes": {"x": 0.5}, "most": 1}]}',
        "Item,Lab,Lab limit,a,b\nx,L,1,3,-2\ny,L,1,4,\nShare,,,1/3,2/3\n",
        '{"agents": ["a"], "goods": ["x", 2], "values": [[1, 2]]}',
        '[{"agent": "a", "good": "x", "value": 1}]',
        '[["agent", "x"], ["a", 1]]',
        '{"valuations": [[1, 2], [3, 4]], "agent_capacities": [1, "1-2"], "item_conflicts": {"0": [1]}}',
        '{"a": {"x": 1, "y": 2}, "agent_conflicts": {"a": ["x"]}, "promised": {"a": "y"}}',
        '[{"name": "a", "Load": 1, "x": 2}, {"name": "b", "Load": null, "x": 3}]',
        "Name,x,y,z,Load,Student ID\na,1,conflict,3,1-2,77\nb,4,5,6,,78\nSeats,2,1,,,\n",
        "Item,Price,Promised to,Quantity,Divisible,Clashes with,a,b\nx,9,a,1,yes,y,1,2\ny,8,,2,,,3,4\n",
        "Item,Price\nx,3\ny,4\nTotal,7\n",
        "Timestamp,Name,Choice 1,Choice 2,Load\n1/2,a,x,y,1\n1/3,b,y,,2\n",
        "StartDate,ResponseId,Q1,Q2\nStart Date,Response ID,Rank - x,Rank - y\n1/2,a,1,2\n1/3,b,2,1\n",
        "ID,First name,Last name,x,y\n1,a,b,1,2\n2,c,d,3,4\n",
        ",x,x,y,y\n,a,b,a,b\na,yes,no,yes,no\nb,no,no,yes,yes\nCount,1,0,2,1\n",
        "Wer,Gern,Geht\na,x;y,z\nb,z,x;y\nc,,y\n",
        "Nr,Wer,Los 1,Los 2\n1,a,4,7\n2,b,7,4\n3,c,4,9\n",
        "Was,Titel,Wer,Mark,Wert\n1,x,a,,-2\n1,x,b,k,\n2,y,a,,3\n2,y,b,,1\n",
        "ID,Name,x,x - Text,y,y - Text\n1,a,2,ok,,no\n2,b,1,ok,2,ok\n",
        "Item,a,b,Top\nx,900,100,900\ny,30,700,700\nz,55,20,55\nDue,75%,25%,\n",
        "agent,good,value,seats,conflict\na,x,1,2,no\nb,x,2,2,yes\nb,y,2,1,no\n",
    ],
    "xlsx": [
        '<row r="1"><c r="A1" t="str"><v>a</v></c><c><f>1</f><v>2.5</v></c><c t="e"><v>#N/A</v></c></row>',
        "<row><c><v>1</v></c></row>",
        '<row hidden="1"><c><v>1</v></c><c><f>1</f><v>-1e-17</v></c></row><row><c/><c><v>2</v></c></row>'
        '<mergeCell ref="A1:A2"/><col hidden="1" min="1" max="2"/>',
    ],
    "ods": [f'<table:table-row table:number-rows-repeated="2">{_CELL}</table:table-row>'],
    "allocation": [
        "agent,good\na,x\n1,\n",
        'Title\na,"x; 1"\nb,y',
        "agent,x,y,Total\na,1,0,1\nb,0,x,1",
        "a,b\nx,y",
        "item,owner,value\nx,a,3\ny,,",
        '{"allocation": {"a": ["x", 1], "b": "y"}}',
        '[{"agent": "a", "goods": ["x"]}]',
        '[["x"], [], [1]]',
    ],
}


PIECES = (
    *',;\t\n "{}[]:#-./01|%$é\0',
    *(
        "",
        ",,",
        "\n\n",
        "agent",
        "name",
        "good",
        "value",
        "rank",
        "Total",
        "notes",
        "null",
        "[]",
        "{}",
        "yes",
    ),
    *("Seats", "Load", "Item", "Price", "ID", "Share", "conflict", "Promised", "Choice 1", "Average", "2-1"),
    *("x", "a", "1e9", "1e999", "1,234", "0.5", "1/3", str(2**63), str(10**18 - 1)),
)
"""What the readers give a meaning to, and random bytes would rarely spell."""


class Finding(Exception):
    """A reader returned something that it must not."""


def require(holds: bool, what: str) -> None:
    if not holds:
        raise Finding(what)


def seeds() -> list[bytes]:
    return [
        bytes([KINDS.index(kind), 0, 0]) + text.encode() for kind, texts in SEEDS.items() for text in texts
    ]


def edited(content: bytes, edits: list[tuple[int, str]]) -> bytes:
    """`content` with the word or sign at each position replaced."""
    tokens = re.findall(rb"\w+|\W", content) or [b""]
    for at, piece in edits:
        tokens[at % len(tokens)] = piece.encode()
    return b"".join(tokens)


def exercise(data: bytes) -> None:
    """Read one input, and test whatever is accepted."""
    from certify.formats import load
    from certify.formats.allocations.sources import handed_bytes
    from certify.formats.doubts import Unsettled
    from certify.formats.options import ReadOptions, ignore
    from certify.model.errors import InputError
    from certify.model.instance import make_instance
    from tests.formats.support import raw_ods, raw_xlsx

    if len(data) < 3:
        return
    kind, content = KINDS[data[0] % len(KINDS)], data[3:]
    options = ReadOptions(**OPTIONS[data[1] % len(OPTIONS)] | OPTIONS[data[2] % len(OPTIONS)])
    if kind in ("xlsx", "ods"):
        content = (raw_xlsx if kind == "xlsx" else raw_ods)(content.decode(errors="replace"))
    try:
        if kind == "allocation":
            instance = make_instance([[1] * 3] * 3, ["a", "b", "1"], ["x", "y", "1"])
            bundles = handed_bytes(content, "", instance, options, ignore).bundles
            given = [good for bundle in bundles for good in bundle]
            require(len(bundles) == 3 and len(set(given)) == len(given), "the bundles are not disjoint")
            return
        instance = load.instance_from_bytes(content, kind, options, ignore)
    except InputError as error:
        if isinstance(error, Unsettled) and error.advice and kind != "allocation":
            _follow(content, kind, options.answered(error.advice))
        require(
            str(error).isprintable() and len(str(error)) < 20_000, "the message is not one short, plain line"
        )
        _compare_paths(content, kind, options, None)
        return
    if instance.values.size <= 2000 and len(instance.agents) <= 200:
        _compare_paths(content, kind, options, instance)
        _check_instance(instance)


def _follow(content, kind, options) -> None:
    from certify.formats.load import instance_from_bytes
    from certify.formats.options import ignore
    from certify.model.errors import InputError

    try:
        instance_from_bytes(content, kind, options, ignore)
    except InputError as error:
        raise Finding(f"the advice does not work: {error}") from None


def _written(instance) -> dict:
    """The instance as a certificate holds it."""
    from certify.model.exact import encode

    rows = zip(instance.values.tolist(), instance.units, strict=True)
    values = [[encode(value * unit) for value in row] for row, unit in rows]
    return {"agents": list(instance.agents), "goods": list(instance.goods), "values": values}


def _all_of(instance) -> tuple:
    return _written(instance), instance.rules, instance.pieces, instance.cautions


def _compare_paths(content, kind, options, instance) -> None:
    """Without the fast path, the same file gives the same instance, or is refused too."""
    from certify.formats import load
    from certify.formats.options import ignore
    from certify.model.errors import InputError

    if kind not in ("", "csv"):
        return
    fast, load.read_plain = load.read_plain, lambda *_: None
    try:
        general = _all_of(load.instance_from_bytes(content, kind, options, ignore))
    except InputError:
        general = None
    finally:
        load.read_plain = fast
    require(general == (instance and _all_of(instance)), "the fast and the general path differ")


def _check_instance(instance) -> None:
    """The checker reads the same numbers, and an exported allocation reads back."""
    from certify.certificate.build import encode_rules
    from certify.checker.instance import read_instance
    from certify.checker.rules import read_pieces, read_rules
    from certify.formats.allocations.export import allocation_csv
    from certify.formats.allocations.sources import handed_bytes
    from certify.formats.options import ReadOptions, ignore

    checked = read_instance(_written(instance))
    require(checked.rows == instance.values.tolist(), "the checker finds other values")
    require(checked.units == list(instance.units), "the checker finds other units")
    read_pieces(checked, dict(instance.pieces))
    count = len(instance.agents)
    if rules := instance.rules:
        require(read_rules(checked, encode_rules(instance, rules)) == rules, "the checker finds other rules")
        require(all(0 <= least <= most for least, most in rules.copies + rules.loads), "a range is empty")
    bundles = tuple(tuple(range(agent, len(instance.goods), count)) for agent in range(count))
    back = handed_bytes(allocation_csv(instance, bundles), "csv", instance, ReadOptions(), ignore).bundles
    require(back == bundles, "the exported allocation reads back differently")


def main() -> None:
    import atheris

    with atheris.instrument_imports(include=["certify.formats"]):
        pass

    def mutate(data: bytes, size: int, seed: int) -> bytes:
        draw = random.Random(seed)
        if draw.random() < 0.4:
            return atheris.Mutate(data, size)
        head = data[:3] if draw.random() < 0.8 else data[:1] + draw.randbytes(2)
        return (head + edited(data[3:], [(draw.randrange(400), draw.choice(PIECES))]))[:size]

    corpus = Path(sys.argv[1])
    corpus.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(seeds()):
        (corpus / f"seed{number}").write_bytes(seed)
    atheris.Setup(
        [sys.argv[0], "-max_len=400", "-timeout=60", f"-artifact_prefix={corpus}-", *sys.argv[1:]],
        exercise,
        custom_mutator=mutate,
    )
    atheris.Fuzz()


if __name__ == "__main__":
    main()
