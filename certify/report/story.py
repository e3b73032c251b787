"""The parts of a run that every algorithm has: its start, its gifts of ranks, and what came after."""

from bisect import bisect_left
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from certify.checker.trace.board import Board
from certify.report.figures import Cell, Matching, strip
from certify.report.scope import FEW_AGENTS, Json, Scope
from certify.report.wording import count, listing, percent


@dataclass(frozen=True)
class Step:
    """`reasons` say why no other step was taken. Only the first steps of a long phase have pictures."""

    title: str
    text: str
    reasons: list[str] = field(default_factory=list)
    strip: list[Cell] = field(default_factory=list)
    matching: Matching | None = None


@dataclass(frozen=True)
class Phase:
    """`brief` are the steps after the first few, which get a line each."""

    title: str
    opening: list[str]
    steps: list[Step] = field(default_factory=list)
    brief: list[Step] = field(default_factory=list)
    end: Step | None = None
    matching: Matching | None = None


class Replay:
    """A checked trace, gone through again. `goods` are the ranks that remain, `waiting` counts agents."""

    def __init__(self, scope: Scope) -> None:
        self.scope, self.trace = scope, scope.certificate["trace"]
        instance, lowers = scope.checked.instance, scope.checked.lowers
        self.alpha = Fraction(self.trace["alpha"])
        self.thresholds = [Fraction(self.trace["thresholds"][name]) for name in instance.agents]
        in_units = [threshold / unit for threshold, unit in zip(self.thresholds, instance.units, strict=True)]
        witnessed = [threshold <= lower for threshold, lower in zip(self.thresholds, lowers, strict=True)]
        self.board = Board(instance, self.alpha, in_units, witnessed)
        self.waiting = len(self.board.agents)
        self.goods = list(range(1, max(self.board.size, 5 * self.waiting) + 1))
        self.drawn = scope.most(FEW_AGENTS)

    def ranks(self, ranks: Sequence[int]) -> str:
        def word(rank: int) -> str:
            return f"{rank} (padding)" if rank > self.board.size else str(rank)

        listed = listing(ranks, self.scope.most(12), word)
        return f"rank{'s' * (len(ranks) > 1)} {listed}" if ranks else "no goods"

    def against_need(self, agent: int, ranks: Sequence[int]) -> str:
        worth = self.board.worth(agent, ranks) * self.scope.checked.instance.units[agent]
        need = self.alpha * self.thresholds[agent]
        amount = self.scope.amount
        return f"values it at {amount(worth, beside=need)} and needs {amount(need, beside=worth)}"

    def gift(self, agent: int, ranks: Sequence[int]) -> str:
        return f"goes to {self.scope.agent(agent)}, who {self.against_need(agent, ranks)}."

    def strip(
        self, taken: Sequence[int], added: Sequence[int] = (), gone: Collection[int] = ()
    ) -> list[Cell]:
        return strip(self.goods, taken, added, gone, self.waiting, self.board.size)

    def remove(self, ranks: Sequence[int]) -> None:
        """An agent leaves with these ranks."""
        for rank in ranks:
            del self.goods[bisect_left(self.goods, rank)]
        self.waiting -= 1

    def phase(
        self, title: str, opening: list[str], steps: list[Step], total: int, end: Step | None = None
    ) -> Phase:
        """A phase of `total` steps, of which `steps` are those of the agents covered."""
        skipped = total - len(steps)
        note = [f"Not shown: {count(skipped, 'step')} for other agents."] if skipped else []
        return Phase(title, [*opening, *note], steps[: self.drawn], steps[self.drawn :], end)


