import json
from datetime import timedelta

import lxml.html
import pytest
from django.db.models import F

from catalog.exchange.files import open_paths
from catalog.exchange.importer import ImportRun, store_units
from catalog.exchange.readers import read_units
from catalog.models import Record
from catalog.models.drafts import Presence, SavedDraft
from tests.catalog.editor.lookup_form import LookupForm
from tests.catalog.forms import dom, fill
from tests.catalog.records import reloaded
from vocab.builtin import builtin

from .tabs import Tab


class HeadingTab(Tab, LookupForm):
    pass


def desk(client):
    return " ".join(dom(client.get("/")).get_element_by_id("desk").text_content().split())


@pytest.fixture
def tab(signed_in, book):
    tab = Tab.editing(signed_in, book["work"])
    tab.type("Title", "Unpublished", "Work")
    return tab


def test_everything_typed_comes_back_and_is_still_checked(signed_in):
    tab = Tab(signed_in, "/new/book")
    tab.type("Title", "Walden", "Work")
    tab.type("Language tag of title", "Not a tag!", "Work")
    tab.pick("Agent", "Thoreau", "Create a new person", "Work")
    tab.type("Language", "Engl", "Work")
    tab.type("Content type", "no such type", "Work")
    tab.type("Date", "last spring", "Instance")
    tab.press("Add other statement", "Work")
    tab.type("Other statement", "half a prop", "Work")
    item = signed_in.get(tab.form.find_class("add-item")[0].get("hx-get"))
    tab.page.get_element_by_id("sheets").append(lxml.html.fromstring(item.text))
    tab.type("Shelf mark", " PS3048", nth=-1)

    resumed = Tab(signed_in, Tab(signed_in, tab.keep()).keep())
    assert resumed.typed() == tab.typed()
    assert resumed.refusal() == tab.refusal()
    assert "Walden Not yet in the catalog" in desk(signed_in)
    assert not Record.objects.exists()

    for wrong in ("Not a tag!", "Engl", "no such type", "last spring", "half a prop"):
        fill(resumed.showing(wrong)[0], "")
    resumed.save()
    assert {each.label for each in Record.objects.all()} == {"Walden", "Thoreau", "PS3048"}
    assert "Your drafts" not in desk(signed_in)
    assert "Your recent records Work Walden" in desk(signed_in)


def test_a_resumed_draft_merges_against_the_revision_it_was_opened_on(tab, signed_in, colleague, book):
    url = tab.keep()
    theirs = Tab.editing(colleague, book["work"])
    theirs.type("Summary", "Theirs.")
    theirs.save()
    Tab(signed_in, url).save()
    assert reloaded(book["work"]).label == "Unpublished"
    assert "Theirs." in str(reloaded(book["work"]).document)


def test_a_draft_opens_when_the_profile_has_lost_its_field(tab, signed_in):
    tab.type("Language", "Engl", "Work")
    url = tab.keep()
    saved = SavedDraft.objects.get()
    saved.content = json.loads(json.dumps(saved.content).replace("Work.language", "Work.gone"))
    saved.save()
    assert Tab(signed_in, url).showing("Engl")


def test_a_heading_that_is_being_subdivided_comes_back(signed_in):
    tab = HeadingTab(signed_in, "/new/book")
    tab.type("Subject", "Ponds")
    tab.subdivide()
    fill(tab.form.xpath(".//div[@class='line']//input[@role='combobox']")[-1], "History")
    resumed = Tab(signed_in, tab.keep())
    assert resumed.showing("Ponds")
    assert resumed.showing("History")


def test_drafts_of_untouched_real_records_change_nothing(signed_in, team, reference_data):
    files = sorted((reference_data / "bibframe").glob("[lmos]*/*.*"))[::24]
    store_units(list(read_units(open_paths(files), builtin())), ImportRun(team, "A test"))
    before = dict(Record.objects.values_list("id", "revision"))
    instances = Record.objects.filter(kind="instance")
    assert instances
    for instance in instances:
        Tab(signed_in, Tab.editing(signed_in, instance).keep()).save()
    assert dict(Record.objects.values_list("id", "revision")) == before


def test_a_draft_of_an_untouched_record_changes_nothing(signed_in, book):
    Tab(signed_in, Tab.editing(signed_in, book["work"]).keep()).save()
    assert {each.revision for each in Record.objects.all()} == {1}


def test_only_its_owner_can_reach_a_draft(tab, client, administrator, book):
    url = tab.keep()
    client.force_login(administrator)
    assert (client.get(url).status_code, client.post(f"{url}/discard").status_code) == (404, 404)
    assert (tab.autosave().status_code, tab.post().status_code) == (401, 401)
    assert tab.post("/desk/keep", **{"draft.owner": administrator.pk}).status_code == 404
    work = book["work"].get_absolute_url()
    for page in ("/", f"{work}/edit", f"{work}.ttl"):
        assert "Unpublished" not in client.get(page).text
    assert SavedDraft.objects.get().version == 1


@pytest.mark.parametrize("ending", [None, "/desk/abandon"])
@pytest.mark.parametrize("was_kept", [True, False])
def test_a_late_autosave_does_not_revive_a_draft(tab, signed_in, ending, was_kept):
    if was_kept:
        tab.keep()
    tab.post(ending)
    assert tab.autosave().status_code == 410
    assert "Your drafts" not in desk(signed_in)


def test_a_draft_is_discarded_from_the_home_page(tab, signed_in):
    url = tab.keep()
    signed_in.post(f"{url}/discard")
    assert (signed_in.get(url).url, SavedDraft.objects.get().content) == ("/", {})


def test_an_earlier_autosave_that_arrives_later_is_ignored(tab, signed_in):
    url = tab.keep()
    Tab(signed_in, url).keep()
    tab.type("Title", "Earlier", "Work")
    tab.post("/desk/keep")
    assert SavedDraft.objects.get().label == "Unpublished"


def test_two_tabs_part_ways_instead_of_overwriting_each_other(tab, signed_in):
    other = Tab(signed_in, tab.keep())
    other.type("Title", "Other tab", "Work")
    other.keep()
    assert [tab.autosave().json()["parted"] for _ in range(2)] == [True, True]
    assert {each.label for each in SavedDraft.objects.all()} == {"Unpublished", "Other tab"}
    tab.save()
    assert SavedDraft.objects.get(closed=False).label == "Other tab"


def test_opening_a_record_offers_ones_draft_of_it(tab, signed_in, book):
    url = tab.keep()
    assert Tab.editing(signed_in, book["item"]).page.xpath("//a[.='Resume the draft']/@href") == [url]
    assert "Resume" not in Tab(signed_in, url).news()


def test_a_form_shows_who_else_has_it_open_until_they_leave_or_fall_silent(tab, colleague, book):
    theirs = Tab.editing(colleague, book["item"])
    assert tab.news() == ""
    assert "Also open by test-cataloguer" in theirs.news()
    assert "Also open by test-colleague" in tab.news()
    theirs.post("/desk/heartbeat", record=[])
    assert tab.news() == ""
    Presence.objects.update(seen=F("seen") - timedelta(minutes=2))
    assert theirs.news() == ""


def test_a_form_hears_of_a_save_and_a_reader_hears_nothing(tab, colleague, reader, book):
    theirs = Tab.editing(colleague, book["work"])
    theirs.type("Summary", "Theirs.")
    theirs.save()
    assert "This Work</a> was changed by test-colleague" in tab.news()
    tab.client.force_login(reader)
    assert tab.post("/desk/heartbeat").status_code == 403
