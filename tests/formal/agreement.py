"""Compares the two checkers. `python -m tests.formal.agreement COUNT` does so on generated certificates."""

import json
import random
import sys
from collections import Counter

from certify import checker
from certify.certificate.verified import ask, difference, find_program, verdict_alone
from tests.formal.generating import certificates

TERMS = ("entitlements", "quotas", "chores", "money")
WORDS = {checker.Rejected: "rejected", checker.Unreadable: "unreadable", checker.Undecided: "undecided"}


def require_agreement(certificate, answer):
    """The same outcome, and for a valid certificate the same values, rules, bundles and claims."""
    ours = verdict_alone(certificate)
    assert difference(ours, answer) is None, (difference(ours, answer), json.dumps(certificate)[:3000])
    assert WORDS.get(type(ours), "valid") == answer["answer"], (ours, answer, json.dumps(certificate)[:3000])
    return ours


def compare(program, certificate):
    return require_agreement(certificate, ask(program, json.dumps(certificate).encode()))


def compare_generated(program, count, seed=0):
    """How often each kind of claim was accepted, also with each term, and each rule rejected one."""
    seen = Counter()
    for certificate in certificates(random.Random(seed), count):
        ours = compare(program, certificate)
        if isinstance(ours, checker.Checked):
            terms = [term for term in TERMS if getattr(ours.terms, term)]
            seen.update([f"valid {ours.kind}", *(f"valid {ours.kind} with {term}" for term in terms)])
        else:
            seen[getattr(ours, "rule", "other")] += 1
    return seen


if __name__ == "__main__":
    outcomes = compare_generated(find_program(), *map(int, sys.argv[1:]))
    print(f"The checkers agree on {int(sys.argv[1]):,} certificates:")
    print(", ".join(f"{outcome} {count}" for outcome, count in outcomes.most_common()))
