"""Several files of values, such as one from each person, as one table."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from fractions import Fraction
from pathlib import PurePath

from certify.formats.cells.values import Values
from certify.formats.options import ReadOptions
from certify.formats.reading import Reading
from certify.formats.tables.long import Entry, note_look_alikes, read_entries
from certify.formats.words import VALUE, key, listed
from certify.model.text import printable


def merged(parts: Sequence[tuple[str, Values]], reading: Reading) -> Values:
    """Goods are matched by name. Lists that do not each have a name of their own take their files' names."""
    tables = [own.turned() if own.matrix.shape[1] == 1 < len(own.matrix) else own for _, own in parts]
    frames = [own.frame.named(len(own.matrix), own.matrix.shape[1], ReadOptions()) for own in tables]
    agents = [list(frame.rows or ()) for frame in frames]
    every = [name for own in agents for name in own]
    unnamed = len(set(every)) < len(every) or any(key(name) in (*VALUE, "a1") for name in every)
    entries: list[Entry] = []
    for at, (table, frame) in enumerate(zip(tables, frames, strict=True)):
        if len(agents[at]) == 1 and unnamed:
            agents[at] = [PurePath(parts[at][0].removesuffix(".gz")).stem]
        for row, (agent, numbers) in enumerate(zip(agents[at], table.matrix.tolist(), strict=True)):
            for column, (good, number) in enumerate(zip(frame.columns or (), numbers, strict=True)):
                barred = table.forbidden is not None and table.forbidden[row, column]
                empty = table.empty is not None and table.empty[row, column]
                cell = b"" if empty else str(Fraction(number, table.scale)).encode()
                entries.append((at, agent, good, "conflict" if barred else cell))
    goods: list[Hashable] = list(dict.fromkeys(entry[2] for entry in entries))
    for (path, _), table, frame in zip(parts, tables, frames, strict=True):
        if not (table.scored or reading.options.chores) and (
            missing := set(goods).difference(frame.columns or ())
        ):
            reading.doubt(f"{path} has no value for {listed(sorted(map(str, missing)))}, so 0 is taken")
    note_look_alikes(map(str, goods), reading.doubt)
    values = read_entries(entries, lambda at: printable(parts[at][0]), "points", reading)
    rules = tuple(rule for table in tables for rule in table.rules)
    return replace(values, scored=any(table.scored for table in tables), rules=rules)
