"""The premises are true of the allocator's runs, so they are consistent and the theorem is about it."""

import random
from collections import Counter
from fractions import Fraction

import pytest

from lemmas import algorithm
from lemmas.audit import facts_in
from lemmas.proof.theorem import MAIN_THEOREM, WITH_PRIORITY, WITHOUT_PRIORITY
from tests import oracle
from tests.lemmas.runs import Run, symbols_of, table
from tests.samples import DATA, raw_certificate

PREMISES = [fact for fact in facts_in(algorithm) if fact.kind == "premise"]
SHIPPED = [
    *(
        f"rows/{name}"
        for name in ("plus-two", "n21j-x-below-y", "n21j-one-bag", "green-in-case2", "third-priority")
    ),
    *(f"branches/{name}" for name in ("case1-own-good", "primary-tilde1", "secondary-r3", "secondary-r4")),
]


def shipped(name):
    return raw_certificate(DATA / f"{name}.csv")


def small_runs(count):
    """Seeded instances, with thresholds at the shares or so far above them that runs fail."""
    draw = random.Random(3)
    for _ in range(count):
        agents = draw.randint(1, 3)
        top = draw.choice([3, 5, 12])
        rows = [[draw.randint(1, top) for _ in range(3 * agents + 1)] for _ in range(agents)]
        factors = [draw.choice([1, 1, Fraction(6, 5), Fraction(8, 5), 2]) for _ in rows]
        yield raw_certificate(
            rows, thresholds=[f * s for f, s in zip(factors, oracle.shares(rows), strict=True)]
        )


def test_every_premise_holds_of_real_runs_and_applies_to_some():
    applied, seen = Counter(), set()
    red_first = raw_certificate([[1] * 20] * 4, thresholds=[Fraction(13, 3)] * 3 + [5])
    too_few_goods = raw_certificate([[1, 1, 1]], thresholds=[Fraction(13, 3)])
    for certificate in [red_first, too_few_goods, *map(shipped, SHIPPED), *small_runs(30)]:
        run, trace = Run(certificate), certificate["trace"]
        seen |= {one["rule"] for one in trace["primary"] + trace["secondary"]}
        seen.add((trace["case"], bool(trace["unserved"])))
        for fact in PREMISES:
            cases = run.cases(fact)
            assert all(cases), (fact.id, certificate["instance"]["values"], trace["thresholds"])
            applied[fact.id] += len(cases)
    assert [fact.id for fact in PREMISES if not applied[fact.id]] == []
    assert seen >= {"R0", "R1", "R2", "R3", "R4", "R~1", "R~2", (1, False), (1, True), (2, False), (2, True)}


def test_the_conclusions_agree_with_exhaustive_search():
    applied = Counter()
    for certificate in small_runs(30):
        run = Run(certificate)
        for fact in (MAIN_THEOREM, WITHOUT_PRIORITY, WITH_PRIORITY):
            cases = run.cases(fact)
            assert all(cases), fact.id
            applied[fact.id, bool(certificate["trace"]["unserved"])] += len(cases)
    assert applied[MAIN_THEOREM.id, False] and not applied[MAIN_THEOREM.id, True]
    assert applied[WITHOUT_PRIORITY.id, True]


def shifted(symbols, name):
    return {name: lambda at: symbols[name](at) + 1}


@pytest.mark.parametrize(
    ("change", "premise"),
    [
        (lambda symbols: shifted(symbols, "index_in"), "def:red/removal"),
        (lambda symbols: shifted(symbols, "added"), "bags/move"),
        (lambda symbols: shifted(symbols, "turn"), "alg:main/takers"),
        (lambda symbols: {"alpha": lambda: Fraction(1, 2)}, "validseq/perfect"),
        (lambda symbols: {"alpha": lambda: Fraction(1, 2)}, "bags/nobody"),
        (lambda symbols: {"alpha": lambda: Fraction(9, 10)}, "bags/step"),
        (lambda symbols: {"holder": lambda: table([])}, "order_reduction/picking"),
    ],
)
def test_a_run_that_is_not_the_algorithms_violates_a_premise(change, premise):
    certificate = shipped("rows/n21j-one-bag")
    [fact] = [fact for fact in PREMISES if fact.id == premise]
    assert all(Run(certificate).cases(fact))
    assert not all(Run(certificate, **change(symbols_of(certificate))).cases(fact))
