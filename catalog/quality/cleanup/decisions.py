"""Applying a fix to the records that have a legacy text, and undoing it."""

from collections.abc import Iterable

from django.db import transaction

from accounts.models import User
from catalog.models import Changeset, Cleanup, LegacyText
from catalog.store import undo
from catalog.store.bulk_edit import rewrite

from .fixes import Remedy


@transaction.atomic
def clean_up(text: LegacyText, record_ids: Iterable[str], fix: Remedy, *, by: User) -> Cleanup | None:
    """Fix a text in these records, and log the clean-up.

    Return None if no record that the user may change still has the text.
    """
    done = rewrite(
        record_ids,
        lambda description: fix.apply(description, text.key),
        by=by,
        reason=f"Cleaned up “{text}”",
        linked=[agent.record_id for agent in fix.agents],
        new_agents={agent.record_id: agent.description() for agent in fix.agents if agent.new_class},
    )
    if done is None:
        return None
    return Cleanup.objects.create(
        changeset=done.changeset, text=text.text, outcome=str(fix), records=done.count
    )


@transaction.atomic
def undo_cleanup(cleanup: Cleanup, *, by: User) -> undo.Undoing:
    """Undo a clean-up. It can be retried while any record blocks it, but an Agent in use is simply kept."""
    changesets = Changeset.objects.filter(pk=cleanup.changeset_id)
    undone = undo.undo(changesets, by=by, reason=f"Undid the clean-up of “{cleanup}”")
    cleanup.undone = set(undone.kept.values()) <= {undo.Obstacle.IN_USE}
    cleanup.save(update_fields=["undone"])
    return undone
