"""Named Postgres advisory locks, for work that only one process on any host may do at a time."""

from django.db import connection


def advisory_lock(name: str) -> None:
    """Wait for the lock with this name, and hold it until the current transaction ends."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(hashtext(%s), 0)", [f"pressmark.{name}"])
