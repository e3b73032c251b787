"""Rules in tables of their own: loads, conflicts, or any columns about the agents or the goods."""

import os
from collections.abc import Iterator, Mapping
from dataclasses import replace

from certify.formats.cells.grid import Grid
from certify.formats.cells.numerals import looks_numeric, rough
from certify.formats.doubts import Answer, question
from certify.formats.files.delimited import find_delimiter, read_grid
from certify.formats.files.json_text import is_json, parse_json
from certify.formats.files.source import decode, decompress, is_workbook, read_bytes
from certify.formats.headings import LIMIT, hint
from certify.formats.names import Directory
from certify.formats.reading import Reading, naming
from certify.formats.roles import Side, Sign
from certify.formats.rule_lines import YES
from certify.formats.rules.extras import read_extras
from certify.formats.rules.keys import read_rule_keys
from certify.formats.statements import Count, Link, Statement, read_span
from certify.formats.words import CONFLICT, is_total, listed, quoted
from certify.model.errors import InputError
from certify.model.text import printable

Known = Mapping[Side, Directory]
_NO_MARK = ("0", "no", "false")


def read_file(option: str, reading: Reading, known: Known) -> list[Statement]:
    """What --rules, --loads or --conflicts says. Only the first may be JSON, or a mapping."""
    if (path := getattr(reading.options, option)) is None:
        return []
    if option == "rules" and not isinstance(path, str | os.PathLike):
        return read_rule_keys(path, reading.notice, "--rules: ")
    source, own = f"--{option} {printable(path := os.fsdecode(path))}", replace(reading, lines={})
    with naming(reading, f"{source}: "):
        if is_workbook(data := decompress(read_bytes(path))):
            raise InputError("is a workbook; save its table as CSV")
        text = decode(data, None, reading.notice)
        if keyed := option == "rules" and is_json(text, path.rpartition(".")[2]):
            keys = parse_json(text)
    if keyed:
        return read_rule_keys(keys, reading.notice, f"{source}: ")
    with naming(reading, f"{source}: "):
        grid, rows = _table(text, own, known)
        if not rows and (option != "conflicts" or grid.rows[1:]):
            raise InputError("it names nobody whom the values name")
        reading.notices += ["it lists no conflicts"] * (not rows)
        stated = list(_READERS[option](grid, rows, own, known, source)) if rows else []
    lines = (replace(line, source=f"{source}: ") for line in own.lines.values())
    reading.lines |= {line.key: line for line in lines}
    return stated


def _table(text: str, reading: Reading, known: Known) -> tuple[Grid, list[int]]:
    """The table from its header on, and its rows from the first with a known name or a number."""
    delimiter, text = find_delimiter(text, None)
    grid = read_grid(text, delimiter)
    for start, row in enumerate(grid.rows):
        cells = [str(cell) for cell in row if cell]
        if any(cell in names for cell in cells for names in known.values()) or any(
            map(looks_numeric, cells[1:])
        ):
            grid = grid.only(range(max(start - 1, 0), len(grid.rows)))
            firsts = {at: str(next(filter(None, row))) for at, row in enumerate(grid.rows) if at or not start}
            reading.meet(grid.rows[0])
            return grid, [at for at, name in firsts.items() if name in known["agent"] or not is_total(name)]
        reading.notice(f"{grid.place(start)} is taken for a heading: {quoted(' '.join(cells))}")
    return grid, []


def _columns(grid: Grid, rows: list[int], reading: Reading) -> dict[int, list[str]]:
    """The cells of each column that has any, and is not ignored."""
    columns = {at: [grid.text(row, at) for row in rows] for at in grid.filled_columns()}
    kept = (at for at in columns if reading.given(grid.heading(at)) != "ignore")
    return {at: columns[at] for at in kept if any(columns[at])}


def _hits(cells: list[str], names: Directory) -> int:
    return sum(any(name in names for name in names.names_in(cell)) for cell in cells[:1000] if cell)


def _naming(columns: dict[int, list[str]], names: Directory) -> list[str]:
    """Take out the column with the most of these names."""
    if not columns:
        raise InputError(f"no column is left to name the {names.kind}s")
    return columns.pop(max(columns, key=lambda at: _hits(columns[at], names)))


def _leave_out(grid: Grid, rows: list[int], unused: list[int], reading: Reading) -> None:
    for line in map(grid.heading, unused):
        reading.judge(line if rows[0] else replace(line, name=""), [Sign("ignore", "is no rule", "sure")])


