"""The words by which headers are recognised, and users' words as messages quote them."""

import bisect
import re
import unicodedata
from collections.abc import Collection, Iterable
from decimal import Decimal

from certify.checker import limits
from certify.model.exact import Number
from certify.model.text import printable, show


def _vocabulary(words: str) -> frozenset[str]:
    return frozenset(word + ending for word in words.split() for ending in ("", "s"))


AGENT = _vocabulary(
    "agent name person people who heir player bidder voter student reviewer participant member user id "
    "child children owner recipient beneficiary partner respondent"
)
GOOD = _vocabulary("good item object asset course paper submission project alternative resource lot bundle")
RANK = _vocabulary("rank ranking position place choice")
VALUE = RANK | _vocabulary("value valuation utility point score bid worth price amount rating preference")
ORDINALS = "first second third fourth fifth sixth seventh eighth ninth tenth".split()  # noqa: SIM905
NOTES = _vocabulary("remark note comment feedback description timestamp email emailaddress")
CONFLICT = re.compile(r"conflicts?( of interest)?|coi|conflit|confli[ct]to|(interessen)?konflikt|befangen")

PEOPLE = (AGENT - _vocabulary("name id")) | _vocabulary(
    "son daughter brother sister mother father mum mom dad aunt uncle cousin niece nephew wife husband "
    "spouse sibling eldest youngest elder younger mr mrs ms dr"
)
THINGS = _vocabulary(
    "good item object asset paper submission lot house home flat apartment cottage cabin farm land property "
    "car truck van boat canoe bike bicycle piano guitar violin ring necklace jewellery jewelry watch "
    "clock painting picture photo album book desk table chair sofa couch bed lamp rug carpet mirror vase "
    "furniture china silver silverware tv television laptop computer camera tool cash money saving stock bond"
)
"""Words in the names of goods. Like those in `PEOPLE`, they only hint at which way round a table is."""
POSSESSIONS = _vocabulary(
    "thing heirloom possession belonging property gift prize room book painting gegenstand objet objeto "
    "oggetto voorwerp artikel projekt projet proyecto kurs curso corso przedmiot предмет 品目"
)
CHORES = _vocabulary("chore duty duties housework burden dislike disutility")
DEBTS = _vocabulary("debt liability liabilities")
WORK = _vocabulary("task shift aufgabe tâche corvée tarea tarefa taak klus faccenda obowiązek 家事")
"""What may be wanted, or may be a chore."""
HOUSEWORK = re.compile(
    r"\b(dishes|laundry|bins\b|trash|rubbish|garbage|hoover|vacuum|clean|washing|ironing|mopp|mow|cooking|dusting|sweep|"
    r"night\b|shift|on.call|putz|müll|abwasch|spül|bügel|wäsche|staubs|vaisselle|poubelle|lessive|repassage|ménage|nettoy|aspira|"
    r"freg|basura|limpi|planch|lav(ar|are|er)\b|puli[rz]|stirare|afwas|stofzuig|schoonm|zmyw|sprząt|städ)|掃除|洗",
    re.IGNORECASE,
)
COSTS = re.compile(
    r"\b(mind\b|hate\b|worst|unpleasant|annoy|inconvenien|minutes|aufwand|belastung|unangenehm|pénib|esfuerzo|"
    r"molest|fatica|esforço|moeite|uciążl)|負担",
    re.IGNORECASE,
)
"""Stems in the names of chores, and in headings of what they cost. No shape tells costs from values."""

_MEANS = _vocabulary("average avg mean mittelwert durchschnitt moyenne")
_SUMS = _vocabulary(
    "sum all summe gesamt insgesamt somme totale totaal totalt suma summa soma razem celkem toplam "
    "итого всего сумма 合計 合计 总计 합계 \u03c3 ∑"
)
_MEAN = re.compile(r"(average|avg|mean value|fair share|equal share)\b")
_PARTICLES = ("van", "von", "de", "der", "den", "ter", "da", "do", "dos", "del", "di", "la", "bin", "al")
_PUNCTUATION = " *_:=.-#()[]!\uff1a"

