"""A result as its lay reader meets it: rounded numbers, objections, names, and the list by good."""

import json
import random
import re
from fractions import Fraction

import pytest

import certify
from certify.cli.example import EXAMPLES
from certify.model.text import printable
from certify.report.figures import bars
from certify.report.names import Names
from certify.report.objections import objection_to
from certify.report.vocabulary import CHORES, GOODS
from certify.report.wording import number, plain, unmarked
from tests.report.cases import Parsed, explained, page

FLOATS = {
    "Ada": {"p1": 0.8126456789012345, "p2": 0.3141592653589793},
    "Bo": {"p1": 0.2718281828459045, "p2": 0.5772156649015329},
}
HOUSE = {name: {"House": 80, "Car": 12, "Dog": 8} for name in ("Ada", "Bo")}
UNFIT = "This is not a result to accept: "


def everywhere(cli, folder, values, *options):
    """What `allocate`, `audit`, `check` and `explain` print, and the page's text."""
    source, certificate, table, html = (folder / name for name in ("v.json", "c.json", "a.csv", "p.html"))
    source.write_text(json.dumps(values))
    commands = (
        ["allocate", source, *options, "-o", certificate, "--csv", table, "--html", html],
        ["audit", source, table, *options],
        ["check", certificate],
        ["explain", certificate],
    )
    return [*(cli(*command).out for command in commands), Parsed(html.read_text("utf-8")).text.lstrip()]


def read_back(shown):
    return Fraction(shown.lstrip("~").replace(",", ""))


@pytest.mark.parametrize(
    ("options", "row", "ratio"),
    [
        ([], "Ada +p1 +~0.812 +72.1% +~0.315 +258.6%", "at least 212.3%"),
        (["--chores"], "Ada +p2 +~0.315 +27.9% +~0.812 +38.7%", "at most 47.1%"),
    ],
)
def test_floats_are_short_decimals_on_the_safe_side(cli, tmp_path, options, row, ratio):
    said = everywhere(cli, tmp_path, FLOATS, *options)
    assert all(re.search(row, one) for one in said[:3])
    for one in [*said, cli("shares", tmp_path / "v.json", *options).out]:
        assert not re.search(r"\d{7}", one.replace(str(tmp_path), ""))
    assert all(ratio in one for one in said)
    exact = cli("explain", tmp_path / "c.json", "--agent", "Ada", "--json").json
    assert Fraction(exact["agents"]["Ada"]["value"]) in [Fraction(str(v)) for v in FLOATS["Ada"].values()]
    assert "0.3141592653589793" in " ".join(exact["text"])


def test_rounding_never_flatters_and_never_hides_a_difference():
    draw = random.Random(1)
    for _ in range(500):
        value = Fraction(draw.randrange(1, 10**16), 10 ** draw.randrange(8, 22) + draw.randrange(2))
        other = value * (1 + Fraction(1, 10 ** draw.randrange(15)))
        for words in (GOODS, CHORES):
            shown = read_back(words.held(value)), read_back(words.share(value, other, other))
            assert not words.worse(value / other, shown[0] / shown[1])
            assert abs(shown[0] / value - 1) < Fraction(1, 100)
            assert words.share(value, value, value) == words.held(value)
        for up in (True, False, None):
            assert read_back(number(value, up=up, beside=other)) < read_back(
                number(other, up=up, beside=value)
            )


def test_short_fractions_stay_and_an_alpha_is_never_rounded():
    assert GOODS.with_percent(Fraction(10, 13)) == "10/13 (76.9%)"
    assert CHORES.with_percent(Fraction(44, 43)) == "44/43 (102.4%)"
    assert str(certify.audit([[1, 1]] * 2, [["g1"], ["g2"]], alpha=0.76931)).startswith("Holds at 76.931%.")


