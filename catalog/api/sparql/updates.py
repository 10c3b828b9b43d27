"""What the triple store holds, and the updates that put it there.

Each record has a graph named by its URL, and the default graph is a true copy of them all. A store's
own union of its graphs would give a row twice wherever two records say the same.
"""

from dataclasses import dataclass

from django.conf import settings

from catalog.description import Description, Literal, Node
from catalog.description.iris import Site, is_iri
from catalog.description.kinds import UPWARD_LINKS, record_id_in
from catalog.description.rdf.layout import Layout
from catalog.description.rdf.triples import n_triples_part
from catalog.models import Record
from catalog.publish.graphs import exported
from vocab.namespaces import FOAF, RDFS, SKOS
from vocab.terms import Kind, Vocabulary

from .sync_position import LEDGER

TERMS = "<urn:pressmark:terms>"
_HOLDS = "<urn:pressmark:holds>"
_ABOVE = {Kind.CLASS: RDFS.subClassOf, Kind.PROPERTY: RDFS.subPropertyOf, Kind.INDIVIDUAL: SKOS.broader}


@dataclass(frozen=True, slots=True)
class Graph:
    name: str
    """An IRI in angle brackets."""
    triples: str = ""
    """N-Triples. With none, the graph is to go."""


def graphs_of(records: list[Record], vocabulary: Vocabulary) -> list[Graph]:
    live = [record for record in records if not record.deleted]
    pages = enumerate(zip(live, exported(live, vocabulary), strict=True), start=1)
    return [
        *(Graph(_name(record)) for record in records if record.deleted),
        *(Graph(_name(record), _written(_linked_from_above(page), n)) for n, (record, page) in pages),
    ]


def graph_of_terms(vocabulary: Vocabulary) -> Graph:
    """Each term's label, and the terms directly above it."""
    absolute, terms = Site(settings.BASE_URL).absolute, []
    for term in vocabulary:
        if is_iri(absolute(term.iri)):
            terms.append(node := Node(absolute(term.iri)))
            node.add(RDFS.label, Literal(vocabulary.label(term.iri)))
            node.add(_ABOVE[term.kind], *map(Node, filter(is_iri, map(absolute, term.parents))))
    return Graph(TERMS, _written(Description(Node(), terms), 0))


def replacing(graphs: list[Graph]) -> list[str]:
    """Operations that can be sent twice without harm."""
    gone = "".join(_entry(graph) for graph in graphs if not graph.triples)
    kept = [graph for graph in graphs if graph.triples]
    named = "".join(f"GRAPH {graph.name} {{\n{graph.triples}}}\n" for graph in kept)
    default = "".join(graph.triples for graph in kept)
    return [
        *(operation for graph in graphs for operation in _removing(graph.name)),
        f"DELETE DATA {{ GRAPH {LEDGER} {{ {gone} }} }}",
        f"INSERT DATA {{ GRAPH {LEDGER} {{ {''.join(map(_entry, kept))} }}\n{named}{default}}}",
    ]


def listing(most: int) -> str:
    """A query for the names of the graphs that Pressmark wrote. Nothing else in a store is ever removed."""
    return f"SELECT ?graph {{ GRAPH {LEDGER} {{ {LEDGER} {_HOLDS} ?graph }} }} LIMIT {most}"


def _name(record: Record) -> str:
    return f"<{settings.BASE_URL}{record.get_absolute_url()}>"


def _linked_from_above(page: Description) -> Description:
    """A link down is kept with the record below, so that it comes and goes with the link up."""
    [thing] = page.root.nodes(FOAF.primaryTopic)
    relative, above = Site(settings.BASE_URL).relative, []
    for downward, upward in UPWARD_LINKS.items():
        here = {node for node in thing.nodes(downward) if record_id_in(relative(node.id))}
        thing.set(downward, [value for value in thing.values(downward) if value not in here])
        above += [Node(iri, {downward: [thing]}) for iri in thing.iris(upward)]
    return Description(page.root, [*page.loose, *above])


def _removing(name: str) -> tuple[str, str]:
    said_elsewhere = f"GRAPH ?other {{ ?s ?p ?o }} FILTER (?other != {name})"
    said_only_here = f"GRAPH {name} {{ ?s ?p ?o }} FILTER NOT EXISTS {{ {said_elsewhere} }}"
    return f"DELETE {{ ?s ?p ?o }} WHERE {{ {said_only_here} }}", f"DROP SILENT GRAPH {name}"


def _entry(graph: Graph) -> str:
    return f"{LEDGER} {_HOLDS} {graph.name} .\n"


def _written(description: Description, number: int) -> str:
    """`number` keeps its blank nodes apart from others in the same update."""
    return n_triples_part(Layout(description, number)).decode()
