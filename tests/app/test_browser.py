"""The app as its users meet it.

docs/app.png is the first step, 860 pixels wide, after pasting STAFF.
"""

import json
import os
import shlex

import pytest
from selenium.webdriver import Keys

from certify.app.uploads import MOST_BYTES
from tests.app.serving import ENDLESS, Server
from tests.app.user import User, open_browser

pytestmark = pytest.mark.skipif("CERTIFY_APP_BROWSER" not in os.environ, reason=".ci/browser runs these")

ESTATE = """Item\tAnna\tBen\tClara
House\t300000\t280000\t270000
Mortgage\t-50000\t-50000\t-50000
Cash\t90000\t90000\t90000
Car\t9000\t8000\t7000
Piano\t2000\t5000\t6000
"""
ROTA = "Name\tMon\tTue\tWed\tThu\nAna\t4\t4\t5\t9\nBob\t5\t4\t8\t6\nCy\t6\t5\t4\t4\nDee\t3\t6\t6\t5\n"
CLASS = """Student\tLogic\tAlgebra\tPoetry\tMusic
Ada\t40\t30\t20\t10
Bo\t35\t35\t10\t20
Cy\t30\t10\t40\t20
Dev\t45\t25\t15\t15
Department\tMaths\tMaths\tArts\tArts
"""
STAFF = "Name,Badge,Clock,Desk,Lamp\nAda,20231,60,40,15\nBo,20248,30,70,20\nCy,20262,45,35,40\n"


@pytest.fixture(scope="module")
def browser_user(tmp_path_factory):
    downloads = tmp_path_factory.mktemp("downloads")
    with open_browser(downloads) as driver:
        yield User(driver, downloads)


@pytest.fixture
def user(browser_user, server):
    browser_user.begin(server.address)
    yield browser_user
    browser_user.rest()


@pytest.fixture
def checked(user, cli, tmp_path):
    """Download the certificate, and have `check` compare it with a sheet and terms that the test states."""

    def check(sheet, options, press=False):
        (tmp_path / "own.csv").write_text(sheet)
        file = user.download("The certificate", tmp_path, press)
        done = cli("check", file, "--against", tmp_path / "own.csv", *shlex.split(options))
        assert done.code == 0, done
        return json.loads(file.read_text())

    return check


def test_an_estate_with_a_house_and_unequal_heirs(user, checked, tmp_path):
    user.paste(ESTATE)
    user.sees("is negative")
    user.click("Payments: allowed")
    user.click("Next")
    user.click("entitled to more")
    for heir, part in {"Anna": "50%", "Ben": "25%", "Clara": "25%"}.items():
        user.fill(heir, part)
    user.click("Cash")
    user.reload()
    user.sees("The entitlements are 50%, 25% and 25%")
    user.click("Divide")
    assert "nobody envies" in user.verdict()
    terms = "--payments --divisible Cash --entitlement Anna=2"
    assert "House" in checked(ESTATE, terms)["allocation"]["Anna"]
    table = user.download("The table", tmp_path).read_text()
    assert "Anna,House" in table
    assert "nobody envies" in user.download("The page", tmp_path).read_text()

    user.click("Move a good by hand")
    user.choose("Move", "House (from Anna)")
    user.choose("to", "Ben")
    user.click("Move and audit")
    user.sees("House (from Anna) to Ben")
    user.reload()
    assert "Anna" in user.verdict()
    audit = json.loads(user.download("The certificate", tmp_path).read_text())
    assert audit["claim"]["kind"] == "violation"
    assert "House" in audit["allocation"]["Ben"]

    user.click("Audit someone")
    user.drop(table, "lawyer.csv")
    user.sees("This is an audit of lawyer.csv")
    assert "nobody envies" in user.verdict()


def test_a_house_without_payments_leads_on_to_them(user):
    user.paste("Item,Anna,Ben\nHouse,300000,280000\nCar,9000,8000\nPiano,2000,5000\n")
    user.click("3. Result")
    user.click("Settle it with payments")
    assert user.control("Yes: the numbers are amounts of money").is_selected()


def test_a_rota_of_chores_by_keyboard_alone(user, checked):
    user.copy(ROTA)
    user.tab_to("Or copy the cells")
    user.shortcut("v")
    user.sees("Read 4 agents")
    user.tab_to("Next")
    user.press(Keys.ENTER)
    user.sees("can be split")
    user.tab_to("Goods:")
    user.press(Keys.DOWN)
    user.tab_to("Seats:")
    assert "can be split" not in user.text()
    user.press(Keys.ENTER)
    user.tab_to("People for each chore: exactly")
    user.press("2")
    user.tab_to("Divide")
    user.press(Keys.ENTER)
    assert "at most" in user.verdict()
    user.tab_to("The certificate")
    assert sum(map(len, checked(ROTA, "--chores --copies 2", press=True)["allocation"].values())) == 8


