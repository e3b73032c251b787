"""An explanation as lines of plain text."""

from collections.abc import Iterator

from certify.report.accounts import Account
from certify.report.analysis import Analysis
from certify.report.explanation import NO_RUN, TRUST, Explanation
from certify.report.story import Phase
from certify.report.verdict import Verdict
from certify.report.wording import count, plain


def lines(explanation: Explanation) -> list[str]:
    """A paragraph on each line. Leading spaces show its depth."""
    return [plain(line) for line in _paragraphs(explanation)]


def verdict_lines(verdict: Verdict) -> list[str]:
    error = [] if verdict.error is None else [f"The checker says: {verdict.error}"]
    return [plain(line) for line in (f"{verdict.label}: {verdict.headline}", *verdict.details, *error)]


def _paragraphs(explanation: Explanation) -> Iterator[str]:
    yield from verdict_lines(explanation.verdict)
    if explanation.scope is None:
        return
    yield from ("", explanation.definition)
    if explanation.coverage:
        yield from ("", " ".join(explanation.coverage))
    yield from _heading("Who gets what")
    for account in explanation.accounts:
        yield from _account(account)
    yield from _heading("The run, step by step")
    for phase in explanation.phases:
        yield from _phase(phase)
    if not explanation.phases:
        yield from ("", NO_RUN)
    if explanation.analysis is not None:
        yield from _analysis(explanation.analysis)
    yield from ("", TRUST)


def _heading(title: str) -> tuple[str, ...]:
    return "", title, "=" * len(title)


def _account(account: Account) -> Iterator[str]:
    yield ""
    yield f"Agent {account.name}" + " (falls short)" * (account.status == "short")
    yield f"  She gets {account.received.words()}, worth {account.received.worth} to her."
    yield f"  {' '.join(account.summary)}"
    yield f"  Why her share is not lower: {account.floor}"
    for bundle in account.partition:
        yield f"    worth {bundle.worth}: {bundle.words()}"
    if account.hidden:
        yield f"    and {count(account.hidden, 'more bundle')}, none poorer"
    yield f"  Why it is not higher: {' '.join(account.ceiling)}"


def _phase(phase: Phase) -> Iterator[str]:
    yield from ("", phase.title)
    yield from (f"  {paragraph}" for paragraph in phase.opening)
    for step in (*phase.steps, *phase.brief, *filter(None, [phase.end])):
        yield f"  {step.title}: {step.text}"
        yield from (f"    {reason}" for reason in step.reasons)


def _analysis(analysis: Analysis) -> Iterator[str]:
    yield from (*_heading("Calibration and inequalities"), "", *analysis.opening)
    for row in analysis.rows:
        yield from ("", f"Agent {row.name}, by {row.group}", f"  {' '.join(row.words)}")
        for one in row.inequalities:
            yield f"    [{one.label}] {one.left} {one.relation} {one.right}. {one.meaning}"
