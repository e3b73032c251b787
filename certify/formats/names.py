"""Finding an instance's agents and goods by the names that an allocation or a rule gives them."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

from certify.formats.words import normal, unknown
from certify.model.errors import InputError
from certify.model.text import printable, spelled_out

_RISKY_START = ("=", "+", "-", "@", "\uff1d", "\uff0b", "\uff0d", "\uff20")
_RISKY_SEMICOLON = re.compile(r';(?=[\s"]*[-=+@])')
"""Where the list separator is a semicolon, a spreadsheet program starts a new cell here."""


def spellings(names: Sequence[str], shown: Callable[[str], str] = printable) -> list[str]:
    r"""Each name as a cell that no spreadsheet runs and no terminal obeys.

    A changed name gets apostrophes until it differs from all other names and spellings, so the reader,
    who computes the same list, always knows which is meant.

    >>> spellings(["=1+1", "'=1+1", "a\n"])
    ["''=1+1", "'=1+1", "'a\\n"]
    """
    taken, cells = set(names), []
    for name in names:
        cell = _RISKY_SEMICOLON.sub(r"\\x3b", shown(name))
        cell = cell[:-1] + r"\x20" if cell.endswith(" ") else cell
        if cell != name or name.startswith((*_RISKY_START, " ")):
            cell = "'" + cell
            while cell in taken:
                cell = "'" + cell
            taken.add(cell)
        cells.append(cell)
    return cells


@dataclass(frozen=True)
class Directory:
    """The names of one kind. It also knows them as exported, and with other spacing or Unicode form."""

    kind: str
    names: tuple[str, ...]

    @cached_property
    def _exact(self) -> dict[str, int]:
        return {name: at for at, name in enumerate(self.names)}

    @cached_property
    def _loose(self) -> dict[str, int]:
        forms = [normal(name) for name in self.names]
        counts = Counter(forms)
        unique = {form: at for at, form in enumerate(forms) if counts[form] == 1 and form}
        # Earlier releases also escaped no-break spaces and joiners.
        exported = (spellings(self.names, shown) for shown in (spelled_out, printable))
        return unique | {cell: at for cells in exported for at, cell in enumerate(cells)}

    @cached_property
    def by_position(self) -> dict[str, str]:
        """If the names are only a1.. or g1..: the name at each position from 0, as fairpyx counts."""
        if all(name == f"{self.kind[0]}{at}" for at, name in enumerate(self.names, 1)):
            return {str(at): name for at, name in enumerate(self.names)}
        return {}

    def find(self, name: str) -> int | None:
        at = self._exact.get(name)
        return at if at is not None else self._loose.get(name, self._loose.get(normal(name)))

    def __contains__(self, name: str) -> bool:
        return self.find(name) is not None

    def position(self, name: str, place: str) -> int:
        at = self.find(name)
        if at is None:
            raise InputError(f"{place}: {unknown(self.kind, name, self.names)}")
        return at

    def names_in(self, cell: str) -> list[str]:
        """One name, or several in one cell. A known name is never split."""
        if cell in self:
            return [cell]
        if cell in ("[]", "{}", "-"):
            return []
        splits = [entries(cell, separator) for separator in (";", ",", "[|]", "\n", " and ", "&", " ")]
        best = max(splits, key=lambda names: sum(name in self for name in names) / (len(names) or 1))
        return best if any(name in self for name in best) else [cell]


def entries(cell: str, separator: str) -> list[str]:
    """The entries of a list in one cell, such as `a; b` or `['a', 'b']`. The separator is a pattern."""
    bracketed = cell[:1] + cell[-1:] in ("[]", "{}")
    parts = re.split(separator, cell[1:-1] if bracketed else cell)
    return [name for part in parts if (name := part.strip().strip("'\"" * bracketed))]
