"""What `certify.allocate` returns, and how it reads."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from certify.api.results.common import Certified, Standing, labelled, standings
from certify.certificate.write import Sealed
from certify.model.instance import Instance
from certify.model.properties import Offence
from certify.report import claims, summary
from certify.report.cautions import cautions_for
from certify.report.names import names_in
from certify.report.obstacle import why_infeasible
from certify.report.properties import property_lines
from certify.report.wording import plain, with_percent
from certify.welfare.default import Objective

__all__ = ["AllocationResult", "Made", "Standing", "allocation_result", "standings"]


@dataclass(frozen=True)
class Made:
    """What the allocator knows of its result, and the certificate does not show."""

    alpha: Fraction
    objective: Objective | None
    """None without improvement."""
    optimal_because: str | None = None
    ratio_by_theorem: Fraction | None = None
    nash_exact: bool = False
    """The Nash welfare is proved to be the greatest. Otherwise it is the greatest that was found."""
    offences: dict[str, Offence] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class AllocationResult(Certified):
    """An allocation whose certificate the checker has accepted.

    Everyone has at least `ratio` times her share; it is None if every share is zero. `optimal` says that
    no allocation has a higher ratio, and `optimal_because` what proved that. The certificate shows it only
    if `optimal_certified`, and otherwise that none is above `ratio_at_most`.

    With an epsilon, `alpha` has it taken off, and everyone has `ratio_by_theorem` times her share if the
    algorithm's theorem is true. The certificate proves only `ratio`.

    If no allocation obeys the rules, `infeasible_because` says why, and there are no goods or shares.
    """

    optimal: bool
    optimal_because: str | None
    ratio_by_theorem: Fraction | None
    ratio_at_most: Fraction | None
    objective: Objective | None
    nash_exact: bool | None
    infeasible_because: str | None

    @property
    def feasible(self) -> bool:
        return self.infeasible_because is None

    @property
    def optimal_certified(self) -> bool:
        return claims.best_possible(self._checked)

    @property
    def reached(self) -> bool:
        """Whether everyone has `alpha`: by the certificate or, with an epsilon only, by the theorem.

        A time limit, rules, or an alpha above the algorithm's own, can leave this false.
        """
        return self.feasible and (self.ratio is None or (self.ratio_by_theorem or self.ratio) >= self.alpha)

    def _refuted(self) -> bool:
        """Whether no allocation at all reaches `alpha`."""
        limited = self.ratio_at_most is not None and self.ratio_at_most < self.alpha
        return not self.reached and (not self.feasible or self.optimal or limited)

    def _blocks(self) -> Sequence[summary.Block]:
        checked, names = self._checked, names_in(self._checked)
        opening, cautions = summary.opening(names, checked.rules), summary.caution_lines(self.cautions)
        if self.infeasible_because is not None:
            return [*opening, "", claims.claim(checked), self.infeasible_because, *cautions]
        verdict = [claims.claim(checked), *self._beyond_the_claim()]
        return [
            *([verdict.pop(0)] if claims.hollow(checked) else []),
            *opening,
            "",
            summary.agent_rows(checked),
            *summary.left_out(checked, names),
            "",
            *verdict,
            *cautions,
            "",
            self._objective(),
            *property_lines(names, self.offences, checked.rules),
        ]

    def _beyond_the_claim(self) -> list[str]:
        said = [*claims.limit(self._checked), *self._uncertified()]
        if self.ratio_by_theorem is not None and self.ratio_by_theorem != self.ratio:
            said.append(
                f"By the algorithm's theorem, everyone has at least {with_percent(self.ratio_by_theorem)}. "
                "The certificate does not show this."
            )
        if self._refuted():
            said.append(f"Refuted: {with_percent(self.alpha)} was asked for, and no allocation reaches it.")
        elif not self.reached:
            said.append(f"Undecided: {with_percent(self.alpha)} was asked for, and is not proved.")
        return said

    def _reported(self) -> list[str]:
        return [self._objective(), *self._uncertified()]

    def _uncertified(self) -> list[str]:
        if not self.optimal or self.ratio is None or self.optimal_certified:
            return []
        return [f"No allocation has a higher ratio: {self.optimal_because}. This is uncertified."]

    def _objective(self) -> str:
        if self.objective is None:
            return "Objective: none. This is the first allocation found, without improvement."
        if self.objective == "ratio" and self.ratio is None:
            return "Objective: ratio, which has nothing to measure here. --objective nash weighs the values."
        if self.objective == "ratio":
            return "Objective: ratio. Whoever has the least of their share should have as much as possible."
        how = "found exactly" if self.nash_exact else "the best that a search found"
        return (
            "Objective: nash. Shares come first, then something of value for as many agents as possible, "
            f"then the greatest product of their values ({how})."
        )


def allocation_result(instance: Instance, sealed: Sealed, made: Made) -> AllocationResult:
    checked, obstacle = sealed.checked, None
    if checked.kind == "infeasible":
        obstacle = plain(why_infeasible(checked, names_in(checked), sealed.certificate["proof"]))
    because = made.optimal_because or ("the certificate's limit" if claims.best_possible(checked) else None)
    spare: list[Hashable] = [instance.good_labels[good] for good in summary.unallocated(checked)]
    return AllocationResult(
        allocation=labelled(instance, checked.bundles),
        ratio=checked.ratio,
        alpha=made.alpha,
        agents=standings(instance, checked),
        offences=made.offences,
        unallocated=spare,
        cautions=[*cautions_for(checked), *instance.cautions],
        certificate=sealed.certificate,
        optimal=because is not None,
        optimal_because=because,
        ratio_by_theorem=made.ratio_by_theorem,
        ratio_at_most=checked.ratio_at_most,
        objective=made.objective,
        nash_exact=made.nash_exact if made.objective == "nash" and obstacle is None else None,
        infeasible_because=obstacle,
        _checked=checked,
    )
