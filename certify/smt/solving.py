"""Asking z3, so that only `sat` and `unsat` count as answers."""

import math

import z3

_NO_TIMEOUT = 2**32 - 1


class Unknown(Exception):
    """z3 gave no answer. The message is its reason."""


def satisfiable(solver: z3.Solver, seconds: float | None = None) -> bool:
    """True for `sat`, False for `unsat`; anything else raises, so it cannot be mistaken for either."""
    if seconds is not None:
        if seconds <= 0:
            raise Unknown("the time limit was reached")
        solver.set("timeout", math.ceil(min(seconds * 1000, _NO_TIMEOUT)))
    answer = solver.check()
    if answer == z3.sat:
        return True
    if answer == z3.unsat:
        return False
    reason = solver.reason_unknown()
    if "keyboard" in reason:  # while it runs, z3 takes Ctrl-C for itself
        raise KeyboardInterrupt
    raise Unknown("the time limit was reached" if reason in ("timeout", "canceled") else f"z3: {reason}")
