from playwright.sync_api import expect

from catalog.models import Record
from tests.catalog.editor.copy_cataloguing.sru_replies import found, harbor_book

from .test_cataloguing import box, save, sheet


def test_a_scanned_isbn_becomes_a_saved_record(page, sign_in, cataloguer, replay, settings):
    settings.SRU_SERVERS = {"Harbor Library": replay.on("/sru", found(harbor_book()))}
    sign_in(page, cataloguer)
    page.get_by_role("link", name="New", exact=True).click()
    expect(page.get_by_label("ISBN, ISSN, LCCN or title")).to_be_focused()
    page.keyboard.type("978030640615751995\n")
    page.get_by_role("link", name="Harbor lights").click()
    expect(page.get_by_role("main")).to_contain_text("Maps on lining papers")
    page.get_by_role("link", name="Open in the editor").click()
    page.get_by_role("button", name="Add an Item").click()
    box(sheet(page, "Item"), "Shelf mark").fill("VK1024 .Q5")
    save(page)

    expect(page.get_by_role("heading", level=1)).to_have_text("Harbor lights")
    expect(page.get_by_role("main")).to_contain_text("VK1024 .Q5")
    assert sorted(Record.objects.values_list("kind", flat=True)) == ["agent", "instance", "item", "work"]
    page.goto("/copy?q=0-306-40615-2")
    expect(page.get_by_role("link", name="In this catalog")).to_be_visible()
