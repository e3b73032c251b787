"""A certificate's trace as a meaning for the symbols of `lemmas.algorithm`, so premises can be evaluated."""

from fractions import Fraction
from functools import cache
from itertools import permutations

from lemmas.logic.evaluation import evaluate
from lemmas.logic.facts import Definition
from tests import oracle

RULES = ["R0", "R1", "R2", "R3", "R4", "R~1", "R~2"]


def table(entries, start=1):
    """A list as a function on all integers, 0 outside it."""
    entries = dict(enumerate(entries, start))
    return lambda index: entries.get(index, 0)


def symbols_of(certificate):
    instance, trace = certificate["instance"], certificate["trace"]
    number = {name: index for index, name in enumerate(instance["agents"], 1)}
    agents, real_goods = len(number), len(instance["goods"])
    goods = max(real_goods, 5 * agents)
    rows = [[Fraction(value) for value in row] + [0] * (goods - real_goods) for row in instance["values"]]
    thresholds = [Fraction(trace["thresholds"][name]) for name in number]
    orders = [sorted(range(1, goods + 1), key=lambda good, row=row: -row[good - 1]) for row in rows]

    reductions = trace["primary"] + trace["secondary"]
    lists, indices, owner = [list(range(1, goods + 1))], [], {}
    for reduction in reductions:
        indices.append(lists[-1].index(reduction["ranks"][-1]) + 1)
        lists.append([rank for rank in lists[-1] if rank not in reduction["ranks"]])
        owner |= dict.fromkeys(reduction["ranks"], number[reduction["agent"]])
    takers = [number[one["agent"]] for one in reductions + trace["bags"] if one["agent"] is not None]

    left = agents - len(reductions)
    place = {}
    for bag in range(1, left + 1):
        place |= dict.fromkeys([bag, left + bag, 3 * left + 1 - bag][: 4 - trace["case"]], bag)
    places, clock, added = [dict(place)], [len(reductions)], []
    for bag in trace["bags"]:
        for rank in [*bag["added"], *([None] if bag["agent"] is not None else [])]:
            added.append(rank and lists[-1].index(rank) + 1)
            if rank:
                place[added[-1]] = bag["bag"]
            places.append(dict(place))
            clock.append(clock[-1] + (rank is None))
        if bag["agent"] is not None:
            owner |= dict.fromkeys(bag["start"] + bag["added"], number[bag["agent"]])

    held = {
        number[name]: [instance["goods"].index(g) + 1 for g in got]
        for name, got in trace["allocation"].items()
    }
    holder = {good: agent for agent, got in held.items() for good in got}
    pick = {}
    for rank in sorted(rank for rank in owner if rank <= real_goods):
        pick[rank] = next(
            g for g in orders[owner[rank] - 1] if g in held[owner[rank]] and g not in pick.values()
        )

    def constant(value):
        return lambda: value

    def lookup(mapping):
        return lambda key: mapping.get(key, 0)

    def padded(ranks):
        return lambda k: k if k < 1 else ranks[k - 1] if k <= len(ranks) else k + goods - len(ranks)

    return {
        "alpha": constant(Fraction(trace["alpha"])),
        "N": constant(agents),
        "M": constant(goods),
        "T1": constant(len(trace["primary"])),
        "T2": constant(len(reductions)),
        "served": constant(len(takers)),
        "last": constant(len(added)),
        "raw": table(map(table, rows)),
        "threshold": table(thresholds),
        "order": table(map(table, orders)),
        "rank": table(lookup({good: k for k, good in enumerate(order, 1)}) for order in orders),
        "listed": table(
            table(value / threshold for value in sorted(row, reverse=True))
            for row, threshold in zip(rows, thresholds, strict=True)
        ),
        "taker": constant(table(takers, 0)),
        "turn": lambda agent: takers.index(agent) if agent in takers else agents,
        "rule_in": table((RULES.index(one["rule"]) for one in reductions), 0),
        "index_in": table(indices, 0),
        "goods_in": table(map(len, lists), 0),
        "position": table(map(padded, lists), 0),
        "clock": table(clock, 0),
        "place": table(map(lookup, places), 0),
        "closes": table((good is None for good in added), 0),
        "added": table((good or 0 for good in added), 0),
        "owner": constant(lookup(owner)),
        "pick": constant(lookup(pick)),
        "holder": constant(lookup(holder)),
        "total": cache(lambda u, r: sum(u(k) for k in range(1, r + 1))),
        "share": lambda u, d, c: oracle.maximin_share([u(k) for k in range(1, goods + 1) if u(k)], d) >= c,
    }


class Run:
    """Evaluates facts on one run, for every value of their variables up to just outside its range."""

    def __init__(self, certificate, **changed):
        self.symbols = symbols_of(certificate) | changed
        agents, goods = self.symbols["N"](), self.symbols["M"]()
        matchings = permutations(range(1, agents + 1), self.symbols["T1"]())
        self.domains = {
            **dict.fromkeys(["me", "other", "a", "q", "p", "o"], range(-1, agents + 2)),
            **dict.fromkeys(["k", "i", "x", "y", "g"], range(goods + 3)),
            "step": range(-1, self.symbols["last"]() + 2),
            "rule": range(7),
            "Q": [table(matching, 0) for matching in matchings],
        }

    def remember(self, term):
        """Cache the defined symbols that the term uses."""
        symbol = term.label
        if isinstance(symbol, Definition) and symbol.name not in self.symbols:

            def meaning(*args):
                result = self.value(symbol.body, dict(zip(symbol.parameters, args, strict=True)))
                return cache(result) if callable(result) else result

            self.symbols[symbol.name] = cache(meaning)
            self.remember(symbol.body)
        for arg in term.args:
            self.remember(arg)

    def value(self, term, values):
        return evaluate(term, values, self.symbols, lambda bound: self.domains[bound.label[0]])

    def cases(self, fact):
        """The truth of the claim in each case in which the conditions hold."""
        self.remember(fact.statement)
        parts = [part for one in fact.conditions for part in (one.args if one.op == "and" else [one])]

        def extend(values, conditions):
            term = conditions[0] if conditions else fact.claim
            if unset := sorted(term.free - values.keys(), key=lambda variable: variable.label):
                for value in self.domains[unset[0].label]:
                    yield from extend({**values, unset[0]: value}, conditions)
            elif not conditions:
                yield self.value(term, values)
            elif self.value(term, values):
                yield from extend(values, conditions[1:])

        return list(extend({}, parts))
