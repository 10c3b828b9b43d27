"""Determining which RDA entity each subject of a graph is."""

from collections import Counter
from collections.abc import Iterator

from catalog.description import Kind, Node
from vocab.namespaces import BF, Namespace
from vocab.terms import Vocabulary

from .elements import Element, RdaEntity, find_counterparts, find_element

RDAC = Namespace("http://rdaregistry.info/Elements/c/")
ENTITY_CLASSES = {
    RDAC.C10001: (RdaEntity.WORK, BF.Work),
    RDAC.C10006: (RdaEntity.EXPRESSION, BF.Work),
    RDAC.C10007: (RdaEntity.MANIFESTATION, BF.Instance),
    RDAC.C10003: (RdaEntity.ITEM, BF.Item),
    RDAC.C10004: (RdaEntity.AGENT, BF.Person),
    RDAC.C10008: (RdaEntity.AGENT, BF.Family),
    RDAC.C10005: (RdaEntity.AGENT, BF.Organization),
    RDAC.C10011: (RdaEntity.AGENT, BF.Agent),
    RDAC.C10002: (RdaEntity.AGENT, BF.Agent),
}
# A description that mixes the elements of several entities, as a flat record does, is of the first.
_PRECEDENCE = (RdaEntity.MANIFESTATION, RdaEntity.EXPRESSION, RdaEntity.WORK, RdaEntity.ITEM, RdaEntity.AGENT)


def find_rda_classes(subjects: list[Node], vocabulary: Vocabulary) -> dict[Node, str]:
    """Return the RDA class of each subject that declares one, or whose elements imply one."""
    found = {node: _declared_class(node) or _infer_class(node, vocabulary) for node in subjects}
    return {node: rda_class for node, rda_class in found.items() if rda_class}


def _declared_class(node: Node) -> str | None:
    types = node.types
    return next((each for each in ENTITY_CLASSES if each in types), None)


def _infer_class(node: Node, vocabulary: Vocabulary) -> str | None:
    # A place, a nomen or a BIBFRAME resource already has a class of its own.
    if Kind.of(node, vocabulary) not in {None, Kind.AGENT} or any(
        each in RDAC and each != RDAC.C10013 for each in node.types
    ):
        return None
    votes: Counter[str] = Counter()
    for meanings in _meanings(node):
        if len({each.entity for each in meanings}) == 1:
            domains = {each.domain for each in meanings}
            votes[domains.pop() if len(domains) == 1 else RDAC.C10002] += 1
    possible = [each for each in ENTITY_CLASSES if votes[each]]
    return min(possible, key=lambda each: _PRECEDENCE.index(ENTITY_CLASSES[each][0]), default=None)


def _meanings(node: Node) -> Iterator[list[Element]]:
    """Yield, for each element that the node uses, the constrained elements that it may stand for."""
    for known in filter(None, map(find_element, node.statements)):
        yield [known] if known.entity else find_counterparts(known.iri)
