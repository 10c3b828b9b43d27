"""Applying a mapping rule to one value, merging related values into the same part."""

from collections.abc import Callable

from catalog.description import Literal, Node, Value, describe
from catalog.description.labels import get_node_name
from vocab.namespaces import BF, RDF, RDFS

from .rules import MappingRule, Resource, RuleStatement, ValueSlot

# The values of these are each built from several elements.
COMPOSITE_PROPERTIES = frozenset(
    {
        BF.provisionActivity,
        BF.title,
        BF.classification,
        BF.dissertation,
        BF.cartographicAttributes,
        BF.capture,
    }
)
# A part has one of these at most, so a second value starts a second part.
LEADING_PROPERTIES = frozenset({BF.mainTitle, BF.classificationPortion, BF.degree})
# A rule that goes through one of these describes the entity's existing relative, not a new one.
_UPWARD = {BF.instanceOf: BF.Work, BF.expressionOf: BF.Work, BF.itemOf: BF.Instance}
_LINKS = frozenset({*_UPWARD, BF.hasInstance, BF.hasExpression, BF.hasItem})


def get_phase(rule: MappingRule) -> int:
    """Return when a rule runs: 0 for links, 1 for leading values, 2 for the rest, which join those."""
    first = rule.alternatives[0]
    if any(each.predicate in _LINKS and not _is_about_relative(each) for each in first.statements):
        return 0
    return 1 if LEADING_PROPERTIES.intersection(each.predicate for each in first.walk()) else 2


class RuleInterpreter:
    """An interpreter of rules. It remembers the parts that it made, since only those may be joined."""

    def __init__(self) -> None:
        self._gathered: dict[tuple[Node, str, str], list[Node]] = {}

    def run(self, rule: MappingRule, entity: Node, value: Value) -> bool:
        """Apply the rule to one value of the entity, and return whether the rule had a slot for it."""
        if alternative := _choose_alternative(rule, value):
            self._fill(entity, alternative, value)
        return bool(alternative and alternative.slots)

    def _fill(self, node: Node, resource: Resource, value: Value) -> None:
        for statement in resource.statements:
            match statement.value:
                case ValueSlot.IRI if isinstance(value, Literal):
                    pass
                case ValueSlot.TEXT if isinstance(value, Node):
                    add_once(node, statement.predicate, get_node_name(value) or Literal(value.id))
                case ValueSlot():
                    add_once(node, statement.predicate, value)
                case Literal() as constant:
                    add_once(node, statement.predicate, constant)
                case Resource() as part if isinstance(value, Node) and _is_stand_in(part):
                    add_once(node, statement.predicate, value)
                case Resource() as part:
                    self._fill(self._get_or_create_part(node, statement, part, value), part, value)

    def _get_or_create_part(
        self, holder: Node, statement: RuleStatement, part: Resource, value: Value
    ) -> Node:
        predicate = statement.predicate
        if part.iri:
            stated = next((each for each in holder.nodes(predicate) if each.id == part.iri), None)
            return stated or _add_part(holder, predicate, Node(part.iri))
        if _is_about_relative(statement):
            relatives = [each for each in holder.nodes(predicate) if part.rdf_class in each.types]
            if len(relatives) == 1:
                return relatives[0]
        # A constant, such as a note of the agent's role, is true of this one value.
        if predicate not in COMPOSITE_PROPERTIES or part.has_constants:
            return _add_part(holder, predicate, describe(part.rdf_class))
        gathered = self._gathered.setdefault((holder, predicate, part.rdf_class), [])
        if not (joined := _find_part_to_join(gathered, part, value)):
            gathered.append(joined := _add_part(holder, predicate, describe(part.rdf_class)))
        return joined


def add_once(node: Node, predicate: str, value: Value) -> None:
    """Add a value unless the property has it, since two elements may map to the same statement."""
    stated = node.values(predicate)
    if value not in stated and not (
        isinstance(value, Node) and value.id and value.id in node.iris(predicate)
    ):
        node.add(predicate, value)


def _add_part(holder: Node, predicate: str, part: Node) -> Node:
    holder.add(predicate, part)
    return part


def accepts_value(rule: MappingRule, value: Value) -> bool:
    """Return whether the rule has a slot for this sort of value."""
    return bool((alternative := _choose_alternative(rule, value)) and alternative.slots)


def _choose_alternative(rule: MappingRule, value: Value) -> Resource | None:
    """Return the first alternative written for this sort of value, or else the first that can take it."""
    sort = ValueSlot.TEXT if isinstance(value, Literal) else ValueSlot.IRI

    def has_stand_in(alternative: Resource) -> bool:
        parts = (each.value for each in alternative.walk() if isinstance(each.value, Resource))
        return sort is ValueSlot.IRI and any(map(_is_stand_in, parts))

    tests: tuple[Callable[[Resource], bool], ...] = (
        lambda each: each.slots == {sort},
        lambda each: sort in each.slots,
        has_stand_in,
        lambda each: not each.slots,
    )
    return next((each for fits in tests for each in rule.alternatives if fits(each)), None)


def _is_stand_in(part: Resource) -> bool:
    """Return whether the part is only a name for a resource, so that a linked resource can replace it."""
    return not part.iri and part.statements in (
        [RuleStatement(each, ValueSlot.TEXT)] for each in (RDFS.label, RDF.value)
    )


def _is_about_relative(statement: RuleStatement) -> bool:
    part = statement.value
    return (
        isinstance(part, Resource)
        and _UPWARD.get(statement.predicate) == part.rdf_class
        and not _is_stand_in(part)
    )


def _find_part_to_join(gathered: list[Node], part: Resource, value: Value) -> Node | None:
    """Choose the part to add a value to, preferring one in its language that lacks the property."""
    predicates = {each.predicate for each in part.statements}
    language = value.language if isinstance(value, Literal) else ""

    def distance(node: Node) -> tuple[bool, bool]:
        leading = node.literal(*LEADING_PROPERTIES)
        return not leading or leading.language != language, not predicates.isdisjoint(node.statements)

    def has_room(node: Node) -> bool:
        return all(node.values(each) in ([], [value]) for each in predicates & LEADING_PROPERTIES)

    return min(filter(has_room, gathered), key=distance, default=None)
