"""Rules that a table states in a row or column of their own, such as Seats, Load or Promised to."""

import re
from collections.abc import Collection, Iterator

from certify.formats.cells.decimal_mark import choose_mark
from certify.formats.cells.numerals import Cell, NotAValue, parse, text_of
from certify.formats.options import ignore
from certify.formats.roles import Line
from certify.formats.statements import Amount, Bounds, Count, Link, Statement, ordered, read_number, read_span
from certify.formats.words import quoted
from certify.model.errors import InputError
from certify.model.exact import Number

AMOUNTS = ("entitlement", "budget", "received")
YES = ("yes", "y", "x", "true", "✓", "✔", "ja", "oui", "sí", "si", "sì", "sim", "tak", "да", "是")
NOTHING = ("", "-", "no", "n", "none", "nobody", "false", "n/a", "nan", "<na>")
UNLIMITED = ("unlimited", "no limit", "any", "all", "inf", "∞")


def read_line(line: Line, names: Collection[str], mark: str | None) -> Iterator[Statement]:
    """What a line with a rule's role states. `names` are those of all agents and goods.

    `mark` is the decimal mark, if the user gives one.
    """
    source, role = f"the {line.kind} {quoted(line.handle)}", line.role
    if role in ("group", "size", "quota", "min-quota"):
        yield line
        return
    for name, cell in dict.fromkeys(line.cells):
        text, place = text_of(cell), f"{source}, {quoted(name)}"
        if not text or (text.casefold() in NOTHING and text not in names):
            continue
        if role in ("promised", "conflict"):
            yield Link(
                "promised" if role == "promised" else "conflict", source, line.about or "agent", name, text
            )
        elif role == "pieces" and text != "0":
            whole = text.casefold() in (*YES, "1")
            yield Count("pieces", source, name, (None, None) if whole else read_number(text, place))
        elif role in AMOUNTS and not (role == "budget" and text.casefold() in UNLIMITED):
            yield Amount(role, source, name, read_amount(cell, place, mark, role))
        elif role == "quantity":
            yield Count("quantity", source, name, read_number(text, place))
        elif role.endswith(("load", "copies")):
            span = (
                (None, None)
                if text.casefold() in UNLIMITED
                else read_number(text, place)[::-1]
                if role.startswith("min-")
                else read_span(text, place)
            )
            yield Count("load" if role.endswith("load") else "copies", source, name, span)


def read_amount(cell: Cell, place: str, mark: str | None = None, kind: str = "") -> Number:
    """A number of 0 or more; an entitlement is above 0, and a budget may be below.

    The decimal `mark` settles a number such as 5.000, which is otherwise asked about.
    """
    try:
        numeral = parse(cell, signed=True)
    except NotAValue as cause:
        raise InputError(f"{place}: {quoted(text_of(cell))} {str(cause).partition(';')[0]}") from None
    mark = None if None in numeral[:2] else mark
    number = choose_mark({cell: numeral}, mark, "unclear", lambda _: place, ignore)[cell]
    if (number < 0 and kind != "budget") or (kind in ("entitlement", "per") and not number):
        wanted = {"entitlement": "above 0; to leave someone out, use --ignore", "per": "above 0"}.get(
            kind, "0 or more"
        )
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
