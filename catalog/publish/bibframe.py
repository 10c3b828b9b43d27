"""Stored records as BIBFRAME, which needs data from linked records: Agents, Works and Instances."""

from collections.abc import Iterable, Mapping
from itertools import chain

from catalog.crosswalks.bibframe import to_bibframe
from catalog.description import Description, Kind, Node, Value, walk
from catalog.description.authorities import get_agent_iri_variants
from catalog.description.document import copy_description
from catalog.description.kinds import parse_record_id, record_iri
from catalog.display.rda_types import get_content_type_properties
from catalog.models import queries
from vocab.namespaces import BF, OWL, RDF
from vocab.terms import Vocabulary

Neighbours = Mapping[str, Description]
"""The descriptions of other records, by their IRIs. They are only read."""

_INVERSE_LINKS = {BF.instanceOf: BF.hasInstance, BF.hasInstance: BF.instanceOf}


def convert_to_bibframe(
    descriptions: list[Description], vocabulary: Vocabulary, unsaved: Neighbours | None = None
) -> None:
    """Convert these descriptions in place, with one query. `unsaved` replace stored records by IRI."""
    neighbours = {**_stored_neighbours(descriptions), **(unsaved or {})}
    for description in descriptions:
        for link in _agent_links(description):
            if link.id in neighbours:
                _inline_agent(link, copy_description(neighbours[link.id]).root)
        _convert(description, neighbours, vocabulary)


def use_authority_iri(agent: Node) -> bool:
    """Replace an Agent's IRI with its authority IRI, and return whether it has one."""
    authority = next(filter(get_agent_iri_variants, agent.iris(OWL.sameAs)), None)
    if authority:
        agent.set(OWL.sameAs, (each for each in agent.values(OWL.sameAs) if _key(each) != authority))
        agent.id = authority
    return bool(authority)


def _stored_neighbours(descriptions: list[Description]) -> Neighbours:
    iris = {node.id for each in descriptions for node in _agent_links(each)}
    iris.update(iri for each in descriptions for link in _INVERSE_LINKS for iri in each.root.iris(link))
    records = queries.get_live_records(set(filter(None, map(parse_record_id, iris))))
    return {record.iri: record.description for record in records}


def _agent_links(description: Description) -> list[Node]:
    links = ((node, parse_record_id(node.id)) for node in description.walk())
    return [node for node, found in links if found and node.id == record_iri(Kind.AGENT, found)]


def _inline_agent(link: Node, agent: Node) -> None:
    """Copy an Agent's statements onto a link to it, less its parts, which would multiply in a file."""
    agent.keep(lambda value: not _leads_to_a_part(value, agent))
    said, link.statements = link.statements, agent.statements
    for predicate, values in said.items():
        # A mention's own spelling of the authority IRI is the one to go by.
        both = (
            (values, link.values(predicate)) if predicate == OWL.sameAs else (link.values(predicate), values)
        )
        link.set(predicate, _deduplicate(chain(*both)))
    use_authority_iri(link)


def _leads_to_a_part(value: Value, agent: Node) -> bool:
    return isinstance(value, Node) and any(node.is_part or node is agent for node in walk(value))


def _deduplicate(values: Iterable[Value]) -> Iterable[Value]:
    return {_key(value): value for value in values}.values()


def _key(value: Value) -> object:
    return value.id or value if isinstance(value, Node) else value


def _convert(description: Description, neighbours: Neighbours, vocabulary: Vocabulary) -> None:
    """Convert one description. Content and carrier types depend on both Work and Instance, so link stubs."""
    root = description.root
    links = {link: root.values(link) for link in _INVERSE_LINKS}
    for link, values in links.items():
        root.set(link, (_build_stub(value, neighbours, _INVERSE_LINKS[link], root) for value in values))
    mentions = [value for values in links.values() for value in values if isinstance(value, Node)]
    to_bibframe(Description(root, [*description.loose, *mentions]), vocabulary)
    for link, values in links.items():
        root.set(link, values)


def _build_stub(link: Value, neighbours: Neighbours, inverse: str, root: Node) -> Value:
    """Return a stand-in for a linked Work or Instance, with only what decides the RDA types."""
    if not isinstance(link, Node) or link.id not in neighbours:
        return link
    thing, stub = neighbours[link.id].root, Node(link.id).add(inverse, root)
    for predicate in {RDF.type, *get_content_type_properties()}:
        for value in thing.nodes(predicate):
            stub.add(predicate, Node(value.id).add(RDF.type, *map(Node, value.types)))
    return stub
