"""Updating and rebuilding the tables derived from records: links, search, headings and legacy text."""

import functools
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from typing import TypeVar

from django.db import transaction

from catalog.description.batches import batched
from catalog.description.legacy import LEGACY_DATATYPE, find_legacy_occurrences
from catalog.models import LegacyText, Link, Record, RecordQuerySet, SearchEntry, queries
from catalog.models.derived import Heading
from catalog.models.term_keys import term_keys_literal
from vocab import cache

from . import bulk_sql
from .locks import lock_all_records
from .search_index import IndexData, build_facets, build_headings, build_vector, extract_index_data

T = TypeVar("T")

_BATCH = 500
_LEVELS_ABOVE = 2  # From an Item to its Work.


@dataclass(frozen=True, slots=True)
class IndexedState:
    """The parts of a record on which other records' search entries depend."""

    label: str
    links: frozenset[str]
    deleted: bool

    @classmethod
    def of(cls, record: Record) -> "IndexedState":
        return cls(record.label, frozenset(record.contents.linked_ids), record.deleted)


def get_indexed_states(record_ids: list[str]) -> dict[str, IndexedState]:
    """Return the stored `IndexedState` of each of these records, by id."""
    return {record.id: IndexedState.of(record) for record in queries.get_records(record_ids)}


def refresh(records: list[Record], before: dict[str, IndexedState]) -> None:
    """Update the derived rows of records just written, and the search entries that depend on them.

    `before` has the previous state of those that already existed.
    """
    older = [record for record in records if record.id in before]
    _clear(older)
    _write(records, new={record.id for record in records} - before.keys())
    changed = [each.id for each in older if before[each.id] != IndexedState.of(each)]
    # A record's descendants are indexed under its words too, so any edit to it affects them.
    dependent = queries.get_dependent_ids(changed, [each.id for each in older if each.type.child])
    for batch in batches(sorted(dependent - {each.id for each in records})):
        _write_search_entries(queries.get_live_records(batch))


def rebuild() -> None:
    """Rebuild the derived rows of every record."""
    reindex(Record.objects.all())


def reindex(records: RecordQuerySet) -> None:
    """Rebuild these records' derived rows, a batch to a transaction, so saves can run between batches."""
    for ids in batches(records.values_list("pk", flat=True)):
        with transaction.atomic():
            lock_all_records()
            batch = queries.get_records(ids)
            _clear(batch)
            _write(batch)


def batches(members: Iterable[T]) -> Iterator[list[T]]:
    """Split into lists of the size that the store writes at once."""
    return batched(members, _BATCH)


def _clear(records: list[Record]) -> None:
    if records:
        Link.objects.filter(source__in=records).delete()
        LegacyText.objects.filter(record__in=records).delete()
    if deleted := [record for record in records if record.deleted]:
        SearchEntry.objects.filter(record__in=deleted).delete()
        Heading.objects.filter(record__in=deleted).delete()


def _write(records: list[Record], new: Collection[str] = ()) -> None:
    _write_links(records)
    _write_search_entries(records, new)
    _write_legacy_texts(records)


def _write_links(records: list[Record]) -> None:
    bulk_sql.write_links(
        (record.id, *link)
        for record in records
        if not record.deleted
        for link in sorted(record.contents.links)
    )


def _write_legacy_texts(records: list[Record]) -> None:
    LegacyText.objects.bulk_create(
        LegacyText(record_id=record.id, kind=found.kind, text=found.literal.text, key=key)
        for record in records
        if LEGACY_DATATYPE in record.contents.iris and not record.deleted
        for key, found in {each.key: each for each in find_legacy_occurrences(record.description)}.items()
    )


def _write_search_entries(records: list[Record], new: Collection[str] = ()) -> None:
    live = sorted((record for record in records if not record.deleted), key=lambda record: record.id)
    known = {record.id: record for record in live}
    for _ in range(_LEVELS_ABOVE):
        parents = {parent for record in known.values() for parent in record.parent_ids}
        known |= {record.id: record for record in queries.get_live_records(parents - known.keys())}
    linked = {target for record in known.values() for target in record.contents.linked_ids}
    targets = [*known.values(), *queries.get_record_stubs(linked - known.keys())]
    labels = {target.id: target.label for target in targets if not target.deleted}
    vocabulary = cache.current()
    index_data = functools.cache(lambda record_id: extract_index_data(known[record_id], labels, vocabulary))

    @functools.cache
    def lineage_of(record_id: str) -> list[IndexData]:
        return [index_data(each.id) for each in _lineage(known[record_id], known)]

    def entry(record: Record) -> bulk_sql.SearchEntryRow:
        lineage = lineage_of(record.id)
        facets = build_facets(lineage, vocabulary)
        # Every IRI, known or not: a vocabulary may be loaded later, and an import finds mentions this way.
        terms = term_keys_literal(record.contents.iris)
        return bulk_sql.SearchEntryRow(
            record.id, lineage[-1].record.id, build_vector(lineage, facets), terms, " ".join(facets)
        )

    bulk_sql.write_search_entries(map(entry, live))
    if older := [record.id for record in live if record.id not in new]:
        Heading.objects.filter(record__in=older).delete()
    bulk_sql.write_headings(heading for record in live for heading in build_headings(lineage_of(record.id)))


def _lineage(record: Record, known: dict[str, Record]) -> list[Record]:
    """Return a record and its ancestors among the `known`, nearest first."""
    lineage = [record]
    for _ in range(_LEVELS_ABOVE):
        if not (parents := [known[each] for each in lineage[-1].parent_ids if each in known]):
            break
        lineage.append(parents[0])
    return lineage
