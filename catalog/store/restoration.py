"""Restoring an earlier revision, or a deleted record. Each makes a new revision."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import reduce
from operator import or_

from django.db import transaction
from django.db.models import F, Q

from accounts.models import User
from catalog.description import SUBJECT, Description, Kind, Literal, Node, Value, walk
from catalog.description.document import copy_description, from_document
from catalog.description.kinds import get_annotating_team_ids, get_parent_ids, parse_record_id
from catalog.models import Record, Revision
from catalog.models.merges import Merge, get_survivor_ids
from catalog.models.record import get_editable_team_ids, get_editable_teams
from vocab.namespaces import BIB, FOAF, RDF

from .annotations import WITHDRAWAL_REASON
from .exceptions import MalformedError, NotAllowedError, OrphanedError, RefusedError, StaleError
from .locks import lock_all_records
from .merge_redirects import redirect_links
from .writer import commit, set_description


class MergedAwayError(RefusedError):
    """The record cannot be undeleted, because it was merged into another."""

    def __init__(self, merge: Merge) -> None:
        super().__init__(f"It was merged into “{merge.survivor}”. Undo the merge to bring it back.")
        self.merge = merge


@dataclass(slots=True)
class Restoration:
    """The plan, or the result, of a restore or an undelete. Planning writes nothing."""

    records: list[Record] = field(default_factory=list)
    """As they will be saved: the one asked for, then those restored with it. Empty if nothing changes."""
    notes: list[str] = field(default_factory=list)
    """Messages on where the result differs from the earlier state."""

    @property
    def along(self) -> list[Record]:
        """The records that are restored along with the one asked for."""
        return self.records[1:]

    @property
    def distinct_notes(self) -> list[str]:
        return list(dict.fromkeys(self.notes))


def restore(record: Record, number: int, *, revision: int, by: User) -> Restoration:
    """Make the description of revision `number` the newest, provided the record is still at `revision`."""
    reason = f"Restored revision {number}"
    return _commit_plan(lambda: plan_restore(record, number, by), record, revision, by, reason)


def undelete(record: Record, revision: int, *, by: User) -> Restoration:
    """Restore a deleted record and those deleted with it, provided it is still at this revision."""
    return _commit_plan(lambda: plan_undelete(record, by), record, revision, by, "Brought back")


def plan_restore(record: Record, number: int, by: User) -> Restoration:
    """Work out what `restore` would do, without writing."""
    record = _reload_editable(record, by)
    if record.deleted:
        raise StaleError([record])
    if not (wanted := record.revisions.filter(number=number).first()):
        raise MalformedError(f"“{record}” has no revision {number}.")
    plan, standing = Restoration([record]), record.document
    description = _keep_foreign_annotations(from_document(wanted.document), record, wanted, plan)
    _revive(record, description, by, plan)
    if record.document == standing and not plan.along:
        return Restoration(notes=plan.notes)
    # Going back behind an import is a cataloguer's choice, which the next import must not overwrite unasked.
    is_as_imported = record.document == wanted.document and wanted.source_digest == record.source_digest
    record.edited = wanted.edited if is_as_imported else True
    return plan


def plan_undelete(record: Record, by: User) -> Restoration:
    """Work out what `undelete` would do, without writing."""
    record = _reload_editable(record, by)
    if not record.deleted:
        raise RefusedError(f"“{record}” has already been brought back.")
    if merge := Merge.objects.in_force().filter(loser=record).first():
        raise MergedAwayError(merge)
    plan = Restoration()
    teams = get_editable_team_ids(by)
    changeset_id = record.revisions.get(number=record.revision).changeset_id
    level = [record]
    while level:
        plan.records += level
        below = _find_deleted_children(level, changeset_id)
        plan.notes += [
            f"The {each.type.label} “{each}” belongs to {each.team}, and is left for them to bring back."
            for each in below
            if each.team_id not in teams
        ]
        level = [each for each in below if each.team_id in teams]
    for each in list(plan.records):
        _revive(each, each.fresh_description(), by, plan)
    return plan


@transaction.atomic
def _commit_plan(
    planned: Callable[[], Restoration], record: Record, revision: int, by: User, reason: str
) -> Restoration:
    lock_all_records()
    plan, record = planned(), Record.objects.get(pk=record.pk)
    if record.revision != revision:
        raise StaleError([record])
    commit(plan.records, by, reason)
    return plan


def _reload_editable(record: Record, by: User) -> Record:
    """Fetch a copy of the record that the plan may mutate, and check that this user may edit it."""
    record = Record.objects.get(pk=record.pk)
    if not get_editable_teams(by).filter(pk=record.team_id).exists():
        raise NotAllowedError(
            f"This {record.type.label} belongs to {record.team}. Only that team can restore it."
        )
    return record


def _find_deleted_children(parents: list[Record], changeset_id: int) -> list[Record]:
    """Return the children that this changeset deleted. Tombstones have no links, so search the documents."""
    if not (kind := parents[0].type.child):
        return []
    upward = (Q(document__nodes__contains={SUBJECT: {kind.parent_link: [each.iri]}}) for each in parents)
    went_together = Q(revisions__changeset=changeset_id, revisions__number=F("revision"))
    return list(Record.objects.filter(went_together, reduce(or_, upward), kind=kind, deleted=True))


def _revive(record: Record, description: Description, by: User, plan: Restoration) -> None:
    """Give a record of the plan this description, repairing its links to merged and deleted records."""
    description = _redirect_merged(description, record, plan)
    linked = _linked_ids(description)
    gone = Record.objects.filter(deleted=True).in_bulk(linked - {each.id for each in plan.records})
    parents = get_parent_ids(description, record.type)
    # An Instance of two Works outlives the deletion of one, so it may also come back without it.
    for parent in (gone[each] for each in parents if each in gone):
        if gone.keys() >= set(parents) or parent.id not in record.parent_ids:
            raise OrphanedError(parent)
    for target in gone.values():
        if target in plan.records:
            continue
        if target.type is not Kind.AGENT:
            plan.notes.append(f"The link to the {target.type.label} “{target}” stays, marked as deleted.")
        elif get_editable_teams(by).filter(pk=target.team_id).exists():
            plan.records.append(target)
            _revive(target, target.fresh_description(), by, plan)
        else:
            _replace_link_with_name(description, target)
            plan.notes.append(f"{target.team} has deleted the Agent “{target}”, so only its name is kept.")
    record.deleted = False
    set_description(record, copy_description(description), edited=record.edited)


def _redirect_merged(description: Description, record: Record, plan: Restoration) -> Description:
    """Redirect links to merged records. Saving would too, but the plan must show and check their targets."""
    moved = get_survivor_ids(_linked_ids(description))
    named = Record.objects.in_bulk({*moved, *moved.values()})
    plan.notes += [
        f"The link to “{named[loser]}” leads to “{named[survivor]}”, into which it was merged."
        for loser, survivor in sorted(moved.items())
    ]
    return redirect_links(description, record.iri, moved)


def _linked_ids(description: Description) -> set[str]:
    return set(filter(None, map(parse_record_id, description.by_id())))


def _replace_link_with_name(description: Description, agent: Record) -> None:
    for link in [node for node in description.walk() if node.id == agent.iri]:
        link.id = ""
        link.set(RDF.type, map(Node, agent.description.root.types))
        link.set(FOAF.name, [Literal(agent.label, agent.label_language)])


def _keep_foreign_annotations(
    description: Description, record: Record, wanted: Revision, plan: Restoration
) -> Description:
    """Keep other teams' annotations, and their withdrawals, as they are now. The rest keep old stamps."""
    standing = record.fresh_description().root
    theirs = {each.id: each for each in standing.nodes(BIB.isTargetOf) if _is_foreign(each, record)}
    # Detach them from the current description, whose blank node labels the restored one may use too.
    standing.statements = {}
    for node in walk(*theirs.values()):
        node.id = "" if node.is_blank else node.id
    withdrawn = _withdrawn_since(wanted)
    annotations: list[Value] = []
    for each in description.root.values(BIB.isTargetOf):
        if isinstance(each, Node) and each.id in theirs:
            annotations.append(theirs.pop(each.id))
        elif isinstance(each, Node) and each.id in withdrawn and _is_foreign(each, record):
            plan.notes.append("An annotation that another team has withdrawn stays out.")
        else:
            annotations.append(each)
    if theirs:
        plan.notes.append("Annotations that other teams have added since then stay.")
    description.root.set(BIB.isTargetOf, [*annotations, *theirs.values()])
    return copy_description(description)


def _is_foreign(annotation: Node, record: Record) -> bool:
    return bool(get_annotating_team_ids(annotation) - {record.team_id})


def _withdrawn_since(revision: Revision) -> set[str]:
    """Return the ids of the parts that withdrawals of annotations removed after this revision."""
    later = revision.record.revisions.filter(number__gte=revision.number)
    numbers = set(later.filter(changeset__reason=WITHDRAWAL_REASON).values_list("number", flat=True))
    numbers.discard(revision.number)
    around = later.filter(number__in=numbers | {number - 1 for number in numbers})
    parts = {each.number: set(each.document["nodes"]) for each in around}
    return {part for number in numbers for part in parts[number - 1] - parts[number]}
