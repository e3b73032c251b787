"""The JSON Schema takes what version 3 adds, and refuses it where the checker does."""

import copy

import pytest

from certify import checker
from tests.certificate.test_format import VALIDATOR
from tests.checker.terms import CHORES, CREDITS, ENTITLED, NO_SENIOR, SETTLED


@pytest.mark.parametrize("certificate", [CHORES, CREDITS, ENTITLED, NO_SENIOR, SETTLED])
def test_what_version_3_adds_fits_no_older_version(certificate):
    assert [
        version for version in (1, 2, 3, 4) if VALIDATOR.is_valid(certificate | {"version": version})
    ] == [3]


@pytest.mark.parametrize(
    ("certificate", "change"),
    [
        (CHORES, lambda c: c["limit"].update(ratio_at_most=c["limit"].pop("ratio_at_least"))),
        (CHORES, lambda c: c["rules"].update(chores=False)),
        (CHORES, lambda c: c.update(payments=SETTLED["payments"])),
        (CHORES, lambda c: c.update(properties=["envy_free"])),
        (CHORES, lambda c: c.pop("shares")),
        (ENTITLED, lambda c: c["limit"].update(ratio_at_least=1)),
        (ENTITLED, lambda c: c["rules"].update(entitlements=[1, 0])),
        (CREDITS, lambda c: c["rules"]["quotas"][0].update(each="paper")),
        (CREDITS, lambda c: c["rules"]["quotas"][0].update(per=0)),
        (CREDITS, lambda c: c["rules"]["quotas"][0].pop("least")),
        (NO_SENIOR, lambda c: c["proof"]["steps"][0].update(tolls=["1/2", 0, 0])),
        (SETTLED, lambda c: c.pop("payments")),
        (SETTLED, lambda c: c["rules"]["money"].update(received=[None, 0])),
        (SETTLED, lambda c: c.update(shares=CHORES["shares"])),
        (SETTLED, lambda c: c.update(limit=ENTITLED["limit"])),
        (SETTLED, lambda c: c.update(properties=["ef1"])),
    ],
)
def test_the_schema_and_the_checker_refuse_the_same_shapes(certificate, change):
    changed = copy.deepcopy(certificate)
    change(changed)
    assert not VALIDATOR.is_valid(changed)
    with pytest.raises(checker.Rejected):
        checker.check_certificate(changed)
