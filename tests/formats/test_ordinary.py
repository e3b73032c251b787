"""Files as people make them are read as they were meant, or the doubt is named, or the reader asks."""

import random
from fractions import Fraction as F

import pandas as pd
import pytest

from certify.formats.load import load_instance
from tests.formats.support import ods_cell, ods_row, raw_ods, raw_xlsx, read, real_rows, refusal
from tests.samples import DATA, EXAMPLES

FILES = DATA / "ordinary"
TWO, THREE, VOTERS = ["Ada", "Bo"], ["Ada", "Bo", "Cy"], ["voter1", "voter2"]
GOODS = ["Clock", "Desk", "Ring"]
TABLE = (TWO, GOODS, [[50, 30, 20], [20, 35, 45]])
FURNITURE = ["House", "Car", "Piano", "Boat", "Desk", "Ring"]
APPROVAL = {"scores": "Disapproved=0,Neutral/Skipped=1,Approved=2"}


@pytest.mark.parametrize(
    ("name", "options", "agents", "goods", "first"),
    [
        ("items_in_rows.csv", {}, THREE, FURNITURE, [300, 40, 80, 20, 60, 100]),
        ("items_in_rows.csv", {"transpose": True}, THREE, FURNITURE, [300, 40, 80, 20, 60, 100]),
        ("items_in_rows.csv", {"transpose": False}, FURNITURE, THREE, [300, 280, 250]),
        ("name_and_id.csv", {}, TWO, [*GOODS, "Rug"], [30, 20, 40, 10]),
        ("survey_metadata.csv", {}, TWO, GOODS, [50, 30, 20]),
        ("qualtrics.csv", {}, ["R_a", "R_b"], GOODS, [50, 30, 20]),
        ("appraised_column.csv", {}, TWO, [*GOODS, "Rug"], [30, 20, 40, 10]),
        (
            "summary_rows.csv",
            {"transpose": True},
            [*THREE, "Di"],
            ["House", "Cottage", "Canoe"],
            [110000, 70000, 20000],
        ),
        ("rank_grid.csv", {}, TWO, [*GOODS, "Rug"], [3, 2, 1, 0]),
        ("choices_names.csv", {}, THREE, ["Robots", "Maps", "Games", "Music"], [3, 2, 1, 0]),
        ("choices_numbers.csv", {}, THREE, ["4", "2", "7", "5"], [3, 2, 1, 0]),
        ("choices_numbers.csv", {"scores": "5,3,1"}, THREE, ["4", "2", "7", "5"], [5, 3, 1, 0]),
        ("long_with_titles.csv", {}, ["ada@example.org", "bo@example.org"], ["1", "2", "3"], [20, 5, 3]),
        ("size_line_no_quantities.txt", {}, ["a1", "a2"], ["g1", "g2", "g3", "g4"], [3, 5, 2, 2]),
        ("old_preflib.soc", {}, VOTERS, ["Maps", "Games", "Music"], [2, 1, 0]),
        ("from_zero.cat", APPROVAL, VOTERS, ["A", "B", "C", "D"], [1, 0, 1, 2]),
        ("from_zero_unused.cat", APPROVAL, VOTERS, ["A", "B", "C", "D"], [0, 0, 1, 2]),
        ("float_noise.xlsx", {}, ["Ann", "Bob"], ["a", "b", "c", "d"], [110] * 4),
        ("negzero.xlsx", {}, ["Ann", "Bob", "Cy"], ["house", "car", "piano"], [0, 50, 80]),
        ("blank_formula.ods", {}, ["Ann", "Bob"], ["house", "car"], [0, 5]),
        ("hidden_row.xlsx", {"ignore": "Cy"}, ["Ann", "Bob"], ["house", "car", "piano"], [300, 50, 80]),
        ("sparse_bids.csv", {}, THREE, ["p1", "p2", "p3", "p4"], [2, 1, 0, 0]),
        ("numbers.json", {"between": "Ada,Bo"}, TWO, ["g1", "g2", "g3", "g4", "g5"], [10, 20, 90, 100, 200]),
    ],
)
def test_a_file_is_read_as_it_was_meant(name, options, agents, goods, first):
    result = read(FILES / name, **options)
    assert (result.agents, result.goods, result.rows[0], result.doubts) == (agents, goods, first, [])


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("paper_reviewer_score.csv", "the columns may be the other way round"),
        ("pandas_default.json", "'house', 'car', 'piano', 'boat' are read as the agents"),
        ("summary_rows.csv", "'Ada', 'Bo', 'Cy', 'Di' as the agents"),
        ("hidden_row.xlsx", "row 4 ('Cy')"),
        ("merged_value.xlsx", "'B2:B4'"),
        ("numbers_col.txt", "--between"),
    ],
)
def test_a_doubt_about_a_file_is_named(name, words):
    result = read(FILES / name)
    assert result.doubted(words) and len(result.doubts) == 1


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("chores.csv", "--chores reads"),
        ("price_list.csv", "--between A,B,C"),
        ("numbers.json", "--between A,B,C"),
        ("from_zero.cat", f"--scores {APPROVAL['scores']}"),
        ("from_zero_unused.cat", "should be the best"),
        ("uncalculated.xlsx", "recalculate it"),
        ("float_noise_allocation.json", "audit takes the values first"),
    ],
)
def test_the_reader_asks(name, words):
    assert words in refusal(FILES / name)


