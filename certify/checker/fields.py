"""Strict reading of JSON values. Nothing is coerced, defaulted or ignored."""

import re
from collections.abc import Collection
from fractions import Fraction
from operator import countOf
from typing import Any

from . import limits
from .outcomes import Rejected, require

Json = Any

_FRACTION = re.compile(rf"(-?[0-9]{{1,{limits.NUMBER_DIGITS}}})/([1-9][0-9]{{0,{limits.NUMBER_DIGITS - 1}}})")
_BOUND = 10**limits.NUMBER_DIGITS


def record(given: Json, step: str, keys: Collection[str], optional: Collection[str] = ()) -> dict[str, Json]:
    """An object with all of `keys`, and no others but `optional` ones."""
    require(type(given) is dict, step, "type", "an object", describe(given))
    for key in keys:
        if key not in given:
            raise Rejected(step, "missing key", repr(key), "nothing")
    for key in given:
        if key not in keys and key not in optional:
            raise Rejected(step, "unknown key", "only the keys of the format", repr(key))
    return dict(given)


def array(given: Json, step: str, length: int | None = None) -> list[Json]:
    require(type(given) is list, step, "type", "an array", describe(given))
    require(length in (None, len(given)), step, "length", length, len(given))
    items: list[Json] = given
    return items


def choice(given: Json, step: str, options: Collection[str]) -> str:
    """One of the strings in `options`."""
    if type(given) is not str or given not in options:
        expected = f"one of {list(options)}" if len(options) <= 8 else "a name from the instance"
        raise Rejected(step, "unknown name", expected, describe(given))
    return given


def integer(given: Json, step: str, least: int, most: int) -> int:
    if type(given) is not int:
        raise Rejected(step, "type", "an integer", describe(given))
    if not least <= given <= most:
        raise Rejected(step, "range", f"{least} to {most}", given)
    return given


def integers(given: Json, step: str, least: int, most: int, length: int | None = None) -> list[int]:
    """An array of integers from `least` to `most`."""
    items = array(given, step, length)
    suspects = items
    if all_integers(items):
        if most < len(items) and set(range(least, most + 1)).issuperset(items):  # quick for a partition
            return items
        suspects = [min(items), max(items)]
    for item in suspects:
        integer(item, step, least, most)
    return items


def all_integers(items: list[Json]) -> bool:
    """There are items, and none is a boolean or anything else that only compares like an integer."""
    return countOf(map(type, items), int) == len(items) > 0


def number(given: Json, step: str) -> Fraction:
    """An exact number: a JSON integer, or a string "p/q"."""
    return Fraction(*fraction(given, step))


def fraction(given: Json, step: str) -> tuple[int, int]:
    """An exact number's numerator and denominator."""
    if type(given) is int and abs(given) < _BOUND:
        return given, 1
    parts = _FRACTION.fullmatch(given) if type(given) is str else None
    if parts is None:
        expected = f'an integer or "p/q" of at most {limits.NUMBER_DIGITS} digits'
        raise Rejected(step, "type", expected, describe(given))
    return int(parts[1]), int(parts[2])


def describe(given: Json) -> object:
    """What was found, for a message."""
    names = {dict: "an object", list: "an array", type(None): "null", bool: "a boolean", float: "a float"}
    return repr(given[:80]) if type(given) is str else names.get(type(given), given)
