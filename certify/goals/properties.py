"""The properties. Each is a list of demands on one agent's bundle, which are linear in her values.

At alpha 1 they are those of `certify.model.properties`, by which every failure is checked.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from certify.workers.calling.answers import Bundles
from certify.workers.calling.linear import OWED, THRESHOLD, Inequality, prefers, reaches

Goods = tuple[int, ...]


@dataclass(frozen=True)
class Demand:
    """The goods `mine` must be worth alpha times the bar or more to the agent; as chores, at most that.

    The bar is her value of `theirs`, divided by `parts`; or her threshold, if `theirs` is None. The demand
    is made only of instances that satisfy `provided`. `rival` and `without` are for naming it.
    """

    agent: int
    mine: Goods
    theirs: Goods | None = None
    parts: int = 1
    provided: tuple[Inequality, ...] = ()
    rival: int | None = None
    without: int | None = None

    def breach(self, chores: bool, bearer: int) -> tuple[Inequality, ...]:
        """Facts that break it. A bar that is no share is made the threshold of the agent `bearer`."""
        if self.theirs is None:
            facts = [reaches(self.agent, self.mine, owed=1).opposite()]
        else:
            mine = [(self.agent, good, -self.parts) for good in self.mine]
            theirs = [(self.agent, good, 1) for good in self.theirs]
            facts = [
                Inequality((*mine, (bearer, OWED, 1)), True),
                Inequality((*theirs, (bearer, THRESHOLD, -1))),
            ]
        return (*(fact.mirrored() if chores else fact for fact in facts), *self.provided)


@dataclass(frozen=True)
class View:
    """An allocation of so many goods or chores, as one agent sees it."""

    agent: int
    bundles: Bundles
    goods: int
    chores: bool

    @property
    def mine(self) -> Goods:
        return self.bundles[self.agent]

    @property
    def rivals(self) -> list[tuple[int, Goods]]:
        return [(rival, theirs) for rival, theirs in enumerate(self.bundles) if rival != self.agent]

    def envy_up_to(self, removable: Callable[[int, Goods], Iterator[Inequality]]) -> Iterator[Demand]:
        """No envy once a `removable` good is taken from the other's bundle, or such a chore from her own."""
        for rival, theirs in self.rivals:
            for out in (source := self.mine if self.chores else theirs):
                mine, left = (tuple(g for g in goods if g != out) for goods in (self.mine, theirs))
                yield Demand(self.agent, mine, left, 1, tuple(removable(out, source)), rival, out)


def maximin(view: View) -> Iterator[Demand]:
    yield Demand(view.agent, view.mine)


def proportional(view: View) -> Iterator[Demand]:
    yield Demand(view.agent, view.mine, tuple(range(view.goods)), parts=len(view.bundles))


def envy_free(view: View) -> Iterator[Demand]:
    return (Demand(view.agent, view.mine, theirs, rival=rival) for rival, theirs in view.rivals)


def ef1(view: View) -> Iterator[Demand]:
    """Up to the greatest of the bundle."""
    return view.envy_up_to(lambda out, goods: (prefers(view.agent, out, g) for g in goods if g != out))


def efx(view: View) -> Iterator[Demand]:
    """Up to any that is above zero to her."""
    return view.envy_up_to(lambda out, _: iter([reaches(view.agent, [out])._replace(strict=True)]))


@dataclass(frozen=True)
class Property:
    """`title` follows the word "is". `audited` is its key in an audit's properties."""

    demands: Callable[[View], Iterator[Demand]]
    title: str
    audited: str | None = None


PROPERTIES = {
    "mms": Property(maximin, "MMS"),
    "ef1": Property(ef1, "EF1", "ef1"),
    "efx": Property(efx, "EFX", "efx"),
    "ef": Property(envy_free, "envy-free", "envy_free"),
    "proportional": Property(proportional, "proportional", "proportional"),
}
