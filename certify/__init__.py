"""Fair division of indivisible goods that comes with proof. docs/api.md describes these names."""

import importlib
from typing import TYPE_CHECKING, Any

from certify.errors import InputError, InternalError

if TYPE_CHECKING:
    from certify.api import allocate, check, read
    from certify.auditing.properties import Offence
    from certify.auditing.results import AuditResult, Violation
    from certify.auditing.verdict import audit
    from certify.results import AllocationResult, CheckResult, Standing
    from certify.shares.api import shares
    from certify.shares.results import ShareBounds, SharesResult

_HOMES = {
    "allocate": "certify.api",
    "check": "certify.api",
    "read": "certify.api",
    "AllocationResult": "certify.results",
    "CheckResult": "certify.results",
    "Standing": "certify.results",
    "audit": "certify.auditing.verdict",
    "AuditResult": "certify.auditing.results",
    "Offence": "certify.auditing.properties",
    "Violation": "certify.auditing.results",
    "shares": "certify.shares.api",
    "ShareBounds": "certify.shares.results",
    "SharesResult": "certify.shares.results",
}
"""Names that load on first use, so that `certify check` never waits for NumPy."""

__all__ = [
    "AllocationResult",
    "AuditResult",
    "CheckResult",
    "InputError",
    "InternalError",
    "Offence",
    "ShareBounds",
    "SharesResult",
    "Standing",
    "Violation",
    "allocate",
    "audit",
    "check",
    "read",
    "shares",
]

# `shares` names a function and a subpackage. Python binds a subpackage here only at its first
# import, so that happens now, and the name is left to the function.
importlib.import_module("certify.shares")
del globals()["shares"]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'certify' has no attribute {name!r}")
    return getattr(importlib.import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return list(__all__)
