"""Random estates, and their best settlements by exhaustive search, without any of the solver's code."""

from dataclasses import replace
from fractions import Fraction

import z3

from certify.checker.money import Money
from certify.checker.quotas import Quota
from certify.checker.rules import Rules
from certify.model.instance import make_instance
from tests.oracle_rules import Problem, subsets


def estate(random, agents, goods, top=1000, *, budgets=0.0, promises=0.0, ruled=False, chores=False):
    """With debts, cash, advances and entitlements. It is worth something to everyone."""
    while True:
        columns, cash = [], set()
        for good in range(goods):
            kind = "good" if chores else random.choice(["good"] * 5 + ["debt", "appraised", "cash"])
            column = [random.randint(0, top) * (-1 if kind == "debt" else 1) for _ in range(agents)]
            columns.append(column[:1] * agents if kind in ("appraised", "cash") else column)
            cash |= {good} if kind == "cash" else set()
        rows = [list(row) for row in zip(*columns, strict=True)]
        money = Money(
            tuple(
                random.choice([0, 1, 3]) * Fraction(top, 4) if random.random() < budgets else None
                for _ in rows
            ),
            tuple(Fraction(random.randint(0, top), 2) * (random.random() < 0.3) for _ in rows),
            frozenset(cash),
        )
        owners = [random.randrange(agents) if random.random() < promises else None for _ in columns]
        rules = Rules(
            copies=((1, 1),) * goods,
            loads=((0, goods),) * agents,
            forbidden=(frozenset(),) * agents,
            clashes=(),
            promised=tuple(
                frozenset(g for g, owner in enumerate(owners) if owner == a) for a in range(agents)
            ),
            entitlements=random.choice([(), tuple(random.randint(1, 4) for _ in rows)]),
            chores=chores,
            money=money,
        )
        rules = _with_rules(random, rules) if ruled else rules
        problem = Problem(rows, rules)
        if min(problem.shares()) > 0:
            return replace(make_instance(rows), rules=rules), problem


def _with_rules(random, rules):
    agents, goods = len(rules.loads), len(rules.copies)
    sizes = {good: random.randint(1, 3) for good in random.sample(range(goods), 2)}
    quota = Quota(
        "q", random.choice([None, "agent"]), (0, 1), sizes, random.randint(0, 1), random.randint(2, 4)
    )
    options = {
        "copies": tuple((k, k) for k in random.choices([1, 2], [4, 1], k=goods)),
        "loads": tuple((random.randint(0, 1), random.randint(1, goods)) for _ in range(agents)),
        "forbidden": tuple(
            frozenset(g for g in range(goods) if random.random() < 0.15) for _ in range(agents)
        ),
        "clashes": (tuple(random.sample(range(goods), 2)),),
        "quotas": (quota,),
    }
    return replace(rules, **{key: rule for key, rule in options.items() if random.random() < 0.5})


def best_ratio(problem, allocation):
    """Of any payments. Each group can get no more than the whole budgets, and the cash, of all the others."""
    sign, shares, everyone = -1 if problem.chores else 1, problem.shares(), set(problem.agents)
    values, money = problem.values(allocation, [0] * len(shares)), problem.money
    spare = {
        a: budget + problem.value(a, set(allocation[a]) & money.cash)
        for a, budget in enumerate(money.budgets)
        if budget is not None
    }
    return sign * min(
        (sum(sign * values[a] for a in everyone - payers) + sum(spare[a] for a in payers))
        / sum(shares[a] for a in everyone - payers)
        for payers in subsets(spare)
        if payers != everyone
    )


def best_envy_free_ratio(problem, allocation):
    """By z3's exact linear optimisation. None if no payments within the budgets are envy-free."""
    sign, money, solver, level = -1 if problem.chores else 1, problem.money, z3.Optimize(), z3.Real("level")
    paid = [z3.Real(f"p{agent}") for agent in problem.agents]
    solver.add(z3.Sum(paid) == 0)
    for agent, share in enumerate(problem.shares()):
        lots = [
            paid[other] + z3.RealVal(money.received[other] + sign * problem.value(agent, goods))
            for other, goods in enumerate(allocation)
        ]
        rates = [lot / z3.RealVal(weight) for lot, weight in zip(lots, problem.weights, strict=True)]
        solver.add(lots[agent] >= level * z3.RealVal(share), *(rates[agent] >= rate for rate in rates))
        if (budget := money.budgets[agent]) is not None:
            cash = problem.value(agent, set(allocation[agent]) & money.cash)
            solver.add(-paid[agent] <= z3.RealVal(budget + cash))
    solver.maximize(level)
    return sign * solver.model()[level].as_fraction() if solver.check() == z3.sat else None


def expected(problem):
    """The ratio that the definition asks for, and whether it is that of envy-free payments."""
    sign, allocations = -1 if problem.chores else 1, problem.allocations()
    best = min if problem.chores else max
    totals = [sign * sum(problem.value(a, goods) for a, goods in enumerate(one)) for one in allocations]
    greatest = max(totals)
    ratios = [
        best_envy_free_ratio(problem, one)
        for one, t in zip(allocations, totals, strict=True)
        if t == greatest
    ]
    if found := [ratio for ratio in ratios if ratio is not None]:
        return best(found), True
    return best(best_ratio(problem, one) for one in allocations), False
