"""The last word on goods that can be spared. It is quick, so it runs however little effort is left."""

import numpy as np

from certify.algorithms.picking import hand_out_leftovers
from certify.improve.holdings import bundles_of, owners
from certify.improve.record import Record


def waste_nothing(record: Record) -> None:
    """Goods that are worthless to their owners are handed out again, as leftovers are."""
    pairs = zip(record.instance.values, record.bundles, strict=True)
    kept = tuple(tuple(good for good in goods if row[good]) for row, goods in pairs)
    record.keep(kept if kept == record.bundles else hand_out_leftovers(record.instance, kept, record.uppers))


def feed_the_empty_handed(record: Record) -> None:
    """Whoever has nothing of value takes her best good among those that their owners can spare.

    An owner can spare a good if she keeps her floor, and something of value. Owners only get poorer, and a
    taker has nothing to spare, so after one pass no good can be spared for anyone who is still empty-handed.
    """
    values, owner, worth, floors = (
        record.instance.values,
        owners(record.bundles),
        record.worth,
        record.floors(),
    )
    held = values[owner, np.arange(len(owner), dtype=np.intp)]
    room = np.array([max(0, v - max(1, floor)) for v, floor in zip(worth, floors, strict=True)], values.dtype)
    for agent in (agent for agent, value in enumerate(worth) if not value):
        offers = np.where(held <= room[owner], values[agent], 0)
        if offers.any():
            good = int(offers.argmax())
            room[owner[good]] -= held[good]
            owner[good], held[good] = agent, values[agent, good]
    record.keep(bundles_of(owner, len(worth)))