def test_a_class_with_seats_and_the_command_that_repeats_it(user, checked, cli, tmp_path, monkeypatch):
    user.paste(CLASS)
    user.click("Next")
    user.click("Seats:")
    user.fill("People for each good: at most", "2")
    user.click("Loads:")
    user.fill("Number for each person: at most", "2")
    user.click("Quotas:")
    user.fill("Department: at most", "1")
    user.click("Conflicts:")
    user.click("Keep a good from someone")
    user.choose("Who or what must not get", "Dev")
    user.choose("must not get what", "Logic")
    user.click("Divide")
    assert "under the rules" in user.verdict()
    (conflicts := tmp_path / "conflicts.csv").write_text("Dev,Logic\n")
    certificate = checked(CLASS, f"--copies 2 --load 2 --quota Department=1 --conflicts {conflicts}")
    assert "Algebra" in certificate["allocation"]["Dev"]

    shown = user.find("//iframe").get_attribute("src")
    user.driver.back()
    assert user.control("Department: at most").get_property("value") == "1"
    user.driver.forward()
    assert user.find("//iframe").get_attribute("src") == shown

    user.click("The command")
    (folder := tmp_path / "again").mkdir()
    for name in ("values.csv", "values-rules.json"):
        user.download(name, folder)
    monkeypatch.chdir(folder)
    assert cli(*shlex.split(user.find("//pre").text)[1:]).code == 0
    assert json.loads((folder / "values-certificate.json").read_text()) == certificate


def test_a_misread_column_is_corrected_by_its_menu(user):
    user.paste(STAFF)
    user.sees("4 goods (Badge,")
    assert user.find("//td[contains(@class, 'doubted')]").text == "Badge"
    user.choose("Role of column 2", "Left out")
    user.sees("3 goods (Clock,")
    assert "Please check" not in user.text()
    user.click("Your choices")
    user.click("Undo")
    user.sees("4 goods (Badge,")


def test_a_further_column_of_choices_joins_the_others(user):
    user.paste("Name,First choice,Second choice,Else\nAda,Art,Logic,Music\nBo,Logic,Art,Drama\n")
    user.choose("Role of column 4", "Left out")
    user.sees("2 goods")
    user.choose("Role of column 4", "Choices")
    user.sees("4 goods")


def test_a_grid_a_question_with_a_blank_and_names_that_stay_text(user):
    hostile = '<img src=x onerror="faults.push(1)">, ' + "W" * 50
    user.click("Type into a grid")
    for place, text in {"1, column 2": "Price", "2, column 1": hostile, "2, column 2": "90"}.items():
        user.fill(f"Row {place}", text)
    user.click("Use these values")
    user.click("3. Result")
    user.fill("Who shares the list", "<b>Ann</b>, __proto__")
    user.click("Who shares the list")
    user.sees("Read 2 agents")
    user.sees(hostile)
    user.click("Next")
    user.click("entitled to more")
    user.sees("<b>Ann</b>")
    assert user.script("return document.querySelectorAll('img, bdi b').length") == 0


def test_another_sheet_does_not_inherit_the_terms(user):
    user.click("A rota of night shifts")
    user.sees("7 chores")
    user.click("From ward.csv")
    user.paste(ROTA)
    user.sees("4 goods")


def test_bad_files_are_refused_and_nothing_is_lost(user, tmp_path):
    user.drop("\0\1\2 not a sheet", "photo.png")
    user.sees("Is not a text file")
    user.drop(STAFF, "staff.csv")
    user.click("From staff.csv")
    (tmp_path / "large.csv").write_bytes(b"1" * (MOST_BYTES + 1))
    user.find("//input[@type='file']").send_keys(str(tmp_path / "large.csv"))
    user.sees("more than the app's limit of 20 MB")
    user.sees("Read 3 agents")


def test_a_stopped_run_and_a_server_that_has_gone(browser_user, tmp_path):
    user = browser_user
    with Server(tmp_path) as first:
        user.begin(first.address)
        user.paste(ENDLESS)
        user.click("Next")
        user.click("How to choose")
        user.fill("Seconds to search", "600")
        user.click("Divide")
        user.sees("Working for")
        user.click("Stop")
        user.sees("Stopped. Nothing is claimed.")
        user.click("Start again")
        user.sees("Working for")
    user.sees(f"certify serve --no-browser --port {first.port}")
    assert "Working for" not in user.text()
    with Server(tmp_path, first.port):
        user.click("Try again")
        user.sees("Working for")
        user.click("Stop")
        user.click("2. Terms")
        assert user.control("Seconds to search").get_property("value") == "600"
