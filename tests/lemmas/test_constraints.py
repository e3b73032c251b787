"""The derived sets of alpha, against z3's quantified answer and against worked examples."""

import operator
from collections import Counter
from functools import reduce

import pytest
import sympy
import z3
from sympy import Interval, Rational, oo, sqrt

from lemmas.constraints.derive import Range, Step, alpha, as_condition, derive
from lemmas.constraints.equalities import Equality
from lemmas.constraints.steps import r, t

ROOT2 = z3.Real("root2")
RELATIONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


def in_z3(expression):
    if expression in (sympy.true, sympy.false):
        return z3.BoolVal(bool(expression))
    if expression == sqrt(2):
        return ROOT2
    if expression.is_Rational:
        return z3.Q(expression.p, expression.q)
    if expression.is_Symbol:
        return z3.Real(expression.name)
    parts = [in_z3(part) for part in expression.args]
    if expression.is_Relational:
        return RELATIONS[expression.rel_op](*parts)
    combine = {sympy.Add: operator.add, sympy.Mul: operator.mul, sympy.Max: lambda a, b: z3.If(a > b, a, b)}
    return reduce(combine[expression.func], parts)


def breaks_at(step, value):
    """Whether z3 finds values in the step's ranges for which it fails."""
    solver = z3.SolverFor("QF_NRA")
    solver.add(ROOT2 * ROOT2 == 2, ROOT2 > 0, in_z3(alpha) == in_z3(value))
    for one in step.over:
        variable, low, high = (in_z3(sympy.sympify(part)) for part in (one.variable, one.low, one.high))
        solver.add(low <= variable if one.ends[0] == "[" else low < variable)
        solver.add(variable <= high if one.ends[1] == "]" else variable < high)
    solver.add(z3.Not(z3.And([in_z3(need) for need in step.needs])))
    answer = solver.check()
    assert answer != z3.unknown
    return answer == z3.sat


def test_each_derived_set_is_exact_at_its_ends(confirmed):
    tiny = Rational(1, 10**9)
    for one in confirmed.constraints:
        ends = [end for end in (one.derived.inf, one.derived.sup) if end not in (0, oo)]
        for value in [Rational(10, 13), *(end + shift for end in ends for shift in (-tiny, 0, tiny))]:
            assert breaks_at(one.step, value) != bool(one.derived.contains(value)), (one.step, value)


def test_the_limit_is_ten_thirteenths(confirmed):
    (first, binding), (second, _) = confirmed.limits()[:2]
    assert confirmed.interval == Interval.Lopen(Rational(3, 4), Rational(10, 13))
    assert (first, second) == (Rational(10, 13), Rational(27, 35))
    assert Counter(one.step.lemma for one in binding) == {"plus-two": 2, "lem:N21J": 1, "lem:N22J": 1}
    assert {confirmed.slack(one) for one in binding} == {0}
    assert sympy.expand((4 + sqrt(2)) / 7) in dict(confirmed.limits())


def test_the_two_wrong_conditions_are_wrong_at_one_end_only(confirmed):
    wrong = {
        one.step.lemma: one.stated - one.derived for one in confirmed.constraints if one.comparison == "wrong"
    }
    assert wrong == {
        "lem:N1-upper-bounds": sympy.FiniteSet(Rational(6, 7)),
        "lem:N1-in-N2": sympy.FiniteSet(Rational(2, 3)),
    }


@pytest.mark.parametrize(
    ("need", "ends", "derived"),
    [
        (alpha + r < 1, "[]", "alpha < 1/2"),
        (alpha + r < 1, "[)", "alpha <= 1/2"),
        (alpha + r <= 1, "()", "alpha <= 1/2"),
        (r * (2 * alpha - 1) < 0, "()", "alpha < 1/2"),  # at 1/2 the margin is 0 throughout
        (alpha + 4 * r * (1 - 2 * r) <= 1, "[]", "alpha <= 1/2"),  # the worst r is inside the range
        (r < 0, "[]", "alpha < 0"),
    ],
)
def test_elimination(need, ends, derived):
    step = Step("", "", [need], over=[Range(r, ends, 0, Rational(1, 2))])
    assert as_condition(derive(step).derived) == derived


@pytest.mark.parametrize(("ends", "derived"), [("()", "alpha <= 1/2"), ("[]", "alpha < 1/2")])
def test_a_step_holds_where_its_range_is_empty(ends, derived):
    step = Step("", "", [t < 0], over=[Range(t, ends, 0, 2 * alpha - 1)])
    assert as_condition(derive(step).derived) == derived


@pytest.mark.parametrize(
    ("stated", "comparison"),
    [
        (alpha < Rational(4, 5), "equal"),
        (alpha <= Rational(3, 4), "sufficient"),
        (alpha <= Rational(4, 5), "wrong"),
        (None, "unstated"),
    ],
)
def test_comparison(stated, comparison):
    assert derive(Step("", "", [alpha + alpha / 4 < 1], stated)).comparison == comparison


def test_a_variable_needs_a_range():
    with pytest.raises(ValueError, match="without a range"):
        derive(Step("", "", [alpha + t < 1]))


def test_a_changed_equality_is_false():
    assert Equality("", "alpha + alpha/3 = 4*alpha/3").holds
    assert not Equality("", "alpha + alpha/3 = 5*alpha/3").holds
