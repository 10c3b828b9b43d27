"""Values to add to an open form, each with the list that it joins."""

from dataclasses import dataclass

from pressmark.catalog.description import Description, Kind, Node, Value, describe
from pressmark.catalog.display.names import Names
from pressmark.catalog.profiles.active import in_force
from pressmark.catalog.profiles.arrangement import Arranger
from pressmark.catalog.profiles.fields import Field
from pressmark.catalog.profiles.materials import Material
from pressmark.vocab.categories import Category
from pressmark.vocab.namespaces import RDF
from pressmark.vocab.terms import Vocabulary

from .reading import Submission
from .rows import Row, RowMaker
from .wire import Header, box_id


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
