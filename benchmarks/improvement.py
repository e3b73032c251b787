"""What improvement gains and costs, in whole processes. Prints the table of docs/improvement.md.

python -m benchmarks.improvement [MORE_INSTANCE_FILES ...]
"""

import argparse
import json
import math
import subprocess
import sys
import tempfile
import time
from fractions import Fraction
from pathlib import Path

import numpy as np

from benchmarks.values import FAMILIES, write_csv

EXAMPLES = Path(__file__).parent.parent / "examples"
KNOWN = ["feige_sapir_tauber_3x9", "ezra_garbuz_4x11", "paper_example_5x17"]
RANDOM = [(family, 5, 20) for family in ("independent", "correlated")]
RANDOM += [(family, 10, 40) for family in ("independent", "correlated")]
RANDOM += [
    (family, 50, 500) for family in ("independent", "correlated", "identical", "heavy-tailed", "planted")
]


def allocate(path, *options):
    """The proved ratio, rounded down unless it is short; whether it is optimal; and the seconds taken."""
    start = time.perf_counter()
    command = [sys.executable, "-m", "certify", "allocate", str(path), "--json", *options]
    result = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    seconds = time.perf_counter() - start
    ratio = None if result["ratio"] is None else Fraction(result["ratio"])
    shown = (
        str(ratio) if ratio is None or ratio.denominator <= 40 else f"{math.floor(ratio * 10**4) / 10**4:.4f}"
    )
    return shown + ", optimal" * result["optimal"], f"{seconds:.1f} s"


def row(name, path):
    cells = [
        name,
        allocate(path, "--no-improve")[0],
        *allocate(path),
        allocate(path, "--time-limit", "10")[0],
    ]
    print("|", " | ".join(cells), "|", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", type=Path, nargs="*")
    files = [*(EXAMPLES / f"{name}.csv" for name in KNOWN), *parser.parse_args().files]
    print("| instance | `--no-improve` | default | its time | `--time-limit 10` |\n|" + " --- |" * 5)
    for path in files:
        row(f"`{path.stem}`", path)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "values.csv"
        for family, agents, goods in RANDOM:
            write_csv(path, FAMILIES[family](np.random.default_rng(1), agents, goods))
            row(f"{agents} x {goods}, {family}", path)


if __name__ == "__main__":
    main()
