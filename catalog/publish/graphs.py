"""A record as the world gets it: absolute IRIs, links from the other side, and a word on its page."""

from dataclasses import dataclass

from django.conf import settings

from catalog.description import Description, Kind, Node
from catalog.description.dates import timestamp
from catalog.description.document import from_document
from catalog.description.iris import Site
from catalog.description.kinds import UPWARD_LINKS
from catalog.display.names import Names
from catalog.models import Record, Revision
from catalog.models.queries import Mention, mentions_of
from vocab.namespaces import BF, DCTERMS, FOAF, PROV
from vocab.terms import Vocabulary

from .bibframe import go_by_authority, recast

_DOWNWARD_LINKS = {upward: downward for downward, upward in UPWARD_LINKS.items()}


def inverse_of(predicate: str, vocabulary: Vocabulary) -> str | None:
    return _DOWNWARD_LINKS.get(predicate) or vocabulary.inverse(predicate)


@dataclass(frozen=True, slots=True)
class Surroundings:
    """What publishing a record needs of the rest of the catalog. Its page reads this just once."""

    mentions: list[Mention]
    names: Names


def published(record: Record, vocabulary: Vocabulary, around: Surroundings | None = None) -> Description:
    """With every inverse link, and a label on each link to something else on this site."""
    mentions = around.mentions if around else mentions_of([record.id])
    description = _with_inverses(record, mentions, vocabulary)
    names = around.names if around else Names([description], vocabulary, (each.source for each in mentions))
    names.label_links(description)
    return _on_its_page(description, record)


def published_as_bibframe(
    record: Record, vocabulary: Vocabulary, around: Surroundings | None = None
) -> Description:
    mentions = around.mentions if around else mentions_of([record.id])
    description = _with_inverses(record, mentions, vocabulary)
    recast([description], vocabulary)
    # Its Agents are now spelled out, and may bring links of their own.
    Names([description], vocabulary, (each.source for each in mentions)).label_links(description)
    return _on_its_page(description, record)


def revision_path(record: Record, number: int) -> str:
    return f"{record.get_absolute_url()}/revisions/{number}"


def revised(revision: Revision, vocabulary: Vocabulary) -> Description:
    """What the record itself then said. Links from the other side belong to other records' histories."""
    return _as_of(from_document(revision.document), revision, vocabulary)


def revised_as_bibframe(revision: Revision, vocabulary: Vocabulary) -> Description:
    description = from_document(revision.document)
    root, stated = description.root, list(description.root.values(BF.hasInstance))
    # Its Instances are lent to a Work only so that its content type can be worked out.
    instances = (each for each in mentions_of([revision.record_id]) if each.predicate == BF.instanceOf)
    root.add(BF.hasInstance, *(Node(each.source.iri) for each in instances))
    recast([description], vocabulary)
    root.set(BF.hasInstance, stated)
    return _as_of(description, revision, vocabulary)


def exported(records: list[Record], vocabulary: Vocabulary) -> list[Description]:
    """With only the links down to Instances and Items, so that importing it stores nothing twice."""
    return list(map(_on_its_page, _with_links_down(records, vocabulary), records))


def exported_as_bibframe(records: list[Record], vocabulary: Vocabulary) -> list[Description]:
    """An Agent goes by the IRI that its mentions use. An authority's has no page here."""
    descriptions = _with_links_down(records, vocabulary)
    recast(descriptions, vocabulary)
    return [
        _absolute(description, record)
        if record.type is Kind.AGENT and go_by_authority(description.root)
        else _on_its_page(description, record)
        for description, record in zip(descriptions, records, strict=True)
    ]


def _with_links_down(records: list[Record], vocabulary: Vocabulary) -> list[Description]:
    below: dict[str, list[Mention]] = {record.id: [] for record in records}
    for mention in mentions_of(below):
        if mention.predicate in _DOWNWARD_LINKS:
            below[mention.target_id].append(mention)
    return [_with_inverses(record, below[record.id], vocabulary) for record in records]


def _with_inverses(record: Record, mentions: list[Mention], vocabulary: Vocabulary) -> Description:
    description = record.fresh_description()
    if not mentions:
        return description
    nodes = description.by_id()
    stated = set(description.root.pairs())
    for mention in mentions:
        iri = mention.source.iri
        source = nodes.setdefault(iri, Node(iri))
        if (inverse := inverse_of(mention.predicate, vocabulary)) and (inverse, source) not in stated:
            description.root.add(inverse, source)
    return description


def _as_of(description: Description, revision: Revision, vocabulary: Vocabulary) -> Description:
    record, moment = revision.record, timestamp(revision.changeset.created)
    Names([description], vocabulary).label_links(description)
    page = Node(settings.BASE_URL + revision_path(record, revision.number))
    page.add(FOAF.primaryTopic, _absolute(description, record).root)
    page.add(PROV.specializationOf, Node(settings.BASE_URL + record.get_absolute_url()))
    page.add(DCTERMS.modified, moment)
    if revision.number > 1:
        page.add(PROV.wasRevisionOf, Node(settings.BASE_URL + revision_path(record, revision.number - 1)))
    if revision.deleted:
        page.add(PROV.invalidatedAtTime, moment)
    return Description(page, description.loose)


def _absolute(description: Description, record: Record) -> Description:
    description.rename(Site(settings.BASE_URL, record.get_absolute_url()).absolute)
    return description


def _on_its_page(description: Description, record: Record) -> Description:
    page = Node(settings.BASE_URL + record.get_absolute_url())
    page.add(FOAF.primaryTopic, _absolute(description, record).root)
    for predicate, moment in ((DCTERMS.created, record.created), (DCTERMS.modified, record.modified)):
        page.add(predicate, timestamp(moment))
    if record.source_iri:
        page.add(PROV.wasDerivedFrom, Node(record.source_iri))
    return Description(page, description.loose)