def test_ranks_with_scores_keep_their_headings():
    result = read(FILES / "rank_grid.csv", scores="5,3,1")
    assert (result.goods[0], result.rows) == ("Rank [Clock]", [[5, 3, 1, 0], [0, 1, 3, 5]])


@pytest.mark.parametrize("name", ["numbers.json", "numbers_col.txt"])
def test_a_bare_list_is_one_row_for_a_caller_who_counts_the_bundles(name):
    assert real_rows(load_instance(FILES / name, one_list=True)) == [[10, 20, 90, 100, 200]]


def test_a_price_list_is_shared():
    result = read(FILES / "price_list.csv", between="Ada, Bo, Cy")
    assert (result.agents, result.rows) == (THREE, [[12000, 9000, 9000, 6000, 4000, 2000]] * 3)
    assert read("Car,12\nRug,3", between=2).table == (["a1", "a2"], ["Car", "Rug"], [[12, 3]] * 2)
    assert read({"Car": 12, "Rug": 3}, between=[7, 8]).table == ([7, 8], ["Car", "Rug"], [[12, 3]] * 2)
    assert "'Ada', 'Bo', 'Cy'; --ignore the others" in refusal(FILES / "items_in_rows.csv", between="A,B")
    assert "'A' is repeated" in refusal(FILES / "price_list.csv", between="A,A")


SHEETS = {
    "Google Forms": "Timestamp,Email Address,Your name,Clock,Desk,Ring,Any comments?\n"
    "3/1 10:00,a@example.org,Ada,50,30,20,none\n3/1 11:00,b@example.org,Bo,20,35,45,",
    "Microsoft Forms": "ID,Start time,Completion time,Email,Name,Clock,Desk,Ring\n"
    "1,3/1 10:00,3/1 10:02,a@example.org,Ada,50,30,20\n2,3/1 11:00,3/1 11:02,b@example.org,Bo,20,35,45",
    "SurveyMonkey": "Respondent ID,Collector ID,IP Address,Name,Share out 100 points,,\n"
    ",,,Open-Ended Response,Clock,Desk,Ring\n11801,4001,,Ada,50,30,20\n11802,4001,,Bo,20,35,45",
    "Qualtrics": "StartDate,Finished,Q1,Q2_1,Q2_2,Q2_3\n"
    "Start Date,Finished,What is your name?,Points - Clock,Points - Desk,Points - Ring\n"
    "3/1,True,Ada,50,30,20\n3/2,True,Bo,20,35,45",
    "Qualtrics in German, below a title": "Umfrage\nQ1_1,Q1_2,Q1_3,Progress,StartDate,Q2\n"
    "Clock,Desk,Ring,Fortschritt,Beginn,Name\n"
    + ",".join(['"{""ImportId"":""x""}"'] * 6)
    + "\n50,30,20,100,3/1,Ada\n20,35,45,100,3/2,Bo",
    "a register": "Student ID,Name,Year,Clock,Desk,Ring\n20231,Ada,2,50,30,20\n20248,Bo,3,20,35,45",
    "telephones": "Name,Phone,Clock,Desk,Ring\nAda,5550123456,50,30,20\nBo,5550198765,20,35,45",
    "an inventory": "No.,Item,Location,Ada,Bo\n1,Clock,hall,50,20\n2,Desk,study,30,35\n3,Ring,safe,20,45",
    "by category": "Category,Item,Ada,Bo\nWood,Clock,50,20\nWood,Desk,30,35\nGold,Ring,20,45",
    "a valuer's list": 'Item description,Estimated value,Ada,Bo,Notes\nClock,"$1,400",50,20,\n'
    'Desk,$900,30,35,worn\nRing,"$2,500",20,45,\nTotal,"$4,800",100,100,',
    "an average": "Name,Clock,Desk,Ring\nAda,50,30,20\nBo,20,35,45\nAverage,35,33,33",
    "equal shares": "Heir,Share,Clock,Desk,Ring\nAda,1/2,50,30,20\nBo,1/2,20,35,45",
    "a corner that heads the goods beside it": "Item,Clock,Desk,Ring\nAda,50,30,20\nBo,20,35,45",
}


