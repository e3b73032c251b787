"""Claims about envy, which compares value per entitlement."""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate, pairwise

from .instance import Instance
from .market import Buyer, Market, open_values
from .outcomes import Budget, Rejected, compare
from .prices import STEP_WORK, check_cost, payer
from .rules import NO_GOODS, Rules

Bundles = Sequence[Sequence[int]]


def check_ef1(instance: Instance, rules: Rules, market: Market, bundles: Bundles, budget: Budget) -> None:
    """Nobody envies another, once the other's best good is gone, or her own dearest chore.

    `bundles` obey the rules, and hold only what counts. So they hold no clash, and unless a quota caps her
    bundles, the best part that is permitted for her is her best open goods, up to her load.
    """
    names, goods = list(instance.agents), [good for bundle in bundles for good in bundle]
    spans, weights = list(pairwise(accumulate(map(len, bundles), initial=0))), rules.weights
    for agent, (buyer, bundle) in enumerate(zip(market.buyers, bundles, strict=True)):
        budget.spend(2 * len(goods) + 4 * len(spans), "properties")
        values = list(map((buyer.values if rules.chores else open_values(buyer)).__getitem__, goods))
        hers = [buyer.values[good] for good in bundle]
        own = sum(hers) - min([0, *hers])
        for other, (start, end) in enumerate(spans):
            due = own * weights[other] // weights[agent]  # the most that the other's bundle may be worth
            if (rest := sum(values[start:end])) > due and not rules.chores:
                rest = sum(sorted(values[start:end], reverse=True)[1 : 1 + buyer.most])
            if rest > due and not (
                buyer.caps and not rules.chores and _capped(buyer, bundles[other], due, budget)
            ):
                compare(f"envy of {names[agent]!r} for {names[other]!r}, in units", "EF1", due, ">=", rest)


def _capped(buyer: Buyer, bundle: Sequence[int], due: int, budget: Budget) -> bool:
    """Whether, with some good of the bundle gone, her caps allow no part that is worth more than `due`."""
    goods, pay = [good for good in bundle if good not in buyer.closed], payer([due], "properties", budget)
    goods.sort(key=buyer.values.__getitem__, reverse=True)
    pay(len(goods) * len(buyer.caps))
    caps = tuple((dict(enumerate(sizes.get(g, 0) for g in goods)), room) for sizes, room in buyer.caps)
    viewer = Buyer(1, [buyer.values[good] for good in goods], due + 1, 0, buyer.most, NO_GOODS, caps)
    free, market = [0] * len(goods), Market((), (0,) * len(goods), (1,) * len(goods), {})
    for gone in range(len(goods)):
        try:  # when all is free, "every bundle that will do costs 1" says that none will do
            check_cost(market, replace(viewer, closed=frozenset([gone])), free, 1, Fraction(0), "", pay)
        except Rejected:
            continue
        return True
    return False


def check_no_envy(
    instance: Instance, rules: Rules, bundles: Bundles, amounts: Sequence[Fraction], budget: Budget
) -> None:
    """Nobody envies another's bundle together with her amount of money, whatever the other rules."""
    names, held = list(instance.agents), sum(map(len, bundles))
    common = math.lcm(*(amount.denominator for amount in amounts))
    for agent, (row, unit) in enumerate(zip(instance.rows, instance.units, strict=True)):
        payer([common, *unit.as_integer_ratio()], "properties", budget)(held + STEP_WORK * len(bundles))
        seen = [
            (rules.sign * sum(row[good] for good in bundle) * unit + amount) / weight
            for bundle, amount, weight in zip(bundles, amounts, rules.weights, strict=True)
        ]
        best = seen.index(max(seen))
        compare(f"envy of {names[agent]!r} for {names[best]!r}", "no envy", seen[agent], ">=", seen[best])
