"""Records of the catalog as a file, a few at a time."""

from collections.abc import Callable, Iterator

from django.db import connection, transaction
from django.db.models import Exists, OuterRef, Q, QuerySet

from catalog.crosswalks.marc.formats import MarcFormat
from catalog.description import Kind
from catalog.description.batches import batched
from catalog.models import Link, Record
from catalog.publish.marc import marc_of
from catalog.publish.output_models import RDF_MODELS, Format, OutputModel
from vocab import cache
from vocab.namespaces import BF

# Small, because a batch in MARC holds each Instance and its Work as graphs, in both models.
_BATCH = 50

Report = Callable[[Record, str], None]
"""Takes a record, and one thing that the file lacks of it."""


def stream_records(
    records: QuerySet[Record],
    model: OutputModel,
    chosen: Format,
    report: Report = lambda record, notice: None,
) -> Iterator[bytes]:
    """In the queryset's order, as the catalog stood at one moment. Deleted records are left out."""
    if isinstance(chosen, MarcFormat):
        return chosen.framing.around(_reported(marc_records(records, chosen), report))
    exported = RDF_MODELS[model.name].exported
    return chosen.stream(graph for batch in _batches(records) for graph in exported(batch, cache.current()))


def marc_records(records: QuerySet[Record], chosen: MarcFormat) -> Iterator[tuple[Record, bytes, list[str]]]:
    """Each Instance with its MARC and what that lacks, and each Work that has no Instance with none."""
    embodied = Exists(Link.objects.filter(target=OuterRef("pk"), predicate=BF.instanceOf, direct=True))
    for batch in _batches(records.filter(Q(kind=Kind.INSTANCE) | Q(~embodied, kind=Kind.WORK))):
        built = marc_of([record for record in batch if record.type is Kind.INSTANCE], cache.current())
        for record in batch:
            if record.type is Kind.INSTANCE:
                yield record, *next(built).written(chosen)
            else:
                yield record, b"", ["this Work is left out: it has no Instance, which a MARC record needs"]


def _reported(written: Iterator[tuple[Record, bytes, list[str]]], report: Report) -> Iterator[bytes]:
    for record, data, notices in written:
        for notice in notices:
            report(record, notice)
        yield data


def _batches(records: QuerySet[Record]) -> Iterator[list[Record]]:
    alone = not connection.in_atomic_block
    with transaction.atomic():
        if alone:
            connection.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
        live = (record for record in records.iterator(chunk_size=_BATCH) if not record.deleted)
        yield from batched(live, _BATCH)
