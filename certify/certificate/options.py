"""Options for reading: those that a certificate implies, and how they are typed."""

import shlex
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from certify.checker import Checked
from certify.checker.quotas import Quota
from certify.checker.rules import Range, Rules
from certify.formats.options import ReadOptions
from certify.model.exact import Number

Options = Mapping[str, Any]
"""By the names of `ReadOptions`."""
MOST_NAMED = 10
"""Options name no more agents or lines than this. With more, a file is the place for them."""


def stated(options: ReadOptions) -> Options:
    return {name: getattr(options, name) for name in options.given()}


def needs_values(options: ReadOptions, with_allocation: bool) -> bool:
    """Whether some option would go unused without a file of values, and so only seem to be checked."""
    used = {"delimiter", "encoding", "sheet", "transpose"} if with_allocation else set()
    return not used.issuperset(options.given())


def divisible(checked: Checked) -> list[str]:
    cash, goods = (
        checked.rules.money.cash if checked.rules and checked.rules.money else (),
        list(checked.instance.goods),
    )
    return [
        *(f"{whole}:{len(pieces)}" for whole, pieces in checked.pieces.items()),
        *(goods[good] for good in sorted(cash)),
    ]


def terms(rules: Rules | None, agents: Iterable[str]) -> Options:
    """The options for chores, entitlements and money; None where there are none."""
    money = rules.money if rules else None
    amounts: dict[str, Sequence[Number | None]] = {
        "entitlement": rules.entitlements if rules else (),
        "budget": money.budgets if money else (),
        "received": [amount or None for amount in money.received] if money else (),
    }
    said = {
        name: [f"{agent}={number}" for agent, number in zip(agents, own, strict=False) if number is not None]
        for name, own in amounts.items()
    }
    flags = {"chores": bool(rules and rules.chores), "payments": money is not None}
    return {name: given or None for name, given in (flags | said).items()}


def common_span(ranges: Sequence[Range]) -> str | None:
    """The value of --copies or --load, if one range holds for all."""
    if len(set(ranges)) != 1:
        return None
    least, most = ranges[0]
    return f"{least}-{most}" if least else str(most)


def implied(checked: Checked) -> Options:
    """The cut goods, the terms, and the copies and loads if they bind and are the same for all.

    Other rules are taken to be in the file. If they are not, `check` names the options that state them.
    """
    options: dict[str, Any] = {"divisible": divisible(checked)}
    if rules := checked.rules:
        free = {"copies": "1-1" if rules.all_count else "1", "load": str(len(rules.copies))}
        spans = {"copies": common_span(rules.copies), "load": common_span(rules.loads)}
        options |= {name: span for name, span in spans.items() if span != free[name]}
        said = terms(rules, checked.instance.agents).items()
        options |= {name: own for name, own in said if own is True or (own and len(own) <= MOST_NAMED)}
    return options


def typed(options: Options) -> list[str]:
    """The words of a command line, quoted for a shell.

    >>> print(*typed({"ignore": ["my notes", "ID"], "transpose": False, "load": None, "no_rules": True}))
    --ignore 'my notes' --ignore ID --no-transpose --no-rules
    """
    words = []
    for name, given in options.items():
        flag = name.replace("_", "-")
        if isinstance(given, bool):
            words.append(f"--{flag}" if given else f"--no-{flag}")
        elif given is not None:
            for value in given if isinstance(given, list | tuple) else [given]:
                words += [f"--{flag}", shlex.quote(str(value))]
    return words


def check_command(certificate: object, values: object, options: Options) -> str:
    """The command that confirms a certificate against a file of values."""
    return " ".join(["certify check", shlex.quote(str(certificate)), *typed({"against": values, **options})])


def implied_check(checked: Checked) -> str:
    """The command that a certificate suggests. It does not tell whether the file or an option set a quota."""
    command, rules = check_command("CERT", "FILE", implied(checked)), checked.rules
    if not rules or not rules.quotas:
        return command
    limits = sorted({f"{quota.name}={_limit(quota, rules)}" for quota in rules.quotas})
    names = {quota.name for quota in rules.quotas}
    lines = len(names) == len(limits) <= MOST_NAMED and all(map(str.isalnum, names))  # else, names of groups
    wanted = " ".join(typed({"quota": limits})) if lines else "each --quota LINE=LIMIT"
    return f"{command}  # unless FILE states the quotas, add {wanted}, or their --rules file"


def _limit(quota: Quota, rules: Rules) -> str:
    """A quota's bounds as --quota takes them."""
    from certify.formats.rules.terms import reach  # it loads NumPy, which `check` does without

    least, most = (Fraction(end, quota.per) for end in (quota.least, quota.most))
    span = (f"{least}-{most}" if least else str(most)) if quota.most < reach(quota, rules) else f"{least}+"
    return span if quota.each else f"{span} total"
