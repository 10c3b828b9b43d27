import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest
from django.db import connection, transaction

from catalog import store
from catalog.description import Literal, Node
from catalog.exchange.jobs.runner import undo_job
from catalog.models import Import, Record, SearchEntry
from catalog.models.imports import ImportState
from tests.catalog.records import BOOK, load
from vocab.namespaces import BIB, FOAF

pytestmark = pytest.mark.django_db(transaction=True)


def renaming(agent, name):
    description = agent.fresh_description()
    description.root.set(FOAF.name, [Literal(name)])
    return store.Change(agent.id, agent.type, description, agent.revision)


def crediting(work, agent):
    description = work.fresh_description()
    description.root.nodes(BIB.hasActivity)[0].add(BIB.hasAgent, Node(agent.iri))
    return store.Change(work.id, work.type, description, work.revision)


def save_overlapping(first, second, by):
    overlapping(lambda: store.save([first], by=by), lambda: store.save([second], by=by))


def overlapping(first, second, then=lambda: None):
    """The second begins before the first is committed, and gets as far as it can."""

    def run_second():
        try:
            second()
        finally:
            connection.close()

    with ThreadPoolExecutor(1) as other:
        with transaction.atomic(), connection.cursor() as cursor:
            first()
            saving = other.submit(run_second)
            for _ in range(1000):
                cursor.execute("SELECT FROM pg_locks WHERE NOT granted")
                if cursor.rowcount or saving.done():
                    break
                time.sleep(0.01)
            then()
        saving.result()


def found_by(words):
    return set(SearchEntry.objects.matching(words).values_list("record", flat=True))


def test_overlapping_saves_each_reach_the_entries_that_draw_on_both(cataloguer):
    records = load(BOOK + ':editor a foaf:Person ; foaf:name "Cramer" .')
    book = {records[name].id for name in ("work", "instance", "item")}
    editor = records["editor"]

    # The rename cannot yet see the link that makes the book its dependent.
    save_overlapping(crediting(records["work"], editor), renaming(editor, "Harding"), cataloguer)
    assert found_by("Harding") == book | {editor.id}

    editor.refresh_from_db()
    save_overlapping(renaming(records["thoreau"], "Emerson"), renaming(editor, "Shanley"), cataloguer)
    assert found_by("Emerson Shanley") == book


def test_a_deletion_that_waited_while_one_item_was_exchanged_for_another_is_refused(cataloguer, book):
    def exchange():
        store.delete(book["item"], 1, by=cataloguer)
        load(":another a bf:Item ; bf:itemOf :instance .")

    with pytest.raises(store.StaleError):
        overlapping(exchange, lambda: store.delete(book["instance"], 1, by=cataloguer))
    assert Record.objects.below([book["instance"].id]).count() == 1


def test_undoing_a_cancelled_import_waits_for_its_last_batch(team):
    job = Import.objects.create(name="A test", team=team, state=ImportState.CANCELLED)
    note_progress = partial(Import.objects.update, units_done=1)
    overlapping(lambda: load(BOOK), lambda: undo_job(job, by=None), then=note_progress)
    assert job.state == ImportState.UNDONE
