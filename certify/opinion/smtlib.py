"""Writing SMT-LIB. In every query, `unsat` means that nothing is wrong, or that no allocation exists.

z3 reads the same text that is exported. Symbols are made of positions, never of users' names, which
appear only in comments, escaped to one line of ASCII.
"""

from collections.abc import Iterable
from fractions import Fraction


def script(meaning: str, logic: str, lines: Iterable[str]) -> str:
    """A complete query. `meaning` is what `unsat` shows."""
    return "\n".join([f"; unsat: {meaning}", f"(set-logic {logic})", *lines, "(check-sat)", ""])


def put(good: int, bundle: int) -> str:
    """How often the good lies in the bundle."""
    return f"put{good}_{bundle}"


def total(terms: Iterable[str]) -> str:
    return joined("+", terms, "0")


def joined(operator: str, given: Iterable[str], empty: str) -> str:
    terms = list(given)
    return f"({operator} {' '.join(terms)})" if len(terms) > 1 else terms[0] if terms else empty


def real(number: int | Fraction) -> str:
    p, q = abs(number.numerator), number.denominator
    size = f"{p}.0" if q == 1 else f"(/ {p}.0 {q}.0)"
    return f"(- {size})" if number < 0 else size


def quoted(name: str) -> str:
    return ascii(name)
