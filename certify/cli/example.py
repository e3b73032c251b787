"""`certify example`."""

from importlib.resources import files
from typing import Annotated

import typer

from certify.cli.common import Exit, JsonFlag, notice, print_json
from certify.model.errors import InputError

OPTIONS = {
    "estate": "",
    "house": "--divisible Cash",
    "settlement": "--payments --divisible Cash",
    "will": "",
    "reviewers": "--copies 2-2 --load 3",
    "conference": "--copies 2-2 --load 3 --quota Senior=1+",
    "faculty": "--quota Department=2",
    "ward": "--chores --copies 2",
}
"""Each table in the folder `tables`, and the options that go with it."""
EXAMPLES = {name: (files("certify.cli") / "tables" / f"{name}.csv").read_text("utf-8") for name in OPTIONS}


def command(
    name: Annotated[str, typer.Argument(metavar="NAME", help=f"One of: {', '.join(EXAMPLES)}.")] = "estate",
    as_json: JsonFlag = False,
) -> Exit:
    """Print a table of values as CSV, to try or to fill in with your own.

    Example: certify example > estate.csv
    """
    if name not in EXAMPLES:
        raise InputError(f"there is no example {name[:40]!r}; there are {', '.join(EXAMPLES)}")
    if as_json:
        print_json({"csv": EXAMPLES[name], "options": OPTIONS[name].split()})
    else:
        print(EXAMPLES[name], end="")
        notice(f"To try it: certify allocate {name}.csv {OPTIONS[name]}".rstrip())
    return Exit.PROVED
