"""What version 3 adds to the checker, against exhaustive search: it accepts just what is true."""

from dataclasses import replace
from fractions import Fraction
from itertools import product
from random import Random

import pytest

from certify import checker
from certify.checker.beyond import check_limit
from certify.checker.envy import check_ef1
from certify.checker.instance import read_instance
from certify.checker.market import after_promises, denied_to, given_to, of_the_rules_alone
from certify.checker.outcomes import Budget, Rejected
from certify.checker.prices import check_cost, check_unmet
from certify.checker.quotas import Quota
from certify.checker.rules import no_rules, read_rules
from tests.checker.terms import certificate, quota
from tests.oracle_rules import Problem, problem_of, require_true, subsets
from tests.pricing.markets import can_be_met, general_market, ranges, suits, sums

AGENTS, GOODS = ["Ada", "Bo", "Cy"], list("pqrs")


def passes(check, *arguments):
    try:
        check(*arguments)
    except Rejected:
        return False
    return True


def drawn(random, money=False):
    """The instance and rules of a certificate, with each term about half of the time."""

    def some(names, chance):
        return [name for name in names if random.random() < chance]

    def any_quota():
        each, goods = random.choice([None, "agent", "agent", "good"]), some(GOODS, 0.7)
        sizes = [random.randint(0, 3) for _ in goods]
        return quota(each, some(agents, 0.7), goods, sizes, int(random.random() < 0.15), random.randint(1, 5))

    agents, chores = AGENTS[: random.choice([2, 2, 3])], random.random() < 0.4
    values = [[Fraction(random.randint(0, 6), unit) for _ in GOODS] for unit in (1, 2, 1)[: len(agents)]]
    copies = [random.choice([1, 1, 1, 2]) for _ in GOODS]
    rules = {
        "copies": [[most if chores or money else 0, most] for most in copies],
        "loads": [[0, random.choice([2, 4, 4])] for _ in agents],
        "forbidden": {agent: some(GOODS, 0.07) for agent in agents},
        "promised": {agent: some(GOODS, 0.07) for agent in agents},
        "quotas": [any_quota() for _ in range(random.randint(0, 1 if money else 2))],
        "entitlements": [random.choice([1, 2, 3]) for _ in agents],
        **({"chores": True} if chores else {}),
    }
    if money:
        cash = [] if chores else some(GOODS[:2], 0.5)
        for row, good in product(values, map(GOODS.index, cash)):
            row[good] = values[0][good]
        values[-1][-1] -= 0 if chores else min(2, sum(values[-1]))
        budgets = [random.choice([None, None, 0, 2]) for _ in agents]
        received = [0 if chores else random.choice([0, 1, "1/2"]) for _ in agents]
        rules["money"] = {"budgets": budgets, "received": received, "cash": cash}
    found = certificate(
        [list(map(written, row)) for row in values], {"kind": "broken", "ratio": None}, rules=rules
    )
    found["instance"]["agents"] = agents
    return found


def written(number):
    return "{}/{}".format(*Fraction(number).as_integer_ratio())


def named(given, allocation):
    return {
        a: [GOODS[g] for g in own] for a, own in zip(given["instance"]["agents"], allocation, strict=True)
    }


def read(given):
    instance = read_instance(given["instance"])
    return instance, read_rules(instance, given["rules"])


def cheapest(market, buyer, prices, tolls):
    open_goods = [good for good, most in enumerate(market.most) if most > 0]
    bundles = (goods for goods in map(tuple, subsets(open_goods)) if suits(market, buyer, goods))
    return min((sum(map(int.__mul__, prices + tolls, sums(market, buyer, b))) for b in bundles), default=None)


