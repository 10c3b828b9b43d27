"""The OAI-PMH datestamps of Instances, maintained from the change log.

A datestamp is the time of the save, unless a harvester may already be past that time: one that was told at
noon that it had everything will not look before noon for a save that committed late. So there is a floor,
which every new datestamp is above. It rises to the latest datestamp given, and to the present whenever a list
may end.
"""

from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta

from django.db import connection, transaction
from django.db.models import QuerySet
from django.utils import timezone

from catalog.description import Kind
from catalog.description.document import from_document
from catalog.description.kinds import get_parent_ids
from catalog.models import Link, Revision
from catalog.models.changes import DatestampProgress, LoggedChange, advance_log
from catalog.models.locks import advisory_lock
from vocab.namespaces import BF

from .arguments import EPOCH

BATCH_SIZE = 2000
MAX_BATCHES = 25

# An upsert from a SELECT, which the ORM cannot write. It picks out the Instances among the affected records
# and copies their teams in the same statement, where bulk_create would need them fetched first.
_UPSERT_DATESTAMPS = """
    INSERT INTO catalog_datestamp (instance_id, team_id, stamped)
    SELECT id, team_id, greatest(changed, %s)
    FROM unnest(%s::text[], %s::timestamptz[]) AS affected (id, changed) JOIN catalog_record USING (id)
    WHERE kind = 'instance'
    ON CONFLICT (instance_id) DO UPDATE SET team_id = excluded.team_id, stamped = excluded.stamped
"""


def catch_up() -> bool:
    """Process as many changes as a request can wait for, and return whether none are left."""
    return any(not stamp_next_batch() for _ in range(MAX_BATCHES))


def stamp_next_batch(*, to_the_present: bool = False) -> bool:
    """Stamp the Instances that the next changes affect, and return whether there were any changes.

    The floor rises to the present if no changes are left, or if `to_the_present` is set.
    """
    advance_log()
    with transaction.atomic(), connection.cursor() as cursor:
        advisory_lock("datestamps")
        progress = DatestampProgress.objects.first() or DatestampProgress(stamped=EPOCH)
        changes = list(LoggedChange.objects.after(progress.position)[:BATCH_SIZE])
        if changes:
            times = _find_affected(changes)
            lowest = max(progress.stamped + timedelta(microseconds=1), changes[0].made)
            cursor.execute(_UPSERT_DATESTAMPS, [lowest, list(times), list(times.values())])
            progress.position, progress.stamped = changes[-1].position, max(lowest, *times.values())
        if to_the_present or not changes:
            progress.stamped = max(progress.stamped, timezone.now())
        progress.save()
    return bool(changes)


def _find_affected(changes: list[LoggedChange]) -> dict[str, datetime]:
    """Return when each affected record last changed, directly or through a linked record.

    Every Instance whose MARC record changed is included.
    """
    times = {change.record_id: change.made for change in changes}

    def propagate(pairs: Iterable[tuple[str, str]]) -> None:
        for dependent, moment in [(dependent, times[origin]) for origin, dependent in pairs]:
            times[dependent] = max(moment, times.get(dependent, moment))

    def mentions(links: QuerySet[Link]) -> Iterable[tuple[str, str]]:
        return links.filter(target__in=list(times)).values_list("target", "source")

    direct = Link.objects.filter(direct=True)
    propagate(mentions(Link.objects.all()))
    propagate(mentions(direct.filter(predicate=BF.expressionOf)))
    propagate(mentions(direct.filter(predicate=BF.instanceOf)))
    propagate(direct.filter(predicate=BF.itemOf, source__in=list(times)).values_list("source", "target"))
    propagate(_former_holdings(changes))
    return times


def _former_holdings(changes: list[LoggedChange]) -> Iterator[tuple[str, str]]:
    """Yield (Item, former Instance) ids, since a moved or deleted Item has lost its link to that Instance."""
    items = [change for change in changes if change.kind == Kind.ITEM and change.number > 1]
    before = {(change.record_id, change.number - 1) for change in items}
    revisions = Revision.objects.filter(
        record__in={item for item, _ in before}, number__in={number for _, number in before}
    )
    for item, number, document in revisions.values_list("record", "number", "document"):
        if (item, number) in before:
            yield from ((item, instance) for instance in get_parent_ids(from_document(document), Kind.ITEM))
