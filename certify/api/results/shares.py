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
from certify.report.cautions import alike_names, dominant_goods, zero_shares
from certify.report.names import Names
from certify.report.wording import count, number
from certify.shares.interval import AnyShare, Share, Shares, Witness
from certify.shares.split import Split


@dataclass(frozen=True)
class ShareBounds:
    """`lower <= maximin share <= upper`. `partition` witnesses the one, and `proof` the other."""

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
        """Bundles of goods, each worth at least `lower` to her. Under rules they are permitted ones."""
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
        shares = f"maximin shares for {count(self.bundles, 'bundle')}{' under the rules' * bool(self._rules)}"
        if loose:
            return f"Undecided: the {shares} lie within these bounds; {loose} of {len(self.agents)} are open."
        if self._all_zero():
            return f"Every maximin share is zero, for {count(self.bundles, 'bundle')}."
        return f"Proved: these are the {shares}."

    def _all_zero(self) -> bool:
        return not any(bounds.upper for bounds in self.agents.values())

    def _blocks(self, *, witnesses: bool = False) -> Sequence[summary.Block]:
        names, agents = self._names, list(enumerate(self.agents.values()))
        rows = [
            [names.agent(a), one.proof["kind"], number(one.lower), number(one.upper)] for a, one in agents
        ]
        splits = [f"{names.agent(a)}: {_braced(names, one._witness())}" for a, one in agents if witnesses]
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


def _braced(names: Names, bundles: list[list[int]]) -> str:
    return " ".join(
        f"{{{', '.join(map(names.part, names.parts(goods)))}}}" + f" x {times:,}" * (times > 1)
        for goods, times in summary.runs(bundles)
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
        *zero_shares(names, [share.upper for share in shares], bundles, ruled=instance.rules is not None),
        *dominant_goods(names, suspects, bundles, problem.market if instance.rules else None),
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
