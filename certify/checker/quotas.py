"""Quotas: limits on a sum of sizes over a rectangle of agents and goods."""

from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import dataclass

from . import limits
from .fields import Json, array, choice, describe, integer, integers, record
from .instance import Instance, read_distinct
from .outcomes import require, within

Sizes = Mapping[int, int]
"""Some goods, each with its size."""


@dataclass(frozen=True)
class Quota:
    """The `sizes` of the goods that these `agents` get add up to between `least` and `most`.

    With `each`, that holds for each "agent", or for each "good", by itself. `name` and `per` are only for
    people: to them, a size of 15 with a `per` of 2 is 7.5.
    """

    name: str
    each: str | None
    agents: tuple[int, ...]
    sizes: Sizes
    least: int
    most: int
    per: int = 1

    @property
    def cells(self) -> int:
        return (1 + len(self.agents)) * (1 + len(self.sizes))

    def tallies(self) -> Iterator[tuple[Sequence[int], Sizes]]:
        """The agents and goods of each sum that the quota limits."""
        if self.each == "agent":
            yield from (((agent,), self.sizes) for agent in self.agents)
        elif self.each == "good":
            yield from ((self.agents, {good: size}) for good, size in self.sizes.items())
        else:
            yield self.agents, self.sizes


def size_of(goods: Set[int], sizes: Sizes) -> int:
    fewer = goods if len(goods) < len(sizes) else sizes
    return sum(sizes.get(good, 0) for good in fewer if good in goods)


def read_quotas(instance: Instance, given: Json) -> tuple[Quota, ...]:
    quotas, cells = [], 0
    for number, entry in enumerate(array(given, "rules.quotas"), 1):
        step = f"rules.quotas, quota {number}"
        quota = record(entry, step, ("name", "each", "agents", "goods", "sizes", "least", "most", "per"))
        require(type(quota["name"]) is str, step, "type", "a string", describe(quota["name"]))
        within("characters in a name", len(quota["name"]), limits.NAME_LENGTH)
        each = None if quota["each"] is None else choice(quota["each"], step, ("agent", "good"))
        agents = read_distinct(quota["agents"], f"{step}, agents", instance.agents)
        goods = read_distinct(quota["goods"], f"{step}, goods", instance.goods)
        sizes = integers(quota["sizes"], f"{step}, sizes", 0, limits.SIZE, len(goods))
        least, most = (integer(quota[end], f"{step}, {end}", 0, limits.SIZE) for end in ("least", "most"))
        per = integer(quota["per"], f"{step}, per", 1, limits.SIZE)
        quotas.append(
            Quota(quota["name"], each, agents, dict(zip(goods, sizes, strict=True)), least, most, per)
        )
        within("cells in all quotas", cells := cells + quotas[-1].cells, limits.QUOTA_CELLS)
    return tuple(quotas)
