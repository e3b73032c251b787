"""Users' allocators, right and wrong."""

import os
import random
import signal
import sys


def round_robin(rows):
    """Not even 3/4 of the share."""
    left, bundles = list(range(len(rows[0]))), [[] for _ in rows]
    for turn in range(len(left)):
        agent = turn % len(rows)
        bundles[agent].append(max(left, key=rows[agent].__getitem__))
        left.remove(bundles[agent][-1])
    return bundles


def noisy(rows):
    print("{}\n" * 10_000, sys.stdin.read())
    print("noise", file=sys.stderr)
    return {f"a{agent + 1}": {f"g{g + 1}" for g in goods} for agent, goods in enumerate(round_robin(rows))}


def told(rows, *, alpha, thresholds):
    raise ValueError(f"{alpha!r} {thresholds}")


def by_lot(rows):
    owners = [random.randrange(len(rows)) for _ in rows[0]]
    return [[good for good, owner in enumerate(owners) if owner == agent] for agent in range(len(rows))]


def _large(rows):
    return len(rows) >= 2 and len(rows[0]) >= 3


def raises(rows):
    return [][0] if _large(rows) else round_robin(rows)


def exits(rows):
    return sys.exit(0) if _large(rows) else round_robin(rows)


def dies(rows):
    return os.kill(os.getpid(), signal.SIGKILL) if _large(rows) else round_robin(rows)


def hangs(rows):
    while len(rows) >= 2:
        signal.pause()
    return round_robin(rows)


_calls = []


def tires(rows):
    _calls.append(rows)
    return round_robin(rows) if len(_calls) < 3 else None


def twice(rows):
    return [[0] for _ in rows]


def from_one(rows):
    return [[good + 1 for good in goods] for goods in round_robin(rows)]


def from_the_end(rows):
    return [[-1]]


def owners(rows):
    return [0] * len(rows[0])


def flags(rows):
    return [[True]]


def stranger(rows):
    return [*round_robin(rows), []]


def needs_more(rows, weights):
    return round_robin(rows)


def stalls_once(rows):
    """Hangs in the first call that is ever made from this folder."""
    if not os.path.exists("stalled"):
        os.mkdir("stalled")
        signal.pause()
    return round_robin(rows)
