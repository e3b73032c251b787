"""Why each agent who reaches bag filling is served: her row of table:main, with its inequalities.

The paper defines s and t at the first reduction that lowers a share, which is NP-hard to find. Its proofs
use only that the removed pair was worth more than the share, so here the first such pair defines them.
docs/spec/calibration.md lists every inequality.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from certify.algorithms.bags import Bag
from certify.algorithms.ten_thirteenths import witness
from certify.algorithms.ten_thirteenths.calibration import Scale, make_scale
from certify.algorithms.ten_thirteenths.reductions import Reduction
from certify.algorithms.ten_thirteenths.steps import Steps
from certify.model.exact import TEN_THIRTEENTHS, Number
from certify.model.instance import Indices, Integers
from certify.shares.interval import Share


class Inequality(NamedTuple):
    """Both sides are fractions of the agent's threshold."""

    label: str
    left: Fraction
    relation: str
    right: Fraction


@dataclass(eq=False)
class Analysis:
    """One agent's group, parameters, calibrated values (over `denominator`), witness and inequalities."""

    denominator: int
    group: str = ""
    s: Fraction | None = None
    t: Fraction | None = None
    x: int | None = None
    y: int | None = None
    function: str = "identity"
    share: Fraction = Fraction(1)
    values: list[int] = field(default_factory=list)
    partition: Indices | None = None
    inequalities: list[Inequality] = field(default_factory=list)


def analyse(run: Steps, descending: Integers, shares: Sequence[Share]) -> dict[int, Analysis]:
    """The analysis of each agent who reaches bag filling and meets the premises of the paper's lemmas."""
    agents = [agent for agent in run.fillers if run.thresholds[agent] <= shares[agent].lower]
    if not agents or not Fraction(3, 4) < run.alpha <= TEN_THIRTEENTHS:
        return {}
    stage = _Stage(run)
    return {agent: _Agent(stage, agent, descending[agent]).analyse(shares[agent]) for agent in agents}


class _Stage:
    """What is the same for all agents."""

    def __init__(self, run: Steps) -> None:
        secondary = run.secondary.reductions if run.secondary else ()
        reductions = (*run.primary.reductions, *secondary)
        self.run = run
        self.agents = int(run.board.taking_part.sum())
        self.count = len(run.fillers)
        self.after_primary = np.array(run.primary.goods, dtype=np.intp)
        self.goods = np.array((run.secondary or run.primary).goods, dtype=np.intp)
        self.real = self.goods[self.goods < run.board.goods]
        self.primary_pairs = _pairs(run.primary.reductions, "R~1")
        self.secondary_pairs = _pairs(secondary, "R~2")
        self.removals = witness.removals(reductions, self.agents, run.padded)
        self.carried: dict[Share, Indices] = {}
        given: list[Reduction | Bag] = [*reductions, *(bag for bag in run.bags if bag.agent is not None)]
        self.turn = {step.agent: turn for turn, step in enumerate(given)}
        self.to_prioritised = run.prioritised[np.array(list(self.turn), dtype=np.intp)]
        self.given_goods = np.array([rank for step in given for rank in step.ranks], dtype=np.intp)
        self.given_starts = np.cumsum([0, *(len(step.ranks) for step in given)], dtype=np.intp)

    def witness(self, share: Share) -> Indices:
        if share not in self.carried:
            self.carried[share] = witness.carry(
                share.partition, self.agents, self.run.padded, self.removals, self.real
            )
        return self.carried[share]


def _pairs(reductions: Sequence[Reduction], rule: str) -> Indices:
    return np.array([step.ranks for step in reductions if step.rule == rule], dtype=np.intp).reshape(-1, 2)


