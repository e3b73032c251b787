"""The equalities in the paper's chains, each side as printed there.

`n` stands for n', and `v` for the normalised value of good 2n + 1. Where a side is a calibration function
at a point, it is written out for the piece that `steps` shows the point to lie in.
"""

from dataclasses import dataclass

from sympy import expand, sympify


@dataclass(frozen=True)
class Equality:
    lemma: str
    text: str

    @property
    def holds(self) -> bool:
        """Whether the two sides agree for all values of their letters."""
        left, right = self.text.split("=")
        return bool(expand(sympify(left) - sympify(right)) == 0)


_CHAINS = {
    "lem:virt-mms-before": """
        4*(alpha/3 - lam) = 4*alpha/3 - 4*lam
        (1 - alpha/3 - 2*lam) + (alpha/3 - lam) = 1 - 3*lam
        (1 - 2*alpha/3 - lam) + 2*(alpha/3 - lam) = 1 - 3*lam
    """,
    "lem:virtG-mms": """
        2*(8*alpha/3 - 2) = 4*(4*alpha/3 - 1)
        (8*alpha/3 - 2) + 2*(4*alpha/3 - 1) = 4*(4*alpha/3 - 1)
        4*(1 - alpha) - 4*(4*alpha/3 - 1) = 4*(2 - 7*alpha/3)
        2*(3 - 7*alpha/2) + (2 - 7*alpha/3) = 4*(2 - 7*alpha/3)
    """,
    "lem:HA-mms-before": "2*(1/2 - lam) = 1 - 2*lam",
    "lem:HB-mms-before": "2*(2*(1 - alpha) - lam) = 4*(1 - alpha) - 2*lam",
    "lem:calib-reduction": """
        (1 - alpha/3 + lam) - 3*lam = 1 - alpha/3 - 2*lam
        1 - alpha/3 - 2*lam + alpha/3 - lam = 1 - 3*lam
        (1/2 + lam) - 2*lam = 1/2 - lam
        (2*(1 - alpha) + lam) - 2*lam = 2*(1 - alpha) - lam
    """,
    "lem:N-minus": """
        1 - (1 - alpha/3 + s) = alpha/3 - s
        alpha - (1 - alpha/3 + s) = 4*alpha/3 - 1 - s
    """,
    "lem:N1-upper-bounds": """
        (4*alpha/3 - 1)/2 = 2*alpha/3 - 1/2
        1 - 2*alpha/3 - (4*alpha/3 - 1) = 2*(1 - alpha)
        (2*alpha - 1) - 3*(4*alpha/3 - 1)/2 = 1/2
        1/2 - 8*alpha/3 + 2 = 5/2 - 8*alpha/3
        alpha/2 - (4*alpha/3 - 1) = 1 - 5*alpha/6
        1 - 5*alpha/6 - 8*alpha/3 + 2 = 3 - 7*alpha/2
        alpha/3 - (4*alpha/3 - 1) = 1 - alpha
        (1 - alpha) - 4*alpha/3 + 1 = 2 - 7*alpha/3
    """,
    "lem:plus-two": """
        (2*alpha - 1) - 1/2 = 2*alpha - 3/2
        alpha - (1/2 + t) = alpha - 1/2 - t
    """,
    "lem:minus-two": """
        1 - 3*(4*alpha/3 - 1) = 4*(1 - alpha)
        1/2 - 2*(1 - alpha) = 2*alpha - 3/2
        (1 - 2*alpha/3 + t) - 3*(4*alpha/3 - 1)/2 = 5/2 - 8*alpha/3 + t
        alpha - (1 - 2*alpha/3 + t) = 5*alpha/3 - 1 - t
    """,
    "plus-one": """
        (3 - 7*alpha/2) + (3 - 7*alpha/2) + (2 - 7*alpha/3) = 4*(2 - 7*alpha/3)
        alpha + (4*alpha/3 - 1) = 7*alpha/3 - 1
        alpha + alpha/3 = 4*alpha/3
        1 - alpha/2 - alpha/3 = 1 - 5*alpha/6
        (1 - alpha/3) + 4*alpha/3 - 1 = alpha
    """,
    "minus-one": """
        (3 - 7*alpha/2) + (3 - 7*alpha/2) + (2 - 7*alpha/3) = 4*(2 - 7*alpha/3)
        alpha + (4*alpha/3 - 1) = 7*alpha/3 - 1
        alpha + (1 - alpha) = 1
        4*(1 - alpha) - (1 - 5*alpha/6) - (1 - alpha) = 2 - 13*alpha/6
    """,
    "plus-two": """
        (t + 1/2) + 2*(alpha - 1/2 - t) = 2*alpha - 1/2 - t
        3*(alpha - 1/2 - t) + alpha/4 = 1 - 2*t - (5/2 - 13*alpha/4 + t)
        2*alpha + alpha/4 = 2*(1 - 2*t) - (2*(1 - 2*t) - 9*alpha/4)
        2*alpha + (2*alpha - 1/2 - t) + alpha/4 = 3*(1 - 2*t) - (7/2 - 5*t - 17*alpha/4)
    """,
    "minus-two": """
        (2*(1 - alpha) + t) - 2*t = 2*(1 - alpha) - t
        (2*(1 - alpha) - t) + (5*alpha/3 - 1 - t) + (1 - alpha) = 2 - 4*alpha/3 - 2*t
        2 - alpha/3 - 2*t = 2*(4*(1 - alpha) - 2*t) + (-6 + 23*alpha/3 + 2*t)
        2*alpha + 4*alpha/3 - 1 = 2*(4*(1 - alpha) - 2*t) + 34*alpha/3 - 9 + 4*t
        2*alpha + (2 - 4*alpha/3 - 2*t) + 4*alpha/3 - 1 = (1 - alpha) - 6*t + 3*alpha + 4*t
        (1 - alpha) - 6*t + 3*alpha + 4*(2*alpha - 3/2) = 3*(4*(1 - alpha) - 2*t) + (22*alpha - 17)
    """,
    "lem:N21J": """
        n*(alpha + (1 - alpha)) = n
        x*(alpha - v + alpha/2) + (n - x)*(alpha + v) = (n - 2*x)*v + alpha*(2*n + x)/2
        (n - 2*x)*(1 - alpha) + alpha*(2*n + x)/2 = x*(5*alpha/2 - 2) + n
        alpha*(2*n + 3*n/5)/2 = 13*alpha*n/10
        2*x - 5*x/3 = x/3
        x*(alpha - v) + x/3 + (n - x)*(alpha + v) = v*(n - 2*x) + (n*alpha + x/3)
        x*(alpha - v) + x*(n - x)/n + (n - x)*(alpha + v) = v*(n - 2*x) + (n*alpha + x*(n - x)/n)
        n*alpha + (2*n/3)*(n - 2*n/3)/n = n*(alpha + 2/9)
    """,
    "lem:N22values": "(1 - alpha/3 + s) - 3*s = 1 - alpha/3 - 2*s",
    "lem:N22J": """
        x*(1 - alpha/3 - 2*s + alpha/2 - s) + (n - x)*(alpha + 4*alpha/3 - 1 - s) \
            = n*(1 - 3*s) + (2*n - 2*x)*s - (2*n*(6 - 7*alpha) + x*(13*alpha - 12))/6
        (2*n - 2*x)*(4*alpha/3 - 1) - (2*n*(6 - 7*alpha) + x*(13*alpha - 12))/6 \
            = x*(4 - 29*alpha/6) + n*(5*alpha - 4)
        n*(2 - 29*alpha/12) + n*(5*alpha - 4) = n*(31*alpha - 24)/12
        x - 3*(2*x - n) = 3*n - 5*x
        (2*x - n)*(1 - 3*s) + (3*n - 5*x)*(alpha/2 - s) = alpha*(3*n - 5*x)/2 + (2*x - n) - x*s
        x*(1 - alpha/3 - 2*s) + alpha*(3*n - 5*x)/2 + (2*x - n) - x*s + (n - x)*(alpha + 4*alpha/3 - 1 - s) \
            = n*(1 - 3*s) + (2*n - 2*x)*s - (n*(18 - 23*alpha) + x*(31*alpha - 24))/6
        (2*n - 2*x)*(4*alpha/3 - 1) - (n*(18 - 23*alpha) + x*(31*alpha - 24))/6 \
            = (39*n - 47*x)/6*alpha + (6*x - 5*n)
        (39*n - 47*x)/6*(10/13) + (6*x - 5*n) = -x/39
        x*(1 - alpha/3 - 2*s) + x*(1 - 3*s)/3 + (n - x)*(alpha + 4*alpha/3 - 1 - s) \
            = n*(1 - 3*s) + (2*n - 2*x)*s - (n - (n*(7*alpha - 3) + x*(7 - 8*alpha))/3)
        (2*n - 2*x)*(4*alpha/3 - 1) - (n - (n*(7*alpha - 3) + x*(7 - 8*alpha))/3) \
            = (13 - 16*alpha)/3*x + n*(5*alpha - 4)
        (13 - 16*alpha)/3*(2*n/3) + n*(5*alpha - 4) = n*(13*alpha - 10)/9
    """,
    "lem:N1-in-N2": """
        2*(2*alpha - 1) = 4*alpha - 2
        3*(2*alpha - 1)/2 = 3*alpha - 3/2
    """,
}

EQUALITIES = tuple(
    Equality(lemma, " ".join(line.split()))
    for lemma, text in _CHAINS.items()
    for line in text.strip().splitlines()
)