@pytest.mark.parametrize(
    ("values", "options", "headline"),
    [
        (HOUSE, [], UNFIT + r"with House, \w+ has 80% of everything, and \w+ has 20%"),
        (HOUSE, ["--load", 2], UNFIT + r"with House, \w+ has 80% of everything"),
        ({"valuations": HOUSE, "promised": {"Bo": ["House"]}}, [], UNFIT + "with House, Bo has"),
        (
            [[1, 1, 1]] * 3,
            ["--entitlement", "a1=8"],
            UNFIT + ".* a1 has 33.3%, but is entitled to 80%",
        ),
        ([[9, 1, 1]] * 3, ["--chores"], UNFIT + r"a\d bears 81.9% of all the work, where a fair part is 1/3"),
        ([[0, 0, 0], [1, 1, 1]], ["--chores"], UNFIT + "a1 does all the chores"),
        ([[1, 0, 0], [0, 1, 0], [0, 0, 1]], [], "This result comes with no guarantee: too few goods"),
    ],
    ids=["dominant", "loads", "promised", "entitled", "large chore", "all chores", "zero"],
)
def test_an_unfit_result_leads_with_that(cli, tmp_path, values, options, headline):
    for said in everywhere(cli, tmp_path, values, *options):
        assert re.match(headline, said), said
        assert "best possible" not in said.partition("Caution:")[0]
    assert 'class="verdict weak"' in (tmp_path / "p.html").read_text("utf-8")
    checked = certify.check(tmp_path / "c.json")
    assert checked.cautions and re.fullmatch(headline + r".*\. The certificate is valid\.", str(checked))


@pytest.mark.parametrize(
    ("values", "options"),
    [
        (HOUSE, {"divisible": ["House:10"]}),
        (HOUSE, {"payments": True}),
        ([[3, 2, 1]] * 3, {"load": 1}),
        ([[1] * 4] * 3, {}),
        ([[1] * 6] * 5, {"chores": True}),
        ([[1] * 3] * 7, {"chores": True}),
        ([[1, 2]], {"chores": True}),
    ],
    ids=["divided", "paid for", "ranked", "one over", "one chore over", "few chores", "alone"],
)
def test_what_is_as_even_as_can_be_expected_meets_no_objection(values, options):
    assert objection_to(certify.allocate(values, **options)._checked) is None


def test_check_says_that_promises_are_outside_the_proof():
    values = {name: {"Ring": 10, "Car": 45, "Boat": 45} for name in ("Ada", "Bo")}
    (caution,) = certify.check(certify.allocate(values, rules={"promised": {"Bo": ["Ring"]}})).cautions
    assert caution.kind == "promised-goods"
    assert "Bo is promised Ring, worth 10 to them, and so has 55% of everything" in caution.text


def test_a_share_is_explained_where_it_first_appears(cli, tmp_path):
    *printed, _ = everywhere(cli, tmp_path, [[5, 3, 2]] * 2)
    banner = Parsed((tmp_path / "p.html").read_text("utf-8").partition("</header>")[0]).text
    for said in (*(one[one.index("maximin") :][:400] for one in printed), banner):
        assert "A person's maximin share is the most that they could be sure of" in said


@pytest.mark.parametrize(
    "name",
    ["Anne\xa0Marie", "山田\u3000太郎", "کتاب\u200cها", "\u200fשרה", "हिन्दी", "La\u202fmer"],
    ids=range(6),
)
def test_ordinary_names_show_as_they_are(name):
    assert plain(Names([name], [], {}).agent(0)) == name
    assert name in Parsed(page(certify.allocate({name: [1]}).certificate)).text


@pytest.mark.parametrize(
    "name", ["An\u200dna", "\u202eשרה", "a\u200f1", "ش\u2067", "a\u2028b", "a\u200bb", "ش\x85"], ids=range(7)
)
def test_what_can_deceive_is_spelled_out(name):
    assert printable(name).isprintable() and "\\" in printable(name)


def test_names_that_differ_only_in_what_is_not_drawn_show_it():
    names = Names(["A B", "A\xa0B", "کتابها", "کتاب\u200cها"], [], {})
    assert [unmarked(names.agent(a)) for a in (1, 3)] == [r"A\xa0B (no. 2)", r"کتاب\u200cها (no. 4)"]


