"""Where each agent's maximin share lies: a split shows what she can secure, and a proof what she cannot."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate, chain
from operator import sub

from .bounds import check_upper
from .fields import Json, array, choice, integers, number, record
from .instance import Instance
from .market import Market, after_promises, open_values, own_split
from .outcomes import Budget, Rejected, compare, require, require_equal
from .prices import STEP_WORK, check_unmet, payer
from .rules import NO_GOODS, Rules


def check_shares(
    instance: Instance, rules: Rules | None, given: Json, budget: Budget
) -> tuple[list[Fraction], list[Fraction]]:
    """Each agent's proved lower and upper bound."""
    shares, market = record(given, "shares", instance.agents), rules and after_promises(instance.rows, rules)
    count, witness = len(instance.agents), "partition" if rules is None else "bundles"
    lowers, uppers, parts = [], [], parts_of(rules.weights if rules else ())
    proved: dict[str, int] = {}
    for name, agent in instance.agents.items():
        step, unit = f"share of {name!r}", instance.units[agent]
        share = record(shares[name], step, ("lower", "upper", witness, "proof"))
        lower, upper = number(share["lower"], f"{step}, lower"), number(share["upper"], f"{step}, upper")
        compare(step, "range", lower, ">=", 0)
        compare(step, "interval", upper, ">=", lower)
        lowers.append(lower)
        uppers.append(upper)
        if rules and market:
            check_ruled_share(market, rules, agent, parts, unit, share, step, budget)
            continue
        worst = worst_bundle(instance.rows[agent], share[witness], count, f"{step}, partition")
        compare(f"{step}, worst bundle", "lower bound", worst * unit, ">=", lower)
        row, bound, proof = instance.descending[agent], math.floor(upper / unit), share["proof"]
        if type(proof) is dict and proof.get("kind") == "same":
            other = choice(record(proof, step, ("kind", "agent"))["agent"], f"{step}, earlier agent", proved)
            same = instance.descending[instance.agents[other]] == row
            require(same, step, "same values", f"those of {other!r}, in units", "others")
            compare(step, "same bound", bound, ">=", proved[other])
        else:
            check_upper(row, count, bound, proof, f"{step}, proof in units of {unit}", budget)
        proved[name] = bound
    return lowers, uppers


def parts_of(weights: Sequence[int]) -> list[tuple[int, int]]:
    """Each distinct entitlement, in the order in which they first occur, and how many agents have it."""
    counts = Counter(map(str, weights))  # keyed by text, whose hash no author can make collide
    return [(int(weight), count) for weight, count in counts.items()]


def check_ruled_share(
    market: Market,
    rules: Rules,
    agent: int,
    parts: Sequence[tuple[int, int]],
    unit: Fraction,
    share: Json,
    step: str,
    budget: Budget,
) -> None:
    """One split into these `parts` is shown, and all better ones are refuted."""
    lower, upper = (number(share[end], step) for end in ("lower", "upper"))
    payer([*lower.as_integer_ratio(), *upper.as_integer_ratio()], step, budget)(STEP_WORK * (len(parts) - 1))
    scales = [weight / (rules.weights[agent] * unit) for weight, _ in parts]
    needs = [math.floor((-lower if rules.chores else upper) * scale) + 1 for scale in scales]
    split = own_split(
        market, rules, agent, [(count, need) for (_, count), need in zip(parts, needs, strict=True)]
    )
    worst = worst_permitted_bundles(split, share["bundles"], f"{step}, bundles", budget)
    secured = min(value / scale for value, scale in zip(worst, scales, strict=True))
    if rules.chores:
        compare(f"{step}, dearest bundle", "upper bound", -secured, "<=", upper)
    else:
        compare(f"{step}, worst bundle", "lower bound", secured, ">=", lower)
    _check_no_better(split, rules, share["proof"], f"{step}, proof in units of {unit}", budget)


