"""The proof by prices, as docs/spec/certificate-2.md has it."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from certify.checker.market import Market

Step = dict[str, Any]
Proof = dict[str, Any]


class Limit(NamedTuple):
    """No allocation gives every buyer with a positive lower bound more than `ratio` times that bound."""

    ratio: Fraction
    proof: Proof


def takings(market: Market, prices: Sequence[int]) -> int:
    """The most that all the goods handed out can cost."""
    ranges = zip(prices, market.least, market.most, strict=True)
    return sum(price * (most if price >= 0 else max(0, least)) for price, least, most in ranges)


def priced(prices: Sequence[int], costs: Sequence[int], weights: Sequence[Fraction | int]) -> Step:
    written = [weight.numerator if weight.denominator == 1 else str(weight) for weight in weights]
    return {"prices": list(prices), "costs": list(costs), "weights": written}


def split_step(buyer: int, good: int) -> Step:
    return {"buyer": buyer + 1, "good": good + 1}


def proof_of(steps: list[Step]) -> Proof:
    return {"kind": "prices", "steps": steps}
