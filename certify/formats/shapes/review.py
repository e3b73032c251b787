"""A last look at values that people wrote down, whatever their layout: each line's numbers are judged."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import chain

import numpy as np

from certify.formats import words
from certify.formats.cells.numerals import rough
from certify.formats.cells.values import Values, subject
from certify.formats.doubts import Answer, Doubt, question
from certify.formats.headings import hint
from certify.formats.reading import Reading, label_of
from certify.formats.roles import KINDS, RULES, Kind, Sign
from certify.formats.rule_lines import read_line
from certify.formats.shapes.numbers import Lines, are_places, name_signs, number_signs
from certify.formats.shapes.orientation import doubt_reversal, has_unknown_corner
from certify.formats.shapes.summaries import named_totals, summary_signs
from certify.formats.words import quoted, terms
from certify.model.errors import InputError

_BETWEEN = Answer("between", "A,B,C", "names those who share it")
_LISTS = Answer("layout", "choices", "reads 4,2 as the goods 4 and 2")
_KNOWN = words.AGENT | words.GOOD | words.VALUE | {"team"}
_SAMPLE = 300_000
"""About so many values show a table's shape, however large it is."""
_NAMES = 50
"""So many names show whether they are those of chores."""
_LARGEST = 1e150
"""Beyond this, floats could overflow, and only names are judged."""


def without_ignored(values: Values, reading: Reading) -> Values:
    """Leave out the agents and goods that the user names, unless the table's reader has done so."""
    if not reading.options.roles:
        return values
    count, size = values.matrix.shape
    values = replace(values, frame=values.frame.named(count, size, reading.options))
    reading.meet([*(values.frame.rows or ()), *(values.frame.columns or ())])
    for kind, length in zip(KINDS, (count, size), strict=True):
        lines = [values.frame.line(kind, at, reading.options) for at in range(length)]
        roles = {at: reading.judge(line, ()) for at, line in enumerate(lines) if reading.given(line)}
        for at in (at for at, role in roles.items() if role not in ("value", "ignore")):
            raise InputError(
                f"--role: {quoted(lines[at].name)} is an agent or a good here, and can only be ignored"
            )
        values = values.without(kind, {at for at, role in roles.items() if role == "ignore"})
    return values


def reviewed(values: Values, reading: Reading, one_list: bool) -> Values:
    """With `one_list`, the caller has a use for one list of numbers that belongs to nobody."""
    _question_chores(values, reading)
    if not values.matrix.size:
        return values
    if reading.options.totals != "keep":
        values = _without_summaries(values, reading)
    options, frame = reading.options, values.frame
    shared, priced = one_list or options.between is not None, _is_price(frame.columns)
    bare = priced or frame.rows is None or frame.columns is None
    if values.matrix.shape[1] == 1 < len(values.matrix) and options.transpose is None:
        cause = f"the one column is read as one good for {len(values.matrix):,} agents, but may be prices"
        lists = [_LISTS] * (values.scale in (2, 5, 10) and not bare and options.layout is None)
        if shared and bare:
            reading.turn()
            return values
        if bare or lists or (has_unknown_corner(frame) and not values.scored and not shared):
            reading.doubt(cause + " or lists" * bool(lists), *lists, _BETWEEN)
            return values
    agents = frame.columns if options.transpose else frame.rows
    if agents and _is_price(agents) and not shared:
        cause = f"{quoted(str(agents[0]))} is no agent, but a list of prices"
        if options.transpose != reading.stated.transpose:
            raise question(cause, _BETWEEN)
        reading.doubt(cause, _BETWEEN)
    _doubt_ranks(values, reading)
    for kind in KINDS:
        lines = _lines(values, kind, reading)
        signs = chain(
            name_signs(lines, bool(options.chores)),
            () if values.scored else number_signs(lines, options),
            _gaps(lines, kind, reading),
        )
        values = _judged(values, kind, dict(reversed(list(signs))), reading)
    doubt_reversal(values, reading)
    if not reading.has("choice"):
        _tell_assumptions(values, reading)
    return values


def _gaps(lines: Lines, kind: Kind, reading: Reading) -> Iterator[tuple[int, Sign]]:
    """The first or last line, if a rule across the table has a count for all but those."""
    for rule in reading.lines.values():
        if rule.kind != kind and rule.role in ("copies", "load") and len(rule.cells) == len(lines.names) > 3:
            for at in (0, len(lines.names) - 1) if all(cell for _, cell in rule.cells[1:-1]) else ():
                if not rule.cells[at][1] and not lines.is_plainly_one(at):
                    yield at, Sign("ignore", f"has no cell in {label_of(rule)}, unlike the others")


def _is_price(names: object) -> bool:
    return isinstance(names, list | tuple) and len(names) == 1 and hint(str(names[0]), "good") == "price"


