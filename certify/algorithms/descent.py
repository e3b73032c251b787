"""Alpha minus epsilon in polynomial time: lower the thresholds of those whom a failed run blames.

docs/spec/descent.md has the argument and the bound on the number of runs.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from certify.algorithms.catalogue import Algorithm
from certify.algorithms.guarantee import Division
from certify.algorithms.picking import hand_out_leftovers, pick
from certify.algorithms.run import Run
from certify.model.effort import Effort
from certify.model.errors import InternalError
from certify.model.instance import Instance
from certify.shares.interval import Share, ratio_to

FIRST_STEP = Fraction(1, 16)
LONGEST_STEP = Fraction(1, 2)


class Descent(NamedTuple):
    """A division in which everyone is served, and the number of runs that it took.

    No share is above its agent's ceiling, if the algorithm's theorem is true. No certificate shows that.
    """

    division: Division
    ceilings: tuple[int, ...]
    runs: int


def descend(
    instance: Instance, algorithm: Algorithm, target: Fraction, shares: Sequence[Share], effort: Effort
) -> Descent:
    """Give everyone `target` times her ceiling, where `target` is below the algorithm's own alpha.

    Each threshold lies a step below its ceiling, and a blamed agent's ceiling falls below her threshold.
    Her step doubles when she is blamed twice running, and all steps halve after a success that falls short,
    so a tiny epsilon is reached by bisection. Agents who hold the same `Share` have the same values and
    move together. If the time runs out, the result may fall short of the target.
    """
    least = 1 - target / algorithm.ALPHA
    ceiling = {share: share.upper for share in shares}
    step = dict.fromkeys(shares, Fraction(0))
    blamed: set[Share] = set()
    runs = 0
    while True:
        hurried = runs > 0 and effort.exhausted
        thresholds = [
            share.lower if hurried else max(share.lower, math.ceil((1 - step[share]) * ceiling[share]))
            for share in shares
        ]
        run = algorithm.run(instance.descending, thresholds, algorithm.ALPHA)
        runs += 1
        if run.unserved:
            before, blamed = blamed, _culprits(instance, run, shares)
            for share, threshold in dict(zip(shares, thresholds, strict=True)).items():
                if share in blamed:
                    ceiling[share] = threshold - 1
                    longer = min(LONGEST_STEP, step[share] * (2 if share in before else 1))
                    step[share] = max(least, longer or FIRST_STEP)
            continue
        picked = pick(instance, run.bundles)
        ceilings = tuple(ceiling[share] for share in shares)
        bundles = hand_out_leftovers(instance, picked, ceilings)
        reached = ratio_to(instance.worth(bundles), ceilings)
        if reached is None or reached >= target or effort.exhausted:
            return Descent(Division(run, picked, bundles, tuple(shares)), ceilings, runs)
        step = {share: size and max(least, size / 2) for share, size in step.items()}
        blamed = set()


def _culprits(instance: Instance, run: Run, shares: Sequence[Share]) -> set[Share]:
    """The shares that a failed run says are below their thresholds. A witness would refute the theorem."""
    for agent in run.blamed:
        if run.thresholds[agent] <= shares[agent].lower:
            name = instance.agents[agent]
            raise InternalError(f"{name!r} is blamed although her threshold is witnessed: a counterexample?")
    return {shares[agent] for agent in run.blamed}
