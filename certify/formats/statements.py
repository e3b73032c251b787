"""Rules as a user states them: by name, and before the instance's names are known."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeVar

from certify.checker import limits
from certify.formats.bounds import whole_number
from certify.formats.cells.decimal_mark import choose_mark
from certify.formats.cells.numerals import Cell, NotAValue, parse, text_of
from certify.formats.options import ignore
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


def read_amount(cell: Cell, place: str, mark: str | None = None, positive: bool = False) -> Number:
    """A number of 0 or more. The decimal `mark` settles one such as 5.000, which is otherwise asked about."""
    try:
        numeral = parse(cell, signed=True)
    except NotAValue as cause:
        raise InputError(f"{place}: {quoted(text_of(cell))} {str(cause).partition(';')[0]}") from None
    mark = None if None in numeral[:2] else mark
    number = choose_mark({cell: numeral}, mark, "unclear", lambda _: place, ignore)[cell]
    if number < 0 or (positive and not number):
        wanted = "above 0; to leave someone out, use --ignore" if positive else "0 or more"
        raise InputError(f"{place}: {quoted(text_of(cell))} must be {wanted}")
    return number


def read_bounds(cell: Cell, place: str, mark: str | None) -> Bounds:
    """N, "MIN-MAX" or "MIN+".

    >>> read_bounds("15", "", None), read_bounds("1+", "", None), read_bounds("5-7.5", "", None)
    ((None, 15), (1, None), (5, Fraction(15, 2)))
    """
    parts = re.fullmatch(r"(.*[0-9]) *(?:(?:[-\u2013]|to|\.\.) *(.+)|\+)", text_of(cell)[:200])
    ends = (parts[1], parts[2]) if parts else (None, cell)
    least, most = (None if end is None else read_amount(end, place, mark) for end in ends)
    return ordered(least, most, place)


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
    text = "-".join(str(min(end, 10**18) if type(end) is int else end).strip() for end in ends)
    parts = _SPAN.fullmatch(text)
    if parts is None:
        raise InputError(f"{place}: {quoted(text)} is neither a whole number nor a range such as 2-3")
    least, most = (whole_number(digits) if digits else None for digits in (parts[1] or parts[3], parts[2]))
    return checked_span(least, most, place)


def checked_span(least: int | None, most: int | None, place: str) -> Span:
    if max(least or 0, most or 0) > limits.COPIES:
        raise InputError(f"{place}: the number is too large: the limit is {limits.COPIES:,}")
    return ordered(least, most, place)


def read_number(given: object, place: str) -> Span:
    """One whole number, as the most of a span."""
    if not re.fullmatch(_COUNT, text := str(given).strip()):
        raise InputError(f"{place}: {quoted(text)} is not a whole number")
    return read_span(text, place)
