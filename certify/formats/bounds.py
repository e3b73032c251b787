"""Refusing input that is too large, before memory or time is spent on it.

The limits shared with the checker are in `certify.checker.limits`; the readers' own are here.
"""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction

from certify.checker import limits
from certify.formats.options import ReadOptions
from certify.formats.words import quoted
from certify.model.errors import InputError
from certify.model.exact import Number

EXPONENT = 1_000
LINES = 12_000_000
TEXT_CELLS = 40_000_000
"""Cells of a text table or values of a JSON file, names and empty cells included."""
NAME_BYTES = 20_000_000
"""In the names of all agents, and in those of all goods, as a certificate's JSON spells them."""
NAME_PUNCTUATION = 1_000_000
"""Commas, colons and opening brackets in those names; the checker counts them as JSON's own."""
WORKBOOK_BYTES = 256 << 20
"""After decompression; also the text in all cells, with each repeat counted."""
SHEET_CELLS = 5_000_000
"""In the rectangles that span each sheet's filled cells, all sheets together."""


class TooLarge(InputError):
    """The input is past a limit."""


def at_most(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise TooLarge(f"too many {what}: the limit is {limit:,}")


def whole_number(digits: str) -> int:
    """The number that `digits` spell; one that is too long for any count comes out above every limit."""
    return int(digits) if len(digits) < 19 else 10**18


def check_size(rows: int, columns: int, options: ReadOptions, spare: int = 0) -> None:
    """Refuse a table of this shape. `spare` rows and columns may still turn out to be totals."""
    agents, goods = (columns, rows) if options.transpose else (rows, columns)
    at_most(agents - spare, limits.AGENTS, "agents")
    at_most(goods - spare, limits.GOODS, "goods")
    at_most(max(agents - spare, 0) * max(goods - spare, 0), limits.CELLS, "values (agents times goods)")


def check_digits(agents: Sequence[str], rows: Iterable[Sequence[Number]], digits: int) -> None:
    """Refuse values that grow too long, in their agent's units or written out in a certificate.

    The count starts at `digits`.
    """
    for agent, row in zip(agents, rows, strict=True):
        common = 1
        denominators = [value.denominator for value in row]
        for denominator in denominators:
            if common % denominator:
                common = math.lcm(common, denominator)
            if common >= limits.VALUE_BOUND:
                raise InputError(
                    f"agent {quoted(agent)}: the common denominator of their values has too many digits: "
                    f"the limit is {limits.VALUE_DIGITS:,}"
                )
        numerators = [abs(value.numerator) for value in row]
        in_units = max(max(row, default=0), -min(row, default=0)) / Fraction(
            math.gcd(*numerators) or 1, common
        )
        written = len(str(max(numerators, default=0))) + len(str(max(denominators, default=1)))
        digits += len(row) * max(len(str(in_units)), len(str(common)), written)
        at_most(digits, limits.TABLE_DIGITS, "digits in the table of values")
