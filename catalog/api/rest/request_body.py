"""Parsing the RDF in a request's body."""

from http import HTTPStatus

from django.conf import settings
from django.core.exceptions import RequestDataTooBig
from django.http import HttpRequest

from catalog.description import SUBJECT, Node
from catalog.description.files.decoder import UnreadableError, decode_or_detect, decompress, is_charset
from catalog.description.graph import rewrite_iris
from catalog.description.iris import IriResolver
from catalog.description.kinds import parse_record_id, parse_team_id
from catalog.description.rdf.parser import parse_rdf
from catalog.description.rdf.reader import FileGraph, read_rdf
from catalog.description.rdf.syntaxes import SYNTAXES

from .problem_details import ProblemError

MEDIA_TYPES = [syntax.media_type for syntax in SYNTAXES.values()]
MAX_STATEMENTS = 100_000
_OTHER_ACCEPTED_TYPES = ("application/json", "application/xml", "text/xml")
# What the reader resolves a relative IRI against.
_PLACEHOLDER_BASE = "file://"


def parse_body(request: HttpRequest, path: str = "") -> FileGraph:
    """Parse a request's RDF strictly. `path` is that of the record which ``<#it>`` stands for."""
    if request.content_type not in (*MEDIA_TYPES, *_OTHER_ACCEPTED_TYPES):
        detail = f"Set Content-Type to one of: {', '.join(MEDIA_TYPES)}."
        raise ProblemError(HTTPStatus.UNSUPPORTED_MEDIA_TYPE, detail)
    data = _read_body(request)
    try:
        data = decompress(data, settings.DATA_UPLOAD_MAX_MEMORY_SIZE)
        # An import recovers what it can of a broken file, but here the rest would be deleted.
        parse_rdf(decode_or_detect(data)[0], f"{_PLACEHOLDER_BASE}/", most=MAX_STATEMENTS)
        return parse_graph(data, path)
    except UnreadableError as error:
        raise ProblemError(HTTPStatus.BAD_REQUEST, f"The body cannot be read: {error}.") from None


def parse_graph(data: bytes, path: str) -> FileGraph:
    """Parse RDF, making this site's IRIs relative as they are when stored."""
    graph, site = read_rdf(data, path.removeprefix("/")), IriResolver(settings.BASE_URL, path)

    def to_stored_iri(iri: str) -> str:
        relative = IriResolver(_PLACEHOLDER_BASE, path).relative(iri)
        return (
            relative if relative.startswith("#") or is_site_resource(Node(relative)) else site.relative(iri)
        )

    values = (value for node in graph.subjects for _, value in node.pairs() if isinstance(value, Node))
    rewrite_iris(list(dict.fromkeys([*graph.subjects, *values])), to_stored_iri)
    return graph


def is_site_resource(node: Node) -> bool:
    """Return whether a node is a record or a team of this site's, whose description is stored separately."""
    return node.id.endswith(SUBJECT) and bool(parse_record_id(node.id) or parse_team_id(node.id))


def _read_body(request: HttpRequest) -> bytes:
    try:
        data = request.body
    except RequestDataTooBig:
        detail = f"A body can be {settings.DATA_UPLOAD_MAX_MEMORY_SIZE:,} bytes at most. Import larger files."
        raise ProblemError(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, detail) from None
    if not data and "Transfer-Encoding" in request.headers:
        raise ProblemError(HTTPStatus.LENGTH_REQUIRED, "Send the body with a Content-Length, not in chunks.")
    if not request.encoding:
        return data
    if not is_charset(request.encoding):
        raise ProblemError(HTTPStatus.BAD_REQUEST, f"The charset {request.encoding} is unknown.")
    try:
        # The byte order mark overrides whatever encoding the text itself declares, as HTTP's charset does.
        return data.decode(request.encoding).removeprefix("\ufeff").encode("utf-8-sig")
    except UnicodeError:
        detail = f"The body is not in {request.encoding}, as its Content-Type says it is."
        raise ProblemError(HTTPStatus.BAD_REQUEST, detail) from None
