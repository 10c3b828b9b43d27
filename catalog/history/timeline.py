"""The entries of a record's history page, built in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum

from django.db.models import Count, F, QuerySet, Window
from django.db.models.functions import RowNumber

from catalog.description.document import from_document
from catalog.display.diff.fields import DescriptionDiffer, Difference
from catalog.display.names import NameResolver
from catalog.models import Record, Revision
from vocab.terms import Vocabulary

_MAX_DIFFERENCES = 8
_MAX_COMPANIONS = 3


class RevisionEvent(StrEnum):
    """The summary of a revision that is not an ordinary edit."""

    CREATED = "Created the record"
    IMPORTED = "Imported the record"
    DELETED = "Deleted the record"
    MERGED = "Merged the record into another"
    BROUGHT_BACK = "Brought the record back"
    REARRANGED = "Changed only the internal order or identifiers of its parts"
    UNCHANGED = "Saved the record with its description as it was"


@dataclass(slots=True)
class ChangesetRecords:
    """The other records that a changeset revised: how many, and the first few."""

    count: int = 0
    first: list[Record] = field(default_factory=list)

    @property
    def more(self) -> int:
        return self.count - len(self.first)


@dataclass(frozen=True, slots=True)
class TimelineEntry:
    """One revision, with its differences from the one before and the other records of its changeset."""

    revision: Revision
    event: RevisionEvent | None
    differences: list[Difference]
    companions: ChangesetRecords

    @property
    def first_differences(self) -> list[Difference]:
        return self.differences[:_MAX_DIFFERENCES]

    @property
    def more(self) -> int:
        return len(self.differences[_MAX_DIFFERENCES:])


def build_timeline(
    record: Record, numbers: list[int], vocabulary: Vocabulary, *, with_deleted: bool
) -> list[TimelineEntry]:
    """Return an entry for each of these revision numbers.

    `with_deleted` is whether deleted records count among a changeset's other records.
    """
    wanted = record.revisions.filter(number__in={*numbers, *(number - 1 for number in numbers)})
    revisions = {each.number: each for each in wanted.select_related("changeset__user", "changeset__merge")}
    descriptions = {number: from_document(each.document) for number, each in revisions.items()}
    comparer = DescriptionDiffer(record.type, NameResolver(descriptions.values(), vocabulary))
    companions = _get_changeset_records(
        record, (revisions[each].changeset_id for each in numbers), with_deleted
    )

    def step(revision: Revision) -> TimelineEntry:
        before = revisions.get(revision.number - 1)
        found = (
            comparer.differences(descriptions[before.number], descriptions[revision.number]) if before else []
        )
        return TimelineEntry(
            revision, _classify_event(before, revision, found), found, companions[revision.changeset_id]
        )

    return [step(revisions[number]) for number in numbers]


def get_other_revisions(
    record: Record, changeset_ids: Iterable[int], with_deleted: bool
) -> QuerySet[Revision]:
    """Return the revisions that these changesets made to other records."""
    others = Revision.objects.filter(changeset__in=list(changeset_ids)).exclude(record=record)
    seen = others if with_deleted else others.filter(record__deleted=False)
    return seen.select_related("record").defer("document", "record__document").order_by("pk")


def _classify_event(
    before: Revision | None, after: Revision, differences: list[Difference]
) -> RevisionEvent | None:
    """Return the revision's event, or None for an ordinary edit, which its differences describe."""
    if before is None:
        return RevisionEvent.CREATED if after.edited else RevisionEvent.IMPORTED
    if after.deleted and not before.deleted:
        return RevisionEvent.MERGED if hasattr(after.changeset, "merge") else RevisionEvent.DELETED
    if before.deleted and not after.deleted:
        return RevisionEvent.BROUGHT_BACK
    if differences:
        return None
    return RevisionEvent.UNCHANGED if before.document == after.document else RevisionEvent.REARRANGED


def _get_changeset_records(
    record: Record, changeset_ids: Iterable[int], with_deleted: bool
) -> dict[int, ChangesetRecords]:
    counted = get_other_revisions(record, changeset_ids, with_deleted).annotate(
        place=Window(RowNumber(), partition_by=F("changeset"), order_by="pk"),
        total=Window(Count("pk"), partition_by=F("changeset")),
    )
    found = defaultdict[int, ChangesetRecords](ChangesetRecords)
    for each in counted.filter(place__lte=_MAX_COMPANIONS):
        found[each.changeset_id].count = each.total
        found[each.changeset_id].first.append(each.record)
    return found
