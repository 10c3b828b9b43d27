"""Running a triple store, and looking into it."""

from contextlib import contextmanager

from pressmark.catalog.sparql import following
from pressmark.catalog.sparql.client import TripleStore
from pressmark.config import triple_store
from pressmark.config.home import StoreFolder
from pressmark.config.web import Endpoint
from pressmark.vocab.namespaces import PREFIXES
from tests.waiting import SECONDS_BEFORE_GIVING_UP, eventually

PROLOGUE = "".join(f"PREFIX {prefix}: <{base}>\n" for prefix, base in PREFIXES.items())


@contextmanager
def oxigraph(folder):
    endpoint = Endpoint.free("127.0.0.1", 0)
    with triple_store.start(StoreFolder(folder), endpoint.port):
        eventually(endpoint.is_listening)
        yield endpoint.url


def catch_up():
    return list(following.catch_up())


def run_update(text):
    TripleStore.current().update(text)


def column(pattern):
    """Each ?x that the pattern finds, as often as it finds it."""
    rows = TripleStore.current().select(f"{PROLOGUE} SELECT ?x {{ {pattern} }}", SECONDS_BEFORE_GIVING_UP)
    return sorted(row["x"].value for row in rows)
