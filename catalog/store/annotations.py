"""Adding and withdrawing annotations, the only changes allowed to another team's record."""

from django.db import transaction

from accounts.models import User
from catalog.description import Description, Node, walk
from catalog.description.kinds import get_annotating_team_ids
from catalog.description.normalisers import normalise_copy
from catalog.models import Record
from catalog.models.record import get_editable_team_ids, get_editable_teams
from vocab.namespaces import BIB

from .annotation_metadata import get_acting_team, stamp_annotations
from .exceptions import NotAllowedError, StaleError
from .writer import commit, get_locked_records, set_description

WITHDRAWAL_REASON = "Annotation withdrawn"


@transaction.atomic
def annotate(record: Record, annotations: list[Node], *, by: User) -> Record:
    """Add annotations to the record's latest revision, so that there can be no conflict."""
    if not get_editable_teams(by).exists():
        raise NotAllowedError("Only a cataloguer who is in a team can annotate.")
    record = _lock_live_record(record)
    description = record.fresh_description()
    taken = description.by_id()
    # A node with an id that the record has would merge with it, and so edit the record.
    if any(node.id in taken for node in walk(*annotations) if node.statements or node.is_part):
        raise NotAllowedError("An annotation cannot change what the record already says.")
    description.root.add(BIB.isTargetOf, *annotations)
    description = normalise_copy(description, record.type)
    stamp_annotations(description, record.description, get_acting_team(by, record))
    return commit([set_description(record, description)], by, "Annotated")[0]


@transaction.atomic
def withdraw_annotation(record: Record, annotation_id: str, *, by: User) -> Record:
    """Remove an annotation that one of this user's teams wrote."""
    record = _lock_live_record(record)
    description = record.fresh_description()
    if annotation_id not in get_withdrawable_ids(description, by):
        raise NotAllowedError("Only the team that wrote an annotation can withdraw it.")
    description.root.keep(lambda value: not isinstance(value, Node) or value.id != annotation_id)
    return commit([set_description(record, description)], by, WITHDRAWAL_REASON)[0]


def get_withdrawable_ids(description: Description, user: User) -> set[str]:
    """Return the ids of the annotations that this user's teams wrote."""
    teams = get_editable_team_ids(user)
    return {
        annotation.id
        for annotation in description.root.nodes(BIB.isTargetOf)
        if teams & get_annotating_team_ids(annotation)
    }


def _lock_live_record(record: Record) -> Record:
    record = get_locked_records([record.id])[record.id]
    if record.deleted:
        raise StaleError([record])
    return record
