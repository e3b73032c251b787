"""The fairest allocation under rules. No theorem applies, so the certificate proves the ratio reached."""

from itertools import count

from certify.api.request import Audience, Fairest, Request
from certify.certificate.build import Json
from certify.model.effort import Effort
from certify.model.exact import TEN_THIRTEENTHS
from certify.model.instance import Instance
from certify.ruled.division import ROUND_WORK, Division
from certify.ruled.feasibility import first_allocation
from certify.shares.interval import floors_at
from certify.welfare.holdings import Holdings, terms_of, with_promises
from certify.welfare.nash import Allowance, raise_nash

_EXTRA_ROUNDS = 2
"""Without a time limit, the work doubles so often while the alpha asked for is neither proved nor refuted."""
_MOST_DOUBLINGS = 8


def fairest_under_rules(
    instance: Instance, request: Request, effort: Effort, audience: Audience
) -> Fairest | Json:
    """The allocation, or else the proof that none obeys the rules."""
    if request.epsilon is not None or request.algorithm.ALPHA != TEN_THIRTEENTHS:
        audience.notice("under rules neither algorithm runs, so --algorithm and --epsilon only set alpha")
    audience.progress("meeting the rules")
    first = first_allocation(terms_of(instance), instance.market, effort)
    if not isinstance(first, Holdings):
        return first
    audience.progress("bounding the shares")
    division = Division(instance.market, first)
    if request.improve:
        division.weigh(Effort(work=0))
        with audience.may_interrupt():
            _improve(division, request, effort, audience)
    shares = division.rounds.shares
    floors = floors_at(division.holdings.worth, [share.upper for share in shares])
    division.holdings, _ = raise_nash(division.holdings, floors, Allowance(ROUND_WORK, 0, 0, 0), effort)
    return Fairest(
        with_promises(instance, division.holdings.bundles), shares, division.optimal_because, division.limit
    )


def _improve(division: Division, request: Request, effort: Effort, audience: Audience) -> None:
    enough = request.floor if request.objective == "nash" else None
    for number in count():
        audience.progress(f"raising the worst ratio, round {number + 1}")
        division.improve(ROUND_WORK << min(number, _MOST_DOUBLINGS), effort, enough)
        ratio, limit = division.ratio, division.limit
        if ratio is None or division.optimal_because or effort.exhausted or (enough and ratio >= enough):
            return
        decided = ratio >= request.alpha or (limit is not None and limit.ratio < request.alpha)
        if request.time_limit is None and (decided or number == _EXTRA_ROUNDS):
            return
