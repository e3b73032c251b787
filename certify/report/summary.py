"""Who gets what, as sentences and rows of text that a terminal and a notebook both show."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import chain, groupby, repeat
from operator import mul

from certify.checker import Checked
from certify.checker.rules import NO_GOODS, Rules
from certify.model.cautions import Caution
from certify.model.text import printable
from certify.report.names import Names, names_in
from certify.report.rules import in_force
from certify.report.vocabulary import Vocabulary, entitlements, vocabulary
from certify.report.wording import Item, count, listing, percent, plain, portion

Rows = Sequence[Sequence[str]]
"""A table whose first row is its header."""
Block = str | Rows
"""A paragraph or a table. An empty paragraph separates groups."""

MOST_GOODS_SHOWN = 2_000
"""Past this many in all, each bundle is cut short."""
MOST_NAMED = 8


def opening(names: Names, rules: Rules | None) -> list[str]:
    return [read(names, rules), *(f"Rule: {sentence}" for sentence in in_force(names, rules))]


def read(names: Names, rules: Rules | None) -> str:
    """Who and what was read, so that a misread file shows at once."""
    everyone, goods = range(len(names.agents)), range(len(names.goods))
    size = len(goods) - sum(pieces - 1 for pieces in names.pieces.values())
    listed = f" ({names.good_list(goods, MOST_NAMED)})" if goods else ""
    words, parts = vocabulary(rules), entitlements(rules)
    said = [
        f"Read {count(len(everyone), 'agent')} ({names.agent_list(everyone, MOST_NAMED)}) "
        f"and {count(size, words.good)}{listed}."
    ]
    if parts:
        said.append(f"The entitlements are {listing(parts, MOST_NAMED, entitlement)}.")
    if not (rules and rules.all_count):  # no shape tells a table of costs from one of values
        said.append("A higher value counts as better (else --chores).")
    return " ".join(said)


def entitlement(part: Fraction) -> str:
    """In per cent, unless a fraction is simpler, or the part is tiny.

    >>> [entitlement(Fraction(1, parts)) for parts in (8, 3, 23, 3000)]
    ['12.5%', '1/3', '4.3%', '1/3000']
    """
    if part.denominator in (3, 6, 7, 9, 12) or min(part, 1 - part) < Fraction(1, 1000):
        return portion(part)
    return percent(round(part, 3))


def caution_lines(cautions: Iterable[Caution]) -> list[str]:
    return [f"Caution: {caution.text}" for caution in cautions]


def who_gets_what(checked: Checked) -> list[Block]:
    return [_agent_rows(checked), *left_out(checked, names_in(checked))] if checked.bundles else []


def what_a_share_is(rules: Rules | None) -> str:
    """In one sentence, to follow the first mention of a share."""
    words = vocabulary(rules)
    if rules and rules.money:
        whole = "all the chores" if rules.chores else "everything"
        return f"A person's share is their part of {whole}, by their own {words.value}s."
    best = "least work that they could keep to" if words.sign < 0 else "most that they could be sure of"
    how = "into a bundle for each person, and chose last"
    if weighted := bool(entitlements(rules)):
        how = "by the entitlements as well as they can, and then came off worst"
    return (
        f"A person's {'weighted ' * weighted}maximin share is the {best}, by their own {words.value}s, "
        f"if they split the {words.good}s {how}."
    )


def of_the_whole(rules: Rules) -> str:
    """What `parts_of_the_whole` are parts of."""
    return "of the unpromised" if any(rules.promised) and not rules.all_count else "of the whole"


def _agent_rows(checked: Checked) -> Rows:
    """Of an allocation that breaks a rule, only the goods are known."""
    names, bundles = names_in(checked, complete=True), checked.bundles
    most, words = room_for(names, bundles), vocabulary(checked.rules)
    held = zip(bundles, checked.terms.promised, strict=True)
    columns: dict[str, Iterable[str]] = {
        "agent": map(names.agent, range(len(bundles))),
        f"{words.good}s": (goods_cell(names, goods, most, promised) for goods, promised in held),
    }
    if checked.uppers:
        columns[words.value] = map(words.held, checked.values)
        if claims := entitlements(checked.rules):
            columns["entitlement"] = map(entitlement, claims)
        if (parts := parts_of_the_whole(checked)) is not None:
            columns[of_the_whole(checked.terms)] = (
                "-" if part is None else words.percent(part) for part in parts
            )
        bounds = checked.lowers, checked.uppers
        columns["weighted share" if claims else "maximin share"] = map(words.share, checked.values, *bounds)
        columns["of the share"] = map(standing, repeat(words), checked.values, *bounds)
    return [list(columns), *zip(*columns.values(), strict=True)]


def standing(words: Vocabulary, value: Fraction, lower: Fraction, upper: Fraction) -> str:
    if (part := words.part(value, lower, upper)) is None:
        return "share may be 0" if upper else "share is 0"
    return f"{words.at_least} " * (lower != upper) + words.percent(part)


def runs(items: Iterable[Item]) -> list[tuple[Item, int]]:
    """Each item with the number of times that it comes in a row, as bundles do when goods have copies."""
    return [(item, len(list(run))) for item, run in groupby(items)]


def room_for(names: Names, bundles: Iterable[Sequence[int]]) -> int:
    """How many goods of each bundle a table shows."""
    return MOST_GOODS_SHOWN if sum(len(names.parts(goods)) for goods in bundles) <= MOST_GOODS_SHOWN else 3


def goods_cell(names: Names, goods: Sequence[int], most: int, promised: frozenset[int] = NO_GOODS) -> str:
    given = names.parts(good for good in goods if good in promised)
    earned = names.parts(good for good in goods if good not in promised)
    shown = [f"{names.part(part)} (promised)" for part in given[:most]]
    shown += map(names.part, earned[: most - len(shown)])
    hidden = len(given) + len(earned) - len(shown)
    return (", ".join(shown) or "(nothing)") + f" and {hidden:,} more" * (hidden > 0)


def parts_of_the_whole(checked: Checked) -> list[Fraction | None] | None:
    """Each agent's value over that of all that counts. It is no measure if goods have copies to spare."""
    rules = checked.terms
    copies = [most for _, most in rules.copies]
    if not rules.all_count:
        if max(copies, default=0) > 1:
            return None
        promised = set[int]().union(*rules.promised)
        copies = [good not in promised for good in range(len(copies))]
    rows = zip(checked.instance.rows, checked.instance.units, strict=True)
    wholes = [(sum(map(mul, row, copies)) if checked.rules else sum(row)) * unit for row, unit in rows]
    return [value / whole if whole else None for value, whole in zip(checked.values, wholes, strict=True)]


