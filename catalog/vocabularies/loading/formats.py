"""Parsing a vocabulary file into an rdflib Graph. The format is detected from the content."""

import re
from typing import NamedTuple

import charset_normalizer
import pyoxigraph as ox
from rdflib import Graph

from catalog.description.files.decoder import UnreadableError, decode, decompress
from catalog.description.rdf.parser import parse_rdf, parse_xml_root

from . import code_lists, term_tables
from .graph_builder import GraphBuilder
from .sources import MAX_BYTES, Document

_CODE_LIST = re.compile(rf"<(\w+:)?codelist\b[^>]*{code_lists.XML_NAMESPACE}")
_WESTERN = "cp1252"
# Western words have an accent here and there; other scripts have nothing else.
_LETTER_RUN = re.compile(rb"[\x80-\xff]{4}")


class ParsedDocument(NamedTuple):
    graph: Graph
    notes: list[str]
    """Notices about how the file was decoded."""


def parse_document(document: Document) -> ParsedDocument:
    """Decompress, decode and parse a file of RDF, a MARC code list or a table of terms."""
    data = decompress(document.data, MAX_BYTES)
    if data.startswith(b"PK\x03\x04"):
        raise UnreadableError("it is a ZIP archive or a workbook; unpack it, or save it as CSV")
    try:
        text, notes = decode(data), []
    except UnreadableError:
        # The RDF syntaxes specify their encoding, but a spreadsheet program saves in the system's code page.
        if not (term_tables.find_header(data.decode("latin-1")) and _is_western(data)):
            raise
        text = data.decode(_WESTERN)
        notes = ["it was read as Windows-1252; if letters look wrong, save it as UTF-8"]
    if not text.strip():
        raise UnreadableError("it is empty")
    return ParsedDocument(_parse_text(text, document), notes)


def _is_western(data: bytes) -> bool:
    """Return whether the bytes look like Windows-1252, and not like damaged UTF-8.

    A few labels are too little to distinguish the other code pages.
    """
    if not data.decode(errors="ignore").isascii():
        return False
    return bool(charset_normalizer.from_bytes(data, cp_isolation=[_WESTERN])) and not _LETTER_RUN.search(data)


def _parse_text(text: str, document: Document) -> Graph:
    if header := term_tables.find_header(text):
        return term_tables.read_table(text, header)
    if _CODE_LIST.search(text[:2000]):
        return code_lists.read_code_list(parse_xml_root(text))
    try:
        return _parse_rdf(text, document.base_iri)
    except UnreadableError:
        if document.name.lower().endswith((".csv", ".tsv")):
            raise UnreadableError(
                "line 1: it is not a table of terms, which has the columns “uri” and “label”"
            ) from None
        raise


def _parse_rdf(text: str, base_iri: str) -> Graph:
    # rdflib's own parsers would fetch remote JSON-LD contexts, and have no limits on size or depth.
    parsed = parse_rdf(text, base_iri, entities=True)
    if not parsed.quads and '"@context"' in text:
        raise UnreadableError("it is a JSON-LD context, which abbreviates terms but defines none")
    builder = GraphBuilder()
    builder.add_prefixes(parsed.prefixes)
    for subject, predicate, value, _ in parsed.quads:
        # A blank node, such as an OWL restriction, is no term, and no term can name it.
        if not isinstance(subject, ox.NamedNode):
            continue
        if isinstance(value, ox.NamedNode):
            builder.add_link(subject.value, predicate.value, value.value)
        elif isinstance(value, ox.Literal):
            builder.add_text(subject.value, predicate.value, value.value, (value.language or "").strip())
    return builder.graph
