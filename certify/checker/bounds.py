"""Upper bounds on a maximin share. docs/upper-bounds.md gives each rule and why it is sound.

Every proof shows that the goods do not hold `bundles` disjoint bundles, each worth `target` or more.
"""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import accumulate, combinations

from .fields import Json, array, choice, integer, integers, record
from .outcomes import Budget, Rejected, require

HEAVIEST = 100_000
"""The limit on weights. It also bounds the memory of the knapsack."""

CASE_WORK = 200
"""The price of reading one case of a tree."""
GOOD_WORK = 16
"""The price of each good that is left in a case, and of each weight."""

Pay = Callable[[int], None]
Bundle = tuple[int, ...]


def check_upper(
    descending: list[int], bundles: int, upper: int, proof: Json, step: str, budget: Budget
) -> None:
    """Confirm that the share is at most `upper`, for whole, non-negative values from best to worst."""
    require(upper >= 0, step, "upper bound", "0 or more", upper)
    target = upper + 1
    pay = payer(descending, target, step, budget)
    pay(len(descending))
    given = record(proof, step, ["kind"], ["drop", "weighing", "cases"])
    kind = choice(given["kind"], step, ["pigeonhole", "weights", "tree"])
    if kind == "pigeonhole":
        drop = integer(record(proof, step, ["kind", "drop"])["drop"], step, 0, bundles - 1)
        rest, needed = sum(descending[drop:]), (bundles - drop) * target
        require(rest < needed, step, "pigeonhole", f"other goods worth less than {needed}", rest)
    elif kind == "weights":
        weighing = record(proof, step, ["kind", "weighing"])["weighing"]
        weights, least = _weighing(weighing, descending, target, step, pay)
        total, needed = sum(weights), bundles * least
        require(total < needed, step, "total weight", f"less than {needed}", total)
    else:
        _tree(descending, bundles, target, record(proof, step, ["kind", "cases"], ["weighing"]), step, pay)


def payer(descending: list[int], target: int, step: str, budget: Budget) -> Pay:
    """A function that pays for work on these values. Long numbers cost more."""
    price = 1 + max([target, *descending[:1]]).bit_length() // 512
    return lambda work: budget.spend(work * price, step)


def _weighing(given: Json, values: list[int], target: int, step: str, pay: Pay) -> tuple[list[int], int]:
    """A weight for each good, and `least`: every bundle worth `target` is shown to weigh that much."""
    pay(GOOD_WORK * len(values))
    weighing = record(given, step, ["weights", "least"])
    least = integer(weighing["least"], step, 1, HEAVIEST)
    weights = integers(weighing["weights"], step, 0, least, len(values))
    best = best_light_bundle(values, weights, least, pay)
    require(best < target, step, "knapsack", f"bundles lighter than {least} worth less than {target}", best)
    return weights, least


def best_light_bundle(values: list[int], weights: list[int], least: int, pay: Pay) -> int:
    """The highest value of a bundle that weighs less than `least`. The values descend."""
    free = 0
    front = [(0, 0)]  # the (weight, value) of each bundle that beats all lighter ones
    alike: Counter[int] = Counter()
    for value, weight in zip(values, weights, strict=True):
        alike[weight] += weight
        if weight == 0:
            free += value
        elif alike[weight] < least:  # else the better goods of this weight leave no room for it
            pay(8 + 6 * len(front))
            merged = sorted(front + [(w + weight, v + value) for w, v in front if w + weight < least])
            front = []
            for w, v in merged:
                if not front or v > front[-1][1]:
                    if front and front[-1][0] == w:
                        front.pop()
                    front.append((w, v))
    return free + front[-1][1]


def _tree(descending: list[int], bundles: int, target: int, proof: Json, step: str, pay: Pay) -> None:
    """Walk the cases. Each has taken some bundles away, and shows that the goods left cannot do."""
    cases = [proof, *array(proof["cases"], step)]
    pay(CASE_WORK * len(cases))
    unused: dict[tuple[int, Bundle], int] = {}
    for number in range(1, len(cases)):
        place = f"{step}, case {number}"
        case = record(cases[number], place, ["parent", "bundle"], ["weighing"])
        pay(len(array(case["bundle"], place)))
        parent = integer(case["parent"], place, 0, number - 1)
        key = parent, tuple(integers(case["bundle"], place, 1, len(descending)))
        require(key not in unused, place, "repeated case", "a new bundle", case["bundle"])
        unused[key] = number

    # A weight of 1 for each good is a weighing from the start, as a bundle worth `target` is not empty.
    pending = [(0, set[int](), dict.fromkeys(range(1, len(descending) + 1), 1), 1, bundles)]
    while pending:
        number, taken, inherited, least, count = pending.pop()
        place = f"{step}, case {number}"
        pay(GOOD_WORK * len(inherited))
        goods = [good for good in inherited if good not in taken]
        values = [descending[good - 1] for good in goods]
        weights = [inherited[good] for good in goods]
        if "weighing" in cases[number]:
            weights, least = _weighing(cases[number]["weighing"], values, target, place, pay)
        weight_of = dict(zip(goods, weights, strict=True))
        for chosen in first_bundles(values, weights, least, count, target, pay):
            bundle = tuple(goods[index] for index in chosen)
            require(count > 1, place, "last bundle", f"no bundle worth {target}", list(bundle))
            require((number, bundle) in unused, place, "missing case", list(bundle), "no such case")
            pending.append((unused.pop((number, bundle)), set(bundle), weight_of, least, count - 1))
    if unused:
        raise Rejected(f"{step}, case {min(unused.values())}", "needless case", "only needed cases", "it")


def first_bundles(
    values: list[int], weights: list[int], least: int, count: int, target: int, pay: Pay
) -> Iterator[Bundle]:
    """If there are `count` bundles worth `target`, then there are some that include one of these.

    Each holds the best good, reaches `target` only with its last good, takes equal goods in order,
    leaves enough value and weight for the other bundles, and cannot be made cheaper by an exchange.
    """
    spare_value, spare_weight = sum(values) - count * target, sum(weights) - count * least
    if spare_value < 0 or spare_weight < 0:
        return
    negated = [-value for value in values]  # ascending, for bisection
    rest = [*accumulate(reversed(values), initial=0)][::-1]
    chosen, excess, following = [0], values[0] - target, 1
    while chosen:
        pay(8)
        if excess < 0:  # skip the goods that would waste more than can be spared
            following = bisect_left(negated, excess - spare_value, following)
            if excess + rest[following] >= 0:
                chosen.append(following)
                excess += values[following]
                following += 1
                continue
        elif excess <= spare_value:
            pay(8 + 2 * len(chosen))
            light = sum(weights[index] for index in chosen) - least <= spare_weight
            if light and not _exchangeable(negated, chosen, excess, pay):
                yield tuple(chosen)
        last = chosen.pop()
        excess -= values[last]
        following = bisect_right(negated, negated[last], last)


def _exchangeable(negated: list[int], chosen: list[int], excess: int, pay: Pay) -> bool:
    """Can a good from outside replace one dearer good, or two no cheaper, at a loss of at most `excess`?"""
    inside = set(chosen)
    for size, least_loss in ((1, 1), (2, 0)):
        for group in combinations(reversed(chosen[1:]), size):
            pay(12 + len(chosen))
            worth = -sum(negated[index] for index in group)
            other = bisect_left(negated, least_loss - worth)
            while other in inside:
                other += 1
            if other < len(negated) and worth + negated[other] <= excess:
                return True
    return False
