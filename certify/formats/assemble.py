"""The last step of every reader: names and limits are checked, and the values become an instance."""

import json
import re
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from certify.checker import limits
from certify.formats.bounds import (
    NAME_BYTES,
    NAME_PUNCTUATION,
    at_most,
    check_digits,
    check_size,
    whole_number,
)
from certify.formats.cells.numerals import rough
from certify.formats.cells.python_cells import is_collection, items_of, label_of
from certify.formats.cells.values import INT64_BOUND, Frame, Values
from certify.formats.doubts import Answer, Doubt, question
from certify.formats.options import ReadOptions
from certify.formats.reading import Reading
from certify.formats.rule_lines import AMOUNTS
from certify.formats.rules.keys import read_amounts
from certify.formats.words import brief, listed, quoted
from certify.model.cautions import Caution
from certify.model.errors import InputError
from certify.model.instance import Instance, make_instance

_SURROGATE = re.compile("[\ud800-\udfff]")
_CLAIM = re.compile(r"(?P<name>.+?)(?P<part>[ :=(\uff1a]+(?P<number>[0-9][0-9./]*) ?[%\uff05]?\)?)")
"""A name with a number that may be an entitlement, as in Wife:60 and Wife (60%)."""
_INT64_DIGITS = 19
_DEBT = 1_000
"""A value this far below 0 is more likely a debt than a refusal."""
_NEGATIVE = {
    "zero": "counts them as 0",
    "forbid": "forbids those pairs",
    "shift": "raises each agent's values until the least is 0",
}
_RULE_OPTIONS = frozenset(("copies", "load", "forbid", "divisible", "rules", "conflicts", "loads"))
_RULE_OPTIONS |= {"entitlement", "quota", "budget", "received"}


def assemble(values: Values, reading: Reading) -> Instance:
    """The rows of `values` are the agents."""
    options = reading.options
    if options.scores is not None and not values.scored:
        reading.notice("--scores is not used: there are no ranks, categories or words that it names")
    values = _without_negatives(values, reading)
    if options.between is not None:
        values = _shared(values, reading)
    frame, (count, size) = values.frame, values.matrix.shape
    check_size(count, size, ReadOptions())
    if not count:
        raise InputError("there are no agents")
    agents = _names("agent", count, frame.rows, lambda row: frame.locate(row, -1))
    goods = _names("good", size, frame.columns, lambda column: frame.locate(-1, column))
    rules, pieces = None, _still_whole({} if options.payments else values.pieces, goods)
    ruled = options.all_count or _RULE_OPTIONS.intersection(options.given())
    if ruled or values.rules or values.forbidden is not None:
        from certify.formats.rules.applying import apply_rules

        values, rules, cut = apply_rules(replace(values, frame=Frame(agents, goods)), reading)
        goods, pieces = (
            _names("good", values.matrix.shape[1], values.frame.columns, lambda _: ""),
            pieces | cut,
        )
    cautions = tuple(Caution("doubtful-input", doubt.text) for doubt in dict.fromkeys(reading.doubts))
    return replace(_in_units(values, agents, goods), rules=rules, pieces=pieces, cautions=cautions)


def _still_whole(pieces: Mapping[str, int], goods: Sequence[Hashable]) -> dict[str, int]:
    """The goods that came already cut, unless --ignore took some of their pieces."""
    known = set(goods if pieces else ())
    return {name: k for name, k in pieces.items() if known >= {f"{name}#{at + 1}" for at in range(k)}}


def _in_units(values: Values, agents: Sequence[Hashable], goods: Sequence[Hashable]) -> Instance:
    matrix = values.matrix
    longest = _INT64_DIGITS + len(str(values.scale))
    if matrix.dtype == object or matrix.size * longest > limits.TABLE_DIGITS:
        spent = matrix.size * (len(str(values.scale)) - 1)
        check_digits([str(agent) for agent in agents], (row.tolist() for row in matrix), spent)
    instance = make_instance(np.ascontiguousarray(matrix), agents, goods)
    if values.scale == 1:
        return instance
    units = (
        unit / values.scale if row.any() else unit
        for unit, row in zip(instance.units, instance.values, strict=True)
    )
    return replace(instance, units=tuple(units))


def _without_negatives(values: Values, reading: Reading) -> Values:
    """What --negative says. Else they are debts with payments, costs if none is above 0, or a question."""
    matrix, options, way = values.matrix, reading.options, reading.options.negative
    if not matrix.size or matrix.min() >= 0 or (way is None and options.payments and not options.chores):
        return values
    negative, mixed = matrix < 0, bool(matrix.max() > 0)
    if way is None and options.chores and not mixed:
        reading.notice("no value is above 0, so each is read as a cost without its minus sign")
        return replace(values, matrix=-matrix)
    if way is None:
        row, column = divmod(int(negative.argmax()), matrix.shape[1])
        value, more = (
            Fraction(matrix[row, column : column + 1].tolist()[0]) / values.scale,
            negative.sum() - 1,
        )
        cause = (
            f"{values.frame.describe(row, column, ReadOptions())}: {quoted(brief(value))} is negative"
            f"{f', as are {more:,} more' * bool(more)}, but "
            f"a {'cost is' if options.chores else 'good is worth'} 0 or more"
            f"{', and goods and chores cannot be mixed' * mixed}"
        )
        ways = [Answer("negative", *pair) for pair in _NEGATIVE.items()]
        if values.scale == 1 and matrix.dtype != object:  # a bid below 0 is a refusal; a score is just low
            ways[:2] = ways[1::-1]
        debts = Answer("payments", True, "reads them as debts, in a settlement in money")
        if not mixed:
            ways.insert(0, Answer("chores", True, "reads them as costs"))
        elif not options.chores:
            ways.insert(0 if matrix.min() < -_DEBT * values.scale else len(ways), debts)
        reading.questions.append(Doubt(cause, tuple(ways), advisable=not options.chores))
    else:
        reading.notice(
            f"{int(negative.sum()):,} of the values are negative; --negative {way} {_NEGATIVE[way]}"
        )
    if way == "forbid":
        values = replace(
            values, forbidden=negative if values.forbidden is None else negative | values.forbidden
        )
    if way != "shift":
        return replace(values, matrix=np.maximum(matrix, 0))
    matrix = matrix if abs(matrix).max() < INT64_BOUND // 2 else matrix.astype(object)
    raised = matrix - np.minimum(matrix.min(axis=1, keepdims=True), 0)
    return replace(
        values, matrix=raised if values.forbidden is None else np.where(values.forbidden, matrix, raised)
    )


