"""What is said of a settlement: its verdict, and its text for `allocate`, `audit`, `check` and `explain`."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from certify.checker import Checked
from certify.model.cautions import Caution
from certify.model.exact import TEN_THIRTEENTHS, THIRTEEN_ELEVENTHS
from certify.report import summary
from certify.report.cautions import alike_names
from certify.report.money_cautions import not_as_meant
from certify.report.names import names_in
from certify.report.statement import MOST_NAMED, Statement
from certify.report.verdict import Tone, Verdict
from certify.report.wording import portion, quoted, unmarked

MOST_CASES = 12
"""Of envy, and of broken rules."""


def claim(checked: Checked) -> str:
    """What the certificate proves, to follow "Proved:" or "Violation proved:"."""
    told, ratio = Statement(checked), checked.ratio
    words = told.words
    if checked.kind == "broken":
        return "the settlement breaks the rules."
    if ratio is None:
        return "every share is zero, and nobody falls short of that."
    if checked.wronged is not None:
        name = quoted(unmarked(told.names.agent(checked.instance.agents[checked.wronged])))
        return f"the agent {name} {words.has} {words.less} than {portion(ratio)} of their share."
    envy = ", and nobody envies another" * checked.envy_free
    return f"everyone {words.has} {words.at_least} {words.percent(ratio)} of their share{envy}."


def proved(checked: Checked) -> str:
    return f"{'Proved' if checked.kind == 'guarantee' else 'Violation proved'}: {claim(checked)}"


def cautions(checked: Checked) -> list[Caution]:
    return [*not_as_meant(Statement(checked)), *alike_names(names_in(checked))]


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
    return [*said, told.rows(), "", definition(told), ""] if told.checked.values else said


def opening(told: Statement) -> list[str]:
    return [summary.read(told.names, told.rules), *(f"Rule: {sentence}" for sentence in told.terms)]


def definition(told: Statement) -> str:
    if told.rules.chores:
        return "Each sum is by that person's own costs, and so is their share: their part of all the chores."
    return "Each sum is by that person's own values, and so is their share: their part of everything."


def verdict(told: Statement, cautions: list[Caution], asked: Fraction | None) -> Verdict:
    """`asked` is the alpha of the command that made the certificate, if that is known."""
    checked, words, said = told.checked, told.words, claim(told.checked)
    headline, details, ratio = said[0].upper() + said[1:], findings(told), checked.ratio or Fraction(0)
    if checked.kind != "guarantee":
        if checked.wronged is not None and words.worse(1, ratio):
            return Verdict("weak", "Violation of more than is owed", headline, details, cautions=cautions)
        return Verdict("violation", "Violation proved", headline, details, cautions=cautions)
    if words.worse(1, ratio):
        details.append(
            f"All can do better than their share because they judge the {words.good}s differently, and each "
            f"is measured by their own {words.value}s."
        )
    kind: Tone = "modest" if told.envies or words.worse(ratio, 1) else "guarantee"
    label = "Proved, with envy" if told.envies else "Proved"
    if asked is not None and words.worse(ratio, asked):
        kind, label = "weak", "Less than was asked for"
        details.append(f"{words.with_percent(asked)} was asked for, and this certificate does not prove it.")
    elif words.worse(ratio, THIRTEEN_ELEVENTHS if told.rules.chores else TEN_THIRTEENTHS):
        kind, label = "weak", "Proved, but weak"
    elif cautions:
        kind, label = "weak", f"Proved, with {'a caution' if len(cautions) == 1 else 'cautions'}"
    return Verdict(kind, label, headline, details, cautions=cautions)


def check_lines(checked: Checked, cautions: Sequence[Caution]) -> tuple[list[str], list[summary.Block]]:
    """The verdict of `check`, and the settlement. Only good news begins with "Valid"."""
    told, said = Statement(checked), proved(checked)
    first = f"Valid. {said}" if checked.kind == "guarantee" else f"{said} The certificate is valid."
    return [first, *findings(told), *summary.caution_lines(cautions)], blocks(told)


def paragraphs(told: Statement) -> Iterator[str]:
    """For `explain`: the settlement, and each agent's sum line by line."""
    yield from ("", *told.sentences)
    for one in told.sums:
        lines = [*((f"  {name}", value) for name, value in one.goods), *one.lines, ("Total", one.total)]
        width = max(len(amount) for _, amount in lines)
        yield from ("", f"The sum of {one.name}")
        yield from (f"  {amount:>{width}}  {what}" for what, amount in lines)
        yield f"  {one.share} The total is {one.ratio} of it."
