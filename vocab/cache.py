"""The term cache: filled from the built-in tables, and read through a copy in each process."""

import math
import threading
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from time import monotonic

from django.db import connection, transaction

from vocab import builtin
from vocab.declarations import merged
from vocab.models import CachedTerm, CachedVocabulary, CacheState, DeclaredTerm, LoadedFile, free_prefix
from vocab.terms import Vocabulary

# Commands and jobs have no requests to mark the time, so they look for changes this often.
RECHECK_SECONDS = 30


class _Reading(threading.local):
    """What this thread last saw, and for how long it may go on using that."""

    vocabulary = Vocabulary(())
    good_until = -math.inf
    in_request = False


_reading = _Reading()


def current() -> Vocabulary:
    """Every cached term. A request pays one small query, on its first call."""
    now = monotonic()
    if now >= _reading.good_until:
        _reading.vocabulary = _load(_generation())
        _reading.good_until = math.inf if _reading.in_request else now + RECHECK_SECONDS
    return _reading.vocabulary


def expire() -> None:
    """Makes this thread's next `current()` look for changes."""
    _reading.good_until = -math.inf


def begin_request(**_: object) -> None:
    _reading.in_request = True
    expire()


def end_request(**_: object) -> None:
    _reading.in_request = False
    expire()


@contextmanager
def changing() -> Iterator[CacheState]:
    """Wraps every write to the cache: one writer at a time, all or nothing, and every process told."""
    try:
        with transaction.atomic():
            state, _ = CacheState.objects.select_for_update().get_or_create(id=CacheState.ROW)
            yield state
            state.generation = uuid.uuid4()
            state.save()
    finally:
        expire()


def install_builtin() -> bool:
    """Brings the cache up to date with the built-in tables, and says whether it had to."""
    if CacheState.objects.filter(builtin_digest=builtin.digest()).exists():
        return False
    with changing() as state:
        # Records may use a term that the tables have dropped, so it stays, deprecated. Writing the
        # tables over this restores the rest.
        CachedTerm.objects.filter(is_builtin=True).update(deprecated=True)
        for table in builtin.tables():
            _install(table)
        state.builtin_digest = builtin.digest()
    return True


def after_migrate(**_: object) -> None:
    # The tables are gone if the app has just been migrated backwards.
    if DeclaredTerm._meta.db_table in connection.introspection.table_names():
        install_builtin()


def _install(table: builtin.Table) -> None:
    # A loaded vocabulary may have taken the prefix before this table was built in.
    for other in CachedVocabulary.objects.filter(prefix=table.prefix).exclude(namespace=table.namespace):
        other.prefix = free_prefix(other.prefix)
        other.save()
    vocabulary, _ = CachedVocabulary.objects.update_or_create(
        namespace=table.namespace, defaults={"prefix": table.prefix}
    )
    vocabulary.describe(table.title, table.version)
    declared = DeclaredTerm.objects.filter(iri__startswith=table.namespace).by_iri()
    terms = (merged(term, declared[term.iri]) if term.iri in declared else term for term in table.terms)
    vocabulary.put(terms, is_builtin=True)


def _generation() -> uuid.UUID | None:
    # As SQL, because nearly every request asks and the ORM would take several times as long.
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT generation FROM {CacheState._meta.db_table}")
        return row[0] if (row := cursor.fetchone()) else None


@lru_cache(maxsize=1)
def _load(generation: uuid.UUID | None) -> Vocabulary:
    """The terms, read once for each generation and shared by the threads of a process."""
    terms = CachedTerm.all_terms()
    vocabularies = CachedVocabulary.objects.all()
    titles = {each.namespace: each.title for each in vocabularies}
    for schemes in LoadedFile.objects.order_by("loaded_at").values_list("schemes", flat=True):
        titles |= schemes
    return Vocabulary(terms, {each.prefix: each.namespace for each in vocabularies}, titles)