def _shared(values: Values, reading: Reading) -> Values:
    """One list of prices as the values of each of these agents."""
    between = reading.options.between
    given: Any = [name.strip() for name in between.split(",")] if isinstance(between, str) else between
    names = list(map(label_of, items_of(given, limits.AGENTS, "agents"))) if is_collection(given) else [given]
    if len(names) == 1 and re.fullmatch("[0-9]+", str(names[0])):
        at_most(whole_number(str(names[0])), limits.AGENTS, "agents")
        names = list(_numbered("agent", int(str(names[0]))))
    claims = dict(between) if isinstance(between, Mapping) else _claims(names, reading)
    names = list(map(label_of, claims)) or names
    if len(values.matrix) > 1 and values.matrix.shape[1] == 1:
        values = values.turned()
    if len(values.matrix) != 1:
        lists = f": {listed(map(str, values.frame.rows))}; --ignore the others" if values.frame.rows else ""
        raise InputError(f"--between needs one list of prices, but there are {len(values.matrix):,}{lists}")
    for line in (line for line in reading.lines.values() if line.role in AMOUNTS and line.about):
        cause = f"{quoted(line.handle)} says nothing of whom --between names: give --{line.role} NAME=NUMBER"
        ways = (
            Answer("ignore", line.handle, "goes on without it"),
            Answer("keep", line.handle, "if it is a good"),
        )
        raise question(cause, *ways)
    check_size(len(names), values.matrix.shape[1], ReadOptions())
    _names("agent", len(names), names, lambda at: f"--between, name {at + 1}")
    values = values.only([0] * len(names), range(values.matrix.shape[1]))
    rules = (*values.rules, *read_amounts("entitlement", "--between", claims))
    return replace(values, frame=replace(values.frame, rows=names), rules=rules)


def _claims(names: Sequence[Hashable], reading: Reading) -> dict[str, str | None]:
    """The entitlements in names such as Wife:60. If only their sum shows that they are such, it is asked."""
    found = [_CLAIM.fullmatch(str(name)[:200]) or str(name) for name in names]
    claims = dict(
        (one, None) if isinstance(one, str) else (one["name"], one["number"] + "%" * ("%" in one["part"]))
        for one in found
    )
    if len(claims) < len(names) or set(reading.options.kept).intersection(names):
        return {}
    if any(re.search("[:=%/\uff1a\uff05]", one["part"]) for one in found if not isinstance(one, str)):
        reading.notice(
            f"the numbers in --between are read as entitlements (else --keep {quoted(str(names[0]))})"
        )
        return claims
    if all(claims.values()) and sum(rough(number or "") for number in claims.values()) in (1, 100):
        unequal = Answer("between", ",".join(f"{name}:{part}" for name, part in claims.items()), "says so")
        keep = Answer("keep", str(names[0]), "if these are the names")
        reading.questions.append(Doubt("the numbers in --between may be entitlements", (unequal, keep)))
    return {}


def _numbered(kind: str, count: int) -> list[str]:
    return [f"{kind[0]}{number}" for number in range(1, count + 1)]


def _names(
    kind: str, count: int, labels: Sequence[Hashable] | None, locate: Callable[[int], str]
) -> Sequence[Hashable]:
    """Labels that are distinct both as they are and as text; a1.. or g1.. if there are none."""
    if labels is None:
        return _numbered(kind, count)

    def refusal(at: int, cause: str) -> InputError:
        return InputError(f"{locate(at) or f'{kind} {at + 1}'}: {cause}")

    by_text: dict[str, int] = {}
    by_label: dict[Hashable, int] = {}
    for at, label in enumerate(labels):
        name = str(label)
        if not name:
            raise refusal(at, f"the {kind} has no name")
        if len(name) > limits.NAME_LENGTH:
            raise refusal(
                at, f"the name {quoted(name)} is too long: the limit is {limits.NAME_LENGTH:,} characters"
            )
        if _SURROGATE.search(name):
            raise refusal(at, f"the name {quoted(name)} is not valid Unicode")
        first = min(by_text.setdefault(name, at), by_label.setdefault(label, at))
        if first != at:
            other = labels[first]
            alike = "" if type(other) is type(label) else f" ({other!r} and {label!r} count as one name)"
            earlier = locate(first) or f"{kind} {first + 1}"
            raise refusal(at, f"the {kind} {quoted(name)} is repeated{alike}; the first is at {earlier}")
    every = "".join(by_text)
    at_most(len(json.dumps(every[: NAME_BYTES + 1])) - 2, NAME_BYTES, f"bytes in the names of all {kind}s")
    at_most(
        sum(map(every.count, ",:[{")), NAME_PUNCTUATION, f"commas, colons and brackets in the {kind}s' names"
    )
    return labels
