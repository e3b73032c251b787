"""Text tables as people save them."""

import codecs
import gzip
from fractions import Fraction as F

import pytest

from tests.formats.support import read, refusal

CLEAN = "agent,house,café,car\nZoë,1200.5,3,0\nBob,4,5,7\n"
TABLE = (["Zoë", "Bob"], ["house", "café", "car"], [[F(2401, 2), 3, 0], [4, 5, 7]])
SEMICOLONS = CLEAN.replace(",", ";")

QUIET = {
    "clean": CLEAN,
    "bom": codecs.BOM_UTF8 + CLEAN.encode(),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 big-endian": codecs.BOM_UTF16_BE + CLEAN.encode("utf-16-be"),
    "utf-16 without a mark": CLEAN.encode("utf-16-le"),
    "utf-32": CLEAN.encode("utf-32"),
    "gzip": gzip.compress(CLEAN.encode(), mtime=0),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.rstrip(),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", "   "),
    "semicolons": SEMICOLONS,
    "sep line": "sep=;\n" + SEMICOLONS,
    "decimal comma": SEMICOLONS.replace(".", ","),
    "decimal comma, other corner": SEMICOLONS.replace(".", ",").replace("agent", "Erbe"),
    "thousands points": SEMICOLONS.replace("1200.5", "1.200,50 €"),
    "thousands spaces": SEMICOLONS.replace("1200.5", "1\u202f200,5"),
    "thousands commas": CLEAN.replace("1200.5", '"$1,200.50"'),
    "stray spaces": CLEAN.replace(",", " ,\u00a0 ").replace("\n", " \n "),
    "tabs as padding": CLEAN.replace(",", ",\t").replace("agent", "Erbe"),
    "quotes": '"agent","house", "café" ,"car"\n"Zoë","1200.5",3,0\nBob,4,5,"7"\n',
    "empty rows": "\n\n" + CLEAN.replace("\n", "\n,,,\n  \n"),
    "empty columns": "".join(f",{line.replace(',', ',,')},\n" for line in CLEAN.splitlines()),
    "one trailing comma": CLEAN.replace("7\n", "7,\n"),
    "empty corner": CLEAN.removeprefix("agent"),
    "names last": "house,café,car,agent\n1200.5,3,0,Zoë\n4,5,7,Bob\n",
    "fence": f"```csv\n{CLEAN}```\n",
    "markdown": "| who | house | café | car |\n|---|--:|---|---|\n"
    "| Zoë | 1200.5 | 3 | 0 |\n| Bob | 4 | 5 | 7 |",
    "long": "agent,good,value\nZoë,house,1200.5\nZoë,café,3\nZoë,car,0\nBob,car,7\nBob,house,4\nBob,café,5",
    "long, no header": "Zoë,house,1200.5\nZoë,café,3\nZoë,car,0\nBob,car,7\nBob,house,4\nBob,café,5",
    "long, other words": "Wer;Was;Wert\nZoë;house;1200,5\nZoë;café;3\nZoë;car;0\n"
    "Bob;car;7\nBob;house;4\nBob;café;5",
    "long, reordered": "Points,Item,Student ID\n1200.5,house,Zoë\n3,café,Zoë\n0,car,Zoë\n"
    "7,car,Bob\n4,house,Bob\n5,café,Bob",
}

