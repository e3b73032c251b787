"""What a true claim does not say. All of it is read off numbers that the checker has confirmed."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import chain
from operator import mul

from certify.checker import Checked
from certify.checker.market import Market, after_promises, open_values
from certify.checker.rules import Rules
from certify.model.cautions import Caution
from certify.model.exact import Number
from certify.report.claims import excessive
from certify.report.names import Names, names_in
from certify.report.objections import fair_parts, is_cash, objection_to, parts_held
from certify.report.summary import entitlement, parts_of_the_whole
from certify.report.vocabulary import entitlements, limited, shares_ruled, vocabulary
from certify.report.wording import count, fraction, number, percent, plain

MOST_NAMED = 5
LOPSIDED = Fraction(1, 5)
"""A share and a bundle that both miss a proportional part by more than this much of it earn a caution."""


def cautions_for(checked: Checked) -> list[Caution]:
    names, instance = names_in(checked), checked.instance
    if not checked.uppers:
        return alike_names(names)
    everyone = len(names.agents)
    bounds = enumerate(zip(checked.lowers, checked.uppers, instance.units, strict=True))
    suspects = {
        agent: instance.rows[agent]
        for agent, (lower, upper, unit) in bounds
        if upper and max(instance.descending[agent][:1], default=0) * unit > lower
    }
    worth = {agent: checked.values[agent] / instance.units[agent] for agent in suspects}
    said = share_cautions(names, checked.rules, everyone, checked.uppers, suspects, worth)
    said = said or _lopsided(checked, names)
    said += _promised_goods(checked, names)
    if not said and (objection := objection_to(checked)):  # so that programs hear of it too
        said = [Caution("lopsided", plain(f"{objection.headline} {objection.advice}"))]
    return [*said, *_uneven_pieces(checked, names), *_excessive_ratio(checked), *alike_names(names)]


def share_cautions(
    names: Names,
    rules: Rules | None,
    bundles: int,
    uppers: Sequence[Number],
    suspects: Mapping[int, Sequence[int]],
    worth: Mapping[int, Number] | None = None,
) -> list[Caution]:
    """Where shares say little. `suspects` are the rows of the agents whose best good beats their share."""
    if rules and rules.chores:
        return _free_chores(names, uppers)
    market = after_promises([()] * len(names.agents), rules) if rules and suspects else None
    return [
        *_zero_shares(names, uppers, bundles, ruled=shares_ruled(rules)),
        *_dominant_goods(names, suspects, bundles, market, worth, entitlements(rules)),
    ]


def _free_chores(names: Names, uppers: Sequence[Number]) -> list[Caution]:
    zero = [agent for agent, upper in enumerate(uppers) if not upper]
    text = (
        f"Every chore costs 0 to {names.agent_list(zero, MOST_NAMED)}, so their share is zero, and they "
        "may be given any number of chores. If that is not meant, ask for their costs."
    )
    return [Caution("zero-shares", plain(text))] if zero else []


def _zero_shares(names: Names, uppers: Sequence[Number], bundles: int, *, ruled: bool) -> list[Caution]:
    zero = [agent for agent, upper in enumerate(uppers) if not upper]
    if not zero:
        return []
    if len(zero) == len(uppers):
        what = (
            f"Every maximin share is zero ({len(zero):,} of {len(uppers):,}), so the shares show nothing "
            "about fairness: even an allocation that gives nobody anything would meet them."
        )
    else:
        what = (
            f"The maximin share is zero for {len(zero):,} of {count(len(uppers), 'agent')} "
            f"({names.agent_list(zero, MOST_NAMED)}), so a guarantee says nothing about what they get."
        )
    why = (
        f"A share is zero when the goods that someone values{' and may have' * ruled} are too few to put one "
        f"in each of {count(bundles, 'bundle')}. Judge instead by envy and by who is left with nothing, "
        "ask for values of more goods, or state what can be shared (--divisible GOOD, --copies N)."
    )
    return [Caution("zero-shares", plain(f"{what} {why}"))]


def _dominant_goods(
    names: Names,
    rows: Mapping[int, Sequence[int]],
    bundles: int,
    market: Market | None,
    worth: Mapping[int, Number] | None = None,
    entitled: Sequence[Fraction] = (),
) -> list[Caution]:
    """The goods that are worth more than a fair part of everything, to an agent whose `worth` is less.

    A share is at most a fair part, so `rows` need hold only the agents whose best good beats their share.
    """
    heavy: dict[int, list[int]] = {}
    parts: dict[int, tuple[Fraction, Fraction]] = {}
    for agent, row in rows.items():
        values, whole = _on_offer(agent, row, bundles, market)
        own = worth[agent] if worth else 0
        fair = whole * (entitled[agent] if entitled else Fraction(1, bundles))
        if max(values) > fair > own:
            goods = [good for good, value in enumerate(values) if value > fair]
            heavy[agent] = sorted(goods, key=values.__getitem__, reverse=True)
            parts[agent] = Fraction(own) / whole, Fraction(max(values), whole)
    if not heavy:
        return []
    poorest = min(parts, key=lambda a: (parts[a][0] / (entitled[a] if entitled else 1), parts[a][1]))
    part = entitlement(entitled[poorest]) if entitled else f"1/{bundles}"
    goods = list(dict.fromkeys(chain(heavy[poorest], *heavy.values())))
    one, first, (has, weight) = len(names.parts(goods)) == 1, names.part(goods[:1]), parts[poorest]
    text = (
        f"{names.good_list(goods, MOST_NAMED)} {'outweighs' if one else 'each outweigh'} a fair part, which "
        f"is {part} of everything: to {names.agent(poorest)}, {'it' if one else first} is worth "
        f"{percent(weight)}{f', and their own goods {percent(has)}' if worth else ''}. For "
        f"{names.agent_list(list(heavy), MOST_NAMED)} the maximin share assumes going without such a good, "
        "so even a full share can be far less than its holder gets. If it can be sold or shared, use "
        f"--divisible {first if one and names.goods[goods[0]].isalnum() else 'GOOD'}."
    )
    if market is None or max(market.most) <= 1:
        text += " With --payments, whoever keeps it pays the others."
    return [Caution("dominant-good", plain(text))]


def _on_offer(
    agent: int, row: Sequence[int], bundles: int, market: Market | None
) -> tuple[Sequence[int], int]:
    """Her values for the goods that she may have, and the value of all their copies that bundles can hold."""
    if market is None:
        return row, sum(row)
    copies = [min(max(0, most), bundles) for most in market.most]
    her = replace(market.buyers[agent], values=row)
    values = [value * (left > 0) for value, left in zip(open_values(her), copies, strict=True)]
    return values, sum(map(mul, values, copies))


def _lopsided(checked: Checked, names: Names) -> list[Caution]:
    """A weighted share, or a share of chores, can be far worse than a proportional part."""
    rules, words, weights = checked.terms, vocabulary(checked.rules), checked.terms.weights
    if not (rules.chores or (len(set(weights)) > 1 and not limited(rules))):
        return []
    misses, total = {}, sum(weights)
    for agent, part in enumerate(parts_of_the_whole(checked) or ()):
        value, share = checked.values[agent], words.proved(checked.lowers[agent], checked.uppers[agent])
        if part:
            over_fair = part * total / weights[agent]
            if min(words.sign * (1 - over_fair * one / value) for one in (value, share)) > LOPSIDED:
                misses[agent] = words.sign * over_fair, part
    if not misses:
        return []
    agent = min(misses, key=misses.__getitem__)
    why = (
        "A weighted share leaves a bundle for everyone, however small their entitlement, and few goods "
        "cannot follow the entitlements closely. --divisible GOOD or --payments can even that out."
    )
    if rules.chores:
        row = checked.instance.rows[agent]
        dearest = names.good(max((g for g, (_, n) in enumerate(rules.copies) if n), key=row.__getitem__))
        why = (
            f"Their share allows for that, as chores such as {dearest} are too large to spread evenly. "
            "Smaller chores, or --payments, can even that out."
        )
    text = (
        f"Even a full share is lopsided for {names.agent_list([*misses], MOST_NAMED)}. By their own "
        f"{words.value}s, {names.agent(agent)} {words.has} {words.percent(misses[agent][1])} of everything, "
        f"where a fair part is {entitlement(Fraction(weights[agent], total))}. {why}"
    )
    return [Caution("lopsided", plain(text))]


def _promised_goods(checked: Checked, names: Names) -> list[Caution]:
    """It tells of the agent who has the greatest part of everything, her promised goods included."""
    rules, instance, parts = checked.terms, checked.instance, {}
    if rules.all_count or not any(rules.promised):
        return []
    market = after_promises([()] * len(names.agents), rules)
    for agent, (row, own) in enumerate(zip(instance.rows, rules.promised, strict=True)):
        if worth := sum(row[good] for good in own):
            whole = _on_offer(agent, row, len(names.agents), market)[1]
            whole += sum(row[good] for goods in rules.promised for good in goods)
            parts[agent] = (checked.values[agent] / instance.units[agent] + worth) / whole, worth
    if not parts:
        return []
    agent = max(parts, key=lambda agent: parts[agent][0])
    (part, worth), others = parts[agent], [other for other in parts if other != agent]
    text = (
        "Promised goods are left out of every share, so the proof does not say that they are fair. "
        f"{names.agent(agent)} is promised {names.good_list(sorted(rules.promised[agent]), MOST_NAMED)}, "
        f"worth {number(worth * instance.units[agent])} to them, and so has {percent(part)} of everything "
        "by their own values."
    ) + f" Goods are also promised to {names.agent_list(others, MOST_NAMED)}." * bool(others)
    return [Caution("promised-goods", plain(text))]


def _uneven_pieces(checked: Checked, names: Names) -> list[Caution]:
    """Cash in pieces that do not go evenly, if that is all that keeps someone from her part of everything."""
    rules, rows = checked.terms, checked.instance.rows
    shared = rules.all_count or limited(rules) or any(most > 1 for _, most in rules.copies)
    if checked.kind != "guarantee" or shared or not checked.pieces:
        return []
    fair = fair_parts(checked)
    short = {agent: (fair[agent] - part) * sum(rows[agent]) for agent, part in parts_held(checked).items()}
    for whole, pieces in checked.pieces.items():
        uneven = any((part * len(pieces)).denominator > 1 for part in fair) and is_cash(checked, whole)
        if (
            uneven
            and max(short.values(), default=0) > 0
            and all(short[a] < rows[a][pieces[0]] for a in short)
        ):
            text = (
                f"{names.part(pieces)} is cut into {len(pieces):,} pieces, which do not divide "
                "evenly. If it is money, add --payments, which shares it out to the cent."
            )
            return [Caution("uneven-pieces", plain(text))]
    return []


def _excessive_ratio(checked: Checked) -> list[Caution]:
    if checked.ratio is None or not excessive(checked):
        return []
    words = vocabulary(checked.rules)
    beyond = "less than anyone can insist on" if checked.terms.chores else "more than anyone is owed"
    text = f"A ratio of {fraction(checked.ratio)} is {beyond}: 1 is a full share."
    standings = zip(checked.values, checked.lowers, checked.uppers, strict=True)
    parts = [words.part(*standing) for standing in standings if standing[2]]
    if parts and None not in parts:
        worst = words.sign * min(words.sign * (part or Fraction(0)) for part in parts)
        text += f" Everyone here {words.has} {words.at_least} {words.percent(worst)} of their share."
    return [Caution("excessive-ratio", text)]


def alike_names(names: Names) -> list[Caution]:
    lists = {
        "agents": names.alike_agents and names.agent_list(sorted(names.alike_agents), 2 * MOST_NAMED),
        "goods": names.alike_goods and names.good_list(sorted(names.alike_goods), 2 * MOST_NAMED),
    }
    return [
        Caution("doubtful-input", plain(f"Names that look alike count as different {what}: {listed}."))
        for what, listed in lists.items()
        if listed
    ]
