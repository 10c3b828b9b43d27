"""The advisory locks that keep writers of records apart until their transactions end.

Row locks could not hold an id that has no row yet, as when a new record's form is sent twice. A hash of the
id picks one of a few locks instead. A writer takes all that it needs at once and in order, so none deadlocks.
"""

from collections.abc import Iterable

from django.db import connection, transaction

from catalog.models import queries

_LOCK_SQL = "pg_advisory_xact_lock(hashtext('pressmark.record'), slot)"
_SLOTS_SQL = f"""
    SELECT DISTINCT hashtext(id) & 255 AS slot FROM unnest(%(held)s::text[] || {queries.DEPENDENTS_SQL}) AS id
    ORDER BY 1"""


def lock_for_write(record_ids: Iterable[str], linked: Iterable[str] = ()) -> None:
    """Lock the records that are about to change, and those whose search entries draw on them.

    `linked` are the records that they will link to, which must not be renamed unseen meanwhile.
    """
    changing = list(record_ids)
    parameters = {"held": [*changing, *linked], **queries.build_dependents_params(changing, changing)}
    before = transaction.savepoint()
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT slot, {_LOCK_SQL} FROM ({_SLOTS_SQL}) AS slots", parameters)
        taken = {slot for slot, _ in cursor}
        cursor.execute(_SLOTS_SQL, parameters)
        needed = {slot for [slot] in cursor}
    if not needed <= taken:
        # A record was linked to them while this waited. Releasing first keeps the locks in order.
        transaction.savepoint_rollback(before)
        lock_all_records()


def lock_all_records() -> None:
    """Block all other writers, for a change that is large or must see every link that there is."""
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {_LOCK_SQL} FROM generate_series(0, 255) AS slot")
