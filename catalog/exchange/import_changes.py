"""Construction of the store changes for one batch of imported records."""

from django.conf import settings

from catalog import store
from catalog.description import Kind, Node
from catalog.description.authorities import get_agent_iri_variants, get_authority_iris
from catalog.description.graph import rewrite_iris
from catalog.description.iris import IriResolver
from catalog.description.splitter import FoundRecord
from catalog.matching.imports import ImportAction, ImportMatcher, KnownRecord, MatchDecision, get_known_iris
from catalog.matching.links import PendingRevision, move_links_to_children, repoint_mentions
from catalog.models import Record
from vocab.namespaces import OWL

_VOCABULARY_PREFIXES = (
    "http://id.loc.gov/vocabulary/",
    "http://id.loc.gov/ontologies/",
    "http://bibliotek-o.org/ontology/",
)


class ChangeBuilder:
    """A builder of one batch's changes: to its own records, and to stored records that mention them."""

    def __init__(self, matcher: ImportMatcher, decisions: dict[FoundRecord, MatchDecision]) -> None:
        self._matcher, self._decisions = matcher, decisions
        self._site = IriResolver(settings.BASE_URL)
        self._revisions: dict[str, PendingRevision] = {}

    def build(self) -> list[store.Change]:
        """Return a change for each record that the batch creates, updates or relinks."""
        arrived: dict[str, KnownRecord] = {}
        for found, decision in self._decisions.items():
            if decision.action in {ImportAction.CREATED, ImportAction.UPDATED}:
                self._add_revision(found, decision.entry)
            if decision.action is not ImportAction.MATCHED:
                for name in get_known_iris(found):
                    arrived.setdefault(name, decision.entry)
        new = list(self._revisions.values())
        self._matcher.prefetch(
            (), {node.id for each in new for node in each.nodes if _may_be_a_record(node.id)}
        )
        for pending in new:
            repoint_mentions(pending, self._matcher.find_by_iri, self._agent_node)
        if arrived:
            for record in Record.objects.mentioning(arrived).exclude(pk__in=list(self._revisions)):
                self._revisions[record.id] = PendingRevision.from_record(record)
                repoint_mentions(self._revisions[record.id], arrived.get, self._agent_node)
        for pending in list(self._revisions.values()):
            move_links_to_children(pending, self._get_revision)
        return [pending.change for pending in self._revisions.values() if pending.changed]

    def _add_revision(self, found: FoundRecord, entry: KnownRecord) -> None:
        """Add the pending revision of an imported record, with its links pointing at local records."""
        description, copies = found.copied()
        for node, target in found.links.items():
            decision = self._decisions.get(target)
            known = decision.entry if decision else self._matcher.find_identical(target)
            # A record that is yet to come is linked to when it does.
            copies[node].id = known.iri if known else target.source_iri
        rewrite_iris(list(copies.values()), self._site.relative)
        if entry.kind is Kind.AGENT:
            self._complete_agent(description.root, found, entry)
        source = store.Source(found.source_iri, found.key, self._matcher.run.key, found.digest)
        revision = entry.stored.revision if entry.stored else 0
        pending = self._revisions[entry.id] = PendingRevision(
            entry.id, entry.kind, description, revision, source
        )
        if entry.kind is not Kind.AGENT:
            pending.nodes = list(copies.values())

    def _complete_agent(self, root: Node, found: FoundRecord, entry: KnownRecord) -> None:
        """Give an Agent its authority IRI, and keep the statements of the mention it was created from."""
        earlier = self._revisions.get(entry.id) or (
            PendingRevision.from_record(entry.stored) if entry.stored else None
        )
        if earlier and (earlier.source or not (entry.stored and entry.stored.source_digest)):
            for predicate, value in earlier.description.root.pairs():
                root.add(predicate, value)
        if get_agent_iri_variants(found.source_iri) and found.source_iri not in get_authority_iris(root):
            root.add(OWL.sameAs, Node(found.source_iri))

    def _get_revision(self, record_id: str) -> PendingRevision | None:
        """Return a record's pending revision, starting one from the stored record if there is none."""
        if record_id and record_id not in self._revisions:
            for record in Record.objects.live().filter(pk=record_id):
                self._revisions[record_id] = PendingRevision.from_record(record)
        return self._revisions.get(record_id)

    def _agent_node(self, entry: KnownRecord) -> Node:
        if entry.id in self._revisions or entry.stored is None:
            return self._revisions[entry.id].description.root
        return entry.stored.description.root


def _may_be_a_record(iri: str) -> bool:
    return ":" in iri and not iri.startswith(_VOCABULARY_PREFIXES)
