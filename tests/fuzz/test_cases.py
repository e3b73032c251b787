"""Generators and mutations: every threshold is within the true share, and the promised kinds turn up."""

from fractions import Fraction
from random import Random

import pytest

from certify.fuzz.builtin import Builtin
from certify.fuzz.case import Limits, bundle_sums, make_case, shortened
from certify.fuzz.dice import Dice
from certify.fuzz.generators import GENERATORS, Drawing, boundaries, generate
from certify.fuzz.mutations import mutate, squeeze
from certify.fuzz.outcome import Outcome, weigh
from certify.fuzz.steering import Corpus
from tests import oracle
from tests.samples import ALPHA

USUAL = Limits(12, 80)


def dice(seed=0):
    return Dice(Random(seed).randrange)


def cases(name, count=30, limits=USUAL):
    rolling = dice()
    return [generate(rolling, ALPHA, limits, name)[1] for _ in range(count)]


@pytest.mark.parametrize("name", GENERATORS)
def test_no_threshold_is_above_the_share(name):
    rolling, limits = dice(1), Limits(3, 7)
    for case in cases(name, 8, limits):
        for tried in (case, mutate(case, rolling, ALPHA, limits)):
            known = zip(tried.thresholds, oracle.shares(tried.values), strict=True)
            assert all(0 < threshold <= share or threshold == share == 0 for threshold, share in known)


def test_a_planted_partition_gives_the_exact_share_at_any_size():
    row = Drawing(dice(), ALPHA, n=100, size=1200, share=10**9).planted()
    case = make_case([row] * 100)
    assert case.thresholds == [10**9] * 100
    assert all(share.exact and share.proof["kind"] == "pigeonhole" for share in case.shares)


@pytest.mark.parametrize("alpha", ["1e-30", "1/2", "3/4", "0.7700001", "1", "7"])
@pytest.mark.parametrize("limits", [Limits(1, 1), Limits(9, 2), Limits(2, 30)])
def test_any_alpha_and_limits_give_sound_cases(alpha, limits):
    rolling = dice()
    for name in GENERATORS:
        case = generate(rolling, Fraction(alpha), limits, name)[1]
        for _ in range(6):
            assert 1 <= case.agents <= limits.agents and 1 <= case.goods <= limits.goods
            assert all(
                value >= 0 and bundle in range(case.agents) for row in case.rows for value, bundle in row
            )
            case = mutate(case, rolling, Fraction(alpha), limits)


def test_the_boundaries_are_those_of_the_paper():
    assert sorted(boundaries(ALPHA, 156)) == [4, 24, 30, 36, 40, 42, 60, 76, 78, 84, 116, 120]


def test_each_generator_makes_what_its_name_says():
    def on_a_rule(case):
        return any(ALPHA * case.thresholds[0] == k * value > 0 for value in case.values[0] for k in (2, 3, 4))

    def close(case):
        one, other = (sorted(row) for row in (case.values[0], case.values[-1]))
        return 0 < sum(abs(a - b) for a, b in zip(one, other, strict=True)) < sum(one) / 20

    assert any(map(on_a_rule, cases("boundary")))
    assert sum(map(close, cases("near-identical"))) > 10
    assert all(len(set(case.values[0])) <= 10 for case in cases("ties"))
    assert any(case.goods < case.agents for case in cases("ties"))
    assert any(0 in case.thresholds and any(case.thresholds) for case in cases("zeros"))
    assert {case.instance.values.dtype.kind for case in cases("huge")} == {"i", "O"}


def test_shortening_keeps_what_each_bundle_is_worth():
    row = [(5, 0), (1, 1), (2, 0), (4, 1), (3, 1), (0, 0), (1, 0)]
    assert shortened(row, 4) == [(5, 0), (3, 0), (4, 1), (4, 1)]
    assert bundle_sums(shortened(row, 2), 2) == bundle_sums(row, 2) == [8, 8]


def test_the_guarantee_is_met_at_alpha_exactly_and_not_one_unit_below():
    big = 10**30
    case = make_case([[(10 * big, 0), (3 * big, 0), (10 * big - 1, 1), (3 * big + 1, 1)]] * 2)
    enough = weigh(case, ((0,), (2, 3)), ALPHA)
    assert (enough.fault, enough.ratio, enough.reserve) == (None, ALPHA, 1)
    short = weigh(case, ((0,), (2,)), ALPHA)
    assert (short.fault.kind, short.fault.agent) == ("violation", 1)


def test_the_corpus_prefers_the_rarest_branch():
    corpus, rolling = Corpus(), dice()
    rare, *common = [make_case([[(value, 0)]]) for value in range(1, 9)]
    for number, case in [*enumerate(common)] * 500:
        corpus.add(case, Outcome(None, Fraction(1), Fraction(2), frozenset([f"common {number}"])))
    corpus.add(rare, Outcome(None, Fraction(1), Fraction(3), frozenset(["rare"])))
    assert [corpus.rare(rolling) for _ in range(200)].count(rare) > 80


def test_steering_leaves_less_and_less_for_the_last_agent():
    """The first bag, goods 1 and 3, is worth her share to her at first. It can be worth more."""
    alpha, corpus, rolling = Fraction(41, 50), Corpus(), dice()
    case = make_case([[(600, 0), (400, 1), (400, 1), *[(100, 0)] * 4, *[(100, 1)] * 2]] * 2)
    reserves = []
    for _ in range(80):
        outcome = Builtin("10/13", alpha).judge(case)
        reserves.append(outcome.reserve or 1)
        corpus.add(case, outcome)
        case = corpus.offspring(rolling, alpha, USUAL)
    assert reserves[0] == 1 and min(reserves) < Fraction(9, 10)


def test_squeezing_keeps_the_share_and_the_other_agents():
    case, rolling = make_case([[(60, 0), (40, 0), (50, 1), (30, 1), (20, 1)]] * 2), dice()
    for _ in range(20):
        squeezed = squeeze(case, 1, {1, 3, 4}, rolling)
        assert squeezed.rows[0] == case.rows[0] and squeezed.thresholds == [100, 100]
        assert sum(squeezed.values[1][good] for good in (1, 3, 4)) < 90
