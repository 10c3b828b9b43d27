"""The write path: one transaction checks, normalises, writes the history and refreshes the derived tables."""

from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass

from django.db import transaction
from django.utils import timezone

from accounts.models import Team, User
from catalog.description import Description, Kind
from catalog.description.document import from_document, to_document
from catalog.description.document_scan import Mentions
from catalog.description.kinds import get_parent_ids, parse_record_id
from catalog.description.labels import get_record_label
from catalog.description.normalisers import (
    complete_description,
    is_spelling_normalised,
    normalise,
    normalise_copy,
)
from catalog.models import Changeset, Record, Revision, queries
from catalog.models.changes import add_to_backlog
from catalog.models.merges import Merge, get_survivor, get_survivor_ids
from catalog.models.record import get_editable_team_ids

from . import bulk_sql, derived_tables
from .annotation_metadata import get_acting_team, stamp_annotations
from .exceptions import MalformedError, NotAllowedError, StaleError, name_for_outsider
from .locks import lock_all_records, lock_for_write
from .merge_redirects import MergedError, check_not_merged, has_only_redirects_since, redirect_links


@dataclass(frozen=True, slots=True)
class Source:
    """Where an imported description came from."""

    iri: str = ""
    key: str = ""
    run: str = ""
    digest: str = ""


@dataclass(frozen=True, slots=True)
class Change:
    """A description to write as a record's next revision."""

    record_id: str
    kind: Kind
    description: Description
    revision: int = 0
    """The revision that this was made from; 0 for a new record."""
    source: Source | None = None
    """For `load`: set if the description is as a file had it. For `save`: where a copy came from."""
    copied: Description | None = None
    """The outside description that a new record started from. Its annotations are not signed as ours."""


@transaction.atomic
def save(
    changes: Sequence[Change], *, by: User, team: Team | None = None, reason: str = "Edited"
) -> list[Record]:
    """Save all of a user's changes or none, and return the records that changed.

    `team` owns the new records. An unchanged description makes no revision. The profile is not consulted:
    `save_service` does that.
    """
    if not changes:
        return []
    record_ids = {change.record_id for change in changes}
    parents = {parent for change in changes for parent in get_parent_ids(change.description, change.kind)}
    iris = (node.id for change in changes for node in change.description.walk())
    lock_for_write(record_ids, linked=filter(None, map(parse_record_id, iris)))
    stored = _get_stored(record_ids | parents)
    _check_permission(changes, stored, by, team)
    _check_revisions(changes, stored)
    records = []
    for change in changes:
        record = stored.get(change.record_id) or build_new_record(change, team)
        description = normalise_copy(change.description, change.kind)
        if record.revision and _is_unchanged(description, record):
            continue
        _check_parents(description, record, stored)
        previous = record.description if record.revision else change.copied
        stamp_annotations(description, previous, get_acting_team(by, record))
        records.append(set_description(record, description))
    return commit(records, by, reason)


@transaction.atomic
def load(changes: Sequence[Change], *, team: Team, reason: str, by: User | None = None) -> list[Record]:
    """Write an import's records in bulk. Their annotations keep the creators and dates they came with.

    A change with no source only re-points links, which needs no permission and is nobody's edit.
    Mutates the descriptions.
    """
    # A batch's records, with all that they link to, would come to nearly every lock anyway.
    lock_all_records()
    stored = _get_stored([change.record_id for change in changes])
    _check_revisions(changes, stored)
    if by:
        _check_permission([each for each in changes if each.source or not each.revision], stored, by, team)
    records = []
    for change in changes:
        record = stored.get(change.record_id) or build_new_record(change, team)
        if change.source:
            record.source_digest, record.edited = change.source.digest, False
        records.append(_set_imported_description(record, change.description))
    return commit(records, by, reason)


def claim_for_run(record_ids: Iterable[str], run: str) -> None:
    """Mark these records as belonging to an import run, so that its other files do not replace them.

    The survivor of a merge has several sources, so no one of them claims it.
    """
    merged = Merge.objects.in_force().values("survivor")
    Record.objects.filter(pk__in=list(record_ids)).exclude(pk__in=merged).update(source_run=run)


def get_locked_records(record_ids: Iterable[str]) -> dict[str, Record]:
    """Lock these ids, and return the records that have them, by id."""
    record_ids = list(record_ids)
    lock_for_write(record_ids)
    return _get_stored(record_ids)


def set_description(record: Record, description: Description, *, edited: bool = True) -> Record:
    """Set a record's description, document and label in memory. `commit` writes them."""
    record.edited = edited
    label = get_record_label(description.root, record.type)
    record.document, record.description = to_document(description), description
    record.contents = Mentions.of(record.document)
    if malformation := record.contents.malformation():
        raise MalformedError(malformation)
    record.label, record.label_language = label.text, label.language
    return record