WITH_NOTICE = {
    "cp1252": (CLEAN.encode("cp1252"), "cp1252"),
    "title": ("The estate\n\n" + CLEAN, "skipped above it: 'The estate'"),
    "padded title": ("The estate,,,\n,,,\n" + CLEAN.replace("agent", "Erbe"), "starts at row 3"),
    "title with commas": ("Estate, March, final, signed\n" + CLEAN, "starts at row 2"),
    "title over semicolons": ("Estate, 2020\nDate:;2020\n" + SEMICOLONS.replace(".", ","), "starts at row 3"),
    "title ending in a year": ("Estate of Mrs Gray, 2020\n" + CLEAN, "starts at row 2"),
    "title that is a heading": ("Heirs\n" + CLEAN, "starts at row 2"),
    "comments": ("# Exported: today\n# by me, for you\n" + CLEAN, "starts at row 3"),
    "two-row header": ("Details,Values,,\n" + CLEAN, "starts at row 2"),
    "empty cell": (CLEAN.replace(",0", ","), "counts as 0, at row 2, column 4 (agent 'Zoë', good 'car')"),
    "totals row": (CLEAN + "Total,1204.5,8,7\n", "the row 'Total' is left out"),
    "nameless totals row": (CLEAN + ",1204.5,8,7\n", "row 4 is left out"),
    "totals column": (
        "agent,house,café,car,Sum\nZoë,1200.5,3,0,1203.5\nBob,4,5,7,16",
        "the column 'Sum' is left out",
    ),
    "both totals": (
        "agent,Total,house,café,car\nZoë,1203.5,1200.5,3,0\nBob,16,4,5,7\nGrand total,,1204.5,8,7",
        "the row 'Grand total' is left out",
    ),
    "row numbers": (",agent,house,café,car\n0,Zoë,1200.5,3,0\n1,Bob,4,5,7", "only numbers the rows"),
    "remarks": (
        "Timestamp,Name,house,café,car,Notes\n1/2 9:00,Zoë,1200.5,3,0,\n1/2 9:05,Bob,4,5,7,ok",
        "'Notes'",
    ),
    "long with a gap": (QUIET["long"].replace("Zoë,car,0\n", ""), "so 0, for agent 'Zoë', good 'car'"),
    "long with a total": (QUIET["long"] + "\nTotal,,1219.5", "totals are left out"),
    "long with a colour": (
        "".join(f"{line},{'red' if at else 'colour'}\n" for at, line in enumerate(QUIET["long"].split("\n"))),
        "'colour' is left out",
    ),
}


@pytest.mark.parametrize("form", QUIET)
def test_a_saved_form_is_read_as_the_clean_one(form):
    result = read(QUIET[form])
    assert (result.table, [text for text in result.notices if "is unknown, so" not in text]) == (TABLE, [])
    assert result.told("higher number is better") == any(
        word in str(QUIET[form]) for word in ("Erbe", "Wert")
    )


@pytest.mark.parametrize("form", WITH_NOTICE)
def test_a_choice_is_told_once(form):
    content, words = WITH_NOTICE[form]
    result = read(content)
    assert result.table == TABLE
    assert result.told(words), result.notices


@pytest.mark.parametrize(
    ("text", "agents", "goods", "rows"),
    [
        ("agent,1,2\n1,5,6\n2,7,8", ["1", "2"], ["1", "2"], [[5, 6], [7, 8]]),
        (",0,1\n0,5,6\n1,7,8", ["0", "1"], ["0", "1"], [[5, 6], [7, 8]]),
        ("agent,g1,g2\na,1,2\nb,1,3", ["a", "b"], ["g1", "g2"], [[1, 2], [1, 3]]),
        (
            "agent,house,paper,points\na,1,2,9\nb,1,3,9",
            ["a", "b"],
            ["house", "paper", "points"],
            [[1, 2, 9], [1, 3, 9]],
        ),
        ("agent,notes,x\nagent,1,2\n# b,3,4", ["agent", "# b"], ["notes", "x"], [[1, 2], [3, 4]]),
        ("agent,nan,a;b\nNA,1,2\nnull,3,4", ["NA", "null"], ["nan", "a;b"], [[1, 2], [3, 4]]),
        ("agent,g\na,1.234\nb,2.500", ["a", "b"], ["g"], [[F(1234, 1000)], [F(5, 2)]]),
        (
            'agent,g\n"Al,1\n"Bo,2\nC"y,3\n"D" E,4',
            ['"Al', '"Bo', 'C"y', '"D" E'],
            ["g"],
            [[1], [2], [3], [4]],
        ),
        ('agent,"a, ""b""\nc"\nx,1', ["x"], ['a, "b"\nc'], [[1]]),
        ("agent,g\na\u2028b,1", ["a\u2028b"], ["g"], [[1]]),
        ("agent\na\nb", ["a", "b"], [], [[], []]),
        ("agent,good,value\n1,7,5\n1,8,6\n2,7,1\n2,8,3", ["1", "2"], ["7", "8"], [[5, 6], [1, 3]]),
    ],
)
def test_any_names_are_read_without_fuss(text, agents, goods, rows):
    result = read(text)
    assert (result.table, result.notices) == ((agents, goods, rows), [])


