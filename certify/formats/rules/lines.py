"""Rules that a table states in a row or column of their own, such as Seats, Load or Promised to."""

import re
from collections.abc import Collection, Iterator

from certify.formats.cells.numerals import rough, text_of
from certify.formats.roles import Line
from certify.formats.statements import Amount, Count, Link, Statement, read_amount, read_number, read_span
from certify.formats.words import quoted

AMOUNTS = ("entitlement", "budget", "received")
YES = ("yes", "y", "x", "true", "✓", "✔")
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
        if role not in ("promised", "conflict") and re.fullmatch(r"[0-9.]{1,9}[eE]\+?0?[0-6]", text):
            text = f"{rough(text):f}"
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
            yield Amount(role, source, name, read_amount(cell, place, mark, role == "entitlement"))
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
