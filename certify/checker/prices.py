"""The proof that a market's needs cannot all be met. docs/spec/certificate.md says why it is sound.

Put a price on each good, and a toll on each tally. If the cheapest bundles that would do cost more than all
the goods and tallies can, they cannot be had together. Where no prices show that, split into two cases: a
buyer has a good, or has not.
"""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import accumulate, chain
from operator import sub

from . import limits
from .fields import Json, array, choice, integer, integers, number, record
from .market import Buyer, Market, denied_to, given_to
from .outcomes import Budget, Undecided, compare, require
from .rules import NO_GOODS

STEP_WORK = 200
"""The price of reading one step, and of starting on one buyer."""
GOOD_WORK = 16
"""The price of copying or sorting one good."""
PART_WORK = 24
"""The price of carrying one part of a bundle past one good."""
MOST_PARTS = 100_000
"""The limit on the knapsack's table, which bounds its memory. An entry counts once more for every 16 caps."""

Pay = Callable[[int], None]
Part = tuple[int, int, tuple[int, ...], int, int]
"""The start of a bundle: its size, the later goods that it rules out (as bits), the room left under each cap,
its price, and what it lacks of the need."""

_BOUND = 10**limits.NUMBER_DIGITS - 1


def check_unmet(market: Market, proof: Json, step: str, budget: Budget) -> None:
    """Confirm that no allocation meets every need. The steps are a tree of cases, in preorder."""
    record(proof, step, ("kind", "steps"))
    choice(proof["kind"], step, ("prices",))
    pending = [market]
    for count, given in enumerate(array(proof["steps"], step), 1):
        place = f"{step}, step {count}"
        require(bool(pending), place, "needless step", "the end of the proof", "another step")
        case = pending.pop()
        extent = len(case.most) + len(case.buyers) + len(case.tallies)
        budget.spend(STEP_WORK + GOOD_WORK * extent, place)
        if type(given) is dict and "buyer" in given:
            record(given, place, ("buyer", "good"))
            buyer = integer(given["buyer"], f"{place}, buyer", 1, len(case.buyers)) - 1
            good = integer(given["good"], f"{place}, good", 1, len(case.most)) - 1
            pending += [denied_to(case, buyer, good), given_to(case, buyer, good)]
            if len(pending) * extent > limits.CELLS:
                raise Undecided(f"{place}: the open cases need more memory than the checker allows")
        else:
            further = ("tolls",) if case.tallies else ()
            _check_prices(case, record(given, place, ("prices", "costs", "weights"), further), place, budget)
    require(not pending, step, "missing case", "a step for every case", f"{len(pending)} without one")


def _check_prices(market: Market, given: dict[str, Json], step: str, budget: Budget) -> None:
    prices = integers(given["prices"], f"{step}, prices", -_BOUND, _BOUND, len(market.most))
    costs = integers(given["costs"], f"{step}, costs", -_BOUND, _BOUND, len(market.buyers))
    weights = array(given["weights"], f"{step}, weights", len(market.buyers))
    count = len(market.tallies)
    tolls = integers(given.get("tolls", [0] * count), f"{step}, tolls", -_BOUND, _BOUND, count)
    spending = sum(buyer.count * cost for buyer, cost in zip(market.buyers, costs, strict=True))
    compare(step, "total cost", spending, ">", takings(market, prices, tolls))
    dearest = max(map(abs, [*prices, *tolls]), default=0)
    for place, (buyer, cost) in enumerate(zip(market.buyers, costs, strict=True)):
        where = f"{step}, buyer {place + 1}"
        weight = number(weights[place], f"{where}, weight")
        compare(where, "weight", weight, ">=", 0)
        pay = payer([dearest, cost, buyer.need, *weight.as_integer_ratio()], where, budget)
        check_cost(market, buyer, prices_to(buyer, prices, tolls, pay), cost, weight, where, pay)


def takings(market: Market, prices: Sequence[int], tolls: Sequence[int]) -> int:
    """The most that all bundles can cost together."""
    ranges = chain(zip(market.least, market.most, strict=True), market.tallies)
    return sum(
        price * (most if price >= 0 else max(0, least))
        for price, (least, most) in zip(chain(prices, tolls), ranges, strict=True)
    )


def prices_to(buyer: Buyer, prices: Sequence[int], tolls: Sequence[int], pay: Pay) -> Sequence[int]:
    """What each good costs this buyer, with the tolls on what it adds to the tallies."""
    if not buyer.uses:
        return prices
    own = list(prices)
    pay(len(buyer.uses))
    for tally, sizes in buyer.uses:
        if toll := tolls[tally]:
            pay(2 * len(sizes))
            for good, size in sizes.items():
                own[good] += toll * size
    return own


