"""The process in which a user's allocator runs. It is started as a script and imports nothing of certify.

Each line of input is a call and each line of output an answer, as JSON. The function's own standard
streams lead nowhere, so it can print or read without harm.
"""

import faulthandler
import functools
import hashlib
import importlib
import inspect
import json
import operator
import os
import random
import sys
import traceback
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from pathlib import Path
from typing import Any

MOST_CHARACTERS = 300


@functools.cache
def load(name: str, folder: str) -> Callable[..., Any]:
    """`module:function`, looked for in `folder` first; or `path/to/file.py:function`."""
    module, _, attribute = name.rpartition(":")
    sys.path.insert(0, folder)
    if module.endswith(".py"):
        path = Path(folder, module)
        if not path.is_file():
            raise FileNotFoundError(module)
        sys.path.insert(0, str(path.parent))
        module = path.stem
    function: Callable[..., Any] = operator.attrgetter(attribute)(importlib.import_module(module))
    if not callable(function):
        raise TypeError(f"{attribute} is not a function")
    return function


def keywords(function: Callable[..., Any]) -> list[str]:
    """Which of the optional arguments it asks for. TypeError if it cannot be called with those."""
    try:
        signature = inspect.signature(function)
    except ValueError:  # a compiled function may have none
        return []
    names = [name for name in ("alpha", "thresholds") if name in signature.parameters]
    signature.bind([], **dict.fromkeys(names))
    return names


def fingerprint(function: Callable[..., Any]) -> str:
    """A digest of the file that defines it, once it is known to take our arguments."""
    keywords(function)
    source = Path(getattr(inspect.getmodule(function), "__file__", None) or "")
    return hashlib.sha256(source.read_bytes() if source.is_file() else b"").hexdigest()[:16]


def plain(answer: Any) -> list[list[Any]] | str:
    """An answer as [agent, goods] pairs; or, if it has no such shape, as text."""
    answer = getattr(answer, "allocation", answer)
    if not _is_collection(answer):
        return repr(answer)[:MOST_CHARACTERS]
    pairs = list(answer.items() if isinstance(answer, Mapping) else enumerate(answer))
    if not all(_is_collection(goods) and not isinstance(goods, Mapping) for _, goods in pairs):
        return repr(answer)[:MOST_CHARACTERS]
    return [[_label(agent), [_label(good) for good in goods]] for agent, goods in pairs]


def _is_collection(thing: Any) -> bool:
    return isinstance(thing, Iterable) and not isinstance(thing, str | bytes)


def _label(thing: Any) -> int | str:
    if hasattr(thing, "__index__") and not isinstance(thing, bool):
        return operator.index(thing)
    return (thing if isinstance(thing, str) else repr(thing))[:MOST_CHARACTERS]


def describe(error: BaseException) -> str:
    frames = traceback.extract_tb(error.__traceback__)
    ours = (__file__, inspect.__file__, importlib.__file__, "<frozen")
    theirs = [frame for frame in frames if not frame.filename.startswith(ours)]
    place = f" ({Path(theirs[-1].filename).name}, line {theirs[-1].lineno})" if theirs else ""
    return f"{type(error).__name__}: {str(error)[:MOST_CHARACTERS]}{place}"


def serve(name: str, folder: str, load_seconds: float) -> None:
    calls, answers = os.fdopen(os.dup(0)), os.fdopen(os.dup(1), "w")
    nowhere = os.open(os.devnull, os.O_RDWR)
    for stream in (0, 1, 2):
        os.dup2(nowhere, stream)

    def guarded(action: Callable[[], Any], seconds: float) -> None:
        # The parent ends a hang. This watchdog needs no interpreter lock, and does so if the parent is gone.
        faulthandler.dump_traceback_later(seconds + 2, file=nowhere, exit=True)
        try:
            reply = json.dumps({"answer": action()})
        except BaseException as error:
            reply = json.dumps({"error": describe(error)})
        faulthandler.cancel_dump_traceback_later()
        print(reply, file=answers, flush=True)

    def answer(call: dict[str, Any]) -> Any:
        function = load(name, folder)
        random.seed(0)
        if numpy := sys.modules.get("numpy"):
            numpy.random.seed(0)
        extras = {"alpha": Fraction(call["alpha"]), "thresholds": call["thresholds"]}
        return plain(function(call["rows"], **{key: extras[key] for key in keywords(function)}))

    guarded(lambda: fingerprint(load(name, folder)), load_seconds)
    for call in map(json.loads, calls):
        guarded(functools.partial(answer, call), call["seconds"])


if __name__ == "__main__":
    try:
        serve(sys.argv[1], sys.argv[2], float(sys.argv[3]))
    finally:
        os._exit(0)
