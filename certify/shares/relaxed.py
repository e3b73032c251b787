"""A share of goods that have no second copy is at most her share without a load, clashes or caps."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from certify.shares.interval import AnyShare, RuledShare, Share, merged
from certify.shares.split import Split

_MOST_EXCHANGES = 30
"""A partition with more goods than this past the load is not mended. Each exchange reads the whole row."""


def obeying(split: Split, relaxed: Share, known: AnyShare | None = None) -> AnyShare:
    """What a share that ignores those rules shows under them, with what was `known`."""
    only_load = not split.rivals and not split.caps
    if only_load and split.load == len(split.copies):
        return relaxed
    witness = split.permitted(relaxed := _unloaded(split, relaxed))
    lower = split.level(witness)
    if lower >= relaxed.lower and only_load and not isinstance(known, RuledShare):
        return replace(relaxed) if known is None else relaxed  # equal rows may have other loads
    found = RuledShare(lower, relaxed.upper, witness, relaxed.proof, relaxed)
    if isinstance(known, Share):
        known = RuledShare(known.lower, known.upper, split.permitted(known), known.proof)
    return found if known is None else merged(found, known)


def _unloaded(split: Split, share: Share) -> Share:
    """A bundle that is past her load gives two goods for one, if both bundles then keep the bound."""
    values = split.descending[: len(split.valued)]
    places, worth = share.partition[: len(values)].copy(), np.zeros(split.bundles, dtype=values.dtype)
    sizes = np.bincount(places, minlength=split.bundles)
    if not 0 < np.maximum(sizes - split.load, 0).sum() <= _MOST_EXCHANGES:
        return share
    np.add.at(worth, places, values)
    for full in np.flatnonzero(sizes > split.load):
        for pair in map(list, pairwise(np.flatnonzero(places == full)[::-1][: 2 * _MOST_EXCHANGES])):
            gain = values - values[pair].sum()
            fits = (worth[full] + gain >= share.lower) & (worth[places] - gain >= share.lower)
            fits &= sizes[places] < split.load
            if sizes[full] > split.load and (places[pair] == full).all() and fits.any():
                good = int(fits.argmax())
                both = [full, places[good]]
                worth[both] += [gain[good], -gain[good]]
                sizes[both] += [-1, 1]
                places[good], places[pair] = both
    return replace(share, partition=np.append(places, share.partition[len(places) :]))
