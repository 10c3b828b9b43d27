from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from importlib import import_module
from threading import Event

import pytest
from django.db import connection, transaction
from django.utils import timezone

from catalog.models import Revision, changes
from catalog.models.changes import Backlog, changes_after, flush_backlog
from tests.catalog.api.harvest.harvester import edit, ids_in, oai, shelf


def logged(position=0):
    return [(each.position, each.record_id, each.number) for each in changes_after(position, 100)]


def with_different_locks(records):
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT DISTINCT ON (hashtext(id) & 255) id FROM unnest(%s::text[]) AS id",
            [[each.id for each in records]],
        )
        ids = {pk for (pk,) in cursor}
    return [each for each in records if each.id in ids][:2]


def test_a_save_that_commits_late_is_neither_waited_for_nor_skipped(
    transactional_db, client, cataloguer, team, monkeypatch
):
    slow, quick = with_different_locks(shelf(6, team))
    start, written, may_commit = flush_backlog(), Event(), Event()

    def save_slowly():
        try:
            with transaction.atomic():
                edit(slow, cataloguer)
                written.set()
                assert may_commit.wait(30)
        finally:
            written.set()
            connection.close()

    with ThreadPoolExecutor(1) as pool:
        saving = pool.submit(save_slowly)
        try:
            assert written.wait(30)
            edit(quick, cataloguer)
            assert logged(start) == [(start + 1, quick.id, 2)]
            later = timezone.now() + timedelta(minutes=1)
            monkeypatch.setattr(timezone, "now", lambda: later)
            told = oai(client, "verb=ListIdentifiers&metadataPrefix=oai_dc")("string(//o:responseDate)")
        finally:
            may_commit.set()
        saving.result()
    assert logged(start + 1) == [(start + 2, slow.id, 2)]
    assert ids_in(oai(client, f"verb=ListIdentifiers&metadataPrefix=oai_dc&from={told}")) == [slow.id]


def test_readers_at_once_log_each_revision_once_and_in_order(transactional_db, cataloguer, book, monkeypatch):
    monkeypatch.setattr(changes, "LOG_BATCH_SIZE", 1)
    for _ in range(8):
        edit(book["work"], cataloguer)

    def read(_):
        try:
            return flush_backlog()
        finally:
            connection.close()

    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(read, range(4))) == {12}
    assert [position for position, _, _ in logged()] == list(range(1, 13))
    assert [number for _, record, number in logged() if record == book["work"].id] == list(range(1, 10))


def test_a_save_that_is_rolled_back_leaves_no_gap(cataloguer, book):
    with transaction.atomic():
        edit(book["item"], cataloguer)
        transaction.set_rollback(True)
    edit(book["work"], cataloguer)
    assert logged(4) == [(5, book["work"].id, 2)]


def test_one_read_takes_on_only_part_of_a_long_backlog(cataloguer, book, monkeypatch):
    monkeypatch.setattr(changes, "LOG_BATCH_SIZE", 5)
    for _ in range(3):
        edit(book["work"], cataloguer)
    assert [len(logged()), len(logged())] == [5, 7]


def test_times_do_not_go_back_when_the_clock_does(cataloguer, book, monkeypatch):
    flush_backlog()
    earlier = timezone.now() - timedelta(hours=1)
    monkeypatch.setattr(timezone, "now", lambda: earlier)
    edit(book["work"], cataloguer)
    before, after = changes_after(3, 2)
    assert (after.made, after.published) == (earlier, before.published)


@pytest.mark.usefixtures("book")
def test_revisions_from_before_there_was_a_log_enter_it_in_order():
    Backlog.objects.all().delete()
    with connection.cursor() as cursor:
        cursor.execute(import_module("catalog.migrations.0014_change_log").EARLIER_REVISIONS)
    assert [each[1:] for each in logged()] == list(
        Revision.objects.order_by("pk").values_list("record", "number")
    )
