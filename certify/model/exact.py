"""Exact numbers on their way in as options and on their way out as JSON."""

import re
from decimal import Decimal
from fractions import Fraction

from certify.model.errors import InputError

Number = int | Fraction
NumberLike = int | float | str | Fraction | Decimal

TEN_THIRTEENTHS = Fraction(10, 13)
THIRTEEN_ELEVENTHS = Fraction(13, 11)
"""The default alphas: for goods, and for chores."""

_OPTION = re.compile(r"\d{1,100}/\d{1,100}|(\d{1,100}\.?\d{0,100}|\.\d{1,100})([eE][-+]?\d{1,2})?", re.ASCII)


def encode(number: Number) -> int | str:
    """A JSON integer, or the string "p/q" in lowest terms."""
    if number.denominator == 1:
        return int(number.numerator)
    return f"{number.numerator}/{number.denominator}"


def encode_optional(number: Number | None) -> int | str | None:
    return None if number is None else encode(number)


def positive_option(name: str, given: NumberLike) -> Fraction:
    """Read an option such as alpha. A float means the decimal that it prints as.

    >>> positive_option("alpha", 0.77), positive_option("alpha", "80%")
    (Fraction(77, 100), Fraction(4, 5))
    """
    text = str(given).strip()
    digits = text.removesuffix("%").rstrip()
    if _OPTION.fullmatch(digits) and not re.search(r"/0+$", digits) and Fraction(digits) > 0:
        return Fraction(digits) / (100 if text.endswith("%") else 1)
    raise InputError(f"{name} must be a number above 0, such as 10/13, 0.77 or 80%, not {text[:40]!r}")


def time_limit_option(seconds: float | None) -> float | None:
    """A time limit in seconds; infinity means none."""
    if seconds is not None and not seconds >= 0:
        raise InputError(f"the time limit must be 0 seconds or more, not {seconds}")
    return None if seconds == float("inf") else seconds
