import pytest
from django.test import Client

from catalog.models import Record
from catalog.store.merges import merge
from tests.catalog.forms import Form, dom
from tests.catalog.records import load, reloaded
from vocab.namespaces import BF, BIB, DCTERMS


@pytest.fixture
def outside(outsider):
    client = Client()
    client.force_login(outsider)
    return client


def test_a_colleagues_change_to_a_record_that_i_left_alone_is_no_obstacle(signed_in, book):
    first, second = Form.editing(signed_in, book["work"]), Form.editing(signed_in, book["work"])
    first.type("Title", "First", "Work")
    second.type("Shelf mark", "PS3048 .A2")
    first.save()
    second.save()
    assert (reloaded(book["work"]).label, reloaded(book["item"]).label) == ("First", "PS3048 .A2")


def test_a_new_form_sent_twice_makes_one_record(signed_in):
    form = Form(signed_in, "/new/agent")
    form.type("Name", "Alcott, Louisa May")
    form.save()
    form.save()
    assert Record.objects.get().revision == 1


def test_a_shared_work_says_so(signed_in, book):
    assert "shared by" not in Form.editing(signed_in, book["instance"]).page.text_content()
    Form(signed_in, f"{book['work'].get_absolute_url()}/add").save()
    assert "shared by 2 Instances" in Form.editing(signed_in, book["instance"]).page.text_content()


@pytest.mark.parametrize("action", ["edit", "delete"])
def test_another_team_cannot_open_a_record_to_change_it(outside, book, action):
    assert outside.get(f"{book['work'].get_absolute_url()}/{action}").status_code == 403


def test_another_team_cannot_save_a_form_that_it_got_hold_of(signed_in, outside, book):
    form = Form.editing(signed_in, book["work"])
    form.type("Title", "Ours now", "Work")
    form.client = outside
    assert "belongs to Cataloguing" in form.refusal(403)


def test_a_reader_cannot_catalogue_and_a_stranger_is_asked_to_sign_in(client, reader):
    assert client.get("/new/book").status_code == 302
    assert client.post("/editor/save", headers={"HX-Request": "true"}).status_code == 401
    client.force_login(reader)
    assert client.get("/new/book").status_code == 403


def test_another_team_adds_its_own_copy_and_edits_only_that(outside, other_team, book):
    form = Form(outside, f"{book['instance'].get_absolute_url()}/add")
    form.type("Shelf mark", "Rare 12")
    form.save()
    item = Record.objects.get(team=other_team)
    assert item.parent_ids == [book["instance"].id]
    assert Form.editing(outside, item).form.xpath(".//section/@aria-label") == ["Item"]


def test_another_team_annotates_and_withdraws(outside, other_team, signed_in, book):
    work = book["work"]
    form = Form(outside, f"{work.get_absolute_url()}/annotate")
    assert "Write a note" in form.refusal()
    form.type("Note", "Our copy lacks the map.")
    form.save()
    *_, note = reloaded(work).description.root.nodes(BIB.isTargetOf)
    assert note.iris(DCTERMS.creator) == [f"/teams/{other_team.pk}#it"]
    assert "test-outsider" not in signed_in.get(work.get_absolute_url()).text

    withdrawal = (f"{work.get_absolute_url()}/withdraw", {"annotation": note.id[1:]})
    assert signed_in.post(*withdrawal).status_code == 403
    assert (
        "lacks the map"
        in dom(outside.get(f"{work.get_absolute_url()}/annotate")).find_class("withdrawal")[0].text_content()
    )
    outside.post(*withdrawal)
    assert reloaded(work).document == work.document


def test_a_copy_is_a_new_record_without_the_originals_identifiers(outside, other_team, book):
    Form(outside, f"{book['instance'].get_absolute_url()}/copy").save()
    copy = Record.objects.get(team=other_team)
    assert (copy.label, copy.parent_ids) == ("Walden", [book["work"].id])
    assert not copy.description.root.values(BF.identifiedBy)
    assert reloaded(book["instance"]).document == book["instance"].document


def test_deleting_says_what_goes_with_it(signed_in, book):
    url = book["instance"].get_absolute_url()
    assert "PS3048 .A1" in signed_in.get(f"{url}/delete").text
    assert signed_in.post(f"{url}/delete", {"revision": 1}).url == book["work"].get_absolute_url()
    assert [
        signed_in.get(book[name].get_absolute_url()).status_code for name in ("work", "instance", "item")
    ] == [200, 410, 410]


def test_an_agent_in_use_is_not_deleted(signed_in, book):
    response = signed_in.post(f"{book['thoreau'].get_absolute_url()}/delete", {"revision": 1})
    assert response.status_code == 409
    assert "is named in 1 record" in response.text


@pytest.mark.parametrize(
    "damage", [{"record": "{"}, {"record": '{"id":"x","kind":"work"}'}, {"record": "[1]"}, {"record": []}]
)
def test_a_damaged_form_is_a_bad_request(signed_in, damage):
    assert Form(signed_in, "/new/book").post(**damage).status_code == 400


def test_editing_a_merged_record_leads_to_the_survivor(signed_in, cataloguer, team):
    agents = load(':one a foaf:Person ; foaf:name "Alcott" . :two a foaf:Person ; foaf:name "Alcot" .', team)
    merge(agents["two"], agents["one"], (1, 1), by=cataloguer)
    response = signed_in.get(f"{agents['two'].get_absolute_url()}/edit")
    assert (response.status_code, response["Location"]) == (302, f"{agents['one'].get_absolute_url()}/edit")
