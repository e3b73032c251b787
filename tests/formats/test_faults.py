"""Files that were once misread or refused. The command that a refusal gives is run as it is printed."""

import json
import shlex

import pytest

from certify.formats.doubts import Unsettled
from certify.formats.load import File, read_source
from certify.formats.options import ReadOptions, ignore
from tests.formats.abroad import CASES
from tests.formats.further import FIRST, SECOND
from tests.formats.siblings import SIBLINGS
from tests.formats.support import read, refusal, terms_of
from tests.samples import DATA

FILES = DATA / "faults"
EXPECTED = json.loads((FILES / "expected.json").read_text())
SHEET = ["Clock", "Desk", "Ring"], [[0, 0, 3], [4, 5, 6]]
SURVEY = ["Clock", "Desk", "Ring", "Rug"], [[10, 20, 30, 40], [40, 35, 15, 10]]


@pytest.fixture(autouse=True)
def among_the_files(monkeypatch):
    monkeypatch.chdir(FILES)


def advised(cli, done):
    """Run the last line of a refusal."""
    program, *arguments = shlex.split(done.err.splitlines()[-1])
    assert (done.code, program) == (2, "certify")
    return cli(*arguments)


def capacities(given, names):
    return [tuple(given[name] if isinstance(given, dict) else given) for name in names]


@pytest.mark.parametrize("name", [name for name, case in EXPECTED.items() if "reading" in case])
def test_a_file_is_read_unaided(cli, name):
    options, meant = EXPECTED[name]["options"], EXPECTED[name]["reading"]
    pairs = [*zip(options[::2], [*options[1::2], True], strict=False)]
    result = read(FILES / name, **{flag[2:]: value for flag, value in pairs})
    agents = {agent: agent.partition("@")[0].casefold() for agent in result.agents}
    assert list(agents.values()) == [agent.casefold() for agent in meant["agents"]]
    assert (result.goods, result.rows) == (meant["goods"], list(meant["values"].values()))
    rules = meant["rules"]
    if "load" in rules:
        assert list(result.rules.loads) == capacities(rules["load"], meant["agents"])
    if "copies" in rules:
        assert list(result.rules.copies) == capacities(rules["copies"], meant["goods"])
    forbidden = result.rules.forbidden if result.rules else [()] * len(agents)
    assert [sorted(result.goods[at] for at in own) for own in forbidden] == [
        sorted(rules.get("forbidden", {}).get(agent, ())) for agent in meant["agents"]
    ]
    assert cli("read", name, *options, "--json").json["goods"] == meant["goods"]


@pytest.mark.parametrize(
    ("name", "goods", "rows"),
    [
        ("ms_rank.csv", SURVEY[0], [[3, 2, 1, 0], [2, 1, 0, 3]]),
        ("ms_anon.csv", SHEET[0], [[1, 20, 3], [4, 5, 6]]),
        ("q_do.csv", *SURVEY),
        ("q_preview.csv", *SURVEY),
        ("o_covered.ods", *SHEET),
        ("x_merged_hiddenvalue.xlsx", *SHEET),
        ("o_noise.ods", SHEET[0], [[0, 2, 3], [4, 5, 6]]),
        ("no_is_a_point.cat", [f"g{at}" for at in range(1, 7)], [[2, 1, 0, 0, 0, 0], [0, 2, 0, 0, 0, 1]]),
    ],
)
def test_surveys_and_sheets(name, goods, rows):
    assert read(FILES / name).table[1:] == (goods, rows)


def test_a_total_may_include_the_seats():
    assert read(FILES / "total_row.csv").agents == ["Ada", "Bo", "Cy", "Di"]


def test_errors_in_sheets_are_no_values():
    assert "'#DIV/0!' is a spreadsheet error" in refusal(FILES / "o_err_excel.ods")
    assert "'#SPILL!' is a spreadsheet error" in refusal(FILES / "x_spill.xlsx")


