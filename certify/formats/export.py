"""An allocation as CSV."""

import csv
import io

from certify.instance import Bundles, Instance


def allocation_csv(instance: Instance, bundles: Bundles) -> bytes:
    """A row per agent and good."""
    out = io.StringIO()
    writer = csv.writer(out)
    writer.writerow(["agent", "good"])
    for agent, bundle in zip(instance.agents, bundles, strict=True):
        writer.writerows([agent, good] for good in [instance.goods[g] for g in bundle] or [""])
    return out.getvalue().encode()
