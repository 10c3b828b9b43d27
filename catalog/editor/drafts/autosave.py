"""Writing drafts, so that neither a late request nor a second tab undoes anybody's typing."""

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

from .serialization import Page

_CLOSED_FOR = timedelta(days=90)


@dataclass(frozen=True, slots=True)
class Ticket:
    """Which draft a form is writing, and on what footing."""

    owner: int
    """Whose page it is. Somebody else may have signed in on that browser since."""
    draft: UUID
    version: int
    """Of the draft when the page was opened."""
    tab: UUID
    sequence: int
    """Counts the tab's writes, which may arrive in any order."""

    @classmethod
    def of(cls, data: QueryDict) -> "Ticket":
        owner, draft, version, tab, sequence = (
            data.get(f"draft.{name}", "") for name in ("owner", "id", "version", "tab", "sequence")
        )
        try:
            return cls(int(owner), UUID(draft), int(version), UUID(tab), int(sequence))
        except ValueError:
            raise BadRequest("The form does not say which draft it is.") from None


def drafts_of(user: User) -> QuerySet[SavedDraft]:
    return SavedDraft.objects.filter(owner=user, closed=False).defer("content")


def keep(page: Page, ticket: Ticket) -> SavedDraft:
    """Returns the draft, which may be closed, or another than the ticket's if two tabs have parted."""
    content, label = page.content(), page.label()
    with transaction.atomic():
        saved = _writable(ticket)
        if not (saved.closed or _is_late(ticket, saved)):
            saved.content, saved.label, saved.kind = content, label, page.focus.kind
            saved.record_ids = [draft.header.id for draft in page.drafts if not draft.is_new]
            saved.version, saved.tab = saved.version + 1, ticket.tab
            saved.sequences[ticket.tab.hex] = ticket.sequence
            saved.save()
    return saved


@transaction.atomic
def finish(ticket: Ticket) -> None:
    """Close the draft that a form was writing, even before its first write arrives, but not another tab's."""
    close(_writable(ticket, is_final=True))


def close(saved: SavedDraft) -> None:
    now, own = timezone.now(), SavedDraft.objects.filter(owner=saved.owner_id)
    own.filter(pk=saved.pk).update(closed=True, content={}, label="", record_ids=[], modified=now)
    own.filter(closed=True, modified__lt=now - _CLOSED_FOR).delete()


def _writable(ticket: Ticket, *, is_final: bool = False) -> SavedDraft:
    """Locked. Once another tab has written the ticket's draft, this tab has one under its own id."""
    saved = _locked(ticket.draft, ticket.owner)
    has_parted = SavedDraft.objects.filter(pk=ticket.tab).exists()
    is_overtaken = saved.tab != ticket.tab and saved.version != ticket.version
    is_repeat = _is_late(ticket, saved) and not is_final
    if has_parted or (is_overtaken and not (saved.closed or is_repeat)):
        return _locked(ticket.tab, ticket.owner)
    return saved


def _locked(draft_id: UUID, owner: int) -> SavedDraft:
    saved, _ = SavedDraft.objects.select_for_update().get_or_create(pk=draft_id, defaults={"owner_id": owner})
    if saved.owner_id != owner:
        raise Http404
    return saved


def _is_late(ticket: Ticket, saved: SavedDraft) -> bool:
    return bool(ticket.sequence <= saved.sequences.get(ticket.tab.hex, -1))
