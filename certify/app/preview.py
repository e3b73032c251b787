"""A reading as data for the browser: the cells, each line's role, the doubts, and what the terms are."""

from collections.abc import Iterable
from typing import Any

from certify.app.uploads import Task
from certify.formats.asking import Outcome
from certify.formats.cells.grid import Grid
from certify.formats.doubts import Doubt, Unsettled
from certify.formats.files.delimited import find_delimiter, read_grid
from certify.formats.files.json_text import is_json
from certify.formats.files.source import decode, decompress, is_workbook
from certify.formats.files.workbook import choose_sheet, read_sheets
from certify.formats.load import File, read_source
from certify.formats.options import ReadOptions, ignore
from certify.formats.published.preflib import is_preflib
from certify.formats.roles import RULES, Line
from certify.model.errors import InputError
from certify.model.instance import Instance
from certify.model.text import printable, show
from certify.report import summary
from certify.report.names import Names
from certify.report.vocabulary import entitlements
from certify.report.wording import plain

ROWS, COLUMNS = 60, 30
"""So much of a table is sent at a time."""


def preview(task: Task, top: int, left: int) -> dict[str, Any]:
    """The table is shown from row `top` and column `left`, even if it cannot be read: she may mend it."""
    found: dict[str, Any] = {"error": None, "questions": [], "doubts": [], "notices": [], "sheets": []}
    grid, outcome, delimiter = None, None, "\t"
    try:
        options = task.reading
        file = File("", task.sheet.suffix, decompress(task.sheet.data))
        if is_workbook(file.data):
            sheets, found["sheets"] = read_sheets(file.data, options.cells == "stored")
            grid = sheets[choose_sheet(sheets, found["sheets"], options.sheet, ignore)]
        elif table := _text_table(file, options):
            grid, delimiter = table
        outcome = read_source(file, options, ignore, one_list=False, honouring=True)
        found |= {"doubts": _doubts(outcome.reading.doubts), "terms": _terms(outcome)}
        if outcome.questions:
            raise outcome.questions
        found["notices"] = [*map(printable, dict.fromkeys(outcome.reading.notices))]
    except Unsettled as error:
        found["questions"] = _doubts(error.doubts)
    except InputError as error:
        found["error"] = printable(str(error))
    if grid and grid.rows:
        lines = {line.place: line for line in outcome.reading.table()} if outcome else {}
        found["table"] = _window(grid, lines, top, left) | {"delimiter": delimiter}
    elif outcome:
        found["table"] = _values(outcome.instance, top, left)
    return found


def _text_table(file: File, options: ReadOptions) -> tuple[Grid, str] | None:
    """The cells and their delimiter; None for other formats, and for faults, which the reader reports."""
    try:
        text = decode(file.data, options.encoding, ignore)
        if is_json(text, file.suffix) or is_preflib(text, file.suffix):
            return None
        delimiter, text = find_delimiter(text, options.delimiter)
        return read_grid(text, delimiter), delimiter
    except InputError:
        return None


def _window(grid: Grid, lines: dict[str, Line], top: int, left: int) -> dict[str, Any]:
    def described(line: Line) -> dict[str, Any]:
        own = lines.get(line.place) or Line(line.kind, "", line.place, role="")
        return _line(own) | {"name": line.name}

    size = len(grid.rows), max(map(len, grid.rows))
    rows, columns, position = _part(size, top, left)
    return position | {
        "rows": [described(grid.line(row)) for row in rows],
        "columns": [described(grid.heading(column)) for column in columns],
        "cells": [[grid.text(row, column) for column in columns] for row in rows],
    }


def _values(instance: Instance, top: int, left: int) -> dict[str, Any]:
    """For a source without rows and columns of its own, such as JSON."""
    rows, columns, position = _part((len(instance.agents), len(instance.goods)), top, left)
    return position | {
        "rows": [{"name": instance.agents[row]} for row in rows],
        "columns": [{"name": instance.goods[column]} for column in columns],
        "cells": [
            [show(int(instance.values[row, column]) * instance.units[row]) for column in columns]
            for row in rows
        ],
    }


def _part(size: tuple[int, int], top: int, left: int) -> tuple[range, range, dict[str, Any]]:
    top, left = top * (0 <= top < size[0]), left * (0 <= left < size[1])
    position = {"size": size, "start": (top, left), "step": (ROWS, COLUMNS)}
    return range(size[0])[top : top + ROWS], range(size[1])[left : left + COLUMNS], position


def _line(line: Line) -> dict[str, Any]:
    return {key: getattr(line, key) for key in ("kind", "place", "handle", "role", "about", "why")}


def _doubts(doubts: Iterable[Doubt]) -> list[dict[str, Any]]:
    return [
        {"cause": printable(one.cause), "line": one.line, "answers": [own._asdict() for own in one.answers]}
        for one in doubts
    ]


def _terms(outcome: Outcome) -> dict[str, Any]:
    """While there are questions, this is what their likeliest answers would give; but none is taken."""
    instance, rules = outcome.instance, outcome.instance.rules
    assumed = {answer.option for answer in outcome.questions.advice} if outcome.questions else set()
    whole = {f"{good}#{n + 1}": good for good, count in instance.pieces.items() for n in range(count)}
    sentences = summary.opening(Names(instance.agents, instance.goods, instance.pieces), rules)
    return {
        "agents": instance.agents,
        "goods": [*dict.fromkeys(whole.get(good, good) for good in instance.goods)],
        "chores": instance.chores and "chores" not in assumed,
        "payments": bool(rules and rules.money) and "payments" not in assumed,
        "seats": bool(rules and any(most > 1 for _, most in rules.copies)),
        "parts": [*map(summary.entitlement, entitlements(rules))],
        "lines": [  # those of rules, and those that were left out by a guess and might hold groups
            _line(line)
            for line in outcome.reading.table()
            if line.role in RULES
            or (line.role == "ignore" and line.about and not outcome.reading.given(line))
        ],
        "summary": [printable(plain(sentence)) for sentence in sentences],
    }