def payer(numbers: Sequence[int], step: str, budget: Budget) -> Pay:
    """A function that pays for work on numbers like these. Long numbers cost more."""
    price = (1 + max(n.bit_length() for n in numbers) // 512) ** 2
    return lambda work: budget.spend(work * price, step)


def check_cost(
    market: Market, buyer: Buyer, prices: Sequence[int], cost: int, weight: Fraction, step: str, pay: Pay
) -> None:
    """Confirm that each bundle that would do for this buyer costs `cost` or more.

    The weight only makes this quick. A good's *margin* is its price less `weight` times its value, so a
    bundle that meets the need costs at least its margins plus `weight` times the need. All is times `per`.
    """
    (rate, per), total = weight.as_integer_ratio(), sum(buyer.values)
    lowest, highest = min(0, total), max(0, total)  # every bundle's value lies between these
    need = max(lowest, buyer.need)
    enough = need - lowest  # no good counts for more
    too_cheap = per * (cost - 1)  # prices are whole
    pay(STEP_WORK + 2 * len(prices))
    goods = zip(prices, buyer.values, strict=True)
    bargains = [per * p - rate * (v if v < enough else enough) for p, v in goods if per * p < rate * v]
    if (
        rate * need + sum(margin for margin in sorted(bargains)[: max(0, buyer.most)] if margin < 0)
        > too_cheap
    ):
        return  # even the best bargains that her load allows, whatever the other rules, are not cheap enough

    pay(GOOD_WORK * len(prices))
    offers = sorted(
        (per * price - rate * min(value, enough), good)
        for good, (price, value) in enumerate(zip(prices, buyer.values, strict=True))
        if good not in buyer.closed and market.most[good] > 0 and need - value <= highest
    )
    places = {good: place for place, (_, good) in enumerate(offers)}
    sums, negative = [*accumulate((margin for margin, _ in offers), initial=0)], bisect_left(offers, (0, 0))
    counted = int(buyer.least > 0 or buyer.most < len(offers))  # else sizes do not matter, and stay 0
    rooms = tuple(room for _, room in buyer.caps)
    parts: list[Part] = [(0, 0, rooms, 0, need)] if min([buyer.most, *rooms]) >= 0 else []
    for place in range(len(offers) + 1):
        pay(PART_WORK * len(parts) * (1 + len(rooms) // 4 + len(market.rivals) * len(offers) // 10**6))
        hopeful = []
        for part in parts:
            size, _, _, paid, lack = part
            if lack <= 0 and size >= buyer.least:
                compare(step, "cheapest bundle", paid, ">=", cost)
            fewest, room = max(1, buyer.least - size), min(buyer.most - size, len(offers) - place)
            best = min(max(negative - place, fewest), room)  # so many more goods have the lowest margin
            possible = fewest <= room and lack <= highest
            if possible and per * paid + rate * lack + sums[place + best] - sums[place] <= too_cheap:
                hopeful.append(part)
        if not hopeful:
            return
        good = offers[place][1]
        rivals = market.rivals.get(good, NO_GOODS)
        pay(len(rivals) * (1 + len(offers) // 512))
        bars = sum(1 << (places[rival] - place) for rival in rivals if places.get(rival, 0) > place)
        price, value, sizes = prices[good], buyer.values[good], [own.get(good, 0) for own, _ in buyer.caps]
        parts = [(size, barred >> 1, rooms, paid, lack) for size, barred, rooms, paid, lack in hopeful]
        for size, barred, rooms, paid, lack in hopeful:
            left = rooms and tuple(map(sub, rooms, sizes))
            if not (barred & 1 or (left and min(left) < 0)):
                parts.append(
                    (size + counted, (barred | bars) >> 1, left, paid + price, max(lowest, lack - value))
                )
        parts = _undominated(parts)


def _undominated(parts: list[Part]) -> list[Part]:
    """Drop each part that costs and lacks no less than another that can be completed in the same ways."""
    kept: list[Part] = []
    for part in sorted(parts):
        if not kept or part[:3] != kept[-1][:3] or part[4] < kept[-1][4]:
            kept.append(part)
    if kept and len(kept) * (1 + len(kept[0][2]) // 16) > MOST_PARTS:
        raise Undecided(f"a knapsack needs more than the checker's {MOST_PARTS:,} entries")
    return kept
