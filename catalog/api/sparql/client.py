"""The client for the triple store. It uses only the SPARQL 1.1 protocol, so any store will do."""

import socket
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from typing import Self

import httpx
import pyoxigraph as ox
from django.conf import settings

CONNECT_TIMEOUT = 2
WRITE_TIMEOUT = 300
_MAX_ERROR_LENGTH = 2000
STORE_DOWN_MESSAGE = "The triple store is not answering. Cataloguing goes on, and the store will catch up."


class TripleStoreError(Exception):
    """A failed request to the store. The message is public; `in_full` adds the cause, for administrators."""

    def __init__(self, message: str = STORE_DOWN_MESSAGE, cause: str = "") -> None:
        super().__init__(message)
        self.in_full = f"{message} ({cause})" if cause else message


class RejectedRequestError(TripleStoreError):
    """An error from a working store that rejected the request as invalid or too large."""


@dataclass(frozen=True, slots=True)
class TripleStore:
    """The endpoints of a triple store."""

    query_url: str
    update_url: str
    own_address: str = ""
    """The store's address if it is the Oxigraph that Pressmark runs, or else empty."""

    @classmethod
    def current(cls) -> Self:
        """Return the configured store, or else the embedded one."""
        if settings.SPARQL_URL:
            return cls(settings.SPARQL_URL, settings.SPARQL_UPDATE_URL)
        if address := settings.HOME.sparql.address():
            return cls(f"{address}/query", f"{address}/update", address)
        raise TripleStoreError(cause="`pressmark serve` has not started it")

    @property
    def name(self) -> str:
        """A name that is the same in all processes that share this store, and across its restarts."""
        return f"{socket.gethostname()}:{settings.HOME.path.resolve()}" if self.own_address else "named"

    def select(self, query: str, seconds: float) -> list[ox.QuerySolution]:
        with self.stream_query({"query": query}, ox.QueryResultsFormat.JSON.media_type, seconds) as response:
            try:
                results = ox.parse_query_results(response.read(), ox.QueryResultsFormat.JSON)
                return list(results) if isinstance(results, ox.QuerySolutions) else []
            except SyntaxError as error:
                raise TripleStoreError(cause="its answer is not SPARQL results in JSON") from error

    @contextmanager
    def stream_query(
        self, form: dict[str, str | list[str]], accept: str, seconds: float
    ) -> Iterator[httpx.Response]:
        """Post a query, and yield the streaming response."""
        request = _client().build_request(
            "POST", self.query_url, data=form, headers={"Accept": accept}, timeout=_timeout(seconds)
        )
        with self._send(request) as response:
            yield response

    def update(self, *operations: str) -> None:
        """Send the operations in one request, which a store applies atomically."""
        request = _client().build_request(
            "POST",
            self.update_url,
            content=";\n".join(operations),
            headers={"Content-Type": "application/sparql-update"},
            timeout=_timeout(WRITE_TIMEOUT),
        )
        with self._send(request):
            pass

    def interrupt(self) -> None:
        """End all running queries by restarting the store, if it is the embedded one."""
        if self.own_address:
            settings.HOME.sparql.ask_for_restart(self.own_address)

    @contextmanager
    def _send(self, request: httpx.Request) -> Iterator[httpx.Response]:
        signs_in = settings.SPARQL_USER and not self.own_address
        auth = (settings.SPARQL_USER, settings.SPARQL_PASSWORD) if signs_in else None
        try:
            response = _client().send(request, auth=auth, stream=True)
            try:
                _raise_for_status(response)
                yield response
            finally:
                response.close()
        except httpx.HTTPError as error:
            raise TripleStoreError(cause=str(error) or type(error).__name__) from error


def _raise_for_status(response: httpx.Response) -> None:
    if response.is_success:
        return
    detail = next(response.iter_text(_MAX_ERROR_LENGTH), "").strip()
    if response.status_code in {httpx.codes.BAD_REQUEST, httpx.codes.REQUEST_ENTITY_TOO_LARGE}:
        raise RejectedRequestError(detail)
    raise TripleStoreError(cause=f"status {response.status_code}: {detail}")


def _timeout(seconds: float) -> httpx.Timeout:
    return httpx.Timeout(seconds, connect=CONNECT_TIMEOUT)


@cache
def _client() -> httpx.Client:
    # No proxy from the environment, and no kept connection, which a restarted store would have dropped.
    return httpx.Client(trust_env=False, limits=httpx.Limits(max_keepalive_connections=0))
