"""What the name of a row or column suggests. No list of words is complete, so shapes are judged too."""

import re
import unicodedata
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from functools import lru_cache

from certify.formats.roles import Side
from certify.formats.words import AGENT, GOOD, NOTES, ORDINALS, key, terms


def _any(words: frozenset[str]) -> str:
    return "|".join(sorted(words))


_BOUND = "min|minimum|least|max|maximum|most"
_COUNTING = f"{_BOUND}|number|num|no|wanted|needed|required|available|allowed|many"
_PRICE = (
    "values?|prices?|cost|worth|valuation|appraisal|appraised|estimate|amount|wert|schätzwert|verkehrswert|"
    "preis|valeur|prix|estimation|valor|precio|tasación|valore|prezzo|waarde|taxatie|wartość|cena|評価額|価格"
)
_PRICED = (
    f"{_PRICE}|market|fair|estimated|est|approx|insured|insurance|probate|resale|sale|retail|list|auction|"
    "purchase|current|assessed|book|cash|net|low|high|unit|in|usd|eur|gbp|dollars|euros"
)
_IDS = frozenset(f"{word}id" for word in AGENT)
_FILLER = ("of", "the", "a", "at", "how", "per", "your", "what", "is", "each")


def _counted(nouns: str, others: frozenset[str]) -> str:
    """A noun such as "seats" with words that go with it, or a count of the other side: "Max students"."""
    beside = f"{_COUNTING}|{_any(AGENT | GOOD)}|review|class|seat"
    noun = f"capacity|capacities|quota|limit|cap\b|{nouns}"
    plural = _any(frozenset(word for word in others if word.endswith(("s", "people")))) + "|reviews"
    return (
        f"(?=.*\\b({noun})\\b)(({beside}|{noun})( |$))+|(?=.* )(({_COUNTING}) )*({plural})( ({_COUNTING}))*"
    )


_HINTS: list[tuple[str, Side | None, str]] = [
    ("quantity", "good", "quantity|quantities|qty|count|units"),
    ("pieces", "good", "divisible|pieces"),
    ("size", "good", "weights?|credits|ects|entitlements?|entitled to"),
    ("tally", "good", "students|reviewers|reviews|supply|stock|available"),
    ("tally", "agent", "max|min|courses|items|needs|demand"),
    ("entitlement", "agent", "weight|entitlements?|entitled to|fte|erbquote|erbteil"),
    ("part", "agent", "((inheritance|estate) )?share|stake|portion|fraction|percent|percentage"),
    ("received", "agent", "advances?|(.* )?already (received|given|had)|(.* )?(advances?|gifts?) received"),
    ("budget", "agent", "(max )?budget|can pay"),
    ("quota", "agent", "(max|maximum|most) (credits|ects|hours)"),
    ("min-quota", "agent", "(min|minimum|least) (credits|ects|hours)"),
    ("flag", "agent", "senior|junior|expert|experienced"),
    ("promised", None, "promised( to)?|reserved for|(bequeathed|bequest|willed|left|must go) to"),
    ("conflict", None, "conflicts?( with| interest)?|coi|clash|clashes( with)?|forbidden( to)?|not for"),
    ("conflict", None, "cannot (have|take)"),
    (
        "detail",
        None,
        "nr|timestamp|duration|time taken|(start|end|recorded) date|date (created|birth)|submitted( on)?|"
        "(start|end|completion|last modified) time|ip address|(location )?(latitude|longitude)|response type|"
        "distribution channel|user language|external( data)? reference|age|gpa|year birth|birth year|"
        "birthday|zip( code)?|postcode|postal code|matriculation|matrikelnummer|sku|isbn|"
        "points (left|remaining)|remaining points",
    ),
    (
        "maybe",
        None,
        "progress|finished|status|year|semester|grade|class|group|section|cohort|gender|date|number|no|index|"
        "row|priority|seniority|remaining|median|maximum|minimum|highest( bid)?|lowest|difference",
    ),
    ("copies", "good", _counted("seats|copies|places|spots|slots|spaces|vacancies", AGENT)),
    ("load", "agent", _counted("loads?|workload", GOOD)),
    ("detail", None, f"(\\w+ ){{0,2}}id|(.* )?({_any(_IDS)})"),
    (
        "detail",
        None,
        f"({_any(AGENT | GOOD)}|phone|mobile|telephone|matriculation|serial|inventory|employee|staff)"
        "( .*)? (number|no|nr)",
    ),
    ("price", "good", f"(?=.*\\b({_PRICE})\\b)(({_PRICED})( |$))+"),
    ("debt", "agent", "(\\w+ ){0,2}(debts?|mortgage|liability|liabilities|overdraft|chores?)"),
    ("phone", None, "(.* )?(phone|mobile|telephone|tel)"),
    (
        "text",
        None,
        f"(.* )?({_any(NOTES)})( .*)?|(.* )?(name|surname|mail|title|category|type|kind|room|location|"
        "condition|photo|link|url|address|department|major|programme|program|relationship|relation|role|day|"
        "time|teacher|instructor|lecturer|authors?|affiliation|track|topic|code|colour|color|size|total|sum|username)",
    ),
]
"""A role, or one of the hints that `certify.formats.shapes` weighs against the cells; whom the cells are
about; and the words of the heading. The first that fits counts."""

