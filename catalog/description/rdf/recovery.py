"""Recovering the valid descriptions from an RDF file that has syntax errors."""

import json
import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass, field

import pyoxigraph as ox
from lxml import etree

from catalog.description.files.decoder import UnreadableError, max_expanded_size
from vocab.namespaces import RDF, RDFS

from .parser import InvalidRdfError, parse_rdf, parse_xml_quads, parse_xml_root

_MAX_ERRORS = 1000
_STATEMENT_END = re.compile(r"(?:^|[\s\]>\")])\.\s*$|^\s*(?:PREFIX|BASE)\s", re.IGNORECASE)
_SUBJECT = re.compile(r"^[ \t]*(?:<([^<>]*)>|([\w.-]*):(\S*))", re.MULTILINE)


@dataclass(frozen=True, slots=True)
class SkippedDescription:
    """A description that could not be parsed, with its location and the cause."""

    place: str
    cause: str
    iri: str = ""


@dataclass(slots=True)
class RecoveredRdf:
    """The quads recovered from a file, with the descriptions skipped and the repairs made."""

    quads: list[ox.Quad] = field(default_factory=list)
    faults: list[SkippedDescription] = field(default_factory=list)
    repairs: list[str] = field(default_factory=list)


def recover_rdf(text: str, base_iri: str, error: InvalidRdfError) -> RecoveredRdf:
    """Parse as much of the text as is valid. Re-raise `error` if no typed resource is recovered."""
    by_syntax = {ox.RdfFormat.RDF_XML: _recover_xml, ox.RdfFormat.JSON_LD: _recover_json_ld}
    with suppress(UnreadableError):
        recovered = by_syntax.get(error.syntax, _recover_turtle)(text, base_iri)
        if any(quad.predicate.value == RDF.type for quad in recovered.quads):
            return recovered
    raise error


def _recover_xml(text: str, base_iri: str) -> RecoveredRdf:
    root, recovered = parse_xml_root(text), RecoveredRdf()
    if root.tag != f"{{{RDF}}}RDF":
        root = _wrap_in_rdf_root(root)
    descriptions = list(root.iterchildren("*"))
    del root[:]
    for description in descriptions:
        repairs = [repair for node in _node_elements(description) if (repair := _repair_stray_text(node))]
        root[:] = [deepcopy(description)]
        try:
            recovered.quads += parse_xml_quads(root, base_iri)
        except UnreadableError as error:
            iri = description.get(f"{{{RDF}}}about", "")
            recovered.faults.append(SkippedDescription(f"line {description.sourceline}", str(error), iri))
        else:
            recovered.repairs += repairs
    return recovered


def _wrap_in_rdf_root(description: etree._Element) -> etree._Element:
    root = etree.Element(f"{{{RDF}}}RDF")
    root.append(description)
    return root


def _node_elements(first: etree._Element) -> Iterator[etree._Element]:
    """Yield the node elements, which in RDF/XML alternate with property elements."""
    pending = [first]
    while pending:
        yield (node := pending.pop())
        for link in node.iterchildren("*"):
            if (kind := link.get(f"{{{RDF}}}parseType")) == "Resource":
                pending.append(link)
            elif kind in {None, "Collection"}:
                pending.extend(link.iterchildren("*"))


def _repair_stray_text(node: etree._Element) -> str | None:
    """Move text that a converter left between properties into a comment, and return a notice of it."""
    stray = " ".join(" ".join([node.text or "", *(child.tail or "" for child in node)]).split())
    if not stray:
        return None
    node.text = None
    for child in node:
        child.tail = None
    etree.SubElement(node, f"{{{RDFS}}}comment").text = stray
    return f"line {node.sourceline}: the text “{stray[:80]}” belongs to no property; kept as a comment"


def _recover_json_ld(text: str, base_iri: str) -> RecoveredRdf:
    document, recovered = json.loads(text), RecoveredRdf()
    around = document if isinstance(document, dict) else {"@graph": document}
    items = graph if isinstance(graph := around.get("@graph"), list) else []
    if len(items) * len(json.dumps(around | {"@graph": []})) > max_expanded_size(len(text)):
        raise UnreadableError("its context is too large to read again for each object")
    for number, item in enumerate(items, start=1):
        try:
            recovered.quads += parse_rdf(json.dumps(around | {"@graph": [item]}), base_iri).quads
        except UnreadableError as error:
            iri = item.get("@id", "") if isinstance(item, dict) else ""
            recovered.faults.append(SkippedDescription(f"object {number}", str(error), str(iri)))
    return recovered


def _recover_turtle(text: str, base_iri: str) -> RecoveredRdf:
    """Remove each invalid statement, and then the rest of its subject's description."""
    lines, recovered = text.split("\n"), RecoveredRdf()
    cut: dict[str, tuple[int, str]] = {}
    for number, cause in _turtle_errors(text, base_iri):
        first = last = min(number, len(lines)) - 1
        while first and not _STATEMENT_END.search(lines[first - 1]):
            first -= 1
        while last < len(lines) - 1 and not _STATEMENT_END.search(lines[last]):
            last += 1
        statement = "\n".join(lines[first : last + 1])
        if statement.strip(". \n"):
            cut[statement] = (number, cause)
            # The full stop keeps this from being taken for a part of the next invalid statement.
            lines[first : last + 1] = [" ."] * (last + 1 - first)
    rest = parse_rdf("\n".join(line for line in lines if line != " ." or not cut), base_iri)
    joined, dropped = _index_blank_links(rest.quads), set[str]()
    for statement, (number, cause) in cut.items():
        description = _pop_description(joined, _parse_subject(statement, rest.prefixes))
        dropped |= description
        iri = min((each[1:-1] for each in description if each.startswith("<")), default="")
        recovered.faults.append(SkippedDescription(f"line {number}", cause, iri))
    recovered.quads = [quad for quad in rest.quads if str(quad.subject) not in dropped]
    return recovered


def _turtle_errors(text: str, base_iri: str) -> Iterator[tuple[int, str]]:
    parser = ox.parse(text.encode(), ox.RdfFormat.TURTLE, base_iri=base_iri, lenient=True)
    for _ in range(_MAX_ERRORS):
        try:
            for _quad in parser:
                pass
        except SyntaxError as error:
            yield error.lineno or 1, str(InvalidRdfError.of(error, ox.RdfFormat.TURTLE))
        else:
            return
    raise UnreadableError("it has too many faults")


def _parse_subject(statement: str, prefixes: dict[str, str]) -> str:
    """Return a Turtle statement's subject, as N-Triples would write it."""
    if not (match := _SUBJECT.search(statement)):
        return ""
    iri, prefix, name = match.groups()
    if prefix == "_":
        return f"_:{name}"
    return f"<{iri}>" if prefix is None else f"<{prefixes.get(prefix, prefix + ':')}{name}>"


def _index_blank_links(quads: list[ox.Quad]) -> dict[str, list[str]]:
    """Map each subject to its blank nodes, and each blank node to the subjects that link to it."""
    joined = defaultdict(list)
    for quad in quads:
        if isinstance(quad.object, ox.BlankNode):
            joined[str(quad.subject)].append(str(quad.object))
            joined[str(quad.object)].append(str(quad.subject))
    return joined


def _pop_description(joined: dict[str, list[str]], subject: str) -> set[str]:
    """Remove from the index, and return, all the subjects of the description that this one is part of."""
    taken, pending = {subject}, [subject]
    while pending:
        pending.extend(new := set(joined.pop(pending.pop(), ())) - taken)
        taken |= new
    return taken
