"""The rules that an allocation must obey, and goods that were cut into pieces."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from . import limits
from .fields import Json, array, choice, describe, integer, integers, record
from .instance import Instance, read_lists
from .money import Money, read_money
from .outcomes import Rejected, require, require_equal, within
from .quotas import Quota, read_quotas, size_of

Range = tuple[int, int]
"""The least and the most."""
Goods = frozenset[int]
NO_GOODS: Goods = frozenset()


@dataclass(frozen=True)
class Rules:
    """Agents and goods go by position. A promised good uses up a copy, and a place in its owner's load."""

    copies: tuple[Range, ...]
    """For each good, how many agents get it."""
    loads: tuple[Range, ...]
    """For each agent, how many goods she gets."""
    forbidden: tuple[Goods, ...]
    clashes: tuple[tuple[int, int], ...]
    """Pairs of goods that nobody gets together."""
    promised: tuple[Goods, ...]
    quotas: tuple[Quota, ...] = ()
    entitlements: tuple[int, ...] = ()
    """On any scale. None at all means equal ones."""
    chores: bool = False
    """Whether the table holds costs."""
    money: Money | None = None
    """The terms for payments, if there may be any."""

    @cached_property
    def weights(self) -> tuple[int, ...]:
        """Each agent's entitlement."""
        return self.entitlements or (1,) * len(self.loads)

    @property
    def sign(self) -> int:
        """A number in the table, times this, is a value: more of it is better."""
        return -1 if self.chores else 1

    @property
    def all_count(self) -> bool:
        """Whether all copies must be given out, and promised ones count towards values and shares."""
        return self.chores or self.money is not None

    @cached_property
    def rivals(self) -> Mapping[int, Goods]:
        """For each good that clashes, the goods that it clashes with."""
        found: dict[int, set[int]] = {}
        for first, second in self.clashes:
            found.setdefault(first, set()).add(second)
            found.setdefault(second, set()).add(first)
        return {good: frozenset(others) for good, others in found.items()}


def no_rules(agents: int, goods: int) -> Rules:
    """What a certificate without rules means: each good goes to at most one agent."""
    return Rules(((0, 1),) * goods, ((0, goods),) * agents, (NO_GOODS,) * agents, (), (NO_GOODS,) * agents)


def read_rules(instance: Instance, given: Json, version: int = 3) -> Rules:
    further = ("quotas", "entitlements", "chores", "money") if version >= 3 else ()
    rules = record(given, "rules", ("copies", "loads", "forbidden", "clashes", "promised"), further)
    within("clashes", len(array(rules["clashes"], "rules.clashes")), limits.CLASHES)
    within("agents times clashes", len(instance.agents) * len(rules["clashes"]), limits.AGENT_CLASHES)
    require(rules.get("chores", True) is True, "rules.chores", "type", "true", describe(rules.get("chores")))
    count, weights = len(instance.agents), []
    if "entitlements" in rules:
        weights = integers(rules["entitlements"], "rules.entitlements", 1, limits.ENTITLEMENT, count)
    found = Rules(
        _ranges(rules["copies"], "rules.copies", len(instance.goods)),
        _ranges(rules["loads"], "rules.loads", len(instance.agents)),
        tuple(map(frozenset, read_lists(instance, rules["forbidden"], "rules.forbidden"))),
        tuple(_clash(instance, pair) for pair in rules["clashes"]),
        tuple(map(frozenset, read_lists(instance, rules["promised"], "rules.promised"))),
        read_quotas(instance, rules.get("quotas", [])),
        tuple(weights),
        "chores" in rules,
        read_money(instance, rules["money"]) if "money" in rules else None,
    )
    for least, most in found.copies if found.all_count else ():
        require_equal("rules.copies", "exact copies", most, least)
    if found.chores and found.money:
        require(not found.money.cash, "rules.money.cash", "chores", "no cash", "some")
    return found


def _ranges(given: Json, step: str, length: int) -> tuple[Range, ...]:
    pairs = (integers(pair, step, 0, limits.COPIES, 2) for pair in array(given, step, length))
    return tuple((least, most) for least, most in pairs)


def _clash(instance: Instance, given: Json) -> tuple[int, int]:
    step = "rules.clashes"
    first, second = (choice(name, step, instance.goods) for name in array(given, step, 2))
    require(first != second, step, "clash", "two goods", f"{first!r} twice")
    return instance.goods[first], instance.goods[second]


def breaches(instance: Instance, rules: Rules, bundles: Sequence[Sequence[int]]) -> Iterator[Rejected]:
    """Each way in which an allocation breaks the rules."""
    names = list(instance.goods)
    for name, agent in instance.agents.items():
        step, held, (least, most) = f"allocation of {name!r}", set(bundles[agent]), rules.loads[agent]
        if len(held) < len(bundles[agent]):
            yield Rejected(step, "one copy each", "no good twice", "one")
        if not least <= len(held) <= most:
            yield Rejected(step, "load", f"{least} to {most} goods", len(held))
        for good in held & rules.forbidden[agent]:
            yield Rejected(step, "forbidden", f"no {names[good]!r}", "it")
        for good in rules.promised[agent] - held:
            yield Rejected(step, "promised", repr(names[good]), "no such good")
        for good in held:
            for rival in held & rules.rivals.get(good, NO_GOODS):
                yield Rejected(step, "clash", f"not both {names[good]!r} and {names[rival]!r}", "both")
    used = Counter(good for bundle in bundles for good in bundle)
    for good, (least, most) in enumerate(rules.copies):
        if not least <= used[good] <= most:
            yield Rejected(f"allocation of {names[good]!r}", "copies", f"{least} to {most}", used[good])
    sets = list(map(frozenset, bundles))
    for quota in rules.quotas:
        for agents, sizes in quota.tallies():
            if not quota.least <= (total := sum(size_of(sets[a], sizes) for a in agents)) <= quota.most:
                yield Rejected(f"quota {quota.name!r}", "quota", f"{quota.least} to {quota.most}", total)


def read_pieces(instance: Instance, given: Json) -> dict[str, list[int]]:
    """The pieces of each good that was cut. They are ordinary goods, and each agent values them alike."""
    require(type(given) is dict, "pieces", "type", "an object", describe(given))
    pieces = {}
    for whole, count in given.items():
        step = f"pieces of {whole!r}"
        require(whole not in instance.goods, step, "cut good", "only its pieces", "the whole good too")
        numbers = range(1, integer(count, step, 1, limits.PIECES) + 1)
        goods = [instance.goods[choice(f"{whole}#{k}", step, instance.goods)] for k in numbers]
        for name, row in zip(instance.agents, instance.rows, strict=True):
            equal = all(row[good] == row[goods[0]] for good in goods)
            require(equal, step, "equal pieces", f"one value to {name!r}", "several")
        pieces[whole] = goods
    return pieces
