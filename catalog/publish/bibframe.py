"""Records as BIBFRAME, which says in one record some things that bibliotek-o keeps in its neighbours."""

from collections.abc import Iterable, Mapping
from itertools import chain

from catalog.crosswalks.bibframe import to_bibframe
from catalog.description import Description, Kind, Node, Value, walk
from catalog.description.authorities import spellings
from catalog.description.document import copy
from catalog.description.kinds import record_id_in, record_iri
from catalog.display.rda_types import telling_properties
from catalog.models import queries
from vocab.namespaces import BF, OWL, RDF
from vocab.terms import Vocabulary

Neighbours = Mapping[str, Description]
"""The descriptions of other records, by their IRIs. They are only read."""

_WAY_BACK = {BF.instanceOf: BF.hasInstance, BF.hasInstance: BF.instanceOf}


def recast(
    descriptions: list[Description], vocabulary: Vocabulary, unsaved: Neighbours | None = None
) -> None:
    """Rewrite these in place, with one query. `unsaved` stand in for the records of the same IRIs."""
    neighbours = {**_stored_neighbours(descriptions), **(unsaved or {})}
    for description in descriptions:
        for link in _agents(description):
            if link.id in neighbours:
                _inline(link, copy(neighbours[link.id]).root)
        _convert(description, neighbours, vocabulary)


def go_by_authority(agent: Node) -> bool:
    """Give an Agent its authority IRI in place of its own, and say whether it has one."""
    authority = next(filter(spellings, agent.iris(OWL.sameAs)), None)
    if authority:
        agent.set(OWL.sameAs, (each for each in agent.values(OWL.sameAs) if _key(each) != authority))
        agent.id = authority
    return bool(authority)


def _stored_neighbours(descriptions: list[Description]) -> Neighbours:
    iris = {node.id for each in descriptions for node in _agents(each)}
    iris.update(iri for each in descriptions for link in _WAY_BACK for iri in each.root.iris(link))
    records = queries.live(set(filter(None, map(record_id_in, iris))))
    return {record.iri: record.description for record in records}


def _agents(description: Description) -> list[Node]:
    links = ((node, record_id_in(node.id)) for node in description.walk())
    return [node for node, found in links if found and node.id == record_iri(Kind.AGENT, found)]


def _inline(link: Node, agent: Node) -> None:
    """An Agent's parts stay with its own record: said at each mention, they would multiply in a file."""
    agent.keep(lambda value: not _leads_to_a_part(value, agent))
    said, link.statements = link.statements, agent.statements
    for predicate, values in said.items():
        # A mention's own spelling of the authority IRI is the one to go by.
        both = (
            (values, link.values(predicate)) if predicate == OWL.sameAs else (link.values(predicate), values)
        )
        link.set(predicate, _merged(chain(*both)))
    go_by_authority(link)


def _leads_to_a_part(value: Value, agent: Node) -> bool:
    return isinstance(value, Node) and any(node.is_part or node is agent for node in walk(value))


def _merged(values: Iterable[Value]) -> Iterable[Value]:
    return {_key(value): value for value in values}.values()


def _key(value: Value) -> object:
    return value.id or value if isinstance(value, Node) else value


def _convert(description: Description, neighbours: Neighbours, vocabulary: Vocabulary) -> None:
    """A Work and its Instances spell content and carrier types together, so each sees the other's sketch."""
    root = description.root
    links = {link: root.values(link) for link in _WAY_BACK}
    for link, values in links.items():
        root.set(link, (_sketch(value, neighbours, _WAY_BACK[link], root) for value in values))
    mentions = [value for values in links.values() for value in values if isinstance(value, Node)]
    to_bibframe(Description(root, [*description.loose, *mentions]), vocabulary)
    for link, values in links.items():
        root.set(link, values)


def _sketch(link: Value, neighbours: Neighbours, way_back: str, root: Node) -> Value:
    if not isinstance(link, Node) or link.id not in neighbours:
        return link
    thing, sketch = neighbours[link.id].root, Node(link.id).add(way_back, root)
    for predicate in {RDF.type, *telling_properties()}:
        for value in thing.nodes(predicate):
            sketch.add(predicate, Node(value.id).add(RDF.type, *map(Node, value.types)))
    return sketch
