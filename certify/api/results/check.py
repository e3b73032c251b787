"""What `certify.check` returns."""

from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from certify.api.results.evidence import proved_lines
from certify.certificate.examine import Examined
from certify.checker import Checked
from certify.model.cautions import Caution
from certify.report import claims, settlement, summary
from certify.report.cautions import cautions_for
from certify.report.failed_run import failed_run, failure_lines
from certify.report.names import names_in
from certify.report.objections import Source, objection_to
from certify.report.statement import Statement
from certify.report.verdict import in_order
from certify.report.wording import plain


@dataclass(frozen=True)
class CheckResult:
    """The checker's answer, which is true only if the certificate is valid.

    `claim` is the claim proved, as the certificate states it, and no allocation has a ratio above
    `ratio_at_most`, or for chores below `ratio_at_least`. Otherwise `error` says what failed, and `undecided`
    that the checker reached its limit on work and found nothing wrong. `failed_run` tells of a trace that
    leaves agents unserved.
    """

    valid: bool
    claim: dict[str, Any] | None = None
    error: str | None = None
    undecided: bool = False
    ratio_at_most: Fraction | None = None
    cautions: list[Caution] = field(default_factory=list)
    failed_run: dict[str, Any] | None = field(default=None, kw_only=True)
    ratio_at_least: Fraction | None = field(default=None, kw_only=True)
    payments: dict[str, Fraction] | None = field(default=None, kw_only=True)
    _lines: list[str] = field(default_factory=list, repr=False, compare=False)
    """The verdict, and then what else people are shown."""
    _allocation: list[summary.Block] = field(default_factory=list, repr=False, compare=False)

    def __bool__(self) -> bool:
        return self.valid

    def __str__(self) -> str:
        return self._lines[0] if self.valid else " ".join(self._lines)

    def _repr_html_(self) -> str:
        return summary.notebook([*self._lines, *self._allocation])


def check_result(examined: Examined, source: Source = ()) -> CheckResult:
    if examined.proved is not None:
        return CheckResult(True, dict(examined.certificate["claim"]), _lines=proved_lines(examined.proved))
    if (checked := examined.checked) is None:
        line = f"{'Undecided' if examined.undecided else 'Rejected'}: {examined.error}"
        error = " ".join([examined.error or "", *examined.details])
        return CheckResult(False, error=error, undecided=examined.undecided, _lines=[line, *examined.details])
    own = settlement.cautions(checked) if checked.payments else cautions_for(checked)
    cautions = [*own, *examined.cautions]
    lines, table = _told(checked, examined.certificate, cautions, source)
    return CheckResult(
        True,
        dict(examined.certificate["claim"]),
        ratio_at_most=checked.ratio_at_most,
        ratio_at_least=checked.ratio_at_least,
        payments=dict(zip(checked.instance.agents, checked.payments, strict=False)) or None,
        cautions=cautions,
        failed_run=failed_run(examined.certificate),
        _lines=[*map(plain, lines)],
        _allocation=table,
    )


def _told(
    checked: Checked, certificate: Any, cautions: list[Caution], source: Source
) -> tuple[list[str], list[summary.Block]]:
    if objection := objection_to(checked, source):
        objection = replace(objection, headline=f"{objection.headline} The certificate is valid.")
    said = [claims.claim(checked) if objection else claims.valid(checked)]
    if checked.payments:
        stated = Statement(checked)
        return in_order(None, [], [*said, *settlement.findings(stated)], cautions), settlement.blocks(stated)
    said += [
        *failure_lines(certificate),
        *[summary.what_a_share_is(checked.rules)] * bool(checked.uppers),
        *claims.weakness(checked),
        *claims.limit(checked),
        *([f"Also proved: {claims.ef1(checked)} (EF1)."] if checked.ef1 else []),
        *claims.reasons(checked, certificate),
    ]
    lines = [*in_order(objection, [], said, cautions), *summary.opening(names_in(checked), checked.rules)]
    return lines, ["", *summary.who_gets_what(checked), ""]
