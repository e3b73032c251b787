"""A trace's calibration and inequalities: exactly those that the lemmas call for, and all true."""

from fractions import Fraction

from ..fields import Json, array, integer, integers, number, record
from ..outcomes import compare, require, require_equal
from .board import Board, Ranks
from .calibration import Functions
from .lemmas import Lemma, Stage
from .reductions import Gift

_ENTRY = ("group", "s", "t", "x", "y", "function", "share", "denominator", "values", "partition")


def make_stage(
    board: Board, case: int, prioritised: set[int], gifts: list[Gift], after_primary: Ranks, goods: Ranks
) -> Stage:
    return Stage(
        case=case,
        prioritised=prioritised,
        gifts=gifts,
        primary_pairs=[gift.ranks for gift in gifts if gift.rule == "R~1"],
        secondary_pairs=[gift.ranks for gift in gifts if gift.rule == "R~2"],
        after_primary=after_primary,
        goods=goods,
        real_goods=sum(rank <= board.size for rank in goods),
        agents=len(board.agents),
        fillers=len(board.agents) - sum(gift.rule != "bag" for gift in gifts),
    )


def check_case_table(board: Board, stage: Stage, calibration: Json, inequalities: Json) -> None:
    """The lemmas cover an agent who reaches the bags with a witnessed threshold, if 3/4 < alpha <= 10/13."""
    reduced = {gift.agent for gift in stage.gifts if gift.rule != "bag"}
    in_range = Fraction(3, 4) < board.alpha <= Fraction(10, 13)
    covered = {
        board.names[a]: a for a in board.agents if in_range and board.witnessed[a] and a not in reduced
    }
    entries = record(calibration, "trace.calibration", covered)
    listed = iter(array(inequalities, "trace.inequalities"))
    for name, agent in covered.items():
        step = f"calibration of {name!r}"
        entry = record(entries[name], step, _ENTRY)
        lemma = Lemma(stage, *_on_scale(board, agent, step), entry, step)
        if agent in stage.prioritised:
            require(entry["partition"] is None, step, "partition", "null", "another value")
            lemma.prioritised(agent)
        else:
            lemma.not_prioritised()
        _check_entry(step, entry, lemma)
        for label, left, relation, right in lemma.inequalities:
            step = f"inequality {label} of {name!r}"
            sides = Fraction(left, lemma.one), Fraction(right, lemma.one)
            compare(step, "true inequality", sides[0], relation, sides[1])
            given = next(listed, ...)
            require(given is not ..., step, "missing inequality", label, "the end of the list")
            found = record(given, step, ("agent", "label", "left", "relation", "right"))
            require_equal(step, "missing inequality", (name, label), (found["agent"], found["label"]))
            require_equal(step, "left side", sides[0], number(found["left"], step))
            require_equal(step, "relation", relation, found["relation"])
            require_equal(step, "right side", sides[1], number(found["right"], step))
    require_equal("trace.inequalities", "extra inequality", 0, len(list(listed)))


def _on_scale(board: Board, agent: int, step: str) -> tuple[Functions, list[int]]:
    """Her values by rank, capped at her threshold, on a scale that makes every constant whole."""
    threshold, alpha = board.thresholds[agent], board.alpha
    factor = 12 * alpha.denominator * threshold.denominator
    one = 12 * alpha.denominator * threshold.numerator
    padded = max(board.size, 5 * len(board.agents))
    board.budget.spend(4 * padded * (1 + (one * factor).bit_length() // 256), step)
    every = [0, *[value * factor for value in board.instance.descending[agent]], *[0] * (padded - board.size)]
    for rank in range(1, padded + 1):
        if every[rank] <= one:
            break
        every[rank] = one
    return Functions(one, 12 * alpha.numerator * threshold.numerator), every


def _check_entry(step: str, entry: dict[str, Json], lemma: Lemma) -> None:
    require_equal(step, "group", lemma.group, entry["group"])
    require_equal(step, "function", lemma.function, entry["function"])
    for key in ("s", "t", "x", "y"):
        if key not in lemma.parameters:
            require(entry[key] is None, step, f"parameter {key}", "null", entry[key])
        else:
            expected = Fraction(lemma.parameters[key], lemma.one if key in "st" else 1)
            require_equal(step, f"parameter {key}", expected, number(entry[key], f"{step}, {key}"))
    require_equal(step, "calibrated share", Fraction(lemma.share, lemma.one), number(entry["share"], step))
    integer(entry["denominator"], f"{step}, denominator", lemma.one, lemma.one)
    expected_values = lemma.values[: lemma.stage.real_goods]
    found = integers(entry["values"], f"{step}, values", 0, lemma.one, len(expected_values))
    require_equal(step, "calibrated values", expected_values, found)
