"""The authority files that can be searched, under the names that a profile's `lookup` column uses."""

from .base import AGENT_TYPES, ENTITY_TYPE_BY_TAG, Authority, AuthorityHit, AuthorityQuery, EntityType
from .fast import Fast
from .getty import Getty
from .loc import LibraryOfCongress
from .wikidata import Wikidata

__all__ = [
    "AGENT_TYPES",
    "AUTHORITY_FILES",
    "ENTITY_TYPE_BY_TAG",
    "Authority",
    "AuthorityHit",
    "AuthorityQuery",
    "EntityType",
]

AUTHORITY_FILES: dict[str, Authority] = {
    "lcnames": LibraryOfCongress("LC Names", "names", AGENT_TYPES | {EntityType.PLACE, EntityType.TITLE}),
    "lcsh": LibraryOfCongress("LCSH", "subjects", frozenset(EntityType)),
    "lcgft": LibraryOfCongress("LCGFT", "genreForms", frozenset({EntityType.GENRE})),
    "wikidata": Wikidata(),
    "fast": Fast(),
    "aat": Getty(),
}
