"""What `certify.allocate` returns, and how it reads."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from certify.api.results.common import Certified, Standing, labelled, standings
from certify.certificate.write import Sealed
from certify.engine.allocator import Outcome
from certify.engine.request import Objective, Request
from certify.model.instance import Instance
from certify.report import claims, summary
from certify.report.cautions import cautions_for
from certify.report.names import names_in
from certify.report.obstacle import why_infeasible
from certify.report.properties import property_lines
from certify.report.vocabulary import Vocabulary, vocabulary
from certify.report.wording import count, number, plain, with_percent

__all__ = ["AllocationResult", "Standing", "allocation_result", "standings"]

_AIMS = {
    "nash": "then something of value for as many agents as possible, then the greatest product of values",
    "total": "then the {0.greatest} sum of everyone's {0.value}s",
}


@dataclass(frozen=True, kw_only=True)
class AllocationResult(Certified):
    """An allocation whose certificate the checker has accepted.

    Everyone has at least `ratio` times her share; it is None if every share is zero. `optimal` says that
    no allocation has a higher ratio, and `optimal_because` what proved that. The certificate shows it only
    if `optimal_certified`, and otherwise that none is above `ratio_at_most`. For chores, everyone bears at
    most `ratio` times her share, lower is better, and none is below `ratio_at_least`.

    With an epsilon, `alpha` has it taken off, and everyone has `ratio_by_theorem` times her share if the
    algorithm's theorem is true. The certificate proves only `ratio`.

    `changes` counts the pairs of an agent and a good that a previous allocation did not have. `cut_short`
    says that the time limit ended the search.

    If no allocation obeys the rules, `infeasible_because` says why, and there are no goods or shares.
    """

    optimal: bool
    optimal_because: str | None
    ratio_by_theorem: Fraction | None
    ratio_at_most: Fraction | None
    objective: Objective | None
    nash_exact: bool | None
    infeasible_because: str | None
    changes: int | None
    cut_short: bool
    ratio_at_least: Fraction | None = None
    _exact: bool = field(repr=False)
    """Whether the objective's best is proved, at the floor."""
    _given_up: Fraction | None = field(repr=False)
    """A better ratio that was found, and given up for the objective."""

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
        ratio = self.ratio_by_theorem or self.ratio
        return self.feasible and (self.ratio is None or not self._words.worse(ratio or 0, self.alpha))

    @property
    def _words(self) -> Vocabulary:
        return vocabulary(self._checked.rules)

    @property
    def _limit(self) -> Fraction | None:
        return self.ratio_at_least if self.ratio_at_most is None else self.ratio_at_most

    def _refuted(self) -> bool:
        """Whether no allocation at all reaches `alpha`."""
        limited = self._limit is not None and self._words.worse(self._limit, self.alpha)
        return not self.reached and (not self.feasible or self.optimal or limited)

    def _blocks(self) -> Sequence[summary.Block]:
        checked = self._checked
        if self.infeasible_because is not None:
            return self._told_with([claims.claim(checked), self.infeasible_because])
        said = [claims.claim(checked), *claims.limit(checked), *self._about_the_search()]
        if self.ratio_by_theorem is not None and self.ratio_by_theorem != self.ratio:
            said.append(
                f"By the algorithm's theorem, everyone has at least {with_percent(self.ratio_by_theorem)}. "
                "The certificate does not show this."
            )
        properties = property_lines(names_in(checked), self.offences, checked.rules)
        return [*self._told_with([*said, *self._missed()]), "", self._objective(), *properties]

    def _missed(self) -> list[str]:
        return [] if self.reached else [claims.missed(self._checked, self.alpha, refuted=self._refuted())]

    @property
    def _unfinished(self) -> bool:
        """Whether more time may help. An objective is exact at a floor, which rises only as far as 1."""
        floor_found = self.ratio is None or self.optimal or not self._words.worse(self.ratio, 1)
        return self.cut_short and not (self._exact and floor_found)

    def _reported(self) -> list[str]:
        return [self._objective(), *self._about_the_search()]

    def _about_the_search(self) -> list[str]:
        ratio, limit, words, said = self.ratio, self._limit, self._words, []
        if ratio is None or self.optimal_certified:
            pass
        elif self.optimal:
            said.append(
                f"No allocation has a {words.higher} ratio: {self.optimal_because}. This is uncertified."
            )
        elif self._given_up is not None:
            reason = "fewer changes" if self.changes is not None else f"the objective {self.objective}"
            said.append(f"A ratio of {words.percent(self._given_up)} was found, and given up for {reason}.")
        elif limit is not None and self.objective == "ratio":
            gap = 100 * (1 - min(ratio, limit) / max(ratio, limit))
            steps = 100 if gap < Fraction(1, 10) else 10
            near = number(Fraction(math.ceil(gap * steps), steps))
            said.append(f"The ratio is within {near}% of the best possible.")
        return said + ["The time limit cut the search short; a longer one may do better."] * self._unfinished

    def _objective(self) -> str:
        if self.objective is None:
            return "Objective: none. This is the first allocation found, without improvement."
        if self.changes is not None:
            return (
                f"Objective: as few changes as possible, then {self.objective}. The allocation has "
                f"{count(self.changes, 'pair')} of an agent and a good that the previous one had not."
            )
        words, rules = self._words, self._checked.terms
        if self.objective == "ratio" and self.ratio is None:
            advice = " --objective nash weighs the values." * (not rules.chores)
            return f"Objective: ratio, which has nothing to measure here.{advice}"
        if self.objective == "ratio" and rules.chores:
            return (
                "Objective: ratio. Whoever bears the most for their share should bear as little as possible."
            )
        if self.objective == "ratio":
            return "Objective: ratio. Whoever has the least of their share should have as much as possible."
        aim = _AIMS[self.objective].format(words)
        if self.objective == "nash" and rules.entitlements:
            aim += ", each to the power of its entitlement"
        how = "found exactly" if self._exact and not self._unfinished else "the best that a search found"
        return f"Objective: {self.objective}. Shares come first, {aim} ({how})."


