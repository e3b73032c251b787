"""What a user can say about how a file is to be read."""

import os
import re
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, Literal

from certify.formats.doubts import Answer
from certify.formats.roles import ROLES
from certify.formats.words import quoted
from certify.model.errors import InputError
from certify.model.exact import NumberLike

Notice = Callable[[str], None]
"""Receives one line about a choice that a reader made."""

Layout = Literal["wide", "long", "choices"]
Names = Literal["both", "agents", "goods", "none"]
Totals = Literal["drop", "keep"]
DecimalMark = Literal["point", "comma"]
Path = str | os.PathLike[str]
SpanLike = int | str | Sequence[int]
"""At most N; or the least and the most, as "2-3" or (2, 3)."""
PerAgent = str | Iterable[str] | Mapping[Any, NumberLike] | None
"""A number for some agents: "Ada=2", several such, or {"Ada": 2}."""

_CHOICES = {
    "layout": ("wide", "long", "choices"),
    "names": ("both", "agents", "goods", "none"),
    "totals": ("drop", "keep"),
    "decimal": ("point", "comma"),
    "negative": ("zero", "forbid", "shift"),
    "cells": ("shown", "stored"),
    "chores": (True, False),
    "payments": (True, False),
}


@dataclass(frozen=True)
class ReadOptions:
    """Each field settles something that a file can leave open. `None` lets the file decide."""

    scores: str | Sequence[NumberLike] | Mapping[str, NumberLike] | None = None
    """Points for ranks or categories, best first ("5,3,1"), or for words ("yes=2,maybe=1")."""
    transpose: bool | None = None
    """Whether agents and goods change places, so that the rows are goods."""
    sheet: str | int | None = None
    """The name of a workbook's sheet, or its number from 1."""
    layout: Layout | None = None
    """A row of values per agent (wide), a row per agent and good (long), or each agent's choices."""
    names: Names | None = None
    """Whose names the table holds."""
    totals: Totals | None = None
    """What becomes of a row or column that looks like a total."""
    decimal: DecimalMark | None = None
    delimiter: str | None = None
    encoding: str | None = None
    ignore: Hashable | Iterable[Hashable] = None
    """Rows and columns to leave out, by name."""
    keep: Hashable | Iterable[Hashable] = None
    """Rows and columns that are agents or goods, whatever they look like."""
    between: str | int | Iterable[Hashable] | None = None
    """The agents who share one list of prices ("Ada,Bo"), or how many they are."""
    copies: SpanLike | Mapping[Any, SpanLike] | None = None
    """How many agents get each good."""
    load: SpanLike | Mapping[Any, SpanLike] | None = None
    """How many goods each agent gets."""
    forbid: str | Iterable[str] | Mapping[Any, Iterable[Hashable]] | None = None
    """Words that mark a forbidden pair, or the goods forbidden to each agent."""
    divisible: Hashable | Iterable[Hashable] | Mapping[Any, int] = None
    """Goods to cut into equal pieces: "Cash", "Cash:20" or {"Cash": 20}."""
    rules: Path | Mapping[str, Any] | None = None
    """fairpyx's keys for capacities and conflicts, and `promised`; or a JSON file with them."""
    no_rules: bool = False
    """The instance's own rules are not applied."""
    role: str | Iterable[str] | Mapping[Any, str] | None = None
    """What rows and columns are, by name or place: "Max=load", or {"column 3": "ignore"}."""
    negative: Literal["zero", "forbid", "shift"] | None = None
    """A negative value counts as 0, forbids its pair, or raises its agent's values until the least is 0."""
    cells: Literal["shown", "stored"] | None = None
    """Whether a number that a workbook stores behind a merged cell or an error counts."""
    also: Path | Iterable[Path] | None = None
    """Further files of values."""
    conflicts: Path | None = None
    """A table with a row for each forbidden pair."""
    loads: Path | None = None
    """A table with a row for each agent and her load."""
    chores: bool | None = None
    """Whether the cells are costs."""
    entitlement: PerAgent = None
    """Unequal claims, on any scale."""
    quota: str | Iterable[str] | Mapping[Any, Any] | None = None
    """Limits on a line of groups or sizes: "Credits=15", "Senior=1+", or "Supervisor=2 total"."""
    payments: bool | None = None
    """Whether the values are money, and the agents may pay each other."""
    budget: PerAgent = None
    """The most that an agent can pay."""
    received: PerAgent = None
    """An advance that an agent has had."""

    def __post_init__(self) -> None:
        for field, choices in _CHOICES.items():
            given = getattr(self, field)
            if given is not None and given not in choices:
                raise InputError(f"{field} must be one of {', '.join(map(str, choices))}, not {given!r}")

    def given(self) -> list[str]:
        """The names of the options that say something."""
        return [field.name for field in fields(self) if getattr(self, field.name) is not field.default]

    def answered(self, answers: Iterable[Answer]) -> "ReadOptions":
        """With these further options. Points that the user is to choose, shown as N, are 1 for a trial."""
        changes: dict[str, Any] = {"role": pairs(self.role), "quota": pairs(self.quota)}
        changes |= {"ignore": self.ignored, "keep": self.kept}
        for option, value, _ in answers:
            if option in ("role", "quota", "ignore", "keep"):
                changes[option] += (value,)
            else:
                changes[option] = re.sub("=N(?=,|$)", "=1", str(value)) if option == "scores" else value
        return replace(self, **changes)

    @property
    def all_count(self) -> bool:
        """Whether everything must be given out, so that an empty cell may stand for a cost or a debt."""
        return bool(self.chores or self.payments)

    @property
    def assigns(self) -> bool:
        """Whether the user says that some line is neither values nor to be left out."""
        return bool(self.role or self.quota)

    @cached_property
    def quota_parts(self) -> list[tuple[str, str, bool]]:
        """Of each --quota: what it limits, to how much, and whether that is for everyone together."""
        found = [re.fullmatch(r"(?s)(.+)=(.+?)(total)?\s*", text) or text for text in pairs(self.quota)]
        for text in (text for text in found if isinstance(text, str)):
            raise InputError(f"--quota {quoted(text)}: expected LINE=LIMIT, such as Credits=15 or Senior=1+")
        return [(one[1].strip(), one[2].strip(), bool(one[3])) for one in found if not isinstance(one, str)]

    @cached_property
    def limited(self) -> set[str]:
        """The lines that --quota may mean, in LINE or in LINE:GROUP."""
        return {name for text, *_ in self.quota_parts for name in (text, text.rpartition(":")[0]) if name}

    @cached_property
    def roles(self) -> dict[str, str]:
        """The role of each line that --role, --quota, --keep or --ignore names."""
        found = dict.fromkeys(sorted(self.limited), "group") | dict.fromkeys(self.kept, "value")
        for pair in pairs(self.role):
            line, _, role = pair.rpartition("=")
            if not line or role.strip().lower() not in ROLES:
                raise InputError(
                    f"--role {quoted(pair)}: expected LINE=ROLE; the roles are {', '.join(ROLES)}"
                )
            found[line] = role.strip().lower()
        return found | dict.fromkeys(self.ignored, "ignore")

    @cached_property
    def ignored(self) -> tuple[str, ...]:
        return texts(self.ignore)

    @cached_property
    def kept(self) -> tuple[str, ...]:
        return texts(self.keep)

    @cached_property
    def forbidden_words(self) -> tuple[str, ...]:
        """In lower case."""
        words = () if isinstance(self.forbid, Mapping) else texts(self.forbid)
        return tuple(word.strip().casefold() for word in words)


def texts(given: object) -> tuple[str, ...]:
    """An option that takes one name or several."""
    if given is None:
        return ()
    if isinstance(given, Iterable) and not isinstance(given, str | bytes):
        return tuple(map(str, given))
    return (str(given),)


def pairs(given: object) -> tuple[str, ...]:
    """An option of the form NAME=X, which may be repeated, or be a mapping. There, (2, 3) is 2-3."""
    if not isinstance(given, Mapping):
        return texts(given)
    return tuple(f"{name}={'-'.join(texts(entry))}" for name, entry in given.items())


def ignore(line: str) -> None:
    """The `Notice` of a caller who wants none."""
