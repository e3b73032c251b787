"""What given payments achieve, and the exact ones that amounts rounded to cents may stand for."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from certify.model.instance import Bundles
from certify.model.ledger import CENT
from certify.settlement.choices import choices_in
from certify.settlement.estate import Estate
from certify.settlement.payments import Holding, between


class Judged(NamedTuple):
    lawful: bool
    """Whether the goods obey the rules, and the payments keep the budgets and add up to zero."""
    ratio: Fraction
    worst_off: int
    envy_free: bool


def judge(estate: Estate, bundles: Bundles, payments: Sequence[Fraction]) -> Judged:
    holding, money = Holding(estate, estate.held(bundles)), estate.money(bundles, payments)
    lawful = (
        holding.has.sum() == sum(map(len, bundles))
        and choices_in(estate).obeyed_by(holding.has)
        and not sum(payments)
        and all(floor is None or floor <= amount for floor, amount in zip(estate.floors, money, strict=True))
    )
    levels = [
        (own + amount) / claim for own, amount, claim in zip(holding.own, money, estate.claims, strict=True)
    ]
    ratio, worst_off = min(levels) / estate.level_at(Fraction(1)), levels.index(min(levels))
    return Judged(bool(lawful), ratio, worst_off, between(holding, money, money, envy_free=True) is not None)


def unrounded(estate: Estate, bundles: Bundles, given: Sequence[Fraction], alpha: Fraction) -> list[Fraction]:
    """Payments less than a cent from those `given` that add up to zero and keep the budgets, if any do.

    If they can, they also reach `alpha`, and then are envy-free. The `given` stay as they are if they do as
    well, or show no sign of rounding: they are all whole, or some are no decimals. Amounts in whole cents are
    what is paid, so if those do not add up or pass a budget, nothing excuses it.
    """
    denominators = {amount.denominator for amount in given}
    if denominators == {1} or any(10 ** one.bit_length() % one for one in denominators):
        return list(given)
    if not any(amount % CENT for amount in given) and not judge(estate, bundles, given).lawful:
        return list(given)
    holding, level = Holding(estate, estate.held(bundles)), estate.level_at(alpha)
    money = estate.money(bundles, given)
    needs = [level * claim - own for claim, own in zip(estate.claims, holding.own, strict=True)]
    for reaching, envy_free in ((True, True), (True, False), (False, True), (False, False)):
        for leeway in (0, CENT * (estate.count - 1) / estate.count / estate.unit):
            lows = [
                max(
                    Fraction(low)
                    for low in (amount - leeway, floor, need if reaching else None)
                    if low is not None
                )
                for amount, floor, need in zip(money, estate.floors, needs, strict=True)
            ]
            if found := between(holding, lows, [amount + leeway for amount in money], envy_free=envy_free):
                return estate.payments(bundles, found)
    return list(given)