@pytest.mark.parametrize("sheet", SHEETS)
def test_what_is_plainly_no_agent_or_good_is_left_out(sheet):
    result = read(SHEETS[sheet])
    assert (result.table, result.doubts) == (TABLE, [])


@pytest.mark.parametrize(
    "name", ["name_and_id", "survey_metadata", "appraised_column", "items_in_rows", "choices_names"]
)
def test_a_data_frame_is_read_as_its_file_is(name):
    path = FILES / f"{name}.csv"
    assert read(pd.read_csv(path)).table == read(path).table
    assert read(pd.read_csv(path).to_json(orient="records")).table == read(path).table


def test_first_and_last_names_are_joined():
    assert read("First name,Last name,x\nAda,Ash,1\nAda,Birch,2").agents == ["Ada Ash", "Ada Birch"]


def test_an_agent_with_no_values_may_be_a_remark():
    assert read("agent,x,y\na,1,2\nSource: me,,").doubted("'Source: me'")
    assert read("Item,Ada,Owner\nx,1,\ny,2,").doubted("'Owner'")


def test_a_price_that_is_one_persons_stays():
    assert read("Item,Value ($),Value (Ada),Value (Bo)\nx,9,1,2").agents == ["Value (Ada)", "Value (Bo)"]
    assert read("Item,Value (Ada),Bo\nx,1,2").doubted("'Value (Ada)'")


def test_a_first_cell_above_numbers_may_be_a_good():
    text = "Lot,Ada,Bo,Cy\n101,5,1,2\n207,3,4,9"
    assert read(text).goods == ["Lot", *THREE] and read(text).doubted("--transpose")
    assert read(text, transpose=True).table == (THREE, ["101", "207"], [[5, 3], [1, 4], [2, 9]])
    assert read(text.replace("101", "1").replace("207", "2")).agents == THREE


def test_what_is_left_out_is_told_and_can_be_kept():
    assert read(FILES / "name_and_id.csv").told("the column 'Student ID' is left out")
    kept = read(FILES / "name_and_id.csv", keep="student id")
    assert (kept.goods[0], kept.notices, kept.doubts) == ("Student ID", [], [])


@pytest.mark.parametrize(
    ("text", "name", "words"),
    [
        ("Name,Matrikel,Clock,Desk,Ring\nAda,20231,50,30,21\nBo,20248,20,35,45", "Matrikel", "out of scale"),
        ("Name,Clock,Hours,Desk,Ring\nAda,50,12,30,20\nBo,20,30,35,45", "Hours", "the same sum"),
        ("Name,Priority,Clock,Desk,Ring\nAda,1,50,30,20\nBo,1,20,35,45", "Priority", "named like a detail"),
        ("Item,Valuer,Ada,Bo\nClock,400,50,20\nDesk,900,30,35\nRing,70,20,45", "Valuer", "out of scale"),
        ("Name,Clock,Desk,Ring\nAda,50,30,20\nBo,20,36,44\nBoth,35,33,32", "Both", "the mean of the others"),
        ("Name,Clock,Desk,Ring\nAda,50,30,20\nPrice,9,7,7\nBo,20,35,45", "Price", "named like a price"),
        ("Name,Pos,Clock,Desk,Ring\nAda,1,5,3,2\nBo,2,2,3,4\nCy,3,7,1,1\nDi,4,2,2,9", "Pos", "only counts"),
        ("Name,Courses,Clock,Desk,Ring\nAda,2,50,30,20\nBo,2,20,35,45", "Courses", "--role Courses=load"),
        ("Name,Seats,Clock,Desk,Ring\nAda,5,50,30,20\nBo,5,20,35,45", "Seats", "the other way round"),
    ],
)
def test_a_doubtful_line_stays_and_is_named(text, name, words):
    doubted, ignored, kept = read(text), read(text, ignore=name), read(text, keep=name)
    assert name in doubted.agents + doubted.goods and doubted.doubted(f"'{name}'") and doubted.doubted(words)
    assert (ignored.agents[:2], ignored.goods, ignored.doubts) == (TWO, GOODS, [])
    assert (kept.table, kept.doubts) == (doubted.table, [])


