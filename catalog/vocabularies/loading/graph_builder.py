"""Building an rdflib Graph from a file's strings, including those that rdflib would warn of or refuse."""

import re
from functools import lru_cache

from rdflib import Graph, Literal, URIRef

from vocab.iri_variants import canonical
from vocab.loading.resources import is_english_or_untagged

_LANGUAGE_TAG = re.compile(r"[a-z]+(-[a-z0-9]+)*")
# A private-use tag: the text counts as foreign, but is listed under no language.
_UNKNOWN_LANGUAGE = "x-unknown"


class GraphBuilder:
    """A writer of statements to `graph`, which gives subjects and objects their canonical IRIs."""

    def __init__(self) -> None:
        # The default store also tracks named graphs, which costs time and memory.
        self.graph = Graph(store="SimpleMemory", bind_namespaces="none")

    def add_link(self, subject: str, predicate: str, iri: str) -> None:
        self.graph.add((_uri(canonical(subject)), _uri(predicate), _uri(canonical(iri))))

    def add_text(self, subject: str, predicate: str, text: str, language: str = "") -> None:
        """Add a literal as it was written. It gets no datatype, by which rdflib would rewrite it."""
        self.graph.add((_uri(canonical(subject)), _uri(predicate), Literal(text, _valid_tag(language))))

    def add_prefixes(self, prefixes: dict[str, str]) -> None:
        """Bind the prefixes. Where a namespace has several, the last wins."""
        for prefix, namespace in prefixes.items():
            if prefix:
                # `Graph.bind` would refuse some prefixes, and log a warning for a malformed namespace.
                self.graph.store.bind(prefix, _uri(canonical(namespace)))

    def has_subject(self, iri: str) -> bool:
        return (_uri(iri), None, None) in self.graph


@lru_cache(maxsize=4096)
def _uri(iri: str) -> URIRef:
    # `URIRef(iri)` logs a warning for a malformed IRI. Extraction refuses those that a term relies on.
    return str.__new__(URIRef, iri)


def _valid_tag(language: str) -> str | None:
    """Return a language tag that rdflib accepts. A malformed one only shows whether it is English."""
    if _LANGUAGE_TAG.fullmatch(tag := language.lower()):
        return tag
    return None if is_english_or_untagged(tag) else _UNKNOWN_LANGUAGE
