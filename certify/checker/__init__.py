"""The trusted checker. Standard library only: copy this folder anywhere and run `python -m checker CERT`.

Start at `verdict`. The `trace` folder confirms that the run was the algorithm that it claims to be; a
fault there cannot make a false verdict pass.
"""

from collections.abc import Callable
from fractions import Fraction

from . import limits, loading
from .fields import Json, describe, record
from .instance import read_instance
from .loading import load
from .outcomes import Budget, CheckError, Rejected, Undecided, Unreadable, require
from .trace import check_trace
from .verdict import COMMON_KEYS, KEYS, MONEY_KEYS, Checked, check_guarantees, check_verdict

__all__ = [
    "Budget",
    "CheckError",
    "Checked",
    "Rejected",
    "Undecided",
    "Unreadable",
    "check_certificate",
    "load",
    "loading",
]

FORMAT = "mms-certificate"
_FURTHER_KEYS = {
    key for kinds in (KEYS[3], MONEY_KEYS) for must, may in kinds.values() for key in (*must, *may)
}


def check_certificate(
    given: Json, alpha: Fraction | None = None, budget: Callable[[int], Budget] = Budget
) -> Checked:
    """Confirm all that a certificate claims, and that it guarantees `alpha` if given; or raise CheckError.

    `budget` is told the default allowance of work, and may grant another.
    """
    certificate = record(given, "certificate", COMMON_KEYS, optional=_FURTHER_KEYS)
    name, version = certificate["format"], certificate["version"]
    require(name == FORMAT, "format", "format name", FORMAT, name)
    require(
        type(version) is int and version in KEYS, "version", "format version", "1, 2 or 3", describe(version)
    )
    instance = read_instance(certificate["instance"])
    work = limits.LEAST_WORK + limits.WORK_PER_VALUE * len(instance.agents) * len(instance.goods)
    checked = check_verdict(instance, certificate, budget(min(work, limits.WORK)))
    if "trace" in certificate:
        check_trace(checked, certificate["trace"])
    if alpha is not None:
        check_guarantees(checked, alpha)
    return checked
