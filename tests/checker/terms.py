"""Small certificates of version 3, worked out by hand: one for each thing that it adds."""


def certificate(values, claim, copies=(0, 1), rules=(), **parts):
    goods = list("pqrs"[: len(values[0])])
    nothing = {"Ada": [], "Bo": []}
    return {
        "format": "mms-certificate",
        "version": 3,
        "claim": claim,
        "instance": {"agents": ["Ada", "Bo"], "goods": goods, "values": values},
        "rules": {
            "copies": [list(copies) for _ in goods],
            "loads": [[0, len(goods)], [0, len(goods)]],
            "forbidden": nothing,
            "clashes": [],
            "promised": dict(nothing),
            **dict(rules),
        },
        **parts,
    }


def prices(prices, costs, **tolls):
    return {
        "kind": "prices",
        "steps": [{"prices": prices, "costs": costs, "weights": [0] * len(costs), **tolls}],
    }


def quota(each, agents, goods, sizes, least, most):
    ends = {"least": least, "most": most, "per": 1}
    return {"name": "a quota", "each": each, "agents": agents, "goods": goods, "sizes": sizes, **ends}


def share(size, bundles, proof):
    entries = [{"times": 1, "goods": goods} for goods in bundles]
    return {"lower": size, "upper": size, "bundles": entries, "proof": proof}


def weighted(size, bundles, proof):
    found = share(size, bundles, proof)
    return found | {"bundles": [entry | {"buyer": b} for b, entry in enumerate(found["bundles"], 1)]}


CHORES = certificate(
    [[3, 2, 2], [1, 4, 2]],
    {"kind": "guarantee", "ratio": "3/4"},
    copies=(1, 1),
    rules={"chores": True},
    allocation={"Ada": ["q"], "Bo": ["p", "r"]},
    shares={
        "Ada": share(4, [[1], [2, 3]], prices([-3, -2, -2], [-3])),
        "Bo": share(4, [[2], [1, 3]], prices([0, -1, 0], [0])),
    },
    limit={"ratio_at_least": "3/4", "proof": prices([-1, -1, -1], [-1, -1])},
    properties=["ef1"],
)

ENTITLED = certificate(
    [[3, 2, 2], [1, 4, 2]],
    {"kind": "guarantee", "ratio": "5/4"},
    rules={"entitlements": [2, 1]},
    allocation={"Ada": ["p", "r"], "Bo": ["q"]},
    shares={
        "Ada": weighted(4, [[1, 2], [3]], prices([3, 2, 2], [5, 3])),
        "Bo": weighted(2, [[1, 2], [3]], prices([1, 4, 2], [5, 3])),
    },
    limit={"ratio_at_most": "5/4", "proof": prices([1, 1, 1], [3, 1])},
    properties=["ef1"],
)

# Ada's bundles may hold 2 credits, so she can have no more than one of Bo's goods.
CREDITS = certificate(
    [[3, 3, 3, 2], [1, 1, 1, 0]],
    {"kind": "guarantee", "ratio": 1},
    rules={"quotas": [quota("agent", ["Ada"], ["p", "q", "r", "s"], [2, 2, 2, 2], 0, 2)]},
    allocation={"Ada": ["p"], "Bo": ["q", "r", "s"]},
    shares={
        "Ada": share(3, [[1], [2]], prices([0, 0, 0, 0], [1])),
        "Bo": share(1, [[1], [2]], prices([1, 1, 1, 0], [2])),
    },
    properties=["ef1"],
)

# Each good needs Ada, who has room for two of the three.
NO_SENIOR = certificate(
    [[1, 1, 1], [1, 1, 1]],
    {"kind": "infeasible", "ratio": None},
    copies=(0, 2),
    rules={"loads": [[0, 2], [0, 3]], "quotas": [quota("good", ["Ada"], ["p", "q", "r"], [1, 1, 1], 1, 1)]},
    proof=prices([0, 0, 0], [-2, 0], tolls=[-1, -1, -1]),
)

# A house, its mortgage, and cash. Bo has had an advance, and Ada can pay 10 beyond the cash that she gets.
SETTLED = certificate(
    [[100, -40, 20], [80, -40, 20]],
    {"kind": "guarantee", "ratio": "9/8"},
    copies=(1, 1),
    rules={"money": {"budgets": [10, None], "received": [0, 10], "cash": ["r"]}},
    allocation={"Ada": ["p", "q", "r"], "Bo": []},
    payments={"Ada": "-235/8", "Bo": "235/8"},
    properties=["envy_free"],
)
