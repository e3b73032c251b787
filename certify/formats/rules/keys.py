"""Rules under fairpyx's keys, in an instance or in a file of their own, and rules given as options."""

import re
from collections.abc import Iterator, Mapping, Sized
from fractions import Fraction
from typing import Any, Literal

from certify.checker import limits
from certify.formats.cells.python_cells import (
    cell_of,
    is_collection,
    is_keyed,
    is_row,
    items_of,
    label_of,
    pairs_of,
)
from certify.formats.options import Notice, ReadOptions, texts
from certify.formats.rule_lines import AMOUNTS, read_amount
from certify.formats.statements import Amount, Count, Limit, Link, Statement, ordered, read_number, read_span
from certify.formats.words import listed, quoted, unknown
from certify.model.errors import InputError
from certify.model.exact import Number

_COUNTS: dict[str, Literal["load", "copies"]] = {"agent_capacities": "load", "item_capacities": "copies"}
_LINKS: dict[str, Literal["forbidden", "clash", "promised"]] = {
    "agent_conflicts": "forbidden",
    "item_conflicts": "clash",
    "promised": "promised",
}
_PAIRED = ("item_categories", "category_capacities", "item_weights", "agent_target_weights")
"""fairpyx's keys that state quotas, two by two."""
_KNOWN = (*_COUNTS, *_LINKS, "agent_entitlements", "quotas", *_PAIRED)
_LIKE_A_RULE = re.compile(
    r"categor|weight|entitlement|budget|capacit|conflict|quota|quantit|promis|forbid|clash|divisib|"
    r"constraint|^(copies|loads?|seats|rules|received)$",
    re.IGNORECASE,
)
_OF_A_QUOTA = ("name", "each", "agents", "goods", "sizes", "least", "most", "per")
_OF_AN_INSTANCE = ("valuations", "values", "agents", "goods", "items")


def is_rule(name: object, given: Any, wrapped: bool) -> bool:
    """Whether a key of an instance is meant as a rule. Beside `wrapped` values it is no agent."""
    if not isinstance(name, str):
        return False
    if wrapped:
        return bool(_LIKE_A_RULE.search(name))
    if name == "quotas":
        return isinstance(given, list | tuple) and all(isinstance(quota, Mapping) for quota in given)
    if name == "promised":
        return is_keyed(given) and all(
            is_collection(goods) or type(goods) is str for _, goods in pairs_of(given)
        )
    return name.startswith(("agent_", "agents_", "item_", "category_")) and is_rule(name, given, wrapped=True)


def read_keys(keys: Mapping[Any, Any], notice: Notice, prefix: str = "") -> Iterator[Statement]:
    keys = {
        key: own for key, own in keys.items() if own is not None and (not isinstance(own, Sized) or len(own))
    }
    for key, given in keys.items():
        source = prefix + str(key)
        if key in _COUNTS:
            yield from _counts(_COUNTS[key], source, given)
        elif key in _LINKS:
            yield from _links(_LINKS[key], source, given)
        elif key in ("agent_entitlements", "entitlements"):
            yield from read_amounts("entitlement", source, given)
        elif key == "quotas" and is_row(given):
            for at, quota in enumerate(items_of(given, limits.GOODS, "quotas"), 1):
                yield _quota(quota, f"{source}, quota {at}", f"quota {at}")
        elif key not in _PAIRED:
            cause = "expected a list" if key == "quotas" else f"the known rules are {', '.join(_KNOWN)}"
            escape = "" if prefix else ", or give --no-rules to apply none of the file's rules"
            raise InputError(
                f"{prefix}the rule {quoted(str(key))} cannot be applied: {cause}; remove it{escape}"
            )
    categories, capacities, weights, targets = (keys.get(key) for key in _PAIRED)
    if categories is not None or capacities is not None:
        yield from _categories(categories, capacities, prefix + "category_capacities")
    if weights is not None or targets is not None:
        yield from _weights(weights, targets, prefix + "agent_target_weights", notice)


def _categories(categories: Any, capacities: Any, source: str) -> Iterator[Limit]:
    """Each agent gets at most so many goods of a category."""
    if not (is_keyed(categories) and is_keyed(capacities)):
        raise InputError(
            f"{source}: expected {{category: number}}, beside item_categories, {{good: category}}"
        )
    members: dict[str, list[Any]] = {}
    for good, category in _entries(categories):
        members.setdefault(str(label_of(category)), []).append(good)
    for name, most in ((str(one.name), one.number) for one in read_amounts("", source, capacities)):
        if name not in members:
            raise InputError(f"{source}: {unknown('category', name, members)}")
        yield Limit(source, name, "agent", None, members[name], {}, (None, most))


def _weights(weights: Any, targets: Any, source: str, notice: Notice) -> Iterator[Limit]:
    """A target is read as a most. fairpyx lets one good pass it, which differs unless none can."""
    place = source.replace("agent_target", "item")
    sizes = {one.name: one.number for one in read_amounts("", place, 1 if weights is None else weights)}
    alike: dict[Number, list[Any]] = {}
    for target in read_amounts("", source, targets):
        alike.setdefault(target.number, []).append(target.name)
    steps = set(sizes.values()) - {0}
    if not alike and steps - {1}:
        raise InputError(f"{place} cannot be applied without agent_target_weights; add those, or remove it")
    if len(steps) > 1 or any(most % step for most in alike for step in steps):
        notice(f"{source} are limits here, though fairpyx lets an agent's last good pass hers")
    yield from (
        Limit(source, "weight", "agent", own, None, sizes, (None, most)) for most, own in alike.items()
    )


