"""The two entry points: any source as an instance, or as an allocation."""

import csv
import json
import os
import sys
from collections.abc import Mapping
from fractions import Fraction
from pathlib import Path
from typing import Any

from certify.errors import InputError
from certify.formats.options import Notice, ReadOptions, ignore
from certify.instance import Bundles, Instance, make_instance

_DEFAULTS = ReadOptions()


def load_instance(source: Any, options: ReadOptions = _DEFAULTS, notice: Notice = ignore) -> Instance:
    """Read a path, "-", a mapping, rows, an array or a data frame."""
    if isinstance(source, Instance):
        return source
    agents = goods = None
    if isinstance(source, str | os.PathLike):
        text = _text(source)
        if text.lstrip()[:1] in ("{", "["):
            return load_instance(json.loads(text, parse_float=str))
        lines = [line for line in text.splitlines() if line.strip()]
        if str(source).endswith(".instance"):
            source = [line.split() for line in lines[1:-1]]
        else:
            header, *body = csv.reader(lines)
            agents, goods, source = [row[0] for row in body], header[1:], [row[1:] for row in body]
    elif isinstance(source, Mapping):
        source = source.get("valuations", source)
        agents, goods = list(source), list(dict.fromkeys(good for row in source.values() for good in row))
        source = [[row.get(good, 0) for good in goods] for row in source.values()]
    try:
        rows = [[Fraction(str(cell)) for cell in row] for row in source]
    except ValueError as error:
        raise InputError(str(error)) from None
    if not rows or len(set(map(len, rows))) > 1 or any(cell < 0 for row in rows for cell in row):
        raise InputError("the values must be rows of one length, and not negative")
    return make_instance(rows, agents, goods)


def load_allocation(
    source: Any, instance: Instance, options: ReadOptions = _DEFAULTS, notice: Notice = ignore
) -> Bundles:
    """Read an allocation of the goods of `instance`."""
    if isinstance(source, str | os.PathLike):
        text = _text(source)
        if text.lstrip().startswith("{"):
            source = json.loads(text)
        else:
            source = {}
            for agent, *goods in list(csv.reader(text.splitlines()))[1:]:
                source.setdefault(agent, []).extend(filter(None, goods))
    place = {good: g for g, good in enumerate(instance.goods)}
    bundles: dict[str, list[int]] = {agent: [] for agent in instance.agents}
    try:
        for agent, goods in source.items():
            bundles[str(agent)].extend(place.pop(str(good)) for good in goods)
    except KeyError as error:
        raise InputError(f"{error} is unknown or given twice") from None
    return tuple(tuple(sorted(bundle)) for bundle in bundles.values())


def _text(source: str | os.PathLike[str]) -> str:
    try:
        return sys.stdin.read() if str(source) == "-" else Path(source).read_text("utf-8-sig")
    except OSError as error:
        raise InputError(f"{source}: {error.strerror}") from None