class _Agent:
    """Builds one analysis. Numbers are on the agent's scale; `v[k - 1]` is the paper's remaining good k."""

    def __init__(self, stage: _Stage, agent: int, row: Integers) -> None:
        run = stage.run
        self.stage, self.agent, self.n = stage, agent, stage.count
        self.scale: Scale = make_scale(run.thresholds[agent], run.alpha)
        self.one, self.alpha = self.scale.one, self.scale.alpha
        self.all = self.scale.of(np.concatenate([row, np.zeros(run.padded - len(row), dtype=row.dtype)]))
        self.v = self.all[stage.goods]
        self.result = Analysis(self.one)

    def analyse(self, share: Share) -> Analysis:
        if self.stage.run.prioritised[self.agent]:
            self.prioritised()
        elif self.stage.run.case == 1:
            self.green(self.first_loss(), self.stage.witness(share))
        else:
            self.red(self.first_loss(), self.stage.witness(share))
        return self.result

    def state(self, label: str, left: Number, relation: str, right: Number) -> None:
        sides = (Fraction(int(side.numerator), int(side.denominator) * self.one) for side in (left, right))
        self.result.inequalities.append(Inequality(label, next(sides), relation, next(sides)))

    def gap(self, label: str, values: Integers, low: int, high: int) -> None:
        """No value lies in [low, high]: the largest that is not above `high` is below `low`."""
        self.state(label, values[values <= high].max(initial=0), "<", low)

    def calibrated(
        self, label: str, function: str, values: Integers, share: int, partition: Indices, count: int
    ) -> None:
        """`values` are those of the goods in `partition`, and perhaps dummies after them."""
        sums = np.zeros(count, dtype=values.dtype)
        np.add.at(sums, partition, values[: len(partition)])
        self.state(label, sums.min(), ">=", share)
        self.result.function, self.result.partition = function, partition
        self.result.share = Fraction(share, self.one)

    def show(self, values: Integers) -> None:
        named = (4 if self.stage.run.case == 1 else 2) * self.n + 1
        self.result.values = values[: min(named, len(self.stage.real))].tolist()

    def excess(self, pairs: Indices, share: int, function: Callable[[Integers], Integers]) -> int | None:
        """The better good of the first removed pair that was worth more than `share`."""
        worth = function(self.all[pairs])
        (over,) = (worth.sum(axis=1) > share).nonzero()
        return int(worth[over[0], 0]) if len(over) else None

    def first_loss(self) -> int | None:
        """lem:N-minus: s, if a primary reduction took a pair worth more than her threshold."""
        best = self.excess(self.stage.primary_pairs, self.one, np.asarray)
        if best is None:
            return None
        top = self.one - self.alpha // 3
        s, left = best - top, self.all[self.stage.after_primary]
        self.result.s = Fraction(s, self.one)
        self.state("conds1:positive", 0, "<", s)
        self.state("conds1:lower", left[0] - top, "<=", s)
        self.state("conds1:upper", s, "<", self.scale.widest)
        self.gap("conds2", left, self.scale.widest - s, self.alpha // 3 - s)
        return s

    def prioritised(self) -> None:
        """lem:N2-in-N1 and lem:N1-in-N2: what was given away up to her own turn was worth little."""
        stage, first_case = self.stage, self.stage.run.case == 1
        group = self.result.group = "lem:N2-in-N1" if first_case else "lem:N1-in-N2"
        most = 2 * self.alpha if first_case else 4 * self.alpha - 2 * self.one
        turns = stage.turn.get(self.agent, len(stage.turn) - 1) + 1
        running = np.cumsum(np.concatenate([self.all[:1] * 0, self.all[stage.given_goods]]))
        worth = np.diff(running[stage.given_starts[: turns + 1]])
        own_colour = stage.to_prioritised[:turns]
        favoured = int(stage.run.prioritised.sum())
        self.state(f"{group}:other", worth[~own_colour].max(initial=0), "<", self.alpha)
        self.state(f"{group}:same", worth[own_colour].max(initial=0), "<=", most)
        total = self.alpha * (stage.agents - favoured) + most * favoured
        self.state(f"{group}:total", total, "<", stage.agents * self.one)

    def green(self, s: int | None, partition: Indices) -> None:
        """Case 1's four groups of green agents."""
        v, n, scale, alpha, one = self.v, self.n, self.scale, self.alpha, self.one
        self.state("lem:N1-upper-bounds:1", self.all[self.stage.after_primary[0]], "<", 2 * alpha - one)
        self.state("lem:N1-upper-bounds:2", v[1], "<", alpha // 2)
        self.state("lem:N1-upper-bounds:3", v[2 * n], "<", alpha // 3)
        if s is not None:
            self.state("obs:3n-kam", v[3 * n], "<", scale.widest)

        def base(values: Integers) -> Integers:
            return values if s is None else scale.f(values, scale.widest)

        share = one if s is None else 4 * (one - alpha)
        best = self.excess(self.stage.secondary_pairs, share, base)
        self.result.group = f"{'plus' if s is None else 'minus'}-{'one' if best is None else 'two'}"
        if best is None:
            self.share_kept(base(v), share, partition)
        else:
            self.share_lost(base(v), share, best - share // 2, partition)

    def triples(self, values: Integers) -> Integers:
        n = self.n
        bags: Integers = values[:n] + values[n : 2 * n] + values[2 * n : 3 * n][::-1]
        return bags

    def share_kept(self, u: Integers, share: int, partition: Indices) -> None:
        """plus-one and minus-one."""
        n, scale, group = self.n, self.scale, self.result.group
        small = self.v[3 * n - 1] <= scale.widest
        self.state(f"{group}:third", self.v[3 * n - 1], "<=" if small else ">", scale.widest)
        if small:
            u, share = scale.h(scale.f(self.v, scale.widest)), 8 * self.one - 28 * self.alpha // 3
            self.calibrated("lem:virtG-mms", "h*F", u, share, partition, n)
        else:
            function = "identity" if group == "plus-one" else "F"
            self.calibrated(f"{group}:share", function, u, share, partition, n)
        self.show(u)
        bags = self.triples(u)
        heaviest = bags[1:].max(initial=0)
        if not small and heaviest >= share:
            self.state(f"{group}:heavy", heaviest, ">=", share)
            self.state(f"{group}:every-bag", bags.min(), ">=", self.alpha)
            return
        self.state("cond:sefr", u[0], "<=", self.v[0])
        self.state("cond:yek", self.alpha + u[3 * n], "<=", share)
        self.state("cond:do", heaviest, "<=", share)
        self.state("cond:se", bags[0] + self.alpha, "<=", 2 * share)

    def share_lost(self, u: Integers, share: int, t: int, partition: Indices) -> None:
        """lem:plus-two with plus-two, and lem:minus-two with minus-two."""
        n, alpha, one, half = self.n, self.alpha, self.one, share // 2
        plus = self.result.group == "plus-two"
        cond = "cond" if plus else "condd"
        low = (alpha - one // 2 if plus else 5 * alpha // 3 - one) - t
        self.result.t = Fraction(t, one)
        self.state(f"{cond}1:positive", 0, "<", t)
        self.state(f"{cond}1:lower", u[0] - half, "<=", t)
        self.state(f"{cond}1:upper", t, "<" if plus else "<=", 2 * alpha - 3 * one // 2)
        self.gap(f"{cond}2", u, low, half - t)
        self.state(f"{self.result.group}:second", u[1], "<=", low)
        share -= 2 * t
        calibrated = self.scale.w(u, t) if plus else self.scale.z(u, t)
        self.calibrated(f"{cond}3", "w_t" if plus else "z_t*F", calibrated, share, partition, n)
        self.show(calibrated)
        u = u if plus else calibrated
        bags = self.triples(u)
        self.state("cond:zero", u[0], "<=", self.v[0])
        self.state("cond:one", alpha + u[4 * n], "<=", share)
        self.state("cond:two", alpha + bags[0], "<=", 2 * share)
        self.state("cond:three", (bags + u[3 * n : 4 * n])[1:].max(initial=0), "<=", share)
        self.state("cond:four", 2 * alpha + u[3 * n], "<=", 2 * share)
        self.state("cond:five", 2 * alpha + bags[0] + u[3 * n], "<=", 3 * share)

    def red(self, s: int | None, partition: Indices) -> None:
        """lem:N21J and lem:N22J, through lem:N2bag."""
        v, n, alpha, one = self.v, self.n, self.alpha, self.one
        if s is None:
            group, u, share = "lem:N21J", v, one
            self.state("lem:N21J:red", v[2 * n], "<", one - alpha)
            self.state("lem:N21J:R1", v[n], "<", alpha // 2)
            self.state("lem:N21J:R~1", v[0] + v[2 * n], "<", alpha)
        else:
            group, u, share = "lem:N22J", self.scale.f(v, s), one - 3 * s
            self.state("fcond", u[0], "<=", one - alpha // 3 - 2 * s)
            self.state("scond", u[n], "<=", alpha // 2 - s)
            self.state("thcond", u[2 * n], "<", self.scale.widest - s)
        self.show(u)
        y = int((u[:n] + u[n : 2 * n] >= alpha).sum())
        x, u, partition = _drop_pairs(u, partition, n, y, share)
        kept = n - (y - x)
        self.result.group, self.result.x, self.result.y = group, x, y
        label, function = ("lem:N21J:share", "identity") if s is None else ("conds3", "f_s")
        self.calibrated(label, function, u, share, partition, kept)
        if x:
            u = _normalised(u, partition, kept, share)[0]
            self.state(f"{group}:pair", u[x - 1] + u[kept + x - 1], ">", share)
        seconds = int(u[kept : kept + x].sum())
        if 5 * x > 3 * kept:
            spread = s is None and 3 * x > 2 * kept
            bound = Fraction(x * (kept - x) * share, kept) if spread else Fraction(x * share, 3)
            self.state(f"{group}:sum", seconds, "<=", bound)
        elif s is not None and 2 * x > kept:
            most = (2 * x - kept) * share + (3 * kept - 5 * x) * (alpha // 2 - s)
            self.state(f"{group}:sum", seconds, "<=", most)
        self.state("wcond", u[2 * kept], "<=", v[2 * n])
        if y:
            self.state("firstcond", v[y - 1] + v[n + y - 1], ">=", alpha)
        self.state("secondcond", u[x] + u[kept + x], "<", alpha)
        total = x * int(u[0]) + seconds + (kept - x) * (alpha + int(u[2 * kept]))
        self.state("thirdcond", total, "<", kept * share)


def _normalised(u: Integers, partition: Indices, count: int, share: int) -> tuple[Integers, Indices]:
    lowered, moved = witness.normalise(u[: len(partition)], partition, count, share)
    return np.concatenate([lowered, u[len(partition) :]]), moved


def _drop_pairs(
    u: Integers, partition: Indices, count: int, x: int, share: int
) -> tuple[int, Integers, Indices]:
    """Lower x, a pair and a bundle at a time, until pair x is worth more than the share once normalised.

    That is all that the proofs use of x being the least possible.
    """
    while x:
        lowered, moved = u, partition
        if u[x - 1] + u[count + x - 1] > share:
            lowered, moved = _normalised(u, partition, count, share)
        stay = int((lowered[:x] + lowered[count : count + x] > share).sum())
        if stay == x:
            break
        pairs = [(k, count + k) for k in range(stay, x)]
        partition = witness.remove_pairs(moved, count, pairs)
        u, count, x = np.delete(u, np.ravel(pairs)), count - len(pairs), stay
    return x, u, partition
