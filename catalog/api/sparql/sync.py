"""Keeps the triple store in step with the log of changes. Rebuilding is following it from the start."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from django.conf import settings
from django.db import connection

from catalog.models import Record
from catalog.models.changes import LoggedChange, changes_after, end_of_log
from vocab import cache
from vocab.models import CacheState

from .client import SECONDS_TO_WRITE, RejectedError, StoreError, TripleStore
from .sync_position import Mark
from .updates import Graph, graph_of_terms, graphs_of, listing, replacing

BATCH = 100
SECONDS_BETWEEN_LOOKS = 1
# The store starts beside the follower, and is sometimes restarted. Neither is worth a warning.
_FAILURES_BEFORE_WARNING = 30
_LOCK = "(hashtext('pressmark.sparql'), hashtext(%s))"

logger = logging.getLogger(__name__)


def follow(stopping: threading.Event) -> None:
    """Any number of processes may run this. For each store, one at a time does the work."""
    failures = 0
    while settings.SPARQL_ENABLED and not stopping.wait(SECONDS_BETWEEN_LOOKS):
        try:
            for _ in catch_up():
                if stopping.is_set():
                    break
            failures = 0
        except Exception as error:
            failures += 1
            if failures == _FAILURES_BEFORE_WARNING:
                if isinstance(error, StoreError):
                    logger.warning(error.in_full)
                else:
                    logger.exception("The triple store cannot be brought up to date.")
        finally:
            connection.close()


def catch_up() -> Iterator[Mark]:
    """Yields after each batch. Does nothing while another process is at it."""
    store = TripleStore.current()
    with _turn(store, wait=False) as taken:
        if taken:
            yield from _steps(store)


def rebuild() -> Iterator[Mark]:
    store = TripleStore.current()
    with _turn(store, wait=True):
        store.update(*Mark.fresh(end_of_log()).succeeding(None))
        yield from _steps(store)


@contextmanager
def _turn(store: TripleStore, *, wait: bool) -> Iterator[bool]:
    """The lock is Postgres's, so it holds between hosts and ends with a process that dies."""
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT pg_{'' if wait else 'try_'}advisory_lock{_LOCK}", [store.name])
        taken = wait or cursor.fetchone() == (True,)
        try:
            yield taken
        finally:
            if taken:
                cursor.execute(f"SELECT pg_advisory_unlock{_LOCK}", [store.name])


def _steps(store: TripleStore) -> Iterator[Mark]:
    # The mark is read for every batch, because the store may be emptied or replaced between any two.
    while step := _next(store, before := Mark.read(store)):
        graphs, mark = step
        _write(store, graphs, mark.succeeding(before))
        yield mark


def _next(store: TripleStore, mark: Mark | None) -> tuple[list[Graph], Mark] | None:
    if mark is None:
        return [], Mark.fresh(end_of_log())
    if not mark.cleared:
        left = [Graph(str(row["graph"])) for row in store.select(listing(BATCH), SECONDS_TO_WRITE)]
        return left, replace(mark, cleared=not left)
    generation = str(CacheState.objects.values_list("generation", flat=True).first())
    if mark.terms != generation:
        cache.expire()
        return [graph_of_terms(cache.current())], replace(mark, terms=generation)
    if changes := changes_after(mark.position, BATCH):
        return _graphs(changes), mark.after(changes[-1])
    return None


def _graphs(changes: list[LoggedChange]) -> list[Graph]:
    latest = {change.record_id: change.number for change in changes}
    # One that has changed again comes up again, further on.
    records = [each for each in Record.objects.filter(pk__in=latest) if each.revision == latest[each.id]]
    return graphs_of(records, cache.current())


def _write(store: TripleStore, graphs: list[Graph], marking: list[str]) -> None:
    try:
        store.update(*replacing(graphs), *marking)
    except RejectedError:
        # One record that the store cannot take must not hold up all that come after it.
        for graph in graphs:
            try:
                store.update(*replacing([graph]))
            except RejectedError as error:
                store.update(*replacing([Graph(graph.name)]))
                logger.warning("The triple store would not take %s: %s", graph.name, error)
        store.update(*marking)
