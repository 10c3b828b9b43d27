"""Cursor pagination. Records are ordered by creation time, which no edit or deletion changes."""

from datetime import UTC, datetime, timedelta
from typing import Annotated

from django.conf import settings
from django.urls import reverse
from msgspec import Meta, Struct

from catalog.description import Kind
from catalog.description.kinds import RECORD_ID_PATTERN
from catalog.models import Record

from .schemas import Page, Summary

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_TICK = timedelta(microseconds=1)
_CURSOR = rf"^[0-9]{{1,17}}-{RECORD_ID_PATTERN}$"


class ListQuery(Struct):
    """The query parameters for listing records."""

    cursor: Annotated[str, Meta(pattern=_CURSOR, description="As the page before gave it, in “next”.")] = ""
    limit: Annotated[int, Meta(ge=1, le=1000, description="The most records on a page.")] = 100


def get_page(kind: Kind, paging: ListQuery) -> Page:
    """Return the live records of this kind that follow the cursor, oldest first."""
    records = Record.objects.live().filter(kind=kind).defer("document").order_by("created", "id")
    if paging.cursor:
        ticks, _, last_id = paging.cursor.partition("-")
        created = _EPOCH + int(ticks) * _TICK
        records = records.filter(created__gte=created).exclude(created=created, id__lte=last_id)
    found = list(records[: paging.limit + 1])
    shown, next_url = found[: paging.limit], None
    if len(found) > paging.limit:
        cursor = f"{(shown[-1].created - _EPOCH) // _TICK}-{shown[-1].id}"
        path = reverse("api:records", args=[kind], query={"cursor": cursor, "limit": paging.limit})
        next_url = settings.BASE_URL + path
    return Page(list(map(Summary.of, shown)), next_url)
