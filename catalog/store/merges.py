"""Merging two records that describe one thing, and undoing that."""

from dataclasses import dataclass, field
from enum import StrEnum

from django.db import transaction
from django.db.models import F

from accounts.models import User
from catalog.description import Description, Kind
from catalog.description.document import from_document, to_document
from catalog.description.document_scan import Mentions
from catalog.description.kinds import record_iri
from catalog.description.record_merge import merge_descriptions
from catalog.description.revert import revert_change
from catalog.models import Link, Record, RecordQuerySet, Revision
from catalog.models.merges import Merge, get_survivor, get_survivor_ids
from catalog.models.record import get_editable_team_ids

from .derived_tables import batches
from .exceptions import (
    MalformedError,
    NotAllowedError,
    OrphanedError,
    RefusedError,
    StaleError,
    name_for_outsider,
)
from .locks import lock_all_records
from .merge_redirects import check_not_merged, redirect_links
from .writer import commit_to_changeset, create_changeset, reset_to_revision, set_description

MERGEABLE = (Kind.WORK, Kind.INSTANCE, Kind.AGENT)


class UnmergeNote(StrEnum):
    """Why undoing a merge did not put a record back exactly as it was."""

    EDITS = "Edited after the merge. The edits stay, and the rest of the merge was taken back"
    ALL = "Left as it is, since what the merge did there has been changed"
    DELETED = "Deleted or merged away after the merge, and left so"


@dataclass(slots=True)
class UnmergeResult:
    """The record that undoing a merge brought back, and those that it could not fully revert."""

    loser: Record
    kept: dict[str, UnmergeNote] = field(default_factory=dict)
    """The note on each record that was not fully reverted, by id."""


def check_mergeable(loser: Record, survivor: Record, by: User) -> None:
    """Raise a `RefusedError` unless this user can merge these two records."""
    if loser.pk == survivor.pk:
        raise MalformedError("A record cannot be merged with itself. Choose another.")
    if loser.kind != survivor.kind or loser.type not in MERGEABLE:
        raise MalformedError("Only two Works, two Instances or two Agents can be merged.")
    _check_permission(loser, survivor, by)
    check_not_merged([loser, survivor])
    if gone := [each for each in (loser, survivor) if each.deleted]:
        raise StaleError(gone)


def build_merged_description(loser: Record, survivor: Record) -> Description:
    """Return the description that the survivor would have after the merge."""
    linked = Record.objects.filter(pk__in=loser.contents.linked_ids | survivor.contents.linked_ids)
    labels = {
        record_iri(Kind(kind), pk): label for kind, pk, label in linked.values_list("kind", "pk", "label")
    }
    return merge_descriptions(
        survivor.description, loser.description, loser.type, [loser.iri, survivor.iri], labels
    )


def get_records_to_repoint(loser: Record, survivor: Record) -> RecordQuerySet:
    """Return the other live records that link to the loser."""
    sources = Link.objects.filter(target=loser).values("source")
    return Record.objects.live().filter(pk__in=sources).exclude(pk__in=[loser.pk, survivor.pk])


@transaction.atomic
def merge(loser: Record, survivor: Record, revisions: tuple[int, int], *, by: User) -> Merge:
    """Merge the loser into the survivor, provided that both are still at these revisions.

    Re-pointing a link is nobody's edit, so it needs no permission and does not mark a record as edited.
    """
    lock_all_records()
    loser, survivor = (Record.objects.get(pk=each.pk) for each in (loser, survivor))
    check_mergeable(loser, survivor, by)
    if stale := [each for each, at in zip((loser, survivor), revisions, strict=True) if each.revision != at]:
        raise StaleError(stale)
    changeset = create_changeset(by, f"Merged “{loser}” into “{survivor}”")
    made = Merge.objects.create(changeset=changeset, loser=loser, survivor=survivor)
    # In this order no search entry is written twice.
    commit_to_changeset(changeset, [set_description(survivor, build_merged_description(loser, survivor))])
    for batch in batches(list(get_records_to_repoint(loser, survivor).values_list("pk", flat=True))):
        commit_to_changeset(changeset, list(Record.objects.filter(pk__in=batch)))
    loser.deleted = True
    commit_to_changeset(changeset, [loser])
    return made


