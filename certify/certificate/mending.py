"""The options with which a file of values would be the instance of a certificate.

Each remedy looks at the certificate and at the present reading, and proposes a change of options.
"""

from collections.abc import Callable, Sequence

from certify.certificate.options import MOST_NAMED, Options, common_span, divisible, terms
from certify.checker import Checked
from certify.checker.rules import no_rules
from certify.model.instance import Instance


def _turn(checked: Checked, own: Instance, given: Options) -> Options:
    turned = checked.instance.agents.keys() & own.goods and checked.instance.agents.keys().isdisjoint(
        own.agents
    )
    return {"transpose": not given.get("transpose")} if turned else {}


def _between(checked: Checked, own: Instance, given: Options) -> Options:
    agents = list(checked.instance.agents)
    one_list = len(own.agents) == 1 or len(own.goods) == 1 or "between" in given
    return {"between": ",".join(agents)} if one_list and set(agents).isdisjoint(own.agents) else {}


def _cut(checked: Checked, own: Instance, given: Options) -> Options:
    same = own.pieces == {whole: len(pieces) for whole, pieces in checked.pieces.items()}
    cash = [bool(rules and rules.money and rules.money.cash) for rules in (own.rules, checked.rules)]
    same = same and cash[0] == cash[1]
    return {} if same else {"divisible": divisible(checked) or None}


def _lines(checked: Checked, own: Instance, given: Options) -> Options:
    theirs, ours = [*checked.instance.agents, *checked.instance.goods], [*own.agents, *own.goods]
    lacking = {"keep": _only(theirs, ours), "ignore": _only(ours, theirs)}
    return {
        option: [*_listed(given.get(option)), *names]
        for option, names in lacking.items()
        if 0 < len(names) <= MOST_NAMED
    }


def _free(checked: Checked, own: Instance, given: Options) -> Options:
    if checked.rules is not None or own.rules is None:
        return {}
    return {"no_rules": True} | dict.fromkeys(given.keys() & {"copies", "load", "forbid", "rules", "quota"})


def _counts(checked: Checked, own: Instance, given: Options) -> Options:
    if (theirs := checked.rules) is None:
        return {}
    ours = own.rules or no_rules(len(own.agents), len(own.goods))
    pairs = {"copies": (theirs.copies, ours.copies), "load": (theirs.loads, ours.loads)}
    return {
        option: span
        for option, (wanted, read) in pairs.items()
        if (span := common_span(wanted)) not in (None, common_span(read))
    }


def _terms(checked: Checked, own: Instance, given: Options) -> Options:
    ours, theirs = terms(own.rules, own.agents), terms(checked.rules, checked.instance.agents)
    changes = {
        name: wanted for name, wanted in theirs.items() if wanted != ours[name] and (wanted or name in given)
    }
    return {name: wanted for name, wanted in changes.items() if len(_listed(wanted)) <= MOST_NAMED}


def _only(names: Sequence[str], others: Sequence[str]) -> list[str]:
    return sorted(set(names) - set(others))


def _listed(given: object) -> list[object]:
    return list(given) if isinstance(given, list | tuple) else [] if given is None else [given]


REMEDIES: tuple[Callable[[Checked, Instance, Options], Options], ...] = (
    _turn,
    _turn,  # if the headings had turned the table already, the other way
    _between,
    _terms,
    _cut,
    _lines,
    _free,
    _counts,
)
"""In the order in which they are tried."""
