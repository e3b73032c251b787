"""z3's opinion against exhaustive search, and what `--z3` does with it."""

import json
from fractions import Fraction
from unittest.mock import Mock

import pytest
import z3
from hypothesis import given, settings
from hypothesis import strategies as st

from certify.cli import opinion
from certify.cli.common import Exit
from certify.model.errors import InputError, InternalError
from certify.model.files import protecting
from certify.model.instance import make_instance
from certify.opinion import validate as module
from certify.opinion.division import Division
from certify.opinion.solving import Unknown, satisfiable
from certify.opinion.validate import queries, validate
from tests import oracle

BILLIONTH = Fraction(1, 10**9)


def division(rows, bundles):
    return Division(
        [f"a{i}" for i in range(len(rows))], [f"g{g}" for g in range(len(rows[0]))], rows, bundles
    )


@st.composite
def divisions(draw):
    agents, goods = draw(st.integers(1, 3)), draw(st.integers(0, 7))
    value = st.integers(0, 9) | st.fractions(0, 3, max_denominator=4) | st.just(10**30)
    rows = [[draw(value) for _ in range(goods)] for _ in range(agents)]
    owners = [draw(st.integers(0, agents)) for _ in range(goods)]
    return division(rows, [[g for g in range(goods) if owners[g] == i] for i in range(agents)])


@settings(max_examples=60)
@given(divisions())
def test_the_true_ratio_holds_and_a_billionth_more_does_not(case):
    shares = oracle.shares(case.values)
    worth = [sum(row[g] for g in bundle) for row, bundle in zip(case.values, case.bundles, strict=True)]
    ratio = oracle.ratio(worth, shares)
    assert validate(case, ratio).verdict == "holds"
    if ratio is not None:
        assert validate(case, None).verdict == "violated"
        found = validate(case, ratio + BILLIONTH)
        assert found.verdict == "violated"
        assert worth[found.agent] < (ratio + BILLIONTH) * shares[found.agent]
        assert sorted(g for part in found.partition for g in part) == list(range(len(case.goods)))


@pytest.mark.parametrize("strategy", module._STRATEGIES)
def test_each_strategy_is_right_at_the_boundary(strategy, monkeypatch):
    monkeypatch.setattr(module, "_STRATEGIES", (module._STRATEGIES[0], strategy))
    monkeypatch.setattr(module, "_turns", lambda: [(strategy, 600)])
    for unit in (1, 2**31 + 1, 10**25 + 7):
        row = [unit * value + 1 for value in (9, 7, 6, 5, 4, 4, 2)]
        case, ratio = division([row] * 3, [[0], [1], [2]]), Fraction(row[2], oracle.maximin_share(row, 3))
        assert validate(case, ratio).verdict == "holds"
        assert validate(case, ratio + Fraction(1, 10**40)).agent == 2


@pytest.mark.parametrize("bundles", [[[0], [0, 1]], [[0, 0], [1]], [[0], [2]], [[-1], [0]]])
def test_bundles_must_be_disjoint_sets_of_goods(bundles):
    assert validate(division([[1, 1], [1, 1]], bundles), Fraction(1, 2)).verdict == "invalid"


def test_no_time_and_too_large_are_unknown(monkeypatch):
    case = division([[1, 1], [1, 1]], [[0], [1]])
    assert validate(case, Fraction(1), seconds=0).verdict == "unknown"
    monkeypatch.setattr(module, "LARGEST_QUERY", 3)
    assert "only up to 3" in validate(case, Fraction(1)).reason


def test_unknown_from_z3_is_neither_answer():
    solver = z3.SimpleSolver()
    solver.set("max_conflicts", 1)
    holes = z3.IntVector("hole", 6)
    solver.add(z3.Distinct(holes), *(z3.And(hole >= 0, hole < 5) for hole in holes))
    with pytest.raises(Unknown, match="z3: "):
        satisfiable(solver)


def test_ctrl_c_inside_z3_is_not_taken_for_a_timeout():
    solver = Mock(check=lambda: z3.unknown, reason_unknown=lambda: "canceled")
    with pytest.raises(KeyboardInterrupt):
        satisfiable(solver, 10**6)
    with pytest.raises(Unknown, match="time limit"):
        satisfiable(solver, 0.01)


