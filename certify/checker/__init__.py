"""The trusted checker. Standard library only: copy this folder anywhere and run `python -m checker CERT`.

The verdict rests on `fields`, `instance`, `verdict` and `bounds`. The `trace` folder confirms that the
run was the algorithm that it claims to be; a fault there cannot make a false verdict pass.
"""

from fractions import Fraction

from . import loading
from .fields import Json, describe, record
from .instance import read_instance
from .loading import load
from .outcomes import CheckError, Rejected, Undecided, Unreadable, require
from .trace import check_trace
from .verdict import Checked, check_guarantees, check_verdict

__all__ = [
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
VERSION = 1


def check_certificate(given: Json, alpha: Fraction | None = None) -> Checked:
    """Confirm all that a certificate claims, and that it guarantees `alpha` if given; or raise CheckError."""
    keys = ("format", "version", "instance", "claim", "allocation", "shares")
    certificate = record(given, "certificate", keys, optional=("trace",))
    name, version = certificate["format"], certificate["version"]
    require(name == FORMAT, "format", "format name", FORMAT, name)
    require(
        type(version) is int and version == VERSION, "version", "format version", VERSION, describe(version)
    )
    checked = check_verdict(read_instance(certificate["instance"]), certificate)
    if "trace" in certificate:
        check_trace(checked, certificate["trace"])
    if alpha is not None:
        check_guarantees(checked, alpha)
    return checked