def allocation_result(
    instance: Instance, sealed: Sealed, request: Request, found: Outcome | None
) -> AllocationResult:
    """Nothing is `found` if no allocation obeys the rules."""
    checked, obstacle, changes = sealed.checked, None, None
    if found is None:
        obstacle = plain(why_infeasible(checked, names_in(checked), sealed.certificate["proof"]))
    elif request.previous is not None:
        changes = sum(len({*new} - {*old}) for new, old in zip(found.bundles, request.previous, strict=True))
    because = "the certificate's limit" if claims.best_possible(checked) else None
    because = (found.optimal_because if found else None) or because
    best = found.best_ratio if found else None
    spare: list[Hashable] = [instance.good_labels[good] for good in summary.unallocated(checked)]
    return AllocationResult(
        allocation=labelled(instance, checked.bundles),
        ratio=checked.ratio,
        alpha=request.alpha,
        agents=standings(instance, checked),
        offences=found.offences if found else {},
        unallocated=spare,
        cautions=[*cautions_for(checked), *instance.cautions],
        certificate=sealed.certificate,
        optimal=because is not None,
        optimal_because=because,
        ratio_by_theorem=found.ratio_by_theorem if found else None,
        ratio_at_most=checked.ratio_at_most,
        ratio_at_least=checked.ratio_at_least,
        objective=found.objective if found else request.objective,
        nash_exact=found.exact if found and found.objective == "nash" else None,
        infeasible_because=obstacle,
        changes=changes,
        cut_short=bool(found and found.cut_short),
        _exact=bool(found and found.exact),
        _given_up=best
        if best is not None and vocabulary(checked.rules).worse(checked.ratio or 0, best)
        else None,
        _checked=checked,
    )
