"""Turning the body of a PUT into a record's next description.

What a client reads is not what is stored. Publishing adds to it, BIBFRAME spells it otherwise, and RDF
forgets its order. So the body is compared with what a GET would give, and only the difference is applied
to the stored description, by the three-way merge that joins two cataloguers' work.
"""

from collections import Counter
from collections.abc import Iterable

from django.conf import settings

from catalog.crosswalks.bibframe import from_bibframe
from catalog.description import SUBJECT, Description, Kind, Literal, Node, Value, walk
from catalog.description.authorities import get_agent_iri_variants
from catalog.description.digests import content_digest
from catalog.description.document import copy_description
from catalog.description.graph import find_top_nodes
from catalog.description.kinds import UPWARD_LINKS
from catalog.description.part_matching import KeyedVersion
from catalog.description.ranks import RANKED_PROPERTIES, sort_by_rank
from catalog.description.rdf.reader import FileGraph
from catalog.description.rdf.syntaxes import N_TRIPLES
from catalog.description.three_way_merge import merge
from catalog.models import Record
from catalog.publish.output_models import BIBFRAME, RDF_MODELS, RdfModel
from vocab.namespaces import BF, FOAF, OWL, RDFS
from vocab.terms import Vocabulary

from .problem_details import unprocessable
from .request_body import is_site_resource, parse_graph
from .schemas import Finding

FactCounts = Counter[tuple[str, Literal | str]]


def build_replacement(
    record: Record, body: FileGraph, vocabulary: Vocabulary
) -> tuple[Description | None, list[Finding]]:
    """Return the description that the body asks for (None if unchanged), and warnings of what is ignored."""
    sent = _extract_description(body, record, vocabulary)
    # The body is in whichever model it is closer to, whatever a header says.
    model, served = min(
        ((model, _as_served(record, model, vocabulary)) for model in RDF_MODELS.values()),
        key=lambda each: _distance(_count_facts(each[1].walk()), _count_facts(sent.walk())),
    )
    if model is BIBFRAME:
        _restore_agents(record, sent, served)
    ignored = _warn_of_other_records(sent, served)
    sent, served = _without_other_records(sent), _without_other_records(served)
    if _digest(sent) == _digest(served):
        return None, ignored
    _restore_order(sent, served)
    base, mine = (_as_bibliotek_o(each, vocabulary) for each in (served, sent))
    description = merge(base, mine, record.fresh_description()).description
    _refuse_new_children(description, record)
    return description, ignored


def not_stored_warning(node: Node) -> Finding:
    return Finding(
        f"What the body says of <{settings.BASE_URL}{node.id}> was not stored: it is not part of this."
    )


def _as_served(record: Record, model: RdfModel, vocabulary: Vocabulary) -> Description:
    """Return what a GET would give, serialised and parsed again so that it is read just as the body was."""
    data = N_TRIPLES.write(model.published(record, vocabulary))
    return _extract_description(parse_graph(data, record.get_absolute_url()), record, vocabulary)


def _extract_description(graph: FileGraph, record: Record, vocabulary: Vocabulary) -> Description:
    """Return the record's description from a graph, without the statements about its page."""
    root = _find_root(graph, record, vocabulary)
    root.id = SUBJECT
    subjects = [node for node in graph.subjects if not (node.id.startswith("/") and _is_page_of(node, root))]
    reached = set(walk(root))
    return copy_description(
        Description(root, find_top_nodes(node for node in subjects if node not in reached))
    )


def _is_page_of(node: Node, root: Node) -> bool:
    return root in node.values(FOAF.primaryTopic)


def _find_root(graph: FileGraph, record: Record, vocabulary: Vocabulary) -> Node:
    """Find the record's node: the one with its IRI, or else the only one of its kind in the body."""
    found = [node for node in graph.subjects if node.id == SUBJECT] or [
        node for node in graph.tops if Kind.of(node, vocabulary) is record.type and not is_site_resource(node)
    ]
    if not found or len({node.id or node for node in found}) > 1:
        raise unprocessable(f"The body does not describe <{settings.BASE_URL}{record.iri}>.")
    return found[0]


def _count_facts(nodes: Iterable[Node]) -> FactCounts:
    return Counter(
        (predicate, value if isinstance(value, Literal) else "" if value.is_part else value.id)
        for node in nodes
        for predicate, value in node.pairs()
    )