@pytest.mark.parametrize(
    ("text", "agents", "goods"),
    [
        ("5,1,2\n3,4,9", ["a1", "a2"], ["g1", "g2", "g3"]),
        ("Title\n5 1 2\n3 4 9", ["a1", "a2"], ["g1", "g2", "g3"]),
        ("x,y,z\n5,1,2\n3,4,9", ["a1", "a2"], ["x", "y", "z"]),
        ("Ann,5,1,2\nBob,3,4,9", ["Ann", "Bob"], ["g1", "g2", "g3"]),
        ("Child (A),5,1,2\nChild (B),3,4,9", ["Child (A)", "Child (B)"], ["g1", "g2", "g3"]),
    ],
)
def test_missing_names_are_supplied(text, agents, goods):
    result = read(text)
    assert result.table == (agents, goods, [[5, 1, 2], [3, 4, 9]])
    assert result.told("--names")


@pytest.mark.parametrize(
    ("text", "words", "options", "rows"),
    [
        ('agent,g,h\na,"1,234",5', "--decimal point", {"decimal": "point"}, [[1234, 5]]),
        ("agent;g;h\na;1,234;5", "--decimal comma", {"decimal": "comma"}, [[F(1234, 1000), 5]]),
        ("agent;g;h\na;1.234;5", "--decimal comma", {"decimal": "comma"}, [[1234, 5]]),
        ("agent,g,h\na,€1.234,5", "--decimal comma", {"decimal": "comma"}, [[1234, 5]]),
        ("agent,good,value\na,1,2\nb,3,4", "--layout wide", {"layout": "wide"}, [[1, 2], [3, 4]]),
        ("agent,good,value\na,1,2\nb,3,4", "--layout long", {"layout": "long"}, [[2, 0], [0, 4]]),
        ("agent,x,y\na,1,2\na,3,4", "--layout long", {"layout": "long"}, [[2, 4]]),
        ("1,1,5\n1,2,6\n2,1,7\n2,2,9", "--layout long", {"layout": "long"}, [[5, 6], [7, 9]]),
        ("Erbe,x\n1,5\n2,6\n3,9", "--names", {"names": "both"}, [[5], [6], [9]]),
        ("Ann,1,x,3\nBob,1,2,9", "--names", {"names": "both"}, [[1, 2, 9]]),
        (",7,9\n4,5,6", "--names", {"names": "none"}, [[0, 7, 9], [4, 5, 6]]),
        (
            "agent,x,y,z\na,1,2,7\nb,3,4,7\nTotal,4,6,9",
            "--totals drop",
            {"totals": "drop"},
            [[1, 2, 7], [3, 4, 7]],
        ),
        ("agent,x\na,100.4\nb,100.4\nTotal,201", "--totals drop", {"totals": "drop"}, [[F(502, 5)]] * 2),
        ("agent,x\na,1\nb,3\nTotal,4\nAverage,7", "--totals drop", {"totals": "drop"}, [[1], [3]]),
        ("a,x,3\nb,y,4", "--layout long", {"layout": "long"}, [[3, 0], [0, 4]]),
        ("agent,x,y\na,1,2\nTotal,1,2", "--totals keep", {"totals": "keep"}, [[1, 2], [1, 2]]),
        ("agent,x\nБорис,1".encode("cp1251"), "--encoding", {"encoding": "cp1251"}, [[1]]),
        ("agent,x,y\na,Yes,no\nb,no,yes", "--scores Yes=2,no=0", {"scores": "yes=3,no=0"}, [[3, 0], [0, 3]]),
    ],
)
def test_what_is_ambiguous_names_the_option_that_settles_it(text, words, options, rows):
    assert words in refusal(text)
    assert read(text, **options).rows == rows


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("agent,x,y\na,1,2\n\nb,3,-4", "row 4, column 3 (agent 'b', good 'y'): '-4' is negative"),
        ("agent,x,y\na,NaN,2", "row 2, column 2 (agent 'a', good 'x'): 'NaN' is not a number (NaN)"),
        ("agent,x,y\na,abc,1\nb,def,2", "the column 'x' holds no values: 'abc' is not a number"),
        ("agent,x,y\na,1,TRUE", "is a boolean"),
        ("agent,x,y\na,1,2\nb,3", "row 3 ('b'): ragged row: it has 2 cells, but row 1 has 3"),
        ("agent,x,y\na,1,2,3\nb,3,4,5", "row 2 ('a'): ragged row: it has 4 cells"),
        ("agent,x,y\na\nb,3,4", "row 2 ('a'): ragged"),
        ("agent,x,y\na,abc\nb,3,4", "row 2 ('a'): ragged"),
        ("agent,x\na,1,2\nb,3,4", "row 2 ('a'): ragged"),
        ("agent,x\na,1\na ,2", "the row 'a' is repeated at row 3; the first is at row 2"),
        (
            "agent,x,y,x\na,1,2,9",
            "the column 'x' is repeated at column 4; the first is at column 2",
        ),
        ("agent,x,,z\na,1,2,9", "row 1, column 3: the good has no name"),
        ("agent,x\n,1\nb,2", "row 2, column 1: the agent has no name"),
        ("agent,good,value\na,x,1\na,x,2", "row 3, column 3: the value of 'x' to 'a' is repeated"),
        ("agent,good,value\na,x,1\n,y,2", "row 3, column 1: the agent has no name"),
        ("agent,good,value\na,x,1\na,y,-2", "row 3, column 3 (agent 'a', good 'y'): '-2' is negative"),
        ("agent;x;y\na;1,5;2.5", "'1,5' has a decimal comma, but '2.5' at row 2, column 3"),
        ("1,2,3\n4,x,6\n7,8,9", "row 2, column 2 (agent 'a2', good 'g2'): 'x' is not a number"),
        ("1,2,3\nx,5,6\n7,8,9", "cannot tell names from values in the first column"),
        ("x,2,3\n4,5,6", "row 1, column 1: 'x' is not a number"),
        ("agent,x,y\n", "no agents"),
        ("agent,good,value\n", "no agents"),
        (" \n", "no agents"),
        (",,\n,,", "no agents"),
        ("agent,é\n".encode() + b"Zo\xeb,1", "line 2: the text is not valid utf-8"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(200)), "is not a text file"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:-9], "damaged gzip"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "save it as xlsx"),
    ],
)
def test_an_error_names_the_place_and_the_cause(text, words):
    assert words in refusal(text)


