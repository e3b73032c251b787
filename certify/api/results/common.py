"""What the results of `allocate` and `audit` have in common."""

import os
from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import repeat
from pathlib import Path
from typing import Any

from certify.certificate.write import save, seal
from certify.checker import Checked
from certify.model.cautions import Caution
from certify.model.instance import Instance
from certify.model.properties import PROPERTIES, Offence
from certify.report.names import names_in
from certify.report.objections import Source, objection_to
from certify.report.summary import Block, notebook, opening, what_a_share_is, who_gets_what
from certify.report.verdict import in_order
from certify.report.vocabulary import CHORES, GOODS


@dataclass(frozen=True)
class Standing:
    """What an agent's goods are worth to her, or her chores cost, and the proved bounds on her share."""

    value: Fraction
    lower: Fraction
    upper: Fraction
    _chores: bool = field(default=False, repr=False)

    @property
    def ratio(self) -> Fraction | None:
        """The part of her share that she is proved to have at least, or for chores to bear at most.

        It is None if the bound on her share that would prove this is zero.
        """
        return (CHORES if self._chores else GOODS).part(self.value, self.lower, self.upper)


@dataclass(frozen=True, kw_only=True)
class Certified(ABC):
    """A result with a certificate. Members with an underscore are for the command line and `explain`."""

    allocation: dict[Hashable, list[Hashable]]
    ratio: Fraction | None
    alpha: Fraction
    agents: dict[Hashable, Standing]
    offences: dict[str, Offence]
    unallocated: list[Hashable]
    cautions: list[Caution]
    certificate: dict[str, Any] = field(repr=False)
    _checked: Checked = field(repr=False, compare=False)
    _source: Source = field(default=(), repr=False, compare=False)

    @property
    def properties(self) -> dict[str, bool]:
        """Whether it is "proportional", "envy_free", "ef1" and "efx". Without an allocation, it is none."""
        return {key: bool(self.allocation) and key not in self.offences for key in PROPERTIES}

    @property
    def payments(self) -> dict[Hashable, Fraction] | None:
        """What each agent receives, exactly; below 0 for those who pay. None without payments."""
        return dict(zip(self.allocation, self._checked.payments, strict=False)) or None

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the certificate, compressed if the name ends in .gz."""
        save(Path(path), seal(self.certificate).data)

    def to_frame(self, *, exact: bool = True, pairs: bool = False) -> Any:
        """A pandas frame with a row for each agent: `goods`, `value`, `lower`, `upper` and `ratio`.

        With `pairs`, it has a row for each good that an agent gets: `agent`, `good` and its `value` to her.
        Numbers are floats unless `exact`. `audit` takes each of these frames as an allocation.
        """
        if pairs:
            table = frame(dict(enumerate(self._pairs())), ["agent", "good", "value"]).reset_index(drop=True)
            return table if exact else table.astype({"value": float})
        numbers = ("value", "lower", "upper", "ratio")
        rows = {
            name: [goods, *(getattr(self.agents.get(name), key, None) for key in numbers)]
            for name, goods in self.allocation.items()
        }
        table = frame(rows, ["goods", *numbers])
        return table if exact else table.astype(dict.fromkeys(numbers, float))

    def _pairs(self) -> Iterator[list[object]]:
        instance = self._checked.instance
        for agent, goods in self.allocation.items():
            at = instance.agents[str(agent)]
            for good in goods:
                yield [agent, good, instance.rows[at][instance.goods[str(good)]] * instance.units[at]]

    @abstractmethod
    def _blocks(self) -> Sequence[Block]:
        """All that people are shown."""

    def _told_with(self, claim: Sequence[Block]) -> list[Block]:
        """What was read, who gets what, the `claim` and the cautions."""
        checked = self._checked
        result = [*opening(names_in(checked), checked.rules), "", *who_gets_what(checked)]
        result += ["", what_a_share_is(checked.rules)] * bool(checked.uppers)
        return in_order(objection_to(checked, self._source), result, claim, self.cautions)

    def _reported(self) -> list[str]:
        """What the program knows of the result, and the certificate does not show."""
        return []

    def _repr_html_(self) -> str:
        return notebook(self._blocks())


def frame(rows: Mapping[Hashable, Sequence[object]], columns: Sequence[str]) -> Any:
    """Numbers stay exact: integers where they are whole, else fractions."""
    try:
        import pandas
    except ImportError:
        raise ImportError("to_frame() needs pandas: pip install pandas") from None
    cells = [
        [int(c) if isinstance(c, Fraction) and c.denominator == 1 else c for c in r] for r in rows.values()
    ]
    index = pandas.Index(list(rows), name="agent", tupleize_cols=False)
    table = pandas.DataFrame(cells, index=index, columns=list(columns), dtype=object)
    return table.infer_objects() if all(None not in row for row in cells) else table


def standings(instance: Instance, checked: Checked) -> dict[Hashable, Standing]:
    """Empty if the claim is one without shares."""
    found = map(Standing, checked.values, checked.lowers, checked.uppers, repeat(instance.chores))
    return dict(zip(instance.agent_labels, found, strict=False))


def labelled(instance: Instance, bundles: Sequence[Sequence[int]]) -> dict[Hashable, list[Hashable]]:
    """An allocation in the caller's own names."""
    pairs = zip(instance.agent_labels, bundles, strict=False)
    return {name: [instance.good_labels[good] for good in bundle] for name, bundle in pairs}
