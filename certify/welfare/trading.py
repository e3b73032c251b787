"""Local search: an agent takes a good from another or from the spare copies, and may give one up for it."""

from collections.abc import Collection

import numpy as np

from certify.model.effort import Effort
from certify.model.instance import Floats, Indices
from certify.welfare.aims import Aim
from certify.welfare.holdings import NOBODY, Flags, Holdings

_WANTED = 96
_OFFERED = 12
"""One step weighs so many goods to take against so many to give up."""
_STEP_WORK = 250
_ROUNDING = 1e-12
"""A smaller relative change is taken for none."""


def trade(holdings: Holdings, aim: Aim, effort: Effort) -> None:
    """Agents take turns, the worst off first, until no trade helps. No trade breaks a rule or a floor."""
    trader, traded = _Trader(holdings, aim), True
    while traded:
        traded = False
        for agent in np.argsort(-trader.slopes, kind="stable").tolist():
            if not effort.spend(_STEP_WORK + (len(holdings.goods) + len(holdings.used)) // 25):
                return
            traded |= trader.step(agent)


class _Trader:
    """Floats choose each trade. Floors are then confirmed in whole numbers."""

    def __init__(self, holdings: Holdings, aim: Aim) -> None:
        self.holdings, self.terms, self.aim = holdings, holdings.terms, aim
        self.scores, self.merits, self.slopes = np.zeros((3, len(holdings.worth)))
        """For each agent: her goods' score, what that adds to the aim, and what a little more would add."""
        self._refresh(range(len(holdings.worth)))
        self.floors = np.array([self._score(agent, floor) for agent, floor in enumerate(aim.floors)])

    def step(self, agent: int) -> bool:
        """Make her best trade, if one helps. Rows of the tables are goods to give; the last is none."""
        terms, holdings = self.terms, self.holdings
        givers, wanted = self._wanted(agent)
        if not len(wanted):
            return False
        own = holdings.goods[holdings.holders == agent]
        offered = np.append(own[np.argsort(terms.scores[agent, own], kind="stable")[:_OFFERED]], 0)[:, None]
        gives = np.arange(len(offered))[:, None] < len(offered) - 1
        returned, allowed = self._permitted(agent, givers, wanted, offered, gives)
        hers = self.scores[agent] + terms.scores[agent, wanted] - gives * terms.scores[agent, offered]
        theirs = self.scores[givers] - terms.scores[givers, wanted] + returned * terms.scores[givers, offered]
        theirs[theirs < _ROUNDING * self.scores[givers]] = 0
        allowed &= (hers > self.scores[agent]) & ((givers == NOBODY) | (theirs >= self.floors[givers] - 1e-9))
        her_gain = self._gains(agent, hers)
        gains = her_gain + np.where(givers == NOBODY, 0, self._gains(givers, theirs))
        gains[~allowed | (gains <= 1e-9 * np.abs(her_gain)) | (hers < self.scores[agent] * (1 + 1e-9))] = 0
        row, column = np.unravel_index(gains.argmax(), gains.shape)
        if gains[row, column] <= 0:
            return False
        giver = int(givers[column])
        moves = [(int(wanted[column]), giver, agent)]
        if gives[row, 0]:
            moves.append((int(offered[row, 0]), agent, giver if returned[row, column] else NOBODY))
        return self._carry_out(moves, {agent, giver} - {NOBODY})

    def _wanted(self, agent: int) -> tuple[Indices, Indices]:
        """The most promising copies that she lacks, and who has them."""
        terms, holdings, slopes = self.terms, self.holdings, self.slopes
        spare = np.flatnonzero(holdings.used < terms.most_copies)
        givers = np.concatenate([holdings.holders, np.full(len(spare), NOBODY)])
        goods = np.concatenate([holdings.goods, spare])
        scores = (terms.scores[agent] * ~holdings.has[agent]).take(goods)
        promise, held = slopes[agent] * scores, holdings.holders * len(holdings.used) + holdings.goods
        promise[: len(held)] -= slopes.take(holdings.holders) * terms.scores.take(held)
        chosen = np.flatnonzero(scores)
        if len(chosen) > _WANTED:
            bar = np.partition(promise[chosen], -_WANTED)[-_WANTED]
            chosen = chosen[promise[chosen] >= bar]
            chosen = chosen[np.argsort(-promise[chosen], kind="stable")[:_WANTED]]
        return givers[chosen], goods[chosen]

    def _permitted(
        self, agent: int, givers: Indices, wanted: Indices, offered: Indices, gives: Flags
    ) -> tuple[Flags, Flags]:
        """Whether the giver takes the offered good, which else becomes spare; and whether that is allowed."""
        terms, holdings, spare = self.terms, self.holdings, givers == NOBODY
        returned = gives & ~spare & terms.open[givers, offered] & ~holdings.has[givers, offered]
        allowed = np.broadcast_to(gives | (holdings.load[agent] < terms.most_load[agent]), returned.shape)
        if terms.rivals:
            resolved = gives & terms.clash(offered[:, 0], wanted)
            returned &= holdings.clashing[givers, offered] == resolved
            allowed = allowed & (holdings.clashing[agent, wanted] == resolved)
        giver_can = spare | (holdings.load[givers] > terms.least_load[givers])
        good_can = ~gives | (holdings.used[offered] > terms.least_copies[offered])
        return returned, allowed & (returned | (giver_can & good_can))

    def _carry_out(self, moves: list[tuple[int, int, int]], agents: set[int]) -> bool:
        for good, giver, taker in moves:
            self.holdings.move(good, giver, taker)
        if any(self.holdings.worth[agent] < self.aim.floors[agent] for agent in agents):
            for good, giver, taker in reversed(moves):
                self.holdings.move(good, taker, giver)
            return False
        self._refresh(agents)
        return True

    def _refresh(self, changed: Collection[int]) -> None:
        agents = np.array(list(changed), dtype=np.intp)
        self.scores[agents] = scores = np.array([self._score(a, self.holdings.worth[a]) for a in changed])
        self.merits[agents] = self.aim.merit(agents, scores)
        more = 1e-3 * np.maximum(scores, 1e-3)
        self.slopes[agents] = self._gains(agents, scores + more) / more

    def _gains(self, agents: Indices | int, scores: Floats) -> Floats:
        return np.asarray(self.aim.merit(agents, scores) - self.merits[agents])

    def _score(self, agent: int, value: int) -> float:
        return max(value / self.terms.tops[agent], 1e-100) if value else 0.0
