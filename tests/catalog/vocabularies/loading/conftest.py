import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from types import SimpleNamespace

import pytest

from tests.vocab.conftest import official, vocabulary  # noqa: F401
from tests.vocab.loading.conftest import term_cache  # noqa: F401


@pytest.fixture
def publisher(settings):
    """A web server on this machine. Its `files` are bytes to serve, or paths to redirect to."""
    files, asked = {}, []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            found = files.get(self.path)
            self.send_response({bytes: 200, str: 303}.get(type(found), 404))
            if isinstance(found, str):
                self.send_header("Location", found)
            if self.path.endswith(".gz.gz"):
                self.send_header("Content-Encoding", "gzip, gzip")
            self.end_headers()
            if isinstance(found, bytes):
                self.wfile.write(found)

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        settings.OFFLINE = False
        settings.VOCAB_MIRROR = f"http://127.0.0.1:{server.server_port}"
        yield SimpleNamespace(url=settings.VOCAB_MIRROR, files=files, asked=asked)
        server.shutdown()
