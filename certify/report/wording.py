"""Names, numbers and lists inside the sentences of an explanation.

A name in a sentence stands between two marks. `printable` spells those characters out in users' text,
so only we can place them. The page turns them into an element, and the terminal drops them.
"""

import re
import unicodedata
from collections.abc import Callable, Sequence
from decimal import (
    MAX_EMAX,
    MIN_EMIN,
    ROUND_CEILING,
    ROUND_DOWN,
    ROUND_FLOOR,
    ROUND_HALF_EVEN,
    Context,
    Decimal,
)
from fractions import Fraction
from typing import TypeVar

from certify.model.exact import Number
from certify.model.text import show, tenths

Item = TypeVar("Item")

OPEN, CLOSE = "\u2068", "\u2069"
SHORT_FRACTION = 1000
"""A fraction whose terms are below this, such as 10/13 or 44/43, is shown as it is."""
SHORT_DECIMAL = 10**6
"""So is a decimal that is a whole number of this many parts."""
LONG_NUMBER = 10**24
"""From here on even a whole number is too long to read."""

MARKED = re.compile(f"{OPEN}(.*?){CLOSE}")
_WORD = r"(?:[\w'#&+/()@$\N{RIGHT SINGLE QUOTATION MARK}-]|[.](?=\w))+"
_SIMPLE = re.compile(f"{_WORD}( {_WORD}){{0,3}}")
_OURS = frozenset("and everyone everybody has no nobody none not nothing proved valid".split())  # noqa: SIM905
"""Words by which a name could change what a sentence says."""
_QUOTE = r"[\"\u201c-\u201f\u2033\u02ba\u02ee\uff02]|\'\'"
_ESCAPED = re.compile(rf"{_QUOTE}|\\(?=\\*({_QUOTE}|$))")
"""A quotation mark, or a backslash that would seem to escape one."""
_MOST_DIGITS = 24
_ROUNDING = {True: ROUND_CEILING, False: ROUND_FLOOR, None: ROUND_HALF_EVEN}
_PRINTABLE_NUMBER = 10**600
"""Python prints numbers below this, whatever its limit on digits is set to."""


def plain(sentence: str) -> str:
    """A sentence without marks. A name that could be read as part of the sentence is quoted.

    >>> print(plain(", ".join(map(marked, ["Ann Lee", "Lee, Ann", "Nobody"]))))
    Ann Lee, "Lee, Ann", "Nobody"
    """
    return MARKED.sub(lambda found: found[1] if _harmless(found[1]) else quoted(found[1]), sentence)


def marked(name: str) -> str:
    return f"{OPEN}{name}{CLOSE}"


def unmarked(sentence: str) -> str:
    return sentence.replace(OPEN, "").replace(CLOSE, "")


def quoted(name: str) -> str:
    """Nothing in the name can end the quotation, or seem to."""
    return '"' + _ESCAPED.sub(lambda found: "\\" + found[0], name) + '"'


def _harmless(name: str) -> bool:
    if not name.isascii():  # a space of any width parts words, and accents and joiners belong to them
        name = re.sub(
            r"\s", " ", "".join(c for c in name if unicodedata.category(c) not in ("Mn", "Mc", "Cf"))
        )
    return bool(_SIMPLE.fullmatch(name)) and _OURS.isdisjoint(name.casefold().split())


def number(
    value: Number, *, up: bool | None = None, beside: Number | None = None, complete: bool = False
) -> str:
    """Exact if that is short, or if it must be `complete`. Otherwise it is rounded, and follows a `~`.

    It is rounded `up`, down or by default to the nearest, with the digits that tell it from one `beside` it.

    >>> number(Fraction(7, 20)), number(Fraction(20, 3)), number(2 * 10**999 // 3)
    ('0.35', '20/3', '~6.66667e+998')
    >>> third = Fraction(1000, 3)
    >>> number(third), number(third, up=True), number(third, beside=Fraction("333.33"))
    ('~333.33', '~333.34', '~333.333')
    """
    if complete and not _below(value, _PRINTABLE_NUMBER):
        return f"{Decimal(value.numerator)}/{Decimal(value.denominator)}".removesuffix("/1")
    decimal = SHORT_DECIMAL % value.denominator == 0 and -LONG_NUMBER < value < LONG_NUMBER
    if complete or decimal or _below(value, SHORT_FRACTION):
        return show(value)
    return _decimal(value, up, beside)


def cell(value: Number, *, up: bool | None = None, complete: bool = False) -> str:
    """A number for a table, in which an amount such as 55/6 is hard to compare with its neighbours.

    >>> cell(Fraction(55, 6), up=True), cell(Fraction(1, 3))
    ('~9.17', '1/3')
    """
    shown = number(value, up=up, complete=complete)
    return _decimal(value, up, None) if "/" in shown and value > 1 and not complete else shown


