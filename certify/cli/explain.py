"""`certify explain`."""

from pathlib import Path
from typing import Annotated

import typer

from certify.cli.common import Exit, JsonFlag, print_json, say


def command(
    certificate: Annotated[Path, typer.Argument(metavar="CERT", help="A certificate; - is standard input.")],
    as_json: JsonFlag = False,
) -> Exit:
    """Check a certificate, then explain it in plain words."""
    from certify.certificate.examine import examine

    result = examine(certificate).result
    if as_json:
        print_json({"valid": result.valid, "claim": result.claim, "error": result.error})
    else:
        say(str(result))
    return Exit.PROVED if result.valid else Exit.UNDECIDED if result.undecided else Exit.REFUTED
