"""The agents, goods and values that a certificate is about."""

import math
from dataclasses import dataclass
from fractions import Fraction

from . import limits
from .fields import Json, all_integers, array, choice, fraction, record
from .outcomes import Unreadable, require, within

Names = dict[str, int]
"""Each name's position."""


@dataclass(frozen=True)
class Instance:
    """Agent `a` values good `g` at `rows[a][g] * units[a]`; or, if it is a chore, that is its cost to her.

    Her unit is the largest number that divides all her values. Every bundle, and so her share, is
    worth a whole number of units.
    """

    agents: Names
    goods: Names
    rows: list[list[int]]
    units: list[Fraction]
    descending: list[list[int]]


def read_instance(given: Json) -> Instance:
    instance = record(given, "instance", ("agents", "goods", "values"))
    agents = _names(instance["agents"], "agents", limits.AGENTS)
    goods = _names(instance["goods"], "goods", limits.GOODS)
    require(len(agents) > 0, "instance.agents", "length", "at least one agent", 0)
    within("agents times goods", len(agents) * len(goods), limits.CELLS)
    rows, units, descending, digits = [], [], [], 0
    for name, values in zip(agents, array(instance["values"], "instance.values", len(agents)), strict=True):
        step = f"instance.values of {name!r}"
        row, ordered, unit = in_units(array(values, step, len(goods)), step)
        rows.append(row)
        units.append(unit)
        descending.append(ordered)
        digits += len(row) * len(str(max(map(abs, ordered[:1] + ordered[-1:]), default=0)))
        within("digits in all values", digits, limits.TABLE_DIGITS)
    return Instance(agents, goods, rows, units, descending)


def read_allocation(instance: Instance, given: Json, step: str) -> list[list[int]]:
    """Each agent's goods. No good is given twice."""
    bundles, names, taken = read_lists(instance, given, step), list(instance.goods), set()
    for agent, bundle in zip(instance.agents, bundles, strict=True):
        where = f"{step} of {agent!r}"
        for good in bundle:
            require(good not in taken, where, "disjoint bundles", "a good not yet given", names[good])
            taken.add(good)
    return bundles


def read_lists(instance: Instance, given: Json, step: str) -> list[list[int]]:
    """Some goods for each agent, which may repeat."""
    lists, goods = record(given, step, instance.agents), instance.goods
    places = ((f"{step} of {agent!r}", lists[agent]) for agent in instance.agents)
    return [[goods[choice(name, place, goods)] for name in array(names, place)] for place, names in places]


def read_distinct(given: Json, step: str, names: Names) -> tuple[int, ...]:
    """Some agents, or some goods, each once."""
    found = tuple(names[choice(name, step, names)] for name in array(given, step))
    require(len(set(found)) == len(found), step, "repeated name", "each name once", "one twice")
    return found


def _names(given: Json, what: str, limit: int) -> Names:
    step = f"instance.{what}"
    within(what, len(array(given, step)), limit)
    names: Names = {}
    for position, name in enumerate(given):
        require(type(name) is str, step, "type", "a string", type(name).__name__)
        require(name not in names, step, "repeated name", "each name once", name)
        within("characters in a name", len(name), limits.NAME_LENGTH)
        names[name] = position
    return names


def in_units(values: list[Json], step: str) -> tuple[list[int], list[int], Fraction]:
    """Whole numbers, the same from best to worst, and the unit that they count."""
    whole, common = values, 1
    if all_integers(values):
        descending = sorted(values, reverse=True)
        _short("a value", max(descending[0], -descending[-1]))
    else:
        pairs = [fraction(value, step) for value in values]
        _short("a value", max((abs(p) for p, _ in pairs), default=0))
        for _, q in pairs:  # no set: a forger can choose integers whose hashes collide
            if common % q:
                common = _short("a common denominator", math.lcm(common, q))
        within("digits in all values", len(values) * len(str(common)), limits.TABLE_DIGITS)
        whole = [p * (common // q) for p, q in pairs]
        descending = sorted(whole, reverse=True)
    divisor = math.gcd(*whole) or 1
    if divisor > 1:
        whole, descending = [p // divisor for p in whole], [p // divisor for p in descending]
    return whole, descending, Fraction(divisor, common)


def _short(what: str, whole: int) -> int:
    if whole >= limits.VALUE_BOUND:
        raise Unreadable(f"past the limit of {limits.VALUE_DIGITS:,} digits in {what}")
    return whole
