"""Small random certificates of every kind. Most start out true, and most are then changed a little."""

import copy
import math
from bisect import bisect
from fractions import Fraction
from itertools import product

from certify.checker.beyond import needs_to_beat
from certify.checker.bounds import first_bundles
from certify.checker.instance import read_instance
from certify.checker.market import after_promises, of_the_rules_alone, open_values, own_split, with_needs
from certify.checker.rules import no_rules, read_rules
from certify.checker.shares import parts_of
from certify.model.effort import Effort
from certify.pricing.meeting import Met, Unmet, meet
from tests.checker.forging import DELETE, places, put
from tests.formal.terms import add_terms, number, settlement
from tests.oracle_rules import problem_of, subsets

VARIANTS = 12
"""Certificates made from each true one, which is far slower to make than to change."""
JUNK = [None, True, 0.5, -1, 0, 1, 10**30, "a1", "g1", "1/2", "-1/2", "1/0", "", "same", [], [1], {}]


def certificates(draw, count):
    while True:
        original = true_certificate(draw, draw.choice([1, 1, 2, 3, 3, 3]))
        for variant in range(VARIANTS):
            if not count:
                return
            count -= 1
            certificate = copy.deepcopy(original)
            for _ in range(variant and draw.choice([1, 1, 2])):
                mutate(draw, certificate)
            yield certificate


def mutate(draw, certificate):
    """Change one place, mostly to a near number or a like value, and most often in a proof."""
    everywhere = list(places(certificate))
    within_proofs = [(path, value) for path, value in everywhere if "proof" in path[:-1]]
    path, value = draw.choice(draw.choice([everywhere, within_proofs or everywhere]))
    alike = [other for where, other in everywhere if where[0] == path[0] and type(other) is type(value)]
    options = [DELETE, draw.choice(JUNK), draw.choice(alike), draw.choice(alike)]
    if type(value) is int or (type(value) is str and "/" in value and value != "1/0"):
        step = draw.choice([-2, -1, -1, 1, 1, 2, Fraction(1, 7), Fraction(-1, 7)])
        options += [number(Fraction(value) + step)] * 12
    if type(value) is list:
        options += [draw.sample(value, len(value)), value + value[-1:], [*value, f"g{draw.randint(1, 4)}"]]
    new = draw.choice(options)
    put(certificate, path, new if new is DELETE else copy.deepcopy(new))


def true_certificate(draw, version):
    ruled = version > 1
    n, m = draw.randint(1, 3), draw.randint(0, 5 if ruled else 7)
    agents, goods = [f"a{i + 1}" for i in range(n)], [f"g{g + 1}" for g in range(m)]
    rows = random_rows(draw, n, m)
    certificate = {
        "format": "mms-certificate",
        "version": max(2, version),
        "instance": {"agents": agents, "goods": goods, "values": rows},
    }
    if m > 1 and draw.random() < 0.1:
        goods[:2], certificate["pieces"] = ["cash#1", "cash#2"], {"cash": 2}
        for row in rows:
            row[1] = row[0]
    if ruled:
        certificate["rules"] = random_rules(draw, agents, goods)
    if version == 3:
        add_terms(draw, certificate)
    instance = read_instance(certificate["instance"])
    rules = read_rules(instance, certificate["rules"]) if ruled else no_rules(n, m)
    market, (problem, _) = after_promises(instance.rows, rules), problem_of(certificate)
    allocations = problem.allocations() if ruled else None
    if allocations == []:
        if draw.random() < 0.75:  # else half of all rules would be impossible
            return true_certificate(draw, version)
        proof = refutation(of_the_rules_alone(rules))
        return certificate | {"claim": {"kind": "infeasible", "ratio": None}, "proof": proof}

    def named(bundles):
        return {agent: [goods[g] for g in sorted(own)] for agent, own in zip(agents, bundles, strict=True)}

    if rules.money:
        bundles = draw.choice(allocations)
        return certificate | {"allocation": named(bundles)} | settlement(draw, problem, agents, bundles)
    if ruled and draw.random() < 0.2:
        bundles = [draw.choice([own, *subsets(range(m))[:3]]) for own in draw.choice(allocations)]
        return certificate | {"claim": {"kind": "broken", "ratio": None}, "allocation": named(bundles)}
    owners = [draw.randint(0, n) for _ in goods]
    plain = [[g for g in range(m) if owners[g] % n == i and owners[g] < 3] for i in range(n)]
    bundles = draw.choice(allocations) if ruled else plain
    shares = [
        ruled_share(draw, market, rules, i) if ruled else plain_share(draw, instance, i) for i in range(n)
    ]
    lowers, uppers = ([Fraction(share[key]) for share in shares] for key in ("lower", "upper"))
    values = [
        Fraction(value) / unit for value, unit in zip(problem.values(bundles), instance.units, strict=True)
    ]
    for share, unit in zip(shares, instance.units, strict=True):
        share["lower"], share["upper"] = number(share["lower"] * unit), number(share["upper"] * unit)
    certificate |= {"allocation": named(bundles), "shares": dict(zip(agents, shares, strict=True))}
    lax, strict = (uppers, lowers) if rules.chores else (lowers, uppers)
    if lax[-1] and draw.random() < 0.2:
        ratio = number(values[-1] / lax[-1] + Fraction(rules.sign, 7))
        return certificate | {"claim": {"kind": "violation", "ratio": ratio, "agent": agents[-1]}}
    ratios = (value / bound for value, bound in zip(values, strict, strict=True) if bound)
    ratio = (max if rules.chores else min)(ratios, default=None)
    certificate["claim"] = {"kind": "guarantee", "ratio": None if ratio is None else number(ratio)}
    if draw.random() < 0.4:
        certificate["properties"] = ["ef1"]  # true or not
    if any(lowers) and draw.random() < 0.5:
        certificate["limit"] = (
            chore_limit(market, rules, uppers) if rules.chores else limit(draw, market, lowers)
        )
    if certificate.keys().isdisjoint({"rules", "pieces", "limit", "properties"}):
        certificate["version"] = 1
    return certificate


