"""Building the rows to add to an open form: a new value, a picked term, or a material's defaults."""

from dataclasses import dataclass

from catalog.description import Description, Kind, Literal, Node, Value, describe
from catalog.description.kinds import record_id_in
from catalog.description.labels import NAMING
from catalog.display.names import Names
from catalog.lookups.authorities import Entity
from catalog.models import Record
from catalog.profiles.active import in_force
from catalog.profiles.arrangement import Arranger
from catalog.profiles.fields import Field
from catalog.profiles.materials import Material
from vocab.categories import Category
from vocab.namespaces import BIB, OWL, RDF
from vocab.terms import Vocabulary

from . import subject_headings
from .controls import Row
from .form_parser import Submission
from .hidden_inputs import Header, box_id
from .rows import RowMaker


@dataclass(frozen=True, slots=True)
class Addition:
    """Rows to add to the form, and the id of the field's element that takes them."""

    box_id: str
    rows: list[Row]


def addition(
    field: Field, holder: str, vocabulary: Vocabulary, values: list[Value] | None = None, predicate: str = ""
) -> Addition:
    """Build the rows for these values of a field, or for one blank value."""
    entries = Arranger(in_force(), vocabulary, blanks=True).fresh(field, values, predicate)
    nodes = (entry.value for entry in entries if isinstance(entry.value, Node))
    builder = RowMaker(Names(map(Description, nodes), vocabulary))
    shortcuts = in_force().shape(field.shape_of).shortcuts(field)
    return Addition(
        box_id(holder, field),
        [builder.row(entry, holder, builder.label(entry, shortcuts)) for entry in entries],
    )


def opened_heading(submission: Submission, key: str, vocabulary: Vocabulary) -> Node:
    """Return the subject in this row of the form as a compound heading, ready to be subdivided."""
    values = (
        value
        for form_record in submission.records
        for node in form_record.description.walk()
        for _, value in node.pairs()
    )
    value = next((each for each in values if key and submission.key_of(each) == key), Node())
    main = subject_headings.TOPICAL.heading(value.text) if isinstance(value, Literal) else value
    if record := Record.objects.filter(pk=record_id_in(main.id) or "").first():
        main = _heading_for(record)
    elif main.id in vocabulary and not main.statements:
        main = subject_headings.TOPICAL.heading(vocabulary.label(main.id), main.id)
    if len(subject_headings.pieces(main.text(*NAMING))) > 1:
        return subject_headings.subdivide(main)
    return subject_headings.compound(
        Node().add(BIB.hasSource, *subject_headings.source_of(main)), [main, Node()]
    )


def _heading_for(record: Record) -> Node:
    root = record.description.root
    usual = Entity.PERSON if record.type is Kind.AGENT else Entity.TITLE
    kind = subject_headings.kind_of(root) or subject_headings.KINDS[usual]
    return kind.heading(record.label, next(iter(root.iris(OWL.sameAs)), ""))


def beyond(
    category: Category, picked_in: Field, headers: list[Header], vocabulary: Vocabulary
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
        fields = in_force().shape_for(header.kind).fields
        for predicate, value in statements.get(header.kind, []):
            field = next(
                (each for each in fields if each.claims(Node(), predicate, value, vocabulary)), picked_in
            )
            if field.id != picked_in.id:
                additions.append(addition(field, header.key, vocabulary, [value]))
    return additions


def defaults(material: Material, submission: Submission, vocabulary: Vocabulary) -> list[Addition]:
    """Build the default values for those of the material's fields that are still empty."""
    occupied = {place for error in submission.errors for place in error.places}
    additions = []
    for form_record in submission.records:
        groups = Arranger(in_force(), vocabulary).record(form_record.description, form_record.kind).groups
        occupied |= {box_id(form_record.header.key, group.field) for group in groups if group.entries}
        additions += [
            addition(field, form_record.header.key, vocabulary)
            for field in material.fields(form_record.kind, in_force())
        ]
    return [each for each in additions if each.box_id not in occupied]
