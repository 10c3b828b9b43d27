"""The connector for OCLC's FAST headings."""

import re

import msgspec
from django.conf import settings

from catalog.crosswalks.marc.terms import LOC_VOCABULARY
from catalog.description.text import collapse_whitespace
from catalog.lookups.client import Call, OutsideError, Rate, Service

from .base import ENTITY_TYPE_BY_TAG, Authority, AuthorityHit, AuthorityQuery, EntityType

# Within its 10,000 a day, even if the day starts with a whole allowance.
_RATE = Rate(400, 3600)
_HEADINGS = "http://id.worldcat.org/fast/"
_INDEXES = {ENTITY_TYPE_BY_TAG[tag]: f"suggest{tag}" for tag in ("00", "10", "11", "30", "50", "51", "55")}
_EVERYTHING = "suggestall"
_ID = re.compile(r"fst0*(\d+)")
_QUERY_SYNTAX = re.compile(r'[-():+!{}\[\]^"~*?\\/]')

# Any field may come bare or as an array.
_Document = dict[str, object]


class _Response(msgspec.Struct):
    docs: list[_Document]


class _Header(msgspec.Struct):
    status: int = 0


class _Reply(msgspec.Struct, rename="camel"):
    response: _Response | None = None
    response_header: _Header = msgspec.field(default_factory=_Header)


class Fast(Authority):
    name = "FAST"
    scheme = LOC_VOCABULARY["subjectSchemes/fast"]

    @property
    def service(self) -> Service:
        return self._service(settings.FAST_URL, _RATE)

    def call(self, query: AuthorityQuery) -> Call:
        index = _choose_index(query)
        asked: dict[str, str | int] = {
            "query": collapse_whitespace(_QUERY_SYNTAX.sub(" ", query.text)),
            # Its two addresses spell this differently.
            "queryIndex": index,
            "query_index": index,
            "queryReturn": f"{index},idroot,auth,type,tag",
            "suggest": "autoSubject",
            "rows": 20,
            "sort": "usage desc",
        }
        return Call(self.service, asked)

    def read(self, body: bytes, query: AuthorityQuery) -> list[AuthorityHit]:
        reply = msgspec.json.decode(body, type=_Reply)
        if reply.response is None or reply.response_header.status:
            raise OutsideError(f"{self.name} answered with an error.")
        documents = reply.response.docs
        # A heading comes once for each of its forms that matched.
        direct = {_get_field(each, "idroot") for each in documents if _get_field(each, "type") != "alt"}
        return [
            _build_hit(
                each, number[1], "" if number[0] in direct else _get_field(each, _choose_index(query)), query
            )
            for each in documents
            if (number := _ID.fullmatch(_get_field(each, "idroot")))
        ]


def _build_hit(document: _Document, number: str, variant: str, query: AuthorityQuery) -> AuthorityHit:
    label = _get_field(document, "auth")
    entity = ENTITY_TYPE_BY_TAG.get(_get_field(document, "tag")[1:]) or (
        query.only if query.only in _INDEXES else None
    )
    # FAST subdivides a place only by smaller places.
    is_nested = entity is EntityType.PLACE and "--" in label
    key = "151  $a" + label.replace("--", "$z") if is_nested else ""
    return AuthorityHit(_HEADINGS + number, label, entity, marc_key=key, variant=variant)


def _choose_index(query: AuthorityQuery) -> str:
    return _INDEXES.get(query.only, _EVERYTHING) if query.only else _EVERYTHING


def _get_field(document: _Document, name: str) -> str:
    value = document.get(name)
    value = next(iter(value), None) if isinstance(value, list) else value
    return collapse_whitespace(str(value)) if isinstance(value, str | int) else ""
