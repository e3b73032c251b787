"""Signs, in a table's names and in the shape of its numbers, that it was not read as it was meant.

Floats will do here, as nothing is changed: each sign becomes a caution.
"""

import re
from collections import Counter
from collections.abc import Iterator

import numpy as np

from certify.formats import words
from certify.formats.cells.values import Values
from certify.formats.headings import RULES, roles
from certify.formats.options import ReadOptions
from certify.formats.statements import Side
from certify.formats.tables.orientation import is_mostly, seem_reversed
from certify.formats.words import listed, named, quoted, terms
from certify.model.instance import Floats

_ONE = {"agent": "an agent", "good": "a good"}
_RULE = {"agent": "Load", "good": "Seats"}
_AGENTS = 32
"""So many agents show a table's shape, however large it is."""
_FAR = 20
"""A column is out of scale if its least value is so many times the greatest of the others."""
_ODD_COLUMNS = 3
"""More columns than this that are out of scale are simply the dear goods."""
_COINCIDENCE = 4
"""Fewer agents than this may have equal sums, or count 1, 2, 3, by chance."""
_OTHER_UNIT = 5
"""A total so many times the equal totals of the others was not drawn up as theirs were."""


def doubts(values: Values, options: ReadOptions) -> Iterator[str]:
    """`options.transpose` says which way round `values` is read."""
    kinds = ("column", "row") if options.transpose else ("row", "column")
    values = values.turned() if options.transpose else values
    agents, goods = (list(map(str, side or ())) for side in (values.frame.rows, values.frame.columns))
    suspects: dict[tuple[Side, int], str] = {}
    suspects |= {("agent", at): sign for at, sign in _by_name(agents, "good")}
    suspects |= {("good", at): sign for at, sign in _by_name(goods, "agent")}
    if not values.scored and values.matrix.dtype != object and min(values.matrix.shape) > 1:
        table = values.matrix[:_AGENTS].astype(np.float64)
        yield from _ranks(table, values.scale, kinds[0])
        for at, sign in _odd_goods(table, values.scale, goods):
            suspects.setdefault(("good", at), sign)
        for at, sign in _odd_agents(table, agents) if len(values.matrix) <= _AGENTS else ():
            suspects.setdefault(("agent", at), sign)
    for (side, at), sign in list(suspects.items())[:10]:
        name = agents[at] if side == "agent" else goods[at] if goods else f"g{at + 1}"
        if not named(options.kept, [name]) and not any(quoted(name) in doubt for doubt in values.doubts):
            yield (
                f"the {kinds[side == 'good']} {quoted(name)} is read as {_ONE[side]}, "
                f"but {sign}; if it is none, give --ignore {quoted(name)} (--keep if it is one)"
            )
    if is_mostly(goods, words.HOUSEWORK) or words.WORK.intersection(terms(values.frame.corner)):
        yield (
            f"{listed(goods)} are read as goods, so a higher number means more wanted; "
            "chores are outside the model, and each agent would get those that they mind most"
        )


def reversal(values: Values, options: ReadOptions) -> Iterator[str]:
    """If nothing has said which way round the table is, and the names or counts speak against the reading."""
    frame, (count, size) = values.frame, values.matrix.shape
    if options.transpose is not None or options.between is not None:
        return
    if frame.goods_in_rows == "names":
        yield (
            f"the rows are read as goods, and {listed(map(str, frame.columns or ()))} as the agents, as "
            "their names suggest; --transpose confirms it, and --no-transpose reads the rows as agents"
        )
        return
    if frame.rows is None and frame.columns and words.key(frame.columns[0]) in words.GOOD:
        yield (
            f"the column {quoted(str(frame.columns[0]))} is read as a good; "
            "if it numbers the goods, and the other columns are agents, give --transpose"
        )
    described = frame.corner and not frame.unheaded and not is_mostly(frame.rows or (), words.THINGS)
    if frame.goods_in_rows or described:  # a team may well choose among players
        return
    if seem_reversed(frame.rows, frame.columns) or (frame.unheaded and count > size):
        yield (
            f"the {'columns' if frame.unheaded else 'table'} may be the other way round: "
            f"{listed(map(str, frame.rows or ()))} are read as the agents, and "
            f"{listed(map(str, frame.columns or ()))} as the goods; --transpose swaps them"
        )


