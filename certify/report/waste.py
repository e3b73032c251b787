"""The caution `wasteful`. A trade is told only once the checker's rules and exact sums have confirmed it."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from certify.checker import Checked
from certify.checker.rules import breaches
from certify.model.cautions import Caution
from certify.model.instance import Instance
from certify.model.trades import Move, Trades
from certify.report.names import Names, names_in
from certify.report.vocabulary import ruled, vocabulary
from certify.report.wording import amount, listing, plain

MOST_TOLD = 20
"""Of the agents in one trade."""

Change = tuple[list[int], list[int]]
"""The goods that an agent gives up, and those that she takes."""


def wasteful(instance: Instance, checked: Checked) -> list[Caution]:
    """How somebody could gain at nobody's loss. An allocation that breaks a rule is not examined."""
    if (trade := improving_trade(instance, checked)) is None:
        return []
    names, words = names_in(checked), vocabulary(checked.rules)

    def told(agent: int) -> str:
        gives, takes = (names.good_list(goods, MOST_TOLD) if goods else "" for goods in trade[agent])
        what = f"takes {takes}{f' in place of {gives}' * bool(gives)}" if takes else f"gives up {gives}"
        gain = _gain(checked, agent, trade[agent])
        return f"{names.agent(agent)} {what} ({f'a {words.gain} of {amount(gain)}' if gain else 'no loss'})"

    how = listing(list(trade), MOST_TOLD, told)
    text = f"Somebody could gain at nobody's loss{', within the rules' * ruled(checked.rules)}: {how}."
    return [Caution("wasteful", plain(text + _unused(checked)))]


def improving_trade(instance: Instance, checked: Checked) -> dict[int, Change] | None:
    if checked.kind == "broken":
        return None
    proposed = _proposals(Trades(instance, tuple(map(tuple, checked.bundles))), names_in(checked))
    return next((trade for trade in map(_by_agent, proposed) if _improves(checked, trade)), None)


def _proposals(trades: Trades, names: Names) -> Iterator[list[Move]]:
    """A gift comes first. If it is of a piece, it takes in the other spare pieces of that good."""
    if gift := trades.gift():
        agent, goods = gift
        yield [Move(agent, None, good) for good in names.parts(goods)[0][: trades.room(agent)]]
    yield from trades.cycles()


def _by_agent(moves: Sequence[Move]) -> dict[int, Change]:
    trade: dict[int, Change] = {}
    for agent, *goods in moves:
        for side, good in zip(trade.setdefault(agent, ([], [])), goods, strict=True):
            side += [] if good is None else [good]
    return trade


def _gain(checked: Checked, agent: int, change: Change) -> Fraction:
    lost, won = (sum(checked.instance.rows[agent][good] for good in goods) for goods in change)
    return checked.terms.sign * (won - lost) * checked.instance.units[agent]


def _improves(checked: Checked, trade: dict[int, Change]) -> bool:
    bundles = list(checked.bundles)
    for agent, (gives, takes) in trade.items():
        bundles[agent] = [good for good in bundles[agent] if good not in gives] + takes
    gains = [_gain(checked, agent, change) for agent, change in trade.items()]
    return (
        min(gains) >= 0 < max(gains)
        and next(breaches(checked.instance, checked.terms, bundles), None) is None
    )


def _unused(checked: Checked) -> str:
    """Where goods have copies, the list of goods that nobody has does not show the empty places."""
    if checked.rules is None or checked.pieces:
        return ""
    copies = [min(most, len(checked.bundles)) for _, most in checked.rules.copies]
    left = sum(copies) - sum(map(len, checked.bundles))
    return f" Copies that go to nobody: {left:,} of {sum(copies):,}." if left and max(copies) > 1 else ""
