"""One spelling for the terms that files spell in several ways."""

import re
from functools import lru_cache

_RESPELLINGS = [
    (re.compile(pattern), spelling)
    for pattern, spelling in (
        (r"^https?://bibliotek-o\.org/(?:1\.[01]/)?(ontology|datatypes)/", r"http://bibliotek-o.org/\1/"),
        (r"^https://id\.loc\.gov/", "http://id.loc.gov/"),
        (r"^https?://(?:www\.)?rdvocab\.info/termList/", "http://rdaregistry.info/termList/"),
        (r"^https?://(?:www\.)?rdaregistry\.info/", "http://rdaregistry.info/"),
        (r"^(http://rdaregistry\.info/Elements/\w+/)(?:datatype|object)/", r"\1"),
    )
]
_RESPELLED_HOSTS = re.compile(r"https?://(?:bibliotek-o|(?:www\.)?rd)|https://id\.loc")


@lru_cache(maxsize=16384)
def canonical(iri: str) -> str:
    """The spelling that Pressmark stores and writes."""
    if _RESPELLED_HOSTS.match(iri):
        for pattern, spelling in _RESPELLINGS:
            iri = pattern.sub(spelling, iri)
    return iri
