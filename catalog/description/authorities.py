"""The authority files that identify agents, and the ways in which each spells one agent's IRI."""

from functools import lru_cache

from vocab.namespaces import OWL

from .graph import Node

# After any start in one row, the same id is the same agent.
_FILES = (
    ("id.loc.gov/rwo/agents/", "id.loc.gov/authorities/names/"),
    ("id.loc.gov/authorities/subjects/",),  # Families and imaginary characters.
    ("id.oclc.org/worldcat/entity/",),
    ("id.worldcat.org/fast/",),
    ("viaf.org/viaf/", "www.viaf.org/viaf/"),
    ("www.wikidata.org/entity/", "www.wikidata.org/wiki/"),
    ("isni.org/isni/", "www.isni.org/isni/"),
    ("orcid.org/",),
    ("ror.org/",),
    ("vocab.getty.edu/ulan/",),
    ("d-nb.info/gnd/",),
    ("data.bnf.fr/ark:/12148/", "catalogue.bnf.fr/ark:/12148/"),
    ("www.idref.fr/",),
    ("datos.bne.es/resource/",),
    ("id.ndl.go.jp/auth/entity/", "id.ndl.go.jp/auth/ndlna/"),
    ("urn.fi/URN:NBN:fi:au:finaf:",),
)
_SCHEMES = ("http://", "https://")


@lru_cache(maxsize=8192)
def spellings(iri: str) -> tuple[str, ...]:
    """Every IRI by which its authority file names this agent; none if it is of no such file."""
    address = iri.partition("://")[2]
    for starts in _FILES:
        for start in starts:
            # What follows a "#" names a piece of someone's record, not an entry of the file.
            if address.startswith(start) and (entry := address.removeprefix(start)) and "#" not in entry:
                return tuple(scheme + each + entry for each in starts for scheme in _SCHEMES)
    return ()


def authority_iris(agent: Node) -> list[str]:
    """In every spelling, the authority IRIs that an Agent is said to be the same as."""
    return [spelling for iri in agent.iris(OWL.sameAs) for spelling in spellings(iri)]
