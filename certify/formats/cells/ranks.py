"""A table whose cells are ranks, turned into points."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

from certify.formats.cells.marks import UNLISTED, forbidding, mask_of
from certify.formats.cells.numerals import Cell, looks_numeric, text_of
from certify.formats.cells.scores import USUAL, RankPoints
from certify.formats.cells.values import Frame, Values, read_points
from certify.formats.options import Notice, ReadOptions
from certify.formats.words import ORDINALS, quoted
from certify.model.errors import InputError

_ORDINAL = rf"(?:([0-9]{{1,9}})(?:st|nd|rd|th)|({'|'.join(ORDINALS)}))(?: (?:choice|preference|pick|place))?"


def _digits(cell: Cell) -> str:
    """A cell, with 2.0, 2nd and "Second choice" spelled as 2."""
    text = text_of(cell).removesuffix(".0")
    if text.isdigit() or not (ordinal := re.fullmatch(_ORDINAL, text.lower())):
        return text
    return ordinal[1] or str(ORDINALS.index(ordinal[2]) + 1)


def is_rating(text: str) -> bool:
    """Whether a word in lower case is one such as "yes" or "2nd", and so names no good."""
    return text in USUAL or text == "conflict" or re.fullmatch(_ORDINAL, text) is not None


def has_ordinals(rows: Sequence[Sequence[Cell]]) -> bool:
    """Whether the first cell that holds anything is spelled like 1st or "Second choice"."""
    first = next(filter(None, chain.from_iterable(rows)), "")
    return re.fullmatch(_ORDINAL, text_of(first).lower()) is not None


def are_ranks(rows: Sequence[Sequence[Cell]], options: ReadOptions) -> bool:
    """Whether each agent who says anything has a 1, and no number above that of the goods."""
    for own in zip(*rows, strict=True) if options.transpose else rows:
        numbers = {text for text in map(_digits, own) if text and looks_numeric(text)}
        if numbers and not ("1" in numbers <= set(map(str, range(1, len(own) + 1)))):
            return False
    return True


def read_ranks(frame: Frame, rows: Sequence[Sequence[Cell]], options: ReadOptions, notice: Notice) -> Values:
    """Rank 1 is the best. Each agent's distinct ranks are their places; an empty cell is unlisted."""
    points = RankPoints(options, notice)
    marks = forbidding(set(chain.from_iterable(rows)), options)

    def rank(row: int, column: int) -> int:
        if rows[row][column] in marks:
            return 0
        text = _digits(rows[row][column])
        if text and not (text.isascii() and text.isdigit() and len(text) < 10 and int(text)):
            hint = "" if looks_numeric(text) else "; for words, write --scores like yes=2,maybe=1,no=0"
            where = frame.describe(row, column, options)
            raise InputError(f"{where}: {quoted(text)} is not a rank, a whole number from 1 up{hint}")
        return int(text or 0)

    ranks = [[rank(row, column) for column in range(len(cells))] for row, cells in enumerate(rows)]
    scored: list[Sequence[Cell]] = []
    for own in zip(*ranks, strict=True) if options.transpose else ranks:
        places = sorted(set(own) - {0})
        by_rank = {0: UNLISTED, **dict(zip(places, points.of(len(places), 0 not in own), strict=True))}
        scored.append([by_rank[place] for place in own])
    if options.transpose:
        scored = list(zip(*scored, strict=True)) or [()] * len(rows)
    return replace(read_points(frame, scored, options), forbidden=mask_of(rows, marks))