_TELLING = {
    word.removesuffix("s") for *_, words in _HINTS for word in re.findall(r"(?<!\\)\b[^\W\d_]+", words)
}
"""Every heading with a hint has one of these words. Most have none, and the patterns are slow to compile."""

LIMIT = re.compile(
    r"^(?!(?-i:Max\w*( [A-Z]\w*\.?)?$))(.*[\W_])?(m[aá](x|ks)([\W_]|$|im)|massim|höchst|макс|limit|cap\b|"
    r"cupo|plazas|plätze|vagas|posti\b|[ck]apa[cz]i|kontingent)|上限|最大|最多|定員|名额|정원",
    re.IGNORECASE,
)
"""Confirms that small whole numbers are a limit. Max and Maxime are people."""

_LEAST = re.compile(r"\bm[ií]n(\b|im|dest)", re.IGNORECASE)

RECEIVED = re.compile(
    r"\b(already|advanced?|received|bereits|schon|erhalten|reçue?s?|perçu|recibido|ontvangen|déjà|avances?|ya|già|reeds)\b|vorempf|schenkung|anticip|"
    r"dona[tcz]ion",
    re.IGNORECASE,
)
"""Confirms that amounts for only some of the agents are advances."""

CHOICE = re.compile(
    r"choices?|pref(erences?)?|picks?|wish(es)?|rank|priority|favou?rite|\w*wahl|\w*wunsch|choix|v(oe|œ)ux?|"
    r"pr[eé]f[eé]r[eê]n[czt]\w+|priorit\w+|scelta|escolha|opción|opção|opzione|elección|keuze|ønske|voorkeur|val|valg|valinta|wybór|"
    r"volba|tercih|pilihan|выбор|приоритет|.*(希望|志望|志愿|志願|지망).*"
)
_NUMBERED = re.compile(r"[^(\[0-9]*[0-9]")


@lru_cache(maxsize=2)
def _pattern(about: Side) -> re.Pattern[str]:
    fitting = (f"(?P<_{at}>{words})" for at, (_, side, words) in enumerate(_HINTS) if side in (None, about))
    return re.compile("|".join(fitting))


def hint(name: str, about: Side) -> str | None:
    """What a heading suggests if each cell is `about` an agent or a good. "Seat 4" is just a name.

    >>> hint("Max. students", "good"), hint("Student ID", "agent"), hint("Load (min)", "agent")
    ('copies', 'detail', 'min-load')
    """
    if _NUMBERED.match(name):
        return None
    remark = _remark(name)
    words = [word for word in terms(name) if word not in _FILLER]
    words += [word for word in remark if re.fullmatch(_BOUND, word)]
    if not words:
        return "detail" if name == "#" else "part" if name == "%" and about == "agent" else None
    if not any(word.removesuffix("s") in _TELLING for word in words):
        return None
    match = _pattern(about).fullmatch(" ".join(words[:20]))
    found = match and _HINTS[int(str(match.lastgroup)[1:])][0]
    if found == "price" and not all(re.fullmatch(_PRICED, word) for word in remark):
        return "unsure"  # as "Value (Ada)" is
    least = {"min", "minimum", "least"}.intersection(words) and {"max", "maximum", "most"}.isdisjoint(words)
    return f"min-{found}" if found in ("load", "copies") and least else found or None


