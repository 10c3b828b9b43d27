"""Applying one edit to many records, as one changeset."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass

from django.db import transaction

from accounts.models import Team, User
from catalog.description import Description, Kind
from catalog.description.normalisers import normalise, normalise_copy
from catalog.models import Changeset, Record

from .annotation_metadata import get_acting_team, stamp_annotations
from .derived_tables import batches
from .exceptions import StaleError
from .locks import lock_for_write
from .writer import Change, build_new_record, commit_to_changeset, create_changeset, set_description


@dataclass(frozen=True, slots=True)
class BulkEditResult:
    """The changeset that a bulk edit made."""

    changeset: Changeset
    count: int
    """The number of records that were edited."""


@transaction.atomic
def edit_records(
    record_ids: Iterable[str],
    edit: Callable[[Description], bool],
    *,
    by: User,
    reason: str,
    linked: Collection[str] = (),
    new_agents: Mapping[str, Description] | None = None,
) -> BulkEditResult | None:
    """Apply `edit` to those of these records that `by` may change. Return None if none changed.

    `edit` mutates a description and returns whether it changed anything. It is given each record as it stands
    once it is locked, so nobody's work is overwritten. `linked` are the ids of the records that it links to.
    `new_agents`, by id, are created only if some record changes, and belong to the first one's team.
    """
    record_ids, new_agents = list(record_ids), new_agents or {}
    lock_for_write([*record_ids, *new_agents], linked)
    if gone := list(Record.objects.filter(pk__in=linked, deleted=True)):
        raise StaleError(gone)
    changeset, count = None, 0
    for batch in batches(record_ids):
        records = [
            each
            for each in Record.objects.editable_by(by).filter(pk__in=batch)
            if _apply_edit(each, edit, by)
        ]
        count += len(records)
        if records and changeset is None:
            changeset = create_changeset(by, reason)
            records += [_build_agent(each, new_agents[each], records[0].team) for each in new_agents]
        if records and changeset:
            commit_to_changeset(changeset, records)
    return BulkEditResult(changeset, count) if changeset else None


def _build_agent(record_id: str, description: Description, team: Team) -> Record:
    record = build_new_record(Change(record_id, Kind.AGENT, description), team)
    return set_description(record, normalise_copy(description, Kind.AGENT))


def _apply_edit(record: Record, edit: Callable[[Description], bool], by: User) -> bool:
    description = record.fresh_description()
    if not edit(description):
        return False
    normalise(description, record.type, keep_blanks=True)
    stamp_annotations(description, record.description, get_acting_team(by, record))
    set_description(record, description)
    return True