def _by_name(names: list[str], about: Side) -> Iterator[tuple[int, str]]:
    """Lines whose names have a role, but which were not set aside."""
    for at, role in roles(names, about):
        if role in RULES:
            yield at, "is named like a rule, which is not applied"
        elif role == "tally":
            yield (
                at,
                f"may be a rule, which applies only if it is headed {_RULE[about]}",
            )
        elif role == "debt":
            yield at, "is named like a debt, and debts are outside the model"
        elif role in ("price", "unsure") and len(names) > 1:
            yield at, "is named like a price"
        elif role in ("detail", "maybe", "part"):
            yield at, f"is named like a detail of the {about}s"
    for at, role in roles(names, "good" if about == "agent" else "agent"):
        if role in ("copies", "load", "quantity"):
            yield at, "is named like a rule for a table that is the other way round"


def _ranks(table: Floats, scale: int, kind: str) -> Iterator[str]:
    """Every agent has 1, 2, 3, ... once each."""
    counts = np.count_nonzero(table, axis=1)
    if scale != 1 or counts.max() < 3 or counts.min() < 2 or (table.max(axis=1) != counts).any():
        return
    if all(len(np.unique(row[row > 0])) == count for row, count in zip(table, counts, strict=True)):
        most = int(counts.max())
        points = ",".join(map(str, range(most, 0, -1))) if most <= 20 else f"{most},{most - 1},...,1"
        yield (
            f"each {kind} holds the numbers 1, 2, 3, ... once each. They are read as values, so the highest "
            f"is the best; if they are ranks, with 1 the best, give --scores {points}"
        )


def _odd_goods(table: Floats, scale: int, names: list[str]) -> Iterator[tuple[int, str]]:
    count, size = table.shape
    signs = []
    if size > 2:
        highs = table.max(axis=0)
        most = min(_ODD_COLUMNS, size - 2)
        top = np.argpartition(-highs, most)[: most + 1]
        top = top[np.argsort(-highs[top])].tolist()
        for odd in range(1, most + 1):
            if table[:, top[:odd]].min() >= _FAR * highs[top[odd]] > 0:  # an estimate would be a round number
                unround = [at for at in top[:odd] if (table[:, at] % (100.0 * scale)).any()]
                signs += [(at, "its numbers are far out of scale with the others") for at in unround]
        sums = table.sum(axis=1)
        for at in (
            np.flatnonzero(table[0] - table[1] == sums[0] - sums[1]).tolist()[:100] if np.ptp(sums) else ()
        ):
            rest = sums - table[:, at]
            budget = re.fullmatch("100+", str(int(rest[0]))) and rest[0] != 10 * scale
            if not np.ptp(rest) and (budget or (count >= _COINCIDENCE and rest[0] >= _FAR)):
                signs.append((at, "without it everyone's values have the same sum"))
    if count >= _COINCIDENCE and (table[:, 0] == scale * np.arange(1.0, count + 1)).all():
        signs.append((0, "it only counts 1, 2, 3, ..."))
    return ((at, sign) for at, sign in signs if not _is_plainly_one(names, at, words.THINGS))


def _odd_agents(table: Floats, names: list[str]) -> Iterator[tuple[int, str]]:
    sums = table.sum(axis=1)
    at = int(sums.argmax())
    others = np.delete(sums, at)
    odd = len(others) > 1 and not np.ptp(others) and sums[at] >= _OTHER_UNIT * others[0] > 0
    if odd and names and not _is_plainly_one(names, at, words.PEOPLE):
        yield at, "its numbers are far out of scale with the others, which all have the same sum"


def _is_plainly_one(names: list[str], at: int, vocabulary: frozenset[str]) -> bool:
    """Whether a name says what it is, or is in a series such as g1, g2. Without names: all but the first."""
    if not names:
        return at > 0
    stems = Counter(re.sub(r"[0-9]+|\b\w$", "", name) for name in names[max(at - 1, 0) : at + 2])
    return stems[re.sub(r"[0-9]+|\b\w$", "", names[at])] > 1 or not vocabulary.isdisjoint(terms(names[at]))