def _lines(values: Values, kind: Kind, reading: Reading) -> Lines:
    names, matrix = values.frame.names(kind), values.matrix if kind == "row" else values.matrix.T
    sample = matrix[:, : max(_SAMPLE // len(matrix), 8)]
    if sample.dtype == object and not -_LARGEST < sample.min() <= sample.max() < _LARGEST:
        sample = np.zeros(sample.shape)
    table, about = sample.astype(np.float64), subject(kind, reading.options)
    return Lines(list(map(str, names or ())), table, float(values.scale), about, sample.shape == matrix.shape)


def _judged(values: Values, kind: Kind, signs: dict[int, Sign], reading: Reading) -> Values:
    """`values` without the lines that these signs give another role."""
    gone, across, options = set(), KINDS[kind == "row"], reading.options
    for at, sign in sorted(signs.items()):
        line = values.frame.line(kind, at, options)
        if (role := reading.judge(line, [sign])) != "value":
            gone.add(at)
        if role in RULES:
            own = enumerate((values.matrix[at] if kind == "row" else values.matrix[:, at]).tolist())
            cells = [
                (values.frame.line(across, other, options).name, str(Fraction(number, values.scale)).encode())
                for other, number in own
            ]
            stated = read_line(reading.with_cells(replace(line, cells=cells)), (), None)
            values = replace(values, rules=(*values.rules, *stated))
    return values.without(kind, gone)


def _without_summaries(values: Values, reading: Reading) -> Values:
    """Each side is judged without the other's totals, where a grand total may be missing."""
    frame, options = values.frame, reading.options
    named = {kind: named_totals(list(map(str, frame.names(kind) or ()))) for kind in KINDS}
    for kind in KINDS:
        named[kind] = [at for at in named[kind] if not reading.given(frame.line(kind, at, options))]
    for kind, across in (KINDS, KINDS[::-1]):
        part = values.without(across, named[across] if kind == "row" else ())
        lines = _lines(part, kind, reading)
        rules = np.zeros(lines.table.shape[1])
        for line in reading.lines.values() if named[kind] else ():
            if line.kind == kind and line.role in RULES:
                cells = dict(line.cells)
                names = (part.frame.names(across) or [""] * len(rules))[: len(rules)]
                rules += [rough(cells.get(str(name), "")) * lines.scale for name in names]
        signs = dict(summary_signs(lines, named[kind], rules, options.totals == "drop"))
        values = _judged(values, kind, signs, reading)
    return values


def _doubt_ranks(values: Values, reading: Reading) -> None:
    kind, across = KINDS[::-1] if reading.options.transpose else KINDS
    if values.scored or min(values.matrix.shape) < 2 or values.matrix.dtype == object:
        return
    table = (values.matrix if kind == "row" else values.matrix.T)[:32]
    rated = reading.role(values.frame.line(across, 0, reading.options))  # by the user, or by an export
    if values.scale == 1 and not rated and are_places(table):
        most = int(table.max())
        points = ",".join(map(str, range(most, 0, -1))) if most <= 50 else f"{most},{most - 1},...,1"
        reading.doubt(
            f"each {kind} holds the numbers 1, 2, 3, ... once each. They are read as values, so the "
            "highest is the best",
            Answer("scores", points, "reads them as ranks, with 1 the best"),
        )


def _question_chores(values: Values, reading: Reading) -> None:
    """A table whose headings speak of costs is asked about; one that may hold costs earns a caution."""
    frame, options = values.frame, reading.options
    if options.chores is not None:
        return
    answers = (Answer("chores", True, "reads the numbers as costs"), Answer("chores", False, "as values"))
    said = terms(frame.corner)
    burdens = words.CHORES | words.DEBTS | ({"cost", "effort"} if words.WORK.intersection(said) else set())
    for heading, vocabulary in ((frame.corner, burdens), (frame.title, words.CHORES)):
        if found := vocabulary.intersection(terms(heading)):
            if not words.named(options.kept, [*found, heading]):
                cause = f"the heading {quoted(heading)} speaks of chores or debts, of which less is better"
                reading.questions.append(Doubt(cause, answers))
            return
    sides = [list(map(str, frame.names(kind) or ()))[:_NAMES] for kind in KINDS]
    housework = any(3 * sum(map(bool, map(words.HOUSEWORK.search, own))) >= max(len(own), 4) for own in sides)
    if (
        housework
        or words.WORK.intersection(said)
        or words.COSTS.search(f"{frame.corner} {frame.title}"[:1000])
    ):
        reading.doubt(
            "these may be chores, but are read as goods, so a higher number means more wanted", *answers
        )


def _tell_assumptions(values: Values, reading: Reading) -> None:
    """Under an unknown first cell, say what no shape can show: costs and values may be the same numbers."""
    options, corner = reading.options, values.frame.corner
    rows = options.transpose is None and not reading.has("good")
    costly = options.chores is None and not (options.payments or values.scored)
    taken = ["each row is an agent (else --transpose, or --ignore ROW)"] * rows
    taken += ["a higher number is better (else --chores)"] * costly
    if taken and terms(corner) and _KNOWN.isdisjoint(terms(corner)) and not reading.literal:
        reading.notice(f"{quoted(corner)} is unknown, so it is assumed that {' and '.join(taken)}")
