"""Canonical IRIs for the terms that files write in several ways, such as with http or https."""

import re
from functools import lru_cache

_REWRITES = [
    (re.compile(pattern), spelling)
    for pattern, spelling in (
        (r"^https?://bibliotek-o\.org/(?:1\.[01]/)?(ontology|datatypes)/", r"http://bibliotek-o.org/\1/"),
        (r"^https://id\.loc\.gov/", "http://id.loc.gov/"),
        (r"^https?://(?:www\.)?rdvocab\.info/termList/", "http://rdaregistry.info/termList/"),
        (r"^https?://(?:www\.)?rdaregistry\.info/", "http://rdaregistry.info/"),
        (r"^(http://rdaregistry\.info/Elements/\w+/)(?:datatype|object)/", r"\1"),
    )
]
_REWRITTEN_HOSTS = re.compile(r"https?://(?:bibliotek-o|(?:www\.)?rd)|https://id\.loc")


@lru_cache(maxsize=16384)
def canonical(iri: str) -> str:
    """Return the form of an IRI that Pressmark stores and writes."""
    if _REWRITTEN_HOSTS.match(iri):
        for pattern, spelling in _REWRITES:
            iri = pattern.sub(spelling, iri)
    return iri
