"""`certify serve`."""

import shlex
import sys
import threading
from typing import Annotated, Any

import typer

from certify.cli.common import Exit, JsonFlag, notice, print_json, say
from certify.cli.example import EXAMPLES, OPTIONS


def command(
    port: Annotated[
        int,
        typer.Option(
            "--port", metavar="N", min=0, max=65535, show_default=False, help="By default, any that is free."
        ),
    ] = 0,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the address.")] = False,
    as_json: JsonFlag = False,
) -> Exit:
    """Divide and audit in your browser. The app runs on this computer, and nothing leaves it.

    Example: certify serve
    """
    import webbrowser

    from certify.app.server import serve

    def announce(address: str) -> None:
        if as_json:
            print_json({"address": address})
        else:
            say(address)
        sys.stdout.flush()
        notice("Open that address in a browser. Ctrl-C ends the app, and deletes what you did not download.")
        if not no_browser:  # in a thread, since opening some browsers lasts until they close
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()

    examples = {name: {"text": text, "options": _by_name(OPTIONS[name])} for name, text in EXAMPLES.items()}
    serve(port, examples, announce)
    return Exit.PROVED


def _by_name(options: str) -> list[tuple[str, Any]]:
    """
    >>> _by_name("--payments --divisible Cash")
    [('payments', True), ('divisible', 'Cash')]
    """
    words = (shlex.split(option) for option in options.split("--")[1:])
    return [(name, values[0] if values else True) for name, *values in words]