ORDER_OF_AUDIT = "audit takes the values first and the allocation second"
_WORD, _WORD_START = re.compile(r"[^\W\d_]+"), re.compile("(?<=[a-z])(?=[A-Z])")


def key(cell: object) -> str:
    """A header as the vocabularies spell it.

    >>> key(" Student_ID "), key("Value (€)"), key("agent \\\\ good"), key("agent 1")
    ('student', 'value', 'agent', 'agent1')
    """
    if not isinstance(cell, str) or len(cell) > 60:
        return ""
    head = re.split(r"[(\[/\\]", cell.casefold())[0]
    word = re.sub(r"[\W_]+", "", head)
    stem = word.removesuffix("id").removesuffix("name")
    return stem if stem in AGENT or stem in GOOD else word


def terms(name: str) -> list[str]:
    """The words of a name in lower case, without numbers and what follows in brackets.

    >>> terms("ResponseId"), terms("Max_load (2024)")
    (['response', 'id'], ['max', 'load'])
    """
    head = _WORD_START.sub(" ", name[:200].partition("(")[0].partition("[")[0])
    return _WORD.findall(head.casefold())


def is_phrase(name: str) -> bool:
    """Whether a name goes on in lower case, as "Corner desk" does, and a person's does not."""
    return any(word.isalpha() and word.islower() and word not in _PARTICLES for word in name.split()[1:9])


def normal(name: str) -> str:
    """A name with plain spacing, in Unicode's composed form."""
    return unicodedata.normalize("NFC", " ".join(name[: 4 * limits.NAME_LENGTH].split()))


def folded(name: str) -> str:
    return normal(name).casefold()


def loose(name: str) -> str:
    """The same for two spellings that differ only in case, form, spacing or a final point."""
    return unicodedata.normalize("NFKC", folded(name)).rstrip(".")


def named(wanted: Iterable[str], known: Collection[str]) -> set[str]:
    """The known names that a user means by these: the very same, or else any in other case or spacing."""
    if not (exact := set(wanted)):
        return exact
    loose = {folded(name) for name in exact.difference(known)}
    return {name for name in known if name in exact or (loose and folded(name) in loose)}


def quoted(text: str) -> str:
    """Users' text for a message: short, in quotes and harmless to a terminal."""
    return f"'{printable(text[:60])}{'...' * (len(text) > 60)}'"


def brief(number: Number) -> str:
    """A value for a glance: exact if that is short.

    >>> from fractions import Fraction
    >>> brief(Fraction(1, 3)), brief(Fraction("0.8123456789012345"))
    ('1/3', '~0.812346')
    """
    exact = show(number)
    return exact if len(exact) < 16 else f"~{Decimal(number.numerator) / number.denominator:.6g}"


def listed(texts: Iterable[str]) -> str:
    every = list(texts)
    return ", ".join(map(quoted, every[:8])) + ", ..." * (len(every) > 8)


def nearest(name: str, known: Collection[str], likeness: float = 0) -> str | None:
    """The known name most like `name`. Among very many, only its alphabetical neighbours are tried."""
    import difflib

    short = {other.casefold()[:60]: other for other in known}
    wanted, candidates = name.casefold()[:60], sorted(short)
    middle = bisect.bisect(candidates, wanted)
    found = difflib.get_close_matches(wanted, candidates[max(middle - 2000, 0) : middle + 2000], 1, likeness)
    return short[found[0]] if found else None


def unknown(kind: str, name: str, known: Collection[str]) -> str:
    """The message for a name that is not among `known`."""
    best = nearest(name, known)
    return f"unknown {kind} {quoted(name)}" + (f"; the nearest known name is {quoted(best)}" if best else "")


def is_total(name: str) -> bool:
    """Whether a row or column is named like a total or a mean."""
    word = name.casefold().strip(_PUNCTUATION)
    return word in _SUMS or ("total" in word and bool(re.search(r"\b(sub)?totals?\b", word))) or is_mean(word)


def is_mean(name: str) -> bool:
    """Whether it is named like a mean, or like an equal part of the total."""
    word = name.casefold().strip(_PUNCTUATION)
    return word in _MEANS or _MEAN.search(word) is not None
