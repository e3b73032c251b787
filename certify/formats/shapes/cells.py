"""The signs in a line's heading and in how its cells are written, before any of them is read as a value."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache

from certify.formats.cells.numerals import looks_numeric, rough
from certify.formats.headings import LIMIT, hint, mentions, stem
from certify.formats.roles import RULES, Line, Side, Sign, Weight
from certify.formats.rule_lines import NOTHING
from certify.formats.words import AGENT, GOOD, NOTES, key, loose, quoted, terms

MOMENT = re.compile(r"[0-9]{1,4}[-/. ].*[0-9][ T,]+[0-9]{1,2}[:.h][0-9]{2}.{0,20}")
"""A date with a time, as forms record it."""
_DATE = re.compile(r"[0-9]{1,4}([-/.])[0-9]{1,2}\1[0-9]{1,4}")
_PHONE_NUMBER = re.compile(r"\+?[0-9]{7,15}(?<!000)")
_TICKS = re.compile(r"[0-9]{1,2}([,;] ?[0-9]{1,2})+")
_COUNT = re.compile(r"[0-9]{1,3}(-[0-9]{1,3})?")
_SURNAMES = ("price", "worth")
_MANY_REPEATS = 4
"""With more repeats than this, numbers do not follow a text by chance."""
BY_NAME = "is named so"

is_number = lru_cache(maxsize=4096)(looks_numeric)


@dataclass(frozen=True)
class Company:
    """A sample of the parallel lines among which one is judged, each as the texts of its cells."""

    lines: dict[int, list[str]]
    headings: dict[int, str]
    hints: dict[int, str]
    count: int
    """How many such lines the table has."""
    names: dict[Side, set[str]]
    """Those of the agents and of the goods, in lower case."""
    scored: Collection[str]
    """The words that stand for values."""
    leading: int = 0
    """How many of the lines stand before the names."""

    @cached_property
    def numeric(self) -> list[int]:
        return [
            at for at, cells in self.lines.items() if any(cells) and all(map(is_number, filter(None, cells)))
        ]

    @cached_property
    def worded(self) -> list[int]:
        """The lines of words, if they outnumber those of numbers. A word has points, or recurs."""
        texts = {at: {cell.casefold() for cell in cells if cell} for at, cells in self.lines.items()}
        texts = {at: own for at, own in texts.items() if own and not any(map(is_number, own))}
        found = [
            at
            for at, own in texts.items()
            if not own.isdisjoint(self.scored)
            or (len(own) < 8 and any(own & theirs for other, theirs in texts.items() if other != at))
        ]
        return found if len(found) > max(len(self.numeric), 1) else []

    @cached_property
    def valued(self) -> list[int]:
        """The lines that seem to hold the values. Numbers before the names do so only if none follow them."""
        found = [at for at in self.worded or self.numeric if self.hints.get(at) not in ("detail", *RULES)]
        found = [at for at in found if at >= self.leading] or found
        asked = {at: self.headings[at].partition("[")[0] for at in found if "[" in self.headings[at]}
        most = max(Counter(asked.values()).values(), default=0)  # a form's grid is headed "Question [good]"
        return list(asked) if self.recorded and most > max(len(found) - len(asked), 2) else found

    @cached_property
    def recorded(self) -> bool:
        """Whether some line is plainly a record's detail or a rule, so that others may well be."""
        headed = any(hint == "detail" or hint in RULES for hint in self.hints.values())
        return headed or any(MOMENT.fullmatch(cells[0]) for cells in self.lines.values() if cells)

    @cached_property
    def corner(self) -> dict[int, int]:
        """If all empty cells form a small block in a corner, each line through it, with the block's size."""
        gaps = {at: [not cell for cell in self.lines[at]] for at in self.valued if not all(self.lines[at])}
        some, own = [*gaps], next(iter(gaps.values()), [])
        outer = some in (self.valued[: len(some)], self.valued[-len(some) :]) and self.valued[len(some) + 1 :]
        block = all(other == own for other in gaps.values()) and own in (sorted(own), sorted(own)[::-1])
        size = len(some) * sum(own)
        return dict.fromkeys(some, size) if outer and block and own.count(False) > 2 and size <= 4 else {}

    def is_text(self, cell: str) -> bool:
        return not is_number(cell) and cell.casefold() not in self.scored


