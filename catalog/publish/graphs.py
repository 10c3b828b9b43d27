"""Records as published RDF: with absolute IRIs, inverse links, and statements about their pages."""

from dataclasses import dataclass

from django.conf import settings

from catalog.description import Description, Kind, Node
from catalog.description.dates import build_timestamp
from catalog.description.document import from_document
from catalog.description.iris import IriResolver
from catalog.description.kinds import UPWARD_LINKS
from catalog.display.names import NameResolver
from catalog.models import Record, Revision
from catalog.models.queries import Mention, get_mentions
from vocab.namespaces import BF, DCTERMS, FOAF, PROV
from vocab.terms import Vocabulary

from .bibframe import convert_to_bibframe, use_authority_iri

_DOWNWARD_LINKS = {upward: downward for downward, upward in UPWARD_LINKS.items()}


def get_inverse(predicate: str, vocabulary: Vocabulary) -> str | None:
    return _DOWNWARD_LINKS.get(predicate) or vocabulary.inverse(predicate)


@dataclass(frozen=True, slots=True)
class RecordContext:
    """The incoming links and names that publishing a record needs, so that its page fetches them once."""

    mentions: list[Mention]
    names: NameResolver


def build_record_graph(
    record: Record, vocabulary: Vocabulary, context: RecordContext | None = None
) -> Description:
    """Return a record in bibliotek-o, with every inverse link and a label on each local link."""
    mentions = context.mentions if context else get_mentions([record.id])
    description = _with_inverses(record, mentions, vocabulary)
    names = (
        context.names
        if context
        else NameResolver([description], vocabulary, (each.source for each in mentions))
    )
    names.label_links(description)
    return _wrap_in_page(description, record)


def build_bibframe_record_graph(
    record: Record, vocabulary: Vocabulary, context: RecordContext | None = None
) -> Description:
    """Return a record in BIBFRAME, with every inverse link and a label on each local link."""
    mentions = context.mentions if context else get_mentions([record.id])
    description = _with_inverses(record, mentions, vocabulary)
    convert_to_bibframe([description], vocabulary)
    # Its Agents have been inlined, and may bring links of their own that need labels.
    NameResolver([description], vocabulary, (each.source for each in mentions)).label_links(description)
    return _wrap_in_page(description, record)


def revision_path(record: Record, number: int) -> str:
    return f"{record.get_absolute_url()}/revisions/{number}"


def build_revision_graph(revision: Revision, vocabulary: Vocabulary) -> Description:
    """Return a revision in bibliotek-o. It has no inverse links, which belong to other records' histories."""
    return _wrap_in_revision_page(from_document(revision.document), revision, vocabulary)


def build_bibframe_revision_graph(revision: Revision, vocabulary: Vocabulary) -> Description:
    """Return a revision in BIBFRAME, with no inverse links."""
    description = from_document(revision.document)
    root, stated = description.root, list(description.root.values(BF.hasInstance))
    # A Work's Instances are linked for the conversion only, so that its content type can be worked out.
    instances = (each for each in get_mentions([revision.record_id]) if each.predicate == BF.instanceOf)
    root.add(BF.hasInstance, *(Node(each.source.iri) for each in instances))
    convert_to_bibframe([description], vocabulary)
    root.set(BF.hasInstance, stated)
    return _wrap_in_revision_page(description, revision, vocabulary)


def build_export_graphs(records: list[Record], vocabulary: Vocabulary) -> list[Description]:
    """Return records for export, with inverse links only to children, so an import stores nothing twice."""
    return list(map(_wrap_in_page, _with_links_down(records, vocabulary), records))


def build_bibframe_export_graphs(records: list[Record], vocabulary: Vocabulary) -> list[Description]:
    """Return records for export in BIBFRAME.

    An Agent has the IRI that links to it use. If that is an authority's, nothing is stated about a page.
    """
    descriptions = _with_links_down(records, vocabulary)
    convert_to_bibframe(descriptions, vocabulary)
    return [
        _make_absolute(description, record)
        if record.type is Kind.AGENT and use_authority_iri(description.root)
        else _wrap_in_page(description, record)
        for description, record in zip(descriptions, records, strict=True)
    ]


def _with_links_down(records: list[Record], vocabulary: Vocabulary) -> list[Description]:
    below: dict[str, list[Mention]] = {record.id: [] for record in records}
    for mention in get_mentions(below):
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
        if (inverse := get_inverse(mention.predicate, vocabulary)) and (inverse, source) not in stated:
            description.root.add(inverse, source)
    return description


def _wrap_in_revision_page(
    description: Description, revision: Revision, vocabulary: Vocabulary
) -> Description:
    record, moment = revision.record, build_timestamp(revision.changeset.created)
    NameResolver([description], vocabulary).label_links(description)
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
    description.rename(IriResolver(settings.BASE_URL, record.get_absolute_url()).absolute)
    return description


def _wrap_in_page(description: Description, record: Record) -> Description:
    page = Node(settings.BASE_URL + record.get_absolute_url())
    page.add(FOAF.primaryTopic, _make_absolute(description, record).root)
    for predicate, moment in ((DCTERMS.created, record.created), (DCTERMS.modified, record.modified)):
        page.add(predicate, build_timestamp(moment))
    if record.source_iri:
        page.add(PROV.wasDerivedFrom, Node(record.source_iri))
    return Description(page, description.loose)
