"""Bulk writes in SQL. `bulk_create` would send the documents as one array, quoted twice over."""

from collections.abc import Iterable, Sequence
from operator import attrgetter
from typing import NamedTuple

import msgspec
from django.db import connection

from catalog.models import Changeset, Record

_UPDATED_COLUMNS = (
    "label",
    "label_language",
    "revision",
    "deleted",
    "modified",
    "source_digest",
    "edited",
)


class SearchEntryRow(NamedTuple):
    """A search entry to write, with its vector and terms as Postgres literals."""

    record_id: str
    top_id: str
    vector: str
    terms: str
    facets: str


def write_records(records: list[Record]) -> None:
    """Insert the records that are at their first revision, and update the rest."""
    if revised := [record for record in records if record.revision > 1]:
        _update(revised)
    columns = [field.column for field in Record._meta.concrete_fields if field.name != "document"]
    if new := [record for record in records if record.revision == 1]:
        others = attrgetter(*columns)
        _copy(
            f"catalog_record (document, {', '.join(columns)})",
            ((msgspec.json.encode(record.document).decode(), *others(record)) for record in new),
        )
    for record in new:
        record._state.adding, record._state.db = False, connection.alias


def _update(records: list[Record]) -> None:
    """Update row by row. `bulk_update` takes longer to build its CASE expressions than Postgres to write."""
    others, assignments = (
        attrgetter(*_UPDATED_COLUMNS),
        ", ".join(f"{column} = %s" for column in _UPDATED_COLUMNS),
    )
    with connection.cursor() as cursor:
        cursor.executemany(
            f"UPDATE catalog_record SET document = %s, {assignments} WHERE id = %s",
            [(msgspec.json.encode(each.document).decode(), *others(each), each.id) for each in records],
        )


def write_links(links: Iterable[tuple[str, str, str, bool]]) -> None:
    _copy("catalog_link (source_id, predicate, target_id, direct)", links)


def write_headings(headings: Iterable[tuple[str, str, str, str]]) -> None:
    _copy("catalog_heading (filed, key, record_id, text)", headings)


def _copy(table: str, rows: Iterable[Sequence[object]]) -> None:
    statement = f"COPY {table} FROM STDIN"
    with connection.wrap_database_errors, connection.cursor() as cursor, cursor.copy(statement) as copy:
        for row in rows:
            copy.write_row(row)


def write_revisions(changeset: Changeset, records: list[Record]) -> None:
    """Copy the record rows just written into revisions, so no document is sent or compressed again."""
    with connection.cursor() as cursor:
        cursor.execute(
            "INSERT INTO catalog_revision"
            " (changeset_id, record_id, number, document, deleted, source_digest, edited)"
            " SELECT %s, id, revision, document, deleted, source_digest, edited"
            " FROM unnest(%s::text[]) WITH ORDINALITY AS written (id, place) JOIN catalog_record USING (id)"
            " ORDER BY place",
            [changeset.pk, [record.id for record in records]],
        )


def write_search_entries(entries: Iterable[SearchEntryRow]) -> None:
    """Insert or update search entries. `entries` must not run queries.

    The statements are pipelined, so that Postgres indexes one entry while the next is being built.
    """
    with connection.cursor() as cursor:
        cursor.executemany(
            "INSERT INTO catalog_searchentry (record_id, top_id, vector, terms, facets, stale)"
            " VALUES (%s, %s, %s, %s, %s, false) ON CONFLICT (record_id) DO UPDATE"
            " SET (top_id, vector, terms, facets, stale)"
            " = (excluded.top_id, excluded.vector, excluded.terms, excluded.facets, false)",
            entries,  # type: ignore[arg-type]  # psycopg takes any iterable.
        )
