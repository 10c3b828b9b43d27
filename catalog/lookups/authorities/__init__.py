"""The authority files that can be searched, under the names that a profile's `lookup` column uses."""

from .base import AGENTS, BY_TAG, Authority, Entity, Hit, Query
from .fast import Fast
from .getty import Getty
from .loc import LibraryOfCongress
from .wikidata import Wikidata

__all__ = ["AGENTS", "AUTHORITY_FILES", "BY_TAG", "Authority", "Entity", "Hit", "Query"]

AUTHORITY_FILES: dict[str, Authority] = {
    "lcnames": LibraryOfCongress("LC Names", "names", AGENTS | {Entity.PLACE, Entity.TITLE}),
    "lcsh": LibraryOfCongress("LCSH", "subjects", frozenset(Entity)),
    "lcgft": LibraryOfCongress("LCGFT", "genreForms", frozenset({Entity.GENRE})),
    "wikidata": Wikidata(),
    "fast": Fast(),
    "aat": Getty(),
}
