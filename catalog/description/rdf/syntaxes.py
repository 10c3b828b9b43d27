"""The RDF syntaxes that Pressmark writes. To add one, add a writer and an entry in `SYNTAXES`."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from catalog.description.envelope import Envelope
from catalog.description.graph import Description
from vocab.namespaces import PREFIXES

from . import jsonld, rdfxml, triples
from .layout import Layout


@dataclass(frozen=True, slots=True)
class Syntax:
    """An RDF output syntax: its names and its writers."""

    suffix: str
    name: str
    media_type: str
    stream: Callable[[Iterable[Description]], Iterator[bytes]]
    """Writes any number of descriptions, whose IRIs are absolute, with one in memory at a time."""
    part: Callable[[Layout], bytes]
    """Writes one description to go within the `framing`, so that processes can share a file's writing."""
    framing: Envelope

    def write(self, description: Description) -> bytes:
        return b"".join(self.stream([description]))


_ALL_PREFIXES = dict(sorted(PREFIXES.items()))
TURTLE = Syntax(
    "ttl",
    "Turtle",
    "text/turtle",
    triples.write_turtle,
    triples.write_turtle_part,
    triples.build_turtle_envelope(_ALL_PREFIXES),
)
JSON_LD = Syntax(
    "jsonld",
    "JSON-LD",
    "application/ld+json",
    jsonld.write_stream,
    jsonld.write_part,
    jsonld.build_envelope(_ALL_PREFIXES),
)
RDF_XML = Syntax(
    "rdf",
    "RDF/XML",
    "application/rdf+xml",
    rdfxml.write_stream,
    rdfxml.write_part,
    rdfxml.build_envelope(_ALL_PREFIXES),
)
N_TRIPLES = Syntax(
    "nt",
    "N-Triples",
    "application/n-triples",
    triples.write_n_triples,
    triples.write_n_triples_part,
    Envelope(),
)

SYNTAXES = {syntax.suffix: syntax for syntax in (TURTLE, JSON_LD, RDF_XML, N_TRIPLES)}
