"""The two entry points: any source as an instance, or as an allocation."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import PurePath
from typing import TYPE_CHECKING, Any, NamedTuple

from certify.formats.asking import Outcome, settled
from certify.formats.bounds import TooLarge
from certify.formats.cells.values import Frame, Values
from certify.formats.doubts import Answer
from certify.formats.files import npy
from certify.formats.files.delimited import find_delimiter, read_grid
from certify.formats.files.json_text import is_json, parse_json
from certify.formats.files.source import decode, decompress, is_workbook, read_bytes
from certify.formats.merging import merged
from certify.formats.options import Notice, ReadOptions, ignore
from certify.formats.published import counted, preflib
from certify.formats.reading import Reading, naming
from certify.formats.roles import Line
from certify.formats.shapes.review import reviewed, without_ignored
from certify.formats.tables.plain import read_plain
from certify.formats.tables.table import read_table
from certify.formats.words import listed, named, quoted
from certify.model.errors import InputError
from certify.model.instance import Bundles, Instance
from certify.model.text import printable

if TYPE_CHECKING:
    from certify.formats.allocations.amounts import Handed

_DEFAULTS = ReadOptions()
_MANY_LINES = 200_000
_MANY_VALUES = 1_000_000
"""A .npy file with more values may be rounded, since spelling them out would take minutes."""
_HEAD = 1 << 19


class File(NamedTuple):
    path: str
    suffix: str
    """The extension, in lower case."""
    data: bytes


def load_instance(
    source: Any, options: ReadOptions = _DEFAULTS, notice: Notice = ignore, *, one_list: bool = False
) -> Instance:
    """Read a path, "-" for standard input, a mapping, rows, an array or a data frame.

    With `one_list`, the caller says how many bundles there are, so a bare list of numbers is one agent's.
    """
    if isinstance(source, Instance):
        if given := options.given():
            raise InputError(
                f"this instance is already read, so {listed(given)} cannot apply; "
                "give all such options to certify.read"
            )
        return source
    outcome = read_source(source, options, notice, one_list, honouring=True)
    if outcome.questions:
        raise outcome.questions
    return outcome.instance


def read_source(
    source: Any, options: ReadOptions, notice: Notice, one_list: bool, honouring: bool
) -> Outcome:
    """Read as far as the likeliest answers lead. `settled` explains `honouring`."""
    if not isinstance(source, str | os.PathLike | File):
        if options.also:
            raise InputError("further files of values can only go with a file")
        return settled(partial(_from_python, source, one_list), options, notice, "", honouring)
    further = [options.also] if isinstance(options.also, str | os.PathLike) else options.also or ()
    first = source if isinstance(source, File) else _file(source)
    if others := list(map(_file, further)):
        return settled(partial(_from_files, [first, *others]), options, notice, "", honouring)
    return settled(
        lambda own: _from_file(first, own, one_list), options, notice, _prefix(first.path), honouring
    )


def load_allocation(
    source: Any, instance: Instance, options: ReadOptions = _DEFAULTS, notice: Notice = ignore
) -> Bundles:
    return load_settlement(source, instance, options, notice).bundles


def load_settlement(
    source: Any, instance: Instance, options: ReadOptions = _DEFAULTS, notice: Notice = ignore
) -> "Handed":
    """Read an allocation for `instance`, and any payments, from a path, "-" or a Python object."""
    from certify.formats.allocations.sources import handed_bytes, handed_object

    if isinstance(source, str | os.PathLike):
        path = os.fsdecode(source)
        with _reading(path, notice) as tell:
            return handed_bytes(read_bytes(path), _suffix(path), instance, options, tell)
    with _reading("the allocation", notice) as tell:
        return handed_object(source, instance, options, tell)


def _file(path: str | os.PathLike[str]) -> File:
    name = os.fsdecode(path)
    with _reading(name, ignore):
        return File(name, _suffix(name), decompress(read_bytes(name)))


def instance_from_bytes(data: bytes, suffix: str, options: ReadOptions, notice: Notice) -> Instance:
    return load_instance(File("", suffix, decompress(data)), options, notice)


def _from_files(files: list[File], reading: Reading) -> Values:
    parts, lines = [], list[Line]()
    for file in files:
        with naming(reading, _prefix(file.path)):
            parts.append((file.path, _from_file(file, reading, one_list=True)))
        lines += [replace(line, source=_prefix(file.path)) for line in reading.table()]
        reading.options, reading.lines, reading.titles, reading.valued = reading.stated, {}, [], tuple
        reading.turned_as = ""
    reading.options, reading.lines = replace(reading.stated, transpose=False), {one.key: one for one in lines}
    return merged(parts, reading)


def _from_file(file: File, reading: Reading, one_list: bool) -> Values:
    """The content decides the format; the extension helps where it cannot."""
    options, data, suffix = reading.options, file.data, file.suffix
    if is_workbook(data):
        return _from_workbook(data, reading, one_list)
    if options.sheet is not None:
        reading.notice("--sheet is not used: this is not a workbook")
    if data.startswith(npy.MAGIC):
        from certify.formats.python.rows import read_array

        array = npy.read_npy(data)
        values = read_array(Frame(), array, reading, rounding=array.size > _MANY_VALUES)
        return _finish(values, reading, one_list, review=array.shape[1] == 1)
    text = decode(data, options.encoding, reading.notice)
    if not text or text.isspace():
        raise InputError("there are no agents: the file is empty")
    if is_json(text, suffix):
        return _from_object(parse_json(text), reading, one_list)
    if published := _read_published(text, suffix, options, reading.notice):
        return _finish(published, reading, one_list, review=False)
    delimiter, text = find_delimiter(text, options.delimiter)
    if text.count("\n") > _MANY_LINES:
        _check_head(text[:_HEAD].rpartition("\n")[0], delimiter, options)
    values = read_plain(text, delimiter, reading) or read_table(read_grid(text, delimiter), reading)
    return _finish(values, reading, one_list)


def _from_workbook(data: bytes, reading: Reading, one_list: bool) -> Values:
    from certify.formats.files.workbook import choose_sheet, read_sheets

    sheets, filled = read_sheets(data, reading.options.cells == "stored")
    name = choose_sheet(sheets, filled, reading.options.sheet, reading.notice)
    with naming(reading, f"sheet {quoted(name)}: " * (len(sheets) > 1)):
        values = _finish(read_table(sheets[name], reading), reading, one_list)
    frame, hidden = values.frame, sheets[name].hidden
    names = {*map(str, frame.rows or ()), *map(str, frame.columns or ())} if hidden else set()
    for place, first in hidden[:8]:
        if (first in names or not (frame.rows and frame.columns)) and not named(
            reading.options.kept, [first]
        ):
            cause = f"{place} ({quoted(first)}) is hidden in the sheet, but read all the same"
            reading.doubt(cause, Answer("ignore", place, "goes on without it"), line=place)
    return values


def _from_python(source: Any, one_list: bool, reading: Reading) -> Values:
    reading.literal = reading.options.totals != "drop"
    return _from_object(source, reading, one_list)


def _from_object(source: Any, reading: Reading, one_list: bool) -> Values:
    from certify.formats.python.objects import read_object
    from certify.formats.python.rows import is_one_list

    bare = (one_list or reading.options.between is not None) and is_one_list(source)
    values = read_object({"a1": source} if bare else source, reading)
    nameless = reading.literal and values.frame.rows is None and values.frame.columns is None
    return _finish(values, reading, one_list, review=not nameless)


def _finish(values: Values, reading: Reading, one_list: bool, review: bool = True) -> Values:
    """The values with the agents as rows. Published formats and certificates are taken at their word."""
    values = without_ignored(values, reading)
    if review and not values.exact:
        values = reviewed(values, reading, one_list)
    if not reading.has("good", "choice"):
        reading.valued = partial(values.lines, reading.options)
    return values.turned() if reading.options.transpose else values


def _read_published(text: str, suffix: str, options: ReadOptions, notice: Notice) -> Values | None:
    if preflib.is_preflib(text, suffix):
        return preflib.read_preflib(text, suffix, options, notice)
    if counted.is_schedule(text):
        return counted.read_schedule(text, options, notice)
    return counted.read_spliddit(text, suffix, options, notice) if counted.is_spliddit(text, suffix) else None


def _check_head(head: str, delimiter: str, options: ReadOptions) -> None:
    """Refuse a table of very many rows as soon as its first part is past a limit."""
    try:
        read_table(read_grid(head, delimiter), Reading(options, options))
    except TooLarge:
        raise
    except InputError:
        return  # the whole table decides


def _prefix(source: str) -> str:
    return source and f"{'standard input' if source == '-' else printable(source)}: "


def _suffix(path: str) -> str:
    return PurePath(path.lower().removesuffix(".gz")).suffix[1:]


@contextmanager
def _reading(source: str, notice: Notice) -> Iterator[Notice]:
    """Put the source's name before every error and notice. Notices wait until the reading has succeeded."""
    prefix, lines = _prefix(source), list[str]()
    try:
        yield lines.append
    except InputError as error:
        raise InputError(f"{prefix}{error}") from None
    for line in dict.fromkeys(lines):
        notice(prefix + printable(line))
