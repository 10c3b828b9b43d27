"""Values to add to an open form, each with the list that it joins."""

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
    box_id: str
    rows: list[Row]


def addition(
    field: Field, holder: str, vocabulary: Vocabulary, values: list[Value] | None = None, predicate: str = ""
) -> Addition:
    entries = Arranger(in_force(), vocabulary, blanks=True).fresh(field, values, predicate)
    nodes = (entry.value for entry in entries if isinstance(entry.value, Node))
    maker = RowMaker(Names(map(Description, nodes), vocabulary))
    shortcuts = in_force().shape(field.shape_of).shortcuts(field)
    return Addition(
        box_id(holder, field), [maker.row(entry, holder, maker.label(entry, shortcuts)) for entry in entries]
    )


def opened_heading(submission: Submission, key: str, vocabulary: Vocabulary) -> Node:
    """The heading in this row of the form, as a list of terms."""
    values = (
        value for draft in submission.drafts for node in draft.description.walk() for _, value in node.pairs()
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
    """What an RDA term says of the other record on the page, or in other fields."""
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
    """The material's fields that are still empty, with their defaults."""
    occupied = {place for fault in submission.faults for place in fault.places}
    additions = []
    for draft in submission.drafts:
        groups = Arranger(in_force(), vocabulary).record(draft.description, draft.kind).groups
        occupied |= {box_id(draft.header.key, group.field) for group in groups if group.entries}
        additions += [
            addition(field, draft.header.key, vocabulary) for field in material.fields(draft.kind, in_force())
        ]
    return [each for each in additions if each.box_id not in occupied]
