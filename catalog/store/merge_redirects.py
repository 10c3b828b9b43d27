"""Redirecting links on every write, so that no live record links to one that was merged away."""

from collections.abc import Iterable, Mapping

from django.db.models import Q

from catalog.description import Description
from catalog.description.kinds import parse_record_id
from catalog.description.record_merge import repoint_links
from catalog.models import Record
from catalog.models.merges import Merge, get_survivor

from .exceptions import StaleError


class MergedError(StaleError):
    """The record being written has been merged into another."""

    def __init__(self, record: Record, survivor: Record) -> None:
        super().__init__([record])
        cause = f"The {record.type.label} “{record}” has been merged into “{survivor}”."
        self.args = (f"{cause} Make your changes there, or undo the merge.",)


def check_not_merged(records: Iterable[Record]) -> None:
    """Raise `MergedError` if any of these records has been merged into another."""
    for record in records:
        if survivor := get_survivor(record):
            raise MergedError(record, survivor)


def redirect_links(description: Description, own_iri: str, moved: Mapping[str, str]) -> Description:
    """Return the description with its links to merged records pointing to their survivors.

    `moved` maps losers' ids to survivors' ids, as `get_survivor_ids` does.
    """
    moves = {
        iri: iri.replace(f"/{old}#", f"/{moved[old]}#")
        for iri in description.by_id()
        if (old := parse_record_id(iri)) and old in moved
    }
    return repoint_links(description, moves, own_iri) if moves else description


def has_only_redirects_since(record: Record, since: int) -> bool:
    """Return whether all its revisions after `since` only redirected links, as any save would do anyway."""
    of_others = Merge.objects.in_force().exclude(Q(loser=record) | Q(survivor=record))
    later = record.revisions.filter(number__gt=since, changeset__merge__in=of_others)
    return 0 < since < record.revision and later.count() == record.revision - since
