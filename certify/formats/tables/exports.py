"""The exports of surveys and of Moodle, which are known by their signatures."""

import re
from dataclasses import replace
from itertools import takewhile

from certify.formats.cells.grid import Grid
from certify.formats.cells.marks import value_words
from certify.formats.cells.numerals import looks_numeric, text_of
from certify.formats.headings import hint
from certify.formats.reading import Reading
from certify.formats.roles import Sign
from certify.formats.tables.naming import is_detail

TOP = 20
"""So many rows and columns show what kind of table this is."""
_QUESTION_ENDS = (" [", " - ", ": ", " ")
_TRIALS = {"Status": "survey preview|survey test|spam|1|2|8", "DistributionChannel": "preview|test"}
"""How Qualtrics marks a response that is none, in words or by their codes."""


def survey(grid: Grid, reading: Reading) -> tuple[Grid, list[str]]:
    """Join the rows of Qualtrics' or SurveyMonkey's header, and take out its questions.

    First come codes or questions, then the goods, then perhaps Qualtrics' ids.
    """
    marked = [
        at for at, row in enumerate(grid.rows[:TOP]) if '{"ImportId"' in "".join(map(text_of, row[:TOP]))
    ]
    below = marked[0] if marked and marked[0] >= 2 else 2
    if len(grid.rows) <= below or len(grid.rows[below - 2]) != len(grid.rows[below - 1]):
        return grid, []
    first, second = ([*map(text_of, row)] for row in grid.rows[below - 2 : below])
    body, scored = below + (below in marked), value_words(reading.options)
    known = is_detail(first[0]) and (not second[0] or is_detail(second[0]))
    if below not in marked and (not known or any(looks_numeric(c) or c.casefold() in scored for c in second)):
        return grid, []
    header = [lower or upper for upper, lower in zip(first, second, strict=True)]
    for at, (upper, lower) in enumerate(zip(first, second, strict=True)):
        unnamed = lower.endswith("Response")  # SurveyMonkey's word for a question of one column
        if upper and (unnamed or (is_detail(upper) and not hint(header[at], "agent"))):
            header[at] = upper
    asked = [at for at, heading in enumerate(header) if " - " in heading]
    questions = [header[at].rpartition(" - ")[0] for at in asked]
    questions += [upper for upper, lower in zip(first, second, strict=True) if lower]
    for at, good in zip(asked, without_question([header[at] for at in asked]), strict=True):
        header[at] = good
    reading.notice(f"the first {body} rows are read as the header of a survey")
    grid = grid.only([below - 1, *range(body, len(grid.rows))])
    grid = replace(grid, rows=[[*header], *grid.rows[1:]])
    return _answers_only(grid, first, reading), list(dict.fromkeys(questions))


def _answers_only(grid: Grid, codes: list[str], reading: Reading) -> Grid:
    """Set aside the order in which Qualtrics showed the goods, and its trial responses."""
    trials: set[int] = set()
    for at, code in enumerate(codes):
        if re.search(r"_DO(_\w+)?$", code):
            reading.judge(grid.heading(at), [Sign("ignore", "is the order of display", "sure")])
        elif code in _TRIALS:
            cells = enumerate(grid.column(at, len(grid.rows)), 1)
            trials.update(row for row, cell in cells if re.fullmatch(_TRIALS[code], cell.lower()))
    sign = Sign("ignore", "is a trial of the survey", "sure")
    gone = {row for row in trials if reading.judge(replace(grid.line(row), name=""), [sign]) == "ignore"}
    return grid.only([row for row in range(len(grid.rows)) if row not in gone])


def judge_ratings(grid: Grid, reading: Reading) -> None:
    """Moodle's Fair Allocation follows each good's ratings with "GOOD - Text" and "GOOD - Allocation"."""
    header, remarks, good = list(map(text_of, grid.rows[0])), dict[int, int](), 0
    for at, heading in enumerate(header[1:], 1):
        rated = heading.startswith(f"{header[good]} ") and any(map(looks_numeric, grid.column(good, TOP)))
        if rated and any(cells := grid.column(at, TOP)) and not any(map(looks_numeric, cells)):
            remarks[at] = good
        else:
            good = at
    for at, good in remarks.items() if len(set(remarks.values())) > 1 else ():
        reading.judge(grid.heading(at), [Sign("ignore", "only remarks on a rating", "sure")])
        reading.judge(grid.heading(good), [Sign("value", "holds ratings, the highest the best", "sure")])


def without_question(headings: list[str]) -> list[str]:
    """The goods in headings that repeat one question.

    >>> without_question(["Rank [Clock]", "Rank [Car]"]), without_question(["Bid - Rug", "Bid - Ring"])
    (['Clock', 'Car'], ['Rug', 'Ring'])
    """
    alike = takewhile(lambda letters: len(set(letters)) == 1, zip(*headings, strict=False))
    common = "".join(letters[0] for letters in alike) if len(headings) > 1 else ""
    for end in _QUESTION_ENDS:
        question = common.rpartition(end)[0]
        goods = [
            heading[len(question + end) :].removesuffix("]" * ("[" in end)).strip() for heading in headings
        ]
        if question and all(goods) and not any(map(looks_numeric, goods)):
            return goods
    return headings
