"""Carrying a witness partition through the reductions.

The proofs of `reductionlem` and `reductionlem2` are constructive and use only the order of the goods,
so one carried partition serves an agent's values and every calibration of them.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from certify.algorithms.board import Ranks
from certify.algorithms.ten_thirteenths.reductions import Reduction
from certify.model.instance import Indices, Integers


class Removal(NamedTuple):
    """A reduction's goods. For R0 to R4, `top` holds the kn+1 best goods before it."""

    ranks: Ranks
    top: Indices | None


def removals(reductions: Iterable[Reduction], agents: int, padded: int) -> list[Removal]:
    """What carrying needs to know of the reductions. It is the same for all agents."""
    goods = np.arange(padded, dtype=np.intp)
    result = []
    for done, step in enumerate(reductions):
        size = (len(step.ranks) - 1) * (agents - done) + 1
        result.append(Removal(step.ranks, None if "~" in step.rule else goods[:size].copy()))
        goods = np.delete(goods, goods.searchsorted(step.ranks))
    return result


def carry(partition: Indices, agents: int, padded: int, steps: Sequence[Removal], left: Indices) -> Indices:
    """From a partition of all goods, one of the goods `left`, with a bundle fewer for each removal."""
    labels = np.zeros(padded, dtype=np.intp)
    labels[: len(partition)] = np.where(partition < agents, partition, 0)
    bundles = _Bundles(labels, agents)
    for step in steps:
        if step.top is None:
            bundles.remove_pair(*step.ranks)
        else:
            bundles.remove_dominated(step.ranks, step.top)
    return bundles.numbered(left)


def remove_pairs(partition: Indices, count: int, pairs: Sequence[tuple[int, int]]) -> Indices:
    """The partition without some pairs of positions, and with a bundle fewer for each."""
    bundles = _Bundles(partition, count)
    for pair in pairs:
        bundles.remove_pair(*pair)
    return bundles.numbered(np.delete(np.arange(len(partition), dtype=np.intp), np.ravel(pairs)))


def normalise(values: Integers, partition: Indices, count: int, share: int) -> tuple[Integers, Indices]:
    """Lower the values until each bundle is worth `share`, and sort them again with their bundles.

    def:norm scales each bundle; this cuts from its worst goods instead, which keeps numbers whole. The
    proofs use only the three properties in lem:norm, and both ways have them.
    """
    room = [share] * count
    kept = []
    for value, bundle in zip(values.tolist(), partition.tolist(), strict=True):
        kept.append(min(value, room[bundle]))
        room[bundle] -= kept[-1]
    lowered = np.array(kept, dtype=values.dtype)
    order = np.argsort(-lowered, kind="stable")
    return lowered[order], partition[order]


class _Bundles:
    """Good `g` is in bundle `merged[labels[g]]`, so merging two bundles does not touch the goods."""

    def __init__(self, labels: Indices, count: int) -> None:
        self.labels = labels
        self.merged = np.arange(count, dtype=np.intp)
        self.live = {bundle: [bundle] for bundle in range(count)}
        """The labels that each remaining bundle has taken in."""

    def remove_pair(self, first: int, second: int) -> None:
        """reductionlem2: what is left of the pair's two bundles makes one."""
        one, other = (int(self.merged[self.labels[good]]) for good in (first, second))
        self._dissolve(one, None if one == other else other)

    def remove_dominated(self, ranks: Ranks, top: Indices) -> None:
        """reductionlem: some bundle holds k+1 of the top goods. They replace the removed goods."""
        if len(top) == 1 and top.item() == ranks[0]:  # R0, the commonest, needs no counting
            self._dissolve(self.merged.item(self.labels.item(ranks[0])), None)
            return
        homes = self.merged[self.labels[top]]
        fullest = int(np.bincount(homes).argmax())
        donors = top[homes == fullest][: len(ranks)].tolist()
        gaps = [rank for rank in ranks if rank not in donors]
        for donor, gap in zip((donor for donor in donors if donor not in ranks), gaps, strict=True):
            self.labels[donor] = self.labels[gap]
        self._dissolve(fullest, None)

    def numbered(self, goods: Indices) -> Indices:
        numbers = np.zeros(len(self.merged), dtype=np.intp)
        numbers[list(self.live)] = np.arange(len(self.live), dtype=np.intp)
        result: Indices = numbers[self.merged][self.labels[goods]]
        return result

    def _dissolve(self, bundle: int, into: int | None) -> None:
        labels = self.live.pop(bundle)
        into = next(reversed(self.live)) if into is None else into
        self.merged[labels if len(labels) > 1 else labels[0]] = into
        self.live[into] += labels
