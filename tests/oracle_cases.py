"""Small instances that mix every kind of rule, and the public functions' answers held against the oracle.

The oracle gets each instance as it was drawn, so the readers are tested too.
"""

import math
import warnings
from fractions import Fraction
from itertools import combinations
from random import Random
from types import SimpleNamespace

import certify
from tests.oracle_rules import Problem, require_true

SHAPES = [(1, 3), (2, 3), (2, 4), (2, 5), (2, 6), (3, 3), (3, 4), (3, 4), (3, 5), (4, 4)]
CELLS = [
    lambda random: random.randint(0, 3),
    lambda random: random.randint(1, 40),
    lambda random: random.randint(1, 40),
    lambda random: Fraction(random.randint(0, 12), 4),
    lambda random: random.randint(0, 9) * (2**64 + 1) + random.randint(0, 9),
]


class Case:
    """`values` and `options` are what a user passes, and `problem` is what the definitions make of them."""

    def __init__(self, seed):
        self.random = random = Random(seed)
        n, m = random.choice(SHAPES)
        self.agents, self.goods = ["Ada", "Bo", "Cy", "Di"][:n], list("pqrstu"[:m])
        cell, chores = random.choice(CELLS), self._sometimes(0.5)
        rows = [[cell(random) for _ in range(m)] for _ in range(n)]
        self.values = {
            a: dict(zip(self.goods, row, strict=True)) for a, row in zip(self.agents, rows, strict=True)
        }
        self.stated, self.options = {}, {"chores": True} if chores else {}
        rules = SimpleNamespace(
            chores=chores,
            entitlements=self._entitlements(),
            copies=self._copies(chores),
            loads=self._loads(),
            forbidden=self._lists("agent_conflicts", 0.15),
            promised=self._lists("promised", 0.08),
            clashes=self._clashes(),
            quotas=[self._quota() for _ in range(random.choice([0, 1, 1, 2]))],
        )
        self.options |= {"rules": self.stated} if self.stated else {}
        for row, forbidden in zip(rows, rules.forbidden, strict=True) if chores else ():
            row[:] = [max(row) if chore in forbidden else cost for chore, cost in enumerate(row)]
        self.problem = Problem(rows, rules)

    def _sometimes(self, chance=0.3):
        return self.random.random() < chance

    def _some(self, names, chance):
        return [place for place in range(len(names)) if self._sometimes(chance)]

    def _entitlements(self):
        if self._sometimes(0.5):
            return None
        claims = [self.random.choice([1, 1, 2, 3, 7, Fraction(1, 2), Fraction(3, 5)]) for _ in self.agents]
        self.options["entitlement"] = dict(zip(self.agents, claims, strict=True))
        return claims

    def _copies(self, chores):
        if not self._sometimes():
            return [(int(chores), 1)] * len(self.goods)
        mosts = [min(self.random.choice([1, 1, 2]), len(self.agents)) for _ in self.goods]
        copies = [(most if chores else self.random.choice([0, 0, 1]), most) for most in mosts]
        self.stated["item_capacities"] = dict(zip(self.goods, mosts if chores else copies, strict=True))
        return copies

    def _loads(self):
        if not self._sometimes():
            return [(0, len(self.goods))] * len(self.agents)
        loads = [(self.random.choice([0, 0, 1]), self.random.randint(1, 4)) for _ in self.agents]
        self.stated["agent_capacities"] = dict(zip(self.agents, loads, strict=True))
        return loads

    def _lists(self, key, chance):
        chance *= self._sometimes()
        lists = [self._some(self.goods, chance) for _ in self.agents]
        if any(lists):
            self.stated[key] = self.named(lists)
        return lists

    def _clashes(self):
        chance = 0.15 * self._sometimes()
        clashes = [pair for pair in combinations(range(len(self.goods)), 2) if self._sometimes(chance)]
        for first, second in clashes:
            self.stated.setdefault("item_conflicts", {}).setdefault(self.goods[first], []).append(
                self.goods[second]
            )
        return clashes

    def _quota(self):
        random, quotas = self.random, self.stated.setdefault("quotas", [])
        stated = {"name": f"quota {len(quotas) + 1}"}
        if each := random.choice([None, "agent", "agent", "good"]):
            stated["each"] = each
        sides = []
        for key, names in ("agents", self.agents), ("goods", self.goods):
            if some := self._some(names, 0.6 * self._sometimes(0.7)):
                stated[key] = [names[place] for place in some]
            sides.append(some or range(len(names)))
        sizes = dict.fromkeys(sides[1], 1)
        if each != "good" and self._sometimes(0.5):
            sizes = {good: random.choice([0, 1, 2, 3, 5, Fraction(3, 2)]) for good in sizes}
            stated["sizes"] = {self.goods[good]: size for good, size in sizes.items()}
        total = 2 if each == "good" else sum(sizes.values())
        least, most = sorted(Fraction(math.ceil(total * random.random() * top), 2) for top in (1.2, 2.5))
        stated |= random.choice(
            [{"most": most}, {"most": most}, {"least": least}, {"least": least, "most": most}]
        )
        quotas.append(stated)
        ends = {"least": stated.get("least", 0), "most": stated.get("most", math.inf)}
        return SimpleNamespace(each=each, agents=sides[0], sizes=sizes, **ends)

    def anything(self):
        """An allocation with no regard to the rules. Without any, a good given twice would be bad input."""
        agents, rules = self.problem.agents, self.problem.rules
        most = min(len(agents), 2 if rules.chores or any(most > 1 for _, most in rules.copies) else 1)
        holders = [self.random.sample(agents, self.random.randint(0, most)) for _ in self.goods]
        return [[good for good, own in enumerate(holders) if agent in own] for agent in agents]

    def named(self, lists):
        return {
            agent: [self.goods[g] for g in goods] for agent, goods in zip(self.agents, lists, strict=True)
        }

    def ask(self, function, *arguments, **keywords):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)  # notices, as of a forbidden chore's cost
            return function(*arguments, **keywords, **self.options)


