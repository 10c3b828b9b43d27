"""Turning the body of a POST into edits for the new records that it describes."""

from catalog.crosswalks.bibframe import from_bibframe
from catalog.description import Description, Kind, Node
from catalog.description.authorities import get_agent_iri_variants
from catalog.description.iris import is_web_address
from catalog.description.kinds import mint_id, record_iri
from catalog.description.rdf.reader import FileGraph
from catalog.description.splitter import FoundRecord, split_records
from catalog.models import Record
from catalog.store import RecordEdit
from vocab.namespaces import FOAF, OWL, RDFS
from vocab.terms import Vocabulary

from .problem_details import unprocessable
from .replace import drop_child_links, not_stored_warning
from .request_body import is_site_resource
from .schemas import Finding


def build_new_records(
    kind: Kind, body: FileGraph, vocabulary: Vocabulary
) -> tuple[list[RecordEdit], list[Finding]]:
    """Return edits for the body's records, one of this kind first, and warnings of what is ignored."""
    ignored = _reduce_to_links(body)
    first, *others = body.tops
    whole = Description(first, others)
    from_bibframe(whole, vocabulary)
    groups = split_records([node for node in whole.walk() if node.statements], vocabulary)
    # An agent that is only mentioned has no digest. It is linked to, or made, when the rest is saved.
    records = sorted(
        (each for group in groups for each in group if each.digest), key=lambda x: x.kind != kind
    )
    if not records or records[0].kind is not kind:
        raise unprocessable(f"The body describes no new {kind.label}.")
    existing = _find_existing_agents(records[1:])
    ignored += [not_stored_warning(Node(agent.iri)) for agent in existing.values()]
    ids = {found: existing[found].id if found in existing else mint_id() for found in records}
    return [_build_edit(found, ids) for found in records if found not in existing], ignored


def _reduce_to_links(body: FileGraph) -> list[Finding]:
    """Drop what the body says of this catalog's records, and return a warning for each.

    A record that comes with its page, as a GET gave it, is left alone so that it is copied.
    """
    copied = {topic for node in body.subjects for topic in node.nodes(FOAF.primaryTopic)}
    links = [node for node in body.subjects if is_site_resource(node) and node not in copied]
    ignored = [not_stored_warning(node) for node in links if node.statements.keys() != {RDFS.label}]
    for node in links:
        node.statements = {}
    return ignored


def _find_existing_agents(records: list[FoundRecord]) -> dict[FoundRecord, Record]:
    """Find the Agents already stored under the same source IRI, as when one author's books come in turn."""
    agents = {each.source_iri: each for each in records if each.kind is Kind.AGENT}
    existing = Record.objects.live().filter(kind=Kind.AGENT).imported_as(list(filter(is_web_address, agents)))
    return {agents[record.source_key]: record for record in existing}


def _build_edit(found: FoundRecord, ids: dict[FoundRecord, str]) -> RecordEdit:
    description, copies = found.copied()
    for node, target in found.links.items():
        copies[node].id = record_iri(target.kind, ids[target])
    drop_child_links(description.root)
    if found.kind is Kind.AGENT and get_agent_iri_variants(found.source_iri):
        description.root.add(OWL.sameAs, Node(found.source_iri))
    source_iri = found.source_iri if is_web_address(found.source_iri) else ""
    return RecordEdit(ids[found], found.kind, description, source_iri=source_iri)
