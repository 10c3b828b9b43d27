"""Dating Instances by following the log of changes.

A datestamp is the time of the save, unless a harvester may already be past that time: one that was told
at noon that it had everything will not look behind noon for a save that committed late. So there is a
floor, which every new datestamp is above. It rises to the latest datestamp given, and to the present
whenever a list may end.
"""

from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta

from django.db import connection, transaction
from django.db.models import QuerySet
from django.utils import timezone

from catalog.description import Kind
from catalog.description.document import from_document
from catalog.description.kinds import parent_ids
from catalog.models import Link, Revision
from catalog.models.changes import LoggedChange, Stamping, advance_log
from catalog.models.locks import take_turn
from vocab.namespaces import BF

from .arguments import EPOCH

MOST_AT_ONCE = 2000
MOST_ROUNDS = 25

_STAMP = """
    INSERT INTO catalog_datestamp (instance_id, team_id, stamped)
    SELECT id, team_id, greatest(changed, %s)
    FROM unnest(%s::text[], %s::timestamptz[]) AS affected (id, changed) JOIN catalog_record USING (id)
    WHERE kind = 'instance'
    ON CONFLICT (instance_id) DO UPDATE SET team_id = excluded.team_id, stamped = excluded.stamped
"""


def catch_up() -> bool:
    """Stamp for as long as a request can wait, and say whether that was long enough."""
    return any(not advance() for _ in range(MOST_ROUNDS))


def advance(*, to_the_present: bool = False) -> bool:
    """Stamp the Instances that the next changes bear on, and say whether there were any changes.

    The floor rises to the present if no changes are left, or on request.
    """
    advance_log()
    with transaction.atomic(), connection.cursor() as cursor:
        take_turn("datestamps")
        progress = Stamping.objects.first() or Stamping(stamped=EPOCH)
        changes = list(LoggedChange.objects.after(progress.position)[:MOST_AT_ONCE])
        if changes:
            times = _affected(changes)
            lowest = max(progress.stamped + timedelta(microseconds=1), changes[0].made)
            cursor.execute(_STAMP, [lowest, list(times), list(times.values())])
            progress.position, progress.stamped = changes[-1].position, max(lowest, *times.values())
        if to_the_present or not changes:
            progress.stamped = max(progress.stamped, timezone.now())
        progress.save()
    return bool(changes)


def _affected(changes: list[LoggedChange]) -> dict[str, datetime]:
    """When each record last changed, itself or through another. Every Instance whose MARC did is here."""
    times = {change.record_id: change.made for change in changes}

    def pass_on(pairs: Iterable[tuple[str, str]]) -> None:
        for dependent, moment in [(dependent, times[origin]) for origin, dependent in pairs]:
            times[dependent] = max(moment, times.get(dependent, moment))

    def mentions(links: QuerySet[Link]) -> Iterable[tuple[str, str]]:
        return links.filter(target__in=list(times)).values_list("target", "source")

    direct = Link.objects.filter(direct=True)
    pass_on(mentions(Link.objects.all()))
    pass_on(mentions(direct.filter(predicate=BF.expressionOf)))
    pass_on(mentions(direct.filter(predicate=BF.instanceOf)))
    pass_on(direct.filter(predicate=BF.itemOf, source__in=list(times)).values_list("source", "target"))
    pass_on(_former_holdings(changes))
    return times


def _former_holdings(changes: list[LoggedChange]) -> Iterator[tuple[str, str]]:
    """An Item that was moved or deleted no longer links to the Instance that lost it."""
    items = [change for change in changes if change.kind == Kind.ITEM and change.number > 1]
    before = {(change.record_id, change.number - 1) for change in items}
    revisions = Revision.objects.filter(
        record__in={item for item, _ in before}, number__in={number for _, number in before}
    )
    for item, number, document in revisions.values_list("record", "number", "document"):
        if (item, number) in before:
            yield from ((item, instance) for instance in parent_ids(from_document(document), Kind.ITEM))
