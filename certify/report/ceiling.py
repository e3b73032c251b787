"""Why an agent's share cannot be better: each kind of proof in words, in her own goods and numbers."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from certify.checker.market import open_values
from certify.report.priced import amounts_on, by_prices, grid, most_goods
from certify.report.scope import Json, Scope
from certify.report.vocabulary import shares_ruled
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
        return most_goods(self.scope)

    def worth(self, goods: Sequence[int]) -> Fraction:
        return sum(map(self.row.__getitem__, goods)) * self.scope.checked.instance.units[self.agent]


def why_no_better(scope: Scope, agent: int) -> list[str]:
    """Sentences that follow the certificate's proof of her upper bound, or for chores her lower one."""
    if scope.rules.chores and scope.checked.lowers[agent] == 0:
        return ["No cost is below 0."]
    instance, row = scope.checked.instance, _usable_values(scope, agent)
    if scope.checked.uppers[agent] == 0:
        return _zero(scope, agent, row)
    source, proof = agent, scope.certificate["shares"][scope.agent_names[agent]]["proof"]
    if proof["kind"] == "prices":
        return by_prices(scope, agent, proof["steps"])
    while proof["kind"] == "same":
        source, proof = scope.position(proof["agent"]), scope.certificate["shares"][proof["agent"]]["proof"]
    unit = instance.units[agent]
    bound = math.floor(scope.checked.uppers[source] / instance.units[source]) * unit
    ranking = sorted(range(len(row)), key=row.__getitem__, reverse=True)
    attempt = _Attempt(scope, agent, row, ranking, proof.get("drop", 0), bound + unit)
    masked = scope.checked.rules is not None and row != instance.rows[agent]
    alike = scope.number(bound) == scope.number(attempt.target)  # once they are rounded
    needed = f"{scope.number(unit)} more" if alike else scope.number(attempt.target)
    return [
        *([_same(scope, agent, source)] if source != agent else []),
        f"{grid(scope, agent)}, so to beat {scope.number(bound)} "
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
    caps = scope.market.buyers[agent].caps
    too_big = {good for sizes, room in caps for good, size in sizes.items() if size > room}
    valued = [left for good, left in enumerate(scope.market.most) if row[good] and good not in too_big]
    rules = f" among those that they may have, with {sum(valued):,} to give out in all" * shares_ruled(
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
        parts.append(amounts_on(scope, listed))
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


_ARGUMENTS = {"pigeonhole": _pigeonhole, "weights": _weights, "tree": _tree}
