"""Indexing afresh what an earlier release indexed. A migration asks for it by marking entries as stale."""

import sys

from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from tqdm import tqdm

from pressmark.catalog.models import Record, SearchEntry

from . import derived
from .writing import hold

_SECONDS_UNANNOUNCED = 2


def after_migrate(**_: object) -> None:
    if _has_stale_entries() and _is_fully_migrated():
        reindex_stale()


def reindex_stale() -> None:
    """A batch to a transaction, so that it takes up where it was stopped."""
    ids = list(SearchEntry.objects.filter(stale=True).values_list("pk", flat=True))
    with tqdm(
        desc="Updating the search index",
        total=len(ids),
        unit=" records",
        delay=_SECONDS_UNANNOUNCED,
        file=sys.stderr,
    ) as progress:
        for batch in derived.batches(ids):
            with transaction.atomic():
                hold(batch)
                derived.reindex(Record.objects.filter(pk__in=batch))
            progress.update(len(batch))


def _has_stale_entries() -> bool:
    table = SearchEntry._meta.db_table
    # After migrating backwards, the table or its column may be gone.
    with connection.cursor() as cursor:
        is_there = "search_stale" in connection.introspection.get_constraints(cursor, table)
    return is_there and SearchEntry.objects.filter(stale=True).exists()


def _is_fully_migrated() -> bool:
    executor = MigrationExecutor(connection)
    return not executor.migration_plan(executor.loader.graph.leaf_nodes())
