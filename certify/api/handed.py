"""Is a certificate about the allocation that the user was handed?"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from certify.certificate.examine import Examined
from certify.checker import Checked
from certify.checker.rules import no_rules
from certify.formats.load import load_settlement
from certify.formats.options import Notice, ReadOptions
from certify.model.instance import Instance, integer_matrix
from certify.model.ledger import CENT, Ledger, money
from certify.report.names import names_in
from certify.report.wording import count, listing, plain


def compared(examined: Examined, allocation: Any, options: ReadOptions, notice: Notice) -> Examined:
    """A valid certificate is rejected unless it has this allocation, in any form that `audit` reads."""
    if (checked := examined.checked) is None:
        return examined
    if checked.kind == "infeasible":
        error = "the certificate has no allocation: it shows that none obeys its rules"
        return Examined(examined.certificate, None, error)
    if checked.payments:
        handed = load_settlement(allocation, _with_values(checked), options, notice)
        found = _in_money(
            checked, replace(checked, bundles=[*map(list, handed.bundles)], payments=handed.payments)
        )
    else:
        found = differences(
            checked, load_settlement(allocation, _names_only(checked), options, notice).bundles
        )
    if not found:
        return examined
    error = f"the certificate is about another allocation, with {count(len(found), 'difference')}."
    return replace(examined, checked=None, error=error, details=tuple(found))


def _names_only(checked: Checked) -> Instance:
    """With rules, a good that is given twice is read, and so becomes a difference."""
    agents, goods = tuple(checked.instance.agents), tuple(checked.instance.goods)
    zeros = np.broadcast_to(0, (len(agents), len(goods)))
    rules, pieces = no_rules(len(agents), len(goods)), names_in(checked).pieces
    return Instance(agents, goods, zeros, (Fraction(1),) * len(agents), rules, pieces)


def _with_values(checked: Checked) -> Instance:
    """Reading a settlement takes the amount of the cash."""
    own = checked.instance
    return Instance(
        tuple(own.agents), tuple(own.goods), integer_matrix(own.rows), tuple(own.units), checked.rules
    )


def _in_money(checked: Checked, handed: Checked) -> list[str]:
    """It does not matter who holds the cash before it is shared out, nor how an amount was rounded."""
    ours, theirs, names = Ledger(checked), Ledger(handed), names_in(checked, complete=True)

    def said(amount: Fraction) -> str:
        return f"{'pay' if amount < 0 else 'receive'} {money(abs(amount))}"

    return differences(replace(checked, bundles=ours.goods), theirs.goods) + [
        plain(
            f"In money, the certificate has {names.agent(agent)} {said(amount)}; "
            f"the given allocation has them {said(given)}."
        )
        for agent, (amount, given) in enumerate(zip(ours.exact, theirs.exact, strict=True))
        if abs(amount - given) >= CENT
    ]


def differences(checked: Checked, handed: Sequence[Sequence[int]]) -> list[str]:
    """A sentence for each good that is given otherwise. Of a good that is cut, only the amount counts."""
    names = names_in(checked, complete=True)
    first = {piece: pieces[0] for pieces in checked.pieces.values() for piece in pieces}
    changed: dict[int, list[tuple[int, int, int]]] = defaultdict(list)
    for agent, bundles in enumerate(zip(checked.bundles, handed, strict=True)):
        ours, theirs = (Counter(first.get(good, good) for good in bundle) for bundle in bundles)
        for good in ours | theirs:
            if ours[good] != theirs[good]:
                changed[good].append((agent, ours[good], theirs[good]))

    def holders(good: int, side: int) -> str:
        said = [
            f"{names.part([good] * held) if good in first else 'it' if held == 1 else f'{held} copies'} "
            f"to {names.agent(agent)}"
            for agent, *counts in changed[good]
            if (held := counts[side])
        ]
        others = [agent for agent, *_ in changed[good]]
        return (
            f"gives {listing(said, len(said))}"
            if said
            else f"does not give it to {names.agent_list(others, 5)}"
        )

    def whole(good: int) -> str:
        return names.part(checked.pieces[names.wholes[good]] if good in first else [good])

    return [
        plain(
            f"For {whole(good)}, the certificate {holders(good, 0)}; the given allocation {holders(good, 1)}."
        )
        for good in sorted(changed)
    ]
