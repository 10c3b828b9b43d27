import pytest

from catalog import store
from catalog.description import Node
from catalog.description.kinds import get_annotating_team_ids
from catalog.models import Record
from catalog.store import merges, restoration
from tests.catalog.forms import dom
from tests.catalog.records import BOOK, load, reloaded, title
from vocab.namespaces import BF, BIB, FOAF

from .edits import delete, edit, note, notes, said, subjects, summary, text_of


def restore(record, number, user):
    return restoration.restore(record, number, revision=reloaded(record).revision, by=user)


def undelete(record, user):
    return restoration.undelete(record, reloaded(record).revision, by=user)


def without(predicate):
    return lambda thing: thing.set(predicate, [])


def live():
    return {each.kind for each in Record.objects.live()}


def test_restoring_makes_a_new_revision_that_says_what_the_old_one_said(signed_in, book, cataloguer):
    work = edit(book["work"], cataloguer, subjects("Whaling"))
    url = f"{work.get_absolute_url()}/revisions/1/restore"
    assert "Whaling" in signed_in.get(url).text
    assert reloaded(work).revision == 2
    assert "Revision 1 was restored." in signed_in.post(url, {"revision": 2}, follow=True).text
    assert (reloaded(work).revision, reloaded(work).document) == (3, book["work"].document)
    assert said(signed_in, work)[0] == ["Removed the subject Whaling"]
    assert "Walden" not in text_of(dom(signed_in.get("/search?q=Whaling")))


def test_restoring_what_already_stands_makes_no_revision(book, cataloguer):
    assert restore(book["work"], 1, cataloguer).records == []
    assert reloaded(book["work"]).revision == 1


def test_a_restore_does_not_overwrite_a_save_made_meanwhile(signed_in, book, cataloguer):
    work = edit(edit(book["work"], cataloguer, subjects("Ponds")), cataloguer, subjects("Whaling"))
    response = signed_in.post(f"{work.get_absolute_url()}/revisions/1/restore", {"revision": 2})
    assert (response.status_code, reloaded(work).revision) == (409, 3)
    assert "was saved after you opened it" in response.text
    assert "Whaling" in response.text


def test_only_the_owning_team_restores_and_brings_back(client, book, cataloguer, outsider):
    work, item = edit(book["work"], cataloguer, subjects("Ponds")), delete(book["item"], cataloguer)
    urls = [f"{work.get_absolute_url()}/revisions/1/restore", f"{item.get_absolute_url()}/undelete"]
    assert [client.post(each, {"revision": 2}).status_code for each in urls] == [302, 302]
    client.force_login(outsider)
    assert [client.post(each, {"revision": 2}).status_code for each in urls] == [403, 403]
    assert "PS3048" not in client.get(urls[1]).text + client.get("/deleted").text
    assert (reloaded(work).revision, reloaded(item).deleted) == (2, True)


def test_going_back_behind_an_import_is_not_undone_by_importing_again(book, cataloguer):
    later = BOOK.replace("a pond", "a lake")
    load(later)
    restore(book["work"], 1, cataloguer)
    load(later.replace("a lake", "the sea"))
    assert notes(book["work"]) == ["Two years by a pond."]


def test_a_revision_whose_work_is_deleted_is_refused_with_the_way_on(signed_in, book, cataloguer):
    other = load(f":other a bf:Work ; {title('Cape Cod')} .")["other"]
    instance = edit(book["instance"], cataloguer, lambda thing: thing.set(BF.instanceOf, [Node(other.iri)]))
    work = delete(book["work"], cataloguer)
    response = signed_in.post(f"{instance.get_absolute_url()}/revisions/1/restore", {"revision": 2})
    assert (response.status_code, reloaded(instance).parent_ids) == (409, [other.id])
    assert "Its Work “Walden” has been deleted." in response.text
    assert f"{work.get_absolute_url()}/undelete" in response.text


def test_a_link_to_a_deleted_work_stays_and_is_pointed_out(book, cataloguer):
    other = load(f":other a bf:Work ; {title('Cape Cod')} .")["other"]
    edit(book["work"], cataloguer, lambda thing: thing.add(BF.relatedTo, Node(other.iri)))
    edit(book["work"], cataloguer, without(BF.relatedTo))
    delete(other, cataloguer)
    done = restore(book["work"], 2, cataloguer)
    assert done.notes == ["The link to the Work “Cape Cod” stays, marked as deleted."]
    assert reloaded(book["work"]).description.root.iris(BF.relatedTo) == [other.iri]


def test_a_deleted_agent_comes_back_with_the_revision_that_names_it(book, cataloguer):
    edit(book["work"], cataloguer, without(BIB.hasActivity))
    delete(book["thoreau"], cataloguer)
    assert restore(book["work"], 1, cataloguer).along == [book["thoreau"]]
    assert not reloaded(book["thoreau"]).deleted


def test_an_agent_that_another_team_deleted_is_kept_as_a_name(book, cataloguer, outsider, other_team):
    Record.objects.filter(kind="agent").update(team=other_team)
    delete(book["work"], cataloguer)
    delete(book["thoreau"], outsider)
    undelete(book["work"], cataloguer)
    [agent] = reloaded(book["work"]).description.root.nodes(BIB.hasActivity)[0].nodes(BIB.hasAgent)
    assert (agent.is_blank, agent.text(FOAF.name)) == (True, "Thoreau, Henry David")
    assert reloaded(book["thoreau"]).deleted


