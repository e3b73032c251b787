"""Why no allocation obeys the rules, in the numbers of the checked proof.

The proof is by prices (docs/spec/certificate.md). With one price on some goods and 0 on the others it
is a count, which a reader can act on.
"""

from collections.abc import Iterator
from typing import Any

from certify.checker import Checked
from certify.checker.market import Market, after_promises
from certify.checker.rules import NO_GOODS, Rules
from certify.report.names import Names
from certify.report.rules import between
from certify.report.wording import count, number

MOST_NAMED = 12

_LOOSEN = "Loosen the least loads, the least copies or the clashes."


def why_infeasible(checked: Checked, names: Names, proof: Any) -> str:
    if checked.rules is None:
        raise ValueError("without rules there is always an allocation")
    market = after_promises(checked.instance.rows, checked.rules)
    if contradiction := next(_contradictions(names, checked.rules, market), None):
        return contradiction
    steps = proof["steps"]
    if len(steps) > 1:
        return _by_cases(names, steps)
    prices, costs = steps[0]["prices"], steps[0]["costs"]
    goods, price = [good for good, price in enumerate(prices) if price], set(prices) - {0}
    if max(prices, default=0) <= 0 < max(costs):  # no bundle costs that much, so none obeys her rules
        agent = costs.index(max(costs))
        return (
            f"{names.agent(agent)} must get at least {count(checked.rules.loads[agent][0], 'good')}, "
            "and cannot have that many without two that clash. Lower the least load, or allow a clash."
        )
    if len(price) > 1:
        return _by_prices(market, prices, costs)
    counts = [-(-cost // abs(prices[goods[0]])) for cost in costs]
    promises = " beyond the promises" * any(checked.rules.promised)
    return (_too_few if prices[goods[0]] > 0 else _no_room)(names, market, goods, counts, promises)


def _contradictions(names: Names, rules: Rules, market: Market) -> Iterator[str]:
    """Rules about one good or one agent that cannot hold together. These need no proof."""
    for good, (least, most) in enumerate(rules.copies):
        if least > most:
            yield f"{names.good(good)} must go to at least {count(least, 'agent')}, and to at most {most:,}."
        if market.most[good] < 0:
            owners = [agent for agent, goods in enumerate(rules.promised) if good in goods]
            yield (
                f"{names.good(good)} is promised to {names.agent_list(owners, MOST_NAMED)}, "
                f"but must go to {between((least, most), 'agent')}."
            )
    for agent, buyer in enumerate(market.buyers):
        name, own, (least, most) = names.agent(agent), rules.promised[agent], rules.loads[agent]
        if least > most:
            yield f"{name} must get at least {count(least, 'good')}, and at most {most:,}."
        if len(own) > most:
            yield f"{name} is promised {count(len(own), 'good')}, but may get at most {most:,}."
        for good in sorted(own):
            if good in rules.forbidden[agent]:
                yield f"{names.good(good)} is both promised and forbidden to {name}."
            for rival in sorted(own & rules.rivals.get(good, NO_GOODS)):
                yield f"{name} is promised both {names.good(good)} and {names.good(rival)}, which clash."
        if buyer.least > 0:
            allowed = [g for g, left in enumerate(market.most) if left > 0 and g not in buyer.closed]
            if len(allowed) < buyer.least:
                possible = "only " * bool(allowed or own) + names.good_list([*own, *allowed], MOST_NAMED)
                yield (
                    f"{name} must get at least {count(least, 'good')}, but can have {possible}. "
                    "Lower the least load, or forbid less."
                )


def _no_room(names: Names, market: Market, goods: list[int], counts: list[int], promises: str) -> str:
    """Each of the goods has the price -1, so an agent's cost is minus the most of them that she can take."""
    takers = [agent for agent, cost in enumerate(counts) if cost]
    needed, one = sum(max(0, market.least[good]) for good in goods), len(goods) == 1
    room = f"nobody may take {'it' if one else 'any of them'}"
    if takers:
        room = (
            f"those who may take {'it' if one else 'them'} ({names.agent_list(takers, MOST_NAMED)}) "
            f"have room for only {-sum(counts):,}"
        )
    return (
        f"{_these(names, goods).replace('t', 'T', 1)} must be given out {count(needed, 'time')}"
        f"{' in all' * (not one)}{promises}, but {room}. "
        "Lower the least copies, raise the loads, or forbid less."
    )


def _too_few(names: Names, market: Market, goods: list[int], counts: list[int], promises: str) -> str:
    """Each of the goods has the price 1, so an agent's cost is the fewest of them that she must take."""
    needy = [agent for agent, cost in enumerate(counts) if cost > 0]
    needed, copies = sum(counts[agent] for agent in needy), sum(market.most[good] for good in goods)
    return (
        f"To reach the least load, {names.agent_list(needy, MOST_NAMED)} must get {count(needed, 'good')} "
        f"in all{promises} from {_these(names, goods)}, of which there "
        f"{'is only 1 copy' if copies == 1 else f'are only {copies:,} copies'}. "
        "Lower the least loads, add copies, or forbid less."
    )


def _these(names: Names, goods: list[int]) -> str:
    listed = names.good_list(goods, MOST_NAMED)
    return f"the good {listed}" if len(goods) == 1 else f"these {len(goods):,} goods ({listed})"


def takings(market: Market, prices: list[int]) -> int:
    """The most that the copies given out can cost together."""
    limits = zip(prices, market.least, market.most, strict=True)
    return sum(price * (most if price >= 0 else max(0, least)) for price, least, most in limits)


def _by_prices(market: Market, prices: list[int], costs: list[int]) -> str:
    return (
        "No one rule is to blame. At the prices that the certificate puts on the goods, bundles that obey "
        f"the rules cost at least {number(sum(costs))} together, but the copies that are given out can cost "
        f"at most {number(takings(market, prices))}. {_LOOSEN}"
    )


def _by_cases(names: Names, steps: list[Any]) -> str:
    splits = [step for step in steps if "buyer" in step]
    agents, goods = (sorted({step[key] - 1 for step in splits}) for key in ("buyer", "good"))
    return (
        f"No one rule is to blame. The proof tries {count(len(steps) - len(splits), 'case')}, by "
        f"whether or not {names.agent_list(agents, MOST_NAMED)} {'gets' if len(agents) == 1 else 'get'} "
        f"{names.good_list(goods, MOST_NAMED)}, and each ends in a shortage. {_LOOSEN}"
    )
