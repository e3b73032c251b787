"""`certify read`."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from certify.cli.common import Exit, JsonFlag, cautions_json, notice, print_blocks, print_json, say
from certify.cli.reading import doubts_json, with_reading_options
from certify.formats.options import ReadOptions
from certify.formats.roles import Line
from certify.formats.words import brief, listed
from certify.model.cautions import Caution
from certify.model.exact import encode

if TYPE_CHECKING:
    from certify.formats.asking import Outcome
    from certify.model.instance import Instance

_AGENTS, _GOODS = 6, 8
"""So much of the values is shown."""


@with_reading_options
def command(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The values; - is standard input.")],
    as_json: JsonFlag = False,
    *,
    reading: ReadOptions,
) -> Exit:
    """Show how a file is read: the first values, the role of each row and column and why, and the rules.

    Example: certify read bids.csv --role 'Max=load'
    """
    from certify.formats.load import read_source

    outcome = read_source(file, reading, notice, one_list=False, honouring=False)
    unmet = outcome.reading.unmet
    cautions = [*outcome.instance.cautions, *(Caution("doubtful-input", doubt.text) for doubt in unmet)]
    if as_json and not outcome.questions:
        doubts = [*outcome.reading.doubts, *unmet]
        print_json(_json(outcome) | {"cautions": cautions_json(cautions), "doubts": doubts_json(doubts)})
    elif not as_json:
        _show(outcome, [] if outcome.questions else cautions)
    if outcome.questions:
        raise outcome.questions
    return Exit.PROVED


def _json(outcome: "Outcome") -> dict[str, Any]:
    from certify.certificate.build import encode_rules

    instance, lines = outcome.instance, outcome.reading.table()
    roles: dict[str, str] = {}
    for line in lines:
        roles[line.name if line.name and line.name not in roles else line.place or line.name] = line.role
    rows = zip(instance.values.tolist(), instance.units, strict=True)
    return {
        "agents": instance.agents,
        "goods": instance.goods,
        "values": [row if unit == 1 else [encode(value * unit) for value in row] for row, unit in rows],
        "rules": instance.rules and encode_rules(instance, instance.rules),
        "roles": roles,
        "lines": [
            {key: getattr(line, key) for key in ("kind", "name", "place", "role", "why")} for line in lines
        ],
    }


def _show(outcome: "Outcome", cautions: list[Caution]) -> None:
    from certify.report import summary
    from certify.report.names import Names
    from certify.report.tables import print_table

    instance = outcome.instance
    first, *rules = summary.opening(Names(instance.agents, instance.goods, instance.pieces), instance.rules)
    provisional = ["Something is unsettled. With the likeliest answers, it is read so:", ""]
    print_blocks([*provisional * bool(outcome.questions), first])
    say()
    print_table(_corner(instance), left=1)
    say(
        "These are costs: less is better." if instance.chores else "More is better. For costs, give --chores."
    )
    say()
    print_table([["line", "name", "role", "why"], *_roles(outcome.reading.table())], left=4)
    print_blocks(["", *([*rules, *_terms(instance)] or ["No rules."])])
    print_blocks(["", *summary.caution_lines(cautions)])


def _terms(instance: "Instance") -> Iterator[str]:
    """The terms for payments, which results show in their tables and so have no sentence among the rules."""
    if money := instance.money:
        cash = listed(instance.goods[good] for good in sorted(money.cash))
        yield "Payments are allowed." + f" This is money: {cash}." * bool(cash)
        yield from _amounts("Budgets", instance, money.budgets)
        yield from _amounts("Already received", instance, [own or None for own in money.received])


def _amounts(title: str, instance: "Instance", numbers: Sequence[Fraction | None]) -> Iterator[str]:
    pairs = zip(instance.agents, numbers, strict=True)
    if said := [f"{agent} {brief(number)}" for agent, number in pairs if number is not None]:
        yield f"{title}: {'; '.join(said[:_AGENTS])}{'; ...' if said[_AGENTS:] else '.'}"


def _corner(instance: "Instance") -> list[list[str]]:
    """The first agents' values of the first goods."""
    more = ["..."] * (len(instance.goods) > _GOODS)
    rows = [["agent", *instance.goods[:_GOODS], *more]]
    for at, agent in enumerate(instance.agents[:_AGENTS]):
        barred = instance.rules.forbidden[at] if instance.rules else frozenset()
        values = enumerate(instance.values[at, :_GOODS].tolist())
        cells = (
            "forbidden" if good in barred else brief(value * instance.units[at]) for good, value in values
        )
        rows.append([agent, *cells, *more])
    return rows + [["..."] * len(rows[0])] * (len(instance.agents) > _AGENTS)


def _roles(lines: list[Line]) -> Iterator[list[str]]:
    """Neighbours with one role for one reason share a row, if they are many."""
    for (*_, role, why), group in groupby(lines, lambda line: (line.source, line.kind, line.role, line.why)):
        first, *others = group
        if len(others) < 3:
            yield from (
                [line.source + (line.place or line.kind), line.name, role, why] for line in (first, *others)
            )
        else:
            last = others[-1]
            places = f"{first.place} to {last.place.partition(' ')[2]}" if first.place else f"{first.kind}s"
            yield [first.source + places, f"{first.name} ... {last.name}", role, why]
