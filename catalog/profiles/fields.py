"""`Profile`, and the shapes and fields that it consists of."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from enum import Flag, StrEnum, auto
from functools import cached_property
from weakref import WeakKeyDictionary

from catalog.description import Kind, Literal, Node, Value
from catalog.description.kinds import get_annotating_team_ids
from vocab.builtin import builtin
from vocab.namespaces import LOCAL, RDF, SKOS
from vocab.relationships import relationships
from vocab.terms import Kind as TermKind
from vocab.terms import Term, Vocabulary, readable_name


class Widget(StrEnum):
    """The control that the form shows for a field."""

    TEXT = auto()
    PARAGRAPH = auto()
    SELECT = auto()
    LOOKUP = auto()
    PART = auto()
    STATEMENT = auto()
    """The cataloguer picks the property too."""
    SHORTCUT = auto()
    """No field of its own: it adds a ready-made value to the shape's general field for that property."""
    HIDDEN = auto()
    STAMP = auto()
    """Set by the system, and only shown."""


TEXT_BOXES = frozenset({Widget.TEXT, Widget.PARAGRAPH})


class Display(Flag):
    """Flags for when and how a field is shown, in the form and on the record's page."""

    ON_DEMAND = 0
    ALWAYS = auto()
    """An empty box is shown whenever the field has no value."""
    NEW = auto()
    """The same, but only in a new part or record."""
    OFFER = auto()
    """Its Add button is in view, not behind More or Add field."""
    FOLDED = auto()
    """Behind More, even when it has a value, unless its part would then show nothing."""
    BARE = auto()
    """It needs no label of its own."""
    QUIET = auto()
    """It has no Add button; only its shortcuts add values."""
    FIRST = auto()
    """A shortcut whose value goes before the others."""
    HEADING = auto()
    """On a record's page its value, such as a role, heads the part it is in."""
    UNREAD = auto()
    """In the form, but of no interest to a reader of the page."""
    TELLING = auto()
    """A class that is kept even when its part has no other statement."""
    PLAIN = auto()
    """On a record's page its value is shown without the field's label."""
    IMPORTED = auto()
    """It comes with other libraries' records, so a part shows it only where it has a value."""
    MARC = auto()
    """A line of MARC: in fixed-width type and, on a record's page, among what came with the source."""


class Constraint(StrEnum):
    """The type of a field's value constraint: one of DCTAP's, or of Pressmark's own."""

    NONE = ""
    SUBCLASS_OF = "subclassOf"
    INDIVIDUAL_OF = "individualOf"
    IRI_STEM = "IRIstem"
    IN_SCHEME = "inScheme"
    """The concepts of these schemes or, if none is named, of all that are loaded."""
    LOADED_CLASS = "loadedClass"
    """The loaded classes, less those that belong to another kind of record than this one."""
    PICKLIST = "picklist"
    PATTERN = "pattern"
    """A regular expression. Where it is not enforced, the field claims only the IRIs that match it."""
    LANGUAGE_TAG = "languageTag"
    MIN_LENGTH = "minLength"
    MAX_LENGTH = "maxLength"
    MIN_INCLUSIVE = "minInclusive"
    MAX_INCLUSIVE = "maxInclusive"
    RELATIONSHIP = "relationship"
    CHECK_DIGIT = "checkDigit"
    MARC_FIELD = "marcField"


LIST_CONSTRAINTS = frozenset(
    {
        Constraint.SUBCLASS_OF,
        Constraint.INDIVIDUAL_OF,
        Constraint.IRI_STEM,
        Constraint.IN_SCHEME,
        Constraint.LOADED_CLASS,
        Constraint.PICKLIST,
        Constraint.RELATIONSHIP,
    }
)
"""The constraints that give terms to choose from."""


class NodeType(StrEnum):
    """The node type of a field's values: literals (`TEXT`), nodes (`THINGS`) or either.

    Parts get IRIs when they are saved, so blank nodes and IRIs are not distinguished.
    """

    ANYTHING = auto()
    TEXT = auto()
    THINGS = auto()


Statement = tuple[str, str]
"""A property and an IRI. An empty property stands for the value itself."""


