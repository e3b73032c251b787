"""How far an allocation of a known instance meets a goal, in exact arithmetic."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from certify.checker.rules import no_rules
from certify.goals.goal import Goal
from certify.goals.properties import PROPERTIES, Demand
from certify.model.errors import InternalError
from certify.model.exact import Number
from certify.model.instance import Instance, make_instance
from certify.model.properties import offences
from certify.workers.calling.answers import Bundles

Rows = Sequence[Sequence[Number]]


@dataclass(frozen=True)
class Standing:
    """A demand with its numbers. It is met at every alpha up to `ratio`; for chores, both are turned."""

    demand: Demand
    own: Number
    bar: Number
    ratio: Fraction


def instance_for(goal: Goal, rows: Rows) -> Instance:
    """The instance that `audit` reads from these rows."""
    instance, size = make_instance(rows), len(rows[0])
    if not goal.chores:
        return instance
    return replace(instance, rules=replace(no_rules(len(rows), size), copies=((1, 1),) * size, chores=True))


def standings(goal: Goal, rows: Rows, thresholds: Sequence[Number], bundles: Bundles) -> Iterator[Standing]:
    """Every demand that some alpha breaks."""
    for demand in goal.demands(bundles, len(rows[0])):
        row = rows[demand.agent]
        totals = ((sum(k * row[good] for _, good, k in fact.terms), fact.strict) for fact in demand.provided)
        if all(total > 0 if strict else total >= 0 for total, strict in totals):
            own, bar = sum(row[good] for good in demand.mine), thresholds[demand.agent]
            if demand.theirs is not None:
                bar = Fraction(sum(row[good] for good in demand.theirs), demand.parts)
            has, wants = (bar, own) if goal.chores else (own, bar)
            if wants:
                yield Standing(demand, own, bar, Fraction(has, wants))


def failings(
    goal: Goal, rows: Rows, thresholds: Sequence[Number], bundles: Bundles, alpha: Fraction
) -> list[Standing]:
    """The worst broken demand of each agent who has one. If an audit should see it too, that is checked."""
    worst: dict[int, Standing] = {}
    for one in sorted(standings(goal, rows, thresholds, bundles), key=lambda one: one.ratio):
        if one.ratio < alpha:
            worst.setdefault(one.demand.agent, one)
    key = PROPERTIES[goal.name].audited
    if worst and key:
        found = key in offences(instance_for(goal, rows), bundles)
        if found != any(one.ratio < 1 for one in worst.values()):
            raise InternalError(f"the audit's {key} differs on the rows {rows} with the bundles {bundles}")
    return [worst[agent] for agent in sorted(worst)]


def complaint(goal: Goal, failing: Standing, alpha: Fraction, share: str = "") -> str:
    """A broken demand in words. `share` goes before a threshold."""
    demand, alpha = failing.demand, goal.turned(alpha)
    without = "" if demand.without is None else f" without g{demand.without + 1}"
    if demand.theirs is None:
        bar = f"{share}{failing.bar}"
    elif demand.rival is None:
        bar = f"{failing.bar}, her equal part of the whole"
    elif goal.chores:
        bar = f"{failing.bar}, her cost of a{demand.rival + 1}'s chores"
    else:
        bar = f"{failing.bar}, her value of a{demand.rival + 1}'s goods{without}"
    times = "" if alpha == 1 and demand.theirs is not None else f"{alpha} of "
    if goal.chores:
        return f"a{demand.agent + 1} bears {failing.own}{without}, which is more than {times}{bar}"
    return f"a{demand.agent + 1} gets {failing.own}, although she is owed {times}{bar}"
