"""The rules and pieces of a certificate that is given in place of values. The checker reads them."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from certify.checker.instance import read_instance
from certify.checker.outcomes import Rejected, Unreadable
from certify.checker.rules import read_pieces, read_rules
from certify.formats.cells.values import Values
from certify.formats.reading import Reading
from certify.formats.rules.keys import read_keys
from certify.formats.statements import Amount, Count, Link, Statement
from certify.model.errors import InputError

_SOURCE = "the certificate"


def with_certified(values: Values, certificate: Mapping[str, Any], reading: Reading) -> Values:
    """`values` are those of the certificate's instance. Costs stay costs, even with --no-rules."""
    if "rules" not in certificate and "pieces" not in certificate:
        return values
    try:
        instance = read_instance(certificate["instance"])
        cut = read_pieces(instance, certificate.get("pieces", {}))
        rules = read_rules(instance, certificate["rules"]) if "rules" in certificate else None
    except (Rejected, Unreadable) as error:
        raise InputError(f"the certificate cannot be read: {error}") from None
    values = replace(values, pieces={good: len(own) for good, own in cut.items()})
    reading.adopt(chores=bool(rules and rules.chores))
    if rules is None or reading.options.no_rules:
        return values
    reading.adopt(payments=rules.money is not None)
    given, goods = certificate["rules"], list(instance.goods)
    keys = {
        "item_capacities": dict(zip(goods, rules.copies, strict=True)),
        "agent_capacities": dict(zip(instance.agents, rules.loads, strict=True)),
        "agent_entitlements": dict(zip(instance.agents, rules.entitlements, strict=False)),
        "agent_conflicts": given["forbidden"],
        "promised": given["promised"],
        "quotas": given.get("quotas"),
    }
    stated: list[Statement] = [replace(one, source=_SOURCE) for one in read_keys(keys, reading.notice)]
    stated += [Link("clash", _SOURCE, "good", one, [other]) for one, other in given["clashes"]]
    if money := rules.money:
        for kind, numbers in (("budget", money.budgets), ("received", money.received)):
            stated += [
                Amount(kind, _SOURCE, name, own)
                for name, own in zip(instance.agents, numbers, strict=True)
                if own is not None
            ]
        stated += [Count("pieces", _SOURCE, goods[good], (None, None)) for good in money.cash]
    return replace(values, rules=tuple(stated))
