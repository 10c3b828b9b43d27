"""Test support: converting Turtle between the models, and comparing the results as graphs."""

import pyoxigraph as ox

from catalog.crosswalks.bibframe import from_bibframe, to_bibframe
from catalog.description import Description
from catalog.description.graph import find_top_nodes
from catalog.description.rdf.reader import read_rdf
from catalog.description.rdf.triples import write_n_triples
from tests.catalog.records import PROLOGUE, canonical_triples
from vocab.builtin import builtin

LISTS = "http://id.loc.gov/vocabulary/"
_PREFIXES = "".join(
    f"@prefix {name}: <{LISTS}{name}/> .\n"
    for name in (
        "carriers",
        "contentTypes",
        "mediaTypes",
        "mnotetype",
        "mstatus",
        "relationship",
        "vartitletype",
    )
)


def read_description(data):
    first, *others = find_top_nodes(read_rdf(data).subjects)
    return Description(first, others)


def parse_turtle(turtle):
    return read_description(
        f"{PROLOGUE}{_PREFIXES}@prefix dt: <http://id.loc.gov/datatypes/> .\n{turtle}".encode()
    )


def to_n_triples(description):
    return b"".join(write_n_triples([description]))


def reread_reversed(description):
    """Write and re-read a description with its statements reversed, so that nothing relies on order."""
    return read_description(b"\n".join(reversed(to_n_triples(description).splitlines())))


def as_bibliotek_o(description):
    from_bibframe(description, builtin())
    return description


def as_bibframe(description):
    to_bibframe(description, builtin())
    return description


def triples(description):
    """Return the canonical triples, except those that describe code list terms."""
    quads = ox.parse(to_n_triples(description), ox.RdfFormat.N_TRIPLES)
    kept = [quad.triple for quad in quads if not quad.subject.value.startswith(LISTS)]
    return canonical_triples(ox.serialize(kept, format=ox.RdfFormat.N_TRIPLES), "nt")


def assert_same(description, turtle):
    assert triples(description) == triples(parse_turtle(turtle)), to_n_triples(description).decode()