def worst_bundle(values: list[int], partition: Json, bundles: int, step: str) -> int:
    """`partition` gives each good's bundle, counted from 1, so no good is in two."""
    sums = [0] * (bundles + 1)
    for value, bundle in zip(values, integers(partition, step, 1, bundles, len(values)), strict=True):
        sums[bundle] += value
    return min(sums[1:])


def worst_permitted_bundles(split: Market, given: Json, step: str, budget: Budget) -> list[int]:
    """Each buyer's worst value. An entry is a permitted bundle, how many times it is taken, and for whom.

    The buyers differ only in counts and needs. A large table has millions of entries, so each rule is tested
    on all of them at once.
    """
    her, entries = split.buyers[0], array(given, step)
    keys = {"times", "goods", "buyer"} if len(split.buyers) > 1 else {"times", "goods"}
    for entry in entries:
        if type(entry) is not dict or entry.keys() != keys or type(entry["goods"]) is not list:
            array(record(entry, step, sorted(keys))["goods"], step)
    times = integers([entry["times"] for entry in entries], step, 1, max(b.count for b in split.buyers))
    buyers = integers([entry.get("buyer", 1) for entry in entries], step, 1, len(split.buyers))
    bundles = [entry["goods"] for entry in entries]
    held = integers([*chain.from_iterable(bundles)], step, 1, len(split.most))
    require_equal(step, "one copy each", sum(map(len, map(set, bundles))), len(held))
    used, values = [0] * (1 + len(split.most)), [0, *her.values]  # goods and buyers count from 1
    counts, worth = [0] * (1 + len(split.buyers)), defaultdict(list)
    for count, buyer, bundle in zip(times, buyers, bundles, strict=True):
        total = 0
        for good in bundle:
            used[good] += count
            total += values[good]
        counts[buyer] += count
        worth[buyer].append(total)
    for each, count in zip(split.buyers, counts[1:], strict=True):
        require_equal(step, "number of bundles", each.count, count)
    compare(step, "load", max(map(len, bundles)), "<=", her.most)
    closed = sorted({good + 1 for good in her.closed}.intersection(held))
    require(not closed, step, "forbidden", "goods open to her", closed)
    for bundle in bundles if split.rivals else ():
        goods = {good - 1 for good in bundle}
        budget.spend(len(goods) * min(len(goods), len(split.rivals)), step)
        peaceful = all(goods.isdisjoint(split.rivals.get(good, NO_GOODS)) for good in goods)
        require(peaceful, step, "clash", "no two goods that clash", bundle)
    for sizes, room in her.caps:
        budget.spend(len(values) + len(held), step)
        size = [0, *(sizes.get(good, 0) for good in range(len(split.most)))]
        running = [0, *accumulate(map(size.__getitem__, held))]
        totals = list(map(running.__getitem__, accumulate(map(len, bundles), initial=0)))
        compare(step, "quota", max(map(sub, totals[1:], totals)), "<=", room)
    for copies, least, most in zip(used[1:], split.least, split.most, strict=True):
        if copies < least or (copies and copies > most):
            raise Rejected(step, "copies", f"{least} to {most}" if least else f"<= {most}", copies)
    return [min(worth[buyer]) for buyer in sorted(worth)]


def _check_no_better(split: Market, rules: Rules, proof: Json, step: str, budget: Budget) -> None:
    """Confirm that she cannot make bundles that all meet their needs.

    For equal bundles of goods that have no second copy, the proofs for plain shares serve too.
    """
    if rules.chores or len(split.buyers) > 1 or (type(proof) is dict and proof.get("kind") == "prices"):
        check_unmet(split, proof, step, budget)
        return
    (buyer,) = split.buyers
    compare(step, "copies of a good", max(split.most, default=0), "<=", 1)
    row = [value if most > 0 else 0 for value, most in zip(open_values(buyer), split.most, strict=True)]
    check_upper(sorted(row, reverse=True), buyer.count, buyer.need - 1, proof, step, budget)
