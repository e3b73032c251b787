"""`python -m checker CERT`: exit 0 confirmed, 1 rejected, 2 unreadable or bad usage, 3 undecided, 4 fault."""

import re
import sys
from fractions import Fraction

from . import CheckError, check_certificate, load


def main(arguments: list[str]) -> int:
    if len(arguments) not in (1, 3) or arguments[1:2] not in ([], ["--alpha"]):
        print("usage: python -m checker CERT [--alpha 10/13]", file=sys.stderr)
        return 2
    if arguments[2:] and not re.fullmatch(r"[0-9]{1,99}(/[1-9][0-9]{0,99}|\.[0-9]{1,99})?", arguments[2]):
        print("--alpha takes a number such as 10/13 or 0.77", file=sys.stderr)
        return 2
    try:
        checked = check_certificate(load(arguments[0]), Fraction(arguments[2]) if arguments[2:] else None)
    except CheckError as error:
        print(f"{type(error).__name__.lower()}: {error}", file=sys.stderr)
        return error.exit_code
    except (MemoryError, KeyboardInterrupt) as error:
        print(f"undecided: stopped by {type(error).__name__}", file=sys.stderr)
        return 3
    except Exception as error:
        print(f"internal error, nothing is confirmed: {error!a}", file=sys.stderr)
        return 4
    if checked.kind == "violation":
        print(f"valid: {checked.wronged!a} has less than {checked.ratio} of her maximin share")
    elif checked.ratio is None:
        print("valid: every maximin share is zero")
    else:
        print(f"valid: every agent has at least {checked.ratio} of her maximin share")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
