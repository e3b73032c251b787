"""Prices that show that chores do not fit, by subgradient ascent (Lagrangian relaxation).

Each chore has a reward. If the agents, each filling her own knapsack, cannot together earn what all the
chores would pay, they cannot do them all. This sees that chores are whole, as a linear program does not, at
sizes that are too large for branch and price. The ascent works in floats, and only suggests.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from certify.model.effort import Effort
from certify.model.instance import Floats, Indices
from certify.pricing.steps import Proof, priced, proof_of

_WIDTH = 160
"""The knapsacks count costs in at most so many steps. More are slower, and round less."""
_EXACT_WIDTH, _PRICE_STEPS = 2048, 2**20
"""The same for a proof, whose highest price is so many units."""
_CANDIDATES = 2.5
"""Each knapsack is offered so many times the average bundle, and a few more."""
_ROUNDS = 12
"""The candidates are chosen afresh after so many steps."""
_FEWEST_STEPS = 40
"""With work for fewer steps than this, the prices would gain nothing on the linear program's."""
_PACE, _MOMENTUM = 0.02, 0.7
"""The first step, as a part of a typical reward; and how much of each step goes into the next."""


def ascend(
    costs: Floats, copies: Indices, rewards: Floats, rooms: Callable[[int], Floats], effort: Effort
) -> Iterator[Floats]:
    """Rewards at which the chores do not fit into `rooms(0)`, then into `rooms(1)`, and so on.

    `costs` are infinite where an agent may not do a chore. The steps shrink to nothing as the effort ends.
    """
    count, size = costs.shape
    few = min(size, int(_CANDIDATES * copies.sum() / count) + 5)
    room, stage, agents = rooms(0), 0, np.arange(count)[:, None]
    grain = np.maximum(room, 1) / _WIDTH if room.max() > _WIDTH else np.ones(count)
    work = few * (16 + count * int((room / grain).max()) // 800) + costs.size // (50 * _ROUNDS)
    steps, pace = (effort.work or 0) // work, _PACE * np.sqrt(rewards * rewards.mean())
    direction, random = np.zeros(size), np.random.default_rng(0)
    for step in range(steps if steps >= _FEWEST_STEPS else 0):
        if step % _ROUNDS == 0:
            offered = _by_margin(costs, rewards, room, few)
            exact = np.minimum(costs[agents, offered] / grain[:, None], 2 * _WIDTH)
        # Costs are rounded at random, since the ascent would exploit a fixed rounding.
        weights = (exact + random.random(exact.shape)).astype(np.intp)
        widths = np.minimum(room / grain + 1e-9, 2 * _WIDTH - 1).astype(np.intp)
        taken = _knapsacks(weights, rewards[offered].astype(np.float32), widths)
        lacking = copies - np.bincount(offered[taken], minlength=size)
        if rewards @ lacking > 0:
            yield rewards
            room = rooms(stage := stage + 1)
        direction = _MOMENTUM * direction + lacking / np.maximum(copies, 1)
        rewards = np.maximum(rewards + direction * pace * (1 - step / steps), 0)
        if not effort.spend(work):
            return


def _by_margin(costs: Floats, rewards: Floats, room: Floats, few: int) -> Indices:
    """Each agent's few chores that earn most beyond the going rate for her room."""
    rates, agents = (
        np.where(costs <= room[:, None], rewards / np.maximum(costs, 1e-9), -1),
        np.arange(len(room)),
    )
    best = np.argpartition(-rates, few - 1, axis=1)[:, :few]
    best = np.take_along_axis(best, np.argsort(-rates[agents[:, None], best], axis=1), axis=1)
    fitting = (costs[agents[:, None], best].cumsum(axis=1) <= room[:, None]).sum(axis=1)
    going = np.maximum(rates[agents, best[agents, np.minimum(fitting, few - 1)]], 1e-300)[:, None]
    return np.argpartition(np.where(rates < 0, np.inf, going * costs - rewards), few - 1, axis=1)[:, :few]


def proof_by(rewards: Floats, costs: Floats, copies: Indices, room: Floats, units: list[int]) -> Proof | None:
    """The same in whole numbers, if it holds. Costs and rooms are rounded down to so many `units` of each
    agent that floats hold them exactly.

    Each agent is offered every chore that fits. Long knapsacks round the costs down, which can only raise
    what she seems to earn.
    """
    whole, fits = np.rint(rewards / rewards.max() * _PRICE_STEPS).astype(np.int64), costs <= room[:, None]
    offered = np.argsort(np.where(fits, -whole / np.maximum(costs, 1e-9), 1), axis=1)[
        :, : max(1, fits.sum(axis=1).max())
    ]
    rooms, agents = room.astype(np.int64)[:, None], np.arange(len(room))[:, None]
    sizes = np.minimum(costs[agents, offered], rooms + 1).astype(np.int64)
    paid, grain = whole[offered] * (sizes <= rooms), 1 + rooms // _EXACT_WIDTH
    earnings = (paid * _knapsacks(sizes // grain, paid, (rooms // grain)[:, 0])).sum(axis=1)
    if (spare := int(whole @ copies) - int(earnings.sum()) - 1) < 0:
        return None
    last = np.minimum((sizes.cumsum(axis=1) <= rooms).sum(axis=1), offered.shape[1] - 1)[:, None]
    pairs = zip(paid[agents, last].ravel().tolist(), sizes[agents, last].ravel().tolist(), units, strict=True)
    rates = [Fraction(reward, max(1, size) * unit) for reward, size, unit in pairs]
    return proof_of([priced((-whole).tolist(), (-earnings - spare // len(room)).tolist(), rates)])


def _knapsacks(weights: Indices, rewards: NDArray[Any], rooms: Indices) -> Indices:
    """For each row, whether each item is in the best knapsack. All rows share one dynamic program."""
    rows, width = np.arange(len(rooms)), int(rooms.max()) + 1
    table = np.zeros((len(rooms), 2 * width), dtype=rewards.dtype)
    table[:, :width] = -1 - rewards.max(initial=0)  # an item that does not fit reads from here
    best, shifted = table[:, width:], sliding_window_view(table, width, axis=1)
    starts, better = width - np.minimum(weights.T, width), []
    for start, reward in zip(starts, rewards.T, strict=True):
        with_it = shifted[rows, start] + reward[:, None]
        better.append(with_it > best)
        np.maximum(best, with_it, out=best)
    taken = np.zeros(weights.T.shape, dtype=bool)
    for item in reversed(range(len(taken))):
        taken[item] = better[item][rows, rooms]
        rooms = rooms - weights[:, item] * taken[item]
    return np.asarray(taken.T)
