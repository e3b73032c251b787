"""A table of cells as a table of exact numbers."""

import math
import re
from collections import Counter
from collections.abc import Callable, Collection, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from certify.checker import limits
from certify.formats.bounds import at_most
from certify.formats.cells import numerals
from certify.formats.cells.decimal_mark import Point, choose_mark
from certify.formats.cells.marks import UNLISTED, Mask, forbidding, mask_of
from certify.formats.cells.numerals import Cell, NotAValue, Numeral, Shown, looks_numeric, text_of
from certify.formats.cells.scores import scores_answer, word_scores
from certify.formats.doubts import Answer, question
from certify.formats.options import Notice, ReadOptions, ignore
from certify.formats.roles import KINDS, Kind, Line, Side
from certify.formats.statements import Statement
from certify.formats.words import listed, quoted
from certify.model.errors import InputError
from certify.model.exact import Number

Locate = Callable[[int, int], str]
"""Where the cell at a 0-based row and column of the values stands in the source. -1 is the names."""

Ratio = tuple[int, int]
"""A numerator and a denominator, perhaps not in lowest terms."""

INT64_BOUND = 2**63
_SCALE_BOUND = 10**50


def subject(kind: Kind, options: ReadOptions) -> Side:
    """What each cell of a row, or of a column, is about."""
    return "good" if (kind == "row") != bool(options.transpose) else "agent"


def by_position(row: int, column: int) -> str:
    return ", ".join([f"row {row + 1}"] * (row >= 0) + [f"column {column + 1}"] * (column >= 0))


@dataclass(frozen=True)
class Frame:
    """The names of the rows and columns as the source has them, before `transpose`; None if it has none."""

    rows: Sequence[Hashable] | None = None
    columns: Sequence[Hashable] | None = None
    locate: Locate = by_position
    corner: str = ""
    """What heads the names of the rows; in a long table, the headings of the goods and the values."""
    title: str = ""
    unheaded: bool = False
    """Whether this is a long table that does not say which column has the agents."""

    def names(self, kind: Kind) -> Sequence[Hashable] | None:
        return self.rows if kind == "row" else self.columns

    def named(self, rows: int, columns: int, options: ReadOptions) -> "Frame":
        """With a1, a2, ... and g1, g2, ... where it has no names."""
        down, across = (
            self.names(kind) or [self.line(kind, at, options).name for at in range(count)]
            for kind, count in zip(KINDS, (rows, columns), strict=True)
        )
        return replace(self, rows=down, columns=across)

    def line(self, kind: Kind, at: int, options: ReadOptions) -> Line:
        """A row or column of values. Each cell of an agent's line is about a good."""
        names, about = self.names(kind), subject(kind, options)
        places = (self.locate(at, -1) if kind == "row" else self.locate(-1, at)).split(", ")
        name = f"{'a' if about == 'good' else 'g'}{at + 1}" if names is None else str(names[at])
        return Line(kind, name, next((place for place in places if place.startswith(kind)), ""), about)

    def describe(self, row: int, column: int, options: ReadOptions) -> str:
        """A cell for a message: its place, its agent and its good."""
        sides = [(self.rows, row), (self.columns, column)][:: -1 if options.transpose else 1]
        agent, good = (
            quoted(f"{prefix}{at + 1}" if names is None else str(names[at]))
            for prefix, (names, at) in zip("ag", sides, strict=True)
        )
        place, names = self.locate(row, column), f"agent {agent}, good {good}"
        return f"{place} ({names})" if place else names

    def only(self, rows: Sequence[int], columns: Sequence[int]) -> "Frame":
        return replace(
            self,
            rows=self.rows and [self.rows[row] for row in rows],
            columns=self.columns and [self.columns[column] for column in columns],
            locate=lambda row, column: self.locate(
                rows[row] if row >= 0 else -1, columns[column] if column >= 0 else -1
            ),
        )