@pytest.mark.parametrize(
    ("arguments", "asked", "goods", "terms"),
    [
        ("will_share.csv", False, 4, {"entitlements": (2, 1, 1)}),
        ("erbquote.csv", False, 5, {"entitlements": (2, 1, 1)}),
        ("ward_fte.csv", False, 6, {"entitlements": (10, 5, 8)}),
        ("divorce.csv --between Wife:60,Husband:40", False, 5, {"entitlements": (3, 2)}),
        ("advance.csv", True, 4, {"received": [0, 5000, 0]}),
        ("senior.csv", True, 2, {"copies": [2, 2], "quotas": 2}),
        ("senior.csv --copies 2", True, 2, {"copies": [2, 2], "quotas": 2}),
        ("credits.csv", False, 3, {"copies": [2, 2, 2], "quotas": 3}),
        ("supervisors.csv", False, 4, {"quotas": 1}),
        ("chores_cost.csv", True, 2, {"chores": True}),
    ],
)
def test_entitlements_advances_quotas_and_chores(cli, tmp_path, arguments, asked, goods, terms):
    """What `allocate` certifies is read back from its certificate."""
    done = cli("allocate", *arguments.split(), "-o", path := tmp_path / "c.json")
    assert (advised(cli, done) if asked else done).code in (0, 3)
    result = read(path)
    assert (len(result.goods), terms_of(result.rules)) == (goods, terms)


def test_a_line_that_needs_a_further_option_is_shown(cli):
    shown = cli("read", "advance.csv", "--json")
    assert shown.code == 0 and shown.json["roles"]["Advance already received"] == "received"
    assert [doubt["line"] for doubt in shown.json["doubts"]] == ["Advance already received"]
    assert cli("read", "advance.csv", "--payments", "--json").json["rules"]["money"]["received"] == [
        0,
        5000,
        0,
    ]


@pytest.mark.parametrize(
    ("arguments", "words", "key", "then"),
    [
        ("negscore.csv", "--negative", "values", [["81/100", 0], ["27/100", "57/100"]]),
        ("coded_survey.csv", "'Q2_1' is repeated", "values", [[6, 2, 4, 1], [1, 7, 0, 5], [3, 3, 6, 0]]),
        ("coded_survey.csv", "Q1_2", "agents", ["R_a1", "R_b2", "R_c3"]),
    ],
)
def test_a_file_is_asked_about(cli, arguments, words, key, then):
    done = cli("read", *arguments.split(), "--json")
    assert words in done.err and advised(cli, done).json[key] == then


def test_addresses_are_the_agents_of_a_long_table(cli):
    given = ["read", "openreview.csv", "--rules", "or_rules.json", "--json"]
    assert cli(*given).json["agents"] == cli(*given, "--transpose").json["agents"] == ["~Ada_Li1", "~Bo_Wu1"]
    assert "turned round" in cli(*given, "--no-transpose").err


def test_nobody_reviews_what_she_bid_against(cli):
    done = advised(cli, cli("allocate", "pc_prefs.csv", *EXPECTED["pc_prefs.csv"]["options"], "--json"))
    pairs = {
        (agent[:-12].title(), good) for agent, goods in done.json["allocation"].items() for good in goods
    }
    assert len(pairs) == 6 and pairs.isdisjoint(map(tuple, EXPECTED["pc_prefs.csv"]["outcome"]["never"]))


def columns(last):
    return " ".join(f"--role 'column {at}=choice'" for at in range(2, last + 1))


