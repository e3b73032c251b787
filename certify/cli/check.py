"""`certify check`."""

import contextlib
import signal
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from certify.certificate.options import needs_values, stated
from certify.checker import Undecided
from certify.cli.common import (
    Exit,
    JsonFlag,
    TimeLimit,
    Work,
    cautions_json,
    notice,
    payments_json,
    print_blocks,
    print_json,
    waiting,
)
from certify.cli.opinion import SmtlibFile, Z3Flag, on_certificate
from certify.cli.reading import with_reading_options
from certify.formats.options import ReadOptions
from certify.model.effort import Effort
from certify.model.errors import InputError
from certify.model.exact import encode_optional, positive_option, time_limit_option

if TYPE_CHECKING:
    from certify.api.results.check import CheckResult

LEAST_SECONDS = 1.0
"""The checker has this long whatever the time limit, which may be meant for z3."""


@with_reading_options
def command(
    certificate: Annotated[
        Path, typer.Argument(metavar="CERT", help="A certificate or proof; - is standard input.")
    ],
    against: Annotated[
        Path | None,
        typer.Option("--against", metavar="FILE", help="It must be about the values in this file."),
    ] = None,
    allocation: Annotated[
        Path | None,
        typer.Option("--allocation", metavar="FILE", help="It must be about the allocation in this file."),
    ] = None,
    alpha: Annotated[
        str | None,
        typer.Option(
            "--alpha", metavar="NUMBER", help="It must guarantee at least this fraction; for chores, at most."
        ),
    ] = None,
    verified: Annotated[
        bool, typer.Option("--verified", help="Run the checker that is proved in Coq as well.")
    ] = False,
    z3: Z3Flag = False,
    smtlib: SmtlibFile = None,
    time_limit: TimeLimit = None,
    work: Work = None,
    as_json: JsonFlag = False,
    *,
    reading: ReadOptions,
) -> Exit:
    """Check all that a certificate claims.

    Example: certify check estate.json --against estate.csv --alpha 10/13
    """
    from certify.api.results.check import check_result
    from certify.certificate.examine import Allowance, examine
    from certify.certificate.verified import confirm, find_program

    program = find_program() if verified else None
    wanted = None if alpha is None else positive_option("alpha", alpha)
    seconds, allowance = time_limit_option(time_limit), Allowance(work)
    if against is None and needs_values(reading, allocation is not None):
        raise InputError("the options for reading the input need --against FILE")
    own = None
    if against is not None:
        from certify.certificate.against import Against  # the readers are slow to load

        own = Against.read(against, reading, notice)
    effort = Effort(seconds=seconds)
    with waiting(allowance.progress), _alarm(seconds):
        proofs = not any((against, allocation, z3, smtlib, work))
        examined = examine(certificate, wanted, own, allowance, proofs)
    if allocation is not None:
        from certify.api.handed import compared

        examined = compared(examined, allocation, reading, notice)
    result = check_result(examined, () if against is None else (against, stated(reading)))
    code = Exit.PROVED if result.valid else Exit.UNDECIDED if result.undecided else Exit.REFUTED
    report = check_json(result)
    lines = [*result._lines, *result._allocation]
    if result.valid and against is not None:
        lines.append(f"It is about the values in {against}.")
    if result.valid and allocation is not None:
        lines.append(f"It is about the allocation in {allocation}.")
    if program is not None:
        left = effort.seconds_left
        with waiting("running the checker that is proved in Coq"):
            second = confirm(
                program, certificate, examined, left if left is None else max(left, LEAST_SECONDS)
            )
        code = Exit.UNDECIDED if result.valid and second.answer == "undecided" else code
        report["verified"] = {"answer": second.answer, "why": second.why}
        lines.append(second.line)
    if result.valid and (z3 or smtlib):
        opinion = on_certificate(examined.certificate, wanted, seconds=effort.seconds_left, export=smtlib)
        code, report["z3"] = opinion.exit(code), opinion.json
        lines.append(opinion.line)
    if as_json:
        print_json(report)
    else:
        print_blocks(lines)
    return code


def check_json(result: "CheckResult") -> dict[str, Any]:
    return {
        "valid": result.valid,
        "claim": result.claim,
        "error": result.error,
        "ratio_at_most": encode_optional(result.ratio_at_most),
        "ratio_at_least": encode_optional(result.ratio_at_least),
        "payments": payments_json(result.payments),
        "cautions": cautions_json(result.cautions),
        **({"failed_run": result.failed_run} if result.failed_run else {}),
    }


@contextlib.contextmanager
def _alarm(seconds: float | None) -> Iterator[None]:
    """Stop the checker as undecided after this long. It has no clock of its own, to stay plain."""

    def ring(*_: object) -> None:
        raise Undecided("the time limit ended the check")

    if seconds is None:
        yield
        return
    if not hasattr(signal, "setitimer"):
        notice(
            "this platform has no timer, so --time-limit cannot end the check; its limit on work still does"
        )
        yield
        return
    earlier = signal.signal(signal.SIGALRM, ring)
    signal.setitimer(signal.ITIMER_REAL, min(max(seconds, LEAST_SECONDS), 10**8))
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, earlier)
