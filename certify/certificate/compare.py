"""Is a certificate about the instance that the user has?"""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from certify.checker import Checked, Rejected
from certify.checker.instance import Instance as Certified
from certify.checker.rules import Rules, breaches, no_rules
from certify.formats.rules.terms import binds, reach
from certify.model.instance import Instance

Ends = tuple[Fraction, Fraction]
_SAME = "same as the given file"
_NO_QUOTA = "no quota on these agents, goods and sizes"


def require_same(checked: Checked, own: Instance) -> None:
    require_same_values(checked.instance, own)
    _require_same_rules(checked, own)


def first_breach(checked: Checked, own: Instance, rules: Rules) -> Rejected | None:
    """How the certificate's allocation, matched by name, breaks the user's rules."""
    agents, goods = ({name: at for at, name in enumerate(side)} for side in (own.agents, own.goods))
    names, held = (
        list(checked.instance.goods),
        dict(zip(checked.instance.agents, checked.bundles, strict=True)),
    )
    bundles = [[goods[names[good]] for good in held.get(name, ()) if names[good] in goods] for name in agents]
    return next(breaches(replace(checked.instance, agents=agents, goods=goods), rules, bundles), None)


def require_same_values(certified: Certified, own: Instance) -> None:
    """The same names and values, in any order, or raise Rejected."""
    step, rule = "instance", _SAME
    for what, ours, theirs in (("agent", own.agents, certified.agents), ("good", own.goods, certified.goods)):
        for name in sorted(set(ours) - set(theirs)):
            raise Rejected(step, rule, f"the {what} {name!r}", f"no such {what}")
        for name in sorted(set(theirs) - set(ours)):
            raise Rejected(step, rule, f"no {what} {name!r}", "one")
    positions = [certified.goods[good] for good in own.goods]
    for name, row, unit in zip(own.agents, own.values, own.units, strict=True):
        their_row, their_unit = (
            certified.rows[certified.agents[name]],
            certified.units[certified.agents[name]],
        )
        values, their_values = row.tolist(), list(map(their_row.__getitem__, positions))
        if (values, unit) != (their_values, their_unit):
            for good, value, their_value in zip(own.goods, values, their_values, strict=True):
                if value * unit != their_value * their_unit:
                    raise Rejected(
                        f"value of {good!r} to {name!r}", rule, value * unit, their_value * their_unit
                    )


def _require_same_rules(checked: Checked, own: Instance) -> None:
    """For the same instance: rules that allow the same, and the same goods cut, or raise Rejected."""
    ours = _by_name(own.rules, own.agents, own.goods) | {f"pieces of {g!r}": k for g, k in own.pieces.items()}
    agents, goods = list(checked.instance.agents), list(checked.instance.goods)
    theirs = _by_name(checked.rules, agents, goods)
    theirs |= {f"pieces of {whole!r}": len(parts) for whole, parts in checked.pieces.items()}
    for step in ours | theirs:
        if ours.get(step) != theirs.get(step):
            raise Rejected(step, _SAME, ours.get(step, "none"), theirs.get(step, "none"))
    wanted, found = _tallies(own.rules, own.agents, own.goods), _tallies(checked.rules, agents, goods)
    for key, (name, _) in (found | wanted).items():
        ends = [
            f"{side[key][1][0]} to {side[key][1][1]}" if key in side else _NO_QUOTA
            for side in (wanted, found)
        ]
        if ends[0] != ends[1]:
            raise Rejected(f"quota {name!r}", _SAME, *ends)


def _tallies(
    rules: Rules | None, agents: Sequence[str], goods: Sequence[str]
) -> dict[Hashable, tuple[str, Ends]]:
    """Each sum that a quota limits, under whom and what it counts, however quotas are named or grouped."""
    found: dict[Hashable, tuple[str, Ends]] = {}
    for quota in rules.quotas if rules else ():
        for members, sizes in quota.tallies():
            tally = replace(quota, agents=tuple(members), sizes=sizes)
            if rules and binds(tally, rules):
                counted = frozenset(
                    (goods[good], Fraction(size, quota.per)) for good, size in sizes.items() if size
                )
                key = quota.each == "agent", frozenset(agents[agent] for agent in members), counted
                least, most = (
                    Fraction(quota.least, quota.per),
                    Fraction(min(quota.most, reach(tally, rules)), quota.per),
                )
                name, (low, high) = found.get(key, (quota.name, (least, most)))
                found[key] = name, (max(least, low), min(most, high))
    return found


def _by_name(rules: Rules | None, agents: Sequence[str], goods: Sequence[str]) -> dict[str, Any]:
    """Each rule under a description of itself. A most that nobody can reach is as good as any other.

    A share can use a copy in each of its bundles, on top of the copies that are promised.
    """
    rules = rules or no_rules(len(agents), len(goods))
    found: dict[str, Any] = {
        "what is divided": "chores" if rules.chores else "goods",
        "payments": "allowed" if rules.money else "none",
    }
    whole = sum(rules.weights)
    found |= {
        f"entitlement of {agent!r}": Fraction(w, whole)
        for agent, w in zip(agents, rules.weights, strict=True)
    }
    if money := rules.money:
        found["goods that are money"] = sorted(goods[good] for good in money.cash)
        for agent, budget, received in zip(agents, money.budgets, money.received, strict=True):
            found[f"budget of {agent!r}"] = "none" if budget is None else budget
            found[f"advance of {agent!r}"] = received
    promises = Counter(good for own in rules.promised for good in own)
    for at, (least, most) in enumerate(rules.copies):
        found[f"copies of {goods[at]!r}"] = f"{least} to {min(most, len(agents) + promises[at])}"
    for agent, (least, most), forbidden, promised in zip(
        agents, rules.loads, rules.forbidden, rules.promised, strict=True
    ):
        found[f"load of {agent!r}"] = f"{least} to {min(most, len(goods))}"
        found[f"goods forbidden to {agent!r}"] = sorted(goods[good] for good in forbidden)
        found[f"goods promised to {agent!r}"] = sorted(goods[good] for good in promised)
    for place, rivals in rules.rivals.items():
        found[f"goods that clash with {goods[place]!r}"] = sorted(goods[rival] for rival in rivals)
    return found
