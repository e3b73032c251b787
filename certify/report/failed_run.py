"""A run that left agents unserved, as the trace of a certificate that has been checked tells it."""

from fractions import Fraction
from typing import Any

from certify.model.text import show_ratio
from certify.report.wording import listing, quoted

MOST_NAMES = 5


def failed_run(certificate: dict[str, Any]) -> dict[str, Any] | None:
    trace = certificate.get("trace")
    if not trace or not trace["unserved"]:
        return None
    facts = {key: trace[key] for key in ("algorithm", "alpha", "unserved")}
    return {**facts, "within_shares": trace["basis"] == "witnessed"}


def failure_lines(certificate: dict[str, Any]) -> list[str]:
    if (run := failed_run(certificate)) is None:
        return []
    names = run["unserved"]
    who = f"the agent{'s' * (len(names) > 1)} {listing(names, MOST_NAMES, quoted)}"
    meaning = (
        "No threshold is above a share, so the algorithm does not guarantee that alpha."
        if run["within_shares"]
        else "Some threshold may be above a share, so that is no fault of the algorithm."
    )
    alpha = show_ratio(Fraction(run["alpha"]))
    return [f"At alpha {alpha}, this run of the {run['algorithm']} algorithm fails to serve {who}. {meaning}"]
