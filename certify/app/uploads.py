"""What the browser hands over: files by their content, and options from a fixed list. Never a path."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import PurePath
from typing import Any, NamedTuple

from certify.formats.options import ReadOptions
from certify.formats.words import quoted
from certify.model.errors import InputError

MOST_BYTES = 20_000_000
"""The limit on an upload, and on every other request."""

_READING = {
    **dict.fromkeys(("role", "ignore", "keep", "forbid", "divisible", "quota"), list),
    **dict.fromkeys(("entitlement", "budget", "received"), list),
    **dict.fromkeys(("between", "scores", "negative", "layout", "names", "totals", "copies", "load"), str),
    **dict.fromkeys(("sheet", "cells", "decimal", "delimiter", "encoding"), str),
    **dict.fromkeys(("transpose", "chores", "payments"), bool),
}
_OPTIONS = _READING | dict.fromkeys(("objective", "alpha", "time_limit"), str)
"""All that is accepted, with its type. None of these names a file or a function."""


class Lost(InputError):
    """The browser asks for what an earlier server kept."""


class Upload(NamedTuple):
    name: str
    data: bytes

    @property
    def suffix(self) -> str:
        return PurePath(self.name.lower().removesuffix(".gz")).suffix[1:]


@dataclass(frozen=True)
class Task:
    """A sheet to read and divide; or, with an `allocation`, to audit."""

    sheet: Upload
    options: Mapping[str, Any]
    rules: Mapping[str, Any]
    """The content of a file for --rules, for the terms that no option can state."""
    allocation: Upload | None

    @property
    def reading(self) -> ReadOptions:
        own = {name: given for name, given in self.options.items() if name in _READING}
        return ReadOptions(**own, rules=self.rules or None)


def file_name(given: str) -> str:
    """The name as it is, unless it could lead out of a folder, be hidden, or pass for an option.

    >>> file_name("Erbe (2).xlsx"), file_name("../a.csv"), file_name("-o"), file_name("")
    ('Erbe (2).xlsx', '_._a.csv', '_o', '_')
    """
    shown = "".join(letter if letter.isprintable() else "_" for letter in given)
    path = PurePath(re.sub(r'^[-.\s]|[/\\:*?"<>|]|^$', "_", shown))
    stem, suffix = path.stem.encode()[:150], path.suffix.encode()[:20]
    return stem.decode(errors="ignore") + suffix.decode(errors="ignore")


def read_task(given: Any, uploads: Mapping[str, Upload]) -> Task:
    """`given` names its files by their keys in `uploads`."""
    if not isinstance(given, dict):
        raise InputError("the request must be a JSON object")
    options, rules = given.get("options", {}), given.get("rules", {})
    if not (isinstance(options, dict) and isinstance(rules, dict)):
        raise InputError("the options and the rules must be JSON objects")
    for name, value in options.items():
        if name not in _OPTIONS:
            raise InputError(f"the app has no option {quoted(name)}")
        texts = value if isinstance(value, list) else [str(value)]
        if not isinstance(value, _OPTIONS[name]) or not all(map(_is_argument, texts)):
            raise InputError(f"the option {quoted(name)} cannot be {quoted(str(value))}")

    def upload(key: object) -> Upload:
        if not isinstance(key, str) or key not in uploads:
            raise Lost("certify no longer has this file, as it was started anew; choose the file again")
        return uploads[key]

    allocation = upload(given["allocation"]) if "allocation" in given else None
    return Task(upload(given.get("sheet")), options, rules, allocation)


def _is_argument(text: object) -> bool:
    return isinstance(text, str) and not re.search("[\0\ud800-\udfff]", text)
