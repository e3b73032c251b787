"""A table with a row per agent and a column per good, with or without their names."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from certify.formats import words
from certify.formats.bounds import check_size
from certify.formats.cells.grid import Grid
from certify.formats.cells.marks import is_name, value_words
from certify.formats.cells.numerals import Cell, looks_numeric, rough, text_of
from certify.formats.cells.values import Frame, Values
from certify.formats.doubts import Answer, Unsettled, question
from certify.formats.options import ReadOptions
from certify.formats.reading import Reading
from certify.formats.shapes.orientation import heads_goods
from certify.formats.tables.labelled import read_labelled
from certify.formats.tables.naming import is_id
from certify.formats.words import key, listed, quoted

_LONG = Answer("layout", "long", "if a row is an agent, a good and a value")
_BOTH = Answer("names", "both", "if the first row and column are names (else agents, goods or none)")


def read_wide(grid: Grid, columns: list[int], title: str, reading: Reading) -> Values:
    corner, options = grid.text(0, columns[0]), reading.options
    turned = options.transpose is None and heads_goods(corner)
    check_size(
        len(grid.rows), len(columns), replace(options, transpose=True) if turned else options, spare=10
    )
    if options.names is not None:
        agents, goods = options.names in ("both", "agents"), options.names in ("both", "goods")
        header, named = (agents, goods) if options.transpose else (goods, agents)
    elif "name" in options.roles.values() or reading.role(grid.heading(columns[0])) == "name":
        header, named = True, True
    else:
        header, named = _find_names(grid, columns, reading)
    body, kept = grid.rows[header:], columns[named:]
    frame = Frame(
        [text_of(row[columns[0]]) for row in body] if named else None,
        [text_of(grid.rows[0][column]) for column in kept] if header else None,
        lambda row, column: grid.place(max(row + header, 0), columns[max(column + named, 0)]),
        corner if header and named else "",
        title,
    )
    reading.heads(
        replace(grid.heading(columns[0]), name=frame.corner) if named else None, grid.place(0) * header
    )
    if kept and kept == list(range(kept[0], kept[-1] + 1)):
        rows = [row[kept[0] : kept[-1] + 1] for row in body]
    else:
        rows = [[row[column] for column in kept] for row in body]
    pairs = {(row[columns[0]], row[kept[0]]) for row in body} if len(kept) == 2 and named else ()
    if len(set(frame.rows or ())) < len(pairs) == len(body) and all(frame.rows or ()) and not options.layout:
        repeated = next(name for name, count in Counter(frame.rows).items() if count > 1)
        raise question(f"the name {quoted(str(repeated))} is repeated in the first column", _LONG)
    return read_labelled(frame, rows, reading, grid.point, sum(at < columns[0] for at in kept))


def _find_names(grid: Grid, columns: list[int], reading: Reading) -> tuple[bool, bool]:
    """Whether the first row holds names, and whether the first column does."""
    corner, options = grid.text(0, columns[0]), reading.options
    across = [grid.rows[0][column] for column in columns[1:]]
    down = [row[columns[0]] for row in grid.rows[1:]]
    scored = value_words(options)
    header, named = _are_names(across, scored), _are_names(down, scored)
    if _is_heading(corner, across, down, reading) or (is_id(corner) and header):
        return True, True
    if not corner and across and down and (header or named or _counts(across)) and all(down):
        return True, True
    labelled, second = is_name(corner, scored), [grid.text(1, at) for at in columns[1:]] if down else []
    worded = second[1:] and second[-1] and not any(map(looks_numeric, second[-2:]))
    if labelled and named and worded and looks_numeric(across[-1]):  # numbers above words name goods
        return True, True
    if header is None or named is None or (not labelled and (header or named or not corner)):
        raise _unclear(grid, columns, in_row=header is None or named is False)
    if labelled and not (header or named):
        header, named = not across, bool(across)
        if across and down:
            raise question(
                f"{grid.place(0, columns[0])}: {quoted(corner)} is not a number; correct it", _BOTH
            )
    if header and not down:
        return True, True
    if header and not named and len(down) > 2 and _counts(down):
        raise question(f"the column {quoted(corner)} may be values or number the rows", _BOTH)
    if not (header or named) and _is_triples(grid, columns, options):
        raise question(
            "the three columns read in two ways", _LONG, Answer("layout", "wide", "if they are goods")
        )
    if named and not header and len(across) > 2 and _counts(across, int(rough(across[0]))):
        reading.doubt(f"{grid.place(0)} is read as values, but only counts up", _BOTH)
    elif not (header and named):
        parts = " or ".join(["the first row"] * (not header) + ["the first column"] * (not named))
        reading.notice(f"no names found in {parts}: read as values (--names both if they are names)")
    return header, named


def _is_heading(corner: str, across: Sequence[Cell], down: Sequence[Cell], reading: Reading) -> bool:
    """Whether the first cell is a word for what the rows are, and not a name such as "Child (eldest)"."""
    word = key(corner)
    if word not in words.AGENT and not (word in words.GOOD and _may_turn(across, down, reading.options)):
        return False
    if corner.lower() == "agent" or not across or not all(map(looks_numeric, across)):
        return True
    if any(key(name) == word for name in down):
        return False
    reading.notice(f"the numbers beside {quoted(corner)} are read as names (else see --names)")
    return True


def _may_turn(across: Sequence[Cell], down: Sequence[Cell], options: ReadOptions) -> bool:
    """Whether a first cell such as "Lot" heads the goods. Above numbers, it may be a good itself."""
    if options.transpose is not None:
        return options.transpose
    return not any(map(looks_numeric, across)) and (not all(map(looks_numeric, down)) or _counts(down))


def _are_names(cells: Sequence[Cell], scored: set[str]) -> bool | None:
    """True if most cells are text, False if none is, and None for a mixture that may be a mistyped value."""
    names = sum(is_name(cell, scored) for cell in cells)
    if not names:
        return False
    return True if 2 * names > sum(map(bool, cells)) else None


def _unclear(grid: Grid, columns: list[int], in_row: bool) -> Unsettled:
    cells = (
        [grid.text(0, at) for at in columns] if in_row else [text_of(row[columns[0]]) for row in grid.rows]
    )
    cause = f"cannot tell names from values in {grid.place(0) if in_row else 'the first column'}"
    return question(f"{cause} ({listed(cells)}); correct it", _BOTH, *[_LONG] * (len(columns) == 3))


def _counts(cells: Sequence[Cell], start: int = 0) -> bool:
    """Whether the cells count up from `start` or from 1."""
    return any(all(text_of(cell) == str(at) for at, cell in enumerate(cells, first)) for first in (start, 1))


def _is_triples(grid: Grid, columns: list[int], options: ReadOptions) -> bool:
    """Whether the first two of three columns hold every pair of their entries exactly once."""
    if len(columns) != 3 or options.layout is not None:
        return False
    pairs = {(row[columns[0]], row[columns[1]]) for row in grid.rows}
    firsts, seconds = len({first for first, _ in pairs}), len({second for _, second in pairs})
    return min(firsts, seconds) > 1 and firsts * seconds == len(pairs) == len(grid.rows)
