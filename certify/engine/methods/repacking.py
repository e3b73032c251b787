"""Exchanges of two goods for one, or of one for two, which quotas on sizes call for."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from certify.engine.state.holdings import NOBODY, Holdings, Transfers
from certify.model.effort import Effort
from certify.model.instance import Indices

_MOST_TAKEN, _MOST_GIVEN = 16, 6
"""So many of the best goods that she could get, and of the worst that she has, are tried in pairs."""
_TRIES = 3


def repackings(holdings: Holdings, needy: int, effort: Effort) -> Iterator[Transfers]:
    """She takes up to two copies that are spare or that their owners can spare, and up to two of hers become
    spare. Only her own quotas and load are looked at, so the best few are offered."""
    problem, owner, scores = holdings.problem, holdings.owner, holdings.aim.scores[needy]
    left = np.where(
        owner == NOBODY, np.inf, holdings.aim.slack(needy, holdings.scores)[owner] - holdings.held
    )
    able = np.flatnonzero((left >= 0) & (scores * ~holdings.has[needy] > 0)[holdings.goods])
    able = able[np.argsort(-left[able], kind="stable")]
    able = able[np.unique(holdings.goods[able], return_index=True)[1]]  # of each good, the easiest to spare
    own = np.flatnonzero(owner == needy)
    taken = _pairs(able[np.argsort(-scores[holdings.goods[able]], kind="stable")][:_MOST_TAKEN])[:, None, :]
    given = _pairs(own[np.argsort(holdings.held[own], kind="stable")][:_MOST_GIVEN])[:, :, None]
    sides = [(copies, sign) for pairs, sign in ((taken, 1), (given, -1)) for copies in pairs]
    changes = [(needy, holdings.goods[copies], sign * (copies >= 0)) for copies, sign in sides]
    gains = np.asarray(sum(scores[goods] * signs for _, goods, signs in changes))
    fits = holdings.load[needy] + sum(signs for _, _, signs in changes) <= problem.most_load[needy]
    gains = gains * (fits & problem.tallies.survive(holdings.sums, changes))
    effort.spend(120 + len(owner) // 20 + len(problem.tallies.index) * (80 + gains.size // 15))
    for place in np.argsort(-gains, axis=None, kind="stable")[:_TRIES].tolist():
        row, column = divmod(place, gains.shape[1])
        if gains[row, column] > 0:
            transfers = dict.fromkeys(taken[:, 0, column].tolist(), needy)
            transfers |= dict.fromkeys(given[:, row, 0].tolist(), NOBODY)
            yield {copy: agent for copy, agent in transfers.items() if copy >= 0}


def _pairs(copies: Indices) -> Indices:
    """Each set of at most two of these copies, as a column in which -1 stands for none."""
    return np.array([(-1, -1), *combinations([-1, *copies.tolist()], 2)], dtype=np.intp).T
