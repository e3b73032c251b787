"""One good as several: cut into equal pieces, or repeated at its full value."""

import math
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate, pairwise

import numpy as np

from certify.checker import limits
from certify.formats.bounds import check_size
from certify.formats.cells.values import INT64_BOUND, Values
from certify.formats.options import Notice, ReadOptions
from certify.formats.words import quoted
from certify.model.errors import InputError

DEFAULT_PIECES = 100


def multiply(
    values: Values, pieces: Mapping[int, int], quantities: Mapping[int, int], notice: Notice
) -> tuple[Values, list[range]]:
    """The values with GOOD#1, GOOD#2, ... in place of these goods, and what became of each good."""
    labels = values.frame.columns or ()
    repeated = {good: count for good, count in quantities.items() if count != 1}
    for good, count in pieces.items():
        name = quoted(str(labels[good]))
        if not 1 <= count <= limits.PIECES:
            raise InputError(f"{name} cannot be cut into {count:,} pieces, only into 1 to {limits.PIECES:,}")
        if good in repeated:
            raise InputError(f"{name} has a quantity, so it cannot also be divisible")
    counts = [pieces.get(good, repeated.get(good, 1)) for good in range(len(labels))]
    parts = [range(start, end) for start, end in pairwise(accumulate(counts, initial=0))]
    if not (pieces or repeated):
        return values, parts
    check_size(len(values.matrix), sum(counts), ReadOptions())
    if repeated:
        notice(
            "quantities become copies: a good g1 with quantity 2 is the goods g1#1 and g1#2, "
            "each at the full value, and with 0 none"
        )
    names = [
        f"{label}#{number}" if good in pieces or good in repeated else label
        for good, label in enumerate(labels)
        for number in range(1, counts[good] + 1)
    ]
    taken = set(map(str, labels))
    for good, label in enumerate(labels):
        split = good in pieces or good in repeated
        if split and (twice := taken.intersection(map(str, names[parts[good].start : parts[good].stop]))):
            raise InputError(f"{quoted(str(label))} cannot be split: there is a good {quoted(min(twice))}")
    values = _divided(values, [pieces.get(good, 1) for good in range(len(labels))]) if pieces else values
    matrix = np.repeat(values.matrix, np.array(counts, dtype=np.intp), axis=1)
    return replace(values, frame=replace(values.frame, columns=names), matrix=matrix), parts


def _divided(values: Values, divisors: list[int]) -> Values:
    """Each column divided exactly."""
    common = math.lcm(*set(divisors))
    if values.matrix.dtype != object and int(values.matrix.max(initial=1)) * common < INT64_BOUND:
        factors = np.array([common // divisor for divisor in divisors], dtype=np.int64)
        return replace(values, matrix=values.matrix * factors, scale=values.scale * common)
    exact = np.array([Fraction(1, values.scale * divisor) for divisor in divisors], dtype=object)
    return replace(values, matrix=values.matrix.astype(object) * exact, scale=1)
