"""Names, numbers and lists inside the sentences of an explanation.

A name in a sentence stands between two marks. `printable` spells those characters out in users' text,
so only we can place them. The page turns them into an element, and the terminal drops them.
"""

import re
from collections.abc import Callable, Sequence
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction
from typing import TypeVar

from certify.model.exact import Number
from certify.model.text import show, tenths

Item = TypeVar("Item")

OPEN, CLOSE = "\u2068", "\u2069"
LONG_NUMBER = 10**24
"""From here on a numerator or a denominator is too long to read."""

_MARKED = re.compile(f"{OPEN}(.*?){CLOSE}")
_WORD = r"(?:[\w'#&+/()@$\N{RIGHT SINGLE QUOTATION MARK}-]|[.](?=\w))+"
_SIMPLE = re.compile(f"{_WORD}( {_WORD}){{0,3}}")
_OURS = frozenset("and everyone everybody has no nobody none not nothing proved valid".split())  # noqa: SIM905
"""Words by which a name could change what a sentence says."""
_QUOTE = r"[\"\u201c-\u201f\u2033\u02ba\u02ee\uff02]|\'\'"
_ESCAPED = re.compile(rf"{_QUOTE}|\\(?=\\*({_QUOTE}|$))")
"""A quotation mark, or a backslash that would seem to escape one."""
_PRINTABLE_NUMBER = 10**600
"""Python prints numbers below this, whatever its limit on digits is set to."""


def plain(sentence: str) -> str:
    """A sentence without marks. A name that could be read as part of the sentence is quoted.

    >>> print(plain(", ".join(map(marked, ["Ann Lee", "Lee, Ann", "Nobody"]))))
    Ann Lee, "Lee, Ann", "Nobody"
    """
    return _MARKED.sub(lambda found: found[1] if _harmless(found[1]) else quoted(found[1]), sentence)


def marked(name: str) -> str:
    return f"{OPEN}{name}{CLOSE}"


def unmarked(sentence: str) -> str:
    return sentence.replace(OPEN, "").replace(CLOSE, "")


def quoted(name: str) -> str:
    """Nothing in the name can end the quotation, or seem to."""
    return '"' + _ESCAPED.sub(lambda found: "\\" + found[0], name) + '"'


def _harmless(name: str) -> bool:
    return bool(_SIMPLE.fullmatch(name)) and _OURS.isdisjoint(name.casefold().split())


def number(value: Number, *, complete: bool = False) -> str:
    """An exact number, or a rounded one after `~` if it is too long to read.

    >>> number(Fraction(7, 20)), number(2 * 10**999 // 3)
    ('0.35', '~6.66667e+998')
    """
    longest = max(abs(value.numerator), value.denominator)
    if longest >= LONG_NUMBER and not complete:
        return f"~{_rounded(value, 6):g}"
    if longest < _PRINTABLE_NUMBER:
        return show(value)
    return f"{Decimal(value.numerator)}/{Decimal(value.denominator)}".removesuffix("/1")


def amount(value: Number, *, complete: bool = False) -> str:
    """A number, and what it comes to if it is a fraction.

    >>> amount(Fraction(3300, 13))
    '3300/13 (about 253.85)'
    """
    exact = number(value, complete=complete)
    if "/" not in exact:
        return exact
    digits = len(str(min(abs(int(value)), LONG_NUMBER))) + 2
    return f"{exact} (about {_rounded(value, max(digits, 4)):,g})"


def roughly(value: Number, apart_from: Number) -> str:
    """An amount without its fraction, unless that is needed to tell it from another.

    >>> roughly(Fraction(1000, 3), 300), roughly(Fraction(1000, 3), Fraction("333.33"))
    ('about 333.33', '1000/3 (about 333.33)')
    """
    about = amount(value).partition(" (")[2].removesuffix(")")
    return about if about and not -1 < value - apart_from < 1 else amount(value)


def fraction(ratio: Fraction, *, complete: bool = False) -> str:
    """A ratio as a fraction, also where a decimal would be exact."""
    short = max(abs(ratio.numerator), ratio.denominator) < LONG_NUMBER
    return str(ratio) if short else number(ratio, complete=complete)


def percent(ratio: Fraction, *, up: bool = False) -> str:
    """To a tenth, rounded so that it never says more than was proved.

    >>> percent(Fraction(10, 13)), percent(Fraction(10, 13), up=True)
    ('76.9%', '77%')
    """
    return number(tenths(ratio, up=up)) + "%"


def with_percent(ratio: Fraction, *, up: bool = False) -> str:
    """
    >>> with_percent(Fraction(10, 13)), with_percent(Fraction(2))
    ('10/13 (76.9%)', '200%')
    """
    return percent(ratio) if ratio.denominator == 1 else f"{fraction(ratio)} ({percent(ratio, up=up)})"


def portion(ratio: Fraction, *, complete: bool = False) -> str:
    """An exact ratio that can stand before "of their share"."""
    return percent(ratio) if ratio.denominator == 1 else fraction(ratio, complete=complete)


def interval(lower: Number, upper: Number, *, complete: bool = False, decimal: bool = False) -> str:
    """With `decimal`, a bound that would be a fraction is rounded.

    >>> interval(2, Fraction(572000, 3), decimal=True)
    '2 to ~190,666.67'
    """

    def word(bound: Number) -> str:
        about = amount(bound).partition(" (about ")[2] if decimal and not complete else ""
        return f"~{about.removesuffix(')')}" if about else number(bound, complete=complete)

    return " to ".join(map(word, dict.fromkeys([lower, upper])))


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


def _rounded(value: Number, digits: int) -> Decimal:
    context = Context(prec=digits, Emax=MAX_EMAX, Emin=MIN_EMIN)
    return context.divide(Decimal(value.numerator), Decimal(value.denominator))
