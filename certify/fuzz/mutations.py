"""Small changes to a case. Nearly all keep each bundle's worth, and so the share."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from fractions import Fraction

from certify.fuzz.case import NOTHING, Case, Good, Limits, make_case, shortened, without_bundle
from certify.fuzz.dice import Dice
from certify.fuzz.generators import boundaries, move

_FINE = 100
"""A share of fewer units leaves no room for small steps."""


@dataclass(frozen=True)
class _Editor:
    """Changes `row` in place, around the good `at`."""

    dice: Dice
    alpha: Fraction
    row: list[Good]
    at: int

    @property
    def mates(self) -> list[int]:
        """The other valued goods of its bundle."""
        home = self.row[self.at][1]
        return [
            at for at, (value, bundle) in enumerate(self.row) if bundle == home and value and at != self.at
        ]

    @property
    def worth(self) -> int:
        return sum(self.row[at][0] for at in (self.at, *self.mates))

    def nudge(self) -> None:
        amount = 1 + self.dice.small(self.worth // 8)
        move(self.row, self.at, self.dice.pick(self.mates or [self.at]), amount)

    def snap(self) -> None:
        """Onto a nearby boundary, or one unit off it."""
        value = self.row[self.at][0]
        nearest = sorted(boundaries(self.alpha, self.worth), key=lambda point: abs(point - value))
        target = self.dice.pick(nearest[:3]) + self.dice.pick([-1, -1, 0, 1])
        move(self.row, self.at, self.dice.pick(self.mates or [self.at]), value - target)

    def level(self) -> None:
        """Change all goods of this value alike. The rest of each bundle makes up for it."""
        value = self.row[self.at][0]
        amount = (1 + self.dice.small(value // 8)) * self.dice.pick([1, -1])
        others = [at for at, good in enumerate(self.row) if good[0] not in (0, value)]
        for at, (worth, bundle) in enumerate(list(self.row)):
            if worth == value and (mates := [other for other in others if self.row[other][1] == bundle]):
                move(self.row, at, self.dice.pick(mates), amount)

    def split(self) -> None:
        value, bundle = self.row[self.at]
        piece = value // 2 if self.dice.one_in(2) else self.dice.between(0, value)
        self.row[self.at] = (value - piece, bundle)
        self.row.append((piece, bundle))

    def merge(self) -> None:
        if self.mates:
            move(self.row, self.at, self.dice.pick(self.mates), self.row[self.at][0])
            del self.row[self.at]

    def even_out(self) -> None:
        """Spread this good and its lesser mates evenly, over one good more or fewer perhaps."""
        value, bundle = self.row[self.at]
        lesser = [self.at, *(at for at in self.mates if self.row[at][0] <= value)]
        total, count = sum(self.row[at][0] for at in lesser), max(1, len(lesser) + self.dice.between(-1, 1))
        self.row[:] = [good for at, good in enumerate(self.row) if at not in lesser]
        self.row.extend(((total + piece) // count, bundle) for piece in range(count))

    def repeat(self) -> None:
        """Another bundle becomes a copy of this one."""
        home, other = self.row[self.at][1], self.dice.pick(self.row)[1]
        copy = [(value, other) for value, bundle in self.row if bundle == home]
        self.row[:] = [good for good in self.row if good[1] != other] + copy

    def enrich(self) -> None:
        """One bundle is worth more than the share."""
        value, bundle = self.row[self.at]
        self.row[self.at] = (value + 1 + self.dice.small(self.worth // 16), bundle)


_EDITS: tuple[Callable[[_Editor], None], ...] = (
    *(_Editor.nudge, _Editor.snap, _Editor.level, _Editor.even_out) * 2,
    *(_Editor.split, _Editor.merge, _Editor.repeat, _Editor.enrich),
)


def mutate(case: Case, dice: Dice, alpha: Fraction, limits: Limits) -> Case:
    """One to three changes, to the agents or to their values."""
    rows = [list(row) for row in case.rows]
    for _ in range(dice.pick([1, 1, 2, 3])):
        rows = _regrouped(rows, dice, limits) if dice.one_in(6) else _edited(rows, dice, alpha)
    while all(row and not row[-1][0] for row in rows):
        rows = [row[:-1] for row in rows]
    return make_case(shortened(row, limits.goods) for row in rows)


def squeeze(case: Case, victim: int, hers: Collection[int], dice: Dice) -> Case:
    """Within a bundle of the victim's, move value from goods that were left for her to one that others took.

    Her share stays. If the run stays too, less is left for her.
    """
    finer = 12 if case.thresholds[victim] < _FINE else 1
    row = [(value * finer, bundle) for value, bundle in case.rows[victim]]
    homes = {row[at][1] for at in hers if row[at][0]}
    takers = [at for at, (value, bundle) in enumerate(row) if at not in hers and value and bundle in homes]
    if not takers:
        return case
    taker = dice.pick(takers)
    givers = [at for at in sorted(hers) if row[at][0] and row[at][1] == row[taker][1]]
    halvings = dice.between(0, 5)
    for giver in givers if dice.one_in(2) else [dice.pick(givers)]:
        move(row, giver, taker, max(1, row[giver][0] >> halvings))
    return make_case(row if agent == victim else old for agent, old in enumerate(case.rows))


def _edited(rows: list[list[Good]], dice: Dice, alpha: Fraction) -> list[list[Good]]:
    """Edit one agent's row, and mostly those of her twins too."""
    agent = dice.below(len(rows))
    row = list(rows[agent]) or [NOTHING]
    first = {value: at for at, (value, _) in dice.shuffled(list(enumerate(row))) if value}
    dice.pick(_EDITS)(_Editor(dice, alpha, row, dice.pick(list(first.values()) or [0])))
    twin = None if dice.one_in(4) else sorted(rows[agent])
    return [row if other == agent or sorted(old) == twin else old for other, old in enumerate(rows)]


def _regrouped(rows: list[list[Good]], dice: Dice, limits: Limits) -> list[list[Good]]:
    """Reorder the agents, make one a twin of another, or add or remove one with a bundle of everyone's."""
    n, change = len(rows), dice.pick(["reorder", "twin", "add", "remove"])
    one, other = dice.below(n), dice.below(n)
    if change == "twin":
        return [rows[other] if agent == one else row for agent, row in enumerate(rows)]
    if change == "add" and n < limits.agents:
        return [row + [(value, n) for value, bundle in row if bundle == other] for row in (*rows, rows[one])]
    if change == "remove" and n > 1:
        return [without_bundle(row, other) for agent, row in enumerate(rows) if agent != one]
    return dice.shuffled(rows)
