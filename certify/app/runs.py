"""A run is the very command that the app shows, in a process and a folder of its own."""

import asyncio
import csv
import json
import os
import shlex
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

from certify.app.uploads import Task
from certify.certificate.options import typed
from certify.formats.names import spellings

_FLAGS = {"rules": "rules", "page": "html", "table": "csv", "certificate": "output"}


class Run:
    def __init__(self, task: Task, folder: Path) -> None:
        self.folder, self.names = folder, _file_names(task)
        self.command = _command(task, self.names)
        folder.mkdir()
        self.path("sheet").write_bytes(task.sheet.data)
        if task.allocation:
            self.path("allocation").write_bytes(task.allocation.data)
        if task.rules:
            self.path("rules").write_text(json.dumps(task.rules, indent=1))
        # -P keeps the folder off Python's path, where an upload called numpy.py would be imported.
        python = [sys.executable, "-P", "-m", "certify.app.tethered"]
        environment = {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path)), "PYTHONUTF8": "1"}
        with open(folder / ".out", "wb") as out, open(folder / ".err", "wb") as err:
            self.process = subprocess.Popen(
                [*python, *shlex.split(self.command)[1:], "--json"],
                cwd=folder,
                env=os.environ | environment,
                stdin=subprocess.PIPE,
                stdout=out,
                stderr=err,
                start_new_session=True,  # Ctrl-C in the terminal is for the server
            )
        self.started, self.stopped = time.monotonic(), False

    def path(self, kind: str) -> Path:
        return self.folder / self.names[kind]

    def stop(self) -> None:
        self.stopped |= self.process.poll() is None
        self.process.kill()
        self.process.communicate()

    async def status(self) -> dict[str, Any]:
        said = (self.folder / ".err").read_text("utf-8", "replace").splitlines()
        if self.process.poll() is None:
            return {"state": "running", "seconds": int(time.monotonic() - self.started), "said": said}
        self.stop()  # closes its input
        if self.stopped:
            return {"state": "stopped"}
        return {"command": self.command, "said": said} | await asyncio.to_thread(self._outcome)

    def _outcome(self) -> dict[str, Any]:
        try:
            result = json.loads((self.folder / ".out").read_bytes())
        except ValueError:
            result = {"error": f"the run ended without a result (exit code {self.process.returncode})"}
        if "error" in result:
            return {"state": "failed", "error": result["error"]}
        files = {kind: name for kind, name in self.names.items() if self.path(kind).exists()}
        cautions = [caution["kind"] for caution in result["cautions"]]
        found: dict[str, Any] = {"state": "done", "files": files, "cautions": cautions}
        if "table" in files:
            with self.path("table").open(encoding="utf-8-sig", newline="") as table:
                found |= {"table": list(csv.reader(table)), "unallocated": spellings(result["unallocated"])}
        return found


def _file_names(task: Task) -> dict[str, str]:
    """All differ, and are those of the downloads."""
    stem = Path(task.sheet.name).stem
    names = {"sheet": task.sheet.name} | ({"rules": f"{stem}-rules.json"} if task.rules else {})
    if not task.allocation:
        made = {"page": "result.html", "table": "allocation.csv", "certificate": "certificate.json"}
        return names | {kind: f"{stem}-{ending}" for kind, ending in made.items()}
    names |= {"page": f"{stem}-audit.html", "certificate": f"{stem}-audit.json"}
    taken = task.allocation.name.casefold() in map(str.casefold, names.values())
    return names | {"allocation": "audited-" * taken + task.allocation.name}


def _command(task: Task, names: dict[str, str]) -> str:
    options = {**task.options, **{flag: names.get(kind) for kind, flag in _FLAGS.items()}}
    start = ["allocate", names["sheet"]]
    if task.allocation:
        start, options["objective"] = ["audit", names["sheet"], names["allocation"]], None
    return " ".join(["certify", shlex.join(start), *typed(options)])