def random_rows(draw, n, m):
    top, rows = draw.choice([2, 9, 9, 40, 10**25]), []
    for _ in range(n):
        unit = draw.choice([Fraction(1)] * 4 + [Fraction(3), Fraction(1, 4), Fraction(2, 3)])
        fresh = [draw.randint(draw.choice([0, top // 2]), top) for _ in range(m)]
        row = draw.choice([fresh, fresh, rows[0], draw.sample(rows[0], m)]) if rows else fresh
        rows.append([number(Fraction(x) * unit) for x in row])
    return rows


def random_rules(draw, agents, goods):
    def some(chance):
        return {agent: [good for good in goods if draw.random() < chance] for agent in agents}

    most = draw.choice([[1], [0, 1, 1, 2, 3]])
    return {
        "copies": [[int(draw.random() < 0.15), draw.choice(most)] for _ in goods],
        "loads": [[draw.choice([0, 0, 0, 1, 2]), draw.choice([1, 2, 3, 9])] for _ in agents],
        "forbidden": some(0.12),
        "clashes": [[a, b] for a in goods for b in goods if a != b and draw.random() < 0.07],
        "promised": some(0.05),
    }


def refutation(market):
    answer = meet(market, Effort(), allowance=10**8)
    return answer.proof if isinstance(answer, Unmet) else {"kind": "prices", "steps": []}


def plain_share(draw, instance, agent):
    """In her units."""
    row, n = instance.rows[agent], len(instance.agents)

    def worst(labels):
        return min(sum(x for x, label in zip(row, labels, strict=True) if label == j + 1) for j in range(n))

    partition = max(product(range(1, n + 1), repeat=len(row)), key=worst)
    share = worst(partition)
    if agent and instance.descending[agent] == instance.descending[0]:
        upper, proof = sum(row), {"kind": "same", "agent": "a1"}
    else:
        upper, proof = plain_proof(draw, instance.descending[agent], n, share)
    slack = draw.choice([0, 0, 0, Fraction(1, 2)])
    return {"lower": share, "upper": upper + slack, "partition": list(partition), "proof": proof}


def plain_proof(draw, row, n, share):
    """An upper bound, and a proof of it for this descending row."""
    drop = draw.choice([0, draw.randrange(n)])
    rest, count, kind = row[drop:], n - drop, draw.choice(["pigeonhole", "weights", "tree", "tree"])
    if kind == "weights":
        weighing, weights, least = random_weighing(draw, rest, share + 1)
        if sum(weights) < count * least:
            return share, {"kind": kind, "drop": drop, "weighing": weighing}
    if kind == "pigeonhole":
        return sum(rest) // count, {"kind": kind, "drop": drop}
    proof = {"kind": "tree", "drop": 0, "cases": []}
    pending = [(0, proof, list(range(len(row))), [0] * len(row), 0, n)]
    while pending:
        parent, case, goods, weights, least, count = pending.pop()
        values = [row[g] for g in goods]
        if draw.random() < 0.3:
            case["weighing"], weights, least = random_weighing(draw, values, share + 1)
        for chosen in first_bundles(values, weights, least, count, share + 1, lambda work: None):
            proof["cases"].append({"parent": parent, "bundle": [goods[k] + 1 for k in chosen]})
            left = ([x for k, x in enumerate(side) if k not in chosen] for side in (goods, weights))
            pending.append((len(proof["cases"]), proof["cases"][-1], *left, least, count - 1))
    return share, proof


def random_weighing(draw, values, target):
    """A valid weighing with the highest `least`, if there is one; all weights; and `least`, times `per`."""
    listed = [draw.randint(1, 3) for _ in values[: draw.randint(0, len(values))]]
    rate, per = draw.randint(1, 4), draw.randint(1, max(1, min(sum(values), 9)))
    lightest = min(
        sum(listed[k] for k in part) + Fraction(rate * max(0, target - sum(values[k] for k in part)), per)
        for part in subsets(range(len(listed)))
    )
    least = min(max(1, math.floor(lightest)), 10**15)
    listed = [min(weight, least) for weight in listed]
    weights = [weight * per for weight in listed] + [rate * value for value in values[len(listed) :]]
    return {"weights": listed, "rate": rate, "per": per, "least": least}, weights, least * per


def ruled_share(draw, market, rules, agent):
    """In her units."""
    row, parts = market.buyers[agent].values, parts_of(rules.weights)
    scales = [Fraction(weight, rules.weights[agent]) for weight, _ in parts]

    def split(need):
        needs = [(count, need(scale)) for (_, count), scale in zip(parts, scales, strict=True)]
        return own_split(market, rules, agent, needs)

    def securing(value):
        return meet(split(lambda scale: math.ceil(value * scale)), Effort())

    values = sorted(
        {sum(row[g] for g in own) / scale for own in subsets(range(len(row))) for scale in scales}
    )
    share = values[bisect(values, False, key=lambda value: not isinstance(securing(value), Met)) - 1]
    lower = upper = share * rules.sign
    if not rules.chores and len(parts) == 1 and max(market.most, default=0) <= 1 and draw.random() < 0.5:
        left = zip(open_values(market.buyers[agent]), market.most, strict=True)
        upper = sum(value for value, most in left if most > 0) // len(market.buyers)
        proof = {"kind": "pigeonhole", "drop": 0}
    else:
        proof = refutation(split(lambda scale: math.floor(share * scale) + 1))
    bundles = [
        {"times": times, "goods": [g + 1 for g in goods]} | ({"buyer": buyer} if len(parts) > 1 else {})
        for buyer, own in enumerate(securing(share).bundles, 1)
        for times, goods in own
    ]
    return {"lower": lower, "upper": upper, "bundles": bundles, "proof": proof}


def chore_limit(market, rules, shares):
    def needy(ratio):
        promised = (
            sum(her.values[g] for g in own) for her, own in zip(market.buyers, rules.promised, strict=True)
        )
        needs = zip(market.buyers, shares, needs_to_beat(-ratio, shares), promised, strict=True)
        return with_needs(market, [need - own if share else her.need for her, share, need, own in needs])

    ratios = map(Fraction, ("3/2", 1, "2/3", "1/3", 0))
    ratio = next(ratio for ratio in ratios if not isinstance(meet(needy(ratio), Effort()), Met))
    return {"ratio_at_least": number(ratio), "proof": refutation(needy(ratio))}


def limit(draw, market, lowers):
    if len({tuple(buyer.values) for buyer in market.buyers}) == 1 and draw.random() < 0.7:
        return {"ratio_at_most": draw.choice([1, 1, "3/2"]), "proof": {"kind": "alike"}}
    ratio = Fraction(1)
    while isinstance(meet(needy := with_needs(market, needs_to_beat(ratio, lowers)), Effort()), Met):
        ratio *= Fraction(3, 2) if ratio < 9 else ratio
    return {"ratio_at_most": number(ratio), "proof": refutation(needy)}
