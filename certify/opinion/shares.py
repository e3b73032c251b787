"""The query about one agent's maximin share: has she a split that shows her to be wronged?"""

import math
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

from certify.opinion.division import Division, Rules
from certify.opinion.obedience import permitted
from certify.opinion.smtlib import put, quoted, script, total


def share_query(division: Division, agent: int, alpha: Fraction | None) -> str:
    """Has this agent a split in which every bundle is worth more than her value / alpha, or costs less?

    With entitlements, that bar is scaled for each bundle by its owner's entitlement over hers.
    `None` stands for every alpha at once, which holds just if her share is zero.
    """
    row = counted_values(division, agent)
    scale = math.lcm(*(value.denominator for value in row))
    ranked = valued_goods(row)
    lines = [
        "; her positive values, scaled to whole numbers",
        *(f"(define-fun value{g} () Int {row[g] * scale}) ; {quoted(division.goods[g])}" for g in ranked),
        f"(define-fun own () Int {total(f'value{good}' for good in division.bundles[agent] if row[good])})",
    ]
    if division.rules and division.chores:
        lines += _cheaper_split(division.rules, division.weights, agent, alpha, ranked)
    else:
        lines += _better_split(division.rules, division.weights, agent, alpha, ranked)
    bound = "a cost of at most" if division.chores else "at least"
    claim = "a maximin share of zero" if alpha is None else f"{bound} {alpha} of her maximin share"
    return script(f"{quoted(division.agents[agent])} has {claim}", "ALL", lines)


def _better_split(
    rules: Rules | None, weights: Sequence[int], agent: int, alpha: Fraction | None, ranked: list[int]
) -> list[str]:
    lines = [
        "; needW is the least whole number above her own value / alpha, scaled to an entitlement of W",
        "; a good that meets a need alone counts for just the need",
    ]
    for w in dict.fromkeys(weights):
        bar = (
            f"(div (* {alpha.denominator} {w} own) (* {alpha.numerator} {weights[agent]}))" if alpha else "0"
        )
        lines.append(f"(define-fun need{w} () Int (+ 1 {bar}))")
        lines += [
            f"(define-fun worth{g}_{w} () Int (ite (< value{g} need{w}) value{g} need{w}))" for g in ranked
        ]
    if rules:
        lines += [*_permitted_bundles(rules, agent), *_in_order(rules, weights, ranked)]
    else:
        lines += _partition(ranked, len(weights))
    for bundle, w in enumerate(weights):
        worth = total(f"(* worth{g}_{w} {put(g, bundle)})" for g in (ranked if rules else ranked[bundle:]))
        lines.append(f"(assert (>= {worth} need{w}))")
    return lines


def _cheaper_split(
    rules: Rules, weights: Sequence[int], agent: int, alpha: Fraction | None, ranked: list[int]
) -> list[str]:
    bundles = range(len(weights))
    lines = ["; putG_B is 1 if chore G lies in bundle B; all copies are done, and no other rule binds"]
    for chore, (_, copies) in enumerate(rules.copies):
        lines += _places([put(chore, bundle) for bundle in bundles], copies)
    lines += _in_order(rules, weights, ranked)
    costs = [total(f"(* value{g} {put(g, bundle)})" for g in ranked) for bundle in bundles]
    if alpha is None:
        return [*lines, "; her share is above zero just if any bundle is", f"(assert (> {total(costs)} 0))"]
    if alpha == 0:
        return [*lines, "(assert (> own 0))"]
    lines.append("; each bundle is within the greatest whole number below her own cost / alpha, scaled")
    for cost, w in zip(costs, weights, strict=True):
        room = f"(div (- (* {alpha.denominator} {w} own) 1) (* {alpha.numerator} {weights[agent]}))"
        lines.append(f"(assert (<= {cost} {room}))")
    return lines


def _partition(ranked: Sequence[int], count: int) -> list[str]:
    lines = [
        "; the sum of the bundles' constraints below, which often settles the matter",
        f"(assert (>= {total(f'worth{good}_1' for good in ranked)} (* {count} need1)))",
        "; putG_B is 1 if good G lies in bundle B; bundles are numbered in the order of their best goods",
    ]
    for rank, good in enumerate(ranked):
        lines += _places([put(good, bundle) for bundle in range(min(rank + 1, count))], 1)
    return lines


def _places(places: Sequence[str], copies: int) -> list[str]:
    """Unknowns of 0 or 1, so many of which are 1."""
    lines = [f"(declare-const {place} Int) (assert (<= 0 {place} 1))" for place in places]
    return [*lines, f"(assert (= {total(places)} {copies}))"]


def _permitted_bundles(rules: Rules, agent: int) -> list[str]:
    bundles, goods = range(len(rules.loads)), range(len(rules.copies))
    promises = Counter(good for own in rules.promised for good in own)
    lines = ["; putG_B is 1 if good G lies in bundle B; her promised goods lie in all, and are worth nothing"]
    lines += [f"(declare-const {put(good, bundle)} Int)" for good in goods for bundle in bundles]
    lines += [f"(assert {term})" for bundle in bundles for term in permitted(rules, agent, bundle)]
    for good in goods:
        if good not in rules.promised[agent]:
            used = total([str(promises[good]), *(put(good, bundle) for bundle in bundles)])
            lines.append(f"(assert (<= {used} {rules.copies[good][1]}))")
    return lines


def _in_order(rules: Rules, weights: Sequence[int], ranked: Sequence[int]) -> list[str]:
    """Break the symmetry between bundles: the best k copies then lie in the first k of each entitlement."""
    lines, copies = ["; bundles of one entitlement are numbered in the order of their best goods"], 0
    earlier = [weights[:bundle].count(weight) for bundle, weight in enumerate(weights)]
    for good in ranked:
        copies += rules.copies[good][1]
        lines += [f"(assert (= {put(good, b)} 0))" for b, before in enumerate(earlier) if before >= copies]
    return lines


def shows_violation(
    division: Division, agent: int, alpha: Fraction | None, split: Sequence[Sequence[int]]
) -> bool:
    """Whether the split answers `share_query`, by the values as given."""
    row, weights = counted_values(division, agent), division.weights
    own = sum(row[good] for good in division.bundles[agent])
    scaled = [
        sum(row[good] for good in part) * Fraction(weights[agent], weight)
        for part, weight in zip(split, weights, strict=True)
    ]
    if division.chores:
        return max(scaled) > 0 if alpha is None else own > alpha * max(scaled)
    return min(scaled) > 0 if alpha is None else own < alpha * min(scaled)


def counted_values(division: Division, agent: int) -> Sequence[int | Fraction]:
    """Her values, with 0 for the goods that are promised to her. Promised chores count."""
    row = division.values[agent]
    if division.rules is None or division.chores:
        return row
    return [0 if good in division.rules.promised[agent] else value for good, value in enumerate(row)]


def valued_goods(row: Sequence[int | Fraction]) -> list[int]:
    """The goods of positive value, best first."""
    return sorted((good for good, value in enumerate(row) if value), key=lambda good: -row[good])
