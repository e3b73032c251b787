"""One turn of the search for one share, whatever the rules."""

from collections.abc import Iterator
from dataclasses import replace

from certify.model.effort import Effort
from certify.model.exact import Number
from certify.pricing.meeting import Memory, Met, Unmet, confirmed, meet
from certify.pricing.steps import Proof
from certify.shares import solver
from certify.shares.interval import AnyShare, RuledShare, Share, witness_of
from certify.shares.levels import Levels
from certify.shares.polishing import polished
from certify.shares.relaxed import obeying
from certify.shares.solver import Goal
from certify.shares.split import Split

PRICING_WORK = 40_000
"""With less work than this, branch and price decides nothing about a share."""
_WIDE = 256
"""Bisection closes an interval of so many units in so few questions that no guess is worth making."""
_FEW_GOODS = 10
"""Up to so many goods, branch and price is as quick without local search."""


def narrow(
    split: Split, share: AnyShare, effort: Effort, goal: Goal, allowance: int, seed: int = 0
) -> Iterator[AnyShare]:
    """Each better interval, as it is found. No proof costs the checker more than `allowance`.

    The solver for plain shares goes first if the share has a `relaxed` one, as it is much the quicker.
    """
    relaxed = share if isinstance(share, Share) else share.relaxed
    if relaxed is not None:
        part = effort if relaxed is share else effort.part((effort.work or 0) * 3 // 4)
        for better in solver.narrow(split.descending, split.bundles, relaxed, part, goal, allowance, seed):
            yield (share := obeying(split, better, share))
            if goal.met(share):
                return
    if isinstance(share, RuledShare):
        goal = goal.negated() if split.chores else goal
        yield from map(split.signed, _under_rules(split, split.signed(share), effort, goal, allowance, seed))


def _under_rules(
    split: Split, share: RuledShare, effort: Effort, goal: Goal, allowance: int, seed: int
) -> Iterator[RuledShare]:
    """Local search, and then branch and price. The share and the goal are about the level of a split."""
    slow_to_price = split.caps or split.weighted or split.chores  # else local search only takes its work
    if slow_to_price and len(split.valued) > _FEW_GOODS and not goal.met(share):
        near = share.upper / (1 + goal.within if share.upper > 0 else 1 - goal.within)
        enough = near if goal.lower_at_least is None else min(near, goal.lower_at_least)
        for witness in polished(split, share.witness, split.levels.at_least(enough), effort.half(), seed):
            yield (share := replace(share, lower=split.level(witness), witness=witness))
    if effort.work is not None and effort.work < len(set(split.descending.tolist())) ** 2:
        effort.work = 0  # column generation takes about a round for each value, and a round reads them all
    else:
        yield from _by_prices(split, share, effort, goal, allowance)


def _by_prices(
    split: Split, share: RuledShare, effort: Effort, goal: Goal, allowance: int
) -> Iterator[RuledShare]:
    """Ask branch and price whether a split can reach a level, and bisect.

    A proof can take the checker far longer than it took to find, so only the last ones are confirmed.
    """
    memory, undecided, refuted = Memory(), list[Number](), dict[Number, Proof | None]()
    levels, ceiling, streak = split.levels, share.upper, 0
    while not (goal.met(hoped := replace(share, upper=ceiling)) or effort.exhausted):
        if (target := _next_target(levels, hoped, goal, undecided, streak)) is None:
            effort.work = 0  # or the caller would think that more work is of no use
            break
        part = effort.part(max(PRICING_WORK, (effort.work or 0) // 2))
        found = meet(split.market(target), part, allowance=allowance, memory=memory, confirm=False)
        streak = streak + 1 if isinstance(found, Unmet) else 0
        if isinstance(found, Met):
            witness = witness_of(found.bundles)
            yield (share := replace(share, lower=split.level(witness), witness=witness))
        elif found is None:
            undecided.append(target)
        else:
            refuted[target], ceiling = found.proof, levels.below(target)
    for target, proof in sorted(refuted.items()):
        if proof and confirmed(split.market(target), proof, allowance, effort):
            yield replace(share, upper=levels.below(target), proof=proof)
            return


def _next_target(
    levels: Levels, share: RuledShare, goal: Goal, undecided: list[Number], streak: int
) -> Number | None:
    """The one that the goal asks about; or the middle of the wider gap beside those left undecided.

    After a `streak` of refutations the witness is probably the best, and one proof can end the search.
    """
    asked = [] if goal.upper_at_most is None else [levels.above(goal.upper_at_most)]
    asked += [] if goal.lower_at_least is None else [levels.at_least(goal.lower_at_least)]
    if asked := [target for target in asked if share.lower < target <= share.upper]:
        return min(set(asked).difference(undecided), default=None)
    inside = [target for target in undecided if share.lower < target <= share.upper]
    if streak >= 2 and not inside and not goal.within and share.upper - share.lower > _WIDE:
        return levels.above(share.lower)
    gaps = [(share.lower, share.upper)]
    if inside:
        gaps = [(share.lower, levels.below(min(inside))), (max(inside), share.upper)]
    low, high = max(gaps, key=lambda gap: gap[1] - gap[0])
    return levels.between(low, high) if low < high else None
