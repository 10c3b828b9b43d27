"""Finding this catalog's Agent for an entry in an authority file."""

from collections.abc import Iterable

from catalog.description import Kind
from catalog.description.authorities import authority_iris, spellings
from vocab.namespaces import MADS

from .record import Record


def agents_known_as(iris: Iterable[str]) -> dict[str, Record]:
    """An Agent that has each of these IRIs, however it is spelled."""
    meant = {spelling: iri for iri in iris for spelling in spellings(iri)}
    agents = Record.objects.live().filter(kind=Kind.AGENT)
    found: dict[str, Record] = {}
    for agent in [*agents.agents_mentioning(meant), *agents.imported_as(meant)] if meant else []:
        root = agent.description.root
        for known in (agent.source_iri, *authority_iris(root), *root.iris(MADS.isIdentifiedByAuthority)):
            if known in meant:
                found.setdefault(meant[known], agent)
    return found
