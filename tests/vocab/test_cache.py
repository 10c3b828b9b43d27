import uuid
from dataclasses import replace

import pytest
from django.core.management import call_command
from django.db import IntegrityError
from django.http import JsonResponse
from django.urls import path

from vocab import builtin, cache
from vocab.models import CachedTerm, CachedVocabulary, CacheState
from vocab.namespaces import BF, BIB
from vocab.terms import Kind, Term

DISC = Term(BIB.Disc, Kind.CLASS, "Platter", parents=(BF.Instance,))
CD = Term(
    "http://example.org/music/CD", Kind.CLASS, "CD", parents=(BIB.AudioDisc, "http://example.net/Uncached")
)


def labels_of_a_disc(request):
    return JsonResponse([cache.current().label(BIB.Disc) for _ in range(3)], safe=False)


urlpatterns = [path("", labels_of_a_disc)]


@pytest.fixture(autouse=True)
def unread_cache(db):
    """A rollback changes the cache behind this thread's back, as another process would."""
    cache.expire()
    yield
    cache.expire()


@pytest.fixture
def upgrade_to(monkeypatch):
    """Stands in for a release whose only table holds the given terms."""

    def upgrade_to(*terms):
        table = builtin.BuiltinTable("bib", str(BIB), "bibliotek-o", "1.2", terms)
        monkeypatch.setattr(builtin, "tables", lambda: (table,))
        monkeypatch.setattr(builtin, "digest", lambda: repr(table))

    return upgrade_to


def rename_from_another_process(iri, label):
    CachedTerm.objects.filter(iri=iri).update(label=label)
    CacheState.objects.update(generation=uuid.uuid4())


def add(term):
    with cache.changing():
        music = CachedVocabulary.objects.create(
            prefix="mo", namespace="http://example.org/music/", title="Music"
        )
        music.put([term])


def test_a_migrated_database_holds_the_built_in_tables(vocabulary):
    assert list(cache.current()) == list(vocabulary)
    assert set(CachedVocabulary.objects.values_list("prefix", "namespace", "title", "version")) == {
        (table.prefix, table.namespace, table.title, table.version) for table in builtin.tables()
    }


def test_installing_unchanged_tables_takes_one_query(django_assert_num_queries):
    with django_assert_num_queries(1):
        assert cache.install_builtin() is False


def test_installing_the_same_terms_again_changes_none(vocabulary):
    rows = set(CachedTerm.objects.values_list("pk", "iri"))
    CacheState.objects.update(builtin_digest="another release")
    assert cache.install_builtin() is True
    assert list(cache.current()) == list(vocabulary)
    assert set(CachedTerm.objects.values_list("pk", "iri")) == rows


def test_migrating_installs_changed_tables_though_no_migration_is_due(upgrade_to):
    upgrade_to(DISC)
    call_command("migrate", verbosity=0)
    assert cache.current().get(BIB.Disc) == DISC
    assert CachedVocabulary.objects.get(prefix="bib").version == "1.2"


def test_a_term_dropped_from_the_tables_stays_as_deprecated(upgrade_to, vocabulary):
    tape = vocabulary.get(BIB.Tape)
    upgrade_to(DISC)
    cache.install_builtin()
    assert cache.current().get(BIB.Tape) == replace(tape, deprecated=True)


def test_an_upgrade_leaves_added_terms_alone(upgrade_to):
    add(CD)
    upgrade_to(DISC)
    cache.install_builtin()
    assert cache.current().get(CD.iri) == CD


def test_a_failed_upgrade_changes_nothing(upgrade_to, vocabulary):
    upgrade_to(DISC, replace(CD, label=None))
    generation = CacheState.objects.get().generation
    with pytest.raises(IntegrityError):
        cache.install_builtin()
    assert CacheState.objects.get().generation == generation
    assert {row.to_term() for row in CachedTerm.objects.all()} == set(vocabulary)


def test_the_app_can_be_migrated_away_and_back(vocabulary):
    call_command("migrate", "vocab", "zero", verbosity=0)
    call_command("migrate", "vocab", verbosity=0)
    assert list(cache.current()) == list(vocabulary)


def test_a_change_is_seen_at_once_by_the_thread_that_made_it():
    assert CD.iri not in cache.current()
    add(CD)
    assert cache.current().is_a(CD.iri, BF.Instance)


@pytest.mark.urls(__name__)
def test_a_request_takes_one_query_however_often_it_asks(client, django_assert_num_queries):
    client.get("/")
    with django_assert_num_queries(1):
        assert client.get("/").json() == ["Disc"] * 3


@pytest.mark.urls(__name__)
def test_the_next_request_sees_a_change_made_by_another_process(client):
    assert client.get("/").json() == ["Disc"] * 3
    rename_from_another_process(BIB.Disc, "Platter")
    assert client.get("/").json() == ["Platter"] * 3


def test_a_command_sees_another_processs_change_at_its_next_check(monkeypatch, django_assert_num_queries):
    monkeypatch.setattr(cache, "monotonic", lambda: 0)
    cache.current()
    rename_from_another_process(BIB.Disc, "Platter")
    with django_assert_num_queries(0):
        assert cache.current().label(BIB.Disc) == "Disc"
    monkeypatch.setattr(cache, "monotonic", lambda: cache.RECHECK_SECONDS)
    assert cache.current().label(BIB.Disc) == "Platter"
