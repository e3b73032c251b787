"""Rows of values as lists, mappings or an array."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from certify.checker import limits
from certify.formats import words
from certify.formats.bounds import check_size
from certify.formats.cells.floats import whole_numbers
from certify.formats.cells.marks import is_name
from certify.formats.cells.numerals import looks_numeric
from certify.formats.cells.python_cells import (
    Absent,
    cell_of,
    filled_cell,
    is_collection,
    is_keyed,
    is_row,
    items_of,
    label_of,
    pairs_of,
)
from certify.formats.cells.values import INT64_BOUND, Frame, Values, read_values
from certify.formats.options import ReadOptions
from certify.formats.reading import Reading
from certify.formats.tables.choices import no_values, read_choice_lists
from certify.formats.tables.labelled import read_labelled
from certify.formats.tables.long import note_missing
from certify.formats.words import quoted
from certify.model.errors import InputError


def read_rows(
    agents: list[Hashable] | None, goods: list[Hashable] | None, rows: list[Any], reading: Reading
) -> Values:
    options = reading.options
    check_size(len(rows), 0, options, spare=1)

    def place(at: int) -> str:
        return f"row {at + 1}" + (f" ({quoted(str(agents[at]))})" if agents else "")

    if goods is None and _are_choices(rows, options):
        choices = [[[label_of(good)] for good in items_of(row, limits.GOODS, "goods")] for row in rows]
        names = agents or [f"a{at + 1}" for at in range(len(rows))]
        return read_choice_lists(names, choices, list(map(place, range(len(rows)))), reading)
    keyed = bool(rows) and goods is None and is_keyed(rows[0])
    for at, row in enumerate(rows):
        if not (is_keyed(row) if keyed else is_row(row)):
            expected = "{good: value}" if keyed else "a list of values" + " or {good: value}" * (at == 0)
            raise InputError(f"{place(at)}: expected {expected}, not {kind_of(row)}{_hint(rows)}")
    if keyed:
        return _read_keyed(agents, rows, reading)
    lists: list[list[Any]] = []
    for at, row in enumerate(rows):
        lists.append(items_of(row, limits.GOODS + 1, "goods"))
        size = len(lists[0] if goods is None else goods)
        check_size(len(rows), size, options, spare=1)
        if len(lists[at]) != size:
            raise InputError(
                f"{place(at)}: ragged row: it has {len(lists[at])} values, but there are {size} goods"
            )
    return read_lists(Frame(agents, goods), lists, reading)


def _are_choices(rows: list[Any], options: ReadOptions) -> bool:
    """Lists of names are choices if the user says so. An allocation looks the same."""
    if options.layout == "choices":
        return all(map(is_row, rows))
    if options.scores is None and all(isinstance(row, list | tuple) for row in rows):
        cells = chain.from_iterable(rows)
        if any(rows) and all(type(cell) is str and is_name(cell) for cell in cells):
            raise no_values()
    return False


def _hint(rows: list[Any]) -> str:
    """What single entries may be, where rows were expected."""
    if all(type(row) is str and is_name(row) for row in rows):
        return f"; if this is an allocation, {words.ORDER_OF_AUDIT}"
    return "; if this is one list of prices, name those who share it with --between A,B,C" * is_one_list(rows)


def is_one_list(source: Any) -> bool:
    """Whether this is a list of numbers, or {good: number}."""
    if isinstance(source, np.ndarray) or (is_keyed(source) and not isinstance(source, Mapping)):
        return bool(source.ndim == 1 and source.dtype != object)
    cells = (
        source.values() if isinstance(source, Mapping) else source if isinstance(source, list | tuple) else ()
    )
    return bool(cells) and all(not is_collection(cell) and looks_numeric(cell_of(cell)) for cell in cells)


def _read_keyed(agents: list[Hashable] | None, rows: list[Any], reading: Reading) -> Values:
    """Rows of {good: value}, which may leave goods out."""
    options, columns = reading.options, dict[Hashable, int]()
    for row in rows:
        for good in row.keys():  # noqa: SIM118  (iterating over a series gives its values)
            if good not in columns:
                columns[good] = len(columns)
        check_size(len(rows), len(columns), options, spare=1)
    frame = Frame(agents, [label_of(good) for good in columns], lambda *_: "")
    lists: list[list[Any]] = []
    missing = np.ones((len(rows), len(columns)), dtype=np.bool_)
    for at, row in enumerate(rows):
        cells: list[Any] = [
            Absent if options.forbidden_words or options.all_count else "" if options.assigns else 0
        ] * len(columns)
        pairs = pairs_of(row)
        given = [columns.get(good, -1) for good, _ in pairs]
        if len(set(given)) < len(given) or -1 in given:
            raise InputError(f"row {at + 1}: a good is repeated or has no name")
        for column, (_, value) in zip(given, pairs, strict=True):
            cells[column] = value
        missing[at, given] = False
        lists.append(cells)
    values = read_lists(frame, lists, reading)
    note_missing(frame, missing, options, reading.notice)
    return values


def read_lists(frame: Frame, rows: Sequence[Sequence[Any]], reading: Reading) -> Values:
    options = reading.options
    if options.assigns:  # without roles from the user, every line of a program's table holds values
        reading.options = replace(options, transpose=bool(options.transpose))
        return read_labelled(frame, [list(map(filled_cell, row)) for row in rows], reading)
    small = (set(map(type, row)) == {int} and min(row) >= 0 and max(row) < INT64_BOUND for row in rows)
    if rows and options.scores is None and not options.forbidden_words and all(small):
        return Values(frame, np.array(rows, dtype=np.int64))
    return read_values(frame, [list(map(cell_of, row)) for row in rows], options, reading.notice)


def read_array(frame: Frame, array: NDArray[Any], reading: Reading, rounding: bool = False) -> Values:
    """With `rounding`, floats that need more decimal places than fit `int64` are rounded, with a notice."""
    options = reading.options
    check_size(len(array), array.shape[1], options, spare=1)
    masked = getattr(array, "mask", np.False_)
    if masked.any():
        row, column = map(int, np.argwhere(masked)[0])
        raise InputError(f"{frame.describe(row, column, options)}: the value is masked; write 0 for no value")
    array = np.asarray(array)
    plain = options.scores is None and not options.forbidden_words and not options.assigns
    if plain and (found := whole_numbers(array, rounding)):
        matrix, places, rounded = found
        if rounded:
            reading.notice(f"as the array is large, its values are rounded to {places} decimal places")
        return Values(frame, matrix, 10**places)
    widens = array.dtype.kind in "mM" or (array.dtype.kind == "f" and array.dtype != np.float64)
    return read_lists(frame, [list(row) for row in array] if widens else array.tolist(), reading)


def kind_of(value: object) -> str:
    return "None" if value is None else f"a single {type(value).__name__.replace('Spelled', 'number')}"
