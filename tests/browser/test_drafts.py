from playwright.sync_api import expect

from catalog.models import Record
from catalog.models.drafts import SavedDraft
from tests.catalog.records import reloaded

from .test_cataloguing import add, box, save, sheet


def test_two_people_in_a_clash_choose_and_keep_the_rest(
    page, sign_in, live_server, cataloguer, administrator, book
):
    url = f"{book['work'].get_absolute_url()}/edit"
    sign_in(page, cataloguer)
    page.goto(url)
    box(page, "Summary").fill("Mine, typed with care.")
    box(sheet(page, "Work"), "Title").fill("Life in the woods")
    with page.context.browser.new_context(base_url=live_server.url) as elsewhere:
        theirs = elsewhere.new_page()
        sign_in(theirs, administrator)
        theirs.goto(url)
        expect(theirs.get_by_text("Also open by test-cataloguer")).to_be_visible()
        box(theirs, "Summary").fill("Theirs.")
        add(sheet(theirs, "Work"), "subtitle", "a life")
        save(theirs)

    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_role("radio", name="Theirs · test-administrator")).to_be_focused()
    expect(box(page, "Summary")).to_have_value("Mine, typed with care.")
    page.get_by_role("radio", name="Mine, typed with care.").check()
    page.get_by_role("button", name="Save with these choices").click()
    for text in ("merged with the changes", "Life in the woods : a life", "Mine, typed with care."):
        expect(page.get_by_role("main")).to_contain_text(text)
    assert reloaded(book["work"]).revision == 3
    assert not SavedDraft.objects.filter(closed=False).exists()


def test_a_draft_outlives_its_tab_and_its_sign_in(page, sign_in, cataloguer, administrator):
    tab = page.context.new_page()
    sign_in(tab, cataloguer)
    tab.goto("/new/book")
    box(tab, "ISBN").dispatch_event("input")
    tab.evaluate("dispatchEvent(new Event('pagehide'))")
    expect(tab.get_by_role("link", name="Cancel")).to_be_visible()
    tab.get_by_role("button", name="Add an Item").click()
    expect(sheet(tab, "Item").last.locator(":focus")).to_have_count(1)
    box(sheet(tab, "Work"), "Title").fill("Walden")
    tab.get_by_text("Draft saved").wait_for()
    page.context.clear_cookies(name="sessionid")
    box(tab, "Shelf mark").last.fill("Typed while signed out")
    tab.get_by_text("Your sign-in has ended").wait_for()
    tab.close()

    sign_in(page, administrator)
    expect(page.get_by_role("main")).not_to_contain_text("Walden")
    page.context.clear_cookies(name="sessionid")
    with page.expect_response("**/desk/keep"):
        sign_in(page, cataloguer)
    page.get_by_role("link", name="Resume Walden").click()
    expect(box(page, "Shelf mark").last).to_have_value("Typed while signed out")
    box(sheet(page, "Work"), "Title").fill("Walden Pond")
    page.get_by_role("button", name="Finish later").click()
    page.get_by_role("link", name="Resume Walden Pond").click()
    save(page)
    assert {each.label for each in Record.objects.all()} == {"Walden Pond", "Typed while signed out"}
    assert SavedDraft.objects.get().closed
    assert page.evaluate("localStorage.length") == 0
