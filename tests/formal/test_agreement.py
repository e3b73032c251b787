"""The proved checker says what the Python one says. CI adds 10,000 generated certificates, and `shadow`."""

import random
from bisect import bisect
from functools import partial

import pytest

from certify import checker
from certify.certificate.verified import ask, verdict_alone
from certify.checker import Rejected
from tests.checker import terms, test_bounds, test_forgeries, test_prices, test_rules, test_terms
from tests.checker.forging import DELETE, FROZEN, changed, sample
from tests.formal.agreement import TERMS, compare, compare_generated, require_agreement


def test_frozen_certificates(program):
    paths = sorted(FROZEN.glob("v*/*"))
    outcomes = [require_agreement(checker.load(path), ask(program, path)) for path in paths]
    assert paths and all(isinstance(outcome, checker.Checked) for outcome in outcomes)


def test_forged_certificates(program):
    forged = [sample(base, changes) for base, changes, _ in test_forgeries.VERDICT.values()]
    forged += [changed(base, changes) for base, changes, _ in test_rules.FORGED.values()]
    assert all(isinstance(compare(program, certificate), Rejected) for certificate in forged)
    assert all(isinstance(compare(program, valid), checker.Checked) for valid, _ in test_rules.VALID.values())


def test_certificates_of_version_3(program):
    for base, changes, _ in test_terms.FORGED.values():
        assert isinstance(compare(program, changed(base, changes)), Rejected)
    for valid, _ in test_terms.VALID.values():
        assert isinstance(compare(program, valid), checker.Checked)
        assert isinstance(compare(program, valid | {"version": 2}), Rejected)


def plain(rows, shares):
    """A guarantee of nothing, so that only the shares can fail."""
    agents = [f"a{i}" for i in range(len(rows))]
    return {
        "format": "mms-certificate",
        "version": 1,
        "instance": {"agents": agents, "goods": [f"g{g}" for g in range(len(rows[0]))], "values": rows},
        "allocation": {agent: [] for agent in agents},
        "shares": dict(zip(agents, shares, strict=True)),
        "claim": {"kind": "guarantee", "ratio": 0 if any(share["upper"] for share in shares) else None},
    }


def about_one_proof(row, bundles, upper, proof):
    share = {"lower": 0, "upper": upper, "partition": [1] * len(row)}
    same = share | {"proof": {"kind": "same", "agent": "a0"}}
    return plain([row] * bundles, [share | {"proof": proof}] + [same] * (bundles - 1))


def test_proofs_of_an_upper_bound(program):
    cases = [
        case[:4] for case in (*test_bounds.VALID.values(), *test_bounds.FORGED.values()) if case[2] < 10**99
    ]
    draw = random.Random(1)
    for _ in range(60):  # deeper trees than the generated certificates have, for a true bound or not
        row, bundles = sorted((draw.randint(8, 30) for _ in range(13)), reverse=True), draw.randint(3, 5)
        upper = sum(row) // bundles - draw.randint(0, 3)
        cases.append((row, bundles, upper, test_bounds.full_tree(row, bundles, upper + 1)))
    outcomes = [type(compare(program, about_one_proof(*case))) for case in cases]
    assert min(outcomes.count(checker.Checked), outcomes.count(Rejected)) > 20


