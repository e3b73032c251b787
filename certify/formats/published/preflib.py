"""PrefLib's rankings (.soc, .soi, .toc, .toi) and categories (.cat), turned into points."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np

from certify.checker import limits
from certify.formats.bounds import at_most, check_size, whole_number
from certify.formats.cells.marks import UNLISTED, forbidding
from certify.formats.cells.scores import RankPoints, category_points
from certify.formats.cells.values import Frame, Values, read_points
from certify.formats.doubts import Answer, question
from certify.formats.options import Notice, ReadOptions
from certify.formats.words import quoted
from certify.model.errors import InputError

KINDS = ("soc", "soi", "toc", "toi", "cat")
CATEGORIES = 1_000

_MARK = re.compile(r"^# *(NUMBER ALTERNATIVES|DATA TYPE) *:", re.MULTILINE)
_AGAINST = r"(no|not|never|dis(approv|lik|agree)\w*|reject\w*|bad|worst|poor|low(est)?|unwilling)\b"
_GROUP = r"\s*+(?:\{[0-9,\s]*+\}|[0-9]++)\s*+"
_BALLOT = re.compile(rf"([0-9]+)\s*:((?:{_GROUP}(?:,{_GROUP})*+)?)")


def is_preflib(text: str, suffix: str) -> bool:
    return suffix in KINDS or (suffix not in ("csv", "tsv") and _MARK.search(text, 0, 20_000) is not None)


def read_preflib(text: str, suffix: str, options: ReadOptions, notice: Notice) -> Values:
    headers, ballots = _split(_modern(text), options)
    kind = headers.get("DATA TYPE", suffix).lower()
    if kind not in KINDS:
        raise InputError(f"PrefLib data of the type {quoted(kind)} is not read, only {', '.join(KINDS)}")
    size, voters = _stated(headers, "NUMBER ALTERNATIVES"), sum(count for _, count, _ in ballots)
    check_size(voters, size, options)
    if "NUMBER VOTERS" in headers and (stated := _stated(headers, "NUMBER VOTERS")) != voters:
        raise InputError(f"NUMBER VOTERS is {stated:,}, but the lines hold {voters:,}; is the file complete?")
    if kind == "cat":
        count = _stated(headers, "NUMBER CATEGORIES")
        at_most(count, CATEGORIES, "categories")
        first = int("CATEGORY NAME 0" not in headers)
        names = [headers.get(f"CATEGORY NAME {at}") or str(at) for at in range(first, first + count)]
    else:
        names, ranks = [], RankPoints(options, notice)
    marks = forbidding([*names, UNLISTED], options)
    start = 0 if "ALTERNATIVE NAME 0" in headers else 1  # preflibtools numbers from 0
    if kind == "cat":
        _require_best_first([name for name in names if name not in marks], options)
        points = category_points(names, marks, options, notice)
    rows: list[list[bytes]] = []
    forbidden = np.full((len(ballots), size), UNLISTED in marks, dtype=np.bool_)
    for line, _, ballot in ballots:
        groups = _groups(ballot, range(start, start + size), line)
        listed = sum(map(len, groups))
        if kind in ("soc", "toc") and listed < size:
            raise InputError(
                f"line {line}: ranks {listed} of {size} alternatives, but the type {kind} ranks all"
            )
        if kind != "cat":
            groups = [group for group in groups if group]
            points = ranks.of(len(groups), listed == size)
        elif len(groups) != len(points):
            raise InputError(
                f"line {line}: has {len(groups)} categories, but NUMBER CATEGORIES is {len(points)}"
            )
        row = [UNLISTED] * size
        for place, (group, value) in enumerate(zip(groups, points, strict=True)):
            for alternative in group:
                row[alternative - start] = value
            if marks:
                forbidden[len(rows), [at - start for at in group]] = kind == "cat" and names[place] in marks
        rows.append(row)
    frame = Frame(
        [f"voter{at + 1}" for at in range(voters)],
        _goods(headers, range(start, start + size), notice),
        lambda *_: "",
    )
    distinct = read_points(frame, rows, options)
    voters_rows = [at for at, (_, count, _) in enumerate(ballots) for _ in range(count)]
    values = replace(distinct, forbidden=forbidden if marks else None).only(voters_rows, range(size))
    return replace(values, frame=frame)


def _require_best_first(categories: list[str], options: ReadOptions) -> None:
    """PrefLib puts the best category first, but not every program that writes its format does."""
    if options.scores is not None or len(categories) < 2:
        return
    first, last = (re.match(_AGAINST, name, re.IGNORECASE) for name in (categories[0], categories[-1]))
    if first and not last:
        rising = ",".join(f"{name[:60]}={points}" for points, name in enumerate(categories[:20]))
        cause = f"the first category, {quoted(categories[0])}, should be the best, but sounds like the worst"
        raise question(cause, Answer("scores", rising, "makes the last the best"))


def _modern(text: str) -> str:
    """PrefLib's format before 2022 in today's, line for line.

    It has the number of alternatives, a line `number,name` for each, a line of counts, then `count,order`.
    """
    sized = re.match(r"\s*+([0-9]+)[ \t]*\n", text)
    if sized is None:
        return text
    size, lines = whole_number(sized[1]), text[sized.end() :].split("\n")
    if len(lines) <= size or not all(re.match(r" *[0-9]+ *,", line) for line in lines[: size + 1]):
        raise InputError("this starts like PrefLib's old format, but its list of alternatives is incomplete")
    named = ["# ALTERNATIVE NAME " + line.strip().replace(",", ":", 1) for line in lines[:size]]
    voters = f"# NUMBER VOTERS: {lines[size].partition(',')[0]}"
    orders = [line.replace(",", ":", 1) for line in lines[size + 1 :]]
    return "\n" * (sized[0].count("\n") - 1) + "\n".join(
        [f"# NUMBER ALTERNATIVES: {size}", *named, voters, *orders]
    )


def _split(text: str, options: ReadOptions) -> tuple[dict[str, str], list[tuple[int, int, str]]]:
    """The headers, and the line number, count and preferences of each ballot that somebody cast."""
    headers: dict[str, str] = {}
    ballots = []
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if line.startswith("#"):
            name, _, value = line[1:].partition(":")
            headers[name.strip().upper()] = value.strip()
        elif ballot := _BALLOT.fullmatch(line):
            if count := whole_number(ballot[1]):
                ballots.append((number, count, ballot[2]))
                check_size(len(ballots), 0, options)
        elif line:
            raise InputError(
                f"line {number}: expected 'count: preferences', like 2: 3,{{1,2}}, not {quoted(line)}"
            )
    return headers, ballots


def _stated(headers: dict[str, str], name: str) -> int:
    if not re.fullmatch("[0-9]+", headers.get(name, "")):
        raise InputError(f"a PrefLib file needs a line '# {name}: N' with a whole number N")
    return whole_number(headers[name])


def _groups(ballot: str, numbers: range, line: int) -> list[list[int]]:
    at_most(ballot.count(","), limits.GOODS + CATEGORIES, f"entries in line {line}")
    groups = [
        [whole_number(digits) for digits in re.findall("[0-9]+", group)]
        for group in re.findall(r"\{[^}]*\}|[0-9]+", ballot)
    ]
    seen: set[int] = set()
    for group in groups:
        for alternative in group:
            if alternative not in numbers:
                raise InputError(
                    f"line {line}: there is no alternative {alternative}; "
                    f"they run from {numbers.start} to {numbers.stop - 1}"
                )
            if alternative in seen:
                raise InputError(f"line {line}: alternative {alternative} is listed twice")
            seen.add(alternative)
    return groups


def _goods(headers: dict[str, str], numbers: range, notice: Notice) -> list[str]:
    names = [headers.get(f"ALTERNATIVE NAME {at}") or f"g{at}" for at in numbers]
    counts = Counter(names)
    if len(counts) < len(names):
        notice("some alternatives share a name, so their numbers are added to it")
    return [f"{name} ({at})" if counts[name] > 1 else name for at, name in enumerate(names, numbers.start)]
