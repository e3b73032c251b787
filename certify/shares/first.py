"""Each agent's first interval, from cheap witnesses and cheap proofs."""

from fractions import Fraction

from certify.model.effort import Effort
from certify.model.problem import Problem
from certify.shares.averaging import Bound, average_of_chores, bound_on_goods, count_of_chores
from certify.shares.dealing import dealt, rearranged
from certify.shares.exchanging import exchanged
from certify.shares.interval import AnyShare, RuledShare, Share, Witness, merged, witness_of
from certify.shares.quick import quick_shares
from certify.shares.relaxed import obeying
from certify.shares.split import Split

_GREEDY_CELLS = 200_000
"""On a larger table the greedy witness, at some microseconds for each value, is only the last resort."""
_TIGHT_GOODS, _TIGHT_CHORES = Fraction(1, 400), Fraction(1, 1500)
"""A first witness within this part of the bound is left as it is. For chores the gap has less to spare."""
_POLISHING_WORK, _FEWEST_WORK = 200_000, 800
"""For exchanges on the first witnesses: for all agents together, and at least for each."""


def without_shares(problem: Problem, bundles: int) -> str | None:
    """The reason, if there is no split at all into so many bundles."""
    instance = problem.instance
    if not instance.chores:
        broken = "the promised goods alone break a rule, so nobody has a share; allocate says which"
        return None if problem.promises_hold else broken
    for name, (_, copies) in zip(instance.goods, problem.rules.copies, strict=True):
        if copies > bundles:
            return (
                f"the chore {name!r} must be done {copies:,} times, but no bundle holds it twice and the "
                f"number of bundles is {bundles:,}, so nobody has a share"
            )
    return None


def first_shares(problem: Problem, bundles: int) -> list[AnyShare]:
    """A proved interval for each agent. Agents who face the same question get the same object."""
    instance, rules = problem.instance, problem.rules
    single = all(most == 1 for _, most in rules.copies) if rules.chores else problem.single
    table = instance if rules.chores else problem.table
    plain = quick_shares(table.descending, bundles) if single and not rules.entitlements else None
    if plain and problem.unhindered and not rules.chores:
        return list(plain)
    found: dict[object, AnyShare] = {}
    shares = []
    for agent, row in enumerate(instance.values):
        split = Split.of(problem, agent, bundles)
        terms = split.load, split.levels.own, tuple((id(sizes), room) for sizes, room in split.caps)
        key = (tuple(row) if row.dtype == object else row.tobytes(), split.open.tobytes(), terms)
        if key not in found:
            first = _of_chores if rules.chores else _of_goods
            found[key] = first(split, plain[agent] if plain and split.load else None)
        shares.append(found[key])
    return shares


def _of_goods(split: Split, relaxed: Share | None) -> AnyShare:
    known = relaxed and obeying(split, relaxed)
    if known and (isinstance(known, Share) or known.exact):
        return known
    bound = bound_on_goods(split)
    witnesses = [] if bound.level else [witness_of([[(count, ())] for count in split.levels.counts])]
    if bound.level and not (split.rivals or split.caps or split.weighted) and split.load <= split.bundles:
        witnesses.append(rearranged(split))
    if not witnesses or split.agents * len(split.copies) <= _GREEDY_CELLS:
        witnesses.append(dealt(split, split.levels.needs(bound.level), bound.offers))
    best = max(witnesses[::-1], key=split.level)
    if split.caps or split.weighted:
        best = _polished(split, best, bound)
    found = RuledShare(split.level(best), bound.level, best, bound.proof)
    return merged(known, found) if known else found


def _of_chores(split: Split, of_goods: Share | None) -> RuledShare:
    """The greedy partition is the same for chores as for goods."""
    bound = average_of_chores(split)
    witness = split.permitted(of_goods) if of_goods else dealt(split, split.levels.needs(bound.level))
    if (level := split.level(witness)) < bound.level:
        bound = count_of_chores(split, level, bound)
        witness = _polished(split, witness, bound)
    return split.signed(RuledShare(split.level(witness), bound.level, witness, bound.proof))


def _polished(split: Split, witness: Witness, bound: Bound) -> Witness:
    enough = bound.level * (1 + _TIGHT_CHORES if split.chores else 1 - _TIGHT_GOODS)
    if split.level(witness) >= enough:
        return witness
    return exchanged(split, witness, enough, Effort(max(_FEWEST_WORK, _POLISHING_WORK // split.agents)))
