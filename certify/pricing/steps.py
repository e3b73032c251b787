"""The proof by prices, as docs/spec/certificate.md has it."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

Step = dict[str, Any]
Proof = dict[str, Any]

CHECKER_STEPS = 16
"""Steps of the checker in one unit of `Effort`."""


class Limit(NamedTuple):
    """No allocation gives every buyer with a positive lower bound more than `ratio` times that bound."""

    ratio: Fraction
    proof: Proof


def priced(
    prices: Sequence[int], costs: Sequence[int], weights: Sequence[Fraction | int], tolls: Sequence[int] = ()
) -> Step:
    written = [weight.numerator if weight.denominator == 1 else str(weight) for weight in weights]
    step = {"prices": list(prices), "costs": list(costs), "weights": written}
    return {**step, "tolls": list(tolls)} if any(tolls) else step


def split_step(buyer: int, good: int) -> Step:
    return {"buyer": buyer + 1, "good": good + 1}


def proof_of(steps: list[Step]) -> Proof:
    return {"kind": "prices", "steps": steps}
