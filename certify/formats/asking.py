"""Reading again with the likeliest answer to each question, until none is left.

So a refusal names all that is unsettled at once, and its advice has been tried.
"""

from collections.abc import Callable
from dataclasses import dataclass

from certify.formats.assemble import assemble
from certify.formats.cells.values import Values
from certify.formats.doubts import Doubt, Unsettled
from certify.formats.options import Notice, ReadOptions
from certify.formats.reading import Reading
from certify.model.errors import InputError
from certify.model.instance import Instance
from certify.model.text import printable

_ROUNDS = 8
"""An answer can bring up a further question, as a layout does one about its words."""
_MANY_VALUES = 1_000_000
"""With more, the advice is not tried again once a reading has come to its end."""


@dataclass(frozen=True)
class Outcome:
    """A reading and its result. If there are `questions`, it is what their first answers would give."""

    instance: Instance
    reading: Reading
    questions: Unsettled | None


def settled(
    read: Callable[[Reading], Values], options: ReadOptions, notice: Notice, prefix: str, honouring: bool
) -> Outcome:
    """With `honouring`, a line that counts only with a further option is a question too."""
    asked: list[Doubt] = []
    for _ in range(_ROUNDS):
        reading, instance = Reading(options, options), None
        try:
            values = read(reading)
            if not (options.rules or options.loads or options.conflicts):  # their columns have roles too
                reading.require_used()
            instance = assemble(values, reading)
            reading.require_used()
        except Unsettled as error:
            reading.questions += error.doubts
        except InputError as error:
            instance = None
            if not asked and not reading.questions:
                raise InputError(f"{prefix}{error}") from None
            reading.questions += [] if reading.questions else [Doubt(f"with that settled, {error}")]
        found = [*reading.questions, *(reading.unmet if honouring else ())]
        new = [doubt for doubt in dict.fromkeys(found) if doubt not in asked]
        asked += new
        if instance and (not found or instance.values.size > _MANY_VALUES):  # too slow to try again
            for line in () if asked else reading.told():
                notice(prefix + printable(line))
            return Outcome(instance, reading, Unsettled(asked, prefix, reading.doubts) if asked else None)
        if not new or not all(doubt.answers for doubt in new):
            break
        options = options.answered(doubt.answers[0] for doubt in new)
    raise Unsettled([doubt._replace(advisable=False) for doubt in asked], prefix)
