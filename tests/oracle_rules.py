"""Exhaustive search under rules, straight from the definitions and without any of the product's code."""

import math
from fractions import Fraction
from itertools import combinations, product
from types import SimpleNamespace


def subsets(goods):
    goods = list(goods)
    return [set(part) for size in range(len(goods) + 1) for part in combinations(goods, size)]


class Problem:
    """Rows of values, or of costs, and rules, all by position. An allocation lists each agent's goods.

    The rules may also have `entitlements`, `chores`, `quotas` (each with `each`, `agents`, `sizes` as
    {good: size}, `least` and `most`) and `money` (with `budgets`, `received` and `cash`).
    """

    def __init__(self, rows, rules=None):
        self.rows = [[Fraction(value) for value in row] for row in rows]
        self.agents, self.goods = range(len(rows)), range(len(rows[0]))
        self.rules = rules or SimpleNamespace(
            copies=[(0, 1)] * len(self.goods),
            loads=[(0, len(self.goods))] * len(rows),
            forbidden=[set()] * len(rows),
            clashes=[],
            promised=[set()] * len(rows),
        )
        claims = getattr(rules, "entitlements", None) or [1] * len(rows)
        self.weights = [Fraction(claim) / sum(claims) for claim in claims]
        self.chores, self.money = getattr(rules, "chores", False), getattr(rules, "money", None)
        self.quotas = getattr(rules, "quotas", ())

    def may_hold(self, agent, goods):
        rules = self.rules
        return (
            len(goods) <= rules.loads[agent][1]
            and not goods & set(rules.forbidden[agent])
            and not any(first in goods and second in goods for first, second in rules.clashes)
            and all(
                sum(quota.sizes.get(good, 0) for good in goods) <= quota.most
                for quota in self.quotas
                if quota.each == "agent" and agent in quota.agents
            )
        )

    def permitted(self, agent, goods):
        promised = set(self.rules.promised[agent])
        return not goods & promised and self.may_hold(agent, goods | promised)

    def keeps(self, quota, allocation):
        """Whether each sum over the quota's rectangle, or each of its rows or columns, is in range."""
        rows = [[agent] for agent in quota.agents] if quota.each == "agent" else [quota.agents]
        columns = [[good] for good in quota.sizes] if quota.each == "good" else [quota.sizes]
        return all(
            quota.least
            <= sum(quota.sizes[g] for a in agents for g in goods if g in allocation[a])
            <= quota.most
            for agents, goods in product(rows, columns)
        )

    def obeys(self, allocation):
        rules = self.rules
        return (
            all(
                len(set(goods)) == len(goods) >= rules.loads[agent][0]
                and self.may_hold(agent, set(goods))
                and set(rules.promised[agent]) <= set(goods)
                for agent, goods in enumerate(allocation)
            )
            and all(
                least <= sum(good in goods for goods in allocation) <= most
                for good, (least, most) in enumerate(rules.copies)
            )
            and all(self.keeps(quota, allocation) for quota in self.quotas)
        )

    def _spreads(self, copies, fits):
        """Every list of bundles, one for each agent, that all fit and hold so many copies of each good."""
        found = [[set() for _ in self.agents]]
        for good, (least, most) in enumerate(copies):
            choices = [holders for holders in subsets(self.agents) if least <= len(holders) <= most]
            found = [
                [goods | {good} if agent in holders else goods for agent, goods in enumerate(bundles)]
                for bundles in found
                for able in [{agent for agent in self.agents if fits(agent, bundles[agent] | {good})}]
                for holders in choices
                if holders <= able
            ]
        return found

    def allocations(self):
        every = (list(map(sorted, bundles)) for bundles in self._spreads(self.rules.copies, self.may_hold))
        return [allocation for allocation in every if self.obeys(allocation)]

    def value(self, agent, goods):
        """Or cost. Her promised goods count only for chores and with money."""
        uncounted = () if self.chores or self.money else self.rules.promised[agent]
        return sum(self.rows[agent][good] for good in goods if good not in uncounted)

    def values(self, allocation, payments=None):
        amounts = self._amounts(payments)
        return [self.value(agent, goods) + amounts[agent] for agent, goods in enumerate(allocation)]

    def _amounts(self, payments):
        """What money adds to each agent's value, or to her cost."""
        if not self.money:
            return [0] * len(self.agents)
        amounts = (paid + advance for paid, advance in zip(payments, self.money.received, strict=True))
        return [-amount if self.chores else amount for amount in amounts]

    def affords(self, allocation, payments):
        """Whether the payments add up to zero, and nobody pays more than her budget and her cash."""
        return sum(payments) == 0 and all(
            budget is None
            or -payments[a] <= budget + self.value(a, set(allocation[a]) & set(self.money.cash))
            for a, budget in enumerate(self.money.budgets)
        )

    def share(self, agent):
        """Defined if some allocation obeys the rules."""
        copies, weight = self.rules.copies, self.weights[agent]
        if self.money:
            whole = sum(value * most for value, (_, most) in zip(self.rows[agent], copies, strict=True))
            return weight * (whole + sum(self._amounts([0] * len(self.agents))))
        if self.chores:
            splits = self._spreads(copies, lambda *_: True)
        else:
            left = [
                (0, most - sum(g in own for own in self.rules.promised)) for g, (_, most) in enumerate(copies)
            ]
            allowed = {frozenset(goods) for goods in subsets(self.goods) if self.permitted(agent, goods)}
            splits = self._spreads(left, lambda _, goods: goods in allowed)
        rates = {frozenset(g): [self.value(agent, g) / w for w in self.weights] for g in subsets(self.goods)}
        best, worst = (min, max) if self.chores else (max, min)
        return weight * best(worst(rates[frozenset(g)][j] for j, g in enumerate(split)) for split in splits)

    def shares(self):
        return [self.share(agent) for agent in self.agents]

    def ratio(self, values, shares):
        """The lowest value over share, or the highest cost over share. None if every share is zero."""
        ratios = (value / share for value, share in zip(values, shares, strict=True) if share)
        return (max if self.chores else min)(ratios, default=None)

    def best_ratio(self):
        """Of any allocation that obeys the rules, without payments. None if every share is zero."""
        shares = self.shares()
        ratios = (self.ratio(self.values(allocation), shares) for allocation in self.allocations())
        return (min if self.chores else max)(ratios) if any(shares) else None

    def reaches(self, value, bound):
        return value <= bound if self.chores else value >= bound

    def best_part(self, agent, goods):
        parts = (part for part in subsets(goods) if self.permitted(agent, part))
        return max((self.value(agent, part) for part in parts), default=0)

    def properties(self, allocation):
        """Envy compares value per entitlement. It is lessened by taking a good from the other's bundle, or a
        chore from her own."""
        found = {"envy_free": True, "ef1": True, "efx": True}
        for agent, other in product(self.agents, repeat=2):
            own, goods = set(allocation[agent]), set(allocation[other])
            if self.chores:
                seen, whole = self.value(agent, goods), self.value(agent, own)
                pairs = {chore: (self.value(agent, own - {chore}), seen) for chore in own}
                matter = [chore for chore in own if self.rows[agent][chore]]
            else:
                goods -= set(self.rules.promised[other])
                seen, whole = self.best_part(agent, goods), self.value(agent, own)
                pairs = {good: (whole, self.best_part(agent, goods - {good})) for good in goods}
                matter = [good for good in goods if self.best_part(agent, {good})]
            scale = self.weights[agent] / self.weights[other]
            content = {gone: self.reaches(hers, theirs * scale) for gone, (hers, theirs) in pairs.items()}
            found["envy_free"] &= self.reaches(whole, seen * scale)
            found["ef1"] &= not content or any(content.values())
            found["efx"] &= all(content[gone] for gone in matter)
        return found

    def envy_free_with(self, allocation, payments):
        """Each compares whole bundles, with their holders' money, per entitlement."""
        amounts = self._amounts(payments)
        views = [
            [(self.value(agent, allocation[j]) + amounts[j]) / self.weights[j] for j in self.agents]
            for agent in self.agents
        ]
        return all(self.reaches(view[agent], seen) for agent, view in enumerate(views) for seen in view)


