"""What `certify.shares` returns: intervals that the checker has confirmed."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from typing import Any

from certify.api.results.common import frame
from certify.checker.bounds import check_upper
from certify.checker.outcomes import Budget, CheckError, require
from certify.checker.rules import Rules
from certify.checker.shares import check_ruled_share, parts_of, worst_bundle
from certify.model.cautions import Caution
from certify.model.errors import InternalError
from certify.model.exact import encode
from certify.model.instance import Instance
from certify.model.problem import Problem
from certify.report import summary
from certify.report.cautions import alike_names, share_cautions
from certify.report.names import Names
from certify.report.vocabulary import entitlements, share_name, vocabulary
from certify.report.wording import count, number
from certify.shares.interval import AnyShare, Share, Shares, Witness
from certify.shares.split import Split


@dataclass(frozen=True)
class ShareBounds:
    """`lower <= maximin share <= upper`. `partition` witnesses one end, and `proof` shows the other."""

    lower: Fraction
    upper: Fraction
    proof: dict[str, Any] = field(repr=False, compare=False)
    _goods: Sequence[Hashable] = field(repr=False, compare=False)
    _witness: Callable[[], list[list[int]]] = field(repr=False, compare=False)

    @property
    def exact(self) -> bool:
        return self.lower == self.upper

    @property
    def partition(self) -> list[list[Hashable]]:
        """Bundles of goods, each worth at least `lower` to her, or of chores that each cost at most `upper`.

        Under rules they are permitted ones. With entitlements there is one for each agent, in their order,
        and the bound is scaled by that agent's entitlement over hers. With payments there are none.
        """
        return [[self._goods[good] for good in part] for part in self._witness()]


@dataclass(frozen=True)
class SharesResult:
    """Each agent's maximin share when she splits the goods into `bundles` bundles."""

    bundles: int
    agents: dict[Hashable, ShareBounds]
    cautions: list[Caution]
    _names: Names = field(repr=False, compare=False)
    _rules: Rules | None = field(repr=False, compare=False)

    @property
    def exact(self) -> bool:
        return all(bounds.exact for bounds in self.agents.values())

    def to_frame(self) -> Any:
        """A pandas frame with a row for each agent: `lower` and `upper`."""
        return frame({name: [one.lower, one.upper] for name, one in self.agents.items()}, ["lower", "upper"])

    def __str__(self) -> str:
        loose = sum(not bounds.exact for bounds in self.agents.values())
        if self._rules and self._rules.money:
            whole = "cost of all chores" if self._rules.chores else "value of everything"
            return (
                f"Money can be cut, so each share is the agent's part of the {whole}, by their own numbers."
            )
        shares = share_name(
            self._rules, f"s{' of the chores' * (vocabulary(self._rules).sign < 0)}{self._for}"
        )
        if loose:
            return f"Undecided: the {shares} lie within these bounds; {loose} of {len(self.agents)} are open."
        if self._all_zero():
            return f"Every maximin share is zero, for {count(self.bundles, 'bundle')}."
        return f"Proved: these are the {shares}."

    @property
    def _for(self) -> str:
        return "" if entitlements(self._rules) else f" for {count(self.bundles, 'bundle')}"

    @property
    def _usual(self) -> bool:
        """Whether these are maximin shares with a bundle for each agent."""
        return self.bundles == len(self.agents) and not (self._rules and self._rules.money)

    def _all_zero(self) -> bool:
        return not any(bounds.upper for bounds in self.agents.values())

    def _blocks(self, *, witnesses: bool = False) -> Sequence[summary.Block]:
        names, agents = self._names, list(enumerate(self.agents.values()))
        rows = [
            [names.agent(a), one.proof["kind"], number(one.lower, up=False), number(one.upper, up=True)]
            for a, one in agents
        ]
        witnessed = [(a, parts) for a, one in agents if witnesses and (parts := one._witness())]
        splits = [f"{names.agent(a)}: {_braced(names, parts, self._rules)}" for a, parts in witnessed]
        verdict = [str(self)]
        return [
            *([verdict.pop()] if self._all_zero() else []),
            *summary.opening(names, self._rules),
            "",
            [["agent", "proof", "at least", "at most"], *rows],
            "",
            *splits,
            "",
            *verdict,
            *[summary.what_a_share_is(self._rules)] * self._usual,
            *summary.caution_lines(self.cautions),
        ]

    def _repr_html_(self) -> str:
        return summary.notebook(self._blocks())


