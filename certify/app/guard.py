"""What every request passes through: who may ask, how much they may send, and what a reply may do."""

from typing import Any

from tornado.web import HTTPError, RequestHandler, stream_request_body

from certify.app.uploads import MOST_BYTES, Lost
from certify.model.errors import InputError
from certify.model.text import printable

LOOPBACK = "127.0.0.1"
_NOTHING = "default-src 'none'; base-uri 'none'; form-action 'none'"
_APP_POLICY = (
    f"{_NOTHING}; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; frame-src 'self'; "
    "frame-ancestors 'none'; require-trusted-types-for 'script'"
)
FILE_POLICY = f"{_NOTHING}; style-src 'unsafe-inline'; frame-ancestors 'self'; sandbox allow-same-origin"
"""For the files of a run. The result page narrows it to its own style."""


class Refusal(HTTPError):
    """An error whose text is for the user."""

    def __init__(self, status: int, text: str) -> None:
        super().__init__(status)
        self.text = text


@stream_request_body
class Guarded(RequestHandler):
    def set_default_headers(self) -> None:
        self.set_header("Content-Security-Policy", _APP_POLICY)
        self.set_header("Cross-Origin-Resource-Policy", "same-origin")
        self.set_header("X-Content-Type-Options", "nosniff")
        self.set_header("Referrer-Policy", "same-origin")
        self.set_header("Cache-Control", "no-store")

    def prepare(self) -> None:
        """Another Host is a site whose name points at this machine; another Origin is a site's request."""
        headers, port = self.request.headers, self.settings["port"]
        hosts = [f"{name}:{port}".removesuffix(":80") for name in (LOOPBACK, "localhost")]
        own = f"http://{headers.get('Host')}"
        if headers.get("Host") not in hosts or headers.get("Origin", own) != own:
            raise Refusal(403, f"this app answers only its own page, http://{hosts[0]}/")
        self._received = bytearray()

    def data_received(self, chunk: bytes) -> None:
        """What is past the limit is taken and dropped: a browser hears no refusal while it still sends."""
        if len(self._received) <= MOST_BYTES:
            self._received += chunk

    @property
    def body(self) -> bytes:
        if len(self._received) > MOST_BYTES:
            limit = f"{MOST_BYTES // 10**6} MB"
            raise Refusal(413, f"this is more than the app's limit of {limit}; the command line takes more")
        return bytes(self._received)

    def write_error(self, status_code: int, **details: Any) -> None:
        error = details.get("exc_info", (None, None))[1]
        if isinstance(error, InputError):
            self.set_status(410 if isinstance(error, Lost) else 400)
            text = str(error)
        elif isinstance(error, HTTPError):
            text = error.text if isinstance(error, Refusal) else self._reason
        else:
            text = f"internal error, nothing is claimed: {error!r}"
        self.finish({"error": printable(text)})

    def log_exception(self, *_: Any) -> None:
        """The browser shows each error, so the terminal stays quiet."""
