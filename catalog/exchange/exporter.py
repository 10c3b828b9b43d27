"""Streaming export of the catalog's records as RDF or MARC."""

from collections.abc import Callable, Iterator

from django.db import connection, transaction
from django.db.models import Exists, OuterRef, Q, QuerySet

from catalog.crosswalks.marc.formats import MarcFormat
from catalog.description import Kind
from catalog.description.batches import batched
from catalog.models import Link, Record
from catalog.publish.marc import build_marc
from catalog.publish.output_models import RDF_MODELS, OutputFormat, OutputModel
from vocab import cache
from vocab.namespaces import BF

# Small, because a batch in MARC holds each Instance and its Work as graphs, in both models.
_BATCH_SIZE = 50

NoticeCallback = Callable[[Record, str], None]
"""Called with a record, and a notice of something that the export omits from it."""


def stream_records(
    records: QuerySet[Record],
    model: OutputModel,
    chosen: OutputFormat,
    report: NoticeCallback = lambda record, notice: None,
) -> Iterator[bytes]:
    """Serialise records in the queryset's order, from one database snapshot. Deleted records are skipped."""
    if isinstance(chosen, MarcFormat):
        return chosen.framing.around(_report_notices(serialise_marc_records(records, chosen), report))
    exported = RDF_MODELS[model.name].exported
    return chosen.stream(
        graph for batch in _snapshot_batches(records) for graph in exported(batch, cache.current())
    )


def serialise_marc_records(
    records: QuerySet[Record], chosen: MarcFormat
) -> Iterator[tuple[Record, bytes, list[str]]]:
    """Yield (record, MARC data, notices) for each Instance, and with no data for each Work that has none."""
    embodied = Exists(Link.objects.filter(target=OuterRef("pk"), predicate=BF.instanceOf, direct=True))
    for batch in _snapshot_batches(records.filter(Q(kind=Kind.INSTANCE) | Q(~embodied, kind=Kind.WORK))):
        built = build_marc([record for record in batch if record.type is Kind.INSTANCE], cache.current())
        for record in batch:
            if record.type is Kind.INSTANCE:
                yield record, *next(built).serialise(chosen)
            else:
                yield record, b"", ["this Work is left out: it has no Instance, which a MARC record needs"]


def _report_notices(
    written: Iterator[tuple[Record, bytes, list[str]]], report: NoticeCallback
) -> Iterator[bytes]:
    for record, data, notices in written:
        for notice in notices:
            report(record, notice)
        yield data


def _snapshot_batches(records: QuerySet[Record]) -> Iterator[list[Record]]:
    """Yield the live records in batches, inside one transaction."""
    is_outermost = not connection.in_atomic_block
    with transaction.atomic():
        if is_outermost:
            # One snapshot for the whole export. Django cannot set the isolation level of one transaction.
            connection.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
        live = (record for record in records.iterator(chunk_size=_BATCH_SIZE) if not record.deleted)
        yield from batched(live, _BATCH_SIZE)
