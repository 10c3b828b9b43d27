"""Adding and withdrawing annotations, the only changes allowed to another team's record."""

from django.db import transaction

from accounts.models import User
from catalog.description import Description, Node, walk
from catalog.description.kinds import annotating_teams
from catalog.description.normalisers import normalised
from catalog.models import Record
from catalog.models.record import team_ids_open_to, teams_open_to
from vocab.namespaces import BIB

from .annotation_metadata import stamp_annotations, team_acting_for
from .exceptions import NotAllowedError, StaleError
from .writer import commit, lock, revise

WITHDRAWAL = "Annotation withdrawn"


@transaction.atomic
def annotate(record: Record, annotations: list[Node], *, by: User) -> Record:
    """Add annotations to the record's latest revision, so that there can be no conflict."""
    if not teams_open_to(by).exists():
        raise NotAllowedError("Only a cataloguer who is in a team can annotate.")
    record = _lock_live_record(record)
    description = record.fresh_description()
    taken = description.by_id()
    # A node with an id that the record has would merge with it, and so edit the record.
    if any(node.id in taken for node in walk(*annotations) if node.statements or node.is_part):
        raise NotAllowedError("An annotation cannot change what the record already says.")
    description.root.add(BIB.isTargetOf, *annotations)
    description = normalised(description, record.type)
    stamp_annotations(description, record.description, team_acting_for(by, record))
    return commit([revise(record, description)], by, "Annotated")[0]


@transaction.atomic
def withdraw_annotation(record: Record, annotation_id: str, *, by: User) -> Record:
    """Remove an annotation that one of this user's teams wrote."""
    record = _lock_live_record(record)
    description = record.fresh_description()
    if annotation_id not in withdrawable(description, by):
        raise NotAllowedError("Only the team that wrote an annotation can withdraw it.")
    description.root.keep(lambda value: not isinstance(value, Node) or value.id != annotation_id)
    return commit([revise(record, description)], by, WITHDRAWAL)[0]


def withdrawable(description: Description, user: User) -> set[str]:
    """Return the ids of the annotations that this user's teams wrote."""
    teams = team_ids_open_to(user)
    return {
        annotation.id
        for annotation in description.root.nodes(BIB.isTargetOf)
        if teams & annotating_teams(annotation)
    }


def _lock_live_record(record: Record) -> Record:
    record = lock([record.id])[record.id]
    if record.deleted:
        raise StaleError([record])
    return record