def checked_shares(instance: Instance, bundles: int, shares: Shares) -> SharesResult:
    """The shares in real numbers and the caller's names, once the checker has confirmed each bound."""
    problem, confirmed, agents = Problem(instance), set[Share](), {}
    for agent, (name, unit) in enumerate(zip(instance.agent_labels, instance.units, strict=True)):
        share, split, step = shares[agent], Split.of(problem, agent, bundles), f"share of {name!r}"
        try:
            if instance.rules is not None or not isinstance(share, Share):
                _confirm_under_rules(problem, agent, bundles, share, split.witness(share), step)
            elif share not in confirmed:
                _confirm(instance.descending[agent].tolist(), bundles, share, step)
                confirmed.add(share)
        except CheckError as error:
            raise InternalError(f"the checker does not accept a bound just found: {error}") from None
        bounds = share.lower * unit, share.upper * unit
        agents[name] = ShareBounds(*bounds, share.proof, instance.good_labels, partial(split.parts, share))
    names = Names(instance.agents, instance.goods, instance.pieces, complete=True)
    return SharesResult(bundles, agents, _cautions(problem, names, bundles, shares), names, instance.rules)


def shares_in_money(instance: Instance, bundles: int) -> SharesResult:
    """With payments, a share is a part of the whole: by entitlement, or else one of so many."""
    from certify.settlement.estate import Estate  # few runs have payments

    estate = Estate(instance)
    per = sum(estate.rules.entitlements) or bundles
    amounts = (claim * estate.unit / per for claim in estate.claims)
    agents = {
        name: ShareBounds(amount, amount, {"kind": "proportional"}, (), list)
        for name, amount in zip(instance.agent_labels, amounts, strict=True)
    }
    names = Names(instance.agents, instance.goods, instance.pieces, complete=True)
    return SharesResult(bundles, agents, [*alike_names(names), *instance.cautions], names, instance.rules)


def _braced(names: Names, bundles: list[list[int]], rules: Rules | None) -> str:
    """With entitlements, each bundle follows the part of the whole that it stands for."""
    labels = [f"{summary.entitlement(part)} " for part in entitlements(rules)] or [""] * len(bundles)
    return " ".join(
        f"{label}{{{', '.join(map(names.part, names.parts(goods)))}}}" + f" x {times:,}" * (times > 1)
        for (label, goods), times in summary.runs(zip(labels, bundles, strict=True))
    )


def _cautions(problem: Problem, names: Names, bundles: int, shares: Shares) -> list[Caution]:
    instance = problem.instance
    best = instance.values.max(axis=1, initial=0).tolist()
    suspects = {
        a: instance.values[a].tolist()
        for a, top in enumerate(best)
        if shares[a].upper and top > shares[a].lower
    }
    return [
        *share_cautions(names, instance.rules, bundles, [share.upper for share in shares], suspects),
        *alike_names(names),
        *instance.cautions,
    ]


def _confirm(row: list[int], bundles: int, share: Share, step: str) -> None:
    worst = worst_bundle(row, (share.partition + 1).tolist(), bundles, step)
    require(worst >= share.lower, step, "lower bound", share.lower, worst)
    check_upper(row, bundles, share.upper, share.proof, step, Budget())


def _confirm_under_rules(
    problem: Problem, agent: int, bundles: int, share: AnyShare, witness: Witness, step: str
) -> None:
    given = {
        "lower": encode(share.lower),
        "upper": encode(share.upper),
        "bundles": witness.json(),
        "proof": share.proof,
    }
    parts = parts_of(problem.rules.entitlements or [1] * bundles)
    check_ruled_share(problem.market, problem.rules, agent, parts, Fraction(1), given, step, Budget())
