"""What `certify.fuzz` returns, in words and as JSON."""

import shlex
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import groupby
from typing import Any

from certify.api.results.instances import (
    allocation_line,
    braced,
    counted,
    named_bundles,
    promise,
    row_lines,
    things,
    valuations,
)
from certify.fuzz.batch import SOURCES
from certify.fuzz.branches import BRANCHES
from certify.fuzz.campaign import Result
from certify.fuzz.confirm import Counterexample
from certify.fuzz.generators import FOR_CHORES
from certify.fuzz.plan import Plan, make_plan
from certify.goals.goal import MAXIMIN
from certify.model.exact import encode, encode_optional
from certify.model.text import show_ratio

_HEADLINES = {
    "violation": "Counterexample",
    "certificate": "Rejected certificate",
    "inequality": "Failed inequality",
    "invalid": "Not an allocation",
    "crash": "Crash",
    "hang": "Hang",
}


@dataclass(frozen=True)
class FuzzResult:
    """`verdict` is "nothing found", "failed" or "undecided". `to_json()` has all that `--json` prints."""

    verdict: str
    reason: str | None
    tightest: Fraction | None
    counterexample: list[list[int]] | None
    thresholds: list[int] | None
    _plan: Plan = field(repr=False, compare=False)
    _result: Result = field(repr=False, compare=False)

    def __str__(self) -> str:
        return "\n".join(lines(self._plan, self._result))

    def to_json(self) -> dict[str, Any]:
        return {
            "verdict": self.verdict,
            "tightest": encode_optional(self.tightest),
            **_as_json(self._plan, self._result),
        }


def fuzz_result(plan: Plan, result: Result) -> FuzzResult:
    found = result.counterexample
    verdict = "failed" if _failed(plan, result) else "undecided" if result.reason else "nothing found"
    rows, thresholds = (found.case.values, found.case.thresholds) if found else (None, None)
    return FuzzResult(verdict, result.reason, _tightest(plan, result), rows, thresholds, plan, result)


def _failed(plan: Plan, result: Result) -> bool:
    return result.counterexample is not None and result.counterexample.refutes(plan.alpha)


def _tightest(plan: Plan, result: Result) -> Fraction | None:
    found = result.counterexample
    return (
        plan.goal.turned(found.alpha) if found and plan.tightest and found.fault.kind == "violation" else None
    )


def _worst_ratio(plan: Plan, result: Result) -> Fraction | None:
    """None also where a bundle of chores is infinitely worse than its bar."""
    ratio = result.tally.ratio
    return (1 / ratio if ratio else None) if plan.goal.chores else ratio


def _as_json(plan: Plan, result: Result) -> dict[str, Any]:
    tally, found = result.tally, result.counterexample
    return {
        "reason": result.reason,
        "algorithm": plan.algorithm,
        "allocator": plan.allocator and plan.allocator.name,
        "alpha": encode(plan.goal.turned(plan.alpha)),
        **plan.goal.as_json(),
        "rows": "descending" if plan.instances.ordered else "all",
        "seed": result.seed,
        "runs": tally.runs,
        "skipped": tally.skipped,
        "replay": _replay(plan, result),
        "branches": _branches(plan, result),
        "sources": {
            source: tally.sources[source] for source in (*SOURCES, *[*FOR_CHORES] * plan.goal.chores)
        },
        "worst_ratio": encode_optional(_worst_ratio(plan, result)),
        "worst_reserve": encode_optional(tally.reserve) if plan.algorithm else None,
        "counterexample": found and found.case.values,
        "thresholds": found and found.case.thresholds,
        "shares": found and found.shares,
        "failure": found and _failure(found),
    }


