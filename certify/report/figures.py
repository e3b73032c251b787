"""The geometry of the page's pictures. Floats place marks here; they decide nothing."""

from bisect import bisect_left
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from fractions import Fraction
from statistics import median_low
from typing import Literal

from certify.report.accounts import Account
from certify.report.vocabulary import Vocabulary

LONGEST_STRIP = 32
LONGEST_BAR = Fraction(5, 2)
"""In shares. A bar that is longer than this, and than twice the median, ends in an arrow."""
PLOT_SAMPLES = 312


@dataclass(frozen=True)
class Bar:
    """Percentages of the width. `asked` is where a violation's ratio of her witnessed bound lies."""

    value: float
    lower: float
    upper: float
    asked: float | None
    clipped: bool


def bars(accounts: Sequence[Account], asked: Fraction | None, words: Vocabulary) -> dict[int, Bar]:
    """A bar for each agent with a share, on one scale: all their upper bounds line up."""
    measured = [account for account in accounts if account.upper]
    lengths = [a.value / a.upper for a in measured] or [Fraction(1)]
    clip = max(LONGEST_BAR, 2 * median_low(lengths))
    width = min(max(Fraction(1), asked or Fraction(0), *lengths), clip) * Fraction(103, 100)

    def place(part: Fraction) -> float:
        return round(float(min(part, clip) / width) * 100, 1)

    return {
        a.position: Bar(
            value=place(a.value / a.upper),
            lower=place(a.lower / a.upper),
            upper=place(Fraction(1)),
            asked=None if asked is None else place(asked * words.witnessed(a.lower, a.upper) / a.upper),
            clipped=a.value / a.upper > clip,
        )
        for a in measured
    }


@dataclass(frozen=True)
class Cell:
    """A rank on the strip, a "gap" that stands for `number` ranks, or a "divider" between blocks."""

    kind: Literal["left", "taken", "added", "gone", "gap", "divider"]
    number: int = 0
    padding: bool = False


def strip(
    goods: Sequence[int],
    taken: Sequence[int],
    added: Sequence[int],
    gone: Collection[int],
    block: int,
    real: int,
) -> list[Cell]:
    """The remaining ranks, with a divider after each of the first three blocks of `block` of them.

    Ranks above `real` are padding, and appear only as far as the bundle reaches. A long strip keeps its
    ends and the surroundings of the bundle and of the dividers. Those `gone` are in earlier bags.
    """
    chosen = [bisect_left(goods, rank) for rank in (*taken, *added)]
    length = max([bisect_left(goods, real + 1), *(place + 1 for place in chosen)])
    dividers = {k * block for k in (1, 2, 3)}
    kept: Collection[int] = range(length)
    if length > LONGEST_STRIP:
        near = {place + step for place in chosen[:10] + chosen[-1:] for step in (-1, 0, 1)}
        kept = {0, 1, length - 1, *near, *dividers, *(place - 1 for place in dividers)}
    cells, following, extra = [], 0, set(added)
    for place in sorted(place for place in kept if 0 <= place < length):
        rank = goods[place]
        if place > following:
            cells.append(Cell("gap", place - following))
        if place in dividers:
            cells.append(Cell("divider"))
        cells.append(
            Cell(
                "taken"
                if rank in taken
                else "added"
                if rank in extra
                else "gone"
                if rank in gone
                else "left",
                rank,
                rank > real,
            )
        )
        following = place + 1
    return cells


@dataclass(frozen=True)
class Node:
    """`mark` is "tight", "green", "red" or empty; the page also writes it beside the label."""

    label: str
    mark: str = ""


@dataclass(frozen=True)
class Matching:
    """Bundles and agents, with an edge (bundle, agent, is it matched) wherever she accepts it."""

    bundles: list[Node]
    agents: list[Node]
    edges: list[tuple[int, int, bool]]
    caption: str


@dataclass(frozen=True)
class Plot:
    """What a calibration takes off a value, against that value. Both axes run from 0 to 1 here.

    The top of the vertical axis stands for `deepest`.
    """

    title: str
    curve: list[tuple[float, float]]
    goods: list[tuple[float, float]]
    deepest: Fraction


def plot(title: str, function: Callable[[int], int], one: int, goods: Sequence[tuple[int, int]] = ()) -> Plot:
    """`goods` are values before and after calibration, on the scale where the threshold is `one`."""
    values = sorted(
        {one * k // PLOT_SAMPLES for k in range(PLOT_SAMPLES + 1)} | {value for value, _ in goods}
    )
    losses = [value - function(value) for value in values]
    deepest = max(losses) or 1
    corners = [
        (value / one, loss / deepest)
        for k, (value, loss) in enumerate(zip(values, losses, strict=True))
        if k in (0, len(values) - 1) or not losses[k - 1] == loss == losses[k + 1]
    ]
    dots = {(round(before / one, 3), round((before - after) / deepest, 3)) for before, after in goods}
    return Plot(title, corners, sorted(dots), Fraction(deepest, one))
