"""Reading a subject's IRIs and text from an rdflib Graph, as plain strings in a fixed order."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

from rdflib import Graph, Literal, URIRef
from rdflib.term import Node

from vocab.namespaces import RDF

from . import properties as p

_SPACE = re.compile(r"[\s\x00-\x20\ufffe\uffff]+")


class TaggedText(NamedTuple):
    text: str
    language: str


@dataclass(frozen=True)
class Resource:
    """A subject in a graph. Its values are sorted, so the order of a file's statements has no effect."""

    graph: Graph
    node: URIRef

    @cached_property
    def types(self) -> tuple[str, ...]:
        return self.iris(RDF.type)

    @cached_property
    def label(self) -> str:
        return self.text(*p.LABEL)

    @cached_property
    def schemes(self) -> tuple[str, ...]:
        """The concept schemes that it belongs to, whichever of the two states it."""
        return self.iris(*p.IN_SCHEME, inverses=p.HAS_MEMBER)

    def iris(self, *predicates: str, inverses: Iterable[str] = ()) -> tuple[str, ...]:
        """Return the IRIs that it links to by `predicates`, and those that link to it by `inverses`."""
        nodes = [node for each in predicates for node in self._objects(each)]
        nodes += (node for each in inverses for node in self.graph.subjects(_predicate(each), self.node))
        return tuple(sorted({str(node) for node in nodes if isinstance(node, URIRef)}))

    def texts(self, *predicates: str) -> Iterator[TaggedText]:
        """Yield the normalised literals of each predicate in turn, except blank ones."""
        for each in predicates:
            yield from sorted(
                TaggedText(text, (node.language or "").lower())
                for node in self._objects(each)
                if isinstance(node, Literal) and (text := normalise_text(node))
            )

    def text(self, *predicates: str) -> str:
        """Return the first text in English or with no language or, failing that, the first in any."""
        return min(self.texts(*predicates), key=_is_foreign, default=TaggedText("", "")).text

    def _objects(self, predicate: str) -> Iterator[Node]:
        return self.graph.objects(self.node, _predicate(predicate))


def find_resources(graph: Graph) -> dict[str, Resource]:
    """Return the graph's named subjects by IRI, sorted. A blank node, such as a restriction, is no term."""
    nodes = {str(node): node for node in graph.subjects(unique=True) if isinstance(node, URIRef)}
    return {iri: Resource(graph, nodes[iri]) for iri in sorted(nodes)}


def normalise_text(literal: Literal) -> str:
    """Return the text in NFC, with each run of whitespace and control characters as one space."""
    return unicodedata.normalize("NFC", _SPACE.sub(" ", str(literal)).strip())


def is_english_or_untagged(language: str) -> bool:
    return language.partition("-")[0] in {"en", "eng", ""}


def _is_foreign(text: TaggedText) -> bool:
    return not is_english_or_untagged(text.language)


@cache
def _predicate(iri: str) -> URIRef:
    return URIRef(iri)
