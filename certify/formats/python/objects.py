"""Python objects, and so JSON: which kind one is, and the wrappers around its values."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from certify.checker import limits
from certify.formats import words
from certify.formats.cells.grid import Grid
from certify.formats.cells.python_cells import cell_of, is_collection, is_frame, is_row, items_of, label_of
from certify.formats.cells.values import Frame, Values
from certify.formats.python.records import read_as_table, read_frame, read_records
from certify.formats.python.rows import kind_of, read_array, read_rows
from certify.formats.reading import Reading
from certify.formats.rules.certified import with_certified
from certify.formats.rules.keys import is_rule, read_keys
from certify.formats.tables.long import note_unused
from certify.formats.tables.table import read_table
from certify.formats.words import key, quoted
from certify.model.errors import InputError

_VERDICTS = ("reached", "verdict", "valid", "exact", "feasible", "holds")
_FORMS = "{agent: {good: value}}, a list of rows, an array or a data frame"


def read_object(source: Any, reading: Reading) -> Values:
    if is_frame(source):
        reading.literal = False
        return read_frame(source, reading)
    if isinstance(source, np.ndarray) and source.dtype != object:
        if source.ndim != 2:
            raise InputError(f"the array has {source.ndim} dimensions; it needs 2, agents by goods")
        return read_array(Frame(), source, reading)
    if isinstance(source, Mapping):
        return _read_mapping(source, reading)
    if not is_row(source):
        raise InputError(f"expected {_FORMS}, not {kind_of(source)}")
    rows = items_of(source, limits.CELLS if isinstance(source, list | tuple) else limits.GOODS, "rows")
    if rows and all(isinstance(row, Mapping) for row in rows):
        return read_records(rows, reading)
    if rows and _is_header(rows[0]) and all(map(is_row, rows)):
        cells = ([cell_of(cell) for cell in items_of(row, limits.GOODS + 2, "goods")] for row in rows)
        reading.literal = False
        return read_table(Grid.of(enumerate(cells, 1), "decimal"), reading)
    if reading.options.layout == "long":
        triples = [items_of(row, 3, "cells in a row of a long table") if is_row(row) else [] for row in rows]
        if short := [at for at, triple in enumerate(triples) if len(triple) < 3]:
            raise InputError(f"row {short[0] + 1}: expected an agent, a good and a value")
        return read_as_table(("agent", "good", "value"), triples, reading, long=True)
    return read_rows(None, None, rows, reading)


def _is_header(row: object) -> bool:
    return isinstance(row, list | tuple) and bool(row) and key(row[0]) in words.AGENT


def _holds_table(value: Any) -> bool:
    """Whether this is a whole table, and not the values of an agent who is named like a wrapper's key."""
    if isinstance(value, np.ndarray) or is_frame(value):
        return bool(value.ndim == 2)
    members = (
        value.values() if isinstance(value, Mapping) else value if isinstance(value, list | tuple) else ()
    )
    return any(map(is_collection, members))


def _read_mapping(source: Mapping[Any, Any], reading: Reading) -> Values:
    """A table by agent, or a wrapper around one: fairpyx's, a certificate, or its instance."""
    if "claim" in source and isinstance(source.get("instance"), Mapping) and _holds_table(source["instance"]):
        return _read_certificate(source, reading)
    _refuse_results(source)
    terms = {name: source[name] for name in ("chores", "payments") if isinstance(source.get(name), bool)}
    reading.adopt(**terms)
    wrapper = next((name for name in ("valuations", "values") if _holds_table(source.get(name))), None)
    keys = {name: given for name, given in source.items() if is_rule(name, given, wrapper is not None)}
    rest = {name: given for name, given in source.items() if name not in keys and name not in terms}
    if wrapper is None:
        values = read_rows([label_of(agent) for agent in rest], None, list(rest.values()), reading)
    else:
        values = _read_wrapped(rest, wrapper, reading)
    if reading.options.no_rules:
        note_unused(map(str, keys), reading.notice)
        return values
    return replace(values, rules=(*values.rules, *read_keys(keys, reading.notice)))


def _read_certificate(certificate: Mapping[Any, Any], reading: Reading) -> Values:
    reading.notice("this is a certificate, not a table of values; the instance inside it is read")
    values = _read_mapping(certificate["instance"], reading)
    return replace(with_certified(values, certificate, reading), exact=True)


def _refuse_results(source: Mapping[Any, Any]) -> None:
    """What a command printed with --json has a verdict, where an agent would have values."""
    verdicts = [name for name in _VERDICTS if isinstance(source.get(name), bool | str)]
    if verdicts and not any(_holds_table(source.get(name)) for name in ("valuations", "values")):
        raise InputError(
            "this is the --json output of a command, not values"
            + (f"; {words.ORDER_OF_AUDIT}" if "allocation" in source else "")
        )


def _read_wrapped(source: Mapping[Any, Any], wrapper: str, reading: Reading) -> Values:
    table = source[wrapper]
    names = [name for name in ("agents", "goods", "items") if is_row(source.get(name)) and is_row(table)]
    note_unused((str(name) for name in source if name != wrapper and name not in names), reading.notice)
    if isinstance(table, Mapping):
        return read_rows([label_of(agent) for agent in table], None, list(table.values()), reading)
    if not names:
        return read_object(table, reading)
    labels = {name: list(map(label_of, items_of(source[name], limits.GOODS, name))) for name in names}
    agents, goods = labels.get("agents"), labels.get("goods", labels.get("items"))
    if agents is not None and len(agents) != len(table):
        raise InputError(f"{len(agents)} agents are named, but {quoted(wrapper)} has {len(table)} rows")
    return read_rows(agents, goods, list(table), reading)
