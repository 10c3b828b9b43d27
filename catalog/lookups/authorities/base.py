"""What is asked of an authority file, and what it answers."""

from dataclasses import dataclass
from datetime import timedelta
from enum import StrEnum

from django.conf import settings

from catalog.lookups import client
from catalog.lookups.client import Call, Rate, Service


class Entity(StrEnum):
    """What a heading names."""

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


AGENTS = frozenset({Entity.PERSON, Entity.FAMILY, Entity.ORGANIZATION, Entity.MEETING})
# By the last two digits of an authority record's 1XX tag.
BY_TAG = {
    "00": Entity.PERSON,
    "10": Entity.ORGANIZATION,
    "11": Entity.MEETING,
    "30": Entity.TITLE,
    "47": Entity.EVENT,
    "48": Entity.PERIOD,
    "50": Entity.TOPIC,
    "51": Entity.PLACE,
    "55": Entity.GENRE,
    "80": Entity.TOPIC,
    "81": Entity.PLACE,
    "82": Entity.PERIOD,
    "85": Entity.GENRE,
}


@dataclass(frozen=True, slots=True)
class Query:
    text: str
    entities: frozenset[Entity] = frozenset(Entity)
    is_subdivision: bool = False

    @property
    def only(self) -> Entity | None:
        return next(iter(self.entities)) if len(self.entities) == 1 else None


@dataclass(frozen=True, slots=True)
class Hit:
    iri: str
    label: str
    entity: Entity | None = None
    """None where the file does not say."""
    authority: str = ""
    """The record about it, if that has an IRI of its own."""
    marc_key: str = ""
    """The tag, indicators and subfields of the heading."""
    variant: str = ""
    """The other form that matched."""
    notes: tuple[str, ...] = ()
    """What tells it from a namesake."""
    is_cancelled: bool = False


class Authority:
    """A connector says how to ask one file and how to read its reply."""

    name: str
    scheme: str
    """The IRI that a heading gives as its source."""
    entities: frozenset[Entity] = frozenset(Entity)

    @property
    def service(self) -> Service:
        raise NotImplementedError

    def call(self, query: Query) -> Call:
        raise NotImplementedError

    def read(self, body: bytes, query: Query) -> list[Hit]:
        raise NotImplementedError

    def serves(self, query: Query) -> bool:
        return self.service.is_callable and not self.entities.isdisjoint(query.entities)

    def search(self, query: Query) -> list[Hit]:
        return client.get(self.call(query), lambda body: self._hits(body, query))

    def poll(self, query: Query) -> list[Hit] | None:
        """None until the answer has come."""
        return client.poll(self.call(query), lambda body: self._hits(body, query))

    def _hits(self, body: bytes, query: Query) -> list[Hit]:
        hits: dict[str, Hit] = {}
        for hit in self.read(body, query):
            if hit.label and (hit.entity is None or hit.entity in query.entities):
                hits.setdefault(hit.iri, hit)
        return list(hits.values())

    def _service(self, address: str, rate: Rate) -> Service:
        return Service(self.name, address, rate, settings.LOOKUP_SECONDS, timedelta(days=1), most_at_once=3)
