"""z3's opinion on an allocation, from the instance and the allocation alone."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

import z3

from certify.model.effort import Effort
from certify.model.errors import InternalError
from certify.opinion.division import Division, Rules
from certify.opinion.obedience import allocation_query, feasibility_query
from certify.opinion.settlement import envy_query, part_query
from certify.opinion.shares import counted_values, share_query, shows_violation, valued_goods
from certify.opinion.smtlib import put
from certify.opinion.solving import TIME_UP, Unknown, satisfiable

LARGEST_QUERY = 200_000
"""Agents times goods. z3 cannot be stopped while it reads a query, so a larger one is not posed."""

_STRATEGIES = (("simplify", "smt"), ("simplify", "lia2card", "simplify", "qffd"))
"""Linear arithmetic sees averaging arguments at once; the SAT core is better at finding partitions."""

_FIRST_SLICE = 0.25


@dataclass(frozen=True)
class Opinion:
    """`violated` comes with an agent and, unless there are payments, her split; `envious` with an agent.
    `invalid` means that the bundles overlap or break a rule, or that all would."""

    verdict: Literal["holds", "violated", "envious", "invalid", "unknown"]
    agent: int | None = None
    partition: tuple[tuple[int, ...], ...] | None = None
    open_agents: tuple[int, ...] = ()
    reason: str | None = None


def validate(
    division: Division,
    alpha: Fraction | None,
    seconds: float | None = None,
    agents: Sequence[int] | None = None,
    envy_free: bool = False,
) -> Opinion:
    """Decide whether each of `agents` (by default, everyone) has alpha times her share; of chores, no more.

    With `alpha=None`, decide whether their shares are zero. `envy_free` asks also whether a settlement is so.
    The agents take turns, in slices of time that double, so one hard query hides no easy violation.
    """
    effort = Effort(seconds=seconds)
    waiting = list(range(len(division.agents)) if agents is None else agents)
    try:
        size = _size(len(division.agents), len(division.goods), division.rules, envy_free)
        if _model(allocation_query(division), _STRATEGIES[0], effort) is not None:
            broken = f"the {'settlement' if division.money else 'allocation'} breaks a rule"
            return Opinion(
                "invalid", reason=broken if division.rules else "a good is given twice or does not exist"
            )
        for agent, query in enumerate(_envy_queries(division, envy_free)):
            if _model(query, _STRATEGIES[0], effort) is not None:
                return Opinion("envious", agent)
    except Unknown as stop:
        return Opinion("unknown", open_agents=tuple(waiting), reason=str(stop))
    if _trivial(division, alpha):
        return Opinion("holds")
    for strategy, allowed in _turns():
        for agent in list(waiting):
            if effort.exhausted:
                return Opinion("unknown", open_agents=tuple(waiting), reason=TIME_UP)
            try:
                model = _model(
                    _agent_query(division, agent, alpha), strategy, effort, allowed + size / 10_000
                )
            except Unknown:
                continue
            if model is not None:
                return Opinion(
                    "violated", agent, None if division.money else _split(division, agent, alpha, model)
                )
            waiting.remove(agent)
        if not waiting:
            return Opinion("holds")
    return Opinion("unknown", open_agents=tuple(waiting), reason="z3 gave up")


def feasibility(rules: Rules, seconds: float | None = None) -> Opinion:
    """`invalid` if no allocation obeys the rules, and `holds` if one does."""
    try:
        _size(len(rules.loads), len(rules.copies), rules)
        model = _model(feasibility_query(rules), _STRATEGIES[0], Effort(seconds=seconds))
    except Unknown as stop:
        return Opinion("unknown", reason=str(stop))
    return Opinion("invalid", reason="no allocation obeys the rules") if model is None else Opinion("holds")


def _size(agents: int, goods: int, rules: Rules | None, envy_free: bool = False) -> int:
    """The number of terms in the largest query, roughly."""
    size, what = agents * goods, "agents times goods"
    if rules and (rules.clashes or rules.quotas or envy_free):
        size += sum(len(q.sizes) * (agents if q.each == "agent" else len(q.agents)) for q in rules.quotas)
        size, what = size + agents * (len(rules.clashes) + agents * envy_free), f"{what} and rules"
    if size > LARGEST_QUERY:
        raise Unknown(f"{what} is {size:,}; z3 is asked only up to {LARGEST_QUERY:,}")
    return size


def queries(
    division: Division, alpha: Fraction | None, agents: Sequence[int] | None = None, envy_free: bool = False
) -> Iterator[str]:
    """The queries that `validate` poses, each a complete script."""
    yield allocation_query(division)
    yield from _envy_queries(division, envy_free)
    if not _trivial(division, alpha):
        for agent in range(len(division.agents)) if agents is None else agents:
            yield _agent_query(division, agent, alpha)


def _envy_queries(division: Division, asked: bool) -> Iterator[str]:
    if asked and division.money:
        yield from (envy_query(division, division.money, agent) for agent in range(len(division.agents)))


def _trivial(division: Division, alpha: Fraction | None) -> bool:
    """Whether the claim is only that no value of goods is negative."""
    return alpha == 0 and not division.chores and not division.money


def _agent_query(division: Division, agent: int, alpha: Fraction | None) -> str:
    if division.rules and division.money:
        return part_query(division, division.rules, division.money, agent, alpha)
    return share_query(division, agent, alpha)


def _turns() -> Iterator[tuple[tuple[str, ...], float]]:
    for doublings, strategy in itertools.product(range(24), _STRATEGIES):
        yield strategy, _FIRST_SLICE * 2**doublings


def _model(
    query: str, strategy: Sequence[str], effort: Effort, allowed: float | None = None
) -> z3.ModelRef | None:
    solver = z3.Then(*strategy, ctx=z3.Context()).solver()
    solver.from_string(query)
    return solver.model() if satisfiable(solver, effort.part(seconds=allowed).seconds_left) else None


def _split(
    division: Division, agent: int, alpha: Fraction | None, model: z3.ModelRef
) -> tuple[tuple[int, ...], ...]:
    """Read the split from z3's model, and confirm it on the values as given."""
    row, count = counted_values(division, agent), len(division.agents)
    homes: list[list[int]] = [[] for _ in row]
    for good, bundle in itertools.product(
        range(len(row)) if division.chores else valued_goods(row), range(count)
    ):
        if model.eval(z3.Int(put(good, bundle), model.ctx), model_completion=True).as_long() == 1:
            homes[good].append(bundle)
    homes = [found or ([] if division.rules else [0]) for found in homes]
    parts = tuple(tuple(g for g in range(len(row)) if bundle in homes[g]) for bundle in range(count))
    if not shows_violation(division, agent, alpha, parts):
        raise InternalError(f"z3's split for agent {agent + 1} does not show a violation")
    return parts
