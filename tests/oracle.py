"""Exhaustive search, written without any of the product's code."""

from fractions import Fraction
from itertools import product


def maximin_share(values, bundles):
    """The best worst bundle over all partitions."""
    states = {(0,) * bundles}
    for value in values:
        states = {
            tuple(sorted((*sums[:j], sums[j] + value, *sums[j + 1 :])))
            for sums in states
            for j in range(bundles)
        }
    return max(sums[0] for sums in states)


def shares(rows):
    return [maximin_share(row, len(rows)) for row in rows]


def ratio(values, true_shares):
    """The worst value-to-share ratio, or None if every share is zero."""
    return min((Fraction(v) / s for v, s in zip(values, true_shares, strict=True) if s), default=None)


def best_ratio(rows):
    """The highest ratio of any allocation, or None if every share is zero."""
    true_shares = shares(rows)
    if not any(true_shares):
        return None
    best = 0
    for owners in product(range(len(rows)), repeat=len(rows[0])):
        values = [0] * len(rows)
        for good, owner in enumerate(owners):
            values[owner] += rows[owner][good]
        best = max(best, ratio(values, true_shares))
    return best


def require_true_verdict(certificate):
    """Everything that a certificate's verdict says is so."""
    instance, claim = certificate["instance"], certificate["claim"]
    rows = [[Fraction(value) for value in row] for row in instance["values"]]
    given = [good for goods in certificate["allocation"].values() for good in goods]
    assert len(given) == len(set(given))
    for agent, row, share in zip(instance["agents"], rows, shares(rows), strict=True):
        bounds = certificate["shares"][agent]
        value = sum(row[instance["goods"].index(good)] for good in certificate["allocation"][agent])
        assert Fraction(bounds["lower"]) <= share <= Fraction(bounds["upper"])
        if claim["kind"] == "violation":
            assert agent != claim["agent"] or value < Fraction(claim["ratio"]) * share
        else:
            assert share == 0 if claim["ratio"] is None else value >= Fraction(claim["ratio"]) * share
    assert claim["kind"] == "guarantee" or claim["agent"] in instance["agents"]
