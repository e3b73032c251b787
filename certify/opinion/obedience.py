"""The queries about rules: does this allocation obey them, and does any?"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from certify.opinion.division import Division, Quota, Rules
from certify.opinion.settlement import payment_rules
from certify.opinion.smtlib import joined, put, quoted, script, total


def allocation_query(division: Division) -> str:
    """Is the allocation unsound: is a rule broken, or without rules a good given twice?"""
    if division.rules is None:
        return _disjointness_query(division)
    lines, terms = [], _obedience(division.rules)
    for agent, bundle in enumerate(division.bundles):
        held = Counter(bundle)
        lines += [f"(define-fun {put(g, agent)} () Int {held[g]})" for g in range(len(division.goods))]
    if division.money:
        terms += payment_rules(division, division.money)
    lines.append(f"(assert (not {joined('and', terms, 'true')}))")
    return script("the allocation obeys the rules", "ALL" if division.money else "QF_LIA", lines)


def feasibility_query(rules: Rules) -> str:
    """Does any allocation obey the rules?"""
    places = (put(good, agent) for agent in range(len(rules.loads)) for good in range(len(rules.copies)))
    lines = [f"(declare-const {place} Int)" for place in places]
    lines.append(f"(assert {joined('and', _obedience(rules), 'true')})")
    return script("no allocation obeys the rules", "QF_LIA", lines)


def _obedience(rules: Rules) -> list[str]:
    """putG_A is how often agent A has good G."""
    agents, goods = range(len(rules.loads)), range(len(rules.copies))
    terms = [
        f"(<= {low} {total(put(g, a) for a in agents)} {high})" for g, (low, high) in enumerate(rules.copies)
    ]
    for agent, (least, _) in enumerate(rules.loads):
        terms += [f"(<= {least} {total(put(g, agent) for g in goods)})", *permitted(rules, agent, agent)]
    for quota in rules.quotas:
        terms += [f"(<= {quota.least} {tally} {quota.most})" for tally in _tallies(quota)]
    return terms


def permitted(rules: Rules, agent: int, bundle: int) -> list[str]:
    """She may hold this bundle, which has her promised goods in it."""
    goods, promised, forbidden = range(len(rules.copies)), rules.promised[agent], rules.forbidden[agent]
    caps = (quota for quota in rules.quotas if quota.each == "agent" and agent in quota.agents)
    return [
        *(f"(<= {int(g in promised)} {put(g, bundle)} {int(g not in forbidden)})" for g in goods),
        *(f"(<= (+ {put(first, bundle)} {put(second, bundle)}) 1)" for first, second in rules.clashes),
        f"(<= {total(put(good, bundle) for good in goods)} {rules.loads[agent][1]})",
        *(f"(<= {_size(quota, quota.sizes, [bundle])} {quota.most})" for quota in caps),
    ]


def _tallies(quota: Quota) -> Iterator[str]:
    if quota.each == "agent":
        yield from (_size(quota, quota.sizes, [agent]) for agent in quota.agents)
    elif quota.each == "good":
        yield from (_size(quota, [good], quota.agents) for good in quota.sizes)
    else:
        yield _size(quota, quota.sizes, quota.agents)


def _size(quota: Quota, goods: Iterable[int], bundles: Sequence[int]) -> str:
    return total(f"(* {quota.sizes[good]} {put(good, bundle)})" for good in goods for bundle in bundles)


def _disjointness_query(division: Division) -> str:
    """Is some good given twice, or not a good at all?"""
    held = [(i, good) for i, bundle in enumerate(division.bundles) for good in bundle]
    lines = []
    for place, (i, good) in enumerate(held):
        number = str(good) if good >= 0 else f"(- {-good})"
        lines.append(f"(define-fun held{place} () Int {number}) ; by {quoted(division.agents[i])}")
    names = [f"held{place}" for place in range(len(held))]
    faults = [f"(not (and (<= 0 {name}) (< {name} {len(division.goods)})))" for name in names]
    if len(names) > 1:
        faults.append(f"(not (distinct {' '.join(names)}))")
    lines.append(f"(assert {joined('or', faults, 'false')})")
    return script("the bundles are disjoint sets of the instance's goods", "QF_LIA", lines)
