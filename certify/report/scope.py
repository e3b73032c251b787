"""A valid certificate, the agents whom an explanation covers, and how much of each it shows."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from certify.checker import Checked
from certify.checker.market import Market, after_promises
from certify.checker.rules import Goods, Rules
from certify.checker.shares import parts_of
from certify.model.errors import InputError
from certify.model.exact import Number
from certify.report import wording
from certify.report.names import LONGEST_NAME, Names, names_in
from certify.report.summary import entitlement, parts_of_the_whole
from certify.report.vocabulary import Vocabulary, entitlements, shares_ruled, vocabulary

Json = Any

MOST_AGENTS = 400
"""Past this many, only those who are worst off are covered."""
FEW_AGENTS = 12
"""Up to this many, every bundle of every partition is shown, and every step is drawn."""
MOST_GOODS = 4_000
"""For all the lists of one kind together."""


@dataclass(frozen=True, eq=False)
class Scope:
    """`complete` says that the agents were asked for by name, so that nothing about them is cut."""

    checked: Checked
    certificate: Json
    agents: list[int]
    complete: bool

    @cached_property
    def agent_names(self) -> list[str]:
        return list(self.checked.instance.agents)

    @cached_property
    def good_names(self) -> list[str]:
        return list(self.checked.instance.goods)

    @cached_property
    def covered(self) -> frozenset[int]:
        return frozenset(self.agents)

    @cached_property
    def names(self) -> Names:
        return names_in(self.checked, complete=self.complete)

    @cached_property
    def whole_names(self) -> Names:
        return names_in(self.checked, complete=True)

    @cached_property
    def rules(self) -> Rules:
        return self.checked.terms

    @cached_property
    def market(self) -> Market:
        return after_promises(self.checked.instance.rows, self.rules)

    @cached_property
    def words(self) -> Vocabulary:
        return vocabulary(self.checked.rules)

    @cached_property
    def entitlements(self) -> list[str]:
        """Each agent's, or none if all are equal."""
        return [*map(entitlement, entitlements(self.checked.rules))]

    @cached_property
    def parts(self) -> list[tuple[int, int]]:
        """The buyers in the market of a share: for each entitlement, its first agent and how many have it."""
        weights = self.rules.weights
        return [(weights.index(weight), many) for weight, many in parts_of(weights)]

    @cached_property
    def parts_of_the_whole(self) -> list[Fraction | None] | None:
        return parts_of_the_whole(self.checked)

    @cached_property
    def bundle_noun(self) -> str:
        return "permitted bundle" if shares_ruled(self.checked.rules) else "bundle"

    def promised(self, agent: int) -> Goods:
        return self.rules.promised[agent]

    def earned(self, agent: int) -> list[int]:
        """Her goods that were not promised."""
        promised = self.promised(agent)
        return [good for good in self.checked.bundles[agent] if good not in promised]

    def agent(self, agent: int) -> str:
        return self.names.agent(agent)

    def good(self, good: int) -> str:
        return self.names.part([good])

    def position(self, name: str) -> int:
        return self.checked.instance.agents[name]

    def number(self, value: Number) -> str:
        return wording.number(value, complete=self.complete)

    def amount(self, value: Number, *, up: bool | None = None, beside: Number | None = None) -> str:
        return wording.amount(value, up=up, beside=beside, complete=self.complete)

    def held(self, value: Number) -> str:
        return self.words.held(value, complete=self.complete)

    def fraction(self, ratio: Fraction) -> str:
        return wording.fraction(ratio, complete=self.complete)

    def most(self, usually: int) -> int:
        """A limit on a list, which does not apply to agents asked for by name."""
        return sys.maxsize if self.complete else usually

    def goods_each(self, lists: int, least: int) -> int:
        """How many goods to show in each of so many lists."""
        return self.most(max(least, MOST_GOODS // lists))

    def agent_list(self, agents: Sequence[int]) -> str:
        return self.names.agent_list(agents, self.most(FEW_AGENTS))

    def good_list(self, goods: Sequence[int], most: int) -> str:
        return self.names.good_list(goods, self.most(most))

    def value(self, agent: int, goods: Sequence[int]) -> Fraction:
        instance = self.checked.instance
        return sum(map(instance.rows[agent].__getitem__, goods)) * instance.units[agent]


def make_scope(checked: Checked, certificate: Json, wanted: Sequence[str] = ()) -> Scope:
    """Cover the agents `wanted`, or else all. A wronged agent is first; of many, the worst off follow."""
    positions = checked.instance.agents
    for name in wanted:
        if name not in positions:
            known = wording.listing(list(positions), 8, lambda other: repr(other[:LONGEST_NAME]))
            raise InputError(f"--agent: the certificate has no agent {name!r}; it has {known}")
    if wanted:
        return Scope(checked, certificate, [positions[name] for name in dict.fromkeys(wanted)], True)
    agents = list(positions.values())
    if len(agents) > FEW_AGENTS and checked.uppers:
        agents.sort(key=lambda agent: _how_well_off(checked, agent))
    if checked.wronged is not None:
        agents.sort(key=lambda agent: agent != positions[checked.wronged or ""])
    return Scope(checked, certificate, agents[:MOST_AGENTS], False)


def _how_well_off(checked: Checked, agent: int) -> tuple[bool, Fraction]:
    """An agent whose share is zero comes last, unless she has nothing."""
    value, upper = checked.values[agent], checked.uppers[agent]
    return bool(value) and not upper, vocabulary(checked.rules).sign * value / (upper or 1)
