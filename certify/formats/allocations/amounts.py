"""The money in someone's settlement: lines of a table, or `payments` beside an allocation."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

from certify.formats import words
from certify.formats.allocations.bundles import directories
from certify.formats.cells.decimal_mark import Point, choose_mark
from certify.formats.cells.grid import Grid
from certify.formats.cells.numerals import Cell, NotAValue, looks_numeric, parse, text_of
from certify.formats.cells.python_cells import filled_cell, is_keyed, label_of, pairs_of
from certify.formats.options import Notice, ReadOptions
from certify.formats.words import key, quoted
from certify.model.errors import InputError
from certify.model.instance import Bundles, Instance
from certify.model.text import show

_SIGNS = {
    **dict.fromkeys(("payment", "payments", "receives", "gets", "balance", "money", "transfer"), 1),
    **dict.fromkeys(("pays", "paid", "topay", "owes", "rent"), -1),
}
"""Headings of amounts, by whether the agent receives them or pays them."""
_PAYEE = ("to", "paysto", "paidto", "payee")
_TITLE_ROWS = 20


class Handed(NamedTuple):
    """There is a payment for each agent if the instance provides for them, and else there are none."""

    bundles: Bundles
    payments: tuple[Fraction, ...] = ()


class Entry(NamedTuple):
    """An amount that an agent receives, times `sign`. It may come from the `other` agent, or go to her."""

    place: str
    agent: str
    cell: Cell
    sign: int = 1
    other: str = ""


def without_amounts(grid: Grid, instance: Instance, notice: Notice) -> tuple[Grid, list[Entry]]:
    """The table without its columns of amounts, or else without its rows of them; and those amounts."""
    for turned in (False, True)[: 1 + bool(instance.money)]:
        table = grid.turn() if turned else grid
        for top in range(min(len(table.rows) - 1, _TITLE_ROWS)):
            if signs := _amount_columns(table, top, instance):
                payee = [at for at, cell in enumerate(table.rows[top]) if key(cell) in _PAYEE][:1]
                entries = list(_entries(table, top, signs, payee, instance, notice))
                gone = {*signs, *payee}
                rows = [[cell for at, cell in enumerate(row) if at not in gone] for row in table.rows]
                left = Grid.of(zip(table.lines, rows, strict=True), grid.point)
                return replace(left.turn(), turned=False) if turned else left, entries
    return grid, []


def _cash(instance: Instance) -> dict[int, Fraction]:
    cash = instance.money.cash if instance.money else ()
    return {good: int(instance.values[0, good]) * instance.units[0] for good in sorted(cash)}


def _amount_columns(table: Grid, top: int, instance: Instance) -> dict[int, int]:
    """The columns that this row heads as amounts, with their signs. Each agent's part of the cash is one."""
    (agents, goods), cash, signs = directories(instance), _cash(instance), {}
    header = [*map(text_of, table.rows[top])]
    if any(cell in agents for cell in header):
        return {}
    for at, heading in enumerate(header):
        good = goods.find(heading)
        known = key(heading) in _SIGNS and (bool(instance.money) or heading == "payment")
        if not (good in cash or (good is None and (known or (cash and key(heading) == "cash")))):
            continue
        cells = {table.text(row, at) for row in range(top + 1, len(table.rows))} - {"", "-"}
        if cells and not any(looks_numeric(c) and c not in goods and c not in agents for c in cells):
            continue  # "Gets" may head the goods
        if good is None or (heading == "cash" and "payment" in header):
            signs[at] = _SIGNS.get(key(heading), 1)
        elif cells - {"0", "1"}:  # else they mark who holds it
            signs[at] = -1 if cash[good] < 0 and not any("-" in cell for cell in cells) else 1
    return signs


def _entries(
    table: Grid, top: int, signs: Mapping[int, int], payee: list[int], instance: Instance, notice: Notice
) -> Iterator[Entry]:
    agents, body = directories(instance)[0], range(top + 1, len(table.rows))
    columns = [at for at in table.filled_columns() if at not in signs and at not in payee] or [0]
    who = max(columns, key=lambda at: sum(table.text(row, at) in agents for row in body))
    rows = [r for r in body if table.text(r, who) in agents or not any(map(words.is_total, _texts(table, r)))]
    lengths = Counter(table.text(row, who) for row in rows)
    for at, sign in signs.items():
        found = [
            Entry(table.place(row, at), table.text(row, who), table.rows[row][at], sign, other)
            for row in rows
            if table.text(row, at) not in ("", "-")
            for other in [table.text(row, payee[0]) if payee and sign < 0 else ""]
        ]
        distinct = {(entry.agent, entry.cell): entry for entry in found}
        if not payee and len(rows) == len(found) > len(distinct) == len(lengths):
            notice(f"under {quoted(table.text(top, at))}, an amount on each of an agent's rows counts once")
            found = list(distinct.values())
        yield from found


