"""Fair division of indivisible goods that comes with proof. docs/api.md describes these names."""

import importlib
from typing import TYPE_CHECKING, Any

from certify.errors import InputError, InternalError

if TYPE_CHECKING:
    from certify.api import allocate, check, read
    from certify.results import AllocationResult, CheckResult, Standing

_HOMES = {
    "allocate": "certify.api",
    "check": "certify.api",
    "read": "certify.api",
    "AllocationResult": "certify.results",
    "CheckResult": "certify.results",
    "Standing": "certify.results",
}
"""Names that load on first use, so that `certify check` never waits for NumPy."""

__all__ = [
    "AllocationResult",
    "CheckResult",
    "InputError",
    "InternalError",
    "Standing",
    "allocate",
    "check",
    "read",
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
