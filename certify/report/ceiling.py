"""Why an agent's share cannot be higher: each kind of proof in words, in her own goods and numbers."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby

from certify.checker.market import open_values, own_split
from certify.report.obstacle import takings
from certify.report.scope import FEW_AGENTS, Json, Scope
from certify.report.wording import count, listing


@dataclass(frozen=True)
class _Attempt:
    """What a better split would need: `bundles` bundles from the `goods`, each worth `target` or more."""

    scope: Scope
    agent: int
    row: Sequence[int]
    ranking: list[int]
    drop: int
    target: Fraction

    @property
    def goods(self) -> list[int]:
        return self.ranking[self.drop :]

    @property
    def bundles(self) -> int:
        return len(self.scope.agent_names) - self.drop

    @property
    def total(self) -> Fraction:
        return self.worth(self.goods)

    @property
    def most(self) -> int:
        return self.scope.most(30 if len(self.scope.agents) <= FEW_AGENTS else 4)

    def worth(self, goods: Sequence[int]) -> Fraction:
        return sum(map(self.row.__getitem__, goods)) * self.scope.checked.instance.units[self.agent]


def why_not_higher(scope: Scope, agent: int) -> list[str]:
    """Sentences that follow the certificate's proof of her upper bound."""
    instance, row = scope.checked.instance, _usable_values(scope, agent)
    if scope.checked.uppers[agent] == 0:
        return _zero(scope, agent, row)
    source, proof = agent, scope.certificate["shares"][scope.agent_names[agent]]["proof"]
    while proof["kind"] == "same":
        source, proof = scope.position(proof["agent"]), scope.certificate["shares"][proof["agent"]]["proof"]
    unit = instance.units[agent]
    bound = math.floor(scope.checked.uppers[source] / instance.units[source]) * unit
    ranking = sorted(range(len(row)), key=row.__getitem__, reverse=True)
    attempt = _Attempt(scope, agent, row, ranking, proof.get("drop", 0), bound + unit)
    grid = "a whole number" if unit == 1 else f"a multiple of {scope.number(unit)}"
    masked = proof["kind"] != "prices" and scope.checked.rules is not None and row != instance.rows[agent]
    alike = scope.number(bound) == scope.number(attempt.target)  # once they are rounded
    needed = f"{scope.number(unit)} more" if alike else scope.number(attempt.target)
    return [
        *([_same(scope, agent, source)] if source != agent else []),
        f"Each of their values is {grid}, so to beat {scope.number(bound)} "
        f"every bundle would have to be worth at least {needed}.",
        *(["Goods that they may not have, or that are promised, count as 0."] if masked else []),
        *([_set_aside(attempt)] if attempt.drop else []),
        *_ARGUMENTS[proof["kind"]](attempt, proof),
    ]


def _usable_values(scope: Scope, agent: int) -> Sequence[int]:
    """Her values, with 0 for each good that she may not have or that has no copy left."""
    values = open_values(scope.market.buyers[agent])
    if scope.checked.rules is None:
        return values
    return [value if left > 0 else 0 for value, left in zip(values, scope.market.most, strict=True)]


def _zero(scope: Scope, agent: int, row: Sequence[int]) -> list[str]:
    if scope.checked.rules is not None and scope.market.buyers[agent].most == 0:
        return ["Their load leaves no room for any good, so every permitted bundle is empty."]
    valued = [left for value, left in zip(row, scope.market.most, strict=True) if value]
    rules = f" among those that they may have, with {sum(valued):,} to give out in all" * bool(
        scope.checked.rules
    )
    return [
        f"They value {count(len(valued), 'good')} above 0{rules}, and a split has "
        f"{count(len(scope.agent_names), 'bundle')}. So in every split some bundle is worth nothing to them."
    ]


def _same(scope: Scope, agent: int, source: int) -> str:
    units = scope.checked.instance.units
    factor = units[agent] / units[source]
    times = "" if factor == 1 else f" times {scope.number(factor)}"
    return (
        f"From best to worst their values are those of {scope.agent(source)}{times}: one proof serves both."
    )


def _set_aside(attempt: _Attempt) -> str:
    best = attempt.scope.good_list(attempt.ranking[: attempt.drop], attempt.most)
    subject = "best good" if attempt.drop == 1 else f"{attempt.drop:,} best goods"
    return (
        f"Their {subject} ({best}) can lie in at most {count(attempt.drop, 'bundle')}, "
        f"which leaves {count(attempt.bundles, 'bundle')} to be made from the other goods."
    )


def _pigeonhole(attempt: _Attempt, proof: Json) -> list[str]:
    number, needed = attempt.scope.number, attempt.bundles * attempt.target
    goods = "those goods" if attempt.drop else "all the goods"
    return [
        f"For {count(attempt.bundles, 'bundle')} that takes {number(needed)}, "
        f"but {goods} together are worth only {number(attempt.total)} to them: "
        f"{number(needed - attempt.total)} too little."
    ]


