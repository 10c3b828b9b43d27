"""The agents that a copied record names by authority IRI become the catalog's Agents, as in an import.

This waits for the save, so that a contributor who is taken out in the form leaves no Agent behind.
"""

from catalog.description import Description, Kind, Node
from catalog.description.authorities import spellings
from catalog.description.document import copy
from catalog.description.kinds import mint_id
from catalog.description.splitter import Found, split
from catalog.models.agents import agents_known_as
from catalog.store import RecordEdit
from vocab import cache
from vocab.namespaces import OWL

from . import links
from .imports import Entry, names_of


def link_agents(edits: list[RecordEdit]) -> list[RecordEdit]:
    """Point these drafts' mentions at Agents, and return those that the catalog does not have yet."""
    mentioned = {iri for edit in edits for node in edit.description.walk() for iri in spellings(node.id)}
    if not mentioned:
        return []
    entries: dict[str, Entry] = {}
    things: dict[Entry, Node] = {}

    def enter(agent_id: str, thing: Node, *iris: str) -> None:
        entry = Entry(agent_id, Kind.AGENT, digest="", claimed=False, parents=set())
        things[entry] = thing
        for iri in (*iris, *thing.iris(OWL.sameAs)):
            for spelling in spellings(iri):
                entries.setdefault(spelling, entry)

    for record in dict.fromkeys(agents_known_as(mentioned).values()):
        enter(record.id, record.description.root, record.source_iri)
    made = []
    for found in (found for edit in edits for found in _named_by_authority(edit.description)):
        if entries.keys().isdisjoint(names_of(found)):
            made.append(RecordEdit(mint_id(), Kind.AGENT, found.description, base=found.description))
            enter(made[-1].record_id, found.description.root)
    for edit in edits:
        mentions = links.Draft(edit.record_id, edit.kind, edit.description)
        links.repoint(mentions, entries.get, things.__getitem__)
    return made


def _named_by_authority(description: Description) -> list[Found]:
    graph = copy(description)
    groups = split([node for node in graph.walk() if node.statements], cache.current(), {graph.root})
    agents = (found for group in groups for found in group if found.kind is Kind.AGENT)
    return [found for found in agents if spellings(found.source_iri)]
