"""Envy and proportionality with entitlements, chores and quotas, against the definitions and the checker."""

import random
from collections import Counter
from fractions import Fraction

import numpy as np

from certify.checker.envy import check_ef1
from certify.checker.market import Buyer, after_promises
from certify.checker.outcomes import Budget, Rejected
from certify.model.parts import Packer
from certify.model.properties import Offence, offences
from tests.model.terms import problem_of, random_allocation, random_instance
from tests.oracle_rules import subsets
from tests.ruled.cases import ruled
from tests.shares.cases import under


def checker_confirms_ef1(instance, bundles):
    rules = instance.rules
    counted = [
        [g for g in own if rules.chores or g not in rules.promised[a]] for a, own in enumerate(bundles)
    ]
    try:
        check_ef1(instance, rules, after_promises(instance.values.tolist(), rules), counted, Budget())
    except Rejected:
        return False
    return True


def test_envy_follows_the_definitions_and_the_checker():
    source, kinds = random.Random(1), Counter()
    for _ in range(700):
        instance = random_instance(source, goods=7)
        problem, bundles = problem_of(instance), random_allocation(source, instance)
        if not problem.obeys(bundles):
            continue
        found = offences(instance, bundles)
        found.pop("proportional", None)
        assert {*found} == {key for key, holds in problem.properties(bundles).items() if not holds}
        assert all((one.needed - one.value) * instance.rules.sign > 0 for one in found.values())
        assert checker_confirms_ef1(instance, bundles) == ("ef1" not in found)
        kinds[instance.chores, len(found)] += 1
    assert len(kinds) == 8


def test_the_best_part_under_caps_and_clashes():
    source = random.Random(2)
    for _ in range(300):
        row = [source.randint(0, 9) for _ in range(8)]
        caps = tuple(
            ({g: source.randint(0, 4) for g in source.sample(range(8), source.randint(1, 8))}, room)
            for room in source.choices(range(9), k=source.randint(0, 3))
        )
        clashes = [source.sample(range(8), 2) for _ in range(source.randint(0, 3))]
        load, rivals = source.randint(0, 8), ruled([row], clashes=clashes).rules.rivals
        packer = Packer(np.array(row), Buyer(1, row, 0, 0, load, frozenset(), caps), rivals)
        assert packer.best(packer.ranked(range(8))) == max(
            sum(row[good] for good in part)
            for part in subsets(range(8))
            if len(part) <= load and not any({*pair} <= part for pair in clashes)
            if all(sum(sizes.get(good, 0) for good in part) <= room for sizes, room in caps)
        )


def test_a_proportional_part_follows_the_entitlement():
    will = under([[5, 4, 3]] * 2, entitlements=(2, 1))
    assert offences(will, ((0, 2), (1,))) == {}
    assert offences(will, ((1, 2), (0,))) == {
        "proportional": Offence("a1", 7, 8),
        "envy_free": Offence("a1", 7, 10, "a2"),
    }


def test_chores_count_every_copy_and_drop_one_of_her_own():
    ward = under([[6, 2, 1]] * 3, copies=((2, 2),) * 3, chores=True, entitlements=(1, 2, 2))
    found = offences(ward, ((0, 1), (0, 2), (1, 2)))
    assert found["proportional"] == Offence("a1", 8, Fraction(18, 5))
    assert found["ef1"] == Offence("a1", 2, Fraction(3, 2), "a3", "g1")
    assert found["efx"] == Offence("a1", 6, Fraction(7, 2), "a2", "g2")