def compare(case):
    """Raises AssertionError where an answer is not the oracle's. Returns the certificates that it saw."""
    allocations = case.problem.allocations()
    shares = case.problem.shares() if allocations else None
    results = [_allocated(case, allocations, shares, None)]
    if allocations:
        results.append(_allocated(case, allocations, shares, "ratio"))
        found = case.ask(certify.shares, case.values).agents.values()
        assert [(share.lower, share.upper) for share in found] == [(s, s) for s in shares], "shares"
        results += [_audited(case, case.random.choice(allocations), shares) for _ in range(2)]
    results.append(_audited(case, case.anything(), shares))
    for result in results:
        require_true(result.certificate)
        checked = case.ask(certify.check, result.certificate, against=case.values)
        assert checked.valid and checked.claim == result.certificate["claim"], f"check: {checked.error}"
    return [result.certificate for result in results]


def _allocated(case, allocations, shares, objective):
    problem, result = case.problem, case.ask(certify.allocate, case.values, objective=objective)
    assert result.feasible == bool(allocations), "feasibility"
    if not allocations:
        return result
    allocation = [sorted(map(case.goods.index, goods)) for goods in result.allocation.values()]
    assert allocation in allocations, "rules"
    assert [agent.value for agent in result.agents.values()] == problem.values(allocation), "values"
    true, best = problem.ratio(problem.values(allocation), shares), problem.best_ratio()
    if best is None:
        assert result.ratio is None, "no ratio"
        return result
    limit = result.ratio_at_least if problem.chores else result.ratio_at_most
    assert problem.reaches(true, result.ratio), "proved ratio"
    assert limit is None or problem.reaches(limit, best), "limit"
    assert not result.optimal or true == best, "optimal"
    assert result.reached == problem.reaches(best, result.alpha), "alpha"
    if objective == "ratio":
        assert (result.ratio, limit, result.optimal) == (best, best, True), "best ratio"
    return result


def _audited(case, allocation, shares):
    """At the default alpha, or at the allocation's own ratio, or just beside that."""
    problem, obeys = case.problem, case.problem.obeys(allocation)
    own = obeys and problem.ratio(problem.values(allocation), shares)
    alpha = (
        case.random.choice([None, own, own * Fraction(1001, 1000), own * Fraction(999, 1000)])
        if own
        else None
    )
    result = case.ask(certify.audit, case.values, case.named(allocation), alpha)
    assert bool(result.broken_rules) == (not obeys), "broken rules"
    wanted = alpha or (Fraction(13, 11) if problem.chores else Fraction(10, 13))
    holds = obeys and (own is None or problem.reaches(own, wanted))
    assert result.verdict == ("holds" if holds else "violated"), "verdict"
    for name, true in problem.properties(allocation).items() if obeys else ():
        assert (name not in result.offences) == true, name
    return result
