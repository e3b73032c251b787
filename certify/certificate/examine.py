"""Running the checker on behalf of `check` and `explain`."""

import os
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from certify import checker
from certify.errors import InputError
from certify.results import CheckResult

if TYPE_CHECKING:
    from certify.instance import Instance


@dataclass(frozen=True, eq=False)
class Examined:
    """`checked` is None unless the certificate is valid; until then `certificate` can be any JSON."""

    result: CheckResult
    certificate: Any
    checked: checker.Checked | None


def examine(source: Any, alpha: Fraction | None = None, against: "Instance | None" = None) -> Examined:
    """Check a certificate given as a path or as an object. What cannot be read is an InputError."""
    certificate = None
    try:
        certificate = checker.load(os.fspath(source)) if isinstance(source, str | os.PathLike) else source
        checked = checker.check_certificate(certificate, alpha)
        if against is not None:
            from certify.certificate.compare import require_same_instance

            require_same_instance(checked.instance, against)
    except checker.Unreadable as error:
        raise InputError(str(error)) from None
    except checker.CheckError as error:
        failure = CheckResult(False, error=str(error), undecided=isinstance(error, checker.Undecided))
        return Examined(failure, certificate, None)
    return Examined(CheckResult(True, dict(certificate["claim"])), certificate, checked)
