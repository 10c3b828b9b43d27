"""Detection of command-line imports whose process has died."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress

from django.db import Error, connection, transaction

from catalog.models.imports import Import, ImportState

# Postgres releases it when the command's connection ends, however that happens.
_LOCK = "(hashtext('pressmark.command'), %s::int)"
_ABANDONED = "Its command stopped before the end. Run it again: nothing will be doubled."


@contextmanager
def liveness_lock(job: Import) -> Iterator[None]:
    """Save a new import as running, and hold an advisory lock that shows this process to be alive."""
    with transaction.atomic(), connection.cursor() as cursor:
        job.state = ImportState.RUNNING
        job.save()
        cursor.execute(f"SELECT pg_advisory_lock{_LOCK}", [job.pk])
    try:
        yield
    finally:
        with suppress(Error), connection.cursor() as cursor:
            cursor.execute(f"SELECT pg_advisory_unlock{_LOCK}", [job.pk])


def fail_if_abandoned(job: Import) -> None:
    """Mark a running command-line import as failed if no process holds its lock."""
    if job.user_id is None and job.state == ImportState.RUNNING:
        with connection.cursor() as cursor:
            cursor.execute(f"SELECT pg_try_advisory_xact_lock_shared{_LOCK}", [job.pk])
            if cursor.fetchone() == (True,):
                job.transition((ImportState.RUNNING,), ImportState.FAILED, failure=_ABANDONED)
