"""Why quotas cannot be met: by a count where there is one, and else from the tolls of the checked proof."""

from collections.abc import Iterable, Iterator
from itertools import chain, groupby
from typing import Any

from certify.checker.market import Market
from certify.checker.prices import takings
from certify.checker.quotas import Quota
from certify.checker.rules import Rules
from certify.report import quotas
from certify.report.names import Names
from certify.report.vocabulary import vocabulary

MOST_NAMED = 12


def by_counting(names: Names, rules: Rules, market: Market) -> Iterator[str]:
    """Reasons that need no proof."""
    return chain(_one_tally(names, rules, market), _all_agents(rules, market))


def capped(rules: Rules, named: Iterable[Quota] = ()) -> str:
    """A cap can take part in a proof without a toll, by ruling bundles out."""
    told = {quota.name for quota in named}
    caps = [cap for cap in quotas.caps(rules, *range(len(rules.loads))) if cap.name not in told]
    return f" What each may take is also limited by {quotas.titles(caps)}." * bool(caps)


def _one_tally(names: Names, rules: Rules, market: Market) -> Iterator[str]:
    """Tallies that cannot be met, whatever becomes of the others."""
    for tally, (least, most) in zip(quotas.tallies(rules), market.tallies, strict=True):
        quota, buyers = tally.quota, [market.buyers[agent] for agent in tally.agents]
        title, whom = f"The quota {quotas.name(quota)}", quotas.subject(names, tally)
        if most < 0:
            yield (
                f"{title} allows at most {quotas.size(quota, quota.most)}{whom}, "
                f"but the promises alone come to {quotas.size(quota, quota.most - most)}."
            )
        if least <= 0:
            continue
        needs = f"{title} needs at least {quotas.size(quota, quota.least)}{whom}"
        fullest = sum(
            size * min(market.most[good], sum(good not in buyer.closed for buyer in buyers))
            for good, size in tally.sizes.items()
        )
        if fullest < least:
            yield (
                f"{needs}, but all that may count towards it comes to "
                f"{quotas.size(quota, fullest + quota.least - least)}. "
                "Lower the quota, add copies, or forbid less."
            )
        if least > most:
            yield f"{needs}, and allows at most {quotas.size(quota, quota.most)}."


def _all_agents(rules: Rules, market: Market) -> Iterator[str]:
    """A quota for each agent, added up and set against the copies. Its limits may differ by agent."""
    rows = (
        row for row in zip(quotas.tallies(rules), market.tallies, strict=True) if row[0].quota.each == "agent"
    )
    for (_, sizes, _), group in groupby(
        rows, lambda row: (row[0].quota.name, row[0].sizes, row[0].quota.per)
    ):
        alike = list(group)
        quota, limits = alike[0][0].quota, {tally.agents[0]: limits for tally, limits in alike}
        title, noun = f"The quota {quotas.name(quota)}", vocabulary(rules).good
        needed = sum(max(0, least) for least, _ in limits.values())
        if needed > (supply := sum(size * market.most[good] for good, size in sizes.items())):
            yield (
                f"{title} needs {quotas.size(quota, needed)} for all agents together{beyond(rules)}, but all "
                f"copies of its {noun}s come to {quotas.size(quota, supply)}. Lower the quota, or add copies."
            )
        room = sum(most for _, most in limits.values())
        due = sum(size * max(0, market.least[good]) for good, size in sizes.items())
        if due > room and len(limits) == len(market.buyers):
            yield (
                f"{title} allows {quotas.size(quota, room)} for all agents together{beyond(rules)}, but the "
                f"{noun}s that must be given out come to {quotas.size(quota, due)}. "
                "Raise the quota, or lower the least copies."
            )


def by_tolls(names: Names, rules: Rules, market: Market, step: Any) -> str:
    prices, costs, tolls = step["prices"], step["costs"], step["tolls"]
    tolled = [(tally, toll) for tally, toll in zip(quotas.tallies(rules), tolls, strict=True) if toll]
    (first, toll), named = tolled[0], [tally.quota for tally, _ in tolled]
    if any(prices) or len({(toll, tally.quota.per) for tally, toll in tolled}) > 1:
        return _in_conflict(names, rules, prices, tolled)
    agents = [agent for agent, cost in enumerate(costs) if cost * toll > 0]
    limit = quotas.size(first.quota, abs(takings(market, prices, tolls) // toll))
    reached = quotas.size(first.quota, abs(sum(-(-costs[agent] // abs(toll)) for agent in agents)))
    whom, one = names.agent_list(agents, MOST_NAMED), len(agents) == 1
    demand = f"{limit} in all{_subjects(names, [tally for tally, _ in tolled])}{beyond(rules)}"
    if toll > 0:
        said = (
            f"is room for only {demand}, but to reach the least load, {whom} must take {reached}. "
            "Raise the quota, or lower the least loads."
        )
    else:
        room = (
            f"{whom} {'has' if one else 'have'} room for only {reached}" if agents else "nobody can take any"
        )
        said = f"must be at least {demand}, but {room}. Lower the quota, raise the loads, or forbid less."
    return f"By {quotas.titles(named)} there {said}{capped(rules, named)}"


def _in_conflict(
    names: Names, rules: Rules, prices: list[int], tolled: list[tuple[quotas.Tally, int]]
) -> str:
    """A positive price or toll rests on a most, and a negative one on a least."""
    groups: dict[tuple[str, bool], list[quotas.Tally]] = {}
    for tally, toll in tolled:
        groups.setdefault((quotas.name(tally.quota), toll > 0), []).append(tally)
    limits = [
        f"the {'most' if upper else 'least'} of the quota {name}{_subjects(names, group)}"
        for (name, upper), group in groups.items()
    ]
    limits[MOST_NAMED:] = [f"{len(limits) - MOST_NAMED:,} more quotas"] * (len(limits) > MOST_NAMED)
    for end, sign in (("most", 1), ("least", -1)):
        if goods := [good for good, price in enumerate(prices) if sign * price > 0]:
            limits.append(f"the {end} copies of {names.good_list(goods, MOST_NAMED)}")
    return (
        f"These cannot all hold, given what each agent may and must take: {'; '.join(limits)}."
        f"{capped(rules, (tally.quota for tally, _ in tolled))} Loosen one of them, or the loads."
    )


def _subjects(names: Names, tallies: list[quotas.Tally]) -> str:
    """Whom or what these tallies are for, as in " (for Ada and Bo)"."""
    agents = sorted({tally.agents[0] for tally in tallies if tally.quota.each == "agent"})
    goods = sorted({good for tally in tallies if tally.quota.each == "good" for good in tally.sizes})
    lists = [names.agent_list(agents, MOST_NAMED)] * bool(agents) + [
        names.good_list(goods, MOST_NAMED)
    ] * bool(goods)
    return f" (for {', and for '.join(lists)})" * bool(lists)


def beyond(rules: Rules) -> str:
    return " beyond the promises" * any(rules.promised)
