import json
import signal
from dataclasses import dataclass

import pytest
from hypothesis import HealthCheck, settings

from certify.cli import run

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
signal.signal(signal.SIGINT, signal.default_int_handler)  # a shell's background jobs start by ignoring Ctrl-C


SLOW_SETUP = {"graph": "paper", "tab": "browser"}
"""Tests that use one of these fixtures go to one worker, so that it is set up once."""


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        for fixture in SLOW_SETUP.keys() & set(item.fixturenames):
            item.add_marker(pytest.mark.xdist_group(SLOW_SETUP[fixture]))


@dataclass
class Outcome:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys):
    """Run `certify ARGUMENTS` in this process."""

    def call(*arguments):
        code = run([str(argument) for argument in arguments])
        return Outcome(code, *capsys.readouterr())

    return call
