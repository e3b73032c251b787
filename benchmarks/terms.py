"""Chores, entitlements and quotas, each beside the same table without them.

python -m benchmarks.terms [chores] [ward] [entitlements] [conference] [faculty] [--seeds 3]
"""

import argparse
import statistics
import time
import warnings

import numpy as np

import certify
from benchmarks.tables import row, table


def chores(random):
    """Costs are independent; or each chore has a cost of its own, which people see within 20%."""
    for agents, goods in (10, 50), (100, 1000):
        yield (
            f"{agents} x {goods} chores, independent",
            random.integers(1, 1001, (agents, goods)),
            {},
            {"chores": True},
        )
        alike = random.integers(100, 1001, goods) * random.uniform(0.8, 1.2, (agents, goods))
        yield f"{agents} x {goods} chores, correlated", alike.astype(int), {}, {"chores": True}


def ward(random):
    """Three nurses for each of 56 shifts, never two in a row. Some work part time, and all have days off."""
    costs = random.integers(1, 4, (20, 56)) + 3 * (np.arange(56) % 2) + 3 * (np.arange(56) % 14 >= 10)
    away = {f"a{a + 1}": [f"g{g + 1}" for g in random.choice(56, 8, replace=False)] for a in range(20)}
    rules = {"item_conflicts": {f"g{g}": [f"g{g + 1}"] for g in range(1, 56)}}
    hours = {f"a{a + 1}": (5, 5, 4, 3)[a % 4] for a in range(20)}
    plain = {"copies": 3, "forbid": away, "rules": rules}
    yield "20 x 56 ward, with entitlements", costs, plain, {"chores": True, "entitlement": hours}


def entitlements(random):
    for agents, goods in (3, 40), (10, 50), (100, 1000):
        parts = {f"a{a + 1}": 1 + a % 3 for a in range(agents)}
        yield (
            f"{agents} x {goods}, entitlements of 1 to 3",
            random.integers(1, 1001, (agents, goods)),
            {},
            {"entitlement": parts},
        )


def conference(random):
    """A third of the reviewers are senior, and each paper needs one of them."""
    bids = random.choice([0, 1, 2, 3], (300, 500), p=[0.7, 0.1, 0.1, 0.1])
    quota = {"name": "a senior", "each": "good", "agents": [f"a{a + 1}" for a in range(100)], "least": 1}
    yield "300 x 500 conference", bids, {"copies": "3-3", "load": 6}, {"rules": {"quotas": [quota]}}


def faculty(random):
    """Ten departments of four courses. Students favour one of them, and may take 20, 25 or 30 credits."""
    favoured = random.integers(0, 10, (400, 1)) == np.arange(40) // 4
    values = (random.integers(1, 30, 40) + random.integers(0, 40, (400, 40)) + 40 * favoured).astype(int)
    courses = [f"g{g + 1}" for g in range(40)]
    credits = dict(zip(courses, random.choice([5, 5, 10], 40).tolist(), strict=True))
    quotas = [
        {"name": f"department {d}", "each": "agent", "goods": courses[4 * d : 4 * d + 4], "most": 2}
        for d in range(10)
    ]
    for kind, most in enumerate((20, 25, 30)):
        students = [f"a{a + 1}" for a in range(kind, 400, 3)]
        quotas.append(
            {"name": "credits", "each": "agent", "agents": students, "sizes": credits, "most": most}
        )
    yield "400 x 40 faculty", values, {"copies": 40, "load": 4}, {"rules": {"quotas": quotas}}


def measured(values, options):
    """The ratio, the gap to its limit in per cent, and the processor's seconds, with the check."""
    start = time.process_time()
    result = certify.allocate(values, **options)
    seconds = time.process_time() - start
    ends = sorted([result.ratio, result.ratio_at_most or result.ratio_at_least or result.ratio])
    return float(result.ratio), float(100 * (ends[1] / ends[0] - 1)), seconds


def main():
    families = {family.__name__: family for family in (chores, ward, entitlements, conference, faculty)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("families", nargs="*", default=list(families))
    parser.add_argument("--seeds", type=int, default=3)
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")
    certify.allocate([[1, 2, 3], [3, 2, 1]], copies=2, objective="total")  # loads the libraries
    table("problem", "ratio", "widest gap", "time", "without: gap", "without: time")
    for name in arguments.families:
        runs = [families[name](np.random.default_rng(seed)) for seed in range(arguments.seeds)]
        for cases in zip(*runs, strict=True):
            cells = []
            for with_terms in True, False:
                found = [
                    measured(values, plain | (terms if with_terms else {}))
                    for _, values, plain, terms in cases
                ]
                ratios, gaps, seconds = zip(*found, strict=True)
                cells += [f"{statistics.median(ratios):.4g}"] * with_terms
                cells += [f"{max(gaps):.2f}%", f"{statistics.median(seconds):.2f} s"]
            row(cases[0][0], *cells)


if __name__ == "__main__":
    main()
