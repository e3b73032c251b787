"""The greatest Nash welfare above given floors: exact on a small instance, else by search."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from certify.model.effort import Effort
from certify.welfare.aims import Nash
from certify.welfare.exhaustive import best_nash
from certify.welfare.holdings import Holdings
from certify.welfare.leftovers import hand_out
from certify.welfare.trading import trade


class Allowance(NamedTuple):
    """The work that each method may spend. With 0 it is not tried."""

    trading: int
    exhaustive: int
    serving: int
    regrouping: int


def raise_nash(
    holdings: Holdings, floors: Sequence[int], allowance: Allowance, effort: Effort
) -> tuple[Holdings, bool]:
    """A result no worse than `holdings`, which must keep the floors; and whether it is proved the best."""
    terms, aim, exact = holdings.terms, Nash(holdings.terms, floors), False
    best = Holdings(terms, holdings.bundles)
    trade(best, aim, effort.part(allowance.trading))
    if aim.rank(best.worth) < aim.rank(holdings.worth):  # rounding misled the floats
        best = Holdings(terms, holdings.bundles)
    if allowance.exhaustive:
        best, exact = best_nash(best, aim, effort.part(allowance.exhaustive))
    if not exact and (allowance.regrouping or (allowance.serving and more_might_be_served(best))):
        from certify.welfare import regrouping  # HiGHS is slow to load

        if more_might_be_served(best):
            best = regrouping.serve_the_most(best, aim, effort.part(allowance.serving))
        best = regrouping.raise_the_product(best, aim, effort.part(allowance.regrouping))
        traded = Holdings(terms, best.bundles)
        trade(traded, aim, effort.part(allowance.trading))
        best = max(best, traded, key=lambda each: aim.rank(each.worth))
    hand_out(best)
    return best, exact


def more_might_be_served(holdings: Holdings) -> bool:
    """Whether somebody who values a good has none, while there are more valued copies than agents served."""
    terms, served = holdings.terms, sum(map(bool, holdings.worth))
    if served == sum(map(bool, terms.tops)):
        return False
    return bool(served < np.minimum((terms.values > 0).sum(axis=0), terms.most_copies).sum())
