"""The signs in the numbers of a line. Floats will do here, as they only suggest."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from certify.formats import words
from certify.formats.headings import RECEIVED, hints, stem
from certify.formats.options import ReadOptions
from certify.formats.roles import RULES, Side, Sign, Weight
from certify.model.instance import Floats, Integers

RARE = 1e-3
"""A pattern that honest numbers show more often than this is no sign. benchmarks/reading.py counts alarms."""
_FAR = 20
"""A line is out of scale if it differs by this factor from all the others."""
_RATING = 10
"""Values up to this are points on a short scale, on which a smaller factor stands out."""
_ODD_LINES = 3
"""More lines than this that are out of scale are simply the dear goods."""
_AMOUNT = 100
"""Values from here on are amounts of money, on which agents roughly agree."""
_WILD = 1.5
"""In logarithms, an advance's spread is this much wider than any good's. Less raises more false alarms."""
_COINCIDENCE = 4
"""Fewer agents than this may have equal sums, or count 1, 2, 3, by chance."""


@dataclass(frozen=True)
class Lines:
    """All rows, or all columns, each with its first few cells. A value is its entry divided by `scale`."""

    names: Sequence[str]
    """Empty if the table has none."""
    table: Floats
    scale: float
    about: Side
    whole: bool
    """Whether no cell is left off."""

    def in_series(self, at: int) -> bool:
        """Whether a name differs from a neighbour's only in a running number, as g1 and g2 do."""
        return [stem(name) for name in self.names[max(at - 1, 0) : at + 2]].count(stem(self.names[at])) > 1

    def is_plainly_one(self, at: int) -> bool:
        """Whether its name says that a line is an agent or a good. Without names, all but the first are."""
        if not self.names:
            return at > 0 or self.about == "good"
        kind = words.THINGS if self.about == "agent" else words.PEOPLE
        return self.in_series(at) or not kind.isdisjoint(words.terms(self.names[at]))

    @cached_property
    def values(self) -> Floats:
        return self.table / self.scale


def name_signs(lines: Lines, costs: bool) -> Iterator[tuple[int, Sign]]:
    """Lines whose names suggest a role that their cells, or their source, did not bear out."""
    about, rule = lines.about, "load" if lines.about == "agent" else "copies"
    for at, hint in hints(lines.names, about).items():
        if hint in RULES or hint == "tally":
            yield at, Sign(rule if hint == "tally" else hint, "is named like a rule")
        elif hint == "debt" and lines.table[at].max() > 0 and not costs:
            yield at, Sign("ignore", "is named like a debt, which --payments takes below 0")
        elif hint in ("price", "unsure") and len(lines.names) > 1:
            yield at, Sign("ignore", "is named like a price")
        elif hint in ("detail", "maybe", "part"):
            yield at, Sign("ignore", f"is named like a detail of the {about}s")
    for at, hint in hints(lines.names, "good" if about == "agent" else "agent").items():
        if hint.removeprefix("min-") in ("copies", "load", "quantity"):
            yield at, Sign("ignore", "is named like a rule for a table that is the other way round")


def number_signs(lines: Lines, options: ReadOptions) -> Iterator[tuple[int, Sign]]:
    count, cells = lines.table.shape
    if count < 3 or cells < 2:
        return
    edges = sorted({0, 1, count - 2, count - 1}) if lines.names else ()
    found = [(at, sign) for at in edges for sign in _unlike_the_rest(lines, at, options)]
    found += _among_goods(lines.values) if lines.about == "agent" else ()
    found.sort(key=lambda pair: pair[1].weight == "possible")
    yield from (
        (at, sign)
        for at, sign in found
        if not (lines.is_plainly_one if sign.weight == "possible" else lines.in_series)(at)
    )


