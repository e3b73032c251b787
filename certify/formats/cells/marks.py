"""Cells and categories that mark a forbidden pair."""

from collections.abc import Collection, Sequence

import numpy as np
from numpy.typing import NDArray

from certify.formats.cells.numerals import Cell, looks_numeric, text_of
from certify.formats.cells.scores import word_scores
from certify.formats.options import ReadOptions
from certify.formats.words import CONFLICT, nearest, quoted
from certify.model.errors import InputError

Mask = NDArray[np.bool_]

UNLISTED = b""
"""The cell of a pair that the source omits. It is worth 0, as an empty cell is."""


def value_words(options: ReadOptions) -> set[str]:
    """The words, in lower case, that may stand in place of a value."""
    return {*word_scores(options), *options.forbidden_words, "conflict"}


def is_name(cell: Cell, scored: Collection[str] = ("yes", "no", "maybe", "conflict")) -> bool:
    return bool(cell) and not looks_numeric(cell) and text_of(cell).casefold() not in scored


def forbidding(cells: Collection[Cell], options: ReadOptions) -> set[Cell]:
    """Those of a source's distinct cells or categories that forbid their pair."""
    wanted = set(options.forbidden_words)
    if not wanted:  # only a word can be a conflict, and a large table has many numbers
        cells = [cell for cell in cells if isinstance(cell, str) and cell[:1].isalpha()]
    words = {cell: text_of(cell).casefold() or "unlisted" for cell in cells}
    for word in sorted(wanted.difference(words.values(), ("conflict", "unlisted"))):
        best = nearest(word, {*words.values(), "conflict", "unlisted"}, likeness=0.6)
        hint = f"; the nearest word is {quoted(best)}" if best else ""
        raise InputError(f"--forbid: no cell or category says {quoted(word)}{hint}")
    return {
        cell
        for cell, word in words.items()
        if word in wanted or (not options.no_rules and CONFLICT.fullmatch(word))
    }


def mask_of(rows: Sequence[Sequence[Cell]], marks: set[Cell]) -> Mask | None:
    return np.array([[cell in marks for cell in row] for row in rows], dtype=np.bool_) if marks else None
