"""The allocation by good: who has each one, and who may not."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from certify.report.scope import FEW_AGENTS, Scope
from certify.report.wording import count, listing

MOST_LISTED = 10_000
MOST_NAMES = 100_000
"""In one column of the list."""


@dataclass(frozen=True)
class ByGood:
    """A table with whole names. The first column is the good. One that would be empty is left out."""

    header: list[str]
    rows: list[tuple[str, ...]]
    notes: list[str]


def by_good(scope: Scope) -> ByGood:
    """If agents were asked for by name, it covers only their goods."""
    names, rules, checked, noun = scope.whole_names, scope.rules, scope.checked, scope.words.good
    holders, barred = (_agents_of(lists) for lists in (checked.bundles, rules.forbidden))
    asked = {good for agent in scope.agents for good in checked.bundles[agent]} if scope.complete else None
    goods = [p for p in names.parts(range(len(names.goods))) if asked is None or not asked.isdisjoint(p)]
    shown = goods[: scope.most(MOST_LISTED)]
    most = scope.most(max(FEW_AGENTS, MOST_NAMES // (len(shown) or 1)))

    def held(pieces: list[int]) -> str:
        if rules.money and pieces[0] in rules.money.cash:
            return "all, shared out as money"
        owned: dict[int, list[int]] = {}
        for good in pieces:
            for agent in holders.get(good, ()):
                owned.setdefault(agent, []).append(good)

        def holder(agent: int) -> str:
            notes = [names.share_of(owned[agent])] if len(owned[agent]) < len(pieces) else []
            notes += ["promised"] * (not rules.promised[agent].isdisjoint(owned[agent]))
            return names.agent(agent) + f" ({', '.join(notes)})" * bool(notes)

        return listing(sorted(owned), most, holder) if owned else "nobody"

    def forbidden(pieces: list[int]) -> str:
        agents = sorted({agent for good in pieces for agent in barred.get(good, ())})
        return names.agent_list(agents, most) if agents else ""

    def clashing(pieces: list[int]) -> str:
        rivals = sorted({rival for good in pieces for rival in rules.rivals.get(good, ())})
        return names.good_list(rivals, most) if rivals else ""

    cells = {
        noun.capitalize(): names.part,
        "Goes to": held,
        "Forbidden to": forbidden,
        "Clashes with": clashing,
    }
    columns = {title: column for title, cell in cells.items() if any(column := [*map(cell, shown)])}
    notes = [f"Not shown: {count(len(goods) - len(shown), f'more {noun}')}."] * (len(shown) < len(goods))
    if barred and checked.kind != "broken":
        notes.append(f"The checker confirmed that no {noun} goes to anyone to whom it is forbidden.")
    return ByGood(list(columns), list(zip(*columns.values(), strict=True)), notes)


def _agents_of(lists: Sequence[Iterable[int]]) -> dict[int, list[int]]:
    agents: dict[int, list[int]] = {}
    for agent, goods in enumerate(lists):
        for good in goods:
            agents.setdefault(good, []).append(agent)
    return agents
