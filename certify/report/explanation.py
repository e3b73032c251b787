"""The whole explanation of a certificate, which the terminal and the page both show."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

from certify.certificate.examine import Examined
from certify.certificate.options import implied_check
from certify.report import claims, settlement, seven_ninths, story, summary, ten_thirteenths
from certify.report.accounts import Account, Bundle, account, received
from certify.report.analysis import Analysis, analysis
from certify.report.cautions import cautions_for
from certify.report.envy import Envy, envy
from certify.report.goods import ByGood, by_good
from certify.report.objections import Source, objection_to
from certify.report.rules import in_force
from certify.report.scope import FEW_AGENTS, Scope, make_scope
from certify.report.statement import Statement
from certify.report.verdict import Verdict, fine_print, proved, unconfirmed
from certify.report.wording import count

TRUST = (
    "The checker confirmed this certificate in exact arithmetic before anything was explained. Envy and "
    "parts of the whole are sums of its values. It is about the values and rules written in it. "
    "This command confirms that they are those of your file and its options:"
)
NO_RUN = "This certificate records no run: it judges an allocation, however that was made."
REPORTED = "The program that made it reports this, which the certificate does not show."

_PHASES = {"10/13": ten_thirteenths.phases, "7/9": seven_ninths.phases}


@dataclass(frozen=True)
class Explanation:
    """Of a certificate that is not valid there is only the verdict, and `scope` is None.

    An allocation that breaks a rule has `holdings` in place of `accounts`; rules that cannot be met, neither.
    """

    verdict: Verdict
    scope: Scope | None = None
    read: str = ""
    rules: list[str] = field(default_factory=list)
    fine_print: str = ""
    coverage: list[str] = field(default_factory=list)
    accounts: list[Account] = field(default_factory=list)
    holdings: list[tuple[str, Bundle]] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    by_good: ByGood | None = None
    envy: Envy | None = None
    phases: list[story.Phase] = field(default_factory=list)
    analysis: Analysis | None = None
    reported: Sequence[str] = ()
    command: str = ""
    """How the reader can check the certificate against her own file."""
    settlement: Statement | None = None
    """With payments, this is told in place of `accounts` and `envy`."""


def explain(
    examined: Examined,
    agents: Sequence[str] = (),
    asked: Fraction | None = None,
    reported: Sequence[str] = (),
    command: str | None = None,
    source: Source = (),
) -> Explanation:
    """Explain what the checker found: for the `agents` named and in full, or else for all within limits.

    The command that made the certificate may add the alpha that was `asked` for, and what it `reported`.
    It also knows its `source`, and the `command` that checks it; otherwise the certificate suggests them.
    """
    if (checked := examined.checked) is None:
        return Explanation(unconfirmed(examined))
    scope = make_scope(checked, examined.certificate, agents)
    read = summary.read(scope.names, checked.rules)
    command = command or implied_check(checked)
    own = settlement.cautions(checked) if checked.payments else cautions_for(checked)
    cautions = list(dict.fromkeys([*own, *examined.cautions]))
    if checked.payments:
        stated = Statement(checked, scope.whole_names, scope.agents)
        verdict = proved(scope, cautions, asked, settlement.findings(stated), None)
        told = Explanation(verdict, scope, read, stated.terms, command=command, settlement=stated)
        return replace(told, by_good=by_good(scope), reported=reported)
    reasons = claims.reasons(checked, scope.certificate, scope.most(claims.MOST_REASONS))
    verdict = proved(scope, cautions, asked, reasons, objection_to(checked, source))
    rules = in_force(scope.names, checked.rules, scope.most(FEW_AGENTS))
    told = Explanation(verdict, scope, read, rules, command=command)
    if checked.kind == "infeasible":
        return told
    told = replace(told, left_out=summary.left_out(checked, scope.names), by_good=by_good(scope))
    if checked.kind == "broken":
        holdings = [(scope.whole_names.agent(agent), received(scope, agent)) for agent in scope.agents]
        hidden = len(scope.agent_names) - len(holdings)
        return replace(
            told, holdings=holdings, coverage=[f"Not shown: {count(hidden, 'agent')}."] * (hidden > 0)
        )
    accounts = [account(scope, agent) for agent in scope.agents]
    phases, lemmas = _run(scope) if "trace" in scope.certificate else ([], None)
    return replace(
        told,
        fine_print=fine_print(checked),
        coverage=_coverage(scope, accounts),
        accounts=accounts,
        envy=envy(scope),
        phases=phases,
        analysis=lemmas,
        reported=reported,
    )


def _run(scope: Scope) -> tuple[list[story.Phase], Analysis | None]:
    replay = story.Replay(scope)
    start = story.start(replay)
    tell = _PHASES.get(replay.trace["algorithm"]) if replay.waiting else None
    middle = tell(replay) if tell else []
    lemmas = analysis(replay) if middle and "calibration" in replay.trace else None
    return [start, *middle, *story.failure(replay), story.aftermath(replay)], lemmas


def _coverage(scope: Scope, accounts: list[Account]) -> list[str]:
    """What is left out, and how to see it."""
    shown, everyone = len(scope.agents), len(scope.agent_names)
    if scope.complete:
        only = f"This covers {shown:,} of {count(everyone, 'agent')}, as asked. The verdict is about all."
        return [only] if shown < everyone else []
    notes = []
    if everyone > FEW_AGENTS:
        who = "The agents are" if shown == everyone else f"Only {shown:,} of the {everyone:,} agents are"
        notes.append(
            f"{who} listed from the worst off up, each with the {scope.words.poorest} bundles of their split."
        )
        if "trace" in scope.certificate:
            notes.append(f"Only the first {FEW_AGENTS} steps of each phase of the run come with reasons.")
    bundles = [bundle for one in accounts for bundle in (one.received, *one.partition)]
    if any(bundle.hidden for bundle in bundles):
        notes.append(f"Long lists of {scope.words.good}s are cut short.")
    if any("~" in text for text in [*(one.share for one in accounts), *(b.worth for b in bundles)]):
        notes.append("A number after ~ is rounded for display; the checker used every digit.")
    return [*notes, "certify explain CERT --agent NAME shows everything about one agent."] if notes else []
