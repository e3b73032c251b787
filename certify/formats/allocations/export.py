"""Allocations and counterexamples as CSV that is safe to open, and that reads back exactly."""

import csv
import io
from collections.abc import Sequence

from certify.checker import Checked
from certify.formats.names import spellings
from certify.model.instance import Instance
from certify.model.ledger import Ledger, money


def allocation_csv(instance: Instance, bundles: Sequence[Sequence[int]]) -> bytes:
    """The header `agent,good`, then a row per good; an agent with no goods has a row with an empty cell.

    UTF-8, with the byte-order mark that Excel needs if any name is not ASCII.
    """
    goods, rows = spellings(instance.goods), [["agent", "good"]]
    for agent, bundle in zip(spellings(instance.agents), bundles, strict=True):
        rows += ([agent, good] for good in [goods[at] for at in bundle] or [""])
    return _encoded(rows)


def settlement_csv(checked: Checked) -> bytes:
    """After an agent's goods comes a row with the `payment` that she receives, and her part of any `cash`."""
    ledger, goods = Ledger(checked), spellings([*checked.instance.goods])
    columns = {"payment": ledger.payments} | ({"cash": ledger.cash} if ledger.cash_goods else {})
    rows = [["agent", "good", *columns]]
    for at, agent in enumerate(spellings([*checked.instance.agents])):
        rows += ([agent, goods[good], *[""] * len(columns)] for good in ledger.goods[at])
        rows.append(
            [agent, "", *(money(column[at], cents=True).replace(",", "") for column in columns.values())]
        )
    return _encoded(rows)


def _encoded(rows: Sequence[Sequence[str]]) -> bytes:
    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerows(rows)
    text = out.getvalue()
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def instance_csv(rows: Sequence[Sequence[int]]) -> bytes:
    """Whole values as a plain instance file, with the default names."""
    header = ["agent", *(f"g{good + 1}" for good in range(len(rows[0])))]
    lines = [header, *([f"a{agent + 1}", *map(str, row)] for agent, row in enumerate(rows))]
    return "".join(",".join(line) + "\n" for line in lines).encode()
