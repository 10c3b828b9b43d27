"""Working out the revisions that a batch of imported records calls for."""

from django.conf import settings

from catalog import store
from catalog.description import Kind, Node
from catalog.description.authorities import authority_iris, spellings
from catalog.description.graph import respell
from catalog.description.iris import Site
from catalog.description.splitter import Found
from catalog.matching.imports import Action, Decision, Entry, Matcher, names_of
from catalog.matching.links import Draft, repoint, turn_upward
from catalog.models import Record
from vocab.namespaces import OWL

_TERMS = (
    "http://id.loc.gov/vocabulary/",
    "http://id.loc.gov/ontologies/",
    "http://bibliotek-o.org/ontology/",
)


class Drafts:
    """The revisions that one batch makes: of its own records, and of those that mention them."""

    def __init__(self, matcher: Matcher, decisions: dict[Found, Decision]) -> None:
        self._matcher, self._decisions = matcher, decisions
        self._site = Site(settings.BASE_URL)
        self._drafts: dict[str, Draft] = {}

    def changes(self) -> list[store.Change]:
        arrived: dict[str, Entry] = {}
        for found, decision in self._decisions.items():
            if decision.action in {Action.CREATED, Action.UPDATED}:
                self._draft(found, decision.entry)
            if decision.action is not Action.MATCHED:
                for name in names_of(found):
                    arrived.setdefault(name, decision.entry)
        new = list(self._drafts.values())
        self._matcher.learn((), {node.id for each in new for node in each.nodes if _may_be_a_record(node.id)})
        for draft in new:
            repoint(draft, self._matcher.named, self._agent)
        if arrived:
            for record in Record.objects.mentioning(arrived).exclude(pk__in=list(self._drafts)):
                self._drafts[record.id] = Draft.of(record)
                repoint(self._drafts[record.id], arrived.get, self._agent)
        for draft in list(self._drafts.values()):
            turn_upward(draft, self._draft_of)
        return [draft.change for draft in self._drafts.values() if draft.changed]

    def _draft(self, found: Found, entry: Entry) -> None:
        description, copies = found.copied()
        for node, target in found.links.items():
            decision = self._decisions.get(target)
            known = decision.entry if decision else self._matcher.holding(target)
            # A record that is yet to come is linked to when it does.
            copies[node].id = known.iri if known else target.source_iri
        respell(list(copies.values()), self._site.relative)
        if entry.kind is Kind.AGENT:
            self._complete_agent(description.root, found, entry)
        source = store.Source(found.source_iri, found.key, self._matcher.run.key, found.digest)
        revision = entry.stored.revision if entry.stored else 0
        draft = self._drafts[entry.id] = Draft(entry.id, entry.kind, description, revision, source)
        if entry.kind is not Kind.AGENT:
            draft.nodes = list(copies.values())

    def _complete_agent(self, root: Node, found: Found, entry: Entry) -> None:
        """An Agent holds its authority IRI, and keeps what the mention that it was made from said."""
        earlier = self._drafts.get(entry.id) or (Draft.of(entry.stored) if entry.stored else None)
        if earlier and (earlier.source or not (entry.stored and entry.stored.source_digest)):
            for predicate, value in earlier.description.root.pairs():
                root.add(predicate, value)
        if spellings(found.source_iri) and found.source_iri not in authority_iris(root):
            root.add(OWL.sameAs, Node(found.source_iri))

    def _draft_of(self, record_id: str) -> Draft | None:
        if record_id and record_id not in self._drafts:
            for record in Record.objects.live().filter(pk=record_id):
                self._drafts[record_id] = Draft.of(record)
        return self._drafts.get(record_id)

    def _agent(self, entry: Entry) -> Node:
        if entry.id in self._drafts or entry.stored is None:
            return self._drafts[entry.id].description.root
        return entry.stored.description.root


def _may_be_a_record(iri: str) -> bool:
    return ":" in iri and not iri.startswith(_TERMS)
