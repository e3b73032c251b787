"""What a guarantee may add: that no allocation has a better ratio than some limit."""

import math
from collections.abc import Sequence
from fractions import Fraction

from .fields import Json, number, record
from .instance import Instance
from .market import Market, after_promises, with_needs
from .outcomes import Budget, compare, require
from .prices import check_unmet
from .rules import Rules, no_rules


def needs_to_beat(ratio: Fraction, bounds: Sequence[Fraction | int]) -> list[int]:
    """The least whole values above `ratio` times these bounds. Where a bound is 0, the need is 0."""
    return [math.floor(ratio * bound) + 1 if bound > 0 else 0 for bound in bounds]


def check_limit(
    instance: Instance,
    rules: Rules | None,
    bounds: tuple[list[Fraction], list[Fraction]],
    given: Json,
    budget: Budget,
) -> Fraction:
    """An allocation with a better true ratio would meet needs that are shown to be too much."""
    terms = rules or no_rules(len(instance.agents), len(instance.goods))
    key = "ratio_at_least" if terms.chores else "ratio_at_most"
    limit = record(given, "limit", (key, "proof"))
    ratio, proof = number(limit[key], f"limit.{key}"), limit["proof"]
    compare(f"limit.{key}", "range", ratio, ">=", 0)
    lowers, uppers = ([b / unit for b, unit in zip(side, instance.units, strict=True)] for side in bounds)
    if type(proof) is dict and proof.get("kind") == "alike":  # any allocation is then everyone's partition
        record(proof, "limit.proof", ("kind",))
        require(rules is None, "limit.proof", "alike", "no rules", "rules")
        alike = all(row == instance.rows[0] for row in instance.rows)
        require(alike, "limit.proof", "alike", "the same values for all, in units", "others")
        compare("limit.proof", "least need", min(needs_to_beat(ratio, lowers)), ">", min(uppers))
        return ratio
    market = after_promises(instance.rows, terms)
    needs = (
        _chore_needs(market, terms, ratio, lowers, uppers) if terms.chores else needs_to_beat(ratio, lowers)
    )
    check_unmet(with_needs(market, needs), proof, "limit.proof", budget)
    return ratio


def _chore_needs(
    market: Market, rules: Rules, ratio: Fraction, lowers: list[Fraction], uppers: list[Fraction]
) -> list[int]:
    """Her promised chores count towards her cost. If her share may be zero, any bundle will do."""
    needs = zip(market.buyers, rules.promised, lowers, needs_to_beat(-ratio, uppers), strict=True)
    return [need - sum(her.values[g] for g in own) if lower else her.need for her, own, lower, need in needs]
