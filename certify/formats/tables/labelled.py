"""Cells under their names. Each row and column is given its role, and those that hold values are read."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from certify.formats.cells.decimal_mark import Point
from certify.formats.cells.marks import value_words
from certify.formats.cells.numerals import Cell, text_of
from certify.formats.cells.ranks import are_ranks, has_ordinals, read_ranks
from certify.formats.cells.scores import listed_scores
from certify.formats.cells.values import Frame, Values, read_values, subject
from certify.formats.headings import hints, limited
from certify.formats.reading import Reading, label_of
from certify.formats.roles import KINDS, RULES, Kind, Sign
from certify.formats.rule_lines import read_line
from certify.formats.shapes.cells import Company, cell_signs, shared_limits
from certify.formats.shapes.orientation import orient, speaks_of_ranks
from certify.formats.statements import Statement
from certify.formats.tables.exports import without_question
from certify.formats.words import listed
from certify.model.errors import InputError

_EDGE = 30
"""So many lines at each end of a table are judged, and any other only if its name is telling."""
_CELLS = 200
"""So many cells show what a line holds."""
_REPEATS = 10
"""A table that repeats more names than this has another layout."""


def read_labelled(
    frame: Frame, rows: Sequence[Sequence[Cell]], reading: Reading, point: Point = "decimal", leading: int = 0
) -> Values:
    """`leading` columns stood before the names."""
    orient(frame, reading, rows)
    options, shape = reading.options, (len(rows), len(rows[0] if rows else frame.columns or ()))
    frame = frame.named(*shape, options) if options.roles else frame
    names = {str(name) for kind in KINDS for name in frame.names(kind) or ()}
    reading.meet(names)
    table = _Table(frame, rows, dict(zip(KINDS, shape, strict=True)), reading)
    columns = table.roles("column", table.unruled("row"), leading)
    kept = {"column": [at for at in range(shape[1]) if at not in columns]}
    lines = {"column": columns, "row": table.roles("row", kept["column"], 0)}
    kept["row"] = [at for at in range(shape[0]) if at not in lines["row"]]
    rules: list[Statement] = []
    for kind, other in (KINDS, KINDS[::-1]):
        frame = _told_apart(frame, kind, kept[kind], reading)
        for at in (at for at, role in lines[kind].items() if role in RULES):
            about = (table.frame.line(other, one, options).name for one in kept[other])
            cells = list(zip(about, table.cells(kind, at, kept[other]), strict=True))
            line = reading.with_cells(replace(frame.line(kind, at, options), cells=cells))
            rules += read_line(line, names, options.decimal)
    if lines["row"] or columns:
        frame = frame.only(kept["row"], kept["column"])
        rows = [table.cells("row", at, kept["column"]) for at in kept["row"]]
    return replace(_read(frame, rows, reading, point), rules=tuple(rules))


@dataclass(frozen=True)
class _Table:
    frame: Frame
    rows: Sequence[Sequence[Cell]]
    sizes: dict[Kind, int]
    reading: Reading

    def cells(self, kind: Kind, at: int, across: Iterable[int]) -> list[Cell]:
        return [self.rows[at][other] if kind == "row" else self.rows[other][at] for other in across]

    def _said(self, kind: Kind) -> tuple[dict[int, str], dict[int, str]]:
        """What the lines' names suggest, and the roles that the user gives."""
        options = self.reading.options
        lines = (self.frame.line(kind, at, options) for at in range(self.sizes[kind] if options.roles else 0))
        given = {at: role for at, line in enumerate(lines) if (role := self.reading.given(line))}
        own, across = (self.frame.names(one) or () for one in (kind, KINDS[kind == "row"]))
        quotas = {at: role for at, role, _ in limited(own, across)}
        quotas |= {at: "group" for *_, at in limited(across, own)}
        hinted = hints(own, subject(kind, options)) | quotas
        return {at: hint for at, hint in hinted.items() if hint != "debt" or not options.chores}, given

    def unruled(self, kind: Kind) -> list[int]:
        """The lines that are not said to hold a rule or nothing."""
        hinted, given = self._said(kind)
        return [
            at for at in range(self.sizes[kind]) if given.get(at, hinted.get(at)) not in ("ignore", *RULES)
        ]

    def roles(self, kind: Kind, across: list[int], leading: int) -> dict[int, str]:
        """The lines that hold no values, judged by their cells in the lines `across` them."""
        if self.frame.names(kind) is None:
            return {}
        (hinted, given), options, every = self._said(kind), self.reading.options, range(self.sizes[kind])
        judged = sorted({*every[:_EDGE], *every[-_EDGE:], *hinted, *given})
        texts = {
            at: list(map(text_of, self.cells(kind, at, across[:_CELLS])))
            for at in judged
            if given.get(at, "value") == "value"
        }
        names = {
            subject(own, options): {str(name).casefold() for name in self.frame.names(other) or ()}
            for own, other in (KINDS, KINDS[::-1])
        }
        lines = {at: self.frame.line(kind, at, options) for at in judged}
        headings = {at: line.name for at, line in lines.items()}
        company = Company(texts, headings, hinted, len(every), names, value_words(options), leading)
        signs = {at: cell_signs(line, at, company) for at, line in lines.items()}
        if not company.worded:
            signs |= {at: iter([sign]) for at, sign in shared_limits(texts, headings, given)}
        roles = {at: self.reading.judge(line, signs[at]) for at, line in lines.items()}
        for at in (at for at, role in roles.items() if role not in ("value", "ignore", *RULES)):
            raise InputError(f"--role: {label_of(lines[at])} cannot have the role {roles[at]} in this table")
        return {at: role for at, role in roles.items() if role != "value"}


def _told_apart(frame: Frame, kind: Kind, kept: list[int], reading: Reading) -> Frame:
    """Ask about each name that is repeated. Kept, the second x is "x (2)"."""
    names = list(frame.names(kind) or ())
    if not names or not 0 < len(kept) - len({names[at] for at in kept}) <= _REPEATS:
        return frame
    first, seen = dict[object, str](), Counter[object]()
    for at in kept:
        line, name = replace(frame.line(kind, at, reading.options), repeated=True), names[at]
        seen[name] += 1
        if first.setdefault(name, line.place) != line.place and isinstance(name, str) and name:
            reading.judge(
                line, [Sign("value", f"is repeated at {line.place}; the first is at {first[name]}", "open")]
            )
            names[at] = f"{name} ({seen[name]})"
    return replace(frame, rows=names) if kind == "row" else replace(frame, columns=names)


def _read(frame: Frame, rows: Sequence[Sequence[Cell]], reading: Reading, point: Point) -> Values:
    options, notice = reading.options, reading.notice
    if listed_scores(options):
        return read_ranks(frame, rows, options, notice)
    if options.scores is None and (speaks_of_ranks(frame) or has_ordinals(rows)) and are_ranks(rows, options):
        columns = frame.columns and without_question(list(map(str, frame.columns)))
        return read_ranks(replace(frame, columns=columns), rows, options, notice)
    values = read_values(frame, rows, options, notice, point)
    for kind in KINDS if options.transpose else KINDS[:1]:
        lines = enumerate(rows if kind == "row" else zip(*rows, strict=True)) if frame.names(kind) else ()
        blank = [frame.line(kind, at, options) for at, cells in lines if cells and not any(cells)]
        if blank and blank[0].about == "agent":
            names = listed(line.name for line in blank)
            notice(f"rows with a name and no values are read as all 0 (delete any that is a remark): {names}")
        for line in (line for line in blank if line.about == "good"):
            reading.judge(line, [Sign("ignore", "has no values, and as an agent lowers the others' shares")])
    return values
