"""Quotas in words, in the numbers in which they were stated."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from certify.checker.quotas import Quota, Sizes, size_of
from certify.checker.rules import Rules
from certify.model.text import printable
from certify.report.names import Names, roomy
from certify.report.vocabulary import vocabulary
from certify.report.wording import listing, number, quoted

MOST_NAMED = 8


class Tally(NamedTuple):
    """One sum that a quota limits."""

    quota: Quota
    agents: Sequence[int]
    sizes: Sizes


def tallies(rules: Rules) -> list[Tally]:
    """In the order of a proof's tolls."""
    return [Tally(quota, *rectangle) for quota in rules.quotas for rectangle in quota.tallies()]


def caps(rules: Rules, *agents: int) -> list[Quota]:
    """The quotas that limit the bundle of one of these agents, in the order of her `Buyer.caps`."""
    among = set(agents)
    each = (quota for quota in rules.quotas if quota.each == "agent" and not among.isdisjoint(quota.agents))
    return [quota for quota in each if quota.most < sum(quota.sizes.values())]


def name(quota: Quota) -> str:
    return quoted(printable(quota.name))


def titles(quotas: Sequence[Quota]) -> str:
    """As in "the quotas Credits and Senior"."""
    listed = [*dict.fromkeys(map(name, quotas))]
    return f"the quota{'s' * (len(listed) > 1)} {listing(listed, MOST_NAMED)}"


def size(quota: Quota, whole: int) -> str:
    return number(Fraction(whole, quota.per))


def in_force(names: Names, rules: Rules, most: int) -> list[str]:
    shown = rules.quotas if len(rules.quotas) <= 3 * most else rules.quotas[: 2 * most]
    said = []
    for place, quota in enumerate(shown):
        again = place > 0 and (shown[place - 1].name, shown[place - 1].sizes) == (quota.name, quota.sizes)
        said.append(f"Quota {name(quota)}: {_demand(names, rules, quota, most, again=again)}.")
    if hidden := rules.quotas[len(shown) :]:
        said.append(f"There are {len(hidden):,} more, namely {titles(hidden)}.")
    return said


def _demand(names: Names, rules: Rules, quota: Quota, most: int, *, again: bool) -> str:
    """Goods and sizes that were just told are not told `again`."""
    if not (limits := _limits(rules, quota)):
        return "every allocation meets it"
    noun, everyone = vocabulary(rules).good, len(quota.agents) == len(names.agents)
    agents = names.agent_list(quota.agents, most)
    goods = f"the {noun}s" if len(quota.sizes) == len(names.goods) else names.good_list(quota.sizes, most)
    if sized := _sized(quota):
        parts = names.parts(quota.sizes)
        goods = listing(
            parts,
            roomy(most, len(parts)),
            lambda p: f"{names.part(p)} ({size(quota, sum(map(quota.sizes.__getitem__, p)))})",
        )
    if again and quota.each != "good":
        goods = f"the same {noun}s"
    if quota.each == "good":
        each = f"each {noun}" if goods == f"the {noun}s" else f"{'each of ' * (len(quota.sizes) > 1)}{goods}"
        takers = "the agents" if everyone else agents
        if sized:
            return f"for {each}, its size times its holders among {takers} is {limits}"
        return f"{each} goes to {limits} of {takers}"
    amount = f"a total of {limits} from {goods}" if sized else f"{limits} of {goods}"
    if len(quota.agents) == 1:
        return f"{agents} gets {amount}"
    if quota.each == "agent":
        return f"each {'agent' if everyone else 'of ' + agents} gets {amount}"
    return f"{'all agents' if everyone else agents} together get {amount}"


def _sized(quota: Quota) -> bool:
    return any(size != quota.per for size in quota.sizes.values())


def _limits(rules: Rules, quota: Quota) -> str:
    """A most that no allocation could pass is left out."""
    holders = 1 if quota.each == "agent" else len(quota.agents)
    fullest = [size * min(holders, rules.copies[good][1]) for good, size in quota.sizes.items()]
    least, most = size(quota, quota.least), size(quota, quota.most)
    if quota.most >= (max(fullest, default=0) if quota.each == "good" else sum(fullest)):
        return f"at least {least}" * bool(quota.least)
    if quota.least == quota.most:
        return f"exactly {most}"
    return f"between {least} and {most}" if quota.least else f"at most {most}"


def subject(names: Names, tally: Tally) -> str:
    """Which of its quota's sums this is, as in " for Ada"."""
    if tally.quota.each == "agent":
        return f" for {names.agent(tally.agents[0])}"
    return f" for {names.good_list(tally.sizes, 1)}" if tally.quota.each else ""


def breaches(names: Names, rules: Rules, bundles: Sequence[Sequence[int]]) -> Iterator[str]:
    held = [*map(frozenset, bundles)]
    for tally in tallies(rules):
        quota, agents, sizes = tally
        total = sum(size_of(held[agent], sizes) for agent in agents)
        if quota.least <= total <= quota.most:
            continue
        counted = {a: goods for a in agents if (goods := sorted(filter(sizes.get, held[a])))}
        if quota.each == "agent":
            what = names.good_list(counted.get(agents[0], ()), MOST_NAMED)
        elif quota.each == "good":
            what = names.agent_list([*counted], MOST_NAMED)
        else:
            pairs = [f"{names.good_list(goods, 3)} to {names.agent(a)}" for a, goods in counted.items()]
            what = listing(pairs, MOST_NAMED)
        asks, limit = (
            ("allows at most", quota.most) if total > quota.most else ("needs at least", quota.least)
        )
        yield (
            f"The quota {name(quota)} {asks} {size(quota, limit)}{subject(names, tally)}, "
            f"and the allocation has {size(quota, total)}{f' ({what})' * bool(counted)}."
        )
