"""Fresh cases. Uniform random values almost never get past the first reductions; these do."""

import heapq
import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction

from certify.fuzz.case import NOTHING, Case, Good, Limits, make_case, shortened
from certify.fuzz.dice import Dice

_SOLVED_GOODS = 12
_SOLVED_WORK = 2_000
"""Rows with no planted partition get this much of the solver, if they are so short."""


def boundaries(alpha: Fraction, share: int) -> list[int]:
    """The values at which a rule, a colour or a calibration function changes its mind."""
    rules = [alpha / k for k in (3, 2, 4, 5, 1)]
    colours = [1 - alpha, 2 * alpha - 1]
    gaps = [1 - alpha / 3, Fraction(1, 2), alpha - Fraction(1, 2), 1 - 2 * alpha / 3, 4 * alpha / 3 - 1]
    return [int(point * share) for point in (*rules, *colours, *gaps) if 0 < point <= 1] or [share]


@dataclass(frozen=True)
class Drawing:
    """One case in the making: `n` agents, at most `size` goods, and bundles worth `share` each."""

    dice: Dice
    alpha: Fraction
    n: int
    size: int
    share: int

    def part(self, fraction: Fraction) -> int:
        return int(fraction * self.share)

    def under(self, bound: int) -> int:
        """Mostly just below the bound."""
        return max(1, bound - 1 - self.dice.small(max(0, bound) // 6))

    def planted(self) -> list[Good]:
        """Each bundle is cut at random places."""
        most = self.dice.between(1, max(1, min(12, self.size // self.n)))
        row = []
        for bundle in range(self.n):
            pieces = self.dice.between((most + 1) // 2, most)
            cuts = sorted(self.dice.between(0, self.share) for _ in range(pieces - 1))
            row += [(end - start, bundle) for start, end in zip([0, *cuts], [*cuts, self.share], strict=True)]
        return row

    def boundary(self) -> list[Good]:
        """A few values on a boundary, one unit off it, or a little below."""
        dice, points = self.dice, boundaries(self.alpha, self.share)
        large = []
        for _ in range(dice.between(1, 3)):
            point = dice.pick(points)
            value = max(1, point + dice.pick([0, -1, 1])) if dice.one_in(2) else self.under(point)
            large += [value] * dice.between(1, 2 * self.n + 1)
        return self.packed(large, self.under(dice.pick([self.share, *points])))

    def staircase(self) -> list[Good]:
        """Good kn+1 is just below alpha/(k+1), so each rule only just fails, or applies a few times."""
        dice, n = self.dice, self.n
        large = [self.under(self.part(2 * self.alpha - 1))] * dice.pick([0, 0, 1, 2])
        large += [self.under(self.part(self.alpha / 2))] * (dice.small(2 * n - 2) - len(large))
        green, third = self.part(1 - self.alpha), self.part(self.alpha / 3)
        middle = dice.pick([green, green, self.under(third), dice.between(green, third)])
        large += [middle] * (2 * n + 1 + dice.small(n - 1) - len(large))
        if dice.one_in(4):
            large += [self.under(self.part(self.alpha / 4))] * (dice.between(3 * n, 4 * n + 1) - len(large))
        if dice.one_in(2):  # too small for R3, but not for R4
            return self.packed(large, dice.between(self.part(self.alpha / 5), self.part(self.alpha * 2 / 9)))
        return self.packed(large, self.under(self.part(self.alpha / dice.pick([5, 5, 6, 8, 16, 32]))))

    def gap(self) -> list[Good]:
        """A pair worth more than the share for R~1 or R~2 to take, and no value in the gap that it leaves."""
        dice, n, share = self.dice, self.n, self.share
        third, widest = self.part(self.alpha / 3), self.part(4 * self.alpha / 3 - 1)
        kind = dice.pick(["t", "s", "st"])
        large, grain = [], self.under(self.part(self.alpha / dice.pick([6, 8, 16])))
        middle = dice.between(self.part(1 - self.alpha), third - 1)
        if "s" in kind:
            s = dice.between(2, widest // 3)
            large, middle, grain = [share - third + s], third - dice.between(1, s - 1), widest - s - 1
        if "t" in kind:
            best = self.under(self.part(self.alpha) - middle) if kind == "t" else 3 * third - middle - 1
            large += [best, dice.between(share - best + 1, best)]
        elif dice.one_in(2):
            upper = dice.pick([self.under(self.part(self.alpha / 2)), 3 * third - 2 * middle, share // 3])
            large += [upper] * (2 * n - 3 - dice.small(2 * n - 3))
        large += [middle] * (2 * n + 1 + dice.small(n - 1) - len(large))
        return self.packed(large, grain, spill=widest // 2)

    def lopsided(self) -> list[Good]:
        """Some bundles of one large good and small ones, and the others of three or four equal goods."""
        dice = self.dice
        count, pieces = dice.between(1, self.n), dice.pick([3, 3, 4, 2])
        large = self.under(self.part(self.alpha)) - dice.between(0, self.share // 8)
        equal = [self.share // pieces] * pieces * (self.n - count)
        return self.packed([large] * count + equal, self.under(self.part(self.alpha) - large))

    def packed(self, large: Iterable[int], grain: int, spill: int = 0) -> list[Good]:
        """Each large good joins the poorest bundle, if it fits; then `grain` fills every bundle up."""
        poorest = [(0, bundle) for bundle in range(self.n)]
        row: list[Good] = []
        for value in sorted(large, reverse=True)[: self.size]:
            worth, bundle = poorest[0]
            if value > 0 and worth + value <= self.share + spill:
                heapq.heapreplace(poorest, (worth + value, bundle))
                row.append((value, bundle))
        lacking = [(max(0, self.share - worth), bundle) for worth, bundle in poorest]
        grain = max(1, grain, sum(lack for lack, _ in lacking) // max(1, self.size - len(row)))
        for lack, bundle in lacking:
            row += [(grain, bundle)] * (lack // grain) + [(lack % grain, bundle)] * (lack % grain > 0)
        return row

    def jittered(self, row: list[Good]) -> list[Good]:
        """Nearly the same row: a little value moves between goods of one bundle."""
        row = list(row)
        for _ in range(self.dice.between(1, 3)):
            giver = self.dice.below(len(row))
            taker = self.dice.pick([at for at, good in enumerate(row) if good[1] == row[giver][1]])
            move(row, giver, taker, 1 + self.dice.small(self.share // 30))
        return row

    def society(self, row: Callable[["Drawing"], list[Good]]) -> list[list[Good]]:
        """All agents alike, but for one now and then; or of two kinds; or each of her own."""
        dice, first = self.dice, row(self)
        style = dice.pick(["alike", "alike", "one apart", "two kinds", "apart"])
        if style == "apart":
            return [first, *(row(self) for _ in range(self.n - 1))]
        others = {"alike": 0, "one apart": min(1, self.n - 1)}.get(style, self.n // 2)
        second = dice.pick([row, Drawing.flat, *_SHAPES])(self) if others else first
        return dice.shuffled([first] * (self.n - others) + [second] * others)

    def flat(self) -> list[Good]:
        """Small goods only, so that she is red and wants no reduction."""
        return self.packed([], self.under(self.share // self.dice.between(7, 9)))


def move(row: list[Good], giver: int, taker: int, amount: int) -> None:
    """Shift value from one good to another, or back if `amount` is negative. None falls below zero."""
    amount = max(-row[taker][0], min(amount, row[giver][0]))
    row[giver] = (row[giver][0] - amount, row[giver][1])
    row[taker] = (row[taker][0] + amount, row[taker][1])


_SHAPES = (Drawing.planted, Drawing.boundary, Drawing.staircase, Drawing.gap, Drawing.lopsided)


def _near_identical(drawing: Drawing) -> list[list[Good]]:
    first = drawing.dice.pick(_SHAPES)(drawing)
    return [drawing.jittered(first) for _ in range(drawing.n)]


def _coarse(drawing: Drawing) -> list[list[Good]]:
    """A share of a few units, in pieces too small for R0. Many bundles then tie with what is accepted."""
    dice = drawing.dice
    share = dice.between(3, 8) if dice.one_in(2) else dice.between(5, 26)
    most = max(1, math.ceil(drawing.alpha * share) - 1)

    def row(_: Drawing) -> list[Good]:
        goods = []
        for bundle in range(drawing.n):
            lack = share
            while lack:
                goods.append((min(lack, dice.between(1, most)), bundle))
                lack -= goods[-1][0]
        return goods

    return [row(drawing) for _ in range(drawing.n)] if dice.one_in(2) else [row(drawing)] * drawing.n


def _snug(drawing: Drawing) -> list[list[Good]]:
    """Like agents whose bundles are exactly full of a few middling chores. First fit wastes most on these."""
    dice = drawing.dice
    least = dice.between(2, 8)
    share = dice.between(3 * least + 1, 5 * least)
    row = []
    for bundle in range(drawing.n):
        costs = [least] * dice.between(3, share // least)
        while lack := share - sum(costs):
            costs[dice.below(len(costs))] += dice.between(1, lack)
        row += [(cost, bundle) for cost in costs]
    return [row] * drawing.n


def _ties(drawing: Drawing) -> list[list[Good]]:
    """Independent rows of very few different values. There may be fewer goods than agents."""
    dice = drawing.dice
    size, top = dice.between(1, min(drawing.size, 5 * drawing.n + 1)), dice.pick([1, 2, 3, 5, 9])
    return [[(dice.between(0, top), 0) for _ in range(size)] for _ in range(drawing.n)]


def _zeros(drawing: Drawing) -> list[list[Good]]:
    """Goods that nobody wants, and agents who want few goods or none."""
    dice, rows = drawing.dice, drawing.society(drawing.dice.pick(_SHAPES))
    for _ in range(dice.between(1, 2)):
        agent = dice.below(drawing.n)
        rows[agent] = rows[agent][: dice.between(0, drawing.n + 1)]
    return [row + [NOTHING] * 2 for row in rows]


def _huge(drawing: Drawing) -> list[list[Good]]:
    """Past what floats and 64-bit integers hold, with a last digit that matters."""
    dice, rows = drawing.dice, []
    for row in drawing.society(dice.pick(_SHAPES)):
        factor = dice.pick([2**53, 2**62 // drawing.n, 2**63, 2**64, 10**40]) // drawing.share + 1
        rows.append(drawing.jittered([(value * factor, bundle) for value, bundle in row]))
    return rows


GENERATORS: dict[str, Callable[[Drawing], list[list[Good]]]] = {
    "planted": lambda drawing: drawing.society(Drawing.planted),
    "boundary": lambda drawing: drawing.society(Drawing.boundary),
    "staircase": lambda drawing: drawing.society(Drawing.staircase),
    "gap": lambda drawing: drawing.society(Drawing.gap),
    "lopsided": lambda drawing: drawing.society(Drawing.lopsided),
    "near-identical": _near_identical,
    "coarse": _coarse,
    "ties": _ties,
    "zeros": _zeros,
    "huge": _huge,
}
_MIX = (*GENERATORS, "coarse", "staircase", "staircase", "staircase", "gap", "gap")
FOR_CHORES = {"snug": _snug}
"""These make half of the fresh cases for chores, and none for goods."""


def generate(dice: Dice, alpha: Fraction, limits: Limits, name: str | None = None) -> tuple[str, Case]:
    """A case and the name of its generator. Most are small, because small ones are quick."""
    name = name or dice.pick(_MIX)
    most = min(limits.agents, limits.goods + 1)
    n = dice.between(1, most) if dice.one_in(8) else min(most, dice.pick([2, 2, 2, 3, 3, 3, 4, 4, 5]))
    unit = 12 * alpha.denominator  # makes every boundary a whole number
    share = unit * dice.pick([1, 5, 25]) if name != "gap" else unit * 25
    rows = (GENERATORS | FOR_CHORES)[name](Drawing(dice, alpha, n, limits.goods, share))
    case = make_case(sorted(shortened(row, limits.goods), reverse=True) for row in rows)
    if name == "ties" or dice.one_in(3):
        case = make_case(dice.shuffled(row) for row in case.rows)
    if name == "ties" and case.goods <= _SOLVED_GOODS:
        return name, case.witnessed_by(case.tightened(_SOLVED_WORK))
    return name, case.witnessed_by(case.shares) if name in ("ties", "zeros") else case
