"""Carrying out a decision on a legacy text, and taking it back."""

from collections.abc import Iterable

from django.db import transaction

from accounts.models import User
from catalog.models import Changeset, Cleanup, LegacyText
from catalog.store import undo as undoing
from catalog.store.bulk_edit import rewrite

from .fixes import Remedy


@transaction.atomic
def clean_up(text: LegacyText, record_ids: Iterable[str], remedy: Remedy, *, by: User) -> Cleanup | None:
    """None if no record that they may change still has the text."""
    done = rewrite(
        record_ids,
        lambda description: remedy.apply(description, text.key),
        by=by,
        reason=f"Cleaned up “{text}”",
        linked=[agent.record_id for agent in remedy.agents],
        new_agents={agent.record_id: agent.description() for agent in remedy.agents if agent.new_class},
    )
    if done is None:
        return None
    return Cleanup.objects.create(
        changeset=done.changeset, text=text.text, outcome=str(remedy), records=done.count
    )


@transaction.atomic
def undo(cleanup: Cleanup, *, by: User) -> undoing.Undoing:
    """It can be tried again for as long as a record stands in the way. An Agent now in use just stays."""
    changesets = Changeset.objects.filter(pk=cleanup.changeset_id)
    undone = undoing.undo(changesets, by=by, reason=f"Undid the clean-up of “{cleanup}”")
    cleanup.undone = set(undone.kept.values()) <= {undoing.Obstacle.IN_USE}
    cleanup.save(update_fields=["undone"])
    return undone