def amount(
    value: Number, *, up: bool | None = None, beside: Number | None = None, complete: bool = False
) -> str:
    """A number for a sentence, with what it comes to if it is a fraction.

    >>> amount(Fraction(20, 3)), amount(Fraction(3300, 13))
    ('20/3 (about 6.67)', '~253.85')
    """
    shown = number(value, up=up, beside=beside, complete=complete)
    return f"{shown} (about {_rounded(value, None, beside):,g})" if "/" in shown else shown


def interval(lower: Number, upper: Number, *, complete: bool = False) -> str:
    """Rounded outwards.

    >>> interval(2, 2), interval(Fraction(1000, 3), Fraction(572000, 3))
    ('2', '~333.33 to ~190,666.67')
    """
    if lower == upper:
        return cell(lower, complete=complete)
    return f"{cell(lower, up=False, complete=complete)} to {cell(upper, up=True, complete=complete)}"


def fraction(ratio: Fraction, *, up: bool | None = None, complete: bool = False) -> str:
    """A ratio as a fraction if that is short, also where a decimal would be exact."""
    return str(ratio) if _below(ratio, SHORT_FRACTION) else number(ratio, up=up, complete=complete)


def percent(ratio: Fraction, *, up: bool = False) -> str:
    """To a tenth, rounded so that it never says more than was proved.

    >>> percent(Fraction(10, 13)), percent(Fraction(10, 13), up=True)
    ('76.9%', '77%')
    """
    return number(tenths(ratio, up=up), up=up) + "%"


def with_percent(ratio: Fraction, *, up: bool = False) -> str:
    """A ratio that was found, with its fraction if that is short.

    >>> with_percent(Fraction(10, 13)), with_percent(Fraction(2)), with_percent(Fraction(2000, 3001))
    ('10/13 (76.9%)', '200%', '66.6%')
    """
    short = ratio.denominator > 1 and _below(ratio, SHORT_FRACTION)
    return f"{ratio} ({percent(ratio, up=up)})" if short else percent(ratio, up=up)


def portion(alpha: Fraction, *, complete: bool = False) -> str:
    """A ratio that was asked for, which is not rounded. It can stand before "of their share".

    >>> [portion(Fraction(alpha)) for alpha in ("4/5", "2", "0.7693", "2000/3001")]
    ['4/5', '200%', '76.93%', '2000/3001']
    """
    if not _below(alpha, LONG_NUMBER):
        return number(alpha, complete=complete)
    short = alpha.denominator > 1 and _below(alpha, SHORT_FRACTION)
    return str(alpha) if short or LONG_NUMBER % alpha.denominator else f"{show(100 * alpha)}%"


def count(many: int, noun: str) -> str:
    return f"{many:,} {noun}{'s' * (many != 1)}"


def listing(items: Sequence[Item], most: int, word: Callable[[Item], str] = str) -> str:
    """The first `most` items in running text.

    >>> listing([1, 2, 3], 3), listing([1, 2, 3], 2), listing([], 2)
    ('1, 2 and 3', '1, 2 and 1 more', 'nothing')
    """
    words = [word(item) for item in items[:most]]
    if len(items) > most:
        words.append(f"{len(items) - most:,} more")
    return f"{', '.join(words[:-1])} and {words[-1]}" if len(words) > 1 else words[0] if words else "nothing"


def _decimal(value: Number, up: bool | None, beside: Number | None) -> str:
    rounded = _rounded(value, up, beside)
    return f"{'~' * (rounded != value)}{rounded:,g}"


def _below(value: Number, bound: int) -> bool:
    return max(abs(value.numerator), value.denominator) < bound


def _rounded(value: Number, up: bool | None, beside: Number | None) -> Decimal:
    """To two places and at least three digits, and to less than half of the way to the number `beside` it."""

    def to(digits: int, exact: Number, rounding: str) -> Decimal:
        context = Context(prec=digits, rounding=rounding, Emax=MAX_EMAX, Emin=MIN_EMIN)
        return context.divide(Decimal(exact.numerator), Decimal(exact.denominator))

    size = to(1, value, ROUND_DOWN).adjusted()
    digits = max(size + 3, 3) if size < _MOST_DIGITS else 6
    if beside is not None and beside != value:
        needed = size + 1 - to(1, Fraction(value - beside, 3), ROUND_DOWN).adjusted()
        digits = max(digits, min(needed, _MOST_DIGITS))
    return to(digits, value, _ROUNDING[up])