def _distance(one: FactCounts, other: FactCounts) -> int:
    return (one - other).total() + (other - one).total()


def _restore_agents(record: Record, *descriptions: Description) -> None:
    """Put back the local IRIs of Agents, which BIBFRAME output replaces with their authority IRIs."""
    stored = record.description.by_id()
    agents = Record.objects.filter(pk__in=record.contents.linked_ids, kind=Kind.AGENT)
    local = {
        iri: agent.iri
        for agent in agents
        if agent.iri in stored
        for node in (stored[agent.iri], agent.description.root)
        for iri in node.iris(OWL.sameAs)
        if get_agent_iri_variants(iri)
    }
    for description in descriptions:
        for node in description.walk():
            node.id = local.get(node.id, node.id)


def _warn_of_other_records(sent: Description, served: Description) -> list[Finding]:
    """Warn of each other record that the body says something new about.

    Labels are ignored: the other record may have been renamed since it was read.
    """

    def statements(description: Description) -> set[tuple[str, str, Literal | str]]:
        others = filter(is_site_resource, description.walk())
        below = (each for link in UPWARD_LINKS for each in description.root.nodes(link))
        facts = {
            (node.id, *fact) for node in others for fact in _count_facts([node]) if fact[0] != RDFS.label
        }
        return facts | {(node.id, "", "") for node in below if is_site_resource(node)}

    return [
        not_stored_warning(Node(iri))
        for iri in sorted({iri for iri, _, _ in statements(sent) - statements(served)})
    ]


def _without_other_records(description: Description) -> Description:
    """Drop what belongs to other records, since that can change while the ETag stays the same."""
    for node in list(filter(is_site_resource, description.walk())):
        node.statements = {}
    drop_child_links(description.root)
    return copy_description(description)


def drop_child_links(root: Node) -> None:
    """Remove the links to stored Instances and Items, each of which stores its own link to its parent."""
    for link in UPWARD_LINKS:
        values = root.values(link)
        root.set(link, [each for each in values if not (isinstance(each, Node) and is_site_resource(each))])


def _digest(description: Description) -> str:
    return content_digest({node: "" if node.is_blank else node.id for node in description.walk()}, {})


def _restore_order(sent: Description, served: Description) -> None:
    """Put the body's values in the order in which they were served.

    RDF libraries shuffle values, and converting from BIBFRAME ranks them as they come.
    """
    ours, theirs = KeyedVersion(sent, "sent"), KeyedVersion(served, "served")
    order = {node: node.statements for node in served.walk()}
    # Parts that differ only in rank are paired in the order in which they stand.
    for node in (*sent.walk(), *order):
        node.statements = {link: sorted(values, key=_content_key) for link, values in node.statements.items()}
    ours.align(theirs, edited=True)
    for node, statements in order.items():
        node.statements = statements
    for key, node in ours.nodes.items():
        for predicate, values in node.statements.items():
            known = theirs.listed(key, predicate)
            # What is new takes the place of what has gone, or else comes last.
            given: dict[object, Value] = {ours.key(value): value for value in values}
            kept = [given.pop(each, None) for each in known]
            new = iter(given.values())
            placed = [each if each is not None else next(new, None) for each in kept]
            values[:] = [*(each for each in placed if each is not None), *new]


def _content_key(value: Value) -> list[str]:
    if isinstance(value, Literal) or not value.is_blank:
        return []
    return sorted(map(repr, _count_facts(walk(value, stop=lambda node: not node.is_blank)).items()))


def _as_bibliotek_o(description: Description, vocabulary: Vocabulary) -> Description:
    from_bibframe(description, vocabulary)
    for node in description.walk():
        for predicate in RANKED_PROPERTIES:
            node.set(predicate, sort_by_rank(node.values(predicate)))
    return copy_description(description)


def _refuse_new_children(description: Description, record: Record) -> None:
    for link, kind in ((BF.hasInstance, Kind.INSTANCE), (BF.hasItem, Kind.ITEM)):
        now, before = (
            sum(bool(node.statements) for node in each.root.nodes(link))
            for each in (description, record.description)
        )
        if now > before:
            raise unprocessable(f"A PUT replaces one record. POST a new {kind.label} to /api/{kind.plural}.")
