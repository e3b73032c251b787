"""Random small problems with entitlements, chores and quotas."""

from dataclasses import replace

from certify.checker.quotas import Quota
from tests.oracle_rules import Problem
from tests.ruled.cases import rows_of, ruled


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


def problem_of(instance):
    return Problem(rows_of(instance), instance.rules)


def random_allocation(source, instance, tries=30):
    """One with the right copies. It obeys the other rules too, if such a one turns up in so many tries."""
    problem, agents = problem_of(instance), range(len(instance.agents))
    for _ in range(tries):
        holders = [source.sample(agents, source.randint(*copies)) for copies in instance.rules.copies]
        bundles = tuple(tuple(g for g, some in enumerate(holders) if agent in some) for agent in agents)
        if problem.obeys(bundles):
            break
    return bundles
