"""Presence: who else has a form's records open, who has saved them, and one's other drafts of them."""

from dataclasses import dataclass
from datetime import timedelta
from uuid import UUID

from django.utils import timezone

from accounts.models import User
from catalog.editor.conflicts import Overtaking
from catalog.editor.hidden_inputs import Header
from catalog.models import Record
from catalog.models.drafts import Presence, SavedDraft

from .autosave import drafts_of

# A browser lets a tab in the background send its heartbeat only once a minute.
LIFETIME = timedelta(seconds=90)


@dataclass(frozen=True, slots=True)
class News:
    """The notices that an open form shows about other work on its records."""

    colleagues: list[User]
    """Who else has one of the form's records open."""
    saves: list[Overtaking]
    drafts: list[SavedDraft]
    """One's own other drafts of these records."""


def news(user: User, headers: list[Header], own_drafts: list[UUID], *, is_fresh: bool = False) -> News:
    """Report on other work on a form's records.

    `is_fresh` means that the form was built from the records just now, so nobody can have saved since.
    """
    opened_on = {header.id: header.revision for header in headers if header.revision}
    if not opened_on:
        return News([], [], [])
    record_ids = list(opened_on)
    present = Presence.objects.filter(record_ids__overlap=record_ids, seen__gt=timezone.now() - LIFETIME)
    colleagues = User.objects.filter(pk__in=present.values("user")).exclude(pk=user.pk).order_by("username")
    other_drafts = drafts_of(user).filter(record_ids__overlap=record_ids).exclude(pk__in=own_drafts)
    return News(list(colleagues), [] if is_fresh else _find_concurrent_edits(opened_on), list(other_drafts))


def _find_concurrent_edits(opened_on: dict[str, int]) -> list[Overtaking]:
    records = Record.objects.filter(pk__in=opened_on).defer("document")
    return [Overtaking.of(each, opened_on[each.id]) for each in records if each.revision > opened_on[each.id]]


def attend(user: User, tab: UUID, headers: list[Header]) -> None:
    """Record which records a tab has open; none, once it is closed."""
    now = timezone.now()
    Presence.objects.filter(seen__lt=now - LIFETIME).delete()
    Presence.objects.bulk_create(
        [Presence(user=user, tab=tab, record_ids=[each.id for each in headers if each.revision], seen=now)],
        update_conflicts=True,
        unique_fields=["user", "tab"],
        update_fields=["record_ids", "seen"],
    )
