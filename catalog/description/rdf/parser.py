"""Parsing text into RDF quads, within limits. The syntax is detected, and no URL is ever fetched."""

import json
import random
import re
import sys
from copy import deepcopy
from dataclasses import dataclass
from functools import partial
from itertools import islice

import pyoxigraph as ox
from lxml import etree

from catalog.description.files.decoder import OUT_OF_MEMORY, UnreadableError
from vocab.namespaces import RDF

from .jsonld_contexts import BIBFRAME_CONTEXT, check_contexts, get_known_context

MAX_DEPTH = 100
MAX_ATTRIBUTES = 1000
MAX_EXPANSION = 40
TRIPLE_TERMS_MESSAGE = "it uses RDF 1.2 triple terms, which a record cannot hold"

_MIN_EXPANSION_LIMIT = 128 * 1024 * 1024
_STATEMENT_OVERHEAD = 300
# Fewer than MAX_EXPANSION, so that no value is too long merely because it was the one measured.
_SAMPLE_INTERVAL = 32
_XML = re.compile(r"<\?xml|<!|<[A-Za-z_][\w.-]*(:[\w.-]+)?\s[^<>]*xmlns|<(html|rdf:RDF)\b", re.IGNORECASE)
_CLOSING_TAG = re.compile(r"</[\w:.-]+>\s*$")
_JSON = re.compile(r"\{|\[\s*(\{|\]\s*$)")
_BINARY_MARC = re.compile(r"\d{5}[a-z][a-z].{13}45")
_WEB_PAGE = re.compile(r"<(!doctype\s+)?html\b", re.IGNORECASE)
_XML_DECLARATION = re.compile(r"<\?xml[^<>]*\?>")
_DECLARES_ENTITIES = re.compile(r"(?:\s|<!--.*?-->|<\?.*?\?>)*+<!DOCTYPE.*?<!ENTITY", re.DOTALL)
_CROWDED_TAG = re.compile(
    rb"""<[^\s<>]++(?:\s++[^\s<>=]++\s*+=\s*+(?:"[^"<]*+"|'[^'<]*+')){%d}""" % MAX_ATTRIBUTES
)
_ALL_BUT_BRACKETS = bytes(set(range(256)) - set(b'[]()"'))
_ALL_BUT_ATTRIBUTES = bytes(set(range(256)) - set(b"<="))
_EXTERNAL_ENTITY = re.compile(r"<!ENTITY\s+(%\s+)?\S+\s+(SYSTEM|PUBLIC)\b")
_OTHER_XML = {"http://www.loc.gov/MARC21/slim": "MARCXML", "http://www.w3.org/1999/xhtml": "a web page"}


class TooDeepError(UnreadableError):
    """A file nests more than `MAX_DEPTH` levels deep."""

    def __init__(self) -> None:
        super().__init__(f"it is nested too deeply: more than {MAX_DEPTH} levels")


class InvalidRdfError(UnreadableError):
    """A file is in a recognised RDF syntax, but has a syntax error."""

    def __init__(self, message: str, syntax: ox.RdfFormat) -> None:
        super().__init__(message)
        self.syntax = syntax

    @classmethod
    def of(cls, error: SyntaxError, syntax: ox.RdfFormat) -> "InvalidRdfError":
        cause = re.sub(r"^Parser error (at|between) ", "", error.msg)
        return cls(f"it is not valid {syntax.name}: {cause}", syntax)


@dataclass(frozen=True, slots=True)
class ParsedRdf:
    """A file's quads, the prefixes that it declares, and the name of its syntax."""

    quads: list[ox.Quad]
    prefixes: dict[str, str]
    syntax: str


def parse_rdf(text: str, base_iri: str, *, entities: bool = False, most: int = sys.maxsize) -> ParsedRdf:
    """Parse RDF/XML, JSON-LD, Turtle or N-Triples, or raise `UnreadableError`.

    `entities` allows internal XML entities, which ontologies use. `most` limits the number of statements.
    """
    start = text.lstrip()
    if _BINARY_MARC.match(start):
        raise UnreadableError("it is MARC, not RDF")
    if _WEB_PAGE.match(start):
        raise UnreadableError("it is a web page, not RDF")
    # Turtle too can start with "<", but it ends with a full stop.
    if _XML.match(start) or (start.startswith("<") and _CLOSING_TAG.search(start[-200:])):
        plain = None if entities else _try_plain_xml(text, base_iri, most)
        return plain or _parse_xml(parse_xml_root(text, entities=entities), base_iri, most)
    if _JSON.match(start):
        return _parse(_prepare_json_ld(text), ox.RdfFormat.JSON_LD, base_iri, most)
    # Turtle includes N-Triples.
    return _parse(_prepare_turtle(text), ox.RdfFormat.TURTLE, base_iri, most)