@transaction.atomic
def unmerge(made: Merge, *, by: User) -> UnmergeResult:
    """Undo a merge: restore the loser, and revert every other record as far as later edits allow."""
    lock_all_records()
    made = Merge.objects.select_related("loser", "survivor").get(pk=made.pk)
    check_undoable(made, by)
    loser = made.loser
    made.undoing = changeset = create_changeset(by, f"Undid the merge of “{loser}” into “{made.survivor}”")
    made.save(update_fields=["undoing"])
    written = made.changeset.revisions
    last_live = loser.revisions.get(number=written.get(record=loser).number - 1)
    commit_to_changeset(changeset, [reset_to_revision(loser, last_live)])
    unmerged = UnmergeResult(loser)
    repointed = written.exclude(record__in=[loser, made.survivor]).values_list("record", flat=True)
    for batch in (*batches(repointed), [made.survivor_id]):
        commit_to_changeset(changeset, _revert_records(made, batch, unmerged.kept))
    return unmerged


def check_undoable(made: Merge, by: User) -> None:
    """Raise a `RefusedError` unless this user can undo this merge."""
    _check_permission(made.loser, made.survivor, by)
    if made.undoing_id:
        raise RefusedError("This merge has already been undone.")
    if later := get_survivor(made.survivor):
        raise RefusedError(f"“{made.survivor}” has since been merged into “{later}”. Undo that merge first.")
    for parent in Record.objects.filter(pk__in=made.loser.parent_ids, deleted=True):
        if (get_survivor(parent) or parent).deleted:
            raise OrphanedError(parent)


def _revert_records(made: Merge, record_ids: list[str], kept: dict[str, UnmergeNote]) -> list[Record]:
    """Revert the merge in these records and return those that change. Adds notes on the rest to `kept`."""
    afters = {each.record_id: each for each in made.changeset.revisions.filter(record__in=record_ids)}
    befores = Revision.objects.filter(
        record__in=record_ids,
        record__revisions__changeset=made.changeset,
        record__revisions__number=F("number") + 1,
    )
    changed = []
    for before in befores.select_related("record"):
        record, after = before.record, afters[before.record_id]
        if record.deleted:
            kept[record.id] = UnmergeNote.DELETED
        elif record.document == after.document:
            changed.append(reset_to_revision(record, before))
        elif (description := _subtract_merge(made, record, before, after)) is None:
            kept[record.id] = UnmergeNote.ALL
        else:
            kept[record.id] = UnmergeNote.EDITS
            changed.append(set_description(record, description, edited=record.edited))
    return changed


def _subtract_merge(made: Merge, record: Record, before: Revision, after: Revision) -> Description | None:
    """Return a record's description less what the merge did to it, or None if nothing of that is left."""
    # Links that later merges moved are not edits.
    moved = get_survivor_ids(Mentions.of(before.document).linked_ids | Mentions.of(after.document).linked_ids)
    was, became = (
        redirect_links(from_document(each.document), record.iri, moved) for each in (before, after)
    )
    later = Merge.objects.in_force().filter(survivor=record, pk__gt=made.pk).select_related("loser")
    description = revert_change(record.description, was, became, [each.loser.description for each in later])
    return None if to_document(description) == record.document else description


def _check_permission(loser: Record, survivor: Record, by: User) -> None:
    teams = get_editable_team_ids(by)
    for record in (loser, survivor):
        if record.team_id not in teams:
            raise NotAllowedError(
                f"{name_for_outsider(record)} belongs to {record.team}. "
                "A merge takes somebody who can edit both records."
            )
