"""Random small problems with entitlements, chores and quotas, and what the definitions say of them."""

from dataclasses import replace
from fractions import Fraction
from itertools import product

from certify.checker.quotas import Quota
from tests.oracle_rules import subsets
from tests.ruled.cases import ruled


def random_instance(source, agents=3, goods=6):
    count, size, chores = source.randint(2, agents), source.randint(2, goods), source.random() < 0.4
    rows = [[source.choice([0, 1, 2, 3, 5, 8]) for _ in range(size)] for _ in range(count)]

    def some(of, chance):
        return [one for one in range(of) if source.random() < chance]

    def quota(number):
        sizes = {good: source.choice([0, 1, 1, 2, 3]) for good in some(size, 0.7)}
        each = source.choice(["agent", "agent", "good", None])
        ends = source.choice([0, 0, 0, 1]), source.randint(1, 5)
        return Quota(f"quota {number}", each, tuple(some(count, 0.7)), sizes, *ends, source.choice([1, 2]))

    copies = [source.choice([1, 1, 2]) for _ in range(size)]
    instance = ruled(
        rows,
        [(most * chores, most) for most in copies],
        [(0, source.choice([1, 2, size, size, size])) for _ in rows],
        {agent: some(size, 0.08) for agent in range(count)},
        [(0, 1)] * (source.random() < 0.2),
        {agent: some(size, 0.05) for agent in range(count)},
    )
    weights = [source.randint(1, 3) for _ in rows]
    terms = {
        "quotas": tuple(map(quota, range(source.randint(0, 3)))),
        "entitlements": tuple(weights) if len(set(weights)) > 1 and source.random() < 0.6 else (),
        "chores": chores,
    }
    return replace(instance, rules=replace(instance.rules, **terms))


def may_hold(rules, agent, goods):
    caps = [quota for quota in rules.quotas if quota.each == "agent" and agent in quota.agents]
    return (
        len(goods) <= rules.loads[agent][1]
        and not goods & rules.forbidden[agent]
        and not any({*pair} <= goods for pair in rules.clashes)
        and all(sum(cap.sizes.get(good, 0) for good in goods) <= cap.most for cap in caps)
    )


def obeys(rules, bundles):
    def totals(quota):
        cells = [(a, g) for a in quota.agents for g in quota.sizes if g in bundles[a]]
        keys = {"agent": quota.agents, "good": quota.sizes, None: [None]}[quota.each]
        side = quota.each == "good"
        return [sum(quota.sizes[cell[1]] for cell in cells if key in (None, cell[side])) for key in keys]

    return (
        all(may_hold(rules, a, {*own}) and rules.promised[a] <= {*own} for a, own in enumerate(bundles))
        and all(low <= sum(g in own for own in bundles) <= high for g, (low, high) in enumerate(rules.copies))
        and all(quota.least <= total <= quota.most for quota in rules.quotas for total in totals(quota))
    )


def holders(rules):
    everyone = subsets(range(len(rules.loads)))
    return [[some for some in everyone if low <= len(some) <= high] for low, high in rules.copies]


def bundles_of(rules, choice):
    return tuple(tuple(g for g, some in enumerate(choice) if a in some) for a in range(len(rules.loads)))


def allocations(rules):
    every = (bundles_of(rules, choice) for choice in product(*holders(rules)))
    return [bundles for bundles in every if obeys(rules, bundles)]


def random_allocation(source, rules):
    """One that obeys the rules, or None if none turns up."""
    options = holders(rules)
    tries = (bundles_of(rules, [source.choice(one) for one in options]) for _ in range(30))
    return next((bundles for bundles in tries if obeys(rules, bundles)), None)


def seen(instance, agent, goods):
    """A bundle's worth to her: its cost below 0, or the value of its best part that she may have."""
    rules, row = instance.rules, instance.values[agent].tolist()
    if rules.chores:
        return -sum(row[good] for good in goods)
    own = rules.promised[agent]
    parts = (part for part in subsets(set(goods) - own) if may_hold(rules, agent, part | own))
    return max(sum(row[good] for good in part) for part in parts)


def envious(instance, bundles):
    """For each kind of envy, the pairs of agents between whom there is some."""
    rules, found = instance.rules, {"envy_free": [], "ef1": [], "efx": []}
    held = [{*own} - (set() if rules.chores else rules.promised[a]) for a, own in enumerate(bundles)]
    for i, j in product(range(len(held)), repeat=2):

        def envy(gone, i=i, j=j):
            mine, theirs = (held[i] - gone, held[j]) if rules.chores else (held[i], held[j] - gone)
            return Fraction(seen(instance, i, mine), rules.weights[i]) < Fraction(
                seen(instance, i, theirs), rules.weights[j]
            )

        valued = [good for good in held[i if rules.chores else j] if seen(instance, i, {good})]
        still = [envy({good}) for good in valued]
        for key, holds in (("envy_free", True), ("ef1", all(still)), ("efx", any(still))):
            found[key] += [(i, j)] * (holds and envy(set()))
    return found
