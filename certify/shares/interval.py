"""What is known about one agent's maximin share."""

from dataclasses import dataclass
from typing import Any

from certify.checker import limits
from certify.instance import Indices


@dataclass(frozen=True, eq=False)
class Share:
    """`lower <= share <= upper`, in the agent's units, for her values sorted from best to worst.

    `partition[r]` is the bundle, counted from 0, of her `r`-th best good; the worst bundle is worth
    `lower`. `proof` is the JSON that shows that no partition reaches `upper + 1`.
    """

    lower: int
    upper: int
    partition: Indices
    proof: dict[str, Any]

    @property
    def exact(self) -> bool:
        return self.lower == self.upper


def proof_allowance(proofs: int) -> int:
    """The checker's work for each of so many proofs, so that together they stay within half its limit."""
    return limits.WORK // (2 * proofs)
