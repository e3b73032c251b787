"""Entitlements, money and quotas in the form that certificates have: whole numbers, and nothing idle."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from certify.checker import limits
from certify.checker.money import Money
from certify.checker.quotas import Quota
from certify.checker.rules import Rules
from certify.formats.cells.marks import Mask
from certify.formats.cells.values import Values
from certify.formats.doubts import Answer, Doubt
from certify.formats.options import ReadOptions
from certify.formats.reading import Reading
from certify.formats.statements import Amount, Limit
from certify.formats.words import listed, quoted
from certify.model.errors import InputError
from certify.model.exact import Number

Amounts = Mapping[int, Amount]
"""By the agent's position."""
_SMALL_CLAIM = 10
"""Beside a larger entitlement, such as 60, the 1 of an agent who is not named is probably an oversight."""


def entitlements(given: Amounts, agents: Sequence[str], reading: Reading) -> tuple[int, ...]:
    """In lowest terms, and none if all are equal."""
    numbers = [given[at].number if at in given else 1 for at in range(len(agents))]
    source = next((amount.source for amount in given.values()), "")
    if given and (missing := [name for at, name in enumerate(agents) if at not in given]):
        cause = f"{source} gives no entitlement for {listed(missing)}"
        if any(number.denominator > 1 for number in numbers):
            raise InputError(f"{cause}; name everyone, as 1 is only taken beside whole numbers")
        oversight = max(numbers) > _SMALL_CLAIM or not source.startswith("--")
        (reading.doubt if oversight else reading.notice)(f"{cause}, so 1 is taken")
    common = _denominator(numbers, limits.ENTITLEMENT**2, source)
    whole = [int(number * common) for number in numbers]
    divisor = math.gcd(*whole)
    if max(whole) > limits.ENTITLEMENT * divisor:
        raise InputError(f"{source}: the entitlements have too many digits")
    return tuple(number // divisor for number in whole) if max(whole) > divisor else ()


def money(
    budgets: Amounts, received: Amounts, cash: Iterable[int], values: Values, reading: Reading
) -> Money | None:
    """The terms for payments. Without payments, a budget or an advance is asked about."""
    if not reading.options.payments:
        for source in dict.fromkeys(amount.source for amount in (*budgets.values(), *received.values())):
            cause, lines = f"{source} only counts in a settlement in money", reading.lines.values()
            answers = [Answer("payments", True, "makes one")]
            if line := next((line.handle for line in lines if source.endswith(quoted(line.handle))), ""):
                answers += [Answer("ignore", line, "goes on without it")]
                answers += [Answer("keep", line, "has it read as a good")]
            (reading.unmet if line else reading.questions).append(Doubt(cause, tuple(answers), line))
        return None
    for good in (cash := frozenset(cash)):
        name = quoted(str((values.frame.columns or ())[good]))
        if reading.options.chores:
            raise InputError(f"{name} cannot be divisible: with --payments, each chore is done whole")
        if len(set(values.matrix[:, good].tolist())) > 1:
            raise InputError(
                f"{name} is divisible, which with --payments means that it is money, but the agents value it "
                "differently; give it one value, or let one of them keep it and pay the others"
            )
    agents = range(len(values.matrix))
    advances = [Fraction(received[at].number if at in received else 0) for at in agents]
    _denominator(advances, limits.VALUE_BOUND, "the advances")
    most = (Fraction(budgets[at].number) if at in budgets else None for at in agents)
    return Money(tuple(most), tuple(advances), cash)


def without_cash_in_loads(rules: Rules) -> Rules:
    """Whoever holds the cash only passes it on, so loads become quotas on the other goods."""
    if not (rules.money and rules.money.cash):
        return rules
    size, alike = len(rules.copies), dict[tuple[int, int], list[int]]()
    sizes = {good: 1 for good in range(size) if good not in rules.money.cash}
    for agent, (least, most) in enumerate(rules.loads):
        if least or most < len(sizes):
            alike.setdefault((least, most), []).append(agent)
    quotas = (Quota("load", "agent", tuple(agents), sizes, *span) for span, agents in alike.items())
    return replace(rules, loads=((0, size),) * len(rules.loads), quotas=(*rules.quotas, *quotas))


def whole_quota(limit: Limit, agents: Sequence[int], sizes: Mapping[int, Number]) -> Quota:
    """With its numbers over their common denominator, and a most that cannot bind if none is stated."""
    least, most = limit.bounds[0] or 0, limit.bounds[1]
    most = (
        max(least, sum(sizes.values()) * (1 if limit.each == "agent" else len(agents)))
        if most is None
        else most
    )
    per = _denominator([least, most, *sizes.values()], limits.SIZE, limit.source)
    if max(most, 0, *sizes.values()) * per > limits.SIZE:
        raise InputError(f"{limit.source}: the sizes and limits have too many digits")
    whole = {good: int(size * per) for good, size in sorted(sizes.items()) if size}
    name = limit.name[: limits.NAME_LENGTH].encode(errors="replace").decode()
    return Quota(name, limit.each, tuple(agents), whole, int(least * per), int(most * per), per)


def reach(quota: Quota, rules: Rules) -> int:
    """No tally can pass this, given the loads and the copies."""
    if quota.each == "agent":
        load = max((rules.loads[agent][1] for agent in quota.agents), default=0)
        return sum(sorted(quota.sizes.values(), reverse=True)[:load])
    totals = [size * min(rules.copies[good][1], len(quota.agents)) for good, size in quota.sizes.items()]
    return max(totals, default=0) if quota.each else sum(totals)


def binds(quota: Quota, rules: Rules) -> bool:
    return any(quota.tallies()) and (quota.least > 0 or quota.most < reach(quota, rules))


def filled(values: Values, forbidden: Iterable[tuple[int, int]], reading: Reading) -> Values:
    """An empty or forbidden cell costs as much as its agent's dearest chore, or as its debt does to others.

    At 0 it would shrink her share of the chores, or have her take the debt for nothing.
    """
    matrix, chores = values.matrix, bool(reading.options.chores)
    gaps = np.zeros(matrix.shape, dtype=np.bool_)
    for mask in (values.empty, values.forbidden):
        gaps |= False if mask is None else mask
    for pair in forbidden:
        gaps[pair] = True
    gaps &= chores or (matrix == 0) & (matrix.min(axis=0) < 0)
    if values.exact or not gaps.any():
        return values

    def place(cells: Mask) -> str:
        row, column = divmod(int(cells.argmax()), cells.shape[1])
        return replace(values.frame, locate=lambda *_: "").describe(row, column, ReadOptions())

    fill = matrix.max(axis=1, keepdims=True) if chores else matrix.min(axis=0)
    if not chores and (unclear := gaps & ((matrix != fill) & ~gaps).any(axis=0)).any():
        raise InputError(
            f"{place(unclear)}: this debt has no amount, and the others' amounts differ; give one"
        )
    means = "costs its agent as much as their dearest chore" if chores else "of a debt has the others' amount"
    reading.notice(
        f"an empty or forbidden cell {means} ({int(gaps.sum()):,} in all, the first for {place(gaps)})"
    )
    return replace(values, matrix=np.where(gaps, fill, matrix))


def _denominator(numbers: Iterable[Number], bound: int, source: str) -> int:
    common = 1
    for number in numbers:
        if (common := math.lcm(common, number.denominator)) >= bound:
            raise InputError(f"{source}: the common denominator of the numbers has too many digits")
    return common
