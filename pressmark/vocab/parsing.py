"""From text to RDF statements. The syntax is told from the content, and no address in it is fetched."""

import json
import re
from copy import deepcopy
from dataclasses import dataclass

import pyoxigraph as ox
from lxml import etree

from pressmark.vocab.contexts import BIBFRAME_JSON, known_context
from pressmark.vocab.decoding import UnreadableError
from pressmark.vocab.namespaces import RDF

MAX_DEPTH = 100

_XML = re.compile(r"<\?xml|<!|<[A-Za-z_][\w.-]*(:[\w.-]+)?\s[^<>]*xmlns|<(html|rdf:RDF)\b", re.IGNORECASE)
_CLOSING_TAG = re.compile(r"</[\w:.-]+>\s*$")
_JSON = re.compile(r"\{|\[\s*(\{|\]\s*$)")
_BINARY_MARC = re.compile(r"\d{5}[a-z][a-z].{13}45")
_WEB_PAGE = re.compile(r"<(!doctype\s+)?html\b", re.IGNORECASE)
_XML_DECLARATION = re.compile(r"<\?xml[^>]*\?>")
_DECLARES_ENTITIES = re.compile(r"(?:\s|<!--.*?-->|<\?.*?\?>)*+<!DOCTYPE.*?<!ENTITY", re.DOTALL)
_RUN_OF_BRACKETS = re.compile(r'[\[(](?:[^\[\]()"]*+[\[(]){1000}')
_EXTERNAL_ENTITY = re.compile(r"<!ENTITY\s+(%\s+)?\S+\s+(SYSTEM|PUBLIC)\b")
_OTHER_XML = {"http://www.loc.gov/MARC21/slim": "MARCXML", "http://www.w3.org/1999/xhtml": "a web page"}


class TooDeepError(UnreadableError):
    def __init__(self) -> None:
        super().__init__(f"it is nested too deeply: more than {MAX_DEPTH} levels")


class InvalidRdfError(UnreadableError):
    """The file is in an RDF syntax, but breaks its rules somewhere."""

    def __init__(self, message: str, syntax: ox.RdfFormat) -> None:
        super().__init__(message)
        self.syntax = syntax

    @classmethod
    def of(cls, error: SyntaxError, syntax: ox.RdfFormat) -> "InvalidRdfError":
        cause = re.sub(r"^Parser error (at|between) ", "", error.msg)
        return cls(f"it is not valid {syntax.name}: {cause}", syntax)


@dataclass(frozen=True, slots=True)
class Parsed:
    quads: list[ox.Quad]
    prefixes: dict[str, str]
    syntax: str


def parse(text: str, base_iri: str, *, entities: bool = False) -> Parsed:
    """With `entities`, XML may abbreviate text as ontologies do their namespaces."""
    start = text.lstrip()
    if _BINARY_MARC.match(start):
        raise UnreadableError("it is MARC, not RDF")
    if _WEB_PAGE.match(start):
        raise UnreadableError("it is a web page, not RDF")
    # Turtle too can start with "<", but it ends with a full stop.
    if _XML.match(start) or (start.startswith("<") and _CLOSING_TAG.search(start[-200:])):
        plain = None if entities else _plain_xml(text, base_iri)
        return plain or _parse_xml(xml_root(text, entities=entities), base_iri)
    if _JSON.match(start):
        return _parse(_checked_json(text), ox.RdfFormat.JSON_LD, base_iri)
    if _RUN_OF_BRACKETS.search(text):
        raise TooDeepError
    # Turtle includes N-Triples.
    return _parse(text.encode(), ox.RdfFormat.TURTLE, base_iri)


def xml_root(text: str, *, entities: bool = False) -> etree._Element:
    """Oxigraph accepts XML that was cut short, and expands any entity, so lxml looks first."""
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


