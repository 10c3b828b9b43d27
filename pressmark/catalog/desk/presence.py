"""What an open form should know of the world outside it."""

from dataclasses import dataclass
from datetime import timedelta
from uuid import UUID

from django.utils import timezone

from pressmark.accounts.models import User
from pressmark.catalog.editor.clashes import Overtaking
from pressmark.catalog.editor.wire import Header
from pressmark.catalog.models import Record
from pressmark.catalog.models.desk import Presence, SavedDraft

from .keeping import drafts_of

# A browser lets a tab in the background send its heartbeat only once a minute.
LIFETIME = timedelta(seconds=90)


@dataclass(frozen=True, slots=True)
class News:
    colleagues: list[User]
    """Who else has one of the form's records open."""
    saves: list[Overtaking]
    drafts: list[SavedDraft]
    """One's own other drafts of these records."""


def news(user: User, headers: list[Header], own_drafts: list[UUID]) -> News:
    opened_on = {header.id: header.revision for header in headers if header.revision}
    here = Presence.objects.filter(record_ids__overlap=[*opened_on], seen__gt=timezone.now() - LIFETIME)
    records = Record.objects.filter(pk__in=opened_on).defer("document")
    return News(
        [*User.objects.filter(pk__in=here.values("user")).exclude(pk=user.pk)],
        [Overtaking.of(each, opened_on[each.id]) for each in records if each.revision > opened_on[each.id]],
        [*drafts_of(user).filter(record_ids__overlap=[*opened_on]).exclude(pk__in=own_drafts)],
    )


def attend(user: User, tab: UUID, headers: list[Header]) -> None:
    """Note the records that a tab has open; none, once it is closed."""
    now = timezone.now()
    Presence.objects.filter(seen__lt=now - LIFETIME).delete()
    Presence.objects.bulk_create(
        [Presence(user=user, tab=tab, record_ids=[each.id for each in headers if each.revision], seen=now)],
        update_conflicts=True,
        unique_fields=["user", "tab"],
        update_fields=["record_ids", "seen"],
    )
