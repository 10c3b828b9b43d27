"""Content, carrier and media types: terms in BIBFRAME, classes in bibliotek-o.

A type that the classes do not spell, or that a catalog put in its own words, is kept as a concept, with
cidoc-crm:P2_has_type. It leaves again for as long as the classes bear it out.
"""

from collections import defaultdict
from functools import lru_cache
from typing import NamedTuple

from catalog.description.graph import Literal, Node, describe
from catalog.description.kinds import Kind
from vocab.categories import Aspect, Category, Trait, carriers_of, content_of, media_of
from vocab.namespaces import BF, BIB, CRM, RDFS, SKOS
from vocab.terms import Vocabulary

from . import category_terms
from .category_terms import CLASSES, PROPERTIES
from .graph_edits import Graph, drop, kind_of, retype, state

_ASPECTS = {Kind.WORK: (Aspect.CONTENT,), Kind.INSTANCE: (Aspect.CARRIER, Aspect.MEDIA)}
# The class that the Library of Congress gives such a Work. The first that fits is the one.
_WORK_CLASSES = (
    {BIB.PerformedMusic: BF.MusicAudio, BIB.SpokenWord: BF.NonMusicAudio, BIB.Sounds: BF.NonMusicAudio},
    {BIB.Software: BF.Multimedia},
)
_TRAIT_PROPERTIES = (BF.notation, BF.projectionCharacteristic)


class _Thing(NamedTuple):
    """A Work or Instance, with what the other side adds to the reading of its classes."""

    vocabulary: Vocabulary
    classes: frozenset[str]
    instance_traits: frozenset[frozenset[Trait]]
    work_classes: frozenset[str]


class _Families:
    """Which Instances belong to which Works, whichever of them says so."""

    def __init__(self, graph: Graph) -> None:
        self._vocabulary = graph.vocabulary
        self.instances: dict[Node, dict[Node, None]] = defaultdict(dict)
        self._works: dict[Node, list[Node]] = defaultdict(list)
        pairs = [(work, i) for work in graph.having(BF.hasInstance) for i in work.nodes(BF.hasInstance)]
        pairs += [(work, i) for i in graph.having(BF.instanceOf) for work in i.nodes(BF.instanceOf)]
        for work, instance in pairs:
            self._works[instance].append(work)
            if instance.types:
                self.instances[work][instance] = None

    def thing(self, node: Node) -> _Thing:
        work_classes: list[str] = []
        for work in self._works.get(node, ()):
            work_classes += work.types
        traits = frozenset(map(_traits, self.instances.get(node, ())))
        return _Thing(self._vocabulary, frozenset(node.types), traits, frozenset(work_classes))


def read(graph: Graph) -> None:
    families = _Families(graph)
    for kind, aspects in _ASPECTS.items():
        for aspect in aspects:
            for node in graph.having(PROPERTIES[aspect]):
                if graph.kind(node) in (kind, None):
                    _read(node, aspect, families)
    for node in graph.having(BF.content):
        for table in _WORK_CLASSES:
            stated = [each for each in node.types if each in table.values()]
            if stated and stated == _first_fit(table, node.types):
                retype(node, without=stated)


def write(graph: Graph) -> None:
    families = _Families(graph)
    classes = [each for each in graph.classes if kind_of(graph.vocabulary, (each,)) in _ASPECTS]
    nodes = dict.fromkeys(graph.typed(*classes) + graph.having(CRM.P2_has_type))
    # Each is read before any is changed, since a Work and its Instances help to spell each other's types.
    for node, thing in [(node, families.thing(node)) for node in nodes]:
        kind = graph.kind(node)
        for aspect in _ASPECTS.get(kind, ()) if kind else Aspect:
            if not node.values(PROPERTIES[aspect]):
                _write(node, aspect, thing, graph)
        if kind and thing.classes != set(node.types) and not graph.kind(node):
            retype(node, adding=[kind.rdf_class])


def _read(node: Node, aspect: Aspect, families: _Families) -> None:
    meant = {value: category_terms.meant_by(value, aspect) for value in node.nodes(PROPERTIES[aspect])}
    drop(node, PROPERTIES[aspect], meant)
    stated = tuple(dict.fromkeys(filter(None, meant.values())))
    for each in stated:
        _give_traits(each, list(families.instances.get(node, ())))
    thing = families.thing(node)
    if adding := _classes_to_add(thing, aspect, stated):
        retype(node, adding=adding)
        thing = families.thing(node)
    spelled = _spelled(thing, aspect)
    unspelled = [each for each in stated if each not in spelled]
    for value, category in meant.items():
        contrary = aspect is Aspect.MEDIA and category in unspelled and _spelled(thing, Aspect.CARRIER)
        if category and contrary:
            node.add(CRM.P2_has_type, _insisted(value, category))
        elif not (category and category_terms.is_standard(value, category)):
            if not category_terms.is_listed(value, aspect):
                retype(value, adding=[CLASSES[aspect]])
            state(node, CRM.P2_has_type, [value])
        elif category in unspelled or _is_displaced(category, unspelled):
            state(node, CRM.P2_has_type, [Node(category.iri)])


