"""Why the bags had to serve each agent: her calibration, and the inequalities of her lemma."""

from dataclasses import dataclass
from fractions import Fraction

from certify.checker.trace.calibration import Function, Functions
from certify.model.exact import TEN_THIRTEENTHS
from certify.report import meanings
from certify.report.figures import Plot, plot
from certify.report.scope import Json, Scope
from certify.report.story import Replay
from certify.report.wording import amount, count

_LONG = 10**9


@dataclass(frozen=True)
class Inequality:
    label: str
    left: str
    relation: str
    right: str
    meaning: str


@dataclass(frozen=True)
class Row:
    """One agent's row of the paper's case table."""

    name: str
    group: str
    words: list[str]
    inequalities: list[Inequality]
    plot: Plot | None


@dataclass(frozen=True)
class Analysis:
    opening: list[str]
    rows: list[Row]


def analysis(replay: Replay) -> Analysis:
    """`replay` has gone through the reductions, so that its goods are those that reach the bags."""
    scope, entries = replay.scope, replay.trace["calibration"]
    if not Fraction(3, 4) < replay.alpha <= TEN_THIRTEENTHS:
        return Analysis(
            ["The paper's lemmas need an alpha above 3/4 and at most 10/13, so none applies."], []
        )
    opening = [
        "The paper's lemmas show that every agent who reaches the bags with a witnessed threshold gets one. "
        "Some calibrate their values, which means lowering them slightly. That serves the proof and never "
        "changes the run."
    ]
    names = [name for agent in scope.agents if (name := scope.agent_names[agent]) in entries]
    names.sort(key=lambda name: entries[name]["function"] == "identity")
    rows = [_row(replay, name, entries[name]) for name in names[: replay.drawn]]
    if entries:
        total = len(replay.trace["inequalities"])
        opening.append(f"The checker confirmed {total:,} inequalities for {count(len(entries), 'agent')}.")
    else:
        opening.append("No such agent reached the bags in this run, so no inequality was needed.")
    if len(rows) < len(entries):
        opening.append(
            f"Not shown: {count(len(entries) - len(rows), 'agent')}; --agent NAME shows any of them."
        )
    return Analysis([*opening, *([meanings.NOTATION] if rows else [])], rows)


def _row(replay: Replay, name: str, entry: Json) -> Row:
    scope = replay.scope
    words = [meanings.GROUPS[entry["group"]]]
    if entry["x"] is not None:
        words.append(meanings.PAIRS)
    words.append(meanings.FUNCTIONS[entry["function"]])
    if entry["partition"] is not None:
        known = {"mu": entry["share"], **{key: entry[key] for key in "stxy" if entry[key] is not None}}
        words.append(f"Here {', '.join(f'{k} = {scope.fraction(Fraction(v))}' for k, v in known.items())}.")
    inequalities = [
        Inequality(
            label=given["label"],
            left=_side(scope, given["left"], given["right"]),
            relation=given["relation"],
            right=_side(scope, given["right"], given["left"]),
            meaning=meanings.meaning(given["label"]),
        )
        for given in replay.trace["inequalities"]
        if given["agent"] == name
    ]
    agent = scope.position(name)
    return Row(scope.agent(agent), entry["group"], words, inequalities, _own_plot(replay, agent, entry))


def _side(scope: Scope, given: str, other: str) -> str:
    """Readers of the lemmas want exact numbers, so only those that come of floats are rounded."""
    side = Fraction(given)
    return amount(side, beside=Fraction(other), complete=scope.complete or side.denominator < _LONG)


def _own_plot(replay: Replay, agent: int, entry: Json) -> Plot | None:
    """Her function, with the calibrated values that the certificate lists as dots."""
    if entry["function"] == "identity":
        return None
    one, board = entry["denominator"], replay.board
    functions = Functions(one, int(replay.alpha * one))
    s, t = (int(Fraction(entry[key] or 0) * one) for key in "st")
    widest = functions.f(4 * functions.alpha // 3 - one)
    h, z = functions.h(), functions.z(t)
    by_name: dict[str, Function] = {
        "f_s": functions.f(s),
        "F": widest,
        "h*F": lambda value: h(widest(value)),
        "w_t": functions.w(t),
        "z_t*F": lambda value: z(widest(value)),
    }
    goods = [
        (min(one, board.worth(agent, [rank]) * one // board.thresholds[agent]), calibrated)
        for rank, calibrated in zip(replay.goods, entry["values"], strict=False)
    ]
    return plot("The calibration", by_name[entry["function"]], one, goods)
