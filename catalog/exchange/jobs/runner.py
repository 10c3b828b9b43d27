"""Execution and undo of import jobs, in a worker or in a command."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import closing
from itertools import islice

from django.db import transaction
from django.utils import timezone
from procrastinate.contrib.django import app

from accounts.models import User
from catalog.crosswalks.rda import RdaMapping
from catalog.description.batches import batched
from catalog.exchange.import_units import ImportUnit
from catalog.exchange.importer import ImportRun, batch_units, store_units
from catalog.models import MappingSheet, Record
from catalog.models.imports import Import, ImportResult, ImportState, ReportLine
from catalog.models.locks import advisory_lock
from catalog.store.outages import diagnose_outage
from catalog.store.undo import undo

from .inputs import ImportInput, read_inputs
from .report import build_report_line

_REPORT_BATCH_SIZE = 1000


class SupersededError(Exception):
    """The import was cancelled, or another worker has stored this batch."""


def build_run(job: Import) -> ImportRun:
    return ImportRun(job.team, f"Imported from {job}", by=job.user, overwrite=job.overwrite, key=job.key)


def get_mapping(job: Import) -> RdaMapping | None:
    """Return the library's own RDA mapping, as it was when the import was created."""
    return MappingSheet.objects.in_force(job.created).mapping()


def run_batches(
    job: Import, inputs: Sequence[ImportInput], mapping: RdaMapping | None = None
) -> Iterator[list[ReportLine]]:
    """Continue a running import from its saved position, yielding each batch's report lines once stored."""
    try:
        with closing(read_inputs(inputs, mapping or get_mapping(job))) as units:
            for batch in batch_units(islice(units, job.units_done, None)):
                yield _store_batch(job, batch)
    except SupersededError:
        job.refresh_from_db()
        return
    with transaction.atomic():
        if job.transition((ImportState.RUNNING,), ImportState.DONE, share_done=1):
            job.uploads.all().delete()
            if job.user_id is None:
                # A command ends once its records are stored, and leaves the checking to a worker.
                app.configure_task("check_import").defer(import_id=job.pk)


@transaction.atomic
def _store_batch(job: Import, batch: list[ImportUnit]) -> list[ReportLine]:
    """Store a batch's records, its report lines and the position to resume from, in one transaction."""
    stored = store_units(batch, build_run(job))
    lines = ReportLine.objects.bulk_create(build_report_line(outcome, job) for outcome in stored.outcomes)
    job.changesets.add(*stored.changesets)
    if not Import.objects.filter(pk=job.pk, state=ImportState.RUNNING, units_done=job.units_done).update(
        units_done=job.units_done + len(batch),
        share_done=batch[-1].share or None,
        counts=Counter(job.counts) + Counter(line.result for line in lines),
        attempts=0,
        modified=timezone.now(),
    ):
        raise SupersededError
    job.refresh_from_db(fields=["units_done", "share_done", "counts"])
    return lines


@transaction.atomic
def undo_job(job: Import, by: User | None) -> None:
    """Undo an import, or retry the records that an earlier undo had to keep."""
    # A batch of the cancelled import may be in progress. It locks the records, and will update this row.
    advisory_lock("import")
    job.refresh_from_db(from_queryset=Import.objects.select_for_update())
    undone = undo(job.changesets.all(), by=by, reason=f"Undid the import of {job}")
    results = (
        dict.fromkeys(undone.kept, ImportResult.KEPT)
        | dict.fromkeys(undone.restored, ImportResult.RESTORED)
        | dict.fromkeys(undone.removed, ImportResult.REMOVED)
    )
    job.lines.filter(result=ImportResult.KEPT).delete()
    for batch in batched(results, _REPORT_BATCH_SIZE):
        ReportLine.objects.bulk_create(
            ReportLine(
                job=job,
                result=results[record.id],
                kind=record.kind,
                label=record.label,
                source_iri=record.source_iri,
                record=record,
                notes=[undone.kept[record.id]] if record.id in undone.kept else [],
            )
            for record in Record.objects.filter(pk__in=batch).defer("document")
        )
    counts = Counter({**job.counts, ImportResult.KEPT: 0}) + Counter(results.values())
    job.transition(tuple(ImportState), ImportState.UNDONE, counts=counts, failure="")
    job.uploads.all().delete()


def mark_failed(job: Import, error: Exception) -> None:
    """Mark a running or undoing import as failed, with a message for the cataloguer."""
    message = f"Pressmark met a fault of its own ({type(error).__name__}). Its log has the details."
    job.transition(
        (ImportState.RUNNING, ImportState.UNDOING),
        ImportState.FAILED,
        failure=str(diagnose_outage(error) or message),
    )
