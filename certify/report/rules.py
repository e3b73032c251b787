"""The rules in words: which are in force, and which an allocation breaks."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import islice

from certify.checker.rules import NO_GOODS, Goods, Range, Rules
from certify.model.text import printable
from certify.report import quotas
from certify.report.names import Names
from certify.report.vocabulary import usual_copies, vocabulary
from certify.report.wording import count, listing, marked

MOST_RANGES = 3
"""With more different numbers of copies, or loads, only their extremes are told."""
MOST_BROKEN = 100_000


def in_force(names: Names, rules: Rules | None, most: int = 5) -> list[str]:
    """A sentence for each kind of rule that binds, with lists cut to about `most`."""
    cut = [f"{marked(printable(whole))} ({count(k, 'equal piece')})" for whole, k in names.pieces.items()]
    said = [f"{listing(cut, 2 * most)} can be divided."] if cut else []
    if rules is None:
        return said
    size, noun = len(names.goods), vocabulary(rules).good
    copies = _by_range(rules.copies, usual_copies(rules))
    loads = _by_range([(least, min(limit, size)) for least, limit in rules.loads], (0, size))
    said += _ranges(copies, size, noun, "goes to", "agent", lambda goods: names.good_list(goods, most))
    said += _ranges(loads, len(names.agents), "agent", "gets", noun, lambda a: names.agent_list(a, most))
    said += _pairs(names, "Promised", "to", rules.promised, most)
    said += _pairs(names, "Forbidden", "for", rules.forbidden, most)
    if rules.clashes:
        clashes = listing(
            _clashes(names, rules.clashes), most, lambda pair: " with ".join(map(names.part, pair))
        )
        said.append(f"Nobody gets both {noun}s of a clash: {clashes}.")
    return said + quotas.in_force(names, rules, most)


def _clashes(names: Names, clashes: Sequence[tuple[int, int]]) -> list[tuple[list[int], ...]]:
    """The clashes between the pieces of two goods, as one clash between those parts of them."""
    groups: dict[object, tuple[set[int], set[int]]] = {}
    for pair in clashes:
        sides = groups.setdefault(tuple(names.wholes.get(good, good) for good in pair), (set(), set()))
        for side, good in zip(sides, pair, strict=True):
            side.add(good)
    known = set(clashes)
    complete = all(
        (one, other) in known for ones, others in groups.values() for one in ones for other in others
    )
    return (
        [tuple(map(sorted, sides)) for sides in groups.values()]
        if complete
        else [([a], [b]) for a, b in clashes]
    )


def _pairs(names: Names, title: str, joint: str, lists: Sequence[Goods], most: int) -> list[str]:
    parts = {agent: names.parts(sorted(goods)) for agent, goods in enumerate(lists) if goods}
    if (total := sum(map(len, parts.values()))) > 2 * most:
        agent, (first, *_) = next(iter(parts.items()))
        return [
            f"{title}: {total:,} pairs of a good and an agent, such as "
            f"{names.part(first)} {joint} {names.agent(agent)}."
        ]
    pairs = [
        f"{listing(own, total, names.part)} {joint} {names.agent(agent)}" for agent, own in parts.items()
    ]
    return [f"{title}: {'; '.join(pairs)}."] if pairs else []


def _by_range(ranges: Sequence[Range], free: Range) -> dict[Range, list[int]]:
    groups: dict[Range, list[int]] = {}
    for place, limits in enumerate(ranges):
        if limits != free:
            groups.setdefault(limits, []).append(place)
    return groups


def _ranges(
    groups: dict[Range, list[int]],
    total: int,
    noun: str,
    verb: str,
    unit: str,
    listed: Callable[[list[int]], str],
) -> list[str]:
    if len(groups) > MOST_RANGES:
        lowest, highest = (pick(groups, key=lambda limits: limits[::-1]) for pick in (min, max))
        return [
            f"The limit differs by {noun}, from {between(lowest, unit)} "
            f"({listed(groups[lowest][:1])}) to {between(highest, unit)} ({listed(groups[highest][:1])})."
        ]
    return [
        f"Each {noun if len(places) == total else 'of ' + listed(places)} {verb} {between(limits, unit)}."
        if len(places) > 1 or total == 1
        else f"The {noun} {listed(places)} {verb} {between(limits, unit)}."
        for limits, places in groups.items()
    ]


def between(limits: Range, noun: str) -> str:
    """
    >>> between((0, 1), "good"), between((3, 3), "agent"), between((5, 6), "good")
    ('at most 1 good', 'exactly 3 agents', 'between 5 and 6 goods')
    """
    least, most = limits
    bound = "exactly" if least == most else f"between {least:,} and" if least else "at most"
    return f"{bound} {count(most, noun)}"


def broken(names: Names, rules: Rules, bundles: Sequence[Sequence[int]]) -> list[str]:
    """A sentence for each rule that the allocation breaks, up to a number that nobody reads."""
    return list(islice(_breaches(names, rules, bundles), MOST_BROKEN))


def _breaches(names: Names, rules: Rules, bundles: Sequence[Sequence[int]]) -> Iterator[str]:
    noun = vocabulary(rules).good
    for agent, bundle in enumerate(bundles):
        name, held, (least, most) = names.agent(agent), Counter(bundle), rules.loads[agent]
        for good in sorted(good for good in held if held[good] > 1):
            yield f"{name} has {held[good]:,} copies of {names.good(good)}, and may have only one."
        if not least <= len(held) <= most:
            yield f"{name} has {count(len(held), noun)}, and must get {between((least, most), noun)}."
        for part in names.parts(sorted(rules.forbidden[agent].intersection(held))):
            yield f"{name} has {names.part(part)}, which is forbidden to them."
        for part in names.parts(sorted(rules.promised[agent].difference(held))):
            yield f"{name} lacks {names.part(part)}, which is promised to them."
        pairs = [
            (g, r) for g in sorted(held) for r in sorted(rules.rivals.get(g, NO_GOODS) & held.keys()) if r > g
        ]
        for one, other in _clashes(names, pairs):
            yield f"{name} has both {names.part(one)} and {names.part(other)}, which clash."
    used = Counter(good for bundle in bundles for good in bundle)
    wrong = [good for good, (least, most) in enumerate(rules.copies) if not least <= used[good] <= most]
    for part in names.parts(wrong):
        takers, allowed = count(used[part[0]], "agent"), between(rules.copies[part[0]], "agent")
        yield f"{names.part(part)} goes to {takers}, and must go to {allowed}."
    yield from quotas.breaches(names, rules, bundles)
