"""An explanation as one self-contained HTML page, which has no script and may load nothing."""

import base64
import hashlib
import re
from functools import cache
from importlib.resources import files

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from certify.model.text import printable
from certify.report import wording
from certify.report.explanation import NO_RUN, REPORTED, TRUST, Explanation
from certify.report.figures import bars
from certify.report.objections import INSTEAD
from certify.report.scope import FEW_AGENTS
from certify.report.vocabulary import vocabulary

_SYMBOLS = {
    "alpha": "\N{GREEK SMALL LETTER ALPHA}",
    "mu": "\N{GREEK SMALL LETTER MU}",
    " - ": " \N{MINUS SIGN} ",
    "<=": "\N{LESS-THAN OR EQUAL TO}",
    ">=": "\N{GREATER-THAN OR EQUAL TO}",
}
_BRIEF_NAME = 20
"""A name of up to this many characters stays on one line, even if it has spaces or hyphens."""
_OPTION = re.compile(r"(?<![\w-])--[a-z][a-z-]{1,15}\b( [A-Z]{1,8}\b)?")
_SYMBOL = re.compile(r"(?:(?<=\d) |\b)(alpha|mu)\b| - |[<>]=")


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("certify.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        names=_names,
        options=_options,
        printable=printable,
        plain=wording.plain,
        maths=_maths,
        count=wording.count,
        number=wording.number,
    )
    return environment


def render(explanation: Explanation) -> bytes:
    style = (files("certify.report") / "templates" / "style.css").read_text(encoding="utf-8")
    checked = explanation.scope.checked if explanation.scope else None
    asked = checked.ratio if checked and checked.kind == "violation" else None
    words = vocabulary(checked.rules if checked else None)
    page = (
        _environment()
        .get_template("page.html")
        .render(
            explanation=explanation,
            bars=bars(explanation.accounts, asked, words),
            words=words,
            asked=asked and wording.portion(asked),
            few=FEW_AGENTS,
            style=Markup(style),
            style_hash=base64.b64encode(hashlib.sha256(style.encode()).digest()).decode(),
            instead=INSTEAD,
            trust=TRUST,
            no_run=NO_RUN,
            reported=REPORTED,
        )
    )
    return page.encode()


def _names(sentence: str) -> Markup:
    """Escape a sentence, then set each name apart so that its writing direction stays its own."""

    def isolated(found: re.Match[str]) -> str:
        brief = len(found[1]) <= _BRIEF_NAME and not found[1].isalnum()
        return f'<bdi class="brief">{found[1]}</bdi>' if brief else f"<bdi>{found[1]}</bdi>"

    return Markup(wording.MARKED.sub(isolated, str(escape(sentence))))


def _options(sentence: str) -> Markup:
    """Escape a sentence, then keep each command-line option in it on one line."""
    return Markup(_OPTION.sub(r"<kbd>\g<0></kbd>", str(escape(sentence))))


def _maths(sentence: str) -> str:
    """Symbols for the words that a terminal shows. Only for sentences without names."""
    return _SYMBOL.sub(lambda found: _SYMBOLS[found[1] or found[0]], sentence)
