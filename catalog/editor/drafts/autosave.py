"""Autosaving drafts, so that neither a late request nor a second tab undoes anybody's typing."""

from dataclasses import dataclass
from datetime import timedelta
from uuid import UUID

from django.core.exceptions import BadRequest
from django.db import transaction
from django.db.models import QuerySet
from django.http import Http404, QueryDict
from django.utils import timezone

from accounts.models import User
from catalog.models.drafts import SavedDraft

from .serialization import DraftContents

_CLOSED_RETENTION = timedelta(days=90)


@dataclass(frozen=True, slots=True)
class DraftToken:
    """The draft that a form is writing: its id and version, and the tab and user that write it."""

    owner: int
    """The id of the user who opened the page. Somebody else may have signed in on that browser since."""
    draft: UUID
    version: int
    """The draft's version when the page was opened."""
    tab: UUID
    sequence: int
    """Counts the tab's writes, which may arrive in any order."""

    @classmethod
    def of(cls, data: QueryDict) -> "DraftToken":
        owner, draft, version, tab, sequence = (
            data.get(f"draft.{name}", "") for name in ("owner", "id", "version", "tab", "sequence")
        )
        try:
            return cls(int(owner), UUID(draft), int(version), UUID(tab), int(sequence))
        except ValueError:
            raise BadRequest("The form does not say which draft it is.") from None


def get_open_drafts(user: User) -> QuerySet[SavedDraft]:
    """Return the user's open drafts, latest first, without their content."""
    return SavedDraft.objects.filter(owner=user, closed=False).defer("content")


def save_draft(contents: DraftContents, token: DraftToken) -> SavedDraft:
    """Write and return the draft. It may be closed, or a new one if another tab has written the token's."""
    content, label = contents.to_json(), contents.label()
    with transaction.atomic():
        saved = _lock_writable(token)
        if not (saved.closed or _is_late(token, saved)):
            saved.content, saved.label, saved.kind = content, label, contents.focus.kind
            saved.record_ids = [each.header.id for each in contents.records if not each.is_new]
            saved.version, saved.tab = saved.version + 1, token.tab
            saved.sequences[token.tab.hex] = token.sequence
            saved.save()
    return saved


@transaction.atomic
def close_form_draft(token: DraftToken) -> None:
    """Close the draft that a form was writing, even before its first write arrives, but not another tab's."""
    close_draft(_lock_writable(token, is_final=True))


def close_draft(saved: SavedDraft) -> None:
    """Empty a draft and mark it closed, and delete its owner's long-closed drafts."""
    now, own = timezone.now(), SavedDraft.objects.filter(owner=saved.owner_id)
    own.filter(pk=saved.pk).update(closed=True, content={}, label="", record_ids=[], modified=now)
    own.filter(closed=True, modified__lt=now - _CLOSED_RETENTION).delete()


def _lock_writable(token: DraftToken, *, is_final: bool = False) -> SavedDraft:
    """Lock and return the draft to write. Once another tab has written the token's, this tab has its own."""
    saved = _lock_draft(token.draft, token.owner)
    has_forked = SavedDraft.objects.filter(pk=token.tab).exists()
    is_overtaken = saved.tab != token.tab and saved.version != token.version
    is_repeat = _is_late(token, saved) and not is_final
    if has_forked or (is_overtaken and not (saved.closed or is_repeat)):
        return _lock_draft(token.tab, token.owner)
    return saved


def _lock_draft(draft_id: UUID, owner: int) -> SavedDraft:
    saved, _ = SavedDraft.objects.select_for_update().get_or_create(pk=draft_id, defaults={"owner_id": owner})
    if saved.owner_id != owner:
        raise Http404
    return saved


def _is_late(token: DraftToken, saved: SavedDraft) -> bool:
    return bool(token.sequence <= saved.sequences.get(token.tab.hex, -1))
