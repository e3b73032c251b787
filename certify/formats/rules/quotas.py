"""Quotas as a table states them: a line of groups or sizes, and its limit in another line or in --quota."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from certify.formats.cells.numerals import text_of
from certify.formats.doubts import Answer, Doubt
from certify.formats.headings import mentions
from certify.formats.names import Directory, entries
from certify.formats.reading import Reading, label_of
from certify.formats.roles import ROLES, Line, Side
from certify.formats.rule_lines import NOTHING, UNLIMITED, YES, read_amount, read_bounds
from certify.formats.statements import Bounds, Limit
from certify.formats.words import listed, loose, named, quoted, unknown
from certify.model.errors import InputError
from certify.model.exact import Number

Groups = dict[str, dict[str, Number]]
"""Under each group's name, its members with their sizes."""
_NO = ("0", "nein", "non", "nee", "nej", "nei", "não", "nie", "нет", "否")
_OTHER: dict[Side | None, Side] = {"agent": "good", "good": "agent"}


def read_limits(lines: Iterable[Line], known: Mapping[Side, Directory], reading: Reading) -> Iterator[Limit]:
    """The quotas that these lines and --quota state. Groups or sizes that nothing limits are asked about."""
    merged: dict[str, Line] = {}
    for line in lines:  # several files may each have the line
        cells = [(name, cell) for name, cell in line.cells if name in known[line.about or "agent"]]
        earlier = merged[line.handle].cells if line.handle in merged else ()
        merged[line.handle] = replace(line, cells=[*earlier, *cells])
    bases = {name: line for name, line in merged.items() if line.role in ("group", "size")}
    idle = dict(bases)
    for line in (line for line in merged.values() if line.handle not in bases):
        if base := _base_of(line, list(bases.values()), reading):
            idle.pop(base.handle, None)
            yield from _by_line(line, base, reading)
    for subject, bounds, shared in reading.options.quota_parts:
        source = f"--quota {quoted(subject)}"
        head, _, label = subject.rpartition(":")
        found = named([subject], bases) or named([head], bases)
        if found:
            idle.pop(name := min(found), None)
            side, groups = bases[name].about, _groups(bases[name], reading)
            if not named([subject], bases):
                if not (wanted := named([f"{name} {label}"], groups)):
                    raise InputError(f"{source}: {unknown('group', f'{name} {label}', groups)}")
                groups = {group: groups[group] for group in wanted}
            elif side == "agent" and len(groups) == 2:  # they may be "yes" and "no" in another language
                one = f"{name}:{next(iter(groups)).removeprefix(name).strip()}={bounds}"
                reading.doubt(f"{source} holds for both {listed(groups)}; for one, write {quoted(one)}")
        else:
            side, groups = _listed(subject, known, source, [*bases, *reading.names])
        for group, members in groups.items():
            ends = read_bounds(bounds, source, reading.options.decimal)
            yield _limit(source, group, side, members, ends, None if shared else _OTHER[side])
    for line in idle.values():
        if line.role == "group" or len({cell for _, cell in line.cells if cell}) > 1:
            reading.unmet += _unlimited(line, reading)


def _listed(
    subject: str, known: Mapping[Side, Directory], source: str, lines: Sequence[str]
) -> tuple[Side, Groups]:
    """A group that --quota spells out, as in "Kites,Gliders"."""
    for side in ("good", "agent"):
        if any(name in known[side] for name in known[side].names_in(subject)):
            return side, {subject: dict.fromkeys(known[side].names_in(subject), 1)}
    raise InputError(f"{source}: {unknown('row or column', subject, lines)}")


def _limit(
    source: str,
    name: str,
    side: Side | None,
    members: Mapping[str, Number],
    bounds: Bounds,
    each: Side | None,
    others: Sequence[str] | None = None,
) -> Limit:
    """A limit on these `members` of one side, and on `others` of the other side, or on all of it."""
    if side == "agent":
        return Limit(source, name, each, list(members), others, {}, bounds)
    return Limit(source, name, each, others, list(members), members, bounds)


