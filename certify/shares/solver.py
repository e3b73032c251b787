"""Narrowing one agent's share interval."""

from typing import Any

import numpy as np

from certify.checker.bounds import first_bundles
from certify.effort import Effort
from certify.instance import Integers
from certify.shares.interval import Share


class _Spent(Exception):
    pass


def tighten(
    row: Integers,
    bundles: int,
    share: Share,
    effort: Effort,
    *,
    upper_at_most: int | None = None,
    lower_at_least: int | None = None,
) -> Share:
    """Narrow `share` until a goal is met, it is exact, or the effort is spent."""
    values = row.tolist()

    def pay(work: int) -> None:
        if not effort.spend(1 + work // 12):
            raise _Spent

    def search(goods: list[int], count: int, target: int, number: int) -> list[list[int]] | None:
        if count == 0:
            return []
        for chosen in first_bundles([values[g] for g in goods], [1] * len(goods), 1, count, target, pay):
            bundle = [goods[i] for i in chosen]
            cases.append({"parent": number, "bundle": [g + 1 for g in bundle]})
            found = search([g for g in goods if g not in bundle], count - 1, target, len(cases))
            if found is not None:
                return [bundle, *found]
        return None

    while not share.exact:
        if upper_at_most is not None and share.upper <= upper_at_most:
            break
        if lower_at_least is not None and share.lower >= lower_at_least:
            break
        target = (share.lower + share.upper + 1) // 2
        cases: list[dict[str, Any]] = []
        try:
            found = search(list(range(len(values))), bundles, target, 0)
        except _Spent:
            break
        if found is None:
            share = Share(share.lower, target - 1, share.partition, {"kind": "tree", "cases": cases})
        else:
            partition = np.zeros(len(values), dtype=np.int32)
            for number, bundle in enumerate(found):
                partition[bundle] = number
            lower = min(int(row[partition == b].sum()) for b in range(bundles))
            share = Share(lower, share.upper, partition, share.proof)
    return share
