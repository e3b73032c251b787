"""Settlements as users meet them: the words, the files, audits, and the advice to use payments."""

import re
import shlex
from fractions import Fraction
from pathlib import Path
from random import Random

import pytest

import certify
from certify.formats.allocations.export import settlement_csv
from certify.model.ledger import CENT, Ledger
from tests.samples import DATA
from tests.settlement.estates import estate

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

FILES = {
    "keep.csv": "Item,Anna,Ben,Clara,Promised to\nHouse,310000,280000,270000,Anna\nCash,85000,85000,85000,\n"
    "Car,9000,8000,7000,\nPiano,4000,6000,5000,\n",
    "house.csv": "Item,Anna,Ben,Clara\nHouse,310000,280000,270000\nCash,85000,85000,85000\n"
    "Car,9000,8000,7000\n",
    "cash.csv": "Item,Value\nCash,100000\n",
    "rooms.csv": "who,Attic,Loft,Den\nAnn,1200,1100,700\nBo,1000,1300,700\nCy,1100,1000,900\n",
    "rent.csv": "who,Attic,Loft,Den,Rent\nAnn,1300,1100,700,-2700\nBo,1000,1300,700,-2700\n"
    "Cy,1100,1000,950,-2700\n",
}
CASH = ["--payments", "--divisible", "Cash"]
THREE = ["--between", "Anna,Ben,Clara"]
RENT = ["rent.csv", "--payments", "--load", "1-1", "--divisible", "Rent"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).write_text(text)


def test_the_example_goes_from_a_sheet_to_a_page_whose_sums_add_up(cli):
    Path("heirs.csv").write_text(cli("example", "settlement").out)
    done = cli("allocate", "heirs.csv", *CASH, "--html", "page.html", "-o", "c.json", "--csv", "out.csv")
    assert done.code == 0
    assert re.search(r"eldest keeps House, .* takes on Mortgage, and pays middle \S+ and youngest", done.out)
    page = Path("page.html").read_text()
    assert 'class="verdict guarantee"' in page
    cards = re.findall(r"<h3>.*?</li>", page, re.DOTALL)
    assert len(cards) == 3
    for card in cards:
        lines, goods = (
            [Fraction(cell.replace(",", "")) for cell in re.findall(r'<td class="number">(.*?)<', table)]
            for table in card.split("</table>")[:2]
        )
        assert sum(lines[:-1]) == lines[-1]
        assert sum(goods) == lines[0]
    checked = cli(
        "check", "c.json", "--against", "heirs.csv", *CASH, "--allocation", "out.csv", "--alpha", "1"
    )
    assert checked.code == 0
    assert "Advance already received" in cli("explain", "c.json", "--agent", "middle").out


def test_cents_add_up_in_few_transfers_and_every_export_audits_as_fair():
    random = Random(4)
    for _ in range(12):
        instance, _ = estate(random, count := random.randint(2, 5), random.randint(1, 6), 10**5)
        result = certify.allocate(instance)
        ledger = Ledger(result._checked)
        assert len(ledger.transfers) < count
        for agent, (cash, payment) in enumerate(zip(ledger.cash, ledger.payments, strict=True)):
            assert abs(cash + payment - ledger.exact[agent]) < CENT
            assert cash % CENT == payment % CENT == 0
            assert payment == sum(
                t.amount * ((t.payee == agent) - (t.payer == agent)) for t in ledger.transfers
            )
        Path("out.csv").write_bytes(settlement_csv(result._checked))
        frames = result.to_frame(), result.to_frame(exact=False), result.to_frame(pairs=True)
        for handed in ("out.csv", result, result.certificate, *frames):
            audited = certify.audit(instance, handed, 1)
            assert (audited.verdict, audited.properties["envy_free"]) == ("holds", True)
            assert certify.check(result, allocation=handed)