def parse_xml_root(text: str, *, entities: bool = False) -> etree._Element:
    """Parse XML with lxml, because Oxigraph accepts truncated XML and expands any entity."""
    body = _XML_DECLARATION.sub("", text, count=1)
    if not entities and _DECLARES_ENTITIES.match(body):
        raise UnreadableError("it declares XML entities, which are never expanded")
    if entities and (external := _EXTERNAL_ENTITY.search(body)):
        line = body.count("\n", 0, external.start()) + 1
        raise UnreadableError(f"line {line}: it declares an external XML entity, which is never read")
    parser = etree.XMLParser(resolve_entities="internal" if entities else False, no_network=True)  # type: ignore[arg-type]
    try:
        return etree.fromstring(body.encode(), parser)
    except etree.XMLSyntaxError as error:
        if "amplification" in error.msg:
            raise UnreadableError("its XML entities expand to many times its size") from None
        if "Excessive depth" in error.msg:
            raise TooDeepError from None
        raise UnreadableError(f"it is not well-formed XML: {error.msg}") from None


def _parse(source: bytes, syntax: ox.RdfFormat, base_iri: str, most: int) -> ParsedRdf:
    if syntax == ox.RdfFormat.RDF_XML:
        _check_attributes(source)
    try:
        parser = ox.parse(source, syntax, base_iri=base_iri, lenient=True)
        return ParsedRdf(_collect_quads(parser, len(source), most), parser.prefixes, syntax.name)
    except SyntaxError as error:
        if "remote context" in error.msg:
            raise UnreadableError("its JSON-LD context is a remote one, which is never fetched") from None
        raise InvalidRdfError.of(error, syntax) from None
    except MemoryError as error:
        # Oxigraph's own has a message, and means that its buffer is full.
        cause = "one of its values is larger than 16 MB" if error.args else OUT_OF_MEMORY
        raise UnreadableError(cause) from None


def _collect_quads(parser: ox.QuadParser, file_size: int, most: int) -> list[ox.Quad]:
    """Collect the parser's quads, within limits on their number and total size.

    Prefixes and lists let a few bytes expand to very many. Sizes are sampled, since measuring every statement
    would be slow.
    """
    quads: list[ox.Quad] = []
    budget = max(file_size * MAX_EXPANSION, _MIN_EXPANSION_LIMIT)
    while batch := list(islice(parser, _SAMPLE_INTERVAL)):
        quads += batch
        budget -= (len(str(random.choice(batch))) + _STATEMENT_OVERHEAD) * len(batch)
        if budget < 0:
            raise UnreadableError(
                f"written out, its statements take more than {MAX_EXPANSION} times its size"
            )
        if len(quads) > most:
            raise UnreadableError(f"it has more than {most:,} statements")
    return quads


def _check_attributes(source: bytes) -> None:
    """Refuse an element with too many attributes, since Oxigraph compares each with every other.

    The first test is cheap, and spares most files the regular expression.
    """
    if b"=" * MAX_ATTRIBUTES in source.translate(None, _ALL_BUT_ATTRIBUTES) and _CROWDED_TAG.search(source):
        raise UnreadableError(f"one of its XML elements has {MAX_ATTRIBUTES:,} attributes or more")


def _prepare_turtle(text: str) -> bytes:
    """Encode Turtle for the parser, refusing nesting that is too deep."""
    source = text.encode()
    if b"(" * 10 * MAX_DEPTH in source.translate(None, _ALL_BUT_BRACKETS).replace(b"[", b"("):
        raise TooDeepError
    # Within each other, they would overflow Oxigraph's stack.
    if source.count(b"<<(") > 10 * MAX_DEPTH:
        raise UnreadableError(TRIPLE_TERMS_MESSAGE)
    return source


class _NullTarget:
    """An lxml parser target that builds no tree."""

    def close(self) -> None:
        """Do nothing. lxml reports only the events that a target has methods for."""


