"""Narrowing the shares under rules. They are proved at every moment, so the work may be interrupted."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from certify.checker.market import Market, open_values, own_split, with_needs
from certify.checker.rules import NO_GOODS
from certify.model.effort import Effort, Progress
from certify.model.instance import integer_matrix
from certify.pricing.meeting import Memory, Met, meet
from certify.ruled.quick import quick_share, witnessed
from certify.shares.interval import RuledShare, Share, proof_allowance
from certify.shares.quick import quick_shares
from certify.shares.solver import tighten

FIRST_WORK = 40_000
"""With less than this, the search for one share gets nowhere."""


class RuledRounds:
    """As `workers.rounds.Rounds`: without `enough` it aims at exact shares; with it, it decides whether each
    share is at most the agent's entry. The promises must not break a rule by themselves."""

    def __init__(self, market: Market, bundles: int, enough: Sequence[int] | None = None) -> None:
        searches: dict[object, _Search] = {}
        self.searches = []
        for agent, buyer in enumerate(market.buyers):
            kind = (tuple(open_values(buyer)), buyer.closed, buyer.most)
            if kind not in searches:
                searches[kind] = _Search(own_split(market, agent, bundles, 0), len(market.buyers))
            self.searches.append(searches[kind])
        for search, bound in zip(self.searches, enough or (), strict=False):
            search.enough = bound if search.enough is None else min(bound, search.enough)

    @property
    def shares(self) -> list[RuledShare]:
        return [search.share for search in self.searches]

    @property
    def exceeded(self) -> bool:
        return any(each.enough is not None and each.share.lower > each.enough for each in self.searches)

    @property
    def stuck(self) -> set[int]:
        """The agents for whom a tighter bound is known, but has no proof within the checker's limit."""
        return {agent for agent, search in enumerate(self.searches) if search.stuck}

    @property
    def unfinished(self) -> list[int]:
        return [] if self.exceeded else [agent for agent, each in enumerate(self.searches) if each.open]

    def run(self, effort: Effort, progress: Progress | None = None) -> None:
        work = FIRST_WORK
        while (agents := self.unfinished) and not effort.exhausted:
            self.narrow(agents, work, effort, progress)
            work *= 4

    def narrow(
        self, agents: Sequence[int], work: int, effort: Effort, progress: Progress | None = None
    ) -> None:
        """Give each of these agents' shares so much work, in this order."""
        for search in dict.fromkeys(self.searches[agent] for agent in agents):
            if effort.exhausted:
                return
            search.narrow(effort.part(work))
            if progress:
                done, count = len(self.searches) - len(self.unfinished), len(self.searches)
                progress(done, count, f"{done} of {count} shares settled")


class _Search:
    """For one share. `split` has one buyer, whose count is the number of bundles."""

    def __init__(self, split: Market, proofs: int) -> None:
        self.split, (self.buyer,) = split, split.buyers
        self.share, self.allowance, self.memory = quick_share(split), proof_allowance(proofs), Memory()
        self.enough: int | None = None
        self.unprovable = 0
        """The highest need that is out of reach without a proof small enough to write."""
        self.plain: Share | None = None
        """Where no good has a second copy, her share if she had no load and no clash."""
        if max(split.most, default=0) <= 1 and not self.share.exact:
            values = [v * (most > 0) for v, most in zip(open_values(self.buyer), split.most, strict=True)]
            self.order = sorted(range(len(values)), key=values.__getitem__, reverse=True)
            self.descending = integer_matrix([[values[good] for good in self.order]])
            self._learn(quick_shares(self.descending, self.buyer.count)[0])

    @property
    def stuck(self) -> bool:
        return self.share.lower < self.unprovable <= self.share.upper and self._needs() == []

    @property
    def open(self) -> bool:
        return self._needs() != []

    def narrow(self, effort: Effort) -> None:
        if self.plain is not None and self.open and not self.plain.exact:
            above = None if self.enough is None else self.enough + 1
            part = effort.part((effort.work or 0) * 3 // 4)
            row, count = self.descending[0], self.buyer.count
            self._learn(
                tighten(row, count, self.plain, part, upper_at_most=self.enough, lower_at_least=above)
            )
        undecided: list[int] = []
        while (needs := self._needs(undecided)) and not effort.exhausted:
            part = effort.part(max(FIRST_WORK, (effort.work or 0) // 2))
            found = meet(with_needs(self.split, needs), part, allowance=self.allowance, memory=self.memory)
            if isinstance(found, Met):
                self.share = witnessed(self.split, found.bundles[0], self.share.upper, self.share.proof)
            elif found is None:
                undecided += needs
            elif found.proof is None:
                self.unprovable = max(self.unprovable, *needs)
            else:
                self.share = replace(self.share, upper=needs[0] - 1, proof=found.proof)

    def _needs(self, undecided: Sequence[int] = ()) -> list[int]:
        """The need to try next, if any: the middle of the wider gap beside those that were left undecided."""
        low, high = max(self.share.lower, self.unprovable), self.share.upper + 1
        if self.enough is not None:
            return [self.enough + 1] if low < self.enough + 1 < high and not undecided else []
        inside = [need for need in undecided if low < need < high]
        gaps = [(low, min(inside, default=high)), (max(inside, default=low), high)]
        low, high = max(gaps, key=lambda gap: gap[1] - gap[0])
        return [(low + high) // 2] if high - low > 1 else []

    def _learn(self, plain: Share) -> None:
        """Its upper bound holds under the rules too. Its bundles are cut down to permitted ones."""
        self.plain, bundles = plain, [list[int]() for _ in range(self.buyer.count)]
        valued = int(np.count_nonzero(self.descending))
        for good, place in zip(self.order[:valued], plain.partition.tolist(), strict=False):
            bundle = bundles[place]
            if len(bundle) < self.buyer.most and self.split.rivals.get(good, NO_GOODS).isdisjoint(bundle):
                bundle.append(good)
        bound = plain if plain.upper <= self.share.upper else self.share
        found = witnessed(self.split, ((1, tuple(goods)) for goods in bundles), bound.upper, bound.proof)
        best = max(found, self.share, key=lambda share: share.lower)
        self.share = replace(best, upper=bound.upper, proof=bound.proof)
