"""Which columns hold choices: goods, best first, where other tables have values."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain

from certify.formats import words
from certify.formats.cells.grid import Grid
from certify.formats.cells.ranks import is_rating
from certify.formats.cells.scores import word_scores
from certify.formats.doubts import Answer, question
from certify.formats.headings import CHOICE, choice_number, hint, numbered
from certify.formats.names import entries
from certify.formats.reading import Reading
from certify.formats.shapes.cells import MOMENT, is_number
from certify.formats.words import key, listed, quoted, terms

LISTS = ("choices", "preferences", "wishes", "wishlist", "ranking", "picks")
_NO_CHOICE = ("", "-", "none", "n/a", "no preference")
SEPARATORS = (";", ">", "[|\n\u3001]", ",", "(?<=[0-9]) +(?=[0-9])")
ROWS, _COLUMNS = 200, 200
"""So much of a table shows whether it holds choices."""
_WISHED = re.compile(r"\b(preferred|wanted|desired|chosen|requested|gewünscht|souhait|desead|preferid)")
_CHOSEN = Answer("layout", "choices", "reads them as goods, best first")
_WIDE = Answer("layout", "wide", "reads the cells as values")


def find_choices(grid: Grid, columns: list[int], reading: Reading) -> list[int]:
    """The columns of choices, best first; none if this is another kind of table."""
    options, forced = reading.options, reading.options.layout == "choices"
    roles = {at: reading.given(grid.heading(at)) for at in columns} if options.roles else {}
    given = [at for at, role in roles.items() if role == "choice"]
    if given and len(given) < len(columns):
        return given
    if options.layout not in (None, "choices") or word_scores(options) or "good" in roles.values():
        return []
    free = [at for at in columns[:_COLUMNS] if not roles.get(at)]
    numbers = {at: number for at in free if (number := choice_number(grid.text(0, at)))}
    found = sorted(numbers, key=numbers.__getitem__)
    gapless = sorted(numbers.values()) == list(range(1, len(found) + 1))
    if 0 < len(found) < len(columns) and (forced or (gapless and _may_be_goods(grid, found))):
        cells = [cell for at in found for cell in grid.column(at, ROWS) if cell]
        if not forced and all(map(is_number, cells)) and len(set(cells)) > max(len(cells) * 2 / 3, 5):
            reading.doubt(f"the numbers under {quoted(grid.text(0, found[0]))}, ... are read as goods", _WIDE)
        return found
    free = [at for at in free if at != columns[0]]
    lists = [at for at in free if key(grid.text(0, at)) in LISTS]
    if lists and (forced or (len(columns) - len(lists) < 4 and _are_lists(grid.column(lists[0], ROWS)))):
        return lists[:1]
    found = _by_shape(grid, free, reading)
    if found or not forced:
        return found
    named = (at for at in columns if roles.get(at) == "name" or key(grid.text(0, at)) in ("agent", "name"))
    names = next(named, columns[0])
    return [at for at in columns if not roles.get(at) and (at > names or at < names == columns[-1])]


def may_head_choices(headings: Sequence[object]) -> bool:
    """Whether any heading has a word for a choice, or ends a series whose word is not known to name goods."""
    own = [numbered(heading)[0] for heading in headings[:_COLUMNS]]
    unknown = "#" in own[-1] and any(len(w) > 2 and w not in words.THINGS | words.PEOPLE for w in own[-1])
    return (unknown and len(headings) < _COLUMNS) or any(CHOICE.fullmatch(w) for some in own for w in some)


def _may_be_goods(grid: Grid, found: list[int]) -> bool:
    """Numbers are goods only if they are whole, and nobody chooses one twice."""
    rows = ([c for at in found if is_number(c := grid.text(row, at))] for row in range(1, len(grid.rows)))
    return all(
        len(set(cells)) == len(cells) and all(cell.removesuffix(".0").isdigit() for cell in cells)
        for cells in rows
    )


def _are_lists(cells: list[str]) -> bool:
    return any(re.search("[;,>|]", cell) and not is_number(cell) for cell in cells)


def separator_of(cells: Iterable[str]) -> str | None:
    """What separates several goods in these cells: once split at it, different cells share a good."""
    distinct = {cell for cell in cells if not MOMENT.fullmatch(cell)}
    for mark in SEPARATORS if not all(is_number(cell) for cell in distinct if cell) else ():
        parts = Counter(part for cell in distinct for part in set(entries(cell, mark)))
        if parts and 2 * sum(count > 1 for count in parts.values()) >= min(len(parts), 6):
            return mark
    return None


def _by_shape(grid: Grid, free: list[int], reading: Reading) -> list[int]:
    """Choices under headings that do not say so. Unless an option does, they are doubted or asked about."""
    cells = {at: grid.column(at, ROWS) for at in free if hint(grid.text(0, at), "agent") in (None, "maybe")}
    cells = {at: own for at, own in cells.items() if any(own) and not MOMENT.fullmatch(own[0])}
    numeric = [
        at for at, own in cells.items() if any(map(is_number, filter(None, own))) and not _are_lists(own)
    ]
    mark = separator_of(cell for at, own in cells.items() if at not in numeric for cell in own)
    found, rows = _pooled({at: own for at, own in cells.items() if mark or at not in numeric}, mark)
    pool, headings = set(chain.from_iterable(rows)), [grid.text(0, at) for at in found]
    others = [at for at in numeric if at not in found]
    alike = found[1:] and any(
        len({text[end] for text in headings}) == 1 for end in (slice(3), slice(-3, None))
    )
    worded = all(any(map(CHOICE.fullmatch, terms(text))) and not choice_number(text) for text in headings)
    if not found or not pool.isdisjoint(map(str.casefold, headings)) or any(map(is_rating, pool)):
        return _numbered_goods(grid, numeric, reading) if numeric[1:] else []
    if not worded and (
        any(len(set(row)) < len(row) for row in rows) or len(pool) + bool(alike) <= len(found)
    ):
        return []
    if reading.options.layout == "choices" or (worded and not others[1:]):
        return found
    if others and (others[-1] > found[0] or (others[1:] and not alike)):
        return []
    cause = f"the cells under {listed(headings)} seem to be choices, and the first the best"
    telling = alike or mark or reading.options.scores or _is_unlikely(rows)
    if others[1:] or len(pool) == len(found) or not telling:
        raise question(cause, _CHOSEN, _WIDE)
    if reading.options.scores is None:
        reading.doubt(cause, _CHOSEN, _WIDE)
    return found


def _is_unlikely(rows: list[list[str]]) -> bool:
    """Whether ratings would avoid a repeat in every row less than one time in twenty."""
    pool = set(chain.from_iterable(rows))
    return math.prod(1 - taken / len(pool) for row in rows for taken in range(len(row))) < 0.05


def _pooled(cells: dict[int, list[str]], mark: str | None) -> tuple[list[int], list[list[str]]]:
    """The columns that draw on one pool of goods, or else one column of lists; and each row's goods there."""
    lists = {at: [goods_in(cell.casefold(), mark) for cell in own] for at, own in cells.items()}
    pools = {at: set(chain.from_iterable(own)) for at, own in lists.items()}
    shared = [at for at in pools if any(pools[at] & pools[other] for other in pools if other != at)]
    listing = [at for at in pools if 2 * sum(len(own) > 1 for own in lists[at]) >= len(lists[at])]
    found = [at for at in pools if shared and shared[0] <= at <= shared[-1]]
    if (len(listing) == 1 and all(len(own) > 1 for own in lists[listing[0]])) or not found:
        found = listing[:1]
    return found, [list(chain.from_iterable(row)) for row in zip(*(lists[at] for at in found), strict=True)]


