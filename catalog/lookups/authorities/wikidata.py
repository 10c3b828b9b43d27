"""The connector for Wikidata, whose search can neither filter by entity type nor report it."""

import re

import msgspec
from django.conf import settings

from catalog.crosswalks.marc.terms import LOC_VOCABULARY
from catalog.description.text import collapse_whitespace
from catalog.lookups.client import Call, OutsideError, Rate, Service

from .base import Authority, AuthorityHit, AuthorityQuery

_ENTITIES = "http://www.wikidata.org/entity/"


class _Text(msgspec.Struct):
    value: str = ""


class _Display(msgspec.Struct):
    label: _Text = msgspec.field(default_factory=_Text)
    description: _Text = msgspec.field(default_factory=_Text)


class _Match(msgspec.Struct):
    text: str = ""


class _Item(msgspec.Struct):
    id: str
    label: str = ""
    description: str = ""
    display: _Display = msgspec.field(default_factory=_Display)
    match: _Match = msgspec.field(default_factory=_Match)


class _Error(msgspec.Struct):
    code: str = ""
    info: str = ""


class _Reply(msgspec.Struct):
    search: list[_Item] | None = None
    error: _Error | None = None


class Wikidata(Authority):
    name = "Wikidata"
    scheme = LOC_VOCABULARY["subjectSchemes/wikidata"]

    @property
    def service(self) -> Service:
        # It allows far more to an operator who can be reached.
        return self._service(settings.WIKIDATA_URL, Rate(100, 60) if settings.CONTACT else Rate(10, 60))

    def call(self, query: AuthorityQuery) -> Call:
        fixed = {"action": "wbsearchentities", "language": "en", "uselang": "en", "type": "item"}
        return Call(self.service, {**fixed, "format": "json", "limit": 10, "search": query.text})

    def read(self, body: bytes, query: AuthorityQuery) -> list[AuthorityHit]:
        reply = msgspec.json.decode(body, type=_Reply)
        if reply.error:
            raise OutsideError(
                f"{self.name} answered with an error: "
                f"{collapse_whitespace(reply.error.info or reply.error.code)}"
            )
        if reply.search is None:
            raise ValueError("Neither results nor an error.")
        return [_build_hit(item) for item in reply.search if re.fullmatch(r"Q\d+", item.id)]


def _build_hit(item: _Item) -> AuthorityHit:
    label, matched = (
        collapse_whitespace(item.display.label.value or item.label or item.match.text),
        collapse_whitespace(item.match.text),
    )
    description = collapse_whitespace(item.display.description.value or item.description)
    return AuthorityHit(
        _ENTITIES + item.id,
        label,
        variant="" if matched == label else matched,
        notes=(description,) if description else (),
    )
