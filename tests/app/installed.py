"""For .ci/package: the installed app serves every file of the folder STATIC, and divides SHEET."""

import sys
from pathlib import Path

from serving import Server

static, sheet = map(Path, sys.argv[1:])
with Server(Path.cwd(), cwd=Path.cwd()) as server:
    for file in static.iterdir():
        assert server.ask("GET", f"/{file.name}").body == file.read_bytes(), file
    run = server.start(sheet.read_bytes())
    assert server.outcome(run)["state"] == "done"
    assert b"Proved" in server.ask("GET", f"{run}/page").body
print("The app runs.")
