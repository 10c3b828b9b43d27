from playwright.sync_api import expect

from tests.catalog.history.edits import edit, summary
from tests.catalog.records import reloaded


def test_a_cataloguer_restores_a_revision_and_brings_back_a_deleted_record(page, sign_in, cataloguer, book):
    work = edit(book["work"], cataloguer, summary("Two years by a lake."))
    sign_in(page, cataloguer)
    page.goto(work.get_absolute_url())
    page.get_by_role("link", name="History").click()
    expect(page.get_by_text("Changed the summary from Two years by a pond. to")).to_be_visible()
    page.get_by_role("link", name="Restore revision 1").click()
    expect(page.get_by_role("deletion")).to_have_text("lake.")
    expect(page.get_by_role("insertion")).to_have_text("pond.")
    page.get_by_role("button", name="Restore").click()
    expect(page.get_by_text("Revision 1 was restored.")).to_be_visible()
    expect(page.get_by_text("Two years by a pond.")).to_be_visible()

    page.goto(f"{work.get_absolute_url()}/delete")
    page.get_by_role("button", name="Delete").click()
    page.get_by_role("link", name="Bring it back").click()
    page.get_by_role("button", name="Bring it back").click()
    expect(page.get_by_role("link", name="PS3048 .A1")).to_be_visible()
    assert reloaded(work).document == book["work"].document
