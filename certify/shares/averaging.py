"""First proofs under rules: one set of prices, which says that there is too little to go round.

Each function gives a level that no split passes, and the proof for the checker's market of that level.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from certify.checker.prices import PART_WORK
from certify.model.effort import Effort
from certify.model.exact import Number
from certify.model.instance import FAST_TOTAL, Indices, Integers, listed
from certify.pricing.highs import Program
from certify.pricing.steps import Proof, priced, proof_of
from certify.shares.dealing import Offer
from certify.shares.interval import proof_allowance
from certify.shares.split import Split

_MOST_CUTS = 3
"""The heaviest bundles are those of the highest entitlement, or of up to so many. Each try reads her row."""
_TOLL_STEPS = 16
"""Tolls are rounded to whole numbers, which loosens a bound by about one unit over this for each cap."""


class Bound(NamedTuple):
    level: Number
    proof: Proof
    offers: list[Offer] | None = None
    """Where caps bind: the copies that the best fractional split uses, at their worth after tolls."""


def bound_on_goods(split: Split) -> Bound:
    """The best of the bounds for all bundles, for the heaviest alone, and under caps.

    A heavy bundle has a high entitlement, so its load, or having each good only once, may bind first.
    """
    goods, counts = split.valued, split.levels.counts
    if split.caps:
        sizes, room, guards = split.packed
        goods = goods[[(room - sizes[good]) & guards == guards for good in goods.tolist()]]
    choices, parts = [counts], split.levels.parts
    if split.weighted and (split.load < len(goods) or split.copies.max(initial=0) > 1):
        cuts = sorted((weight for weight, _ in parts), reverse=True)[:-1][:_MOST_CUTS]
        choices += [[count * (weight >= cut) for weight, count in parts] for cut in cuts]
    best = min((_pigeonhole(split, goods, chosen) for chosen in choices), key=lambda bound: bound.level)
    return _with_tolls(split, goods, best) if split.caps and best.level else best


def _pigeonhole(split: Split, goods: Indices, counts: Sequence[int]) -> Bound:
    """So many bundles of each part hold at best her best copies, as many as fit into their loads.

    Let some of the very best fill a bundle each, the heaviest first. The lighter bundles share the rest.
    """
    bundles, levels = sum(counts), split.levels
    fast = int(split.descending.sum()) * bundles < FAST_TOTAL
    values = split.values[goods].astype(np.int64 if fast else object)
    held = np.append(0, np.minimum(np.minimum(split.copies[goods], bundles).cumsum(), bundles * split.load))
    rest = np.append((values * np.diff(held))[::-1].cumsum()[::-1], 0)[held < bundles]
    sharers = bundles - held[held < bundles]
    if split.weighted:
        weights = np.array([weight for weight, _ in levels.parts], dtype=object)
        ascending = weights.argsort().repeat(np.array(counts)[weights.argsort()])
        sums = weights[ascending].cumsum()
        best = int((rest.astype(object) * sums[-1] ** 2 // sums[sharers - 1]).argmin())
        light = np.bincount(ascending[: sharers[best]], minlength=len(counts)).tolist()
    else:
        light = [int(sharers[best := int((rest // sharers).argmin())])]
    level = levels.sharing(int(rest[best]), light)
    needs = levels.beyond(level)
    ceiling = max(need for need, count in zip(needs, light, strict=True) if count)
    prices, gain = _scarcity(split, goods, np.minimum(values, ceiling), bundles)
    costs = [min(need, ceiling) - gain if count else 0 for need, count in zip(needs, counts, strict=True)]
    rates = [Fraction(min(n, ceiling), n) if count else 0 for n, count in zip(needs, counts, strict=True)]
    return Bound(level, proof_of([priced(listed(prices), costs, rates)]))


def _scarcity(split: Split, goods: Indices, descending: Integers, bundles: int) -> tuple[Integers, int]:
    """Each scarce good costs what it is worth above the best copy that does not fit into the loads.

    Also the most that one bundle can be worth above its price.
    """
    usable = np.minimum(split.copies[goods], bundles)
    unfit = descending[usable.cumsum() > bundles * split.load]
    prices = np.zeros(len(split.copies), dtype=descending.dtype)
    prices[goods] = np.maximum(descending - (unfit[0] if len(unfit) else 0), 0) * (usable < bundles)
    return prices, int(np.sort(descending - prices[goods])[::-1][: split.load].sum())


def _with_tolls(split: Split, goods: Indices, known: Bound) -> Bound:
    """If her best copies pass a cap even on average, a linear program suggests a toll on each cap."""
    bundles, listing, rooms = split.bundles, goods.tolist(), [room for _, room in split.caps]
    usable = np.minimum(split.copies[goods], bundles)
    taken = np.diff(np.minimum(usable.cumsum(), bundles * split.load), prepend=0)
    sizes = np.array([[own.get(good, 0) for good in listing] for own, _ in split.caps], dtype=np.int64)
    parts = sizes / np.maximum(rooms, 1)[:, None]
    if (parts @ taken <= bundles).all():
        return known
    values = np.minimum(split.values[goods].astype(object), max(split.levels.beyond(known.level)))
    rows, top, effort = np.vstack((parts, np.ones(len(goods)))), values[0], Effort()
    program = Program([-np.inf] * len(rows), [bundles] * len(rooms) + [bundles * split.load], effort)
    columns, places = rows.T.nonzero()
    entries = np.bincount(columns), places, rows[places, columns]
    program.add_columns(*entries, -(values / top).astype(np.float64), usable)
    if not program.solve(effort):
        return known
    (used, duals), scale = program.solution(), _TOLL_STEPS * max(rooms)
    tolls = [
        round(Fraction(-dual) * top * scale / room) if dual < 0 < room else 0
        for dual, room in zip(duals.tolist(), rooms, strict=False)
    ]
    net = np.maximum(scale * values - sum(t * sizes[c].astype(object) for c, t in enumerate(tolls) if t), 0)
    order = (-net).argsort(kind="stable")
    offers = [(listing[g], min(round(used[g]), int(usable[g])), net[g] // scale) for g in order.tolist()]
    prices, gain = _scarcity(split, goods[order], net[order], bundles)
    total = int(prices[goods] @ usable) + bundles * (gain + sum(map(int.__mul__, tolls, rooms)))
    level = split.levels.sharing(total // scale, split.levels.counts)
    if level >= known.level:
        return known._replace(offers=offers)
    costs = [scale * need - gain for need in split.levels.beyond(level)]
    step = priced(prices.tolist(), costs, [scale] * len(costs), tolls)
    return Bound(level, proof_of([step]), offers)


def average_of_chores(split: Split) -> Bound:
    """The bundles cost as much together as all copies do. Each chore's price is its negated cost."""
    fast = int(split.descending.sum()) * int(split.copies.max(initial=0)) < FAST_TOTAL
    total = int(split.values.astype(np.int64 if fast else object) @ split.copies)
    level = split.levels.sharing(total, split.levels.counts)
    needs = split.levels.beyond(level)
    return Bound(level, proof_of([priced(split.values.tolist(), needs, [1] * len(needs))]))


