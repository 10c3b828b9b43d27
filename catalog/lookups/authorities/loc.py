"""The connector for id.loc.gov: names, subject headings and genre terms."""

import re
from dataclasses import dataclass

import msgspec
from django.conf import settings

from catalog.crosswalks.marc.terms import LOC_AUTHORITIES
from catalog.description.authorities import get_agent_iri_variants
from catalog.description.text import collapse_whitespace, split_words
from catalog.lookups.client import Call, Rate, Service
from vocab.iri_variants import canonical

from .base import AGENT_TYPES, ENTITY_TYPE_BY_TAG, Authority, AuthorityHit, AuthorityQuery, EntityType

# On average, the three seconds between requests that its robots.txt asks for.
_RATE = Rate(60, 180)
_COUNT = 25
_TYPES = {
    "PersonalName": EntityType.PERSON,
    "FamilyName": EntityType.FAMILY,
    "CorporateName": EntityType.ORGANIZATION,
    "ConferenceName": EntityType.MEETING,
    "Title": EntityType.TITLE,
    "NameTitle": EntityType.TITLE,
    "Geographic": EntityType.PLACE,
    "Temporal": EntityType.PERIOD,
    "GenreForm": EntityType.GENRE,
    "Topic": EntityType.TOPIC,
}
_FILTERS = {entity: name for name, entity in _TYPES.items() if entity in {*AGENT_TYPES, EntityType.PLACE}}
_SUBDIVISIONS = {
    EntityType.TOPIC: LOC_AUTHORITIES["subjects/collection_TopicSubdivisions"],
    EntityType.PERIOD: LOC_AUTHORITIES["subjects/collection_TemporalSubdivisions"],
    EntityType.GENRE: LOC_AUTHORITIES["subjects/collection_GenreFormSubdivisions"],
}
_YEAR = re.compile(r"-?\d{3,4}")

# The keys of `more` vary from hit to hit, and so does what they hold.
_More = dict[str, object]


class _Suggestion(msgspec.Struct):
    uri: str
    label: str = msgspec.field(name="aLabel", default="")
    variant: str = msgspec.field(name="vLabel", default="")
    decorated: str = msgspec.field(name="suggestLabel", default="")
    more: _More | None = None

    def texts(self, *keys: str) -> list[str]:
        lists = (value if isinstance(value := (self.more or {}).get(key), list) else [value] for key in keys)
        return [
            collapse_whitespace(text) for each in lists for text in each if isinstance(text, str) and text
        ]

    @property
    def key(self) -> str:
        """The heading's MARC key, with whitespace kept, because its indicators may be spaces."""
        keys = (self.more or {}).get("marcKeys")
        return keys[0] if isinstance(keys, list) and keys and isinstance(keys[0], str) else ""


class _Reply(msgspec.Struct):
    hits: list[_Suggestion]


@dataclass
class LibraryOfCongress(Authority):
    name: str
    directory: str
    entities: frozenset[EntityType]

    def __post_init__(self) -> None:
        self.scheme = LOC_AUTHORITIES[self.directory]

    @property
    def service(self) -> Service:
        return self._service(settings.LOC_URL, _RATE)

    def call(self, query: AuthorityQuery) -> Call:
        asked: dict[str, str | int] = {"q": query.text, "searchtype": "keyword", "count": _COUNT}
        if query.is_subdivision and query.only in _SUBDIVISIONS:
            asked["memberOf"] = _SUBDIVISIONS[query.only]
        elif query.only in _FILTERS:
            asked["rdftype"] = _FILTERS[query.only]
        return Call(self.service, asked, f"authorities/{self.directory}/suggest2")

    def read(self, body: bytes, query: AuthorityQuery) -> list[AuthorityHit]:
        return [
            _build_hit(found, query)
            for found in msgspec.json.decode(body, type=_Reply).hits
            if canonical(found.uri).startswith(f"{self.scheme}/")
            # An 18X is only ever a subdivision.
            and (query.is_subdivision or not found.key.startswith("18"))
        ]


def _build_hit(found: _Suggestion, query: AuthorityQuery) -> AuthorityHit:
    iri, label, entity = canonical(found.uri), collapse_whitespace(found.label), _entity_type(found)
    if not label:
        return AuthorityHit(
            iri, collapse_whitespace(found.variant or found.decorated), entity, is_cancelled=True
        )
    thing = (
        get_agent_iri_variants(iri)[0]
        if entity in AGENT_TYPES and iri.startswith(LOC_AUTHORITIES["names/"])
        else iri
    )
    # A variant comes with most hits, whether or not it is the reason for them.
    variant = (
        "" if {*split_words(query.text)} <= {*split_words(label)} else collapse_whitespace(found.variant)
    )
    return AuthorityHit(
        thing, label, entity, iri if thing != iri else "", found.key, variant, _build_notes(found, label)
    )


def _entity_type(found: _Suggestion) -> EntityType | None:
    stated = next(filter(None, map(_TYPES.get, found.texts("rdftypes"))), None)
    return stated or (
        EntityType.FAMILY if found.key.startswith("1003") else ENTITY_TYPE_BY_TAG.get(found.key[1:3])
    )


def _build_notes(found: _Suggestion, label: str) -> tuple[str, ...]:
    """Return the dates, occupations, places and broader terms that identify a heading."""
    start, end = (
        year[0] if (year := _YEAR.match("".join(found.texts(*keys)[:1]))) else ""
        for keys in (("birthdates", "establishDates"), ("deathdates", "terminateDates"))
    )
    broader = found.texts("broaders")[:2]
    notes = [
        "" if start in label and end in label else f"{start}–{end}",
        ", ".join(found.texts("occupations", "activityfields")[:3]),
        ", ".join(dict.fromkeys(found.texts("birthplaces", "locales")[:2])),
        f"Under {'; '.join(broader)}" if broader else "",
    ]
    # Where nothing else is known of a name, the work that it was found in may be.
    cited = [each.removeprefix("found : ") for each in found.texts("sources")[:1]]
    cited = cited if _entity_type(found) in AGENT_TYPES else []
    return tuple(filter(None, notes)) or tuple(f"Found in {each}" for each in cited)