def start(replay: Replay) -> Phase:
    scope, board = replay.scope, replay.board
    running = [agent for agent in scope.agents if replay.thresholds[agent]]
    thresholds = listing(
        running, replay.drawn, lambda a: f"{scope.number(replay.thresholds[a])} for {scope.agent(a)}"
    )
    words = [
        f"The run is of the {replay.trace['algorithm']} algorithm. It hands out ranks, not goods: rank 1 "
        "stands for each agent's own best good, rank 2 for their second best, and so on. Ranks past the last "
        "good are padding, worth 0.",
        f"Each agent has a threshold, which stands in for their share. They accept a bundle that is worth "
        f"{scope.fraction(replay.alpha)} of it." + f" Thresholds: {thresholds}." * bool(running),
    ]
    if idle := [agent for agent, threshold in enumerate(replay.thresholds) if not threshold]:
        words.append(f"With a threshold of 0, and so no part in the run: {scope.agent_list(idle)}.")
    if hopeful := [agent for agent in board.agents if not board.witnessed[agent]]:
        words.append(
            f"Unwitnessed: no partition shows that the threshold is within the share of "
            f"{scope.agent_list(hopeful)}. The algorithm promises nothing for such a threshold. "
            "The verdict does not depend on it."
        )
    return Phase("Setting up", words)


def failure(replay: Replay) -> list[Phase]:
    scope = replay.scope
    unserved = [scope.position(name) for name in replay.trace["unserved"]]
    words = (
        f"The goods ran out with {count(len(unserved), 'agent')} unserved: {scope.agent_list(unserved)}. "
        "The verdict is about the final allocation, and does not rest on this run."
    )
    return [Phase("The run failed", [words])] if unserved else []


def aftermath(replay: Replay) -> Phase:
    """The trace has the picked goods and the certificate the final ones, so the net change is known."""
    scope = replay.scope
    picked = _picked(scope, replay.trace["allocation"])
    pickers = {good: agent for agent, goods in enumerate(picked) for good in goods}
    holders = {good: agent for agent, goods in enumerate(scope.checked.bundles) for good in goods}
    moved = sum(holders.get(good) != agent for good, agent in pickers.items())
    left = len(scope.good_names) - len(pickers)
    opening = [
        "Rank by rank, its holder picks their best remaining good, which is worth at least as much to "
        "them as the rank was.",
        f"{count(left, 'good')} {'was' if left == 1 else 'were'} left over, and the final allocation "
        f"gives out {len(holders.keys() - pickers.keys()):,} of them."
        if left
        else "No good was left over.",
    ]
    if moved:
        opening.append(
            f"In the final allocation {count(moved, 'picked good')} changed hands. "
            "The certificate does not record how or why."
        )
    if (left or moved) and any(scope.checked.uppers):
        before = _worst(scope, [scope.value(agent, goods) for agent, goods in enumerate(picked)])
        opening.append(
            f"After picking, everyone had at least {before} of their share. "
            f"In the end everyone has at least {_worst(scope, scope.checked.values)}."
        )
    steps = [Step(scope.agent(a), _changes(scope, a, picked[a], pickers)) for a in scope.agents]
    title = "Picking, and what changed afterwards"
    return Phase(title, opening, steps[: replay.drawn], steps[replay.drawn :])


def _worst(scope: Scope, values: Sequence[Fraction]) -> str:
    return percent(min(v / upper for v, upper in zip(values, scope.checked.uppers, strict=True) if upper))


def _picked(scope: Scope, allocation: Json) -> list[list[int]]:
    goods = scope.checked.instance.goods
    return [[goods[good] for good in allocation[name]] for name in scope.agent_names]


def _changes(scope: Scope, agent: int, picked: list[int], pickers: dict[int, int]) -> str:
    final, most = scope.checked.bundles[agent], scope.goods_each(4 * len(scope.agents), 4)
    kept = set(final)
    changes = {
        "Leftovers received": [good for good in final if good not in pickers],
        "Gained from others": [good for good in final if pickers.get(good, agent) != agent],
        "Gave up": [good for good in picked if good not in kept],
    }
    words = [f"{what}: {scope.good_list(goods, most)}." for what, goods in changes.items() if goods]
    ending = f"They end with {scope.held(scope.checked.values[agent])}." if words else "Nothing changed."
    first = f"They picked {scope.good_list(picked, most)}, worth {scope.held(scope.value(agent, picked))}."
    return " ".join([first, *words, ending])
