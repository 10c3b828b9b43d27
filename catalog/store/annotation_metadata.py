"""An annotation's creator and dates, which the system sets. The creator is a team, never a person."""

from django.utils import timezone

from accounts.models import Team, User
from catalog.description import SUBJECT, Description, Literal, Node, walk
from catalog.description.dates import build_timestamp
from catalog.description.kinds import get_annotating_team_ids, team_iri
from catalog.models import Record
from vocab.namespaces import BIB, DCTERMS

_STAMPS = (DCTERMS.creator, DCTERMS.created, DCTERMS.modified)


def get_acting_team(user: User, record: Record) -> Team:
    """Return the team that signs an annotation: the record's if the user is in it or in none, or theirs."""
    teams = list(user.teams.order_by("pk"))
    return next((team for team in teams if team.pk == record.team_id), teams[0]) if teams else record.team


def stamp_annotations(description: Description, previous: Description | None, team: Team) -> None:
    """Set the creator and dates of each annotation that is new or edited since `previous`, in place."""
    now = build_timestamp(timezone.now())
    earlier = {node.id: node for node in previous.root.nodes(BIB.isTargetOf)} if previous else {}
    for annotation in description.root.nodes(BIB.isTargetOf):
        if not annotation.is_part:
            continue
        before = earlier.get(annotation.id)
        if before is None:
            annotation.set(DCTERMS.creator, [Node(team_iri(team.pk))])
            annotation.set(DCTERMS.created, [now])
            annotation.set(DCTERMS.modified, [])
            continue
        # An imported annotation's creator and dates are data like any other.
        if get_annotating_team_ids(before) or get_annotating_team_ids(annotation):
            for stamp in _STAMPS:
                annotation.set(stamp, before.values(stamp))
        if get_annotating_team_ids(before) and _statements(annotation) != _statements(before):
            # The editing team becomes the creator, so that no team is credited with another's words.
            annotation.set(DCTERMS.creator, [Node(team_iri(team.pk))])
            annotation.set(DCTERMS.modified, [now])


def _statements(annotation: Node) -> set[tuple[str, str, Literal | str]]:
    return {
        (node.id, predicate, value.id if isinstance(value, Node) else value)
        for node in walk(annotation, stop=lambda node: node.id == SUBJECT)
        for predicate, value in node.pairs()
    }
