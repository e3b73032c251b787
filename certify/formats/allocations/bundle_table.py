"""An allocation as a table. The instance's names show which way round it is."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from certify.formats import words
from certify.formats.allocations.bundles import Grant, Later, collect, directories
from certify.formats.allocations.parts import Goods
from certify.formats.cells.grid import Grid
from certify.formats.cells.numerals import NotAValue, looks_numeric, parse, text_of
from certify.formats.names import Directory, entries
from certify.formats.options import Notice
from certify.formats.tables.long import note_unused
from certify.formats.words import key, listed, nearest, quoted
from certify.model.errors import InputError
from certify.model.instance import Bundles, Instance

_MARKS = dict.fromkeys(("1", "x", "yes", "true", "✓", "✔"), True) | dict.fromkeys(
    ("", "0", "-", "no", "false"), False
)
_TITLE_ROWS = 20

Row = tuple[str, list[str]]
"""Where a row stands, and its cells."""


def read_bundle_table(grid: Grid, instance: Instance, notice: Notice, transpose: bool = False) -> Bundles:
    """`transpose` settles only a table that reads both ways, because agents and goods share their names."""
    if not grid.rows:
        raise InputError("the table is empty; an allocation has rows of an agent and their goods")
    rows = [(grid.place(at), list(map(text_of, row))) for at, row in enumerate(grid.rows)]
    agents, goods = directories(instance)
    reader = _Reader(agents, goods, notice, transpose, isinstance(instance, Later))
    return collect(reader.grants(rows), instance, notice)


@dataclass(frozen=True)
class _Reader:
    agents: Directory
    goods: Goods
    notice: Notice
    transpose: bool
    names_may_be_gone: bool

    def grants(self, rows: list[Row]) -> Iterator[Grant]:
        rows = self._below_title(rows)
        left = min(next(at for at, cell in enumerate(cells) if cell) for _, cells in rows)
        rows = [(place, cells[left:]) for place, cells in rows]
        rows = self._agents_first(rows)
        header, body = rows[0][1], rows[1:]
        if header == ["agent", "good"]:
            return self._by_row(body)
        if (by_agent := self._marked(header, body)) is not None:
            return self._matrix(header, body, by_agent)
        if self._is_header(header):
            return self._headed(header, body)
        filled = [cell for cell in header if cell]
        if len(filled) > 1 and all(cell in self.agents and cell not in self.goods for cell in filled):
            return self._by_column(rows)
        return self._either_way(rows)

    def _agents_first(self, rows: list[Row]) -> list[Row]:
        """A matrix whose column of agents is not the first, with that column moved to the front."""
        header = rows[0][1]
        who = [at for at, cell in enumerate(header) if key(cell) in words.AGENT and not self._knows(cell)]
        if len(who) != 1 or header[0] not in self.goods or len(rows) < 2:
            return rows
        if not all("".join(cells[who[0] : who[0] + 1]) in self.agents for _, cells in rows[1:]):
            return rows
        return [(place, [cells[who[0]], *cells[: who[0]], *cells[who[0] + 1 :]]) for place, cells in rows]

    def _knows(self, cell: str) -> bool:
        return cell in self.agents or cell in self.goods

    def _is_header(self, cells: Sequence[str]) -> bool:
        """A row of headings starts with no known name, and has a word for agents or goods."""
        first, *others = (cell for cell in cells if cell)
        roles = words.AGENT | words.GOOD
        if self._knows(first) or not any(key(cell) in roles for cell in (first, *others[:50])):
            return False
        return first.lower() == "agent" or all(key(cell) in roles or not self._knows(cell) for cell in others)

    def _below_title(self, rows: list[Row]) -> list[Row]:
        """Skip the first rows while they hold neither headings, nor a name, nor something like a name."""
        skipped = 0
        for _, cells in rows[: min(len(rows) - 1, _TITLE_ROWS)]:
            filled = [cell for cell in cells if cell]
            if any(self._knows(cell) or any(map(self._knows, entries(cell, "[,;]"))) for cell in filled):
                break
            if len(filled) > 1 and self._is_header(filled):
                break
            if any(nearest(cell, self.agents.names + self.goods.names, 0.6) for cell in filled[:2]):
                break
            skipped += 1
        if skipped:
            titles = (" ".join(filter(None, cells)) for _, cells in rows[:skipped])
            self.notice(f"the table starts at {rows[skipped][0]}; skipped above it: {listed(titles)}")
        return rows[skipped:]

    def _marked(self, header: list[str], body: list[Row]) -> bool | None:
        """For a matrix of marks, whether its rows are agents; None for any other table."""
        names = [cell for cell in header[1:] if cell]
        if not (body and names) or self._knows(header[0]):
            return None
        marks = {cell for _, cells in body for cell in cells[1:] if cell}
        named = [cell for cell in marks if self._knows(cell)]
        if any(_mark(cell) is None for cell in named):
            return None
        headed = not header[0] or key(header[0]) in words.AGENT | words.GOOD
        if not headed and (named or not any(_mark(cell) for cell in marks)):
            return None  # the first row is rather that of an agent whose name is mistyped
        as_goods, as_agents = (sum(name in known for name in names) for known in (self.goods, self.agents))
        if as_goods == as_agents and as_goods:
            corner = key(header[0])
            return corner in words.AGENT or not (corner in words.GOOD or self.transpose)
        if as_goods or as_agents:
            return as_goods > as_agents
        only_marks = marks and not named and all(_mark(cell) is not None for cell in marks)
        return True if only_marks and len(names) > 1 else None  # so that the header's names are reported

    def _matrix(self, header: list[str], body: list[Row], by_agent: bool) -> Iterator[Grant]:
        extras = [name for name in header[1:] + [cells[0] for _, cells in body] if self._is_extra(name)]
        note_unused(extras, self.notice)
        skipped = set(extras)
        for name in header[1:]:
            if name and name not in skipped:
                self._require(name, self.goods if by_agent else self.agents, "the header")
                if not by_agent:
                    yield "the header", name, []
        for place, (name, *cells) in body:
            if name in skipped:
                continue
            self._require(name, self.agents if by_agent else self.goods, place)
            if any(header[len(cells) + 1 :]):
                raise InputError(f"{place}: ragged row: it has fewer cells than the header")
            if by_agent:
                yield place, name, []
            for at, cell in enumerate(cells, 1):
                other = header[at] if at < len(header) else ""
                if other in skipped:
                    continue
                agent, good = (name, other) if by_agent else (other, name)
                if _mark(cell) is not None:
                    yield from [(place, agent, [good])] * bool(_mark(cell))
                elif self.goods.part(good) and (part := _part(cell)):
                    yield place, agent, [f"{part} of {good}"]
                else:
                    hint = f"; {words.ORDER_OF_AUDIT}" * looks_numeric(cell)
                    raise InputError(
                        f"{place}, under {quoted(other)}: {quoted(cell)} is neither 0 nor 1{hint}"
                    )

    def _require(self, name: str, known: Directory, place: str) -> None:
        if name not in known and not self.names_may_be_gone:
            known.position(name, place)

    def _is_extra(self, name: str) -> bool:
        """Whether this heads totals or remarks."""
        return bool(words.is_total(name) or key(name) in words.NOTES) and not self._knows(name)

    def _headed(self, header: list[str], body: list[Row]) -> Iterator[Grant]:
        """The headings say which column has the agents, and which columns have no goods."""
        keys = [key(cell) for cell in header]
        who = [at for at, word in enumerate(keys) if word in words.AGENT]
        if not who:
            return self._either_way(body)
        agent = max(
            who, key=lambda at: sum(cells[at] in self.agents for _, cells in body[:99] if at < len(cells))
        )
        unused = {
            at
            for at, word in enumerate(keys)
            if at != agent
            and (word in words.VALUE | words.NOTES | words.AGENT or word in ("total", "ratio", "cost"))
        }
        note_unused((header[at] for at in sorted(unused)), self.notice)
        unused.add(agent)
        return self._by_row(
            [
                (
                    place,
                    [
                        "".join(cells[agent : agent + 1]),
                        *(c for at, c in enumerate(cells) if at not in unused),
                    ],
                )
                for place, cells in body
            ],
            optional=agent > 0,
        )

    def _either_way(self, rows: list[Row]) -> Iterator[Grant]:
        """Rows of an agent and their goods, or of a good and its agents."""
        forwards = sum(cells[0] in self.agents for _, cells in rows)
        backwards = sum(cells[0] in self.goods for _, cells in rows)
        pairs = not any(any(cells[2:]) for _, cells in rows)
        if (pairs or not forwards) and (
            backwards > forwards or (pairs and backwards == forwards and self.transpose)
        ):
            return self._by_good(rows)
        return self._by_row(rows)

    def _by_good(self, rows: list[Row]) -> Iterator[Grant]:
        for place, (good, *cells) in rows:
            holders = [name for cell in cells if cell for name in self.agents.names_in(cell)] or [""]
            yield from self._by_row([(place, [agent, good]) for agent in holders], optional=True)

    def _by_row(self, rows: list[Row], optional: bool = False) -> Iterator[Grant]:
        """With `optional`, a good may stand without an agent, and is then not allocated."""
        for place, (agent, *cells) in rows:
            names = [name for cell in cells if cell for name in self.goods.names_in(cell)]
            if self._is_extra(agent) and not any(name in self.goods for name in names):
                note_unused([agent], self.notice)
            elif agent or not optional:
                if not agent:
                    raise InputError(f"{place}: the agent has no name")
                yield place, agent, names
            else:
                for name in names:
                    self._require(name, self.goods, place)

    def _by_column(self, rows: list[Row]) -> Iterator[Grant]:
        (top, header), body = rows[0], rows[1:]
        yield from ((top, agent, []) for agent in header if agent)
        for place, cells in body:
            owners = header + [""] * (len(cells) - len(header))
            yield from self._by_row([(place, [owners[at], cell]) for at, cell in enumerate(cells) if cell])


def _mark(cell: str) -> bool | None:
    """Whether a cell of a matrix gives the good; None if it is no mark."""
    if cell.lower() in _MARKS:
        return _MARKS[cell.lower()]
    try:
        numeral = parse(cell)
    except NotAValue:
        return None
    readings = {numeral.point, numeral.comma}
    return True if 1 in readings else False if 0 in readings else None


def _part(cell: str) -> str | None:
    """A matrix's 37%, 1/3 or 0.37, spelled as a part of a good."""
    if re.fullmatch(r"0?[.,][0-9]{1,9}", cell):
        digits = cell.lstrip("0")[1:].ljust(2, "0")
        return f"{digits[:2]}.{digits[2:]}".rstrip(".") + "%"
    return cell if cell.endswith("%") or "/" in cell else None
