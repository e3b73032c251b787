"""A settlement in words and sums: who keeps what, who pays whom, and who envies. All from `Checked`."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from certify.checker import Checked
from certify.checker.money import Money
from certify.model.ledger import Ledger, in_cents, money, to_cent
from certify.report import rules as rule_words
from certify.report.names import Names, names_in
from certify.report.properties import apart
from certify.report.summary import entitlement
from certify.report.vocabulary import vocabulary
from certify.report.wording import SHORT_FRACTION, count, listing, number

MOST_NAMED = 3
"""Goods in the sentence about one agent."""


class Envy(NamedTuple):
    """To `agent`, the lot of `other`, scaled to her own entitlement, is worth or costs `seen`."""

    agent: int
    other: int
    seen: Fraction


@dataclass(frozen=True)
class Sum:
    """One agent's sum, in cents. `lines` begin with the total of her `goods`, and add up to `total`."""

    name: str
    goods: list[tuple[str, str]]
    lines: list[tuple[str, str]]
    total: str
    share: str
    """How her share comes about."""
    ratio: str


class Statement:
    """Of a settlement that breaks a rule there are only `sentences`, `terms` and `breaches`."""

    def __init__(self, checked: Checked, names: Names | None = None, agents: Sequence[int] = ()) -> None:
        """It covers the `agents`, or else everyone."""
        self.checked, self.rules, self.ledger = checked, checked.terms, Ledger(checked)
        self.names, self.words = names or names_in(checked), vocabulary(checked.rules)
        self.everyone = range(len(checked.bundles))
        self.agents = sorted(agents) or self.everyone
        self.money = self.rules.money or Money((), ())
        self.cash = self.names.good_list(self.ledger.cash_goods, MOST_NAMED)

    def value(self, agent: int, goods: Sequence[int]) -> Fraction:
        instance = self.checked.instance
        return sum(instance.rows[agent][good] for good in goods) * instance.units[agent]

    def entitlement(self, agent: int) -> Fraction:
        return Fraction(self.rules.weights[agent], sum(self.rules.weights))

    def part(self, agent: int) -> str:
        """Her entitlement, as a fraction if that is short."""
        part = self.entitlement(agent)
        return str(part) if part.denominator < SHORT_FRACTION else entitlement(part)

    def dearest_first(self, agent: int) -> list[int]:
        row = self.checked.instance.rows[agent]
        return sorted(self.ledger.goods[agent], key=lambda good: -abs(row[good]))

    @cached_property
    def sentences(self) -> list[str]:
        said = [f"{self.names.agent(agent)} {self._clauses(agent)}." for agent in self.agents]
        hidden = len(self.everyone) - len(self.agents)
        said += [f"Not shown: {count(hidden, 'agent')}."] * (hidden > 0)
        return [*said, self._rents(self.rent)] if self.rent and self.checked.values else said

    def _clauses(self, agent: int) -> str:
        ledger, goods, said = self.ledger, self.dearest_first(agent), []
        debts = [good for good in goods if self.checked.instance.rows[agent][good] < 0]
        verb = "does" if self.rules.chores else "takes" if self.lodgers else "keeps"
        for does, some in ((verb, [good for good in goods if good not in debts]), ("takes on", debts)):
            shown = some if len(some) <= MOST_NAMED + 1 else some[:MOST_NAMED]
            more = [count(len(some) - len(shown), f"more {self.words.good}")] * (shown != some)
            said += [f"{does} {_joined([*map(self.names.good, shown), *more])}"] * bool(some)
        if part := ledger.cash[agent]:
            said.append(f"{'gets' if part > 0 else 'pays'} {money(abs(part))} of {self.cash}")
        if ledger.payments[agent] < 0:
            dues = [
                f"{self.names.agent(payee)} {money(amount)}"
                for payer, payee, amount in ledger.transfers
                if payer == agent
            ]
            said.append(f"pays {_joined(dues) if dues else money(-ledger.payments[agent])}")
        elif ledger.payments[agent]:
            payers = [self.names.agent(payer) for payer, payee, _ in ledger.transfers if payee == agent]
            said.append(f"is paid {money(ledger.payments[agent])}" + f" by {_joined(payers)}" * bool(payers))
        if not said:
            return f"{'does' if self.rules.chores else 'gets'} nothing, and pays nothing"
        return f"{', '.join(said[:-1])}, and {said[-1]}" if len(said) > 1 else said[0]

    @cached_property
    def lodgers(self) -> bool:
        """Whether each agent has one good, and the loads allow no more, as with rooms."""
        most = [quota.most for quota in self.rules.quotas if quota.name == "load"]
        single = set(most or (most for _, most in self.rules.loads)) == {1}
        return single and not self.rules.chores and all(len(goods) == 1 for goods in self.ledger.goods)

    @cached_property
    def rent(self) -> Fraction | None:
        """If everyone's values for the rooms have one sum, and no line states the rent, that is the rent."""
        totals = set(self.wholes)
        return totals.pop() if self.lodgers and not self.ledger.cash_goods and len(totals) == 1 else None

    @cached_property
    def wholes(self) -> list[Fraction]:
        return [self.value(agent, range(len(self.names.goods))) for agent in self.everyone]

    def _rents(self, rent: Fraction) -> str:
        parts = in_cents([rent * self.entitlement(agent) for agent in self.everyone])
        pays = [
            f"{self.names.agent(a)} pays {money(parts[a] - self.ledger.payments[a])}" for a in self.agents
        ]
        return (
            f"Everyone's values add up to {money(rent)}. If that is the rent, then in all {_joined(pays)}: "
            "their part of it, and the payments above."
        )

    @cached_property
    def columns(self) -> dict[str, list[Fraction]]:
        """The terms of everyone's sum, in cents. For chores they are costs, so money received is below 0."""
        sign, ledger = self.rules.sign, self.ledger
        found = {
            f"{self.words.good}s": [self.value(agent, ledger.goods[agent]) for agent in self.everyone],
            "advance": [sign * advance for advance in self.money.received],
            "cash" if sum(ledger.cash) >= 0 else "bill": ledger.cash,
            "payments" if sign > 0 else "paid out": [sign * payment for payment in ledger.payments],
        }
        goods, *_, payments = found
        return {
            k: [*map(to_cent, terms)] for k, terms in found.items() if k in (goods, payments) or any(terms)
        }

    @cached_property
    def totals(self) -> list[Fraction]:
        return [sum(terms, Fraction(0)) for terms in zip(*self.columns.values(), strict=True)]

    @cached_property
    def _cents(self) -> bool:
        return any(term.denominator > 1 for terms in self.columns.values() for term in terms)

    def amount(self, amount: Fraction) -> str:
        """For a column, in which all amounts have cents or none has."""
        return money(amount, cents=self._cents)

    def ratio(self, agent: int) -> str:
        share = self.checked.lowers[agent]
        return self.words.percent(self.checked.values[agent] / share) if share else "share is 0"

    def rows(self) -> list[list[str]]:
        shares = [
            money(share, cents=any(s.denominator > 1 for s in self.checked.lowers))
            for share in self.checked.lowers
        ]
        header = ["agent", "part", *self.columns, "total", "share", "of the share"]
        return [header] + [
            [
                self.names.agent(agent),
                self.part(agent),
                *(self.amount(terms[agent]) for terms in (*self.columns.values(), self.totals)),
                shares[agent],
                self.ratio(agent),
            ]
            for agent in self.agents
        ]

    @cached_property
    def sums(self) -> list[Sum]:
        return [self._sum(agent) for agent in self.agents if self.checked.values]

    def _sum(self, agent: int) -> Sum:
        names, sign, share = self.names, self.rules.sign, self.checked.lowers[agent]
        goods = [
            (
                names.good(good) + " (promised)" * (good in self.rules.promised[agent]),
                self.value(agent, [good]),
            )
            for good in self.dearest_first(agent)
        ]
        lines = [(f"{self.words.good.capitalize()}s together", next(iter(self.columns.values()))[agent])]
        further = [
            ("Advance already received", sign * self.money.received[agent]),
            (f"Part of {self.cash}", self.ledger.cash[agent]),
        ]
        for payer, payee, amount in self.ledger.transfers:
            further += [(f"Paid to {names.agent(payee)}", -sign * amount)] * (payer == agent)
            further += [(f"Paid by {names.agent(payer)}", sign * amount)] * (payee == agent)
        lines += [line for line in further if line[1]]
        whole = f"everything{', with the advances,' * any(self.money.received)} {self.words.is_worth}"
        return Sum(
            names.agent(agent),
            [
                (name, self.amount(value) if value == to_cent(value) else number(value))
                for name, value in goods
            ],
            [(what, self.amount(amount)) for what, amount in lines],
            self.amount(self.totals[agent]),
            f"To {names.agent(agent)}, {whole} {money(share / self.entitlement(agent))}. "
            f"Their share is {self.part(agent)} of that: {money(share)}.",
            self.ratio(agent),
        )

    def view(self, agent: int) -> list[Fraction]:
        """Everyone's goods and money by this agent's values, each lot scaled to her own entitlement."""
        weights, sign = self.rules.weights, self.rules.sign
        lots = zip(self.ledger.goods, self.ledger.exact, self.money.received, weights, strict=True)
        return [
            (self.value(agent, goods) + sign * (amount + advance)) * weights[agent] / weight
            for goods, amount, advance, weight in lots
        ]

    @cached_property
    def envies(self) -> list[Envy]:
        """Each agent who envies, with the one whom she envies most."""
        found = []
        for agent in self.everyone if self.checked.values and not self.checked.envy_free else ():
            view = self.view(agent)
            other = max(self.everyone, key=lambda other: self.rules.sign * view[other])
            found += [Envy(agent, other, view[other])] * (view[other] != view[agent])
        return found

    def envy_sentence(self, envy: Envy) -> str:
        agent, other = self.names.agent(envy.agent), self.names.agent(envy.other)
        own, weights = self.checked.values[envy.agent], self.rules.weights
        scaled = ", allowing for entitlements," * (weights[envy.agent] != weights[envy.other])
        seen, has = map(money, (envy.seen, own))
        if seen == has:
            has, seen = apart(self.words, own, envy.seen)
        return (
            f"{agent} envies {other}, whose lot{scaled} {self.words.is_worth} {seen} to them, against {has}."
        )

    @cached_property
    def terms(self) -> list[str]:
        """The rules, the budgets and the advances. An agent's entitlement is in her sum."""
        names, said = self.names, rule_words.in_force(self.names, self.rules)
        beyond = f", beyond any part of {self.cash}" * (sum(self.ledger.cash) > 0)
        budgets = [(a, most) for a, most in enumerate(self.money.budgets) if most is not None]
        advances = [(a, advance) for a, advance in enumerate(self.money.received) if advance]
        for title, pairs in (
            (f"The most that each can pay{beyond}", budgets),
            ("Received in advance", advances),
        ):
            listed = listing(pairs, 12, lambda pair: f"{names.agent(pair[0])} {money(pair[1])}")
            said += [f"{title}: {listed}."] * bool(pairs)
        return said

    @cached_property
    def breaches(self) -> list[str]:
        if self.checked.kind != "broken":
            return []
        bundles, copies = self.checked.bundles, list(self.rules.copies)
        unshared = [good for good in self.ledger.cash_goods if not any(good in own for own in bundles)]
        for good in unshared:
            copies[good] = 0, 0
        said = [
            f"{self.names.good(good)} is not shared out: state each one's part of it." for good in unshared
        ]
        return [
            *said,
            *rule_words.broken(self.names, replace(self.rules, copies=tuple(copies)), bundles),
            *self._unpaid(),
        ]

    def _unpaid(self) -> Iterator[str]:
        if gap := sum(self.checked.payments, Fraction(0)):
            paid = "is paid in" + f" or held in {self.cash}" * bool(self.ledger.cash_goods)
            yield (
                f"The payments do not add up to zero: {_exactly(abs(gap))} {'more' if gap > 0 else 'less'} "
                f"is received than {paid}."
            )
        for agent, (amount, budget) in enumerate(zip(self.ledger.exact, self.money.budgets, strict=True)):
            if budget is not None and -amount > budget:
                name = self.names.agent(agent)
                yield f"{name} pays {_exactly(-amount)}, and can pay at most {_exactly(budget)}."


def _joined(words: Sequence[str]) -> str:
    return listing(words, len(words))


def _exactly(amount: Fraction) -> str:
    return money(amount) if amount == to_cent(amount) else number(amount, beside=to_cent(amount))
