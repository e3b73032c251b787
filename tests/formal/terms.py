"""What version 3 adds to a random certificate: entitlements, quotas, chores and money."""

from fractions import Fraction


def number(x):
    return int(x) if x.denominator == 1 else str(x)


def add_terms(draw, certificate):
    rules, (agents, goods, rows) = certificate["rules"], certificate["instance"].values()
    chores, money = draw.random() < 0.35, draw.random() < 0.35 and "pieces" not in certificate
    if chores or money:
        rules["copies"] = [[min(most, len(agents))] * 2 for _, most in rules["copies"]]
        rules["loads"] = [[least // 2, most + 2] for least, most in rules["loads"]]
    if chores:
        rules["chores"] = True
    if draw.random() < 0.5:
        rules["entitlements"] = [draw.choice([1, 1, 2, 3, 10**20]) for _ in agents]
    if draw.random() < 0.6:
        rules["quotas"] = [random_quota(draw, agents, goods) for _ in range(draw.randint(1, 3))]
    if money:
        cash = [] if chores else goods[: draw.randint(0, 2)]
        for row in rows:
            row[: len(cash)] = rows[0][: len(cash)]
            if len(row) > len(cash) and not chores and draw.random() < 0.4:
                row[-1] = number(-Fraction(row[-1]) / 3)
        rules["money"] = {
            "budgets": [draw.choice([None, None, None, 0, 5, "7/2", -1]) for _ in agents],
            "received": [draw.choice([0, 0, 1, "1/3", -1]) for _ in agents],
            "cash": cash[::-1],
        }


def random_quota(draw, agents, goods):
    def some(names):
        return draw.sample(names, draw.choice([len(names), draw.randint(0, len(names))]))

    goods, each = some(goods), draw.choice([None, "agent", "agent", "good"])
    return {
        "name": "a quota",
        "each": each,
        "agents": some(agents),
        "goods": goods,
        "sizes": [draw.choice([0, 1, 1, 2, 3]) for _ in goods],
        "least": draw.choice([0] * 6 + [1, 2]),
        "most": draw.randint(1, 5 if each else 9),
        "per": draw.randint(1, 2),
    }


def settlement(draw, problem, agents, bundles):
    """Payments that make all bundles alike to the first agent, and a claim that is at or near the truth."""
    sign, advances = -1 if problem.chores else 1, problem.money.received
    worths = [sign * problem.value(0, own) + advance for own, advance in zip(bundles, advances, strict=True)]
    payments = [sum(worths) * weight - worth for weight, worth in zip(problem.weights, worths, strict=True)]
    ratio = problem.ratio(problem.values(bundles, payments), problem.shares())
    found = {"payments": dict(zip(agents, map(number, payments), strict=True))}
    if not problem.affords(bundles, payments):
        return found | {"claim": {"kind": "broken", "ratio": None}}
    if ratio is not None and draw.random() < 0.2:
        beyond = number(ratio + Fraction(sign, 7))
        return found | {"claim": {"kind": "violation", "ratio": beyond, "agent": draw.choice(agents)}}
    found["claim"] = {"kind": "guarantee", "ratio": None if ratio is None else number(ratio)}
    return found | ({"properties": ["envy_free"]} if draw.random() < 0.5 else {})
