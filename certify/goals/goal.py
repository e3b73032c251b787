"""What must hold, and on which instances."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from certify.goals.properties import PROPERTIES, Demand, View
from certify.model.errors import InputError
from certify.model.exact import THIRTEEN_ELEVENTHS, Number, NumberLike, encode, positive_option
from certify.workers.calling.answers import Bundles

MOST_BUNDLES = 500
MOST_VALUES = 100


@dataclass(frozen=True)
class Goal:
    """A share is over so many `bundles`, by default one for each agent. Only the `values` occur, if given."""

    name: str = "mms"
    bundles: int | None = None
    chores: bool = False
    values: tuple[Number, ...] | None = None

    @property
    def of_shares(self) -> bool:
        return self.name == "mms"

    @property
    def certifiable(self) -> bool:
        """It is the maximin share of goods, which the built-in algorithms know."""
        return self.of_shares and self.bundles is None and not self.chores

    def audit_options(self, alpha: Fraction) -> list[str] | None:
        """The arguments with which `audit` shows a failure at this turned alpha. None if it does not."""
        chores = ["--chores"] * self.chores
        if self.of_shares:
            return None if self.bundles else [*chores, "--alpha", str(self.turned(alpha))]
        return chores if alpha <= 1 else None

    def parts(self, agents: int) -> int:
        return self.bundles or agents

    def no_shares(self, agents: int, goods: int) -> bool:
        """It is about shares, and with so few goods all are zero."""
        return self.of_shares and not self.chores and goods < self.parts(agents)

    def demands(self, bundles: Bundles, goods: int) -> Iterator[Demand]:
        for agent in range(len(bundles)):
            yield from PROPERTIES[self.name].demands(View(agent, bundles, goods, self.chores))

    def admits(self, rows: Iterable[Iterable[Number]]) -> bool:
        return self.values is None or all(set(row) <= set(self.values) for row in rows)

    def turned(self, alpha: Fraction) -> Fraction:
        """For chores 1/alpha, so that more is always harder. Both searches work with that, and call it alpha.

        It is turned back for the user's function, and for whatever is shown.
        """
        return 1 / alpha if self.chores else alpha

    def alpha(self, given: NumberLike | None, guaranteed: Fraction) -> Fraction:
        """The option, turned. By default a share of goods is held to what is `guaranteed`."""
        usual = (THIRTEEN_ELEVENTHS if self.chores else guaranteed) if self.of_shares else Fraction(1)
        return self.turned(usual if given is None else positive_option("alpha", given))

    def vacuous(self, skipped: bool) -> str | None:
        """Why a search is undecided in which no answer had anything at stake. None if the size is why."""
        if skipped:
            return "the function returned NotImplemented wherever anything was at stake"
        return None if self.values is None else "--values leaves no instance in which anything is at stake"

    def require_maximin(self, whom: str, but_for: str = "") -> None:
        """Refuse every option, `but_for` one, that only a user's function can be put to."""
        if flags := [flag for flag, *_ in self.options() if flag != but_for]:
            raise InputError(f"{flags[0]} needs --allocator; {whom}")

    def options(self) -> list[list[str]]:
        """The arguments that state it, less the defaults."""
        given = {
            "--property": [] if self.of_shares else [self.name],
            "--bundles": [str(self.bundles)] if self.bundles else [],
            "--values": [] if self.values is None else [",".join(map(str, self.values))],
        }
        return [[flag, *words] for flag, words in given.items() if words] + [["--chores"]] * self.chores

    def as_json(self) -> dict[str, Any]:
        values = None if self.values is None else list(map(encode, self.values))
        return {"property": self.name, "bundles": self.bundles, "chores": self.chores, "values": values}


MAXIMIN = Goal()


def make_goal(
    name: str, bundles: int | None, chores: bool, values: str | Iterable[NumberLike] | None
) -> Goal:
    if (key := str(name).lower()) not in PROPERTIES:
        raise InputError(f"--property must be one of {', '.join(PROPERTIES)}, not {name!r:.40}")
    if bundles is not None and key != "mms":
        raise InputError(f"--bundles is for the share, and not for --property {key}")
    if bundles is not None and (not isinstance(bundles, int) or not 1 <= bundles <= MOST_BUNDLES):
        raise InputError(f"--bundles must be a whole number from 1 to {MOST_BUNDLES}, not {bundles!r:.40}")
    return Goal(key, bundles, chores, None if values is None else _values(values))


def _values(given: str | Iterable[NumberLike]) -> tuple[Number, ...]:
    words = [str(one) for one in given] if isinstance(given, Iterable) else [str(given)]
    if isinstance(given, str):
        words = given.replace(",", " ").split()
    found = set(map(_value, words))
    if len(found) > MOST_VALUES:
        raise InputError(f"--values takes at most {MOST_VALUES} values, not {len(found)}")
    return tuple(sorted(found))


def _value(word: str) -> Number:
    if word in ("0", "0.0"):
        return 0
    try:
        value = positive_option("value", word)
    except InputError:
        raise InputError(f"--values takes numbers from 0 up, such as 1,2, and not {word[:40]!r}") from None
    return value.numerator if value.denominator == 1 else value
