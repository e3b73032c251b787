"""Better witnesses under rules by local search: exchanges of single goods, then pairs split again."""

from collections.abc import Iterator
from random import Random

from certify.checker.rules import NO_GOODS
from certify.model.effort import Effort
from certify.model.exact import Number
from certify.shares.exchanging import exchanged
from certify.shares.interval import Witness, witness_of
from certify.shares.pairs import Halving, Parts, balance, even_split
from certify.shares.split import Split

_WIDTH = 28
"""So many large values are split exactly. Each two more take twice as long."""
_PATIENCE = 30
"""Splits that gain nothing, in a row, after which the turn is better spent on prices."""


def polished(split: Split, witness: Witness, enough: Number, effort: Effort, seed: int) -> Iterator[Witness]:
    """Ever better witnesses, up to the level `enough`."""
    level, random = split.level(witness), Random(seed)
    witness = exchanged(split, witness, enough, effort.half(), seed)
    if split.level(witness) > level:
        yield witness
    counts = split.levels.counts
    buyers = [0] * split.bundles if witness.buyers is None else witness.buyers.repeat(witness.times).tolist()
    while (level := split.level(witness)) < enough and effort.spend(2 * split.bundles + len(split.copies)):
        needs = split.levels.needs(target := split.levels.between(level, enough))
        halving = _RuledHalving(split, [needs[buyer] for buyer in buyers], effort, random)
        stocks: list[list[tuple[int, list[int]]]] = [[] for _ in counts]
        for buyer, goods in zip(buyers, balance(halving, witness.parts(), 0, _PATIENCE), strict=True):
            stocks[buyer].append((1, goods))
        witness, buyers = witness_of(stocks), sorted(buyers)
        if split.level(witness) > level:
            yield witness
        if split.level(witness) < target:
            return


class _RuledHalving(Halving):
    """A bundle scores what it is worth above its need, and must stay permitted."""

    def __init__(self, split: Split, needs: list[int], effort: Effort, random: Random) -> None:
        super().__init__(split.values.tolist(), _WIDTH, effort, random)
        self.split, self.needs = split, needs

    def score(self, number: int, part: list[int]) -> int:
        return super().score(number, part) - self.needs[number]

    def can_give(self, part: list[int]) -> bool:
        return True

    def halves(self, parts: Parts, first: int, second: int) -> tuple[list[int], list[int]] | None:
        """Goods that both have stay. The bundle with the smaller task starts with the difference."""
        both = set(parts[first]).intersection(parts[second])
        goods = [good for good in parts[first] + parts[second] if good not in both]
        self.random.shuffle(goods)
        lead = (self.needs[second] - self.needs[first]) * (-1 if self.split.chores else 1)
        side = even_split([*(abs(self.values[good]) for good in goods), abs(lead)], self.width, self.effort)
        halves, first_side = ([*both], [*both]), (len(goods) in side) == (lead > 0)
        for index, good in enumerate(goods):
            halves[(index in side) != first_side].append(good)
        self.effort.spend(5 + len(goods) // 2)
        return halves if all(map(self._permitted, halves)) else None

    def _permitted(self, bundle: list[int]) -> bool:
        split, (sizes, room, guards) = self.split, self.split.packed
        for good in bundle if guards or split.rivals else ():
            room -= sizes[good]
            if room & guards != guards or not split.rivals.get(good, NO_GOODS).isdisjoint(bundle):
                return False
        return len(bundle) <= split.load