def _parse(source: bytes, syntax: ox.RdfFormat, base_iri: str) -> Parsed:
    try:
        parser = ox.parse(source, syntax, base_iri=base_iri, lenient=True)
        return Parsed(list(parser), parser.prefixes, syntax.name)
    except SyntaxError as error:
        if "remote context" in error.msg:
            raise UnreadableError("its JSON-LD context is a remote one, which is never fetched") from None
        raise InvalidRdfError.of(error, syntax) from None
    except MemoryError:
        raise UnreadableError("one of its values is larger than 16 MB") from None


class _NoTree:
    def close(self) -> None:
        """A parser's target that asks for nothing else is told of nothing else."""


def _plain_xml(text: str, base_iri: str) -> Parsed | None:
    """A sound file with no DTD needs only checking, which takes a third as long as building its tree."""
    body = _XML_DECLARATION.sub("", text, count=1).lstrip()
    if not body.startswith("<rdf:RDF") or "<![" in body:
        return None
    try:
        etree.fromstring(data := body.encode(), etree.XMLParser(target=_NoTree()))  # type: ignore[arg-type]
        return _parse(data, ox.RdfFormat.RDF_XML, base_iri)
    except (etree.XMLSyntaxError, InvalidRdfError):
        return None


def _parse_xml(root: etree._Element, base_iri: str) -> Parsed:
    name = etree.QName(root)
    if str(RDF) not in root.nsmap.values() or name.namespace in _OTHER_XML:
        what = _OTHER_XML.get(name.namespace or "", f"XML that starts <{name.localname}>")
        raise UnreadableError(f"it is {what}, not RDF")
    try:
        quads = xml_quads(root, base_iri)
    except InvalidRdfError as error:
        raise InvalidRdfError(f"line {_faulty_line(root, base_iri)}: {error}", error.syntax) from None
    return Parsed(
        quads, {prefix: base for prefix, base in root.nsmap.items() if prefix}, ox.RdfFormat.RDF_XML.name
    )


def xml_quads(root: etree._Element, base_iri: str) -> list[ox.Quad]:
    return _parse(etree.tostring(root, encoding="utf-8"), ox.RdfFormat.RDF_XML, base_iri).quads


def _faulty_line(root: etree._Element, base_iri: str) -> object:
    """Oxigraph gives no line for RDF/XML, so each description is tried alone."""
    alone = deepcopy(root)
    for child in root:
        alone[:] = [deepcopy(child)]
        try:
            xml_quads(alone, base_iri)
        except UnreadableError:
            return child.sourceline
    return root.sourceline


def _checked_json(text: str) -> bytes:
    """With every context written out, so that the parser has nothing to fetch."""
    try:
        document = json.loads(text, object_hook=_with_context)
    except json.JSONDecodeError as error:
        raise UnreadableError(f"it is not valid JSON: line {error.lineno}: {error.msg}") from None
    except RecursionError:
        raise TooDeepError from None
    level = [document]
    # A level of a description takes an object and an array.
    for _ in range(2 * MAX_DEPTH + 4):
        inside = (each.values() if isinstance(each, dict) else each for each in level)
        level = [value for values in inside for value in values if isinstance(value, dict | list)]
    if level:
        raise TooDeepError
    if isinstance(document, dict) and "@context" not in document and _is_bare_bibframe(document):
        document = {"@context": BIBFRAME_JSON} | document
    return json.dumps(document).encode()


def _with_context(thing: dict[str, object]) -> dict[str, object]:
    if context := thing.get("@context"):
        thing["@context"] = list(map(_resolved, context)) if isinstance(context, list) else _resolved(context)
    return thing


def _resolved(context: object) -> object:
    if isinstance(context, str) and not (context := known_context(address := context)):
        raise UnreadableError(
            f"its JSON-LD context is at {address}, which is never fetched; put it in the file"
        )
    return context


def _is_bare_bibframe(document: dict[str, object]) -> bool:
    """Blue Core stores its records with their context left off."""
    types = document.get("@type")
    return any(
        each in ("Work", "Instance", "Item", "Hub")
        for each in (types if isinstance(types, list) else [types])
    )
