"""The record of one reading: each line's role and why, the notices, and the doubts.

Every guess about a row or column is a `Sign`, and `Reading.judge` alone decides what follows from it.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

from certify.formats.cells.numerals import looks_numeric
from certify.formats.doubts import Answer, Doubt, Unsettled
from certify.formats.options import ReadOptions
from certify.formats.roles import ROLES, RULES, Line, Sign
from certify.formats.words import folded, listed, quoted, unknown
from certify.model.errors import InputError

_MOST_DOUBTS = 12
"""Further cautions about single lines would go unread."""


@dataclass
class Reading:
    stated: ReadOptions
    options: ReadOptions
    """Those that were stated, and `transpose` once the table has shown that its rows are goods."""
    literal: bool = False
    """Whether a program made the source, so that a guess changes nothing and only earns a caution."""
    turned_as: str = ""
    """Why the rows are taken for goods, if that is only a guess."""
    lines: dict[tuple[str, str, str], Line] = field(default_factory=dict)
    """Those that were judged. All others hold values."""
    titles: list[Line] = field(default_factory=list)
    """The rows above the table."""
    valued: Callable[[], Iterable[Line]] = tuple
    """Lists the lines that were read as agents and goods, which may be very many."""
    notices: list[str] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    questions: list[Doubt] = field(default_factory=list)
    """The reading goes on as if each had its first answer, and is refused at the end."""
    unmet: list[Doubt] = field(default_factory=list)
    """Questions about lines that are read, but count only with a further option. `read` merely shows them."""
    names: set[str] = field(default_factory=set)
    """Of the rows and columns so far, if the user gives any a role."""
    used: set[str] = field(default_factory=set)
    """The lines of `options.roles` that were found."""

    def notice(self, text: str) -> None:
        self.notices.append(text)

    def doubt(self, cause: str, *answers: Answer, line: str = "") -> None:
        self.doubts.append(Doubt(cause, answers, line))

    def turn(self, guess: str = "") -> None:
        self.options, self.turned_as = replace(self.options, transpose=True), guess

    def adopt(self, **terms: Any) -> None:
        """Take the source's word that there are chores or payments, unless the user says otherwise."""
        unsaid = {name: said for name, said in terms.items() if said and getattr(self.stated, name) is None}
        self.options = replace(self.options, **unsaid)

    def meet(self, names: Iterable[object]) -> None:
        """A name that some line has exactly is not matched with others in another letter case."""
        if self.options.roles:
            self.names.update(map(str, names))

    def given(self, line: Line) -> str | None:
        """The role that the user gives a line, by its place or its name."""
        spellings = (folded(line.place), folded(line.name)) if self.options.roles else ()
        found = None
        for wanted, role in self.options.roles.items():
            exact = wanted == line.name and not (line.repeated and role != "ignore")
            if exact or (wanted and wanted not in self.names and folded(wanted) in spellings):
                self.used.add(wanted)
                found = role
        return found

    def assign(self, line: Line, role: str, why: str) -> str:
        self.lines[line.key] = replace(line, role=role, why=why)
        return role

    def heads(self, column: Line | None, row: str) -> None:
        """Note the column and the row that hold the names."""
        if column and not self.role(column):
            self.assign(column, "name", "names the rows")
        if row:
            self.assign(Line("row", "", row), "name", "is the header")

    def with_cells(self, line: Line) -> Line:
        """The line as it was judged, now with these cells. Numbers that --quota limits are sizes."""
        line = replace(self.lines[line.key], about=line.about, cells=line.cells)
        numbers = line.role == "group" and all(looks_numeric(cell) for _, cell in line.cells if cell)
        if numbers and line.about == "good" and not self._is_grouped(line):
            line = replace(line, role="size")
            said = f"{label_of(line)} is read as sizes, which add up (else give it the role group)"
            self.notices += [said] * bool(self.given(line))
        self.lines[line.key] = line
        if (role := ROLES[line.role]).about not in (None, line.about):
            raise InputError(
                f"{label_of(line)} has a cell for each {line.about}, so it cannot be {role.meaning}"
            )
        return line

    def _is_grouped(self, line: Line) -> bool:
        """Whether the user says that a line holds groups, by its role or by naming one of them."""
        heads = [subject.rpartition(":")[0] for subject, *_ in self.options.quota_parts]
        return bool(replace(self, options=replace(self.options, quota=None, keep=heads)).given(line))

    def has(self, *roles: str) -> bool:
        return any(line.role in roles for line in self.lines.values())

    def role(self, line: Line) -> str | None:
        """The role that a line was given or has been judged to have."""
        known = self.lines.get(line.key)
        return self.given(line) or (known.role if known else None)

    def judge(self, line: Line, signs: Iterable[Sign], default: str = "value") -> str:
        """The line's role: the user's, else that of the first sign if it weighs enough, else `default`."""
        if role := self.given(line):
            return self.assign(line, role, "is given this role")
        sign = next(iter(signs), None)
        if sign is None:
            return default if default == "value" else self.assign(line, default, "is no value and no rule")
        role, why, weight, rival = sign
        if role in RULES and self.options.no_rules:
            role, why, weight = "ignore", f"{why}, but is not applied", "possible"
        label, answers = label_of(line), _answers(line, role, rival, default)
        suspicion = why + f", so it may be {ROLES[role].meaning}" * (role in RULES)
        if weight == "possible" or self.literal:
            if len(self.doubts) < _MOST_DOUBTS and all(doubt.line != line.handle for doubt in self.doubts):
                self.doubt(
                    f"{label} is {_outcome(line, default)}, but {suspicion}", *answers, line=line.handle
                )
            return self.assign(line, default, f"is in doubt: it {why}")
        if weight == "open":
            self.questions.append(Doubt(f"{label} {suspicion}", answers, line.handle))
        elif weight == "likely":
            self.doubt(f"{label} is {_outcome(line, role)}, as it {why}", *answers, line=line.handle)
        return self.assign(line, role, why)

    def table(self) -> list[Line]:
        """Every line with its role: the columns, then the rows, each in the source's order."""
        lines = {line.key: line for line in (*self.titles, *self.valued())} | self.lines
        order = sorted(lines.values(), key=lambda line: (line.source, line.kind, len(line.place), line.place))
        return [line if line.why else replace(line, why=f"is {_outcome(line, line.role)}") for line in order]

    def left_out(self) -> set[str]:
        """The names that could have been those of agents or goods, so that a rule may mention them."""
        ignored = (line for line in self.lines.values() if line.role == "ignore")
        return {line.name for line in ignored if line.about or self.given(line)}

    def told(self) -> list[str]:
        """The notices, with one for each group of lines that were set aside without a doubt."""
        groups: dict[tuple[str, str, str], list[Line]] = {}
        doubted = {doubt.line for doubt in (*self.doubts, *self.unmet)}
        for line in self.lines.values():
            if line.role in ("ignore", *RULES) and line.handle not in doubted and not self.given(line):
                groups.setdefault((line.kind, _outcome(line, line.role), line.why), []).append(line)
        said = [
            f"the {kind}s {listed(line.handle for line in own)} are {outcome}, as each {why}"
            if own[1:]
            else f"{own[0].source}{label_of(own[0])} is {outcome}, as it {why}"
            for (kind, outcome, why), own in groups.items()
        ]
        return list(dict.fromkeys([*(f"{text} (else --role NAME=ROLE)" for text in said), *self.notices]))

    def require_used(self) -> None:
        """Refuse a role for a line that does not exist. --keep may also name a word or an agent."""
        for name, role in self.options.roles.items():
            if name not in self.used and name not in (*self.options.kept, *self.options.limited):
                option = "--ignore" if name in self.options.ignored else f"--role {role}"
                raise InputError(f"{option}: {unknown('row or column', name, self.names)}")


