"""Presence: who else has a form's records open, who has saved them, and one's other drafts of them."""

from dataclasses import dataclass
from datetime import timedelta
from uuid import UUID

from django.utils import timezone

from accounts.models import User
from catalog.editor.conflicts import ConcurrentEdit
from catalog.editor.hidden_inputs import RecordHeader
from catalog.models import Record
from catalog.models.drafts import Presence, SavedDraft

from .autosave import get_open_drafts

# A browser lets a tab in the background send its heartbeat only once a minute.
PRESENCE_LIFETIME = timedelta(seconds=90)


@dataclass(frozen=True, slots=True)
class PresenceReport:
    """The notices that an open form shows about other work on its records."""

    colleagues: list[User]
    """Who else has one of the form's records open."""
    saves: list[ConcurrentEdit]
    drafts: list[SavedDraft]
    """One's own other drafts of these records."""


def get_presence_report(
    user: User, headers: list[RecordHeader], own_drafts: list[UUID], *, is_fresh: bool = False
) -> PresenceReport:
    """Report on other work on a form's records.

    `is_fresh` means that the form was built from the records just now, so nobody can have saved since.
    """
    opened_on = {header.id: header.revision for header in headers if header.revision}
    if not opened_on:
        return PresenceReport([], [], [])
    record_ids = list(opened_on)
    present = Presence.objects.filter(
        record_ids__overlap=record_ids, seen__gt=timezone.now() - PRESENCE_LIFETIME
    )
    colleagues = User.objects.filter(pk__in=present.values("user")).exclude(pk=user.pk).order_by("username")
    other_drafts = get_open_drafts(user).filter(record_ids__overlap=record_ids).exclude(pk__in=own_drafts)
    return PresenceReport(
        list(colleagues), [] if is_fresh else _find_concurrent_edits(opened_on), list(other_drafts)
    )


def _find_concurrent_edits(opened_on: dict[str, int]) -> list[ConcurrentEdit]:
    records = Record.objects.filter(pk__in=opened_on).defer("document")
    return [
        ConcurrentEdit.of(each, opened_on[each.id]) for each in records if each.revision > opened_on[each.id]
    ]


def record_presence(user: User, tab: UUID, headers: list[RecordHeader]) -> None:
    """Record which records a tab has open; none, once it is closed."""
    now = timezone.now()
    Presence.objects.filter(seen__lt=now - PRESENCE_LIFETIME).delete()
    Presence.objects.bulk_create(
        [Presence(user=user, tab=tab, record_ids=[each.id for each in headers if each.revision], seen=now)],
        update_conflicts=True,
        unique_fields=["user", "tab"],
        update_fields=["record_ids", "seen"],
    )
