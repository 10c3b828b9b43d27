"""The base class of authority file connectors, with their queries and hits."""

from dataclasses import dataclass
from datetime import timedelta
from enum import StrEnum

from django.conf import settings

from catalog.lookups import client
from catalog.lookups.client import Call, Rate, Service


class EntityType(StrEnum):
    """The type of entity that a heading names."""

    TOPIC = "Topic"
    PLACE = "Place"
    PERIOD = "Period"
    GENRE = "Form"
    PERSON = "Person"
    FAMILY = "Family"
    ORGANIZATION = "Organization"
    MEETING = "Meeting"
    EVENT = "Event"
    TITLE = "Title"


AGENT_TYPES = frozenset({EntityType.PERSON, EntityType.FAMILY, EntityType.ORGANIZATION, EntityType.MEETING})
# By the last two digits of an authority record's 1XX tag.
ENTITY_TYPE_BY_TAG = {
    "00": EntityType.PERSON,
    "10": EntityType.ORGANIZATION,
    "11": EntityType.MEETING,
    "30": EntityType.TITLE,
    "47": EntityType.EVENT,
    "48": EntityType.PERIOD,
    "50": EntityType.TOPIC,
    "51": EntityType.PLACE,
    "55": EntityType.GENRE,
    "80": EntityType.TOPIC,
    "81": EntityType.PLACE,
    "82": EntityType.PERIOD,
    "85": EntityType.GENRE,
}


@dataclass(frozen=True, slots=True)
class AuthorityQuery:
    """The text to search for, and the types of entity that are wanted."""

    text: str
    entities: frozenset[EntityType] = frozenset(EntityType)
    is_subdivision: bool = False

    @property
    def only(self) -> EntityType | None:
        """The entity type, if exactly one is wanted."""
        return next(iter(self.entities)) if len(self.entities) == 1 else None


@dataclass(frozen=True, slots=True)
class AuthorityHit:
    """One heading that an authority file returned."""

    iri: str
    label: str
    entity: EntityType | None = None
    """None if the authority file does not give the type."""
    authority: str = ""
    """The IRI of the authority record, if it differs from that of the entity."""
    marc_key: str = ""
    """The tag, indicators and subfields of the heading."""
    variant: str = ""
    """The variant form that matched the query."""
    notes: tuple[str, ...] = ()
    """Details that distinguish it from others of the same name."""
    is_cancelled: bool = False


class Authority:
    """A connector to one authority file. Subclasses build the request and parse the reply."""

    name: str
    scheme: str
    """The IRI that a heading gives as its source."""
    entities: frozenset[EntityType] = frozenset(EntityType)

    @property
    def service(self) -> Service:
        raise NotImplementedError

    def call(self, query: AuthorityQuery) -> Call:
        """Build the request for a query."""
        raise NotImplementedError

    def read(self, body: bytes, query: AuthorityQuery) -> list[AuthorityHit]:
        """Parse a reply's body into hits, or raise ValueError or OutsideError."""
        raise NotImplementedError

    def serves(self, query: AuthorityQuery) -> bool:
        """Return whether the service may be called, and covers any of the query's entity types."""
        return self.service.is_callable and not self.entities.isdisjoint(query.entities)

    def search(self, query: AuthorityQuery) -> list[AuthorityHit]:
        """Return the hits for a query, waiting for the service if they are not cached."""
        return client.get(self.call(query), lambda body: self._parse_hits(body, query))

    def poll(self, query: AuthorityQuery) -> list[AuthorityHit] | None:
        """Return the hits for a query, or None while they are being fetched in the background."""
        return client.poll(self.call(query), lambda body: self._parse_hits(body, query))

    def _parse_hits(self, body: bytes, query: AuthorityQuery) -> list[AuthorityHit]:
        hits: dict[str, AuthorityHit] = {}
        for hit in self.read(body, query):
            if hit.label and (hit.entity is None or hit.entity in query.entities):
                hits.setdefault(hit.iri, hit)
        return list(hits.values())

    def _service(self, address: str, rate: Rate) -> Service:
        return Service(self.name, address, rate, settings.LOOKUP_SECONDS, timedelta(days=1), most_at_once=3)
