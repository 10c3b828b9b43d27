"""Statements to and from an rdflib Graph, keeping literals as written and values in order."""

import json
import re
from collections import defaultdict
from collections.abc import Iterable

import pyoxigraph as ox
from rdflib import RDF, XSD, BNode, Graph, Literal, URIRef
from rdflib.term import Node

from vocab.namespaces import PREFIXES

_NEEDS_ESCAPE = re.compile(r'[\x00-\x20<>"{}|^`\\]')


def build_graph(n_triples: Iterable[bytes]) -> Graph:
    """Parse N-Triples into a Graph. rdflib's own parser would rewrite literals, making “01” into “1”."""
    graph = Graph(bind_namespaces="core")
    for prefix, namespace in PREFIXES.items():
        graph.bind(prefix, namespace)
    # Labels are unique only within one conversion, and a script may add two graphs together.
    blank_nodes: dict[object, BNode] = defaultdict(BNode)

    def term(parsed: object) -> Node:
        if isinstance(parsed, ox.NamedNode):
            return URIRef(parsed.value)
        if isinstance(parsed, ox.Literal):
            is_plain = parsed.language or parsed.datatype.value == str(XSD.string)
            datatype = None if is_plain else parsed.datatype.value
            return Literal(parsed.value, parsed.language, datatype, normalize=False)
        return blank_nodes[parsed]

    for chunk in n_triples:
        for quad in ox.parse(chunk, ox.RdfFormat.N_TRIPLES):
            graph.add((term(quad.subject), term(quad.predicate), term(quad.object)))
    return graph


def serialise_graph(graph: Graph) -> bytes:
    """Return a Graph as N-Triples. rdflib's own writer shuffles statements, and stops at a damaged IRI."""
    labels: dict[Node, str] = {}

    def spell(term: Node) -> str:
        if isinstance(term, BNode):
            return labels.setdefault(term, f"_:b{len(labels)}")
        if isinstance(term, Literal):
            text = json.dumps(str(term), ensure_ascii=False)
            if term.language:
                return f"{text}@{term.language}"
            return f"{text}^^{spell(term.datatype)}" if term.datatype else text
        return "<{}>".format(_NEEDS_ESCAPE.sub(lambda found: f"\\u{ord(found[0]):04X}", str(term)))

    # rdflib answers in the order of insertion whenever a subject or a property is given.
    subjects = dict.fromkeys([*graph.subjects(RDF.type), *sorted(graph.subjects(unique=True), key=str)])
    return "".join(
        f"{spell(subject)} {spell(predicate)} {spell(value)} .\n"
        for subject in subjects
        for predicate, value in graph.predicate_objects(subject)
    ).encode()
