"""Building the rows to add to an open form: a new value, a picked term, or a material's defaults."""

from dataclasses import dataclass

from catalog.description import Description, Kind, Literal, Node, Value, describe
from catalog.description.kinds import parse_record_id
from catalog.description.labels import NAME_PROPERTIES
from catalog.display.names import NameResolver
from catalog.lookups.authorities import EntityType
from catalog.models import Record
from catalog.profiles.active import get_active_profile
from catalog.profiles.arrangement import Arranger
from catalog.profiles.fields import Field
from catalog.profiles.materials import Material
from vocab.categories import Category
from vocab.namespaces import BIB, OWL, RDF
from vocab.terms import Vocabulary

from . import subject_headings
from .controls import ValueRow
from .form_parser import Submission
from .hidden_inputs import RecordHeader, box_id
from .rows import RowBuilder


@dataclass(frozen=True, slots=True)
class Addition:
    """Rows to add to the form, and the id of the field's element that takes them."""

    box_id: str
    rows: list[ValueRow]


def build_addition(
    field: Field, holder: str, vocabulary: Vocabulary, values: list[Value] | None = None, predicate: str = ""
) -> Addition:
    """Build the rows for these values of a field, or for one blank value."""
    entries = Arranger(get_active_profile(), vocabulary, blanks=True).new_entries(field, values, predicate)
    nodes = (entry.value for entry in entries if isinstance(entry.value, Node))
    builder = RowBuilder(NameResolver(map(Description, nodes), vocabulary))
    shortcuts = get_active_profile().shape(field.shape_of).shortcuts(field)
    return Addition(
        box_id(holder, field),
        [builder.row(entry, holder, builder.label(entry, shortcuts)) for entry in entries],
    )


def expand_heading(submission: Submission, key: str, vocabulary: Vocabulary) -> Node:
    """Return the subject in this row of the form as a compound heading, ready to be subdivided."""
    values = (
        value
        for form_record in submission.records
        for node in form_record.description.walk()
        for _, value in node.pairs()
    )
    value = next((each for each in values if key and submission.key_of(each) == key), Node())
    main = subject_headings.TOPICAL.heading(value.text) if isinstance(value, Literal) else value
    if record := Record.objects.filter(pk=parse_record_id(main.id) or "").first():
        main = _heading_for(record)
    elif main.id in vocabulary and not main.statements:
        main = subject_headings.TOPICAL.heading(vocabulary.label(main.id), main.id)
    if len(subject_headings.split_label(main.text(*NAME_PROPERTIES))) > 1:
        return subject_headings.subdivide(main)
    return subject_headings.make_compound(
        Node().add(BIB.hasSource, *subject_headings.get_sources(main)), [main, Node()]
    )


def _heading_for(record: Record) -> Node:
    root = record.description.root
    usual = EntityType.PERSON if record.type is Kind.AGENT else EntityType.TITLE
    kind = subject_headings.get_heading_kind(root) or subject_headings.KINDS[usual]
    return kind.heading(record.label, next(iter(root.iris(OWL.sameAs)), ""))


def build_implied_additions(
    category: Category, picked_in: Field, headers: list[RecordHeader], vocabulary: Vocabulary
) -> list[Addition]:
    """Build the values that a picked RDA term implies in other fields of the records on the page."""
    traits = [
        (each.predicate, describe(each.iri) if each.is_class else Node(each.iri))
        for each in category.instance_statements
    ]
    statements = {
        Kind.WORK: [(RDF.type, Node(iri)) for iri in category.work_classes],
        Kind.INSTANCE: [(RDF.type, Node(iri)) for iri in category.instance_classes] + traits,
    }
    additions = []
    for header in headers:
        fields = get_active_profile().shape_for(header.kind).fields
        for predicate, value in statements.get(header.kind, []):
            field = next(
                (each for each in fields if each.claims(Node(), predicate, value, vocabulary)), picked_in
            )
            if field.id != picked_in.id:
                additions.append(build_addition(field, header.key, vocabulary, [value]))
    return additions


def build_default_additions(
    material: Material, submission: Submission, vocabulary: Vocabulary
) -> list[Addition]:
    """Build the default values for those of the material's fields that are still empty."""
    occupied = {place for error in submission.errors for place in error.places}
    additions = []
    for form_record in submission.records:
        groups = (
            Arranger(get_active_profile(), vocabulary)
            .record(form_record.description, form_record.kind)
            .groups
        )
        occupied |= {box_id(form_record.header.key, group.field) for group in groups if group.entries}
        additions += [
            build_addition(field, form_record.header.key, vocabulary)
            for field in material.fields(form_record.kind, get_active_profile())
        ]
    return [each for each in additions if each.box_id not in occupied]
