"""Rewriting of links from source IRIs to local records, keeping any statements made on a mention."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from catalog import store
from catalog.description import Description, Kind, Literal, Node
from catalog.description.authorities import get_agent_iri_variants
from catalog.description.graph import Value
from catalog.description.kinds import UPWARD_LINKS, parse_record_id, record_iri
from catalog.models import Record
from vocab.namespaces import OWL, RDF

from .imports import KnownRecord

# These give a resource's IRI in another system, so their values must not become local IRIs.
_EXTERNAL_IDENTITY = frozenset({OWL.sameAs})


@dataclass(eq=False)
class PendingRevision:
    """A record's next revision, while its links are being resolved."""

    record_id: str
    kind: Kind
    description: Description
    revision: int = 0
    source: store.Source | None = None
    changed: bool = True

    @classmethod
    def from_record(cls, record: Record) -> "PendingRevision":
        return cls(record.id, record.type, record.fresh_description(), record.revision, changed=False)

    @cached_property
    def nodes(self) -> list[Node]:
        return list(self.description.walk())

    @property
    def change(self) -> store.Change:
        return store.Change(self.record_id, self.kind, self.description, self.revision, self.source)


def repoint_mentions(
    pending: PendingRevision,
    find_record: Callable[[str], KnownRecord | None],
    get_agent_node: Callable[[KnownRecord], Node],
) -> None:
    """Turn each mention of something that has a record into a link to that record.

    `find_record` looks up an IRI, and `get_agent_node` returns the root node of an Agent's description.
    """
    nodes = pending.nodes
    targets = {
        node: entry
        for node in nodes
        if node.id and (entry := find_record(node.id)) and entry.id != pending.record_id
    }
    if not targets:
        return
    used = set(pending.description.loose)
    for node in nodes:
        for predicate, values in node.statements.items():
            for index, value in enumerate(values):
                if type(value) is Node and value in targets:
                    if predicate in _EXTERNAL_IDENTITY:
                        values[index] = Node(value.id)
                    else:
                        used.add(value)
    # Two spellings of one agent in a record could not both be written back.
    taken = {node.id for node in nodes if node.statements and node.id.startswith("/")}
    for node, entry in targets.items():
        if node not in used or entry.iri in taken:
            continue
        if entry.kind is Kind.AGENT and get_agent_iri_variants(node.id):
            _drop_redundant_statements(node, get_agent_node(entry))
            taken.add(entry.iri)
        node.id, pending.changed = entry.iri, True


def move_links_to_children(
    pending: PendingRevision, get_revision: Callable[[str], PendingRevision | None]
) -> None:
    """Replace each link down to an Instance or Item with that record's link up, which is how it is stored."""
    root = pending.description.root
    for downward, upward in UPWARD_LINKS.items():
        for link in root.nodes(downward):
            child = get_revision(parse_record_id(link.id) or "")
            if child is None or child.kind is not pending.kind.child or child.kind.parent_link != upward:
                continue
            if (iri := record_iri(pending.kind, pending.record_id)) not in child.description.root.iris(
                upward
            ):
                child.description.root.add(upward, Node(iri))
                child.changed = True
            if not link.statements:
                root.set(downward, [value for value in root.values(downward) if value is not link])
                pending.changed = True


def _drop_redundant_statements(mention: Node, agent: Node) -> None:
    """Keep on a mention only what the Agent does not state, including its spelling of the authority IRI."""
    if agent.iris(OWL.sameAs) != [mention.id]:
        mention.set(OWL.sameAs, [Node(mention.id), *mention.values(OWL.sameAs)])
    for predicate in mention.statements.keys() - {RDF.type, OWL.sameAs}:
        said = set(map(_comparison_key, agent.values(predicate))) - {None}
        mention.set(
            predicate, [value for value in mention.values(predicate) if _comparison_key(value) not in said]
        )
    if mention.statements.keys() == {RDF.type} and set(map(_comparison_key, mention.values(RDF.type))) <= {
        *agent.types
    }:
        mention.statements.clear()


def _comparison_key(value: Value) -> Literal | str | None:
    """Return what to compare a value by, or None if it is a part or has statements of its own."""
    if isinstance(value, Literal):
        return value
    return None if value.statements or value.is_part else value.id
