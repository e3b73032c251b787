"""The highest worst ratio under rules, and a proof of how far from the best it can be."""

from dataclasses import replace
from fractions import Fraction

from certify.checker import limits
from certify.checker.beyond import needs_to_beat
from certify.checker.market import Market, with_needs
from certify.model.effort import Effort
from certify.pricing.meeting import Met, meet
from certify.pricing.steps import Limit
from certify.pricing.weighing import weighted_limit
from certify.ruled.narrowing import FIRST_WORK, RuledRounds
from certify.shares.interval import NO_SHARES, ratio_to
from certify.welfare.aims import WorstRatio
from certify.welfare.holdings import Holdings
from certify.welfare.regrouping import raise_the_worst
from certify.welfare.trading import trade

ROUND_WORK = 2_000_000
"""What each method gets in the first round."""
_SHARPNESS = (8, 32)
"""Trading first spreads the gains widely, and then serves the worst off."""
_EXACT_CELLS = 2_000
"""Up to so many values, prices with splits have a chance to settle the ratio."""


class Division:
    """`holdings` obey the rules and only ever get a higher ratio, so the work can be broken off at will."""

    def __init__(self, market: Market, holdings: Holdings) -> None:
        self.market, self.holdings = market, holdings
        self.rounds = RuledRounds(market, len(market.buyers))
        self.limit: Limit | None = None
        self.searched = False
        """Whether a higher ratio is refuted, perhaps by a proof too large to write."""

    @property
    def ratio(self) -> Fraction | None:
        return ratio_to(self.holdings.worth, [share.upper for share in self.rounds.shares])

    @property
    def optimal_because(self) -> str | None:
        if self.ratio is None:
            return NO_SHARES
        if self.searched:
            return "a search with prices, in exact arithmetic, found no allocation that gives everyone more"
        if self.limit is not None and self.limit.ratio == self.ratio:
            return "at certain prices, bundles that give everyone more would cost more than all the goods"
        return None

    def improve(self, work: int, effort: Effort, enough: Fraction | None = None) -> None:
        """One round: trades, tighter shares, HiGHS, then proof. A ratio of `enough` needs no more.

        Shares are narrowed in any case, or a loose bound would hold Nash welfare to too high a floor.
        """
        for method in (self._trade, self._narrow, self._trade, self.weigh, self._regroup, self._settle):
            settled = bool(self.optimal_because)
            content = enough is not None and (self.ratio or 0) >= enough
            wanted = method == self._narrow or not (settled or (content and method != self.weigh))
            if wanted and not effort.exhausted:
                method(effort.part(work))

    def weigh(self, effort: Effort) -> None:
        """The limit from goods that can be cut. Lower bounds only rise, so an earlier limit stays true."""
        lowers = [share.lower for share in self.rounds.shares]
        if any(lowers):
            self._limited(weighted_limit(self.market, lowers, effort))

    def _narrow(self, effort: Effort) -> None:
        shares, worth = self.rounds.shares, self.holdings.worth
        loose = sorted(self.rounds.unfinished, key=lambda agent: Fraction(worth[agent], shares[agent].upper))
        self.rounds.narrow(loose, max(4 * FIRST_WORK, (effort.work or 0) // max(1, len(loose))), effort)

    def _trade(self, effort: Effort) -> None:
        trial = self.holdings
        for sharpness in _SHARPNESS:
            trial = Holdings(trial.terms, trial.bundles)
            trade(trial, replace(self._aim(), sharpness=sharpness), effort.part((effort.work or 0) * 2 // 3))
            self._offer(trial)

    def _regroup(self, effort: Effort) -> None:
        self._offer(raise_the_worst(self.holdings, self._aim(), effort))

    def _settle(self, effort: Effort) -> None:
        """Ask for more than the ratio times the lower bounds, until that is refuted or brings nothing."""
        lowers, effort = [share.lower for share in self.rounds.shares], effort.part((effort.work or 0) // 3)
        while (ratio := self.ratio) is not None and self.holdings.has.size <= _EXACT_CELLS:
            needs = needs_to_beat(ratio, lowers)
            found = meet(with_needs(self.market, needs), effort, allowance=limits.WORK // 8)
            if isinstance(found, Met):
                self._offer(Holdings(self.holdings.terms, (each[0][1] for each in found.bundles)))
            elif found is not None:
                self.searched = True
                if found.proof is not None:
                    self._limited(Limit(ratio, found.proof))
            if self.ratio == ratio:
                return

    def _aim(self) -> WorstRatio:
        return WorstRatio(self.holdings.terms, [share.upper for share in self.rounds.shares])

    def _offer(self, holdings: Holdings) -> None:
        aim = self._aim()
        if aim.rank(holdings.worth) > aim.rank(self.holdings.worth):
            self.holdings = holdings

    def _limited(self, limit: Limit) -> None:
        if self.limit is None or limit.ratio < self.limit.ratio:
            self.limit = limit
