import pytest

from catalog import store
from catalog.description import Literal
from catalog.models import Changeset, Record, SearchEntry
from catalog.store.undo import UndoObstacle, undo
from tests.catalog.records import load, reloaded
from vocab.namespaces import BF


def award(record, text, by):
    """Edit a record, and return the changeset of that edit."""
    record = reloaded(record)
    description = record.fresh_description()
    description.root.set(BF.awards, [Literal(text)])
    store.save([store.Change(record.id, record.type, description, record.revision)], by=by)
    return latest()


def latest():
    return Changeset.objects.filter(pk=Changeset.objects.latest("pk").pk)


def test_what_was_added_is_removed_in_one_changeset_however_many_batches(book, cataloguer, monkeypatch):
    monkeypatch.setattr("catalog.store.derived_tables._BATCH", 3)
    undone = undo(latest(), by=cataloguer, reason="A mistake")
    assert (len(undone.removed), undone.restored, undone.kept) == (4, [], {})
    assert (Record.objects.live().count(), SearchEntry.objects.count()) == (0, 0)
    assert Changeset.objects.count() == 2
    assert (undone.changeset.user, undone.changeset.revisions.count()) == (cataloguer, 4)


def test_an_edited_record_is_kept_with_all_that_it_depends_on(book, cataloguer):
    imported = latest()
    award(book["instance"], "A prize", cataloguer)
    undone = undo(imported, by=cataloguer, reason="A mistake")
    assert undone.removed == [book["item"].id]
    assert undone.kept == {
        book["instance"].id: UndoObstacle.EDITED,
        book["work"].id: UndoObstacle.IN_USE,
        book["thoreau"].id: UndoObstacle.IN_USE,
    }


def test_an_agent_that_a_later_record_names_is_kept(book, cataloguer):
    imported = latest()
    load(":cod a bf:Work ; bib:hasActivity [ a bib:AuthorActivity ; bib:hasAgent :thoreau ] .")
    assert undo(imported, by=cataloguer, reason="A mistake").kept == {book["thoreau"].id: UndoObstacle.IN_USE}


def test_an_edit_that_was_itself_undone_is_no_obstacle(book, cataloguer):
    imported = latest()
    edit = award(book["work"], "A prize", cataloguer)
    assert undo(edit, by=cataloguer, reason="No prize").restored == [book["work"].id]
    assert reloaded(book["work"]).document == book["work"].document
    assert len(undo(imported, by=cataloguer, reason="A mistake").removed) == 4


def test_an_edit_between_two_undone_changesets_survives(book, cataloguer):
    first, _, last = (award(book["work"], text, cataloguer) for text in "abc")
    assert undo(first | last, by=cataloguer, reason="Both").kept == {book["work"].id: UndoObstacle.EDITED}


def test_a_deletion_can_be_undone_unless_the_parent_has_gone_since(book, cataloguer):
    store.delete(book["item"], 1, by=cataloguer)
    item_deleted = latest()
    store.delete(book["instance"], 1, by=cataloguer)
    instance_deleted = latest()
    assert undo(item_deleted, by=cataloguer, reason="Back").kept == {book["item"].id: UndoObstacle.LINK_GONE}
    assert len(undo(item_deleted | instance_deleted, by=cataloguer, reason="Back").restored) == 2
    assert SearchEntry.objects.count() == 4


@pytest.mark.usefixtures("book")
def test_another_teams_records_are_left_and_no_changeset_is_made(outsider):
    undone = undo(latest(), by=outsider, reason="Not mine")
    assert (set(undone.kept.values()), undone.changeset) == ({UndoObstacle.NOT_ALLOWED}, None)
