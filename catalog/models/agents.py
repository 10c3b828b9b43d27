"""Looking up this catalog's Agents by their IRIs in authority files."""

from collections.abc import Iterable

from catalog.description import Kind
from catalog.description.authorities import get_agent_iri_variants, get_authority_iris
from vocab.namespaces import MADS

from .record import Record


def find_agents_by_authority(iris: Iterable[str]) -> dict[str, Record]:
    """Map each of these authority IRIs to a live Agent that has it in any spelling, if there is one."""
    by_spelling = {spelling: iri for iri in iris for spelling in get_agent_iri_variants(iri)}
    agents = Record.objects.live().filter(kind=Kind.AGENT)
    found: dict[str, Record] = {}
    for agent in (
        [*agents.agents_mentioning(by_spelling), *agents.imported_as(by_spelling)] if by_spelling else []
    ):
        root = agent.description.root
        for known in (agent.source_iri, *get_authority_iris(root), *root.iris(MADS.isIdentifiedByAuthority)):
            if known in by_spelling:
                found.setdefault(by_spelling[known], agent)
    return found