def _texts(table: Grid, row: int) -> list[str]:
    return [text_of(cell) for cell in table.rows[row] if cell]


def amounts_in(source: Any) -> list[Entry]:
    """The `payments` beside an `allocation`, or the `payment` in each record of a list."""
    if isinstance(source, Mapping):
        return listed_amounts(source.get("payments")) if isinstance(source.get("allocation"), Mapping) else []
    if isinstance(source, list):
        records = (record for record in source if isinstance(record, Mapping) and "payment" in record)
        named = (
            {label_of(one[name]): one["payment"]}
            for one in records
            for name in one
            if key(name) in words.AGENT
        )
        return [entry for payment in named for entry in listed_amounts(payment)]
    return [] if is_keyed(source) else listed_amounts(getattr(source, "payments", None))


def listed_amounts(payments: Any) -> list[Entry]:
    """From {agent: amount received}."""
    if payments is None:
        return []
    if not is_keyed(payments):
        raise InputError("the payments must be {agent: amount received}, below 0 for those who pay")
    named = ((str(label_of(agent)), filled_cell(amount)) for agent, amount in pairs_of(payments))
    return [Entry(f"the payment of {quoted(name)}", name, cell) for name, cell in named if cell]


def with_amounts(
    bundles: Bundles,
    entries: Sequence[Entry],
    point: Point,
    instance: Instance,
    options: ReadOptions,
    notice: Notice,
) -> Handed:
    """As a certificate has it: cash that nobody holds whole is held by one agent, who pays it out."""
    if not (instance.rules and instance.rules.money):
        if entries:
            notice("its payments are not used, since the problem has none; --payments allows them")
        return Handed(bundles)
    if not entries:
        notice("it states no payments, so nobody pays; a column headed payment holds what each receives")
    payments = _sums(entries, point, instance, options, notice)
    rules, held = instance.rules, [list(goods) for goods in bundles]
    for good, amount in _cash(instance).items() if sum(payments) else ():
        if not any(good in goods for goods in held):
            order = sorted(
                range(len(held)), key=lambda a: (good not in rules.promised[a], good in rules.forbidden[a])
            )
            for agent in order[: rules.copies[good][1]]:
                held[agent].append(good)
                payments[agent] -= amount
    totals = {int(row.sum()) * unit for row, unit in zip(instance.values, instance.units, strict=True)}
    rent = totals.pop()
    if (
        not (totals or instance.chores or _cash(instance))
        and abs(sum(payments) + rent) < Fraction(len(held), 100) < rent
    ):
        notice(f"together they pay {show(rent)}, which their values add up to, so that is taken as the rent")
        parts = (rent * weight / sum(rules.weights) for weight in rules.weights)
        payments = [payment + part for payment, part in zip(payments, parts, strict=True)]
    return Handed(tuple(tuple(sorted(goods)) for goods in held), tuple(payments))


def _sums(
    entries: Sequence[Entry], point: Point, instance: Instance, options: ReadOptions, notice: Notice
) -> list[Fraction]:
    agents, places, spelled = directories(instance)[0], dict[Cell, str](), {}
    for entry in entries:
        places[entry.cell] = places[text_of(entry.cell)] = entry.place
        try:
            spelled[entry.cell] = parse(entry.cell, signed=True)
        except NotAValue as error:
            raise InputError(f"{entry.place}: the amount {quoted(text_of(entry.cell))} {error}") from None
    # The option may be meant for the values alone, so it decides only what the cells leave open.
    open_ = all(numeral.point is not None and numeral.comma is not None for numeral in spelled.values())
    numbers = choose_mark(spelled, options.decimal if open_ else None, point, places.__getitem__, notice)
    sums = [Fraction(0)] * len(agents.names)
    for place, agent, cell, sign, other in entries:
        if not agent:
            raise InputError(f"{place}: the amount {quoted(text_of(cell))} stands beside no agent")
        sums[agents.position(agent, place)] += sign * numbers[cell]
        if other:
            sums[agents.position(other, place)] -= sign * numbers[cell]
    return sums
