"""What `allocate` and `audit` have in common: the files that they write, and their output."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from certify.certificate.options import Options, check_command, stated
from certify.cli.common import cautions_json, payments_json, print_blocks
from certify.formats.options import ReadOptions
from certify.model.errors import InputError
from certify.model.exact import encode, encode_optional
from certify.model.files import write_atomically

if TYPE_CHECKING:
    from certify.api.results.common import Certified
    from certify.certificate.write import Sealed
    from certify.model.properties import Offence

CertificateFile = Annotated[
    Path | None,
    typer.Option("-o", "--output", metavar="CERT", help="Write the certificate (.json or .json.gz)."),
]
PageFile = Annotated[
    Path | None, typer.Option("--html", metavar="FILE", help="Write the result as one self-contained page.")
]

_NOT_JSON = {
    **dict.fromkeys(
        [".csv", ".tsv", ".xlsx", ".xls", ".ods"], "allocate --csv FILE writes the allocation as a table"
    ),
    **dict.fromkeys([".html", ".htm", ".pdf"], "--html FILE writes a page"),
}


@dataclass(frozen=True)
class Outputs:
    certificate: Path | None
    page: Path | None
    values: Path
    reading: ReadOptions
    """With `values`, how the instance was read. The page repeats it in the command for `check`."""

    def __post_init__(self) -> None:
        if self.certificate is not None and (advice := _NOT_JSON.get(self.certificate.suffix.lower())):
            raise InputError(f"{self.certificate}: -o writes the certificate, which is JSON; {advice}")

    @property
    def source(self) -> tuple[object, Options]:
        return "FILE" if str(self.values) == "-" else self.values, stated(self.reading)

    def write(self, result: "Certified", sealed: "Sealed") -> None:
        from certify.certificate.write import save

        if self.certificate is not None:
            save(self.certificate, sealed.data)
        if self.page is not None:
            from certify.api.explaining import page_of

            command = check_command(self.certificate or "CERT", *self.source)
            write_atomically(self.page, page_of(replace(result, _source=self.source), command))

    def print_text(self, result: "Certified", afterwards: Sequence[str] = ()) -> None:
        saved = f", which is in {self.certificate}." if self.certificate else "; -o FILE saves it."
        page = [f"The page is in {self.page}."] if self.page else []
        blocks = replace(result, _source=self.source)._blocks()
        print_blocks([*blocks, "", f"The checker accepted the certificate{saved}", *page, *afterwards])


def result_json(result: "Certified") -> dict[str, Any]:
    from certify.report.vocabulary import entitlements

    parts = dict(zip(result.agents, entitlements(result._checked.rules), strict=False))
    return {
        "alpha": encode(result.alpha),
        "ratio": encode_optional(result.ratio),
        "agents": {
            str(name): {"value": encode(one.value), "lower": encode(one.lower), "upper": encode(one.upper)}
            | ({"entitlement": encode(parts[name])} if parts else {})
            for name, one in result.agents.items()
        },
        "payments": payments_json(result.payments),
        "properties": result.properties,
        "offences": {key: _offence_json(offence) for key, offence in result.offences.items()},
        "unallocated": [*map(str, result.unallocated)],
        "cautions": cautions_json(result.cautions),
    }


def _offence_json(offence: "Offence") -> dict[str, Any]:
    names = {"agent": offence.agent, "envies": offence.envies, "without": offence.without}
    numbers = {"value": encode(offence.value), "needed": encode(offence.needed)}
    return {key: None if name is None else str(name) for key, name in names.items()} | numbers
