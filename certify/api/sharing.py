"""`shares` for Python callers."""

from collections.abc import Callable
from numbers import Integral
from typing import Any

from certify.api.functions import warn
from certify.api.results.shares import SharesResult, checked_shares, shares_in_money
from certify.checker import limits
from certify.formats.load import load_instance
from certify.formats.options import ReadOptions
from certify.model.errors import InputError
from certify.model.instance import Instance
from certify.model.problem import Problem
from certify.shares.first import without_shares
from certify.workers.rounds import Rounds, search_effort


def shares(
    instance: Any, bundles: int | None = None, *, time_limit: float | None = None, **options: Any
) -> SharesResult:
    """Each agent's maximin share: exact, or the best interval proved within `time_limit` seconds.

    `bundles` defaults to the number of agents, and `time_limit` to 60; `math.inf` lifts it.
    `options` are those of `read`, rules included. With `chores` the shares are costs; with entitlements
    they are weighted, and `bundles` must be left out.

    >>> shares([[3, 3, 2, 2, 2]], bundles=2).agents["a1"]
    ShareBounds(lower=Fraction(6, 1), upper=Fraction(6, 1))
    """
    loaded = load_instance(instance, ReadOptions(**options), warn, one_list=bundles is not None)
    effort = search_effort(time_limit)
    return shares_of(loaded, bundles, lambda rounds: rounds.run(effort))


def shares_of(instance: Instance, bundles: object, search: Callable[[Rounds], object]) -> SharesResult:
    """The shares as far as `search` narrows them. With payments there is nothing to search for."""
    count = _bundle_count(bundles, instance)
    if instance.money:
        return shares_in_money(instance, count)
    if reason := without_shares(problem := Problem(instance), count):
        raise InputError(reason)
    search(rounds := Rounds(problem, count))
    return checked_shares(instance, count, rounds.shares)


def _bundle_count(given: object, instance: Instance) -> int:
    if given is None:
        return len(instance.agents)
    if isinstance(given, bool) or not isinstance(given, Integral) or not 1 <= int(given) <= limits.AGENTS:
        raise InputError(f"bundles must be a whole number from 1 to {limits.AGENTS:,}, not {given!r:.40}")
    if instance.rules and instance.rules.entitlements:
        raise InputError(
            "--bundles cannot go with unequal entitlements: a weighted share has one bundle for each agent, "
            "in proportion to their entitlement"
        )
    return int(given)
