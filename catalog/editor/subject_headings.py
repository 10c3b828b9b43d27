"""Subject headings and the terms that they are built from, in the form that the MARC crosswalk gives them."""

import re
from dataclasses import dataclass

from catalog.crosswalks.marc.joined_text import as_list
from catalog.description import Literal, Node, describe
from catalog.description.labels import NAMING
from catalog.lookups.authorities import BY_TAG, Entity
from vocab.namespaces import BF, BFLC, BIB, FOAF, MADS, PROV, RDF, RDFS, SCHEMA, SKOS

from .hidden_inputs import new_key

DASH = "--"
_DASHES = re.compile(r"\s*(?:--|—)\s*")
_A_TIME = re.compile(r"(?:To |ca\. )?\d+(?:-\d*|(?:st|nd|rd|th) century)?(?: [AB]\.[CD]\.)?", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class TermKind:
    entity: Entity
    label: str
    alone: str
    """Its class as a heading by itself."""
    among: str
    """Its class in the Metadata Authority Description Schema."""
    subfield: str = ""
    """Only a kind that can subdivide has one."""
    is_agent: bool = False

    def heading(self, label: str, iri: str = "") -> Node:
        if self.is_agent:
            return describe(FOAF.Agent, self.alone, id=iri).add(FOAF.name, Literal(label))
        return describe(self.alone, id=iri).add(RDFS.label, Literal(label))

    def term(self, label: str, iri: str = "") -> Node:
        if not self.subfield:
            return self.heading(label, iri)
        return describe(self.among, id=iri).add(MADS.authoritativeLabel, Literal(label))


# Narrowest first: the Library of Congress calls nearly every subject a topic as well.
KINDS = {
    kind.entity: kind
    for kind in (
        TermKind(Entity.PERSON, "Person", FOAF.Person, MADS.PersonalName, is_agent=True),
        TermKind(Entity.FAMILY, "Family", BF.Family, MADS.FamilyName, is_agent=True),
        TermKind(Entity.MEETING, "Meeting", BIB.Meeting, MADS.ConferenceName, is_agent=True),
        TermKind(Entity.ORGANIZATION, "Organization", FOAF.Organization, MADS.CorporateName, is_agent=True),
        TermKind(Entity.TITLE, "Title", BF.Hub, MADS.Title),
        TermKind(Entity.EVENT, "Event", SCHEMA.Event, SCHEMA.Event),
        TermKind(Entity.GENRE, "Form", BF.GenreForm, MADS.GenreForm, "v"),
        TermKind(Entity.PERIOD, "Chronological", BF.Temporal, MADS.Temporal, "y"),
        TermKind(Entity.PLACE, "Geographic", PROV.Location, MADS.Geographic, "z"),
        TermKind(Entity.TOPIC, "Topical", SKOS.Concept, MADS.Topic, "x"),
    )
}
TOPICAL = KINDS[Entity.TOPIC]
MAIN_KINDS = [KINDS[entity] for entity in Entity]
SUBDIVISIONS = {kind.subfield: kind for kind in MAIN_KINDS if kind.subfield}


def kind_of(node: Node) -> TermKind | None:
    if BF.Jurisdiction in node.types:
        return KINDS[Entity.ORGANIZATION]
    return next((kind for kind in KINDS.values() if {kind.alone, kind.among} & {*node.types}), None)


def pieces(label: str) -> list[str]:
    return [each for each in _DASHES.split(label.strip()) if each]


def divided(label: str, first: TermKind, marc_key: str = "", others: TermKind | None = None) -> list[Node]:
    """A term for each piece. Its kind is as the key has it, or else `others`, or else a guess."""
    head, *rest = pieces(label) or [label]
    codes = [each[:1] for each in marc_key.split("$")[2:] if each[:1] in SUBDIVISIONS]
    if len(codes) == len(rest):
        kinds = [SUBDIVISIONS[code] for code in codes]
    else:
        kinds = [others or (KINDS[Entity.PERIOD] if _A_TIME.fullmatch(each) else TOPICAL) for each in rest]
    return [first.term(head), *(kind.term(text) for kind, text in zip(kinds, rest, strict=True))]


def subdivide(heading: Node) -> Node:
    """List the terms that its label spells."""
    key = heading.text(BFLC.marcKey)
    first = KINDS[BY_TAG[key[1:3]]] if key[1:3] in BY_TAG and kind_of(heading) in {None, TOPICAL} else None
    terms = divided(label := heading.text(*NAMING), first or kind_of(heading) or TOPICAL, key)
    return compound(heading, terms, label)


def compound(heading: Node, terms: list[Node], label: str = "") -> Node:
    """Make this node the heading that has these terms."""
    kind = kind_of(heading)
    unfit = {FOAF.Agent, kind.alone, kind.among} if kind and kind is not TOPICAL else set()
    classes = dict.fromkeys([*(each for each in heading.types if each not in unfit), *_COMPOUND])
    heading.set(RDF.type, map(Node, classes))
    if label and heading.text(FOAF.name) == label:
        heading.set(RDFS.label, heading.statements.pop(FOAF.name))
    heading.set(MADS.componentList, [as_list(terms)])
    return heading


_COMPOUND = (SKOS.Concept, MADS.ComplexSubject)


def source_of(node: Node) -> list[Node]:
    return node.nodes(BIB.hasSource)


def blank_id() -> str:
    """An id by which the form can keep a new part apart from those that the record has."""
    return f"_:{new_key()}"