def about_one_cost(market, prices, hint, tolled, cost):
    """A proof that stands or falls with this cost for the first agent, since nothing will do for the second.

    With a least load it shows the rules infeasible. Without one it shows a limit, which sets her a need.
    `tolled` has quotas for her, each with its toll.
    """
    (buyer,), goods = market.buyers, [*(f"g{g}" for g in range(len(prices))), "one each"]
    rules = {
        "copies": [*([0, most] for most in market.most), [0, 2]],
        "loads": [[max(0, buyer.least), max(1, buyer.most)], [2 * (buyer.least > 0), 1]],
        "forbidden": {"a0": [goods[g] for g in buyer.closed], "a1": []},
        "clashes": [[goods[g], goods[h]] for g, rivals in market.rivals.items() for h in rivals],
        "promised": {"a0": [], "a1": []},
        "quotas": [quota for quota, _ in tolled],
    }
    share = {"lower": 1, "upper": 99, "bundles": test_rules.bundles((2, len(goods)))}
    share["proof"] = test_rules.prices(([0] * len(goods), [1], [0]))
    certificate = plain([[*buyer.values, 1], [0] * len(prices) + [1]], [share] * 2)
    certificate["instance"]["goods"] = goods
    certificate |= {"version": 3, "rules": rules}
    proof = test_rules.prices(([*prices, 1], [cost, 10**6], [hint, 0]))
    proof["steps"][0] |= {"tolls": [toll for _, toll in tolled]} if tolled else {}
    if buyer.least <= 0:
        return certificate | {"limit": {"ratio_at_most": max(1, buyer.need), "proof": proof}}
    infeasible = {"claim.kind": "infeasible", "claim.ratio": None, "allocation": DELETE, "shares": DELETE}
    return changed(certificate, infeasible) | {"proof": proof}


def random_caps(draw, goods, count):
    names = [f"g{g}" for g in range(goods)]
    sizes = ([draw.randint(0, 3) for _ in names] for _ in range(count))
    return [terms.quota("agent", ["a0"], names, own, 0, draw.randint(2, goods)) for own in sizes]


def test_the_highest_cost_that_passes_is_the_same(program):
    draw, costs, tight = random.Random(2), range(-50, 80), 0
    for _ in range(80):
        prices, hint = [draw.randint(-2, 6) for _ in range(12)], draw.choice([0, "1/2", 1, 3])
        tolled = [(cap, draw.randint(-1, 1)) for cap in random_caps(draw, 12, draw.randint(0, 2))]
        proof = partial(about_one_cost, test_prices.random_market(draw, 12, 1), prices, hint, tolled)
        first = bisect(
            costs, False, key=lambda cost, proof=proof: isinstance(verdict_alone(proof(cost)), Rejected)
        )
        outcomes = [type(compare(program, proof(costs[0] + k))) for k in (first - 1, first)]
        tight += outcomes == [checker.Checked, Rejected]
    assert tight > 30


def test_envy_of_a_bundle_that_her_caps_cut_down(program):
    """She has one good and the other agent the rest. The least value that ends her envy is the same."""
    draw, goods, tight = random.Random(3), [f"g{g}" for g in range(8)], 0
    nothing = {"a0": [], "a1": []}
    share = {"lower": 0, "upper": 999, "bundles": test_rules.bundles((2,))}
    share["proof"] = test_rules.prices(([0] * 8, [1], [0]))
    for _ in range(30):
        rules = {"copies": [[0, 1]] * 8, "loads": [[0, draw.randint(2, 7)], [0, 8]], "clashes": []}
        rules |= {
            "forbidden": nothing,
            "promised": nothing,
            "quotas": random_caps(draw, 7, draw.randint(1, 3)),
        }
        claim = {"version": 3, "rules": rules, "properties": ["ef1"]}
        claim["allocation"] = {"a0": goods[7:], "a1": goods[:7]}
        row = [draw.randint(0, 9) for _ in range(7)]
        cases = [plain([[*row, own], [1] * 8], [share] * 2) | claim for own in range(60)]
        first = bisect(cases, False, key=lambda case: isinstance(verdict_alone(case), checker.Checked))
        tight += [type(compare(program, cases[k])) for k in (first - 1, first)] == [Rejected, checker.Checked]
    assert tight > 25


def test_generated_certificates(program):
    seen = compare_generated(program, 840)
    assert all(seen[f"valid {kind}"] for kind in ("guarantee", "violation", "broken", "infeasible"))
    assert all(seen[f"valid guarantee with {term}"] for term in TERMS)
    assert all(seen[rule] for rule in ("guarantee", "lower bound", "cheapest bundle", "total cost", "EF1"))


def test_the_comparison_can_fail(program):
    answer = ask(program, FROZEN / "v1" / "audit.json")
    for other in ({"claim.ratio": "1/3"}, {"claim.ratio": 1}, {"instance.goods.0": "g" * 1001}):
        with pytest.raises(AssertionError):
            require_agreement(sample("audit", other), answer)
