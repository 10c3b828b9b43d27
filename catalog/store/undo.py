"""Undoing changesets with one new changeset, which leaves records that were edited since as they are."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from enum import StrEnum

from django.db import transaction
from django.db.models import Count, Max, Min, QuerySet

from accounts.models import Team, User
from catalog.description.document_scan import Mentions
from catalog.models import Changeset, Link, Record, Revision
from catalog.models.record import get_editable_teams

from .derived_tables import batches
from .locks import lock_all_records
from .writer import commit_to_changeset, create_changeset, reset_to_revision


class UndoObstacle(StrEnum):
    """Why a record could not be reverted."""

    EDITED = "It was changed or deleted afterwards."
    IN_USE = "A record that stays links to it."
    LINK_GONE = "It would link to a record that has been deleted."
    NOT_ALLOWED = "It belongs to another team."


@dataclass(slots=True)
class UndoResult:
    """The ids of the records by what an undo did to them. One that needed no change is in no list."""

    changeset: Changeset | None = None
    removed: list[str] = field(default_factory=list)
    restored: list[str] = field(default_factory=list)
    kept: dict[str, UndoObstacle] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class _Reversal:
    """The planned reverting of one record, with the ids that it would then link to."""

    revision_id: int | None = None
    """The revision to go back to; none to remove the record."""
    links: frozenset[str] = frozenset()


@transaction.atomic
def undo(changesets: QuerySet[Changeset], *, by: User | None, reason: str) -> UndoResult:
    """Revert each record to its state before the first of these changesets, unless there is an obstacle.

    With no `by`, as for a command, every team's records may be changed.
    """
    revisions = Revision.objects.filter(changeset__in=changesets)
    rows = revisions.values_list("record").annotate(Min("number"), Max("number"), Count("pk"))
    spans = {record_id: (first, last, count) for record_id, first, last, count in rows}
    lock_all_records()
    open_teams = set((get_editable_teams(by) if by else Team.objects.all()).values_list("pk", flat=True))
    undoing, reversals = UndoResult(), {}
    for batch in _batches(spans):
        for record_id, verdict in _plan_reversals({each: spans[each] for each in batch}, open_teams):
            if isinstance(verdict, UndoObstacle):
                undoing.kept[record_id] = verdict
            else:
                reversals[record_id] = verdict
    while stranded := _find_dangling(reversals):
        undoing.kept |= stranded
        reversals = {each: reversals[each] for each in reversals if each not in stranded}
    for record_id, reversal in reversals.items():
        (undoing.restored if reversal.revision_id else undoing.removed).append(record_id)
    if reversals:
        undoing.changeset = create_changeset(by, reason)
        _write(reversals, undoing.changeset)
    return undoing


def _write(reversals: dict[str, _Reversal], changeset: Changeset) -> None:
    # Drop removed records' links first, or each batch would reindex the later ones that link to it.
    for batch in _batches(reversals):
        Link.objects.filter(source__in=[each for each in batch if not reversals[each].revision_id]).delete()
    for batch in _batches(reversals):
        commit_to_changeset(changeset, _apply_reversals({each: reversals[each] for each in batch}))


def _batches(record_ids: Iterable[str]) -> Iterator[list[str]]:
    return batches(sorted(record_ids))


def _plan_reversals(
    spans: dict[str, tuple[int, int, int]], open_teams: set[int]
) -> Iterator[tuple[str, _Reversal | UndoObstacle]]:
    """Yield each record's reversal or obstacle. `spans` has its first and last revision and their count.

    States are compared, not revision numbers, so an edit that was itself undone is no obstacle.
    """
    numbers = {number for first, last, _ in spans.values() for number in (first - 1, last)}
    history = {
        (each.record_id, each.number): each
        for each in Revision.objects.filter(record__in=list(spans), number__in=numbers)
    }
    for record in Record.objects.filter(pk__in=list(spans)):
        first, last, count = spans[record.id]
        before, after = history.get((record.id, first - 1)), history[record.id, last]
        interleaved = count != last - first + 1
        if _state(record) == _state(before):
            continue
        if interleaved or _state(record) != _state(after):
            yield record.id, UndoObstacle.EDITED
        elif record.team_id not in open_teams:
            yield record.id, UndoObstacle.NOT_ALLOWED
        elif before is None or before.deleted:
            yield record.id, _Reversal()
        else:
            yield record.id, _Reversal(before.pk, frozenset(Mentions.of(before.document).linked_ids))


def _state(version: Record | Revision | None) -> object:
    return None if version is None or version.deleted else version.document


def _find_dangling(reversals: dict[str, _Reversal]) -> dict[str, UndoObstacle]:
    """Return the obstacle to each reversal that would leave a link to a deleted record."""
    removed = {each for each, reversal in reversals.items() if not reversal.revision_id}
    restored_links = {target for reversal in reversals.values() for target in reversal.links}
    users = defaultdict(set)
    for batch in _batches(removed | restored_links):
        for source, target in Link.objects.filter(target__in=batch).values_list("source", "target"):
            users[target].add(source)
    gone: set[str] = set()
    for batch in _batches(restored_links - reversals.keys()):
        gone.update(Record.objects.filter(pk__in=batch, deleted=True).values_list("pk", flat=True))
    return {
        each: UndoObstacle.LINK_GONE
        for each, reversal in reversals.items()
        if any(each not in users[target] for target in reversal.links & gone)
    } or {
        each: UndoObstacle.IN_USE
        for each in removed
        if each in restored_links or not users[each] <= reversals.keys()
    }


def _apply_reversals(reversals: dict[str, _Reversal]) -> list[Record]:
    earlier = Revision.objects.in_bulk([each.revision_id for each in reversals.values() if each.revision_id])
    records = list(Record.objects.filter(pk__in=list(reversals)))
    for record in records:
        if revision_id := reversals[record.id].revision_id:
            reset_to_revision(record, earlier[revision_id])
        else:
            record.deleted = True
    return records
