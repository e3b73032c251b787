"""From a certificate to checked bytes, and to a file."""

import gzip
import json
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

from certify import checker
from certify.model.errors import InputError, InternalError
from certify.model.files import write_atomically

_MANY_VALUES = 20_000


class Sealed(NamedTuple):
    """A certificate, what the checker found it to prove, and its bytes."""

    certificate: dict[str, Any]
    checked: checker.Checked
    data: bytes


def seal(certificate: dict[str, Any]) -> Sealed:
    """Have the default checker accept a certificate, within all its limits.

    The checker accepts only objects, arrays, strings, integers and null, which JSON keeps unchanged, so
    checking the object is checking the bytes. A claim about envy is left out if the checker cannot afford it.
    """
    try:
        checked = checker.check_certificate(certificate)
        data = serialise(certificate, large=sum(map(len, checked.instance.rows)) > _MANY_VALUES)
        checker.loading.measure([data])
    except checker.Unreadable as error:
        raise InputError(f"the certificate would be past a limit: {error}") from None
    except checker.CheckError as error:
        if isinstance(error, checker.Undecided) and "properties" in certificate:
            return seal({key: part for key, part in certificate.items() if key != "properties"})
        raise InternalError(f"the checker does not accept the certificate just made: {error}") from None
    return Sealed(certificate, checked, data)


def serialise(certificate: dict[str, Any], *, large: bool = False) -> bytes:
    """Compact ASCII JSON, with a line for each top-level key."""
    encode = _quickly if large else _plainly
    return b"{%b}\n" % b",\n".join(
        b"%b:%b" % (encode(key), encode(part)) for key, part in certificate.items()
    )


def _plainly(part: object) -> bytes:
    return json.dumps(part, separators=(",", ":"), check_circular=False).encode()


def _quickly(part: object) -> bytes:
    """The same, in a tenth of the time."""
    import orjson  # loading it takes longer than writing a small certificate

    try:
        data = orjson.dumps(part)
    except orjson.JSONEncodeError:  # an integer past 64 bits
        return _plainly(part)
    if data.isascii() and b"\x7f" not in data:
        return data
    return re.sub("[^\x00-\x7e]+", lambda found: json.dumps(found[0])[1:-1], data.decode()).encode()


def save(path: Path, data: bytes, inputs: Iterable[Path] = ()) -> None:
    """Write sealed bytes, compressed if the name ends in .gz."""
    if path.suffix.lower() == ".gz":
        data = gzip.compress(data, compresslevel=1, mtime=0)
    write_atomically(path, data, inputs)
