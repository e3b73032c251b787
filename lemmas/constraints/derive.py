"""Derive the exact set of alpha for which a step holds, and compare it with what the paper states."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache, reduce
from typing import Any, Literal, TypeAlias

import sympy
from sympy import Interval, Max, S

Expr: TypeAlias = Any  # sympy has no type stubs
Comparison: TypeAlias = Literal["equal", "sufficient", "wrong", "unstated"]

alpha = sympy.Symbol("alpha", real=True)
ALL = Interval.open(0, S.Infinity)


@dataclass(frozen=True)
class Range:
    """The values of one variable. The ends may depend on alpha; `ends` tells which belong, as in "(]"."""

    variable: Expr
    ends: str
    low: Expr
    high: Expr

    def __str__(self) -> str:
        return f"{self.variable} in {self.ends[0]}{self.low}, {self.high}{self.ends[1]}"


@dataclass(frozen=True)
class Step:
    """A step needs these inequalities for all values in `over`. The paper says that `stated` suffices."""

    lemma: str
    where: str
    needs: Sequence[Expr]
    stated: Expr | None = None
    over: Sequence[Range] = ()


@dataclass(frozen=True)
class Constraint:
    step: Step
    stated: Expr | None  # sympy sets
    derived: Expr
    comparison: Comparison


def derive(step: Step) -> Constraint:
    derived = _where(step.needs, step.over)
    if step.stated is None:
        return Constraint(step, None, derived, "unstated")
    inside = Interval.open(0, 1)  # nobody states that alpha < 1
    stated_set = _where(sympy.And.make_args(step.stated), ())
    stated, needed = stated_set.intersect(inside), derived.intersect(inside)
    comparison: Comparison = (
        "equal" if stated == needed else "sufficient" if stated.is_subset(needed) else "wrong"
    )
    return Constraint(step, stated_set, derived, comparison)


def feasible(constraints: Iterable[Constraint]) -> Expr:
    return _common(constraint.derived for constraint in constraints)


def _common(sets: Iterable[Expr]) -> Expr:
    return reduce(lambda one, other: one.intersect(other), sets, ALL)


def _where(needs: Iterable[Expr], ranges: Sequence[Range]) -> Expr:
    return _common(_for_all(need, ranges) for need in needs)


def _for_all(need: Expr, ranges: Sequence[Range]) -> Expr:
    """Where an inequality holds for all values in the ranges, which includes where one of them is empty."""
    if need in (S.true, S.false):
        return ALL if need else S.EmptySet
    if need.rel_op not in ("<", "<=", ">", ">="):
        raise ValueError(f"{need} is not an inequality")
    smaller = need.lts.args if isinstance(need.lts, Max) else [need.lts]
    margins = [(need.gts - part, "=" not in need.rel_op) for part in smaller]
    empty = S.EmptySet
    for one in ranges:
        margins = [condition for margin in margins for condition in _eliminate(*margin, one)]
        empty = empty.union(_solve(sympy.expand(one.low - one.high), one.ends == "[]"))
    return _common(_solve(sympy.expand(margin), strict) for margin, strict in margins).union(empty)


def _eliminate(margin: Expr, strict: bool, over: Range) -> list[tuple[Expr, bool]]:
    """Conditions without the variable, equivalent to "margin >= 0 (> 0 if strict) on this nonempty range".

    Between its turning points a polynomial is constant or strictly monotone, so its ends decide, with one
    inner point to tell a constant 0 from a margin that reaches 0 only at an open end.
    """
    polynomial = sympy.Poly(margin, over.variable)  # refuses a margin that is no polynomial
    points = [(over.low, over.ends[0] == "["), (over.high, over.ends[1] == "]")]
    points.append(((over.low + over.high) * S.Half, True))
    if polynomial.degree() > 1:
        slope, inner = margin.diff(over.variable), Interval.open(over.low, over.high)
        if slope.free_symbols != {over.variable} or inner.free_symbols:
            raise ValueError(f"the turning points of {margin} depend on another variable")
        points += [(point, True) for point in sympy.solveset(slope, over.variable, inner)]
    return [(margin.subs(over.variable, point), strict and belongs) for point, belongs in points]


@cache
def _solve(margin: Expr, strict: bool) -> Expr:
    if margin.free_symbols - {alpha}:
        raise ValueError(f"{margin} has a variable without a range")
    condition = margin > 0 if strict else margin >= 0
    if not margin.free_symbols:
        return ALL if condition else S.EmptySet
    slope = margin.diff(alpha)
    if slope.free_symbols:
        return sympy.solveset(condition, alpha, S.Reals).intersect(ALL)
    root = sympy.radsimp(-margin.subs(alpha, 0) / slope).expand()
    side = (
        Interval(root, S.Infinity, left_open=strict)
        if slope > 0
        else Interval(-S.Infinity, root, right_open=strict)
    )
    return side.intersect(ALL)


def as_condition(values: Expr) -> str:
    """A set of alpha as text that sympy reads back: a relation, even for all alpha or none."""
    if values.is_empty:
        return "alpha < 0"
    if isinstance(values, sympy.Union):
        return " | ".join(f"({as_condition(part)})" for part in values.args)
    if isinstance(values, sympy.FiniteSet):
        return " | ".join(f"Eq(alpha, {point})" for point in values)
    bounds = [f"alpha {'>' if values.left_open else '>='} {values.inf}"] if values.inf != 0 else []
    if values.sup.is_finite:
        bounds.append(f"alpha {'<' if values.right_open else '<='} {values.sup}")
    return (
        " & ".join(f"({bound})" for bound in bounds) if len(bounds) == 2 else "".join(bounds) or "alpha > 0"
    )
