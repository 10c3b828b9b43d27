"""Converting an RDA graph to BIBFRAME, under a mapping."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from catalog.description import Description, Kind, Literal, Node, Value, describe
from catalog.description.graph import find_linked_nodes, find_top_nodes
from catalog.description.labels import get_node_name
from vocab.namespaces import BF, BFLC, RDF, compact
from vocab.terms import Vocabulary

from . import appellations
from .elements import RdaEntity, find_constrained, find_element
from .entities import ENTITY_CLASSES, find_rda_classes
from .interpreter import RuleInterpreter, accepts_value, add_once, get_phase
from .mapping import RdaMapping
from .rules import MappingRule

# BIBFRAME's Work is RDA's Work and Expression alike. A flat record puts their elements on a Manifestation.
_READ_AS = {
    RdaEntity.WORK: (RdaEntity.WORK, RdaEntity.EXPRESSION),
    RdaEntity.EXPRESSION: (RdaEntity.EXPRESSION, RdaEntity.WORK),
    RdaEntity.MANIFESTATION: (RdaEntity.MANIFESTATION, RdaEntity.EXPRESSION, RdaEntity.WORK),
    RdaEntity.ITEM: (RdaEntity.ITEM,),
    RdaEntity.AGENT: (RdaEntity.AGENT,),
}
_UPWARD = {BF.hasExpression: BF.expressionOf, BF.hasInstance: BF.instanceOf, BF.hasItem: BF.itemOf}
_STRUCTURE = (*_UPWARD, *_UPWARD.values())
# Properties in these namespaces are as valid in BIBFRAME as in RDA, so they are not reported.
_NEUTRAL_NAMESPACES = (
    "http://www.w3.org/",
    "http://id.loc.gov/",
    "http://www.loc.gov/",
    "http://sinopia.io/",
)


@dataclass(frozen=True, slots=True)
class RdaConversionResult:
    """The BIBFRAME description made from an RDA graph, with its records and each node's notices."""

    description: Description
    records: list[Node]
    """The Works, Expressions, Manifestations and Items that are described, and not only cited."""
    notices_of: dict[Node, list[str]]

    @property
    def notices(self) -> list[str]:
        """Each distinct notice, with the number of descriptions that it applies to."""
        counts = Counter(notice for notices in self.notices_of.values() for notice in notices)
        return [f"{each} ({count:,} descriptions)" if count > 1 else each for each, count in counts.items()]


@dataclass(frozen=True, slots=True)
class _Step:
    """One statement of the source, and the rule that it follows."""

    subject: Node
    predicate: str
    value: Value
    rule: MappingRule
    is_of_its_work: bool


def from_rda(subjects: list[Node], mapping: RdaMapping, vocabulary: Vocabulary) -> RdaConversionResult:
    """Convert RDA subjects to BIBFRAME, in place. Whatever is not RDA passes through."""
    return _Conversion(subjects, mapping, vocabulary).run()