def _write(node: Node, aspect: Aspect, thing: _Thing, graph: Graph) -> None:
    concepts = [each for each in node.nodes(CRM.P2_has_type) if category_terms.aspect_of(each) is aspect]
    drop(node, CRM.P2_has_type, concepts)
    meant = {concept: category_terms.meant_by(concept, aspect) for concept in concepts}
    meant = {concept: each for concept, each in meant.items() if not each or _holds(concept, each, thing)}
    kept = list(filter(None, meant.values()))
    spelled = _spelled(thing, aspect) if graph.kind(node) else ()
    unspelled = [each for each in kept if each not in spelled]
    written = tuple(dict.fromkeys([*(each for each in spelled if not _is_displaced(each, unspelled)), *kept]))
    own = [value for value, each in meant.items() if not (each and category_terms.is_standard(value, each))]
    state(node, PROPERTIES[aspect], [*(category_terms.term(each, graph) for each in written), *own])

    if aspect is Aspect.CONTENT:
        for table in _WORK_CLASSES:
            if thing.classes.isdisjoint(table.values()):
                retype(node, adding=_first_fit(table, node.types))
    retype(node, without=_classes_to_drop(thing, aspect, written))


def _first_fit(table: dict[str, str], classes: list[str]) -> list[str]:
    return [theirs for ours, theirs in table.items() if ours in classes][:1]


def _is_displaced(category: Category, unspelled: list[Category]) -> bool:
    """Whether a kept type, such as tactile text, is the better reading of the same classes."""
    return category.aspect is Aspect.CONTENT and any(
        each.work_classes == category.work_classes for each in unspelled
    )


def _insisted(value: Node, media: Category) -> Node:
    """A media type that is not its carrier's. The close match tells it from one that had no carrier."""
    concept = value if value.is_blank else describe(BF.Media).add(RDFS.label, Literal(media.label.lower()))
    retype(concept, adding=[BF.Media])
    if not concept.values(SKOS.closeMatch):
        concept.add(SKOS.closeMatch, Node(media.iri))
    return concept


def _holds(concept: Node, category: Category, thing: _Thing) -> bool:
    """Whether the classes, as they now stand, still bear a kept type out."""
    if category in _spelled(thing, category.aspect):
        return True
    if category.aspect is Aspect.MEDIA:
        return bool(concept.values(SKOS.closeMatch)) or not _spelled(thing, Aspect.CARRIER)
    return thing.classes.issuperset(_classes(category))


def _classes(category: Category) -> tuple[str, ...]:
    if category.aspect is Aspect.CONTENT:
        return category.work_classes
    # The class of the microscopic media type would also name a carrier.
    is_carrier = category.aspect is Aspect.CARRIER
    return tuple(each for each in category.instance_classes if is_carrier or each != BIB.Microscopic)


@lru_cache(maxsize=4096)
def _spelled(thing: _Thing, aspect: Aspect) -> tuple[Category, ...]:
    classes = sorted(thing.classes)
    if aspect is Aspect.CONTENT:
        readings = (
            content_of(thing.vocabulary, classes, (), t) for t in thing.instance_traits or [frozenset()]
        )
        return tuple(sorted({each for found in readings for each in found}, key=lambda each: each.iri))
    read_from = carriers_of if aspect is Aspect.CARRIER else media_of
    # A Work's classes speak only for an object: any other carrier needs the Instance's word for it.
    return tuple(read_from(thing.vocabulary, classes, thing.work_classes & {BF.Object}))


@lru_cache(maxsize=4096)
def _classes_to_add(thing: _Thing, aspect: Aspect, stated: tuple[Category, ...]) -> tuple[str, ...]:
    """None for a type that a narrower class spells already, nor for the media type of a known carrier."""
    if aspect is Aspect.MEDIA and _spelled(thing, Aspect.CARRIER):
        return ()
    # Performed music is bibliotek-o's own word for what bf:MusicAudio spells.
    spelled = _spelled(thing._replace(classes=thing.classes - {BF.MusicAudio, BF.Microform}), aspect)
    return tuple(each for category in stated if category not in spelled for each in _classes(category))


def _classes_to_drop(thing: _Thing, aspect: Aspect, written: tuple[Category, ...]) -> set[str]:
    """The bibliotek-o classes that the written terms would bring back."""
    ours = {each for category in written for each in _classes(category) if each in BIB} & thing.classes
    if not ours:
        return ours
    return ours.intersection(_classes_to_add(thing._replace(classes=thing.classes - ours), aspect, written))


def _traits(instance: Node) -> frozenset[Trait]:
    if instance.statements.keys().isdisjoint(_TRAIT_PROPERTIES):
        return frozenset()
    return frozenset(
        Trait(predicate, iri, is_class)
        for predicate in _TRAIT_PROPERTIES
        for value in instance.nodes(predicate)
        for iri, is_class in [(value.id, False), *((each, True) for each in value.types)]
    )


def _give_traits(content: Category, instances: list[Node]) -> None:
    """Only a sole Instance can be known to be the one meant. A moving image is flat unless it says not."""
    for trait in content.instance_statements if len(instances) == 1 else ():
        needed = trait.iri != BIB.twoDimensionalProjectionCharacteristic
        if needed and not any(each.predicate == trait.predicate for each in _traits(instances[0])):
            instances[0].add(trait.predicate, describe(trait.iri) if trait.is_class else Node(trait.iri))
