"""What headings and numbers say about a whole table: which way round it is, and whether it holds ranks."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from certify.formats import words
from certify.formats.cells.numerals import Cell, rough, text_of
from certify.formats.cells.values import Frame, Values
from certify.formats.doubts import turning
from certify.formats.headings import LIMIT, hints, limited, mentions
from certify.formats.options import ReadOptions
from certify.formats.reading import Reading
from certify.formats.roles import KINDS, ROLES, RULES
from certify.formats.words import key, listed, quoted, terms
from certify.model.instance import Floats

_KINDS = words.GOOD | words.POSSESSIONS | words.CHORES | words.WORK
_QUALIFIERS = ("name", "description", "title", "id", "no", "number", "code", "list", "to", "divide", "of")
_NAME = re.compile(r"[^\W\d_]{2,}( [^\W\d_]{2,})?")
_RANK = re.compile(r"\brank(s|ed|ings?)?\b", re.IGNORECASE)
_SAMPLE = 50
"""So many names show what kind they all are."""
_WIDTH = 12
"""So many numbers show whether those of a row are alike."""


def heads_goods(corner: object) -> bool:
    """Whether the first cell of a table says that goods stand below it."""
    if key(corner) in words.AGENT:
        return False
    said = [word for word in terms(corner) if word not in _QUALIFIERS] if isinstance(corner, str) else []
    return key(corner) in _KINDS or (bool(said) and said[-1] in _KINDS)


def orient(frame: Frame, reading: Reading, rows: Sequence[Sequence[Cell]] = ()) -> None:
    """Read the rows as goods if a given role, the first cell, the names or the cells show that they are."""
    if reading.options.transpose is not None or frame.rows is None or frame.columns is None:
        return
    for kind in KINDS if reading.options.assigns else ():
        lines = (frame.line(kind, at, reading.options) for at in range(len(frame.names(kind) or ())))
        for about in filter(None, (ROLES[reading.given(line) or "value"].about for line in lines)):
            reading.options = replace(reading.options, transpose=(about == "good") == (kind == "column"))
            return
    if heads_goods(frame.corner):
        if not seem_reversed(frame.columns, frame.rows):  # unless that word heads the row beside it
            reading.turn()
            reading.notice(
                f"the rows are read as goods, as they are headed {quoted(frame.corner)} (else --no-transpose)"
            )
        return
    down, across, shared = frame.rows, frame.columns, reading.options.between is not None
    named = key(frame.corner) not in words.PEOPLE and _names_show_goods(frame.corner, down, across)
    unknown = has_unknown_corner(frame) and not reading.literal and not seem_reversed(across, down)
    if shared or len(across) == 1:  # a list of prices
        if named or (unknown and shared and len(across) == 1 and not hints(down[:1], "good")):
            reading.turn()
    elif named or (unknown and _rows_are_priced(_sample(rows))):
        reading.turn("their names suggest" if named else "the amounts in each row are alike")


def has_unknown_corner(frame: Frame) -> bool:
    """Whether the first cell says what the rows are, but in a word that is not known."""
    return bool(frame.corner) and words.AGENT.isdisjoint([key(frame.corner), *terms(frame.corner)])


def _sample(rows: Sequence[Sequence[Cell]]) -> Floats:
    return np.array([[rough(text_of(cell)) for cell in row[:_WIDTH]] for row in rows[:_SAMPLE]], ndmin=2)


def _rows_are_priced(table: Floats) -> bool:
    """Whether amounts differ far more down a column than along a row: goods differ more than opinions do."""
    logs = np.log(np.where((table > 0) & np.isfinite(table), table, np.nan))
    gaps = [abs(own[:, None] - own)[np.triu_indices(len(own), 1)] for own in (logs, logs.T)]
    down, along = (own[~np.isnan(own)] for own in gaps)
    if min(len(down), len(along)) < 3 or np.median(table[table > 0]) < 100:
        return False
    return bool(np.median(down) > max(2 * np.median(along), np.log(1.8)))


def _names_show_goods(corner: str, rows: Sequence[Hashable], columns: Sequence[Hashable]) -> bool:
    about_goods = any(
        hint in ("copies", "min-copies", "price") or terms(str(columns[at]))[-1:] == ["to"]  # "Promised to"
        for at, hint in hints(columns[:_SAMPLE], "good").items()
        if terms(str(columns[at])) not in (["capacity"], ["quota"], ["limit"])  # these may be loads
    )
    unheaded = set(terms(corner)).issubset(_QUALIFIERS)
    things = unheaded and is_mostly(rows, words.THINGS) and not _part(rows, words.PEOPLE)
    shared = any(
        LIMIT.search(str(own)) and mentions(str(own), str(before))
        for before, own in pairwise(columns[:_SAMPLE])
    )
    shared = shared or any(limited(rows, columns))
    phrases = len(rows) > len(columns) and _are_phrases(rows, columns)
    return (things or about_goods or shared or phrases) and not _part(columns, words.THINGS)


def _are_phrases(rows: Sequence[Hashable], columns: Sequence[Hashable]) -> bool:
    """Whether half the rows are phrases, and all columns could be people."""
    phrases = [words.is_phrase(str(name)) for name in rows[:_SAMPLE]]
    spelled = all(name.istitle() and _NAME.fullmatch(name) for name in map(str, columns[:_SAMPLE]))
    return 2 * sum(phrases) >= len(phrases) > 1 and spelled and not _are_upright(rows, columns)


def doubt_reversal(values: Values, reading: Reading) -> None:
    """If the table was turned on a guess, or else if its names or numbers speak against the reading."""
    frame = values.frame
    if why := reading.turned_as:
        agents = listed(map(str, frame.columns or ()))
        reading.doubt(
            f"the rows are read as goods, and {agents} as the agents, as {why}",
            turning(True, "confirms it"),
            turning(False, "reads the rows as agents"),
        )
    if reading.options.transpose is not None or reading.options.between is not None:
        return
    if frame.rows is None and frame.columns and key(frame.columns[0]) in words.GOOD:
        cause = f"the column {quoted(str(frame.columns[0]))} is read as a good"
        reading.doubt(cause, turning(True, "if it numbers the goods, and the other columns are agents"))
    if _may_be_reversed(values, reading):
        reading.doubt(
            f"the {'columns' if frame.unheaded else 'table'} may be the other way round: "
            f"{listed(map(str, frame.rows or ()))} are read as the agents, and "
            f"{listed(map(str, frame.columns or ()))} as the goods",
            turning(True, "swaps them"),
            turning(False, "confirms it"),
        )


def are_addresses(names: Sequence[Hashable]) -> bool:
    """Whether all are addresses of e-mail, or OpenReview's profiles."""
    return all(re.search(r"^~\w|\w@\w", str(name)) for name in names[:_SAMPLE])


