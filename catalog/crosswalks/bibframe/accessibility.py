"""Accessibility: one class and a label in BIBFRAME, a class for each feature and hazard in bibliotek-o.

The class goes out too, since it is a subclass of BIBFRAME's. Tactile notation is treated alike.
"""

from functools import lru_cache

from catalog.description.graph import Literal, Node
from vocab.namespaces import BF, BIB, RDFS
from vocab.terms import Vocabulary

from .graph_edits import Graph, bare_words, retype, take

_GENERAL = {BF.contentAccessibility: BF.ContentAccessibility, BF.notation: BF.TactileNotation}
_HEADS = (BIB.AccessibilityFeature, BIB.AccessibilityHazard)


def read(graph: Graph) -> None:
    for part in graph.objects(BF.contentAccessibility):
        if part.types == [BF.ContentAccessibility]:
            named = _by_label(graph.vocabulary)
            for label in part.literals(RDFS.label):
                retype(part, adding=named.get(bare_words(label.text), ()))
    for predicate, general in _GENERAL.items():
        for part in graph.objects(predicate):
            if general in part.types and (labels := _labels(part, general, graph.vocabulary)):
                retype(part, without=[general])
                if set(part.values(RDFS.label)) == set(labels):
                    take(part, RDFS.label)


def write(graph: Graph) -> None:
    for predicate, general in _GENERAL.items():
        for part in graph.objects(predicate):
            if labels := _labels(part, general, graph.vocabulary):
                retype(part, adding=[general])
                part.set(RDFS.label, part.values(RDFS.label) or labels)


def _labels(part: Node, general: str, vocabulary: Vocabulary) -> list[Literal]:
    """Of its narrowest bibliotek-o classes."""
    ours = [each for each in part.types if each in BIB and vocabulary.is_a(each, general)]
    return [Literal(vocabulary.label(each)) for each in [each for each in ours if each not in _HEADS] or ours]


@lru_cache(maxsize=4)
def _by_label(vocabulary: Vocabulary) -> dict[str, tuple[str, str]]:
    return {
        bare_words(term.label): (head, term.iri)
        for head in _HEADS
        for term in vocabulary.descendants(head)
        if term.iri in BIB
    }
