"""The options of every command that reads an instance."""

import functools
import inspect
from collections.abc import Callable
from typing import Annotated, Any

import typer

from certify.cli.common import Exit
from certify.formats.options import ReadOptions

_OPTIONS = {
    "scores": ("POINTS", "Points for ranks or categories, best first (5,3,1), or for words (yes=2,maybe=1)."),
    "transpose": (None, "The file has a row per good and a column per agent."),
    "sheet": ("NAME", "The sheet of a workbook, by name or number."),
    "layout": ("wide|long", "A row per agent, or a row per agent and good."),
    "names": ("both|agents|goods|none", "Whose names the table holds."),
    "totals": ("drop|keep", "What to do with a row or column that looks like a total."),
    "decimal": ("point|comma", "The decimal mark, where a number like 1,234 leaves it open."),
    "delimiter": ("CHARACTER", "What separates cells; also 'tab' or 'space'."),
    "encoding": ("NAME", "The text encoding, such as cp1250."),
}


def with_reading_options(command: Callable[..., Exit]) -> Callable[..., Exit]:
    """Replace the parameter `reading: ReadOptions` of `command` by one option for each of its fields."""
    signature = inspect.signature(command, eval_str=True)
    own = [parameter for name, parameter in signature.parameters.items() if name != "reading"]
    parameters = [*own, *(_parameter(name, *details) for name, details in _OPTIONS.items())]

    @functools.wraps(command)
    def wrapper(*arguments: Any, **keywords: Any) -> Exit:
        given = {name: keywords.pop(name) for name in _OPTIONS if name in keywords}
        return command(*arguments, reading=ReadOptions(**given), **keywords)

    wrapper.__signature__ = signature.replace(parameters=parameters)  # type: ignore[attr-defined]
    wrapper.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return wrapper


def _parameter(name: str, metavar: str | None, explanation: str) -> inspect.Parameter:
    option = typer.Option(f"--{name}", metavar=metavar, help=explanation, rich_help_panel="Reading the input")
    annotation = Annotated[str | None, option] if metavar else Annotated[bool, option]
    default = None if metavar else False
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=annotation)
