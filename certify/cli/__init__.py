"""The `certify` command."""

import gc
import importlib
import os
import signal
import sys
import traceback
from collections.abc import Sequence

import typer

from certify.cli import streams
from certify.cli.common import Exit, notice, print_json
from certify.cli.guard import Guarded
from certify.cli.reading import ask
from certify.formats.doubts import Unsettled
from certify.model.errors import InputError

COMMANDS = (
    "serve",
    "allocate",
    "check",
    "audit",
    "shares",
    "read",
    "explain",
    "offline",
    "example",
    "lemmas",
    "tightness",
    "search",
    "fuzz",
)
"""Each is a module here, whose function `command` returns an `Exit`."""

_UNCHECKED: dict[str, object] = {"valid": False, "claim": None, "ratio_at_most": None, "cautions": []}


def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # never used, and its threads are slow to start
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # as Ctrl-C: clean up, and say what is proved
    gc.set_threshold(100_000)  # a large certificate is millions of objects, and none is garbage
    streams.prepare()
    try:
        code = run(sys.argv[1:])
        sys.stdout.flush()
    except OSError as error:  # standard output is closed or full, so the result was not delivered
        streams.discard_output()
        if not isinstance(error, BrokenPipeError):
            notice(f"error: cannot write the output: {error.strerror}")
        code = Exit.BAD_INPUT
    gc.freeze()  # or Python would search all objects for garbage on its way out
    sys.exit(code)


def run(arguments: Sequence[str]) -> int:
    """Run one command and return its exit code. Every failure becomes a message."""
    named = [name for name in COMMANDS if name in arguments[:1]]
    app = typer.Typer(add_completion=not named, context_settings={"help_option_names": ["-h", "--help"]})
    app.callback()(_options)
    for name in named or COMMANDS:
        app.command(name, cls=Guarded)(importlib.import_module(f"certify.cli.{name}").command)
    command = typer.main.get_command(app)
    try:
        if not arguments and "_CERTIFY_COMPLETE" in os.environ:  # the shell asks what may come next
            command.main([], "certify")
        with command.make_context("certify", list(arguments) or ["--help"]) as context:
            return int(command.invoke(context))
    except typer.Exit as stop:
        return stop.exit_code if arguments else Exit.BAD_INPUT
    except SystemExit as stop:  # how Typer ends after completion; no command gives a verdict so
        return Exit.BAD_INPUT if stop.code else Exit.INTERNAL if named else Exit.PROVED
    except Unsettled as error:
        ask(error, arguments, _UNCHECKED if arguments[0] == "check" else {})
        return Exit.BAD_INPUT
    except InputError as error:
        code, message = Exit.BAD_INPUT, str(error)
    except KeyboardInterrupt:
        code, message = Exit.UNDECIDED, "interrupted"
    except TimeoutError as error:
        code, message = Exit.UNDECIDED, f"undecided: {error}"
    except MemoryError:
        code, message = Exit.UNDECIDED, "out of memory"
    except BrokenPipeError:
        raise
    except Exception as error:
        code, message = _explain(error)
    notice(f"error: {message}")
    if "--json" in arguments:
        unchecked = _UNCHECKED if arguments[0] in ("check", "explain") else {}
        print_json({**unchecked, "error": message})
    return code


def _explain(error: Exception) -> tuple[Exit, str]:
    if hasattr(error, "format_message"):  # a usage error; Typer does not export their base class
        return Exit.BAD_INPUT, f"{error.format_message()} (see --help)"
    if isinstance(error, OSError):
        return Exit.BAD_INPUT, f"{error.filename or 'input or output'}: {error.strerror or error}"
    if os.environ.get("CERTIFY_DEBUG"):
        traceback.print_exc()
    return Exit.INTERNAL, f"internal error, nothing is claimed: {error!r} (CERTIFY_DEBUG=1 shows where)"


def _version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"certify {version('mms-certify')}")
        raise typer.Exit


def _options(
    version: bool = typer.Option(False, "--version", callback=_version, help="Print the version."),
) -> None:
    """Fair division of indivisible goods that comes with proof.

    Example: certify example > estate.csv; certify allocate estate.csv --html estate.html

    Exit codes: 0 proved, 1 refuted, 2 bad usage or input, 3 undecided, 4 internal error.
    """
