"""NumPy's files, tables of conflicts and loads, and several files of values."""

import io
from fractions import Fraction as F

import numpy as np
import pytest

from certify.formats import load
from certify.formats.cells.floats import whole_numbers
from tests.formats.support import read, refusal

BIDS = "reviewer,paper,score\nAda,p1,3\nAda,p2,1\nBo,p1,2\nBo,p2,4"


def npy(array):
    file = io.BytesIO()
    np.save(file, array)
    return file.getvalue()


@pytest.fixture
def write(tmp_path):
    def written(name, text):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return written


@pytest.mark.parametrize("kind", ["<f2", "<f4", ">f8", "u1", "<i8"])
def test_a_file_is_read_as_its_array(kind):
    array = np.asfortranarray(np.array([[0.1, 2, 1 / 3], [3, 0, 7.25]]).astype(kind))
    assert read(npy(array)).rows == [[F(str(value)) for value in row] for row in array]


@pytest.mark.parametrize("kind", [np.float32, np.float64])
def test_the_fast_conversion_finds_the_decimal_that_a_float_prints_as(kind):
    draw = np.random.default_rng(1)
    some = [*draw.uniform(-9, 9, 300), *draw.uniform(0, 900, 100).round(3), *2.0 ** np.arange(-30, 10)]
    found = [(value, whole_numbers(np.array([[value]]), False)) for value in np.array(some, dtype=kind)]
    assert sum(bool(own) for _, own in found) > 120
    for value, own in found:
        assert not own or F(int(own[0][0, 0]), 10 ** own[1]) == F(str(value))


def test_only_a_large_file_is_rounded(monkeypatch):
    array = np.array([[1 / 3, 0.5], [1e-20, 0.25]])
    assert read(npy(array)).rows[1][0] == F(1, 10**20)
    monkeypatch.setattr(load, "_MANY_VALUES", 3)
    result = read(npy(array))
    assert result.rows == [[F("0.333333333333333"), 0.5], [0, 0.25]] and result.told("15 decimal places")


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (npy(np.array([[{}, 1]], dtype=object)), "pickles are never read"),
        (npy(np.zeros((2, 2, 2))), "agents by goods"),
        (npy(np.zeros((2, 2)))[:-1], "does not hold the values"),
        (npy(np.zeros((2, 2))).replace(b"(2, 2), }     ", b"(999999, 22), }"[:14]), "damaged"),
        (npy(np.zeros((2, 2)))[:20], "damaged"),
        (npy(np.array([[1, np.nan]])), "good 'g2'): 'nan' is not a number"),
        (npy(np.array([[1, -0.5]])), "--negative zero"),
    ],
    ids=range(7),
)
def test_a_bad_array_is_refused(data, words):
    assert words in refusal(data)


@pytest.mark.parametrize(
    "text", ["p2,Ada,-1\np1,Bo,0", "Ada,p2", "Gutachter;Beitrag\nAda;p2", "paper,who,coi\np2,Ada,1\np1,Ada,0"]
)
def test_a_table_of_conflicts(write, text):
    rules = read(BIDS, conflicts=write("c.csv", text)).rules
    assert (rules.forbidden, any(rules.promised)) == (({1}, set()), False)


@pytest.mark.parametrize(
    "text",
    [
        "paper,title,email,reviewer,type\np2,Knots,ada@x.org,Ada,Advisor",
        "Reviewer,Note,Paper,COI\nAda,,p2,yes\nBo,asked,p1,no",
    ],
)
def test_conflicts_among_further_columns(write, text):
    result = read(BIDS, conflicts=write("c.csv", text))
    assert result.rules.forbidden == ({1}, set()) and result.told("left out")


def test_a_column_that_may_not_be_about_conflicts_is_doubted(write):
    path = write("c.csv", "Paper,Reviewer,Why,Notified\np2,Ada,advisor,no")
    assert read(BIDS, conflicts=path).doubted("--ignore 'Notified'")
    assert read(BIDS, conflicts=path, ignore="Notified").rules.forbidden == ({1}, set())


