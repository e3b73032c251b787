"""Whatever the checker accepts is true, by exhaustive search; and nothing makes it crash."""

import contextlib
import copy
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import certify
from certify import checker
from certify.checker.loading import parse
from tests.certificate.mutating import judged_mutations, mutate
from tests.checker.forging import FROZEN, NAMES, sample
from tests.checker.test_rules import VALID
from tests.oracle import require_true_verdict
from tests.samples import tables

JSON = st.recursive(
    st.none()
    | st.booleans()
    | st.integers(-2, 20)
    | st.sampled_from([0.5, 10**30, "a1", "g2", "R1", "3/2", ""]),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["a1", "kind"]), inner),
    max_leaves=4,
)


def test_mutated_verdicts_are_rejected_or_true():
    outcomes = set()

    @settings(max_examples=120)
    @given(tables(agents=3, goods=6), st.randoms(use_true_random=True), JSON)
    def attempt(rows, random, junk):
        result = certify.allocate(rows, improve=False)
        first, *others = result.allocation
        hoarded = {first: [good for goods in result.allocation.values() for good in goods]}
        audited = certify.audit(rows, hoarded | {other: [] for other in others}).certificate
        untraced = {key: value for key, value in result.certificate.items() if key != "trace"}
        for original in [untraced, audited] * 25:
            forged = copy.deepcopy(original)
            for _ in range(random.randint(1, 3)):
                mutate(random, forged, junk)
            try:
                checker.check_certificate(forged)
            except checker.CheckError:
                outcomes.add("rejected")
            else:
                require_true_verdict(forged)
                outcomes.add(forged["claim"]["kind"] if forged != original else "unchanged")

    attempt()
    assert outcomes >= {"rejected", "guarantee", "violation"}


SMALL = [checker.load(path) for path in sorted(FROZEN.glob("v3/*")) if path.stem != "best-44-43"]


@pytest.mark.parametrize(
    ("originals", "count"), [([valid for valid, _ in VALID.values()], 250), (SMALL, 60)], ids=["2", "3"]
)
def test_mutated_verdicts_of_later_versions_are_rejected_or_true(originals, count):
    random = Random(0)
    answers = (answer for original in originals for _, answer in judged_mutations(random, original, count))
    outcomes = {answer.kind if type(answer) is checker.Checked else "refused" for answer in answers}
    assert outcomes == {"guarantee", "violation", "broken", "infeasible", "refused"}


@settings(max_examples=60)
@given(st.sampled_from(NAMES), st.randoms(use_true_random=True), JSON)
def test_mutated_traces_never_crash_the_checker(name, random, junk):
    for _ in range(20):
        forged = sample(name)
        mutate(random, forged.get("trace", forged), junk)
        with contextlib.suppress(checker.CheckError):
            assert checker.check_certificate(forged).kind == forged["claim"]["kind"]


@given(st.sampled_from(["audit.json", "compressed.json.gz"]), st.integers(0, 900), st.binary(max_size=6))
def test_damaged_bytes_never_crash_the_checker(name, at, noise):
    data = (FROZEN / "v1" / name).read_bytes()
    with contextlib.suppress(checker.CheckError):
        forged = parse(data[:at] + noise + data[at + 1 :])
        checker.check_certificate(forged)
        require_true_verdict(forged)
