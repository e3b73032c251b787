"""The question behind one agent's share, whatever the rules."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from certify.checker.market import Buyer, Market, own_split
from certify.checker.quotas import Sizes
from certify.checker.rules import NO_GOODS, Goods, Rules
from certify.model.exact import Number
from certify.model.instance import Indices, Integers
from certify.model.problem import Flags, Problem
from certify.shares.interval import AnyShare, RuledShare, Share, Witness, witness_of
from certify.shares.levels import Levels


class PackedCaps(NamedTuple):
    """All her caps in one integer, with a field for each, so that one subtraction tests them all.

    A bundle starts with `room`, and each good takes its entry of `sizes` from that. The highest bit of each
    field is a guard, which is lost when the field's cap is passed.
    """

    sizes: list[int]
    room: int
    guards: int


@dataclass(frozen=True, eq=False)
class Split:
    """How high a level can she reach with so many permitted `bundles`?

    `values` are negated costs for `chores`, of which all `copies` must be used. `order` lists the goods from
    her best to her worst, or from her dearest chore down; `descending` has their numbers in the table, with 0
    if not `open`.
    """

    bundles: int
    values: Integers
    order: Indices
    descending: Integers
    open: Flags
    load: int
    copies: Indices
    rivals: Mapping[int, Goods]
    caps: tuple[tuple[Sizes, int], ...]
    agents: int
    entitlements: tuple[int, ...]
    levels: Levels
    chores: bool

    @classmethod
    def of(cls, problem: Problem, agent: int, bundles: int) -> "Split":
        instance, levels = problem.instance, Levels.of(problem.rules, agent, bundles)
        row, terms = (
            instance.values[agent],
            (problem.count, problem.rules.entitlements, levels, instance.chores),
        )
        if instance.chores:
            copies = np.array([most for _, most in problem.rules.copies], dtype=np.int64)
            hers = -row, instance.order[agent], instance.descending[agent], copies > 0
            return cls(bundles, *hers, problem.size, copies, {}, (), *terms)
        hers = row, problem.table.order[agent], problem.table.descending[agent], problem.open[agent]
        load, caps = int(problem.most_load[agent]), problem.caps[agent]
        return cls(bundles, *hers, load, problem.most_copies, problem.rivals, caps, *terms)

    @property
    def weighted(self) -> bool:
        return len(self.levels.parts) > 1

    @property
    def valued(self) -> Indices:
        """The goods that a witness may need, in `order`: all chores, or the open goods that she values."""
        if self.chores:
            return self.order[self.open[self.order]]
        return self.order[: np.count_nonzero(self.descending)]

    @cached_property
    def packed(self) -> PackedCaps:
        sizes, room, guards = [0] * len(self.copies), 0, 0
        for own, most in self.caps:
            shift = guards.bit_length()
            for good, size in own.items():
                sizes[good] += (size if size <= most else most + 1) << shift
            room += most << shift
            guards += 1 << shift + (most + 1).bit_length()
        return PackedCaps(sizes, room + guards, guards)

    def market(self, target: Number) -> Market:
        """It can be met exactly if some split reaches the target."""
        closed, copies = frozenset(np.flatnonzero(~self.open).tolist()), tuple(self.copies.tolist())
        her = Buyer(1, self.values.tolist(), 0, 0, self.load, closed, self.caps)
        rules = Rules(tuple(zip(copies, copies, strict=True)), (), (), (), (), chores=self.chores)
        parts = list(zip(self.levels.counts, self.levels.needs(target), strict=True))
        return own_split(Market((her,), copies, copies, self.rivals), rules, 0, parts)

    def level(self, witness: Witness) -> Number:
        worth = witness.worth(self.values)
        if witness.buyers is None:
            return int(worth.min())
        worst = np.full(len(self.levels.parts), worth.max(), dtype=worth.dtype)
        np.minimum.at(worst, witness.buyers, worth)
        return self.levels.reached(worst.tolist())

    def signed(self, share: RuledShare) -> RuledShare:
        """Bounds on a cost as bounds on the level, or the other way. For goods they are the same."""
        return replace(share, lower=-share.upper, upper=-share.lower) if self.chores else share

    def witness(self, share: AnyShare) -> Witness:
        return share.witness if isinstance(share, RuledShare) else self.permitted(share)

    def permitted(self, share: Share) -> Witness:
        """Each bundle of a partition keeps its best goods that are permitted together."""
        goods = self.valued
        places = share.partition[: len(goods)]
        if self.rivals or self.caps:
            (sizes, room, guards), bundles = self.packed, [list[int]() for _ in range(self.bundles)]
            rooms = [room] * self.bundles
            for good, place in zip(goods.tolist(), places.tolist(), strict=True):
                fits = (rooms[place] - sizes[good]) & guards == guards
                if fits and self.rivals.get(good, NO_GOODS).isdisjoint(bundles[place]):
                    bundles[place].append(good)
                    rooms[place] -= sizes[good]
            return witness_of([[(1, bundle[: self.load]) for bundle in bundles]])
        held = np.bincount(places, minlength=self.bundles)
        goods = goods[places.astype(np.min_scalar_type(self.bundles)).argsort(kind="stable")]
        if held.max() > self.load:
            goods = goods[np.arange(len(goods)) - (held.cumsum() - held).repeat(held) < self.load]
        held = np.minimum(held, self.load)
        filled = held[held > 0]  # the empty bundles are one entry
        times, empty = np.ones_like(filled), self.bundles - len(filled)
        return (
            Witness(np.append(times, empty), np.append(filled, 0), goods)
            if empty
            else Witness(times, filled, goods)
        )

    def parts(self, share: AnyShare) -> list[list[int]]:
        """Every bundle of the witness. If she may have any goods, the bundles hold them all.

        With entitlements, the bundles are in the order of the agents for whom they are meant.
        """
        if isinstance(share, Share) and self.load == len(self.copies) and self.open.all() and not self.caps:
            parts: list[list[int]] = [[] for _ in range(self.bundles)]
            for good, place in sorted(zip(self.order.tolist(), share.partition.tolist(), strict=True)):
                parts[place].append(good)
            return parts
        witness = self.witness(share)
        parts = [sorted(goods) for goods in witness.parts()]
        if witness.buyers is None:
            return parts
        meant: dict[int, list[list[int]]] = {weight: [] for weight, _ in self.levels.parts}
        for buyer, part in zip(witness.buyers.repeat(witness.times).tolist(), parts, strict=True):
            meant[self.levels.parts[buyer][0]].append(part)
        return [meant[weight].pop() for weight in self.entitlements]