def test_loads_among_further_columns(write):
    path = write("l.csv", "ID,Email,Name,Max papers,Min papers\n71,a@x.org,Ada,1,\n72,b@x.org,Bo,2,1")
    assert read(BIDS, loads=path).rules.loads == ((0, 1), (1, 2))
    path = write("l.csv", "Wer,Raum,Anzahl\nAda,1,1\nBo,1,2")
    assert read(BIDS, loads=path).doubted("the least and the most")
    path = write("l.csv", "Wer,Ort,Raum,Anzahl\nAda,Ulm,1,1\nBo,Ulm,1,2")
    assert "--role Anzahl=load" in refusal(BIDS, loads=path)
    assert read(BIDS, loads=path, role="Anzahl=load").rules.loads == ((0, 1), (0, 2))
    assert read(BIDS, loads=path, ignore="Raum").rules.loads == ((0, 1), (0, 2))


def test_an_empty_table_of_conflicts_is_told_of(write):
    assert read(BIDS, conflicts=write("c.csv", "")).told("lists no conflicts")


def test_openreview_marks_a_forced_pair_with_one(write):
    result = read(BIDS, conflicts=write("c.csv", "p2,Ada,-1\np1,Bo,1"))
    assert result.rules.promised == (set(), {0})
    assert read(BIDS, conflicts=write("c.csv", "p1,Bo,1")).doubted("OpenReview")


def test_a_table_of_loads(write):
    assert read(BIDS, loads=write("l.csv", "Ada,1\nBo,1-2")).rules.loads == ((0, 1), (1, 2))
    assert read(BIDS, loads=write("l.csv", "who,min,max\nBo,1,1"), load={"Ada": 0}).rules.loads == (
        (0, 0),
        (1, 1),
    )


@pytest.mark.parametrize(
    ("option", "text", "words"),
    [
        ("conflicts", "Adda,p1", "unknown agent 'Adda'"),
        ("conflicts", "Ada,p1\nBo,p9", "row 2, 'Bo': unknown good 'p9'"),
        ("conflicts", "Ada,p1,maybe", "'maybe' is no mark"),
        ("conflicts", "Al,q1\nAda,p1", None),
        ("loads", "Al,2\nAda,1", "unknown agent 'Al'"),
        ("loads", "Ada,1\nAda,2", "another number"),
        ("loads", "Ada,many", "neither a whole number"),
        ("loads", "p1,1", "turned round"),
        ("loads", "", "names nobody"),
    ],
)
def test_no_row_of_rules_is_missed_in_silence(write, option, text, words):
    given = {option: write("t.csv", text)}
    assert words in refusal(BIDS, **given) if words else read(BIDS, **given).told("taken for a heading")


def test_a_file_from_each_person(cli, write):
    files = [write("ada.csv", "Item,Value\nx,5\ny,3"), write("bo.csv", "Ding;Wert\ny;6,5\nx;conflict")]
    files.append(write("cy.json", '{"x": 1}'))
    shown = cli("read", *files, "--json").json
    assert (shown["agents"], shown["values"]) == (["ada", "bo", "cy"], [[5, 3], [0, "13/2"], [1, 0]])
    assert ["cy.json has no value for 'y'" in caution["text"] for caution in shown["cautions"]] == [True]
    result = read(files[0], also=files[1])
    assert result.rules.forbidden == (set(), {0})
    named = read(write("1.csv", "agent,x,y\nAda,1,2"), also=[write("2.csv", "agent,y,x\nBo,3,4\nCy,5,7")])
    assert named.table == (["Ada", "Bo", "Cy"], ["x", "y"], [[1, 2], [4, 3], [7, 5]])
    assert "bad.csv: row 2" in refusal(files[0], also=write("bad.csv", "Item,Value\nx,?\ny,1"))
    assert "is repeated" in refusal(files[0], also=files[0])


@pytest.mark.parametrize("option", [["--conflicts"], ["--loads"], ["--also"], []])
def test_no_further_file_is_written_over(cli, write, option):
    values, other = write("v.csv", BIDS), write("o.csv", "kept")
    done = cli("allocate", values, *option, other, "--csv", other)
    assert done.code == 2 and "also uses that file" in done.err and other.read_text() == "kept"
