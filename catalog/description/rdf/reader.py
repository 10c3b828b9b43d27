"""Reading an RDF file into Nodes, repairing what can be repaired. No URL in it is fetched."""

from dataclasses import dataclass, field
from urllib.parse import quote

import pyoxigraph as ox

from catalog.description.files.decoder import UnreadableError, decode_or_detect
from catalog.description.graph import Literal, Node, find_top_nodes
from catalog.description.iris import repair_iri
from catalog.description.text import clean_text, is_language_tag
from vocab.iri_variants import canonical
from vocab.namespaces import RDF, XSD

from .parser import MAX_DEPTH, TRIPLE_TERMS_MESSAGE, InvalidRdfError, TooDeepError, parse_rdf
from .recovery import SkippedDescription, recover_rdf


@dataclass(slots=True)
class FileGraph:
    """A file's subjects in order of appearance, with the repairs made and the descriptions skipped."""

    syntax: str
    subjects: list[Node] = field(default_factory=list)
    repairs: list[str] = field(default_factory=list)
    faults: list[SkippedDescription] = field(default_factory=list)
    tops: list[Node] = field(default_factory=list)
    """The subjects from which all the others can be reached."""
    predicates: set[str] = field(default_factory=set)


def read_rdf(data: bytes, name: str = "") -> FileGraph:
    """Decode and parse an RDF file in any syntax, or raise `UnreadableError`.

    Relative IRIs resolve against ``file:///`` and `name`, which keeps folder names out of the data.
    """
    text, notices = decode_or_detect(data)
    base_iri = f"file:///{quote(name)}"
    try:
        parsed = parse_rdf(text, base_iri)
        quads, graph = parsed.quads, FileGraph(parsed.syntax, repairs=notices)
    except InvalidRdfError as error:
        recovered = recover_rdf(text, base_iri, error)
        quads, graph = (
            recovered.quads,
            FileGraph(error.syntax.name, [], notices + recovered.repairs, recovered.faults),
        )
    _GraphBuilder(graph).add(quads)
    if not graph.subjects:
        if '"@context"' in text and '"@graph"' not in text:
            raise UnreadableError("it is a JSON-LD context, which abbreviates terms but holds no records")
        raise UnreadableError("it holds no RDF statements" if text.strip() else "it is empty")
    graph.tops = find_top_nodes(graph.subjects)
    _check_depth(graph)
    return graph


def _check_depth(graph: FileGraph) -> None:
    """Refuse parts that nest too deeply, in any syntax. The members of a list count as one level."""
    if len(graph.subjects) <= MAX_DEPTH:
        return
    depths = dict.fromkeys(graph.tops, 0) | {node: 0 for node in graph.subjects if node.id}
    pending = list(depths)
    for node in pending:
        for predicate, value in node.pairs():
            if isinstance(value, Node) and value not in depths:
                depths[value] = depths[node] + (predicate != RDF.rest)
                pending.append(value)
    if max(depths.values()) > MAX_DEPTH:
        raise TooDeepError


class _GraphBuilder:
    """A converter of quads into Nodes, which repairs IRIs and language tags."""

    def __init__(self, graph: FileGraph) -> None:
        self.graph = graph
        self._terms: dict[object, Node] = {}
        self._predicates: dict[ox.NamedNode, str] = {}
        self._nodes: dict[str, Node] = {}
        self._iris: dict[str, str | None] = {}
        self._reported: set[str] = set()

    def add(self, quads: list[ox.Quad]) -> None:
        terms, predicates = self._terms, self._predicates
        for quad in dict.fromkeys(quads):
            term, link, value = quad.subject, quad.predicate, quad.object
            predicate = predicates.get(link) or self._predicate(link)
            subject = terms.get(term) or self._node(term)
            if not subject.statements:
                self.graph.subjects.append(subject)
            subject.statements.setdefault(predicate, []).append(
                self._literal(value) if type(value) is ox.Literal else terms.get(value) or self._node(value)
            )

    def _predicate(self, link: ox.NamedNode) -> str:
        if (predicate := self._iri(link.value)) is None:
            raise UnreadableError(f"the property “{link.value}” is not an IRI")
        self._predicates[link] = predicate
        self.graph.predicates.add(predicate)
        return predicate

    def _node(self, term: object) -> Node:
        if isinstance(term, ox.BlankNode):
            node = Node()
        elif isinstance(term, ox.NamedNode):
            # An IRI beyond repair is kept as a data: IRI, so that somebody can correct it.
            iri = self._iri(term.value) or f"data:,{quote(term.value)}"
            node = self._nodes.setdefault(iri, Node(iri))
        else:
            raise UnreadableError(TRIPLE_TERMS_MESSAGE)
        self._terms[term] = node
        return node

    def _iri(self, written: str) -> str | None:
        if written not in self._iris:
            iri = repair_iri(written)
            if iri != written:
                self._report(f"<{written}> is not a valid IRI; kept as <{iri or 'data:,' + quote(written)}>")
            self._iris[written] = iri and canonical(iri)
        return self._iris[written]

    def _literal(self, term: ox.Literal) -> Literal:
        text = clean_text(term.value)
        if term.language is None:
            datatype = self._iri(term.datatype.value) or ""
            return Literal(text, datatype="" if datatype in {XSD.string, RDF.langString} else datatype)
        language = term.language.strip().lower().replace("_", "-")
        if language and not is_language_tag(language):
            self._report(f"“{term.language}” is not a language tag; its text is kept without one")
            language = ""
        return Literal(text, language)

    def _report(self, repair: str) -> None:
        if repair not in self._reported:
            self._reported.add(repair)
            self.graph.repairs.append(repair)
