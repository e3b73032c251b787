"""The queries about a settlement in money. They have no unknowns: z3 does the arithmetic."""

from fractions import Fraction

from certify.opinion.division import Division, Money, Rules
from certify.opinion.smtlib import joined, quoted, real, script, total


def payment_rules(division: Division, money: Money) -> list[str]:
    """The payments add up to zero, and nobody pays more than her budget and the cash that she holds."""
    terms = [f"(= {total(map(real, money.payments))} 0.0)"]
    for agent, budget in enumerate(money.budgets):
        if budget is not None:
            cash = (real(division.values[agent][g]) for g in division.bundles[agent] if g in money.cash)
            terms.append(f"(<= (- {real(money.payments[agent])}) {total([real(budget), *cash])})")
    return terms


def part_query(division: Division, rules: Rules, money: Money, agent: int, alpha: Fraction | None) -> str:
    """Has this agent less than alpha times her entitlement's part of the whole?

    Costs are negated, so the one question serves chores too. `None` asks whether her share is other than
    zero, or she ends below it.
    """
    copies = (f"(* {real(most)} value{good})" for good, (_, most) in enumerate(rules.copies))
    whole = total([*copies, *map(real, money.advances)])
    part = f"(/ {real(division.weights[agent])} {total(map(real, division.weights))})"
    own = _position(division, money, agent)
    if alpha is None:
        claim, fault = "a share of zero, and no less", f"(or (distinct share 0.0) (< {own} 0.0))"
    else:
        claim = f"{'a cost of at most' if division.chores else 'at least'} {alpha} of her share"
        fault = f"(< {own} (* {real(alpha)} share))"
    lines = [*_values(division, agent), f"(define-fun share () Real (* {part} {whole}))", f"(assert {fault})"]
    return script(f"{quoted(division.agents[agent])} has {claim}", "ALL", lines)


def envy_query(division: Division, money: Money, agent: int) -> str:
    """Does this agent prefer another's goods and money to her own, for each unit of entitlement?"""
    lines = _values(division, agent)
    for other, weight in enumerate(division.weights):
        lines.append(
            f"(define-fun seen{other} () Real (/ {_position(division, money, other)} {real(weight)}))"
        )
    envies = (f"(< seen{agent} seen{other})" for other in range(len(division.agents)))
    lines.append(f"(assert {joined('or', envies, 'false')})")
    return script(f"{quoted(division.agents[agent])} envies nobody", "ALL", lines)


def _values(division: Division, agent: int) -> list[str]:
    return [
        f"(define-fun value{good} () Real {real(-value if division.chores else value)}) ; {quoted(name)}"
        for good, (name, value) in enumerate(zip(division.goods, division.values[agent], strict=True))
    ]


def _position(division: Division, money: Money, holder: int) -> str:
    """The holder's goods, as the query's agent values them, with the holder's payment and advance."""
    goods = (f"value{good}" for good in division.bundles[holder])
    return total([*goods, real(money.payments[holder]), real(money.advances[holder])])
