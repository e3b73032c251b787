"""Limits on the ratio: needs that no allocation meets. docs/spec/engine.md has the argument."""

import heapq
import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import islice, repeat
from operator import ge, mul, sub
from typing import NamedTuple

import numpy as np

from certify.checker.beyond import needs_to_beat
from certify.engine.state.aims import Leximin
from certify.model.exact import Number
from certify.model.instance import FAST_TOTAL, Floats, Integers
from certify.model.problem import Flags, Problem
from certify.pricing.steps import Proof, priced, proof_of

_ALIKE = "all agents value the goods alike, so every allocation leaves one with at most her share"
_SHORT = "for a better ratio, an agent would need more than the best bundle that she may have"
_WEIGHED = "an exact weighted sum over the table shows that not everyone can do better"
_COUNTED = "to give everyone more would take a greater number of goods than there are"
_PRICED = "at certain prices, bundles that are better for everyone would cost more than all there is"
_SEARCHED = "an exhaustive search in exact arithmetic found no allocation that is better for everyone"

_WEIGHT_STEPS = 2**14
"""Weights are whole numbers, of about this size or more. Small products are quick to check."""
_CAPPINGS = 5
"""The weighted sum is repeated so often with lower caps. Each time reads the whole table, and gains less."""


class Refutation(NamedTuple):
    """No allocation meets these needs. `proof` is None if it would be too large to write."""

    needs: Sequence[int]
    because: str
    proof: Proof | None

    def ratio(self, bounds: Sequence[Number]) -> Fraction | float:
        """No allocation gives everyone more than this many times her bound. A bound of 0 asks for nothing."""
        pairs = zip(self.needs, bounds, strict=True)
        return max(
            Fraction(need - 1, bound) if bound else math.inf for need, bound in pairs if bound or need > 0
        )


def searched(needs: Sequence[int], proof: Proof | None) -> Refutation:
    return Refutation(needs, _PRICED if proof and len(proof["steps"]) == 1 else _SEARCHED, proof)


def alike(uppers: Sequence[Number]) -> Refutation:
    """If all have the same values, any allocation is a partition, with a bundle worth at most the share."""
    return Refutation([math.floor(upper) + 1 for upper in uppers], _ALIKE, {"kind": "alike"})


