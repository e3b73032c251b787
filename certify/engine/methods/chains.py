"""Chains of transfers that raise one agent: augmenting paths and cycles."""

from collections.abc import Iterator
from random import Random

import numpy as np

from certify.engine.state.aims import ROUNDING
from certify.engine.state.holdings import NOBODY, Holdings, Transfers
from certify.model.effort import Effort
from certify.model.instance import Floats, Indices
from certify.model.problem import Flags

_CYCLES = 3
"""So many of her own copies are tried in turn as the end of a chain. Each try is a search of its own."""
_START = -1


def chains(holdings: Holdings, needy: int, random: Random, effort: Effort) -> Iterator[Transfers]:
    """Somebody takes a copy, its owner takes another, and so on. Every owner keeps within her slack.

    For goods the needy agent begins, and the last copy is one that can be spared. For chores anyone with
    slack begins, and the last copy is the needy agent's. In a cycle, she begins and ends.
    """
    problem, owner = holdings.problem, holdings.owner
    own, slack = (owner == needy).nonzero()[0].tolist(), holdings.aim.slack(needy, holdings.scores)
    shortfall = holdings.held - slack[owner]
    sparable = (shortfall <= 0) & np.append(holdings.load[:-1] > problem.least_load, True)[owner]
    roomy, rise = holdings.load[:-1] < problem.most_load, abs(holdings.scores[needy]) * ROUNDING + ROUNDING**2
    if problem.chores and holdings.load[needy] > problem.least_load[needy]:
        search, others = _Search(holdings, needy, shortfall), np.delete(np.arange(problem.count), needy)
        search.begin(others[roomy[others]], slack, effort)
        yield from search.run([copy for copy in own if holdings.held[copy]], effort)
    room = bool(roomy[needy]) and not problem.chores
    for released in (*[None] * room, *random.sample(own, min(_CYCLES, len(own)))):
        dropped = {} if room or released is None else {released: NOBODY}
        good = holdings.goods[released or 0]
        ends = sparable & (not dropped or holdings.used[good] > problem.least_copies[good])
        search = _Search(holdings, needy, np.where(ends, -np.inf, shortfall))
        search.extend(needy, rise + (0 if released is None else holdings.held[released]), released)
        for found in search.run([] if released is None else [released], effort):
            yield dropped | found


class _Search:
    """`shortfall[c]` is what the owner of copy `c` must get in its place, or -inf if the chain may end there.

    Each agent is met once, through her copy with the least shortfall, so this takes polynomial time.
    """

    def __init__(self, holdings: Holdings, needy: int, shortfall: Floats) -> None:
        self.holdings, self.shortfall, self.unseen = holdings, shortfall, holdings.owner != needy
        self.needy, self.frontier = needy, np.full(len(shortfall), np.inf)
        self.taker, self.given = np.full((2, len(shortfall)), _START, dtype=np.intp)
        """For each copy that is reached: who takes it, and which copy she gives for it."""

    def begin(self, agents: Indices, slack: Floats, effort: Effort) -> None:
        """Each chore that some of these agents can take on goes to the one who is left with most slack."""
        holdings = self.holdings
        if len(agents):
            left = np.where(holdings.may_add(agents), holdings.aim.scores[agents] + slack[agents, None], -1)
            able = holdings.by_copy(left.max(axis=0) >= 0)
            self.taker[able] = holdings.by_copy(agents[left.argmax(axis=0)])[able]
            self._reach((self.unseen & able).nonzero()[0])
            effort.spend(20 + left.size // 100)

    def extend(self, agent: int, want: float, given: int | None) -> Flags:
        """Reach the copies that are worth `want` to this agent, in place of the one `given`. Returns which
        those are, seen or not."""
        holdings = self.holdings
        enough = holdings.aim.scores[agent] >= want
        enough = holdings.by_copy(
            enough if holdings.problem.plain else enough & holdings.may_add(agent, instead_of=given)
        )
        reached = (self.unseen & enough).nonzero()[0]
        self.taker[reached], self.given[reached] = (
            agent,
            _START if given is None or agent == self.needy else given,
        )
        self._reach(reached)
        return np.asarray(enough)

    def run(self, ends: list[int], effort: Effort) -> Iterator[dict[int, int]]:
        """The first chain that ends with a copy that can be spared, or with one of `ends`."""
        owner = self.holdings.owner
        while effort.spend(14 + len(owner) // 400 + 15 * len(self.holdings.problem.tallies.index)):
            if self.frontier[copy := int(self.frontier.argmin())] == np.inf:
                return
            if self.frontier[copy] == -np.inf:
                yield self._traced(copy)
                return
            agent = int(owner[copy])
            hers = (owner == agent).nonzero()[0]
            self.unseen[hers], self.frontier[hers] = False, np.inf
            enough = self.extend(agent, self.shortfall[copy], copy)
            for end in ends:
                if enough[end]:
                    yield self._traced(copy) | {end: agent}
                    return

    def _reach(self, copies: Indices) -> None:
        self.unseen[copies], self.frontier[copies] = False, self.shortfall[copies]

    def _traced(self, copy: int) -> dict[int, int]:
        transfers = {}
        while copy != _START:
            transfers[copy], copy = int(self.taker[copy]), int(self.given[copy])
        return transfers
