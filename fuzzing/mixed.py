"""Random small instances that mix entitlements, chores, quotas and other rules, against exhaustive search.

python -m fuzzing.mixed [COUNT [FIRST SEED]] [--verified]

Each goes through `allocate`, `audit`, `shares` and `check`. Its certificates are then mutated, and none that
is false may be accepted. With --verified, the checker that is proved in Coq must agree on every one.
"""

import argparse
import json
import sys
import traceback
from collections import Counter

from certify import checker
from certify.certificate.verified import ask, difference, find_program
from tests.certificate.mutating import judged_mutations
from tests.oracle_cases import Case, compare

MUTATIONS = 3
"""Of each certificate."""


def examine(case, program, counts):
    for certificate in compare(case):
        certificate = {key: part for key, part in certificate.items() if key != "trace"}
        counts[certificate["claim"]["kind"]] += 1
        judged = [*judged_mutations(case.random, certificate, MUTATIONS)]
        counts.update("mutations " + ("true" if type(a) is checker.Checked else "refused") for _, a in judged)
        if program:
            for given, answer in [(certificate, checker.check_certificate(certificate)), *judged]:
                if found := difference(answer, ask(program, json.dumps(given).encode())):
                    raise AssertionError(f"{found}: {json.dumps(given)}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", type=int, nargs="?", default=2000)
    parser.add_argument("first", type=int, nargs="?", default=0)
    parser.add_argument("--verified", action="store_true")
    arguments, counts, failed = parser.parse_args(), Counter(), 0
    program = arguments.verified and find_program()
    for seed in range(arguments.first, arguments.first + arguments.count):
        case = Case(seed)
        try:
            examine(case, program, counts)
        except Exception:
            failed += 1
            print(f"seed {seed}: {case.values} {case.options}\n{traceback.format_exc(-2)}", flush=True)
    print(f"{arguments.count} instances, {failed} failed: {dict(sorted(counts.items()))}")
    return bool(failed or not counts)


if __name__ == "__main__":
    sys.exit(main())
