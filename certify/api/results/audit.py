"""What `certify.audit` returns, and how it reads."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import repeat
from typing import Literal

from certify.api.results.common import Certified, Standing, labelled
from certify.certificate.write import Sealed
from certify.checker import Checked
from certify.model.instance import Bundles, Instance
from certify.model.properties import offences, unallocated
from certify.report import claims, rules, summary
from certify.report.cautions import cautions_for
from certify.report.names import names_in
from certify.report.objections import objection_to
from certify.report.properties import property_lines
from certify.report.vocabulary import entitlements, vocabulary
from certify.report.waste import wasteful
from certify.report.wording import interval, plain

Verdict = Literal["holds", "violated", "undecided"]


@dataclass(frozen=True)
class Violation:
    """`agent` can split the goods into `partition`, whose `values` all exceed her value over alpha.

    For chores they are all below it. With entitlements, each bundle is for the agent in its place, and its
    value is first scaled from that agent's entitlement to her own.
    """

    agent: Hashable
    partition: list[list[Hashable]]
    values: list[Fraction]


@dataclass(frozen=True)
class Finding:
    """What the audit found. If a rule is broken, the certificate holds no shares."""

    verdict: Verdict
    alpha: Fraction
    ratio: Fraction | None
    bundles: Bundles
    agents: dict[Hashable, Standing]
    violation: Violation | None = None


@dataclass(frozen=True, kw_only=True)
class AuditResult(Certified):
    """The verdict at `alpha`, which the checker has accepted. The result is true only if it holds.

    Everyone is proved to have `ratio` times her share, or to bear no more, whatever the verdict; it is None
    if every share is zero, or if there are `broken_rules`. `offences` holds the `properties` that fail.
    """

    verdict: Verdict
    violation: Violation | None
    broken_rules: list[str]

    def __bool__(self) -> bool:
        return self.verdict == "holds"

    def __str__(self) -> str:
        objection = objection_to(self._checked)
        verdict = claims.audited(self._checked, self.alpha)
        return plain(f"{objection.headline} {verdict}" if objection else verdict)

    def _blocks(self) -> Sequence[summary.Block]:
        checked = self._checked
        said: list[summary.Block] = [
            claims.audited(checked, self.alpha),
            *claims.reasons(checked, self.certificate),
        ]
        if self.violation:
            said += ["", _partition_rows(checked, self.violation), ""]
        properties = (
            [] if self.broken_rules else property_lines(names_in(checked), self.offences, checked.rules)
        )
        return [*self._told_with(said), "", *properties]


def audit_result(instance: Instance, sealed: Sealed, finding: Finding) -> AuditResult:
    checked = sealed.checked
    broken = rules.broken(names_in(checked), checked.rules, checked.bundles) if checked.rules else []
    return AuditResult(
        verdict=finding.verdict,
        alpha=finding.alpha,
        ratio=finding.ratio,
        allocation=labelled(instance, finding.bundles),
        agents=finding.agents,
        violation=finding.violation,
        broken_rules=[*map(plain, broken)],
        offences=offences(instance, finding.bundles),
        unallocated=unallocated(instance, finding.bundles),
        cautions=[*cautions_for(checked), *wasteful(instance, checked), *instance.cautions],
        certificate=sealed.certificate,
        _checked=checked,
    )


def _partition_rows(checked: Checked, violation: Violation) -> summary.Rows:
    names, words = names_in(checked, complete=True), vocabulary(checked.rules)
    parts = [[summary.entitlement(part)] for part in entitlements(checked.rules)]
    runs = summary.runs(zip(violation.partition, violation.values, parts or repeat([]), strict=False))
    bundles = [[checked.instance.goods[str(good)] for good in goods] for (goods, _, _), _ in runs]
    most, first = summary.room_for(names, bundles), 1
    rows = [["bundle", f"{words.good}s", words.value, *["for the entitlement"] * bool(parts)]]
    for goods, ((_, value, part), times) in zip(bundles, runs, strict=True):
        cell = summary.goods_cell(names, goods, most)
        rows.append([interval(first, first + times - 1), cell, words.held(value), *part])
        first += times
    return rows