@pytest.mark.parametrize(
    "text",
    [
        "Name,Phone,Laptop,Desk\nAda,300,800,50\nBo,450,700,80",
        "Name,Phone,Laptop,Desk\nAda,3000000,8000000,500000\nBo,4500000,7000000,800000",
        "Heir,Manor,Spoons,Hats\nAda,420000,30,15\nBo,400000,45,20",
        "Heir,House,Spoons,Hats\nAda,419999,30,15\nBo,400001,45,20",
        "Name,Email,Title,Notes\nAda,5,3,4\nBo,1,9,2",
        "Name,Price [Clock],Price [Desk],Priority [Rug],Priority [Hat]\nAda,3,1,4,4\nBo,2,4,4,7",
        "Name,Shares,Seat 1,Photo,Room\nMax,50,3,4,7\nMin,50,1,9,2",
        "Team,Player A,Player B,Player C\nReds,5,3,4\nBlues,1,9,2",
        "Project team,Bench,Lathe,Oven\nReds,5,3,4\nBlues,1,9,2",
        "Name,Rank Xerox shares,Desk,Ring\nAda,1,2,2\nBo,1,1,3",
        "Name,Choice 1,Choice 2,Choice 3\nAda,2.5,1,1\nBo,4,4,0",
        *(
            path.read_text()
            for path in sorted(EXAMPLES.glob("*.csv"))
            if path.read_text().startswith("agent")
        ),
    ],
    ids=lambda text: text[:25],
)
def test_real_agents_and_goods_raise_no_alarm(text):
    result, header = read(text), text.partition("\n")[0].split(",")
    assert (result.goods, result.notices, result.doubts) == (header[1:], [], [])


def test_random_tables_seldom_raise_an_alarm():
    draw, alarms = random.Random(1), 0
    for _ in range(300):
        goods = ["Hat", "Kite", "Drum", "Globe", "Quilt", "Sled", "Urn"][: draw.randint(4, 7)]
        rows = [
            [name, *(draw.randint(0, 100) for _ in goods)] for name in [*THREE, "Di"][: draw.randint(2, 4)]
        ]
        alarms += bool(read("\n".join(",".join(map(str, row)) for row in [["Name", *goods], *rows])).doubts)
    assert alarms <= 1


def test_rows_that_may_be_ranks():
    text = "Name,Clock,Desk,Ring\nAda,1,2,3\nBo,2,,1"
    assert read(text).rows == [[1, 2, 3], [2, 0, 1]] and read(text).doubted("--scores 3,2,1")
    assert (read(text, scores="3,2,1").rows, read(text, scores="3,2,1").doubts) == (
        [[3, 2, 1], [2, 0, 3]],
        [],
    )
    assert read("Please rank these\n" + text).rows == [[2, 1, 0], [1, 0, 2]]
    survey = "ResponseId,Q1_1,Q1_2\nResponse ID,Rank them - Rug,Rank them - Hat\nR_a,2,1\nR_b,1,2"
    assert read(survey).table == (["R_a", "R_b"], ["Rug", "Hat"], [[0, 1], [1, 0]])


@pytest.mark.parametrize(
    ("source", "options"),
    [
        ("Timestamp,Name,2nd choice,1st choice,Notes\n1/2,Ada,Maps,Robots,hi\n1/3,Bo,Music,Music,", {}),
        ("Name,First choice,Second choice\nAda,Robots,Maps\nBo,Music", {}),
        ("Name,Robots,Maps,Music\nAda,1st,2nd choice,\nBo,,,First choice", {}),
        ("Student,Choice,Project\nAda,1,Robots\nAda,2,Maps\nBo,1,Music", {}),
        ("Choice 2,Choice 1,Name\nMaps,Robots,Ada\n,Music,Bo", {}),
        ("Name,Ranking\nAda,Robots;Maps;\nBo,Music;", {}),
        ("Ada,Robots,Maps\nBo,Music", {"layout": "choices"}),
        ({"Ada": ["Robots", "Maps"], "Bo": ["Music"]}, {"layout": "choices"}),
    ],
)
def test_lists_of_choices(source, options):
    assert read(source, **options).table == (TWO, ["Robots", "Maps", "Music"], [[2, 1, 0], [0, 0, 1]])