@dataclass(frozen=True, slots=True)
class Field:
    """One row of a profile: a property, how the form shows it, and the rules for its values."""

    id: str
    """Its shape and name: ``Work.title``."""
    predicate: str
    label: str
    widget: Widget
    help: str = ""
    section: str = ""
    mandatory: bool = False
    repeatable: bool = True
    datatype: str = ""
    constraint: Constraint = Constraint.NONE
    constraint_iris: tuple[str, ...] = ()
    """The constraint's values: terms, or else texts, a number or a regular expression."""
    shape_id: str = ""
    """The shape of its values, when they are parts."""
    sources: tuple[str, ...] = ()
    default: tuple[Statement, ...] = ()
    match: tuple[Statement, ...] = ()
    """The statements that a part must have to be shown here, where fields share a property."""
    display: Display = Display.ON_DEMAND
    marc_tags: tuple[str, ...] = ()
    takes: NodeType = NodeType.ANYTHING
    is_strict: bool = False
    """Whether its values are validated against `takes` and `datatype`."""
    binds: bool = False
    """Whether a value outside its constraint is an error. If not, the constraint only guides the form."""
    is_warning: bool = False

    @property
    def name(self) -> str:
        return self.id.rpartition(".")[2]

    @property
    def shape_of(self) -> str:
        """The id of the shape that this field is in."""
        return self.id.partition(".")[0]

    @property
    def is_particular(self) -> bool:
        """Whether it claims only some values, and so comes before the general field for its property."""
        return bool(self.match) or self.sorts_by_pattern

    @property
    def sorts_by_pattern(self) -> bool:
        """Whether it claims only the IRIs that match its pattern."""
        return self.constraint is Constraint.PATTERN and not self.binds

    @property
    def sorts_by_class(self) -> bool:
        """Whether it claims only the classes among its choices."""
        return self.predicate == RDF.type and self.constraint in LIST_CONSTRAINTS

    def choices(self, vocabulary: Vocabulary) -> dict[str, Term]:
        """Return the terms that its constraint offers, by IRI."""
        return choices(self.constraint, self.constraint_iris, vocabulary)

    def claims(self, holder: Node, predicate: str, value: Value, vocabulary: Vocabulary) -> bool:
        """Return whether this statement belongs in this field."""
        if self.widget is Widget.STATEMENT:
            return self.constraint is Constraint.NONE or predicate in self.choices(vocabulary)
        if predicate != self.predicate or self.widget is Widget.SHORTCUT:
            return False
        if self.widget is Widget.STAMP:
            return _is_plain(value) and bool(get_annotating_team_ids(holder))
        if self.widget is Widget.HIDDEN:
            return _is_plain(value) and (not self.default or ("", _id(value)) in self.default)
        if self.sorts_by_pattern:
            return any(re.fullmatch(each, _id(value)) for each in self.constraint_iris)
        if self.sorts_by_class:
            return _id(value) in self.choices(vocabulary)
        return has_statements(value, self.match, vocabulary)

    def new_part(self, node_id: str = "") -> Node:
        """Return a new part with the statements in `match` and `default`."""
        part = Node(node_id)
        for predicate, iri in (*self.match, *self.default):
            if predicate:
                part.add(predicate, Node(iri))
        return part

    def default_links(self) -> list[Node]:
        """Return the default values that are links, as opposed to statements of a part."""
        return [Node(iri) for predicate, iri in self.default if not predicate]

    def new_values(self) -> list[Value]:
        """Return its default values, or else one empty value to fill in."""
        if self.widget is Widget.PART:
            return [self.new_part()]
        return [*self.default_links()] or [self.blank()]

    def blank(self) -> Literal:
        return Literal("", datatype=self.datatype)


ANY_PART = "Part"
RECORD_SHAPES = frozenset(kind.label for kind in Kind)
RESERVED_NAMES = frozenset({"other", "listed", "options"})
"""The form has elements of its own by these names."""
OTHER = Field(
    id="other",
    predicate="",
    label="Other statement",
    widget=Widget.STATEMENT,
    help="Anything that no field above covers.",
    section="Other statements",
    sources=("records", "classes", "iri"),
    display=Display.OFFER,
)


ALSO_DESCRIBED = replace(
    OTHER,
    id="listed",
    label="Also described",
    help="What the record says of other things, and the rest of parts that nest too deeply to show in place.",
    display=Display.FOLDED | Display.QUIET,
)


@dataclass(frozen=True, slots=True)
class Shape:
    """The ordered fields of one kind of record or part."""

    id: str
    fields: tuple[Field, ...] = ()

    def shortcuts(self, field: Field) -> list[Field]:
        """Return the shortcuts that add to this field."""
        return [
            each
            for each in self.fields
            if each.widget is Widget.SHORTCUT and self.target_of(each).id == field.id
        ]

    def target_of(self, field: Field) -> Field:
        """Return the field that receives a new value of this one: itself, unless it is a shortcut."""
        if field.widget is not Widget.SHORTCUT:
            return field
        general = (each for each in self.fields if each.widget is not Widget.SHORTCUT and not each.match)
        return next(each for each in general if each.predicate == field.predicate)


class Fieldset:
    """The fields that one node's statements are grouped into, ending with `OTHER`."""

    def __init__(self, fields: Iterable[Field]) -> None:
        self.by_id = {field.id: field for field in (*fields, OTHER)}
        self.places = {field_id: place for place, field_id in enumerate(self.by_id)}
        self._predicates = {field.predicate for field in self.by_id.values()}
        self._claimants: dict[str, list[Field]] = {}

    def claimants(self, predicate: str) -> list[Field]:
        """Return the fields that may claim a property's values, in order of precedence."""
        # Records can use any property, and all those that no field names have the same claimants.
        named = predicate if predicate in self._predicates else ""
        if named not in self._claimants:
            self._claimants[named] = claimants(self.by_id.values(), named)
        return self._claimants[named]


