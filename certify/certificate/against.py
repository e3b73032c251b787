"""`check --against`: which certificates pass for a file, and what to tell of those that do not."""

import contextlib
import os
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from certify.certificate.compare import first_breach, require_same, require_same_values
from certify.certificate.mending import REMEDIES
from certify.certificate.options import Options, divisible, stated, typed
from certify.checker import Checked, CheckError, Rejected
from certify.checker.rules import Rules
from certify.formats.load import load_instance
from certify.formats.options import Notice, ReadOptions, ignore
from certify.model.cautions import Caution
from certify.model.errors import InputError
from certify.model.instance import Instance

_READING_ONLY = frozenset(
    ("scores", "transpose", "sheet", "layout", "names", "totals", "decimal", "delimiter", "encoding")
) | {"ignore", "keep", "between", "divisible", "cells", "also"}
"""The options that state no rule. Any other is taken to state one, which errs towards rejection."""
_UNCOVERED = Caution(
    "uncovered-rules",
    "The given values come with rules that this certificate does not cover. Its allocation obeys them, "
    "but its shares ignore them.",
)


@dataclass(frozen=True)
class Against:
    """The user's `instance`, and how it was read."""

    instance: Instance
    source: Any
    options: ReadOptions

    @classmethod
    def read(cls, source: Any, options: ReadOptions, notice: Notice) -> "Against":
        return cls(load_instance(source, options, notice), source, options)

    def confirm(self, checked: Checked, version: int, alpha: Fraction | None) -> tuple[Caution, ...]:
        """The same values and rules, or raise Mismatch. Returns what the reader should know besides."""
        own = self.instance
        try:
            if own.rules and (own.rules.all_count or own.rules.entitlements or own.rules.quotas):
                require_same(checked, own)  # no earlier version may leave these uncovered
            elif version == 1 and own.rules is not None:
                self._require_compatible(checked, own.rules, alpha)
                return (_UNCOVERED, *own.cautions)
            elif version == 1:  # it does not say which goods are pieces
                require_same_values(checked.instance, own)
            else:
                require_same(checked, own)
        except Rejected as difference:
            raise Mismatch(f"{difference}{self._advice(checked, difference)}") from None
        return own.cautions

    def _again(self, change: Options) -> "Against":
        """The source, read with other options. InputError if that fails, or if it can be read only once."""
        if isinstance(self.source, str | os.PathLike) and not os.path.isfile(self.source):
            raise InputError("not a regular file")
        return Against.read(self.source, replace(self.options, **change), ignore)

    def _advice(self, checked: Checked, difference: Rejected) -> str:
        """The options that mend a difference. They are tried, so that the advice is true."""
        reading, changes = self, dict[str, Any]()
        for remedy in REMEDIES:
            if change := remedy(checked, reading.instance, stated(reading.options)):
                with contextlib.suppress(InputError):
                    reading, changes = reading._again(change), {**changes, **change}
        try:
            require_same(checked, reading.instance)
        except Rejected as rest:
            if "divisible" in changes:  # the names of pieces would hide what else differs
                return f". Even if the file is read {_in_words(changes)}, this differs: {rest}"
            if checked.pieces and not self.instance.pieces:
                return f". The certificate was made {_in_words({'divisible': divisible(checked)})}"
            if difference.step == "instance" or difference.step.startswith("value of"):
                return ". If the file is the right one, it may need options for reading, such as --scores"
            return ". Rules come from the file, or from options such as --copies, --load, --quota and --rules"
        return f". It matches if the file is read {_in_words(changes)}; do that only if it is what was agreed"

    def _require_compatible(self, checked: Checked, rules: Rules, alpha: Fraction | None) -> None:
        """Version 1 is older than rules. It passes against a file that has some, if it misleads nobody.

        A line such as `Seats` was then read as values, so that reading serves too. An instance that is
        already read does not tell where its rules came from.
        """
        try:
            require_same_values(checked.instance, self.instance)
        except Rejected as difference:
            try:
                require_same_values(checked.instance, self._again({"no_rules": True}).instance)
            except (Rejected, InputError):
                raise difference from None
        if isinstance(self.source, Instance) or not _READING_ONLY.issuperset(self.options.given()):
            raise Mismatch(
                "the certificate has no rules, so it does not cover those that were given. To check it "
                "without any, leave out the options for rules, and give --no-rules"
            )
        if breach := first_breach(checked, self.instance, rules):
            cause = f"its allocation breaks those of the file ({breach})"
        elif alpha is not None:
            cause = f"it does not prove {alpha} of the shares under those of the file"
        else:
            return
        raise Mismatch(f"the certificate has no rules, and {cause}. --no-rules checks it without them")


class Mismatch(CheckError):
    """The certificate is true, but is not about what the user has."""

    exit_code = 1


def _in_words(changes: Options) -> str:
    added = " ".join(typed(changes))
    dropped = [f"--{name}" for name, value in changes.items() if value is None]
    return " and ".join([*[f"with {added}"] * bool(added), *(f"without {flag}" for flag in dropped)])
