"""The addresses of the app. The server keeps uploads and runs until it ends; the browser keeps the rest."""

import asyncio
import json
import secrets
import signal
import socket
import tempfile
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from importlib.resources import files
from pathlib import Path
from typing import Any
from urllib.parse import quote

from tornado.httpserver import HTTPServer
from tornado.netutil import bind_sockets
from tornado.web import Application

from certify.app.guard import FILE_POLICY, LOOPBACK, Guarded, Refusal
from certify.app.preview import preview
from certify.app.runs import Run
from certify.app.uploads import MOST_BYTES, Lost, Task, Upload, file_name, read_task
from certify.formats.roles import ROLES
from certify.model.errors import InputError

_TYPES = {"html": "text/html", "css": "text/css", "js": "text/javascript", "svg": "image/svg+xml"}


@dataclass
class Store:
    """Keys cannot be guessed, so another user of this machine cannot fetch what they name."""

    folder: Path
    examples: Mapping[str, Any]
    uploads: dict[str, Upload] = field(default_factory=dict)
    runs: dict[str, Run] = field(default_factory=dict)


class _Handler(Guarded):
    def initialize(self) -> None:
        self.store: Store = self.settings["store"]

    def task(self) -> Task:
        body = self.body
        try:
            given = json.loads(body)
        except (ValueError, RecursionError):
            raise InputError("the request is not JSON") from None
        return read_task(given, self.store.uploads)

    def run(self, key: str) -> Run:
        if key not in self.store.runs:
            raise Lost("certify no longer has this result, as it was started anew")
        return self.store.runs[key]


class _Static(_Handler):
    def get(self, name: str = "index", kind: str = "html") -> None:
        file = files("certify.app") / "static" / f"{name}.{kind}"
        if not file.is_file():
            raise Refusal(404, "there is no such page")
        self.set_header("Content-Type", f"{_TYPES[kind]}; charset=utf-8")
        self.write(file.read_bytes())


class _Missing(_Handler):
    def prepare(self) -> None:
        super().prepare()
        raise Refusal(404, "there is no such page")


class _Setup(_Handler):
    def get(self) -> None:
        roles = {name: role.meaning for name, role in ROLES.items()}
        self.write({"examples": self.store.examples, "roles": roles, "limit": MOST_BYTES})


class _Uploads(_Handler):
    def post(self) -> None:
        key, name = secrets.token_hex(16), file_name(self.get_query_argument("name", ""))
        self.store.uploads[key] = Upload(name, self.body)
        self.write({"key": key, "name": name})


class _Reading(_Handler):
    async def post(self, top: str, left: str) -> None:
        self.write(await asyncio.to_thread(preview, self.task(), int(top), int(left)))


class _Runs(_Handler):
    def post(self) -> None:
        key = secrets.token_hex(16)
        self.store.runs[key] = Run(self.task(), self.store.folder / key)
        self.write({"key": key})


class _Run(_Handler):
    async def get(self, key: str) -> None:
        self.write(await self.run(key).status())

    async def delete(self, key: str) -> None:
        self.run(key).stop()
        await self.get(key)


class _File(_Handler):
    def get(self, key: str, kind: str, shown: str | None) -> None:
        """Only the result page is ever shown. All else is a download, whatever it holds."""
        run = self.run(key)
        if kind not in run.names or not run.path(kind).exists():
            raise Refusal(404, "this run has no such file")
        self.set_header("Content-Security-Policy", FILE_POLICY)
        if not (shown and kind == "page"):
            self.set_header("Content-Type", "application/octet-stream")
            self.set_header("Content-Disposition", f"attachment; filename*=UTF-8''{quote(run.names[kind])}")
        self.write(run.path(kind).read_bytes())


_ROUTES: list[Any] = [
    (r"/", _Static),
    (rf"/([a-z]{{1,20}})\.({'|'.join(_TYPES)})", _Static),
    (r"/setup", _Setup),
    (r"/uploads", _Uploads),
    (r"/reading/([0-9]{1,9})/([0-9]{1,9})", _Reading),
    (r"/runs", _Runs),
    (r"/runs/(\w+)", _Run),
    (r"/runs/(\w+)/(\w+)(/shown)?", _File),
    (r".*", _Missing),
]


def serve(port: int, examples: Mapping[str, Any], announce: Callable[[str], None]) -> None:
    """Serve until Ctrl-C or a signal to end. Port 0 is any that is free. `announce` gets the address."""
    try:
        sockets = bind_sockets(port, LOOPBACK, socket.AF_INET)
    except OSError as error:
        raise InputError(f"cannot listen on port {port}: {error.strerror}; choose another --port") from None
    with tempfile.TemporaryDirectory(prefix="certify-") as folder:
        store = Store(Path(folder), examples)
        try:
            asyncio.run(_listen(sockets, store, announce))
        finally:
            for run in store.runs.values():
                run.stop()


async def _listen(sockets: list[socket.socket], store: Store, announce: Callable[[str], None]) -> None:
    port, ended = sockets[0].getsockname()[1], asyncio.Event()
    application = Application(_ROUTES, store=store, port=port, log_function=lambda handler: None)
    server = HTTPServer(application, max_body_size=2**62)  # `Guarded` has the limit, and says so
    server.add_sockets(sockets)
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        asyncio.get_running_loop().add_signal_handler(number, ended.set)
    announce(f"http://{LOOPBACK}:{port}/")
    await ended.wait()
    server.stop()
    await server.close_all_connections()
