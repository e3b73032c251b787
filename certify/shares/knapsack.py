"""The lightest bundles that reach a target. Floats suggest here; the checker decides."""

from typing import NamedTuple

import numpy as np

from certify.model.effort import Effort
from certify.model.instance import FAST_TOTAL, Indices

_CELLS = 4_000_000
"""Goods times table entries. A longer table is thinned, and its answers become approximate."""


class Light(NamedTuple):
    """The least weight of a bundle worth the target, and some light bundles as indices of goods."""

    least: float
    bundles: list[list[int]]


def lightest(
    values: list[int],
    weights: list[float],
    rate: float,
    target: int,
    below: float,
    wanted: int,
    effort: Effort,
) -> Light:
    """Search the bundles that weigh less than `below`, and list at most `wanted`.

    The values descend. A bundle may make up what it lacks with sand, of which a whole target's worth
    weighs `rate`. Goods join from the worst up, so each good offers its lightest bundle as best good.
    If the effort ends first, the least weight is given as 0.
    """
    fast = target < FAST_TOTAL
    front_value = np.zeros(1, dtype=np.int64 if fast else object)  # ascending, as is the weight
    front_weight = np.zeros(1)
    price = 1 if fast else 12 + target.bit_length() // 100
    longest = max(256, _CELLS // (price * max(1, len(values))))
    history: list[tuple[int, int, Indices]] = []
    offers = [(rate, 0, 0)]
    for good in reversed(range(len(values))):
        weight = weights[good]
        size = int(front_weight.searchsorted(below - weight))
        if not size:
            continue
        if not effort.spend(20 + len(front_value) * price // 30):
            return Light(0.0, [])
        grown_value, grown_weight = front_value[:size] + values[good], front_weight[:size] + weight
        short = int(grown_value.searchsorted(target))
        best = (float(grown_weight[short]), short) if short < size else (np.inf, 0)
        if short and rate < np.inf:
            topped = grown_weight[:short] + rate * ((target - grown_value[:short]) / target).astype(float)
            best = min(best, (float(topped.min()), int(topped.argmin())))
        offers.append((best[0], len(history) + 1, best[1]))
        all_value = np.concatenate((front_value, grown_value[:short]))
        all_weight = np.concatenate((front_weight, grown_weight[:short]))
        order = all_value.argsort(kind="stable")
        ordered = all_weight[order]
        keep = np.ones(len(order), dtype=bool)
        keep[:-1] = ordered[:-1] < np.minimum.accumulate(ordered[::-1])[-2::-1]
        order = order[keep]
        if len(order) > longest:
            order = order[::2]
        history.append((good, len(front_value), order))
        front_value, front_weight = all_value[order], all_weight[order]
    offers.sort()
    bundles = [_trace(history, step, entry) for weight, step, entry in offers[:wanted] if weight < below]
    effort.spend(len(bundles) * len(history) // 8)
    return Light(min(offers[0][0], below), bundles)


def _trace(history: list[tuple[int, int, Indices]], step: int, entry: int) -> list[int]:
    """The bundle of the good that joined at `step` and an entry of the table before it."""
    if not step:
        return []
    bundle = [history[step - 1][0]]
    for good, old, order in reversed(history[: step - 1]):
        entry = order.item(entry)
        if entry >= old:
            bundle.append(good)
            entry -= old
    return bundle
