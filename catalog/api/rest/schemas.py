"""The JSON of the API's responses. The OpenAPI document publishes these classes' names and docstrings."""

from collections.abc import Mapping
from datetime import datetime
from http import HTTPStatus
from typing import Annotated, Self

import msgspec
from django.conf import settings
from django.http import HttpResponse
from django.urls import reverse
from msgspec import Meta, Struct

from catalog.description import Kind
from catalog.models import Record
from catalog.store import EditMessage

AwareDatetime = Annotated[datetime, Meta(tz=True)]


class Summary(Struct):
    """One record, in brief."""

    id: str
    kind: Kind
    label: str
    url: Annotated[str, Meta(description="Where to read, replace and delete it.")]
    iri: Annotated[str, Meta(description="What RDF calls it.")]
    revision: int
    etag: Annotated[str, Meta(description="For If-Match.")]
    team: Annotated[int, Meta(description="The number of the team that owns it.")]
    created: AwareDatetime
    modified: AwareDatetime

    @classmethod
    def of(cls, record: Record) -> Self:
        return cls(
            id=record.id,
            kind=record.type,
            label=record.label,
            url=build_api_url(record),
            iri=settings.BASE_URL + record.iri,
            revision=record.revision,
            etag=build_etag(record),
            team=record.team_id,
            created=record.created,
            modified=record.modified,
        )


class Page(Struct):
    """Records of one kind, oldest first."""

    records: list[Summary]
    next: Annotated[str | None, Meta(description="The URL of the next page; null on the last.")]


class Finding(Struct, omit_defaults=True):
    """Something that is wrong, or worth knowing, about what was sent."""

    message: str
    record: Annotated[str, Meta(description="The kind and name of the record that it is in.")] = ""
    field: Annotated[str, Meta(description="As the form labels it.")] = ""
    property: Annotated[str, Meta(description="The IRI of that field's property.")] = ""

    @classmethod
    def of(cls, message: EditMessage) -> Self:
        return cls(message.text, message.record_name, message.field_label, message.predicate)


class Saved(Struct):
    """What a request stored."""

    records: Annotated[list[Summary], Meta(description="The one that was asked for comes first.")]
    changed: Annotated[bool, Meta(description="False if the record already said this.")]
    warnings: list[Finding]


class Problem(Struct, omit_defaults=True):
    """Why a request was refused. Nothing was changed."""

    type: str
    title: str
    status: int
    detail: Annotated[str, Meta(description="The cause, in words.")]
    errors: Annotated[list[Finding], Meta(description="Each violation of the profile.")] = []


def build_api_url(record: Record) -> str:
    return settings.BASE_URL + reverse("api:record", args=[record.type, record.id])


def build_etag(record: Record) -> str:
    return f'"{record.revision}"'


def json_response(
    content: object,
    status: HTTPStatus = HTTPStatus.OK,
    headers: Mapping[str, str] | None = None,
    media_type: str = "application/json",
) -> HttpResponse:
    return HttpResponse(msgspec.json.encode(content), media_type, status, headers=headers)
