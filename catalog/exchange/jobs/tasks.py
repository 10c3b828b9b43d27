"""Background tasks for imports, and the functions that queue them. Each is safe to rerun after a crash."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from django.db import InterfaceError, OperationalError, transaction
from django.db.models import F
from django.utils import timezone
from procrastinate import JobContext, RetryStrategy
from procrastinate.contrib.django import app
from procrastinate.exceptions import JobAborted

from accounts.models import User
from catalog.description.batches import batched
from catalog.exchange.importer import BATCH_SIZE
from catalog.models import MappingSheet
from catalog.models.imports import STOPPED, UNDER_WAY, Import, ImportState, ReportLine, Upload

from . import inputs, runner, validation

MAX_ATTEMPTS = 5
UPLOAD_RETENTION = timedelta(days=7)

_TRANSIENT_ERRORS = (JobAborted, OperationalError, InterfaceError)
_RETRY = RetryStrategy(wait=1, retry_exceptions=_TRANSIENT_ERRORS)


@transaction.atomic
def start(job: Import, *, overwrite: bool) -> None:
    """Queue a previewed import."""
    if job.transition((ImportState.DRAFT,), ImportState.WAITING, overwrite=overwrite):
        run_import.defer(import_id=job.pk)


@transaction.atomic
def resume(job: Import) -> None:
    """Queue a cancelled or failed import again, to continue where it stopped."""
    if job.can_resume and job.transition(STOPPED, ImportState.WAITING, attempts=0, failure=""):
        run_import.defer(import_id=job.pk)


def cancel(job: Import) -> None:
    """Cancel an import at once. The batch in progress sees the new state and is rolled back."""
    job.transition(UNDER_WAY, ImportState.CANCELLED)


@transaction.atomic
def start_undo(job: Import, *, by: User) -> None:
    if job.can_undo and job.transition(
        (ImportState.DONE, ImportState.UNDONE, *STOPPED), ImportState.UNDOING, attempts=0
    ):
        undo_import.defer(import_id=job.pk, user_id=by.pk)


@app.task(name="import", pass_context=True, retry=_RETRY)
def run_import(context: JobContext, import_id: int) -> None:
    if job := _begin_attempt(import_id, UNDER_WAY, ImportState.RUNNING):
        with _record_failure(job):
            for lines in runner.run_batches(job, inputs.from_uploads(job)):
                validation.add_validation_notes(lines)
                if context.should_abort():
                    raise JobAborted


@app.task(name="check_import", retry=_RETRY)
def check_import(import_id: int) -> None:
    """Validate the records of a command-line import, which does not wait for validation."""
    lines = ReportLine.objects.filter(job=import_id).iterator()
    for batch in batched(lines, BATCH_SIZE):
        validation.add_validation_notes(batch)


@app.task(name="undo_import", retry=_RETRY)
def undo_import(import_id: int, user_id: int) -> None:
    if job := _begin_attempt(import_id, (ImportState.UNDOING,), ImportState.UNDOING):
        with _record_failure(job):
            runner.undo_job(job, User.objects.get(pk=user_id))


@app.periodic(cron="17 3 * * *")
@app.task(name="discard_old_uploads")
def discard_old_uploads(timestamp: int) -> None:
    """Delete the files of long-stopped imports, old imports that were never started, and unused sheets."""
    idle = Import.objects.filter(modified__lt=timezone.now() - UPLOAD_RETENTION)
    Upload.objects.filter(job__in=idle.filter(state__in=STOPPED)).delete()
    idle.filter(state=ImportState.DRAFT).delete()
    MappingSheet.objects.unneeded().delete()


def _begin_attempt(import_id: int, origins: tuple[ImportState, ...], state: ImportState) -> Import | None:
    """Move an import to `state` and count the attempt. Return None if it must not run.

    A file that kills every worker that takes it, as by exhausting memory, must not be retried for ever.
    """
    job = Import.objects.filter(pk=import_id).first()
    if job is None or not job.transition(origins, state, attempts=F("attempts") + 1):
        return None
    if job.attempts <= MAX_ATTEMPTS:
        return job
    failure = f"The worker stopped {MAX_ATTEMPTS} times at one place, perhaps for lack of memory or disk."
    job.transition((state,), ImportState.FAILED, failure=failure)
    return None


@contextmanager
def _record_failure(job: Import) -> Iterator[None]:
    """Mark the import as failed on any error that is not retried."""
    try:
        yield
    except _TRANSIENT_ERRORS:
        raise
    except Exception as error:
        runner.mark_failed(job, error)
        raise
