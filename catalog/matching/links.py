"""Re-pointing links from a source's IRIs to local records, with nothing lost of what a mention said."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from catalog import store
from catalog.description import Description, Kind, Literal, Node
from catalog.description.authorities import spellings
from catalog.description.graph import Value
from catalog.description.kinds import UPWARD_LINKS, record_id_in, record_iri
from catalog.models import Record
from vocab.namespaces import OWL, RDF

from .imports import Entry

# These say what something is called elsewhere, which a local IRI would not.
_NAMING_ELSEWHERE = frozenset({OWL.sameAs})


@dataclass(eq=False)
class Draft:
    """A record's next revision, while its links are worked out."""

    record_id: str
    kind: Kind
    description: Description
    revision: int = 0
    source: store.Source | None = None
    changed: bool = True

    @classmethod
    def of(cls, record: Record) -> "Draft":
        return cls(record.id, record.type, record.fresh_description(), record.revision, changed=False)

    @cached_property
    def nodes(self) -> list[Node]:
        return list(self.description.walk())

    @property
    def change(self) -> store.Change:
        return store.Change(self.record_id, self.kind, self.description, self.revision, self.source)


def repoint(draft: Draft, named: Callable[[str], Entry | None], agent: Callable[[Entry], Node]) -> None:
    """Make each mention of something that is now a record a link to it. `agent` gives an Agent's thing."""
    nodes = draft.nodes
    targets = {
        node: entry for node in nodes if node.id and (entry := named(node.id)) and entry.id != draft.record_id
    }
    if not targets:
        return
    used = set(draft.description.loose)
    for node in nodes:
        for predicate, values in node.statements.items():
            for index, value in enumerate(values):
                if type(value) is Node and value in targets:
                    if predicate in _NAMING_ELSEWHERE:
                        values[index] = Node(value.id)
                    else:
                        used.add(value)
    # Two spellings of one agent in a record could not both be written back.
    taken = {node.id for node in nodes if node.statements and node.id.startswith("/")}
    for node, entry in targets.items():
        if node not in used or entry.iri in taken:
            continue
        if entry.kind is Kind.AGENT and spellings(node.id):
            _leave_the_rest(node, agent(entry))
            taken.add(entry.iri)
        node.id, draft.changed = entry.iri, True


def turn_upward(draft: Draft, draft_of: Callable[[str], Draft | None]) -> None:
    """A link down to an Instance or Item is stored as that record's link up."""
    root = draft.description.root
    for downward, upward in UPWARD_LINKS.items():
        for link in root.nodes(downward):
            child = draft_of(record_id_in(link.id) or "")
            if child is None or child.kind is not draft.kind.child or child.kind.parent_link != upward:
                continue
            if (iri := record_iri(draft.kind, draft.record_id)) not in child.description.root.iris(upward):
                child.description.root.add(upward, Node(iri))
                child.changed = True
            if not link.statements:
                root.set(downward, [value for value in root.values(downward) if value is not link])
                draft.changed = True


def _leave_the_rest(mention: Node, agent: Node) -> None:
    """Keep on a link only what the Agent does not say, the authority IRI's spelling included."""
    if agent.iris(OWL.sameAs) != [mention.id]:
        mention.set(OWL.sameAs, [Node(mention.id), *mention.values(OWL.sameAs)])
    for predicate in mention.statements.keys() - {RDF.type, OWL.sameAs}:
        said = set(map(_plain, agent.values(predicate))) - {None}
        mention.set(predicate, [value for value in mention.values(predicate) if _plain(value) not in said])
    if mention.statements.keys() == {RDF.type} and set(map(_plain, mention.values(RDF.type))) <= {
        *agent.types
    }:
        mention.statements.clear()


def _plain(value: Value) -> Literal | str | None:
    """What to compare a value by, unless more hangs on it."""
    if isinstance(value, Literal):
        return value
    return None if value.statements or value.is_part else value.id