def by_counting(problem: Problem, bounds: Sequence[Number]) -> Iterator[Refutation]:
    """An agent needs one more good whenever the ratio passes what her best few are worth. In the end that is
    more than her load, which needs no prices; or more copies than there are, which each cost 1."""
    descending, loads = problem.table.descending, problem.most_load.tolist()
    sums = (
        [] if problem.chores else [row[:load].cumsum() for row, load in zip(descending, loads, strict=True)]
    )
    most = [int(own[-1:].sum()) for own in sums] or problem.base
    best, poorest = min((Fraction(most[a], bound), a) for a, bound in enumerate(bounds) if bound)
    only = [int(agent == poorest) for agent in range(problem.count)]
    yield Refutation(needs_to_beat(best, bounds), _SHORT, proof_of([priced([0] * problem.size, only, only)]))
    if problem.chores:
        return

    scale = (max(bound.numerator for bound in bounds)) ** 2  # ratios times `scale` keep their order
    copies = int(problem.most_copies.sum())
    passes = [zip(map(int, own), repeat(bound)) for own, bound in zip(sums, bounds, strict=True) if bound]
    rising = heapq.merge(*passes, key=lambda ratio: ratio[0] * scale // ratio[1])
    last = next(islice(rising, copies - len(passes), None), None) if copies <= sum(map(len, sums)) else None
    if last and Fraction(*last) < best:
        needs = needs_to_beat(Fraction(*last), bounds)
        fewest = [need and int(own.searchsorted(need)) + 1 for own, need in zip(sums, needs, strict=True)]
        # With these weights her last good costs what it is worth, so that the checker needs no search.
        weights = [n and Fraction(1, int(row[n - 1])) for row, n in zip(descending, fewest, strict=True)]
        yield Refutation(needs, _COUNTED, proof_of([priced([1] * problem.size, fewest, weights)]))


def by_pairing(problem: Problem, bounds: Sequence[Number]) -> Iterator[Refutation]:
    """With fewer than two goods each, some must do with one. Price a good at 2 if it could do, else at 1."""
    values, there = problem.values, problem.most_copies > 0
    if (
        problem.single
        and not problem.chores
        and 0 < (singles := 2 * sum(map(bool, bounds)) - int(there.sum())) <= there.sum()
    ):
        scores = Leximin(problem, problem.lowest, bounds=bounds, duals=np.ones(0)).scores
        good = int(scores.max(axis=0).argsort(kind="stable")[-singles])
        agent = int(scores[:, good].argmax())
        needs = needs_to_beat(Fraction(values.item(agent, good), bounds[agent] or 1), bounds)
        enough = np.any([row >= need for row, need in zip(values, needs, strict=True) if need], axis=0)
        if enough.sum() < singles:  # else rounding misled the floats
            weights = [Fraction(2 * bool(need), 2 * need - 1) for need in needs]  # a need then costs over 1
            step = priced([1 + int(each) for each in enough], [2 * bool(need) for need in needs], weights)
            yield Refutation(needs, _COUNTED, proof_of([step]))


def by_weighted_sum(
    problem: Problem,
    bounds: Sequence[Number],
    duals: Floats,
    known: Fraction,
    suggested: Floats | None = None,
    reached: Fraction = Fraction(0),
) -> Iterator[Refutation]:
    """Ever lower limits than the `known` one, from a weight for each agent and a price for each good.

    A bundle costs its weighted value plus its *margins*, each a price less a weighted value, and so at least
    the weighted need plus the lowest margins that her load allows. Unless prices and tolls are `suggested`, a
    good costs the lowest weighted value that would win a copy of it. No good counts for more than a whole
    need, so a lower limit lowers the prices in turn. Nobody bids for a chore that alone would leave her below
    the ratio that is `reached`.
    """
    scale = math.ceil(_WEIGHT_STEPS * max(bounds))
    steps = np.rint(duals / duals.max() * _WEIGHT_STEPS).astype(np.int64).tolist()
    weights = [
        (1 + step) * scale // (_WEIGHT_STEPS * x) if x else 0 for step, x in zip(steps, bounds, strict=True)
    ]
    stated = [] if suggested is None else [round(Fraction(p) * scale) for p in suggested / duals.max()]
    tolls, opened, tallies = stated[problem.size :], problem.open, problem.tallies
    if problem.chores:
        room = list(map(max, needs_to_beat(reached, bounds), problem.lowest))
        opened = opened & (problem.values >= np.array(list(map(sub, room, problem.base)))[:, None])
    for _ in range(1 if problem.chores else _CAPPINGS):
        caps = problem.tops if problem.chores else list(map(min, needs_to_beat(known, bounds), problem.tops))
        dearest = max(*map(mul, weights, caps), *map(abs, stated), *caps, *weights)
        dearest += sum(map(mul, map(abs, tolls), map(math.ceil, tallies.largest.tolist())))
        dearest *= 4 * problem.size if problem.chores else 1
        kind = np.int64 if problem.values.dtype != object and dearest * problem.size < FAST_TOTAL else object
        bids = np.minimum(problem.values.astype(kind, copy=False), np.array(caps, dtype=kind)[:, None])
        bids *= np.array(weights, dtype=kind)[:, None]
        if problem.chores:
            bids[~opened] = -dearest
        if not stated and problem.single:
            prices, margins = bids.max(axis=0).tolist(), [0] * problem.count
        else:
            prices = stated[: problem.size] or _clearing(bids, problem.most_copies)
            charges = tallies.charges(np.array(tolls, dtype=kind)) if any(tolls) else 0
            margins = _lowest_margins(problem, opened, np.array(prices, dtype=kind) + charges - bids)
        least, most = (
            [*goods.tolist(), *own[: len(tolls)].tolist()]
            for goods, own in ((problem.least_copies, tallies.least), (problem.most_copies, tallies.most))
        )
        ranges = zip([*prices, *tolls], least, most, strict=True)
        takings = sum(price * (most if price >= 0 else max(0, least)) for price, least, most in ranges)
        margins = [m - weight * base for m, weight, base in zip(margins, weights, problem.base, strict=True)]
        ratio, needs = _least_refuted(weights, bounds, takings - sum(margins), reached)
        if ratio >= known:  # the prices hold only for needs within their caps
            return
        costs = [weight * need + margin for weight, need, margin in zip(weights, needs, margins, strict=True)]
        yield Refutation(needs, _WEIGHED, proof_of([priced(prices, costs, weights, tolls)]))
        if all(map(ge, needs, problem.tops)):
            return
        known = ratio


def _clearing(bids: Integers, copies: Integers) -> list[int]:
    """For each good, the highest bid that wins no copy, or 0."""
    count = len(bids)
    return [
        int(np.partition(own, count - 1 - most)[count - 1 - most]) if most < count else 0
        for own, most in zip(bids.T, copies.tolist(), strict=True)
    ]


def _lowest_margins(problem: Problem, among: Flags, margins: Integers) -> list[int]:
    """For each agent, the least sum of margins over the sets that her load allows, `among` these goods."""
    found = []
    for row, opened, least, most in zip(margins, among, problem.least_load, problem.most_load, strict=True):
        own = row[opened]
        size = min(max(np.count_nonzero(own < 0), least), most, len(own))
        found.append(int(np.partition(own, size - 1)[:size].sum()) if size else 0)
    return found


def _least_refuted(
    weights: Sequence[int], bounds: Sequence[Number], total: int, lowest: Fraction
) -> tuple[Fraction, list[int]]:
    """About the least ratio from `lowest` up whose weighted needs add up to more than `total`; and those."""

    def needs(ratio: Fraction) -> list[int]:
        above, below = ratio.as_integer_ratio()
        return [above * bound // below + 1 if bound else 0 for bound in bounds]

    slope = sum(map(mul, weights, bounds))
    high = max(lowest, Fraction(total, slope))  # each need is above its part of this, by up to a unit
    low = max(lowest, Fraction(total - sum(weights), slope))
    for trial in range(24):
        middle = (low + high) / 2 if trial else low
        if sum(map(mul, weights, needs(middle))) > total:
            high = middle
        else:
            low = middle
    found = needs(high)
    return max(Fraction(need - 1, x) for need, x in zip(found, bounds, strict=True) if x), found
