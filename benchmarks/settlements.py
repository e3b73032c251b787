"""Settlements of 40 goods under budgets: how often the ratio is proved the best, and in what time.

python -m benchmarks.settlements [--runs 10]
"""

import argparse
import statistics
import time
from random import Random

import certify
from benchmarks.tables import row, table

CASES = {
    "house and mortgage; budgets of 0 to 160,000": (True, (0, 20_000, 100_000, 160_000)),
    "household goods only; budgets of 0 to 500": (False, (0, 200, 500)),
    "household goods only; nobody can pay": (False, (0,)),
}


def estate(random, heirs, house):
    """Each heir's value lies within 10% of the house's price, and within 40% of a household good's."""
    prices = [random.lognormvariate(6.5, 1.1) for _ in range(38 if house else 40)]
    return [
        [int(400_000 * random.uniform(0.9, 1.1)), -150_000] * house
        + [int(price * random.uniform(0.6, 1.4)) for price in prices]
        for _ in range(heirs)
    ]


def measure(runs, heirs, house, budgets):
    seconds, finished = [], 0
    for random in map(Random, range(runs)):
        rows, start = estate(random, heirs, house), time.process_time()
        budget = {f"a{heir + 1}": random.choice(budgets) for heir in range(heirs)}
        result = certify.allocate(rows, payments=True, budget=budget)
        seconds.append(time.process_time() - start)
        finished += "not proved to be the best" not in " ".join(result._reported())
    return f"{finished} of {runs}, {statistics.median(seconds):.2f} s ({max(seconds):.2f} s)"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=10)
    runs, sizes = parser.parse_args().runs, range(3, 7)
    certify.allocate([[1, 2], [2, 1]], payments=True, load=1)  # loads the modules before any timing
    table("finished, median time (longest)", *(f"{heirs} heirs" for heirs in sizes))
    for name, case in CASES.items():
        row(name, *(measure(runs, heirs, *case) for heirs in sizes))


if __name__ == "__main__":
    main()