@pytest.mark.parametrize("part", range(4))
def test_a_cost_passes_just_if_no_bundle_is_cheaper(part):
    for seed in range(part, 400, 4):
        random, market = Random(seed), general_market(seed)
        prices = [random.randint(-6, 4) for _ in market.most]
        for buyer, weight in product(market.buyers[:2], [0, 1, Fraction(random.randint(1, 9), 20)]):
            cost = cheapest(market, buyer, prices, [0] * len(market.tallies))
            arguments = Fraction(weight), "", int
            check_cost(market, buyer, prices, 99 if cost is None else cost, *arguments)
            assert cost is None or not passes(check_cost, market, buyer, prices, cost + 1, *arguments)


def test_tolls_close_a_case_just_if_the_bundles_cost_more_than_all_ranges_allow():
    outcomes = set()
    for seed in range(300):
        random, market = Random(seed), general_market(seed)
        prices, tolls = ([random.randint(-2, 2) for _ in side] for side in (market.most, market.tallies))
        costs = [cheapest(market, buyer, prices, tolls) for buyer in market.buyers]
        if tolls and None not in costs:
            ends = zip(prices + tolls, ranges(market), strict=True)
            most = sum(price * (max(0, least) if price < 0 else most) for price, (least, most) in ends)
            spent = sum(buyer.count * cost for buyer, cost in zip(market.buyers, costs, strict=True))
            for extra in 0, 1:
                step = {"prices": prices, "tolls": tolls, "weights": [0] * len(costs)}
                proof = {"kind": "prices", "steps": [step | {"costs": [*costs[:-1], costs[-1] + extra]}]}
                assert passes(check_unmet, market, proof, "", Budget()) == (spent > most and not extra)
            outcomes.add(spent > most)
    assert outcomes == {True, False}


def test_a_split_neither_loses_nor_invents_an_allocation():
    for seed in range(300):
        random, market = Random(seed), general_market(seed)
        place, good = random.randrange(len(market.buyers)), random.randrange(len(market.most))
        if len(market.most) < 6 and good not in market.buyers[place].closed:
            cases = given_to(market, place, good), denied_to(market, place, good)
            assert can_be_met(market) == any(map(can_be_met, cases))


def test_the_market_of_the_rules_can_be_met_just_if_they_can_be_obeyed():
    outcomes = set()
    for seed in range(200):
        given = drawn(Random(seed))
        outcomes.add(feasible := bool(problem_of(given)[0].allocations()))
        assert can_be_met(of_the_rules_alone(read(given)[1])) == feasible
    assert outcomes == {True, False}


@pytest.mark.parametrize("part", range(4))
def test_obedience_and_ef1(part):
    outcomes = set()
    for seed in range(part, 200, 4):
        given = drawn(random := Random(seed))
        problem, (instance, rules) = problem_of(given)[0], read(given)
        sound, market = problem.allocations(), after_promises(instance.rows, rules)
        free = problem_of(given | {"rules": given["rules"] | {"quotas": []}})[0].allocations()
        for allocation in random.sample(free, min(4, len(free))):
            claim = given | {"allocation": named(given, allocation)}
            assert passes(checker.check_certificate, claim) == (allocation not in sound)
        for allocation in random.sample(sound, min(12, len(sound))):
            uncounted = [()] * len(allocation) if rules.chores else rules.promised
            counted = [
                [g for g in own if g not in out] for own, out in zip(allocation, uncounted, strict=True)
            ]
            outcomes.add((rules.chores, ef1 := problem.properties(allocation)["ef1"]))
            assert passes(check_ef1, instance, rules, market, counted, Budget()) == ef1
    assert len(outcomes) == 4


def test_ef1_where_caps_choose_among_the_goods_of_a_large_bundle():
    outcomes, allocation = set(), [[0], [1, 2, 3, 4, 5]]
    for seed in range(150):
        random = Random(seed)
        row = [random.randint(5, 12), *(random.randint(0, 6) for _ in range(5))]
        capped = [{good: random.randint(1, 3) for good in random.sample(range(1, 6), 3)} for _ in range(2)]
        quotas = tuple(Quota("", "agent", (0,), sizes, 0, random.randint(1, 4)) for sizes in capped)
        rules = replace(no_rules(2, 6), quotas=quotas)
        instance = read_instance({"agents": AGENTS[:2], "goods": list("pqrstu"), "values": [row, [1] * 6]})
        outcomes.add(ef1 := Problem([row, [1] * 6], rules).properties(allocation)["ef1"])
        market = after_promises(instance.rows, rules)
        assert passes(check_ef1, instance, rules, market, allocation, Budget()) == ef1
    assert outcomes == {True, False}


