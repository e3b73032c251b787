"""Can a market be met? Where prices do not settle it, split it in two: a buyer has a good, or has not."""

from collections import Counter, defaultdict
from typing import NamedTuple

from certify.checker.market import Market, denied_to, given_to
from certify.checker.outcomes import Budget, Undecided
from certify.checker.prices import check_unmet
from certify.model.effort import Effort
from certify.pricing.bundles import Bundle
from certify.pricing.diving import Handout, dive, meets, whole_part
from certify.pricing.relaxation import TOLERANCE, Column, Memory, Relaxed, relax
from certify.pricing.steps import Proof, Step, proof_of, split_step

__all__ = ["Memory", "Met", "Unmet", "confirmed", "meet", "refute_by_prices"]

_CHECKER_STEPS = 16
"""Steps of the checker in one unit of `Effort`."""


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
    hopeless: bool = False,
) -> Met | Unmet | None:
    """Meet the market or refute it. None means undecided. Every buyer's count must be 1 or more.

    A `memory` carries bundles and prices from call to call, between markets with as many buyers and goods.
    Without `split`, only prices and rounding are tried, which is quick and may leave effort unspent.
    If the market is known to be `hopeless`, no effort goes into rounding.
    """
    memory = memory or Memory()
    pending = [_Case(market, memory, tuple((place, ()) for place in range(len(market.buyers))))]
    steps: list[Step] = []
    splits = 0
    while pending:
        case = pending.pop()
        relaxed = relax(case.market, case.memory, effort)
        if not steps:
            memory.learn(relaxed.memory)
        if relaxed.step:
            steps.append(relaxed.step)
            continue
        handout: Handout | None = whole_part(relaxed.used)
        if not meets(case.market, handout or Counter()):  # dive at the start, and then ever more rarely
            due = not hopeless and splits & (splits - 1) == 0
            handout = dive(case.market, relaxed, effort) if due else None
        if handout is not None:
            return _met(market, case, handout)
        choice = _most_doubtful(case.market, relaxed) if split and not effort.exhausted else None
        if choice is None:
            return None
        splits += 1
        steps.append(split_step(*choice))
        pending += _cases(case, relaxed.memory, *choice)
    proof = proof_of(steps)
    return Unmet(proof if confirmed(market, proof, allowance, effort) else None)


def refute_by_prices(market: Market, effort: Effort, allowance: int, memory: Memory) -> Proof | None:
    """A proof of one step, if there is one. That is the quickest of all the questions."""
    relaxed = relax(market, memory, effort)
    memory.learn(relaxed.memory)
    proof = proof_of([relaxed.step]) if relaxed.step else None
    return proof if proof and confirmed(market, proof, allowance, effort) else None


def _most_doubtful(market: Market, relaxed: Relaxed) -> tuple[int, int] | None:
    """A buyer and a dear good that she has in part. Failing that, any good that is open to a buyer."""
    parts: dict[tuple[int, int], float] = defaultdict(float)
    for amount, (place, goods) in relaxed.used:
        if abs(amount - round(amount)) > TOLERANCE:
            for good in goods:
                parts[place, good] += amount

    def doubt(pair: tuple[int, int]) -> tuple[bool, float]:
        buyer, part = market.buyers[pair[0]], parts[pair] % 1
        weight = min(buyer.values[pair[1]], buyer.need) / buyer.need if buyer.need > 0 else 0
        doubt = min(part, 1 - part)
        return buyer.count == 1 and doubt > TOLERANCE, (doubt + TOLERANCE) * (weight + TOLERANCE)

    open_pairs = (
        (place, good)
        for place, buyer in enumerate(market.buyers)
        for good, most in enumerate(market.most)
        if most > 0 and buyer.most > 0 and good not in buyer.closed
    )
    return max(parts, key=doubt) if parts else next(open_pairs, None)


def _cases(case: _Case, memory: Memory, place: int, good: int) -> list[_Case]:
    """The case in which she has not the good, and the one in which she has."""
    given = given_to(case.market, place, good)
    owner = place if len(given.buyers) == len(case.origins) else len(case.origins)
    first, held = case.origins[place]
    origins = (*case.origins[:owner], (first, (*held, good)), *case.origins[owner + 1 :])
    hers = [(owner, tuple(g for g in goods if g != good)) for b, goods in memory.columns if b == place]
    others = [column for column in memory.columns if column[0] != owner]
    return [
        _Case(denied_to(case.market, place, good), memory, case.origins),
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
        effort.spend((allowance - max(0, budget.left)) // _CHECKER_STEPS)
    return True
