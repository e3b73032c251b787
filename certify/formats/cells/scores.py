"""Points for ranks, categories and words."""

import re
from collections.abc import Collection, Mapping, Sequence

from certify.formats.cells.numerals import Cell, NotAValue, parse
from certify.formats.doubts import Answer
from certify.formats.options import Notice, ReadOptions
from certify.formats.words import quoted, unknown
from certify.model.errors import InputError

USUAL = {
    word: points
    for points, words in enumerate(["no n nein non", "maybe ifneedbe vielleicht", "yes y ja oui"])
    for word in words.split()
}


def word_scores(options: ReadOptions) -> dict[str, bytes]:
    """The points of each word, in lower case; empty unless the scores name words."""
    given = options.scores
    if isinstance(given, Mapping):
        pairs = [(str(word), str(points)) for word, points in given.items()]
    elif isinstance(given, str) and "=" in given:
        pairs = [(entry.rpartition("=")[0], entry.rpartition("=")[2]) for entry in given.split(",")]
    else:
        return {}
    scores: dict[str, bytes] = {}
    for word, points in pairs:
        word = word.strip().casefold()
        if not word:
            raise InputError(f"--scores: {quoted(points)} has no word; write it like yes=2,maybe=1,no=0")
        if word in scores:
            raise InputError(f"--scores: {quoted(word)} is given twice")
        scores[word] = _points(points)
    return scores


def listed_scores(options: ReadOptions) -> list[bytes]:
    """The points of each place, best first; empty unless the scores are such a list."""
    given = options.scores
    if given is None or isinstance(given, Mapping) or word_scores(options):
        return []
    return [_points(str(entry)) for entry in (given.split(",") if isinstance(given, str) else given)]


def _points(text: str) -> bytes:
    try:
        return str(parse(text.encode(errors="replace")).point).encode()
    except NotAValue as cause:
        raise InputError(f"--scores: {quoted(text.strip())} {cause}") from None


class RankPoints:
    """The points of each place in a ranking. Tied goods share one place."""

    def __init__(self, options: ReadOptions, notice: Notice) -> None:
        if word_scores(options):
            raise InputError("--scores: this file holds ranks, so list their points, best first, like 5,3,1")
        self._given, self._chores = listed_scores(options), options.chores
        if self._chores:
            shown = b", ".join(self._given).decode() or "1, 2, 3, ..."
            notice(f"ranks become costs: {shown} from the first place, which is minded least (see --scores)")
        elif self._given:
            shown = b", ".join(self._given).decode()
            notice(f"ranks become points: {shown} from the top; all other goods 0")
        else:
            notice(
                "ranks become points: the last place gets 0 and each place above it 1 more; tied goods "
                "share a place, and unlisted goods are the last place (--scores overrides, like 5,3,1)"
            )

    def of(self, places: int, complete: bool) -> list[bytes]:
        """For an agent who lists that many places, with every good among them or not."""
        if self._given:
            return self._given[:places] + [b""] * (places - len(self._given))
        return [b"%d" % (place + 1 if self._chores else places - place - complete) for place in range(places)]


def category_points(
    categories: Sequence[str], forbidden: Collection[Cell], options: ReadOptions, notice: Notice
) -> list[bytes]:
    """The points of each category, best first. A forbidden one is no place, and needs none."""
    words, points = word_scores(options), listed_scores(options)
    if words:
        folded = [category.casefold() for category in categories]
        for word in words:
            if word not in folded:
                raise InputError(f"--scores: {unknown('category', word, categories)}")
        for category in categories:
            if category.casefold() not in words and category not in forbidden:
                raise InputError(f"--scores: the category {quoted(category)} has no points")
        points = [words.get(category, b"0") for category in folded]
    elif len(points) > len(categories) or (options.chores and 0 < len(points) < len(categories)):
        raise InputError(f"--scores: {len(points)} numbers for {len(categories)} categories")
    elif points:
        points += [b"0"] * (len(categories) - len(points))
    else:
        count = sum(name not in forbidden for name in categories)
        places = iter(range(1, count + 1)) if options.chores else reversed(range(count))
        points = [b"0" if name in forbidden else b"%d" % next(places) for name in categories]
    pairs = (f"{quoted(name)[1:-1]}={value.decode()}" for name, value in zip(categories, points, strict=True))
    hint = "" if options.scores else " (--scores overrides)"
    notice(f"categories become points: {', '.join(pairs)}{'; unlisted goods 0' * (not options.chores)}{hint}")
    return points


def scores_answer(words: Sequence[str], options: ReadOptions) -> Answer:
    """--scores for these further words. N stands for points that only the user can know."""
    points = {word: str(USUAL.get(re.sub(r"[\W_]", "", word.casefold()), "N")) for word in words}
    points = {word: number.decode() for word, number in word_scores(options).items()} | points
    own = ", with a number for each N" * ("N" in points.values())
    return Answer("scores", ",".join(map("=".join, points.items())), f"gives each word its points{own}")
