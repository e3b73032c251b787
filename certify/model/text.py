"""Users' text and exact numbers as they are shown to people."""

import math
import unicodedata
from decimal import Decimal
from fractions import Fraction

from certify.model.exact import Number

JOINERS, DIRECTION_MARKS = "\u200c\u200d", "\u200e\u200f\u061c"
_FIRST_JOINING = "\u0600"
"""Arabic begins here. The scripts before it, such as Latin and Cyrillic, have no use for a joiner."""
_MOST_PLACES = 24


def printable(text: str) -> str:
    r"""Text in which whatever could drive a terminal, reorder a line or hide in a word is spelled out.

    >>> print(printable("a\x1b[2J"), printable("An\u200cna"), printable("Louis\xa0XV") == "Louis\xa0XV")
    a\x1b[2J An\u200cna True
    """
    if text.isprintable():
        return text
    return "".join(
        c if c.isprintable() or _ordinary(text, at) else spelled_out(c) for at, c in enumerate(text)
    )


def spelled_out(text: str) -> str:
    """Text with an escape for every character that is not drawn, except the plain space."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def _ordinary(text: str, at: int) -> bool:
    """Whether this is a space, or a joiner or a mark of direction where a script needs one."""
    before, character, after = text[max(at - 1, 0) : at], text[at], text[at + 1 : at + 2]
    if character in JOINERS:
        return before >= _FIRST_JOINING and unicodedata.category(before)[0] in "LMS"
    if character in DIRECTION_MARKS:
        return any(c.isalpha() and unicodedata.bidirectional(c) in ("R", "AL") for c in before + after)
    return unicodedata.category(character) == "Zs"


def show(number: Number) -> str:
    """An exact number: as a decimal with separators if it has one that can be read, else as a fraction.

    >>> from fractions import Fraction
    >>> show(Fraction(7, 20)), show(Fraction(10, 13)), show(Fraction(840001, 2))
    ('0.35', '10/13', '420,000.5')
    """
    if number.denominator == 1:
        return f"{number.numerator:,}"
    if 10**_MOST_PLACES % number.denominator:
        return str(number)
    return f"{Decimal(f'{number * 10**_MOST_PLACES}e-{_MOST_PLACES}'):,f}".rstrip("0")


def tenths(ratio: Number, *, up: bool = False) -> Fraction:
    """A ratio in per cent, to a tenth. It is rounded down, so as never to promise more than was proved."""
    return Fraction(math.ceil(ratio * 1000) if up else math.floor(ratio * 1000), 10)


def show_ratio(ratio: Number) -> str:
    """A ratio with its percentage.

    >>> from fractions import Fraction
    >>> show_ratio(Fraction(10, 13)), show_ratio(2)
    ('10/13 (76.9%)', '2 (200%)')
    """
    return f"{ratio} ({show(tenths(ratio))}%)"