@dataclass(frozen=True, eq=False)
class Values:
    """What every reader returns. A value is its entry in `matrix` divided by `scale`.

    `matrix` is `int64`, or holds Python integers, or holds fractions, and then `scale` is 1.
    An entry may still be negative.
    """

    frame: Frame
    matrix: NDArray[Any]
    scale: int = 1
    scored: bool = False
    """Whether --scores had a part in it."""
    forbidden: Mask | None = None
    """The cells that mark a forbidden pair."""
    rules: tuple[Statement, ...] = ()
    """The other rules that the source states."""
    exact: bool = False
    """Whether the source is a certificate, in which every row is an agent and every column a good."""
    pieces: Mapping[str, int] = field(default_factory=dict)
    """The goods that came already cut."""
    empty: Mask | None = None
    """The cells that say nothing, if there may be costs or debts."""

    def turned(self) -> "Values":
        """With rows and columns changing places."""
        frame = self.frame
        return replace(
            self,
            frame=Frame(
                frame.columns, frame.rows, lambda row, column: frame.locate(column, row), frame.corner
            ),
            matrix=self.matrix.T,
            forbidden=None if self.forbidden is None else self.forbidden.T,
            empty=None if self.empty is None else self.empty.T,
        )

    def lines(self, options: ReadOptions) -> Iterator[Line]:
        for kind, count in zip(KINDS, self.matrix.shape, strict=True):
            yield from (self.frame.line(kind, at, options) for at in range(count))

    def without(self, kind: Kind, gone: Collection[int]) -> "Values":
        if not gone:
            return self
        rows, columns = (
            [at for at in range(count) if own != kind or at not in gone]
            for own, count in zip(KINDS, self.matrix.shape, strict=True)
        )
        return self.only(rows, columns)

    def only(self, rows: Sequence[int], columns: Sequence[int]) -> "Values":
        """These rows and columns, which may repeat."""
        if [list(rows), list(columns)] == [list(range(length)) for length in self.matrix.shape]:
            return self
        cells = np.ix_(np.array(rows, dtype=np.intp), np.array(columns, dtype=np.intp))
        return replace(
            self,
            frame=self.frame.only(rows, columns),
            matrix=self.matrix[cells],
            forbidden=None if self.forbidden is None else self.forbidden[cells],
            empty=None if self.empty is None else self.empty[cells],
        )


