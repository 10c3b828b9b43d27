"""A loopback server that gives prepared replies. Import the `replay` fixture into a conftest to use it."""

import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from email.message import Message
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

import pytest


@dataclass(frozen=True)
class Reply:
    body: bytes | str = b""
    status: int = 200
    headers: dict[str, str] = field(default_factory=dict)
    delay: float = 0
    """Seconds before anything is sent."""
    drip: float = 0
    """Seconds between the bytes of the body."""
    gate: threading.Event | None = None
    """Nothing is sent until this is set."""


@dataclass(frozen=True)
class Request:
    target: str
    headers: Message

    @property
    def path(self):
        return urlsplit(self.target).path

    @property
    def query(self):
        return dict(parse_qsl(urlsplit(self.target).query))


class Replay(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.requests: list[Request] = []
        self.closing = threading.Event()
        self._replies = {}

    def on(self, path, *replies: Reply | Callable[[Request], Reply]):
        """Give these replies in turn, and the last one from then on. Returns the path's address."""
        self._replies[path] = list(replies)
        return self.url + path

    def reply_to(self, request):
        self.requests.append(request)
        replies = self._replies.get(request.path, [Reply("Not found", 404)])
        reply = replies.pop(0) if len(replies) > 1 else replies[0]
        return reply(request) if callable(reply) else reply


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        closing = self.server.closing
        reply = self.server.reply_to(Request(self.path, self.headers))
        body = reply.body.encode() if isinstance(reply.body, str) else reply.body
        closing.wait(reply.delay)
        while reply.gate and not reply.gate.wait(0.02) and not closing.is_set():
            pass
        with suppress(ConnectionError):
            self.send_response(reply.status)
            for name, value in {"Content-Length": str(len(body)), **reply.headers}.items():
                self.send_header(name, value)
            self.end_headers()
            for chunk in [bytes([byte]) for byte in body] if reply.drip else [body]:
                self.wfile.write(chunk)
                closing.wait(reply.drip)

    def log_message(self, *_):
        pass


@pytest.fixture
def replay():
    with Replay() as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.closing.set()
        server.shutdown()
    # A lookup still in the background must not write to the next test's database.
    for thread in threading.enumerate():
        if thread.name == "lookup":
            thread.join()
