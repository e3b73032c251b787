"""The generators under Hypothesis, which chooses their dice and shrinks a failure by simplifying them."""

import contextlib
import os
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from random import Random

import hypothesis
from hypothesis import strategies
from hypothesis.configuration import set_hypothesis_home_dir
from hypothesis.errors import Flaky, NoSuchExample

from certify.fuzz.case import Case, Limits
from certify.fuzz.dice import Dice
from certify.fuzz.generators import generate

_OFFSET = 7**30
"""Hypothesis likes to draw the constants that it finds in the source of the modules loaded so far, and those
differ from one process to the next. No constant lies up here, so a seed means the same everywhere."""


class Enough(BaseException):
    """Raised by the test to end the search. Hypothesis would take an ordinary exception for a failure."""


def explore(fails: Callable[[Case], bool], alpha: Fraction, limits: Limits, seed: int, examples: int) -> None:
    """Call `fails` on up to so many cases, and after a failure on ever simpler ones."""
    set_hypothesis_home_dir(os.devnull)  # its caches would litter the user's folder
    settings = hypothesis.settings(
        max_examples=examples,
        phases=(hypothesis.Phase.generate, hypothesis.Phase.shrink),
        database=None,
        deadline=None,
        derandomize=False,
        verbosity=hypothesis.Verbosity.quiet,
    )
    with contextlib.suppress(NoSuchExample, Enough, Flaky):  # `fails` keeps what it has seen
        hypothesis.find(_cases(alpha, limits), fails, settings=settings, random=Random(seed))


@strategies.composite
def _cases(draw: strategies.DrawFn, alpha: Fraction, limits: Limits) -> Case:
    return generate(Dice(lambda count: draw(_choices(count)) - _OFFSET), alpha, limits)[1]


@lru_cache(maxsize=4096)
def _choices(count: int) -> strategies.SearchStrategy[int]:
    return strategies.integers(_OFFSET, _OFFSET + count - 1)
