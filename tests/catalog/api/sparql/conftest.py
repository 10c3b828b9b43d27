import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from catalog.api.sparql.updates import build_terms_graph
from vocab.namespaces import BIB
from vocab.terms import Vocabulary

from .triple_store import oxigraph, run_update


@pytest.fixture(scope="package")
def oxigraph_url(tmp_path_factory):
    with oxigraph(tmp_path_factory.mktemp("oxigraph")) as url:
        yield url


@pytest.fixture
def store(db, settings, oxigraph_url, monkeypatch):
    """An empty Oxigraph, named in the settings as anybody's store would be. It gets only a few terms."""
    settings.SPARQL_URL, settings.SPARQL_UPDATE_URL = f"{oxigraph_url}/query", f"{oxigraph_url}/update"
    monkeypatch.setattr(
        "catalog.api.sparql.sync.build_terms_graph",
        lambda vocabulary: build_terms_graph(Vocabulary(vocabulary.descendants(BIB.Disc))),
    )
    run_update("DROP ALL")


class Mock(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.calls.append(self.headers)
        self.rfile.read(int(self.headers.get("Content-Length", 0)))
        status, headers, body = self.server.reply()
        self.send_response(status)
        for name, value in headers.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def do_POST(self):
        self.do_GET()

    def log_message(self, *args):
        pass


@pytest.fixture
def mock():
    """A server on loopback that notes who calls."""
    with ThreadingHTTPServer(("127.0.0.1", 0), Mock) as server:
        server.calls, server.url = [], f"http://127.0.0.1:{server.server_port}/"
        server.reply = lambda: (500, {}, b"")
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield server
        server.shutdown()
