"""Subject headings and the terms that they are built from, in the form that the MARC crosswalk gives them."""

import re
from dataclasses import dataclass

from catalog.crosswalks.marc.joined_text import build_rdf_list
from catalog.description import Literal, Node, describe
from catalog.description.labels import NAME_PROPERTIES
from catalog.lookups.authorities import ENTITY_TYPE_BY_TAG, EntityType
from vocab.namespaces import BF, BFLC, BIB, FOAF, MADS, PROV, RDF, RDFS, SCHEMA, SKOS

from .hidden_inputs import new_key

DASH = "--"
_DASHES = re.compile(r"\s*(?:--|—)\s*")
_PERIOD = re.compile(r"(?:To |ca\. )?\d+(?:-\d*|(?:st|nd|rd|th) century)?(?: [AB]\.[CD]\.)?", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class TermKind:
    """A kind of term in a subject heading, such as a person, place or topic."""

    entity: EntityType
    label: str
    heading_class: str
    """Its class as a heading by itself."""
    mads_class: str
    """Its class in the Metadata Authority Description Schema."""
    subfield: str = ""
    """Its MARC subfield code as a subdivision; empty if it cannot be one."""
    is_agent: bool = False

    def heading(self, label: str, iri: str = "") -> Node:
        """Build a heading of this kind that stands alone."""
        if self.is_agent:
            return describe(FOAF.Agent, self.heading_class, id=iri).add(FOAF.name, Literal(label))
        return describe(self.heading_class, id=iri).add(RDFS.label, Literal(label))

    def term(self, label: str, iri: str = "") -> Node:
        """Build a term of this kind for a compound heading."""
        if not self.subfield:
            return self.heading(label, iri)
        return describe(self.mads_class, id=iri).add(MADS.authoritativeLabel, Literal(label))


# Narrowest first: the Library of Congress calls nearly every subject a topic as well.
KINDS = {
    kind.entity: kind
    for kind in (
        TermKind(EntityType.PERSON, "Person", FOAF.Person, MADS.PersonalName, is_agent=True),
        TermKind(EntityType.FAMILY, "Family", BF.Family, MADS.FamilyName, is_agent=True),
        TermKind(EntityType.MEETING, "Meeting", BIB.Meeting, MADS.ConferenceName, is_agent=True),
        TermKind(
            EntityType.ORGANIZATION, "Organization", FOAF.Organization, MADS.CorporateName, is_agent=True
        ),
        TermKind(EntityType.TITLE, "Title", BF.Hub, MADS.Title),
        TermKind(EntityType.EVENT, "Event", SCHEMA.Event, SCHEMA.Event),
        TermKind(EntityType.GENRE, "Form", BF.GenreForm, MADS.GenreForm, "v"),
        TermKind(EntityType.PERIOD, "Chronological", BF.Temporal, MADS.Temporal, "y"),
        TermKind(EntityType.PLACE, "Geographic", PROV.Location, MADS.Geographic, "z"),
        TermKind(EntityType.TOPIC, "Topical", SKOS.Concept, MADS.Topic, "x"),
    )
}
TOPICAL = KINDS[EntityType.TOPIC]
MAIN_KINDS = [KINDS[entity] for entity in EntityType]
SUBDIVISIONS = {kind.subfield: kind for kind in MAIN_KINDS if kind.subfield}


def get_heading_kind(node: Node) -> TermKind | None:
    """Return the narrowest kind of term that a node's classes state."""
    if BF.Jurisdiction in node.types:
        return KINDS[EntityType.ORGANIZATION]
    return next(
        (kind for kind in KINDS.values() if {kind.heading_class, kind.mads_class} & {*node.types}), None
    )


def split_label(label: str) -> list[str]:
    """Split a heading's label at its dashes."""
    return [each for each in _DASHES.split(label.strip()) if each]


def build_terms(
    label: str, first: TermKind, marc_key: str = "", others: TermKind | None = None
) -> list[Node]:
    """Build a term for each piece of a label. Kinds come from the MARC key, or `others`, or a guess."""
    head, *rest = split_label(label) or [label]
    codes = [each[:1] for each in marc_key.split("$")[2:] if each[:1] in SUBDIVISIONS]
    if len(codes) == len(rest):
        kinds = [SUBDIVISIONS[code] for code in codes]
    else:
        kinds = [
            others or (KINDS[EntityType.PERIOD] if _PERIOD.fullmatch(each) else TOPICAL) for each in rest
        ]
    return [first.term(head), *(kind.term(text) for kind, text in zip(kinds, rest, strict=True))]


def subdivide(heading: Node) -> Node:
    """Make a heading compound, with the terms that its label spells."""
    key = heading.text(BFLC.marcKey)
    first = (
        KINDS[ENTITY_TYPE_BY_TAG[key[1:3]]]
        if key[1:3] in ENTITY_TYPE_BY_TAG and get_heading_kind(heading) in {None, TOPICAL}
        else None
    )
    terms = build_terms(
        label := heading.text(*NAME_PROPERTIES), first or get_heading_kind(heading) or TOPICAL, key
    )
    return make_compound(heading, terms, label)


def make_compound(heading: Node, terms: list[Node], label: str = "") -> Node:
    """Make a node the compound heading of these terms, and return it."""
    kind = get_heading_kind(heading)
    unfit = {FOAF.Agent, kind.heading_class, kind.mads_class} if kind and kind is not TOPICAL else set()
    classes = dict.fromkeys([*(each for each in heading.types if each not in unfit), *_COMPOUND_CLASSES])
    heading.set(RDF.type, map(Node, classes))
    if label and heading.text(FOAF.name) == label:
        heading.set(RDFS.label, heading.statements.pop(FOAF.name))
    heading.set(MADS.componentList, [build_rdf_list(terms)])
    return heading


_COMPOUND_CLASSES = (SKOS.Concept, MADS.ComplexSubject)


def get_sources(node: Node) -> list[Node]:
    """Return the thesauri that a heading is from."""
    return node.nodes(BIB.hasSource)


def new_blank_id() -> str:
    """Return a blank node id that keeps a new part distinct from those that the record has."""
    return f"_:{new_key()}"