@pytest.mark.parametrize(
    "text",
    [
        '{"allocation": {"Anna": ["House", "Car"], "Ben": ["Piano", "Cash"]},'
        ' "payments": {"Anna": -180000, "Ben": 45000.0, "Clara": "135000"}}',
        '[{"heir": "Anna", "goods": ["House", "Car"], "payment": -180000}, {"heir": "Clara", "goods": [],'
        ' "payment": 135000}, {"heir": "Ben", "goods": ["Piano"], "payment": 130000}]',
        'Heir,Goods,Payment,Cash\nAnna,"House, Car","-180,000.00",\nBen,Piano,90000,40000\n'
        "Clara,,90000,45000\nTotal,,0,85000\n",
        'Heir,Gets,Pays,To\nAnna,"House, Car",45000,Ben\nAnna,,135000,Clara\nBen,"Piano, Cash",,\n',
        "Heir;Item;Receives\nAnna;House;-180.000,00\nAnna;Car;-180.000,00\nBen;Piano;130000\nClara;;135000\n",
        "Item,Anna,Ben,Clara\nHouse,x,,\nCar,x,,\nPiano,,x,\nCash,,85000,\nPayment,-180000,45000,135000\n",
    ],
)
def test_a_settlement_is_read_however_it_is_laid_out(cli, text):
    Path("handed").write_text(text)
    agents = cli("audit", "keep.csv", "handed", *CASH, "--json").json["agents"]
    assert [one["value"] for one in agents.values()] == [139000, 136000, 135000]


@pytest.mark.parametrize(
    ("amounts", "options", "code", "said"),
    [
        ("-180000,130000,135000", [], 0, "Holds at 100%"),
        ("-180000,130000,134999.95", [], 1, "do not add up to zero: 0.05 less"),
        ("-180000,130000,135000", ["--budget", "Anna=179999"], 1, "Anna pays 180,000, and can pay at most"),
        ("-100000,130000,55000", [], 1, '"Clara" has less than 100%'),
        ("-100000,50000,50000", [], 1, "Cash is not shared out"),
        ("-180000,140000,125000", [], 0, "Clara envies Ben, whose lot is worth 145,000 to them, against 125"),
        ("-180000,lots,135000", [], 2, "row 3, column 3: the amount 'lots' is not a number"),
    ],
)
def test_an_audit_judges_the_amounts(cli, amounts, options, code, said):
    rows = zip(["Anna,House;Car", "Ben,Piano", "Clara,"], amounts.split(","), strict=True)
    Path("handed.csv").write_text("agent,good,payment\n" + "".join(f"{row},{paid}\n" for row, paid in rows))
    done = cli("audit", "keep.csv", "handed.csv", *CASH, "--alpha", "1", "--html", "page.html", *options)
    assert done.code == code
    assert said in done.out + done.err


@pytest.mark.parametrize(
    ("amounts", "code"),
    [("33333.33 33333.33 33333.33", 1), ("33333.34 33333.33 33333.33", 0), ("33333.32 33333.34 33333.34", 1)],
)
def test_rounding_excuses_less_than_a_cent(cli, amounts, code):
    Path("handed.csv").write_text("heir,Cash\nAnna,{}\nBen,{}\nClara,{}\n".format(*amounts.split()))
    done = cli("audit", "cash.csv", "handed.csv", *CASH, *THREE, "--alpha", "1")
    assert (done.code, "rounded to cents" in done.out) == (code, code == 0)


def test_check_names_an_amount_that_was_changed(cli):
    cli("allocate", "cash.csv", *CASH, *THREE, "-o", "c.json")
    Path("handed.csv").write_text("heir,Cash\nAnna,33333.33\nBen,33333.35\nClara,33333.32\n")
    done = cli("check", "c.json", "--allocation", "handed.csv")
    assert done.code == 1
    assert "2 differences" in done.out
    assert "Ben receive 33,333.33; the given allocation has them receive 33,333.35" in done.out


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["house.csv", *CASH], "Anna keeps House and Car, and pays"),
        (["house.csv", *CASH, "--budget", "Anna=50000"], "Envy: Anna envies Ben"),
        (["cash.csv", *CASH, *THREE], "Clara gets 33,333.33 of Cash."),
        ([DATA / "faults" / "advance.csv", "--payments"], "Anna keeps Car and Boat, and pays Clara 5,000."),
        ([DATA / "faults" / "divorce.csv", "--payments", "--between", "W:60,H:40"], "and pays W 2,000."),
        ([DATA / "faults" / "chores_cost.csv", "--payments", "--chores"], "Ana does Dishes, and pays Bob"),
        (["rooms.csv", "--payments", "--load", "1"], "Bo pays 1,166.67"),
        (
            ["rooms.csv", "--payments", "--load", "1", "--budget", "Ann=900"],
            "on top of their part of the rent",
        ),
        ([*RENT, "--budget", "Ann=900"], "Ann takes Attic, and pays 900 of Rent."),
    ],
)
def test_it_reads_as_a_settlement(cli, arguments, said):
    done = cli("allocate", *arguments)
    assert done.code == 0
    assert said in done.out


