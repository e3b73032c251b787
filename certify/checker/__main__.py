"""`python -m checker CERT`: exit 0 confirmed, 1 rejected, 2 unreadable or bad usage, 3 undecided, 4 fault."""

import re
import sys
from collections.abc import Iterator
from fractions import Fraction

from . import Budget, Checked, CheckError, check_certificate, load


def main(arguments: list[str]) -> int:
    code, text = _answer(arguments)
    try:
        with open(2 if code else 1, "wb", closefd=False) as stream:  # sys.stdout may be None, and hide a loss
            stream.write(f"{text}\n".encode(errors="backslashreplace"))
    except OSError:
        return code or 2
    return code


def _answer(arguments: list[str]) -> tuple[int, str]:
    options = dict(zip(arguments[1::2], arguments[2::2], strict=False))
    if len(arguments) != 1 + 2 * len(options) or options.keys() - {"--alpha", "--work"}:
        return 2, "usage: python -m checker CERT [--alpha 10/13] [--work STEPS]"
    for flag, number in options.items():
        if not re.fullmatch(r"[0-9]{1,99}(/[1-9][0-9]{0,99}|\.[0-9]{1,99})?", number):
            return 2, f"{flag} takes a number such as 10/13, 0.77 or 2000000000"
    numbers = {flag: Fraction(number) for flag, number in options.items()}
    try:
        checked = check_certificate(
            load(arguments[0]),
            numbers.get("--alpha"),
            lambda usual: Budget(int(numbers.get("--work", usual))),
        )
        return 0, "\n".join(_claims(checked))
    except CheckError as error:
        return error.exit_code, f"{type(error).__name__.lower()}: {error}"
    except (MemoryError, KeyboardInterrupt) as error:
        return 3, f"undecided: stopped by {type(error).__name__}"
    except Exception as error:
        return 4, f"internal error, nothing is confirmed: {error!a}"


def _claims(checked: Checked) -> Iterator[str]:
    rules = checked.terms
    share = "maximin share" if checked.rules is None else "maximin share under the rules"
    share = "part of the whole" if rules.money else share
    enough, too_little = ("bears at most", "bears more") if rules.chores else ("has at least", "has less")
    if checked.kind == "infeasible":
        yield "valid: no allocation obeys the rules"
    elif checked.kind == "broken":
        yield "valid: the allocation breaks a rule"
    elif checked.kind == "violation":
        yield f"valid: violation: {checked.wronged!a} {too_little} than {checked.ratio} of their {share}"
    elif checked.ratio is None:
        yield f"valid: every {share} is zero, so the guarantee says nothing"
    else:
        yield f"valid: every agent {enough} {checked.ratio} of their {share}"
    if checked.ratio_at_most is not None:
        yield f"valid: no allocation gives every agent more than {checked.ratio_at_most} of it"
    if checked.ratio_at_least is not None:
        yield f"valid: no allocation leaves every agent less than {checked.ratio_at_least} of it to bear"
    if checked.ef1:
        yield f"valid: the allocation is envy-free up to one {'chore' if rules.chores else 'good'}"
    if checked.envy_free:
        yield "valid: with the payments, nobody envies"


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
