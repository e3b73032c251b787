"""The options of every command that reads an instance, and the questions that reading asks."""

import functools
import inspect
import shlex
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

from certify.cli.common import Exit, notice, print_json
from certify.formats.doubts import Doubt, Unsettled
from certify.formats.options import ReadOptions
from certify.formats.roles import ROLES

_TEXT, _TEXTS, _FLAG, _EITHER = str | None, list[str] | None, bool, bool | None
_READING = {
    "role": (_TEXTS, "LINE=ROLE", f"What a row or column is; repeatable. The roles: {', '.join(ROLES)}."),
    "ignore": (_TEXTS, "NAME", "Leave out this row or column; repeatable."),
    "keep": (_TEXTS, "NAME", "This row or column is an agent or a good, whatever it looks like."),
    "between": (_TEXT, "A,B,C", "The file is one list of prices, shared by these people, or by A:60,B:40."),
    "scores": (
        _TEXT,
        "POINTS",
        "Points for ranks or categories, best first (5,3,1), or for words (yes=2,no=0).",
    ),
    "negative": (
        _TEXT,
        "zero|forbid|shift",
        "Negative values count as 0, forbid the pair, or raise the row.",
    ),
    "also": (_TEXTS, "FILE", "A further file of values, such as another person's; repeatable."),
    "transpose": (_EITHER, None, "Whether the rows are goods. By default the headings decide."),
    "sheet": (_TEXT, "NAME", "The sheet of a workbook, by name or number."),
    "cells": (_TEXT, "shown|stored", "Whether numbers behind a sheet's merged cells and errors count."),
    "layout": (_TEXT, "wide|long|choices", "A row per agent, a row per agent and good, or lists of choices."),
    "names": (_TEXT, "both|agents|goods|none", "Whose names the table holds."),
    "totals": (_TEXT, "drop|keep", "What to do with a row or column that looks like a total."),
    "decimal": (_TEXT, "point|comma", "The decimal mark, where a number like 1,234 leaves it open."),
    "delimiter": (_TEXT, "CHARACTER", "What separates cells; also 'tab' or 'space'."),
    "encoding": (_TEXT, "NAME", "The text encoding, such as cp1250."),
}
_RULES = {
    "copies": (_TEXT, "N|MIN-MAX", "Each good goes to at most N agents, one copy each."),
    "load": (_TEXT, "N|MIN-MAX", "Each agent gets at most N goods."),
    "forbid": (
        _TEXTS,
        "WORD",
        "Cells or categories with this word are forbidden pairs; 'unlisted' means omitted ones.",
    ),
    "divisible": (_TEXTS, "GOOD[:PIECES]", "Cut this good into equal pieces, 100 by default; repeatable."),
    "quota": (
        _TEXTS,
        "LINE=LIMIT",
        "Limit a line of groups or sizes: Department=2 or Credits=10-30 for each agent, Senior=1+ for each "
        "good, 'Supervisor=3 total' for everyone together; repeatable.",
    ),
    "rules": (
        _TEXT,
        "FILE",
        "A table with further columns about the agents or goods; or JSON with fairpyx's keys and 'quotas'.",
    ),
    "conflicts": (_TEXT, "FILE", "A table with an agent and a good in each row: the forbidden pairs."),
    "loads": (_TEXT, "FILE", "A table with an agent and their load in each row."),
    "no_rules": (_FLAG, None, "Do not apply the rules that the file of values holds."),
}
_TERMS = {
    "chores": (_EITHER, None, "The cells are costs, and every chore must be done."),
    "entitlement": (_TEXTS, "NAME=NUMBER", "An unequal claim, on any scale, and 1 if not given; repeatable."),
    "payments": (_EITHER, None, "The values are money, and the agents may pay each other."),
    "budget": (_TEXTS, "NAME=AMOUNT", "With --payments: the most that this agent can pay; repeatable."),
    "received": (_TEXTS, "NAME=AMOUNT", "With --payments: an advance that this agent has had; repeatable."),
}
_OPTIONS = _READING | _RULES | _TERMS
_PANELS = ("Reading the input", "Rules", "Chores, entitlements and money")
_FURTHER = inspect.Parameter(
    "further",
    inspect.Parameter.KEYWORD_ONLY,
    default=None,
    annotation=Annotated[
        list[Path] | None,
        typer.Argument(metavar="[FILE]...", help="More values, such as a file from each person."),
    ],
)


def with_reading_options(command: Callable[..., Exit]) -> Callable[..., Exit]:
    """Replace the parameter `reading: ReadOptions` of `command` by one option for each of its fields.

    If the file of values is the command's only argument, more such files may follow it.
    """
    signature = inspect.signature(command, eval_str=True)
    own = [parameter for name, parameter in signature.parameters.items() if name != "reading"]
    parameters = [*own, *(_parameter(name, *details) for name, details in _OPTIONS.items())]
    if [parameter.name for parameter in own if parameter.default is parameter.empty] == ["file"]:
        parameters.append(_FURTHER)

    @functools.wraps(command)
    def wrapper(*arguments: Any, **keywords: Any) -> Exit:
        given = {name: keywords.pop(name) for name in _OPTIONS if name in keywords}
        if further := keywords.pop(_FURTHER.name, None):
            given["also"] = [*further, *(given.get("also") or ())]
        return command(*arguments, reading=ReadOptions(**given), **keywords)

    wrapper.__signature__ = signature.replace(parameters=parameters)  # type: ignore[attr-defined]
    wrapper.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return wrapper


def _parameter(name: str, kind: Any, metavar: str | None, explanation: str) -> inspect.Parameter:
    flag = "--" + name.replace("_", "-")
    option = typer.Option(
        f"{flag}/--no-{name}" if kind is _EITHER else flag,
        metavar=metavar,
        help=explanation,
        show_default=False,
        rich_help_panel=_PANELS[(name in _RULES) + 2 * (name in _TERMS)],
    )
    default = False if kind is _FLAG else None
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=Annotated[kind, option]
    )


def ask(error: Unsettled, arguments: Sequence[str], keys: dict[str, object]) -> None:
    """Print all that is unsettled, and last the command that goes on. `keys` join the JSON."""
    advice = [argument for answer in error.advice for argument in answer.arguments]
    end = arguments.index("--") if "--" in arguments else len(arguments)
    command = ["certify", *arguments[:end], *advice, *arguments[end:]] if advice else None
    for doubt in error.doubts:
        notice(f"error: {error.source}{doubt.text}")
    for doubt in error.cautions:
        notice(f"Caution: {doubt.text}")
    if command:
        notice("With the likeliest answers, this goes on:")
        notice(f"  {shlex.join(command)}")
    if "--json" in arguments:
        print_json({**keys, "error": str(error), "doubts": doubts_json(error.doubts), "command": command})


def doubts_json(doubts: Iterable[Doubt]) -> list[dict[str, Any]]:
    return [
        {
            "cause": doubt.cause,
            "line": doubt.line or None,
            "answers": [one._asdict() for one in doubt.answers],
        }
        for doubt in doubts
    ]
