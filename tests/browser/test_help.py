"""Reading the manual in a browser."""

import pytest
from playwright.sync_api import expect

from config.help import manual
from tests.browser.test_accessibility import violations

PHONE = {"width": 360, "height": 740}


def test_help_leads_from_a_page_to_its_topic_and_on_through_the_manual(page):
    page.goto("/search")
    page.get_by_role("link", name="Help", exact=True).click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Search")
    assert page.get_by_role("img").evaluate("(image) => image.decode().then(() => image.naturalWidth)") > 0

    page.get_by_role("article").get_by_role("link", name="exports").click()
    expect(page.get_by_role("heading", name="Exporting")).to_be_in_viewport()
    page.get_by_role("navigation", name="Manual").get_by_role("link", name="Glossary").click()
    expect(page.get_by_role("cell", name="Changeset", exact=True)).to_be_visible()


def test_no_page_is_wider_than_a_phone(page):
    page.set_viewport_size(PHONE)
    for name in manual.list_pages():
        page.goto(manual.get_page_url(name))
        assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"], name


@pytest.mark.parametrize("name", ["cataloguer/first-book", "programmer/model"])
def test_pictures_tables_and_code_are_accessible_on_a_phone(page, name):
    """Only a narrow screen makes tables and code scroll. The walk of all routes covers a wide one."""
    page.set_viewport_size(PHONE)
    page.goto(manual.get_page_url(name))
    assert violations(page) == []


def test_the_menu_stays_on_screen_when_the_masthead_wraps(page, sign_in, administrator):
    page.set_viewport_size({"width": 320, "height": 740})
    sign_in(page, administrator)
    page.get_by_text("Menu", exact=True).click()
    expect(page.get_by_role("link", name="Import", exact=True)).to_be_in_viewport(ratio=1)
