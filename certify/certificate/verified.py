"""Running the checker that is proved in Coq, and comparing its answer with that of the Python checker."""

import json
import os
import shutil
import subprocess
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

from certify import checker, proof_checker
from certify.certificate.examine import Examined
from certify.checker.quotas import Quota
from certify.checker.rules import Rules
from certify.model.errors import InputError, InternalError

PROGRAM = "certify-verified"
_BUILT = Path(__file__).parents[2] / "build" / PROGRAM
_EXIT_CODES = {"valid": 0, "rejected": 1, "unreadable": 2, "undecided": 3}

Answer = dict[str, Any]
"""What `certify-verified --json` prints; docs/spec/verified-checker.md has its keys."""


@dataclass(frozen=True)
class Confirmation:
    """`answer` is "valid", "rejected", "unreadable" or "undecided", and `why` explains all but the first."""

    answer: str
    why: str | None
    of_proof: bool = False

    @property
    def line(self) -> str:
        if self.answer == "valid" and self.of_proof:
            return "The checker that is proved in Coq accepts the proof."
        if self.answer == "valid":
            return "The checker that is proved in Coq accepts the verdict. It does not read a trace."
        if self.answer == "undecided":
            return f"The checker that is proved in Coq could not decide: {self.why}."
        return f"The checker that is proved in Coq does not accept the certificate: {self.why}."


def find_program() -> str:
    """The program that CERTIFY_VERIFIED names, or else the one in this checkout, or else the one on PATH."""
    named = os.environ.get("CERTIFY_VERIFIED")
    if found := shutil.which(named) if named else shutil.which(_BUILT) or shutil.which(PROGRAM):
        return found
    raise InputError(
        f"--verified needs the program {named or PROGRAM}, which was not found. Run `make formal` in a "
        f"checkout of certify, and put build/{PROGRAM} on PATH or name it in CERTIFY_VERIFIED. Or use "
        "the same checker in a browser, with nothing to build: `certify offline checker.html`"
    )


def confirm(program: str, source: Path, examined: Examined, seconds: float | None = None) -> Confirmation:
    """Ask the program about a certificate that Python has examined. If they differ, that is a fault."""
    answer = ask(
        program, source if _can_reread(source) else json.dumps(examined.certificate).encode(), seconds
    )
    if proof_checker.is_proof(examined.certificate):
        return _about_proof(program, examined, answer)
    both_refuse = answer["answer"] == "unreadable" and examined.checked is None  # perhaps for the trace
    if not (examined.undecided or both_refuse):
        ours = examined.checked or verdict_alone(examined.certificate)
        if found := difference(ours, answer):
            raise InternalError(f"the Python checker and {program} disagree: {found}")
    return Confirmation(answer["answer"], answer.get("why"))


def _about_proof(program: str, examined: Examined, answer: Answer) -> Confirmation:
    """The program is not told of --alpha, so it may accept a proof that falls short of that."""
    ours = examined.proved and [
        examined.proved.agents,
        examined.proved.goods,
        str(Fraction(*examined.proved.alpha)),
    ]
    theirs = answer.get("safe") and [answer["safe"][key] for key in ("agents", "goods", "ratio")]
    excused = (
        examined.undecided or answer["answer"] == "undecided" or "required alpha" in (examined.error or "")
    )
    if ours != theirs and not excused:
        raise InternalError(f"the Python checker and {program} disagree: {examined.error or answer}")
    return Confirmation(answer["answer"], answer.get("why"), of_proof=True)


def _can_reread(source: Path) -> bool:
    return str(source) != "-" and source.is_file() and not source.is_relative_to("/dev")


def ask(program: str, source: Path | bytes, seconds: float | None = None) -> Answer:
    path, given = ("-", source) if isinstance(source, bytes) else (os.path.abspath(source), b"")
    try:
        done = subprocess.run([program, path, "--json"], input=given, capture_output=True, timeout=seconds)
    except subprocess.TimeoutExpired:
        return {"answer": "undecided", "why": "the time limit ended the check"}
    if done.returncode == _EXIT_CODES["undecided"] and not done.stdout:
        return {"answer": "undecided", "why": "it was interrupted, or ran out of memory"}
    try:
        answer: Answer = json.loads(done.stdout)
        if _EXIT_CODES[answer["answer"]] == done.returncode:
            return answer
    except (ValueError, LookupError, TypeError):
        pass
    raise InternalError(f"{program} ended with status {done.returncode} and no answer: {done.stderr[:200]!r}")


