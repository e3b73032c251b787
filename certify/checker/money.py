"""The terms of a settlement in money, and its payments."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from .fields import Json, array, number, record
from .instance import Instance, in_units, read_distinct
from .outcomes import Rejected, require


@dataclass(frozen=True)
class Money:
    """Lists follow the order of the agents."""

    budgets: tuple[Fraction | None, ...]
    """The most that each can pay, beyond the `cash` that she gets."""
    received: tuple[Fraction, ...]
    """Advances, which count towards the whole and towards her value."""
    cash: frozenset[int] = frozenset()
    """The goods that are money themselves, and so are worth the same to all."""


def read_money(instance: Instance, given: Json) -> Money:
    step, count = "rules.money", len(instance.agents)
    money = record(given, step, ("budgets", "received", "cash"))
    budgets = array(money["budgets"], f"{step}.budgets", count)
    cash = read_distinct(money["cash"], f"{step}.cash", instance.goods)
    for row, unit in zip(instance.rows, instance.units, strict=True):
        ratio = instance.units[0] / unit
        alike = all(row[g] * ratio.denominator == instance.rows[0][g] * ratio.numerator for g in cash)
        require(alike, f"{step}.cash", "equal cash", "one value for all agents", "several")
    return Money(
        tuple(None if budget is None else number(budget, f"{step}.budgets") for budget in budgets),
        _amounts(array(money["received"], f"{step}.received", count), f"{step}.received"),
        frozenset(cash),
    )


def read_payments(instance: Instance, given: Json) -> tuple[Fraction, ...]:
    """What each agent receives; below 0 for those who pay."""
    payments = record(given, "payments", instance.agents)
    return _amounts([payments[name] for name in instance.agents], "payments")


def _amounts(given: list[Json], step: str) -> tuple[Fraction, ...]:
    """They are read as a row of values is, which limits their common denominator."""
    whole, _, unit = in_units(given, step)
    return tuple(amount * unit for amount in whole)


def payment_breaches(
    instance: Instance, money: Money, bundles: Sequence[Sequence[int]], payments: Sequence[Fraction]
) -> Iterator[Rejected]:
    if sum(payments) != 0:
        yield Rejected("payments", "sum", 0, sum(payments))
    for (name, agent), budget in zip(instance.agents.items(), money.budgets, strict=True):
        cash = sum(instance.rows[agent][good] for good in bundles[agent] if good in money.cash)
        if budget is not None and (paid := -payments[agent] - cash * instance.units[agent]) > budget:
            yield Rejected(f"payment of {name!r}", "budget", f"at most {budget}", paid)
