"""Execution of a query within the limits on time, size and threads. A result is complete, or an error."""

import threading
import time
from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from http import HTTPStatus

import httpx
import pyoxigraph as ox
from django.conf import settings

from vocab.namespaces import PREFIXES

from .client import RejectedRequestError, TripleStore, TripleStoreError
from .query_guard import SafeQuery

GRACE_SECONDS = 1
"""How long after the limit the store has to stop a query by itself."""
QUEUE_TIMEOUT = 2

# A web worker has four threads. Two may run queries and one may wait, which leaves one for cataloguing.
_running = threading.BoundedSemaphore(2)
_admitted = threading.BoundedSemaphore(3)

TABLE_FORMATS = {
    "application/sparql-results+json": ox.QueryResultsFormat.JSON,
    "application/sparql-results+xml": ox.QueryResultsFormat.XML,
    "text/csv": ox.QueryResultsFormat.CSV,
    "text/tab-separated-values": ox.QueryResultsFormat.TSV,
    "application/json": ox.QueryResultsFormat.JSON,
    "application/xml": ox.QueryResultsFormat.XML,
}
GRAPH_FORMATS = {
    "text/turtle": ox.RdfFormat.TURTLE,
    "application/n-triples": ox.RdfFormat.N_TRIPLES,
    "application/ld+json": ox.RdfFormat.JSON_LD,
    "application/rdf+xml": ox.RdfFormat.RDF_XML,
}
# Virtuoso cuts an answer short, and says so only here.
_TRUNCATION_HEADERS = ("X-SPARQL-MaxRows", "X-SQL-State")


class QueryError(Exception):
    """A query that failed, with the HTTP status to answer with."""

    def __init__(self, status: HTTPStatus, message: str) -> None:
        super().__init__(message)
        self.status = status


@dataclass(frozen=True, slots=True)
class QueryResult:
    """The store's raw result.

    It is always parsed, as Oxigraph reports a mid-stream failure with status 200.
    """

    body: bytes
    is_graph: bool

    def triples(self) -> Iterator[ox.Quad]:
        return ox.parse(self.body, ox.RdfFormat.N_TRIPLES)

    def table(self) -> ox.QuerySolutions | ox.QueryBoolean:
        return ox.parse_query_results(self.body, ox.QueryResultsFormat.JSON)

    def serialise(self, media_type: str) -> bytes:
        with translate_result_errors():
            if self.is_graph:
                syntax = GRAPH_FORMATS[media_type]
                prefixes = {name: iri for name, iri in PREFIXES.items() if iri.encode() in self.body}
                return ox.serialize(self.triples(), format=syntax, prefixes=prefixes) or b""
            return self.table().serialize(format=TABLE_FORMATS[media_type]) or b""


@contextmanager
def translate_result_errors() -> Iterator[None]:
    """Raise `QueryError` if the result is truncated, or cannot be written in the requested format."""
    try:
        yield
    except SyntaxError as error:
        raise _truncated_error() from error
    except (OSError, ValueError) as error:
        raise QueryError(HTTPStatus.NOT_ACCEPTABLE, f"This format cannot hold the answer: {error}") from error


@contextmanager
def query_slot() -> Iterator[None]:
    """Hold one of this process's few slots for running a query, or raise `QueryError` if none comes free."""
    with ExitStack() as held:
        for semaphore, timeout in ((_admitted, 0), (_running, QUEUE_TIMEOUT)):
            if not semaphore.acquire(timeout=timeout):
                raise QueryError(
                    HTTPStatus.SERVICE_UNAVAILABLE, "Too many queries are running. Try again in a moment."
                )
            held.callback(semaphore.release)
        yield


def run_query(query: SafeQuery, dataset: dict[str, list[str]]) -> QueryResult:
    """Send a query to the store and return its complete result, or raise `QueryError`."""
    outcome: Future[bytes] = Future()
    deadline = time.monotonic() + settings.SPARQL_SECONDS
    try:
        fetch = _Fetch(TripleStore.current(), query, dataset, deadline, outcome)
        threading.Thread(target=fetch.run, daemon=True).start()
        body = outcome.result(settings.SPARQL_SECONDS)
    except RejectedRequestError as error:
        raise QueryError(HTTPStatus.BAD_REQUEST, f"The query cannot be read: {error}") from error
    except (TripleStoreError, TimeoutError) as error:
        if time.monotonic() < deadline:
            raise QueryError(HTTPStatus.SERVICE_UNAVAILABLE, str(error)) from error
        raise _timeout_error() from error
    # What arrives this late may have been cut by the store's own time limit.
    if time.monotonic() >= deadline:
        raise _timeout_error()
    return QueryResult(body, query.gives_graph)


@dataclass(frozen=True, slots=True)
class _Fetch:
    """A fetch that may outlive the request to see the query end, as Oxigraph's time limit misses some."""

    store: TripleStore
    query: SafeQuery
    dataset: dict[str, list[str]]
    deadline: float
    outcome: Future[bytes]

    def run(self) -> None:
        seconds = settings.SPARQL_SECONDS + GRACE_SECONDS
        accept = next(iter(TABLE_FORMATS)) if not self.query.gives_graph else "application/n-triples"
        last_resort = threading.Timer(seconds, self.store.interrupt)
        last_resort.daemon = True
        last_resort.start()
        try:
            with self.store.stream_query(
                {"query": self.query.text, **self.dataset}, accept, seconds + 1
            ) as response:
                self._read(response)
        except (TripleStoreError, QueryError) as error:
            if not self.outcome.done():
                self.outcome.set_exception(error)
        finally:
            last_resort.cancel()

    def _read(self, response: httpx.Response) -> None:
        if any(sign in response.headers for sign in _TRUNCATION_HEADERS):
            raise _truncated_error()
        body, chunks = bytearray(), response.iter_bytes()
        for chunk in chunks:
            body += chunk
            if len(body) > settings.SPARQL_RESULT_BYTES:
                self.outcome.set_exception(_too_large_error())
                break
            if time.monotonic() > self.deadline:
                break
        else:
            self.outcome.set_result(bytes(body))
            return
        del body
        if self.store.own_address:
            # Unread, the store idles on a full socket. Once its time is up, it should come to an end.
            time.sleep(max(0, self.deadline - time.monotonic()))
            for _ in chunks:
                pass


def _timeout_error() -> QueryError:
    return QueryError(
        HTTPStatus.GATEWAY_TIMEOUT,
        f"The query was stopped at the time limit of {settings.SPARQL_SECONDS} s. Make it narrower.",
    )


def _too_large_error() -> QueryError:
    return QueryError(
        HTTPStatus.UNPROCESSABLE_ENTITY,
        f"The answer is over the limit of {settings.SPARQL_RESULT_BYTES / 2**20:g} MB, "
        "so none of it is given. Use LIMIT and OFFSET, or export the catalog.",
    )


def _truncated_error() -> QueryError:
    return QueryError(
        HTTPStatus.BAD_GATEWAY, "The triple store broke off its answer, so none of it is given."
    )