def cell_signs(line: Line, at: int, company: Company) -> Iterator[Sign]:
    """The strongest sign comes first."""
    hint, cells, valued = company.hints.get(at), company.lines[at], company.valued
    filled = [cell for cell in cells if cell]
    if line.about == "good" and company.worded and _tallies(cells, company):
        yield Sign("ignore", "only counts the others' answers", "sure")
    if hint:
        yield from _by_heading(line, hint, filled, company)
    if not filled:
        if company.recorded and line.kind == "column" and valued and at < valued[0]:
            yield Sign("ignore", "is empty, and stands among the details", "sure")
    elif _ticked(at, company) and valued:
        yield Sign("ignore", "holds lists of ticked boxes", "likely")
    elif at in company.numeric:
        yield from _numbers(line, at, filled, company)
    elif valued and at not in company.worded and len(cells) > 1 and all(map(company.is_text, filled)):
        yield from _text(line, at, filled, company)  # a single mistyped value is reported by its cell


def _by_heading(line: Line, hint: str, filled: list[str], company: Company) -> Iterator[Sign]:
    text = 2 * sum(map(company.is_text, filled)) > len(filled)
    if hint in ("promised", "conflict") and filled and all(map(is_number, filled)):
        if not company.names["agent"].union(company.names["good"], NOTHING).isdisjoint(filled):
            yield Sign(hint, BY_NAME, "sure")
    elif hint in RULES:
        yield Sign(hint, BY_NAME, "sure")
    elif hint == "part" and any(abs(sum(map(rough, filled)) - whole) * 50 <= whole for whole in (1, 100)):
        yield Sign("entitlement", "adds up to a whole", "sure")  # 33, 33 and 33 will do
    elif hint == "flag" and (text or set(filled) <= {"0", "1"}):
        yield Sign("group", "marks some of the agents", "sure")
    elif hint == "debt" and any(rough(cell) > 0 for cell in filled):
        yield Sign("ignore", "looks like a debt: write it below 0, and give --payments", "open")
    elif hint == "price" and not (line.kind == "row" and line.name.casefold() in _SURNAMES):
        others = (at for at in company.lines if company.hints.get(at) not in ("price", "detail", *RULES))
        if any(cell and not company.is_text(cell) for at in others for cell in company.lines[at]):
            yield Sign("ignore", "is a price, and no agent", "sure")  # else it is the list for --between
    elif (
        hint == "detail"
        or (hint == "maybe" and (company.recorded or not filled or (filled[2:] and len(set(filled)) == 1)))
        or (hint in ("maybe", "text", "phone") and text)
        or (not filled and terms(line.name)[-1:] == ["name"] and line.kind == "column")
        or (hint == "phone" and filled and all(map(_PHONE_NUMBER.fullmatch, filled)))
        or (not filled and not NOTES.isdisjoint(terms(line.name)))
    ):
        yield Sign("ignore", f"only describes the {line.about}s", "sure")


def _numbers(line: Line, at: int, filled: list[str], company: Company) -> Iterator[Sign]:
    rule = "load" if line.about == "agent" else "copies"
    small = all(map(_COUNT.fullmatch, filled))
    few = small and max(int(cell.split("-")[-1]) for cell in filled) <= company.count
    counts = few or (small and rule == "copies")
    codes = all(map(str.isdigit, filled)) and len(set(filled)) == len(company.lines[at])
    if company.hints.get(at) == "maybe" and at < company.leading and at not in company.valued:
        yield Sign("ignore", f"only describes the {line.about}s", "sure")
    if codes and at < company.leading and at not in company.valued:
        plainly = not line.name or company.recorded or filled == [str(n + 1) for n in range(len(filled))]
        yield Sign("ignore", "only numbers the rows", "sure" if plainly else "likely")
    if counts and LIMIT.search(line.name) and company.count > 2:
        yield Sign(rule, "is named like a limit, and holds small whole numbers", "likely")
    if company.worded:
        only = [other for other in company.numeric if other >= company.leading] == [at]
        weight: Weight = "likely" if counts and only and at not in company.hints else "open"
        yield Sign(rule if counts else "ignore", "holds numbers, where the values are words", weight)
    elif at >= company.leading and at not in company.valued and at not in company.hints:
        yield Sign("ignore", "is no part of the question that holds the values", "likely")
    elif small and at in company.corner and (company.corner[at] > 1 or few):
        yield Sign(rule, "holds small whole numbers, and has the table's only gap, where margins meet")