EARLIER = {
    "advance.csv": "--keep 'Advance already received'",
    "choices_down.csv": columns(5),
    "chores_cost.csv": "--keep cost",
    "divorce.csv": "--between Wife:60,Husband:40 --keep Wife:60",
    "erbquote.csv": "--keep Erbquote",
    "ms_anon.csv": "--keep Name",
    "no_is_a_point.cat": "--scores 3,2,1",
    "o_covered.ods": "--cells stored",
    "o_err_excel.ods": "--cells stored",
    "order_list.csv": "--delimiter ,",
    "q_do.csv": " ".join(f"--keep 'Display Order - {good}'" for good in SURVEY[0]),
    "q_preview.csv": "--keep 'row 4'",
    "sealed_bids.csv": "--keep 'High bid'",
    "senior.csv": "--keep Senior",
    "total_row.csv": "--keep Total",
    "tutor_limit.csv": "--keep max_labs_assigned",
    "voeux_layout.csv": f"--names agents {columns(7)}",
    "ward_fte.csv": "--keep FTE",
    "will_share.csv": "--keep 'Share under the will'",
    "x_merged_hiddenvalue.xlsx": "--cells stored",
}


@pytest.mark.parametrize("name", EARLIER)
def test_a_certificate_of_an_earlier_reading_still_matches_its_file(cli, name):
    check = ["check", f"earlier/{name}.json", "--against", name, *EXPECTED.get(name, {}).get("options", ())]
    assert cli(*check).code in (1, 2)
    assert "same as the given file" not in (done := cli(*check, *shlex.split(EARLIER[name]))).out + done.err
    assert done.code == 0


def outcome(case):
    """How a file fares. After a question or a caution, its likeliest answers must lead to the right table."""
    options, how = ReadOptions(**case.options), "unaided"
    for _ in range(3):
        try:
            result = read(case.text, **{name: getattr(options, name) for name in options.given()})
        except Unsettled as error:
            how, options = "asked", options.answered(error.advice)
            continue
        if result.table[1:] == (case.goods.split("|"), case.rows):
            break
        how, options = "cautioned", options.answered(doubt.answers[0] for doubt in doubts_of(case))
    result = read(case.text, **{name: getattr(options, name) for name in options.given()})
    assert result.table[1:] == (case.goods.split("|"), case.rows)
    assert case.terms is None or terms_of(result.rules) == case.terms
    for rule, meant in case.rules.items():
        assert [
            sorted(own) if rule == "forbidden" else own[1] for own in getattr(result.rules, rule)
        ] == meant
    return how


def doubts_of(case):
    file = File("", "", case.text.encode())
    return read_source(file, ReadOptions(**case.options), ignore, False, True).reading.doubts


@pytest.mark.parametrize("name", CASES)
def test_other_words_and_languages_are_never_misread_in_silence(name):
    outcome(CASES[name])


def test_two_thirds_of_them_are_read_unaided():
    assert 3 * [outcome(case) for case in CASES.values()].count("unaided") >= 2 * len(CASES)


def fate(case):
    """Whether a table is read rightly, or else whether a question or a caution is about what is wrong."""
    try:
        result = read(case.text.replace("|", "\n"), **case.options)
    except Unsettled:
        return "asked"
    agents = result.agents[0] if isinstance(case.agents, str) else len(result.agents)
    given = {{"load": "loads"}.get(option, option) for option in case.options}.difference(case.rules)
    rules = {name: said for name, said in terms_of(result.rules).items() if name not in given}
    if (agents, len(result.goods), rules) == (case.agents, case.goods, case.rules):
        return "unaided"
    turned = (len(result.goods), len(result.agents)) == (
        case.agents,
        case.goods,
    ) or case.agents in result.goods
    told = [*result.doubts, *result.notices * turned]
    if any(("--transpose" in text) == turned for text in told):
        return "doubted"
    return "assumed" if result.told("a higher number is better") else "silent"


def test_further_tables_are_mostly_read_unaided_and_the_silent_ones_are_known():
    """No shape tells these from honest tables. docs/spec/reading.md says so."""
    fates = {name: fate(case) for name, case in (FIRST | SECOND | SIBLINGS).items()}
    assert 3 * list(fates.values()).count("unaided") >= 2 * len(fates)
    untold = {name: fate for name, fate in fates.items() if fate in ("silent", "assumed")}
    assert untold == {
        "chores, Portuguese": "assumed",
        "chores, Finnish": "assumed",
        "chores_ru": "assumed",
        "chores, committees": "silent",
    }
