"""A real `certify serve`, and plain requests to it."""

import http.client
import json
import os
import random
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote, urlsplit

ROOT = Path(__file__).parents[2]
PATIENCE = 120
"""Seconds to wait for what must happen."""

_DRAW = random.Random(1)
ENDLESS = "\n".join(
    ["agent," + ",".join(f"g{good}" for good in range(70))]
    + [f"a{agent}," + ",".join(str(_DRAW.randrange(10**8, 10**9)) for _ in range(70)) for agent in range(20)]
)
"""A sheet on which the search uses any time limit up."""


def until(condition):
    end = time.monotonic() + PATIENCE
    while not (found := condition()):
        assert time.monotonic() < end, "it did not happen"
        time.sleep(0.05)
    return found


class Reply(NamedTuple):
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    @property
    def json(self):
        return json.loads(self.body)


class Server:
    """It keeps its temporary files in `folder`, and is started in `cwd`."""

    def __init__(self, folder, port=0, cwd=ROOT):
        self.folder = folder
        self.process = subprocess.Popen(
            [sys.executable, "-m", "certify", "serve", "--no-browser", "--port", str(port)],
            cwd=cwd,
            env=os.environ | {"TMPDIR": str(folder)},
            stdout=subprocess.PIPE,
            text=True,
        )
        self.address = self.process.stdout.readline().strip()
        self.port = urlsplit(self.address).port

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.terminate()
        self.process.communicate()

    def ask(self, method, path, body=None, **headers):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)
        connection.request(method, path, json.dumps(body) if isinstance(body, dict) else body, headers)
        response = connection.getresponse()
        reply = Reply(response.status, response.headers, response.read())
        connection.close()
        return reply

    def upload(self, content, name="values.csv"):
        data = content.encode() if isinstance(content, str) else content
        return self.ask("POST", f"/uploads?name={quote(name, safe='')}", data).json["key"]

    def read(self, content, name="values.csv", at="0/0", **task):
        return self.ask("POST", f"/reading/{at}", {"sheet": self.upload(content, name), **task}).json

    def start(self, content, name="values.csv", **task):
        """Returns the path of the run."""
        return "/runs/" + self.ask("POST", "/runs", {"sheet": self.upload(content, name), **task}).json["key"]

    def outcome(self, run):
        until(lambda: self.ask("GET", run).json["state"] != "running")
        return self.ask("GET", run).json
