"""Bin completion: find bundles that all reach a target, or a tree of cases that rules them out.

The cases are the checker's own (`first_bundles`), so the search knows what its proof will cost.
"""

from collections import Counter
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any, NamedTuple

from certify.checker.bounds import CASE_WORK, GOOD_WORK, Bundle, first_bundles, without
from certify.model.effort import Effort
from certify.shares.covering import Covering, Pattern
from certify.shares.pairs import Parts
from certify.shares.weighing import CHECKER_STEPS, pruning_weighing, refuting_weighing

DEEPEST = 150
"""The most bundles that the search takes on. It recurses, and a deeper tree would never end."""

_PLAIN_WORK = 10_000
"""The effort that a case may take before the LP is asked: about what the LP would take."""
_SORTED = 500
"""How many of a case's bundles are listed and ranked at a time."""
_BATCH = 4096
"""The checker's steps between two looks at the effort."""
_REMEMBERED_VALUES = 5_000_000


class Spent(Exception):
    """The effort ended before the search did."""


class Refuted(NamedTuple):
    """No such bundles exist. `proof` is None if none fits the allowance."""

    proof: dict[str, Any] | None


class Dead:
    """Sets of goods that are known to fall short of a target, and so of every higher one."""

    def __init__(self) -> None:
        self.targets: dict[tuple[int, ...], int] = {}
        self.room = _REMEMBERED_VALUES

    def covers(self, values: list[int], count: int, target: int) -> bool:
        return self.targets.get((count, *values), target + 1) <= target

    def add(self, values: list[int], count: int, target: int) -> None:
        if self.room > 0:
            self.room -= len(values) + 16
            self.targets[count, *values] = target


def giants(row: list[int], bundles: int, target: int) -> int:
    """How many goods are a bundle by themselves. A proof drops them, and loses nothing by it."""
    return min(bundles - 1, sum(value >= target for value in row))


def decide(
    row: list[int],
    bundles: int,
    target: int,
    effort: Effort,
    allowance: int = 0,
    covering: Covering | None = None,
    dead: Dead | None = None,
) -> Parts | Refuted:
    """Disjoint bundles worth `target`, or a refutation. Raises `Spent` if the effort ends first.

    `covering` prunes large cases. With an `allowance` of the checker's work, the search writes a proof.
    Without one it is faster, as it uses and extends what is known to be `dead`, but it proves nothing.
    """
    drop = giants(row, bundles, target)
    if bundles - drop > DEEPEST:
        raise Spent
    price = 1 + max([target, *row[:1]]).bit_length() // 512
    search = _Search(target, price, effort, allowance, covering, None if allowance else dead)
    search.pay((1 + GOOD_WORK) * len(row) + CASE_WORK)
    root: dict[str, Any] = {"kind": "tree", "drop": drop}
    values = row[drop:]
    found = search.settle(
        root, 0, _Goods(list(range(drop, len(row))), values, bundles - drop, [0] * len(values), 0)
    )
    if found is not None:
        return [[good] for good in range(drop)] + found
    return Refuted(root | {"cases": search.cases} if search.cost <= allowance else None)


@dataclass(frozen=True)
class _Goods:
    """The goods of a case, which must fill `count` bundles, and the weighing in force."""

    positions: list[int]
    values: list[int]
    count: int
    weights: list[int]
    least: int

    def without(self, chosen: Bundle) -> "_Goods":
        positions, values, weights = (
            without(items, chosen) for items in (self.positions, self.values, self.weights)
        )
        return _Goods(positions, values, self.count - 1, weights, self.least)


class _Search:
    """One depth-first search. `cost` is what the checker would spend on `cases`."""

    def __init__(
        self,
        target: int,
        price: int,
        effort: Effort,
        allowance: int,
        covering: Covering | None,
        dead: Dead | None,
    ) -> None:
        self.target, self.price, self.effort = target, price, effort
        self.allowance, self.covering, self.dead = allowance, covering, dead
        self.cases: list[dict[str, Any]] = []
        self.cost = 0
        self.unspent = 0
        self.too_large: Counter[int] = Counter()
        """For each number of bundles, how many cases in a row have needed the LP."""

    def pay(self, work: int) -> None:
        self.cost += work * self.price
        self.unspent += work
        if self.unspent >= _BATCH:
            work, self.unspent = self.unspent, 0
            if not self.effort.spend(work // CHECKER_STEPS) or self.cost > self.allowance > 0:
                raise Spent

    def settle(self, case: dict[str, Any], number: int, goods: _Goods) -> Parts | None:
        """The bundles, or None once `case` and the cases below it refute them."""
        if goods.count == 1 and sum(goods.values) >= self.target:
            return [goods.positions]
        if self.dead and self.dead.covers(goods.values, goods.count, self.target):
            return None
        if self.covering is None:
            found = self._branch(number, goods, [])
        else:
            found = self._with_lp(case, number, goods, self.covering)
        if found is None and self.dead and goods.count > 2:
            self.dead.add(goods.values, goods.count, self.target)
        return found

    def _with_lp(self, case: dict[str, Any], number: int, goods: _Goods, covering: Covering) -> Parts | None:
        """Try without the LP for a moment, unless that has just failed twice at this depth."""
        if self.too_large[goods.count] % 8 < 2:
            effort, kept, cost = self.effort, len(self.cases), self.cost
            self.effort, self.covering = effort.part(_PLAIN_WORK), None
            try:
                found = self._branch(number, goods, [])
                self.too_large[goods.count] = 0
                return found
            except Spent:
                del self.cases[kept:]
                self.cost = cost
            finally:
                self.effort, self.covering = effort, covering
        self.too_large[goods.count] += 1
        relaxation = covering.relax(goods.values, goods.count, self.effort, nearly=True)
        if self.effort.exhausted:
            raise Spent
        if not relaxation.refutes(goods.count):
            weighing = pruning_weighing(goods.values, self.target, relaxation, self.allowance, self.effort)
        elif self.allowance:
            weighing = refuting_weighing(
                goods.values, goods.count, self.target, relaxation, self.allowance, self.effort
            )
        else:
            return None  # no proof is wanted, so the LP is taken at its word
        if weighing:
            case["weighing"] = weighing.json
            self.cost += weighing.work
            goods = replace(goods, weights=weighing.weights, least=weighing.least)
        return self._branch(number, goods, relaxation.used)

    def _branch(self, number: int, goods: _Goods, used: list[tuple[float, Pattern]]) -> Parts | None:
        """Try first the bundles that the LP uses, then those that waste least."""
        amounts = {pattern: amount for amount, pattern in used}

        def promise(chosen: Bundle) -> tuple[float, int, int]:
            pattern = tuple(goods.values[index] for index in chosen)
            return -amounts.get(pattern, 0.0), sum(goods.weights[index] for index in chosen), sum(pattern)

        options = first_bundles(goods.values, goods.weights, goods.least, goods.count, self.target, self.pay)
        while batch := sorted(islice(options, _SORTED), key=promise):
            for chosen in batch:
                bundle = [goods.positions[index] for index in chosen]
                self.pay(CASE_WORK + 4 * len(bundle) + GOOD_WORK * len(goods.values))
                child = {"parent": number, "bundle": [position + 1 for position in bundle]}
                if self.allowance:
                    self.cases.append(child)
                found = self.settle(child, len(self.cases), goods.without(chosen))
                if found is not None:
                    return [bundle, *found]
        return None
