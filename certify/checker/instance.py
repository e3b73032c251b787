"""The agents, goods and values that a certificate is about."""

import math
from dataclasses import dataclass
from fractions import Fraction

from . import limits
from .fields import Json, all_integers, array, choice, fraction, record
from .outcomes import require, within

Names = dict[str, int]
"""Each name's position."""


@dataclass(frozen=True)
class Instance:
    """Agent `a` values good `g` at `rows[a][g] * units[a]`.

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
        row, unit = _in_units(array(values, step, len(goods)), step)
        rows.append(row)
        units.append(unit)
        descending.append(sorted(row, reverse=True))
        digits += len(row) * len(str(max(descending[-1][:1], default=0)))
        within("digits in all values", digits, limits.TABLE_DIGITS)
    return Instance(agents, goods, rows, units, descending)


def read_allocation(instance: Instance, given: Json, step: str) -> list[list[int]]:
    """Each agent's goods. No good is given twice."""
    allocation = record(given, step, instance.agents)
    bundles: list[list[int]] = []
    taken = set()
    for agent in instance.agents:
        where = f"{step} of {agent!r}"
        bundles.append([])
        for name in array(allocation[agent], where):
            good = instance.goods[choice(name, where, instance.goods)]
            require(good not in taken, where, "disjoint bundles", "a good not yet given", name)
            taken.add(good)
            bundles[-1].append(good)
    return bundles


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


def _in_units(values: list[Json], step: str) -> tuple[list[int], Fraction]:
    """Whole numbers, and the unit that they count."""
    numerators, denominators, common = values, None, 1
    if values and not all_integers(values):
        numerators, denominators = map(list, zip(*[fraction(value, step) for value in values], strict=True))
    least, most = min(numerators, default=0), max(numerators, default=0)
    require(least >= 0, step, "negative value", "0 or more", least)
    _short("a value", most)
    if denominators is not None:
        for denominator in set(denominators):
            common = _short("a common denominator", math.lcm(common, denominator))
        within("digits in all values", len(values) * len(str(common)), limits.TABLE_DIGITS)
        numerators = [p * (common // q) for p, q in zip(numerators, denominators, strict=True)]
    divisor = math.gcd(*numerators) or 1
    return [p // divisor for p in numerators] if divisor > 1 else numerators, Fraction(divisor, common)


def _short(what: str, whole: int) -> int:
    if whole >= limits.VALUE_BOUND:
        within(f"digits in {what}", limits.VALUE_DIGITS + 1, limits.VALUE_DIGITS)
    return whole
