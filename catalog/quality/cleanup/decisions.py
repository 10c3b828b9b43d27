"""Applying a fix to the records that have a legacy text, and undoing it."""

from collections.abc import Iterable

from django.db import transaction

from accounts.models import User
from catalog.models import Changeset, Cleanup, LegacyText
from catalog.store import undo
from catalog.store.bulk_edit import edit_records

from .fixes import Fix


@transaction.atomic
def apply_fix(text: LegacyText, record_ids: Iterable[str], fix: Fix, *, by: User) -> Cleanup | None:
    """Fix a text in these records, and log the clean-up.

    Return None if no record that the user may change still has the text.
    """
    done = edit_records(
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
def undo_cleanup(cleanup: Cleanup, *, by: User) -> undo.UndoResult:
    """Undo a clean-up. It can be retried while any record blocks it, but an Agent in use is simply kept."""
    changesets = Changeset.objects.filter(pk=cleanup.changeset_id)
    undone = undo.undo(changesets, by=by, reason=f"Undid the clean-up of “{cleanup}”")
    cleanup.undone = set(undone.kept.values()) <= {undo.UndoObstacle.IN_USE}
    cleanup.save(update_fields=["undone"])
    return undone