def unallocated(checked: Checked) -> list[int]:
    given = set(chain.from_iterable(checked.bundles))
    return [good for good in range(len(checked.instance.goods)) if good not in given]


def left_out(checked: Checked, names: Names) -> list[str]:
    """The goods that nobody has, and the agents who value something and have none of it."""
    spare, rows = unallocated(checked), checked.instance.rows
    promised, values = checked.terms.promised, [] if checked.terms.chores else checked.values
    empty = [a for a, value in enumerate(values) if not value and not promised[a] and any(rows[a])]
    return [
        *([f"Given to nobody: {names.good_list(spare, 50)}."] if spare else []),
        *([f"Left with nothing that they value: {names.agent_list(empty, MOST_NAMED)}."] if empty else []),
    ]


def notebook(blocks: Iterable[Block]) -> str:
    """`tex2jax_ignore` keeps names with dollar signs from being read as mathematics."""
    import html  # slow to load, and the command line never needs it

    def element(tag: str, text: str) -> str:
        return f"<{tag}>{html.escape(printable(plain(text)))}</{tag}>"

    def table(rows: Rows) -> str:
        cells = ("".join(element("td" if k else "th", cell) for cell in row) for k, row in enumerate(rows))
        return f"<table>{''.join(f'<tr>{row}</tr>' for row in cells)}</table>"

    body = "".join(element("p", b) if isinstance(b, str) else table(b) for b in blocks if b)
    return f'<div class="tex2jax_ignore mathjax_ignore">{body}</div>'
