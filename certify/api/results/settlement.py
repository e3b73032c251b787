"""The results of `allocate` and `audit` with payments, and how they read."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from certify.api.results.allocation import AllocationResult
from certify.api.results.audit import AuditResult
from certify.api.results.common import Certified, frame, labelled, standings
from certify.certificate.write import Sealed
from certify.model.instance import Instance
from certify.model.properties import Offence, unallocated
from certify.report import claims, settlement, summary
from certify.report.statement import Statement


@dataclass(frozen=True, kw_only=True)
class _Settled(Certified):
    _told: Statement = field(repr=False, compare=False)
    _notes: Sequence[str] = field(default=(), repr=False)
    """How it was made, which the certificate does not show."""

    @property
    def properties(self) -> dict[str, bool]:
        """Money can be cut, so the notions "up to one good" do not apply."""
        return {key: bool(self.agents) and key not in self.offences for key in ("proportional", "envy_free")}

    def to_frame(self, *, exact: bool = True, pairs: bool = False) -> Any:
        """With a further column, `payment`. With `pairs`, that has a row of its own for each agent."""
        payments = self.payments or {}
        if pairs:
            rows = [[*pair, None] for pair in self._pairs()] + [
                [a, None, None, p] for a, p in payments.items()
            ]
            order = {agent: at for at, agent in enumerate(payments)}
            rows.sort(key=lambda row: order[row[0]])
            table = frame(dict(enumerate(rows)), ["agent", "good", "value", "payment"]).reset_index(drop=True)
            return table if exact else table.astype({"value": float, "payment": float})
        column = frame({agent: [payment] for agent, payment in payments.items()}, ["payment"])["payment"]
        return super().to_frame(exact=exact).assign(payment=(column if exact else column.astype(float)).array)

    def _reported(self) -> list[str]:
        return list(self._notes)

    def _after(self, verdict: Sequence[str]) -> Sequence[summary.Block]:
        found = [*settlement.findings(self._told), *summary.caution_lines(self.cautions)]
        return [*settlement.blocks(self._told), *verdict, *found, "", *self._notes]


@dataclass(frozen=True, kw_only=True)
class Settlement(_Settled, AllocationResult):
    def _blocks(self) -> Sequence[summary.Block]:
        return self._after([claims.claim(self._checked), *self._missed()])


@dataclass(frozen=True, kw_only=True)
class AuditedSettlement(_Settled, AuditResult):
    def _blocks(self) -> Sequence[summary.Block]:
        return self._after([str(self)])


def common_fields(instance: Instance, sealed: Sealed, alpha: Fraction) -> dict[str, Any]:
    """What both results have, all read off the checked certificate."""
    checked, labels, offences = sealed.checked, instance.agent_labels, {}
    told = Statement(checked)
    for label, value, share in reversed([*zip(labels, checked.values, checked.lowers, strict=False)]):
        if told.words.worse(value, share):
            offences["proportional"] = Offence(label, value, share)
    for agent, other, seen in told.envies[:1]:
        offences["envy_free"] = Offence(labels[agent], checked.values[agent], seen, labels[other])
    return {
        "allocation": labelled(instance, checked.bundles),
        "alpha": alpha,
        "agents": standings(instance, checked),
        "offences": offences,
        "unallocated": unallocated(instance, tuple(map(tuple, checked.bundles))),
        "cautions": [*settlement.cautions(checked), *instance.cautions],
        "certificate": sealed.certificate,
        "_checked": checked,
        "_told": told,
    }
