"""Heterogeneous first fit decreasing (HFFD), for chores with one copy each and equal entitlements.

Huang and Segal-Halevi (arXiv:2302.04581) show that it places every chore if each agent's threshold is 13/11
of her share or more. Below that, a run can fail at higher thresholds than one that succeeds.
"""

import math
from bisect import bisect_left
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from certify.algorithms.board import Ranks
from certify.algorithms.picking import pick
from certify.model.exact import THIRTEEN_ELEVENTHS, Number
from certify.model.instance import Bundles, Instance, Integers

ALPHA = THIRTEEN_ELEVENTHS

_FIRST_STEP = Fraction(1, 64)
"""A blamed agent's threshold first rises by this part. A shorter step overshoots less, in more runs."""


def run(instance: Instance, thresholds: Sequence[Number]) -> Bundles | None:
    """Bundles that cost nobody more than her threshold, in her units; or None if chores are left over."""
    bundles, left = _fill(instance.descending, thresholds)
    return None if left else pick(instance, bundles, chores=True)


def within_alpha(instance: Instance, lowers: Sequence[Number], uppers: Sequence[Number]) -> Bundles:
    """An allocation at 13/11 of the lower bounds on the shares, or as near as the bounds allow.

    When a run fails, the theorem says that the last agent's threshold is below 13/11 of her share. So hers
    is raised, by a step that doubles each time, and never past 13/11 of her upper bound while it is below.
    """
    thresholds, steps = [math.floor(ALPHA * lower) for lower in lowers], [_FIRST_STEP] * len(lowers)
    while True:
        bundles, left = _fill(instance.descending, thresholds)
        if not left:
            return pick(instance, bundles, chores=True)
        last = list(bundles)[-1]
        raised, enough = (
            math.floor(thresholds[last] * (1 + steps[last])) + 1,
            math.floor(ALPHA * uppers[last]),
        )
        thresholds[last] = min(raised, enough) if thresholds[last] < enough else raised
        steps[last] *= 2


def _fill(descending: Integers, thresholds: Sequence[Number]) -> tuple[dict[int, Ranks], list[int]]:
    """Each agent's ranks, in the order in which the agents were served, and the ranks that are left.

    A bundle takes each chore, dearest first, with which some waiting agent still accepts it.
    """
    totals = descending.sum(axis=1).tolist()
    limits = [min(math.floor(threshold), total) for threshold, total in zip(thresholds, totals, strict=True)]
    waiting, rooms = np.arange(len(limits)), np.array(limits, dtype=descending.dtype)
    costs, left, bundles = descending.T.copy(), list(range(descending.shape[1])), dict[int, Ranks]()
    while len(waiting):
        willing, room, bundle, place = waiting, rooms[waiting], [], 0
        while (place := _first_fit(costs, left, place, willing, room)) < len(left):
            bundle.append(left.pop(place))
            room = room - costs[bundle[-1], willing]
            willing, room = willing[room >= 0], room[room >= 0]
        bundles[int(willing[0])] = tuple(bundle)
        waiting = waiting[waiting != willing[0]]
    return bundles, left


def _first_fit(costs: Integers, left: list[int], start: int, willing: Integers, room: Integers) -> int:
    """The first place from `start` on whose chore fits into somebody's room. All later ones fit too."""

    def fits(rank: int) -> bool:
        return bool((costs[rank, willing] <= room).any())

    return start if start < len(left) and fits(left[start]) else bisect_left(left, True, start, key=fits)
