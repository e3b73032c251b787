"""Random changes to a certificate."""

import copy
from fractions import Fraction

from certify import checker
from tests.checker.forging import DELETE, places, put
from tests.oracle_rules import require_true


def nudged(random, value):
    """A number near the old one, which is what a forger would try."""
    number = Fraction(value) + random.choice([-2, -1, 1, 2, Fraction(1, 7), Fraction(-1, 7)])
    return int(number) if number.denominator == 1 else str(number)


def mutate(random, certificate, junk):
    everywhere = list(places(certificate))
    path, value = random.choice(everywhere)
    alike = [other for where, other in everywhere if where[0] == path[0] and type(other) is type(value)]
    options = [DELETE, junk, random.choice(alike), random.choice(alike)]
    if type(value) is int or (type(value) is str and "/" in value):
        options += [nudged(random, value)] * 12
    new = random.choice(options)
    put(certificate, path, new if new is DELETE else copy.deepcopy(new))


def judged_mutations(random, original, count):
    """Changed copies, each with the checker's answer. The oracle confirms all that the checker accepts."""
    for _ in range(count):
        forged = copy.deepcopy(original)
        if "payments" in forged and random.random() < 0.4:  # one changed payment alone never adds up
            moved = Fraction(nudged(random, 0)) * random.choice([1, 5])
            for name, sign in zip(random.sample(list(forged["payments"]), 2), (1, -1), strict=True):
                amount = Fraction(forged["payments"][name]) + sign * moved
                forged["payments"][name] = "{}/{}".format(*amount.as_integer_ratio())
        for _ in range(random.randint(forged == original, 2)):
            mutate(random, forged, random.choice([None, [], {}, 0, "Bo"]))
        if forged == original:
            continue
        try:
            answer = checker.check_certificate(forged)
        except checker.CheckError as error:
            yield forged, error
        else:
            require_true(forged)
            yield forged, answer