def _groups(line: Line, reading: Reading) -> Groups:
    """Sizes and marks such as "yes" make one group. Other cells each name a group, or several."""
    cells = {name: cell for name, cell in line.cells if text_of(cell).casefold() not in NOTHING}
    if line.role == "size":
        if missing := [name for name, cell in line.cells if not cell and name not in cells]:
            reading.doubt(f"{label_of(line)} gives no size for {listed(missing)}, so 0 is taken")
        place, mark = label_of(line), reading.options.decimal
        return {line.handle: {n: read_amount(c, f"{place}, {quoted(n)}", mark) for n, c in cells.items()}}
    texts = {name: text_of(cell).removesuffix(".0") for name, cell in cells.items()}
    marks = {text.casefold() for text in texts.values()}
    if marks <= {*YES, *_NO, "1"}:
        return {line.handle: {name: 1 for name, text in texts.items() if text.casefold() in (*YES, "1")}}
    groups: Groups = {}
    spellings: dict[str, str] = {}
    for name, text in texts.items():
        for label in entries(text, "[;|]"):
            groups.setdefault(f"{line.handle} {spellings.setdefault(loose(label), label)}", {})[name] = 1
    return groups


def _base_of(line: Line, bases: list[Line], reading: Reading) -> Line | None:
    """The groups or sizes that a line of limits is about: the only ones, or those that its name mentions."""
    bases = [base for base in bases if base.role == "group" or base.about != line.about]
    fitting = [base for base in bases if mentions(line.name, base.name)] or bases
    if len(fitting) == 1:
        return fitting[0]
    cause = (
        f"it could limit {listed(base.handle for base in fitting)}: put one of these names in its heading"
        if fitting
        else "no line says what it limits: give one the role group or size"
    )
    ignore = Answer("ignore", line.handle, "goes on without it")
    reading.unmet.append(Doubt(f"{label_of(line)} is read as a quota, but {cause}", (ignore,), line.handle))
    return None


def _by_line(line: Line, base: Line, reading: Reading) -> Iterator[Limit]:
    """Beside its groups, a limit is shared by each group. Across them, each cell is one name's own limit."""
    source, bounds = label_of(line), dict[str, Bounds]()
    for name, cell in line.cells:
        if text_of(cell).casefold() not in (*NOTHING, *UNLIMITED):
            least, most = read_bounds(cell, f"{source}, {quoted(name)}", reading.options.decimal)
            own = (most, None) if line.role == "min-quota" and least is None else (least, most)
            if bounds.setdefault(name, own) != own:
                raise InputError(f"{source}, {quoted(name)}: two different limits are given")
    if base.about == line.about and (outside := [name for name, cell in base.cells if not cell]):
        reading.doubt(f"{label_of(base)} is empty for {listed(outside)}, so no limit holds there")
    alike: dict[Bounds, list[str]] = {}
    for name, own in bounds.items():
        alike.setdefault(own, []).append(name)
    for group, members in _groups(base, reading).items():
        if base.about != line.about:
            for own, names in alike.items():
                yield _limit(source, group, base.about, members, own, line.about, names)
        elif len(stated := {bounds[name] for name in members if name in bounds}) > 1:
            raise InputError(f"{source}: the members of {quoted(group)} have different limits")
        elif stated:
            yield _limit(source, group, base.about, members, stated.pop(), None)


def _unlimited(line: Line, reading: Reading) -> list[Doubt]:
    """The question about groups or sizes without a limit. Only for marked agents is one likely."""
    ignore, name = Answer("ignore", line.handle, "goes on without it"), line.handle
    further = []
    if line.about == "agent" and list(_groups(line, reading)) == [name]:
        answers = [Answer("quota", f"{name}=1+", "gives each good to at least one of them"), ignore]
        if not (reading.options.copies or reading.has("copies")):
            cause = f"with one copy of each good, that quota leaves none for those outside {quoted(name)}"
            further = [Doubt(cause, (Answer("copies", "2", "gives each to two agents"),), name)]
    else:
        each = Answer("quota", f"{name}=N", f"allows each {_OTHER[line.about]} at most N")
        answers = [ignore, each, Answer("quota", f"{name}=N total", "allows at most N in all")]
    cause = f"{label_of(line)} is read as {ROLES[line.role].meaning}, but no quota limits it"
    return [
        Doubt(line.source + cause, (*answers, Answer("keep", name, "reads it as values")), name),
        *further,
    ]