def _may_be_reversed(values: Values, reading: Reading) -> bool:
    frame, (count, size) = values.frame, values.matrix.shape
    if are_addresses(frame.columns or [""]):
        return True
    sums = values.matrix[:, :_SAMPLE].sum(axis=0) if 2 < count <= 1000 and size > 1 else np.zeros(1)
    budgets = {*sums.tolist()} in ({100 * values.scale}, {1000 * values.scale})  # each shares out points
    if budgets and len({*values.matrix[:_SAMPLE].sum(axis=1).tolist()}) > 1:
        return True
    if seem_reversed(frame.rows, frame.columns):  # under a heading, a team may well choose among players
        return not frame.corner or frame.unheaded or is_mostly(frame.rows or (), words.THINGS)
    if frame.unheaded and count > size:
        return True
    if not frame.rows or not frame.columns or seem_reversed(frame.columns, frame.rows):
        return False
    if frame.unheaded:
        return bool(frame.corner)
    if has_unknown_corner(frame) and _are_phrases(frame.rows, frame.columns):
        return True
    if key(frame.corner) in ("", "name") and values.matrix.dtype != object:
        return _rows_are_priced(values.matrix[:_SAMPLE, :_WIDTH] * (1 / values.scale))
    if not has_unknown_corner(frame) or reading.has(*RULES - {"group", "quota"}):
        return False
    if {line.about for line in reading.lines.values() if line.role in ("group", "quota")} == {"agent"}:
        return reading.has("quota")  # goods share a limit far more often than agents do
    options, settled = reading.options, not any(doubt.line in ("", *frame.rows) for doubt in reading.doubts)
    if options.copies not in (None, 1, "1", "1-1"):  # as read, nobody would have to share a good
        return options.load in (1, "1", "1-1") and count < size
    return count > size > 1 and settled and not (options.rules or options.loads)  # every share would be 0


def seem_reversed(agents: Sequence[Hashable] | None, goods: Sequence[Hashable] | None) -> bool:
    """Whether many agents are named like things, or many goods like people, and none the right way round."""
    if not agents or not goods or _are_upright(agents, goods):
        return False
    return is_mostly(agents, words.THINGS) or is_mostly(goods, words.PEOPLE)


def _are_upright(agents: Sequence[Hashable], goods: Sequence[Hashable]) -> bool:
    return bool(_part(agents, words.PEOPLE) or _part(goods, words.THINGS))


def is_mostly(names: Sequence[Hashable], vocabulary: frozenset[str]) -> bool:
    """Whether two or more of the names, and at least a third, hold one of these words."""
    found = _part(names, vocabulary)
    return found >= 2 and 3 * found >= len(names[:_SAMPLE])


def _part(names: Sequence[Hashable], vocabulary: frozenset[str]) -> int:
    return sum(not vocabulary.isdisjoint(terms(str(name))) for name in names[:_SAMPLE])


def is_ordinary(frame: Frame, options: ReadOptions) -> bool:
    """Whether the names alone show that all cells are values, so that a faster reader will do."""
    sides = [frame.rows or (), frame.columns or ()]
    hinted = any(hints(names, about) for names in sides for about in ("agent", "good"))
    limits = any(LIMIT.search(str(name)) for names in sides for name in (*names[:30], *names[-30:]))
    repeats = any(len(set(names)) < len(names) for names in sides)
    return not (hinted or limits or repeats or options.roles or speaks_of_ranks(frame))


def speaks_of_ranks(frame: Frame) -> bool:
    """Whether the title, the first cell or every heading does."""
    sides = ([frame.title], [frame.corner], frame.columns or [""])
    return any(all(_RANK.search(str(text)[:1000].replace("_", " ")) for text in own) for own in sides)
