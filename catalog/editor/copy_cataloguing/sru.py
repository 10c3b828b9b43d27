"""Searching another catalog by SRU, versions 1.1 to 2.0."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import timedelta
from urllib.parse import parse_qsl, quote, urlencode

from django.conf import settings
from lxml import etree

from catalog.exchange.readers import InputFile, Piece, read_pieces
from catalog.lookups import client
from catalog.lookups.client import Call, OutsideError, Rate, Service

from .cql import SearchIndex, SearchTerm, build_cql

PAGE_SIZE = 10
_INDEXES = {
    SearchIndex.ISBN: "bath.isbn",
    SearchIndex.ISSN: "bath.issn",
    SearchIndex.LCCN: "bath.lccn",
    SearchIndex.TITLE: "dc.title",
}
_DEFAULT_PARAMETERS = {"version": "1.1", "operation": "searchRetrieve", "recordSchema": "marcxml"}
_DEADLINE = 20.0
# The Library of Congress often answers “position out of range” to a sound request.
# Asking again, or for fewer records, usually helps.
_OUT_OF_RANGE = "61"
_TRIES_AT_FULL_SIZE = 2
_DIAGNOSTIC_MESSAGES = {
    "1": "General system error",
    "10": "The query was not understood",
    "16": "It has no such index",
    _OUT_OF_RANGE: "First record position out of range",
    "66": "It does not offer MARCXML by that name",
}


class _OutOfRangeError(OutsideError):
    pass


@dataclass(frozen=True, slots=True)
class SruReply:
    """One page of an SRU search's results."""

    total: int
    count: int
    """The number of records on this page."""
    pieces: list[Piece]
    warnings: list[str]
    """Diagnostics that came beside records."""


@dataclass(frozen=True, slots=True)
class SruServer:
    """Another library's catalog, as configured in `SRU_SERVERS`."""

    name: str
    address: str
    indexes: dict[SearchIndex, str]
    parameters: dict[str, str]

    @classmethod
    def from_settings(cls, name: str) -> "SruServer":
        """Return a configured server. Its URL's query may set any parameter, and indexes: `index.isbn=…`."""
        base, _, query = settings.SRU_SERVERS[name].partition("?")
        given = dict(parse_qsl(query))
        indexes = {index: given.pop(f"index.{index}", default) for index, default in _INDEXES.items()}
        parameters = {key: given.pop(key, default) for key, default in _DEFAULT_PARAMETERS.items()}
        return cls(name, f"{base}?{urlencode(given, quote_via=quote)}".rstrip("?"), indexes, parameters)

    def search(self, terms: list[SearchTerm], start: int = 1) -> SruReply:
        """Return a page of results. A failure or diagnostic raises OutsideError: it is never “no hits”."""
        query = build_cql(terms, self.indexes)
        for _ in range(_TRIES_AT_FULL_SIZE):
            with suppress(_OutOfRangeError):
                return self._request(query, start, PAGE_SIZE)
        return self._request(query, start, PAGE_SIZE // 2)

    def _request(self, query: str, start: int, size: int) -> SruReply:
        service = Service(self.name, self.address, Rate(30, 60), _DEADLINE, keep=timedelta(hours=1))
        asked = {**self.parameters, "query": query, "startRecord": str(start), "maximumRecords": str(size)}
        return client.get(Call(service, asked), lambda body: self._parse_reply(body, start))

    def _parse_reply(self, body: bytes, start: int) -> SruReply:
        # Records are full of characters that XML forbids. The MARC reader repairs and reports those.
        parser = etree.XMLParser(recover=True, resolve_entities=False, no_network=True)
        try:
            root = etree.fromstring(body.lstrip(), parser)
        except etree.XMLSyntaxError as error:
            raise ValueError from error
        if root is None:
            raise ValueError
        count = len(root.findall("{*}records/{*}record"))
        diagnostics = root.findall("{*}diagnostics/{*}diagnostic") or root.findall("{*}diagnostic")
        warnings = [_format_diagnostic(each) for each in diagnostics]
        if diagnostics and not count:
            failure = _OutOfRangeError if _OUT_OF_RANGE in map(_code, diagnostics) else OutsideError
            raise failure(f"{self.name} could not do the search. {' '.join(warnings)}")
        total = int(root.findtext("{*}numberOfRecords") or count or "")
        if not count and total >= start:
            raise OutsideError(f"{self.name} found {total:,}, but sent none of them.")
        pieces = list(read_pieces([InputFile(self.name, body)])) if count else []
        return SruReply(max(total, count and start + count - 1), count, pieces, warnings)


def _code(diagnostic: etree._Element) -> str:
    return (diagnostic.findtext("{*}uri") or "").strip().rpartition("/")[2]


def _format_diagnostic(diagnostic: etree._Element) -> str:
    code = _code(diagnostic)
    message = diagnostic.findtext("{*}message") or _DIAGNOSTIC_MESSAGES.get(code, "No reason was given")
    parts = (each.strip().rstrip(".") for each in (message, diagnostic.findtext("{*}details") or ""))
    return f"{': '.join(filter(None, parts))} (diagnostic {code or 'without a number'})."
