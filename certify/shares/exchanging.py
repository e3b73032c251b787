"""Local search on a witness: many pairs of bundles at once exchange one good for another, or for none.

It compares in floats, so its result only counts once `Split.level` has added it up.
"""

from collections.abc import Iterable

import numpy as np

from certify.model.effort import Effort
from certify.model.exact import Number
from certify.model.instance import Floats, Indices, Integers
from certify.model.problem import Flags
from certify.shares.interval import Witness
from certify.shares.split import Split

_PAIRS = 192
"""A round tries up to so many pairs. Fewer need more rounds, and NumPy is slow to start on each."""
_MOST_CELLS = 1 << 16
"""Exchanges that a round tries. Bundles with more than this between two of them are left as they are."""
_PATIENCE = 4
"""The search ends after so many rounds in a row without a gain for the worst bundle."""
_SPARE_PAIRS = 6
"""One pair in so many is of a bundle and some unused copies, if there are any."""

_Move = tuple[int, int, int, int, int]
"""The poorer group, the richer or -1 for the unused copies, the place in each, and the good that is taken."""


def exchanged(split: Split, witness: Witness, enough: Number, effort: Effort, seed: int = 0) -> Witness:
    """A witness that is no worse. The search ends at the level `enough`, or when it is stuck."""
    width = min(split.load, int(witness.sizes.max()) + 1)
    if not 0 < width**2 <= _MOST_CELLS:
        return witness
    table, idle = _Table(split, witness, width, np.random.default_rng(seed)), 0
    goal = float(enough * table.heaviest / (table.unit * split.levels.own))
    while idle < _PATIENCE and not effort.exhausted and table.scores[: table.count].min() < goal:
        idle = 0 if table.round() else idle + 1
        effort.spend(120 + len(table.places) * width**2 // 50)
    return max(witness, table.witness(), key=split.level)


class _Table:
    """A column for each group of equal bundles: its goods, filled up with the number `empty`.

    A bundle's *score* is its worth over its entitlement. Groups part when only some of their bundles change.
    """

    def __init__(self, split: Split, witness: Witness, width: int, random: np.random.Generator) -> None:
        self.split, self.random, self.empty, self.count = split, random, len(split.copies), len(witness.times)
        rows = np.full((split.bundles, width), self.empty, dtype=np.int64)
        rows[: self.count][np.arange(width) < witness.sizes[:, None]] = witness.goods
        self.goods, self.times = rows.T.copy(), list[int](witness.times.tolist())
        self.buyers = np.zeros(split.bundles, dtype=np.int32)
        self.buyers[: self.count] = 0 if witness.buyers is None else witness.buyers
        self.left = np.zeros(self.empty + 1, dtype=np.int64)
        """The unused copies of each good."""
        self.left[split.valued] = split.copies[split.valued]
        np.subtract.at(self.left, witness.goods, witness.times.repeat(witness.sizes))
        self.left[self.empty] = split.bundles * width + 1

        self.unit = 1 << max(0, int(split.descending.max(initial=0)).bit_length() - 52)
        """Values are counted in this, so that floats hold them."""
        self.values = np.append(split.values // self.unit, 0).astype(np.float64)
        self.heaviest = max(split.levels.parts)[0]
        self.rates = np.array([self.heaviest / weight for weight, _ in split.levels.parts])
        self.scores = self.values[self.goods].sum(axis=0) * self.rates[self.buyers]

        sizes, self.room, self.guards = split.packed
        self.sizes: Integers = np.array([*sizes, 0], dtype=np.int64 if self.guards < 2**62 else object)
        self.clashes = np.array(
            [good * len(self.left) + rival for good, rivals in split.rivals.items() for rival in rivals]
        )
        pairs = min(_PAIRS, _MOST_CELLS // width**2, 4 * split.bundles)
        self.places = (np.arange(pairs) / pairs) ** 3 / 2
        """Where in the ranking each pair's poorer group stands. The worst groups get the most partners."""

    def round(self) -> bool:
        """Find each pair's best exchange, and make those that do not get in each other's way.

        Returns whether the worst group gained.
        """
        ranking, pairs = self.scores[: self.count].argsort(kind="stable"), len(self.places)
        places, luck = (self.places * self.count).astype(np.int64), self.random.random(pairs)
        poor, rich = ranking[places], ranking[-1 - (luck * (self.count - places - 1)).astype(np.int64)]
        mine, theirs, spare = self.goods[:, poor], self.goods[:, rich], np.zeros(pairs, dtype=bool)
        if len(unused := np.flatnonzero(self.left > 0)) > 1:
            spare[::_SPARE_PAIRS] = True
            theirs[:, spare] = unused[(self.random.random(theirs[:, spare].shape) * len(unused)).astype(int)]
        after = self._after(poor, rich, mine, theirs, spare)
        best, gains = after.argmax(axis=0), after.max(axis=0) - self.scores[poor]
        gaining = np.flatnonzero(gains > 0)
        gaining = gaining[np.lexsort((-gains[gaining], places[gaining]))]
        given, taken = np.divmod(best[gaining], len(mine))
        moves = poor[gaining], np.where(spare, -1, rich)[gaining], given, taken, theirs[taken, gaining]
        worst = self.times[ranking[0]]
        free = self._make(zip(*(side.tolist() for side in moves), strict=True))
        return bool(free[ranking[0]] < worst)

    def _after(self, poor: Indices, rich: Indices, mine: Indices, theirs: Indices, spare: Flags) -> Floats:
        """For each good of mine, each of theirs and each pair: the lower score after that exchange."""
        gains = self.values[theirs] - self.values[mine][:, None]
        own = self.scores[poor] + gains * self.rates[self.buyers[poor]]
        other = np.where(spare, np.inf, self.scores[rich]) - gains * self.rates[self.buyers[rich]]
        barring = mine[:, None] == np.where(theirs == self.empty, -1, theirs)
        if len(self.clashes):
            barring |= np.isin(mine[:, None] * len(self.left) + theirs, self.clashes)
        for_me = barring.sum(axis=0, dtype=np.int16) == barring
        for_them = barring.sum(axis=1, dtype=np.int16, keepdims=True) == barring
        if self.guards:
            out, into = self.sizes[mine], self.sizes[theirs]
            growth = into - out[:, None]
            for_me &= (self.room - out.sum(axis=0) - growth) & self.guards == self.guards
            for_them &= (self.room - into.sum(axis=0) + growth) & self.guards == self.guards
        return np.where(for_me & (for_them | spare), np.minimum(own, other), -np.inf).reshape(-1, len(poor))

    def _make(self, moves: Iterable[_Move]) -> list[int]:
        """Make each move for as many bundles as have made none yet. Returns how many of each group remain."""
        free, changes = self.times.copy(), list[tuple[int, int, int, int]]()
        for poor, rich, given, taken, good in moves:
            if free[poor] and (times := min(free[poor], free[rich] if rich >= 0 else int(self.left[good]))):
                gone = self.goods[given, poor]
                changes.append((poor, self._parted(poor, times), given, good))
                free[poor] -= times
                if rich >= 0:
                    changes.append((rich, self._parted(rich, times), taken, gone))
                    free[rich] -= times
                else:
                    self.left[good] -= times
                    self.left[gone] += times
        if changes:
            old, new, places, goods = np.array(changes).T
            self.goods[:, new], self.buyers[new] = self.goods[:, old], self.buyers[old]
            self.goods[places, new] = goods
            self.scores[new] = self.values[self.goods[:, new]].sum(axis=0) * self.rates[self.buyers[new]]
        return free

    def _parted(self, group: int, times: int) -> int:
        """The number of a group for so many bundles of this one."""
        if times == self.times[group]:
            return group
        self.times[group] -= times
        self.times.append(times)
        self.count += 1
        return self.count - 1

    def witness(self) -> Witness:
        rows = self.goods[:, : self.count].T
        held, buyers = rows < self.empty, self.buyers[: self.count] if self.split.weighted else None
        return Witness(np.array(self.times), held.sum(axis=1), rows[held], buyers)
