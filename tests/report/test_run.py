"""The run, step by step, and its calibration."""

from fractions import Fraction
from itertools import pairwise

import pytest

from certify.algorithms import seven_ninths
from certify.report import meanings
from certify.report.figures import strip
from certify.report.wording import plain
from tests.report.cases import Parsed, estate, explained, many, page, paper, words
from tests.samples import DATA, EXAMPLES, raw_certificate


def drawn(cells):
    shapes = {"left": "{}", "taken": "[{}]", "added": "+{}", "gone": "-{}", "gap": "..", "divider": "|"}
    return " ".join(shapes[cell.kind].format(cell.number) for cell in cells)


def test_the_strips_and_the_matching_are_those_of_the_papers_example():
    _, primary, colours, *_ = explained(paper()).phases
    assert [drawn(step.strip) for step in (*primary.steps, primary.end)] == [
        "1 2 3 4 5 | 6 7 8 [9] [10] | 11 12 [13] 14 15 | 16 17",
        "1 2 3 [4] | [5] 6 7 8 | 11 12 14 15 | 16 17",
        "[1] 2 3 | 6 7 8 | 11 12 14 | 15 [16] 17",
        "2 3 | 6 7 | 8 11 | 12 14 15 17",
    ]
    graph = colours.matching
    assert [node.mark for node in graph.agents] == ["green", "green", "red", "green", "green"]
    assert [edge[:2] for edge in graph.edges] == [(0, 0), *((1, agent) for agent in range(5)), (2, 0), (2, 4)]
    assert [edge[:2] for edge in graph.edges if edge[2]] == [(0, 0), (1, 2), (2, 4)]
    assert [node.mark for node in primary.steps[1].matching.agents] == ["tight", "", "", "", ""]
    assert plain(primary.steps[0].text).endswith("9, 10 and 13 goes to a1, who values it at 10 and needs 10.")


def test_a_long_strip_keeps_the_bundle_and_the_dividers():
    assert drawn(strip(range(1, 501), [50], [301], {49}, 100, 400)) == (
        "1 2 .. -49 [50] 51 .. 100 | 101 .. 200 | 201 .. 300 | +301 302 .. 400"
    )


@pytest.mark.parametrize("path", sorted((DATA / "rows").glob("*.csv")), ids=lambda path: path.stem)
def test_every_row_of_the_case_table_is_explained(path):
    certificate = raw_certificate(path)
    trace, rows = certificate["trace"], explained(certificate).analysis.rows
    shown = {(plain(row.name), one.label): one for row in rows for one in row.inequalities}
    assert len(shown) == len(trace["inequalities"]) > 0
    for given in trace["inequalities"]:
        one = shown[given["agent"], given["label"]]
        sides = [Fraction(side.split()[0].replace(",", "")) for side in (one.left, one.right)]
        assert sides == [Fraction(given["left"]), Fraction(given["right"])]
        assert one.meaning != meanings.meaning("unknown")
    for row in rows:
        assert (row.plot is None) == (trace["calibration"][plain(row.name)]["function"] == "identity")
        for x, y in row.plot.goods if row.plot else ():
            near = [(a[1], b[1]) for a, b in pairwise(row.plot.curve) if a[0] - 0.001 <= x <= b[0] + 0.001]
            assert near[0][0] - 0.001 <= y <= near[-1][1] + 0.001, "the certificate's value is off the curve"


def test_the_page_draws_bags_plots_and_inequalities():
    source = page(raw_certificate(DATA / "rows" / "minus-two.csv"))
    assert source.count('<figure class="plot">') == 2
    assert "Bag 1" in source
    assert "t is within its limit of 2α − 3/2." in Parsed(source).text


