"""From a file's bytes to its statements. The format is told from the content."""

import re

import charset_normalizer
import pyoxigraph as ox

from catalog.description.files.decoder import UnreadableError, decode, unpacked
from catalog.description.rdf.parser import parse, xml_root
from vocab.iri_variants import canonical
from vocab.loading.statements import Statements

from . import code_lists, term_tables
from .sources import MAX_BYTES, Document

_CODE_LIST = re.compile(rf"<(\w+:)?codelist\b[^>]*{code_lists.XML_NAMESPACE}")
_WESTERN = "cp1252"
# Western words have an accent here and there; other scripts have nothing else.
_LETTER_RUN = re.compile(rb"[\x80-\xff]{4}")


def statements_in(document: Document) -> Statements:
    data = unpacked(document.data, MAX_BYTES)
    if data.startswith(b"PK\x03\x04"):
        raise UnreadableError("it is a ZIP archive or a workbook; unpack it, or save it as CSV")
    try:
        text, notes = decode(data), []
    except UnreadableError:
        # RDF has its encoding laid down, but a spreadsheet saves in the computer's own.
        if not (term_tables.find_header(data.decode("latin-1")) and _is_western(data)):
            raise
        text = data.decode(_WESTERN)
        notes = ["it was read as Windows-1252; if letters look wrong, save it as UTF-8"]
    if not text.strip():
        raise UnreadableError("it is empty")
    statements = _read(text, document)
    statements.notes += notes
    return statements


def _is_western(data: bytes) -> bool:
    """Other code pages cannot be told apart by a few labels, and damaged UTF-8 is not a code page."""
    if not data.decode(errors="ignore").isascii():
        return False
    return bool(charset_normalizer.from_bytes(data, cp_isolation=[_WESTERN])) and not _LETTER_RUN.search(data)


def _read(text: str, document: Document) -> Statements:
    if header := term_tables.find_header(text):
        return term_tables.read(text, header)
    if _CODE_LIST.search(text[:2000]):
        return code_lists.read(xml_root(text))
    try:
        return _rdf(text, document.base_iri)
    except UnreadableError:
        if document.name.lower().endswith((".csv", ".tsv")):
            raise UnreadableError(
                "line 1: it is not a table of terms, which has the columns “uri” and “label”"
            ) from None
        raise


def _rdf(text: str, base_iri: str) -> Statements:
    parsed = parse(text, base_iri, entities=True)
    if not parsed.quads and '"@context"' in text:
        raise UnreadableError("it is a JSON-LD context, which abbreviates terms but defines none")
    statements = Statements(prefixes={prefix: canonical(base) for prefix, base in parsed.prefixes.items()})
    for subject, predicate, value, _ in parsed.quads:
        # A blank node, such as an OWL restriction, is no term, and no term can name it.
        if not isinstance(subject, ox.NamedNode):
            continue
        if isinstance(value, ox.NamedNode):
            statements.link(subject.value, predicate.value, value.value)
        elif isinstance(value, ox.Literal):
            statements.say(subject.value, predicate.value, value.value, (value.language or "").strip())
    return statements
