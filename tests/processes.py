"""Running whole processes, with caps on what they may use."""

import os
import resource
import subprocess
import sys

from tests.samples import ROOT

ENVIRONMENT = {**os.environ, "PYTHONPATH": str(ROOT), "OPENBLAS_NUM_THREADS": "1"}


def python(*arguments, caps=None, **options):
    """Run Python. `caps` maps names such as "AS" (memory) and "CPU" to limits."""

    def apply_caps():
        for name, cap in (caps or {}).items():
            resource.setrlimit(getattr(resource, f"RLIMIT_{name}"), (cap, cap))

    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "env": ENVIRONMENT, **options}
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, text=True, preexec_fn=apply_caps, timeout=240, check=False, **options)