def test_rents_that_add_up_to_the_values_are_audited_as_rents(cli):
    Path("handed.csv").write_text("who,room,rent\nAnn,Attic,1100\nBo,Loft,1100\nCy,Den,800\n")
    done = cli("audit", "rooms.csv", "handed.csv", "--payments", "--load", "1", "--json")
    assert done.json["payments"] == {"Ann": -100, "Bo": -100, "Cy": 200}


@pytest.mark.parametrize(
    ("arguments", "code", "said"),
    [
        (["house.csv", "--payments", "--objective", "nash"], 2, "--objective nash cannot go with --payments"),
        (["house.csv", "--payments", "--no-improve"], 2, "--no-improve cannot go with --payments"),
        (["owing.csv", "--payments"], 2, "the estate is worth 0 to 'Ann', which is nothing or less"),
        ([*RENT, *(f"--budget={name}=800" for name in ("Ann", "Bo", "Cy"))], 2, "fall 300 short"),
        (RENT[:-2], 1, "if 'Rent' is a bill that all share"),
        (["keep.csv", *CASH, "--budget", "Anna=0"], 1, "no settlement reaches it"),
    ],
)
def test_what_cannot_be_settled_is_said(cli, arguments, code, said):
    Path("owing.csv").write_text("Item,Ann,Bo\nHouse,110,120\nMortgage,-110,-110\n")
    done = cli("allocate", *arguments)
    assert done.code == code
    assert said in done.out + done.err


@pytest.mark.parametrize(("other", "kinds"), [([20, 40, 40], ["points"]), ([20, 40, 90], [])])
def test_points_are_no_money(other, kinds):
    assert [
        caution.kind for caution in certify.allocate([[50, 30, 20], other], payments=True).cautions
    ] == kinds


@pytest.mark.parametrize("arguments", [["keep.csv", "--divisible", "Cash"], ["house.csv"]])
def test_the_advice_to_heirs_who_are_far_apart_works(cli, arguments):
    out = cli("allocate", *arguments, "--html", "page.html").out
    assert "<h1>This is not a result to accept" in Path("page.html").read_text()
    advised = cli(*shlex.split(re.search(r"Run this instead: certify (.*)", out)[1]), "--json").json
    assert Fraction(advised["ratio"]) > 1
    assert advised["properties"]["envy_free"]


@pytest.mark.parametrize(("pieces", "kinds"), [("Cash", ["uneven-pieces"]), ("Cash:99", [])])
def test_pieces_that_do_not_divide_evenly_get_a_hint(cli, pieces, kinds):
    cautions = cli("allocate", "cash.csv", *THREE, "--divisible", pieces, "--json").json["cautions"]
    assert [caution["kind"] for caution in cautions] == kinds


def test_heirs_who_share_the_house_get_no_advice(cli):
    assert "--payments" not in cli("allocate", "house.csv", "--divisible", "House", "--divisible", "Cash").out


def test_names_stay_text_in_the_page_and_the_csv():
    result = certify.allocate({"<i>": {"=1+1": 7, "<u>": -1}, "=A1": {"=1+1": 5, "<u>": -2}}, payments=True)
    assert not re.search("<[iu]>", certify.explain(result).html)
    assert not re.search("(^|,)=", settlement_csv(result._checked).decode(), re.MULTILINE)
