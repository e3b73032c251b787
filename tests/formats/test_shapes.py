"""Tables whose words are unknown, so that only their shape can tell. Their readings are model-labelled."""

import pytest

from certify.formats.doubts import Unsettled
from tests.formats.support import read, refusal

ESTATE = "Bene;Gia;Leo;Sara\nCasa;250000;230000;265000\nQuadro;1200;900;1500\nAuto;8000;9500;7000\n"
HEIRS, GOODS = ["Gia", "Leo", "Sara"], ["Casa", "Quadro", "Auto"]
WISHES = "elev;Kemi;Musik;Bild;Antal\nAlva;50;30;20;2\nNils;10;65;25;1\nMaja;45;40;15;2\nPlatser;2;1;3;\n"
PRICES = "Věc;Hodnota\nDům;240000\n"
FORM = (
    "id,submitdate,lastpage,G1Q1,G1Q2[a],G1Q2[b],G1Q2[c]\n"
    "3,2027-02-03 09:00:00,2,Uta,6,2,4\n7,2027-02-03 10:00:00,2,Jan,1,7,3\n"
)
WORKING = (
    "Lot;Luc;Zoé;Yves;Moyenne;Quote\nArmoire;900;1200;700;933,33;311,11\n"
    "Voiture;6000;5500;7200;6233,33;2077,78\nTableau;2500;4000;1800;2766,67;922,22\n"
)
CATEGORIES = "# NUMBER ALTERNATIVES: 3\n# NUMBER CATEGORIES: 3\n" + "".join(
    f"# CATEGORY NAME {at}: {name}\n" for at, name in enumerate(["ja", "nein", "befangen"], 1)
)


def test_rows_of_like_amounts_are_goods():
    result = read(ESTATE)
    assert (result.agents, result.goods) == (HEIRS, GOODS) and result.doubted("'Sara' as the agents")
    assert not read(ESTATE, transpose=True).doubts
    assert read(ESTATE, transpose=False).agents == GOODS
    upright = read("Erede;Casa;Quadro;Auto\nGia;250000;1200;8000\nLeo;230000;900;9500\nSara;265000;1500;7000")
    assert upright.table == result.table and not upright.doubts


def test_a_guess_about_one_file_is_not_repeated_for_the_next(tmp_path):
    (tmp_path / "more.csv").write_text("agent,Casa,Quadro,Auto\nUgo,240000,1000,8500")
    result = read(ESTATE, also=tmp_path / "more.csv")
    assert result.agents == [*HEIRS, "Ugo"] and len(result.doubts) == 1


@pytest.mark.parametrize(
    "text",
    [
        ESTATE.replace("Bene", ""),
        "Ricordo;Gia;Leo\nOrologio;4;1\nQuadro;3;5\nVaso;2;2",
        "Ders;Öğrenci;Puan\nFizik;Ali;5\nFizik;Ece;2\nResim;Ali;1\nResim;Ece;4",
        "Nr;Titel;Leser;Note\n7;Socken;Uta;5\n7;Socken;Jan;2\n9;Schafe;Uta;1\n9;Schafe;Jan;4",
    ],
    ids=["no first cell", "more agents than goods", "long", "long, with details"],
)
def test_a_table_that_may_be_the_other_way_round_is_doubted(text):
    assert read(text).doubted("other way round") and not read(text, transpose=False).doubts


def test_a_heading_of_goods_settles_a_long_table():
    result = read("Kurs;Raum;Wer;Note\nChor;A;Uta;5\nChor;A;Jan;2\nJudo;B;Uta;1\nJudo;B;Jan;4")
    assert result.table == (["Uta", "Jan"], ["Chor", "Judo"], [[5, 1], [2, 4]]) and not result.doubts


def test_an_advance_written_with_zeros_is_doubted_but_not_a_trifle():
    assert read(ESTATE + "Acconto;0;5000;0", transpose=True).doubted("already received")
    assert not read(ESTATE + "Gatto;0;50;0", transpose=True).doubts
    assert read(ESTATE + "Donazione;2000;5000;1000", transpose=True).doubted("already received")


def test_a_total_shows_the_lines_that_it_omits():
    result = read(WORKING)
    assert "Moyenne" not in result.agents and result.doubted("mean per head")
    assert len(read(WORKING, totals="keep").agents) == 5
    with pytest.raises(Unsettled) as asked:
        read(WISHES + "Razem;105;135;60;5")
    assert [answer.value for answer in asked.value.advice] == ["Platser=copies"]
    late = read("Name,x,y,z\nAda,50,30,20\nBo,10,65,25\nCy,45,40,15\nTotal,60,95,45")
    assert late.agents == ["Ada", "Bo", "Cy"] and late.doubted("'Cy' is read as an agent, but is not counted")


