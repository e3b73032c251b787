"""What all commands share: exit codes, options and printing."""

import contextlib
import json
import shutil
import sys
import textwrap
import threading
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from enum import IntEnum
from typing import Annotated, Any

import typer

from certify.model.cautions import Caution
from certify.model.exact import Number, encode
from certify.model.text import printable

WIDEST_LINE = 100
QUIET_SECONDS = 5.0
"""The time between two words on progress."""


class Exit(IntEnum):
    """A command returns one of these."""

    PROVED = 0
    REFUTED = 1
    BAD_INPUT = 2
    UNDECIDED = 3
    INTERNAL = 4


JsonFlag = Annotated[bool, typer.Option("--json", help="Print one JSON object instead of text.")]
Alpha = Annotated[
    str, typer.Option("--alpha", metavar="NUMBER", help="The fraction of the share, as 10/13, 0.77 or 80%.")
]
Algorithm = Annotated[str, typer.Option("--algorithm", metavar="10/13|7/9", help="Which algorithm to run.")]
TimeLimit = Annotated[
    float | None,
    typer.Option("--time-limit", metavar="SECONDS", help="Stop searching then, and report what is proved."),
]
Work = Annotated[
    str | None,
    typer.Option("--work", metavar="STEPS", help="Allow the checker this much work, such as 2e9."),
]


def print_json(result: dict[str, Any]) -> None:
    print(json.dumps(result))


def cautions_json(cautions: Iterable[Caution]) -> list[dict[str, str]]:
    return [{"kind": caution.kind, "text": caution.text} for caution in cautions]


def payments_json(payments: Mapping[Any, Number] | None) -> dict[str, int | str] | None:
    return None if payments is None else {str(name): encode(paid) for name, paid in payments.items()}


def print_blocks(blocks: Iterable[str | Sequence[Sequence[str]]]) -> None:
    """Print paragraphs and tables, with never two empty lines in a row, and none at the end."""
    from certify.report.objections import INSTEAD
    from certify.report.tables import print_table
    from certify.report.wording import plain

    gap = False
    for block in blocks:
        if block and gap:
            print()
        gap = not block
        if not isinstance(block, str):
            print_table([[plain(cell) for cell in row] for row in block])
        elif block.startswith((INSTEAD, "  certify ")):  # a command, to be copied whole
            say(block)
        elif block:
            _say_wrapped(plain(block))


def _say_wrapped(paragraph: str) -> None:
    """Wrap on a terminal. In a pipe a paragraph stays on one line, where a search finds it."""
    if not sys.stdout.isatty():
        say(paragraph)
        return
    width = max(20, min(shutil.get_terminal_size().columns, WIDEST_LINE))
    depth = len(paragraph) - len(paragraph.lstrip(" "))
    hanging = " " * (depth + 2 if depth else 0)
    for line in textwrap.wrap(printable(paragraph), width, subsequent_indent=hanging, break_on_hyphens=False):
        say(line)


def say(line: str = "") -> None:
    """A line for people on standard output. Users' text in it stays text."""
    print(printable(line))


def notice(line: str) -> None:
    """A warning or a word on progress, on standard error."""
    print(printable(line), file=sys.stderr)


@contextlib.contextmanager
def waiting(stage: str | Callable[[], str]) -> Iterator[Callable[[str], None]]:
    """Tell the stage now and then while a long run lasts. The function yielded names a new stage."""
    stages, start, done = [stage], time.monotonic(), threading.Event()

    def tell() -> None:
        with contextlib.suppress(OSError):
            while not done.wait(QUIET_SECONDS if sys.stderr.isatty() else 2 * QUIET_SECONDS):
                now = stages[0]
                notice(f"{time.monotonic() - start:.0f} s: {now() if callable(now) else now}")

    def enter(later: str) -> None:
        stages[0] = later

    teller = threading.Thread(target=tell, daemon=True)
    teller.start()
    try:
        yield enter
    finally:
        done.set()
        teller.join()
