"""A table with a row for each agent, good and value."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from certify.formats import words
from certify.formats.bounds import check_size
from certify.formats.cells.decimal_mark import Point
from certify.formats.cells.grid import Grid
from certify.formats.cells.marks import UNLISTED, is_name, value_words
from certify.formats.cells.numerals import Cell, looks_numeric, text_of
from certify.formats.cells.ranks import read_ranks
from certify.formats.cells.scores import listed_scores, word_scores
from certify.formats.cells.values import Frame, Values, read_points, read_values
from certify.formats.doubts import Answer, question
from certify.formats.options import Notice, ReadOptions
from certify.formats.reading import Reading
from certify.formats.roles import ROLES
from certify.formats.rules.extras import Names, read_extras, repeats_with
from certify.formats.shapes.orientation import are_addresses, heads_goods
from certify.formats.words import key, listed, quoted
from certify.model.errors import InputError

Entry = tuple[int, Hashable, Hashable, Cell]
"""The position of a record in its source, its agent, its good and its value."""

_EMAIL = ("email", "emailaddress", "revieweremail", "studentemail")
_WIDEST = 15
"""A table with more columns is long only if its headings say so."""


@dataclass(frozen=True)
class Shape:
    """The columns of the agent, the good and the value."""

    agent: int
    good: int
    value: int
    header: bool = True
    stated: bool = True
    """Whether anything but their order tells the agents from the goods."""


def shape_by_headings(headings: Sequence[object]) -> Shape | None:
    """The shape that a header states, in any order. A heading such as "name" or "id" yields to "student"."""
    keys = [key(heading) for heading in headings]
    found = []
    for vocabulary, stand_ins in ((words.AGENT, _EMAIL), (words.GOOD, ("title",)), (words.VALUE, ())):
        matches = [at for at, word in enumerate(keys) if word in vocabulary]
        matches = [at for at in matches if keys[at] not in ("id", "name")] or matches[-1:]
        matches = matches or [at for at, word in enumerate(keys) if word in stand_ins]
        if len({keys[at] for at in matches}) != 1 or (len(matches) > 1 and vocabulary is words.VALUE):
            return None
        found.append(matches[0])
    return Shape(found[0], found[1], found[2])


def find_shape(grid: Grid, columns: list[int], reading: Reading) -> Shape | None:
    """How to read the grid as a long table, or None if it is a wide one. The user's roles come first."""
    lines = {at: grid.heading(at) for at in columns if reading.options.role}
    given = {reading.given(line): at for at, line in lines.items() if line.name not in reading.options.kept}
    found = shape_by_headings(grid.rows[0]) if "good" in given else _found(grid, columns, reading.options)
    if "good" not in given or (found and found.good == given["good"]):
        return found and replace(
            found, agent=given.get("name", found.agent), value=given.get("value", found.value)
        )
    free = [at for at in columns if not reading.given(lines[at])]
    if len(free) < len({"name", "value"} - set(given)):
        raise InputError("beside the goods, a long table needs a column of agents and one of values")
    agent, value = (given[role] if role in given else free[at] for role, at in (("name", 0), ("value", -1)))
    return Shape(agent, given["good"], value, not looks_numeric(grid.text(0, value)), True)


