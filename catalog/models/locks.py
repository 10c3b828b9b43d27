"""Work that only one process, on any host, may do at a time."""

from django.db import connection


def take_turn(work: str) -> None:
    """Wait for the turn, which lasts until this transaction ends."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(hashtext(%s), 0)", [f"pressmark.{work}"])