def _quota(given: Any, source: str, name: str) -> Limit:
    """One entry of `quotas`. As in a certificate, `sizes` may be a list beside `goods`, and over `per`."""
    if not isinstance(given, Mapping):
        raise InputError(f"{source}: expected an object with some of the keys {listed(_OF_A_QUOTA)}")
    given = {key: entry for key, entry in given.items() if entry is not None}
    name, each = str(given.get("name", name)), given.get("each")
    source += f" ({quoted(name)})" * ("name" in given)
    for key in (key for key in given if key not in _OF_A_QUOTA):
        raise InputError(f"{source}: {unknown('key', str(key), _OF_A_QUOTA)}")
    if each not in (None, "agent", "good"):
        raise InputError(f"{source}: 'each' must be 'agent' or 'good', not {quoted(str(each))}")
    if "least" not in given and "most" not in given:
        raise InputError(f"{source}: it has neither a 'least' nor a 'most'")
    per = read_amount(cell_of(given.get("per", 1)), f"{source}, per", "point", "per")

    def number(entry: object, place: str) -> Fraction:
        return Fraction(read_amount(cell_of(entry), place, "point"), per)

    agents, goods = (_names(given[side]) if side in given else None for side in ("agents", "goods"))
    sizes = {good: number(size, _place(source, good)) for good, size in _entries(given.get("sizes", {}))}
    if goods is not None and is_row(given.get("sizes")):
        if len(sizes) != len(goods):
            raise InputError(f"{source}: there are {len(sizes):,} sizes for {len(goods):,} goods")
        sizes = dict(zip(goods, sizes.values(), strict=True))
    least, most = (
        number(given[end], f"{source}, {end}") if end in given else None for end in ("least", "most")
    )
    return Limit(source, name, each, agents, goods, sizes, ordered(least, most, source))


def read_amounts(kind: str, source: str, given: Any) -> Iterator[Amount]:
    """Entitlements, budgets or advances: by name, by position, or one for all."""
    for name, entry in _entries(given):
        if entry is not None:
            number = read_amount(cell_of(entry), _place(source, name), None, kind)
            yield Amount(kind, source, name, number)


def _names(given: Any) -> list[str]:
    every = items_of(given, limits.GOODS, "names") if is_collection(given) else [given] * (given is not None)
    return [str(label_of(name)) for name in every]


def _entries(given: Any) -> list[tuple[str | int | None, Any]]:
    """What is said of each name, of each position, or of all."""
    if is_keyed(given):
        return [(str(label_of(name)), entry) for name, entry in pairs_of(given)]
    return list(enumerate(items_of(given, limits.GOODS, "entries"))) if is_row(given) else [(None, given)]


def _place(source: str, name: str | int | None) -> str:
    if name is None:
        return source
    return f"{source}, {quoted(name) if isinstance(name, str) else f'entry {name + 1}'}"


def _counts(kind: Literal["load", "copies"], source: str, given: Any) -> Iterator[Count]:
    for name, entry in _entries(given):
        yield Count(kind, source, name, read_span(entry, _place(source, name)))


def _links(kind: Literal["forbidden", "clash", "promised"], source: str, given: Any) -> Iterator[Link]:
    side: Literal["agent", "good"] = "good" if kind == "clash" else "agent"
    for name, entry in _entries(given):
        if name is None or is_keyed(entry):
            raise InputError(f"{_place(source, name)}: expected {{{side}: [goods]}}")
        yield Link(kind, source, side, name, _names(entry))


def read_rule_keys(rules: object, notice: Notice, prefix: str) -> list[Statement]:
    """What --rules says in JSON, or as a mapping. It may hold an instance's values too."""
    if not isinstance(rules, Mapping):
        raise InputError(f"{prefix}expected an object with some of the keys {', '.join(_KNOWN)}")
    return list(
        read_keys({key: given for key, given in rules.items() if key not in _OF_AN_INSTANCE}, notice, prefix)
    )


def read_options(options: ReadOptions) -> Iterator[Statement]:
    """What --copies, --load, --forbid, --divisible, --entitlement, --budget and --received say."""
    for term in AMOUNTS:
        source, given = f"--{term}", getattr(options, term)
        if is_keyed(given):
            yield from read_amounts(term, source, given)
        for text in () if is_keyed(given) else texts(given):
            name, _, number = map(str.strip, text.rpartition("="))
            if not name:
                raise InputError(f"{source} {quoted(text)}: expected NAME=NUMBER")
            amount = read_amount(number, _place(source, name), options.decimal, term)
            yield Amount(term, source, name, amount)
    for kind in _COUNTS.values():
        given = getattr(options, kind)
        if is_keyed(given):
            yield from _counts(kind, f"--{kind}", given)
        elif given is not None:
            yield Count(kind, f"--{kind}", None, read_span(given, f"--{kind}"))
    if isinstance(options.forbid, Mapping):
        yield from _links("forbidden", "--forbid", options.forbid)
    if isinstance(options.divisible, Mapping):
        for good, count in _entries(options.divisible):
            yield Count("pieces", "--divisible", good, read_number(count, _place("--divisible", good)))
    else:
        yield from (Count("pieces", "--divisible", name, (None, None)) for name in texts(options.divisible))