def _found(grid: Grid, columns: list[int], options: ReadOptions) -> Shape | None:
    scored = value_words(options)
    first, body = grid.rows[0], grid.rows[1:]
    stated = shape_by_headings(first) if options.names != "none" else None
    if stated:
        repeats = len({row[stated.agent] for row in body}) < len(body)
        names = sum(is_name(row[stated.good], scored) for row in body[:1000])
        if key(first[stated.agent]) in _EMAIL or key(first[stated.good]) == "title":
            names = 0  # such a column may just describe the rows of a wide table
        enough = 1 if len(columns) == 3 else len(body[:1000]) // 2 + 1
        if options.layout == "long" or repeats or names >= enough:
            return stated
        if len(columns) == 3 and body and not is_name(body[0][stated.good], scored):
            raise question(
                f"{grid.place(0)}: {listed(text_of(first[at]) for at in columns[1:])} read in two ways",
                Answer("layout", "long", "if they head a row per agent and good"),
                Answer("layout", "wide", "if they are two goods"),
            )
        return None
    if len(columns) != 3:
        found = _by_repeats(grid, columns, scored) if 3 < len(columns) <= _WIDEST else None
        if options.layout == "long" and not found:
            raise InputError(
                f"--layout long needs three columns, or the roles name, good and value (see --role); "
                f"this table has {len(columns)}"
            )
        return found
    agent, good, value = columns
    if options.layout is None and key(first[good]) in ("firstname", "lastname", "surname"):
        return None
    header = options.names != "none" and (key(first[agent]) in words.AGENT or is_name(first[value], scored))
    rows = grid.rows[header:]
    repeats = len({row[agent] for row in rows}) < len(rows)
    if options.layout == "long" or (repeats and all(is_name(row[good], scored) for row in rows if row[good])):
        said = key(first[agent]) in (*words.AGENT, *_EMAIL) or heads_goods(first[good])
        return Shape(agent, good, value, header, header and said)
    return None


def _by_repeats(grid: Grid, columns: list[int], scored: set[str]) -> Shape | None:
    """Two columns that repeat, and only together tell the rows apart. Details repeat with one of them."""
    count = len(grid.rows) - 1
    if 3 * len(set(grid.column(columns[0], count))) > 2 * count or any(map(looks_numeric, grid.rows[0])):
        return None
    cells = {at: grid.column(at, count) for at in columns}
    keys = [at for at in columns if all(cells[at]) and 1 < len(set(cells[at])) <= 2 * count / 3]
    for pair in combinations(keys, 2):
        if len(set(zip(*(cells[at] for at in pair), strict=True))) < count:
            continue
        sides = [[at for at in columns if repeats_with(cells[at], cells[one])] for one in pair]
        free = [at for at in columns if at not in sides[0] + sides[1]]
        valued = [
            at for at in free if any(cells[at]) and not any(is_name(c, scored) for c in cells[at][:1000])
        ]
        if not free or len(free) > 3 or not any(is_name(cells[at][0], scored) for at in sides[0] + sides[1]):
            return None
        people = [
            any("@" in cells[at][0] or key(grid.text(0, at)) in words.PEOPLE for at in own) for own in sides
        ]
        people = people if any(people) else [heads_goods(grid.text(0, at)) for at in pair[::-1]]
        agent, good = pair[::-1] if people == [False, True] else pair
        return Shape(agent, good, (valued or free[::-1])[0], True, people[0] != people[1])
    return None


def read_long(grid: Grid, columns: list[int], shape: Shape, reading: Reading) -> Values:
    people = [are_addresses(grid.column(at, 9) or [""]) for at in (shape.agent, shape.good)]
    if people == [False, True] and not shape.stated and reading.options.transpose is None:
        reading.turn("those are addresses")
    entries, totals, options = [], [], reading.options
    for at, row in enumerate(grid.rows[shape.header :], shape.header):
        agent, good = text_of(row[shape.agent]), text_of(row[shape.good])
        if agent and good:
            entries.append((at, agent, good, row[shape.value]))
        elif words.is_total(agent + good):
            totals.append(at)
        else:
            place = grid.place(at, shape.good if agent else shape.agent)
            raise InputError(f"{place}: the {'good' if agent else 'agent'} has no name")
    if totals:
        reading.notice(f"rows of totals are left out, the first at {grid.place(totals[0])}")
    used = {"name": shape.agent, "good": shape.good, "value": shape.value}
    for role, at in used.items():
        line = replace(grid.heading(at), name=grid.text(0, at) * shape.header)
        role = {"name": "good", "good": "name"}.get(role, role) if options.transpose else role
        reading.assign(line, role, f"holds {ROLES[role].meaning}")
    word = key(grid.text(0, shape.value)) * shape.header  # a column "Choice" may hold words instead of ranks
    kind = "ranks" if word in words.RANK and not (word.startswith("choice") and word_scores(options)) else ""
    values = read_entries(entries, lambda at: grid.place(at, shape.value), kind, reading, grid.point)
    agents, goods = [entry[1] for entry in entries], [entry[2] for entry in entries]
    names: Names = {"agent": goods, "good": agents} if options.transpose else {"agent": agents, "good": goods}
    rows, extras = [entry[0] for entry in entries], [at for at in columns if at not in used.values()]
    rules = read_extras(grid, rows, extras, names, reading, shape.value)
    corner = " ".join(grid.text(0, at) for at in (shape.good, shape.value)) * shape.header
    return replace(values, frame=replace(values.frame, corner=corner, unheaded=not shape.stated), rules=rules)


