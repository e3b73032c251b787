"""Seeded instances that mix entitlements, chores and caps with the other rules."""

import math
from dataclasses import replace
from itertools import combinations
from random import Random

from certify.checker.quotas import Quota
from certify.checker.rules import no_rules
from certify.model.instance import make_instance


def under(rows, **rules):
    """An instance with these rules. Chores have one copy each, unless `copies` says otherwise."""
    count, size = len(rows), len(rows[0])
    exact = {"copies": ((1, 1),) * size} if rules.get("chores") else {}
    return replace(make_instance(rows), rules=replace(no_rules(count, size), **exact | rules))


def cap(agents, sizes, most):
    return Quota("cap", "agent", tuple(agents), sizes, 0, most)


def mixed(seed, most_agents=3, most_goods=6):
    random = Random(seed)
    count, size = random.randint(1, most_agents), random.randint(1, most_goods)
    agents, goods, top = range(count), range(size), random.choice([1, 4, 12, 100, 10**25])
    rows = [[random.randint(0, top) * random.choice([1, 1, 1, 5]) for _ in goods] for _ in agents]
    chores, most = random.random() < 0.4, random.choice([1, 1, count])
    copies = [random.randint(1, most) * (random.random() < 0.95) for _ in goods]
    rules = {"chores": chores, "copies": tuple((each * chores, each) for each in copies)}

    def some(things, part):
        return [thing for thing in things if random.random() < part]

    weights = [random.choice([1, 1, 2, 3, 7, 50]) for _ in agents]
    if random.random() < 0.6 and len(set(weights)) > 1:
        rules["entitlements"] = tuple(weight // math.gcd(*weights) for weight in weights)
    if random.random() < 0.3:
        rules["loads"] = tuple((0, random.randint(0, size)) for _ in agents)
    if random.random() < 0.2:
        rules["forbidden"] = tuple(frozenset(some(goods, 0.2)) for _ in agents)
    if random.random() < 0.2:
        rules["clashes"] = tuple(some(combinations(goods, 2), 0.2))
    if random.random() < 0.2:
        rules["promised"] = (frozenset(some(goods, 0.2)), *[frozenset()] * (count - 1))
    largest = random.choice([1, 5])
    rules["quotas"] = tuple(
        cap(
            some(agents, 0.8), {g: random.randint(1, largest) for g in some(goods, 0.7)}, random.randint(0, 7)
        )
        for _ in range(random.choice([0, 0, 1, 2]))
    )
    return under(rows[:1] * count if random.random() < 0.2 else rows, **rules)
