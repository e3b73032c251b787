"""The choice of an allocation, and with it of the payments."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import chain, combinations
from typing import NamedTuple

import numpy as np

from certify.engine.request import Audience
from certify.engine.stages.feasible import first_allocation
from certify.model.effort import Effort
from certify.model.instance import Bundles
from certify.model.problem import Flags, Problem
from certify.pricing.steps import Proof
from certify.settlement.branching import Aim, Branching
from certify.settlement.choices import Choices, Row, choices_in
from certify.settlement.estate import Estate, bundles_of
from certify.settlement.payments import Holding, Settlement, fairest

_TOTAL_WORK = 20_000_000
"""For the greatest total under loads, quotas or clashes. Loads alone need a single linear program."""
_RATIO_WORK = 700_000
"""For the proof that no allocation has a higher ratio. A time limit takes its place."""
_TIE_WORK = 100_000
"""For each local search, and each search among allocations that are as good by what matters most."""
_TINY = 10
"""A tiny instance gets so many times the work, unless nothing but the size of the payments can improve."""


class Settled(NamedTuple):
    bundles: Bundles
    payments: list[Fraction]
    by_bids: bool
    """Whether it is envy-free and has the greatest total found. If not, it was chosen for its ratio."""
    total_proved: bool
    optimal: bool
    """Whether no allocation and payments have a better ratio. False means not proved."""
    cut_short: bool


def settle(estate: Estate, effort: Effort, audience: Audience) -> Settled | Proof:
    """The fairest envy-free settlement of the greatest total; if there is none, the best ratio of all."""
    choices = choices_in(estate).with_any_holder(estate.cash.keys())
    audience.progress("giving the goods to the highest bidders")
    found = _greatest_total(estate, choices, effort)
    if not isinstance(found, _Start):
        return found
    record = _Record(estate, found.ties, found.has, envy_first=True)
    ceiling, optimal = record.best.holding.ceiling, False
    with audience.may_interrupt():
        record.break_ties(effort, ceiling)
        if record.best.envy:
            audience.progress("raising the worst ratio")
            record = _Record(estate, choices, record.best.holding.has, envy_first=False)
            optimal = record.raise_level(effort)
            record.break_ties(effort, ceiling)
    best = record.best
    bundles = bundles_of(best.holding.has)
    optimal = optimal or (found.proved and best.level == ceiling)
    by_bids = not best.envy and best.holding.ceiling >= ceiling
    return Settled(
        bundles, estate.payments(bundles, best.money), by_bids, found.proved, optimal, effort.ran_out
    )


@dataclass(frozen=True)
class _Start:
    """An allocation of the greatest total, if that is `proved`, and the choices that have the same total."""

    has: Flags
    ties: Choices
    proved: bool


def _greatest_total(estate: Estate, choices: Choices, effort: Effort) -> _Start | Proof:
    if not choices.rows and choices.narrowed is not None:
        return _highest_bidders(estate, choices.narrowed)
    values, best = estate.values.astype(object), None
    total = -abs(values).sum() - 1
    search = Branching(estate, choices, lambda: Aim(Fraction(total + 1), {}), _main(effort, _TOTAL_WORK))
    for has in search.allocations():
        if values[has].sum() > total:
            best, total = has, values[has].sum()
    if best is None:
        blank = replace(estate.instance, values=np.zeros(values.shape, dtype=np.int64))
        bundles = first_allocation(Problem(blank), effort)
        if not isinstance(bundles, tuple):
            return bundles
        total = values[best := estate.held(bundles)].sum()
    same = Row(np.arange(values.size), values.ravel(), total, total)
    return _Start(best, replace(choices, rows=(*choices.rows, same)), search.finished)


def _highest_bidders(estate: Estate, choices: Choices) -> _Start:
    """Tied goods are dealt from the dearest down, each to whoever has least, and tied debts the other way."""
    must, may, values = choices.must.copy(), choices.may.copy(), estate.values
    for good in np.flatnonzero((must != may).any(axis=0)):
        free, bids = must[:, good] != may[:, good], values[:, good]
        lowest = np.sort(bids[free])[must[:, good].sum() - choices.copies[good]]
        must[:, good] |= free & (bids > lowest)
        may[:, good] &= ~free | (bids >= lowest)
    has = must.copy()
    worth = (values * has).sum(axis=1).astype(object) + estate.received
    for good in np.argsort(-abs(values * may).max(axis=0), kind="stable"):
        tied = np.flatnonzero(must[:, good] != may[:, good]).tolist()
        tied.sort(key=lambda a: Fraction(worth[a] * int(np.sign(values[a, good])), estate.claims[a]))
        for agent in tied[: choices.copies[good] - has[:, good].sum()]:
            has[agent, good] = True
            worth[agent] += int(values[agent, good])
    return _Start(has, replace(choices, must=must, may=may), proved=True)


def _main(effort: Effort, work: int) -> Effort:
    """A time limit takes the place of the limit on work."""
    return effort.part(work if effort.seconds_left is None else None, effort.seconds_times(0.8))


class _Record:
    """The best settlement so far: by its level, then by less envy, then by more even payments.

    With `envy_first`, any that is envy-free beats any that is not.
    """

    def __init__(self, estate: Estate, choices: Choices, has: Flags, *, envy_first: bool) -> None:
        self.estate, self.choices, self.envy_first = estate, choices, envy_first
        self.best, self.seen = self._settled(has), {has.tobytes()}
        self.factor = _TINY if estate.instance.tiny else 1

    def offer(self, has: Flags, effort: Effort) -> bool:
        if has.tobytes() in self.seen:
            return False
        self.seen.add(has.tobytes())
        count = self.estate.count
        effort.spend(150 + 3 * count**2 + (count**3 + count * has.size) // 300)
        if better := self._rank(other := self._settled(has)) > self._rank(self.best):
            self.best = other
        return better

    def raise_level(self, effort: Effort) -> bool:
        """Whether the level is proved the highest. Two levels that differ do so by at least `step`."""
        self._climb(effort.part(_TIE_WORK))
        step = Fraction(1, sum(self.estate.claims) ** 2)
        return self._search(lambda: self.best.level + step, _main(effort, _RATIO_WORK * self.factor))

    def break_ties(self, effort: Effort, ceiling: Fraction) -> None:
        self._climb(effort.part(_TIE_WORK))
        settled = self.best.level == ceiling and not self.best.envy
        self._search(self._level_needed, effort.part(_TIE_WORK * (1 if settled else self.factor)))

    def _level_needed(self) -> Fraction:
        """An envy-free settlement gives everyone a full share."""
        full = self.estate.level_at(Fraction(1))
        return full if self.envy_first and self.best.envy else self.best.level

    def _settled(self, has: Flags) -> Settlement:
        holding = Holding(self.estate, has)
        found = (self.envy_first and fairest(holding, envy_free=True)) or fairest(holding, envy_free=False)
        if found is None:
            raise AssertionError("an estate's budgets cover its pool")
        return found

    def _rank(self, one: Settlement) -> tuple[bool, Fraction, Fraction, Fraction]:
        return self.envy_first and not one.envy, one.level, -one.envy, -one.unevenness

    def _aim(self, level: Fraction) -> Aim:
        """An allocation meets this exactly if some payments within the budgets reach the level.

        Goods beyond an agent's cap help nobody: she is on that level already, and can pay no more.
        """
        estate = self.estate
        caps = {a: level * estate.claims[a] - low for a, low in enumerate(estate.floors) if low is not None}
        return Aim(level * sum(estate.claims) - estate.pool, caps)

    def _search(self, level: Callable[[], Fraction], effort: Effort) -> bool:
        """Whether every allocation that can reach the level was tried."""
        if (self.choices.must == self.choices.may).all():
            return True
        if effort.exhausted:
            return False
        search = Branching(self.estate, self.choices, lambda: self._aim(level()), effort)
        for has in search.allocations():
            self.offer(has, effort)
        return search.finished

    def _climb(self, effort: Effort) -> None:
        """Local search, which takes the first neighbour that is better."""
        while any(self.offer(has, effort) for has in self._neighbours(effort)):
            pass

    def _neighbours(self, effort: Effort) -> Iterator[Flags]:
        """The moves of one good, and swaps of two, that obey the rules and can keep the level."""
        has, aim, values = self.best.holding.has, self._aim(self.best.level), self.estate.values
        own, over = self.best.holding.own.tolist(), self.best.level.denominator
        caps = {agent: int(cap * over) for agent, cap in aim.caps.items()}

        def counted(agent: int, change: int) -> int:
            worth = int(own[agent] + change) * over
            return min(worth, caps.get(agent, worth))

        spare = sum(counted(agent, 0) for agent in range(len(own))) - int(aim.target * over)
        movable, welcome = has & ~self.choices.must, self.choices.may & ~has
        for one, other in combinations(range(len(own)), 2):
            if not effort.spend(10 + has.shape[1] // 50):
                return
            needed = counted(one, 0) + counted(other, 0) - spare
            outs, ins = (
                [((), 0, 0), *(((g,), int(values[one, g]), int(values[other, g])) for g in goods)]
                for goods in map(
                    np.flatnonzero, (movable[one] & welcome[other], movable[other] & welcome[one])
                )
            )
            for out, lost, won in outs:
                for back, regained, given in ins:
                    if not effort.spend(2):
                        return
                    if counted(one, regained - lost) + counted(other, won - given) >= needed:
                        changed = has.copy()
                        for good in chain(out, back):
                            changed[[one, other], good] ^= True
                        if effort.spend(25 + 5 * len(self.choices.rows)) and self.choices.obeyed_by(changed):
                            yield changed
