"""An explanation as lines of plain text."""

from collections.abc import Iterator

from certify.report import settlement
from certify.report.accounts import Account
from certify.report.analysis import Analysis
from certify.report.explanation import NO_RUN, REPORTED, TRUST, Explanation
from certify.report.goods import ByGood
from certify.report.story import Phase
from certify.report.vocabulary import Vocabulary
from certify.report.wording import count, plain


def lines(explanation: Explanation) -> list[str]:
    """A paragraph on each line. Leading spaces show its depth."""
    return [plain(line) for line in _paragraphs(explanation)]


def _paragraphs(explanation: Explanation) -> Iterator[str]:
    yield from explanation.verdict.lines()
    if explanation.scope is None:
        return
    yield from ("", explanation.read, *(f"Rule: {sentence}" for sentence in explanation.rules))
    if explanation.fine_print:
        yield from ("", explanation.fine_print)
    if explanation.coverage:
        yield from ("", " ".join(explanation.coverage))
    if explanation.settlement:
        yield from settlement.paragraphs(explanation.settlement)
    if explanation.holdings:
        yield from (*_heading("Who gets what"), "")
        yield from (f"Agent {name} gets {bundle.words()}." for name, bundle in explanation.holdings)
        yield from explanation.left_out
    if explanation.accounts:
        yield from _with_shares(explanation, explanation.scope.words)
    if explanation.by_good and explanation.by_good.rows:
        yield from _by_good(explanation.by_good)
    if explanation.reported:
        yield from ("", " ".join([REPORTED, *explanation.reported]))
    yield from ("", TRUST, f"  {explanation.command}")


def _with_shares(explanation: Explanation, words: Vocabulary) -> Iterator[str]:
    yield from _heading("Who gets what")
    for account in explanation.accounts:
        yield from _account(account, words)
    for sentence in explanation.left_out:
        yield from ("", sentence)
    if explanation.envy is not None:
        yield from (*_heading("Envy"), "", " ".join(explanation.envy.summary))
        yield from (f"  {case}" for case in explanation.envy.cases)
    yield from _heading("The run, step by step")
    for phase in explanation.phases:
        yield from _phase(phase)
    if not explanation.phases:
        yield from ("", NO_RUN)
    if explanation.analysis is not None:
        yield from _analysis(explanation.analysis)


def _by_good(table: ByGood) -> Iterator[str]:
    noun, *titles = table.header
    yield from (*_heading(f"{noun} by {noun.lower()}"), "")
    for good, *cells in table.rows:
        said = (f"{title.lower()} {cell}" for title, cell in zip(titles, cells, strict=True) if cell)
        yield f"{noun} {good}: {'; '.join(said)}."
    yield from table.notes


def _heading(title: str) -> tuple[str, ...]:
    return "", title, "=" * len(title)


def _account(account: Account, words: Vocabulary) -> Iterator[str]:
    yield ""
    whole = f", which is {account.of_the_whole}" if account.of_the_whole else ""
    entitled = f", with an entitlement of {account.entitlement}" * bool(account.entitlement)
    yield f"Agent {account.name}{entitled}" + f" ({words.falls_short})" * account.wronged
    yield f"  They get {account.received.words()}, {words.worth} {account.received.worth} to them{whole}."
    yield f"  {' '.join(account.summary)}"
    yield f"  Why their share is not {words.lower}: {account.floor}"
    for bundle in account.partition:
        notes = f", for {bundle.entitlement}" * bool(bundle.entitlement) + f", {bundle.times:,} times" * (
            bundle.times > 1
        )
        yield f"    {words.worth} {bundle.worth}{notes}: {bundle.words()}"
    if account.hidden:
        yield f"    and {count(account.hidden, 'more bundle')}, none {words.poorer}"
    yield f"  Why it is not {words.higher}: {' '.join(account.ceiling)}"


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
