"""Can a market be met? Where prices do not settle it, split it in two: a buyer has a good, or has not."""

from collections import Counter, defaultdict
from operator import truediv
from typing import NamedTuple

from certify.checker.market import Market, denied_to, given_to
from certify.checker.outcomes import Budget, Undecided
from certify.checker.prices import GOOD_WORK, STEP_WORK, check_unmet
from certify.model.effort import Effort
from certify.pricing.bundles import Bundle, Column
from certify.pricing.diving import Handout, dive, meets, rounded
from certify.pricing.relaxation import TOLERANCE, Memory, Relaxed, relax
from certify.pricing.steps import CHECKER_STEPS, Proof, Step, proof_of
from certify.pricing.symmetry import Split, like_goods, written

__all__ = ["Memory", "Met", "Unmet", "confirmed", "meet", "refute_by_prices"]

Pair = tuple[int, int]
"""A buyer and a good."""


class Met(NamedTuple):
    """For each buyer, her bundles and how many of her agents get each. They are confirmed exactly."""

    bundles: list[list[tuple[int, Bundle]]]


class Unmet(NamedTuple):
    """The market is refuted exactly. `proof` is None if the checker would need more than its allowance."""

    proof: Proof | None


class _Case(NamedTuple):
    market: Market
    memory: Memory
    origins: tuple[Column, ...]
    """For each buyer, her place in the first market and the goods that she has been given since."""


def meet(
    market: Market,
    effort: Effort,
    *,
    allowance: int = 0,
    memory: Memory | None = None,
    split: bool = True,
    confirm: bool = True,
    hopeless: bool = False,
) -> Met | Unmet | None:
    """Meet the market or refute it. None means undecided. Every buyer's count must be 1 or more.

    A `memory` carries bundles and prices from call to call, between markets with as many buyers and ranges.
    Without `split`, only prices and rounding are tried, which is quick and may leave effort unspent.
    Without `confirm`, it is for the caller to learn whether a proof is within the checker's `allowance`.
    If the market is known to be `hopeless`, no effort goes into rounding.
    """
    memory = memory or Memory()
    pending = [_Case(market, memory, tuple((place, ()) for place in range(len(market.buyers))))]
    steps: list[Step | Split] = []
    splits = 0
    while pending:
        case = pending.pop()
        relaxed = relax(case.market, case.memory, effort)
        if not steps:
            memory.learn(relaxed.memory)
        if relaxed.step:
            steps.append(relaxed.step)
            continue
        handout: Handout | None = rounded(case.market, relaxed.used)
        if not meets(case.market, handout or Counter()):  # dive at the start, and then ever more rarely
            due = not hopeless and splits & (splits - 1) == 0
            handout = dive(case.market, relaxed, effort) if due else None
        if handout is not None:
            return _met(market, case, handout)
        choice = _most_doubtful(case.market, relaxed) if split and not effort.exhausted else None
        if choice is None:
            return None
        splits += 1
        steps.append(choice)
        pending += _cases(case, relaxed.memory, choice)
    affordable = allowance if not confirm else min(allowance, CHECKER_STEPS * (effort.work_left or allowance))
    extent = len(market.most) * (1 + len(market.buyers)) + len(market.tallies)
    listed = written(steps, affordable // (STEP_WORK + GOOD_WORK * extent))
    proof = None if listed is None else proof_of(listed)
    return Unmet(proof if proof and (not confirm or confirmed(market, proof, allowance, effort)) else None)


def refute_by_prices(market: Market, effort: Effort, allowance: int, memory: Memory) -> Proof | None:
    """A proof of one step, if there is one. That is the quickest of all the questions."""
    relaxed = relax(market, memory, effort)
    memory.learn(relaxed.memory)
    proof = proof_of([relaxed.step]) if relaxed.step else None
    return proof if proof and confirmed(market, proof, allowance, effort) else None


def _most_doubtful(market: Market, relaxed: Relaxed) -> Split | None:
    """A buyer and a dear good that she has in part. Failing that, any good that is open to a buyer.

    Of like goods, the split is on so many that without them she cannot have her present bundles.
    """
    kinds, parts = like_goods(market), defaultdict[Pair, float](float)
    bundles: dict[Pair, Bundle] = {}
    for amount, (place, goods) in relaxed.used:
        if abs(amount - round(amount)) > TOLERANCE:
            for good in dict.fromkeys(kinds.get(good, [good])[0] for good in goods):
                parts[place, good] += amount
                bundles[place, good] = goods

    def taken(place: int, good: int) -> tuple[int, int]:
        """How many goods of the same value to her as this one are in her bundle, and open to her."""
        buyer = market.buyers[place]
        equal = {g for g, v in enumerate(buyer.values) if v == buyer.values[good] and market.most[g] > 0}
        return len(equal.intersection(bundles[place, good])), len(equal - buyer.closed)

    def doubt(pair: Pair) -> tuple[bool, float]:
        (place, good), part = pair, parts[pair] % 1
        buyer, doubt = market.buyers[place], min(part, 1 - part)
        value, need = buyer.values[good], buyer.need
        weight = min(abs(value), abs(need)) / abs(need) if value * need > 0 else 0
        weight = truediv(*taken(*pair)) if good in kinds else weight
        return buyer.count == 1 and doubt > TOLERANCE, (doubt + TOLERANCE) * (weight + TOLERANCE)

    if parts:
        place, good = max(parts, key=doubt)
        held, there = taken(place, good)
        return Split(place, kinds.get(good, [good])[: there - held + 1])
    open_pairs = (
        Split(place, [good])
        for place, buyer in enumerate(market.buyers)
        for good, most in enumerate(market.most)
        if most > 0 and buyer.most > 0 and good not in buyer.closed
    )
    return next(open_pairs, None)


def _cases(case: _Case, memory: Memory, split: Split) -> list[_Case]:
    """The case in which she has none of the goods, and the one in which she has the first."""
    place, good, denied = split.buyer, split.goods[0], case.market
    for each in split.goods:
        denied = denied_to(denied, place, each)
    given = given_to(case.market, place, good)
    owner = place if len(given.buyers) == len(case.origins) else len(case.origins)
    first, held = case.origins[place]
    origins = (*case.origins[:owner], (first, (*held, good)), *case.origins[owner + 1 :])
    hers = [(owner, tuple(g for g in goods if g != good)) for b, goods in memory.columns if b == place]
    others = [column for column in memory.columns if column[0] != owner]
    return [
        _Case(denied, memory, case.origins),
        _Case(given, Memory(others + hers, memory.prices), origins),
    ]


def _met(market: Market, case: _Case, handout: Handout) -> Met | None:
    whole: Handout = Counter()
    for (place, goods), times in handout.items():
        first, held = case.origins[place]
        whole[first, tuple(sorted(held + goods))] += times
    bundles: list[list[tuple[int, Bundle]]] = [[] for _ in market.buyers]
    for (place, goods), times in sorted(whole.items()):
        bundles[place].append((times, goods))
    return Met(bundles) if meets(market, whole) else None


def confirmed(market: Market, proof: Proof, allowance: int, effort: Effort) -> bool:
    """Whether the checker gets through a sound proof within the allowance."""
    budget = Budget(allowance)
    try:
        check_unmet(market, proof, "proof", budget)
    except Undecided:
        return False
    finally:
        effort.spend((allowance - max(0, budget.left)) // CHECKER_STEPS)
    return True