def mentions(name: str, other: str) -> bool:
    """Whether a heading has the first word of another, in any form, and more.

    >>> mentions("Limit promotora", "Promotor"), mentions("Max. Credits", "Credit"), mentions("Max", "Max")
    (True, True, False)
    """
    own, theirs = terms(name), terms(other)
    return len(own) > 1 and bool(theirs) and own != theirs and theirs[0][:6] in (word[:6] for word in own)


def limited(names: Sequence[Hashable], across: Sequence[Hashable]) -> Iterator[tuple[int, str, int]]:
    """Each line such as "Max credits": its position, its role, and the position of what it limits across."""
    ends = [
        {at: str(own[at]) for at in range(len(own)) if min(at, len(own) - 1 - at) < 5}
        for own in (names, across)
    ]
    for at, name in ends[0].items():
        for other, theirs in ends[1].items() if LIMIT.search(name) or _LEAST.search(name) else ():
            if (
                mentions(name, theirs)
                and not (LIMIT.search(theirs) or _NUMBERED.match(theirs))
                and key(theirs) not in AGENT | GOOD
                and hint(theirs, "good") not in ("copies", "tally")
            ):
                yield at, "min-" * bool(_LEAST.search(name)) + "quota", other


def _remark(name: str) -> list[str]:
    """The words in brackets."""
    return terms(" ".join(re.split(r"[(\[]", name[:200])[1:])) if "(" in name or "[" in name else []


def hints(names: Sequence[Hashable] | None, about: Side) -> dict[int, str]:
    """The hint of each name that has one. Value (Ada) and Value (Bo) are a series, and have none."""
    return _hints(tuple(names or ()), about)


@lru_cache(maxsize=4)  # a table's two sides are each asked about several times
def _hints(names: tuple[Hashable, ...], about: Side) -> dict[int, str]:
    found = {at: one for at, name in enumerate(names) if isinstance(name, str) and (one := hint(name, about))}
    stems = {at: (found[at], *terms(str(names[at]))) for at in found if _remark(str(names[at]))}
    counts = Counter(stems.values())
    return {at: one for at, one in found.items() if at not in stems or counts[stems[at]] == 1}


def numbered(heading: object) -> tuple[list[str], int]:
    """The words of a heading with "#" for its first number or ordinal, and that number; 0 if it has none.

    >>> numbered("Your 3rd choice"), numbered("第２希望")
    ((['your', '#', 'choice'], 3), (['第', '#', '希望'], 2))
    """
    text = unicodedata.normalize("NFKC", heading[:200]).casefold() if isinstance(heading, str) else ""
    words, number = [], 0
    for digits, word in re.findall(r"([0-9]{1,4})(?:(?:st|nd|rd|th|[aeo]|[eè][rm]e?)\b)?|([^\W\d_]+)", text):
        if word in ("nr", "no"):
            continue
        own = 0 if number else ORDINALS.index(word) + 1 if word in ORDINALS else int(digits or 0)
        words.append("#" if own else digits or word)
        number += own
    return words, number


def choice_number(heading: object) -> int | None:
    """Which choice a column holds, by its heading.

    >>> [choice_number(text) for text in ("Choix 2", "First pick?", "Rank [Lot 4]")]
    [2, 1, None]
    """
    words, number = numbered(heading)
    at = words.index("#") if number else 0
    return number if number and any(map(CHOICE.fullmatch, words[max(at - 1, 0) : at + 2])) else None


def stem(name: object) -> str:
    """A name without its running number or letter."""
    return re.sub(r"[0-9]+|\b\w$", "#", str(name)[:200])
