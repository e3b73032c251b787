"""Limits on the ratio: needs that no allocation meets. docs/spec/improvement.md has the argument."""

import heapq
import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import islice, repeat
from typing import NamedTuple

import numpy as np

from certify.checker.beyond import needs_to_beat
from certify.improve.holdings import Aim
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
_CAPPINGS = 5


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
    passes = [zip(map(int, own), repeat(lower)) for own, lower in zip(sums, lowers, strict=True) if lower]
    rising = heapq.merge(*passes, key=lambda ratio: ratio[0] * scale // ratio[1])
    needs = needs_to_beat(Fraction(*next(islice(rising, size - len(passes), None))), lowers)
    fewest = [need and int(own.searchsorted(need)) + 1 for own, need in zip(sums, needs, strict=True)]
    weights = [  # by which her last good costs what it is worth, so that the checker needs no search
        Fraction(1, int(row[count - 1])) if 0 < count <= size else count
        for row, count in zip(descending, fewest, strict=True)
    ]
    because = _SHORT if max(fewest) > size else _COUNTED
    return Refutation(needs, because, proof_of([priced([1] * size, fewest, weights)]))


def by_pairing(values: Integers, lowers: Sequence[int]) -> Iterator[Refutation]:
    """With fewer than two goods each, some must do with one. Price a good at 2 if it could do, else at 1."""
    if (singles := 2 * sum(map(bool, lowers)) - values.shape[1]) > 0:
        scores = Aim(values, tuple(lowers), ()).scores
        good = int(scores.max(axis=0).argsort(kind="stable")[-singles])
        agent = int(scores[:, good].argmax())
        needs = needs_to_beat(Fraction(values.item(agent, good), lowers[agent]), lowers)
        enough = np.any([row >= need for row, need in zip(values, needs, strict=True) if need], axis=0)
        if enough.sum() < singles:  # else rounding misled the floats
            weights = [Fraction(2 * bool(need), 2 * need - 1) for need in needs]  # a need then costs over 1
            step = priced([1 + int(each) for each in enough], [2 * bool(need) for need in needs], weights)
            yield Refutation(needs, _COUNTED, proof_of([step]))


def by_weighted_sum(
    values: Integers, lowers: Sequence[int], suggested: Floats, known: Fraction
) -> Iterator[Refutation]:
    """Ever lower limits than the `known` one. Price each good at its greatest weighted value.

    A bundle then costs its weighted value or more. No good counts for more than a whole need, so a lower
    limit lowers the prices in turn.
    """
    scale, tops = _WEIGHT_STEPS * max(lowers), values.max(axis=1).tolist()
    steps = np.rint(suggested / suggested.max() * _WEIGHT_STEPS).astype(np.int64).tolist()
    weights = [x and (1 + step) * scale // (_WEIGHT_STEPS * x) for step, x in zip(steps, lowers, strict=True)]
    for _ in range(_CAPPINGS):
        caps = list(map(min, needs_to_beat(known, lowers), tops))
        dearest = max(map(int.__mul__, weights, caps))
        kind = np.int64 if values.dtype != object and max(dearest, *caps, *weights) < FAST_TOTAL else object
        bids = np.minimum(values.astype(kind, copy=False), np.array(caps, dtype=kind)[:, None])
        bids *= np.array(weights, dtype=kind)[:, None]
        prices = bids.max(axis=0).tolist()
        ratio, needs = least_refuted(weights, lowers, sum(prices))
        if ratio >= known:  # the prices hold only for needs within their caps
            return
        step = priced(prices, list(map(int.__mul__, weights, needs)), weights)
        yield Refutation(needs, _WEIGHED, proof_of([step]))
        if all(map(int.__ge__, needs, tops)):
            return
        known = ratio
