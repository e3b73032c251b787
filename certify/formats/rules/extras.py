"""The further columns of records: each is about the record's agent, its good, or the pair."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import compress

from certify.formats.cells.grid import Grid
from certify.formats.cells.numerals import rough
from certify.formats.headings import LIMIT, hint
from certify.formats.names import entries
from certify.formats.reading import Reading
from certify.formats.roles import ROLES, RULES, Line, Side, Sign
from certify.formats.rule_lines import NOTHING, YES, read_line
from certify.formats.shapes.cells import BY_NAME, shared_limits
from certify.formats.statements import Statement
from certify.formats.words import CONFLICT

_MARKS = 6
"""So many different words may mark pairs, as kinds of conflict do."""

Names = Mapping[Side, list[str]]
"""Each record's agent, and its good if it has one."""


def read_extras(
    grid: Grid, rows: Sequence[int], columns: list[int], names: Names, reading: Reading, value: int = -1
) -> tuple[Statement, ...]:
    """The rules that these columns state. `value` is the column of the values."""
    found: list[Statement] = []
    known = {name for own in names.values() for name in own} if columns else set()
    texts = {at: [grid.text(row, at) for row in rows] for at in columns}
    lines = {at: grid.heading(at) for at in columns}
    shared = dict(
        shared_limits(
            _by_good(texts, names),
            {at: line.name for at, line in lines.items()},
            {at: reading.given(line) for at, line in lines.items()},
        )
    )
    for at, line in lines.items():
        cells = texts[at]
        roles = {side: reading.given(line) or hint(line.name, side) or "" for side in names}
        roles = {
            side: role for side, role in roles.items() if role in RULES and ROLES[role].about in (None, side)
        }
        marked = [cell.casefold() not in (*NOTHING, "0") for cell in cells]
        marks, about, sign = set(compress(cells, marked)), next(iter(roles), None), None
        parts = {part for mark in marks - {"1"} for part in (mark, *entries(mark, "[;,|&]| and | "))}
        if len(names) == 2 and known.isdisjoint(parts) and len(marks) <= _MARKS:
            valued = any(rough(grid.text(row, value)) for row in compress(rows, marked))
            sign = _about_pairs(roles.get("agent", "good" * bool(roles)), marks, all(marked), valued)
        if at in shared:
            about, sign = "good", shared[at]
        elif sign:
            about, cells = "agent", [good * mark for good, mark in zip(names["good"], marked, strict=True)]
        else:
            about, sign = next(_about_one_side(line, roles, cells, names), (about, None))
        if reading.judge(line, [sign] if sign else [], default="ignore") in RULES and about:
            line = replace(line, about=about, cells=list(zip(names[about], cells, strict=True)))
            found += read_line(reading.with_cells(line), known, reading.options.decimal)
    return tuple(found)


def _by_good(columns: dict[int, list[str]], names: Names) -> dict[int, list[str]]:
    """The columns that say one thing of each good, each with one cell for a good."""
    goods = names.get("good", [])
    steady = (at for at, cells in columns.items() if goods and repeats_with(cells, goods))
    return {at: list(dict(zip(goods, columns[at], strict=True)).values()) for at in steady}


def _about_pairs(role: str, marks: set[str], everywhere: bool, valued: bool) -> Sign | None:
    """A column of marks. One word, in just the rows that have no value, is a conflict in any language."""
    plain = all(mark.casefold() in (*YES, "1") or CONFLICT.fullmatch(mark.casefold()) for mark in marks)
    if role in ("promised", "conflict") and everywhere and not plain:
        return Sign("ignore", "marks every pair, with words that are not known: write yes and no", "open")
    if role in ("promised", "conflict"):
        return Sign(role, BY_NAME, "sure" if plain else "likely")
    if role or len(marks) != 1 or everywhere:
        return None
    return Sign("conflict", "marks some pairs", "possible" if valued else "likely")


def _about_one_side(
    line: Line, roles: Mapping[Side, str], cells: list[str], names: Names
) -> Iterator[tuple[Side, Sign]]:
    """A column is about the side with whose names it repeats."""
    filled = [cell for cell in cells if cell]
    steady = [side for side in names if repeats_with(filled, list(compress(names[side], cells)))]
    fitting = [side for side in roles if side in steady or len(roles) == 1]
    if roles.get("good") == "promised":
        yield "good", Sign("promised", BY_NAME, "sure")
    elif len(fitting) == 1:
        yield fitting[0], Sign(roles[fitting[0]], BY_NAME, "sure")
    elif roles:
        yield "agent", Sign(roles["agent"], "fits the agents as well as the goods (the role copies)", "open")
    elif len(steady) == 1 and LIMIT.search(line.name) and "".join(cells).isdigit():
        yield steady[0], Sign("load" if steady == ["agent"] else "copies", "is named like a limit", "likely")


def repeats_with(cells: Sequence[str], names: Sequence[str]) -> bool:
    """Whether the rows that have one name all have one cell."""
    return len(set(zip(cells, names, strict=True))) == len(set(names))
