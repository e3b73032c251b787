"""Saving what `search` and `fuzz` found: the instance, and the allocation beside it."""

import itertools
import os
import shlex
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import cast

from certify.cli.common import notice
from certify.formats.allocations.export import allocation_csv, instance_csv
from certify.goals.goal import Goal
from certify.model.errors import InputError
from certify.model.exact import Number
from certify.model.files import write_atomically
from certify.model.instance import Bundles, make_instance


@dataclass(frozen=True)
class Saved:
    instance: str | None = None
    allocation: str | None = None

    def as_json(self) -> dict[str, str | None]:
        return {"file": self.instance, "allocation_file": self.allocation}

    def lines(self, goal: Goal, alpha: Fraction) -> list[str]:
        """An audit is offered only if it shows this failure."""
        if self.instance is None:
            return []
        if self.allocation is None:
            return [f"Saved as {self.instance}"]
        found = [f"Saved as {self.instance}, and the allocation as {self.allocation}"]
        if (options := goal.audit_options(alpha)) is not None:
            files = [
                f"./{name}" if name.startswith("-") else name for name in (self.instance, self.allocation)
            ]
            found.append(f"To see it again: {shlex.join(['certify', 'audit', *files, *options])}")
        return found


def save(
    rows: Sequence[Sequence[Number]], bundles: Bundles | None, output: Path | None, others: Sequence[Path]
) -> Saved:
    """To the file asked for, or else to a new one here. If that fails, the result is still printed."""
    saved, data = Saved(), instance_csv(cast(list[list[int]], rows))  # a fraction is written as one
    path = output or _unused(Path(f"counterexample-{len(rows)}x{len(rows[0])}"), others)
    try:
        write_atomically(path, data, others)
        saved = Saved(str(path))
        if bundles is not None and path.is_file() and not path.is_symlink():
            data = allocation_csv(make_instance(rows), bundles)
            beside = _unused(path.with_name(f"{path.stem}-allocation"), others, data)
            write_atomically(beside, data, others)
            saved = Saved(str(path), str(beside))
    except InputError as error:
        notice(f"warning: the {'allocation' if saved.instance else 'counterexample'} was not saved: {error}")
    return saved


def _unused(stem: Path, others: Sequence[Path], data: bytes | None = None) -> Path:
    """The first name that is free, or whose file already holds this `data`."""

    def free(path: Path) -> bool:
        if not os.path.lexists(path):
            return os.path.realpath(path) not in map(os.path.realpath, others)
        return data is not None and path.is_file() and os.access(path, os.R_OK) and path.read_bytes() == data

    return next(
        filter(free, (Path(f"{stem}{f'-{count}' * (count > 1)}.csv") for count in itertools.count(1)))
    )
