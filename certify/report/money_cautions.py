"""When a result calls for payments, and when values that are settled in money look like none."""

import shlex
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from certify.certificate.options import Options, implied, typed
from certify.checker import Checked
from certify.model.cautions import Caution
from certify.model.exact import TEN_THIRTEENTHS
from certify.model.ledger import money
from certify.report.names import names_in
from certify.report.statement import Statement
from certify.report.wording import percent, plain

_FAR = TEN_THIRTEENTHS
"""An agent is far behind with less than this much of her entitlement's part of everything."""
_SETTLE = "With --payments, whoever keeps it pays the others."


class _Gap(NamedTuple):
    """`holder` has `goods` that are too large to make up to `poorest` in other goods."""

    poorest: int
    holder: int
    goods: list[int]
    promised: bool


def with_money_cautions(checked: Checked, cautions: list[Caution]) -> list[Caution]:
    """The `cautions` about a result without payments, with the advice to use them where that would help."""
    if not _is_estate(checked):
        return cautions
    found = [replace(c, text=f"{c.text} {_SETTLE}") if c.kind == "dominant-good" else c for c in cautions]
    if (gap := _gap(checked)) and (gap.promised or found == cautions):
        names = names_in(checked)
        why = "is promised, and so counts in no share" if gap.promised else "outweighs a fair part"
        text = f"{names.good_list(gap.goods[:1], 1)} {why}, and nobody makes up for it. {_SETTLE}"
        found.append(Caution("dominant-good", plain(text)))
    return found + _uneven_pieces(checked)


def far_apart(checked: Checked) -> str | None:
    """The headline, if one good or a promise leaves the agents so far apart that no family would agree."""
    if not _is_estate(checked) or (gap := _gap(checked)) is None:
        return None
    names, parts = names_in(checked), _parts(checked)
    return (
        f"This is not a result to accept: with {names.good_list(gap.goods, 2)}, "
        f"{names.agent(gap.holder)} has {percent(parts[gap.holder])} of everything, and "
        f"{names.agent(gap.poorest)} has {percent(parts[gap.poorest])}."
    )


def instead(checked: Checked, values: object = "FILE", options: Options | None = None) -> str:
    """The command that settles the same `values`, read with these `options`. Only cash stays divisible."""
    options = implied(checked) if options is None else options
    cash = [whole for whole in checked.pieces if _is_cash(checked, whole)]
    words = typed({**options, "divisible": cash, "payments": True})
    return " ".join(["certify allocate", shlex.quote(str(values)), *words])


def not_as_meant(told: Statement) -> Iterator[Caution]:
    """For a result with payments. Values for rooms may well add up to a rent of 1,000."""
    totals, rows = told.wholes, told.checked.instance.rows
    hundred = all(abs(total - 100) <= 1 for total in totals)
    if hundred or (set(totals) in ({1}, {1000}) and any(row != rows[0] for row in rows) and not told.rent):
        text = (
            f"Everyone's {told.words.value}s add up to {100 if hundred else money(totals[0])}, so they look "
            "like points, and points are no money. Then these payments are in points too. Ask each person "
            "for amounts in one currency, or leave out --payments."
        )
        yield Caution("points", text)
    if told.rent and any((budget or 0) > 0 for budget in told.money.budgets):
        text = (
            f"A budget limits what someone pays on top of their part of the rent of {money(told.rent)}. To "
            "limit their whole rent, take that part off the budget, which may go below 0."
        )
        yield Caution("doubtful-input", text)


def _is_estate(checked: Checked) -> bool:
    """Whether each good has one owner, and anyone may have any number, so that parts of the whole compare."""
    rules = checked.terms
    return (
        checked.kind == "guarantee"
        and not (rules.all_count or rules.quotas)
        and all(most <= 1 for _, most in rules.copies)
        and all(most >= len(rules.copies) for _, most in rules.loads)
    )


def _is_cash(checked: Checked, whole: str) -> bool:
    instance, piece = checked.instance, checked.pieces[whole][0]
    return len({row[piece] * unit for row, unit in zip(instance.rows, instance.units, strict=True)}) == 1


def _parts(checked: Checked) -> dict[int, Fraction]:
    """Each agent's goods, promised or not, over all goods. Whoever values nothing is left out."""
    pairs = enumerate(zip(checked.instance.rows, checked.bundles, strict=True))
    return {a: Fraction(sum(row[good] for good in own), sum(row)) for a, (row, own) in pairs if any(row)}


def _dues(checked: Checked) -> list[Fraction]:
    total = sum(checked.terms.weights)
    return [Fraction(weight, total) for weight in checked.terms.weights]


def _gap(checked: Checked) -> _Gap | None:
    rules, parts, dues = checked.terms, _parts(checked), _dues(checked)
    if len(parts) < len(dues):
        return None  # payments refuse an estate that is worth nothing to someone
    poorest = min(parts, key=lambda agent: parts[agent] / dues[agent])
    if parts[poorest] >= _FAR * dues[poorest]:
        return None
    row = checked.instance.rows[poorest]
    whole, promised = sum(row), sum(row[good] for own in rules.promised for good in own)
    for holder in sorted(parts, key=lambda agent: -parts[agent] / dues[agent]):
        goods = sorted(checked.bundles[holder], key=lambda good: -row[good])
        if parts[holder] <= dues[holder]:
            break
        given = [good for good in goods if good in rules.promised[holder] and row[good]]
        if given and parts[poorest] * whole >= _FAR * dues[poorest] * (whole - promised):
            return _Gap(poorest, holder, given, promised=True)
        if heavy := [good for good in goods if row[good] > dues[holder] * whole]:
            return _Gap(poorest, holder, heavy, heavy[0] in given)
    return None


def _uneven_pieces(checked: Checked) -> list[Caution]:
    """Cash in pieces that do not go evenly, if that is all that keeps someone from her part of everything."""
    rows, parts, dues = checked.instance.rows, _parts(checked), _dues(checked)
    short = {agent: (dues[agent] - part) * sum(rows[agent]) for agent, part in parts.items()}
    for whole, pieces in checked.pieces.items():
        uneven = any((due * len(pieces)).denominator > 1 for due in dues) and _is_cash(checked, whole)
        if (
            uneven
            and any(gap > 0 for gap in short.values())
            and all(short[a] < rows[a][pieces[0]] for a in short)
        ):
            text = (
                f"{names_in(checked).part(pieces)} is cut into {len(pieces):,} pieces, which do not divide "
                "evenly. If it is money, add --payments, which shares it out to the cent."
            )
            return [Caution("uneven-pieces", plain(text))]
    return []