def lines(plan: Plan, result: Result) -> Iterator[str]:
    tally, subject = (
        result.tally,
        plan.allocator.name if plan.allocator else f"the {plan.algorithm} algorithm",
    )
    goal, alpha = plan.goal, plan.goal.turned(plan.alpha)
    yield f"{counted(tally.runs, 'run')} of {subject} at alpha {alpha}, with seed {result.seed}."
    if goal != MAXIMIN or plan.instances.ordered:
        rows = " with descending rows" * plan.instances.ordered
        yield f"The claim: it {promise(goal, plan.alpha)}, for {valuations(goal)}{rows}."
    if tally.skipped:
        yield f"It skipped {tally.skipped:,} of them, by returning NotImplemented."
    counts = _branches(plan, result) if tally.runs else {}
    if counts:
        yield "Runs that reached each branch:"
    for family, names in groupby(counts, key=lambda name: name.partition(":")[0]):
        cells = [f"{name.partition(':')[2]} {counts[name]:,}" for name in names]
        for start in range(0, len(cells), 5):
            yield f"  {family * (not start):10} {', '.join(cells[start : start + 5])}"
    if (worst := _worst_ratio(plan, result)) is not None and not _failed(plan, result):
        yield f"Worst ratio: {show_ratio(worst)}"
        if plan.algorithm and tally.reserve is not None:
            yield f"Least that was left for the last agent served: {show_ratio(tally.reserve)}"
    yield ""
    if (tightest := _tightest(plan, result)) is not None:
        extreme = "highest" if goal.chores else "lowest"
        yield f"The {extreme} alpha at which a failure was found is {tightest} = {float(tightest):.4f}."
    elif plan.tightest and tally.runs and not result.counterexample:
        hardest = goal.turned(max(plan.alpha, Fraction(1)))
        yield f"No alpha {'down' if goal.chores else 'up'} to {hardest} was found to fail."
    elif result.counterexample and result.counterexample.alpha != plan.alpha:
        yield f"At alpha {goal.turned(result.counterexample.alpha)}:"
    if result.counterexample:
        yield from _counterexample(plan, result.counterexample)
    if not _failed(plan, result):
        nothing = "No failure was found" + f" at {alpha}" * bool(result.counterexample)
        if result.reason:
            yield f"Undecided: {result.reason}. {nothing} until then, which proves nothing."
        else:
            yield f"{nothing}. This proves nothing: other instances may fail."
    if result.tally.runs:
        yield f"Replay: certify {shlex.join(_replay(plan, result))}"


def _branches(plan: Plan, result: Result) -> dict[str, int]:
    return {name: result.tally.branches[name] for name in BRANCHES.get(plan.algorithm or "", ())}


def _replay(plan: Plan, result: Result) -> list[str]:
    """The arguments, less those that say what is the default."""
    name = plan.allocator.name if plan.allocator else None
    usual = make_plan(allocator=name, goal=plan.goal)
    options = {
        "--algorithm": plan.algorithm != usual.algorithm and plan.algorithm,
        "--allocator": name,
        "--alpha": plan.goal.turned(plan.alpha),
        "--max-agents": plan.limits != usual.limits and plan.limits.agents,
        "--max-goods": plan.limits != usual.limits and plan.limits.goods,
        "--call-limit": plan.call_limit != usual.call_limit and plan.call_limit,
    }
    words = [word for flag, value in options.items() if value for word in (flag, str(value))]
    return [
        "fuzz",
        *words,
        *(word for option in plan.goal.options() for word in option),
        *["--ordered"] * plan.instances.ordered,
        *["--tightest"] * plan.tightest,
        "--seed",
        str(result.replay[0]),
        "--runs",
        str(result.replay[1]),
    ]


def _failure(found: Counterexample) -> dict[str, Any]:
    fault = found.fault
    return {
        "kind": fault.kind,
        "message": fault.message,
        "repeats": found.repeats,
        "agent": None if fault.agent is None else f"a{fault.agent + 1}",
        "allocation": fault.bundles and named_bundles(fault.bundles),
        "witness": None
        if fault.agent is None or not found.case.goal.of_shares
        else list(named_bundles(found.case.partition(fault.agent)).values()),
    }


def _counterexample(plan: Plan, found: Counterexample) -> Iterator[str]:
    case, fault = found.case, found.fault
    yield f"{_HEADLINES[fault.kind]}: {fault.message}."
    size = f"{counted(case.agents, 'agent')} and {things(plan.goal, case.goods)}"
    shrunk = found.first_size != (case.agents, case.goods)
    yield f"{size}, shrunk from {found.first_size[0]} and {found.first_size[1]}:" if shrunk else f"{size}:"
    yield from row_lines(case.values, case.thresholds, found.shares, plan.goal)
    if fault.agent is not None and fault.bundles is not None:
        yield allocation_line(fault.bundles)
        if plan.goal.of_shares:
            confirms = "The checker confirms it" if plan.goal.certifiable else "Her threshold is shown"
            partition = " ".join(map(braced, case.partition(fault.agent)))
            yield f"{confirms} by a{fault.agent + 1}'s partition {partition}"
    if found.rounding:
        yield "It does not fail on Fractions, which `search` judges. Write Fraction(a, b), as a / b rounds."
    if plan.allocator and any(row != sorted(row, reverse=True) for row in case.values):
        yield "These rows do not descend, as those of `search` do. To keep to such rows, add --ordered."
    if found.repeats is False:
        yield "It did not happen again in a fresh process: it depends on chance, timing or earlier calls."