def label_of(line: Line) -> str:
    return f"the {line.kind} {quoted(line.name)}" if line.name else line.place


def _outcome(line: Line, role: str) -> str:
    if role == "value" and line.about:
        return "read as a good" if line.about == "agent" else "read as an agent"
    return "left out" if role == "ignore" else f"read as {ROLES[role].meaning}"


def _answers(line: Line, role: str, rival: str, default: str) -> tuple[Answer, ...]:
    """The role that is suspected comes first, then leaving the line out, then reading it as usual."""
    answers = {
        rival: Answer("role", f"{line.handle}={rival}", f"has it {_outcome(line, rival or role)}"),
        role: Answer("role", f"{line.handle}={role}", "says that it is"),
        "ignore": Answer("ignore", line.handle, "goes on without it"),
        "value": Answer("keep", line.handle, f"has it {_outcome(line, 'value')}"),
    }
    return tuple(answers[one] for one in dict.fromkeys([role, rival, "ignore", default]) if one)


@contextmanager
def naming(reading: Reading, prefix: str) -> Iterator[None]:
    """Put the name of a file or a sheet before what is said meanwhile."""
    notices, doubts, questions = len(reading.notices), len(reading.doubts), len(reading.questions)
    try:
        yield
    except Unsettled as error:
        raise Unsettled([doubt._replace(cause=prefix + doubt.cause) for doubt in error.doubts]) from None
    except InputError as error:
        raise InputError(f"{prefix}{error}") from None
    finally:
        reading.notices[notices:] = [prefix + text for text in reading.notices[notices:]]
        for own, start in ((reading.doubts, doubts), (reading.questions, questions)):
            own[start:] = [doubt._replace(cause=prefix + doubt.cause) for doubt in own[start:]]