def test_another_teams_later_annotation_outlives_a_restore(book, cataloguer, outsider, other_team):
    edit(book["work"], cataloguer, summary("Rewritten."))
    store.annotate(book["work"], [note("Our copy is signed.")], by=outsider)
    restore(book["work"], 1, cataloguer)
    assert notes(book["work"]) == ["Two years by a pond.", "Our copy is signed."]
    assert get_annotating_team_ids(reloaded(book["work"]).description.root.nodes(BIB.isTargetOf)[1]) == {
        other_team.pk
    }


def test_an_annotation_that_its_team_withdrew_is_not_put_back(book, cataloguer, outsider):
    work = store.annotate(book["work"], [note("A mistake.")], by=outsider)
    store.withdraw_annotation(work, work.description.root.nodes(BIB.isTargetOf)[1].id, by=outsider)
    edit(work, cataloguer, subjects("Ponds"))
    assert restore(work, 2, cataloguer).notes == ["An annotation that another team has withdrawn stays out."]
    assert notes(work) == ["Two years by a pond."]


def test_an_annotation_that_the_owners_removed_returns_with_its_signature(book, cataloguer, outsider):
    annotated = store.annotate(book["work"], [note("Our copy is signed.")], by=outsider).document
    edit(book["work"], cataloguer, without(BIB.isTargetOf))
    restore(book["work"], 2, cataloguer)
    assert reloaded(book["work"]).document == annotated


def test_a_record_deleted_by_mistake_can_be_brought_back_whole(signed_in, book):
    url = book["work"].get_absolute_url()
    after_deleting = dom(signed_in.post(f"{url}/delete", {"revision": 1}, follow=True))
    assert live() == {"agent"}
    for page in (after_deleting, dom(signed_in.get(url)), dom(signed_in.get("/deleted"))):
        assert page.xpath("//a[@href=$href]", href=f"{url}/undelete")
    assert "PS3048 .A1" in signed_in.get(f"{url}/undelete").text

    back = signed_in.post(f"{url}/undelete", {"revision": 2}, follow=True)
    assert "2 other records came back with it." in back.text
    for before in book.values():
        now = reloaded(before)
        assert (now.deleted, now.document, now.edited) == (False, before.document, False)
    assert "Walden" in text_of(dom(signed_in.get("/search?q=pond")))
    assert said(signed_in, book["item"])[:2] == [["Brought the record back"], ["Deleted the record"]]
    assert "already back" in signed_in.post(f"{url}/undelete", {"revision": 2}, follow=True).text


def test_what_was_deleted_separately_stays_deleted(book, cataloguer):
    delete(book["item"], cataloguer)
    undelete(delete(book["work"], cataloguer), cataloguer)
    assert live() == {"agent", "work", "instance"}


def test_another_teams_item_is_left_for_that_team(book, cataloguer, outsider, administrator, other_team):
    Record.objects.filter(kind="item").update(team=other_team)
    [left] = undelete(delete(book["work"], administrator), cataloguer).notes
    assert left.startswith("The Item “PS3048 .A1” belongs to Special collections")
    assert "item" not in live()
    undelete(book["item"], outsider)
    assert "item" in live()


def test_an_instance_cannot_come_back_before_its_work(book, cataloguer):
    delete(book["work"], cataloguer)
    with pytest.raises(restoration.OrphanedError, match="Its Work “Walden” has been deleted"):
        undelete(book["instance"], cataloguer)


def test_deleted_records_are_listed_latest_first_and_found_by_name(signed_in, book, cataloguer):
    delete(book["item"], cataloguer)
    delete(book["instance"], cataloguer)

    def listed(query):
        return [
            text_of(each) for each in dom(signed_in.get("/deleted", {"q": query})).find_class("card-name")
        ]

    assert (listed(""), listed("ps30"), listed("\0x")) == (["Walden", "PS3048 .A1"], ["PS3048 .A1"], [])


def test_a_merged_record_comes_back_only_by_undoing_the_merge(signed_in, book, cataloguer):
    other = load(f":other a bf:Work ; {title('Cape Cod')} .")["other"]
    merge = merges.merge(book["work"], other, (1, 1), by=cataloguer)
    response = signed_in.post(f"{book['work'].get_absolute_url()}/undelete", {"revision": 2})
    assert (response.status_code, reloaded(book["work"]).deleted) == (409, True)
    assert dom(response).xpath("//*[@role='alert']/a/@href") == [merge.get_absolute_url()]
    assert "Walden" not in signed_in.get("/deleted").text
    assert said(signed_in, book["work"])[0] == ["Merged the record into another"]


def test_a_restored_link_to_a_merged_record_leads_to_the_survivor(book, cataloguer):
    other = load(f":other a bf:Work ; {title('Cape Cod')} .")["other"]
    edit(book["instance"], cataloguer, without(BF.identifiedBy))
    merges.merge(book["work"], other, (1, 1), by=cataloguer)
    done = restore(book["instance"], 1, cataloguer)
    assert done.notes == ["The link to “Walden” leads to “Cape Cod”, into which it was merged."]
    assert reloaded(book["instance"]).parent_ids == [other.id]
