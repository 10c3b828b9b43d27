"""Talking to the triple store, whichever it is, by the SPARQL 1.1 protocol alone."""

import socket
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from typing import Self

import httpx
import pyoxigraph as ox
from django.conf import settings

SECONDS_TO_CONNECT = 2
SECONDS_TO_WRITE = 300
_LONGEST_COMPLAINT = 2000
DOWN = "The triple store is not answering. Cataloguing goes on, and the store will catch up."


class StoreError(Exception):
    """The store did not do as asked. Anyone may read the message; the cause is for its keepers."""

    def __init__(self, message: str = DOWN, cause: str = "") -> None:
        super().__init__(message)
        self.in_full = f"{message} ({cause})" if cause else message


class RejectedError(StoreError):
    """The store is working, and finds fault with what it was sent."""


@dataclass(frozen=True, slots=True)
class TripleStore:
    query_url: str
    update_url: str
    own_address: str = ""
    """Set if it is the Oxigraph that Pressmark runs."""

    @classmethod
    def current(cls) -> Self:
        if settings.SPARQL_URL:
            return cls(settings.SPARQL_URL, settings.SPARQL_UPDATE_URL)
        if address := settings.HOME.sparql.address():
            return cls(f"{address}/query", f"{address}/update", address)
        raise StoreError(cause="`pressmark serve` has not started it")

    @property
    def name(self) -> str:
        """The same for all processes that share this store, and through its restarts."""
        return f"{socket.gethostname()}:{settings.HOME.path.resolve()}" if self.own_address else "named"

    def select(self, query: str, seconds: float) -> list[ox.QuerySolution]:
        with self.querying({"query": query}, ox.QueryResultsFormat.JSON.media_type, seconds) as response:
            try:
                results = ox.parse_query_results(response.read(), ox.QueryResultsFormat.JSON)
                return list(results) if isinstance(results, ox.QuerySolutions) else []
            except SyntaxError as error:
                raise StoreError(cause="its answer is not SPARQL results in JSON") from error

    @contextmanager
    def querying(
        self, form: dict[str, str | list[str]], accept: str, seconds: float
    ) -> Iterator[httpx.Response]:
        request = _client().build_request(
            "POST", self.query_url, data=form, headers={"Accept": accept}, timeout=_timeout(seconds)
        )
        with self._sending(request) as response:
            yield response

    def update(self, *operations: str) -> None:
        """In one request, which a store carries out whole or not at all."""
        request = _client().build_request(
            "POST",
            self.update_url,
            content=";\n".join(operations),
            headers={"Content-Type": "application/sparql-update"},
            timeout=_timeout(SECONDS_TO_WRITE),
        )
        with self._sending(request):
            pass

    def interrupt(self) -> None:
        """End every query in hand, if the store is ours to restart."""
        if self.own_address:
            settings.HOME.sparql.ask_for_restart(self.own_address)

    @contextmanager
    def _sending(self, request: httpx.Request) -> Iterator[httpx.Response]:
        signs_in = settings.SPARQL_USER and not self.own_address
        auth = (settings.SPARQL_USER, settings.SPARQL_PASSWORD) if signs_in else None
        try:
            response = _client().send(request, auth=auth, stream=True)
            try:
                _check(response)
                yield response
            finally:
                response.close()
        except httpx.HTTPError as error:
            raise StoreError(cause=str(error) or type(error).__name__) from error


def _check(response: httpx.Response) -> None:
    if response.is_success:
        return
    complaint = next(response.iter_text(_LONGEST_COMPLAINT), "").strip()
    if response.status_code in {httpx.codes.BAD_REQUEST, httpx.codes.REQUEST_ENTITY_TOO_LARGE}:
        raise RejectedError(complaint)
    raise StoreError(cause=f"status {response.status_code}: {complaint}")


def _timeout(seconds: float) -> httpx.Timeout:
    return httpx.Timeout(seconds, connect=SECONDS_TO_CONNECT)


@cache
def _client() -> httpx.Client:
    # No proxy from the environment, and no kept connection, which a restarted store would have dropped.
    return httpx.Client(trust_env=False, limits=httpx.Limits(max_keepalive_connections=0))
