"""Prove SMT-LIB files again with cvc5: `python -m tests.lemmas.second_solver FOLDER`.

Lists the files that cvc5 cannot decide. Fails if one is satisfiable or unreadable, or if none is proved.
"""

import sys
from collections import Counter
from pathlib import Path

import cvc5

SECONDS = 15


def answer(text, coverings):
    """cvc5's reply to the script's `check-sat`, with one of its two methods for nonlinear arithmetic."""
    terms = cvc5.TermManager()
    solver, symbols = cvc5.Solver(terms), cvc5.SymbolManager(terms)
    solver.setOption("tlimit-per", str(SECONDS * 1000))
    solver.setOption("nl-cov", coverings)
    parser = cvc5.InputParser(solver, symbols)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, text, "obligation")
    replies = ""
    try:
        while not (command := parser.nextCommand()).isNull():
            replies += command.invoke(solver, symbols)
    except RuntimeError as error:
        return f"error: {error}"
    words = replies.split()
    return "unknown" if words[:1] == ["unknown"] else " ".join(words) or "error: no check-sat"


def main(folder):
    answers = Counter()
    for path in sorted(Path(folder).glob("*.smt2")):
        reply = answer(path.read_text(), "true")
        if reply == "unknown":
            reply = answer(path.read_text(), "false")
        answers[reply] += 1
        if reply != "unsat":
            print(f"{path.name}: {reply}")
    proved, undecided = answers["unsat"], answers["unknown"]
    print(f"cvc5 proved {proved} of {answers.total()} obligations and left {undecided} undecided")
    return int(proved == 0 or proved + undecided < answers.total())


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
