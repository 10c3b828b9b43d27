from playwright.sync_api import expect

from catalog.models import LegacyText
from tests.catalog.quality.cleanup.legacy_records import film
from tests.catalog.records import load

NOTE = "Photographer, Richard Beymer ; gaffers, Bo Reed, Cy Vane."


def test_from_the_editors_mark_to_a_cleaned_group_and_back(page, sign_in, cataloguer, team):
    work = load(film("one", NOTE) + film("two", NOTE), team)["one"]
    sign_in(page, cataloguer)
    page.goto(f"{work.get_absolute_url()}/edit")
    with page.context.expect_page() as opened:
        page.get_by_role("link", name="Needs clean-up").click()
    tab = opened.value
    tab.get_by_role("link", name="Decide for all 2 records").click()
    tab.get_by_role("button", name="Another name").click()
    expect(tab.get_by_label("Roles").nth(2)).to_be_focused()
    for row, name in enumerate(["Bo Reed", "Cy Vane"], start=1):
        tab.get_by_label("Roles").nth(row).fill("Gaffer")
        tab.get_by_label("Name").nth(row).fill(name)
    tab.get_by_label("Keep as a credits note").clear()
    tab.get_by_role("button", name="Accept for all 2 records").click()
    expect(tab.get_by_role("status")).to_contain_text("Gaffer: Cy Vane, in 2 records")

    page.goto(work.get_absolute_url())
    expect(page.get_by_role("link", name="Richard Beymer").first).to_be_visible()
    tab.get_by_role("link", name="Done").click()
    tab.get_by_role("button", name="Undo").click()
    expect(tab.get_by_role("status")).to_contain_text("is back in 2 records")
    assert LegacyText.objects.count() == 2