def goods_in(cell: str, separator: str | None) -> list[str]:
    goods = entries(cell, separator) if separator else [cell]
    return [good for good in goods if good.casefold() not in _NO_CHOICE]


def _numbered_goods(grid: Grid, numeric: list[int], reading: Reading) -> list[int]:
    """Whole numbers that never repeat in a row, under headings that differ only in a running number."""
    series = {at: numbered(grid.text(0, at)) for at in numeric}
    stem = series[numeric[-1]][0]
    found = [at for at in numeric if series[at][0] == stem]
    worded = [at for at in numeric if len(own := series[at][0]) < 3 and any(map(CHOICE.fullmatch, own))]
    if "#" not in stem and len(worded) > 1 and not {"rank", "priority"}.intersection(stem):
        found = worded
    elif [series[at][1] for at in found] != list(range(1, max(len(found), 2) + 1)):
        return []
    if len(grid.rows[0]) > _COLUMNS or not may_head_choices([grid.text(0, numeric[-1])]):
        return []
    rows = [
        [cell for at in found if (cell := grid.text(row, at))] for row in range(1, min(len(grid.rows), ROWS))
    ]
    pool = {cell for row in rows for cell in row}
    if "0" in pool or len(pool) > sum(map(len, rows)) * 2 / 3 or not _may_be_goods(grid, found):
        return []
    if reading.options.layout == "choices":
        return found
    if pool == {str(place + 1) for place in range(len(found))} or reading.options.scores is not None:
        return []  # they may as well be ranks, which `review` doubts
    cause = f"no row repeats a number under {listed(grid.text(0, at) for at in found)}, so they"
    if _WISHED.search(" ".join(stem)) or (found == worded and _is_unlikely(rows)):
        reading.doubt(f"{cause} are read as choices", _CHOSEN, _WIDE)
        return found
    if _is_unlikely(rows) or found == worded:
        raise question(f"{cause} may be choices", _CHOSEN, _WIDE)
    reading.doubt(f"{cause} may be choices", _CHOSEN, _WIDE)
    return []
