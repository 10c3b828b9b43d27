"""Resolving RDA appellations: the names, access points and identifiers that refer to an entity."""

from collections import defaultdict

from catalog.description import Literal, Node, Value
from catalog.description.labels import name_of
from vocab.namespaces import BF, RDF, RDFS, Namespace

from .elements import Entity, ancestors, constrained
from .rules import Rule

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
    BF.expressionOf: (Entity.WORK,),
    BF.hasExpression: (Entity.EXPRESSION,),
    BF.instanceOf: (Entity.EXPRESSION, Entity.WORK),
    BF.hasInstance: (Entity.MANIFESTATION,),
    BF.itemOf: (Entity.MANIFESTATION,),
    BF.hasItem: (Entity.ITEM,),
}


def label(subjects: list[Node], entities: dict[Node, Entity]) -> None:
    """Give nomens, places and timespans an rdfs:label. They have no rules, but links to them need one."""
    for node in subjects:
        if node not in entities and not name_of(node):
            values = (value for predicate in _NAME_ELEMENTS for value in node.values(predicate))
            if name := next(filter(None, map(text_of, values)), None):
                node.add(RDFS.label, name)


def text_of(value: Value) -> Literal | None:
    """Return a literal itself, or the string of a nomen."""
    return value if isinstance(value, Literal) else value.literal(_NOMEN_STRING)


def is_mere_text(node: Node) -> bool:
    """Return whether the node is a blank node or nomen with nothing but one name."""
    values = {value for predicate, value in node.pairs() if predicate != RDF.type}
    return len(values) == 1 and (node.is_blank or _NOMEN_STRING in node.statements)


class Index:
    """A graph's entities, indexed by IRI, identifier and access point."""

    def __init__(self, entities: dict[Node, Entity]) -> None:
        self._named: dict[tuple[Entity, str], set[Node]] = defaultdict(set)
        for node, entity in entities.items():
            self._named[entity, _normalise_key(node.id)].add(node)
            for predicate, values in node.statements.items():
                meant = constrained(predicate, entity) or predicate
                if not _KEY_ELEMENTS.isdisjoint([meant, *ancestors(meant)]):
                    for text in filter(None, map(text_of, values)):
                        self._named[entity, _normalise_key(text.text)].add(node)

    def find_relative(self, rule: Rule, value: Value) -> Node | None:
        """Return the one entity that a value names, if the rule links to a relative of that kind."""
        if (text := text_of(value)) and (key := _normalise_key(text.text)):
            for entity in _RELATIVES.get(rule.alternatives[0].statements[0].predicate, ()):
                if len(found := self._named.get((entity, key), set())) == 1:
                    return next(iter(found))
        return None


def _normalise_key(text: str) -> str:
    return " ".join(text.split()).strip("<>. ").casefold()
