"""Agents and goods as people read them: no two alike, and the pieces of a good as one part of it."""

import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from certify.checker import Checked
from certify.model.text import DIRECTION_MARKS, JOINERS, printable, show, spelled_out
from certify.report.wording import listing, marked

LONGEST_NAME = 60
"""A sentence leaves out the middle of a longer name. Tables have it whole."""

_LATIN = str.maketrans(
    "\u0410\u0412\u0415\u041a\u041c\u041d\u041e\u0420\u0421\u0422\u0425\u0405\u0406\u0408"
    "\u0430\u0435\u043e\u0440\u0441\u0443\u0445\u0455\u0456\u0458"
    "\u0391\u0392\u0395\u0396\u0397\u0399\u039a\u039c\u039d\u039f\u03a1\u03a4\u03a5\u03a7\u03bf",
    "ABEKMHOPCTXSIJaeopcyxsijABEZHIKMNOPTYXo",
    JOINERS + DIRECTION_MARKS + "\u034f\u115f\u1160\u2800" + "".join(map(chr, range(0xFE00, 0xFE10))),
)
"""Cyrillic and Greek letters that are drawn as Latin ones, and characters that are not drawn."""


@dataclass(frozen=True, eq=False)
class Names:
    """`pieces` says into how many each divisible good was cut. With `complete`, no name is cut short."""

    agents: Sequence[str]
    goods: Sequence[str]
    pieces: Mapping[str, int]
    complete: bool = False

    def agent(self, agent: int) -> str:
        return self._name(self.agents[agent], agent, agent in self.alike_agents)

    def good(self, good: int) -> str:
        return self._name(self.goods[good], good, good in self.alike_goods)

    def parts(self, goods: Iterable[int]) -> list[list[int]]:
        """The goods in their order, with all pieces of one good together."""
        if not self.pieces:
            return [[good] for good in goods]
        found: dict[int | str, list[int]] = {}
        for place, good in enumerate(goods):
            found.setdefault(self.wholes.get(good, place), []).append(good)
        return list(found.values())

    def part(self, goods: Sequence[int]) -> str:
        """One entry of `parts`: "Piano", or "37% of Cash"."""
        if (whole := self.wholes.get(goods[0])) is None:
            return self.good(goods[0])
        name = self._name(whole, goods[0], goods[0] in self.alike_goods)
        return name if len(goods) == self.pieces[whole] else f"{self.share_of(goods)} of {name}"

    def share_of(self, pieces: Sequence[int]) -> str:
        """How much of their good these are, exactly: "37%", or "2/3"."""
        part = Fraction(len(pieces), self.pieces[self.wholes[pieces[0]]])
        return f"{show(100 * part)}%" if 10_000 % part.denominator == 0 else str(part)

    def agent_list(self, agents: Sequence[int], most: int) -> str:
        return listing(agents, roomy(most, len(agents)), self.agent) if agents else "nobody"

    def good_list(self, goods: Iterable[int], most: int) -> str:
        parts = self.parts(goods)
        return listing(parts, roomy(most, len(parts)), self.part)

    @cached_property
    def wholes(self) -> dict[int, str]:
        """For each piece, the good that it was cut from."""
        cut = {f"{whole}#{k + 1}": whole for whole, count in self.pieces.items() for k in range(count)}
        return {good: cut[name] for good, name in enumerate(self.goods) if name in cut}

    @cached_property
    def alike_agents(self) -> frozenset[int]:
        return _alike(self.agents)

    @cached_property
    def alike_goods(self) -> frozenset[int]:
        return _alike([self.wholes.get(good, name) for good, name in enumerate(self.goods)])

    @cached_property
    def _shortened(self) -> dict[str, str]:
        """The long names without their middles, unless that would make two look the same."""
        names = {*self.agents, *self.goods, *self.pieces}
        short = {name: _shorten(name) for name in names if len(name) > LONGEST_NAME}
        looks = Counter(_look(short.get(name, name)) for name in (names if short else ()))
        return {name: cut for name, cut in short.items() if looks[_look(cut)] == 1}

    def _name(self, text: str, position: int, alike: bool) -> str:
        """A marked name. One that looks like another hides nothing, and is followed by its position."""
        if alike:
            return f"{marked(spelled_out(text))} (no. {position + 1})"
        whole = self.complete or len(text) <= LONGEST_NAME
        return marked(printable(text if whole else self._shortened.get(text, text)))


def names_in(checked: Checked, *, complete: bool = False) -> Names:
    pieces = {whole: len(goods) for whole, goods in checked.pieces.items()}
    return Names(list(checked.instance.agents), list(checked.instance.goods), pieces, complete)


def roomy(most: int, length: int) -> int:
    """The last two names take little more room than "and 2 more"."""
    return length if length <= most + 2 else most


def _shorten(name: str) -> str:
    """Its first words and its last."""
    head, tail = name[: LONGEST_NAME // 2], name[-LONGEST_NAME // 3 :]
    return f"{head.rpartition(' ')[0] or head} ... {tail.partition(' ')[2] or tail}"


def _look(name: str) -> str:
    """Names with the same look are hard to tell apart."""
    shown = printable(name)
    return " ".join(
        (shown if shown.isascii() else unicodedata.normalize("NFKD", shown).translate(_LATIN)).split()
    )


def _alike(names: Sequence[str]) -> frozenset[int]:
    """The positions of the names that look like a different name."""
    joined = f" {' '.join(names)} "
    if joined.isascii() and joined.isprintable() and "  " not in joined:
        return frozenset()  # each looks as it is written
    looks = Counter(map(_look, set(names)))
    return frozenset(position for position, name in enumerate(names) if looks[_look(name)] > 1)