def test_a_limit_asks_for_just_the_allocations_that_would_beat_it(monkeypatch):
    markets, tried = [], 0
    monkeypatch.setattr("certify.checker.beyond.check_unmet", lambda market, *_: markets.append(market))
    for seed in range(60):
        problem = problem_of(given := drawn(Random(seed)))[0]
        if problem.allocations() and (best := problem.best_ratio()):
            key, shares = "ratio_at_least" if problem.chores else "ratio_at_most", problem.shares()
            for ratio in best, best * Fraction(1001 if problem.chores else 999, 1000):
                check_limit(*read(given), (shares, shares), {key: written(ratio), "proof": None}, Budget())
                assert can_be_met(markets.pop()) == (ratio != best)
            tried += 1
    assert tried > 20


def test_a_share_asks_for_just_the_splits_that_would_beat_it(monkeypatch):
    splits, tried = [], 0
    monkeypatch.setattr("certify.checker.shares._check_no_better", lambda split, *_: splits.append(split))
    monkeypatch.setattr("certify.checker.shares.worst_permitted_bundles", lambda s, *_: [0] * len(s.buyers))
    for seed in range(50):
        problem = problem_of(given := drawn(Random(seed)))[0]
        if problem.allocations() and all(shares := problem.shares()):
            for factor in 1, Fraction(1001 if problem.chores else 999, 1000):
                ends = [(share * factor, 99) if problem.chores else (0, share * factor) for share in shares]
                entries = [
                    {"lower": written(a), "upper": written(b), "bundles": [], "proof": 0} for a, b in ends
                ]
                checker.shares.check_shares(*read(given), dict(zip(AGENTS, entries, strict=False)), Budget())
                assert [can_be_met(splits.pop()) for _ in shares] == [factor != 1] * len(shares)
            tried += 1
    assert tried > 15


@pytest.mark.parametrize("part", range(2))
def test_claims_about_settlements(part):
    outcomes = set()
    for seed in range(part, 100, 2):
        given = drawn(random := Random(seed), money=True)
        problem, agents = problem_of(given)[0], given["instance"]["agents"]
        sound, shares = problem.allocations(), problem.shares()
        for allocation in random.sample(sound, min(3, len(sound))) if all(s > 0 for s in shares) else ():
            worth = [problem.value(0, own) * (-1 if problem.chores else 1) for own in allocation]
            worth = [own + advance for own, advance in zip(worth, problem.money.received, strict=True)]
            payments = [sum(worth) * weight - own for weight, own in zip(problem.weights, worth, strict=True)]
            payments[-1] += random.choice([0, 0, 0, 0, 1, -1])
            given |= {"allocation": named(given, allocation)}
            given |= {"payments": dict(zip(agents, map(written, payments), strict=True))}
            ratio = problem.ratio(problem.values(allocation, payments), shares)
            claims = [{"claim": {"kind": "broken", "ratio": None}}]
            for near in map(written, [ratio, ratio + Fraction(1, 999), ratio - Fraction(1, 999)]):
                claims += [
                    {"claim": {"kind": "violation", "ratio": near, "agent": agent}} for agent in agents
                ]
                claims += [{"claim": {"kind": "guarantee", "ratio": near}}]
                claims += [claims[-1] | {"properties": ["envy_free"]}]
            for claim in claims:
                outcomes.add((claim["claim"]["kind"], len(claim), true := is_true(given | claim)))
                assert passes(checker.check_certificate, given | claim) == true
    assert len(outcomes) == 8


def is_true(given):
    try:
        require_true(given)
    except AssertionError:
        return False
    return True
