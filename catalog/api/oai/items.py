"""Queries for OAI-PMH items: one by its identifier, or the next page of a list."""

import re
from dataclasses import dataclass, replace
from datetime import datetime
from urllib.parse import quote, urlsplit

from django.conf import settings
from django.db.models import BooleanField
from django.db.models.expressions import RawSQL
from django.utils import timezone

from catalog.description import Kind
from catalog.description.dates import build_timestamp
from catalog.description.kinds import RECORD_ID_PATTERN
from catalog.models import Record
from catalog.models.changes import Datestamp

from . import datestamps
from .arguments import ListCursor, OaiError
from .metadata_formats import MetadataFormat, serialise_instances

RECORDS_PER_PAGE = 100
HEADERS_PER_PAGE = 1000
_SET = re.compile(r"team-([1-9][0-9]{0,8})")


@dataclass(frozen=True, slots=True)
class OaiItem:
    """An Instance with its datestamp and, once it has been serialised, its metadata."""

    instance: Record
    stamped: datetime
    metadata: str = ""

    @property
    def identifier(self) -> str:
        return _identifier_prefix() + self.instance.id

    @property
    def datestamp(self) -> str:
        return build_timestamp(self.stamped).text

    @property
    def set_spec(self) -> str:
        return team_set_spec(self.instance.team_id)


def team_set_spec(team_id: int) -> str:
    return f"team-{team_id}"


def _identifier_prefix() -> str:
    return f"oai:{quote(urlsplit(settings.BASE_URL).hostname or '')}:"


def get_item(identifier: str) -> OaiItem:
    """Return the item with this OAI identifier, or raise the error idDoesNotExist."""
    named = re.fullmatch(f"{re.escape(_identifier_prefix())}({RECORD_ID_PATTERN})", identifier)
    datestamps.catch_up()
    if not named or not (instance := Record.objects.filter(pk=named[1], kind=Kind.INSTANCE).first()):
        raise OaiError("idDoesNotExist", f"There is no such item. Identifiers begin {_identifier_prefix()}")
    stamps = Datestamp.objects.filter(instance=instance).values_list("stamped", flat=True)
    return OaiItem(instance, stamps.first() or instance.modified)


def with_metadata(items: list[OaiItem], chosen: MetadataFormat) -> list[OaiItem]:
    """Return the items with their metadata, omitting any that cannot be converted. Deleted ones need none."""
    written = serialise_instances([item.instance for item in items if not item.instance.deleted], chosen)
    return [
        replace(item, metadata=written.get(item.instance.id, ""))
        for item in items
        if item.instance.deleted or item.instance.id in written
    ]


def get_page(selection: ListCursor, *, headers_only: bool) -> tuple[list[OaiItem], ListCursor | None]:
    """Return the next page of items, and the cursor for the rest, or None if this is the last page."""
    size = HEADERS_PER_PAGE if headers_only else RECORDS_PER_PAGE
    found = _next_stamps(selection, size + 1)
    records = Record.objects.only("team", "deleted") if headers_only else Record.objects.all()
    instances = records.in_bulk([pk for pk, _ in found[:size]])
    items = [OaiItem(instances[pk], stamped) for pk, stamped in found[:size]]
    if len(found) <= size:
        return items, None
    return items, replace(selection, start=items[-1].stamped, after=items[-1].instance.id)


def _next_stamps(selection: ListCursor, wanted: int) -> list[tuple[str, datetime]]:
    """Return up to `wanted` (id, datestamp) pairs.

    There are fewer only if no more can appear with a datestamp before the present, or before the selection's
    end.
    """
    # A row comparison, which the ORM lacks, starts the index scan at the exact row. Written with OR, every
    # page would re-read the rows that share its first datestamp, and one edit can give that to thousands.
    keyset = RawSQL("(stamped, instance_id) > (%s, %s)", [selection.start, selection.after], BooleanField())
    stamps = Datestamp.objects.filter(keyset, stamped__lte=selection.end)
    if selection.set_spec:
        team = _SET.fullmatch(selection.set_spec)
        stamps = stamps.filter(team=int(team[1])) if team else stamps.none()
    rows = stamps.order_by("stamped", "instance_id").values_list("instance", "stamped")
    while True:
        is_current = datestamps.catch_up()
        found = list(rows[:wanted])
        if is_current or len(found) == wanted:
            return found
        # To keep the request short, what is still to be stamped is dated from now.
        if datestamps.stamp_next_batch(to_the_present=True) and selection.end < timezone.now():
            return list(rows[:wanted])