def test_names_stay_text_in_the_export():
    attack = 'x\n(assert false)\r(assert false) |\\" ;é\x85'
    case = Division([attack, "b"], [attack, "|"], [[1, 1], [1, 1]], [[], [0, 1]])
    script = "(reset)\n".join(queries(case, Fraction(1)))
    context = z3.Context()
    assert script.isascii()
    assert z3.Z3_eval_smtlib2_string(context.ref(), script).split() == ["unsat", "sat", "unsat"]


def answers_of_cvc5(scripts):
    cvc5 = pytest.importorskip("cvc5")
    answers = []
    for query in scripts:
        solver = cvc5.Solver(cvc5.TermManager())
        parser = cvc5.InputParser(solver)
        parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, query, "query")
        while not (command := parser.nextCommand()).isNull():
            answers += command.invoke(solver, parser.getSymbolManager()).split()
    return answers


def test_another_solver_reads_the_export_alike():
    scripts = queries(division([[3, 2, 1], [1, 1, 2]], [[0], [1]]), Fraction(1))
    assert answers_of_cvc5(scripts) == ["unsat", "unsat", "sat"]


def certificate(**claim):
    """Ann has exactly her share, and Bo a half of his."""
    instance = {"agents": ["Ann", "Bo"], "goods": ["x", "y", "z"], "values": [[1, "1/2", "1/2"], [1, 1, 2]]}
    return {"instance": instance, "claim": claim, "allocation": {"Ann": ["x"], "Bo": ["y"]}}


def test_agreement_keeps_the_exit_code():
    held = opinion.on_certificate(certificate(kind="guarantee", ratio="1/2"))
    assert (held.json["verdict"], held.json["alpha"], held.exit(Exit.PROVED)) == ("holds", "1/2", Exit.PROVED)
    broken = opinion.on_certificate(certificate(kind="violation", ratio="3/5", agent="Bo"))
    assert (broken.json["partition"], broken.exit(Exit.REFUTED)) == ([["z"], ["x", "y"]], Exit.REFUTED)


def test_a_guarantee_is_confirmed_at_the_lesser_of_alpha_and_its_claim():
    claim = certificate(kind="guarantee", ratio="1/2")
    assert opinion.on_certificate(claim, Fraction(1, 3)).json["alpha"] == "1/3"
    assert opinion.on_certificate(claim, Fraction(1)).json["alpha"] == "1/2"


def test_unknown_is_undecided():
    unsure = opinion.on_certificate(certificate(kind="guarantee", ratio="1/2"), seconds=0)
    assert (unsure.json["undecided"], unsure.exit(Exit.PROVED)) == (["Ann", "Bo"], Exit.UNDECIDED)


@pytest.mark.parametrize(
    ("claim", "z3_says"),
    [
        ({"kind": "guarantee", "ratio": "3/5"}, "violated"),
        ({"kind": "guarantee", "ratio": None}, "violated"),
        ({"kind": "violation", "ratio": "1/2", "agent": "Bo"}, "holds"),
        ({"kind": "violation", "ratio": "3/5", "agent": "Ann"}, "holds"),
    ],
)
def test_disagreement_saves_both_sides(claim, z3_says, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InternalError, match=f"z3 says {z3_says}; both sides are saved"):
        opinion.on_certificate(certificate(**claim))
    (folder,) = tmp_path.iterdir()
    assert json.loads((folder / "certificate.json").read_text()) == certificate(**claim)
    assert json.loads((folder / "z3.json").read_text())["verdict"] == z3_says
    assert "(check-sat)" in (folder / "queries.smt2").read_text()


def test_an_opinion_without_a_certificate_and_an_export_that_spares_the_input(tmp_path):
    instance, source = make_instance([[1, 1], [1, 1]]), tmp_path / "values.csv"
    assert opinion.on_undecided(instance, ((0, 1), ()), Fraction(1)).json["agent"] == "a2"
    source.write_text("mine")
    with protecting([source]), pytest.raises(InputError, match="also uses"):
        opinion.on_undecided(instance, ((0,), (1,)), Fraction(1), export=source)
    assert source.read_text() == "mine"
