"""Rules as a user states them: by name, and before the instance's names are known."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeVar

from certify.checker import limits
from certify.formats.bounds import whole_number
from certify.formats.roles import Line, Side
from certify.formats.words import brief, quoted
from certify.model.errors import InputError
from certify.model.exact import Number

Span = tuple[int | None, int | None]
"""The least and the most; None where nothing is said."""
Bounds = tuple[Number | None, Number | None]
"""The least and the most of a quota, which need not be whole."""

_End = TypeVar("_End", int, Number)
_COUNT = r"([0-9]+)(?:\.0*)?"
_SPAN = re.compile(rf"(?:{_COUNT} *(?:[-\u2013]|to|\.\.) *)?{_COUNT}|{_COUNT} *\+")


@dataclass(frozen=True)
class Count:
    """A number for one agent or good, or for all of them if `name` is None.

    `load` is about an agent. `pieces` cuts a good, and `quantity` repeats it at its full value.
    """

    kind: Literal["copies", "load", "pieces", "quantity"]
    source: str
    name: str | int | None
    """An integer is a position from 0."""
    span: Span


@dataclass(frozen=True)
class Link:
    """An agent or good, and the names that a rule ties to it. One string may hold several names."""

    kind: Literal["forbidden", "promised", "clash", "conflict"]
    """A good's `conflict` is with other goods or with agents, as the names show."""
    source: str
    side: Side
    name: str | int
    others: Sequence[str] | str


@dataclass(frozen=True)
class Amount:
    """An entitlement, a budget or an advance, of one agent or of all."""

    kind: str
    source: str
    name: str | int | None
    number: Number


@dataclass(frozen=True)
class Limit:
    """A quota. None stands for all agents or all goods, and a good that is not in `sizes` has the size 1."""

    source: str
    name: str
    each: Side | None
    agents: Sequence[str | int] | None
    goods: Sequence[str | int] | None
    sizes: Mapping[Any, Number]
    bounds: Bounds


Statement = Count | Link | Amount | Limit | Line
"""A line of groups, sizes or limits only says something together with others."""


def ordered(least: _End | None, most: _End | None, place: str) -> tuple[_End | None, _End | None]:
    if least is not None and most is not None and least > most:
        raise InputError(f"{place}: the least, {brief(least)}, is above the most, {brief(most)}")
    return least, most


def read_span(given: object, place: str) -> Span:
    """N, "MIN-MAX", "MIN+" or a pair.

    >>> read_span(3, ""), read_span("2-3", ""), read_span((2, 3), ""), read_span("2+", "")
    ((None, 3), (2, 3), (2, 3), (2, None))
    """
    ends = given if isinstance(given, list | tuple) and len(given) == 2 else [given]
    text = "-".join(_plain(min(end, 10**18) if type(end) is int else end) for end in ends)
    parts = _SPAN.fullmatch(text)
    if parts is None:
        raise InputError(f"{place}: {quoted(text)} is neither a whole number nor a range such as 2-3")
    least, most = (whole_number(digits) if digits else None for digits in (parts[1] or parts[3], parts[2]))
    return checked_span(least, most, place)


def _plain(count: object) -> str:
    """A count in digits, if a spreadsheet wrote it as 1E+01."""
    text = str(count).strip()
    return f"{float(text):f}" if re.fullmatch(r"[0-9](\.[0-9]{1,6})?[eE]\+?0?[0-6]", text) else text


def checked_span(least: int | None, most: int | None, place: str) -> Span:
    if max(least or 0, most or 0) > limits.COPIES:
        raise InputError(f"{place}: the number is too large: the limit is {limits.COPIES:,}")
    return ordered(least, most, place)


def read_number(given: object, place: str) -> Span:
    """One whole number, as the most of a span."""
    if not re.fullmatch(_COUNT, text := _plain(given)):
        raise InputError(f"{place}: {quoted(text)} is not a whole number")
    return read_span(text, place)
