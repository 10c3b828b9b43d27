"""Test support: converting Turtle between the models, and comparing the results as graphs."""

import pyoxigraph as ox

from catalog.crosswalks.bibframe import from_bibframe, to_bibframe
from catalog.description import Description
from catalog.description.graph import tops
from catalog.description.rdf.reader import read
from catalog.description.rdf.triples import n_triples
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


def described(data):
    first, *others = tops(read(data).subjects)
    return Description(first, others)


def parsed(turtle):
    return described(f"{PROLOGUE}{_PREFIXES}@prefix dt: <http://id.loc.gov/datatypes/> .\n{turtle}".encode())


def written(description):
    return b"".join(n_triples([description]))


def through_a_file(description):
    """Write and re-read a description with its statements reversed, so that nothing relies on order."""
    return described(b"\n".join(reversed(written(description).splitlines())))


def ours(description):
    from_bibframe(description, builtin())
    return description


def theirs(description):
    to_bibframe(description, builtin())
    return description


def triples(description):
    """Return the canonical triples, except those that describe code list terms."""
    quads = ox.parse(written(description), ox.RdfFormat.N_TRIPLES)
    kept = [quad.triple for quad in quads if not quad.subject.value.startswith(LISTS)]
    return canonical_triples(ox.serialize(kept, format=ox.RdfFormat.N_TRIPLES), "nt")


def assert_same(description, turtle):
    assert triples(description) == triples(parsed(turtle)), written(description).decode()
