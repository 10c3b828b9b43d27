"""Converting content, carrier and media types: terms in BIBFRAME, classes in bibliotek-o.

A type that the classes do not imply, or that a catalog put in its own words, is kept as a concept under
cidoc-crm:P2_has_type. It is written back for as long as it agrees with the classes.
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
from .graph_edits import GraphIndex, add_missing, find_bibframe_kind, remove_values, retype

_ASPECTS = {Kind.WORK: (Aspect.CONTENT,), Kind.INSTANCE: (Aspect.CARRIER, Aspect.MEDIA)}
# The class that the Library of Congress gives such a Work. The first match in each table is used.
_WORK_CLASSES = (
    {BIB.PerformedMusic: BF.MusicAudio, BIB.SpokenWord: BF.NonMusicAudio, BIB.Sounds: BF.NonMusicAudio},
    {BIB.Software: BF.Multimedia},
)
_TRAIT_PROPERTIES = (BF.notation, BF.projectionCharacteristic)


class _ClassContext(NamedTuple):
    """The classes of a Work or Instance, with what its Instances or Works add to their interpretation."""

    vocabulary: Vocabulary
    classes: frozenset[str]
    instance_traits: frozenset[frozenset[Trait]]
    work_classes: frozenset[str]


class _Families:
    """An index of the links between Works and Instances, stated in either direction."""

    def __init__(self, graph: GraphIndex) -> None:
        self._vocabulary = graph.vocabulary
        self.instances: dict[Node, dict[Node, None]] = defaultdict(dict)
        self._works: dict[Node, list[Node]] = defaultdict(list)
        pairs = [(work, i) for work in graph.having(BF.hasInstance) for i in work.nodes(BF.hasInstance)]
        pairs += [(work, i) for i in graph.having(BF.instanceOf) for work in i.nodes(BF.instanceOf)]
        for work, instance in pairs:
            self._works[instance].append(work)
            if instance.types:
                self.instances[work][instance] = None

    def context(self, node: Node) -> _ClassContext:
        work_classes: list[str] = []
        for work in self._works.get(node, ()):
            work_classes += work.types
        traits = frozenset(map(_traits, self.instances.get(node, ())))
        return _ClassContext(self._vocabulary, frozenset(node.types), traits, frozenset(work_classes))


def read(graph: GraphIndex) -> None:
    """Replace bf:content, bf:carrier and bf:media with classes, keeping what classes cannot express."""
    families = _Families(graph)
    for kind, aspects in _ASPECTS.items():
        for aspect in aspects:
            for node in graph.having(PROPERTIES[aspect]):
                if graph.kind(node) in (kind, None):
                    _read_aspect(node, aspect, families)
    for node in graph.having(BF.content):
        for table in _WORK_CLASSES:
            stated = [each for each in node.types if each in table.values()]
            if stated and stated == _first_match(table, node.types):
                retype(node, without=stated)


def write(graph: GraphIndex) -> None:
    """Add the bf:content, bf:carrier and bf:media terms that the classes imply."""
    families = _Families(graph)
    classes = [each for each in graph.classes if find_bibframe_kind(graph.vocabulary, (each,)) in _ASPECTS]
    nodes = dict.fromkeys(graph.typed(*classes) + graph.having(CRM.P2_has_type))
    # Each is read before any is changed, since a Work and its Instances help to determine each other's types.
    for node, context in [(node, families.context(node)) for node in nodes]:
        kind = graph.kind(node)
        for aspect in _ASPECTS.get(kind, ()) if kind else Aspect:
            if not node.values(PROPERTIES[aspect]):
                _write_aspect(node, aspect, context, graph)
        if kind and context.classes != set(node.types) and not graph.kind(node):
            retype(node, adding=[kind.rdf_class])


def _read_aspect(node: Node, aspect: Aspect, families: _Families) -> None:
    meant = {value: category_terms.find_category(value, aspect) for value in node.nodes(PROPERTIES[aspect])}
    remove_values(node, PROPERTIES[aspect], meant)
    stated = tuple(dict.fromkeys(filter(None, meant.values())))
    for each in stated:
        _add_traits(each, list(families.instances.get(node, ())))
    context = families.context(node)
    if adding := _classes_to_add(context, aspect, stated):
        retype(node, adding=adding)
        context = families.context(node)
    implied = _implied_types(context, aspect)
    unimplied = [each for each in stated if each not in implied]
    for value, category in meant.items():
        contrary = (
            aspect is Aspect.MEDIA and category in unimplied and _implied_types(context, Aspect.CARRIER)
        )
        if category and contrary:
            node.add(CRM.P2_has_type, _build_contrary_media(value, category))
        elif not (category and category_terms.is_standard(value, category)):
            if not category_terms.is_listed(value, aspect):
                retype(value, adding=[CLASSES[aspect]])
            add_missing(node, CRM.P2_has_type, [value])
        elif category in unimplied or _is_displaced(category, unimplied):
            add_missing(node, CRM.P2_has_type, [Node(category.iri)])


def _write_aspect(node: Node, aspect: Aspect, context: _ClassContext, graph: GraphIndex) -> None:
    concepts = [each for each in node.nodes(CRM.P2_has_type) if category_terms.find_aspect(each) is aspect]
    remove_values(node, CRM.P2_has_type, concepts)
    meant = {concept: category_terms.find_category(concept, aspect) for concept in concepts}
    meant = {
        concept: each
        for concept, each in meant.items()
        if not each or _agrees_with_classes(concept, each, context)
    }
    kept = list(filter(None, meant.values()))
    implied = _implied_types(context, aspect) if graph.kind(node) else ()
    unimplied = [each for each in kept if each not in implied]
    written = tuple(dict.fromkeys([*(each for each in implied if not _is_displaced(each, unimplied)), *kept]))
    own = [value for value, each in meant.items() if not (each and category_terms.is_standard(value, each))]
    add_missing(
        node, PROPERTIES[aspect], [*(category_terms.build_term(each, graph) for each in written), *own]
    )

    if aspect is Aspect.CONTENT:
        for table in _WORK_CLASSES:
            if context.classes.isdisjoint(table.values()):
                retype(node, adding=_first_match(table, node.types))
    retype(node, without=_classes_to_drop(context, aspect, written))


def _first_match(table: dict[str, str], classes: list[str]) -> list[str]:
    return [theirs for ours, theirs in table.items() if ours in classes][:1]


def _is_displaced(category: Category, unimplied: list[Category]) -> bool:
    """Return whether a kept type, such as tactile text, is a better reading of the same classes."""
    return category.aspect is Aspect.CONTENT and any(
        each.work_classes == category.work_classes for each in unimplied
    )


def _build_contrary_media(value: Node, media: Category) -> Node:
    """Build the concept for a media type that contradicts its carrier.

    Its skos:closeMatch distinguishes it from a media type that came with no carrier.
    """
    concept = value if value.is_blank else describe(BF.Media).add(RDFS.label, Literal(media.label.lower()))
    retype(concept, adding=[BF.Media])
    if not concept.values(SKOS.closeMatch):
        concept.add(SKOS.closeMatch, Node(media.iri))
    return concept


def _agrees_with_classes(concept: Node, category: Category, context: _ClassContext) -> bool:
    """Return whether the current classes still support a kept type."""
    if category in _implied_types(context, category.aspect):
        return True
    if category.aspect is Aspect.MEDIA:
        return bool(concept.values(SKOS.closeMatch)) or not _implied_types(context, Aspect.CARRIER)
    return context.classes.issuperset(_classes(category))


def _classes(category: Category) -> tuple[str, ...]:
    if category.aspect is Aspect.CONTENT:
        return category.work_classes
    # The class of the microscopic media type would also name a carrier.
    is_carrier = category.aspect is Aspect.CARRIER
    return tuple(each for each in category.instance_classes if is_carrier or each != BIB.Microscopic)


@lru_cache(maxsize=4096)
def _implied_types(context: _ClassContext, aspect: Aspect) -> tuple[Category, ...]:
    """Return the content, carrier or media types that the classes imply."""
    classes = sorted(context.classes)
    if aspect is Aspect.CONTENT:
        readings = (
            content_of(context.vocabulary, classes, (), t) for t in context.instance_traits or [frozenset()]
        )
        return tuple(sorted({each for found in readings for each in found}, key=lambda each: each.iri))
    read_from = carriers_of if aspect is Aspect.CARRIER else media_of
    # A Work's classes imply a carrier only for an object. Any other must come from the Instance's.
    return tuple(read_from(context.vocabulary, classes, context.work_classes & {BF.Object}))


@lru_cache(maxsize=4096)
def _classes_to_add(context: _ClassContext, aspect: Aspect, stated: tuple[Category, ...]) -> tuple[str, ...]:
    """Return the classes that express the stated types.

    A type that a narrower class already implies needs none, nor does the media type of a known carrier.
    """
    if aspect is Aspect.MEDIA and _implied_types(context, Aspect.CARRIER):
        return ()
    # Performed music is bibliotek-o's own class for what bf:MusicAudio implies.
    implied = _implied_types(
        context._replace(classes=context.classes - {BF.MusicAudio, BF.Microform}), aspect
    )
    return tuple(each for category in stated if category not in implied for each in _classes(category))


def _classes_to_drop(context: _ClassContext, aspect: Aspect, written: tuple[Category, ...]) -> set[str]:
    """Return the bibliotek-o classes that reading the written terms would restore."""
    ours = {each for category in written for each in _classes(category) if each in BIB} & context.classes
    if not ours:
        return ours
    return ours.intersection(
        _classes_to_add(context._replace(classes=context.classes - ours), aspect, written)
    )


def _traits(instance: Node) -> frozenset[Trait]:
    """Return the Instance's notations and projection characteristics, which refine a content type."""
    if instance.statements.keys().isdisjoint(_TRAIT_PROPERTIES):
        return frozenset()
    return frozenset(
        Trait(predicate, iri, is_class)
        for predicate in _TRAIT_PROPERTIES
        for value in instance.nodes(predicate)
        for iri, is_class in [(value.id, False), *((each, True) for each in value.types)]
    )


def _add_traits(content: Category, instances: list[Node]) -> None:
    """Add the statements that a content type implies to the Work's Instance.

    With several Instances, it is not known which is meant. A moving image is two-dimensional by default.
    """
    for trait in content.instance_statements if len(instances) == 1 else ():
        needed = trait.iri != BIB.twoDimensionalProjectionCharacteristic
        if needed and not any(each.predicate == trait.predicate for each in _traits(instances[0])):
            instances[0].add(trait.predicate, describe(trait.iri) if trait.is_class else Node(trait.iri))
