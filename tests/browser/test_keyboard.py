import re

import pytest
from playwright.sync_api import expect

from catalog.models import Record
from tests.browser.test_cataloguing import box, sheet
from tests.catalog.records import ask


@pytest.fixture
def keys(page, sign_in, cataloguer):
    sign_in(page, cataloguer)
    return page.keyboard


def focused(page):
    return page.locator(":focus")


def tab_to(page, label):
    for _ in range(30):
        page.keyboard.press("Tab")
        if label in (focused(page).get_attribute("aria-label"), focused(page).inner_text()):
            return
    pytest.fail(f"Tab does not reach “{label}”.")


def choose(page, chord, text):
    page.keyboard.press(chord)
    expect(page.get_by_role("dialog")).to_be_visible()
    page.keyboard.type(text)
    page.keyboard.press("Enter")


def pick(page, text, option):
    page.keyboard.insert_text(text)
    wanted = page.get_by_role("option", name=option).first
    expect(wanted).to_be_visible()
    while wanted.get_attribute("aria-selected") != "true":
        page.keyboard.press("ArrowDown")
    arrives(page, "Enter")


def arrives(page, chord):
    """Press what fetches a value, and wait for the focus to reach it."""
    page.evaluate("window.before = new Set(document.querySelectorAll('.value'))")
    page.keyboard.press(chord)
    page.wait_for_function(
        "() => { const value = document.activeElement.closest('.value'); return value && !before.has(value) }"
    )


def test_a_whole_book_is_catalogued_by_keyboard_alone(page, keys):
    keys.press("n")
    page.wait_for_url("**/new")
    tab_to(page, "Book")
    keys.press("Enter")
    page.wait_for_url("**/new/book")

    choose(page, "Control+k", "title work")
    keys.type("Hitsuji no uta")
    choose(page, "Control+k", "contributor work")
    keys.type("Kato")
    choose(page, "Control+e", "macron")
    expect(focused(page)).to_have_value("Katō")
    pick(page, ", Shuichi", "Create a new person")

    choose(page, "Control+k", "subject work")
    pick(page, "Physicians", re.compile("Physicians"))
    arrives(page, "Control+Enter")
    pick(page, "Critics", re.compile("Critics"))
    keys.press("Alt+Shift+ArrowUp")

    choose(page, "Control+k", "publication instance")
    pick(page, "Iwanami Shoten", "Create a new organization")
    tab_to(page, "Date")
    keys.type("1968")
    keys.press("Control+Shift+Enter")
    pick(page, "250", "Edition")
    keys.type("First edition")
    keys.press("Control+s")
    expect(page.get_by_text("Saved.", exact=True)).to_be_visible()

    marc = page.request.get(f"{page.url}.mrk").text()
    order = [
        "$aKatō, Shuichi",
        "$aHitsuji no uta",
        "$aFirst edition",
        "$bIwanami Shoten",
        "Critics",
        "Physicians",
    ]
    assert sorted(order, key=marc.index) == order
    assert ask(page.request.get(f"{page.url}.ttl").body(), '?s dcterms:date ?d FILTER (str(?d) = "1968")')
    assert Record.objects.filter(kind="agent").count() == 2


def test_a_tie_goes_over_two_letters_and_any_character_can_be_had_by_its_code(page, keys):
    page.goto("/new/book")
    title = box(sheet(page, "Work"), "Title")
    title.fill("Tsvetaeva")
    title.evaluate("(box) => box.setSelectionRange(2, 2)")
    choose(page, "Control+e", "ligature")
    keys.press("End")
    choose(page, "Control+e", "U+2116")
    expect(title).to_have_value("T\u0361svetaeva№")


def test_shortcuts_are_listed_under_a_question_mark_and_single_keys_can_be_turned_off(page, keys):
    keys.press("/")
    keys.type("n?")
    expect(page.get_by_label("Search the catalog")).to_have_value("n?")
    keys.press("Tab")
    keys.press("?")
    expect(page.get_by_role("dialog")).to_contain_text("Jump to a field")
    page.get_by_label("Use single-key shortcuts").uncheck()
    page.reload()
    keys.press("/")
    expect(page.get_by_label("Search the catalog")).not_to_be_focused()
    keys.press("Control+Shift+F")
    expect(page.get_by_label("Search the catalog")).to_be_focused()


def test_a_blank_form_starts_in_its_title_and_a_menu_closes_when_left(page, sign_in, cataloguer):
    sign_in(page, cataloguer)
    page.goto("/new/book")
    expect(box(sheet(page, "Work"), "Title")).to_be_focused()

    page.get_by_text("Menu", exact=True).click()
    page.locator(".editor-bar summary", has_text="Template").click()
    expect(page.locator(".menu[open]")).to_have_count(1)
    page.get_by_label("Name of the template").fill("Plain book")
    page.keyboard.press("Enter")
    expect(page.locator("#problems")).to_contain_text("Plain book")

    page.get_by_text("Menu", exact=True).click()
    page.keyboard.press("Escape")
    expect(page.locator(".menu[open]")).to_have_count(0)
