"""The sums that quotas limit, as arrays over the pairs of an agent and a good."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from certify.checker.quotas import Quota
from certify.checker.rules import Range
from certify.model.errors import InputError
from certify.model.instance import FAST_TOTAL, Floats, Indices, Integers

Flags = NDArray[np.bool_]
Change = tuple[Any, Any, Any]
"""Agents, goods, and for each pair 1 if it is made, -1 if it is undone, or 0. The three are broadcast."""

_MOST_CELLS = 200_000_000
"""In all the layers. Each takes twelve bytes."""


class Tallies:
    """Quotas that share no pair lie in one *layer*. In layer `k`, the pair of agent `a` and good `g` adds
    `size[k, a, g]` to the tally `index[k, a, g]`.

    Tallies are numbered as in the checker's market. A last one, which holds nothing, stands for "none", and
    a last row for nobody. A quota that no allocation could break is in no layer.
    """

    def __init__(self, quotas: Sequence[Quota], ranges: Sequence[Range], opened: Flags) -> None:
        """`ranges` are what the promised goods leave of each tally, and only `opened` pairs can be made."""
        self.none, shape = len(ranges), (len(opened) + 1, opened.shape[1])
        highest = max(
            (quota.most + len(quota.agents) * sum(quota.sizes.values()) for quota in quotas), default=0
        )
        kind = np.int64 if highest < FAST_TOTAL // 4 else object
        self.least, self.most = np.array([*ranges, (0, 0)], dtype=kind).T
        self.largest = np.ones(self.none + 1)
        """Each tally's largest size, by which a linear program divides its row."""
        indices: list[Indices] = []
        sizes: list[Integers] = []
        first = 0
        for quota in quotas:
            cells = np.ix_(np.array(quota.agents, dtype=np.intp), np.array([*quota.sizes], dtype=np.intp))
            own = np.array([*quota.sizes.values()], dtype=kind) * opened[cells]
            if quota.each is None:
                reach, places = own.sum(keepdims=True), np.array([[first]])
            else:
                reach = own.sum(axis=int(quota.each == "agent"), keepdims=True)
                places = first + np.arange(reach.size).reshape(reach.shape)
            first += reach.size
            if not (binding := (self.least[places] > 0) | (self.most[places] < reach)).any():
                continue
            layer = next(
                (k for k, taken in enumerate(indices) if (taken[cells] == self.none).all()), len(sizes)
            )
            if layer == len(sizes):
                if (layer + 1) * opened.size > _MOST_CELLS:
                    raise InputError(
                        f"more than {layer:,} quotas overlap, which is too many for so large a table"
                    )
                indices.append(np.full(shape, self.none, dtype=np.int32))
                sizes.append(np.zeros(shape, dtype=kind))
            indices[layer][cells], sizes[layer][cells] = np.where(binding, places, self.none), own * binding
            self.largest[places] = max(1, *quota.sizes.values(), 1)
        self.index: Indices = np.array(indices, dtype=np.int32).reshape(len(indices), *shape)
        self.size: Integers = np.array(sizes, dtype=kind).reshape(len(sizes), *shape)
        self.sized = bool(self.largest.max() > 1)
        """Whether some goods count for more than others."""

    def __bool__(self) -> bool:
        """Whether any quota can bind."""
        return len(self.index) > 0

    def sums(self, agents: Indices, goods: Indices) -> Integers:
        """Each tally, if these are the pairs that are made."""
        sums: Integers = np.zeros(self.none + 1, dtype=self.size.dtype)
        np.add.at(sums, self.index[:, agents, goods], self.size[:, agents, goods])
        return sums

    def hold(self, sums: Integers) -> bool:
        return bool(((self.least <= sums) & (sums <= self.most)).all())

    def ranges(self, sums: Integers, chosen: Indices) -> tuple[Floats, Floats]:
        """For a linear program: the least and the most that may be added to the chosen tallies."""
        least, most = (
            (end - sums)[chosen].astype(float) / self.largest[chosen] for end in (self.least, self.most)
        )
        return least, most

    def have_room(self, sums: Integers, agents: Any, goods: Any) -> Flags:
        """Whether each of these pairs could be added, by itself."""
        return np.asarray(
            (self.size[:, agents, goods] <= (self.most - sums)[self.index[:, agents, goods]]).all(axis=0)
        )

    def survive(self, sums: Integers, changes: Sequence[Change]) -> Flags:
        """Whether the tallies that these changes touch are in range, once all of them are made."""
        fine: Any = True
        for index, size in zip(self.index, self.size, strict=True):
            moves = [(index[agents, goods], size[agents, goods] * sign) for agents, goods, sign in changes]
            for tally, _ in moves:
                after = sums[tally] + sum(amount * (other == tally) for other, amount in moves)
                fine = fine & (self.least[tally] <= after) & (after <= self.most[tally])
        return np.asarray(fine, dtype=bool)

    def charges(self, tolls: Any) -> Any:
        """What these tolls, one for each tally, add to the price of each pair."""
        return (np.append(tolls, 0)[self.index[:, :-1]] * self.size[:, :-1]).sum(axis=0)