def _text(line: Line, at: int, filled: list[str], company: Company) -> Iterator[Sign]:
    named = {side for side, names in company.names.items() if {cell.casefold() for cell in filled} <= names}
    valued, unique = company.valued, len(set(filled)) == len(filled)
    series = "#" in stem(line.name) and stem(line.name) in (stem(company.headings[one]) for one in valued)
    amid = series or valued[0] < at < valued[-1]
    if named and len(filled) < len(company.lines[at]):
        role = "promised" if named == {"agent"} and line.about == "good" else "conflict"
        yield Sign(role, f"names {min(named)}s, as a rule would", "open")
    elif company.worded and at > valued[0] and not unique:
        return  # its words lack points, which is asked about later
    elif all(MOMENT.fullmatch(cell) or _DATE.fullmatch(cell) or "@" in cell for cell in filled):
        yield Sign("ignore", f"only describes the {line.about}s", "sure")
    elif line.kind == "row" or len(valued) < 2 or amid or filled[0][0].isdigit():
        yield Sign("ignore", f"holds no values: {quoted(filled[0])} is not a number", "open")
    else:
        plainly = at < valued[0] and (unique or company.recorded)
        yield Sign("ignore", "holds text, and no values", "sure" if plainly else "likely")


def shared_limits(
    lines: Mapping[int, list[str]], headings: Mapping[int, str], given: Mapping[int, str | None]
) -> Iterator[tuple[int, Sign]]:
    """Each line of groups, and the line of their limits: one that names it, or else the next."""
    limits = [
        at for at in headings if given.get(at, "") in ("quota", "min-quota") or LIMIT.search(headings[at])
    ]
    for base, groups in lines.items():
        if (
            given.get(base) not in (None, "group")
            or not any(groups)
            or any(map(is_number, filter(None, groups)))
        ):
            continue
        at = next((at for at in limits if mentions(headings[at], headings[base])), base + 1)
        if role := given.get(at):
            sign: Sign | None = Sign(role, BY_NAME, "sure")
        else:
            apart = at == max(lines) and all(map(is_number, lines.get(base - 1, [""])))  # from the values
            sign = _limit_of(groups, headings[base], lines[at], headings[at], apart) if at in lines else None
        if sign and sign.role.endswith("quota") and sign.weight != "possible":
            yield base, Sign("group", f"is limited by {quoted(headings[at])}", "sure")
        if sign and not role:
            yield at, sign


def _limit_of(groups: list[str], title: str, cells: list[str], heading: str, apart: bool) -> Sign | None:
    """The sign that small numbers follow from these `groups`, some of which have several members."""
    limit, why = LIMIT.search(heading), f"repeats with {quoted(title)}"
    pairs = [(loose(group), rough(cell)) for group, cell in zip(groups, cells, strict=True) if group and cell]
    repeats, counts = len(pairs) - len(dict(pairs)), {count for _, count in pairs}
    if limit and mentions(heading, title) and key(title) not in AGENT | GOOD and any(counts):
        members, why = Counter(map(loose, filter(None, groups))), f"is named as the limit of {quoted(title)}"
        if max(members.values()) == 1:  # as "Room capacity" is, with a course in each room
            return Sign("copies", why, "likely", "quota")
        binds = any(count < members[group] for group, count in pairs)
        return Sign("quota", why, "sure" if binds else "likely", "copies")
    if len(set(pairs)) > len(dict(pairs)) or len(counts) < 2 or not counts <= set(range(1, 1000)):
        return None
    if hint(heading, "good") in RULES:
        return (
            Sign("copies", f"is named so, though it {why}", "likely", "quota") if limit and repeats else None
        )
    likely = limit or apart or mentions(heading, title) or repeats > _MANY_REPEATS
    return Sign("quota", why, "likely" if likely else "possible", "copies") if repeats > 1 else None


def _ticked(at: int, company: Company) -> bool:
    """Whether most cells are lists such as 1,2,4. 2,3 is one only beside those, as it may be a decimal."""
    filled = [cell for cell in company.lines[at] if cell]
    if 2 * sum(bool(_TICKS.fullmatch(cell)) for cell in filled) < max(len(filled), 3):
        return False
    near = (cell for other in (at - 1, at, at + 1) for cell in company.lines.get(other, ()))
    return any(_TICKS.fullmatch(cell) and not is_number(cell) for cell in near)


def _tallies(cells: list[str], company: Company) -> bool:
    """Whether each number says how many of the other lines have, or lack, one and the same word there."""
    if len(cells) < 3 or not cells[0].isdigit():
        return False
    across = list(zip(*(company.lines[at] for at in company.worded), strict=True))
    counts = [[own.count(word) for own in across] for word in {*across[0], *across[-1]}]
    counts += [[len(company.worded) - count for count in own] for own in counts]
    return any(list(map(str, own)) == cells for own in counts)
