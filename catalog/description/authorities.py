"""The authority files that identify agents, and the variant IRIs that each gives one agent."""

from functools import lru_cache

from vocab.namespaces import OWL

from .graph import Node

# Each row has one file's IRI prefixes. After any of them, the same id is the same agent.
_AUTHORITY_PREFIXES = (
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
def get_agent_iri_variants(iri: str) -> tuple[str, ...]:
    """Return every IRI that an authority file has for this agent, or none if the file is not listed."""
    address = iri.partition("://")[2]
    for prefixes in _AUTHORITY_PREFIXES:
        for prefix in prefixes:
            # What follows a "#" names a piece of someone's record, not an entry of the file.
            if address.startswith(prefix) and (entry := address.removeprefix(prefix)) and "#" not in entry:
                return tuple(scheme + each + entry for each in prefixes for scheme in _SCHEMES)
    return ()


def get_authority_iris(agent: Node) -> list[str]:
    """Return all variants of the authority IRIs that an Agent links to with owl:sameAs."""
    return [spelling for iri in agent.iris(OWL.sameAs) for spelling in get_agent_iri_variants(iri)]
