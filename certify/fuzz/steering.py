"""Which earlier case to mutate next."""

from collections import Counter
from dataclasses import dataclass
from fractions import Fraction

from certify.fuzz.case import Case
from certify.fuzz.dice import Dice
from certify.fuzz.outcome import Outcome

_WORST = "the worst ratio"


@dataclass(frozen=True)
class _Elite:
    closeness: tuple[Fraction, Fraction]
    case: Case


class Corpus:
    """For each branch and trait, the case that reached it and came nearest to failing."""

    def __init__(self) -> None:
        self._elites: dict[str, _Elite] = {}
        self._visits: Counter[str] = Counter()

    def __bool__(self) -> bool:
        return bool(self._elites)

    def add(self, case: Case, outcome: Outcome) -> None:
        """A tie goes to the newcomer, so that the search drifts over plateaus."""
        if outcome.ratio is None or outcome.reserve is None:
            return
        by_reserve = _Elite((outcome.reserve, outcome.ratio), case)
        entries = dict.fromkeys(sorted(outcome.branches | outcome.traits), by_reserve)
        entries[_WORST] = _Elite((outcome.ratio, outcome.reserve), case)
        for name, elite in entries.items():
            self._visits[name] += 1
            if name not in self._elites or elite.closeness <= self._elites[name].closeness:
                self._elites[name] = elite

    def parent(self, dice: Dice) -> Case:
        """The best of a few entries: by turns the nearest to failing, and the one least often reached."""
        names = list(self._elites)
        if dice.one_in(2):
            name = min((dice.pick(names) for _ in range(6)), key=self._visits.__getitem__)
            self._visits[name] += 1
        else:
            name = min((dice.pick(names) for _ in range(12)), key=lambda key: self._elites[key].closeness)
        return self._elites[name].case