def test_long_names_are_whole_in_the_tables_and_never_cut_alike():
    table = "The large walnut dining table with {} matching chairs from the old house in {}"
    goods = [table.format(*words) for words in (("six", "Lyon"), ("ten", "Lyon"), ("six", "Paris"))]
    names = Names([], goods, {})
    assert [unmarked(names.good(good)) for good in range(3)] == [
        *goods[:2],
        "The large walnut dining table ... old house in Paris",
    ]
    source = page(certify.allocate({"Ada": dict.fromkeys(goods, 1)}).certificate)
    assert all(good in source.partition('id="goods"')[2].partition("</table>")[0] for good in goods)


def test_the_list_by_good_has_holders_and_conflicts():
    values = {name: {"p": 3, "q": 2, "r": 1, "Cash": 4} for name in ("Ada", "Bo", "Cy")}
    rules = {"agent_conflicts": {"Cy": ["p"]}, "promised": {"Bo": ["p"]}, "item_conflicts": {"p": ["q"]}}
    given = {"Ada": ["p", "Cash#1"], "Bo": ["p"], "Cy": ["q", "Cash#2", "Cash#3", "Cash#4"]}
    rules["item_capacities"] = {"p": 2}
    result = certify.audit(values, given, rules=rules, divisible=["Cash:4"])
    table = explained(result.certificate).by_good
    assert [table.header, *([*map(unmarked, row)] for row in table.rows)] == [
        ["Good", "Goes to", "Forbidden to", "Clashes with"],
        ["p", "Ada and Bo (promised)", "Cy", "q"],
        ["q", "Cy", "", "p"],
        ["r", "nobody", "", ""],
        ["Cash", "Ada (25%) and Cy (75%)", "", ""],
    ]
    said = str(certify.explain(result))
    assert "Good p: goes to Ada and Bo (promised); forbidden to Cy; clashes with q." in said
    broken = certify.audit(values, given | {"Ada": [], "Cy": ["p"]}, rules=rules, divisible=["Cash:4"])
    assert "no good goes to anyone" in said and "no good goes to anyone" not in str(certify.explain(broken))


def test_bars_far_beyond_the_share_keep_their_proportions():
    rows = [[own if good == agent else 1 for good in range(4)] for agent, own in enumerate((4, 6, 8, 90))]
    drawn = bars(explained(certify.allocate(rows).certificate).accounts, None, GOODS).values()
    assert [round(bar.value / bar.upper) for bar in drawn] == [4, 6, 8, 12]
    assert [bar.clipped for bar in drawn] == [False, False, False, True]


def test_an_audit_does_not_label_a_rich_agent_with_its_alpha():
    result = certify.audit([[13, 7, 0, 0], [5, 5, 5, 5]], [["g1", "g3", "g4"], ["g2"]], alpha="4/5")
    assert re.search(r"185.7% +has enough", Parsed(certify.explain(result).html).text)


def test_a_proportional_part_names_the_entitlement():
    result = certify.audit([[6, 6]] * 2, [["g1"], ["g2"]], entitlement={"a1": 3, "a2": 1})
    assert "a1 has 6, and is entitled to 75% of everything, which to them is 9." in result._repr_html_()


@pytest.mark.parametrize("name", ["estate", "will"])
def test_what_was_found_exactly_needs_no_more_time(cli, tmp_path, name):
    (tmp_path / "v.csv").write_text(EXAMPLES[name])
    said = cli("allocate", tmp_path / "v.csv", "--objective", "nash", "--time-limit", 0).out
    assert not ("found exactly" in said and "a longer one may do better" in said)


def test_a_table_that_escaped_an_ordinary_name_is_still_read(tmp_path):
    (tmp_path / "a.csv").write_text("agent,good\n'Anne\\xa0Marie,g1\n")
    assert certify.audit({"Anne\xa0Marie": [1]}, tmp_path / "a.csv").allocation == {"Anne\xa0Marie": ["g1"]}


def test_bounds_on_shares_are_rounded_outwards(cli, tmp_path):
    (tmp_path / "v.json").write_text(json.dumps(FLOATS))
    assert re.search("Ada .* ~0.314 +~0.315", cli("shares", tmp_path / "v.json").out)
