"""Records as published RDF: with absolute IRIs, inverse links, and statements about their pages."""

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
    """The incoming links and names that publishing a record needs, so that its page fetches them once."""

    mentions: list[Mention]
    names: Names


def published(record: Record, vocabulary: Vocabulary, context: Surroundings | None = None) -> Description:
    """Return a record in bibliotek-o, with every inverse link and a label on each local link."""
    mentions = context.mentions if context else mentions_of([record.id])
    description = _with_inverses(record, mentions, vocabulary)
    names = context.names if context else Names([description], vocabulary, (each.source for each in mentions))
    names.label_links(description)
    return _wrap_in_page(description, record)


def published_as_bibframe(
    record: Record, vocabulary: Vocabulary, context: Surroundings | None = None
) -> Description:
    """Return a record in BIBFRAME, with every inverse link and a label on each local link."""
    mentions = context.mentions if context else mentions_of([record.id])
    description = _with_inverses(record, mentions, vocabulary)
    recast([description], vocabulary)
    # Its Agents have been inlined, and may bring links of their own that need labels.
    Names([description], vocabulary, (each.source for each in mentions)).label_links(description)
    return _wrap_in_page(description, record)


def revision_path(record: Record, number: int) -> str:
    return f"{record.get_absolute_url()}/revisions/{number}"


def revised(revision: Revision, vocabulary: Vocabulary) -> Description:
    """Return a revision in bibliotek-o. It has no inverse links, which belong to other records' histories."""
    return _wrap_in_revision_page(from_document(revision.document), revision, vocabulary)


def revised_as_bibframe(revision: Revision, vocabulary: Vocabulary) -> Description:
    """Return a revision in BIBFRAME, with no inverse links."""
    description = from_document(revision.document)
    root, stated = description.root, list(description.root.values(BF.hasInstance))
    # A Work's Instances are linked for the conversion only, so that its content type can be worked out.
    instances = (each for each in mentions_of([revision.record_id]) if each.predicate == BF.instanceOf)
    root.add(BF.hasInstance, *(Node(each.source.iri) for each in instances))
    recast([description], vocabulary)
    root.set(BF.hasInstance, stated)
    return _wrap_in_revision_page(description, revision, vocabulary)


def exported(records: list[Record], vocabulary: Vocabulary) -> list[Description]:
    """Return records for export, with inverse links only to children, so an import stores nothing twice."""
    return list(map(_wrap_in_page, _with_links_down(records, vocabulary), records))


def exported_as_bibframe(records: list[Record], vocabulary: Vocabulary) -> list[Description]:
    """Return records for export in BIBFRAME.

    An Agent has the IRI that links to it use. If that is an authority's, nothing is stated about a page.
    """
    descriptions = _with_links_down(records, vocabulary)
    recast(descriptions, vocabulary)
    return [
        _make_absolute(description, record)
        if record.type is Kind.AGENT and go_by_authority(description.root)
        else _wrap_in_page(description, record)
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


def _wrap_in_revision_page(
    description: Description, revision: Revision, vocabulary: Vocabulary
) -> Description:
    record, moment = revision.record, timestamp(revision.changeset.created)
    Names([description], vocabulary).label_links(description)
    page = Node(settings.BASE_URL + revision_path(record, revision.number))
    page.add(FOAF.primaryTopic, _make_absolute(description, record).root)
    page.add(PROV.specializationOf, Node(settings.BASE_URL + record.get_absolute_url()))
    page.add(DCTERMS.modified, moment)
    if revision.number > 1:
        page.add(PROV.wasRevisionOf, Node(settings.BASE_URL + revision_path(record, revision.number - 1)))
    if revision.deleted:
        page.add(PROV.invalidatedAtTime, moment)
    return Description(page, description.loose)


def _make_absolute(description: Description, record: Record) -> Description:
    description.rename(Site(settings.BASE_URL, record.get_absolute_url()).absolute)
    return description


def _wrap_in_page(description: Description, record: Record) -> Description:
    page = Node(settings.BASE_URL + record.get_absolute_url())
    page.add(FOAF.primaryTopic, _make_absolute(description, record).root)
    for predicate, moment in ((DCTERMS.created, record.created), (DCTERMS.modified, record.modified)):
        page.add(predicate, timestamp(moment))
    if record.source_iri:
        page.add(PROV.wasDerivedFrom, Node(record.source_iri))
    return Description(page, description.loose)