class _Conversion:
    """The state of one graph's conversion."""

    def __init__(self, subjects: list[Node], mapping: RdaMapping, vocabulary: Vocabulary) -> None:
        self._subjects, self._mapping, self._vocabulary = subjects, mapping, vocabulary
        self._classes = find_rda_classes(subjects, vocabulary)
        self._entities = {node: ENTITY_CLASSES[rda_class][0] for node, rda_class in self._classes.items()}
        self._runner = RuleInterpreter()
        self._made: dict[Node, Node] = {}
        self._used_up: set[Node] = set()
        self._notices: dict[Node, list[str]] = defaultdict(list)

    def run(self) -> RdaConversionResult:
        declared = {node for node, rda_class in self._classes.items() if rda_class in node.types}
        cited = find_linked_nodes(self._subjects)
        index = appellations.AppellationIndex(self._entities)
        appellations.add_labels(self._subjects, self._entities)
        steps = [step for node in self._entities for step in self._extract_steps(node)]
        for node in self._subjects:
            if node not in self._entities and Kind.of(node, self._vocabulary) is None:
                self._report_unclear(node)
        for step in (each for each in steps if get_phase(each.rule) == 0):
            self._apply_step(step, index.find_relative(step.rule, step.value) or step.value)
        self._link_upwards()
        for step in sorted(
            (each for each in steps if get_phase(each.rule)), key=lambda each: get_phase(each.rule)
        ):
            self._apply_step(step, step.value)
        self._inherit_titles()
        related = {each for node in self._entities for link in _STRUCTURE for each in node.nodes(link)}
        records = [
            node
            for node, entity in self._entities.items()
            if entity is not RdaEntity.AGENT
            if node in declared or node in related or node not in cited or any(map(node.values, _STRUCTURE))
        ]
        first, *others = find_top_nodes(node for node in self._subjects if node not in self._used_up)
        return RdaConversionResult(Description(first, others), records, dict(self._notices))

    def _extract_steps(self, node: Node) -> Iterator[_Step]:
        """Give the node its BIBFRAME class, then remove and yield the statements that have a rule."""
        entity, rdf_class = ENTITY_CLASSES[self._classes[node]]
        others = [
            each for each in node.values(RDF.type) if not (type(each) is Node and each.id in ENTITY_CLASSES)
        ]
        node.set(RDF.type, others)
        if rdf_class != BF.Agent or Kind.of(node, self._vocabulary) is None:
            add_once(node, RDF.type, Node(rdf_class))
        if typing := self._mapping.entry(RDF.type, entity):
            self._runner.run(typing.rule, node, Node(rdf_class))
        for predicate in [each for each in node.statements if each != RDF.type]:
            meant, about = _resolve_element(predicate, entity)
            entry = self._mapping.entry(predicate, entity) if predicate in self._mapping.entries else None
            entry = entry or self._mapping.entry(meant, entity)
            if about not in _READ_AS[entity]:
                self._report_unconverted(node, predicate, f"is not an element of this {entity}")
            elif entry and entry.rule.is_mapped:
                is_of_its_work = entity is RdaEntity.MANIFESTATION and about is not entity
                for value in node.statements.pop(predicate):
                    yield _Step(node, predicate, value, entry.rule, is_of_its_work)
            elif entry or not predicate.startswith(_NEUTRAL_NAMESPACES):
                self._report_unconverted(
                    node, predicate, "is marked “not mapped”" if entry else "has no rule"
                )

    def _apply_step(self, step: _Step, value: Value) -> None:
        """Run a step's rule. If the rule cannot take the whole value, keep the statement and report it."""
        subject = self._get_or_create_work(step.subject) if step.is_of_its_work else step.subject
        placed = appellations.get_appellation_text(value) or value
        if isinstance(placed, Node) and not accepts_value(step.rule, placed):
            placed = get_node_name(placed) or placed
        if not self._runner.run(step.rule, subject, placed):
            why = f"has a rule with no place for {'text' if isinstance(placed, Literal) else 'an IRI'}"
        elif placed is value:
            return
        elif isinstance(value, Node) and appellations.is_name_only(value):
            self._used_up.add(value)
            return
        else:
            why = "has a value that says more than its rule takes"
        add_once(step.subject, step.predicate, step.value)
        self._report_unconverted(step.subject, step.predicate, why)

    def _get_or_create_work(self, instance: Node) -> Node:
        works = [each for each in instance.nodes(BF.instanceOf) if BF.Work in each.types]
        if not works:
            works = [describe(BF.Work)]
            instance.add(BF.instanceOf, *works)
            self._made[works[0]] = instance
        return works[0]

    def _inherit_titles(self) -> None:
        """Copy a relative's title to each untitled Expression or newly made Work.

        RDA needs no title for an Expression, but a record without one could not be found.
        """
        lenders = {node: work for node in self._entities for work in node.nodes(BF.expressionOf)[:1]}
        for node, lender in (lenders | self._made).items():
            if not (node.values(BF.title) or get_node_name(node) or node.values(BFLC.aap)):
                titles = [each for each in lender.nodes(BF.title) if BF.Title in each.types]
                node.add(BF.title, *(Description(each).copied()[0].root for each in titles[:1]))

    def _link_upwards(self) -> None:
        for node in self._entities:
            for downward, upward in _UPWARD.items():
                for below in filter(self._entities.__contains__, node.nodes(downward)):
                    add_once(below, upward, node)
        # RDA may name both the Expression manifested and its Work. In BIBFRAME that would be two Works.
        for node in self._entities:
            works = node.nodes(BF.instanceOf)
            implied = {above for work in works for above in work.nodes(BF.expressionOf) if above is not work}
            if implied and not implied.issuperset(works):
                node.set(BF.instanceOf, [each for each in node.values(BF.instanceOf) if each not in implied])
                for work in implied:
                    work.set(
                        BF.hasInstance, [each for each in work.values(BF.hasInstance) if each is not node]
                    )

    def _report_unclear(self, node: Node) -> None:
        for predicate in filter(find_element, node.statements):
            self._report_unconverted(node, predicate, "is said of something whose RDA entity is not clear")

    def _report_unconverted(self, node: Node, predicate: str, why: str) -> None:
        known = find_element(predicate)
        name = f"“{known.label}” ({compact(predicate)})" if known else f"<{predicate}>"
        if (notice := f"{name} {why}, and is kept as it is") not in self._notices[node]:
            self._notices[node].append(notice)


def _resolve_element(predicate: str, entity: RdaEntity) -> tuple[str, RdaEntity]:
    """Return the element that a property stands for on this entity, and that element's own entity."""
    known = find_element(predicate)
    if known and known.entity:
        return predicate, known.entity
    meanings = ((find_constrained(predicate, each), each) for each in _READ_AS[entity])
    return next(((iri, about) for iri, about in meanings if iri), (predicate, entity))