def verdict_alone(certificate: Any) -> checker.Checked | checker.CheckError:
    """What the Python checker says if it does not read the trace. Under rules, to have one is a fault."""
    if type(certificate) is dict and "rules" not in certificate:
        certificate = {key: value for key, value in certificate.items() if key != "trace"}
    try:
        return checker.check_certificate(certificate)
    except checker.CheckError as error:
        return error


def difference(ours: checker.Checked | checker.CheckError, answer: Answer) -> str | None:
    """How the two answers contradict each other, if they do. One that is undecided contradicts nothing."""
    if isinstance(ours, checker.Undecided) or answer["answer"] == "undecided":
        return None
    if isinstance(ours, checker.CheckError):
        return f"only the first refuses the certificate ({ours})" if answer["answer"] == "valid" else None
    if answer["answer"] != "valid":
        return f"only the second refuses the certificate ({answer['why']})"
    theirs = {**answer, "claims": {(c["kind"], c["agent"], *c["numbers"]) for c in answer["claims"]}}
    keys = [key for key, expected in _report(ours).items() if theirs.get(key) != expected]
    return f"both accept the certificate, but with other {' and '.join(keys)}" if keys else None


def _report(checked: checker.Checked) -> Answer:
    """What the program must answer about this certificate."""
    instance, rules = checked.instance, checked.rules
    units = [unit.numerator if unit.denominator == 1 else unit for unit in instance.units]
    payments = checked.payments or [Fraction(0)] * len(units)
    return {
        "agents": list(instance.agents),
        "goods": list(instance.goods),
        "values": [[str(x * unit) for x in row] for row, unit in zip(instance.rows, units, strict=True)],
        "rules": rules and _rules(rules),
        "bundles": checked.bundles or [[] for _ in instance.agents],
        "payments": list(map(str, payments)) if checked.terms.money else None,
        "claims": _claims(checked),
    }


def _rules(rules: Rules) -> Answer:
    money = rules.money
    where_they_apply = {
        "quotas": list(map(_quota, rules.quotas)),
        "entitlements": max(rules.weights) > 1 and list(map(str, rules.weights)),
        "chores": rules.chores,
        "money": money
        and {
            "budgets": [None if budget is None else str(budget) for budget in money.budgets],
            "received": list(map(str, money.received)),
            "cash": sorted(money.cash),
        },
    }
    return {
        "copies": list(map(list, rules.copies)),
        "loads": list(map(list, rules.loads)),
        "forbidden": list(map(sorted, rules.forbidden)),
        "promised": list(map(sorted, rules.promised)),
        "clashes": list(map(list, rules.clashes)),
        **{key: value for key, value in where_they_apply.items() if value},
    }


def _quota(quota: Quota) -> Answer:
    return {
        "name": quota.name,
        "each": quota.each,
        "agents": list(quota.agents),
        "goods": list(quota.sizes),
        "sizes": list(map(str, quota.sizes.values())),
        "least": str(quota.least),
        "most": str(quota.most),
        "per": str(quota.per),
    }


def _claims(checked: checker.Checked) -> set[tuple[object, ...]]:
    def claim(kind: str, agent: int | None = None, *numbers: Fraction | None) -> tuple[object, ...]:
        return (kind, agent, *(str(number) for number in numbers if number is not None))

    if checked.kind in ("broken", "infeasible"):
        return {claim(checked.kind)}
    wronged = None if checked.wronged is None else checked.instance.agents[checked.wronged]
    claims = {
        claim("obeyed"),
        claim("zero" if checked.ratio is None else checked.kind, wronged, checked.ratio),
    }
    for agent, (value, *bounds) in enumerate(
        zip(checked.values, checked.lowers, checked.uppers, strict=True)
    ):
        claims |= {claim("worth", agent, value), claim("share", agent, *bounds)}
    limits = (checked.ratio_at_most, checked.ratio_at_least)
    claims |= {claim("limit", None, limit) for limit in limits if limit is not None}
    properties = {"ef1": checked.ef1, "envy_free": checked.envy_free}
    return claims | {claim(kind) for kind, claimed in properties.items() if claimed}
