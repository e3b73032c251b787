"""The first few of the instances that `python -m fuzzing.mixed` holds against exhaustive search."""

from fractions import Fraction

import pytest

from tests.oracle_cases import Case, compare


def test_the_public_functions_agree_with_exhaustive_search():
    certificates = [certificate for seed in range(8) for certificate in compare(Case(seed))]
    kinds = {certificate["claim"]["kind"] for certificate in certificates if certificate["version"] == 3}
    assert kinds == {"guarantee", "violation", "broken", "infeasible"}


def test_an_answer_to_another_question_is_noticed():
    case = next(
        case
        for case in map(Case, range(99))
        if "entitlement" in case.options and len(case.agents) > 1 and case.problem.allocations()
    )
    case.problem.weights[0] *= Fraction(9, 8)
    case.problem.weights[1] /= 9
    with pytest.raises(AssertionError):
        compare(case)
