from playwright.sync_api import expect

from tests.catalog.records import BOOK, load


def test_a_suggestion_is_picked_by_keyboard(page):
    load(BOOK)
    page.goto("/")
    box = page.get_by_role("combobox", name="Search the catalog")
    box.fill("wal")
    expect(page.get_by_role("option", name="Walden")).to_be_visible()
    box.press("ArrowDown")
    box.press("Enter")
    page.wait_for_url("**/search?q=Walden&in=title")
    expect(page.get_by_role("link", name="PS3048 .A1")).to_be_visible()