def read_values(
    frame: Frame,
    rows: Sequence[Sequence[Cell]],
    options: ReadOptions,
    notice: Notice,
    point: Point = "decimal",
) -> Values:
    """Read rows of one length. Each distinct cell is parsed once, and the decimal mark is chosen for all."""

    def where(cell: Cell) -> str:
        row = next(number for number, cells in enumerate(rows) if cell in cells)
        return frame.describe(row, rows[row].index(cell), options)

    counts = Counter(chain.from_iterable(rows))
    words = word_scores(options)
    numbers: dict[Cell, Ratio] = {}
    spelled: dict[Cell, Numeral] = {}
    marks = forbidding(counts, options)
    bits, point_seen = 0, False
    for cell in counts:
        if not cell or (cell in marks and text_of(cell).casefold() not in words):
            numbers[cell] = 0, 1
        elif not words and (ratio := _plain_ratio(cell, point_seen)):
            numbers[cell] = ratio
        else:
            try:
                spelled[cell] = numeral = numerals.parse(words.get(text_of(cell).casefold(), cell), True)
            except NotAValue as cause:
                message = f"{where(cell)}: {quoted(text_of(cell))} {cause}"
                raise _refusal(
                    message, cell, [other for other in counts if other not in marks], options
                ) from None
            point_seen |= numeral.comma is None
            number = numeral.point or numeral.comma or 0
            bits += number.numerator.bit_length() + number.denominator.bit_length()
            at_most(bits // 4, limits.TABLE_DIGITS, "digits in the table of values")
    for cell, number in choose_mark(spelled, options.decimal, point, where, notice).items():
        numbers[cell] = number.numerator, number.denominator
    if "" in counts and "" not in marks and not options.chores:
        many = (
            f"{counts['']:,} empty cells count as 0, the first"
            if counts[""] > 1
            else "an empty cell counts as 0,"
        )
        notice(f"{many} at {where('')}" + "; in a debt it does not" * bool(options.payments))
    if len(currencies := sorted({numeral.currency for numeral in spelled.values()} - {""})) > 1:
        notice(f"the values are in different currencies ({listed(currencies)}), which are not converted")
    used = {text_of(cell).casefold() for cell in spelled} & set(words)
    if used:
        notice("words become points: " + ", ".join(f"{word}={words[word].decode()}" for word in words))
    if "conflict" in used and options.no_rules:
        notice("with --no-rules, conflicts are not applied: an agent may get a good so marked")
    empty = mask_of(rows, {cell for cell in ("", UNLISTED) if cell in counts and options.all_count})
    return Values(frame, *_pack(rows, numbers), bool(used), mask_of(rows, marks), empty=empty)


def read_points(frame: Frame, rows: Sequence[Sequence[Cell]], options: ReadOptions) -> Values:
    """Read the points that ranks or categories were given."""
    plain = ReadOptions(transpose=options.transpose, chores=options.chores)
    return replace(read_values(frame, rows, plain, ignore), scored=True)


def _plain_ratio(cell: Cell, point_seen: bool) -> Ratio | None:
    """A short cut past `numerals.parse` for plain digits, and for plain decimals once the mark is known."""
    if len(cell) > 30 or not cell.isascii():
        return None
    whole, point, part = text_of(cell).partition(".")
    if not (whole.removeprefix("-") + part).isdigit() or (point and not point_seen and isinstance(cell, str)):
        return None
    return int(whole + part), 10 ** len(part)


def _refusal(message: str, cell: Cell, cells: Sequence[Cell], options: ReadOptions) -> InputError:
    """If the table is one of words, ask for their points."""
    if isinstance(cell, Shown):
        return question(
            f"{message}; correct it", Answer("cells", "stored", "reads the number stored behind it")
        )
    scored = word_scores(options)
    texts: dict[str, str] = {}
    for text in (text_of(one) for one in cells[:50] if one and one != b"0"):
        texts.setdefault(text.casefold(), text)
    new = [text for word, text in texts.items() if word not in scored and not looks_numeric(text)]
    usable = all(re.fullmatch(r"[^,]{1,40}", text) and text.isprintable() for text in new)
    wordy = scored or len(new) == len(texts) or text_of(cell).casefold() in ("yes", "maybe", "no", "conflict")
    if wordy and usable and 0 < len(new) <= 12 and text_of(cell).casefold() in map(str.casefold, new):
        return question(message, scores_answer(new, options))
    return InputError(message)


def _pack(rows: Sequence[Sequence[Cell]], numbers: dict[Cell, Ratio]) -> tuple[NDArray[Any], int]:
    """The table as whole numbers over one denominator, unless that is long; `int64` if they fit."""
    scale = 1
    for _, denominator in numbers.values():
        if scale < _SCALE_BOUND and scale % denominator:
            scale = math.lcm(scale, denominator)
    entries: dict[Cell, Number]
    if scale < _SCALE_BOUND:
        entries = {cell: above * (scale // below) for cell, (above, below) in numbers.items()}
        fits = (
            -INT64_BOUND < min(entries.values(), default=0) <= max(entries.values(), default=0) < INT64_BOUND
        )
    else:
        entries = {
            cell: Fraction(above, below) if below > 1 else above for cell, (above, below) in numbers.items()
        }
        fits, scale = False, 1
    matrix = np.empty((len(rows), len(rows[0]) if rows else 0), dtype=np.int64 if fits else object)
    for number, row in enumerate(rows):
        matrix[number] = list(map(entries.__getitem__, row))
    return matrix, scale
