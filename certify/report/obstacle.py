"""Why no allocation obeys the rules, in the numbers of the checked proof.

The proof is by prices (docs/spec/certificate.md). With one price on some goods and 0 on the others it
is a count, which a reader can act on. `shortages` tells the proofs that rest on quotas.
"""

from collections.abc import Iterator
from itertools import chain
from typing import Any

from certify.checker import Checked
from certify.checker.market import Market, after_promises
from certify.checker.prices import takings
from certify.checker.rules import NO_GOODS, Rules
from certify.report import quotas, shortages
from certify.report.names import Names
from certify.report.rules import between
from certify.report.vocabulary import vocabulary
from certify.report.wording import count, number

MOST_NAMED = 12


def why_infeasible(checked: Checked, names: Names, proof: Any) -> str:
    if checked.rules is None:
        raise ValueError("without rules there is always an allocation")
    market = after_promises(checked.instance.rows, checked.rules)
    rules, steps = checked.rules, proof["steps"]
    plain = chain(_contradictions(names, rules, market), shortages.by_counting(names, rules, market))
    if contradiction := next(plain, None):
        return contradiction
    if len(steps) > 1:
        return _by_cases(names, steps) + _advice(rules, steps)
    prices, costs, tolls = (
        steps[0]["prices"],
        steps[0]["costs"],
        steps[0].get("tolls", [0] * len(market.tallies)),
    )
    if max([*prices, *tolls], default=0) <= 0 < max(costs):  # no bundle costs that, so none obeys her rules
        return _no_bundle(names, rules, costs.index(max(costs)))
    if any(tolls):
        return shortages.by_tolls(names, rules, market, steps[0])
    goods, price = [good for good, price in enumerate(prices) if price], set(prices) - {0}
    if len(price) > 1:
        return f"No one rule is to blame. {_arithmetic(market, prices, costs)}{_advice(rules, steps)}"
    counts = [-(-cost // abs(prices[goods[0]])) for cost in costs]
    counted = (_too_few if prices[goods[0]] > 0 else _no_room)(names, rules, market, goods, counts)
    return counted + shortages.capped(rules)


def _no_bundle(names: Names, rules: Rules, agent: int) -> str:
    caps = quotas.caps(rules, agent)
    reasons = ["two that clash"] * bool(rules.clashes) + [f"breaking {quotas.titles(caps)}"] * bool(caps)
    remedies = ["allow a clash"] * bool(rules.clashes) + ["loosen a quota"] * bool(caps)
    return (
        f"{names.agent(agent)} must get at least {count(rules.loads[agent][0], vocabulary(rules).good)}, and "
        f"cannot have that many without {' or '.join(reasons)}. "
        f"Lower the least load, or {' or '.join(remedies)}."
    )


def _contradictions(names: Names, rules: Rules, market: Market) -> Iterator[str]:
    """Rules about one good or one agent that cannot hold together. These need no proof."""
    noun = vocabulary(rules).good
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
            yield f"{name} must get at least {count(least, noun)}, and at most {most:,}."
        if len(own) > most:
            yield f"{name} is promised {count(len(own), noun)}, but may get at most {most:,}."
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
                    f"{name} must get at least {count(least, noun)}, but can have {possible}. "
                    "Lower the least load, or forbid less."
                )


def _no_room(names: Names, rules: Rules, market: Market, goods: list[int], counts: list[int]) -> str:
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
        f"{_these(names, rules, goods).replace('t', 'T', 1)} must be given out {count(needed, 'time')}"
        f"{' in all' * (not one)}{shortages.beyond(rules)}, but {room}. "
        "Lower the least copies, raise the loads, or forbid less."
    )


def _too_few(names: Names, rules: Rules, market: Market, goods: list[int], counts: list[int]) -> str:
    """Each of the goods has the price 1, so an agent's cost is the fewest of them that she must take."""
    needy = [agent for agent, cost in enumerate(counts) if cost > 0]
    needed, copies = sum(counts[agent] for agent in needy), sum(market.most[good] for good in goods)
    return (
        f"To reach the least load, {names.agent_list(needy, MOST_NAMED)} must get "
        f"{count(needed, vocabulary(rules).good)} in all{shortages.beyond(rules)} "
        f"from {_these(names, rules, goods)}, "
        f"of which there {'is only 1 copy' if copies == 1 else f'are only {copies:,} copies'}. "
        "Lower the least loads, add copies, or forbid less."
    )


def _these(names: Names, rules: Rules, goods: list[int]) -> str:
    listed, noun = names.good_list(goods, MOST_NAMED), vocabulary(rules).good
    return f"the {noun} {listed}" if len(goods) == 1 else f"these {len(goods):,} {noun}s ({listed})"


def _arithmetic(market: Market, prices: list[int], costs: list[int]) -> str:
    return (
        f"At the prices that the certificate sets, bundles that obey the rules "
        f"cost at least {number(sum(costs))} together, but what is given out can cost at most "
        f"{number(takings(market, prices, [0] * len(market.tallies)))}."
    )


def _advice(rules: Rules, steps: list[Any]) -> str:
    every = quotas.tallies(rules)
    tolled = [every[t].quota for step in steps for t, toll in enumerate(step.get("tolls", ())) if toll]
    if involved := tolled + quotas.caps(rules, *range(len(rules.loads))):
        return f" Loosen {quotas.titles(involved)}, or the least loads, the least copies or the clashes."
    return " Loosen the least loads, the least copies or the clashes."


def _by_cases(names: Names, steps: list[Any]) -> str:
    splits = [step for step in steps if "buyer" in step]
    agents, goods = (sorted({step[key] - 1 for step in splits}) for key in ("buyer", "good"))
    return (
        f"No one rule is to blame. The proof tries {count(len(steps) - len(splits), 'case')}, by "
        f"whether or not {names.agent_list(agents, MOST_NAMED)} {'gets' if len(agents) == 1 else 'get'} "
        f"{names.good_list(goods, MOST_NAMED)}, and each ends in a shortage."
    )
