"""`certify allocate`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from certify.cli.common import Algorithm, Exit, JsonFlag, TimeLimit, notice, print_json, waiting
from certify.cli.reading import with_reading_options
from certify.cli.results import CertificateFile, Outputs, PageFile, result_json
from certify.formats.options import ReadOptions
from certify.model.exact import encode_optional
from certify.model.files import write_atomically

if TYPE_CHECKING:
    from certify.api.results.allocation import AllocationResult


@with_reading_options
def command(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The values; - is standard input.")],
    output: CertificateFile = None,
    html: PageFile = None,
    csv: Annotated[
        Path | None, typer.Option("--csv", metavar="FILE", help="Write the allocation as CSV.")
    ] = None,
    alpha: Annotated[
        str | None,
        typer.Option(
            "--alpha",
            metavar="NUMBER",
            help="The fraction to prove; by default the algorithm's own. For chores, at most 13/11.",
        ),
    ] = None,
    objective: Annotated[
        str | None,
        typer.Option(
            "--objective",
            metavar="ratio|nash|total",
            help="The highest worst ratio; or full shares first, then the greatest product or sum. "
            "For chores, the lowest worst ratio, or the least sum of costs. "
            "By default ratio, unless that leaves avoidable envy or someone with nothing.",
        ),
    ] = None,
    previous: Annotated[
        Path | None,
        typer.Option(
            "--previous",
            metavar="ALLOCATION",
            help="Keep to this earlier allocation, as far as alpha and the rules allow.",
        ),
    ] = None,
    no_improve: Annotated[
        bool, typer.Option("--no-improve", help="Give the algorithm's own result, plus the leftovers.")
    ] = False,
    algorithm: Algorithm = "10/13",
    epsilon: Annotated[
        str | None,
        typer.Option("--epsilon", metavar="NUMBER", help="Aim at alpha minus this, in polynomial time."),
    ] = None,
    time_limit: TimeLimit = None,
    as_json: JsonFlag = False,
    *,
    reading: ReadOptions,
) -> Exit:
    """Divide the goods or chores, certify the result, and check the certificate.

    Example: certify allocate estate.csv --html estate.html -o estate.json
    """
    from certify.api.allocating import allocate_instance, keeping_to, make_request
    from certify.formats.allocations.export import allocation_csv, settlement_csv
    from certify.formats.load import load_instance

    request = make_request(alpha, algorithm, time_limit, not no_improve, epsilon, objective=objective)
    outputs = Outputs(output, html, file, reading)
    with waiting("reading the values") as stage:
        instance = load_instance(file, reading, notice)
        request = keeping_to(previous, request, instance, reading, notice)
        stage("dividing the goods")
        result, sealed = allocate_instance(instance, request, notice, interruptible=True, progress=stage)
        stage("writing")
        outputs.write(result, sealed)
    if csv is not None and result.feasible:
        checked = sealed.checked
        write_atomically(
            csv, settlement_csv(checked) if result.payments else allocation_csv(instance, checked.bundles)
        )
    elif csv is not None:
        notice(f"{csv} is not written: there is no allocation")
    if as_json:
        print_json(_json(result))
    else:
        outputs.print_text(result)
    return Exit.PROVED if result.reached else Exit.REFUTED if result._refuted() else Exit.UNDECIDED


def _json(result: "AllocationResult") -> dict[str, Any]:
    return {
        "allocation": result.certificate.get("allocation", {}),
        **result_json(result),
        "ratio_by_theorem": encode_optional(result.ratio_by_theorem),
        "ratio_at_most": encode_optional(result.ratio_at_most),
        "ratio_at_least": encode_optional(result.ratio_at_least),
        "reached": result.reached,
        "optimal": result.optimal,
        "optimal_because": result.optimal_because,
        "optimal_certified": result.optimal_certified,
        "objective": result.objective,
        "nash_exact": result.nash_exact,
        "changes": result.changes,
        "cut_short": result.cut_short,
        "feasible": result.feasible,
        "infeasible_because": result.infeasible_because,
    }
