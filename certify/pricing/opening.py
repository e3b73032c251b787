"""Where column generation starts in a market with quotas: at the answer for goods that can be cut."""

from collections.abc import Sequence

import numpy as np

from certify.model.effort import Effort
from certify.model.instance import Floats
from certify.pricing.bundles import Column, Shopper
from certify.pricing.divisible import Pairs, least_excess
from certify.pricing.rows import Rows

_PAIR_WORK = 3


def opening(rows: Rows, shoppers: Sequence[Shopper], effort: Effort) -> tuple[Floats, list[Column]]:
    """Prices, which are all 0 if cut goods meet the market, and the goods of which each buyer gets most."""
    pairs = [(place, good) for place, shopper in enumerate(shoppers) for good in shopper.goods]
    if not effort.spend(_PAIR_WORK * len(pairs)):
        return np.zeros(len(rows.ranges)), []
    least, most = rows.ends()
    least[: len(shoppers)], most[: len(shoppers)] = [-np.inf] * len(shoppers), [np.inf] * len(shoppers)
    shared = [rows.entries((place, (good,))) for place, good in pairs]
    parts = [
        (
            np.repeat(np.arange(len(pairs)), list(map(len, shared))),
            np.array([row for entries in shared for row in entries]),
            np.array([entry for entries in shared for entry in entries.values()]),
        )
    ]
    first = 0
    for shopper in shoppers:
        block, count = shopper.block(), shopper.buyer.count
        own, columns = np.nonzero(block.entries)
        parts.append((first + columns, len(least) + own, block.entries[own, columns]))
        least += [count * end for end in block.least]
        most += [count * end for end in block.most]
        first += len(block.goods)
    columns, places, entries = map(np.concatenate, zip(*parts, strict=True))
    order, counts = columns.argsort(kind="stable"), np.array([shoppers[b].buyer.count for b, _ in pairs])
    matrix = Pairs(columns[order], places[order], entries[order])
    amounts, duals = least_excess(np.array(least), np.array(most), matrix, counts, effort)
    bundles: list[list[int]] = [[] for _ in shoppers]
    for pair in np.flatnonzero(amounts > counts / 2):
        bundles[pairs[pair][0]].append(pairs[pair][1])
    return rows.prices(duals), list(enumerate(map(tuple, bundles)))
