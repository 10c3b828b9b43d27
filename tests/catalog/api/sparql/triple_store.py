"""Test support: running a triple store and querying it."""

from contextlib import contextmanager

from catalog.api.sparql import sync
from catalog.api.sparql.client import TripleStore
from config.data_folder import TripleStoreFolder
from config.server import triple_store
from config.server.web import Endpoint
from tests.waits import SECONDS_BEFORE_GIVING_UP, eventually
from vocab.namespaces import PREFIXES

PROLOGUE = "".join(f"PREFIX {prefix}: <{base}>\n" for prefix, base in PREFIXES.items())


@contextmanager
def oxigraph(folder):
    endpoint = Endpoint.find_free("127.0.0.1", 0)
    with triple_store.start(TripleStoreFolder(folder), endpoint.port):
        eventually(endpoint.is_listening)
        yield endpoint.url


def catch_up():
    return list(sync.catch_up())


def run_update(text):
    TripleStore.current().update(text)


def column(pattern):
    """Each ?x that the pattern finds, as often as it finds it."""
    rows = TripleStore.current().select(f"{PROLOGUE} SELECT ?x {{ {pattern} }}", SECONDS_BEFORE_GIVING_UP)
    return sorted(row["x"].value for row in rows)