def _weights(attempt: _Attempt, proof: Json) -> list[str]:
    scope, weighing = attempt.scope, proof["weighing"]
    listed = list(zip(attempt.goods, weighing["weights"], strict=False))
    others = attempt.goods[len(listed) :]
    per_token = Fraction(weighing["per"], weighing["rate"]) * scope.checked.instance.units[attempt.agent]
    total = sum(weighing["weights"]) + attempt.worth(others) / per_token
    parts = []
    if listed:
        parts.append(_amounts_on(attempt, listed))
    if attempt.worth(others) or not listed:
        which = "each other good" if listed else "each good"
        parts.append(f"on {which}, one token for every {scope.number(per_token)} of its value, pro rata")
    return [
        f"To see that this is impossible, put tokens on {'those' if attempt.drop else 'the'} goods: "
        f"{'; '.join(parts)}.",
        f"The checker confirmed that any bundle worth {scope.number(attempt.target)} or more carries at "
        f"least {count(weighing['least'], 'token')}.",
        f"For {count(attempt.bundles, 'bundle')} that takes {attempt.bundles * weighing['least']:,}, "
        f"but there are only {scope.amount(total)}.",
    ]


def _tree(attempt: _Attempt, proof: Json) -> list[str]:
    scope, spare = attempt.scope, attempt.total - attempt.bundles * attempt.target
    if spare < 0:
        return _pigeonhole(attempt, proof)
    first = [
        [attempt.ranking[r - 1] for r in case["bundle"]] for case in proof["cases"] if not case["parent"]
    ]
    opening = (
        f"{'Those' if attempt.drop else 'The'} goods are worth {scope.number(attempt.total)} to them, which "
        f"leaves {scope.number(spare)} to spare, so the proof goes through the ways to form the bundle "
        f"that holds {scope.good(attempt.goods[0])}. It skips those that waste more than that, and those "
        "that dropping or exchanging goods would make cheaper."
    )
    if "weighing" in proof:
        opening += " It also puts tokens on the goods, and skips those that leave too few for the others."
    if not first:
        return [opening, "That leaves no way at all."]
    options = listing(first, scope.most(3), lambda goods: f"[{scope.good_list(goods, attempt.most)}]")
    return [
        opening,
        f"That leaves {count(len(first), 'way')} to try: {options}.",
        f"After {'each' if len(first) > 1 else 'it'}, the goods that are left cannot make the other bundles. "
        "The checker followed "
        f"{count(len(proof['cases']), 'case')} in all, and confirmed that none is missing.",
    ]


def _prices(attempt: _Attempt, proof: Json) -> list[str]:
    scope, steps, target = attempt.scope, proof["steps"], attempt.scope.number(attempt.target)
    if len(steps) > 1:
        goods = sorted({step["good"] - 1 for step in steps if "good" in step})
        return [
            f"The proof goes through {count(len(steps) // 2 + 1, 'case')}, by which bundles hold "
            f"{scope.good_list(goods, attempt.most)}. In each it puts prices on the goods, at which "
            f"permitted bundles worth {target} would together cost more than all the copies do."
        ]
    prices, (cost,) = steps[0]["prices"], steps[0]["costs"]
    if not any(prices):
        return ["The checker confirmed that no permitted bundle is worth that much."]
    priced = [(good, prices[good]) for good in attempt.ranking if prices[good]]
    total = takings(
        own_split(scope.market, scope.checked.terms, attempt.agent, [(attempt.bundles, 0)]), prices
    )
    return [
        f"To see that this is impossible, put a price on each copy of a good: {_amounts_on(attempt, priced)}"
        f"{'; the others are free' * (len(priced) < len(prices))}.",
        f"The checker confirmed that any permitted bundle worth {target} or more costs at least "
        f"{scope.number(cost)}.",
        f"For {count(attempt.bundles, 'bundle')} that takes {scope.number(attempt.bundles * cost)}, "
        f"but all the copies together cost at most {scope.number(total)}.",
    ]


def _amounts_on(attempt: _Attempt, amounts: list[tuple[int, int]]) -> str:
    """Goods with a number each. Pieces of one good that have the same number are told once."""
    scope, wholes = attempt.scope, attempt.scope.names.wholes
    runs = [list(run) for _, run in groupby(amounts, lambda pair: (wholes.get(pair[0]) or pair[0], pair[1]))]

    def word(run: list[tuple[int, int]]) -> str:
        goods = f"{'each piece in ' * (len(run) > 1)}{scope.names.part([good for good, _ in run])}"
        return f"{scope.number(run[0][1])} on {goods}"

    return listing(runs, attempt.most, word)


_ARGUMENTS = {"pigeonhole": _pigeonhole, "weights": _weights, "tree": _tree, "prices": _prices}
