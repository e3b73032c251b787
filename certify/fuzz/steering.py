"""Which earlier case to change next, and how."""

from collections import Counter
from dataclasses import dataclass, replace
from fractions import Fraction

from certify.fuzz.case import Case, Limits
from certify.fuzz.dice import Dice
from certify.fuzz.mutations import mutate, squeeze
from certify.fuzz.outcome import Outcome

_WORST = "the worst ratio"
_FATIGUE = 0.002
"""Each try counts against a reserve by this much, so that a local optimum gives way to the next best."""
_FAR = Fraction(10)
"""Reserves beyond this count alike."""


@dataclass(frozen=True)
class _Elite:
    closeness: tuple[Fraction, Fraction]
    reserve: float
    case: Case
    outcome: Outcome


class Corpus:
    """For each branch and trait, the case that reached it and came nearest to failing."""

    def __init__(self) -> None:
        self._elites: dict[str, _Elite] = {}
        self._visits: Counter[str] = Counter()
        self._tries: Counter[float] = Counter()

    def __bool__(self) -> bool:
        return bool(self._elites)

    def add(self, case: Case, outcome: Outcome) -> None:
        """A tie goes to the newcomer, so that the search drifts over plateaus."""
        if outcome.ratio is None or outcome.reserve is None:
            return
        elite = _Elite((outcome.reserve, outcome.ratio), float(min(outcome.reserve, _FAR)), case, outcome)
        entries = dict.fromkeys(sorted(outcome.branches | outcome.traits), elite)
        entries[_WORST] = replace(elite, closeness=(outcome.ratio, outcome.reserve))
        for name, entry in entries.items():
            self._visits[name] += 1
            if name not in self._elites or entry.closeness <= self._elites[name].closeness:
                self._elites[name] = entry

    def offspring(self, dice: Dice, alpha: Fraction, limits: Limits) -> Case:
        """A change to a case that reached something rare, or to the one nearest to failing."""
        if dice.one_in(3):
            return mutate(self.rare(dice), dice, alpha, limits)
        parent = min(self._elites.values(), key=lambda e: e.reserve + _FATIGUE * self._tries[e.reserve])
        self._tries[parent.reserve] += 1
        case = parent.case
        if dice.one_in(2):
            case = squeeze(case, parent.outcome.victim, parent.outcome.hers, dice)
        return mutate(case, dice, alpha, limits) if case == parent.case else case

    def rare(self, dice: Dice) -> Case:
        """Of a few entries, the one least often reached or chosen."""
        names = list(self._elites)
        name = min((dice.pick(names) for _ in range(6)), key=self._visits.__getitem__)
        self._visits[name] += 1
        return self._elites[name].case