@pytest.mark.parametrize(
    ("last", "words"),
    [("Total,9,1", "does not total the others"), ("Cy,4,17", "equals the sum of the others")],
)
def test_a_name_alone_or_a_sum_alone_makes_no_total(last, words):
    text = f"agent,x,y\na,1,2\nb,3,15\n{last}"
    kept, turned = read(text), read(text, transpose=True)
    assert len(kept.agents) == len(turned.goods) == 3
    assert kept.doubted(words) and kept.doubted("read as an agent") and turned.doubted("read as a good")
    assert read(text, totals="drop").agents == ["a", "b"]
    assert read(text, totals="keep").doubts == []


def test_totals_are_summed_beyond_64_bits():
    big = 2**62
    assert read(f"agent,x\na,{big}\nb,{big}\nTotal,{2 * big}").agents == ["a", "b"]


def test_transpose_swaps_agents_and_goods_also_in_messages():
    assert read("item,Zoë,Bob\nhouse,1200.5,4\ncafé,3,5\ncar,0,7", transpose=True).table == TABLE
    assert "row 2, column 3 (agent 'B', good 'x')" in refusal("item,A,B\nx,1,-1", transpose=True)
    assert read("A,B\n5,7", transpose=True, names="agents").table == (["A", "B"], ["g1"], [[5], [7]])
    assert read("item,A,B\nx,1,2").told("--no-transpose")


def test_other_cells_settle_the_decimal_mark():
    assert read("agent;g;h\na;1,234;0,5").rows == [[F(1234, 1000), F(1, 2)]]
    assert read("agent;g;h\na;1.234;0,5").rows == [[1234, F(1, 2)]]
    assert read("agent;g;h\na;1,234;1,000,000").rows == [[1234, 10**6]]
    assert "no number with --decimal point" in refusal("agent;g\na;0,5", decimal="point")
    assert read("agent\tg\na\t1.234").told("--decimal comma")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("agent,x,y\na,,\nb,,1", "3 empty cells count as 0"),
        ("item,a,b\nx,1,2\nSource: me,,", "delete any that is a remark): 'Source: me'"),
        ("agent,x,y\na,$1,€2", "different currencies"),
        ("agent,good,value\nAnn,x,1\nann,y,2", "'Ann', 'ann' differ only in case"),
        ("student,101,102\na,1,2", "read as names"),
    ],
)
def test_a_doubt_is_told_once(text, words):
    assert read(text).told(words)


def test_a_delimiter_can_be_given():
    assert read("agent:x\na:1", delimiter=":").rows == [[1]]
    assert "--delimiter" in refusal("a,1", delimiter="ab")
    assert "--encoding" in refusal("a,1", encoding="rot13")
