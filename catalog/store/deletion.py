"""Deleting records. Each leaves a tombstone, with its description and history intact."""

from django.db import transaction
from django.template.defaultfilters import pluralize

from accounts.models import User
from catalog.description import Kind
from catalog.models import Record

from .exceptions import InUseError, NotAllowedError, StaleError
from .writer import commit, get_locked_records


def find_cascade(record: Record) -> list[Record]:
    """Return the Instances and Items that deleting this record would orphan, and so deletes too."""
    doomed = {record.id: record}
    while orphans := [
        child
        for child in Record.objects.below(doomed).exclude(pk__in=list(doomed))
        if doomed.keys() >= set(child.parent_ids)
    ]:
        doomed |= {orphan.id: orphan for orphan in orphans}
    return list(doomed.values())[1:]


@transaction.atomic
def delete(record: Record, revision: int, *, by: User) -> list[Record]:
    """Delete a record and those below it, provided it is still at this revision."""
    along = set(find_cascade(record))
    ids = {each.id for each in (record, *along)}
    stored = get_locked_records(ids)
    record = stored[record.id]
    if others := ids - set(Record.objects.editable_by(by).filter(pk__in=ids).values_list("pk", flat=True)):
        other = stored[min(others)]
        if not other.deleted:
            raise NotAllowedError(f"The {other.type.label} “{other}” belongs to {other.team}.")
    # What is below it may have changed while this waited for the locks.
    if record.deleted or record.revision != revision or set(find_cascade(record)) != along:
        raise StaleError([record])
    if record.type is Kind.AGENT and (uses := Record.objects.linking_to(ids).exclude(pk=record.pk).count()):
        raise InUseError(f"“{record}” is named in {uses} record{pluralize(uses)}. Remove it there first.")
    for each in stored.values():
        each.deleted = True
    return commit(list(stored.values()), by, "Deleted")
