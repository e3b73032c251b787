"""Which allocation people get: the one with the highest worst ratio, unless they would reject it.

The ratio cannot see an agent whose share is zero, and what is above a full share is owed to nobody.
"""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from certify.model.effort import Effort
from certify.model.instance import Bundles, Instance
from certify.model.properties import Offence, offences
from certify.welfare.aims import Nash
from certify.welfare.exhaustive import best_nash
from certify.welfare.holdings import Holdings, terms_of, with_promises, without_promises
from certify.welfare.leftovers import hand_out
from certify.welfare.nash import Allowance, more_might_be_served, raise_nash

Objective = Literal["ratio", "nash"]

_SHORT_SEARCH = 50_000


class Choice(NamedTuple):
    """`exact` says that the Nash welfare is proved to be the greatest at the floor."""

    bundles: Bundles
    objective: Objective
    exact: bool
    offences: dict[str, Offence]


def choose(
    instance: Instance,
    fairest: Bundles,
    floors: Sequence[int],
    objective: Objective | None,
    effort: Effort,
    *,
    polynomial: bool = False,
) -> Choice:
    """`fairest` has the best ratio found. By default it stands if it is EF1, and no allocation that keeps
    the floors gives more agents something that they value. Otherwise Nash welfare decides, above the floors.
    """
    allowance = allowance_for(instance, objective == "nash", polynomial)
    if objective != "nash":
        fairest = _undominated(instance, fairest, allowance, effort)
        standing = Choice(fairest, "ratio", False, offences(instance, fairest))
        acceptable = "ef1" not in standing.offences
        if objective == "ratio" or (acceptable and all(instance.worth(fairest))):
            return standing
    start = Holdings(terms_of(instance), without_promises(instance, fairest))
    if objective is None and acceptable and not more_might_be_served(start):
        return standing
    best, exact = raise_nash(start, floors, allowance, effort)
    if objective is None and acceptable and sum(map(bool, best.worth)) == sum(map(bool, start.worth)):
        return standing
    bundles = with_promises(instance, best.bundles)
    return Choice(bundles, "nash", exact, offences(instance, bundles))


def allowance_for(instance: Instance, asked: bool, polynomial: bool = False) -> Allowance:
    """Without rules, a Nash welfare that was not asked for may cost only a part of the whole run."""
    cells, thorough = instance.values.size, asked or instance.rules is not None
    trading = 3_000_000 + 4 * cells if thorough else 100_000 + cells // 4
    if polynomial:
        return Allowance(trading, 0, 0, 0)
    exhaustive = 3_000_000 if asked or instance.tiny else _SHORT_SEARCH
    return Allowance(trading, exhaustive, 3_000_000, 3_000_000 * thorough)


def _undominated(instance: Instance, bundles: Bundles, allowance: Allowance, effort: Effort) -> Bundles:
    """On a tiny instance, a short search for an allocation that nobody likes less and somebody likes more."""
    alike = instance.rules is None and (instance.values == instance.values[0]).all()
    if alike or not instance.tiny or not allowance.exhaustive:
        return bundles
    start = Holdings(terms_of(instance), without_promises(instance, bundles))
    best, _ = best_nash(start, Nash(start.terms, start.worth), effort.part(_SHORT_SEARCH))
    if best is start:
        return bundles
    hand_out(best)
    return with_promises(instance, best.bundles)
