"""Text tables: finding the delimiter, and splitting rows into cells.

The `csv` module is not used. Its lenient mode lets one stray quote swallow the rows below, and its strict
mode refuses a space after a closing quote. Here quotes count only where they enclose a whole cell.
"""

import re
from collections.abc import Iterator
from itertools import islice

from certify.checker import limits
from certify.formats.bounds import TEXT_CELLS, at_most
from certify.formats.cells.decimal_mark import Point
from certify.formats.cells.grid import Grid
from certify.formats.cells.numerals import Cell, looks_numeric
from certify.formats.words import quoted
from certify.model.errors import InputError

_DELIMITERS = ("\t", ";", "|", ",")
"""In order of preference: the later ones are the more likely to stand inside a cell."""
_NAMED = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}
_POINT: dict[str, Point] = {",": "decimal", ";": "unclear"}

_WIDEST = limits.GOODS + 10
"""Cells in a row, with room for names, totals and remarks."""

_HINT_LINE = re.compile(r'"?sep=([^"\n])"?[,;\t ]*(?=\n)', re.IGNORECASE)
_PLAIN_START = re.compile(r'\s*+"?agents?"? *([,;\t])', re.IGNORECASE)
_BLANK_LINES = re.compile(r"\s*\n")
_RULE = re.compile(r":?-+:?")


def find_delimiter(text: str, given: str | None) -> tuple[str, str]:
    """The delimiter, and the text with a `sep=` line blanked."""
    hint = _HINT_LINE.match(text)
    text = text[hint.end() :] if hint else text
    if given is not None:
        delimiter = _NAMED.get(given.lower(), given)
        if len(delimiter) != 1 or delimiter in '"\n\r':
            raise InputError(f"--delimiter must be one character, 'tab' or 'space', not {quoted(given)}")
        return delimiter, text
    if marked := hint or _PLAIN_START.match(text):
        return marked[1], text
    sample = text if len(text) < 200_000 else text[:200_000].rpartition("\n")[0] or text[:200_000]
    padding_only = sample.count("\t") == sample.count(",\t") + sample.count(";\t")
    present = [mark for mark in _DELIMITERS if mark in sample and not (mark == "\t" and padding_only)]
    fits = {mark: _fit(sample, mark) for mark in [*present, " "]}
    best = max(present, key=fits.__getitem__, default=" ")
    return " " if fits[" "][:2] > fits[best][:2] else best, text


def _fit(sample: str, delimiter: str) -> tuple[bool, int, int]:
    """Whether this delimiter splits all rows alike, how many later ones into numbers, and how many at all."""
    rows = [row for _, row in islice(split_rows(sample, delimiter), 60)]
    later = [row[1:30] for row in rows[len(rows) // 2 :]]
    numeric = sum(any(row) and all(looks_numeric(cell) for cell in row if cell) for row in later)
    even = len(rows) > 1 and all(len(row) == len(rows[0]) > 1 for row in rows)
    headed = even and not re.search(r"(^|[\s;|])[^\w]?[0-9]", str(rows[0][-1]))  # else commas may be decimal
    even = even and (delimiter in ";\t" or (delimiter == "," and headed))
    return even, numeric, sum(len(row) > 1 for row in rows)


def read_grid(text: str, delimiter: str) -> Grid:
    at_most(text.count(delimiter), TEXT_CELLS, "cells")
    rows = split_rows(text, delimiter)
    if delimiter == "|":  # a Markdown table has a rule below its header
        rows = (entry for entry in rows if not all(_RULE.fullmatch(str(cell)) for cell in entry[1] if cell))
    return Grid.of(rows, _POINT.get(delimiter, "likely"))


def split_rows(text: str, delimiter: str) -> Iterator[tuple[int, list[Cell]]]:
    """Each row that is not blank, with its line number. The delimiter " " stands for any run of spaces."""
    cell_pattern, separator = _cell_pattern(delimiter), None if delimiter == " " else delimiter
    start, line = 0, 1
    while start < len(text):
        if blank := _BLANK_LINES.match(text, start):
            start, line = blank.end(), line + blank[0].count("\n")
        row: list[Cell] = []
        position, end = start, _line_end(text, start)
        last_quote = text.rfind('"', start, end)
        while position <= last_quote and len(row) <= _WIDEST and (cell := cell_pattern.match(text, position)):
            row.append((cell[2] if cell[1] is None else cell[1].replace('""', '"')).strip())
            position = cell.end() + 1
            if cell.end() > end:  # the quotes enclose a line end
                end = _line_end(text, cell.end())
                last_quote = text.rfind('"', cell.end(), end)
        if position <= end:
            row.extend(map(str.strip, text[position:end].split(separator, _WIDEST)))
        if len(row) > _WIDEST:
            at_most(len(row), limits.GOODS, f"goods in row {line}")
        if row not in ([], [""]):
            yield line, row
        start, line = end + 1, line + text.count("\n", start, end) + 1


def _line_end(text: str, start: int) -> int:
    end = text.find("\n", start)
    return end if end >= 0 else len(text)


def _cell_pattern(delimiter: str) -> re.Pattern[str]:
    """A cell in quotes (group 1), or else whatever stands before the next delimiter (group 2)."""
    inside = r'"((?:[^"]++|"")*+)"'
    if delimiter == " ":
        return re.compile(rf"[^\S\n]*+(?:{inside}(?!\S)|(\S*))")
    mark = re.escape(delimiter)
    return re.compile(rf"[^\S\n{mark}]*+{inside}[^\S\n{mark}]*+(?![^\n{mark}])|([^\n{mark}]*)")
