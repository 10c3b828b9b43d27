"""Getting the good records out of a file that is not valid as a whole."""

import json
import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass, field

import pyoxigraph as ox
from lxml import etree

from catalog.description.files.decoder import UnreadableError, allowance
from vocab.namespaces import RDF, RDFS

from .parser import InvalidRdfError, parse, xml_quads, xml_root

_MOST_FAULTS = 1000
_STATEMENT_END = re.compile(r"(?:^|[\s\]>\")])\.\s*$|^\s*(?:PREFIX|BASE)\s", re.IGNORECASE)
_SUBJECT = re.compile(r"^[ \t]*(?:<([^<>]*)>|([\w.-]*):(\S*))", re.MULTILINE)


@dataclass(frozen=True, slots=True)
class Fault:
    """A description that had to be left out."""

    place: str
    cause: str
    iri: str = ""


@dataclass(slots=True)
class Salvage:
    quads: list[ox.Quad] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    repairs: list[str] = field(default_factory=list)


def salvage(text: str, base_iri: str, error: InvalidRdfError) -> Salvage:
    """Raises the file's own error if nothing can be saved."""
    by_syntax = {ox.RdfFormat.RDF_XML: _from_xml, ox.RdfFormat.JSON_LD: _from_json}
    with suppress(UnreadableError):
        saved = by_syntax.get(error.syntax, _from_turtle)(text, base_iri)
        if any(quad.predicate.value == RDF.type for quad in saved.quads):
            return saved
    raise error


def _from_xml(text: str, base_iri: str) -> Salvage:
    root, saved = xml_root(text), Salvage()
    if root.tag != f"{{{RDF}}}RDF":
        root = _wrapped(root)
    descriptions = list(root.iterchildren("*"))
    del root[:]
    for description in descriptions:
        repairs = [repair for node in _node_elements(description) if (repair := _mend(node))]
        root[:] = [deepcopy(description)]
        try:
            saved.quads += xml_quads(root, base_iri)
        except UnreadableError as error:
            iri = description.get(f"{{{RDF}}}about", "")
            saved.faults.append(Fault(f"line {description.sourceline}", str(error), iri))
        else:
            saved.repairs += repairs
    return saved


def _wrapped(description: etree._Element) -> etree._Element:
    root = etree.Element(f"{{{RDF}}}RDF")
    root.append(description)
    return root


def _node_elements(first: etree._Element) -> Iterator[etree._Element]:
    """RDF/XML takes turns between things and their properties."""
    pending = [first]
    while pending:
        yield (node := pending.pop())
        for link in node.iterchildren("*"):
            if (kind := link.get(f"{{{RDF}}}parseType")) == "Resource":
                pending.append(link)
            elif kind in {None, "Collection"}:
                pending.extend(link.iterchildren("*"))


def _mend(node: etree._Element) -> str | None:
    """Some converters let text stray between a thing's properties."""
    stray = " ".join(" ".join([node.text or "", *(child.tail or "" for child in node)]).split())
    if not stray:
        return None
    node.text = None
    for child in node:
        child.tail = None
    etree.SubElement(node, f"{{{RDFS}}}comment").text = stray
    return f"line {node.sourceline}: the text “{stray[:80]}” belongs to no property; kept as a comment"


def _from_json(text: str, base_iri: str) -> Salvage:
    document, saved = json.loads(text), Salvage()
    around = document if isinstance(document, dict) else {"@graph": document}
    items = graph if isinstance(graph := around.get("@graph"), list) else []
    if len(items) * len(json.dumps(around | {"@graph": []})) > allowance(len(text)):
        raise UnreadableError("its context is too large to read again for each object")
    for number, item in enumerate(items, start=1):
        try:
            saved.quads += parse(json.dumps(around | {"@graph": [item]}), base_iri).quads
        except UnreadableError as error:
            iri = item.get("@id", "") if isinstance(item, dict) else ""
            saved.faults.append(Fault(f"object {number}", str(error), str(iri)))
    return saved


def _from_turtle(text: str, base_iri: str) -> Salvage:
    """Cut out each faulty statement, and then all else that is said of its subject."""
    lines, saved = text.split("\n"), Salvage()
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
            # The full stop keeps this from being taken for a part of the next faulty statement.
            lines[first : last + 1] = [" ."] * (last + 1 - first)
    rest = parse("\n".join(line for line in lines if line != " ." or not cut), base_iri)
    joined, dropped = _joined(rest.quads), set[str]()
    for statement, (number, cause) in cut.items():
        description = _taken(joined, _subject(statement, rest.prefixes))
        dropped |= description
        iri = min((each[1:-1] for each in description if each.startswith("<")), default="")
        saved.faults.append(Fault(f"line {number}", cause, iri))
    saved.quads = [quad for quad in rest.quads if str(quad.subject) not in dropped]
    return saved


def _turtle_errors(text: str, base_iri: str) -> Iterator[tuple[int, str]]:
    parser = ox.parse(text.encode(), ox.RdfFormat.TURTLE, base_iri=base_iri, lenient=True)
    for _ in range(_MOST_FAULTS):
        try:
            for _quad in parser:
                pass
        except SyntaxError as error:
            yield error.lineno or 1, str(InvalidRdfError.of(error, ox.RdfFormat.TURTLE))
        else:
            return
    raise UnreadableError("it has too many faults")


def _subject(statement: str, prefixes: dict[str, str]) -> str:
    """As N-Triples would write it."""
    if not (match := _SUBJECT.search(statement)):
        return ""
    iri, prefix, name = match.groups()
    if prefix == "_":
        return f"_:{name}"
    return f"<{iri}>" if prefix is None else f"<{prefixes.get(prefix, prefix + ':')}{name}>"


def _joined(quads: list[ox.Quad]) -> dict[str, list[str]]:
    """Each subject with its blank nodes, and each of those with what holds it."""
    joined = defaultdict(list)
    for quad in quads:
        if isinstance(quad.object, ox.BlankNode):
            joined[str(quad.subject)].append(str(quad.object))
            joined[str(quad.object)].append(str(quad.subject))
    return joined


def _taken(joined: dict[str, list[str]], subject: str) -> set[str]:
    """Take out the whole description that a subject is part of."""
    taken, pending = {subject}, [subject]
    while pending:
        pending.extend(new := set(joined.pop(pending.pop(), ())) - taken)
        taken |= new
    return taken
