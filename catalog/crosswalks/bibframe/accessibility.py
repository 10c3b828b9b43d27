"""Converting accessibility: one class and a label in BIBFRAME, a class per feature in bibliotek-o.

Hazards and tactile notation are treated alike. The bibliotek-o class is kept in BIBFRAME output, since it is
a subclass of BIBFRAME's.
"""

from functools import lru_cache

from catalog.description.graph import Literal, Node
from vocab.namespaces import BF, BIB, RDFS
from vocab.terms import Vocabulary

from .graph_edits import GraphIndex, normalise_label, pop_values, retype

_GENERAL_CLASSES = {BF.contentAccessibility: BF.ContentAccessibility, BF.notation: BF.TactileNotation}
_TOP_CLASSES = (BIB.AccessibilityFeature, BIB.AccessibilityHazard)


def read(graph: GraphIndex) -> None:
    """Replace BIBFRAME's general class and label with the bibliotek-o class that the label names."""
    for part in graph.objects(BF.contentAccessibility):
        if part.types == [BF.ContentAccessibility]:
            named = _classes_by_label(graph.vocabulary)
            for label in part.literals(RDFS.label):
                retype(part, adding=named.get(normalise_label(label.text), ()))
    for predicate, general in _GENERAL_CLASSES.items():
        for part in graph.objects(predicate):
            if general in part.types and (labels := _class_labels(part, general, graph.vocabulary)):
                retype(part, without=[general])
                if set(part.values(RDFS.label)) == set(labels):
                    pop_values(part, RDFS.label)


def write(graph: GraphIndex) -> None:
    """Add BIBFRAME's general class, and a label, to each bibliotek-o feature, hazard or notation."""
    for predicate, general in _GENERAL_CLASSES.items():
        for part in graph.objects(predicate):
            if labels := _class_labels(part, general, graph.vocabulary):
                retype(part, adding=[general])
                part.set(RDFS.label, part.values(RDFS.label) or labels)


def _class_labels(part: Node, general: str, vocabulary: Vocabulary) -> list[Literal]:
    """Return the labels of the part's narrowest bibliotek-o classes."""
    ours = [each for each in part.types if each in BIB and vocabulary.is_a(each, general)]
    return [
        Literal(vocabulary.label(each))
        for each in [each for each in ours if each not in _TOP_CLASSES] or ours
    ]


@lru_cache(maxsize=4)
def _classes_by_label(vocabulary: Vocabulary) -> dict[str, tuple[str, str]]:
    return {
        normalise_label(term.label): (head, term.iri)
        for head in _TOP_CLASSES
        for term in vocabulary.descendants(head)
        if term.iri in BIB
    }
