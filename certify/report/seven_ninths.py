"""A run of the 7/9 algorithm of Huang and Zhou, round by round."""

from certify.report.story import Phase, Replay, Step

_STEPS = {
    1: "Someone accepts the remaining goods 1 and n+1 together.",
    2: "Nobody accepts the remaining goods 1 and n+1 together, but someone does with good 2n+1.",
    3: "Nobody accepts the remaining goods 1, n+1 and 2n+1 together.",
}
_RULES = {
    "R0": "R0, the best good alone, is accepted.",
    "R1": "R0 is refused, and R1, the goods n and n+1, is accepted.",
    "R2": "R2, the goods 2n-1 to 2n+1, is the first reduction tried that is accepted.",
    "R3": "R3, the goods 3n-2 to 3n+1, is accepted.",
    "pair": "R0, R1 and R2 are refused, so the best good goes with the worst one that is still enough.",
    "triple": "R2 is refused, so the best good goes with the latest two that the rule allows and are enough.",
    "bag": "R3 is refused, so the goods after the 3n-th join those three, one at a time.",
}


def phases(replay: Replay) -> list[Phase]:
    scope, rounds = replay.scope, replay.trace["rounds"]
    steps: list[Step] = []
    for number, entry in enumerate(rounds, 1):
        rule, ranks = entry["rule"], entry["ranks"]
        agent = None if entry["agent"] is None else scope.position(entry["agent"])
        if agent is None or agent in scope.covered:
            title = f"Round {number}, rule {rule}"
            text = f"The bundle of {replay.ranks(ranks)} "
            text += (
                "finds no taker, and no good is left to add." if agent is None else replay.gift(agent, ranks)
            )
            if len(steps) < replay.drawn:
                first = 3 if rule == "bag" else len(ranks)
                cells = replay.strip(ranks[:first], ranks[first:])
                steps.append(Step(title, text, [_STEPS[entry["step"]], _RULES[rule]], cells))
            else:
                steps.append(Step(title, text))
        replay.remove(ranks)
    opening = [
        "Each round gives one bundle to the first waiting agent who accepts it. With n agents waiting, the "
        "remaining goods 1, n+1 and 2n+1 decide which bundles are tried."
    ]
    return [replay.phase("Rounds", opening, steps, len(rounds))]
