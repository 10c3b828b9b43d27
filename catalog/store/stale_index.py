"""Reindexing what an earlier release indexed. A migration asks for it by marking entries as stale."""

from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from rich.console import Console
from rich.progress import track

from catalog.models import Record, SearchEntry
from vocab import cache

from . import derived_tables


def after_migrate(**_: object) -> None:
    """Handle `post_migrate`: reindex any stale entries, once every migration has been applied."""
    if _has_stale_entries() and _is_fully_migrated():
        # Entries contain terms' labels, and the term cache's own handler may not have run yet.
        cache.install_builtin()
        reindex_stale()


def reindex_stale() -> None:
    """Reindex the stale entries, a batch to a transaction, so that an interrupted run resumes."""
    ids = list(SearchEntry.objects.filter(stale=True).values_list("pk", flat=True))
    for batch in track(
        list(derived_tables.batches(ids)), "Updating the search index", console=Console(stderr=True)
    ):
        derived_tables.reindex(Record.objects.filter(pk__in=batch))


def _has_stale_entries() -> bool:
    table = SearchEntry._meta.db_table
    # After migrating backwards, the table or its column may be gone.
    with connection.cursor() as cursor:
        is_there = "search_stale" in connection.introspection.get_constraints(cursor, table)
    return is_there and SearchEntry.objects.filter(stale=True).exists()


def _is_fully_migrated() -> bool:
    executor = MigrationExecutor(connection)
    return not executor.migration_plan(executor.loader.graph.leaf_nodes())
