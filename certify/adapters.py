"""Our allocator as an algorithm for `fairpyx.divide`. fairpyx itself is never imported."""

from collections.abc import Callable, Iterator
from typing import Any

from certify.api.functions import allocate
from certify.api.results.allocation import AllocationResult
from certify.model.errors import InputError

__all__ = ["fairpyx_algorithm"]


def fairpyx_algorithm(
    alloc: Any,
    *,
    on_result: Callable[[AllocationResult], object] | None = None,
    explanation_logger: Any = None,
    **options: Any,
) -> None:
    """Divide the remaining items of a fairpyx `AllocationBuilder` among its remaining agents.

    `options` go to `certify.allocate`, and `on_result` receives its result, with the certificate.
    All of fairpyx's constraints are applied, and a target weight is a limit that no item may pass.
    RuntimeError means that the ratio asked for was not proved.
    """
    if not hasattr(alloc, "agents_category_capacities"):
        raise InputError("this adapter needs fairpyx 0.1 or later: pip install 'fairpyx>=0.1'")
    agents, items = list(alloc.remaining_agents()), list(alloc.remaining_items())
    if not agents or not items:
        return
    value = alloc.instance.agent_item_value
    rows = [[value(agent, item) for item in items] for agent in agents]
    result = allocate(
        {"agents": agents, "goods": items, "values": rows, **_rules(alloc, agents, items)}, **options
    )
    if on_result is not None:
        on_result(result)
    if not result.feasible:
        raise RuntimeError(f"no allocation obeys the rules: {result.infeasible_because}")
    if not result.reached:
        raise RuntimeError(
            f"undecided: {result.alpha} of each share was asked for, and {result.ratio} is proved"
        )
    for agent, bundle in result.allocation.items():
        for item in sorted(
            bundle, key=alloc.instance.item_weight
        ):  # at her target, fairpyx gives her no more
            alloc.give(agent, item)
    if explanation_logger is not None:
        proved = "Every share is zero." if result.ratio is None else f"Proved: {result.ratio} of each share."
        explanation_logger.info(proved)


def _rules(alloc: Any, agents: list[Any], items: list[Any]) -> dict[str, Any]:
    """What remains of the constraints, under fairpyx's own keys."""
    remaining, barred = set(items), alloc.remaining_conflicts
    weights = {item: alloc.instance.item_weight(item) for item in items}
    targets = {a: alloc.remaining_agent_target_weights[a] for a in agents}
    targets = {a: target for a, target in targets.items() if target < sum(weights.values())}
    return {
        **({"item_weights": weights, "agent_target_weights": targets} if targets else {}),
        "agent_entitlements": {a: alloc.instance.agent_entitlement(a) for a in agents},
        "quotas": list(_categories(alloc, agents, items)),
        "agent_capacities": {a: int(min(alloc.remaining_agent_capacities[a], len(items))) for a in agents},
        "item_capacities": {i: int(min(alloc.remaining_item_capacities[i], len(agents))) for i in items},
        "agent_conflicts": {a: [item for item in items if (a, item) in barred] for a in agents},
        "item_conflicts": {
            item: [
                other for other in alloc.instance.item_conflicts(item) if other in remaining and other != item
            ]
            for item in items
        },
    }


def _categories(alloc: Any, agents: list[Any], items: list[Any]) -> Iterator[dict[str, Any]]:
    """A quota for each category, and for each number of its items that agents may still get."""
    alike: dict[tuple[Any, int], list[Any]] = {}
    for agent in agents if alloc.agents_category_capacities else ():
        for pair in alloc.agents_category_capacities[agent].items():
            alike.setdefault(pair, []).append(agent)
    for (category, most), own in alike.items():
        goods = [item for item in items if alloc.instance.item_categories[item] == category]
        if most < len(goods):
            yield {"name": str(category), "each": "agent", "agents": own, "goods": goods, "most": most}
