"""The ways in which a check ends without success."""

import operator
from fractions import Fraction

from . import limits

_RELATIONS = {"<": operator.lt, "<=": operator.le, ">=": operator.ge, ">": operator.gt}


class CheckError(Exception):
    """The certificate was not confirmed."""

    exit_code: int


class Rejected(CheckError):
    """A step of the certificate is wrong or malformed."""

    exit_code = 1

    def __init__(self, step: str, rule: str, expected: object, found: object) -> None:
        super().__init__(f"{_brief(step)}: {rule}: expected {_brief(expected)}, found {_brief(found)}")
        self.step = step
        self.rule = rule


class Unreadable(CheckError):
    """The file is not JSON, or is past a limit on size."""

    exit_code = 2


class Undecided(CheckError):
    """The proofs ask for more work than the checker allows."""

    exit_code = 3


def require(holds: bool, step: str, rule: str, expected: object, found: object) -> None:
    if not holds:
        raise Rejected(step, rule, expected, found)


def require_equal(step: str, rule: str, expected: object, found: object) -> None:
    require(expected == found, step, rule, expected, found)


def compare(step: str, rule: str, found: int | Fraction, relation: str, bound: int | Fraction) -> None:
    if not _RELATIONS[relation](found, bound):
        raise Rejected(step, rule, f"{relation} {_brief(bound)}", found)


def within(what: str, count: int, limit: int) -> None:
    if count > limit:
        raise Unreadable(f"past the limit of {limit:,} {what}")


class Budget:
    """The work that is left. A rule pays before it computes, so no certificate can make it hang."""

    def __init__(self, work: int = limits.WORK) -> None:
        self.left = work

    def spend(self, work: int, step: str) -> None:
        self.left -= work
        if self.left < 0:
            raise Undecided(f"{_brief(step)}: the certificate asks for more work than the checker's limit")


def _brief(thing: object) -> str:
    try:
        text = str(thing)
    except (ValueError, RecursionError):  # a very long integer, or deep nesting
        text = "something too large to print"
    text = text if len(text) <= 300 else text[:300] + "..."
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