def test_leftovers_and_moves_are_told_for_each_agent():
    certificate = estate()
    assert certificate["trace"]["allocation"]["eldest"] == ["house"]
    assert "changed hands" not in words(certificate)
    certificate["allocation"] = {
        "eldest": ["savings bond", "paintings", "furniture"],
        "middle": ["car", "boat", "ring", "watch"],
        "youngest": ["house", "piano", "books"],
    }
    certificate["claim"]["ratio"] = 1
    said = words(certificate)
    assert "4 goods were left over, and the final allocation gives out 4 of them." in said
    assert "3 picked goods changed hands" in said
    assert "everyone had at least 90.9% of their share. In the end everyone has at least 100%." in said
    assert (
        "eldest: They picked house, worth 310. Leftovers received: paintings. "
        "Gained from others: savings bond and furniture. Gave up: house. They end with 440."
    ) in said


@pytest.mark.parametrize("options", [{}, {"algorithm": seven_ninths, "alpha": Fraction(7, 9)}])
def test_a_failed_run_on_unwitnessed_thresholds(options):
    certificate = raw_certificate([[1, 1, 1, 1]] * 2, thresholds=[2, 50], **options)
    for said in (words(certificate), Parsed(page(certificate)).text):
        assert "Unwitnessed: no partition shows that the threshold is within the share of a2." in said
        assert "The goods ran out with 1 agent unserved: a2." in said
        assert "o good is left" in said


def test_outside_the_lemmas_range_of_alpha_nothing_is_plotted():
    analysis = explained(raw_certificate(EXAMPLES / "estate.csv", alpha=Fraction(1, 2))).analysis
    assert "none applies" in analysis.opening[0]
    assert analysis.rows == []


def test_each_round_of_seven_ninths_is_a_step():
    source = EXAMPLES / "paper_example_5x17.csv"
    certificate = raw_certificate(source, Fraction(7, 9), algorithm=seven_ninths)
    explanation, rounds = explained(certificate), certificate["trace"]["rounds"]
    assert explanation.analysis is None
    for step, entry in zip(explanation.phases[1].steps, rounds, strict=True):
        assert f"goes to {entry['agent']}," in plain(step.text)
        assert [cell.number for cell in step.strip if cell.kind in ("taken", "added")] == entry["ranks"]
    assert "Round 5" in page(certificate)


def test_many_agents_are_all_covered_within_limits():
    certificate = many(40, 400)
    explanation = explained(certificate)
    ratios = [account.value / account.upper for account in explanation.accounts]
    assert len(ratios) == 40 and ratios == sorted(ratios)
    assert {(len(account.partition), account.hidden) for account in explanation.accounts} == {(3, 37)}
    steps = [step for phase in explanation.phases[:-1] for step in (*phase.steps, *phase.brief)]
    assert len(steps) == 40 > sum(bool(step.strip) for step in steps)
    assert "--agent NAME" in words(certificate)


def test_of_many_agents_one_with_nothing_comes_first_even_if_her_share_is_zero():
    certificate = raw_certificate([*[[1] * 15] * 12, [0] * 14 + [1], [1] + [0] * 14])
    del certificate["trace"]
    certificate["allocation"] = {f"a{k}": [f"g{k + 1}"] for k in range(1, 13)} | {"a13": ["g15"], "a14": []}
    certificate["claim"]["ratio"] = 1
    first, *_, last = explained(certificate).accounts
    assert (plain(first.name), plain(last.name)) == ("a14", "a13")


def test_an_agent_asked_for_is_shown_in_full():
    explanation = explained(many(40, 400), "a40")
    (account,) = explanation.accounts
    assert sum(len(bundle.goods) for bundle in account.partition) == 400
    (step,) = [step for phase in explanation.phases[:-1] for step in phase.steps]
    assert "goes to a40," in plain(step.text) and step.strip


def test_past_the_limit_on_agents_the_worst_off_are_kept(monkeypatch):
    worst = [account.name for account in explained(many(40, 400)).accounts[:15]]
    monkeypatch.setattr("certify.report.scope.MOST_AGENTS", 15)
    assert [account.name for account in explained(many(40, 400)).accounts] == worst
    assert "Only 15 of the 40 agents are listed" in words(many(40, 400))
