"""What the allocator is asked for, and who hears from it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Literal, NamedTuple, get_args

from certify.algorithms import catalogue
from certify.model.errors import InputError
from certify.model.exact import THIRTEEN_ELEVENTHS, NumberLike, positive_option, time_limit_option
from certify.model.instance import Bundles, Instance

Notice = Callable[[str], None]
Objective = Literal["ratio", "nash", "total"]
_OBJECTIVES: dict[str | None, Objective | None] = {None: None, **{name: name for name in get_args(Objective)}}


class Request(NamedTuple):
    """The options of `allocate`, validated. With an `epsilon`, `alpha` has it taken off already."""

    algorithm: catalogue.Algorithm
    alpha: Fraction
    time_limit: float | None
    improve: bool = True
    epsilon: Fraction | None = None
    objective: Objective | None = None
    previous: Bundles | None = None
    default_alpha: bool = False
    sign: int = 1
    """-1 for chores, where alpha is an upper limit."""

    def for_instance(self, instance: Instance) -> "Request":
        """Chores have a default alpha of their own, and no Nash welfare."""
        if not instance.chores:
            return self
        if self.objective == "nash":
            raise InputError("Nash welfare is for goods; for chores the objective must be ratio or total")
        if self.epsilon is not None:
            raise InputError("epsilon rests on a theorem about goods, so it cannot go with chores")
        return self._replace(alpha=THIRTEEN_ELEVENTHS if self.default_alpha else self.alpha, sign=-1)

    @property
    def wanted(self) -> Fraction:
        """Alpha as the engine counts ratios: the higher the better."""
        return self.alpha * self.sign

    @property
    def floor(self) -> Fraction:
        """The ratio above which another objective may take over."""
        return max(self.wanted, Fraction(self.sign))

    @property
    def enough(self) -> Fraction | None:
        """The ratio above which no more is wanted, if there is one."""
        if self.previous is not None:
            return self.wanted
        return self.floor if self.objective in ("nash", "total") else None


def make_request(
    alpha: NumberLike | None,
    algorithm: str,
    time_limit: float | None,
    improve: bool = True,
    epsilon: NumberLike | None = None,
    objective: str | None = None,
) -> Request:
    if not isinstance(objective, str | None) or objective not in _OBJECTIVES:
        raise InputError(f"the objective must be ratio, nash or total, not {objective!r:.40}")
    if objective is not None and not improve:
        raise InputError("an objective is what improvement aims at, so it cannot go with --no-improve")
    chosen, seconds = catalogue.named(algorithm), time_limit_option(time_limit)
    wanted = chosen.ALPHA if alpha is None else positive_option("alpha", alpha)
    if epsilon is None:
        return Request(
            chosen, wanted, seconds, improve, None, _OBJECTIVES[objective], default_alpha=alpha is None
        )
    slack = positive_option("epsilon", epsilon)
    if slack >= wanted:
        raise InputError(f"epsilon must be below alpha, which is {wanted}, not {slack}")
    if wanted > chosen.ALPHA:
        raise InputError(
            f"epsilon rests on the theorem, so alpha must be at most {chosen.ALPHA}, not {wanted}"
        )
    return Request(chosen, wanted - slack, seconds, improve, slack, _OBJECTIVES[objective])


class Audience(NamedTuple):
    """Who hears of notices and of progress. If `interruptible`, Ctrl-C delivers the best result so far."""

    notice: Notice
    progress: Notice
    interruptible: bool

    @contextmanager
    def may_interrupt(self) -> Iterator[None]:
        try:
            yield
        except KeyboardInterrupt:
            if not self.interruptible:
                raise
            self.notice("interrupted: certifying the best allocation so far")
