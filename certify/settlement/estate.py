"""An instance with payments, in one unit of money for everyone."""

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from certify.model.errors import InputError
from certify.model.instance import Bundles, Instance, integer_matrix
from certify.model.problem import Flags
from certify.model.text import printable, show

MOST_AGENTS = 1_000
"""Envy-free payments take time in proportion to the cube of their number."""


class Estate:
    """Amounts are whole numbers of `unit`, and chores are goods of negative value.

    Cash is worth 0 in `values`, and lies in the `pool` with the advances. An agent's *money* is her part of
    that pool: her advance, her payment and the cash that she holds. Her *level* is the value of her goods and
    money over her `claim`, which is her share times a factor that is the same for all.
    """

    def __init__(self, instance: Instance) -> None:
        """Raises InputError for an estate that cannot be settled, whatever the allocation."""
        rules = instance.rules
        if rules is None or rules.money is None:
            raise InputError("a settlement needs --payments")
        self.instance, self.rules, terms = instance, rules, rules.money
        self.count, self.weights = len(instance.agents), rules.weights
        amounts = [*instance.units, *terms.received, *filter(None, terms.budgets)]
        self.unit = Fraction(1, math.lcm(*(amount.denominator for amount in amounts)))
        factors = [rules.sign * int(unit / self.unit) for unit in instance.units]
        table = instance.values.astype(object) * np.array(factors, dtype=object)[:, None]
        copies = np.array([most for _, most in rules.copies], dtype=object)

        self.received = [int(advance / self.unit) for advance in terms.received]
        self.floors = [
            None if budget is None else advance - int(budget / self.unit)
            for budget, advance in zip(terms.budgets, self.received, strict=True)
        ]
        """The least money that each agent's budget allows."""
        self.cash: dict[int, int] = {good: table[0, good] for good in sorted(terms.cash)}
        self.pool = sum(self.received) + sum(amount * copies[good] for good, amount in self.cash.items())
        wholes = [rules.sign * (total + sum(self.received)) for total in (table * copies).sum(axis=1)]
        self.claims: list[int] = [weight * whole for weight, whole in zip(self.weights, wholes, strict=True)]
        self._require_sense(wholes)
        table[:, list(self.cash)] = 0
        self.values = integer_matrix(table.tolist())

    def level_at(self, ratio: Fraction) -> Fraction:
        return self.rules.sign * ratio / sum(self.weights)

    def held(self, bundles: Sequence[Sequence[int]]) -> Flags:
        has = np.zeros(self.values.shape, dtype=bool)
        for row, goods in zip(has, bundles, strict=True):
            row[list(goods)] = True
        return has

    def money(self, bundles: Bundles, payments: Sequence[Fraction]) -> list[Fraction]:
        pairs = zip(payments, self._before_payments(bundles), strict=True)
        return [payment / self.unit + before for payment, before in pairs]

    def payments(self, bundles: Bundles, money: Sequence[Fraction]) -> list[Fraction]:
        pairs = zip(money, self._before_payments(bundles), strict=True)
        return [(after - before) * self.unit for after, before in pairs]

    def _before_payments(self, bundles: Bundles) -> list[int]:
        pairs = zip(bundles, self.received, strict=True)
        return [advance + sum(self.cash.get(good, 0) for good in goods) for goods, advance in pairs]

    def _require_sense(self, wholes: list[int]) -> None:
        instance = self.instance
        if self.count > MOST_AGENTS:
            raise InputError(f"--payments takes at most {MOST_AGENTS:,} agents, and there are {self.count:,}")
        if (least := min(wholes)) <= 0:
            name, amount = instance.agents[wholes.index(least)], show(least * self.unit)
            what = "the chores together cost" if self.rules.chores else "the estate is worth"
            advice = (
                ". If the values for rooms add up to the rent, leave out the line for the rent"
                if min(self.cash.values(), default=0) < 0
                else ""
            )
            raise InputError(
                f"{what} {amount} to {printable(name)!r}, which is nothing or less, so there is no share "
                f"to measure a settlement by{advice}"
            )
        if None not in self.floors and (gap := sum(filter(None, self.floors)) - self.pool) > 0:
            raise InputError(f"the budgets together fall {show(gap * self.unit)} short of what is to be paid")


def bundles_of(has: Flags) -> Bundles:
    return tuple(tuple(np.flatnonzero(row).tolist()) for row in has)