def test_counts_in_the_margins_meet_in_an_empty_cell():
    result = read(WISHES)
    assert result.doubted("Antal=load") and result.doubted("Platser=copies")


def test_a_column_that_the_seats_skip_is_doubted():
    text = "elev;Termin;Kemi;Musik;Bild\nAlva;3;5;2;4\nNils;1;1;5;3\nSeats;{};2;2;3"
    assert read(text.format("")).doubted("'Termin' is read as a good") and not read(text.format(2)).doubts


def test_a_form_holds_its_values_under_one_question():
    result = read(FORM)
    assert result.rows == [[6, 2, 4], [1, 7, 3]] and result.doubted("'lastpage' is left out")
    assert read(FORM, keep="lastpage").rows[0] == [2, 6, 2, 4]


def test_a_constant_beside_ratings_is_doubted():
    assert read("Wie;Voortgang;Klei;Zang;Judo\nSem;100;5;2;4\nIsa;100;1;6;5").doubted("out of scale")


def test_one_column_may_be_prices_or_lists():
    assert read(PRICES, between="A,B").goods == ["Dům"]
    assert read(PRICES, between="A,B", transpose=False).goods == ["Hodnota"]
    assert read(PRICES + "Auto;12000").doubted("--between")
    lists = "login;kolejność\nu1;4,2\nu2;2,6\nu3;6,4"
    assert read(lists).doubted("--layout choices")
    assert read(lists, layout="choices").rows == [[2, 1, 0], [0, 2, 1], [1, 0, 2]]


def test_a_conflict_in_another_language_forbids():
    assert read(CATEGORIES + "1: 1,2,3", "cat").rules.forbidden == ({2},)
    earlier = read(CATEGORIES + "1: 1,2,3", "cat", no_rules=True)
    assert earlier.rows == [[2, 1, 0]] and earlier.rules is None


def test_tasks_and_appraisals_in_another_language():
    assert read("Person;Aufgabe;Aufwand\nJo;Bad;8\nJo;Müll;2\nMia;Bad;4\nMia;Müll;6").doubted("chores")
    assert read(ESTATE.replace("Sara", "Schätzwert")).agents == HEIRS[:2]


@pytest.mark.parametrize("names", ["A:60,B:40", "A (60%),B (40%)", "A\uff1a3,B\uff1a2", {"A": 0.6, "B": 0.4}])
def test_names_may_bring_their_entitlements(names):
    result = read(PRICES, between=names)
    assert (result.agents, result.rules.entitlements) == (["A", "B"], (3, 2))


def test_unclear_entitlements_do_not_pass_in_silence():
    assert "--between A:60,B:40 says so" in refusal(PRICES, between="A 60,B 40")
    assert read(PRICES, between="A:60,B").doubted("no entitlement for 'B'")


def test_numbered_names_are_no_entitlements():
    assert read(PRICES, between="Child 1,Child 2").agents == ["Child 1", "Child 2"]


RATINGS = "Elev,Lera,Kör,Dans\nAlva,4,2,5\nNils,3,5,1\nSaga,5,4,2\nOlle,2,3,4\n"


def test_one_sign_of_seats_earns_a_caution_and_two_decide():
    assert not read(RATINGS + "Maja,2,5,3", load=1).doubted("Maja=copies")
    one = read(RATINGS + "Platser,2,1,2")
    assert len(one.agents) == 5 and one.doubted("Platser=copies")
    assert read(RATINGS + "Platser,12,8,9").doubted("leaves the others' scale")
    assert read(RATINGS + "Antal platser,2,1,2").rules.copies == ((0, 2), (0, 1), (0, 2))


def test_what_no_shape_shows_is_said_to_be_assumed():
    assert read(RATINGS).told("each row is an agent") and read(RATINGS).told("a higher number is better")
    assert not read(RATINGS, transpose=False, chores=False).notices
    assert not read(RATINGS.replace("Elev", "Student")).notices


def test_rules_that_fit_only_the_turned_table_earn_a_caution():
    text = "Verkstad,Alva,Nils,Saga,Olle\nLera,4,3,5,2\nKör,2,5,4,3"
    assert read(text, load=1, copies=2).doubted("other way round") and not read(text, copies=2).doubts


@pytest.mark.parametrize("mark", ";|")
def test_a_list_of_numbers_does_not_set_the_delimiter(mark):
    result = read("student,order\ns1,5;2;8\ns2,2;8;5\ns3,8;5;2".replace(";", mark))
    assert result.table == (["s1", "s2", "s3"], ["5", "2", "8"], [[2, 1, 0], [0, 2, 1], [1, 0, 2]])
    assert read("Ada 1,5 2,5\nBo 3,5 0,5").rows == [[1.5, 2.5], [3.5, 0.5]]
