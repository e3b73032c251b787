"""A proof by prices that no split beats an agent's share, in words."""

import math
from collections.abc import Sequence
from itertools import groupby
from operator import mul

from certify.checker.market import Market, own_split
from certify.checker.prices import takings
from certify.report import quotas
from certify.report.scope import FEW_AGENTS, Json, Scope
from certify.report.wording import count, listing


def by_prices(scope: Scope, agent: int, steps: Json) -> list[str]:
    checked, words, weights = scope.checked, scope.words, scope.rules.weights
    bound, unit = words.proved(checked.lowers[agent], checked.uppers[agent]), checked.instance.units[agent]
    needs = [math.floor(words.sign * bound / unit * weights[a] / weights[agent]) + 1 for a, _ in scope.parts]
    parts = [(many, need) for (_, many), need in zip(scope.parts, needs, strict=True)]
    split = own_split(scope.market, scope.rules, agent, parts)
    target = _for_each(scope, [scope.number(abs(need) * unit) for need in needs])
    bundles = "the bundles" if scope.entitlements else "every bundle"
    opening = f"{bundles} would have to {words.be_worth} {words.at_least} {target}"
    if target == scope.number(bound) and not scope.entitlements:  # once they are rounded
        opening = f"every bundle would have to {words.be_worth} {scope.number(unit)} {words.more}"
    plainly = _by_count(scope, agent, split) if scope.rules.chores or scope.entitlements else None
    return [
        f"{grid(scope, agent)}, so to beat {scope.number(bound)} {opening}.",
        *(
            plainly
            or (_by_cases(scope, steps) if len(steps) > 1 else _one_step(scope, agent, split, steps[0]))
        ),
    ]


def grid(scope: Scope, agent: int) -> str:
    unit = scope.checked.instance.units[agent]
    return f"Each of their {scope.words.value}s is " + (
        "a whole number" if unit == 1 else f"a multiple of {scope.number(unit)}"
    )


def most_goods(scope: Scope) -> int:
    return scope.most(30 if len(scope.agents) <= FEW_AGENTS else 4)


def amounts_on(scope: Scope, amounts: list[tuple[int, int]]) -> str:
    """Goods with a number each. Pieces of one good that have the same number are told once."""
    wholes = scope.names.wholes
    runs = [list(run) for _, run in groupby(amounts, lambda pair: (wholes.get(pair[0]) or pair[0], pair[1]))]

    def word(run: list[tuple[int, int]]) -> str:
        goods = f"{'each piece in ' * (len(run) > 1)}{scope.names.part([good for good, _ in run])}"
        return f"{scope.number(run[0][1])} on {goods}"

    return listing(runs, most_goods(scope), word)


def _for_each(scope: Scope, numbers: Sequence[str]) -> str:
    """A number for each distinct entitlement."""
    if not scope.entitlements:
        return numbers[0]
    pairs = zip(numbers, scope.parts, strict=True)
    return listing([f"{one} (for {scope.entitlements[a]})" for one, (a, _) in pairs], scope.most(FEW_AGENTS))


def _by_count(scope: Scope, agent: int, split: Market) -> list[str] | None:
    """A reason that needs no prices, where there is one: the sum of all, or a single chore."""
    words, unit, values = scope.words, scope.checked.instance.units[agent], split.buyers[0].values
    copies = [max(0, most) for most in split.most]
    needed, total = sum(buyer.count * buyer.need for buyer in split.buyers), sum(map(mul, values, copies))
    if needed > total:
        return [
            f"For {count(len(scope.agent_names), 'bundle')} that comes to {words.at_least} "
            f"{scope.number(abs(needed) * unit)}, "
            f"but all the {words.good}s together come to {scope.number(abs(total) * unit)}."
        ]
    dearest = min((good for good, left in enumerate(copies) if left), key=values.__getitem__)
    if scope.rules.chores and values[dearest] < min(buyer.need for buyer in split.buyers):
        return [f"But {scope.good(dearest)} alone costs {scope.number(-values[dearest] * unit)}."]
    return None


def _by_cases(scope: Scope, steps: Json) -> list[str]:
    goods = scope.good_list(sorted({step["good"] - 1 for step in steps if "good" in step}), most_goods(scope))
    argument = "prices on the goods, at which such bundles would together cost more than all the copies do"
    if scope.rules.chores:
        argument = "tokens on the chores, of which such bundles could not carry all"
    return [
        f"The proof goes through {count(len(steps) // 2 + 1, 'case')}, by which bundles hold {goods}. "
        f"In each it puts {argument}."
    ]


def _one_step(scope: Scope, agent: int, split: Market, step: Json) -> list[str]:
    """The prices of chores are told as tokens, with the sign turned, since "cost" has a meaning already."""
    words, prices, tolls = scope.words, step["prices"], step.get("tolls", [0] * len(split.tallies))
    if not any(prices) and not any(tolls):
        which = " for one of the entitlements" * bool(scope.entitlements)
        return [f"The checker confirmed that{which} no {scope.bundle_noun} is worth that much."]
    row = scope.checked.instance.rows[agent]
    ranking = sorted(range(len(row)), key=row.__getitem__, reverse=True)
    priced = [(good, words.sign * prices[good]) for good in ranking if prices[good]]
    listed = amounts_on(scope, priced)
    each = _for_each(scope, [scope.number(words.sign * cost) for cost in step["costs"]])
    spent = scope.number(words.sign * sum(map(mul, step["costs"], (buyer.count for buyer in split.buyers))))
    total = scope.number(words.sign * takings(split, prices, tolls))
    bundles, others = count(len(scope.agent_names), "bundle"), len(priced) < len(prices)
    if scope.rules.chores:
        return [
            f"To see that this is impossible, put tokens on each copy of a chore: {listed}"
            f"{'; none on the others' * others}.",
            f"The checker confirmed that the tokens in any such bundle come to at most {each}.",
            f"For {bundles} that is at most {spent}, but all the chores together carry {total}.",
        ]
    charges = [f"a price on each copy of a good: {listed}{'; the others are free' * others}"] * bool(priced)
    charges += [
        f"a toll of {scope.number(toll * cap.per)} on each unit of the quota {quotas.name(cap)}"
        for toll, cap in zip(tolls, quotas.caps(scope.rules, agent), strict=True)
        if toll
    ]
    return [
        f"To see that this is impossible, put {'. Also put '.join(charges)}.",
        f"The checker confirmed that any such {scope.bundle_noun} costs at least {each}.",
        f"For {bundles} that takes {spent}, but all the copies"
        f"{' and all that the quotas allow' * any(tolls)} together cost at most {total}.",
    ]
