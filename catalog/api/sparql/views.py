"""The SPARQL endpoint: the SPARQL 1.1 protocol for programs, and a query page for people."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from http import HTTPStatus
from typing import Self

from django.conf import settings
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render
from django.urls import reverse
from django.utils.cache import patch_vary_headers
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_http_methods

from catalog.publish.negotiation import HTML, negotiate
from vocab import cache

from .examples import EXAMPLES
from .query_guard import NO_DATASET, READ_ONLY, RefusedQueryError, SafeQuery, sanitise_query
from .query_runner import GRAPH_FORMATS, TABLE_FORMATS, QueryError, QueryResult, query_slot, run_query
from .result_table import tabulate
from .sync_position import SyncState, SyncStatus, get_status

_DATASET = ("default-graph-uri", "named-graph-uri")
# rdflib sends its own name for the default graph, which would choose an empty one.
_NO_GRAPH = {"", "urn:x-rdflib:default"}
_FORMS = {"application/x-www-form-urlencoded", "multipart/form-data"}
_SUFFIXES = {
    "json": "application/sparql-results+json",
    "xml": "application/sparql-results+xml",
    "csv": "text/csv",
    "tsv": "text/tab-separated-values",
    "ttl": "text/turtle",
    "nt": "application/n-triples",
    "jsonld": "application/ld+json",
    "rdf": "application/rdf+xml",
}
_CORS = {
    "Access-Control-Allow-Origin": "*",
    "Access-Control-Allow-Methods": "GET, POST",
    "Access-Control-Allow-Headers": "Accept, Authorization, Content-Type",
}
_DESCRIPTION = """PREFIX sd: <http://www.w3.org/ns/sparql-service-description#>
CONSTRUCT {{ [] a sd:Service ; sd:endpoint <{}> ; sd:supportedLanguage sd:SPARQL11Query }} WHERE {{}}"""
_SECONDS_UNTIL_RETRY = 5


@dataclass(frozen=True, slots=True)
class _QueryRequest:
    """The query, dataset and accepted formats of an HTTP request."""

    text: str
    dataset: dict[str, list[str]]
    accept: str

    @classmethod
    def from_request(cls, request: HttpRequest) -> Self:
        given = request.GET.copy()
        if request.method == "POST":
            for name, values in _posted_params(request).lists():
                given.setlist(name, [*given.getlist(name), *values])
        if "update" in given:
            raise RefusedQueryError(READ_ONLY)
        if len(given.getlist("query")) > 1:
            raise RefusedQueryError("Send one query at a time.")
        graphs = {name: [iri for iri in given.getlist(name) if iri not in _NO_GRAPH] for name in _DATASET}
        dataset = {name: iris for name, iris in graphs.items() if iris}
        if dataset and settings.SPARQL_URL:
            raise RefusedQueryError(NO_DATASET)
        accept = _SUFFIXES.get(given.get("format", "")) or request.headers.get("Accept", "")
        return cls(given.get("query", ""), dataset, accept)

    @property
    def wants_page(self) -> bool:
        return negotiate(self.accept, [*TABLE_FORMATS, *GRAPH_FORMATS, HTML]) == HTML

    def query(self) -> SafeQuery:
        """Return the sanitised query or, if none was sent, one that describes the service."""
        text = self.text or _DESCRIPTION.format(settings.BASE_URL + reverse("sparql:query"))
        return sanitise_query(text, datasets=not settings.SPARQL_URL)


# Nothing is changed by a POST here, and no other site can read an answer that needed a cookie.
@csrf_exempt
@require_http_methods(["GET", "HEAD", "POST", "OPTIONS"])
def sparql(request: HttpRequest) -> HttpResponse:
    if request.method == "OPTIONS":
        response = HttpResponse(status=HTTPStatus.NO_CONTENT)
    else:
        try:
            with _refusal_as_bad_request():
                query_request = _QueryRequest.from_request(request)
                response = (
                    _page_response(request, query_request)
                    if query_request.wants_page
                    else _data_response(request, query_request)
                )
        except QueryError as error:
            response = HttpResponse(f"{error}\n", "text/plain; charset=utf-8", error.status)
    if response.status_code == HTTPStatus.SERVICE_UNAVAILABLE:
        response["Retry-After"] = _SECONDS_UNTIL_RETRY
    for name, value in _CORS.items():
        response[name] = value
    patch_vary_headers(response, ["Accept"])
    return response


def _posted_params(request: HttpRequest) -> QueryDict:
    if request.content_type in _FORMS:
        return request.POST
    if request.content_type == "application/sparql-update":
        raise RefusedQueryError(READ_ONLY)
    if request.content_type != "application/sparql-query":
        raise QueryError(
            HTTPStatus.UNSUPPORTED_MEDIA_TYPE,
            "Post a query as application/sparql-query or application/x-www-form-urlencoded.",
        )
    posted = QueryDict(mutable=True)
    try:
        posted["query"] = request.body.decode()
    except UnicodeDecodeError:
        raise RefusedQueryError("A query must be in UTF-8.") from None
    return posted


def _data_response(request: HttpRequest, query_request: _QueryRequest) -> HttpResponse:
    if not query_request.text and (request.method == "POST" or "query" in request.GET):
        raise RefusedQueryError("There is no query in this request.")
    query = query_request.query()
    offered = list(GRAPH_FORMATS if query.gives_graph else TABLE_FORMATS)
    if not (media_type := negotiate(query_request.accept, offered)):
        raise QueryError(HTTPStatus.NOT_ACCEPTABLE, f"This answer comes as {', '.join(offered)}.")
    with _execute(query, query_request) as (found, _):
        body = found.serialise(media_type)
    return HttpResponse(
        body, f"{media_type}; charset=utf-8" if media_type.startswith("text/") else media_type
    )


def _page_response(request: HttpRequest, query_request: _QueryRequest) -> HttpResponse:
    code = HTTPStatus.OK
    context: dict[str, object] = {
        "query": query_request.text or EXAMPLES[0].query,
        "examples": EXAMPLES,
        "seconds": settings.SPARQL_SECONDS,
        "most_bytes": settings.SPARQL_RESULT_BYTES,
        "address": settings.BASE_URL + reverse("sparql:query"),
    }
    try:
        if query_request.text or not settings.SPARQL_ENABLED:
            with (
                _refusal_as_bad_request(),
                _execute(query_request.query(), query_request) as (found, progress),
            ):
                offered = GRAPH_FORMATS if found.is_graph else TABLE_FORMATS
                formats = [suffix for suffix, media_type in _SUFFIXES.items() if media_type in offered]
                context |= {
                    "table": tabulate(found, cache.current()),
                    "formats": formats,
                    "progress": progress,
                }
    except QueryError as error:
        context["problem"], code = str(error), error.status
    return render(request, "api/sparql/query.html", context, status=code)


@contextmanager
def _execute(query: SafeQuery, query_request: _QueryRequest) -> Iterator[tuple[QueryResult, SyncStatus]]:
    """Run a query if the store is ready, and hold its slot while the result is in use."""
    with query_slot():
        # A store that is still being filled would give part of an answer as if it were all.
        if (progress := get_status()).state is not SyncState.READY:
            is_off = progress.state is SyncState.OFF
            raise QueryError(
                HTTPStatus.NOT_FOUND if is_off else HTTPStatus.SERVICE_UNAVAILABLE, progress.message
            )
        yield run_query(query, query_request.dataset), progress


@contextmanager
def _refusal_as_bad_request() -> Iterator[None]:
    try:
        yield
    except RefusedQueryError as error:
        raise QueryError(HTTPStatus.BAD_REQUEST, str(error)) from error
