"""`--z3` on `audit` and `check`: ask z3, and compare its answer with the checker's."""

import json
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from certify.cli.common import Exit
from certify.model.errors import InternalError
from certify.model.exact import encode_optional
from certify.model.files import write_atomically
from certify.report.wording import fraction

if TYPE_CHECKING:
    from certify.model.instance import Bundles, Instance
    from certify.opinion.division import Division
    from certify.opinion.validate import Opinion

DEFAULT_SECONDS = 60.0

Z3Flag = Annotated[bool, typer.Option("--z3", help="Ask z3 for an independent opinion as well.")]
SmtlibFile = Annotated[
    Path | None,
    typer.Option("--smtlib", metavar="FILE", help="Write z3's queries as SMT-LIB. Implies --z3."),
]


@dataclass(frozen=True)
class SecondOpinion:
    """What z3 adds to a command's output: `json` under the key "z3", and one `line` for people."""

    decided: bool
    json: dict[str, Any]
    line: str

    def exit(self, without_z3: Exit) -> Exit:
        """The command's exit code: a confirmation that was asked for and not given is undecided."""
        return without_z3 if self.decided else Exit.UNDECIDED


@dataclass(frozen=True)
class _Question:
    division: "Division"
    alpha: Fraction | None
    agents: list[int] | None = None
    of_any_allocation: bool = False
    """Whether it is about the rules alone: can they be obeyed?"""
    envy_free: bool = False


def on_certificate(
    certificate: Mapping[str, Any],
    alpha: Fraction | None = None,
    *,
    seconds: float | None = None,
    export: Path | None = None,
) -> SecondOpinion:
    """Confirm the claim of a certificate that the checker has accepted, or raise `InternalError`.

    z3 sees the instance, the rules, the allocation and any payments, and no share or proof. A guarantee is
    confirmed at `alpha` if that is given and the claim covers it; otherwise at the ratio claimed.
    """
    from certify.opinion.division import division_of

    division, claim = division_of(certificate), certificate["claim"]
    claimed = None if claim["ratio"] is None else Fraction(claim["ratio"])
    if claim["kind"] in ("broken", "infeasible"):
        expected = "invalid"
        question = _Question(division, None, [], claim["kind"] == "infeasible")
    elif claim["kind"] == "violation":
        expected = "violated"
        question = _Question(division, claimed, [division.agents.index(claim["agent"])])
    else:
        expected = "holds"
        weaker = (max if division.chores else min)(
            (r for r in (alpha, claimed) if r is not None), default=None
        )
        question = _Question(division, weaker, envy_free="envy_free" in certificate.get("properties", ()))
    opinion = _ask(question, seconds, export)
    if opinion.verdict not in (expected, "unknown"):
        where = _save_both_sides(certificate, question, opinion)
        raise InternalError(f"the checker says {expected} but z3 says {opinion.verdict}; {where}")
    return _describe(question, opinion, limit="limit" in certificate)


def on_undecided(
    instance: "Instance",
    bundles: "Bundles",
    alpha: Fraction,
    *,
    seconds: float | None = None,
    export: Path | None = None,
) -> SecondOpinion:
    """z3's opinion where there is no certificate to confirm. It changes no verdict.

    A settlement always has a certificate, since its shares need no search.
    """
    from certify.opinion.division import Division, Quota, Rules

    division = Division(instance.agents, instance.goods, instance.values.tolist(), bundles)
    if own := instance.rules:
        quotas = [Quota(q.each, q.agents, q.sizes, q.least, q.most) for q in own.quotas]
        rules = Rules(own.copies, own.loads, own.forbidden, own.clashes, own.promised, quotas)
        division = replace(division, rules=rules, entitlements=own.entitlements, chores=own.chores)
    question = _Question(division, alpha)
    return _describe(question, _ask(question, seconds, export))


def _ask(question: _Question, seconds: float | None, export: Path | None) -> "Opinion":
    from certify.opinion.validate import feasibility, validate

    if export is not None:
        write_atomically(export, _script(question))
    allowed = DEFAULT_SECONDS if seconds is None else seconds
    if question.of_any_allocation and question.division.rules:
        return feasibility(question.division.rules, allowed)
    return validate(question.division, question.alpha, allowed, question.agents, question.envy_free)


def _script(question: _Question) -> bytes:
    from certify.opinion.obedience import feasibility_query
    from certify.opinion.validate import queries

    if question.of_any_allocation and question.division.rules:
        return feasibility_query(question.division.rules).encode("ascii")
    scripts = queries(question.division, question.alpha, question.agents, question.envy_free)
    return "(reset)\n".join(scripts).encode("ascii")


def _describe(question: _Question, opinion: "Opinion", *, limit: bool = False) -> SecondOpinion:
    agents, goods = question.division.agents, question.division.goods
    agent = None if opinion.agent is None else agents[opinion.agent]
    within, beyond = (
        ("a cost of at most", "a cost above") if question.division.chores else ("at least", "less than")
    )
    up = question.division.chores == (opinion.verdict == "holds")  # to the side on which the line stays true
    alpha = fraction(question.alpha or Fraction(0), up=up)
    claim = "a share of zero" if question.alpha is None else f"{within} {alpha} of their share"
    sound = "the rules are obeyed" if question.division.rules else "the bundles are disjoint"
    if question.division.money:
        sound += (
            ", the payments add up to zero and keep to any budgets" + ", nobody envies" * question.envy_free
        )
    lines = {
        "holds": f"{sound}, and every agent has {claim}",
        "violated": f"{agent!r} has {beyond} {alpha} of their share",
        "envious": f"{agent!r} envies another",
        "invalid": f"{opinion.reason}",
        "unknown": f"undecided for {len(opinion.open_agents)} of {len(agents)} agents: {opinion.reason}",
    }
    details = {
        "verdict": opinion.verdict,
        "alpha": encode_optional(question.alpha),
        "agent": agent,
        "partition": opinion.partition and [[goods[good] for good in part] for part in opinion.partition],
        "undecided": [agents[i] for i in opinion.open_agents],
        "reason": opinion.reason,
    }
    unasked = " It was not asked whether another allocation does better, nor about envy." * limit
    return SecondOpinion(opinion.verdict != "unknown", details, f"z3: {lines[opinion.verdict]}.{unasked}")


def _save_both_sides(certificate: Mapping[str, Any], question: _Question, opinion: "Opinion") -> str:
    """Write the evidence to a new folder, here or else among the temporary files, and say where."""
    files = {
        "certificate.json": json.dumps(certificate).encode(),
        "queries.smt2": _script(question),
        "z3.json": json.dumps(_describe(question, opinion).json).encode(),
    }
    for parent in (".", None):
        try:
            folder = Path(tempfile.mkdtemp(prefix="certify-disagreement-", dir=parent))
            for name, data in files.items():
                (folder / name).write_bytes(data)
        except OSError:
            continue
        return f"both sides are saved in {folder}"
    return "neither side could be saved"
