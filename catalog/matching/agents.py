"""Linking the agents that an edit names by authority IRI to the catalog's Agents, as an import does.

This waits for the save, so that a contributor who is taken out in the form leaves no Agent behind.
"""

from catalog.description import Description, Kind, Node
from catalog.description.authorities import get_agent_iri_variants
from catalog.description.document import copy_description
from catalog.description.kinds import mint_id
from catalog.description.splitter import FoundRecord, split_records
from catalog.models.agents import find_agents_by_authority
from catalog.store import RecordEdit
from vocab import cache
from vocab.namespaces import OWL

from . import links
from .imports import KnownRecord, get_known_iris


def link_agents(edits: list[RecordEdit]) -> list[RecordEdit]:
    """Point the edits' authority IRIs at Agents, in place. Return edits that create any new Agents."""
    mentioned = {
        iri for edit in edits for node in edit.description.walk() for iri in get_agent_iri_variants(node.id)
    }
    if not mentioned:
        return []
    entries: dict[str, KnownRecord] = {}
    agent_nodes: dict[KnownRecord, Node] = {}

    def register(agent_id: str, agent_node: Node, *iris: str) -> None:
        entry = KnownRecord(agent_id, Kind.AGENT, digest="", claimed=False, parents=set())
        agent_nodes[entry] = agent_node
        for iri in (*iris, *agent_node.iris(OWL.sameAs)):
            for spelling in get_agent_iri_variants(iri):
                entries.setdefault(spelling, entry)

    for record in dict.fromkeys(find_agents_by_authority(mentioned).values()):
        register(record.id, record.description.root, record.source_iri)
    new_agents = []
    for found in (found for edit in edits for found in _find_authority_agents(edit.description)):
        if entries.keys().isdisjoint(get_known_iris(found)):
            new_agents.append(RecordEdit(mint_id(), Kind.AGENT, found.description, base=found.description))
            register(new_agents[-1].record_id, found.description.root)
    for edit in edits:
        mentions = links.PendingRevision(edit.record_id, edit.kind, edit.description)
        links.repoint_mentions(mentions, entries.get, agent_nodes.__getitem__)
    return new_agents


def _find_authority_agents(description: Description) -> list[FoundRecord]:
    graph = copy_description(description)
    groups = split_records([node for node in graph.walk() if node.statements], cache.current(), {graph.root})
    agents = (found for group in groups for found in group if found.kind is Kind.AGENT)
    return [found for found in agents if get_agent_iri_variants(found.source_iri)]
