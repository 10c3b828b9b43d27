"""What an open form should know of the world outside it."""

from dataclasses import dataclass
from datetime import timedelta
from uuid import UUID

from django.utils import timezone

from accounts.models import User
from catalog.editor.conflicts import Overtaking
from catalog.editor.hidden_inputs import Header
from catalog.models import Record
from catalog.models.drafts import Presence, SavedDraft

# A browser lets a tab in the background send its heartbeat only once a minute.
LIFETIME = timedelta(seconds=90)
# Every open form asks these again and again, and the ORM is slow to build conditions on arrays.
_COLLEAGUES = """
    SELECT * FROM accounts_user WHERE id <> %s AND id IN (
        SELECT user_id FROM catalog_presence WHERE record_ids && %s::varchar[] AND seen > %s)
    ORDER BY username"""
_OTHER_DRAFTS = """
    SELECT id, label, modified FROM catalog_saveddraft
    WHERE owner_id = %s AND NOT closed AND record_ids && %s::varchar[] AND id <> ALL(%s::uuid[])
    ORDER BY modified DESC"""


@dataclass(frozen=True, slots=True)
class News:
    colleagues: list[User]
    """Who else has one of the form's records open."""
    saves: list[Overtaking]
    drafts: list[SavedDraft]
    """One's own other drafts of these records."""


def news(user: User, headers: list[Header], own_drafts: list[UUID], *, is_fresh: bool = False) -> News:
    """A form `is_fresh` if it was made from the records just now, so that no save can have overtaken it."""
    opened_on = {header.id: header.revision for header in headers if header.revision}
    if not opened_on:
        return News([], [], [])
    return News(
        [*User.objects.raw(_COLLEAGUES, [user.pk, [*opened_on], timezone.now() - LIFETIME])],
        [] if is_fresh else _saves(opened_on),
        [*SavedDraft.objects.raw(_OTHER_DRAFTS, [user.pk, [*opened_on], own_drafts])],
    )


def _saves(opened_on: dict[str, int]) -> list[Overtaking]:
    records = Record.objects.filter(pk__in=opened_on).defer("document")
    return [Overtaking.of(each, opened_on[each.id]) for each in records if each.revision > opened_on[each.id]]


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
