"""The reader for RDA/RDF. One entity is often spread over many files, so all are read as one graph."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from catalog.crosswalks.bibframe.graph_edits import get_identity
from catalog.crosswalks.rda import RdaMapping, from_rda
from catalog.crosswalks.rda.builtin import builtin_mapping
from catalog.description import Node
from catalog.description.files.decoder import detect_encoding
from catalog.description.rdf.reader import FileGraph
from catalog.exchange.import_units import FilePosition, Refusal
from catalog.exchange.streams import InputFile
from vocab.terms import Vocabulary

from .base import ParsedGraph, Piece, SubjectOrigin
from .rdf import RdfReader, parse_graph

_CODE_LISTS = ("http://rdaregistry.info/", "http://id.loc.gov/vocabulary/")
_REGISTRY = re.compile(rb"rdaregistry\.info\\?/Elements")
_RDA_CLASS = re.compile(rb"C1000[1367]\b")
_RDA_TERM = re.compile(rb"P[1-6][01]\d{3}\b|C100[01]\d\b")
_OTHER_MODEL = re.compile(
    rb"""
      (?: bibframe\\?/ | \bbf: | \bbibframe: | type"\s*:[\s\[]*" ) (?:Work|Instance|Item)\b
    | (?: bibliotek-o\.org/[\w./]*ontology/ | \bbib: ) \w
    """,
    re.VERBOSE,
)


def is_rda(data: bytes) -> bool:
    """Detect RDA without parsing, which would double the cost of reading BIBFRAME.

    The other models borrow RDA's elements, so elements alone decide it only if no record has one of those
    models' classes.
    """
    if (encoding := detect_encoding(data[:256])).startswith(("utf-16", "utf-32")):
        data = data.decode(encoding, errors="replace").encode()
    if not _REGISTRY.search(data):
        return False
    return bool(_RDA_CLASS.search(data) or (not _OTHER_MODEL.search(data) and _RDA_TERM.search(data)))


@dataclass(slots=True, kw_only=True)
class RdaPiece(Piece):
    """All the RDA files of a run, which are merged and converted together."""

    files: list[Piece]
    mapping: RdaMapping | None

    def read(self, vocabulary: Vocabulary) -> Iterator[ParsedGraph | Refusal]:
        union = _MergedGraph()
        for file in self.files:
            for graph in parse_graph(file):
                if isinstance(graph, Refusal):
                    yield graph
                else:
                    union.add(graph, file.position)
        if not union.sources:
            return
        mapping = self.mapping.over(builtin_mapping()) if self.mapping else builtin_mapping()
        converted = from_rda(list(union.sources), mapping, vocabulary)
        records = set(converted.records)
        origins = {
            node: SubjectOrigin(
                position, union.repairs[node] + converted.notices_of.get(node, []), node in records
            )
            for node, position in union.sources.items()
        }
        repairs = [
            f"{union.sources[node]}: {repair}" if len(self.files) > 1 else repair
            for node, its in union.repairs.items()
            for repair in its
        ]
        name = f"RDA in {' and '.join(union.syntaxes)}"
        notices = repairs + converted.notices
        yield ParsedGraph(
            self.position, converted.description, name, notices, origins=origins, is_bibframe=True
        )


class RdaReader(RdfReader):
    """A reader that defers RDA files until `finish`, and passes other RDF on at once."""

    def __init__(self, mapping: RdaMapping | None = None) -> None:
        super().__init__(mapping)
        self._deferred: dict[bytes, Piece] = {}

    def pieces(self, file: InputFile) -> Iterator[Piece]:
        for piece in super().pieces(file):
            if is_rda(piece.data):
                # A second copy of a file would double every blank node.
                self._deferred.setdefault(piece.data, piece)
            else:
                yield piece

    def finish(self) -> Iterator[Piece]:
        if files := list(self._deferred.values()):
            position = files[0].position if len(files) == 1 else FilePosition(f"{len(files):,} RDA files")
            yield RdaPiece(position, share=1, files=files, mapping=self.mapping)


class _MergedGraph:
    """Several graphs merged into one, with a single node for each IRI."""

    def __init__(self) -> None:
        self.sources: dict[Node, FilePosition] = {}
        """Each subject, with the first file to describe it."""
        self.repairs: dict[Node, list[str]] = defaultdict(list)
        self.syntaxes: dict[str, None] = {}
        self._named: dict[str, Node] = {}

    def add(self, graph: FileGraph, position: FilePosition) -> None:
        self.syntaxes[graph.syntax] = None
        self.repairs[self._shared_node(min(graph.subjects, key=lambda each: each.is_blank))] += graph.repairs
        for subject in graph.subjects:
            said, subject.statements = subject.statements, {}
            self.sources.setdefault(node := self._shared_node(subject), position)
            for predicate, values in said.items():
                joined = (self._shared_node(each) if isinstance(each, Node) else each for each in values)
                node.set(
                    predicate,
                    {get_identity(each): each for each in [*node.values(predicate), *joined]}.values(),
                )

    def _shared_node(self, node: Node) -> Node:
        # One file's label for a code must not turn up in the records of all the others.
        if node.is_blank or node.id.startswith(_CODE_LISTS):
            return node
        if node.id not in self._named:
            self._named[node.id] = Node(node.id)
        return self._named[node.id]