def _loads(grid: Grid, rows: list[int], reading: Reading, known: Known, source: str) -> Iterator[Statement]:
    """Each agent's load, or her least and most. Among further numbers, the headings or the user choose."""
    columns = _columns(grid, rows, reading)
    names = _naming(columns, known["agent"])
    lines = {at: grid.heading(at) if rows[0] else replace(grid.heading(at), name="") for at in columns}
    counts = [at for at, cells in columns.items() if any(cell[:1].isdigit() for cell in cells)] or [*columns]
    counts = [at for at in counts if hint(lines[at].name, "agent") != "detail"]
    given = {role: at for at in counts if (role := reading.given(lines[at]))}
    hinted = [
        (role, at) for at in counts if at not in given.values() and (role := _load_role(lines[at].name))
    ]
    said = dict(hinted) | given
    if not said and (len(counts) == 1 or len(counts) == len(columns) == 2):
        said = dict(zip(("load", "min-load"), counts[::-1], strict=False))
        if counts[1:] and rows[0]:
            cause = f"{listed(lines[at].name for at in counts)} are read as the least and the most"
            reading.doubt(cause, Answer("role", f"{lines[counts[1]].handle}=load", "reads only that"))
    elif not given and (len(said) < len(hinted) or (columns and not said)):
        ways = (Answer("role", f"{lines[at].handle}=load") for at in counts[::-1][:4])
        raise question("it is not clear which column has the loads", *ways)
    _leave_out(grid, rows, [at for at in columns if at not in said.values()], reading)
    for at, (row, name) in enumerate(zip(rows, names, strict=True)):
        least, most = (columns[said[role]][at] if role in said else "" for role in ("min-load", "load"))
        if span := f"{least}-{most}" if least and most else most or (least and f"{least}+"):
            yield Count("load", source, name, read_span(span, grid.place(row)))
        else:
            reading.doubt(f"{grid.place(row)}: {quoted(name)} has no load there")


def _load_role(heading: str) -> str:
    if (role := hint(heading, "agent")) in ("load", "min-load"):
        return str(role)
    if heading.casefold().startswith(("min", "least")):
        return "min-load"
    return "load" if LIMIT.search(heading) or heading.casefold() == "most" else ""


def _conflicts(
    grid: Grid, rows: list[int], reading: Reading, known: Known, source: str
) -> Iterator[Statement]:
    """An agent and her goods, perhaps with a mark. Text in any further column is only a remark."""
    columns = _columns(grid, rows, reading)
    sides: list[Side] = ["agent", "good"]
    sides.sort(key=lambda side: not any(_hits(cells, known[side]) for cells in columns.values()))
    names = {side: _naming(columns, known[side]) for side in sides}
    marks = {at: list(map(_mark, cells)) for at, cells in columns.items() if not _hits(cells, known["good"])}
    further = [cells for at, cells in columns.items() if at not in marks]
    marking = [at for at, own in marks.items() if all(_is_mark(mark) for mark in own if mark)]
    marking = marking or [
        at for at, own in marks.items() if any(map(_is_mark, own)) or (len(columns) == 1 and not rows[0])
    ]
    if marking[1:]:
        ways = (Answer("ignore", grid.heading(at).place) for at in marking[::-1])
        raise question("several columns could mark the conflicts", *ways)
    _leave_out(grid, rows, [at for at in marks if at not in marking], reading)
    own = marks[marking[0]] if marking else [""] * len(rows)
    for at, (row, agent, good) in enumerate(zip(rows, names["agent"], names["good"], strict=True)):
        place, mark = f"{source}, {grid.place(row)}", own[at]
        if not (agent and good):
            raise InputError(
                f"{grid.place(row)}: expected an agent and a good, and perhaps a mark such as -1"
            )
        if mark and not _is_mark(mark):
            raise InputError(
                f"{grid.place(row)}: {quoted(mark)} is no mark: write -1 for a conflict, or 0 for none"
            )
        if mark == "1" and "-1" in own:  # OpenReview's mark for a pair that must be assigned
            yield Link("promised", place, "agent", agent, [good])
        elif mark not in _NO_MARK:
            goods = filter(None, [good, *(cells[at] for cells in further)])
            yield from (Link("forbidden", place, "agent", agent, cell) for cell in goods)
    heading = grid.text(0, marking[0]) if marking and rows[0] and len(columns) > 1 else ""
    if heading and hint(heading, "agent") != "conflict" and not set(_NO_MARK).isdisjoint(own):
        ignore = Answer("ignore", heading, "forbids every pair that is listed")
        reading.doubt(f"the column {quoted(heading)} is taken to say which pairs are conflicts", ignore)
    if "1" in own and "-1" not in own:
        reading.doubt("1 is read as a conflict; to OpenReview it forces the pair")


def _mark(cell: str) -> str:
    return f"{rough(cell):g}" if cell[-1:].isdigit() and looks_numeric(cell) else cell.casefold()


def _is_mark(mark: str) -> bool:
    return mark in (*YES, *_NO_MARK, "1", "-1") or CONFLICT.fullmatch(mark) is not None


def _details(grid: Grid, rows: list[int], reading: Reading, known: Known, source: str) -> Iterator[Statement]:
    """A column names agents or goods, one or several in a cell. The others are judged as beside values."""
    if not rows[0]:
        raise InputError("the table needs a header, which says what each column is")
    columns = _columns(grid, rows, reading)
    hits = {(at, side): _hits(cells, known[side]) for at, cells in columns.items() for side in known}
    key, side = max(hits, key=hits.__getitem__)
    named = [
        (row, name)
        for row, cell in zip(rows, columns.pop(key), strict=True)
        for name in known[side].names_in(cell)
    ]
    if strangers := [name for _, name in named if name not in known[side]]:
        reading.doubt(f"the values have no {side} {listed(strangers)}, so what it says of them is not used")
    named = [(row, name) for row, name in named if name in known[side]]
    rows, names = [row for row, _ in named], [name for _, name in named]
    if not (stated := read_extras(grid, rows, [*columns], {side: names}, reading)):
        raise InputError("no column is known to hold a rule; say what one is with --role")
    yield from stated


_READERS = {"rules": _details, "loads": _loads, "conflicts": _conflicts}