@pytest.mark.parametrize(
    ("text", "words", "name"),
    [
        ("Item,Ada,Bo\nClock,50,20\nDesk,30,35\nRing,20,45\nBudget,2,1", "--payments", "Budget"),
        ("Item,Ada,Bo\nClock,50,20\nMortgage,9,9\nDesk,30,35\nRing,20,45", "like a debt", "Mortgage"),
        ("Item,Credits,Ada,Bo\nClock,3,50,20\nDesk,5,30,35\nRing,3,20,45", "no quota limits", "Credits"),
        ("Name,Clock,Mood,Desk,Ring\nAda,50,calm,30,20\nBo,20,glad,35,45", "holds no values", "Mood"),
    ],
)
def test_the_advice_of_a_refusal_leads_to_the_right_table(text, words, name):
    message = refusal(text)
    assert words in message and f"--ignore '{name}'" in message
    assert read(text, ignore=name).table == TABLE


def test_one_choice_typed_in_two_ways_is_doubted():
    assert read("Name,Choice 1\nAda,Maps\nBo,maps.").doubted("'Maps', 'maps.'")


def test_chores_are_not_goods():
    assert "--no-chores" in refusal(FILES / "chores.csv", transpose=True)
    assert read(FILES / "chores.csv", keep="chore").agents == TWO
    assert "--chores" in refusal("person,chore,cost\nAda,bins,3\nAda,lawn,1")
    assert "--chores" in refusal("Chores for March\nName,Bins,Lawn\nAda,3,1")
    assert read("Name,Dishes,Laundry,Lawn\nAda,9,1,8\nBo,1,9,2").doubted("may be chores")


@pytest.mark.parametrize(
    ("source", "options", "left"),
    [
        ("Ada,1,2\nBo,3,4", {"ignore": ["Ada", "g2"]}, [[3]]),
        ("agent,good,value\nAda,x,1\nBo,x,3\nBo,y,4", {"ignore": ["Ada", "y"]}, [[3]]),
        ([[1, 2], [3, 4]], {"ignore": "a1"}, [[3, 4]]),
        ({7: {1: 5, 2: 6}}, {"ignore": 1}, [[6]]),
        ("Name,x,y,z\nAda,2,1,3", {"ignore": "y", "scores": "5,3"}, [[5, 3]]),
    ],
)
def test_ignore_works_in_every_layout(source, options, left):
    assert read(source, **options).rows == left


def test_ignore_refuses_an_unknown_name():
    assert "the nearest known name is 'Desk'" in refusal(FILES / "items_in_rows.csv", ignore="Dsek")


@pytest.mark.parametrize(
    "source", ["agent,good\nAda,x\nAda,y\nBo,z", "Ada,x,y\nBo,z,w", {"Ada": ["x"], "Bo": []}, {"x": "Ada"}]
)
def test_an_allocation_in_place_of_values_is_named(source):
    assert "audit takes the values first" in refusal(source)


def test_results_in_place_of_values_are_named(cli, tmp_path):
    values, certificate = EXAMPLES / "estate.csv", tmp_path / "c.json"
    outputs = [cli("allocate", values, "-o", certificate, "--json"), cli("shares", values, "--json")]
    outputs += [cli("check", certificate, "--json"), cli("audit", values, certificate, "--json")]
    for done in outputs:
        assert "the --json output of a command" in refusal(done.out)
    assert read(certificate).table == read(values).table and read(certificate).told("this is a certificate")


def test_a_certificate_is_taken_at_its_word():
    instance = {"agents": ["a", "b", "Total"], "goods": ["Load", "ID"], "values": [[1, 2], [1, 2], [2, 4]]}
    result = read({"claim": {}, "instance": instance}, totals="drop")
    assert (result.agents, result.goods, result.doubts) == (instance["agents"], instance["goods"], [])


def test_merged_and_hidden_cells():
    assert [row[0] for row in read(FILES / "merged_value.xlsx").rows] == [300] * 3
    spanning = ods_cell(7).replace("/>", ' table:number-rows-spanned="2"/>')
    hidden = ods_row("<table:covered-table-cell/>" + ods_cell(5)).replace(
        ">", ' table:visibility="collapse">', 1
    )
    result = read(raw_ods(ods_row(spanning + ods_cell(4)) + hidden))
    assert result.rows == [[7, 4], [7, 5]] and result.doubted("'A1:A2'") and result.doubted("row 2")
    column = '<col min="2" max="2" hidden="1"/><row><c><v>1</v></c><c><v>2</v></c></row>'
    assert read(raw_xlsx(column)).doubted("column B")


def test_a_sheet_has_fifteen_digits_but_whole_numbers_keep_all():
    cells = "".join(f"<c><v>{text}</v></c>" for text in ("0.30000000000000004", "9007199254740991", "1e-20"))
    assert read(raw_xlsx(f"<row>{cells}</row>")).rows == [[F(3, 10), 2**53 - 1, F(1, 10**20)]]
    assert read(FILES / "negzero.xlsx").told("counts as 0: 'B2'")