@dataclass(frozen=True)
class Profile:
    """The shapes of records and parts, by id. Iterating over it gives every field."""

    shapes: dict[str, Shape]

    def __iter__(self) -> Iterator[Field]:
        return (field for shape in self.shapes.values() for field in shape.fields)

    def shape_for(self, kind: Kind) -> Shape:
        return self.shape(kind.label)

    def shape(self, shape_id: str) -> Shape:
        return self.shapes.get(shape_id) or Shape(shape_id)

    def part_fields(self, shape_id: str) -> tuple[Field, ...]:
        """Return a shape's own fields, then those that any part may have."""
        return (*self.shape(shape_id).fields, *self.shape(ANY_PART).fields)

    def fieldset_for(self, kind: Kind) -> Fieldset:
        return self._record_fieldsets[kind]

    def part_fieldset(self, shape_id: str) -> Fieldset:
        return self._part_fieldsets.get(shape_id) or self._part_fieldsets[""]

    @cached_property
    def _record_fieldsets(self) -> dict[Kind, Fieldset]:
        return {kind: Fieldset(self.shape_for(kind).fields) for kind in Kind}

    @cached_property
    def _part_fieldsets(self) -> dict[str, Fieldset]:
        return {shape_id: Fieldset(self.part_fields(shape_id)) for shape_id in ("", *self.shapes)}

    def field(self, field_id: str) -> Field:
        """Return the field with this id. A shortcut is returned as its target, with the shortcut's default.

        A form opened under an earlier profile may name a field that is gone; that gives `OTHER`.
        """
        shape = self.shape(field_id.partition(".")[0])
        field = next((each for each in shape.fields if each.id == field_id), OTHER)
        target = shape.target_of(field)
        return field if target is field else replace(target, default=field.default)


def claimants(fields: Iterable[Field], predicate: str) -> list[Field]:
    """Return the fields that may claim a property's values, the more specific first."""
    candidates = (field for field in fields if field.predicate in {predicate, ""})
    return sorted(candidates, key=lambda field: (not field.predicate, not field.is_particular))


def has_statements(value: Value, statements: tuple[Statement, ...], vocabulary: Vocabulary) -> bool:
    """Return whether a value has each of these statements, or one with a narrower term."""
    for predicate, wanted in statements:
        for each in value.iris(predicate) if isinstance(value, Node) else ():
            if vocabulary.is_a(each, wanted):
                break
        else:
            return False
    return True


def _id(value: Value) -> str:
    return value.id if isinstance(value, Node) else ""


def _is_plain(value: Value) -> bool:
    """Return whether a value is a literal, or a link with no statements of its own."""
    return isinstance(value, Literal) or not (value.statements or value.is_part)


# Weak, so that a worker frees the old terms each time a vocabulary is loaded.
_CHOICES: WeakKeyDictionary[Vocabulary, dict[tuple[str, ...], dict[str, Term]]] = WeakKeyDictionary()


def choices(constraint: Constraint, iris: tuple[str, ...], vocabulary: Vocabulary) -> dict[str, Term]:
    """Return the terms that a constraint offers, by IRI. The result is cached for each vocabulary."""
    known, key = _CHOICES.setdefault(vocabulary, {}), (constraint, *iris)
    if key not in known:
        known[key] = {term.iri: term for term in _find_choices(constraint, iris, vocabulary)}
    return known[key]


def _find_choices(constraint: Constraint, iris: tuple[str, ...], vocabulary: Vocabulary) -> list[Term]:
    match constraint:
        case Constraint.SUBCLASS_OF:
            terms = [term for iri in iris for term in vocabulary.descendants(iri)]
        case Constraint.INDIVIDUAL_OF:
            terms = [term for iri in iris for term in vocabulary.individuals(iri)]
        case Constraint.IRI_STEM:
            terms = [term for iri in iris for term in vocabulary.in_namespace(iri)]
        case Constraint.IN_SCHEME if iris:
            terms = [term for iri in iris for term in vocabulary.in_scheme(iri)]
        case Constraint.IN_SCHEME:
            terms = [term for term in vocabulary.individuals(SKOS.Concept) if _is_loaded(term)]
        case Constraint.LOADED_CLASS:
            others = {kind.rdf_class for kind in Kind}.difference(iris)
            classes = (term for term in vocabulary if term.kind is TermKind.CLASS and _is_loaded(term))
            terms = [term for term in classes if others.isdisjoint(vocabulary.ancestors(term.iri))]
        case Constraint.RELATIONSHIP:
            terms = relationships(vocabulary)
        case Constraint.PICKLIST:
            terms = [
                vocabulary.get(iri) or Term(iri, TermKind.INDIVIDUAL, readable_name(iri)) for iri in iris
            ]
        case _:
            terms = []
    return terms


def _is_loaded(term: Term) -> bool:
    return term.iri not in builtin() and term.iri not in LOCAL
