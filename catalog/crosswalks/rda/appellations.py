"""Resolving RDA appellations: the names, access points and identifiers that refer to an entity."""

from collections import defaultdict

from catalog.description import Literal, Node, Value
from catalog.description.labels import get_node_name
from vocab.namespaces import BF, RDF, RDFS, Namespace

from .elements import RdaEntity, find_constrained, find_super_properties
from .rules import MappingRule

_ELEMENTS = Namespace("http://rdaregistry.info/Elements/")
_NOMEN_STRING = _ELEMENTS["n/P80068"]
# Of nomens, then of places and timespans: an authorized access point, a preferred name, a name.
_NAME_ELEMENTS = tuple(
    _ELEMENTS[each]
    for each in ("n/P80068", "p/P70045", "p/P70002", "p/P70001", "t/P70047", "t/P70049", "t/P70017")
)
# Identifiers and access points, by which a description may name its relative.
_KEY_ELEMENTS = frozenset(
    _ELEMENTS[each]
    for each in (
        "w/P10002",
        "w/P10328",
        "e/P20002",
        "e/P20310",
        "m/P30004",
        "m/P30276",
        "i/P40001",
        "i/P40080",
    )
)
_RELATIVES = {
    BF.expressionOf: (RdaEntity.WORK,),
    BF.hasExpression: (RdaEntity.EXPRESSION,),
    BF.instanceOf: (RdaEntity.EXPRESSION, RdaEntity.WORK),
    BF.hasInstance: (RdaEntity.MANIFESTATION,),
    BF.itemOf: (RdaEntity.MANIFESTATION,),
    BF.hasItem: (RdaEntity.ITEM,),
}


def add_labels(subjects: list[Node], entities: dict[Node, RdaEntity]) -> None:
    """Give nomens, places and timespans an rdfs:label. They have no rules, but links to them need one."""
    for node in subjects:
        if node not in entities and not get_node_name(node):
            values = (value for predicate in _NAME_ELEMENTS for value in node.values(predicate))
            if name := next(filter(None, map(get_appellation_text, values)), None):
                node.add(RDFS.label, name)


def get_appellation_text(value: Value) -> Literal | None:
    """Return a literal itself, or the string of a nomen."""
    return value if isinstance(value, Literal) else value.literal(_NOMEN_STRING)


def is_name_only(node: Node) -> bool:
    """Return whether the node is a blank node or nomen with nothing but one name."""
    values = {value for predicate, value in node.pairs() if predicate != RDF.type}
    return len(values) == 1 and (node.is_blank or _NOMEN_STRING in node.statements)


class AppellationIndex:
    """A graph's entities, indexed by IRI, identifier and access point."""

    def __init__(self, entities: dict[Node, RdaEntity]) -> None:
        self._named: dict[tuple[RdaEntity, str], set[Node]] = defaultdict(set)
        for node, entity in entities.items():
            self._named[entity, _normalise_key(node.id)].add(node)
            for predicate, values in node.statements.items():
                meant = find_constrained(predicate, entity) or predicate
                if not _KEY_ELEMENTS.isdisjoint([meant, *find_super_properties(meant)]):
                    for text in filter(None, map(get_appellation_text, values)):
                        self._named[entity, _normalise_key(text.text)].add(node)

    def find_relative(self, rule: MappingRule, value: Value) -> Node | None:
        """Return the one entity that a value names, if the rule links to a relative of that kind."""
        if (text := get_appellation_text(value)) and (key := _normalise_key(text.text)):
            for entity in _RELATIVES.get(rule.alternatives[0].statements[0].predicate, ()):
                if len(found := self._named.get((entity, key), set())) == 1:
                    return next(iter(found))
        return None


def _normalise_key(text: str) -> str:
    return " ".join(text.split()).strip("<>. ").casefold()