def _try_plain_xml(text: str, base_iri: str, most: int) -> ParsedRdf | None:
    """Parse valid RDF/XML that has no DTD, or return None to fall back on the full path.

    Such a file needs only a well-formedness check, which takes a third as long as building its tree.
    """
    body = _XML_DECLARATION.sub("", text, count=1).lstrip()
    if not body.startswith("<rdf:RDF") or "<![" in body:
        return None
    try:
        etree.fromstring(data := body.encode(), etree.XMLParser(target=_NullTarget()))  # type: ignore[arg-type]
        return _parse(data, ox.RdfFormat.RDF_XML, base_iri, most)
    except (etree.XMLSyntaxError, InvalidRdfError):
        return None


def _parse_xml(root: etree._Element, base_iri: str, most: int) -> ParsedRdf:
    name = etree.QName(root)
    if str(RDF) not in root.nsmap.values() or name.namespace in _OTHER_XML:
        what = _OTHER_XML.get(name.namespace or "", f"XML that starts <{name.localname}>")
        raise UnreadableError(f"it is {what}, not RDF")
    try:
        quads = parse_xml_quads(root, base_iri, most)
    except InvalidRdfError as error:
        raise InvalidRdfError(f"line {_find_error_line(root, base_iri)}: {error}", error.syntax) from None
    return ParsedRdf(
        quads, {prefix: base for prefix, base in root.nsmap.items() if prefix}, ox.RdfFormat.RDF_XML.name
    )


def parse_xml_quads(root: etree._Element, base_iri: str, most: int = sys.maxsize) -> list[ox.Quad]:
    return _parse(etree.tostring(root, encoding="utf-8"), ox.RdfFormat.RDF_XML, base_iri, most).quads


def _find_error_line(root: etree._Element, base_iri: str) -> object:
    """Find the line of an RDF/XML error, which Oxigraph omits, by parsing each description alone."""
    alone = deepcopy(root)
    for child in root:
        alone[:] = [deepcopy(child)]
        try:
            parse_xml_quads(alone, base_iri)
        except UnreadableError:
            return child.sourceline
    return root.sourceline


def _prepare_json_ld(text: str) -> bytes:
    """Check JSON-LD against the limits and inline its contexts, so that the parser has nothing to fetch."""
    contexts: list[dict[str, object]] = []
    try:
        document = json.loads(text, object_hook=partial(_inline_context, contexts))
    except json.JSONDecodeError as error:
        raise UnreadableError(f"it is not valid JSON: line {error.lineno}: {error.msg}") from None
    except RecursionError:
        raise TooDeepError from None
    except UnreadableError:
        raise
    except ValueError:
        raise UnreadableError(f"it has a number of over {sys.get_int_max_str_digits():,} digits") from None
    level = [document]
    # A level of a description takes an object and an array.
    for _ in range(2 * MAX_DEPTH + 4):
        inside = (each.values() if isinstance(each, dict) else each for each in level)
        level = [value for values in inside for value in values if isinstance(value, dict | list)]
    if level:
        raise TooDeepError
    check_contexts(contexts, len(text))
    if isinstance(document, dict) and "@context" not in document and _is_bare_bibframe(document):
        document = {"@context": BIBFRAME_CONTEXT} | document
    return json.dumps(document).encode()


def _inline_context(seen: list[dict[str, object]], json_object: dict[str, object]) -> dict[str, object]:
    """Replace an object's context URLs with built-in copies, and add its contexts to `seen`."""
    if context := json_object.get("@context"):
        resolved = list(map(_resolve_context, context if isinstance(context, list) else [context]))
        json_object["@context"] = resolved if isinstance(context, list) else resolved[0]
        seen += (each for each in resolved if isinstance(each, dict))
    return json_object


def _resolve_context(context: object) -> object:
    if isinstance(context, str) and not (context := get_known_context(address := context)):
        raise UnreadableError(
            f"its JSON-LD context is at {address}, which is never fetched; put it in the file"
        )
    return context


def _is_bare_bibframe(document: dict[str, object]) -> bool:
    """Return whether this looks like a Blue Core record, which is stored without its context."""
    types = document.get("@type")
    return any(
        each in ("Work", "Instance", "Item", "Hub")
        for each in (types if isinstance(types, list) else [types])
    )
