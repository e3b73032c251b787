from fractions import Fraction

from lemmas.logic.checking import check
from lemmas.logic.facts import premise
from lemmas.logic.graph import Graph, build
from lemmas.logic.obligations import obligations
from lemmas.symbols import alpha

INTERVAL = premise("alpha/range", "", (alpha > Fraction(3, 4)) & (alpha <= Fraction(10, 13)))


def alpha_is(text):
    return premise("alpha/range", "", alpha == Fraction(text))


def alone(fact, ambient=INTERVAL):
    """The statuses of one theorem's obligations, taking what it cites for granted."""
    return [one.status for one in check(Graph((fact,), {fact: obligations(fact)}, {}), ambient)]


def outcomes(goal, premises=()):
    return {one.id: (one.status, one.note) for one in check(build(goal, premises), INTERVAL)}