def reset_to_revision(record: Record, revision: Revision) -> Record:
    """Reset a locked record in memory to a revision, with the import state that it had then."""
    record.deleted, record.source_digest = revision.deleted, revision.source_digest
    return set_description(record, from_document(revision.document), edited=revision.edited)


def create_changeset(by: User | None, reason: str) -> Changeset:
    return Changeset.objects.create(user=by, created=timezone.now(), reason=reason)


def commit(records: list[Record], by: User | None, reason: str) -> list[Record]:
    """Write locked and checked records under a new changeset, each as its next revision."""
    if records:
        commit_to_changeset(create_changeset(by, reason), records)
    return records


def commit_to_changeset(changeset: Changeset, records: list[Record]) -> None:
    """Write locked and checked records under this changeset, and refresh the derived tables.

    Every write of a record's description goes through here.
    """
    _follow_merges([record for record in records if not record.deleted])
    before = derived_tables.get_indexed_states([record.id for record in records if record.revision])
    for record in records:
        record.revision += 1
        record.modified = changeset.created
    bulk_sql.write_records(records)
    bulk_sql.write_revisions(changeset, records)
    add_to_backlog(records)
    derived_tables.refresh(records, before)


def _get_stored(record_ids: Collection[str]) -> dict[str, Record]:
    return {record.id: record for record in queries.get_records(record_ids)}


def _follow_merges(live: list[Record]) -> None:
    """Re-point links to merged records at their survivors, and refuse to write a merged record itself."""
    moved = get_survivor_ids(
        {record.id for record in live if record.revision}.union(*(each.contents.linked_ids for each in live))
    )
    for record in live if moved else ():
        if record.id in moved:
            raise MergedError(record, Record.objects.get(pk=moved[record.id]))
        if not moved.keys().isdisjoint(record.contents.linked_ids):
            set_description(
                record, redirect_links(record.description, record.iri, moved), edited=record.edited
            )


def build_new_record(change: Change, team: Team | None) -> Record:
    """Return an unsaved record for a change. `set_description` fills it in."""
    source = change.source or Source()
    return Record(
        id=change.record_id,
        kind=change.kind,
        team=team,
        revision=0,
        created=timezone.now(),
        source_iri=source.iri,
        source_key=source.key,
        source_run=source.run,
    )


def _set_imported_description(record: Record, description: Description) -> Record:
    """Set an imported description, normalising it in full only if it needs that.

    Checking the document's contents is far quicker than walking its nodes.
    """
    complete_description(description.root, record.type)
    with suppress(MalformedError):
        if is_spelling_normalised(set_description(record, description, edited=record.edited).contents):
            return record
    normalise(description, record.type, keep_blanks=True)
    return set_description(record, description, edited=record.edited)


def _is_unchanged(description: Description, record: Record) -> bool:
    """Return whether saving would change nothing, apart from dropping imported blank text."""
    document = to_document(description)
    return document == record.document or document == to_document(
        normalise_copy(record.description, record.type)
    )


def _check_permission(
    changes: Sequence[Change], stored: dict[str, Record], by: User, team: Team | None
) -> None:
    open_teams = get_editable_team_ids(by)
    for change in changes:
        if record := stored.get(change.record_id):
            if record.team_id not in open_teams:
                raise NotAllowedError(
                    f"{name_for_outsider(record)} belongs to {record.team}, and only that team can change it."
                )
        elif team is None or team.pk not in open_teams:
            raise NotAllowedError("A new record needs a team that you catalogue for. Ask an administrator.")


def _check_revisions(changes: Sequence[Change], stored: dict[str, Record]) -> None:
    if len({change.record_id for change in changes}) < len(changes):
        raise MalformedError("One record cannot be changed twice in one save.")
    stale = []
    for change in changes:
        record = stored.get(change.record_id)
        if (record is None and change.revision) or (record and record.kind != change.kind):
            raise MalformedError(f"There is no {change.kind.label} {change.record_id}.")
        if record and (record.deleted or not _is_current(change, record)):
            stale.append(record)
    if stale:
        check_not_merged(stale)
        raise StaleError(stale)


def _is_current(change: Change, record: Record) -> bool:
    return record.revision == change.revision or has_only_redirects_since(record, change.revision)


def _check_parents(description: Description, record: Record, stored: dict[str, Record]) -> None:
    """Refuse to save an Instance or Item under a deleted record."""
    named = (stored.get(parent) for parent in get_parent_ids(description, record.type))
    parents = (get_survivor(parent) or parent for parent in named if parent)
    if deleted := [parent for parent in parents if parent.deleted]:
        raise StaleError(deleted)
