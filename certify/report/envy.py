"""Who would rather have whose goods, added up from a checked certificate."""

from dataclasses import dataclass

from certify.model.envy import Comparison, View
from certify.model.instance import Instance, integer_matrix
from certify.report import claims
from certify.report.properties import apart, how_compared, looks_at
from certify.report.scope import FEW_AGENTS, Scope
from certify.report.wording import cell, count

MOST_IN_TABLE = 6


@dataclass(frozen=True)
class Look:
    """What one agent's goods are worth to another; `mark` is "own", "envied" or empty.

    If their entitlements differ, `scaled` is what that comes to at her own.
    """

    worth: str
    mark: str
    scaled: str


@dataclass(frozen=True)
class Envy:
    """For few agents, `table` has a row for each: her name, and her look at everyone's goods."""

    summary: list[str]
    cases: list[str]
    table: list[tuple[str, list[Look]]]


def envy(scope: Scope) -> Envy:
    checked, table = scope.checked, scope.checked.instance
    values = integer_matrix(table.rows)
    instance = Instance(tuple(table.agents), tuple(table.goods), values, tuple(table.units), checked.rules)
    among, envied, lasting = Comparison(instance, checked.bundles), dict[int, int](), set[int]()
    for agent, view in enumerate(among.views()):
        if case := next(view.offences("envy_free", worst_first=True), None):
            if worse := next(view.offences("ef1", worst_first=True), None):
                lasting.add(agent)
            envied[agent] = (worse or case).other
    shown = sorted((agent for agent in scope.agents if agent in envied), key=lambda a: a not in lasting)
    cases = [_told(scope, among.view(agent), envied[agent]) for agent in shown[: scope.most(FEW_AGENTS)]]
    cases += [f"Not shown: {count(len(envied) - len(cases), 'more agent')}."] * (len(cases) < len(envied))
    views = among.views() if 1 < among.count <= MOST_IN_TABLE else ()
    looks = [(scope.agent(view.agent), _looks(scope, view)) for view in views]
    return Envy(_summary(scope, len(envied), len(lasting)), cases, looks)


def _summary(scope: Scope, envious: int, lasting: int) -> list[str]:
    rules, good = scope.rules, scope.words.good
    rather = f"would rather have another's {good}s{', allowing for entitlements' * bool(rules.entitlements)}"
    some, ef1 = f"{envious:,} of the {count(len(scope.agent_names), 'agent')} {rather}.", f"one {good} (EF1)"
    if not envious:
        said = [f"Nobody {rather}: the allocation is envy-free."]
    elif not lasting:
        said = [some, f"But {claims.ef1(scope.checked)}: the allocation is envy-free up to {ef1}."]
    else:
        removed = "their own dearest chore" if rules.chores else "the best good in the other's bundle"
        said = [
            some,
            f"For {lasting:,} of them that is so even without {removed}, so the allocation is not "
            f"envy-free up to {ef1}.",
        ]
    return said + how_compared(scope.checked.rules)


def _told(scope: Scope, view: View, other: int) -> str:
    words, rules, unit = scope.words, scope.rules, scope.checked.instance.units[view.agent]
    scaled, case = rules.weights[view.agent] != rules.weights[other], view.case("ef1", other)

    def compared(own: int, theirs: int) -> tuple[str, str]:
        return apart(words, own * unit, view.scaled(theirs, other) * unit, complete=scope.complete)

    still, (has, sees) = "still " * view.envies(case), compared(view.own, view.worth(other))
    own, theirs = compared(case.own, case.theirs)
    rest = f"they {still}bear {own}" if rules.chores else f"{still}at {theirs}"
    return (
        f"{scope.agent(view.agent)} {words.has} {has}, "
        f"{looks_at(words, scope.agent(other), scaled=scaled)} {sees}; "
        f"without {scope.good(case.without or 0)}, {rest}."
    )


def _looks(scope: Scope, view: View) -> list[Look]:
    unit, looks = scope.checked.instance.units[view.agent], []
    for other in range(view.among.count):
        case = view.case("envy_free", other)
        mark = "own" if other == view.agent else "envied" * view.envies(case)
        scaled = view.scaled(case.theirs, other)
        note = cell(scaled * unit) if scaled != case.theirs else ""
        looks.append(Look(scope.held(case.theirs * unit), mark, note))
    return looks
