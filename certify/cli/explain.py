"""`certify explain`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from certify.cli.check import check_json
from certify.cli.common import Exit, JsonFlag, Work, print_blocks, print_json, waiting
from certify.model.exact import encode
from certify.model.files import write_atomically

if TYPE_CHECKING:
    from certify.report.scope import Scope


def command(
    certificate: Annotated[Path, typer.Argument(metavar="CERT", help="A certificate; - is standard input.")],
    html: Annotated[
        Path | None, typer.Option("--html", metavar="OUT", help="Write it as one self-contained page.")
    ] = None,
    agents: Annotated[
        list[str] | None,
        typer.Option("--agent", metavar="NAME", help="Only this agent, with nothing cut. Can be repeated."),
    ] = None,
    work: Work = None,
    as_json: JsonFlag = False,
) -> Exit:
    """Check a certificate, then explain it in plain words.

    Example: certify explain estate.json --html estate.html
    """
    from certify.api.results.check import check_result
    from certify.certificate.examine import Allowance, examine
    from certify.report import prose
    from certify.report.explanation import explain

    allowance = Allowance(work)
    with waiting(allowance.progress):
        examined = examine(certificate, allowance=allowance)
    result, explanation = check_result(examined), explain(examined, agents or ())
    if html is not None:
        from certify.report.page import render

        write_atomically(html, render(explanation))
    if as_json:
        print_json(
            {**check_json(result), "agents": _agents(explanation.scope), "text": prose.lines(explanation)}
        )
    elif html is not None:
        print_blocks([*explanation.verdict.lines(), f"The page is in {html}."])
    else:
        print_blocks(prose.lines(explanation))
    return Exit.PROVED if result.valid else Exit.UNDECIDED if result.undecided else Exit.REFUTED


def _agents(scope: "Scope | None") -> dict[str, Any] | None:
    """Exact and never cut: every agent, or those asked for. A claim without shares has none."""
    if scope is None:
        return None
    checked, names = scope.checked, scope.agent_names
    return {
        names[agent]: {
            "goods": scope.certificate["allocation"][names[agent]],
            "value": encode(checked.values[agent]),
            "lower": encode(checked.lowers[agent]),
            "upper": encode(checked.uppers[agent]),
        }
        for agent in (scope.agents if scope.complete else range(len(names)))
        if checked.uppers
    }
