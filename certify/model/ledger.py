"""A settlement as it is carried out: in cents, with the cash shared out, and in few transfers."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from certify.checker import Checked

CENT = Fraction(1, 100)


class Transfer(NamedTuple):
    payer: int
    payee: int
    amount: Fraction


class Ledger:
    """A certificate has one agent hold the cash whole and pay it out. People see each one's part of it."""

    def __init__(self, checked: Checked) -> None:
        instance, money = checked.instance, checked.terms.money
        self.cash_goods = sorted(money.cash) if money else []
        self.goods = [[good for good in own if good not in self.cash_goods] for own in checked.bundles]
        held = [
            sum(row[good] for good in own if good in self.cash_goods) * unit
            for row, unit, own in zip(instance.rows, instance.units, checked.bundles, strict=True)
        ]
        self.exact = [cash + payment for cash, payment in zip(held, checked.payments, strict=True)]
        """Each agent's cash and payment together, before rounding."""
        amounts = in_cents(self.exact)
        self.cash = _parts(to_cent(sum(held, Fraction(0))), amounts)
        """Each agent's part of the cash; below 0 if that is a bill, such as rent."""
        self.payments = [amount - part for amount, part in zip(amounts, self.cash, strict=True)]
        """What each then receives from the others; below 0 for those who pay."""
        self.transfers = [] if sum(self.payments) else _transfers(self.payments)


def to_cent(amount: Fraction) -> Fraction:
    return round(amount / CENT) * CENT


def money(amount: Fraction, *, cents: bool = False) -> str:
    """To the nearest cent. Those of a whole amount are shown only with `cents`.

    >>> money(Fraction(-2469, 2)), money(Fraction(70)), money(Fraction(70), cents=True)
    ('-1,234.50', '70', '70.00')
    """
    whole, part = divmod(abs(rounded := round(amount / CENT)), 100)
    return f"{'-' * (rounded < 0)}{whole:,}" + f".{part:02}" * (cents or part > 0)


def in_cents(amounts: Sequence[Fraction]) -> list[Fraction]:
    """Each amount rounded up or down, so that the sum stays (the method of largest remainders).

    >>> [float(amount) for amount in in_cents([Fraction(-2, 3), Fraction(1, 3), Fraction(1, 3)])]
    [-0.66, 0.33, 0.33]
    """
    cents = [math.floor(amount / CENT) for amount in amounts]
    left = round(sum(amounts) / CENT) - sum(cents)
    for place in sorted(range(len(cents)), key=lambda place: -(amounts[place] % CENT))[:left]:
        cents[place] += 1
    return [whole * CENT for whole in cents]


def _parts(cash: Fraction, amounts: Sequence[Fraction]) -> list[Fraction]:
    """Cash meets the smallest claims in full, which spares transfers, and the others in proportion.

    A bill does the same with what is owed.
    """
    sign, left, parts = -1 if cash < 0 else 1, abs(cash), [Fraction(0)] * len(amounts)
    claims = {agent: sign * amount for agent, amount in enumerate(amounts) if sign * amount > 0}
    for agent in sorted(claims, key=claims.__getitem__):
        if claims[agent] <= left:
            parts[agent] = amounts[agent]
            left -= claims.pop(agent)
    total = sum(claims.values())
    for agent, part in zip(
        claims, in_cents([left * claim / total for claim in claims.values()]), strict=True
    ):
        parts[agent] = sign * part
    return parts


def _transfers(payments: Sequence[Fraction]) -> list[Transfer]:
    """Each transfer settles one agent, or two who match. So there are fewer transfers than agents."""
    owing = {agent: -amount for agent, amount in enumerate(payments) if amount < 0}
    owed = {agent: amount for agent, amount in enumerate(payments) if amount > 0}
    found = []
    while owing:
        due = {amount: agent for agent, amount in reversed(owed.items())}
        payer = max(owing, key=lambda agent: (owing[agent] in due, owing[agent]))
        payee = due.get(owing[payer], due[max(due)])
        found.append(Transfer(payer, payee, amount := min(owing[payer], owed[payee])))
        for side, agent in ((owing, payer), (owed, payee)):
            side[agent] -= amount
            if not side[agent]:
                del side[agent]
    return sorted(found)