def _among_goods(table: Floats) -> Iterator[tuple[int, Sign]]:
    highs, most = table.max(axis=1), min(_ODD_LINES, len(table) - 2)
    top = np.argsort(-highs)[: most + 1].tolist()
    for odd in range(1, most + 1):
        if table[top[:odd]].min() >= _FAR * highs[top[odd]] > 0:
            for at in top[:odd]:  # a dear good's estimates are round, or differ as those of the others do
                close = highs[at] < 1.1 * table[at].min() or highs[top[odd]] <= 100
                if (table[at] % 100).any() and (close or highs[at] > 10**6):
                    yield at, Sign("ignore", "is far out of scale with the others")
    sums, agents = table.sum(axis=0), table.shape[1]
    for at in np.flatnonzero(table[:, 0] - table[:, 1] == sums[0] - sums[1])[:100] if np.ptp(sums) else ():
        rest = sums - table[at]
        if not np.ptp(rest) and (
            rest[0] in (100, 1000, 10_000) or (agents >= _COINCIDENCE and rest[0] >= _FAR)
        ):
            yield int(at), Sign("ignore", "alone keeps everyone's values from having the same sum")
    if agents >= _COINCIDENCE and (table[0] == np.arange(1, agents + 1)).all():
        yield 0, Sign("ignore", "only counts 1, 2, 3, ...")


def _weight(strong: object) -> Weight:
    return "likely" if strong else "possible"


def _unlike_the_rest(lines: Lines, at: int, options: ReadOptions) -> Iterator[Sign]:
    """A line near the edge of the table, where people put what they add to it."""
    own, rest = lines.values[at], np.delete(lines.values, at, axis=0)
    if not own.any() or not rest.any():
        return
    rule, edge = "load" if lines.about == "agent" else "copies", at in (0, len(rest))
    small = not (own % 1).any() and own.min() >= 0 and own.max() <= max(len(rest), _RATING)
    seats = rule == "copies" and lines.whole and small and 0 < own.min() <= own.max() < len(rest) == at > 2
    alone = len({*map(stem, lines.names[:at][:50]), *map(stem, lines.names[at + 1 :][:50])}) == 1
    if lines.about == "agent":
        yield from _about_claims(lines, at, rest, bool(options.payments))
        if set(own) == {0, 1} and rest.max() > 1 and (alone or np.mean(rest <= 1) ** len(own) < RARE):
            yield Sign("group", "holds only 0 and 1")
    elif lines.whole and not np.ptp(sums := rest.sum(axis=1)) and not sums[0] / 5 < own.sum() < sums[0] * 5:
        role = "copies" if own.sum() < sums[0] else "ignore"
        yield Sign(role, "is far out of scale with the others, which all have the same sum", _weight(seats))
    elif edge and _is_appraisal(lines, at, rest):
        yield Sign("ignore", "lies amid the others' amounts, as an appraisal does")
    elif edge and not options.copies and lines.whole and not (own % 1).any() and own.min() > 0:
        yield from _about_seats(lines, at, rest, options.load is not None)
    towering = rest.max() <= _RATING and own.min() > 2 * rest.max() and rest.size >= 6
    if edge and towering and (np.ptp(own) or own[0] == 100):  # a survey's progress is 100 throughout
        role = "entitlement" if own.min() < own.max() == 100 else "ignore"
        rival = "entitlement" if lines.about == "agent" and np.ptp(own) else ""  # such as hours of work
        yield Sign(role, "is far out of scale with the others", rival=rival)
    if edge and small and own.min() > 0 and rest.max(axis=1).min() >= _FAR * own.max():
        roles = ("entitlement", rule) if rule == "load" and np.median(rest) >= _AMOUNT else (rule, "")
        yield Sign(roles[0], "holds small whole numbers, on another scale", _weight(seats), roles[1])
    if alone and small and len(rest) > 2 and own.max() < len(rest) + (lines.about == "good"):
        yield Sign(rule, "holds small whole numbers, and its name alone is outside the series")


def _about_seats(lines: Lines, at: int, rest: Floats, loaded: bool) -> Iterator[Sign]:
    """Whole numbers among ratings may be seats. One sign earns a caution, and two decide if goods are few."""
    own, (agents, goods) = lines.values[at], rest.shape
    needed = goods <= agents <= own.sum()
    outside = np.sum(own < rest.min()) + np.sum(own > rest.max()) * (rest.max() <= _RATING)
    low = own.sum() < rest.sum(axis=1).min() or (loaded and at == agents and own.sum() <= 2 * agents)
    phrase = words.is_phrase(lines.names[at]) and not any(map(words.is_phrase, lines.names[1:-1][:50]))
    signs = {
        "leaves the others' scale": needed and (agents + 1.0) ** -outside < 20 * RARE,
        "has about one seat for each agent": needed and low and max(own.max(), goods) < agents,
        "alone is named in a phrase": phrase and own.max() < _AMOUNT,
    }
    if found := [why for why, holds in signs.items() if holds]:
        yield Sign("copies", " and ".join(found), _weight(needed and found[1:]))