def note_unused(names: Iterable[str], notice: Notice) -> None:
    """Tell of the keys or columns that are not read."""
    if unused := list(filter(None, names)):
        notice(f"not used: {listed(unused)}")


def read_entries(
    entries: Sequence[Entry],
    place: Callable[[int], str],
    kind: str,
    reading: Reading,
    point: Point = "decimal",
    everyone: Iterable[Hashable] = (),
) -> Values:
    """Values from records, with agents and goods in the order in which they first appear.

    The cells are of the `kind` "ranks", or "points" that ranks were given, or else as typed.
    """
    options, notice = reading.options, reading.notice
    agents = {
        agent: at for at, agent in enumerate(dict.fromkeys([*everyone, *(entry[1] for entry in entries)]))
    }
    goods = {good: at for at, good in enumerate(dict.fromkeys(entry[2] for entry in entries))}
    check_size(len(agents), len(goods), options, spare=1)
    rows: list[list[Cell]] = [[UNLISTED] * len(goods) for _ in agents]
    origin = np.full((len(agents), len(goods)), -1, dtype=np.int32)
    for at, agent, good, cell in entries:
        if "" in (agent, good):
            raise InputError(f"{place(at)}: the {'agent' if agent == '' else 'good'} has no name")
        row, column = agents[agent], goods[good]
        if origin[row, column] >= 0:
            raise InputError(
                f"{place(at)}: the value of {quoted(str(good))} to {quoted(str(agent))} is repeated; "
                f"the first is at {place(int(origin[row, column]))}"
            )
        rows[row][column], origin[row, column] = cell, at

    def locate(row: int, column: int) -> str:
        known = row >= 0 and column >= 0 and origin[row, column] >= 0
        return place(int(origin[row, column])) if known else ""

    frame = Frame(list(agents), list(goods), locate)
    if kind == "points":
        return read_points(frame, rows, options)
    if kind == "ranks" or listed_scores(options):
        return read_ranks(frame, rows, options, notice)
    values = read_values(frame, rows, options, notice, point)
    note_missing(frame, origin < 0, options, notice)
    return values


def note_missing(frame: Frame, missing: NDArray[np.bool_], options: ReadOptions, notice: Notice) -> None:
    if "unlisted" not in options.forbidden_words and not options.chores and (count := int(missing.sum())):
        row, column = divmod(int(missing.argmax()), missing.shape[1])
        many = f"{count:,} values are not given and count as 0, the first" if count > 1 else "no value, so 0,"
        notice(f"{many} for {frame.describe(row, column, options)}")
        for names in (frame.rows, frame.columns):
            note_look_alikes(map(str, names or ()), notice)


def note_look_alikes(names: Iterable[str], notice: Notice) -> None:
    """One name typed in two ways would split its values between two agents, or two goods."""
    first: dict[str, str] = {}
    for name in names:
        if (other := first.setdefault(words.loose(name), name)) != name:
            notice(f"{listed([other, name])} differ only in case or form, but count as two names")
            return
