"""Lists of choices: the cells are the goods, best first. One cell may list several."""

import re
from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import replace

from certify.formats import words
from certify.formats.cells.grid import Grid
from certify.formats.cells.scores import RankPoints
from certify.formats.cells.values import Values
from certify.formats.doubts import Answer, Doubt, Unsettled
from certify.formats.headings import choice_number, numbered
from certify.formats.names import entries
from certify.formats.reading import Reading
from certify.formats.rules.extras import read_extras
from certify.formats.shapes.cells import is_number
from certify.formats.shapes.choices import LISTS, ROWS, SEPARATORS, goods_in, separator_of
from certify.formats.tables.long import Entry, note_look_alikes, read_entries
from certify.formats.words import key, listed, quoted
from certify.model.errors import InputError


def no_values() -> Unsettled:
    """The refusal of what looks like an allocation."""
    cause = f"this looks like an allocation, not values; {words.ORDER_OF_AUDIT}"
    return Unsettled(
        [Doubt(cause, (Answer("layout", "choices", "if it lists choices, best first"),), "", False)]
    )


def read_choices(grid: Grid, columns: list[int], chosen: list[int], reading: Reading) -> Values:
    """`columns` are the others, and start with that of the agents."""
    headings = [grid.text(0, at) for at in chosen]
    body = {cell for at in chosen for cell in grid.column(at, len(grid.rows))}
    as_typed = not body.isdisjoint(reading.options.kept)  # --keep says that some cell is one good's name
    tiers = separator_of(body) if chosen[1:] and not as_typed else None
    if tiers == "," and choice_number(headings[0]):  # "Art, advanced" may be one good
        tiers = "," if any("," in cell and body.issuperset(entries(cell, ",")) for cell in body) else None
    headed = _is_headed(grid, columns[0], chosen, reading)
    rows = range(headed, len(grid.rows))
    agents, lists = [grid.text(row, columns[0]) for row in rows], []
    for row in rows:
        cells = [grid.text(row, at) for at in chosen]
        cells = cells if as_typed else [re.sub(r"^([0-9]+)\.0$", r"\1", cell) for cell in cells]
        if len(chosen) == 1 and not choice_number(headings[0]):
            cells = entries(cells[0], next((mark for mark in SEPARATORS if re.search(mark, cells[0])), ","))
        lists.append([goods_in(cell, tiers) for cell in cells])
    values = read_choice_lists(agents, lists, [grid.place(row) for row in rows], reading, bool(tiers))
    for place, at in enumerate([columns[0], *chosen]):
        why = f"holds the choices in place {place}" if chosen[1:] else "lists goods, best first"
        line = replace(grid.heading(at), name=grid.text(0, at) * headed)
        reading.assign(line, *(("choice", why) if place else ("name", "names the agents")))
    return replace(values, rules=read_extras(grid, rows, columns[1:], {"agent": agents}, reading))


def _is_headed(grid: Grid, names: int, chosen: list[int], reading: Reading) -> bool:
    """Whether the first row is a header, and not one more agent. A header shares no good with the others."""
    options, headings = reading.options, [grid.text(0, at) for at in chosen]
    worded = any(choice_number(text) or key(text) in LISTS for text in headings)
    worded = worded or key(grid.text(0, names)) in ("agent", "name")
    if options.names is not None and ("choice" in options.roles.values() or not worded):
        return options.names in ("both", "goods")
    if worded or options.layout is None:
        return True
    cells = [cell for at in chosen for cell in grid.column(at, ROWS)]
    mark = separator_of(cells) or separator_of([*cells, *headings])  # under a word, 4,2 is no decimal
    goods = Counter(good for cell in cells for good in goods_in(cell, mark))
    own = [good for text in headings for good in goods_in(text, mark)]
    if any(good in goods or is_number(good) for good in own) or max(goods.values(), default=0) < 2:
        return False
    if not (mark or all(map(is_number, goods)) or [numbered(text)[1] for text in headings[:2]] == [1, 2]):
        cause = f"{grid.place(0)} is read as a header, as nobody else chooses {listed(own)}"
        reading.doubt(
            cause, Answer("names", "both", "confirms it"), Answer("names", "agents", "reads an agent")
        )
    return True


def read_choice_lists(
    agents: Sequence[Hashable],
    lists: Sequence[Sequence[Sequence[Hashable]]],
    places: Sequence[str],
    reading: Reading,
    tiers: bool = False,
) -> Values:
    """Each agent's groups of equal choices, as ranks. A good that is chosen twice keeps its better place.

    A tier has its points even if those above it are empty.
    """
    reading.notice("the cells are read as the goods that each agent chooses, best first (else --layout wide)")
    points = RankPoints(reading.options, reading.notice).of(len(lists[0]), False) if tiers else []
    first: dict[Hashable, int] = {}
    ranked: list[Entry] = []
    for at, (agent, groups) in enumerate(zip(agents, lists, strict=True)):
        if first.setdefault(agent, at) != at:
            earlier = places[first[agent]]
            raise InputError(
                f"{places[at]}: the agent {quoted(str(agent))} is repeated; the first is at {earlier}"
            )
        best: dict[Hashable, bytes] = {}
        for place, group in enumerate(groups):
            best |= {
                good: points[place] if tiers else b"%d" % (place + 1) for good in group if good not in best
            }
        ranked += [(at, agent, good, cell) for good, cell in best.items()]
    if idle := [str(agent) for agent, groups in zip(agents, lists, strict=True) if not any(groups)]:
        reading.notice(f"read as agents who choose nothing (--ignore NAME leaves one out): {listed(idle)}")
    kind = "points" if tiers else "ranks"
    own = replace(reading, options=replace(reading.options, transpose=False))
    values = read_entries(ranked, places.__getitem__, kind, own, everyone=agents)
    note_look_alikes(map(str, values.frame.columns or ()), reading.doubt)
    return values
