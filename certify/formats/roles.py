"""The table of roles: what a row or column can be, and the evidence for it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

Side = Literal["agent", "good"]
Kind = Literal["row", "column"]
KINDS: tuple[Kind, Kind] = ("row", "column")


class Role(NamedTuple):
    meaning: str
    about: Side | None = None
    """Whom each cell must be about; None if either side will do."""


ROLES = {
    "name": Role("the names"),
    "good": Role("the goods"),
    "value": Role("values"),
    "choice": Role("goods that each agent chooses, best first"),
    "ignore": Role("nothing that counts"),
    "load": Role("how many goods each agent can get", "agent"),
    "min-load": Role("how many goods each agent must get", "agent"),
    "copies": Role("how many agents can get each good", "good"),
    "min-copies": Role("how many agents must get each good", "good"),
    "quantity": Role("how many there are of each good", "good"),
    "pieces": Role("which goods can be divided", "good"),
    "promised": Role("what is promised to whom"),
    "conflict": Role("what may not go together"),
    "entitlement": Role("each agent's entitlement", "agent"),
    "budget": Role("the most that each agent can pay", "agent"),
    "received": Role("what each agent has already received", "agent"),
    "group": Role("who or what belongs to a group"),
    "size": Role("the size of each good", "good"),
    "quota": Role("a limit on a group, or on a sum of sizes"),
    "min-quota": Role("the least for a group, or for a sum of sizes"),
}
RULES = frozenset(ROLES) - {"name", "good", "value", "choice", "ignore"}

Weight = Literal["sure", "likely", "possible", "open"]
"""A `sure` role is taken with a notice, and a `likely` one with a caution. A `possible` one is not taken, but
earns a caution. An `open` one is asked about."""


class Sign(NamedTuple):
    """Evidence that a line has a role. `why` completes "the column X ..."."""

    role: str
    why: str
    weight: Weight = "possible"
    rival: str = ""
    """Another role that the evidence fits."""


@dataclass(frozen=True)
class Line:
    """A row or a column. `place` is where the user finds it, such as "column C"; a mapping has none."""

    kind: Kind
    name: str
    place: str = ""
    about: Side | None = None
    cells: Sequence[tuple[str, str | bytes]] = field(default=(), repr=False)
    """The agent or good that each cell is about, and the cell."""
    repeated: bool = False
    """Whether an earlier line has the same name."""
    role: str = "value"
    why: str = ""
    source: str = ""
    """The file, as a prefix, if several are read."""

    @property
    def key(self) -> tuple[str, str, str]:
        return self.source, self.kind, self.place or self.name

    @property
    def handle(self) -> str:
        """What --role calls it."""
        usable = self.name and self.name.isprintable() and len(self.name) <= 60 and not self.repeated
        return self.name if usable else self.place or self.name