def nash(values):
    """How many have something of value, and the product of those values."""
    return sum(map(bool, values)), math.prod(filter(None, values))


def dominates(better, values):
    return better != values and all(new >= old for new, old in zip(better, values, strict=True))


def problem_of(certificate):
    """The problem that a certificate is about, and its allocation if it has one."""
    agents, goods = certificate["instance"]["agents"], certificate["instance"]["goods"]

    def lists(named):
        return [[goods.index(good) for good in named[agent]] for agent in agents]

    def quota(given):
        sizes = dict(zip(map(goods.index, given["goods"]), given["sizes"], strict=True))
        return SimpleNamespace(**given | {"agents": list(map(agents.index, given["agents"])), "sizes": sizes})

    def money(given):
        return SimpleNamespace(
            budgets=[budget and Fraction(budget) for budget in given["budgets"]],
            received=list(map(Fraction, given["received"])),
            cash=list(map(goods.index, given["cash"])),
        )

    given = certificate.get("rules")
    rules = given and SimpleNamespace(
        copies=given["copies"],
        loads=given["loads"],
        forbidden=lists(given["forbidden"]),
        clashes=[[goods.index(good) for good in pair] for pair in given["clashes"]],
        promised=lists(given["promised"]),
        entitlements=given.get("entitlements"),
        chores=given.get("chores", False),
        quotas=list(map(quota, given.get("quotas", []))),
        money=money(given["money"]) if "money" in given else None,
    )
    allocation = lists(certificate["allocation"]) if "allocation" in certificate else None
    return Problem(certificate["instance"]["values"], rules), allocation


def require_true(certificate):
    """Everything that a certificate's verdict says is so."""
    (problem, allocation), claim = problem_of(certificate), certificate["claim"]
    if claim["kind"] == "infeasible":
        assert problem.allocations() == []
        return
    names = certificate["instance"]["agents"]
    payments = problem.money and [Fraction(certificate["payments"][name]) for name in names]
    lawful = problem.obeys(allocation) and (not problem.money or problem.affords(allocation, payments))
    assert lawful == (claim["kind"] != "broken")
    if claim["kind"] == "broken":
        return
    shares, values = problem.shares(), problem.values(allocation, payments)
    assert claim["kind"] == "guarantee" or claim["agent"] in names
    for name, share, value in zip(names, shares, values, strict=True):
        if not problem.money:
            bounds = certificate["shares"][name]
            assert Fraction(bounds["lower"]) <= share <= Fraction(bounds["upper"])
        reached = problem.reaches(value, Fraction(claim["ratio"] or 0) * share)
        if claim["kind"] == "violation":
            assert name != claim["agent"] or not reached
        else:
            assert reached and (share == 0 or claim["ratio"] is not None)
    for name in certificate.get("properties", []):
        assert (
            problem.envy_free_with(allocation, payments)
            if problem.money
            else problem.properties(allocation)[name]
        )
    if "limit" in certificate:
        limit = Fraction(certificate["limit"]["ratio_at_least" if problem.chores else "ratio_at_most"])
        for other in problem.allocations():
            ratio = problem.ratio(problem.values(other), shares)
            assert ratio is not None and problem.reaches(limit, ratio)
