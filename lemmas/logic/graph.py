"""The graph of citations, and the checks that make its last node a theorem."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter

from lemmas.logic.facts import Fact
from lemmas.logic.obligations import Obligation, obligations


class GraphError(ValueError):
    """The facts do not form a proof of the goal, whatever the solver says."""


@dataclass(frozen=True)
class Graph:
    """`facts` lists each fact after all that it cites, so the goal is last."""

    facts: tuple[Fact, ...]
    obligations: dict[Fact, list[Obligation]]
    cites: dict[Fact, list[Fact]]


def build(goal: Fact, premises: Collection[Fact], written: Iterable[Fact] = ()) -> Graph:
    """Collect all that the goal rests on.

    Rejects a cycle, two facts with one id, a premise that is not among the stated `premises`, and a `written`
    fact that does not lead to the goal.
    """
    found: dict[Fact, list[Obligation]] = {}
    cites: dict[Fact, list[Fact]] = {}
    pending = [goal]
    while pending:
        fact = pending.pop()
        if fact not in found:
            found[fact] = obligations(fact)
            cites[fact] = list(dict.fromkeys(cited for one in found[fact] for cited in one.cited))
            pending += cites[fact]
    _reject("is the id of several facts", [id for id, n in Counter(f.id for f in found).items() if n > 1])
    _reject("is not a stated premise", [f.id for f in found if f.kind == "premise" and f not in premises])
    _reject(f"does not lead to {goal.id}", [fact.id for fact in written if fact not in found])
    try:
        TopologicalSorter(cites).prepare()
    except CycleError as error:
        raise GraphError(f"{error.args[1][0].id} rests on itself") from None
    ordered: dict[Fact, None] = {}

    def place(fact: Fact) -> None:
        if fact not in ordered:
            for cited in cites[fact]:
                place(cited)
            ordered[fact] = None

    place(goal)
    return Graph(tuple(ordered), found, cites)


def _reject(fault: str, ids: list[str]) -> None:
    if ids:
        raise GraphError(f"{min(ids)} {fault}")
