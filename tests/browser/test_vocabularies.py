from playwright.sync_api import expect

from tests.catalog.records import BOOK, load
from vocab.namespaces import BIB


def test_the_tree_opens_and_the_search_answers_as_one_types(page):
    page.goto("/")
    page.get_by_role("link", name="Vocabularies").click()
    expect(page.get_by_role("link", name="Disc", exact=True)).to_have_count(0)
    page.locator("summary", has_text="Subclasses of Instance").press("Enter")
    page.locator("summary", has_text="Subclasses of Disc").click()
    expect(page.get_by_role("listitem").filter(has_text="bib:VideoDisc").last).to_contain_text(
        "also under Video"
    )

    page.get_by_label("Find a term").fill("bib:AudioDisc")
    expect(page.get_by_role("status")).to_have_text("1 term")
    expect(page.get_by_role("heading", name="Classes")).to_be_hidden()
    page.get_by_role("link", name="Audio disc").click()
    page.get_by_role("group", name="Above and below it").get_by_role("link", name="(bib:Disc)").click()
    expect(page).to_have_url("/vocab/bib/Disc")


def test_f1_in_the_editor_explains_the_picked_term_or_else_the_field(page, sign_in, cataloguer, team):
    instance = load(BOOK + ":instance bf:contentAccessibility [ a bib:FlashingHazard ] .", team)["instance"]
    sign_in(page, cataloguer)
    page.goto(f"{instance.get_absolute_url()}/edit")

    def explained(box):
        with page.context.expect_page() as opened:
            box.press("F1")
        return opened.value

    expect(explained(page.get_by_role("combobox", name="Language", exact=True))).to_have_url(
        "/vocab/languages/eng"
    )
    expect(explained(page.locator("textarea", has_text="Two years"))).to_have_url("/vocab/bib/isTargetOf")
    kind = page.locator("select", has=page.locator("[value$=FlashingHazard][selected]"))
    kind.select_option(BIB.SoundHazard)
    expect(explained(kind)).to_have_url("/vocab/bib/SoundHazard")
    expect(page.locator("#sheets a[href^='/vocab/']:not([tabindex='-1'])")).to_have_count(0)
