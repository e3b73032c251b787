"""`allocate`, `check` and `read` for Python callers."""

import warnings
from typing import Any

from certify.api.allocating import allocate_instance, keeping_to, make_request
from certify.api.handed import compared
from certify.api.results.allocation import AllocationResult
from certify.api.results.check import CheckResult, check_result
from certify.certificate.against import Against
from certify.certificate.examine import Allowance, examine
from certify.certificate.options import needs_values
from certify.formats.load import load_instance
from certify.formats.options import ReadOptions
from certify.model.errors import InputError
from certify.model.exact import NumberLike, positive_option
from certify.model.instance import Instance
from certify.model.text import printable


def warn(message: str) -> None:
    """How a notice reaches a Python caller."""
    warnings.warn(printable(message), stacklevel=2)


def read(source: Any, **options: Any) -> Instance:
    """Read an instance with the command line's reading options and rules, such as `scores` or `copies`.

    The other functions take what this returns. Its attributes are not public.
    """
    return load_instance(source, ReadOptions(**options), warn)


def allocate(
    instance: Any,
    alpha: NumberLike | None = None,
    *,
    improve: bool = True,
    algorithm: str = "10/13",
    epsilon: NumberLike | None = None,
    time_limit: float | None = None,
    objective: str | None = None,
    previous: Any = None,
    **options: Any,
) -> AllocationResult:
    """Divide the goods, certify the result and check the certificate.

    `instance` is `{agent: {good: value}}`, rows, an array, a data frame or a path. `alpha` defaults to
    what the `algorithm`, "10/13" or "7/9", guarantees. With `improve`, its result is then made as fair as
    a fixed effort, or `time_limit` seconds, allows. With `epsilon`, nothing takes exponential time, and the
    aim is alpha - epsilon. `objective` is "ratio", "nash" or "total"; by default the first, unless it leaves
    envy or empty hands that the second avoids. With a `previous` allocation, as little changes as alpha and
    the rules allow. `options` are those of `read`, rules included; with `payments=True`, the result is a
    settlement in money. Raises InputError on bad input, and TimeoutError if it stays undecided whether the
    rules can be met.

    >>> allocate({"x": {"p": 3, "q": 1}, "y": {"p": 1, "q": 3}}).allocation
    {'x': ['p'], 'y': ['q']}
    """
    request = make_request(alpha, algorithm, time_limit, improve, epsilon, objective)
    loaded = read(instance, **options)
    request = keeping_to(previous, request, loaded, ReadOptions(**options), warn)
    return allocate_instance(loaded, request, warn)[0]


def check(
    certificate: Any,
    alpha: NumberLike | None = None,
    *,
    against: Any = None,
    allocation: Any = None,
    work: NumberLike | None = None,
    **options: Any,
) -> CheckResult:
    """Check a certificate, given as an object, a path, or a result that holds one.

    With `alpha`, it must guarantee that much. With `against`, it must be about that instance, and with
    `allocation`, about that allocation. `work` is the number of steps that the checker may take. A wrong
    certificate gives a false result; only input that cannot be read raises InputError.
    """
    wanted, reading = None if alpha is None else positive_option("alpha", alpha), ReadOptions(**options)
    if against is None and needs_values(reading, allocation is not None):
        raise InputError("the options for reading the input need `against`")
    own = None if against is None else Against.read(against, reading, warn)
    proofs = against is None and allocation is None and work is None
    examined = examine(getattr(certificate, "certificate", certificate), wanted, own, Allowance(work), proofs)
    return check_result(examined if allocation is None else compared(examined, allocation, reading, warn))
