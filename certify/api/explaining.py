"""`explain` for Python callers, and the page of a result that was just checked."""

import os
from collections.abc import Hashable, Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from certify.api.results.common import Certified
from certify.api.results.explanation import ExplainResult
from certify.certificate.examine import Examined, examine
from certify.report import explanation


def explain(certificate: Any, agents: Iterable[Hashable] = ()) -> ExplainResult:
    """Check a certificate, given as an object, a path or a result that holds one, and tell it in words.

    With `agents`, only they are covered, and nothing about them is cut. Raises InputError only if the
    certificate cannot be read, or has no such agent.
    """
    names = [agents] if isinstance(agents, str) else [*map(str, agents)]
    if isinstance(certificate, Certified):  # its certificate is a plain object, which may have been edited
        return _of_result(certificate, examine(certificate.certificate), names)
    examined = examine(certificate)
    told = explanation.explain(examined, names)
    inputs = (Path(certificate),) if isinstance(certificate, str | os.PathLike) else ()
    return ExplainResult(examined.checked is not None, told.verdict.cautions, told, inputs)


def page_of(result: Certified, command: str | None = None) -> bytes:
    return _of_result(result, Examined(result.certificate, result._checked), [], command).html.encode()


def _of_result(
    result: Certified, examined: Examined, agents: list[str], command: str | None = None
) -> ExplainResult:
    cautioned = replace(examined, cautions=tuple(result.cautions))
    told = explanation.explain(cautioned, agents, result.alpha, result._reported(), command, result._source)
    return ExplainResult(examined.checked is not None, told.verdict.cautions, told)
