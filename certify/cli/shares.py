"""`certify shares`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from certify.cli.common import Exit, JsonFlag, cautions_json, notice, print_blocks, print_json
from certify.cli.reading import with_reading_options
from certify.cli.searching import SearchLimit, search
from certify.formats.options import ReadOptions
from certify.model.exact import encode, time_limit_option

if TYPE_CHECKING:
    from certify.api.results.shares import ShareBounds


@with_reading_options
def command(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The values; - is standard input.")],
    bundles: Annotated[
        int | None,
        typer.Option("--bundles", metavar="N", help="How many bundles; by default one for each agent."),
    ] = None,
    witnesses: Annotated[
        bool, typer.Option("--witnesses", help="Show each agent's partition; with --json, the proof too.")
    ] = False,
    time_limit: SearchLimit = None,
    as_json: JsonFlag = False,
    *,
    reading: ReadOptions,
) -> Exit:
    """Compute maximin shares with proof: exact, or as tight as time allows.

    Example: certify shares estate.csv --witnesses
    """
    from certify.api.sharing import shares_of
    from certify.formats.load import load_instance
    from certify.workers.rounds import search_effort

    time_limit_option(time_limit)
    instance = load_instance(file, reading, notice, one_list=bundles is not None)
    effort = search_effort(time_limit)
    result = shares_of(instance, bundles, lambda rounds: search(rounds, effort))
    if as_json:
        agents = {str(name): _bounds_json(bounds, witnesses) for name, bounds in result.agents.items()}
        print_json(
            {
                "bundles": result.bundles,
                "exact": result.exact,
                "agents": agents,
                "cautions": cautions_json(result.cautions),
            }
        )
    else:
        print_blocks(result._blocks(witnesses=witnesses))
    return Exit.PROVED if result.exact else Exit.UNDECIDED


def _bounds_json(bounds: "ShareBounds", witnesses: bool) -> dict[str, Any]:
    found: dict[str, Any] = {"lower": encode(bounds.lower), "upper": encode(bounds.upper)}
    if witnesses:
        found |= {"partition": [[*map(str, part)] for part in bounds.partition], "proof": bounds.proof}
    return found
