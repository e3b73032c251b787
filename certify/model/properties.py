"""Proportionality, envy-freeness, EF1 and EFX, in exact arithmetic."""

from collections.abc import Hashable
from dataclasses import dataclass
from fractions import Fraction

from certify.model.envy import Comparison
from certify.model.instance import Bundles, Instance


@dataclass(frozen=True)
class Offence:
    """The first agent for whom a property fails: her `value` is less than `needed`, or for chores more.

    For proportionality, `needed` is her entitlement's part of all goods. For the others it is what the
    bundle of `envies` is worth to her, times her entitlement over the other's. Where the property allows
    for one, the good `without` is first taken out of that bundle, or the chore out of her own.
    """

    agent: Hashable
    value: Fraction
    needed: Fraction
    envies: Hashable | None = None
    without: Hashable | None = None


PROPERTIES = ("proportional", "envy_free", "ef1", "efx")


def offences(instance: Instance, bundles: Bundles) -> dict[str, Offence]:
    """The properties that fail, each with its first offence in input order.

    Under rules, promised goods are left out, and she values a bundle by its best part that she may have.
    Chores all count.
    """
    found: dict[str, Offence] = {}
    for agent, view in enumerate(Comparison(instance, bundles).views()):
        name, unit = instance.agent_labels[agent], instance.units[agent]
        if "proportional" not in found and (part := view.missed_part()) is not None:
            found["proportional"] = Offence(name, view.own * unit, part * unit)
        for key in PROPERTIES[1:]:
            if key not in found and (case := next(view.offences(key), None)):
                needed = view.scaled(case.theirs, case.other) * unit
                good = None if case.without is None else instance.good_labels[case.without]
                found[key] = Offence(name, case.own * unit, needed, instance.agent_labels[case.other], good)
        if len(found) == len(PROPERTIES):
            break
    return {key: found[key] for key in PROPERTIES if key in found}


def unallocated(instance: Instance, bundles: Bundles) -> list[Hashable]:
    given = {good for bundle in bundles for good in bundle}
    return [name for good, name in enumerate(instance.good_labels) if good not in given]
