"""Applying a mapping rule to one value, merging related values into the same part."""

from collections.abc import Callable

from catalog.description import Literal, Node, Value, describe
from catalog.description.labels import name_of
from vocab.namespaces import BF, RDF, RDFS

from .rules import Resource, Rule, Slot, Statement

# The values of these are each built from several elements.
GATHERING = frozenset(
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
LEADING = frozenset({BF.mainTitle, BF.classificationPortion, BF.degree})
# A rule that goes through one of these describes the entity's existing relative, not a new one.
_UPWARD = {BF.instanceOf: BF.Work, BF.expressionOf: BF.Work, BF.itemOf: BF.Instance}
_LINKS = frozenset({*_UPWARD, BF.hasInstance, BF.hasExpression, BF.hasItem})


def turn(rule: Rule) -> int:
    """Return when a rule runs: 0 for links, 1 for leading values, 2 for the rest, which join those."""
    first = rule.alternatives[0]
    if any(each.predicate in _LINKS and not _is_about_relative(each) for each in first.statements):
        return 0
    return 1 if LEADING.intersection(each.predicate for each in first.walk()) else 2


class Runner:
    """An interpreter of rules. It remembers the parts that it made, since only those may be joined."""

    def __init__(self) -> None:
        self._gathered: dict[tuple[Node, str, str], list[Node]] = {}

    def run(self, rule: Rule, entity: Node, value: Value) -> bool:
        """Apply the rule to one value of the entity, and return whether the rule had a slot for it."""
        if alternative := _choose_alternative(rule, value):
            self._fill(entity, alternative, value)
        return bool(alternative and alternative.slots)

    def _fill(self, node: Node, resource: Resource, value: Value) -> None:
        for statement in resource.statements:
            match statement.value:
                case Slot.IRI if isinstance(value, Literal):
                    pass
                case Slot.TEXT if isinstance(value, Node):
                    say(node, statement.predicate, name_of(value) or Literal(value.id))
                case Slot():
                    say(node, statement.predicate, value)
                case Literal() as constant:
                    say(node, statement.predicate, constant)
                case Resource() as part if isinstance(value, Node) and _is_stand_in(part):
                    say(node, statement.predicate, value)
                case Resource() as part:
                    self._fill(self._get_or_create_part(node, statement, part, value), part, value)

    def _get_or_create_part(self, holder: Node, statement: Statement, part: Resource, value: Value) -> Node:
        predicate = statement.predicate
        if part.iri:
            stated = next((each for each in holder.nodes(predicate) if each.id == part.iri), None)
            return stated or _add_part(holder, predicate, Node(part.iri))
        if _is_about_relative(statement):
            relatives = [each for each in holder.nodes(predicate) if part.rdf_class in each.types]
            if len(relatives) == 1:
                return relatives[0]
        # A constant, such as a note of the agent's role, is true of this one value.
        if predicate not in GATHERING or part.has_constants:
            return _add_part(holder, predicate, describe(part.rdf_class))
        gathered = self._gathered.setdefault((holder, predicate, part.rdf_class), [])
        if not (joined := _find_part_to_join(gathered, part, value)):
            gathered.append(joined := _add_part(holder, predicate, describe(part.rdf_class)))
        return joined


def say(node: Node, predicate: str, value: Value) -> None:
    """Add a value unless the property has it, since two elements may map to the same statement."""
    stated = node.values(predicate)
    if value not in stated and not (
        isinstance(value, Node) and value.id and value.id in node.iris(predicate)
    ):
        node.add(predicate, value)


def _add_part(holder: Node, predicate: str, part: Node) -> Node:
    holder.add(predicate, part)
    return part


def takes(rule: Rule, value: Value) -> bool:
    """Return whether the rule has a slot for this sort of value."""
    return bool((alternative := _choose_alternative(rule, value)) and alternative.slots)


def _choose_alternative(rule: Rule, value: Value) -> Resource | None:
    """Return the first alternative written for this sort of value, or else the first that can take it."""
    sort = Slot.TEXT if isinstance(value, Literal) else Slot.IRI

    def has_stand_in(alternative: Resource) -> bool:
        parts = (each.value for each in alternative.walk() if isinstance(each.value, Resource))
        return sort is Slot.IRI and any(map(_is_stand_in, parts))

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
        [Statement(each, Slot.TEXT)] for each in (RDFS.label, RDF.value)
    )


def _is_about_relative(statement: Statement) -> bool:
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
        leading = node.literal(*LEADING)
        return not leading or leading.language != language, not predicates.isdisjoint(node.statements)

    def has_room(node: Node) -> bool:
        return all(node.values(each) in ([], [value]) for each in predicates & LEADING)

    return min(filter(has_room, gathered), key=distance, default=None)
