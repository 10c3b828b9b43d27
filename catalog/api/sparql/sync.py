"""Synchronisation of the triple store with the change log. A rebuild replays the log from the start."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from django.conf import settings
from django.db import connection

from catalog.models import Record
from catalog.models.changes import LoggedChange, changes_after, flush_backlog
from vocab import cache
from vocab.models import CacheState

from .client import WRITE_TIMEOUT, RejectedRequestError, TripleStore, TripleStoreError
from .sync_position import Checkpoint
from .updates import (
    NamedGraph,
    build_graph_list_query,
    build_record_graphs,
    build_replace_operations,
    build_terms_graph,
)

BATCH_SIZE = 100
POLL_SECONDS = 1
# The store starts beside this loop, and is sometimes restarted. Neither is worth a warning.
_FAILURES_BEFORE_WARNING = 30
_LOCK = "(hashtext('pressmark.sparql'), hashtext(%s))"

logger = logging.getLogger(__name__)


def run_sync_loop(stopping: threading.Event) -> None:
    """Poll the change log until `stopping` is set.

    Any number of processes may run this. For each store, one at a time does the work.
    """
    failures = 0
    while settings.SPARQL_ENABLED and not stopping.wait(POLL_SECONDS):
        try:
            for _ in catch_up():
                if stopping.is_set():
                    break
            failures = 0
        except Exception as error:
            failures += 1
            if failures == _FAILURES_BEFORE_WARNING:
                if isinstance(error, TripleStoreError):
                    logger.warning(error.in_full)
                else:
                    logger.exception("The triple store cannot be brought up to date.")
        finally:
            connection.close()


def catch_up() -> Iterator[Checkpoint]:
    """Apply the pending changes, yielding after each batch. Do nothing if another process holds the lock."""
    store = TripleStore.current()
    with _sync_lock(store, wait=False) as taken:
        if taken:
            yield from _sync_batches(store)


def rebuild() -> Iterator[Checkpoint]:
    """Clear what Pressmark wrote to the store and write it again, yielding after each batch."""
    store = TripleStore.current()
    with _sync_lock(store, wait=True):
        store.update(*Checkpoint.initial(flush_backlog()).save_operations(None))
        yield from _sync_batches(store)


@contextmanager
def _sync_lock(store: TripleStore, *, wait: bool) -> Iterator[bool]:
    """Take the store's advisory lock, and yield whether it was acquired.

    It is a Postgres lock, so it holds across hosts and is released if the process dies.
    """
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT pg_{'' if wait else 'try_'}advisory_lock{_LOCK}", [store.name])
        taken = wait or cursor.fetchone() == (True,)
        try:
            yield taken
        finally:
            if taken:
                cursor.execute(f"SELECT pg_advisory_unlock{_LOCK}", [store.name])


def _sync_batches(store: TripleStore) -> Iterator[Checkpoint]:
    # The checkpoint is read for every batch, because the store may be emptied or replaced between any two.
    while step := _next_batch(store, before := Checkpoint.read(store)):
        graphs, checkpoint = step
        _write(store, graphs, checkpoint.save_operations(before))
        yield checkpoint


def _next_batch(
    store: TripleStore, checkpoint: Checkpoint | None
) -> tuple[list[NamedGraph], Checkpoint] | None:
    """Return the next graphs to write and the checkpoint after them, or None if the store is up to date."""
    if checkpoint is None:
        return [], Checkpoint.initial(flush_backlog())
    if not checkpoint.cleared:
        left = [
            NamedGraph(str(row["graph"]))
            for row in store.select(build_graph_list_query(BATCH_SIZE), WRITE_TIMEOUT)
        ]
        return left, replace(checkpoint, cleared=not left)
    generation = str(CacheState.objects.values_list("generation", flat=True).first())
    if checkpoint.terms != generation:
        cache.expire()
        return [build_terms_graph(cache.current())], replace(checkpoint, terms=generation)
    if changes := changes_after(checkpoint.position, BATCH_SIZE):
        return _changed_graphs(changes), checkpoint.advanced_to(changes[-1])
    return None


def _changed_graphs(changes: list[LoggedChange]) -> list[NamedGraph]:
    latest = {change.record_id: change.number for change in changes}
    # A record that has changed since is skipped, because it appears again later in the log.
    records = [each for each in Record.objects.filter(pk__in=latest) if each.revision == latest[each.id]]
    return build_record_graphs(records, cache.current())


def _write(store: TripleStore, graphs: list[NamedGraph], checkpoint_operations: list[str]) -> None:
    try:
        store.update(*build_replace_operations(graphs), *checkpoint_operations)
    except RejectedRequestError:
        # One record that the store cannot take must not hold up all that come after it.
        for graph in graphs:
            try:
                store.update(*build_replace_operations([graph]))
            except RejectedRequestError as error:
                store.update(*build_replace_operations([NamedGraph(graph.name)]))
                logger.warning("The triple store would not take %s: %s", graph.name, error)
        store.update(*checkpoint_operations)
