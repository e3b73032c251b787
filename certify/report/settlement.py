"""What is said of a settlement: its cautions, and its text for `allocate`, `audit`, `check` and `explain`."""

from collections.abc import Iterator

from certify.checker import Checked
from certify.model.cautions import Caution
from certify.model.ledger import money
from certify.report import summary
from certify.report.cautions import alike_names
from certify.report.names import names_in
from certify.report.statement import MOST_NAMED, Statement

MOST_CASES = 12
"""Of envy, and of broken rules."""


def cautions(checked: Checked) -> list[Caution]:
    return [*_not_as_meant(Statement(checked)), *alike_names(names_in(checked))]


def _not_as_meant(told: Statement) -> Iterator[Caution]:
    """Values for rooms may well add up to a rent of 1,000."""
    totals, rows = told.wholes, told.checked.instance.rows
    hundred = all(abs(total - 100) <= 1 for total in totals)
    if hundred or (set(totals) in ({1}, {1000}) and any(row != rows[0] for row in rows) and not told.rent):
        text = (
            f"Everyone's {told.words.value}s add up to {100 if hundred else money(totals[0])}, so they look "
            "like points, and points are no money. Then these payments are in points too. Ask each person "
            "for amounts in one currency, or leave out --payments."
        )
        yield Caution("points", text)
    if told.rent and any((budget or 0) > 0 for budget in told.money.budgets):
        text = (
            f"A budget limits what someone pays on top of their part of the rent of {money(told.rent)}. To "
            "limit their whole rent, take that part off the budget, which may go below 0."
        )
        yield Caution("doubtful-input", text)


def findings(told: Statement) -> list[str]:
    """The broken rules, or else who envies."""
    cases = [f"Broken rule: {breach}" for breach in told.breaches] or [
        f"Envy: {told.envy_sentence(envy)}" for envy in told.envies
    ]
    hidden = len(cases) - MOST_CASES
    return cases[:MOST_CASES] + [f"And {hidden:,} more."] * (hidden > 0)


def blocks(told: Statement) -> list[summary.Block]:
    """What was read, the settlement, all goods if its sentences leave some out, and each agent's sum."""
    said: list[summary.Block] = [*opening(told), "", *told.sentences, ""]
    if any(len(goods) > MOST_NAMED + 1 for goods in told.ledger.goods):
        most = summary.room_for(told.names, told.ledger.goods)
        rows = [
            [told.names.agent(a), summary.goods_cell(told.names, told.dearest_first(a), most, promised)]
            for a, promised in enumerate(told.rules.promised)
        ]
        said += [[["agent", f"{told.words.good}s"], *rows], ""]
    return [*said, told.rows(), "", summary.what_a_share_is(told.rules), ""] if told.checked.values else said


def opening(told: Statement) -> list[str]:
    return [summary.read(told.names, told.rules), *(f"Rule: {sentence}" for sentence in told.terms)]


def paragraphs(told: Statement) -> Iterator[str]:
    """For `explain`: the settlement, and each agent's sum line by line."""
    yield from ("", *told.sentences)
    for one in told.sums:
        lines = [*((f"  {name}", value) for name, value in one.goods), *one.lines, ("Total", one.total)]
        width = max(len(amount) for _, amount in lines)
        yield from ("", f"The sum of {one.name}")
        yield from (f"  {amount:>{width}}  {what}" for what, amount in lines)
        yield f"  {one.share} The total is {one.ratio} of it."