def _about_claims(lines: Lines, at: int, rest: Floats, paying: bool) -> Iterator[Sign]:
    """Signs that a line says what each agent is due, or has had."""
    own, some = lines.values[at], np.sort(rest[rest != 0][:1000])
    typical = some[len(some) // 2]
    parts = 0 < own.min() < 1 and own.max() <= 1 <= typical
    if parts and lines.whole and abs(own.sum() - 1) <= 0.02 and rest.max(axis=1).min() > 1:
        yield Sign("entitlement", "holds parts that add up to a whole", "likely")
    if parts and not (rest % 1).any():
        yield Sign("entitlement", "alone holds parts of 1", _weight(own.max() == 1 < rest.max(axis=1).min()))
    apart = not 20 < typical * len(own) < 500 and (abs(rest.sum(axis=1) - 100) > 50).all()
    if 0 < own.min() < own.max() and abs(own.sum() - 100) <= 1 and apart:
        weight = _weight(own.sum() == 100 and rest.min() > 2 * own.max() and len(rest) > 2)
        yield Sign("entitlement", "adds up to 100, on another scale than the others", weight)
    if RECEIVED.search(lines.names[at]):
        yield Sign("received", "is named like an advance", "possible" if own.all() else "likely")
    few = 2 * np.count_nonzero(own) <= len(own) + 1 and np.mean(rest == 0) < 0.1 and typical >= _AMOUNT
    large = own.max() >= 10 * _AMOUNT
    if few and at == len(rest) > 2 and (large or own.max() > some[0]):  # a trifle is a good that few want
        yield Sign("received", "alone has amounts for only some agents", _weight(paying and large))
    if at == len(rest) > 1 and rest.min() > 0 and own.min() > 0 and own.max() >= max(rest.min(), _AMOUNT):
        spread = np.log(rest.max(axis=1) / rest.min(axis=1)).max()
        if np.log(own.max() / own.min()) > max(_WILD * spread, np.log(5)):
            yield Sign("received", "alone differs widely from agent to agent", rival="budget")


def _is_appraisal(lines: Lines, at: int, rest: Floats) -> bool:
    """Whether these amounts lie amid the others' beyond chance, or nearly and are round or oddly named."""
    own, name, low, high = lines.values[at], lines.names[at], rest.min(axis=0), rest.max(axis=0)
    if len(own) < _COINCIDENCE - words.is_phrase(name) or min(*own, *low) <= 0 or np.median(own) < _AMOUNT:
        return False
    table, amid = np.vstack([own, rest]), (low < own) & (own < high)
    gaps = abs(np.log(table) - np.log(rest).mean(axis=0)).mean(axis=1)
    zeros = np.sum([table % 10**power == 0 for power in range(1, 7)], axis=0)
    chance = (1 - 2 / len(table)) ** amid.sum() if (amid | ((low == own) & (own == high))).all() else 1
    odd = len(name) > 1.5 * sorted(map(len, lines.names[:50]))[-2] or words.is_phrase(name)
    if odd or (zeros[0] > zeros[1:].max(axis=0)).mean() > 0.7:
        return bool(gaps[0] < gaps[1:].min() or chance < 1)
    return bool(chance < (0.07 if zeros[0].sum() > zeros[1:].sum(axis=1).max() else 0.01))


def are_places(table: Integers) -> bool:
    """Whether each of these agents has 1, 2, 3, ... once each."""
    counts = np.count_nonzero(table, axis=1)
    if counts.max() < 3 or counts.min() < 2 or (table.max(axis=1) != counts).any():
        return False
    return all(len(set(row[row > 0].tolist())) == count for row, count in zip(table, counts, strict=True))
