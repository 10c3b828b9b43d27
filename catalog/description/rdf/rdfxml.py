"""Writing RDF/XML that nests as the record does.

Oxigraph's writer is not used: it makes ill-formed XML of a class such as ``rdaco:1020``.
"""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple
from xml.sax.saxutils import escape, quoteattr

from catalog.description.envelope import Envelope
from catalog.description.graph import Description, Node
from vocab.namespaces import RDF, split

from .layout import Layout, lay_out, sort_predicates

_NAME_START = "A-Za-z_\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u02ff\u0370-\u037d\u0400-\u0481\u4e00-\u9fa5"
_ENDS_IN_A_NAME = re.compile(rf"(.+?)([{_NAME_START}][{_NAME_START}0-9.-]*)")
_NEEDS_ESCAPING = re.compile(r'[&<>"\n\r\t]')
_SYNTAX_NAMES = (
    "RDF Description ID about parseType resource nodeID datatype li aboutEach aboutEachPrefix bagID"
)
_TYPE, _UNTYPED = RDF.type, "rdf:Description"
_RESERVED = frozenset(RDF[name] for name in _SYNTAX_NAMES.split())


class InexpressibleError(ValueError):
    """RDF/XML has no way to write this graph."""


def write_stream(descriptions: Iterable[Description]) -> Iterator[bytes]:
    """Yield an RDF/XML document in chunks."""
    prefixes, layouts = lay_out(descriptions)
    return build_envelope(prefixes).around(map(write_part, layouts))


def build_envelope(prefixes: dict[str, str]) -> Envelope:
    namespaces = {"rdf": str(RDF)} | prefixes
    declarations = "".join(f"\n    xmlns:{prefix}={quoteattr(base)}" for prefix, base in namespaces.items())
    opening = f'<?xml version="1.0" encoding="UTF-8"?>\n<rdf:RDF{declarations}>\n'
    return Envelope(opening.encode(), closing=b"</rdf:RDF>\n")


def write_part(layout: Layout) -> bytes:
    """Serialise one description as children of the envelope's ``rdf:RDF``."""
    writer = _Writer(layout)
    for node in writer.nesting.tops:
        writer.node_element(node, "  ")
    return "".join(writer.lines).encode()


class _Writer:
    """The serialiser of one description. It is a hot path, hence the plain loops and the caches."""

    def __init__(self, layout: Layout) -> None:
        self.layout, self.nesting = layout, layout.nesting()
        self.lines: list[str] = []

    def node_element(self, node: Node, margin: str) -> None:
        lines, labelled, statements = self.lines, self.nesting.labelled, node.statements
        types = statements.get(_TYPE, ())
        rdf_class = types[0].id if types and type(types[0]) is Node and not types[0].statements else ""
        opening, closing, is_typed, deeper, properties = _template(margin, rdf_class, len(types), *statements)
        if node.id or node in labelled:
            lines.append(f"{opening}{self._subject(node)}>\n")
        else:
            lines.append(f"{opening}>\n")
        for predicate, start, end, before_node, after_node in properties:
            values = statements[predicate]
            for value in values[1:] if values is types and is_typed else values:
                if type(value) is not Node:
                    text = value.text
                    if "&" in text or "<" in text or ">" in text:
                        text = escape(text)
                    if value.language or value.datatype:
                        lines.append(
                            f"{start}{_literal_attributes(value.language, value.datatype)}>{text}{end}"
                        )
                    else:
                        lines.append(f"{start}>{text}{end}")
                elif value.statements and (value not in labelled or self._claim_node(node, value)):
                    lines.append(before_node)
                    self.node_element(value, deeper)
                    lines.append(after_node)
                else:
                    lines.append(f"{start}{_link(value.id) or _link_to_blank(self.layout.id(value))}")
        lines.append(closing)

    def _subject(self, node: Node) -> str:
        if not node.is_blank:
            return f" rdf:about={_quote_iri(node.id)}"
        if node in self.nesting.labelled:
            return f' rdf:nodeID="{self.layout.id(node).removeprefix("_:")}"'
        return ""

    def _claim_node(self, node: Node, value: Node) -> bool:
        """Return True, once only, at the place where a node with several references is to be written out."""
        if is_home := self.nesting.homes.get(value) is node:
            del self.nesting.homes[value]
        return is_home


class _Template(NamedTuple):
    """The tags of every node that has one class and one set of properties, at one depth."""

    opening: str
    closing: str
    is_typed: bool
    """Whether the element's name states the node's first class."""
    deeper: str
    properties: tuple[tuple[str, str, str, str, str], ...]


@lru_cache(maxsize=8192)
def _template(margin: str, rdf_class: str, class_count: int, *predicates: str) -> _Template:
    name, inner = _qualified_name(rdf_class), margin + "  "
    left = (
        each for each in sort_predicates(*predicates) if not (each == _TYPE and name and class_count == 1)
    )
    properties = tuple(_property_tags(predicate, inner) for predicate in left)
    element = name or _UNTYPED
    return _Template(f"{margin}<{element}", f"{margin}</{element}>\n", bool(name), inner + "  ", properties)


@lru_cache(maxsize=4096)
def _property_tags(predicate: str, margin: str) -> tuple[str, str, str, str, str]:
    """Return the predicate, the start of its tag, its end tag, and the lines before and after a node."""
    tag, start = _tag(predicate)
    return predicate, margin + start, f"</{tag}>\n", f"{margin}{start}>\n", f"{margin}</{tag}>\n"


@lru_cache(maxsize=1024)
def _literal_attributes(language: str, datatype: str) -> str:
    attributes = {"xml:lang": language, "rdf:datatype": datatype}
    return "".join(f" {name}={quoteattr(value)}" for name, value in attributes.items() if value)


@lru_cache(maxsize=4096)
def _link(iri: str) -> str:
    """Return the rest of a linking property's tag, or "" for a blank node, which a layout must label."""
    return f" rdf:resource={_quote_iri(iri)}/>\n" if iri and not iri.startswith("_:") else ""


def _link_to_blank(label: str) -> str:
    return f' rdf:nodeID="{label.removeprefix("_:")}"/>\n'


def _quote_iri(iri: str) -> str:
    return quoteattr(iri) if _NEEDS_ESCAPING.search(iri) else f'"{iri}"'


@lru_cache(maxsize=4096)
def _qualified_name(iri: str) -> str | None:
    parts = split(iri)
    return ":".join(parts) if parts and not parts[1][0].isdigit() and iri not in _RESERVED else None


def _tag(predicate: str) -> tuple[str, str]:
    """Return a property's element name, and the start of its tag with any namespace declaration needed."""
    if name := _qualified_name(predicate):
        return name, f"<{name}"
    if predicate not in _RESERVED and (match := _ENDS_IN_A_NAME.fullmatch(predicate)):
        return f"ns:{match[2]}", f"<ns:{match[2]} xmlns:ns={quoteattr(match[1])}"
    raise InexpressibleError(f"RDF/XML has no way to write the property <{predicate}>. Use another syntax.")
