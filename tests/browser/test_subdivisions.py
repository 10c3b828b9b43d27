from playwright.sync_api import expect

from tests.catalog.lookups.replies import SUBJECTS, loc, loc_hit
from tests.catalog.records import reloaded
from vocab.namespaces import DCTERMS, RDFS


def test_a_subject_is_subdivided_in_a_browser(page, sign_in, cataloguer, book, services):
    services.on(SUBJECTS, loc(loc_hit("subjects/sh2", "Maps", "185  $vMaps")))
    sign_in(page, cataloguer)
    page.goto(f"{book['work'].get_absolute_url()}/edit")
    page.get_by_role("button", name="Add subject").click()
    page.get_by_role("combobox", name="Subject", exact=True).fill("Ponds")
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    terms = page.get_by_role("combobox", name="Subdivision", exact=True)
    expect(terms).to_be_focused()
    terms.fill("History")
    page.keyboard.press("Escape")
    page.get_by_role("button", name="Add form subdivision").press("Enter")
    expect(terms.nth(1)).to_be_focused()
    terms.nth(1).fill("maps")
    with page.expect_response("**/editor/pick*"):
        page.get_by_role("group", name="LCSH").get_by_role("option", name="Maps Form").click()
    expect(terms.nth(1)).to_have_value("Maps")
    page.get_by_role("button", name="Move subdivision up").last.press("Enter")
    with page.expect_navigation():
        page.get_by_role("button", name="Save", exact=True).click()
    [subject] = reloaded(book["work"]).description.root.nodes(DCTERMS.subject)
    assert subject.text(RDFS.label) == "Ponds--Maps--History"
    assert [each for each in services.requests if "GenreFormSubdivisions" in each.target]
