"""The graphs that the triple store holds, and the SPARQL updates that write them.

Each record has a graph named by its URL, and the default graph is a real copy of them all. A store's own
union of its graphs would give a row twice wherever two records make the same statement.
"""

from dataclasses import dataclass

from django.conf import settings

from catalog.description import Description, Literal, Node
from catalog.description.iris import IriResolver, is_iri
from catalog.description.kinds import UPWARD_LINKS, parse_record_id
from catalog.description.rdf.layout import Layout
from catalog.description.rdf.triples import write_n_triples_part
from catalog.models import Record
from catalog.publish.graphs import build_export_graphs
from vocab.namespaces import FOAF, RDFS, SKOS
from vocab.terms import Kind, Vocabulary

from .sync_position import LEDGER_GRAPH

TERMS_GRAPH = "<urn:pressmark:terms>"
_HOLDS = "<urn:pressmark:holds>"
_PARENT_PREDICATES = {
    Kind.CLASS: RDFS.subClassOf,
    Kind.PROPERTY: RDFS.subPropertyOf,
    Kind.INDIVIDUAL: SKOS.broader,
}


@dataclass(frozen=True, slots=True)
class NamedGraph:
    """A graph to write to the store, or to remove from it."""

    name: str
    """An IRI in angle brackets."""
    triples: str = ""
    """N-Triples. If it is empty, the graph is removed."""


def build_record_graphs(records: list[Record], vocabulary: Vocabulary) -> list[NamedGraph]:
    """Return a graph for each record. A deleted record's is empty."""
    live = [record for record in records if not record.deleted]
    pages = enumerate(zip(live, build_export_graphs(live, vocabulary), strict=True), start=1)
    return [
        *(NamedGraph(_graph_name(record)) for record in records if record.deleted),
        *(
            NamedGraph(_graph_name(record), _to_n_triples(_with_links_from_parents(page), n))
            for n, (record, page) in pages
        ),
    ]


def build_terms_graph(vocabulary: Vocabulary) -> NamedGraph:
    """Return the graph of each term's label and its direct parents."""
    absolute, terms = IriResolver(settings.BASE_URL).absolute, []
    for term in vocabulary:
        if is_iri(absolute(term.iri)):
            terms.append(node := Node(absolute(term.iri)))
            node.add(RDFS.label, Literal(vocabulary.label(term.iri)))
            node.add(_PARENT_PREDICATES[term.kind], *map(Node, filter(is_iri, map(absolute, term.parents))))
    return NamedGraph(TERMS_GRAPH, _to_n_triples(Description(Node(), terms), 0))


def build_replace_operations(graphs: list[NamedGraph]) -> list[str]:
    """Return idempotent operations that replace these graphs, in the default graph too."""
    gone = "".join(_ledger_triple(graph) for graph in graphs if not graph.triples)
    kept = [graph for graph in graphs if graph.triples]
    named = "".join(f"GRAPH {graph.name} {{\n{graph.triples}}}\n" for graph in kept)
    default = "".join(graph.triples for graph in kept)
    return [
        *(operation for graph in graphs for operation in _removal_operations(graph.name)),
        f"DELETE DATA {{ GRAPH {LEDGER_GRAPH} {{ {gone} }} }}",
        f"INSERT DATA {{ GRAPH {LEDGER_GRAPH} {{ {''.join(map(_ledger_triple, kept))} }}\n{named}{default}}}",
    ]


def build_graph_list_query(limit: int) -> str:
    """Return a query for the names of the graphs that Pressmark wrote. No other graph is ever removed."""
    return f"SELECT ?graph {{ GRAPH {LEDGER_GRAPH} {{ {LEDGER_GRAPH} {_HOLDS} ?graph }} }} LIMIT {limit}"


def _graph_name(record: Record) -> str:
    return f"<{settings.BASE_URL}{record.get_absolute_url()}>"


def _with_links_from_parents(page: Description) -> Description:
    """Put each parent-to-child link in the child's graph, so that it comes and goes with the link up."""
    [thing] = page.root.nodes(FOAF.primaryTopic)
    relative, above = IriResolver(settings.BASE_URL).relative, []
    for downward, upward in UPWARD_LINKS.items():
        here = {node for node in thing.nodes(downward) if parse_record_id(relative(node.id))}
        thing.set(downward, [value for value in thing.values(downward) if value not in here])
        above += [Node(iri, {downward: [thing]}) for iri in thing.iris(upward)]
    return Description(page.root, [*page.loose, *above])


def _removal_operations(name: str) -> tuple[str, str]:
    said_elsewhere = f"GRAPH ?other {{ ?s ?p ?o }} FILTER (?other != {name})"
    said_only_here = f"GRAPH {name} {{ ?s ?p ?o }} FILTER NOT EXISTS {{ {said_elsewhere} }}"
    return f"DELETE {{ ?s ?p ?o }} WHERE {{ {said_only_here} }}", f"DROP SILENT GRAPH {name}"


def _ledger_triple(graph: NamedGraph) -> str:
    return f"{LEDGER_GRAPH} {_HOLDS} {graph.name} .\n"


def _to_n_triples(description: Description, number: int) -> str:
    """Serialise a description. `number` keeps its blank nodes apart from others in the same update."""
    return write_n_triples_part(Layout(description, number)).decode()
