"""`certify audit`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from certify.cli.common import Exit, JsonFlag, notice, print_json
from certify.cli.opinion import SecondOpinion, SmtlibFile, Z3Flag, on_certificate, on_undecided
from certify.cli.reading import with_reading_options
from certify.cli.results import CertificateFile, Outputs, PageFile, result_json
from certify.cli.searching import SearchLimit, search
from certify.formats.options import ReadOptions
from certify.model.exact import encode, encode_optional, positive_option, time_limit_option

if TYPE_CHECKING:
    from certify.api.results.audit import AuditResult

_EXITS = {"holds": Exit.PROVED, "violated": Exit.REFUTED, "undecided": Exit.UNDECIDED}


@with_reading_options
def command(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The values; - is standard input.")],
    allocation: Annotated[
        Path, typer.Argument(metavar="ALLOCATION", help="Who has what, as JSON or CSV; - is standard input.")
    ],
    alpha: Annotated[
        str | None,
        typer.Option(
            "--alpha",
            metavar="NUMBER",
            help="The fraction of the share, as 0.77 or 80%; by default 10/13. For chores, at most 13/11.",
        ),
    ] = None,
    output: CertificateFile = None,
    html: PageFile = None,
    z3: Z3Flag = False,
    smtlib: SmtlibFile = None,
    time_limit: SearchLimit = None,
    as_json: JsonFlag = False,
    *,
    reading: ReadOptions,
) -> Exit:
    """Decide whether an allocation, from anywhere, gives everyone alpha of their maximin share.

    Example: certify audit estate.csv by_hand.json --alpha 80% --html audit.html
    """
    from certify.api.auditing import alpha_for, conclude, rounds_for
    from certify.formats.load import load_allocation, load_instance, load_settlement
    from certify.workers.rounds import search_effort

    given = None if alpha is None else positive_option("alpha", alpha)
    time_limit_option(time_limit)
    outputs = Outputs(output, html, file, reading)
    instance = load_instance(file, reading, notice)
    wanted, finished = alpha_for(instance, given), True
    if instance.money:
        from certify.api.settling import audit_settlement

        handed = load_settlement(allocation, instance, reading, notice)
        bundles, effort = handed.bundles, search_effort(time_limit)
        result, sealed = audit_settlement(instance, handed, wanted)
    else:
        bundles, effort = load_allocation(allocation, instance, reading, notice), search_effort(time_limit)
        rounds = rounds_for(instance, bundles, wanted)
        finished = search(rounds, effort)
        result, sealed = conclude(instance, bundles, wanted, rounds.shares)

    opinion = None
    if z3 or smtlib:
        seconds = effort.seconds_left  # z3 has what remains of an explicit limit, or else its own default
        seconds = time_limit if time_limit is None or seconds is None else seconds
        try:
            if not finished:
                opinion = _INTERRUPTED
            elif result.verdict == "undecided":
                opinion = on_undecided(instance, bundles, wanted, seconds=seconds, export=smtlib)
            else:
                opinion = on_certificate(result.certificate, wanted, seconds=seconds, export=smtlib)
        except KeyboardInterrupt:
            opinion = _INTERRUPTED
    outputs.write(result, sealed)
    verdict = result.verdict if opinion is None or opinion.decided else "undecided"
    if as_json:
        print_json(_json(result, verdict) | ({} if opinion is None else {"z3": opinion.json}))
    elif opinion is None:
        outputs.print_text(result)
    else:
        missing = ["Undecided: z3's opinion was asked for, and is missing."] * (not opinion.decided)
        outputs.print_text(result, [opinion.line, *missing])
    return _EXITS[verdict]


_INTERRUPTED = SecondOpinion(False, {"verdict": "unknown", "reason": "interrupted"}, "z3: interrupted.")


def _json(result: "AuditResult", verdict: str) -> dict[str, Any]:
    common = result_json(result)
    for name, standing in result.agents.items():
        common["agents"][str(name)]["ratio"] = encode_optional(standing.ratio)
    violation = result.violation and {
        "agent": str(result.violation.agent),
        "partition": [[*map(str, part)] for part in result.violation.partition],
        "values": [*map(encode, result.violation.values)],
    }
    return {
        "verdict": verdict,
        "claim": result.certificate["claim"],
        **common,
        "violation": violation,
        "broken_rules": result.broken_rules,
    }
