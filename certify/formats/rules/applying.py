"""Stated rules, matched with an instance's agents and goods.

Copies, loads, pieces and amounts come from the options, else from --loads, from --rules or from the instance,
name by name. Forbidden pairs, clashes, promises and quotas add up.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

import numpy as np

from certify.checker import limits
from certify.checker.quotas import Quota
from certify.checker.rules import Rules
from certify.formats.bounds import at_most
from certify.formats.cells.marks import Mask
from certify.formats.cells.values import Values
from certify.formats.doubts import question, turning
from certify.formats.names import Directory
from certify.formats.options import Notice
from certify.formats.reading import Reading
from certify.formats.roles import Line, Side
from certify.formats.rule_lines import AMOUNTS
from certify.formats.rules import terms
from certify.formats.rules.keys import read_options
from certify.formats.rules.pieces import DEFAULT_PIECES, multiply
from certify.formats.rules.quotas import read_limits
from certify.formats.rules.tables import read_file
from certify.formats.statements import Amount, Count, Limit, Link, Span, Statement, checked_span, read_number
from certify.formats.words import listed, named, quoted
from certify.model.errors import InputError

_ONE = {"agent": "an agent", "good": "a good"}
_Counts = dict[tuple[str, int], Count]
"""By kind and position."""


def apply_rules(values: Values, reading: Reading) -> tuple[Values, Rules | None, dict[str, int]]:
    """The values with their goods cut or repeated, the rules if any binds, and the pieces of each cut good.

    The rows of `values` are the agents, and both sides have names.
    """
    options, notice = reading.options, reading.notice
    agents = Directory("agent", tuple(map(str, values.frame.rows or ())))
    goods = Directory("good", tuple(map(str, values.frame.columns or ())))
    book = _Book({"agent": agents, "good": goods}, reading.left_out(), bool(options.transpose))
    files = [read_file(option, reading, book.known) for option in ("rules", "loads", "conflicts")]
    for statements in (values.rules, *files, read_options(options)):
        book.add(statements, notice)
    book.add(list(read_limits(book.lines, book.known, reading)), notice)
    divisible = book.numbers("pieces")
    pieces = {} if options.payments else divisible
    values = terms.filled(values, book.pairs["forbidden"], reading) if options.all_count else values
    values, forbidden = replace(values, forbidden=None, empty=None), values.forbidden
    values, parts = multiply(values, pieces, book.numbers("quantity"), notice)
    cash = (part for good in divisible for part in parts[good])
    rules = replace(
        book.rules(parts, forbidden, exact=options.all_count),
        entitlements=terms.entitlements(book.amounts["entitlement"], agents.names, reading),
        chores=bool(options.chores),
        money=terms.money(book.amounts["budget"], book.amounts["received"], cash, values, reading),
    )
    rules = terms.without_cash_in_loads(rules)
    rules = replace(rules, quotas=(*rules.quotas, *book.quotas(parts, pieces, rules, reading)))
    size = values.matrix.shape[1]
    if pieces and any(least or most < size for least, most in rules.loads):
        cut = listed(goods.names[good] for good in pieces)
        reading.doubt(f"a load counts each piece of {cut} as one good")
    return values, rules if _binds(rules) else None, {goods.names[good]: k for good, k in pieces.items()}


def _binds(rules: Rules) -> bool:
    return (
        any(span != (0, 1) for span in rules.copies)
        or any(least or most < len(rules.copies) for least, most in rules.loads)
        or any(rules.forbidden + rules.promised)
        or bool(rules.clashes or rules.quotas or rules.entitlements or rules.all_count)
    )


@dataclass
class _Book:
    """The rules so far, by position. A rule about a line that was left out goes with it."""

    known: dict[Side, Directory]
    left_out: set[str]
    turned: bool
    fitted: bool = False
    """Whether some name in the present source was found, so that the table is the right way round."""
    counts: _Counts = field(default_factory=dict)
    pairs: dict[str, set[tuple[int, int]]] = field(
        default_factory=lambda: {"forbidden": set(), "promised": set(), "clash": set()}
    )
    amounts: dict[str, dict[int, Amount]] = field(default_factory=lambda: {kind: {} for kind in AMOUNTS})
    limits: list[Limit] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)

    def add(self, statements: Iterable[Statement], notice: Notice) -> None:
        """What one source says. Its numbers replace those of earlier sources."""
        counts: _Counts = {}
        self.fitted, replaced = False, dict[tuple[str, str], None]()
        for statement in statements:
            if isinstance(statement, Link):
                self._link(statement)
            elif isinstance(statement, Count):
                self._count(statement, counts)
            elif isinstance(statement, Amount):
                replaced |= dict.fromkeys(self._amount(statement))
            elif isinstance(statement, Limit):
                self.limits.append(statement)
            else:
                self.lines.append(statement)
        changed = ((self.counts.get(key, new), new) for key, new in counts.items())
        for old, new in replaced | {
            (old.source, new.source): None for old, new in changed if old.span != new.span
        }:
            notice(f"{new} replaces what {old} says")
        self.counts |= counts

    def _amount(self, new: Amount) -> Iterator[tuple[str, str]]:
        """Note an amount. Yields its source after each other source whose amount it replaces."""
        agents, amounts = self.known["agent"], self.amounts[new.kind]
        for at in self._positions(agents, new.name, new.source):
            old, amounts[at] = amounts.get(at, new), new
            if old.source == new.source and old.number != new.number:
                raise InputError(f"{new.source}, {quoted(agents.names[at])}: two different numbers are given")
            if old.number != new.number:
                yield old.source, new.source

    def _count(self, count: Count, counts: _Counts) -> None:
        """One source may give the least and the most apart, but may not contradict itself."""
        known = self.known["agent" if count.kind == "load" else "good"]
        if count.kind == "pieces" and count.span[1] is None:
            count = _with_pieces(count, known)
        for at in self._positions(known, count.name, count.source):
            earlier = counts.setdefault((count.kind, at), count)
            if earlier.span != count.span:
                place = f"{count.source}, {quoted(known.names[at])}"
                ends = [{*pair} - {None} for pair in zip(earlier.span, count.span, strict=True)]
                if any(len(end) > 1 for end in ends):
                    raise InputError(f"{place}: another number is already given by {earlier.source}")
                least, most = (end.pop() if end else None for end in ends)
                counts[count.kind, at] = replace(count, span=checked_span(least, most, place))

    def _link(self, link: Link) -> None:
        agents, goods = self.known["agent"], self.known["good"]
        kind: str = link.kind
        if kind == "conflict":
            with_agents = not any(name in goods for name in _names(link, goods)) and any(
                name in agents for name in _names(link, agents)
            )
            kind = "forbidden" if link.side == "agent" or with_agents else "clash"
        others = goods if link.side == "agent" or kind == "clash" else agents
        for at in self._positions(self.known[link.side], link.name, link.source):
            place = f"{link.source}, {quoted(self.known[link.side].names[at])}"
            for name in _names(link, others):
                for other in self._positions(others, name, place):
                    if kind != "clash":
                        self.pairs[kind].add((at, other) if link.side == "agent" else (other, at))
                    elif other != at:  # nobody gets a good twice in any case
                        self.pairs[kind].add((min(at, other), max(at, other)))

    def _positions(self, known: Directory, name: str | int | None, place: str) -> Sequence[int]:
        if name is None:
            return range(len(known.names))
        if isinstance(name, int):
            if self.left_out:
                raise InputError(
                    f"{place}: a list by position cannot go with rows or columns left out; use names"
                )
            if name >= len(known.names):
                raise InputError(f"{place}: there are more entries than {known.kind}s")
            return [name]
        if name not in known and name in self.left_out:
            return []
        if (
            name not in known
            and name not in known.by_position
            and len(alike := named([name], known.names)) == 1
        ):
            name = alike.pop()
        other = self.known["good" if known.kind == "agent" else "agent"]
        if name not in known and name in other and place.startswith("--") and not self.fitted:
            raise question(
                f"{place}: unknown {known.kind} {quoted(name)}, but there is such {_ONE[other.kind]}: "
                "the rules may fit the table turned round",
                turning(not self.turned, "swaps agents and goods"),
            )
        self.fitted = True
        return [known.position(known.by_position.get(name, name) if not self.left_out else name, place)]

    def numbers(self, kind: str) -> dict[int, int]:
        return {at: count.span[1] or 0 for (own, at), count in sorted(self.counts.items()) if own == kind}

    def quotas(
        self, parts: Sequence[range], pieces: Mapping[int, int], rules: Rules, reading: Reading
    ) -> Iterator[Quota]:
        """Those that can bind under these `rules`. The pieces of a good share its size."""
        cells, binding = 0, dict[str, bool]()
        for limit in self.limits:
            agents, goods = self._all("agent", limit.agents, limit), self._all("good", limit.goods, limit)
            given = {
                at: size for name, size in limit.sizes.items() for at in self._all("good", [name], limit)
            }
            if given and (unsized := [self.known["good"].names[at] for at in goods if at not in given]):
                reading.notice(f"{limit.source} gives no size for {listed(unsized)}, so 1 is taken")
            cut = {} if limit.each == "good" else pieces
            sizes = {
                part: Fraction(given.get(at, 1), cut[at]) if at in cut else given.get(at, 1)
                for at in goods
                for part in parts[at]
            }
            at_most(
                cells := cells + (1 + len(agents)) * (1 + len(sizes)), limits.QUOTA_CELLS, "cells in quotas"
            )
            binds = terms.binds(quota := terms.whole_quota(limit, agents, sizes), rules)
            binding[limit.source] = binding.get(limit.source, False) or binds
            yield from [quota] * binds
        for source in (source for source, binds in binding.items() if not binds):
            if source.startswith("--quota") and not any(shared for *_, shared in reading.options.quota_parts):
                reading.doubt(f"{source} can never be passed; to limit everyone together, end it in 'total'")
            else:
                reading.notice(f"{source} can never be passed, so it is left out")

    def _all(self, side: Side, names: Sequence[str | int | None] | None, limit: Limit) -> list[int]:
        every = [None] if names is None else names
        return sorted({at for name in every for at in self._positions(self.known[side], name, limit.source)})

    def rules(self, parts: Sequence[range], marked: Mask | None, exact: bool) -> Rules:
        """The rules for the goods' `parts`, which inherit those of their good. Copies may be `exact`."""
        count, size = len(self.known["agent"].names), sum(map(len, parts))
        clashes = sorted(self.pairs["clash"])
        many = sum(len(parts[first]) * len(parts[second]) for first, second in clashes)
        at_most(many, limits.CLASHES, "clashes")
        at_most(many * count, limits.AGENT_CLASHES, "clashes times agents")
        copies = list(self._ranges("copies", len(parts), default=1, unlimited=count))
        copies = list(map(self._exact_copies, range(len(parts)))) if exact else copies
        forbidden, promised = ([set[int]() for _ in range(count)] for _ in range(2))
        for kind, sets in (("forbidden", forbidden), ("promised", promised)):
            for agent, good in self.pairs[kind]:
                sets[agent].update(parts[good])
        if marked is not None:
            for own, row in zip(forbidden, marked, strict=True):
                own.update(part for good in np.flatnonzero(row).tolist() for part in parts[good])
        return Rules(
            tuple(span for span, own in zip(copies, parts, strict=True) for _ in own),
            tuple(self._ranges("load", count, default=size, unlimited=size)),
            tuple(map(frozenset, forbidden)),
            tuple(
                (one, other) for first, second in clashes for one in parts[first] for other in parts[second]
            ),
            tuple(map(frozenset, promised)),
        )

    def _exact_copies(self, good: int) -> tuple[int, int]:
        count = self.counts.get(("copies", good), Count("copies", "", good, (1, 1)))
        least, most = count.span
        if (number := least if most is None else most) is None or (least and least != number):
            raise InputError(
                f"{count.source}, {quoted(self.known['good'].names[good])}: with chores or payments, all "
                "copies are given out, so give one number and no range"
            )
        return number, number

    def _ranges(self, kind: str, length: int, default: int, unlimited: int) -> Iterator[tuple[int, int]]:
        for at in range(length):
            span: Span = self.counts[kind, at].span if (kind, at) in self.counts else (0, default)
            least = span[0] or 0
            yield least, max(least, unlimited) if span[1] is None else span[1]


def _names(link: Link, known: Directory) -> Sequence[str]:
    return known.names_in(link.others) if isinstance(link.others, str) else link.others


def _with_pieces(count: Count, goods: Directory) -> Count:
    """GOOD or GOOD:PIECES. A good's own name may hold a colon."""
    name, colon, number = str(count.name).rpartition(":")
    if colon and str(count.name) not in goods and name in goods:
        return replace(count, name=name, span=read_number(number, f"{count.source}, {quoted(name)}"))
    return replace(count, span=(None, DEFAULT_PIECES))
