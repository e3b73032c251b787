"""An allocation from a file's bytes, or from a Python object."""

from itertools import islice
from typing import Any

from certify.formats.allocations.amounts import (
    Handed,
    amounts_in,
    listed_amounts,
    with_amounts,
    without_amounts,
)
from certify.formats.allocations.bundle_table import read_bundle_table
from certify.formats.allocations.bundles import directories, read_bundles
from certify.formats.cells.grid import Grid
from certify.formats.cells.python_cells import is_frame, is_row, label_of
from certify.formats.files.delimited import find_delimiter, read_grid, split_rows
from certify.formats.files.json_text import is_json, parse_json
from certify.formats.files.source import decode, decompress, is_workbook
from certify.formats.options import Notice, ReadOptions
from certify.formats.words import listed, quoted
from certify.model.errors import InputError
from certify.model.instance import Instance


def handed_object(
    source: Any, instance: Instance, options: ReadOptions, notice: Notice, in_file: bool = False
) -> Handed:
    if is_frame(source) and not ("goods" in source.columns and all(map(is_row, source["goods"]))):
        return _from_grid(_frame_grid(source), instance, options, notice)
    if is_frame(source):
        table = source.set_index("agent") if "agent" in source.columns else source
        source, amounts = table["goods"], listed_amounts(table.get("payment"))
    else:
        amounts = amounts_in(source)
    bundles = read_bundles(source, instance, notice, in_file)
    return with_amounts(bundles, amounts, "decimal", instance, options, notice)


def _from_grid(grid: Grid, instance: Instance, options: ReadOptions, notice: Notice) -> Handed:
    goods, amounts = without_amounts(grid, instance, notice)
    bundles = read_bundle_table(goods, instance, notice, bool(options.transpose))
    return with_amounts(bundles, amounts, grid.point, instance, options, notice)


def handed_bytes(
    data: bytes, suffix: str, instance: Instance, options: ReadOptions, notice: Notice
) -> Handed:
    data = decompress(data)
    if is_workbook(data):
        return _allocation_from_workbook(data, instance, options, notice)
    try:
        text = decode(data, "utf-8", notice)  # the option may be meant for the instance alone
    except InputError:
        text = decode(data, options.encoding, notice)
    if is_json(text, suffix):
        return handed_object(parse_json(text), instance, options, notice, in_file=True)
    delimiter, text = _delimiter_by_names(text, instance, options)
    return _from_grid(read_grid(text, delimiter), instance, options, notice)


def _delimiter_by_names(text: str, instance: Instance, options: ReadOptions) -> tuple[str, str]:
    """The delimiter that uncovers the most names, first of all at the start of a row."""
    usual, text = find_delimiter(text, None)
    if text.startswith(("agent,good\n", "agent,good,payment")):
        return usual, text
    agents, goods = directories(instance)

    def uncovered(delimiter: str) -> tuple[int, int]:
        rows = islice(split_rows(text[:100_000], delimiter), 50)
        known = [[cell in agents or cell in goods for cell in map(str, row[:50])] for _, row in rows]
        return sum(row[0] for row in known), sum(map(sum, known))

    return max([usual, find_delimiter("", options.delimiter or usual)[0], *",;\t: "], key=uncovered), text


def _allocation_from_workbook(
    data: bytes, instance: Instance, options: ReadOptions, notice: Notice
) -> Handed:
    """The one sheet that is an allocation of this instance; --sheet chooses among several."""
    from certify.formats.files.workbook import find_sheet, read_sheets

    sheets, filled = read_sheets(data, options.cells == "stored")
    wanted = None if options.sheet is None else find_sheet(sheets, options.sheet)
    found: dict[str, tuple[Handed, list[str]]] = {}
    failures = []
    for name in dict.fromkeys([*([wanted] if wanted else []), *filled]):
        lines = [f"read the sheet {quoted(name)}"] * (len(filled) > 1 and name != wanted)
        try:
            found[name] = (_from_grid(sheets[name], instance, options, lines.append), lines)
        except InputError as error:
            failures.append(f"sheet {quoted(name)}: {error}")
    if not found:
        raise InputError("; ".join(failures[:5]) or "no visible sheet holds anything")
    if len(found) > 1 and wanted not in found:
        raise InputError(f"several sheets hold an allocation: {listed(found)}; choose one with --sheet")
    handed, lines = next(iter(found.values()))
    for line in lines:
        notice(line)
    return handed


def _frame_grid(table: Any) -> Grid:
    """A data frame's cells as text, with its index if that is not pandas' default."""
    indexed = table.index.name is not None or table.index.dtype.kind != "i" or table.columns.dtype.kind == "i"
    rows = [(table.index.name, *table.columns), *table.itertuples(name=None)]
    cells = ([str(label_of(cell)) for cell in row[not indexed :]] for row in rows)
    return Grid.of(((number, list(row)) for number, row in enumerate(cells)), "decimal")
