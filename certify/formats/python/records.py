"""Records and data frames, whose columns have headings as those of a table do."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from certify.formats import words
from certify.formats.bounds import TEXT_CELLS, at_most, check_size
from certify.formats.cells.grid import Grid
from certify.formats.cells.numerals import looks_numeric
from certify.formats.cells.python_cells import filled_cell, label_of
from certify.formats.cells.values import Frame, Values
from certify.formats.headings import choice_number, hints
from certify.formats.python.rows import read_array, read_lists, read_rows
from certify.formats.reading import Reading
from certify.formats.shapes.orientation import heads_goods, is_ordinary, orient
from certify.formats.tables.labelled import read_labelled
from certify.formats.tables.long import shape_by_headings
from certify.formats.tables.table import read_table
from certify.formats.words import key, quoted
from certify.model.errors import InputError


def read_records(records: list[Mapping[Any, Any]], reading: Reading) -> Values:
    """A mapping for each agent and good, or one for each agent."""
    headings = list(dict.fromkeys(heading for record in records[:10] for heading in record))
    shape = shape_by_headings(headings) if reading.options.layout != "wide" else None
    wanted = [headings[at] for at in (shape.agent, shape.good, shape.value)] if shape else []
    naming = [heading for heading in headings if key(heading) in words.AGENT]
    naming += [
        heading for heading in headings[:1] if type(records[0].get(heading)) is str and heads_goods(heading)
    ]
    if not (wanted or naming or reading.options.assigns):
        return read_rows(None, None, records, reading)
    name = (wanted or naming or headings)[0]
    columns = [[record.get(at) for record in records] for at in wanted]
    long = bool(wanted) and _is_long(columns, len(headings), reading)
    for at, record in enumerate(records):
        for heading in wanted if long else [name]:
            if heading not in record:
                raise InputError(f"row {at + 1}: the key {quoted(str(heading))} is missing")
    if long or _are_special(headings, reading):
        every = list(dict.fromkeys([name, *chain.from_iterable(records)]))
        at_most(len(records) * len(every), TEXT_CELLS, "cells")
        return read_as_table(every, [[record.get(at) for at in every] for record in records], reading, long)
    rows = [{good: value for good, value in record.items() if good != name} for record in records]
    return read_rows([label_of(record[name]) for record in records], None, rows, reading)


def _are_special(headings: Sequence[Hashable], reading: Reading) -> bool:
    """Whether any heading is that of goods, choices, a rule or a detail, as in a table that people made."""
    others = [heading for heading in headings if key(heading) not in ("name", "agent", "id")]
    told = reading.options.assigns or reading.options.layout == "choices"
    return bool(
        told or hints(others, "agent") or any(map(choice_number, headings)) or heads_goods(headings[0])
    )


def _is_long(columns: Sequence[Sequence[Any]], width: int, reading: Reading) -> bool:
    """Whether columns headed agent, good and value are just that, and not an agent and two goods."""
    agents, goods = list(map(label_of, columns[0])), columns[1]
    if reading.options.layout == "long" or width == 3 or len(set(agents)) < len(agents):
        return True
    return any(isinstance(good, str) and not looks_numeric(good) for good in goods)


def read_as_table(
    headings: Sequence[Any], rows: Sequence[Sequence[Any]], reading: Reading, long: bool
) -> Values:
    """Read as a file's table is. A `long` one keeps its names as the caller gave them."""
    reading.literal = False
    cells = [[*map(filled_cell, row)] for row in (headings, *rows)]
    if not long:
        return read_table(Grid.of(enumerate(cells), "decimal"), reading)
    reading.options = replace(reading.options, layout="long")
    shape = shape_by_headings(headings)
    labels: list[dict[str, Hashable]] = [{}, {}]
    for own, at in zip(labels, (shape.agent, shape.good) if shape else (0, 1), strict=True):
        for row, texts in zip(rows, cells[1:], strict=True):
            texts[at] = text = str(label := label_of(row[at]))
            if own.setdefault(text, label) != label:
                raise InputError(f"{own[text]!r} and {label!r} count as one name")
    values = read_table(Grid.of(enumerate(cells), "decimal"), reading)
    down, across = (
        [own.get(str(name), name) for name in names or ()]
        for own, names in zip(labels, (values.frame.rows, values.frame.columns), strict=True)
    )
    return replace(values, frame=replace(values.frame, rows=down, columns=across))


def read_frame(table: Any, reading: Reading) -> Values:
    """The index names the agents, unless it is pandas' default and the columns say otherwise."""
    headings, options = [label_of(heading) for heading in table.columns], reading.options
    unindexed = table.index.name is None and table.index.nlevels == 1 and table.index.dtype.kind == "i"
    shape = shape_by_headings(headings) if unindexed and options.layout != "wide" else None
    long = options.layout == "long"
    if shape:
        columns = [table.iloc[:, at].tolist() for at in (shape.agent, shape.good)]
        long = _is_long(columns, len(headings), reading)
    elif long and not options.assigns:
        if len(headings) != 3:
            raise InputError("a long data frame needs three columns, or the headings agent, good and value")
        headings = ["agent", "good", "value"]
    texts = any(kind.kind not in "iuf" for kind in table.dtypes.iloc[1:])
    chosen = options.layout == "choices" or any(map(choice_number, headings))
    if long or (
        unindexed and headings and (chosen or options.assigns or (texts and isinstance(headings[0], str)))
    ):
        at_most(table.size, TEXT_CELLS, "cells")
        if long or chosen or _are_special(headings, reading) or _has_words(table):
            return read_as_table(headings, _rows_of(table), reading, long)
    names, corner = list(table.index), table.index.name
    if unindexed and headings and _names_rows(table.iloc[:, 0], reading):
        names, corner = list(table.iloc[:, 0].array), headings.pop(0)
        table = table.iloc[:, 1:]
    frame = Frame([label_of(name) for name in names], headings, corner=str(corner or ""))
    if headings and (not is_ordinary(frame, options) or _has_words(table)):
        return read_labelled(frame, [list(map(filled_cell, row)) for row in _rows_of(table)], reading)
    orient(frame, reading)
    check_size(len(table), len(headings), reading.options, spare=2)
    kinds = set(table.dtypes)
    if not headings or (len(kinds) == 1 and isinstance(kinds.pop(), np.dtype)):
        return read_array(frame, table.to_numpy(), reading)
    return read_lists(frame, _rows_of(table), reading)


def _has_words(table: Any) -> bool:
    """Whether the first row has text beyond its first cell."""
    texts = table.iloc[:1, 1:200].select_dtypes(exclude="number").to_numpy().ravel()
    return any(isinstance(cell, str) and not looks_numeric(cell) for cell in texts)


def _rows_of(table: Any) -> list[tuple[Any, ...]]:
    columns = (table.iloc[:, at] for at in range(table.shape[1]))  # one common type would round
    return list(zip(*(own.array if own.dtype.kind == "f" else own.tolist() for own in columns), strict=True))


def _names_rows(column: Any, reading: Reading) -> bool:
    """Whether a frame's first column holds names. Unless both heading and cells say so, that is told."""
    word, options = key(column.name), reading.options
    headed = word in words.AGENT or word == "unnamed0" or (options.transpose and word in words.GOOD)
    text = all(isinstance(cell, str) and not looks_numeric(cell) for cell in column)
    if not (headed or (text and len(column) > 1 and options.scores is None)):
        return False
    if word != "agent" and not (headed and text):
        reading.notice(
            f"the column {quoted(str(column.name))} is read as names (name the index if it is not)"
        )
    return True
