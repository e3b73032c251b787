"""Fresh allocations to climb from where loads are loose: one for many goods, one for agents who agree."""

import numpy as np

from certify.engine.methods.climbing import climb
from certify.engine.solvers.matching import complete
from certify.engine.state.holdings import Holdings
from certify.engine.state.record import Record
from certify.model.effort import Effort
from certify.model.instance import Floats, Indices
from certify.shares.split import Split

_SHARPENINGS, _BALANCINGS, _BALANCED = 9, 5, 0.002
"""The power doubles so often, each time with so many scalings, or until all scores are so near each other.
Each scaling reads the whole table twice."""
_HASTE = 1.6
"""An agent's correction grows by this factor for as long as it keeps its direction, and halves otherwise."""
_FREE = 1e-9
"""A chore that costs nothing counts as this score, so that the bid for it is finite."""
_FAINT = 1e-60
"""Smaller bids count as this much, which keeps clear of slow, subnormal floats."""


def from_a_witness(record: Record, effort: Effort) -> None:
    """Hand out the worst-off agent's own split, each bundle to the remaining agent who likes it most among
    those whose entitlement it was meant for."""
    problem, scores, ratios = record.problem, record.aim.scores[:-1], record.holdings().scores[:-1]
    if ratios[worst := int(ratios.argmin())] > problem.sign:  # it would give her only her share
        return
    bundle_of = np.full(problem.size, worst)
    for place, goods in enumerate(Split.of(problem, worst, problem.count).parts(record.shares[worst])):
        bundle_of[goods] = place
    liking = np.array([np.bincount(bundle_of, row, minlength=len(ratios)) for row in scores])
    weights = np.array(problem.rules.weights)
    liking[weights[:, None] != weights] = -np.inf
    takers = np.zeros(len(ratios), dtype=np.intp)
    for bundle in np.argsort(liking.max(axis=0), kind="stable").tolist():
        takers[bundle] = liking[:, bundle].argmax()
        liking[takers[bundle]] = -np.inf
    effort.spend(20 * len(ratios) + scores.size // 200)
    _climb_from(record, takers[bundle_of], effort.part((effort.work or 0) // 4))


def from_divisible_goods(record: Record, effort: Effort) -> None:
    """Divide the goods as if they could be cut and there were no loads, and round. The duals are kept."""
    counted = np.flatnonzero([upper > 0 for upper in record.strict])
    problem, scores = record.problem, abs(record.aim.scores[counted])
    if problem.chores:  # whoever minds a chore least bids most for it
        scores = np.maximum(scores, _FREE)
        bids = problem.open[counted] / scores
    else:
        bids = scores = np.minimum(scores, float(min(record.limit(record.strict), 2**64)))
    weights, parts, level = _balanced(scores, bids, problem.sign, effort)
    record.fairness.duals[counted] = (duals := weights**problem.sign) / duals.max()
    prices = np.maximum((bids * weights[:, None]).max(axis=0), _FAINT) ** problem.sign
    owner = _rounded(scores, prices, parts, level, problem.most_load[counted].tolist())
    effort.spend(4 * len(owner) + scores.size // 100)
    _climb_from(record, counted[owner], effort)


def _climb_from(record: Record, owner: Indices, effort: Effort) -> None:
    """Each good goes to its `owner`, if it is open to her and among her best that her load allows."""
    problem = record.problem
    has = problem.open & (owner == np.arange(problem.count)[:, None])
    for agent in np.flatnonzero(has.sum(axis=1) > problem.most_load):
        order = problem.table.order[agent, :: problem.sign]
        has[agent, order[has[agent, order]][problem.most_load[agent] :]] = False
    if problem.demanding:
        complete(problem, has)
    climb(record, Holdings(record.aim, *np.nonzero(has)), effort)


def _balanced(scores: Floats, bids: Floats, sign: int, effort: Effort) -> tuple[Floats, Floats, float]:
    """Weights, each agent's part of each good (up to a factor), and about what everyone then gets.

    Each good is shared in proportion to a power of the weighted bids. Sinkhorn's scaling balances the
    weights as the power doubles, and so they approach the duals of the linear program,
    or for chores their inverses.
    """
    (weights, pace, lack), level = np.ones((3, len(scores))), 0.0
    parts = bids / np.maximum(bids.max(axis=0), _FAINT)
    for sharpening in range(1, _SHARPENINGS + 1):
        np.maximum(parts, _FAINT, out=parts)
        parts *= parts
        gains, factors = parts * scores, np.ones(len(scores))
        for _ in range(_BALANCINGS):
            received = factors * np.einsum("ig,g->i", gains, 1 / np.einsum("i,ig->g", factors, parts))
            level = float(np.average(received, weights=weights**sign))
            before, lack = lack, (level - received) / (level + received)
            pace = np.where(lack * before > 0, pace * _HASTE, np.maximum(1, pace / 2))
            factors *= 2 / (1 - np.clip(lack * pace, -0.9, 0.9)) - 1
            if abs(lack).max() < _BALANCED:
                break
        parts *= factors[:, None]
        parts /= parts.max(axis=0)
        for _ in range(sharpening):
            factors = np.sqrt(factors)
        weights *= factors
        if not effort.spend(250 + scores.size // 90):
            break
    return weights / weights.max(), parts, level


def _rounded(scores: Floats, prices: Floats, parts: Floats, level: float, room: list[int]) -> Indices:
    """Whole goods, dearest first: each to an agent who has a large part of it and still lacks much."""
    lacking, appetite = np.full((2, len(scores)), level)
    by_good, owner = np.ascontiguousarray(parts.T), np.zeros(scores.shape[1], dtype=np.intp)
    for good in np.argsort(-prices, kind="stable").tolist():
        owner[good] = agent = int((by_good[good] * appetite).argmax())
        lacking[agent] -= scores[agent, good]
        left, room[agent] = lacking[agent] / level, room[agent] - 1
        appetite[agent] = level * (left * left if left > 1e-2 else 1e-4 / (1.01 - left)) * (room[agent] > 0)
    return owner
