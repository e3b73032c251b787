"""Limits on the ratio: needs that no allocation meets. docs/spec/improvement.md has the argument."""

import heapq
import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

import numpy as np

from certify.checker.beyond import needs_to_beat
from certify.model.instance import FAST_TOTAL, Floats, Integers
from certify.pricing.steps import Proof, priced, proof_of
from certify.pricing.weighing import least_refuted

_ALIKE = "all agents value the goods alike, so every allocation leaves one with at most her share"
_SHORT = "for a higher ratio, an agent would need more than all the goods that she values"
_WEIGHED = "an exact weighted sum of the values shows that the goods cannot give everyone more"
_COUNTED = "to give everyone more would take a greater number of goods than there are"
_PRICED = "at certain prices, bundles that give everyone more would cost more than all the goods"
_SEARCHED = "an exhaustive search in exact arithmetic found no allocation that gives everyone more"

_WEIGHT_STEPS = 2**14
"""Weights are whole numbers, of about this size or more. Small products are quick to check."""
_HEADROOM = Fraction(5, 4)
"""The limit is supposed to be within this multiple of the ratio, until that turns out wrong."""
_CAPPINGS = 3


class Refutation(NamedTuple):
    """No allocation meets these needs. `proof` is None if it would be too large to write."""

    needs: Sequence[int]
    because: str
    proof: Proof | None

    def ratio(self, bounds: Sequence[int]) -> Fraction | float:
        """No allocation gives everyone more than this many times her bound. A bound of 0 asks for nothing."""
        pairs = zip(self.needs, bounds, strict=True)
        return max(Fraction(need - 1, bound) if bound else math.inf for need, bound in pairs if need)


def searched(needs: Sequence[int], proof: Proof | None) -> Refutation:
    return Refutation(needs, _PRICED if proof and len(proof["steps"]) == 1 else _SEARCHED, proof)


def alike(uppers: Sequence[int]) -> Refutation:
    """If all have the same values, any allocation is a partition, with a bundle worth at most the share."""
    return Refutation([upper + 1 for upper in uppers], _ALIKE, {"kind": "alike"})


def by_counting(descending: Integers, lowers: Sequence[int]) -> Refutation:
    """Price each good at 1. An agent needs one more whenever the ratio passes what her best few are worth."""
    sums, size = descending.cumsum(axis=1), descending.shape[1]
    scale = max(lowers) ** 2  # ratios times this keep their order when rounded

    def passes(agent: int) -> Iterator[tuple[int, int, int]]:
        return ((worth * scale // lowers[agent], worth, lowers[agent]) for worth in map(int, sums[agent]))

    counted = [passes(agent) for agent, lower in enumerate(lowers) if lower]
    _, worth, lower = next(islice(heapq.merge(*counted), size - len(counted), None))
    needs = needs_to_beat(Fraction(worth, lower), lowers)
    fewest = [need and int(own.searchsorted(need)) + 1 for own, need in zip(sums, needs, strict=True)]
    weights = [  # by which her last good costs what it is worth, so that the checker needs no search
        Fraction(1, int(row[count - 1])) if 0 < count <= size else count
        for row, count in zip(descending, fewest, strict=True)
    ]
    because = _SHORT if max(fewest) > size else _COUNTED
    return Refutation(needs, because, proof_of([priced([1] * size, fewest, weights)]))


def by_weighted_sum(
    values: Integers, lowers: Sequence[int], suggested: Floats, reached: Fraction
) -> Refutation:
    """Price each good at its greatest weighted value. A bundle then costs its weighted value or more.

    No good counts for more than a whole need, so a lower limit lowers the prices in turn.
    """
    scale = _WEIGHT_STEPS * max(lowers)
    steps = np.rint(suggested / suggested.max() * _WEIGHT_STEPS).astype(np.int64).tolist()
    weights = [x and (1 + step) * scale // (_WEIGHT_STEPS * x) for step, x in zip(steps, lowers, strict=True)]

    def priced_up_to(caps: Sequence[int]) -> tuple[Fraction, Refutation]:
        dearest = max(map(int.__mul__, weights, caps))
        kind = np.int64 if values.dtype != object and max(dearest, *caps, *weights) < FAST_TOTAL else object
        bids = np.minimum(values.astype(kind, copy=False), np.array(caps, dtype=kind)[:, None])
        bids *= np.array(weights, dtype=kind)[:, None]
        prices = bids.max(axis=0).tolist()
        ratio, needs = least_refuted(weights, lowers, sum(prices))
        step = priced(prices, list(map(int.__mul__, weights, needs)), weights)
        return ratio, Refutation(needs, _WEIGHED, proof_of([step]))

    tops, guess = values.max(axis=1).tolist(), _HEADROOM * reached
    ratio, found = priced_up_to(needs_to_beat(guess, lowers))
    if ratio > guess:  # prices hold only for needs within their caps, or if they were not capped at all
        ratio, found = priced_up_to(tops)
    for _ in range(_CAPPINGS):
        if all(map(int.__ge__, found.needs, tops)) or (lower := priced_up_to(found.needs))[0] >= ratio:
            break
        ratio, found = lower
    return found
