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
from vocab.models import CachedTerm, CachedVocabulary, CacheState, DeclaredTerm, LoadedFile, find_free_prefix
from vocab.term_declarations import merge_declarations
from vocab.terms import Vocabulary

# Commands and jobs have no request to trigger a check for changes, so they check this often.
RECHECK_SECONDS = 30


class _ThreadState(threading.local):
    """The vocabulary that this thread last read, and until when it may use it without checking."""

    vocabulary = Vocabulary(())
    valid_until = -math.inf
    in_request = False


_thread = _ThreadState()


def current() -> Vocabulary:
    """Return every cached term. A request makes one small query, on its first call."""
    now = monotonic()
    if now >= _thread.valid_until:
        _thread.vocabulary = _load_vocabulary(_get_generation())
        _thread.valid_until = math.inf if _thread.in_request else now + RECHECK_SECONDS
    return _thread.vocabulary


def expire() -> None:
    """Make this thread's next `current()` check for changes."""
    _thread.valid_until = -math.inf


def begin_request(**_: object) -> None:
    """Start a request, which checks for changes once and then keeps the same terms throughout."""
    _thread.in_request = True
    expire()


def end_request(**_: object) -> None:
    _thread.in_request = False
    expire()


@contextmanager
def changing() -> Iterator[CacheState]:
    """Wrap a write to the cache: lock it, write atomically, and make every process reload."""
    try:
        with transaction.atomic():
            state, _ = CacheState.objects.select_for_update().get_or_create(id=CacheState.ROW)
            yield state
            state.generation = uuid.uuid4()
            state.save()
    finally:
        expire()


def install_builtin() -> bool:
    """Update the cache from the built-in tables, and return whether they had changed."""
    if CacheState.objects.filter(builtin_digest=builtin.digest()).exists():
        return False
    with changing() as state:
        # Records may use a term that the tables have dropped, so it stays, deprecated. Writing the
        # tables over this restores the rest.
        CachedTerm.objects.filter(is_builtin=True).update(deprecated=True)
        for table in builtin.tables():
            _install_table(table)
        state.builtin_digest = builtin.digest()
    return True


def after_migrate(**_: object) -> None:
    """Install the built-in terms."""
    # The tables are gone if the app has just been migrated backwards.
    if DeclaredTerm._meta.db_table in connection.introspection.table_names():
        install_builtin()


def _install_table(table: builtin.BuiltinTable) -> None:
    # A loaded vocabulary may have taken the prefix before this table was built in.
    for other in CachedVocabulary.objects.filter(prefix=table.prefix).exclude(namespace=table.namespace):
        other.prefix = find_free_prefix(other.prefix)
        other.save()
    vocabulary, _ = CachedVocabulary.objects.update_or_create(
        namespace=table.namespace, defaults={"prefix": table.prefix}
    )
    vocabulary.update_metadata(table.title, table.version)
    declared = DeclaredTerm.objects.filter(iri__startswith=table.namespace).by_iri()
    terms = (
        merge_declarations(term, declared[term.iri]) if term.iri in declared else term for term in table.terms
    )
    vocabulary.put(terms, is_builtin=True)


def _get_generation() -> uuid.UUID | None:
    # Raw SQL: nearly every request runs this query, and the ORM takes several times as long over it.
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT generation FROM {CacheState._meta.db_table}")
        return row[0] if (row := cursor.fetchone()) else None


@lru_cache(maxsize=1)
def _load_vocabulary(generation: uuid.UUID | None) -> Vocabulary:
    """Read the terms, once for each generation. The threads of a process share the result."""
    terms = CachedTerm.all_terms()
    vocabularies = CachedVocabulary.objects.all()
    titles = {each.namespace: each.title for each in vocabularies}
    for schemes in LoadedFile.objects.order_by("loaded_at").values_list("schemes", flat=True):
        titles |= schemes
    return Vocabulary(terms, {each.prefix: each.namespace for each in vocabularies}, titles)