def count_of_chores(split: Split, reached: Number, known: Bound) -> Bound:
    """The bound that is `known`, or a better one: the bundles cannot hold so many of her dearest chores.

    That covers a chore that is dearer than the average bundle, and two of the n + 1 dearest in one bundle.
    """
    goods = split.valued[split.values[split.valued] < 0]
    sums, copies = np.append(0, -split.values[goods].cumsum()), split.copies[goods].cumsum()
    ends, levels = np.arange(1, len(sums)), split.levels

    def held(target: Number) -> Indices:
        """For each part, and each number of dearest chores: the most of them that one bundle can hold."""
        needs = (max(need, -sums[-1]) for need in levels.needs(target))
        return np.array([ends - sums.searchsorted(sums[1:] + need) for need in needs])

    def excess(target: Number) -> Integers:
        return np.asarray(copies - np.array(levels.counts) @ held(target))

    if excess(known.level).max() <= 0:
        return known
    level = levels.highest(lambda target: excess(target).max() <= 0, reached, levels.below(known.level))
    last = int((excess(levels.above(level)) > 0).argmax())
    most = held(levels.above(level))[:, last]
    if PART_WORK * len(split.copies) * int((most + 2).sum()) > proof_allowance(split.agents):
        return known
    prices, rate = np.zeros(len(split.copies), dtype=np.int64), Fraction(-1, int(split.values[goods[last]]))
    prices[goods[: last + 1]] = -1
    return Bound(level, proof_of([priced(prices.tolist(), (-most).tolist(), [rate] * len(most))]))
